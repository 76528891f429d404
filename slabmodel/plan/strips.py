"""What a design strip is: its band, supports, spans and stations. Plate, frame and code all use these."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import SNAP, Array, Geometry, left_of
from slabmodel.plan.plan import Plan

_CRITICAL = {"face": 1.0, "centre": 0.0}


def critical_share(critical: str | float) -> float:
    """Return the critical section's distance from a support's centre, as a share of that to its face."""
    share = _CRITICAL.get(critical) if isinstance(critical, str) else critical
    if isinstance(share, bool) or not isinstance(share, int | float) or not 0 <= share <= 1:
        raise RequestError(f'critical is "face", "centre" or a share between them from 0 to 1, not {critical!r}.')
    return float(share)


class Stop(NamedTuple):
    """A support line across a strip: the distances along the strip of its centre and its two faces."""

    before: float
    centre: float
    after: float
    kind: str  # "column", "line", "point", or where the strip itself has no support, "none"


class Span(NamedTuple):
    """A length of strip between critical sections. At the tip of an overhang the stop is None."""

    number: int
    start: float
    end: float
    first: Stop | None
    last: Stop | None


@dataclass(frozen=True, eq=False)
class Band:
    """A straight band of plan. Distance `s` runs along `axis` from `origin`; `sides` are to its left.

    If its width changes from span to span, `steps` give the distance from which each other pair of sides holds.
    """

    origin: Array
    axis: Array
    sides: tuple[float, float]
    start: float
    end: float
    steps: tuple[tuple[float, tuple[float, float]], ...] = ()

    def at(self, s: float) -> Band:
        """Return the band of one width that it has at a distance."""
        if not self.steps:
            return self
        return replace(self, sides=[self.sides, *(sides for at, sides in self.steps if at <= s)][-1], steps=())

    def across(self, s: Array) -> Array:
        """Return the sections at distances (n,), facing along the band, as (n, end, xy)."""
        return self.origin + s[:, None, None] * self.axis + np.array(self.sides)[:, None] * left_of(self.axis)

    @property
    def shape(self) -> Geometry:
        """The band's outline."""
        marks = [self.start, *(at for at, _ in self.steps if self.start < at < self.end), self.end]
        sections = [self.at((a + b) / 2).across(np.array([a, b])) for a, b in pairwise(marks)]
        right, left = np.concatenate(sections).transpose(1, 0, 2)
        return shapely.Polygon([*right, *left[::-1]])

    def between(self, start: float, end: float) -> Geometry:
        """Return the band's rectangle between two distances within a span."""
        (a, b), (d, c) = self.at((start + end) / 2).across(np.array([start, end]))
        return shapely.Polygon([a, d, c, b])

    def local(self, points: Array) -> Array:
        """Return points (..., xy) as (distance along, offset to the left)."""
        return (points - self.origin) @ np.array([self.axis, left_of(self.axis)]).T


@dataclass(frozen=True, eq=False)
class DesignStrip:
    """A column, middle or edge strip, the floor's full width, or a strip that the user has drawn.

    For strips from the grid, distances along the strip are the x or y coordinate itself, turned with the grid,
    and `lines` are the grid lines that it lies on or between.
    """

    name: str
    kind: str
    direction: str
    band: Band
    stops: tuple[Stop, ...]
    lines: tuple[int, ...] = ()

    def spans(self, share: float, shortest: float) -> list[Span]:
        """Return the spans, counted from 0, and the overhangs that are longer than `shortest`."""
        spans = []
        for number, (first, last) in enumerate(pairwise([None, *self.stops, None]), start=-bool(self.stops)):
            start = first.centre + share * (first.after - first.centre) if first else self.band.start
            end = last.centre + share * (last.before - last.centre) if last else self.band.end
            clear = (last.before if last else end) - (first.after if first else start)
            if clear > (2 * SNAP if first and last else shortest):
                spans.append(Span(number, start, end, first, last))
        return spans


class Station(NamedTuple):
    """A section of a strip. At a span's end it is taken a hair inside the span."""

    strip: DesignStrip
    span: Span
    s: float
    location: str = ""

    @property
    def band(self) -> Band:
        """The strip's band, as wide as it is in this span."""
        return self.strip.band.at((self.span.start + self.span.end) / 2)

    @property
    def ends(self) -> Array:
        """The section's two ends, as (end, xy)."""
        return self.band.across(np.array([self.s]))[0]

    @property
    def is_end(self) -> bool:
        """Whether the span lies before it."""
        return self.s >= self.span.end

    @property
    def key(self) -> tuple[str, int, str]:
        """What identifies a design section, whichever method found it."""
        return self.strip.name, self.span.number, self.location


def stations(plan: Plan, strip: DesignStrip, span: Span, parts: int) -> list[Station]:
    """Return stations that divide a span equally, with those at any concentrated loads in the strip."""
    marks = [load.at for load in plan.loads if load.at] + [p for load in plan.loads for p in load.line or ()]
    along = strip.band.local(np.reshape(marks, (-1, 2)))[:, 0]
    even = np.linspace(span.start, span.end, parts + 1)
    extra = along[(along > span.start) & (along < span.end)]
    distances = np.union1d(even, extra[np.abs(extra[:, None] - even).min(axis=1) > SNAP].round(6))
    return [Station(strip, span, s) for s in distances.tolist()]
