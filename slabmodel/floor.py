"""The whole floor."""

import os
from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING, Literal, Self

from pydantic import model_validator

from slabmodel.basics.arguments import Table
from slabmodel.basics.errors import ModelError, RequestError
from slabmodel.parts.beams import Beam
from slabmodel.parts.floor_tables import FloorTables
from slabmodel.parts.loads import Load
from slabmodel.parts.members import Column, Support, Wall
from slabmodel.parts.reinforcement import Design, Reinforcement
from slabmodel.parts.slab import Concrete, Grid, Release, Slab, Strip, Zone
from slabmodel.plan.placing import lay_out
from slabmodel.plan.plan import Plan
from slabmodel.plan.steel import steel_of


class Floor(FloorTables):
    """One floor, described once for every method of analysis."""

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            concrete: Concrete | Table,
            slab: Slab | Table,
            format: Literal[1] = ...,
            name: str = ...,
            mesh: str | os.PathLike[str] | None = ...,
            grid: Grid | Table | None = ...,
            zones: Sequence[Zone | Table] = ...,
            columns: Sequence[Column | Table] = ...,
            beams: Sequence[Beam | Table] = ...,
            walls: Sequence[Wall | Table] = ...,
            supports: Sequence[Support | Table] = ...,
            releases: Sequence[Release | Table] = ...,
            loads: Sequence[Load | Table] = ...,
            strips: Sequence[Strip | Table] = ...,
            reinforcement: Sequence[Reinforcement | Table] = ...,
            design: Design | Table = ...,
            notes: Sequence[str] = ...,
        ) -> None: ...

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        plan = lay_out(self)
        if self.reinforcement:
            steel_of(plan)
        return self

    def _repr_html_(self) -> str:
        return f"<b>{escape(self.name)}</b><br>{escape(summary(lay_out(self)))}"


def plan_for(floor: Floor) -> Plan:
    """Return the plan of what a caller gave as a floor."""
    if not isinstance(floor, Floor):
        raise RequestError(f"Expected a Floor, not {floor!r:.60}. Read a model file with slabwright.read(path).")
    return lay_out(floor)


def floor_of(plan: Plan) -> Floor:
    """Return the floor that a plan was laid out from."""
    assert isinstance(plan.floor, Floor)
    return plan.floor


def loaded_plan(floor: Floor) -> Plan:
    """Return the plan of a floor that is to be analysed, which must have some load."""
    plan = plan_for(floor)
    if not plan.cases:
        raise ModelError("The floor has no loads and no self-weight. Add a load.")
    return plan


def summary(plan: Plan) -> str:
    """Return one line on what a floor holds."""
    walls = sum(bearing.kind == "wall" for bearing in plan.bearings)
    counts = {
        "panel": len(plan.panels.names),
        "column": len(plan.columns),
        "beam": len(plan.beams),
        "wall": walls,
        "support": len(plan.bearings) - walls,
        "bed": len(plan.beds),
        "joint": len(plan.releases),
    }
    parts = ", ".join(f"{count} {word}{'s' * (count > 1)}" for word, count in counts.items() if count)
    thickness = f"{plan.floor.slab.thickness * 1000:.4g} mm"
    return f"{plan.slab.area:.1f} m² of {thickness} slab; {parts}; load cases: {', '.join(plan.cases) or 'none'}"
