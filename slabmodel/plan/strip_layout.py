"""Lays the design strips out on a floor, and finds where each is supported."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.basics.directions import DIRECTIONS, Axis
from slabmodel.basics.shapes import SNAP, SQUARE_ON, Array, areas_of, overlap, segments, unit
from slabmodel.plan.plan import Plan
from slabmodel.plan.strips import Band, DesignStrip, Stop


def frame_sides(plan: Plan, axis: Axis, line: int) -> tuple[float, float, list[float]]:
    """Return where the frame on a grid line reaches, from mid-panel to mid-panel, and the spans beside it."""
    lines = plan.grid.lines[axis.other]
    spans = np.diff(lines, prepend=lines[0], append=lines[-1])[line : line + 2].tolist()
    low, high = plan.grid.local(plan.slab).bounds[axis.other :: 2]
    return lines[line] - spans[0] / 2 if spans[0] else low, lines[line] + spans[1] / 2 if spans[1] else high, spans


def frame_strip(plan: Plan, strip: DesignStrip) -> DesignStrip:
    """Return a column or edge strip widened to the whole frame, with the same critical sections."""
    axis = Axis.named(strip.direction)
    band = grid_band(plan, axis, *frame_sides(plan, axis, strip.lines[0])[:2])
    return replace(strip, name=f"{strip.direction}-frame-{strip.lines[0]}", kind="frame", band=band or strip.band)


def grid_band(plan: Plan, axis: Axis, low: float, high: float) -> Band | None:
    """Return the band along the grid's x (0) or y (1) between two values of the other coordinate, if it has slab."""
    whole = plan.grid.local(plan.slab)
    bounds = list(whole.bounds)
    bounds[axis.other], bounds[3 - axis] = low, high
    slab = areas_of(overlap(whole, shapely.box(*bounds)))
    if slab.is_empty or high - low <= 2 * SNAP:
        return None
    return Band(np.zeros(2), plan.grid.axes[axis], _sides(axis, low, high), *slab.bounds[axis::2])


def _sides(axis: Axis, low: float, high: float) -> tuple[float, float]:
    return (-high, -low) if axis else (low, high)


def _widths(plan: Plan, axis: Axis) -> Iterator[tuple[str, tuple[int, ...], Array, Array]]:
    """Yield (kind, lines, from, to), the last two for each span along the strip.

    A column strip reaches a quarter of the cross span on each side of its line. On a floor with columns it
    reaches no more than a quarter of its own span. AS 3600 Clause 6.1.4.
    """
    lines, spans = np.array(plan.grid.lines[axis.other]), np.diff(plan.grid.stops[axis])
    low, high = plan.grid.local(plan.slab).bounds[axis.other :: 2]
    caps = spans / 4 if len(spans) and len(plan.holders.points) else np.array([np.inf])
    quarters = np.minimum(np.diff(lines)[:, None] / 4, caps)  # (gap between lines, span)
    starts = lines[:, None] - np.vstack([quarters[0], quarters])
    ends = lines[:, None] + np.vstack([quarters, quarters[-1]])
    low_edge, high_edge = np.full(len(caps), low), np.full(len(caps), high)

    def has_own_strip(overhang: float, inner: Array) -> bool:
        """An overhang joins the edge strip unless it is twice as wide as that, or would take it past its cap."""
        too_wide = (inner + overhang > 2 * caps) & (overhang > inner + plan.thickness.general)
        return bool(overhang > 2 * inner.max() or too_wide.any())

    if has_own_strip(lines[0] - low, quarters[0]):
        yield "overhang", (-1, 0), low_edge, np.maximum(starts[0], low + 4 * SNAP)
    else:
        starts[0] = low
    beyond = has_own_strip(high - lines[-1], quarters[-1])
    ends[-1] = np.minimum(ends[-1], high - 4 * SNAP) if beyond else high
    for index in range(len(lines)):
        yield "column" if 0 < index < len(lines) - 1 else "edge", (index,), starts[index], ends[index]
        if index < len(lines) - 1:
            yield "middle", (index, index + 1), ends[index], starts[index + 1]
    if beyond:
        yield "overhang", (len(lines) - 1, len(lines)), ends[-1], high_edge
    yield "full", (), low_edge, high_edge


def _stepped(plan: Plan, axis: Axis, band: Band, lows: Array, highs: Array) -> Band:
    """Return a band with each span's own width."""
    sides = [_sides(axis, low, high) for low, high in zip(lows.tolist(), highs.tolist(), strict=True)]
    changes = zip(plan.grid.stops[axis][1:], pairwise(sides), strict=False)
    steps = tuple((at, new) for at, (old, new) in changes if math.dist(old, new) > 1e-9)
    return replace(band, sides=sides[0], steps=steps)


@lru_cache(maxsize=8)
def design_strips(plan: Plan) -> tuple[DesignStrip, ...]:
    """Return the grid's strips along x, then those along y, then the user's own."""
    seats, strips = _Seats(plan), []
    for axis, direction in zip(Axis, DIRECTIONS, strict=True):
        for kind, lines, lows, highs in _widths(plan, axis):
            if widest := grid_band(plan, axis, lows.min(), highs.max()):
                label = "" if kind == "full" else f"-{lines[0]}"
                label = ("-low" if lines[0] < 0 else "-high") if kind == "overhang" else label
                band, stops = _stepped(plan, axis, widest, lows, highs), seats.grid_stops(widest, axis, kind, lines)
                strips.append(DesignStrip(f"{direction}-{kind}{label}", kind, direction, band, stops, lines))
    for strip in plan.floor.strips:
        start, end = np.array(strip.line)
        band = Band(start, unit(end - start), (-strip.width / 2, strip.width / 2), 0.0, math.dist(start, end))
        along = next((str(axis.word) for axis in Axis if abs(band.axis[axis.other]) < 1e-9), "skew")
        strips.append(DesignStrip(strip.name, "drawn", along, band, _merged(band, seats.within(band))))
    return tuple(strips)


