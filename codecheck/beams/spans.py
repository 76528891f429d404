"""A beam's supports, and the spans between them."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, Geometry, segments
from slabmodel.placed.beams import PlacedBeam
from slabmodel.plan.plan import Plan

_CARRIED = 0.25  # of a beam's greatest shear: another beam that lifts it by this much is its support
_STUB = 0.5  # of its depth: a shorter length past a support is no cantilever


class Seat(NamedTuple):
    """A length of beam that is held up. A column or a wall holds it directly, and another beam does not."""

    start: float
    end: float
    is_direct: bool


class BeamSpan(NamedTuple):
    """A length between the faces of supports. At a free end there is no seat."""

    start: float
    end: float
    first: Seat | None
    last: Seat | None
    roots: tuple[float, float]  # where its supports act, or its free ends

    @property
    def length(self) -> float:
        """L_ef."""
        return self.roots[1] - self.roots[0]

    @property
    def is_cantilever(self) -> bool:
        """Whether it is held at just one end."""
        return (self.first is None) != (self.last is None)


def _extents(beam: PlacedBeam, shape: Geometry) -> Iterator[tuple[float, float]]:
    """Yield the distances along a beam that each part of a shape lies between."""
    for part in (part for part in shapely.get_parts(shape) if not part.is_empty):
        s = shapely.line_locate_point(beam.shape, shapely.points(shapely.get_coordinates(part)))
        if beam.shape.is_closed and np.ptp(s) > beam.shape.length / 2 > part.length:  # a ring starts within it
            is_early = s < beam.shape.length / 2
            yield from ((0.0, float(s[is_early].max())), (float(s[~is_early].min()), beam.shape.length))
        else:
            yield float(s.min()), float(s.max())


def direct_seats(plan: Plan, beam: PlacedBeam) -> list[Seat]:
    """Return where columns, walls and point supports hold a beam.

    One that is under the web, but not under the centreline, holds it at a point.
    """
    found = []
    pins = shapely.buffer(shapely.points(plan.holders.pins), SNAP, quad_segs=1)
    walls = (plan.holders.outline_of([leg]).buffer(SNAP / 10, join_style="mitre") for leg in plan.holders.walls)
    for shape in (*(column.head for column in plan.columns), *pins, *walls):
        if shape.dwithin(beam.shape, SNAP / 2):
            under = shapely.line_merge(shapely.multilinestrings(segments(beam.shape.intersection(shape))))
            under = shapely.shortest_line(beam.shape, shape) if under.is_empty else under
            found += [Seat(*each, True) for each in _extents(beam, under)]
        elif (shared := shape.intersection(beam.web)).area > SNAP * shared.length:
            ends = (s for start, end in _extents(beam, shared) for s in _beside(start, end, beam))
            found += [Seat(s, s, False) for s in ends]
    return found


def _beside(start: float, end: float, beam: PlacedBeam) -> list[float]:
    return [start, end] if end - start > 2 * (beam.table.depth or 0) else [(start + end) / 2]


def meetings(plan: Plan, beam: PlacedBeam) -> list[tuple[float, float]]:
    """Return where each other beam meets it, with half of that one's width."""
    found = []
    for other in (other for other in plan.beams if other is not beam):
        half = (other.table.width or 0.0) / 2
        if other.shape.dwithin(beam.shape, SNAP):
            found += [((start + end) / 2, half) for start, end in _extents(beam, beam.shape & other.shape.buffer(SNAP))]
    return found


def carrying_beams(plan: Plan, beam: PlacedBeam, s: Array, shear: Array) -> list[Seat]:
    """Return where other beams hold it up, from the steps in its shear under all its load."""
    found = []
    for at, half in meetings(plan, beam):
        before, after = np.interp([at - half - 10 * SNAP, at + half + 10 * SNAP], s, shear, left=0, right=0)
        if after - before > _CARRIED * np.abs(shear).max() and not _is_carried_on(plan, beam, at):
            found.append(Seat(at, at, False))
    return found


def _is_carried_on(plan: Plan, beam: PlacedBeam, at: float) -> bool:
    """Whether all that meets a beam's end is its own continuation, drawn as another beam."""
    point = beam.shape.interpolate(at)
    own = beam.legs[0 if at < beam.shape.length / 2 else -1]
    legs = [
        leg
        for other in plan.beams
        if other is not beam
        for leg in other.legs
        if shapely.LineString(leg).dwithin(point, 2 * SNAP)
    ]
    cosines = [
        abs(np.diff(leg, axis=0)[0] @ np.diff(own, axis=0)[0]) / math.dist(*leg) / math.dist(*own) for leg in legs
    ]
    return min(cosines, default=0.0) > 0.95


def spans_of(beam: PlacedBeam, seats: list[Seat]) -> list[BeamSpan]:
    """Return the spans and cantilevers. A beam with no support is one span."""
    merged: list[Seat] = []
    for seat in sorted(seats):
        if merged and seat.start <= merged[-1].end + 10 * SNAP:
            before = merged.pop()
            seat = Seat(before.start, max(before.end, seat.end), before.is_direct or seat.is_direct)
        merged.append(seat)
    depth, found = beam.table.depth or 0.0, []
    for first, last in pairwise([None, *merged, None]):
        start, end = first.end if first else 0.0, last.start if last else beam.shape.length
        bearings = [min(each.end - each.start, depth) / 2 if each else 0.0 for each in (first, last)]
        if end - start > (10 * SNAP if first and last else _STUB * depth):
            found.append(BeamSpan(start, end, first, last, (start - bearings[0], end + bearings[1])))
    return found
