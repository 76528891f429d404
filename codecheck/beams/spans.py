"""A beam's supports, and the spans between them."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, Geometry, segments
from slabmodel.placed.beams import PlacedBeam
from slabmodel.placed.chains import Link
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


def meetings(plan: Plan, beam: PlacedBeam, chain: Sequence[Link]) -> list[tuple[float, float]]:
    """Return where each beam of another chain meets it, with half of that one's width."""
    found, own = [], {link.beam.name for link in chain}
    for other in (other for other in plan.beams if other.name not in own and other.shape.dwithin(beam.shape, SNAP)):
        half = (other.table.width or 0.0) / 2
        found += [((start + end) / 2, half) for start, end in _extents(beam, beam.shape & other.shape.buffer(SNAP))]
    return found


def spans_of(plan: Plan, chain: Sequence[Link], s: Array, shear: Array) -> list[BeamSpan]:
    """Return a chain's spans and cantilevers, in distances along it. With no support it is one span.

    Steps in its `shear` under all its load show which of the beams that it meets hold it up.
    """
    seats = []
    for link in chain:
        for seat in direct_seats(plan, link.beam):
            start, end = sorted(map(link.along_chain, seat[:2]))
            seats.append(Seat(start, end, seat.is_direct))
        for own, half in meetings(plan, link.beam, chain) if len(s) else ():
            at = link.along_chain(own)
            before, after = np.interp([at - half - 10 * SNAP, at + half + 10 * SNAP], s, shear, left=0, right=0)
            seats += [Seat(at, at, False)] if after - before > _CARRIED * np.abs(shear).max() else []
    depth, length = min(link.beam.table.depth or 0.0 for link in chain), sum(link.beam.shape.length for link in chain)
    found = []
    for first, last in pairwise([None, *_merged(seats), None]):
        start, end = first.end if first else 0.0, last.start if last else length
        bearings = [min(each.end - each.start, depth) / 2 if each else 0.0 for each in (first, last)]
        if end - start > (10 * SNAP if first and last else _STUB * depth):
            found.append(BeamSpan(start, end, first, last, (start - bearings[0], end + bearings[1])))
    return found


def _merged(seats: list[Seat]) -> list[Seat]:
    merged: list[Seat] = []
    for seat in sorted(seats):
        if merged and seat.start <= merged[-1].end + 10 * SNAP:
            before = merged.pop()
            seat = Seat(before.start, max(before.end, seat.end), before.is_direct or seat.is_direct)
        merged.append(seat)
    return merged
