"""Design sections: where they lie in a strip, and what they cut."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np
import shapely

from codecheck.as3600.shear import shear_depth
from codecheck.basis.basis import Basis
from codecheck.basis.panels import uniform_loads
from slabmodel.basics.directions import Axis, End, Face
from slabmodel.basics.shapes import SNAP, Array, Geometry, left_of, overlap, unit
from slabmodel.basics.wording import place
from slabmodel.plan.concentrated import critical_at_face
from slabmodel.plan.makeup import Makeup
from slabmodel.plan.strips import Band, DesignStrip, Span, Station

CHANGE = "change"
"""The location of a section where the thickness or the steel changes."""


SAMPLES = 200
"""The points across a section at which its bars' anchorage is found."""

SLIDING = "sliding"
"""The kind of a sliding section's strip, and the location of a panel's greatest."""


@dataclass(frozen=True)
class Section:
    """A station, with the length of each makeup of slab that it cuts."""

    station: Station
    makeups: dict[Makeup, float]

    @property
    def axis(self) -> Axis:
        """The axis of its strip."""
        return Axis.named(self.station.strip.direction)

    @property
    def width(self) -> float:
        """The length of slab that it cuts."""
        return sum(self.makeups.values())

    @property
    def share(self) -> float:
        """How much of its strip's width it cuts. What an opening leaves is for the sliding sections."""
        return (self.width + SNAP) / float(np.ptp(self.station.band.sides))

    @property
    def centre(self) -> Array:
        """Its middle, in plan."""
        return self.station.ends.mean(axis=0)

    @property
    def samples(self) -> Array:
        """Points (sample, xy) evenly across it."""
        start, end = _inside(self.station).ends
        return start + (np.arange(SAMPLES)[:, None] + 0.5) / SAMPLES * (end - start)

    @property
    def where(self) -> str:
        """Its place in words."""
        station = self.station
        if not station.strip.stops and station.strip.kind in (SLIDING, "frame"):
            return f"{station.strip.name}, at {place(self.centre.round(2))}"
        location = (
            station.location
            if station.location in ("start", "peak", "end")
            else f"{station.strip.direction} = {station.s:.2f}"
        )
        return f"{station.strip.name}, span {station.span.number}, {location}"


def loose_station(name: str, kind: str, axis: Axis, ends: Array, location: str) -> Station:
    """Return a section (end, xy) that belongs to no strip, as a strip of its own with no length."""
    half = float(np.linalg.norm(ends[1] - ends[0])) / 2
    band = Band(ends.mean(axis=0), -left_of(unit(ends[1] - ends[0])), (-half, half), 0.0, 0.0)
    return Station(DesignStrip(name, kind, axis.word, band, ()), Span(0, 0.0, 0.0, None, None), 0.0, location)


def outdone_by_strips(sections: Sequence[Section], is_as_bad: Callable[[int, int], bool]) -> set[int]:
    """Return the sliding sections that add nothing to a strip's section beside them. The test takes both indices."""
    lines = [shapely.LineString(section.station.ends) for section in sections]
    slides = [section.station.strip.kind == SLIDING for section in sections]
    tree, outdone = shapely.STRtree(lines), set()
    for own in compress(range(len(sections)), slides):
        near = tree.query(lines[own], "dwithin", distance=sections[own].width / 4)
        if any(not slides[k] and sections[k].axis == sections[own].axis and is_as_bad(k, own) for k in near):
            outdone.add(own)
    return outdone


def region_of(basis: Basis, station: Station) -> Geometry:
    """Return the rectangle of a station's span: from one support's centre to the next, and over any short stub."""
    span, band = station.span, station.band
    numbers = [each.number for each in station.strip.spans(1, basis.plan.thickness.general)]
    start = span.first.centre if span.first and span.number > min(numbers) else band.start
    return band.between(start, span.last.centre if span.last and span.number < max(numbers) else band.end)


def _inside(station: Station) -> Station:
    """Return a station moved a hair inside its span, and off any step."""
    span = station.span
    if span.end == span.start:
        return station
    return station._replace(s=min(max(station.s, span.start + SNAP / 10), span.end - SNAP / 10) + 1e-6)


def section_at(basis: Basis, station: Station) -> Section:
    """Return what a station cuts."""
    return Section(station, basis.steel.along(shapely.LineString(_inside(station).ends), basis.plan.grid.angle))


def span_of(basis: Basis, strip: DesignStrip, number: int) -> Span | None:
    """Return a strip's span, between faces."""
    return next((span for span in strip.spans(1, basis.plan.thickness.general) if span.number == number), None)


def changes(basis: Basis, strip: DesignStrip, span: Span) -> Iterator[Station]:
    """Yield stations on both sides of each place in a span where thickness, steel or width changes."""
    band = strip.band.between(span.start, span.end).buffer(-2 * SNAP, join_style="mitre")
    outlines = overlap([basis.plan.slab, *basis.steel.regions_along(Axis.named(strip.direction))], band)
    along = np.unique(strip.band.local(shapely.get_coordinates(outlines))[:, 0].round(3))
    along = along[(along > span.start + 5 * SNAP) & (along < span.end - 5 * SNAP)]
    for s in along[np.diff(along, prepend=-np.inf) > 5 * SNAP]:
        yield from (Station(strip, span, float(s + side), CHANGE) for side in (-2 * SNAP, 2 * SNAP))


def weakest(basis: Basis, strip: DesignStrip, span: Span) -> list[Station]:
    """Return the stations in a span where a strip may be weakest in bending: at changes, and where bars develop."""
    found = list(changes(basis, strip, span))
    lines = basis.development.critical_lines(basis.plan.grid.angle, Axis.named(strip.direction))
    band = strip.band.between(span.start, span.end).buffer(-5 * SNAP, join_style="mitre")
    within = shapely.get_coordinates(shapely.intersection(shapely.linestrings(lines), band))
    along = np.unique(strip.band.local(within)[:, 0].round(4))
    return found + [Station(strip, span, float(s), CHANGE) for s in along[np.diff(along, prepend=-np.inf) > SNAP]]


def shear_stations(basis: Basis, strip: DesignStrip, kinds: Sequence[str]) -> Iterator[Station]:
    """Yield the critical sections for shear beside supports of some kinds, and at changes beyond them."""
    for span in strip.spans(1, basis.plan.thickness.general):
        critical = {End.START: span.start, End.END: span.end}
        held = [end for end, stop in zip(End, (span.first, span.last), strict=True) if stop and stop.kind in kinds]
        for end in held:
            critical[end] += end.inward * _from_face(basis, Station(strip, span, critical[end]))
            yield Station(strip, span, critical[end], "shear")
        if held:
            yield from (
                each for each in changes(basis, strip, span) if critical[End.START] < each.s < critical[End.END]
            )


def _from_face(basis: Basis, face: Station) -> float:
    """Return how far the critical section is from a face: d_v, unless that would miss a load or an opening."""
    if shapely.LineString(face.ends).intersects(critical_at_face(basis.plan)):
        return 0.0
    section, edition = section_at(basis, face), basis.code.edition
    depths = (shear_depth(each.thickness, each.depth(Face.TOP, section.axis), edition) for each in section.makeups)
    return min(min(depths, default=0.0), (face.span.end - face.span.start) / 3)


def span_loads(basis: Basis, station: Station) -> dict[str, float]:
    """Return each case's pressure on a station's span."""
    return uniform_loads(
        basis.plan, station.strip.band.between(station.span.start, station.span.end), drops=basis.is_flat
    )[0]
