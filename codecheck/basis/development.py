"""How much of the slab's steel is developed at each place, given where its bars stop.

Extra bars develop from the edge of their own region. Where one table replaces another, the lesser steel is taken
as lapped through, and the excess develops from the change. Bars that reach the slab's edge are cogged there.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from codecheck.as3600.anchorage import LEAST_DEVELOPMENT, curtailment_extension, development_length
from slabmodel.basics.directions import LAYERS, Axis, Face
from slabmodel.basics.shapes import SNAP, Array, axes_at, left_of, lengths_of, segments, unit
from slabmodel.plan.makeup import Makeup
from slabmodel.plan.steel import SlabSteel

AT_EDGE = 0.1 + SNAP
"""A bar that stops within this of the slab's edge, in m, is taken to reach it."""

OVER_FRESH = 0.3  # m of concrete below a bar, beyond which its bond is poorer
_SQUARE_ENOUGH = 0.02  # the cosine between bars and the normal of a line that they can cross


class Reach(NamedTuple):
    """Distances from where bars stop, in m, on the envelope as it is before being shifted."""

    shift: float
    idle: float  # within which they count for nothing
    idle_if_last: float  # the same, where no bars at all go on
    length: float  # L_sy.t

    @property
    def full(self) -> float:
        """Beyond this they count in full."""
        return max(self.shift + self.length, self.idle_if_last)

    @property
    def unshifted(self) -> "Reach":
        """The distances for development alone."""
        return Reach(0.0, self.idle - self.shift, self.idle - self.shift, self.length)


@lru_cache(maxsize=1024)
def reach_of(face: Face, thickness: float, bar: float, cd: float, fc: float, fsy: float) -> Reach:
    """Return the distances for bars of one size. AS 3600:2018 Clauses 9.1.3.1 and 13.1.2."""
    is_top = face is Face.TOP and thickness - cd - bar > OVER_FRESH
    length = development_length(bar, fc, max(cd, SNAP), fsy, is_top)
    past_zero = curtailment_extension(bar, thickness) if face is Face.TOP else LEAST_DEVELOPMENT * bar
    return Reach(thickness, thickness + LEAST_DEVELOPMENT * bar, thickness + past_zero, length)


class _Stops(NamedTuple):
    """The lines (line, end, xy) at which some of a group's bars stop, each with the bars on its left."""

    lines: Array
    beyond: Array  # the group's area on the right
    is_last: Array  # whether the layer has no bars there
    makeups: list[Makeup]  # on the left


def _area(makeup: Makeup, face: Face, axis: Axis, source: int) -> float:
    layer = makeup.layers[face][axis]
    return sum(bars.area for bars, own in zip(layer.bars, layer.sources, strict=True) if own == source)


