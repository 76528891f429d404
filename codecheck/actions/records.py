"""The form in which every method hands its actions to the checks."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import compress
from typing import NamedTuple

import numpy as np
import shapely

from codecheck.as3600.shear import shear_depth
from codecheck.basis import Basis
from codecheck.checks import Check
from slabmodel.columns import PlacedColumn
from slabmodel.combinations import Combination
from slabmodel.layout.concentrated import critical_at_face
from slabmodel.layout.layer_map import LayerMap
from slabmodel.patterns import AXES
from slabmodel.shapes import SNAP, Array, Geometry, left_of, overlap, unit
from slabmodel.steel import Makeup
from slabmodel.strips import Band, DesignStrip, Span, Station
from slabmodel.wording import place

CHANGE = "change"
"""The location of a section where the thickness or the steel changes."""

SLIDING = "sliding"
"""The kind of a sliding section's strip, and the location of a panel's greatest."""


@dataclass(frozen=True)
class Section:
    """A station, with the length of each makeup of slab that it cuts."""

    station: Station
    makeups: dict[Makeup, float]

    @property
    def axis(self) -> int:
        """The axis of its strip."""
        return AXES.index(self.station.strip.direction)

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


class Bending(NamedTuple):
    """The slab's moments across a section, each as (greatest, least) in kNm.

    `design` may allow for twisting, which `plain` does not. `short` and `full` are at service.
    """

    section: Section
    design: Array
    plain: Array
    short: Array
    full: Array
    source: str


class Shear(NamedTuple):
    """The size of the slab's design shear across a section, and the moments (greatest, least) there."""

    section: Section
    shear: float
    moments: Array
    source: str


class Sag(NamedTuple):
    """Uncracked deflections in m: short-term, sustained and permanent.

    They bend the strips' spans in `weights`, which share the strain energy as given.
    """

    where: str
    at: Array
    span: float
    is_overhang: bool
    deflections: Array
    weights: dict[tuple[str, int], float]
    on_beams: bool
    source: str
    region: Geometry  # that it stands for
    own_spans: Sequence[Mapping[str, Bending]] = ()  # through its point, by location


class HeadMoment(NamedTuple):
    """The size of the hogging moment across a frame's width at a column's face, for top bars at an `angle`."""

    column: PlacedColumn
    station: Station
    angle: float
    moment: float


class Examined(NamedTuple):
    """Where a kind of check was tried, as a test of points (point, xy). Bending may be for one face or axis."""

    name: str
    reaches: Callable[[Array], Array]
    face: int | None = None
    axis: int | None = None

    @classmethod
    def over(cls, name: str, region: Geometry, axis: int | None = None) -> "Examined":
        """Return the record of a check that stands for a whole region."""
        return cls(name, partial(shapely.intersects_xy, region.buffer(SNAP)), None, axis)


class Transfer(NamedTuple):
    """A support's force and moments (3,) with no panel loaded, and what each panel adds (3, panel).

    The moments are along axes at `angle`. A frame knows one of them only: `known` says which.
    """

    combination: Combination
    base: Array
    parts: Array
    known: tuple[bool, bool] = (True, True)
    angle: float = 0.0


@dataclass
class Actions:
    """Everything that one method finds. `gaps` are checks that it cannot make, or has made itself.

    `stiffness` are the strips' sections from which cracked stiffness follows. `transfers` are the supports'
    reactions under the loadings for strength, and `lifts` under those for stability.
    """

    bending: list[Bending] = field(default_factory=list)
    stiffness: list[Bending] = field(default_factory=list)
    heads: list[HeadMoment] = field(default_factory=list)
    shear: list[Shear] = field(default_factory=list)
    sags: list[Sag] = field(default_factory=list)
    transfers: dict[str, list[Transfer]] = field(default_factory=dict)
    lifts: dict[str, list[Transfer]] = field(default_factory=dict)
    gaps: list[Check] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    examined: list[Examined] = field(default_factory=list)
    steel_map: LayerMap | None = None


