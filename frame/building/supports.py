"""Finds what holds a frame up, and what a frame cannot represent."""

from dataclasses import dataclass, field

import numpy as np
import shapely

from frame.building.band import FrameBand, runs_across
from slabmodel.basics.errors import MechanismError, NotApplicableError
from slabmodel.basics.shapes import SNAP, Array, segments
from slabmodel.basics.wording import place
from slabmodel.layout.gridlines import OFF_LINE
from slabmodel.layout.rows import SURVEY
from slabmodel.placed.bearings import Bearing
from slabmodel.placed.columns import PlacedColumn

_COVER = 0.75  # of the frame's width: how much a wall must cross to count as a support


@dataclass
class Seat:
    """One support of the frame: a column or point on its line, lines right across it, or both."""

    s: float
    column: PlacedColumn | None = None
    bearings: list[tuple[Bearing, float]] = field(default_factory=list)  # with the length of each that acts

    @property
    def parts(self) -> list[PlacedColumn | Bearing]:
        """What it is made of."""
        return [*([self.column] if self.column else []), *(bearing for bearing, _ in self.bearings)]

    @property
    def name(self) -> str:
        """The names of its parts."""
        return " + ".join(dict.fromkeys(part.name for part in self.parts))

    @property
    def is_line(self) -> bool:
        """Whether it runs right across the frame."""
        return any(not bearing.is_point for bearing, _ in self.bearings)

    @property
    def vertical(self) -> float:
        """Its vertical stiffness."""
        own = self.column.vertical if self.column else 0.0
        return own + sum(bearing.vertical * length for bearing, length in self.bearings)


def find_seats(band: FrameBand) -> tuple[list[Seat], list[str]]:
    """Return the supports in order, and what had to be left out."""
    seats, flags = _lines_across(band)
    low, high = band.band.sides
    for part in band.plan.columns + band.plan.bearings:
        s, offset = band.band.local(np.array(part.centre)).tolist()
        if (
            isinstance(part, Bearing) and not (part.is_point and part.vertical)
        ) or not low - SNAP <= offset <= high + SNAP:
            continue
        reach = part.reach(band.band.axis) if isinstance(part, PlacedColumn) else 0.0
        seat = next((seat for seat in seats if abs(seat.s - s) <= reach + (SURVEY if seat.is_line else SNAP)), None)
        if band.line is None and not (seat and seat.is_line):
            raise NotApplicableError(
                f"{part.name} at {place(part.centre)} is not a support right across the slab, so it does not span "
                "one way. Give line= for an equivalent frame, or use the plate model."
            )
        if abs(offset) > OFF_LINE * max(band.cross_spans) + SNAP or (seat and seat.column):
            if not (seat and seat.is_line):
                flags.append(f"{part.name} at {place(part.centre)} is off the frame's line and is left out.")
            continue
        if seat is None:
            seats.append(seat := Seat(float(np.clip(s, band.band.start, band.band.end))))
        if isinstance(part, PlacedColumn):
            seat.column = part
        else:
            seat.bearings.append((part, 1.0))
    seats.sort(key=lambda seat: seat.s)
    return seats, flags + _gaps(band, seats)


def _lines_across(band: FrameBand) -> tuple[list[Seat], list[str]]:
    seats: list[Seat] = []
    flags = []
    for bearing in (bearing for bearing in band.plan.bearings if not bearing.is_point):
        for leg in segments(bearing.shape):
            inside = (
                shapely.LineString(leg)
                .intersection(band.plan.slab.buffer(SNAP))
                .intersection(band.band.shape.buffer(1e-4))
            )
            if inside.length <= 4 * SNAP:
                continue
            s, offset = band.band.local(shapely.get_coordinates(inside)).T
            if runs_across(band.band.local(leg)):
                middle = float(np.clip((s.min() + s.max()) / 2, band.band.start, band.band.end))
                seat = next((seat for seat in seats if abs(seat.s - middle) <= SURVEY), None)
                if seat is None:
                    seats.append(seat := Seat(middle))
                seat.bearings.append((bearing, min(_length_in(band, leg), band.cut(seat.s).length)))
            elif bearing.vertical:
                on_line = band.line is None or np.abs(offset).max() <= OFF_LINE * max(band.cross_spans)
                if on_line and np.ptp(s) > (band.band.end - band.band.start) / 2:
                    raise NotApplicableError(
                        f"{bearing.name} supports the {band.name} along its length, so the slab does not span that "
                        "way. Use the plate model."
                    )
                flags.append(f"{bearing.name} runs along the frame, or at an angle to it, and is left out.")
    kept = []
    for seat in seats:
        cover = sum(length for _, length in seat.bearings) / max(band.cut(seat.s).length, SNAP)
        if cover >= _COVER:
            kept.append(seat)
        if cover < 0.95:
            outcome = "is taken as crossing it all" if cover >= _COVER else "is left out"
            flags.append(f"{seat.name} crosses only {cover:.0%} of the frame's width, and {outcome}.")
    return kept, flags


def _length_in(band: FrameBand, leg: Array) -> float:
    """Return how much of the band's width a support across it holds."""
    held = shapely.LineString(leg).intersection(band.plan.slab.buffer(SNAP, join_style="mitre"))
    offsets = band.band.local(segments(held))[..., 1]
    return float(np.abs(np.diff(np.clip(offsets, *band.band.sides))).sum())


def _gaps(band: FrameBand, seats: list[Seat]) -> list[str]:
    """Refuse a frame that cannot stand, and flag grid lines at which nothing holds it."""
    if not any(seat.vertical for seat in seats):
        raise MechanismError(f"Nothing holds up the {band.name}. Choose a line of columns, or use the plate model.")
    if len(shapely.get_parts(band.slab)) > 1:
        raise NotApplicableError(f"An opening cuts the {band.name} in two. Use the plate model.")
    grid, flags = band.plan.grid, []
    for at in grid.stops[band.axis] if band.line is not None else ():
        if band.band.start <= at <= band.band.end and all(grid.stop_near(band.axis, seat.s) != at for seat in seats):
            flags.append(f"No column or wall holds the frame at {place(band.point(at))}, so it spans past that line.")
    return flags
