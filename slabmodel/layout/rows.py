"""Finds the rows that a floor's supports stand in, if they do."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from slabmodel.basics.directions import Axis
from slabmodel.basics.shapes import SNAP, SQUARE_ON, Array, axes_at, bearing_of, skew_of
from slabmodel.layout.gridlines import OFF_LINE, Gridlines
from slabmodel.parts.slab import Grid
from slabmodel.placed.holders import Holders, Leg

SURVEY = 0.06
"""The most, in m, that is put down to the errors of a survey or a drawing."""

_WALLED = 0.5  # of a row's length: walls that cover this much make it a row
_HELD_IN_ROW = 0.6  # or supports at this share of its crossings
_HELD_IN_ALL = 0.75  # of all the crossings that no wall holds
_MOST_STRAYS = 0.25  # of the supports, as a core or an odd column is
_ALIKE = 5.0  # degrees


class Strays(NamedTuple):
    """The supports that stand in no row."""

    points: Array  # (point, xy)
    legs: tuple[Leg, ...]


class _Reading(NamedTuple):
    rows: Gridlines
    scatter: float  # of the supports about their rows, in m


def read_rows(holders: Holders, thickness: float, grid: Grid | None, bars: float) -> Gridlines | None:
    """Return the rows of a regular floor, or None if it is irregular.

    They follow the supports. The `grid`, and the angle of the `bars`, only settle what a survey leaves open.
    Beams make rows of their own on a floor with no columns, or where the grid has lines on them.
    """
    if not len(holders.points) and not holders.walls:
        return None
    with_beams = [False] if not holders.beams else [False, True] if len(holders.points) else [True, False]
    readings = [_read(holders, thickness, beams, ([0.0] if grid else []) + [bars, 0.0]) for beams in with_beams]
    found = [rows if grid is None or rows.angle else _onto(rows, grid) for rows in readings if rows]
    named = (rows for rows in found if grid and rows.lines == (grid.x, grid.y))
    return next(named, found[0] if found else None)


def _read(holders: Holders, thickness: float, beams: bool, preferred: Sequence[float]) -> Gridlines | None:
    """Take the first of the `preferred` angles that suits the supports about as well as their own bearing."""
    gap, own = OFF_LINE * holders.widest_gap(beams), _bearing(holders)
    if not gap:
        return None
    best = None if own is None else _Fit(holders, own, gap, beams).reading(thickness)
    for angle in dict.fromkeys(map(skew_of, preferred)):
        if own is None or abs(skew_of(angle - own)) < 2 * _ALIKE:
            tried = best if angle == own else _Fit(holders, angle, gap, beams).reading(thickness)
            if tried and (best is None or tried.scatter <= 1.5 * best.scatter + SURVEY):
                return tried.rows
    return best.rows if best else None


def _onto(rows: Gridlines, grid: Grid) -> Gridlines:
    """Move each line onto a grid line that it all but meets. One along a free edge takes the grid's outermost."""
    lines, stops = [], []
    for found, held, given, leeway in zip(
        rows.lines, rows.stops, (grid.x, grid.y), map(rows.leeway, Axis), strict=True
    ):
        nearest = [min(given, key=lambda line: abs(line - at)) for at in found]
        reach = [SURVEY if at in held else most for at, most in zip(found, leeway, strict=True)]
        moved = [near if abs(near - at) <= most else at for at, near, most in zip(found, nearest, reach, strict=True)]
        moved = moved if len(set(moved)) == len(moved) else list(found)
        lines.append(tuple(moved))
        stops.append(tuple(new for new, at in zip(moved, found, strict=True) if at in held))
    return Gridlines(0.0, (lines[0], lines[1]), (stops[0], stops[1]))


def _median(values: Array, weights: Array) -> float:
    order = np.argsort(values)
    reached = np.cumsum(weights[order]) / weights.sum()
    return float(values[order][np.searchsorted(reached, [0.5 - 1e-6, 0.5 + 1e-6])].mean())


