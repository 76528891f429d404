"""The floor in plan."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from slabmodel.basics.directions import Axis
from slabmodel.basics.shapes import Array, Geometry, inner_edges, segments
from slabmodel.plan.plan import Plan
from slabwright._plots import marks
from slabwright._plots.figures.lettering import Label, Lettering, width_of, write
from slabwright._plots.figures.paper import TALLEST, WIDTH, Paper, pane

_KEY, _RIGHT, _BELOW, _HEADING = 0.62, 0.1, 0.2, 0.2  # inches
_BORDER = 0.025  # round the slab, as a share of its extent


def outline_of(shape: Geometry | Sequence[Geometry]) -> Path:
    """Return the polygons of some geometry as one path."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    rings = shapely.get_rings(shapely.orient_polygons(parts[shapely.area(parts) > 0]))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    codes = np.full(len(points), Path.LINETO)
    codes[np.diff(ring, prepend=-1) > 0], codes[np.diff(ring, append=len(rings)) > 0] = Path.MOVETO, Path.CLOSEPOLY
    return Path(points, codes)


def fill(axes: Axes, shape: Geometry | Sequence[Geometry], **style: Any) -> None:
    """Fill the polygons of some geometry."""
    if len(outline := outline_of(shape)):
        axes.add_collection(PathCollection([outline], **{"zorder": 1, **style}))


def stroke(axes: Axes, pieces: Array, colour: str, width: float, **style: Any) -> None:
    """Draw straight lines (line, end, xy)."""
    if len(pieces):
        axes.add_collection(LineCollection(list(pieces), color=colour, linewidth=width, **style), autolim=False)


def view_of(plan: Plan) -> Array:
    """Return the corners (low or high, xy) of what a plan shows."""
    bounds = shapely.total_bounds([plan.slab, *(column.head for column in plan.columns)])
    return np.reshape(bounds, (2, 2)) + _BORDER * marks.extent(plan) * np.array([[-1], [1]])


def _has_grid(plan: Plan) -> bool:
    return plan.has_strips and not plan.grid.angle


def _rulers(plan: Plan, view: Array) -> list[list[tuple[float, str]]]:
    """Return the places to mark along x and y, with their words."""
    rulers = []
    for axis, (low, high) in zip(Axis, view.T, strict=True):
        count = max(round(8 * (high - low) / np.ptp(view, axis=0).max()), 2)
        places = (
            plan.grid.lines[axis] if _has_grid(plan) else MaxNLocator(count, steps=[1, 2, 5, 10]).tick_values(low, high)
        )
        places = [at for at in places if low <= at <= high]
        texts = [f"{round(at, 2) + 0.0:.10g}" for at in places]
        if texts:
            texts[0] = f"{axis.word} = {texts[0]}"
            texts[-1] += " m"
        rulers.append(list(zip(places, texts, strict=True)))
    return rulers


def _rule(axes: Axes, rulers: list[list[tuple[float, str]]], shown: Sequence[Axis]) -> None:
    for axis in shown:
        ends_first = rulers[axis][:1] + rulers[axis][:0:-1]
        side = [((0, -1), (-1, 0))[axis]]
        lettering = write(axes, [Label(np.roll([at, 0], axis), text, side, gap=2) for at, text in ends_first])
        transform = (axes.get_xaxis_transform, axes.get_yaxis_transform)[axis]()
        lettering.set_transform(transform)
        ticks = [
            np.roll([[at, 0], [at, 0.04 * axes.figure.dpi / axes.bbox.size[axis.other]]], axis, 1)
            for at, _ in ends_first
        ]
        stroke(axes, np.array(ticks), marks.GREY, 0.5, transform=transform)


def plan_panes(
    plan: Plan,
    title: str,
    headings: Sequence[str] = ("",),
    notes: str = "",
    key: bool = False,
    view: Array | None = None,
) -> tuple[Figure, list[Axes]]:
    """Return a figure with ruled axes for a plan under each heading, as large as they can be on one page.

    With `key`, there is room for one to the right of each row.
    """
    view = view_of(plan) if view is None else view
    paper, size, rulers = Paper(title, notes), np.ptp(view, axis=0), _rulers(plan, view)
    left = 0.1 + max((width_of(text) for _, text in rulers[Axis.Y]), default=0) * 7 / 72
    above = _HEADING if any(headings) else 0.03

    def scale_with(across: int) -> float:  # inches per metre
        wide = (WIDTH - left - (_KEY if key else _RIGHT) - 0.15 * (across - 1)) / across
        tall = (TALLEST - paper.head - paper.foot) / -(-len(headings) // across) - above - _BELOW
        return float(min(wide / size[0], max(tall, 1) / size[1]))

    across = 2 if len(headings) > 1 and scale_with(2) > 0.8 * scale_with(1) else 1
    scale, down = scale_with(across), -(-len(headings) // across)
    wide, tall = np.maximum(scale * size, (0.9, 1.1 if key else 0.4))
    figure, panes = paper.figure(down * (above + tall + _BELOW)), []
    left += (WIDTH - left - (_KEY if key else _RIGHT) - across * (wide + 0.15) + 0.15) / 2
    for index, heading in enumerate(headings):
        row, column = divmod(index, across)
        bottom = paper.foot + _BELOW + (down - 1 - row) * (above + tall + _BELOW)
        panes.append(axes := pane(figure, (left + column * (wide + 0.15), bottom, wide, tall)))
        low, high = view.mean(axis=0) + np.outer([-0.5, 0.5], np.divide(axes.bbox.size, figure.dpi * scale))
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
        _rule(axes, rulers, [Axis.X] if column else list(Axis))
        if heading:
            axes.add_artist(words := Lettering([Label((0, 1), heading, [(1, 1)], size=8)]))
            words.set_transform(axes.transAxes)
    return figure, panes


def draw_plan(axes: Axes, plan: Plan, ground: str = "#f3f4f5") -> None:
    """Draw the slab and its members. What lies between them and the `ground` has a zorder of 1."""
    view = view_of(plan)
    if ground != "none":
        fill(axes, plan.slab, facecolor=ground, edgecolor="none", zorder=0.6)
    fill(axes, plan.slab, facecolor="none", edgecolor=marks.INK, linewidth=0.9, zorder=3)
    stroke(axes, segments(marks.thickness_lines(plan)), marks.GREY, 0.6)
    fill(
        axes, marks.beam_outlines(plan), facecolor="none", edgecolor=marks.INK, linestyle="--", linewidth=0.6, zorder=3
    )
    stroke(axes, segments(marks.rib_lines(plan)), marks.FAINT, 0.35)
    stroke(axes, segments(marks.joint_lines(plan)), marks.INK, 0.6, zorder=5)
    for bed in plan.beds:
        dotted = {} if ground == "none" else {"hatch": ".", "alpha": 0.5}
        fill(axes, bed.shape, facecolor="none", edgecolor=marks.SOIL, linewidth=0.9, zorder=2, **dotted)
    fill(axes, marks.solids(plan), facecolor=marks.INK, edgecolor="none", zorder=4)
    if _has_grid(plan):
        lines = [[(x, y) for y in view[:, 1]] for x in plan.grid.lines[0]]
        lines += [[(x, y) for x in view[:, 0]] for y in plan.grid.lines[1]]
        stroke(axes, np.array(lines), marks.FAINT, 0.4, linestyle="-.")
    if not plan.is_meshed_by_panel:
        stroke(axes, inner_edges(plan.panels.shapes, plan.slab), marks.FAINT, 0.45, linestyle="-.")
