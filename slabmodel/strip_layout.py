"""Lays the design strips out on a floor, and finds where each is supported."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.patterns import AXES
from slabmodel.plan import Plan
from slabmodel.shapes import SNAP, areas_of, segments, unit
from slabmodel.strips import Band, DesignStrip, Stop

_SQUARE_ON = 0.1  # a line support that is skewed by less than this slope has a face across the strip


def frame_sides(plan: Plan, axis: int, line: int) -> tuple[float, float, list[float]]:
    """Return where the frame on a grid line reaches, from mid-panel to mid-panel, and the spans beside it."""
    lines = grid_lines(plan)[1 - axis]
    spans = np.diff(lines, prepend=lines[0], append=lines[-1])[line : line + 2].tolist()
    low, high = plan.slab.bounds[1 - axis :: 2]
    return lines[line] - spans[0] / 2 if spans[0] else low, lines[line] + spans[1] / 2 if spans[1] else high, spans


def frame_strip(plan: Plan, strip: DesignStrip) -> DesignStrip:
    """Return a column or edge strip widened to the whole frame, with the same critical sections."""
    axis = AXES.index(strip.direction)
    band = grid_band(plan, axis, *frame_sides(plan, axis, strip.lines[0])[:2])
    return replace(strip, name=f"{strip.direction}-frame-{strip.lines[0]}", kind="frame", band=band or strip.band)


def grid_lines(plan: Plan) -> tuple[Sequence[float], Sequence[float]]:
    """Return the grid's x and y. A floor with no grid has the sides of its bounding box."""
    grid, bounds = plan.floor.grid, plan.slab.bounds
    return (grid.x, grid.y) if grid else (bounds[::2], bounds[1::2])


def grid_band(plan: Plan, axis: int, low: float, high: float) -> Band | None:
    """Return the band along x (0) or y (1) between two values of the other coordinate, if it has slab."""
    bounds = list(plan.slab.bounds)
    bounds[1 - axis], bounds[3 - axis] = low, high
    slab = areas_of(plan.slab.intersection(shapely.box(*bounds)))
    if slab.is_empty or high - low <= 2 * SNAP:
        return None
    return Band(np.zeros(2), np.eye(2)[axis], (-high, -low) if axis else (low, high), *slab.bounds[axis::2])


def _widths(plan: Plan, axis: int) -> Iterator[tuple[str, tuple[int, ...], float, float]]:
    """Yield (kind, lines, from, to). A column strip reaches a quarter of the span on each side of its line."""
    lines = grid_lines(plan)[1 - axis]
    low, high = plan.slab.bounds[1 - axis :: 2]
    quarters = np.diff(lines) / 4
    starts, ends = lines - np.append(quarters[0], quarters), lines + np.append(quarters, quarters[-1])
    # An overhang that passes the edge strip by more than half its width again has a strip of its own.
    if low < starts[0] - quarters[0]:
        yield "overhang", (-1, 0), low, starts[0]
    else:
        starts[0] = low
    beyond = high > ends[-1] + quarters[-1]
    ends[-1] = ends[-1] if beyond else high
    for index in range(len(lines)):
        yield "column" if 0 < index < len(lines) - 1 else "edge", (index,), starts[index], ends[index]
        if index < len(lines) - 1:
            yield "middle", (index, index + 1), ends[index], starts[index + 1]
    if beyond:
        yield "overhang", (len(lines) - 1, len(lines)), ends[-1], high
    yield "full", (), low, high


@lru_cache(maxsize=8)
def design_strips(plan: Plan) -> tuple[DesignStrip, ...]:
    """Return the grid's strips along x, then those along y, then the user's own."""
    seats, strips = _Seats(plan), []
    for axis, direction in enumerate(AXES):
        for kind, lines, low, high in _widths(plan, axis):
            if band := grid_band(plan, axis, low, high):
                label = "" if kind == "full" else f"-{lines[0]}"
                label = ("-low" if lines[0] < 0 else "-high") if kind == "overhang" else label
                stops = seats.grid_stops(band, axis, kind, lines)
                strips.append(DesignStrip(f"{direction}-{kind}{label}", kind, direction, band, stops, lines))
    for strip in plan.floor.strips:
        start, end = np.array(strip.line)
        band = Band(start, unit(end - start), (-strip.width / 2, strip.width / 2), 0.0, math.dist(start, end))
        direction = next((name for name, part in zip(AXES, band.axis[::-1], strict=True) if abs(part) < 1e-9), "skew")
        strips.append(DesignStrip(strip.name, "drawn", direction, band, _merged(band, seats.within(band))))
    return tuple(strips)