class _Seat(NamedTuple):
    centre: float
    reach: float
    rank: int  # the lowest rank on a support line sets its faces
    line: float | None = None  # the grid line that it belongs to

    @property
    def extent(self) -> tuple[float, float]:
        """From face to face, and on to its grid line."""
        marks = self.centre - self.reach, self.centre + self.reach, self.centre if self.line is None else self.line
        return min(marks), max(marks)


_BAND, _COLUMN, _LINE, _POINT, _NEIGHBOUR, _GRID = range(6)


class _Seats:
    """Finds what supports a band."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.centres = np.array([column.centre for column in plan.columns]).reshape(-1, 2)
        held = [bearing for bearing in plan.bearings if bearing.vertical]
        self.points = np.array([bearing.centre for bearing in held if bearing.is_point]).reshape(-1, 2)
        self.lines = [(leg, b.width, True, False) for b in held if not b.is_point for leg in segments(b.shape)]
        self.lines += [
            (leg, beam.table.width or 0.0, False, beam.plate_depth > 0) for beam in plan.beams for leg in beam.legs
        ]

    def _columns(self, band: Band, low: float, high: float, rank: int) -> list[_Seat]:
        along, offset = band.local(self.centres).T
        inside = np.flatnonzero((offset >= low - SNAP) & (offset <= high + SNAP))
        return [_Seat(along[index], self.plan.columns[index].reach(band.axis), rank) for index in inside]

    def within(self, band: Band) -> list[_Seat]:
        low, high = band.sides
        seats = self._columns(band, low, high, _COLUMN)
        points = list(band.local(self.points))
        for leg, width, is_bearing, is_band in self.lines:
            ends = band.local(leg)
            (s0, t0), (s1, t1) = ends[np.argsort(ends[:, 1])]
            if abs(s1 - s0) > SQUARE_ON * (t1 - t0):
                points += list(ends) if is_bearing else []
            elif min(t1, high) - max(t0, low) > SNAP:
                crossed = np.interp((max(t0, low), min(t1, high)), (t0, t1), (s0, s1))
                seat = _Seat(float(crossed.mean()), (width + float(np.ptp(crossed))) / 2, _LINE)
                covered = [
                    other for other in seats if other.rank == _COLUMN and abs(other.centre - seat.centre) < seat.reach
                ]
                is_widest = is_band and covered and all(other.reach < seat.reach for other in covered)
                seats.append(seat._replace(rank=_BAND) if is_widest else seat)
        return seats + [_Seat(s, 0.0, _POINT) for s, offset in points if low - SNAP <= offset <= high + SNAP]

    def grid_stops(self, band: Band, axis: Axis, kind: str, lines: tuple[int, ...]) -> tuple[Stop, ...]:
        """Every row is a stop. A middle strip with no support there borrows its neighbours' faces."""
        grid, seats = self.plan.grid, self.within(band)
        if kind in ("middle", "overhang"):
            across, leeway = grid.lines[axis.other], grid.leeway(axis.other)
            for line in (line for line in lines if 0 <= line < len(across)):
                sides = _sides(axis, across[line] - leeway[line], across[line] + leeway[line])
                seats += self._columns(band, *sides, _NEIGHBOUR)
        seats = [seat._replace(line=grid.stop_near(axis, seat.centre)) for seat in seats]
        seats = [seat for seat in seats if seat.line is not None or seat.rank != _NEIGHBOUR]
        if kind == "full" and grid.stops[axis]:  # one straight section, clear of every support in the row
            in_rows = ([seat for seat in seats if seat.line == at] for at in grid.stops[axis])
            seats = [max(own, key=lambda seat: seat.reach) for own in in_rows if own]
        return _merged(band, seats + [_Seat(at, 0.0, _GRID) for at in grid.stops[axis]])


def _merged(band: Band, seats: list[_Seat]) -> tuple[Stop, ...]:
    """Make one stop of seats that overlap along the band, with the faces that are nearest to its centre."""
    groups: list[list[_Seat]] = []
    reached = -math.inf
    for seat in sorted(seats, key=lambda seat: seat.extent):
        if band.start - seat.reach - SNAP <= seat.centre <= band.end + seat.reach + SNAP:
            if seat.extent[0] > reached + SNAP:
                groups.append([])
            groups[-1].append(seat)
            reached = max(reached, seat.extent[1])
    stops = []
    for group in groups:
        rank = min(seat.rank for seat in group)
        centres, reaches = np.array([seat[:2] for seat in group if seat.rank == rank]).T
        centre = (centres.min() + centres.max()) / 2
        faces = min((centres - reaches).max(), centre), centre, max((centres + reaches).min(), centre)
        before, centre, after = np.clip(faces, band.start, band.end).tolist()
        stops.append(Stop(before, centre, after, ("line", "column", "line", "point", "none", "none")[rank]))
    return tuple(stops)
