"""The span at each point of a floor, with no reading of its layout.

It is the diameter of the widest circle that is centred on the slab, clear of the supports, and reaches the point.
So it is the clear span between walls, the diagonal between columns, and twice a cantilever's projection.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from scipy import ndimage
from scipy.spatial import KDTree, Voronoi

from slabmodel.basics.shapes import SNAP, Array, Geometry, axes_at
from slabmodel.placed.holders import Holders

_FADE = 3.0  # a circle also counts where it just fails to reach: for its diameter less this many times the shortfall
_STEPS = 40  # across the widest gap


class Circles(NamedTuple):
    """Circles clear of the supports, each with the span that it stands for."""

    centres: Array
    radii: Array
    spans: Array
    fade: float = _FADE


def raster_step(holders: Holders, beams: bool) -> float:
    """Return the distance within which spans are not told apart."""
    return float(max(holders.widest_gap(beams) / _STEPS, np.sqrt(holders.slab.envelope.area) / 1000))


class LocalSpans:
    """The local span, held on a raster in axes at an `angle`."""

    def __init__(self, holders: Holders, beams: bool, angle: float, circles: Circles | None = None) -> None:
        """By default each circle stands for its diameter."""
        slab = holders.slab
        self._axes, self._centre = axes_at(angle), np.array(slab.centroid.coords[0])
        self._step = raster_step(holders, beams)
        if circles is None:
            centres, radii = clear_circles(slab, holders.outline(beams), self._step)
            circles = Circles(centres, radii, 2 * radii)
        self._middle = np.ceil(np.abs(self._local(shapely.get_coordinates(slab))).max(axis=0) / self._step) + 1
        self._spans = np.zeros((2 * self._middle + 1).astype(int))
        inside = np.zeros_like(self._spans)
        cells = self._local(circles.centres) / self._step + self._middle
        for centre, radius, span in zip(cells, circles.radii / self._step, circles.spans, strict=True):
            reach = radius * (1 + 2 / circles.fade)
            low, high = np.clip([centre - reach, centre + reach + 1], 0, self._spans.shape).astype(int)
            x, y = np.ogrid[low[0] : high[0], low[1] : high[1]]
            shortfall = np.maximum(np.sqrt((x - centre[0]) ** 2 + (y - centre[1]) ** 2) - radius, 0)
            near = np.s_[low[0] : high[0], low[1] : high[1]]
            self._spans[near] = np.maximum(self._spans[near], span - self._step * circles.fade * shortfall)
            inside[near] = np.maximum(inside[near], span * (shortfall == 0))
        if legs := holders.legs if beams else holders.walls:
            self._spans = np.minimum(self._spans, self._round_walls(inside, [leg.ends for leg in legs]))

    def _round_walls(self, inside: Array, walls: list[Array]) -> Array:
        """Return a bound on the spans if they may fade round the walls but not through them."""
        points = shapely.get_coordinates(shapely.segmentize(shapely.linestrings(walls), self._step / 4))
        cells = np.clip((self._local(points) / self._step + self._middle).round(), 0, np.subtract(inside.shape, 1))
        is_open = np.ones(inside.shape, dtype=bool)
        is_open[tuple(cells.astype(int).T)] = False
        drop = -_FADE * self._step * np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]]) / np.sqrt(2)
        reached = inside
        for _ in range(_STEPS):
            spread = ndimage.grey_dilation(
                reached * is_open, footprint=ndimage.generate_binary_structure(2, 1), structure=drop
            )
            reached = np.maximum(reached, spread)
        return reached + 2 * _FADE * self._step

    def _local(self, points: Array) -> Array:
        return (points - self._centre) @ self._axes.T

    @property
    def longest(self) -> float:
        """The greatest local span."""
        return float(self._spans.max())

    def at(self, points: Array) -> Array:
        """Return the local span at points (point, xy)."""
        return ndimage.map_coordinates(
            self._spans, (self._local(points) / self._step + self._middle).T, order=1, mode="nearest"
        )


def clear_circles(slab: Geometry, supports: Geometry, step: float) -> tuple[Array, Array]:
    """Return the centres and radii of the circles that cannot grow: those between supports, and along the edge."""
    origin, size = np.array(slab.centroid.coords[0]), np.ptp(np.reshape(slab.bounds, (2, 2)), axis=0).max()
    if supports.is_empty:
        return origin[None], np.array([size])
    outline = shapely.simplify(supports.boundary, SNAP / 10)
    faces = np.unique((shapely.get_coordinates(shapely.segmentize(outline, 2 * step)) - origin).round(6), axis=0)
    far = 10 * size * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
    between = Voronoi(np.vstack([faces, far]), qhull_options="Qbb Qc Qz Q12").vertices + origin
    edge = shapely.segmentize(shapely.simplify(slab.boundary, SNAP / 10), step)
    centres = np.vstack([between[shapely.intersects_xy(slab, between)], shapely.get_coordinates(edge)])
    centres = centres[~shapely.intersects_xy(supports, centres)]
    centres = centres[np.unique(((centres - origin) * 8 / step).round(), axis=0, return_index=True)[1]]
    return centres, KDTree(faces).query(centres - origin)[0]


@lru_cache(maxsize=8)
def local_spans(holders: Holders, beams: bool, angle: float) -> LocalSpans:
    """Return a floor's local spans, with its beams counted as supports or not."""
    return LocalSpans(holders, beams, angle)
