"""The plans of the steel as a DXF file, in mm, at the floor's own coordinates."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import shapely

from codecheck.reinforcing.reinforce import Reinforced
from slabmodel.basics.directions import Face
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Array, Geometry
from slabmodel.files.output import PathLike, replacing
from slabmodel.floor import plan_for
from slabwright._plots import marks
from slabwright._plots.bars.sheet import KEY, shown_on, text_height, title_of

_MM = 1000.0
_COLOURS = {"SLAB": 7, "SUPPORTS": 8, "BEAMS": 8, "BARS-TOP": 1, "BARS-BOTTOM": 5, "NOTES": 7}


def _write_plans(found: Reinforced, path: Path) -> None:
    """Write the top and the bottom steel on a layer each. No labels overlap, even with both layers on."""
    import ezdxf

    plan, document = plan_for(found.floor), ezdxf.new("R2010", units=ezdxf.units.MM)
    height, space = 0.7 * text_height(plan), document.modelspace()
    document.styles.get("Standard").dxf.font = "arial.ttf"
    document.linetypes.add("DASHED", [_MM * height * each for each in (1.5, 1.0, -0.5)])
    for name, colour in _COLOURS.items():
        document.layers.add(name, color=colour)
    _add_lines(space, [plan.slab.boundary, marks.thickness_lines(plan)], layer="SLAB")
    _add_lines(space, shapely.boundary(marks.solids(plan)), layer="SUPPORTS")
    _add_lines(space, shapely.boundary(shapely.get_parts(marks.beam_outlines(plan))), layer="BEAMS", linetype="DASHED")
    every = shown_on(plan, found.schedule, {row.mark for row in found.schedule}, height)
    for shown in every:
        layer, label = f"BARS-{shown.face.name}", shown.label
        _add_lines(space, shown.bars, layer=layer, lineweight=50, linetype="DASHED" if shown.is_fitments else "BYLAYER")
        _add_lines(space, [*shown.widths, label.leader], layer=layer, lineweight=13)
        if shown.dot:
            space.add_circle((_MM * shown.dot.x, _MM * shown.dot.y), _MM * height / 3, dxfattribs={"layer": layer})
        _add_text(space, label.text, label.at, "MIDDLE_CENTER", layer=layer, height=_MM * height, rotation=label.angle)
    left, low, right, high = shapely.total_bounds([plan.slab, *(each.label.box for each in every)])
    titles = dict.fromkeys(
        line for part in (0, 1) for face in Face for line in [title_of(found, face).rsplit("\n", 1)[part]]
    )
    for row, line in enumerate([*titles, *KEY.splitlines()]):
        _add_text(space, line, (left, low - 2 * height * (row + 2)), "LEFT", layer="NOTES", height=_MM * height)
    document.set_modelspace_vport(
        1.3 * _MM * max(high - low, (right - left) / 1.5), (_MM * (left + right) / 2, _MM * (low + high) / 2)
    )
    document.saveas(path)


def _add_lines(space: Any, shapes: Iterable[Geometry | None], **style: object) -> None:
    for line in shapely.get_parts(shapely.get_parts([each for each in shapes if each is not None])):
        if len(points := _MM * shapely.get_coordinates(line)) > 1:
            space.add_lwpolyline(
                points[: -1 if line.is_closed else None].tolist(), close=line.is_closed, dxfattribs=style
            )


def _add_text(space: Any, text: str, at: Array | tuple[float, float], align: str, **style: object) -> None:
    """CAD programs read %%, a caret and a backslash as codes."""
    from ezdxf.enums import TextEntityAlignment

    plain = "".join(letter if letter.isprintable() else " " for letter in text).replace("\\", "/").replace("^", "^ ")
    entity = space.add_text(plain.replace("%%", "% %").replace("%%", "% %"), dxfattribs=style)
    entity.set_placement((_MM * at[0], _MM * at[1]), align=TextEntityAlignment[align])


def write_dxf(found: Reinforced, path: PathLike) -> None:
    """Write the plans of a floor's top and bottom steel to a DXF file, with a layer each."""
    if not isinstance(found, Reinforced):
        raise RequestError(f"write_dxf takes the result of slabwright.reinforce(floor), not {found!r:.60}.")
    with replacing(path, ".dxf") as scratch:
        _write_plans(found, scratch)
