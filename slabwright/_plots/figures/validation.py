"""Measurements against predictions."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from slabwright._plots import marks
from slabwright._plots.figures.figure import new_figure, tidy
from validation.measurements import Measurements
from validation.rows import Row, scatter

_COLOURS = (marks.SAGGING, "#d98200", marks.LOADED, marks.HOGGING)


def _panes(title: str, count: int, across: int, share: bool) -> tuple[Figure, list]:
    across = min(across, count)
    down = -(-count // across)
    figure = new_figure(max(3.3 * across, 6), 3.1 * down + 0.8, title)
    panes = list(figure.subplots(down, across, squeeze=False, sharex=share, sharey=share).ravel())
    while len(panes) > count:
        panes.pop().remove()
    return figure, panes


def _heading(method: str, rows: Sequence[Row]) -> str:
    return method + "".join(f"\nmean {found.mean:.2f}, COV {found.COV:.2f}" for found in scatter(rows)[:1])


def moments_figure(rows: Sequence[Row], title: str) -> Figure:
    """Return measured against predicted moments for each method, floor by floor."""
    methods = list(dict.fromkeys(row.method for row in rows))
    figure, panes = _panes(title, len(methods), 3, share=True)
    for axes, method in zip(panes, methods, strict=True):
        own = [row for row in rows if row.method == method]
        for floor, marker in zip(dict.fromkeys(row.name[:2] for row in own), "osD^v", strict=False):
            points = np.array([(row.computed, row.expected) for row in own if row.name.startswith(floor)])
            axes.plot(*points.T, marker, markersize=4, alpha=0.75, label=floor)
        axes.axline((0, 0), slope=1, color=marks.INK, linewidth=0.8)
        axes.set_title(_heading(method, own), loc="left", fontsize=9)
        axes.set(xlabel="predicted / q a³", ylabel="measured / q a³")
        axes.label_outer()
        tidy(axes)
    panes[0].legend(frameon=False, fontsize=8)
    return figure


def eccentricity_figure(rows: Sequence[Row], tests: Sequence[tuple[float, str]]) -> Figure:
    """Return test over predicted strength for each method. `tests` are each one's eccentricity and position."""
    methods = list(dict.fromkeys(row.method for row in rows))
    figure, panes = _panes("Punching: test over predicted strength. Shaded is unsafe.", len(methods), 4, share=True)
    for axes, method in zip(panes, methods, strict=True):
        own = [row for row in rows if row.method == method]
        for position, marker, colour in zip(("interior", "edge", "corner"), "os^", _COLOURS, strict=False):
            points = np.array(
                [
                    (1000 * e, row.expected / row.computed)
                    for row, (e, at) in zip(own, tests, strict=True)
                    if at == position
                ]
            )
            axes.plot(*points.T, marker, color=colour, markersize=4, alpha=0.8, label=position)
        axes.axhspan(0, 1, color=marks.HOGGING, alpha=0.07, linewidth=0)
        axes.set_title(_heading(method, own), loc="left", fontsize=9)
        axes.set(xlabel="eccentricity (mm)", ylabel="test / predicted", ylim=(0, 4.7))
        axes.label_outer()
        tidy(axes)
    panes[0].legend(frameon=False, fontsize=8)
    return figure


def measured_kinds(found: Measurements) -> dict[str, tuple[str, str]]:
    """Return the labels of the axes for each quantity that was measured."""
    return {e.quantity: (f"predicted {e.quantity} ({e.unit})", f"measured ({e.unit})") for e in found}


def draw_measured(axes: Axes, found: Measurements, quantity: str) -> None:
    """Draw one quantity's measurements against each method."""
    own = [each for each in found if each.quantity == quantity]
    for method in dict.fromkeys(each.method for each in own):
        points = [(each.predicted, each.measured) for each in own if each.method == method]
        axes.plot(*np.transpose(points), "o", markersize=4, label=method)
    axes.axline((0, 0), slope=1, color=marks.INK, linewidth=0.8)


def measured_figure(found: Measurements) -> Figure:
    """Return a user's measurements against each method, quantity by quantity."""
    kinds = measured_kinds(found)
    figure, panes = _panes(f"{found.floor.name}: measured against predicted", len(kinds), 3, share=False)
    for axes, (quantity, (across, up)) in zip(panes, kinds.items(), strict=True):
        draw_measured(axes, found, quantity)
        axes.set(xlabel=across, ylabel=up)
        axes.legend(frameon=False, fontsize=8)
        tidy(axes)
    return figure
