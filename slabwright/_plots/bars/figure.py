"""The plans of the steel as a picture, to scale with its text."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from codecheck.reinforcing.reinforce import Reinforced
from slabmodel.basics.directions import Face
from slabmodel.basics.shapes import Geometry, segments
from slabmodel.basics.wording import choose
from slabmodel.floor import plan_for
from slabwright._plots import marks
from slabwright._plots.bars.labels import CAPITALS, FONT
from slabwright._plots.bars.sheet import KEY, Shown, sheets_of, shown_on, text_height, title_of
from slabwright._plots.figures.plan import draw_plan

_POINTS = 7.0  # the size of a label
_LARGEST = 9000  # pixels
_MARGIN, _HEAD, _FOOT = 0.7, 0.7, 0.9  # inches
_COLOURS = {"x": "#b3261e", "y": "#1256a8"}


def bars_figure(found: Reinforced, face: str | None) -> Figure:
    """Return the plan of the "top" or the "bottom" steel, or of both."""
    faces = [Face.TOP, Face.BOTTOM] if face is None else [Face[choose("face", face, ("top", "bottom")).upper()]]
    plan = plan_for(found.floor)
    parts = {
        title_of(found, each, part): own for each in faces for part, own in sheets_of(found.schedule, each).items()
    }
    height = text_height(plan)
    sheets = [shown_on(plan, found.schedule, own, height) for own in parts.values()]
    bounds = shapely.total_bounds([plan.slab, *(each.label.box for sheet in sheets for each in sheet)])
    low, high = bounds[:2] - 3 * height, bounds[2:] + 3 * height
    wide, tall = (high - low) * _POINTS * CAPITALS / 72 / height
    size = np.array([max(wide + 2 * _MARGIN, 10.5), len(parts) * (tall + _HEAD + 0.5) + _FOOT - 0.3])
    figure = Figure(figsize=tuple(size), dpi=min(150, _LARGEST / size.max()))
    for row, (title, sheet) in enumerate(zip(reversed(parts), reversed(sheets), strict=True)):
        bottom = _FOOT + 0.2 + row * (tall + _HEAD + 0.5)
        axes = figure.add_axes(tuple(np.array([_MARGIN, bottom, wide, tall]) / np.tile(size, 2)))
        draw_plan(axes, plan)
        for shown in sheet:
            _draw(axes, shown)
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal", xlabel="x (m)", ylabel="y (m)")
        if plan.has_strips and not plan.grid.angle:
            axes.set(xticks=plan.grid.lines[0], yticks=plan.grid.lines[1])
        axes.ticklabel_format(useOffset=False, style="plain")
        axes.spines[:].set_visible(False)
        axes.tick_params(labelsize=8, length=0)
        colour = marks.INK if found.checks.passed else _COLOURS["x"]
        axes.set_title(title, loc="left", fontsize=11, color=colour, parse_math=False)
    figure.text(_MARGIN / size[0], 0.2 / size[1], KEY, fontsize=7.5, color=marks.GREY)
    return figure


def _draw(axes: Axes, shown: Shown) -> None:
    colour, label = _COLOURS.get(shown.layer[-1] if " " in shown.layer else "", "#1b6b3a"), shown.label

    def add(lines: Sequence[Geometry], width: float, style: str = "-") -> None:
        pieces = [piece for line in lines for piece in segments(line)]
        axes.add_collection(LineCollection(pieces, color=colour, linewidth=width, linestyle=style, zorder=6))

    add(shown.bars, 1.3, "--" if shown.is_fitments else "-")
    add([*shown.widths, *filter(None, [label.leader])], 0.45)
    if shown.dot:
        axes.plot(shown.dot.x, shown.dot.y, "o", color=colour, markersize=3, zorder=6)
    style: dict[str, Any] = {
        "ha": "center",
        "va": "center",
        "rotation_mode": "anchor",
        "fontsize": _POINTS,
        "family": FONT,
    }
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 0.3, "alpha": 0.85}
    axes.text(
        label.at[0],
        label.at[1],
        label.text,
        rotation=label.angle,
        color=colour,
        zorder=7,
        parse_math=False,
        bbox=backing,
        **style,
    )
