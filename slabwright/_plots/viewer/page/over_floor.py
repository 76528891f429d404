"""What is painted on and around the floor: tick boxes, the place that is read, the title and the scale."""

from collections.abc import Callable
from functools import partial

import numpy as np
import shapely
from matplotlib.colors import to_hex

from slabmodel.basics.directions import Axis
from slabmodel.basics.shapes import Array
from slabmodel.plan.plan import Plan
from slabwright._plots import marks
from slabwright._plots.scenes.scale import BANDS, wording
from slabwright._plots.viewer.model.camera import Box, Projection
from slabwright._plots.viewer.model.fields import BOUNDED, Field, shown_unit
from slabwright._plots.viewer.model.state import Line, State
from slabwright._plots.viewer.page.canvas import CAUTION, Button, Canvas

Locate = Callable[[Array], Array]
"""Gives the pixels of points (..., xy) on the floor as it is drawn."""

_TICK = np.array([[-4.5, 0], [-1.5, 3.5], [5, -4]])


def tick_places(plan: Plan) -> Array:
    """Return a point well inside each panel, and off its middle, which is the place most often read."""
    places = []
    for shape in plan.panels.shapes:
        centre, edge = shapely.get_coordinates(shapely.maximum_inscribed_circle(shape))
        radius = np.linalg.norm(edge - centre)
        if shape.buffer(-0.9 * radius).contains(shape.centroid):
            centre = shapely.get_coordinates(shape.centroid)[0]
        places.append(centre + radius * np.array([-0.42, 0.42]))
    return np.array(places)


def draw_ticks(canvas: Canvas, view: Box, state: State, pixels: Array) -> None:
    """Give each panel a box, ticked if it is loaded. An envelope tries them both ways, so has a dash."""
    loaded = set(state.loaded)
    for name, pixel in zip(state.menu.plan.panels.names, pixels, strict=True):
        if not view.holds(pixel):
            continue
        box, is_on = Box(*pixel, *pixel).grown(8), state.is_patterned and name in loaded
        canvas.box(box, marks.LOADED if is_on else "white", marks.LOADED, radius=3)
        if is_on:
            canvas.line(pixel + _TICK, "white", 2)
        elif not state.is_patterned:
            canvas.line(pixel + np.array([[-4, 0.5], [5, 0.5]]), marks.LOADED, 2)
        canvas.buttons.append(Button(f"panel {name}", box.grown(2), partial(State.with_panel_switched, panel=name)))


def draw_line(canvas: Canvas, line: Line, locate: Locate) -> None:
    """Draw a section, with its ends named as in its diagram."""
    pixels = locate(np.linspace(line.start, line.end, 60))
    canvas.line(pixels, marks.INK, 2.5)
    for name, end in zip("AB", pixels[[0, -1]], strict=True):
        canvas.box(Box(*end, *end).grown(8), "white", marks.INK, radius=8)
        canvas.text(name, end + 0.5, 11, align="centre", bold=True)


def draw_point(canvas: Canvas, pixel: Array) -> None:
    """Draw cross hairs."""
    for colour, width in (("white", 4.5), (marks.INK, 2.0)):
        for arm in np.eye(2):
            canvas.line(pixel + 10 * np.array([-arm, arm]), colour, width)


def draw_coordinates(canvas: Canvas, view: Box, plan: Plan, projection: Projection) -> None:
    """Write the grid's coordinates beside a plan, or those of its bounds if the grid is turned."""
    bounds = plan.slab.bounds
    corner = projection.pixels(bounds[:2])
    x, y = max(corner[0] - 12, view.left + 56), min(corner[1] + 18, view.bottom - 10)
    for axis, lines in zip(Axis, (bounds[::2], bounds[1::2]) if plan.grid.angle else plan.grid.lines, strict=True):
        last = np.inf
        for at in lines:
            text, along = f"{round(at, 2) + 0.0:.10g}", projection.pixels([at, at])[axis]
            pixel, room = ((along, y), canvas.width(text, 11) + 8) if axis is Axis.X else ((x, along), 14)
            if view.holds(np.array(pixel)) and abs(along - last) > room:
                canvas.text(
                    text, pixel, 11, marks.GREY, align=("centre", "right")[axis], room=(100, x - view.left)[axis]
                )
                last = along


def draw_head(canvas: Canvas, box: Box, state: State, field: Field | None) -> None:
    """Name the field and the loading."""
    canvas.box(box, "white")
    name, room = field.name if field else state.field, box.size[0] - 32
    canvas.text(f"{wording(name, False).title} ({shown_unit(name)[1]})", (box.left + 16, box.top + 22), 18, room=room)
    loading = f"{field.loading if field else state.loads.name}: {state.menu.plan.floor.name}"
    canvas.text(loading, (box.left + 16, box.top + 47), 13, marks.GREY, room=room)


def draw_notice(canvas: Canvas, view: Box, notice: str) -> None:
    """Say why something cannot be shown."""
    box = view.grown(-8)
    box = box._replace(bottom=box.top + 14 + 18.2 * min(1 + canvas.width(notice, 13) // (box.size[0] - 90), 6))
    canvas.box(box, "#fff4e0", CAUTION, radius=4)
    canvas.paragraph(notice, box.grown(-6)._replace(left=box.left + 10), 13, CAUTION)


def draw_foot(canvas: Canvas, box: Box, state: State, field: Field | None, deflected: bool) -> None:
    """Draw the colour scale and say how to read it."""
    canvas.box(box, "white")
    if field is None:
        return
    bar = Box(box.left + 50, box.top + 6, box.right - 50, box.top + 20)
    edges = np.linspace(bar.left, bar.right, BANDS + 1)
    for colour, left, right in zip(field.scale.colours, edges[:-1], edges[1:], strict=True):
        canvas.box(bar._replace(left=left, right=right), to_hex(colour))
    for value, x in zip(field.scale.ticks, edges[::2], strict=True):
        canvas.text(f"{round(value, 12) + 0.0:.4g}", (x, bar.bottom + 11), 11, align="centre")
    notes = [wording(field.name, False).signs]
    if deflected:
        which = "" if state.sense is None else " least" if field.name == "w_min" else " greatest"
        notes.append(f"The{which} deflection is drawn {field.magnified:,.10g} times true size.")
    canvas.text(" ".join(notes).strip(), (box.left + 16, box.bottom - 32), 11, marks.GREY, room=box.size[0] - 32)
    if state.field not in BOUNDED and np.abs(field.values).max() > field.scale.limit:
        caution = "Singular peaks, as at columns and wall ends, run off the scale: design there from a section's total."
        canvas.text(caution, (box.left + 16, box.bottom - 15), 11, marks.GREY)
