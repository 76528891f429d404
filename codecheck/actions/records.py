"""The form in which every method hands its actions to the checks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely

from codecheck.as3600.shear import shear_depth
from codecheck.basis import Basis
from codecheck.checks import Check
from slabmodel.combinations import Combination
from slabmodel.patterns import AXES
from slabmodel.shapes import SNAP, Array
from slabmodel.steel import Makeup
from slabmodel.strips import DesignStrip, Span, Station

CHANGE = "change"
"""The location of a section where the thickness or the steel changes."""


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
    def centre(self) -> Array:
        """Its middle, in plan."""
        return self.station.ends.mean(axis=0)

    @property
    def where(self) -> str:
        """Its place in words."""
        station = self.station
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


class Transfer(NamedTuple):
    """A column's force and moments (3,) with no panel loaded, and what each panel adds (3, panel).

    A frame knows the moment along one axis only: `known` says which.
    """

    combination: Combination
    base: Array
    parts: Array
    known: tuple[bool, bool] = (True, True)


@dataclass
class Actions:
    """Everything that one method finds. `gaps` are checks that it cannot make, or has made itself."""

    bending: list[Bending] = field(default_factory=list)
    shear: list[Shear] = field(default_factory=list)
    sags: list[Sag] = field(default_factory=list)
    transfers: dict[str, list[Transfer]] = field(default_factory=dict)
    gaps: list[Check] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def section_at(basis: Basis, station: Station) -> Section:
    """Return what a station cuts, a hair inside its span."""
    span = station.span
    inside = min(max(station.s, span.start + SNAP / 10), span.end - SNAP / 10) + 1e-6  # and off any step
    return Section(station, basis.steel.along(shapely.LineString(station._replace(s=inside).ends)))


def span_of(basis: Basis, strip: DesignStrip, number: int) -> Span | None:
    """Return a strip's span, between faces."""
    return next((span for span in strip.spans(1, basis.plan.thickness.general) if span.number == number), None)


def changes(basis: Basis, strip: DesignStrip, span: Span) -> Iterator[Station]:
    """Yield stations on both sides of each place in a span where thickness, steel or width changes."""
    band = strip.band.shape.buffer(-2 * SNAP, join_style="mitre")
    outlines = shapely.intersection([basis.plan.slab, *basis.steel.regions], band)
    along = np.unique(strip.band.local(shapely.get_coordinates(outlines))[:, 0].round(3))
    along = along[(along > span.start + 5 * SNAP) & (along < span.end - 5 * SNAP)]
    for s in along[np.unique(np.linspace(0, len(along) - 1, min(len(along), 8)).astype(int))]:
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
    """A concentrated load close to the face would be missed by a section further in."""
    marks = [
        point
        for load in basis.plan.floor.loads
        for point in load.line or [load.at]
        if point and load.settlement is None
    ]
    along = strip.band.local(np.reshape(marks, (-1, 2)))[:, 0]
    inward = (along - span.start, span.end - along)[end]
    return not ((inward > SNAP) & (inward < 2 * basis.plan.thickness.general)).any()
