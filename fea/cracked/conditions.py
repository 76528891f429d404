"""What a stage's laws depend on, apart from the stresses."""

from dataclasses import dataclass
from typing import NamedTuple

from slabmodel.basics.shapes import Array

_LEAST_BETA = 1e-4


@dataclass(frozen=True)
class Conditions:
    """`creep` and `shrinkage` are the totals by the stage's end, and `earlier_creep` is that at its start."""

    tensile_strength: float  # kPa, of mature concrete
    maturity: float
    beta: float
    creep: float
    earlier_creep: float
    shrinkage: float

    @property
    def cracking_stress(self) -> float:
        """The stress in kPa from which cracks add curvature."""
        return float(max(self.beta, _LEAST_BETA) ** 0.5 * self.maturity * self.tensile_strength)

    @property
    def own_creep(self) -> float:
        """The creep coefficient of the stress that this stage adds."""
        return self.creep - self.earlier_creep


class Increment(NamedTuple):
    """The stress that an earlier stage added, and the creep that had already happened by then."""

    stress: Array
    earlier_creep: float


class Strained(NamedTuple):
    """A law's answer to some stresses."""

    strain: Array
    flexibility: Array  # its slope
    cracks: Array  # zeta
