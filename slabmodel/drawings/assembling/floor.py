"""The floor that a sketch and the user's tables describe."""

from collections.abc import Mapping
from typing import Any

import shapely

from slabmodel.basics.errors import ModelError
from slabmodel.drawings.assembling.areas import grid_of, loads_of, ring_of, zones_of
from slabmodel.drawings.assembling.given import Given, values_of
from slabmodel.drawings.assembling.lines import member_of
from slabmodel.drawings.assembling.members import Members
from slabmodel.drawings.assembling.slab import (
    less_openings,
    outline_and_openings,
    over_columns,
    thicknesses,
    whole_slab,
)
from slabmodel.drawings.sketch import IncompleteDrawingError, Item, Sketch
from slabmodel.floor import Floor
from slabmodel.parts.slab import Slab

_THICKNESS, _FC = 0.2, 32  # m and MPa, where neither the drawing nor the user gives them


def floor_from(sketch: Sketch, tables: Mapping[str, Any]) -> Floor:
    """Return the floor, whose notes say all that was merged, moved, assumed or left out."""
    notes, given = sketch.notes, Given(tables, sketch.notes)
    if "mesh" in given.others:
        raise ModelError("mesh: a floor is taken from a drawing or from a mesh, not both.")
    for name in ("columns", "walls", "beams", "zones", "loads"):
        given.check_layers(name, getattr(sketch, name))
    drawn_thickness, stepped = thicknesses(sketch.slabs)
    own = _own_slab(sketch, given, drawn_thickness)
    members = Members(sketch, given, own.thickness)
    if not sketch.slabs:
        raise _no_slab(sketch, members)
    whole = whole_slab(sketch, [member_of(each) for each in (*members.walls, *members.beams)])
    openings = [*sketch.openings, *map(shapely.Polygon, own.openings)]
    slab = over_columns(less_openings(whole, openings, notes), members.heads, notes)
    if slab.is_empty:
        raise ModelError(f"its openings cover all of its slab. Check the roles of its layers. {sketch.contents}")
    zones = list(zones_of([*stepped, *sketch.zones], slab, own.thickness, given, notes))
    members.keep_those_under(slab, own.thickness, zones)
    outline, holes = outline_and_openings(whole, slab)
    found: dict[str, Any] = {
        "name": sketch.name,
        "slab": {"thickness": own.thickness, "outline": ring_of(outline), "openings": list(map(ring_of, holes))},
        "grid": None if "grid" in given.others else grid_of(sketch.grid, slab, notes),
        "zones": [*(zone.values for zone in zones), *given.added["zones"]],
        "loads": [*loads_of(sketch.loads, slab, given, notes), *given.added["loads"]],
        **members.tables(),
    }
    if "concrete" not in given.others:
        notes.add(f"Assumed concrete of {_FC} MPa")
        found["concrete"] = {"fc": _FC}
    if not (found["columns"] or found["walls"] or given.others.get("supports")):
        notes.add("No columns or walls were found under the slab. Add its supports")
    found |= {key: value for key, value in given.others.items() if key != "slab"}
    floor = Floor(**found)
    return floor.replace(notes=(*floor.notes, *notes.lines))


def _own_slab(sketch: Sketch, given: Given, drawn_thickness: float | None) -> Slab:
    """Return the slab's table as the user gives it, with a thickness. Its outline replaces any that is drawn."""
    values = values_of(given.others.get("slab", {}), "slab")
    own = Slab(**{"thickness": drawn_thickness or _THICKNESS, **values})
    if "thickness" not in values and not drawn_thickness:
        sketch.notes.add(f"Assumed that the slab is {1000 * _THICKNESS:g} mm thick")
    elif drawn_thickness and abs(own.thickness - drawn_thickness) > 1e-6:
        sketch.notes.add(
            f"Assumed the thickness that is given, in place of the drawing's {1000 * drawn_thickness:g} mm"
        )
    if own.outline:
        if sketch.slabs:
            sketch.notes.add("Left out the slab that is drawn, since an outline is given")
        sketch.slabs = [Item(shapely.Polygon(own.outline))]
    return own


def _no_slab(sketch: Sketch, members: Members) -> IncompleteDrawingError:
    counts = {"columns": members.columns, "walls": members.walls, "beams": members.beams}
    found = " and ".join(f"{len(own)} {name}" for name, own in counts.items() if own)
    lost = "".join(f"\n{line}" for line in sketch.notes.lines if "of the slab" in line)
    return IncompleteDrawingError(
        f"no slab edge was found{found and ', but it has ' + found}. Name the layer of the edge, or draw it as a "
        f"closed line on a layer SLAB. In a script, an outline may be given instead.{lost}\n{sketch.contents}",
        [{"layers": {"slab": "NAME"} | ({} if found else {"columns": "NAME"})}],
    )
