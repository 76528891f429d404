"""All the tables of a floor, before they are checked against each other."""

import os
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator

from slabmodel.parts.beams import Beam
from slabmodel.parts.loads import Load
from slabmodel.parts.members import Column, Support, Wall
from slabmodel.parts.part import Format, Part
from slabmodel.parts.reinforcement import Design, Reinforcement
from slabmodel.parts.slab import Concrete, Grid, Release, Slab, Strip, Zone


def _absolute(path: Any) -> Any:
    return str(Path(path).resolve()) if isinstance(path, str | os.PathLike) else path


class FloorTables(Part):
    """What a `Floor` holds. A plan is laid out from these, and the floor is accepted if that succeeds."""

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
    releases: tuple[Release, ...] = ()
    loads: tuple[Load, ...] = ()
    strips: tuple[Strip, ...] = ()
    reinforcement: tuple[Reinforcement, ...] = ()
    design: Design = Design()
    notes: tuple[str, ...] = ()