def _bearing(holders: Holders) -> float | None:
    """Return the commonest direction, to a quarter turn, of the walls, the beams and the lines between neighbours."""
    ways, points = [leg.ends[1] - leg.ends[0] for leg in holders.legs], holders.points
    if len(points) > 1:
        nearest = KDTree(points).query(points, k=min(3, len(points)))[1][:, 1:]
        ways += list((points[nearest] - points[:, None]).reshape(-1, 2) / 2)
    lengths = np.linalg.norm(np.reshape(ways, (-1, 2)), axis=1)
    if not lengths.any():
        return None
    angles = bearing_of(np.array(ways))
    tried = np.unique(skew_of(angles).round(1))
    nearness = np.maximum(1 - np.abs(skew_of(angles - tried[:, None])) / (2 * _ALIKE), 0)
    commonest = tried[np.argmax(nearness @ lengths)]
    off = skew_of(angles - commonest)
    alike = np.abs(off) < 2 * _ALIKE
    return round(float(skew_of(commonest + _median(off[alike], lengths[alike]))), 9)


def _square_on(ends: Array, axis: Axis) -> Array:
    """Return which legs (leg, end, xy) lie across an axis."""
    size = np.ptp(ends, axis=1)
    return size[:, axis] <= SQUARE_ON * size[:, axis.other]


class _Fit:
    """Sorts the supports into rows at one angle. Supports within `gap` of each other are in one row."""

    def __init__(self, holders: Holders, angle: float, gap: float, beams: bool) -> None:
        self.holders, self.angle, self.gap, axes = holders, angle, gap, axes_at(angle)
        self.slab = shapely.transform(holders.slab, lambda points: points @ axes.T)
        self.points = holders.points @ axes.T
        self.legs = np.reshape([leg.ends for leg in (holders.legs if beams else holders.walls)], (-1, 2, 2)) @ axes.T
        self.walls = shapely.multilinestrings(self.legs)
        self.lines = [self._clusters(axis) for axis in Axis]

    def _clusters(self, axis: Axis) -> Array:
        legs = self.legs[_square_on(self.legs, axis)]
        marks = np.append(self.points[:, axis], legs[..., axis].mean(axis=1))
        weights = np.append(np.full(len(self.points), self.gap / OFF_LINE), np.ptp(legs[..., axis.other], axis=1))
        order = np.argsort(marks)
        groups = np.split(order, np.flatnonzero(np.diff(marks[order]) > self.gap) + 1)
        return np.array([_median(marks[group], weights[group]) for group in groups if len(group)])

    def _walled(self, axis: Axis, line: float) -> float:
        """Return the share of a row's length that has a wall or beam along it."""
        bounds = list(self.slab.bounds)
        bounds[axis], bounds[axis + 2] = line - self.gap / 2, line + self.gap / 2
        parts = shapely.get_parts(self.slab.intersection(shapely.box(*bounds)))
        length = np.nansum(np.diff(shapely.bounds(parts)[:, axis.other :: 2]))
        legs = self.legs[_square_on(self.legs, axis)]
        on_row = np.abs(legs[..., axis].mean(axis=1) - line) <= self.gap
        return float(np.ptp(legs[on_row, :, axis.other], axis=1).sum() / max(length, SNAP))

    def _prune(self) -> float:
        """Drop the emptiest row until all are well held. Return the share of crossings that have their column."""
        crossings = np.stack(np.meshgrid(*self.lines, indexing="ij"), axis=-1)  # (x line, y line, xy)
        spots = shapely.points(crossings)
        on_wall = shapely.dwithin(self.walls, spots, self.gap / 2)
        has_point = KDTree(self.points).query(crossings, p=np.inf)[0] <= self.gap
        on_slab = shapely.dwithin(self.slab, spots, self.gap / 2) | has_point
        walled = [np.array([self._walled(axis, at) for at in self.lines[axis]]) for axis in Axis]
        kept = [np.ones(len(lines), dtype=bool) for lines in self.lines]
        while True:
            live = np.outer(*kept) & on_slab
            scores = []
            for axis in Axis:
                held = (live & (has_point | on_wall)).sum(axis=axis.other) / np.maximum(live.sum(axis=axis.other), 1)
                by_points = held * (live & has_point).any(axis=axis.other) / _HELD_IN_ROW
                scores.append(np.where(kept[axis], np.maximum(walled[axis] / _WALLED, by_points), np.inf))
            least = min(score.min(initial=np.inf) for score in scores)
            if least >= 1 - 1e-9:
                break
            kept = [own & (score > least + 1e-9) for own, score in zip(kept, scores, strict=True)]
        self.lines = [lines[own] for lines, own in zip(self.lines, kept, strict=True)]
        return float(has_point[live & ~on_wall].mean()) if (live & ~on_wall).any() else 1.0

    def _with_edges(self, axis: Axis, thickness: float) -> tuple[float, ...]:
        """Where there is no second row, the slab's edges stand in."""
        lines, edges = self.lines[axis].tolist(), self.slab.bounds[axis::2]
        if len(lines) < 2:
            clear = [edge for edge in edges if not lines or abs(edge - lines[0]) > 4 * thickness]
            lines += clear or [max(edges, key=lambda edge: abs(edge - lines[0]))]
        return tuple(sorted(lines))

    def reading(self, thickness: float) -> _Reading | None:
        """Return the rows, unless too many crossings are empty or too many supports stand elsewhere."""
        held = self._prune()
        if (len(self.points) and held < _HELD_IN_ALL) or not any(map(len, self.lines)):
            return None
        stops = tuple(self.lines[0].tolist()), tuple(self.lines[1].tolist())
        rows = Gridlines(self.angle, (self._with_edges(Axis.X, thickness), self._with_edges(Axis.Y, thickness)), stops)
        walls = self.holders.walls
        offsets = np.append(_point_offsets(rows, self.holders), _leg_offsets(rows, walls))
        weights = np.append(np.full(len(self.points), self.gap / OFF_LINE), [leg.length for leg in walls])
        stray = np.isinf(offsets)
        if weights[stray].sum() > _MOST_STRAYS * weights.sum():
            return None
        return _Reading(rows, float(offsets[~stray].max()))


