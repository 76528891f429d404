"""The whole floor."""

import os
from html import escape
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from slabmodel.errors import ModelError, RequestError
from slabmodel.loads import Load
from slabmodel.members import Beam, Column, Support, Wall
from slabmodel.part import Format, Part
from slabmodel.placing import lay_out
from slabmodel.plan import Plan
from slabmodel.reinforcement import Design, Reinforcement
from slabmodel.slab import Concrete, Grid, Slab, Strip, Zone
from slabmodel.steel import steel_of


def _absolute(path: Any) -> Any:
    return str(Path(path).resolve()) if isinstance(path, str | os.PathLike) else path


class Floor(Part):
    """One floor, described once for every method of analysis."""

    format: Format = 1
    name: str = "Floor"
    mesh: Annotated[str, BeforeValidator(_absolute)] | None = None
    concrete: Concrete
    slab: Slab
    grid: Grid | None = None
    zones: tuple[Zone, ...] = ()
    columns: tuple[Column, ...] = ()
    beams: tuple[Beam, ...] = ()
    walls: tuple[Wall, ...] = ()
    supports: tuple[Support, ...] = ()
    loads: tuple[Load, ...] = ()
    strips: tuple[Strip, ...] = ()
    reinforcement: tuple[Reinforcement, ...] = ()
    design: Design = Design()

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
    }
    parts = ", ".join(f"{count} {word}{'s' * (count > 1)}" for word, count in counts.items() if count)
    thickness = f"{plan.floor.slab.thickness * 1000:.4g} mm"
    return f"{plan.slab.area:.1f} m² of {thickness} slab; {parts}; load cases: {', '.join(plan.cases) or 'none'}"