def loose_station(name: str, kind: str, axis: int, ends: Array, location: str) -> Station:
    """Return a section (end, xy) that belongs to no strip, as a strip of its own with no length."""
    half = float(np.linalg.norm(ends[1] - ends[0])) / 2
    band = Band(ends.mean(axis=0), -left_of(unit(ends[1] - ends[0])), (-half, half), 0.0, 0.0)
    return Station(DesignStrip(name, kind, AXES[axis], band, ()), Span(0, 0.0, 0.0, None, None), 0.0, location)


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


def head_moments(basis: Basis, actions: Sequence[Bending]) -> Iterator[HeadMoment]:
    """Yield the hogging moments of a flat slab's frames at their columns."""
    for action in actions if basis.is_flat else ():
        station = action.section.station
        stop = {"start": station.span.first, "end": station.span.last}.get(station.location)
        if station.strip.kind == "frame" and stop and stop.kind == "column" and action.plain[1] < 0:
            grid, axis = basis.plan.grid, action.section.axis
            crossing = (
                stop.centre * grid.axes[axis] + grid.lines[1 - axis][station.strip.lines[0]] * grid.axes[1 - axis]
            )
            column = min(basis.plan.columns, key=lambda column: math.dist(column.centre, crossing))
            yield HeadMoment(column, station, grid.angle, -float(action.plain[1]))


def section_at(basis: Basis, station: Station) -> Section:
    """Return what a station cuts, a hair inside its span."""
    span = station.span
    inside = min(max(station.s, span.start + SNAP / 10), span.end - SNAP / 10) + 1e-6  # and off any step
    return Section(
        station, basis.steel.along(shapely.LineString(station._replace(s=inside).ends), basis.plan.grid.angle)
    )


def span_of(basis: Basis, strip: DesignStrip, number: int) -> Span | None:
    """Return a strip's span, between faces."""
    return next((span for span in strip.spans(1, basis.plan.thickness.general) if span.number == number), None)


def changes(basis: Basis, strip: DesignStrip, span: Span) -> Iterator[Station]:
    """Yield stations on both sides of each place in a span where thickness, steel or width changes."""
    band = strip.band.between(span.start, span.end).buffer(-2 * SNAP, join_style="mitre")
    outlines = overlap([basis.plan.slab, *basis.steel.regions], band)
    along = np.unique(strip.band.local(shapely.get_coordinates(outlines))[:, 0].round(3))
    along = along[(along > span.start + 5 * SNAP) & (along < span.end - 5 * SNAP)]
    for s in along[np.diff(along, prepend=-np.inf) > 5 * SNAP]:
        yield from (Station(strip, span, float(s + side), CHANGE) for side in (-2 * SNAP, 2 * SNAP))


def shear_stations(basis: Basis, strip: DesignStrip, kinds: Sequence[str]) -> Iterator[Station]:
    """Yield the critical sections for shear beside supports of some kinds, and at changes beyond them."""
    axis = AXES.index(strip.direction)
    for span in strip.spans(1, basis.plan.thickness.general):
        limits = [span.start, span.end]
        held = [end for end, stop in enumerate((span.first, span.last)) if stop and stop.kind in kinds]
        for end in held:
            makeups = section_at(basis, Station(strip, span, limits[end])).makeups
            reach = min((shear_depth(m.thickness, m.depth(1, axis), basis.code.edition) for m in makeups), default=0.0)
            limits[end] += (
                (1 - 2 * end) * min(reach, (span.end - span.start) / 3) * _directly_supported(basis, strip, span, end)
            )
            yield Station(strip, span, limits[end], "shear")
        yield from (station for station in changes(basis, strip, span) if held and limits[0] < station.s < limits[1])


def _directly_supported(basis: Basis, strip: DesignStrip, span: Span, end: int) -> bool:
    """A concentrated load or an opening close to the face would be missed by a section further in."""
    face = shapely.LineString(Station(strip, span, (span.start, span.end)[end]).ends)
    return not face.intersects(critical_at_face(basis.plan))