def _offsets(rows: Gridlines, axis: Axis, distances: Array) -> Array:
    """Return how far distances along an axis are from their rows; infinite for those that are in none."""
    off = np.abs(distances[..., None] - rows.lines[axis])
    belongs = (off <= rows.leeway(axis) + SNAP) & np.isin(rows.lines[axis], rows.stops[axis])
    return np.where(belongs, off, np.inf).min(axis=-1)


def _point_offsets(rows: Gridlines, holders: Holders) -> Array:
    """A column belongs at a crossing, or anywhere along a wall that is in a row."""
    points = holders.points @ rows.axes.T
    offsets = np.array([_offsets(rows, axis, points[:, axis]) for axis in Axis])
    in_wall = shapely.dwithin(holders.outline_of(holders.walls), shapely.points(holders.points), SURVEY)
    return np.where(in_wall, offsets.min(axis=0), offsets.max(axis=0))


def _leg_offsets(rows: Gridlines, legs: Sequence[Leg]) -> Array:
    ends = np.reshape([leg.ends for leg in legs], (-1, 2, 2)) @ rows.axes.T
    across = [
        np.where(_square_on(ends, axis), _offsets(rows, axis, ends[..., axis]).max(axis=1), np.inf) for axis in Axis
    ]
    return np.min(across, axis=0)


def strays_of(rows: Gridlines, holders: Holders) -> Strays:
    """Return the supports and beams that stand off some lines."""
    off = np.isinf(_leg_offsets(rows, holders.legs))
    legs = tuple(leg for leg, is_off in zip(holders.legs, off, strict=True) if is_off)
    return Strays(holders.points[np.isinf(_point_offsets(rows, holders))], legs)


def grid_fault(grid: Grid, rows: Gridlines | None, holders: Holders) -> str | None:
    """Say how a grid misses the supports, if it does."""
    if rows is None:
        return "the supports do not stand in rows"
    if rows.angle:
        return f"their rows are turned by {rows.angle:.3g} degrees"
    faults = []
    for axis, given in zip(Axis, (grid.x, grid.y), strict=True):
        reaches = [*holders.reaches(np.eye(2)[axis]), *(leg.width / 2 for leg in holders.legs)]
        near = max(reaches) + SURVEY  # a grid line may run along a face
        legs = np.reshape([leg.ends for leg in holders.legs], (-1, 2, 2))
        held = [*holders.points[:, axis], *legs[_square_on(legs, axis)][..., axis].mean(axis=1)]
        low, high = holders.slab.bounds[axis::2]
        empty = [
            at for at in given if low + near < at < high - near and np.abs(np.subtract(held or np.inf, at)).min() > near
        ]
        unnamed = [at for at in rows.stops[axis] if np.abs(np.subtract(given, at)).min() > near]
        for words, places in (("nothing stands on", empty), ("it has no line at", unnamed)):
            if places:
                faults.append(f"{words} {axis.word} = {', '.join(f'{round(at, 3):.10g}' for at in places)}")
    return "; ".join(faults) or None
