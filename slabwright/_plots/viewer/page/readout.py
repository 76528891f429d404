"""The reading down the right: its numbers, its diagram and the patterns that govern."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
import shapely

from slabmodel.basics.directions import Sense
from slabmodel.basics.wording import formula
from slabwright._plots import marks
from slabwright._plots.viewer.model.camera import Box, Camera, Projection
from slabwright._plots.viewer.model.readings import Diagram, Governed, Reading, Worst
from slabwright._plots.viewer.model.state import State
from slabwright._plots.viewer.page.canvas import CAUTION, PAPER, RULE, Button, Canvas

_HINT = "Click a point for its values, or drag a line for the diagram and total across it."
_PITCH = 19


def number(value: float) -> str:
    """Return a value to two decimal places, or to three figures if it is small."""
    places = 2 if abs(value) < 5e-6 else int(np.clip(2 - math.floor(math.log10(abs(value))), 2, 5))
    return f"{round(value, places) + 0.0:.{places}f}"


def draw_reading(canvas: Canvas, box: Box, state: State, reading: Reading | None, warnings: Sequence[str]) -> None:
    """Draw a reading or, if there is none, say how to get one and what the analysis warned of."""
    canvas.box(box, PAPER)
    box = box.grown(-14)
    if reading is None:
        _draw_warnings(canvas, box._replace(top=canvas.paragraph(_HINT, box, 13) + 16), warnings)
        return
    top = canvas.paragraph(reading.title, box, 14, marks.INK) + 6
    if state.sense is not None:
        for word, inset in (("least", 145), ("greatest", 60)):
            canvas.text(word, (box.right - inset, top + 9), 12, marks.GREY, align="right")
        top += _PITCH
    for row in reading.rows:
        canvas.text(row.name.replace("beam_", "beams' "), (box.left, top + 9), bold=row.name == state.field)
        for index, value in enumerate(reversed(row.values)):
            is_least = state.sense is not None and row.name.endswith("_top")
            right = box.right - 60 - 85 * (index + is_least)
            canvas.text(number(value), (right, top + 9), align="right", bold=row.name == state.field)
        canvas.text(row.unit, (box.right - 52, top + 9), 12, marks.GREY)
        top += _PITCH
    if reading.caution:
        top = canvas.paragraph(reading.caution, box._replace(top=top + 6), 12, CAUTION)
    if reading.diagram:
        top = _draw_diagram(canvas, box._replace(top=top + 10, bottom=top + 190), reading.diagram)
    if reading.governed:
        _draw_governed(canvas, box._replace(top=top + 12), state, reading.governed)


def _draw_warnings(canvas: Canvas, box: Box, warnings: Sequence[str]) -> None:
    for index, warning in enumerate(warnings):
        if box.size[1] < 100:
            canvas.text(f"{len(warnings) - index} more in result.warnings.", (box.left, box.top + 8), 12, CAUTION)
            return
        box = box._replace(top=canvas.paragraph(warning, box._replace(bottom=box.bottom - 30), 12, CAUTION) + 10)


def _draw_diagram(canvas: Canvas, box: Box, diagram: Diagram) -> float:
    """Draw positive values downward, on the side in tension. Return the height at which it ends."""
    canvas.text(diagram.title, (box.left, box.top + 8), 12, marks.GREY, bold=True)
    chart = Box(box.left + 52, box.top + 24, box.right, box.bottom - 20)
    canvas.box(chart, "white", RULE)
    known = np.append(diagram.curves[np.isfinite(diagram.curves)], 0)
    length, spread = diagram.distances[0] + diagram.distances[-1], max(np.ptp(known), 1e-5)
    scale, half = (chart.size[1] - 16) / spread, chart.size[0] / len(diagram.distances) / 2
    x, zero = chart.left + chart.size[0] * diagram.distances / length, chart.top + 8 - scale * known.min()
    for run in _runs(diagram.singular):
        canvas.box(chart._replace(left=x[run[0]] - half, right=x[run[-1]] + half), RULE)
    lines = [
        np.column_stack([x[run], zero + scale * curve[run]])
        for curve in diagram.curves
        for run in _runs(np.isfinite(curve))
    ]
    for line in lines:
        closed = np.vstack([[line[0, 0], zero], line, [line[-1, 0], zero]])
        for side, colour in ((np.maximum, "#c6dbef"), (np.minimum, "#f6cfc4")):
            canvas.polygon(np.column_stack([closed[:, 0], side(closed[:, 1], zero)]), colour)
    canvas.line(np.array([[chart.left, zero], [chart.right, zero]]), marks.GREY, 1)
    for line in lines:
        canvas.line(line, marks.INK)
    power = 10.0 ** math.floor(math.log10(spread / 4))
    step = next(each * power for each in (1, 2, 5, 10) if each * power >= spread / 4)
    for value in step * np.arange(math.ceil(known.min() / step), math.floor(known.max() / step) + 1):
        canvas.line(np.array([[chart.left - 4, 0], [chart.left, 0]]) + np.array([0, zero + scale * value]), marks.GREY)
        canvas.text(f"{value:.6g}", (chart.left - 7, zero + scale * value), 11, marks.GREY, align="right")
    canvas.text("A", (chart.left, chart.bottom + 10), 11, bold=True)
    canvas.text("B", (chart.right, chart.bottom + 10), 11, align="right", bold=True)
    words = f"{length:.2f} m" + ("; grey is singular" if diagram.singular.any() else "")
    canvas.text(words, (chart.centre[0], chart.bottom + 10), 11, marks.GREY, align="centre")
    return box.bottom


def _runs(flags: np.ndarray) -> list[np.ndarray]:
    """Return the indices of each unbroken run of true flags."""
    found = np.flatnonzero(flags)
    return np.split(found, np.flatnonzero(np.diff(found) > 1) + 1) if len(found) else []


def _draw_governed(canvas: Canvas, box: Box, state: State, governed: Governed) -> None:
    heading = f"What governs {governed.quantity} ({governed.unit})"
    canvas.text(heading, (box.left, box.top + 8), 12, marks.GREY, bold=True)
    box = box._replace(top=box.top + 22)
    if governed.problem:
        canvas.paragraph(governed.problem, box, 12, CAUTION)
        return
    half = box.size[0] / 2 - 3
    for worst, left in zip(governed.extremes, (box.left, box.right - half), strict=True):
        _draw_worst(canvas, Box(left, box.top, left + half, box.top + 146), state, worst)
    words = "Green panels are loaded. Click either to show it."
    if state.menu.plan.can_lift and len(state.menu.plan.panels.names) > 6:
        words += " As supports lift, only named patterns were tried."
    canvas.paragraph(words, box._replace(top=box.top + 150), 11)


def _draw_worst(canvas: Canvas, box: Box, state: State, worst: Worst) -> None:
    """Draw a small plan of a governing pattern, as a button."""
    plan, word = state.menu.plan, "greatest" if worst.sense is Sense.MAX else "least"
    canvas.box(box, "white", RULE, radius=4)
    canvas.text(f"{word} {number(worst.value)}", (box.centre[0], box.top + 13), align="centre", room=box.size[0] - 8)
    canvas.text(
        formula(worst.factors), (box.centre[0], box.top + 30), 11, marks.GREY, align="centre", room=box.size[0] - 8
    )
    small = Projection(Camera(), plan.slab.bounds, box._replace(top=box.top + 34).grown(-8))
    for name, shape in zip(plan.panels.names, plan.panels.shapes, strict=True):
        for part in shapely.get_parts(shape):
            ring = small.pixels(shapely.get_coordinates(part.exterior))
            canvas.polygon(ring, "#8fce9b" if name in worst.panels else "white", marks.GREY)
    if state.line:
        canvas.line(np.clip(small.pixels(state.line), small.box[:2], small.box[2:]), marks.INK, 2.5)
    elif state.point:
        x, y = small.pixels(state.point)
        canvas.box(Box(x, y, x, y).grown(3), marks.INK, radius=3)
    show = partial(State.with_loading, factors=worst.factors, panels=worst.panels)
    canvas.buttons.append(Button(f"governing {word}", box, show))
