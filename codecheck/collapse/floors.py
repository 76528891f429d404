"""The collapse load of a whole floor."""

from dataclasses import dataclass, field
from typing import Any

from codecheck.as3600.editions import CodeName, code_named
from codecheck.collapse.strengths import Capacity, Held, Strengths, load_weights
from fea.limit.bracket import Bracket, bracket
from slabmodel.basics.errors import RequestError
from slabmodel.basics.tables import Tabular
from slabmodel.basics.wording import Factors
from slabmodel.floor import Floor, loaded_plan
from slabmodel.loading.patterns import Pattern


@dataclass(frozen=True)
class Collapse(Tabular):
    """Factors on the scaled loads: the slab stands at `lower`, and collapses in bending by `upper`."""

    loading: str
    lower: float
    upper: float
    converged: bool
    triangles: tuple[int, ...]
    warnings: tuple[str, ...]
    inner: Bracket = field(repr=False, compare=False)

    def _columns(self) -> dict[str, Any]:
        return {"loading": self.loading, "lower": self.lower, "upper": self.upper, "triangles": self.triangles[-1]}


def collapse(
    floor: Floor,
    loads: Factors | None = None,
    capacity: Capacity | None = None,
    *,
    held: Held = None,
    pattern: Pattern | None = None,
    code: CodeName = "AS3600:2018",
    tolerance: float = 0.02,
    max_triangles: int = 8000,
) -> Collapse:
    """Bound the factor on `loads` at which a floor collapses in bending, while the `held` loads stay as they are.

    `capacity` is (bottom, top) in kNm/m, each one value or (x, y); by default, the reinforcement's design
    capacities. The mesh is refined until the bounds are within `tolerance`, or it would pass `max_triangles`.
    """
    plan = loaded_plan(floor)
    if not isinstance(tolerance, float) or not 0 < tolerance < 1 or not isinstance(max_triangles, int):
        raise RequestError("tolerance is a share, such as 0.02, and max_triangles a whole number.")
    strengths = Strengths(plan, capacity, code_named(code))
    weights, loading, missing = load_weights(plan.pieces, loads, held, pattern)
    found = bracket(plan, strengths.at, strengths.steel.regions * (capacity is None), weights, tolerance, max_triangles)
    converged = found.upper - found.lower <= tolerance * found.lower
    warnings = strengths.warnings + missing
    if not converged:
        warnings += (
            f"Refinement stopped at {found.triangles[-1]:,} triangles with the "
            f"bounds more than {tolerance:.1%} apart. Both still hold.",
        )
    if plan.columns or any(bearing.kind == "wall" and bearing.rotational for bearing in plan.bearings):
        warnings += ("Columns and walls are taken as stronger than the slab, and punching is not considered.",)
    return Collapse(loading, found.lower, found.upper, converged, found.triangles, warnings, found)
