"""A floor over the drawing that it was taken from."""

from collections.abc import Sequence

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from slabmodel.basics.shapes import Array
from slabmodel.plan.plan import Plan
from slabwright._plots import marks
from slabwright._plots.figures.named_plan import named_plan_figure

_DRAWING = "#e8590c"


def over_drawing_figure(plan: Plan, lines: Sequence[Array]) -> Figure:
    """Return the named plan, and the lines (point, xy) of the drawing round it."""
    low, high = np.reshape(plan.slab.bounds, (2, 2))
    margin = max(0.06 * (high - low).max(), 1.0)
    figure = named_plan_figure(plan, False, np.array([low - margin, high + margin]), notes=" \n ")
    figure.axes[0].add_collection(LineCollection(lines, color=_DRAWING, linewidth=0.35, zorder=5), autolim=False)
    keys = [
        Line2D([], [], color=_DRAWING, linewidth=0.8, label="the drawing"),
        Patch(facecolor="#f3f4f5", edgecolor=marks.INK, label="slab"),
        Patch(facecolor=marks.INK, label="columns and walls"),
    ]
    if plan.beams:
        keys.append(Line2D([], [], color=marks.INK, linestyle="--", linewidth=0.8, label="beams"))
    figure.legend(handles=keys, loc="lower left", ncols=len(keys), frameon=False, fontsize=7)
    return figure
