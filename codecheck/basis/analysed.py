"""What a check or a comparison is given: a floor to analyse, or one that has been."""

import math
from typing import NamedTuple, Self

from fea.analysis import THEORIES, analyse_plan, for_plan
from fea.results.result import Result
from slabmodel.basics.arguments import Quantity
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import as_lengths
from slabmodel.basics.wording import choose
from slabmodel.floor import Floor
from slabmodel.plan.plan import Plan


class Subject(NamedTuple):
    """A floor, how its plate is to be analysed, and the result if it already is."""

    floor: Floor
    theory: str
    mesh_size: Quantity | None
    tolerance: float | None
    result: Result | None

    @classmethod
    def of(cls, given: Floor | Result, theory: str | None, mesh_size: Quantity | None, tolerance: float | None) -> Self:
        """Take a caller's arguments. Refuse one that a result was not analysed with."""
        if not isinstance(given, Floor | Result):
            raise RequestError(
                f"Expected a Floor, or what slabwright.analyse returns, not {given!r:.60}. "
                "Read a model file with slabwright.read(path)."
            )
        if not isinstance(given, Result):
            return cls(given, "mindlin" if theory is None else theory, mesh_size, tolerance, None)
        own_size = None if given.floor.mesh else given.mesh_size
        own_tolerance = given.accuracy.tolerance if given.accuracy else None
        if theory is not None and choose("theory", theory, THEORIES) != given.theory:
            raise _disagreement("theory", theory, given.theory)
        if mesh_size is not None and not _is_same(mesh_size, own_size):
            raise _disagreement("mesh_size", mesh_size, own_size)
        if tolerance is not None and tolerance != own_tolerance:
            raise _disagreement("tolerance", tolerance, own_tolerance)
        return cls(given.floor, given.theory, own_size, own_tolerance, given)

    def plate(self, plan: Plan) -> Result:
        """Return the plate's analysis, with the panels of a plan of this floor."""
        if self.result is None:
            return analyse_plan(plan, self.theory, self.mesh_size, self.tolerance)
        return for_plan(self.result, plan)


def _is_same(given: Quantity, size: float | None) -> bool:
    length = as_lengths(given, "mesh_size")
    return size is not None and not length.ndim and math.isclose(length, size)


def _disagreement(name: str, asked: object, own: object) -> RequestError:
    return RequestError(
        f"{name} is {asked!r}, but the result was analysed with {own!r}. Leave {name} out, or give result.floor "
        "to analyse it again."
    )
