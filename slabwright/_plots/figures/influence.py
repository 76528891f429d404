"""An influence surface in plan, with what each panel adds."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fea.results.influence import Influence
from slabmodel.layout.panels import Panel
from slabwright._plots import marks
from slabwright._plots.figures.field import field_figure
from slabwright._plots.figures.lettering import Label, write
from slabwright._plots.scenes.scale import scale_of
from slabwright._plots.scenes.shown import ShownField

_CLEAR = 2.5  # slab thicknesses from a singular peak, beyond which values set the scale
_SIDES = ((0, 0), (0, 3), (0, -3))


@dataclass(frozen=True, eq=False)
class ShownInfluence:
    """The surface as a `field`, and what one case's load on each panel adds, in the unit shown."""

    influence: Influence
    field: ShownField
    shares: dict[Panel, float]


def shown_influence(influence: Influence, case: str | None, limit: float | None) -> ShownInfluence:
    """Return a surface ready to draw, by default with the shares of the floor's first imposed case."""
    solution, target = influence.inner.solution, influence.inner.target
    surface, plan = solution.surface, solution.system.plan
    if case is None:
        case = next((each for each in plan.floor.design.imposed if each in plan.cases), plan.cases[0])
    factor, unit = (1000, "mm") if target.unit == "m" else (1, target.unit)
    shares = {panel: factor * share for panel, share in influence.by_panel(case).items()}
    triangle = np.empty(len(surface.points), dtype=int)
    triangle[surface.cells] = surface.parent[:, None]
    values = factor * influence.inner.in_triangles(triangle, surface.points)
    clear = np.ones(len(values), dtype=bool)
    for peak in target.peaks if target.singular else ():
        clear &= np.linalg.norm(surface.points - peak, axis=1) > _CLEAR * plan.thickness.general
    adds, relieves = (sum(pick(share, 0) for share in shares.values()) for pick in (max, min))
    places = _places(shares)
    notes = (
        f"Each figure is what {case} on that panel adds, in {unit}, unfactored.",
        f"The blue ones together give the greatest value, {adds:+.{places}f}; the red ones the least, "
        f"{relieves:+.{places}f}.",
        "" if clear.all() else "The surface is singular by the green mark, where its colours are only rough.",
    )
    field = ShownField(
        surface=surface,
        name="influence",
        values=values,
        unit=unit,
        scale=scale_of(values, clear, clear, limit),
        heights=None,
        loaded=(),
        peaks=(),
        title=f"Influence on the {target.name} ({unit} for 1 kN)",
        subtitle=" ".join(plan.floor.name.split()),
        notes=notes,
    )
    return ShownInfluence(influence, field, shares)


def _places(shares: dict[Panel, float]) -> int:
    """Return the decimal places that give the greatest share four figures."""
    greatest = max(map(abs, shares.values()))
    return int(np.clip(3 - math.floor(math.log10(greatest)), 0, 6)) if greatest else 0


def mark_influence(axes: Axes, shown: ShownInfluence) -> None:
    """Draw the section, point or support, and each panel's share."""
    places, digits = shown.influence.inner.target.places, _places(shown.shares)
    style = {"markerfacecolor": "white", "markersize": 5, "markeredgewidth": 1.6, "linewidth": 2, "zorder": 5.5}
    axes.plot(*places.T, "o-", color=marks.LOADED, scalex=False, scaley=False, **style)  # type: ignore[arg-type]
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
    mark_influence(figure.axes[0], shown)
    return figure
