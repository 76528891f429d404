"""A field on the deflected floor, seen from above one corner."""

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from slabmodel.basics.shapes import Array, Geometry, segments
from slabwright._plots import marks
from slabwright._plots.figures.field import coloured, key_of, mark_peaks
from slabwright._plots.figures.paper import DPI, WIDTH, Paper, add_key, pane
from slabwright._plots.figures.plan import stroke
from slabwright._plots.figures.raster import Pixels, Raster
from slabwright._plots.scenes.shown import ShownField

_EYE = np.array([[0.89, -0.457, 0], [0.251, 0.489, 0.835], [-0.38, -0.74, 0.55]])  # right, up and towards the eye
_LIGHT = np.array([-0.33, -0.33, 0.884])
_ROOM = np.array([WIDTH - 0.72, 4.4])  # inches


class _View:
    """The floor as the eye sees it: points are (right, up, towards the eye), in m."""

    def __init__(self, shown: ShownField) -> None:
        assert shown.heights is not None and shown.height_at is not None
        self.shown, self.height_at, self.origin = shown, shown.height_at, shown.surface.points.min(axis=0)
        self.points = np.column_stack([shown.surface.points - self.origin, shown.heights]) @ _EYE.T
        self.step, self.stub = marks.extent(shown.plan) / 160, 2 * marks.relief(shown.plan) * _EYE[:, 2]
        self.solids = shapely.segmentize(np.array(marks.solids(shown.plan), dtype=object), 4 * self.step)
        feet = self.seen(shapely.get_coordinates(self.solids)) - self.stub
        everything = np.vstack([self.points, feet, feet + self.stub])[:, :2]
        self.low = everything.min(axis=0) - self.step
        size = everything.max(axis=0) + self.step - self.low
        self.scale = DPI * (_ROOM / size).min()  # pixels per metre
        self.pixels = np.maximum(np.ceil(size * self.scale), (1, 1.3 * DPI)).astype(int)
        self.high = self.low + self.pixels / self.scale

    def seen(self, points: Array) -> Array:
        """Return points (..., xy) of the floor."""
        flat = points.reshape(-1, 2)
        return (np.column_stack([flat - self.origin, self.height_at(flat)]) @ _EYE.T).reshape(*points.shape[:-1], 3)

    def draw(self, axes: Axes) -> None:
        """Draw the supports, the slab over them, and the marks on it that no fold hides."""
        shown, plan = self.shown, self.shown.plan
        cells = shown.surface.cells[np.argsort(self.points[shown.surface.cells[:, 0], 2].astype(np.float32))]
        raster = Raster((self.points[:, :2] - self.low) * self.scale, cells, *self.pixels)
        pixels, depth = coloured(raster, shown.values, shown.scale), raster.sample(self.points[:, 2])
        depth[~raster.covered] = -np.inf
        light = raster.sample(self._light()).clip(0, 1)
        for channel in range(3):
            pixels[..., channel] = pixels[..., channel] * light
        axes.add_image(Pixels(axes, pixels, (self.low[0], self.high[0], self.low[1], self.high[1])))

        def in_sight(shapes: Array) -> Array:  # (shape, corner, right up and towards)
            middle = shapes.mean(axis=1)
            column, row = np.clip(((middle[:, :2] - self.low) * self.scale).astype(int), 0, self.pixels - 1).T
            return shapes[middle[:, 2] > depth[row, column] - 3 * self.step, :, :2]

        def line(shape: Geometry, colour: str, width: float, dashed: bool = False) -> None:
            pieces = segments(shapely.segmentize(shape, self.step))[:: 1 + dashed]
            stroke(axes, in_sight(self.seen(pieces)), colour, width, capstyle="round")

        line(plan.slab, marks.INK, 0.8)
        line(marks.thickness_lines(plan), marks.GREY, 0.5)
        line(marks.beam_outlines(plan), marks.INK, 0.5, dashed=True)
        line(marks.rib_lines(plan), marks.FAINT, 0.3)
        line(marks.bed_outlines(plan), marks.SOIL, 0.9, dashed=True)
        line(marks.joint_lines(plan), marks.INK, 0.5)
        if shown.loaded:
            line(marks.hatching(plan, shown.loaded), marks.LOADED, 0.45)
        if len(self.solids):
            self._stubs(axes)
            tops = in_sight(self.seen(marks.triangles(list(self.solids))))
            axes.add_collection(PolyCollection(list(tops), color=marks.GREY, linewidth=0.3, zorder=3), autolim=False)
        mark_peaks(axes, shown, self.seen(np.reshape([peak.at for peak in shown.peaks], (-1, 2)))[:, :2])

    def _light(self) -> Array:
        """Return the brightness at each point, from the slope of the cells round it."""
        cells = self.shown.surface.cells
        first, second, third = self.points[cells.T]
        facing = np.cross(second - first, third - first)
        normal = np.array([np.bincount(cells.ravel(), np.repeat(each, 3), len(self.points)) for each in facing.T])
        return 0.55 + 0.5 * np.abs(_EYE @ _LIGHT @ normal) / np.maximum(np.linalg.norm(normal, axis=0), 1e-300)

    def _stubs(self, axes: Axes) -> None:
        edges = np.concatenate([segments(shape) for shape in self.solids])
        tops = self.seen(edges)
        sides = np.concatenate([tops, tops[:, ::-1] - self.stub], axis=1)
        along = np.abs(edges[:, 1] - edges[:, 0])
        shades = np.outer(0.45 + 0.3 * along[:, 0] / np.maximum(np.hypot(*along.T), 1e-12), to_rgb(marks.GREY))
        order = np.argsort(tops[..., 2].mean(axis=1))
        stubs = PolyCollection(list(sides[order, :, :2]), color=shades[order], linewidth=0.3, zorder=0.7)
        axes.add_collection(stubs, autolim=False)


def draw_deflected(axes: Axes, shown: ShownField) -> None:
    """Draw the deflected floor. Its coordinates mean nothing to a reader."""
    view = _View(shown)
    axes.update_datalim([view.low, view.high])
    view.draw(axes)


def deflected_figure(shown: ShownField) -> Figure:
    """Return the picture of a field on the deflected floor."""
    view, paper = _View(shown), Paper(f"{shown.title}\n{shown.subtitle}", "\n".join(filter(None, shown.notes)))
    wide, tall = view.pixels / DPI
    figure = paper.figure(tall + 0.1)
    axes = pane(figure, (0.05 + (_ROOM[0] - wide) / 2, paper.foot + 0.05, wide, tall))
    axes.set(xlim=(view.low[0], view.high[0]), ylim=(view.low[1], view.high[1]))
    view.draw(axes)
    add_key(axes, key_of(shown))
    return figure
