"""An influence surface in plan, with what each panel adds."""

from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from slabwright._plots import marks
from slabwright._plots.figures.field import field_figure
from slabwright._plots.figures.lettering import Label, write
from slabwright._plots.figures.own_axes import draw_into
from slabwright._plots.scenes.shown_influence import ShownInfluence, decimal_places

_SIDES = ((0, 0), (0, 3), (0, -3))


def _mark(axes: Axes, shown: ShownInfluence) -> None:
    """Draw the section, point or support, and each panel's share."""
    places, digits = shown.influence.inner.target.places, decimal_places(shown.shares)
    style: dict[str, Any] = {
        "markerfacecolor": "white",
        "markersize": 5,
        "markeredgewidth": 1.6,
        "linewidth": 2,
        "zorder": 5.5,
    }
    axes.plot(*places.T, "o-", color=marks.LOADED, scalex=False, scaley=False, **style)
    labels, target = [], shapely.multipoints(places).convex_hull.buffer(marks.extent(shown.field.plan) / 40)
    for shape, share in zip(shown.field.plan.panels.shapes, shown.shares.values(), strict=True):
        free = shape if target.contains(shape) else shape - target
        middle = shape.centroid if free.contains(shape.centroid) else free.representative_point()
        colour = marks.SAGGING if share > 0 else marks.HOGGING if share < 0 else marks.GREY
        text = f"{share:+.{digits}f}" if share else "0"
        labels.append((abs(share), Label(middle.coords[0], text, _SIDES, colour, "white", size=8, bold=True)))
    labels.sort(key=lambda each: -each[0])
    write(axes, [label for _, label in labels], "{} panels' figures have no room: see by_panel().")


def influence_figure(shown: ShownInfluence) -> Figure:
    """Return the whole picture."""
    figure = field_figure(shown.field)
    _mark(figure.axes[0], shown)
    return figure


def draw_influence(ax: Any, shown: ShownInfluence) -> None:
    """Draw it into a user's axes."""
    draw_into(ax, shown.field, None)
    _mark(np.ravel(ax)[0], shown)