class _Seat(NamedTuple):
    centre: float
    reach: float
    rank: int  # the lowest rank on a support line sets its faces


_COLUMN, _LINE, _POINT, _NEIGHBOUR, _GRID = range(5)


class _Seats:
    """Finds what supports a band."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.centres = np.array([column.centre for column in plan.columns]).reshape(-1, 2)
        held = [bearing for bearing in plan.bearings if bearing.vertical]
        self.points = np.array([bearing.centre for bearing in held if bearing.is_point]).reshape(-1, 2)
        self.lines = [(leg, b.width, True) for b in held if not b.is_point for leg in segments(b.shape)]
        self.lines += [(leg, beam.table.width or 0.0, False) for beam in plan.beams for leg in beam.legs]

    def _columns(self, band: Band, low: float, high: float, rank: int) -> list[_Seat]:
        along, offset = band.local(self.centres).T
        inside = np.flatnonzero((offset >= low - SNAP) & (offset <= high + SNAP))
        return [_Seat(along[index], self.plan.columns[index].reach(band.axis), rank) for index in inside]

    def within(self, band: Band) -> list[_Seat]:
        low, high = band.sides
        seats = self._columns(band, low, high, _COLUMN)
        points = list(band.local(self.points))
        for leg, width, is_bearing in self.lines:
            ends = band.local(leg)
            (s0, t0), (s1, t1) = ends[np.argsort(ends[:, 1])]
            if abs(s1 - s0) > _SQUARE_ON * (t1 - t0):
                points += list(ends) * is_bearing
            elif min(t1, high) - max(t0, low) > SNAP:
                middle = (min(t1, high) + max(t0, low)) / 2
                seats.append(_Seat(float(np.interp(middle, (t0, t1), (s0, s1))), width / 2, _LINE))
        return seats + [_Seat(s, 0.0, _POINT) for s, offset in points if low - SNAP <= offset <= high + SNAP]

    def grid_stops(self, band: Band, axis: int, kind: str, lines: tuple[int, ...]) -> tuple[Stop, ...]:
        """Every grid line is a stop. A middle strip with no support there borrows its neighbours' faces."""
        along, across = (grid_lines(self.plan)[which] for which in (axis, 1 - axis))
        seats, gridded = self.within(band), self.plan.floor.grid is not None
        borrowed = []
        if kind in ("middle", "overhang"):
            for line in (line for line in lines if 0 <= line < len(across)):
                offset = -across[line] if axis else across[line]
                borrowed += self._columns(band, offset, offset, _NEIGHBOUR)
        if kind == "full" and gridded:  # one straight section, clear of every support on the grid line
            on_lines = ([seat for seat in seats if abs(seat.centre - at) <= seat.reach + SNAP] for at in along)
            seats = [max(own, key=lambda seat: seat.reach) for own in on_lines if own]
        seats += [seat for seat in borrowed if any(abs(seat.centre - at) <= seat.reach + SNAP for at in along)]
        return _merged(band, seats + [_Seat(at, 0.0, _GRID) for at in along if gridded])


def _merged(band: Band, seats: list[_Seat]) -> tuple[Stop, ...]:
    """Make one stop of seats that overlap along the band, with the faces that are nearest to its centre."""
    groups: list[list[_Seat]] = []
    reached = -math.inf
    for seat in sorted(seats, key=lambda seat: seat.centre - seat.reach):
        if band.start - seat.reach - SNAP <= seat.centre <= band.end + seat.reach + SNAP:
            if seat.centre - seat.reach > reached + SNAP:
                groups.append([])
            groups[-1].append(seat)
            reached = max(reached, seat.centre + seat.reach)
    stops = []
    for group in groups:
        rank = min(seat.rank for seat in group)
        centres, reaches = np.array([seat[:2] for seat in group if seat.rank == rank]).T
        centre = (centres.min() + centres.max()) / 2
        faces = min((centres - reaches).max(), centre), centre, max((centres + reaches).min(), centre)
        before, centre, after = np.clip(faces, band.start, band.end).tolist()
        stops.append(Stop(before, centre, after, ("column", "line", "point", "none", "none")[rank]))
    return tuple(stops)
