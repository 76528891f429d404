"""Critical perimeters as real geometry, measured from the centre of the column or load."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely
from shapely import affinity

from slabmodel.basics.directions import Axis
from slabmodel.basics.errors import NotApplicableError
from slabmodel.basics.shapes import SNAP, Array, Geometry, left_of, lengths_of, segments, unit

_ARC = 64  # straight pieces to a quarter circle


class Reach(NamedTuple):
    """How near an opening must be to cast a shadow: a `distance` from the loaded area, or a number of its own
    `widths` from the perimeter."""

    distance: float = 0.0
    widths: float = 0.0


@dataclass(frozen=True, eq=False)
class Perimeter:
    """The part of a perimeter that resists shear. `free` is -1, 0 or 1 on each axis: the side of a free edge."""

    line: Geometry
    lost: Geometry
    free: tuple[int, int]
    enclosed: Geometry

    @cached_property
    def pieces(self) -> Array:
        """(piece, end, xy)."""
        return segments(self.line)

    @cached_property
    def lengths(self) -> Array:
        """(piece,)."""
        return lengths_of(self.pieces)

    @cached_property
    def length(self) -> float:
        """In m."""
        return float(self.lengths.sum())

    @cached_property
    def centroid(self) -> Array:
        """(xy)."""
        return self.lengths @ self.pieces.mean(axis=1) / self.length

    @cached_property
    def extent(self) -> Array:
        """Its overall size along x and y, shadows included."""
        return np.ptp(np.reshape(shapely.total_bounds([self.line, self.lost]), (2, 2)), axis=0)

    @cached_property
    def second_moments(self) -> Array:
        """The integrals of x^2 and y^2 along it, about its centroid."""
        first, last = (self.pieces - self.centroid).transpose(1, 0, 2)
        return self.lengths @ (first**2 + first * last + last**2) / 3

    @cached_property
    def product_moment(self) -> float:
        """The integral of x y along it, about its centroid."""
        (x0, y0), (x1, y1) = (self.pieces - self.centroid).transpose(1, 2, 0)
        return float(self.lengths @ (2 * x0 * y0 + x0 * y1 + x1 * y0 + 2 * x1 * y1) / 6)

    def length_within(self, longest: float) -> float:
        """Return its length if no straight side counts for more than `longest`."""
        sides = segments(shapely.simplify(shapely.line_merge(shapely.multilinestrings(self.pieces)), 1e-7))
        return float(np.minimum(lengths_of(sides), longest).sum())

    @cached_property
    def plastic_moduli(self) -> Array:
        """The integrals of |x| and |y| along it, about its centroid."""
        first, last = (self.pieces - self.centroid).transpose(1, 0, 2)
        total = np.abs(first) + np.abs(last)
        return self.lengths @ np.where(first * last < 0, (first**2 + last**2) / np.maximum(total, 1e-300), total) / 2

    @property
    def position(self) -> str:
        """One of "interior", "edge" and "corner"."""
        return ("interior", "edge", "corner")[np.count_nonzero(self.free)]


class Site:
    """A loaded area and the slab round it. `slab` has the `openings` cut out already."""

    def __init__(
        self, loaded: Geometry, slab: Geometry, openings: tuple[Geometry, ...] = (), is_round: bool = False
    ) -> None:
        self.loaded, self.slab, self.openings, self.is_round = loaded, slab, openings, is_round
        self.size: Array = np.ptp(np.reshape(loaded.bounds, (2, 2)), axis=0)
        self._known: dict[tuple[float, bool, Reach], Perimeter] = {}

    @property
    def aspect(self) -> float:
        """The loaded area's long side over its short."""
        sides = np.linalg.norm(np.diff(segments(shapely.oriented_envelope(self.loaded)), axis=1), axis=2)
        return 1.0 if self.is_round else float(sides.max() / sides.min())

    def overhang(self, axis: Axis, side: int) -> float:
        """Return how far the slab runs on from one face, up to 100 m."""
        start = np.eye(2)[axis] * self.loaded.bounds[axis + 2 * (side > 0)]
        beyond = shapely.LineString([start, start + 100 * side * np.eye(2)[axis]]).difference(self.slab)
        return 100.0 if beyond.is_empty else float(beyond.distance(shapely.Point(start)))

    def perimeter(self, distance: float, rounded: bool, reach: Reach) -> Perimeter:
        """Return the shortest perimeter at a distance: closed, or run out square to one or two free edges."""
        if (key := (distance, rounded, reach)) not in self._known:
            style = "round" if rounded or self.is_round else "mitre"
            closed = self.loaded.convex_hull.buffer(
                max(distance, 1e-6), quad_segs=_ARC, join_style=style, mitre_limit=2
            )
            near_edge = not self.slab.contains(closed.buffer(closed.length / 4))
            sides = product((0, -1, 1), repeat=2) if near_edge else [(0, 0)]
            regions = {free: _run_out(closed, free) for free in sides}
            lines = {free: region.exterior.intersection(self.slab) for free, region in regions.items()}
            free = min(lines, key=lambda free: lines[free].length - 1e-7 * np.count_nonzero(free))
            shadow = shapely.union_all(
                [shadow_of(each, np.zeros(2)) for each in self.openings if self._is_near(each, lines[free], reach)]
            )
            line = lines[free].difference(shadow)
            if line.length <= SNAP:
                raise NotApplicableError("Edges and openings leave no critical perimeter. Move them, or add a beam.")
            self._known[key] = Perimeter(
                line,
                regions[free].exterior & shadow & self.slab.union(shapely.union_all(self.openings)),
                (free[0], free[1]),
                regions[free] & self.slab,
            )
        return self._known[key]

    def _is_near(self, opening: Geometry, line: Geometry, reach: Reach) -> bool:
        width = width_from(np.zeros(2), opening)
        return bool(opening.distance(self.loaded) <= reach.distance or opening.distance(line) <= reach.widths * width)


def _run_out(closed: Geometry, free: tuple[int, ...]) -> Geometry:
    far = closed.length / 2
    return shapely.GeometryCollection(
        [affinity.translate(closed, far * x, far * y) for x in {0, free[0]} for y in {0, free[1]}]
    ).convex_hull


def width_from(centre: Array, opening: Geometry) -> float:
    """Return an opening's width as it is seen from a centre."""
    towards = shapely.get_coordinates(opening.centroid)[0] - centre
    return float(np.ptp(shapely.get_coordinates(opening) @ left_of(unit(towards)))) if towards.any() else 0.0


def shadow_of(opening: Geometry, centre: Array) -> Geometry:
    """Return the fan from a centre through an opening. It is built edge by edge, so no angle can wrap round."""
    edges = segments(opening) - centre
    edges = edges[np.abs(np.linalg.det(edges)) > 1e-12]
    rays = unit(edges)
    fans = np.stack([0 * rays[:, 0], rays[:, 0], unit(rays.sum(axis=1)), rays[:, 1]], axis=1)
    return affinity.translate(shapely.union_all(shapely.polygons(1000 * fans)), *centre)
