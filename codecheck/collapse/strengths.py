"""What the plastic methods share: the slab's capacities, and the loads that are scaled and held."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated

import numpy as np
from pydantic import BeforeValidator, Field

from codecheck.as3600.bending import bending_capacity
from codecheck.as3600.editions import Code
from slabmodel.basics.arguments import Quantity
from slabmodel.basics.directions import Axis, Face
from slabmodel.basics.errors import ModelError, NotApplicableError, RequestError
from slabmodel.basics.shapes import Array
from slabmodel.basics.units import PlateMoment
from slabmodel.basics.wording import Factors, formula
from slabmodel.loading.combinations import LoadPieces
from slabmodel.loading.patterns import Pattern
from slabmodel.parts.members import twice
from slabmodel.parts.part import checked
from slabmodel.plan.makeup import Makeup
from slabmodel.plan.plan import Plan
from slabmodel.plan.steel import steel_of

Held = Factors | str | Iterable[str] | None
"""The loads that stay as they are: cases with their factors, or by name."""

Capacity = Sequence[Quantity | Sequence[Quantity]]
"""(bottom, top) in kNm/m, each one value or (x, y)."""

_Size = Annotated[PlateMoment, Field(ge=0)]
_BothWays = Annotated[tuple[_Size, _Size], BeforeValidator(twice)]

CLASS_L = "The slab has Class L steel, for which AS 3600 does not permit plastic methods in design (Clause 6.7)."


@checked
def capacities(capacity: tuple[_BothWays, _BothWays]) -> Array:
    """Read (bottom, top), each one value or (x, y)."""
    if not np.any(capacity):
        raise RequestError("capacity: give the slab some strength, as (bottom, top) in kNm/m.")
    return np.array(capacity)


class Strengths:
    """The design capacities in kNm/m: as given, or else from the reinforcement."""

    def __init__(self, plan: Plan, capacity: object, code: Code) -> None:
        self.plan, self.code, self.steel = plan, code, steel_of(plan)
        self.given = None if capacity is None else capacities(capacity)  # type: ignore[arg-type]
        if self.given is None and not (self.steel.is_given and plan.floor.concrete.fc):
            raise ModelError(
                "The slab's strength is unknown. Give it reinforcement and fc, or pass capacity=(bottom, top)."
            )

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the plan and the steel call for."""
        return self.plan.warnings + ((CLASS_L,) if self.steel.has_class_l else ())

    def _of(self, makeup: Makeup) -> list[list[float]]:
        return [[self._of_layer(makeup, face, axis) for axis in Axis] for face in Face]

    def _of_layer(self, makeup: Makeup, face: Face, axis: Axis) -> float:
        floor, layer, d = self.plan.floor, makeup.layers[face][axis], makeup.depth(face, axis)
        return bending_capacity(
            floor.concrete.fc or 0, layer.area, d, layer.ductility, self.code.edition, floor.design.fsy
        )

    def at(self, points: Array) -> tuple[Array, Array]:
        """Return capacities as (point, bottom or top, x or y), and the angle of the x bars at each point."""
        if self.given is not None:
            return np.broadcast_to(self.given, (len(points), 2, 2)), np.zeros(len(points))
        makeups, which = self.steel.kinds_at(points)
        angles = np.array([makeup.angles[Face.BOTTOM] for makeup in makeups])
        if not all(makeup.follows(angle) for makeup, angle in zip(makeups, angles, strict=True)):
            raise NotApplicableError(
                "reinforcement.angle: the top and bottom bars run at different angles, which limit analysis "
                "cannot take. Give them one angle, or pass capacity=(bottom, top)."
            )
        capacities = [self._of(makeup.towards(makeup.angles[Face.BOTTOM])) for makeup in makeups]
        return np.array(capacities)[which], angles[which]

    def along(self, points: Array, angle: float) -> Array:
        """Return capacities as `at` does, along axes at an angle that the bars follow."""
        if self.given is not None:
            return self.at(points)[0]
        return np.array([self._of(makeup.towards(angle)) for makeup in self.steel.at(points)])


def load_weights(
    pieces: LoadPieces, loads: Factors | None, held: Held, pattern: Pattern | None
) -> tuple[Array, str, tuple[str, ...]]:
    """Return weights (piece, held or scaled), the loading in words, and a warning of any case left out.

    By default every case that is not held is scaled. A pattern switches the scaled cases.
    """
    kept = (
        dict(held) if isinstance(held, Mapping) else dict.fromkeys([held] if isinstance(held, str) else held or (), 1.0)
    )
    loads = {case: 1.0 for case in pieces.cases if case not in kept} if loads is None else loads
    scaled = pieces.combination(loads, pattern, loads if isinstance(loads, Mapping) else None)
    fixed = pieces.weights(pieces.combination(kept)) if kept else np.zeros(pieces.count)
    missing = tuple(
        f"Case {case!r} is neither scaled nor held, so it is left out."
        for case in pieces.cases
        if case not in {*kept, *loads}
    )
    return (
        np.column_stack([fixed, pieces.weights(scaled)]),
        scaled.name + (f", with {formula(kept)} held" if kept else ""),
        missing,
    )
