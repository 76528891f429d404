"""Design moments and steel for each layer of bars, mapped on the plan."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from shapely.plotting import patch_from_polygon

from codecheck.outcomes import Steel, SteelNeeded
from slabmodel.basics.directions import LAYERS
from slabmodel.basics.shapes import axes_at
from slabmodel.floor import plan_for
from slabmodel.plan.plan import Plan
from slabmodel.plan.steel import steel_of
from slabmodel.sliding.layer_map import LayerMap
from slabwright._plots import marks
from slabwright._plots.figures.plan import plan_figure
from slabwright._plots.figures.utilisation import boxed

_SHORT = "#f6b3aa"


def _panes(plan: Plan, title: str) -> tuple[Figure, list[Axes]]:
    figure, panes = plan_figure(plan, title, 4)
    for axes, (face, axis) in zip(panes, LAYERS, strict=True):
        angles = sorted({makeup.angles[face] for makeup in steel_of(plan).everywhere})
        turned = f", turned {' or '.join(f'{angle:.3g}°' for angle in angles)}" if any(angles) else ""
        axes.set_title(f"{face.word.capitalize()} bars along {axis.word}{turned}", loc="left", fontsize=10)
    return figure, panes


def _shade(figure: Figure, panes: Sequence[Axes], found: LayerMap) -> None:
    """Colour each face's two plans on one scale. Squares that need nothing stay blank, and impossible ones are dark."""
    outline = shapely.orient_polygons(found.inner.slab)
    for face, values in enumerate(found.values):
        scale = Normalize(0, values[np.isfinite(values)].max(initial=1e-9))
        colours = colormaps[("Blues", "Oranges")[face]].with_extremes(over=marks.INK)
        own = panes[2 * face : 2 * face + 2]
        for axes, layer in zip(own, values, strict=True):
            shown = np.ma.masked_where(~(layer > 0), np.minimum(layer, 2 * (scale.vmax or 0)))
            limits = axes.get_xlim(), axes.get_ylim()
            mesh = axes.pcolormesh(found.x, found.y, shown, shading="nearest", cmap=colours, norm=scale, zorder=1)
            mesh.set_clip_path(patch_from_polygon(outline, transform=axes.transData))
            axes.set(xlim=limits[0], ylim=limits[1])
        figure.colorbar(mesh, ax=own, shrink=0.7, pad=0.01).set_label(found.unit.replace("mm2", "mm²"), fontsize=8)


def _is_apart(point: Sequence[float], others: Sequence[Sequence[float]], plan: Plan, share: float) -> bool:
    gap = share * marks.extent(plan)
    return all(abs(point[0] - x) > gap or abs(point[1] - y) > 0.55 * gap for x, y in others)


def map_figure(found: LayerMap) -> Figure:
    """Return a map of each layer, with each panel's greatest value written where it occurs."""
    plan = found.inner
    figure, panes = _panes(plan, found.title)
    _shade(figure, panes, found)
    points = np.column_stack([found.x.ravel(), found.y.ravel()])
    inside = shapely.intersects_xy(plan.slab, points)
    points, panel = points[inside], plan.panels.index_at(points[inside])
    for axes, (face, axis) in zip(panes, LAYERS, strict=True):
        values, shown = found.values[face, axis].ravel()[inside], list[Any]()
        peaks = [(values[panel == each].max(), each) for each in np.unique(panel)]
        for peak, each in sorted(peaks, reverse=True):
            tied = points[(panel == each) & (values >= 0.999 * peak)]
            point = tied[np.linalg.norm(tied - tied.mean(axis=0), axis=1).argmin()]
            if peak > 0.05 * max(peaks)[0] and _is_apart(point, shown, plan, 0.085):
                shown.append(point)
                boxed(axes, point[0], point[1], f"{peak:.3g}" if peak < 100 else f"{peak:.0f}", "white")
    return figure


def _is_short(each: SteelNeeded, has_steel: bool) -> bool:
    return math.isinf(each.needed) or (has_steel and each.needed > each.provided + 0.5)


def steel_figure(steel: Steel) -> Figure:
    """Return the map of the steel needed on each face each way, with the design sections' figures written on it."""
    plan, has_steel = plan_for(steel.floor).as_supported, any(each.provided for each in steel)
    figure, panes = _panes(plan, f"{steel.floor.name}: steel needed (mm²/m). Red figures are more than is provided.")
    if steel.map:
        _shade(figure, panes, steel.map)
    for axes, (face, axis) in zip(panes, LAYERS, strict=True):
        own = [each for each in steel if (each.face, each.strip[0]) == (face.word, axis.word)]
        own = [each for each in own if each.location != "change" or each.for_strength > each.provided]
        across, shown = axes_at(plan.grid.angle)[axis.other], list[Any]()
        for each in sorted(own, key=lambda each: (not _is_short(each, has_steel), -each.needed)):
            if not _is_apart((each.x, each.y), shown, plan, 0.085):
                continue
            shown.append((each.x, each.y))
            if not steel.map:
                ends = (each.x, each.y) + np.outer([-0.47, 0.47], across) * each.width
                axes.plot(*ends.T, color=marks.SAGGING, linewidth=1.2)
            text = f"{each.needed:.0f}" if math.isfinite(each.needed) else "too thin"
            boxed(axes, each.x, each.y, text, _SHORT if _is_short(each, has_steel) else "white")
    return figure
