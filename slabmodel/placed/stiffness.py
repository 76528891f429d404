"""Stiffness of members from their dimensions, gross and uncracked."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import leggauss

SHEAR_FACTOR = 5 / 6


def rectangle_torsion(width: float, depth: float) -> float:
    """Return St Venant's torsion constant of a rectangle, from his series."""
    short, long = sorted((width, depth))
    if short <= 0:
        return 0.0
    series = sum(math.tanh(n * math.pi * long / (2 * short)) / n**5 for n in range(1, 40, 2))
    return long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * series)


@dataclass(frozen=True)
class FlangedSection:
    """A T or L: a web of overall `depth`, and slab of `thickness` that `overhangs` each of its faces."""

    width: float
    depth: float
    thickness: float
    overhangs: tuple[float, float]

    @property
    def flange(self) -> float:
        """The width of the flange, web included."""
        return self.width + sum(self.overhangs)

    @property
    def downstand(self) -> float:
        """The depth of web below the slab."""
        return max(self.depth - self.thickness, 0.0)

    @property
    def inertia(self) -> float:
        """The second moment of area about the section's own centroid."""
        flange, web = self.flange * self.thickness, self.width * self.downstand
        apart = (self.thickness + self.downstand) / 2
        own = (flange * self.thickness**2 + web * self.downstand**2) / 12
        return own + flange * web / (flange + web) * apart**2

    @property
    def centroid(self) -> float:
        """Its depth below the top."""
        flange, web = self.flange * self.thickness, self.width * self.downstand
        return self.thickness / 2 + web / (flange + web) * (self.thickness + self.downstand) / 2

    def torsion(self, rectangle: Callable[[float, float], float] = rectangle_torsion) -> float:
        """Return the torsion constant: the larger sum over the two ways of cutting the section into rectangles."""
        wings = sum(rectangle(overhang, self.thickness) for overhang in self.overhangs)
        return max(
            rectangle(self.width, self.thickness + self.downstand) + wings,
            rectangle(self.flange, self.thickness) + rectangle(self.width, self.downstand),
        )


def flange_reach(depth: float, thickness: float) -> float:
    """Return how much slab acts with a web on each side: a 45 degree spread, at most four thicknesses."""
    return min(max(depth - thickness, 0.0), 4 * thickness)


def storey_stiffness(
    rigidity: float, height: float, far_end: str, rigid: float = 0, flare: float = 0, far_rigid: float = 0
) -> float:
    """Return the moment that turns the near end of a column by one radian, with no sway.

    From the near end the column is rigid for the length `rigid`; 1/EI then rises linearly over the
    length `flare` (Jirsa, Sozen and Siess 1963, Appendix A). Its last `far_rigid` is rigid too.
    Prismatic, this is 4 EI/h or 3 EI/h.
    """
    points, weights = leggauss(2)
    along = (points + 1) / 2
    flexibility = np.zeros((2, 2))
    for start, length, softness in (
        (rigid, flare, along),
        (rigid + flare, max(height - rigid - flare - far_rigid, 1e-3), 1.0),
    ):
        far = (start + length * along) / height
        moments = np.array([1 - far, far])  # (end, point)
        flexibility += (moments * softness * weights * length / 2) @ moments.T / rigidity
    return float(np.linalg.inv(flexibility)[0, 0] if far_end == "fixed" else 1 / flexibility[0, 0])
