"""A field over the floor in plan."""

import threading
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation

from fea.probes.surface import Surface
from slabmodel.basics.shapes import Array, segments
from slabwright._plots import marks
from slabwright._plots.figures.lettering import AROUND, Label, write
from slabwright._plots.figures.paper import Key, add_key
from slabwright._plots.figures.plan import draw_plan, plan_panes, stroke
from slabwright._plots.figures.raster import Pixels, Raster
from slabwright._plots.scenes.scale import BANDS, Scale
from slabwright._plots.scenes.shown import ShownField

_LAST: WeakKeyDictionary[Surface, tuple[Any, Raster]] = WeakKeyDictionary()
_TRACING = threading.Lock()


def key_of(shown: ShownField) -> Key:
    """Return the key to a field's colours."""
    ticks = shown.scale.ticks
    texts = [(share, f"{value:.4g}") for share, value in zip(np.linspace(0, 1, len(ticks)), ticks, strict=True)]
    return Key(shown.unit, shown.scale.colours, texts)


def coloured(raster: Raster, values: Array, scale: Scale) -> Array:
    """Return the bytes (row, column, RGBA) of values in their bands of colour, clear off the slab."""
    found = raster.sample((values - scale.low) * (BANDS / (scale.high - scale.low)))
    band = np.clip(found, 0, BANDS - 1, out=found).astype(np.uint8)
    colours = np.round(255 * scale.colours).astype(np.uint8).view(np.uint32)[:, 0]
    pixels = colours[band]
    pixels *= raster.covered
    return pixels[..., None].view(np.uint8)


def mark_peaks(axes: Axes, shown: ShownField, places: Array) -> None:
    """Mark the extremes with white triangles, since columns are dark."""
    for peak, at in zip(shown.peaks, places, strict=True):
        style: dict[str, Any] = {"markersize": 5.5, "markeredgewidth": 0.7, "markerfacecolor": "white", "zorder": 5.5}
        axes.plot(*at, "^" if peak.sign > 0 else "v", color=marks.INK, **style)
    labels = [Label(at, each.text, AROUND, box="white", gap=3) for each, at in zip(shown.peaks, places, strict=True)]
    write(axes, labels)


def _draw_over(axes: Axes, shown: ShownField) -> None:
    draw_plan(axes, shown.plan, ground="none")
    if shown.loaded:
        stroke(axes, segments(marks.hatching(shown.plan, shown.loaded)), marks.LOADED, 0.45)
    mark_peaks(axes, shown, np.array([peak.at for peak in shown.peaks]))


def draw_contours(axes: Axes, shown: ShownField) -> Any:
    """Draw a field as filled contours, which stay sharp at any size. Return them."""
    scale = shown.scale
    levels = np.linspace(scale.low, scale.high, BANDS + 1)
    values = np.clip(shown.values, scale.low + 1e-9 * scale.limit, scale.high - 1e-9 * scale.limit)
    x, y = shown.surface.points.T
    contours = axes.tricontourf(
        Triangulation(x, y, shown.surface.cells), values, levels, colors=scale.colours, zorder=1
    )
    contours.sticky_edges.x.clear()
    contours.sticky_edges.y.clear()
    _draw_over(axes, shown)
    return contours


def _raster(surface: Surface, axes: Axes) -> Raster:
    """Return the surface traced on some axes, which is the same for each field of a floor."""
    size, corner = np.round(axes.bbox.size).astype(int), axes.viewLim.p0
    where = *size, *np.round(corner, 6)
    with _TRACING:
        last = _LAST.get(surface)
        if last is None or last[0] != where:
            points = (surface.points - corner) * (size / axes.viewLim.size)
            last = _LAST[surface] = where, Raster(points, surface.cells, *size)
    return last[1]


def field_figure(shown: ShownField) -> Figure:
    """Return the plan of a field."""
    notes = "\n".join(filter(None, shown.notes))
    figure, (axes,) = plan_panes(shown.plan, f"{shown.title}\n{shown.subtitle}", notes=notes, key=True)
    pixels = coloured(_raster(shown.surface, axes), shown.values, shown.scale)
    axes.add_image(Pixels(axes, pixels, (*axes.get_xlim(), *axes.get_ylim())))
    _draw_over(axes, shown)
    add_key(axes, key_of(shown))
    return figure