class Development:
    """Looks up the developed share of each layer."""

    def __init__(self, steel: SlabSteel, fc: float, fsy: float) -> None:
        self._steel, self._fc, self._fsy = steel, fc, fsy
        self._edges = segments(steel.plan.slab)
        self._critical: dict[tuple[float, Axis], Array] = {}

    def reach(self, makeup: Makeup, face: Face, axis: Axis, source: int) -> Reach:
        """Return the distances for the largest of a group's bars, among the others of its layer."""
        layer = makeup.layers[face][axis]
        bar = max(bars.diameter for bars, own in zip(layer.bars, layer.sources, strict=True) if own == source)
        gap = 1 / sum(bars.per_metre for bars in layer.bars) - layer.diameter
        return reach_of(face, makeup.thickness, bar, round(min(layer.cover, gap / 2), 4), self._fc, self._fsy)

    @cached_property
    def _stops(self) -> dict[tuple[Face, Axis], dict[int, _Stops]]:
        steel = self._steel
        sides = [segments(part) for part in shapely.orient_polygons(steel.parts)]
        inside = np.repeat(np.arange(len(sides)), [len(own) for own in sides])
        lines = np.concatenate(sides)
        outside = lines.mean(axis=1) - 2 * SNAP * left_of(unit(lines[:, 1] - lines[:, 0]))
        is_inner = shapely.intersects_xy(steel.plan.slab, outside) & (lengths_of(lines) > SNAP)
        lines, inside = lines[is_inner], inside[is_inner]
        others, other = steel.kinds_at(outside[is_inner])
        found: dict[tuple[Face, Axis], dict[int, _Stops]] = {layer: {} for layer in LAYERS}
        for face, axis in LAYERS if len(lines) else ():
            is_bare = np.array([not each.layers[face][axis].bars for each in others])[other]
            ways = np.array([axes_at(each.angles[face])[axis] for each in steel.everywhere])[inside]
            crosses = np.abs(np.einsum("nx,nx->n", ways, left_of(unit(lines[:, 1] - lines[:, 0])))) > _SQUARE_ENOUGH
            for source in sorted({own for each in steel.everywhere for own in each.layers[face][axis].sources}):
                within = np.array([_area(each, face, axis, source) for each in steel.everywhere])[inside]
                beyond = np.array([_area(each, face, axis, source) for each in others])[other]
                if (stops := crosses & (beyond < within - 0.01)).any():
                    makeups = [steel.everywhere[index] for index in inside[stops]]
                    found[face, axis][source] = _Stops(lines[stops], beyond[stops], is_bare[stops], makeups)
        return found

    def stops(self, face: Face, axis: Axis) -> bool:
        """Return whether any of a layer's bars stop within the slab."""
        return bool(self._stops[face, axis])

    def critical_lines(self, angle: float, axis: Axis) -> Array:
        """Return the lines (line, end, xy) just short of where bars start to count, and where they count in full."""
        if (angle, axis) not in self._critical:
            self._critical[angle, axis] = self._critical_lines(axes_at(angle)[axis], axis)
        return self._critical[angle, axis]

    def _critical_lines(self, way: Array, axis: Axis) -> Array:
        found = [np.empty((0, 2, 2))]
        for face in Face:
            for source, stops in self._stops[face, axis].items():
                reaches = [self.reach(makeup, face, axis, source) for makeup in stops.makeups]
                idle = np.where(stops.is_last, *np.array([(each.idle_if_last, each.idle) for each in reaches]).T)
                inward = np.sign(left_of(stops.lines[:, 1] - stops.lines[:, 0]) @ way)[:, None] * way
                for distance in (idle - SNAP, np.array([each.full for each in reaches])):
                    found.append(stops.lines + (distance[:, None] * inward)[:, None])
        lines = shapely.line_merge(shapely.multilinestrings(np.concatenate(found).round(6)))
        return segments(shapely.simplify(lines, SNAP / 10))

    def shares(
        self, face: Face, axis: Axis, points: Array, makeups: Sequence[Makeup], kind: Array, shifted: bool = True
    ) -> Array:
        """Return the developed share of a layer's area at points (point, xy), which have some `kind` of makeup.

        It is `shifted` for use against a moment, and not for use against a minimum.
        """
        lost = np.zeros(len(points))
        angles = np.array([makeup.angles[face] for makeup in makeups])
        for source, stops in self._stops[face, axis].items():
            areas = np.array([_area(makeup, face, axis, source) for makeup in makeups])
            reaches = np.zeros((len(makeups), len(Reach._fields)))
            for index in np.flatnonzero(areas).tolist():
                reach = self.reach(makeups[index], face, axis, source)
                reaches[index] = reach if shifted else reach.unshifted
            for angle in np.unique(angles[areas > 0]):
                own = np.flatnonzero(((areas > 0) & (angles == angle))[kind])
                way = axes_at(angle)[axis]
                lost[own] += self._lost(stops, points[own], way, areas[kind[own]], reaches[kind[own]])
        return 1 - lost / np.array([makeup.layers[face][axis].area or 1.0 for makeup in makeups])[kind]

    def _lost(self, stops: _Stops, points: Array, way: Array, areas: Array, reaches: Array) -> Array:
        """Return the area that is not developed. Each part of it develops from the nearest line that it stops at."""
        farthest = float(np.maximum(reaches[:, 0] + reaches[:, 3], reaches[:, 2]).max(initial=0))
        point, line, ahead = _crossings(points, way, stops.lines, farthest)
        leaves = (left_of(stops.lines[:, 1] - stops.lines[:, 0]) @ way)[line] * ahead <= 0
        near = np.unique(point)
        to_edge = np.full((len(points), 2), np.inf)  # behind and ahead
        own, _, gap = _crossings(points[near], way, self._edges, farthest + AT_EDGE)
        np.minimum.at(to_edge, (near[own], (gap > 0).astype(int)), np.abs(gap))
        counts = leaves & (np.abs(ahead) < to_edge[point, (ahead > 0).astype(int)] - AT_EDGE)
        point, line, distance = point[counts], line[counts], np.abs(ahead[counts])
        shift, idle, idle_if_last, length = reaches[point].T
        share = np.clip((distance - shift) / length, 0, 1) * (
            distance >= np.where(stops.is_last[line], idle_if_last, idle)
        )
        going, lost = areas.copy(), np.zeros(len(points))
        for hits in _in_turn(point, share):
            stopping = np.maximum(going[point[hits]] - stops.beyond[line[hits]], 0)
            lost[point[hits]] += stopping * (1 - share[hits])
            going[point[hits]] -= stopping
        return lost


def _crossings(points: Array, way: Array, lines: Array, within: float) -> tuple[Array, Array, Array]:
    """Return the points and lines that are within a distance of each other along a direction, with how far ahead."""
    axes = np.array([way, left_of(way)])
    (along, across), local = (points @ axes.T).T, lines @ axes.T
    order = np.argsort(across)
    ranges = np.searchsorted(across[order], np.sort(local[..., 1]))
    is_near = (local[..., 0].max(axis=1) > along.min(initial=np.inf) - within) & (ranges[:, 1] > ranges[:, 0])
    found = [(order[:0], order[:0], along[:0])]
    for line in np.flatnonzero(is_near):
        own, (start, end) = order[slice(*ranges[line])], local[line]
        ahead = start[0] + (across[own] - start[1]) * (end[0] - start[0]) / (end[1] - start[1]) - along[own]
        is_hit = np.abs(ahead) <= within
        found.append((own[is_hit], np.full(is_hit.sum(), line), ahead[is_hit]))
    hit_points, hit_lines, distances = map(np.concatenate, zip(*found, strict=True))
    return hit_points, hit_lines, distances


def _in_turn(groups: Array, values: Array) -> Iterator[Array]:
    """Yield the indices of each group's least value, then of its next, and so on."""
    order = np.lexsort((values, groups))
    rank = np.arange(len(order)) - np.searchsorted(groups[order], groups[order])
    yield from (order[rank == turn] for turn in range(rank.max(initial=-1) + 1))
