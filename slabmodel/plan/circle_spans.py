"""The spans that deflections are limited by on a floor of any layout, read from the supports round each clear circle.

As on a regular floor, each is the distance from a wall to what is opposite, the longer side between columns, or twice
a projection.
"""

from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from slabmodel.basics.shapes import SNAP, Array, Geometry, bearing_of, segments, unit
from slabmodel.layout.local_spans import Circles, LocalSpans, clear_circles, raster_step
from slabmodel.placed.holders import compact_size
from slabmodel.plan.plan import Plan

# A support counts for a circle in as many of these multiples of its radius as reach it, so that spans never leap.
_NEAR = np.array([1.08, 1.13, 1.18, 1.23, 1.28])
_SQUARE_ON = 0.2  # the sine of the skew at which a wall no longer faces a circle's centre
_GOVERNING = 0.97
_FADE = 15.0  # steep, so that a short bay does not borrow the span of a long one beside it
_IN_LINE = 0.3  # of their spread one way: supports with less than this the other way give no slope across


class Core(NamedTuple):
    """A support drawn in by half the slab's depth, so that clear distances are effective spans."""

    core: Geometry
    along: Array  # a long wall's or a beam's direction; NaN for what acts as a column
    is_beam: bool


class Roots(NamedTuple):
    """What some points' own deflections are measured from: a weighted sum of those at `places` on the supports."""

    spans: Array  # (point,), infinite where it has none
    places: Array  # (root, xy)
    point: Array  # (root,)
    weights: Array  # (root,)


class CircleSpans:
    """The limit spans of a floor, with its beams counted as supports or not. An overhang's is twice its projection."""

    def __init__(self, plan: Plan, beams: bool) -> None:
        supports, step = support_cores(plan, beams), raster_step(plan.holders, beams)
        cores, self._along, self._is_beam = (np.array(each) for each in zip(*supports, strict=True))
        self._centres, radii = _thinned(*clear_circles(plan.slab, shapely.union_all(cores), step), step)
        spots = shapely.points(self._centres)
        self._circle, self._support = shapely.STRtree(cores).query(spots, "dwithin", distance=2 * radii)
        self._feet = shapely.get_coordinates(shapely.shortest_line(cores[self._support], spots[self._circle]))[::2]
        starts = np.searchsorted(self._circle, np.arange(len(radii) + 1))
        at_edge = shapely.dwithin(plan.slab.boundary, spots, SNAP)
        self._spans = np.array(
            [
                _span(centre, self._feet[own], cores[self._support[own]], self._along[self._support[own]], is_free)
                for centre, is_free, own in zip(
                    self._centres, at_edge, map(slice, starts[:-1], starts[1:]), strict=True
                )
            ]
        )
        self._radii = radii
        self._raster = LocalSpans(
            plan.holders, beams, plan.bar_angle, Circles(self._centres, radii, self._spans, _FADE)
        )

    def at(self, points: Array) -> Array:
        """Return the greatest span of the circles that reach each point (point, xy)."""
        return self._raster.at(points)

    def roots(self, points: Array) -> Roots:
        """Measure each point from the plane through the supports of the nearest wide circle, if that touches a beam."""
        reach = np.linalg.norm(self._feet - self._centres[self._circle], axis=1)
        touches = reach <= _NEAR[0] * self._radii[self._circle]
        widest = np.flatnonzero(self._spans >= _GOVERNING * self.at(self._centres))
        gaps, nearest = KDTree(self._centres[widest]).query(points)
        circle = np.where(gaps < self._radii[widest[nearest]], widest[nearest], -1)
        spans, found = np.full(len(points), np.inf), [(points[:0], np.empty(0, dtype=int), np.empty(0))]
        for each in np.intersect1d(circle, self._circle[touches & self._is_beam[self._support]]):
            feet, own = self._feet[touches & (self._circle == each)], np.flatnonzero(circle == each)
            if np.ptp(feet, axis=0).max() < self._radii[each]:  # all to one side, so that it is an overhang
                continue
            middle, spans[own] = feet.mean(axis=0), self._spans[each]
            weights = 1 / len(feet) + (points[own] - middle) @ np.linalg.pinv(feet - middle, rcond=_IN_LINE)
            found.append((np.tile(feet, (len(own), 1)), own.repeat(len(feet)), weights.ravel()))
        return Roots(spans, *map(np.concatenate, zip(*found, strict=True)))


def support_cores(plan: Plan, beams: bool) -> list[Core]:
    """Return every column, point support and straight length of wall, with the beams or without."""
    holders, depth, nowhere = plan.holders, plan.thickness.general, np.full(2, np.nan)
    found = [Core(shapely.Point(pin).buffer(SNAP, quad_segs=1), nowhere, False) for pin in holders.pins]
    for column in plan.columns:
        core = shapely.union(column.head.buffer(-depth / 2), shapely.Point(column.centre).buffer(SNAP, quad_segs=1))
        found.append(Core(core, nowhere, False))
    legs = holders.legs if beams else holders.walls
    for width, is_beam in dict.fromkeys((leg.width, leg.is_beam) for leg in legs):
        alike = shapely.multilinestrings([leg.ends for leg in legs if (leg.width, leg.is_beam) == (width, is_beam)])
        for run in shapely.get_parts(shapely.simplify(shapely.line_merge(alike), SNAP)):
            is_long = is_beam or 2 * shapely.minimum_bounding_radius(run) > compact_size(depth) or not width
            for ends in segments(run):
                core = shapely.LineString(ends).buffer(max(width - depth, SNAP) / 2, cap_style="flat")
                found.append(Core(core, unit(ends[1] - ends[0]) if is_long else nowhere, is_beam))
    return found


def _thinned(centres: Array, radii: Array, step: float) -> tuple[Array, Array]:
    """Keep the widest circle in each small square."""
    order = np.argsort(-radii, kind="stable")
    kept = order[np.unique(((centres[order] - centres[0]) / step).round(), axis=0, return_index=True)[1]]
    kept = kept[radii[kept] > 10 * SNAP]
    return centres[kept], radii[kept]


def _span(centre: Array, feet: Array, cores: Array, along: Array, at_edge: bool) -> float:
    """Return one circle's span, from the nearest points (support, xy) of the supports near it."""
    order = np.argsort(bearing_of(feet - centre))
    feet, cores, along = feet[order], cores[order], along[order]
    reach = np.linalg.norm(feet - centre, axis=1)
    outward, radius = (feet - centre) / reach[:, None], reach.min()
    faces = np.abs(np.einsum("sx,sx->s", along, outward)) < _SQUARE_ON
    from_wall = reach[:, None] - outward @ (feet - centre).T  # (wall, support)
    apart = shapely.distance(shapely.points(feet)[:, None], cores)
    projection = shapely.distance(shapely.Point(centre), shapely.convex_hull(shapely.multipoints(feet)))
    spans = []
    for near in (np.flatnonzero(reach <= multiple * radius) for multiple in _NEAR):
        onward = np.roll(near, 1)
        sides = np.minimum(apart[near, onward], apart[onward, near])[~(faces[near] | faces[onward])]
        across = from_wall[np.ix_(near[faces[near]], near)]
        overhang = radius if at_edge and faces[near].any() else projection
        spans.append(min(max(sides.max(initial=0), across.max(initial=0), 2 * overhang), 2 * radius))
    return float(np.mean(spans))
