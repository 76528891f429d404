"""The band of floor that a frame stands for."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.basics.directions import Axis
from slabmodel.basics.errors import NotApplicableError, RequestError
from slabmodel.basics.shapes import SNAP, SQUARE_ON, Array, Geometry, areas_of, left_of, overlap, segments
from slabmodel.layout.rows import SURVEY
from slabmodel.loading.patterns import whole_number
from slabmodel.placed.beams import PlacedBeam
from slabmodel.plan.features import Feature, refusal
from slabmodel.plan.plan import Plan
from slabmodel.plan.strip_layout import frame_sides, grid_band
from slabmodel.plan.strips import Band

IRREGULAR = "The supports do not stand in rows, so no frame or coefficient applies. Use the plate."
_TRUE = 0.02  # a line whose slope to the frame is less than this runs along it, or square to it


def runs_along(ends: Array) -> bool:
    """Return whether a line (end, distance and offset) is parallel to the frame, within a survey's errors."""
    length, drift = np.ptp(ends, axis=0)
    return bool(drift <= max(_TRUE * length, min(SQUARE_ON * length, 2 * SURVEY), SNAP))


def runs_across(ends: Array) -> bool:
    """Return whether a line is square to the frame, likewise."""
    return runs_along(ends[:, ::-1])


class Leg(NamedTuple):
    """A straight length of beam in the band, with its ends as (distance along, offset from the line)."""

    beam: PlacedBeam
    number: int
    ends: Array

    @property
    def runs_along(self) -> bool:
        """Whether it is parallel to the frame."""
        return runs_along(self.ends)

    @property
    def runs_across(self) -> bool:
        """Whether it is square to the frame."""
        return runs_across(self.ends)

    @property
    def s(self) -> float:
        """The distance of its middle."""
        return float(self.ends[:, 0].mean())

    @property
    def offset(self) -> float:
        """The offset of its middle."""
        return float(self.ends[:, 1].mean())


@dataclass(frozen=True, eq=False)
class FrameBand:
    """From mid-panel to mid-panel about a grid line, or for a one-way strip, the whole floor.

    Distance along it is the x or y coordinate, turned with the grid. Offsets are to the left of its line.
    `cross_spans` are the spans to its right and left, zero where it is at an edge.
    """

    plan: Plan
    axis: Axis
    line: int | None
    band: Band
    cross_spans: tuple[float, float]

    @property
    def name(self) -> str:
        """The frame in words."""
        grid = self.plan.grid
        along = self.axis.word + (f" turned {grid.angle:.3g} degrees" if grid.angle else "")
        if self.line is None:
            return f"one-way strip along {along}"
        at = round(grid.lines[self.axis.other][self.line], 6) + 0.0
        return f"frame along {along} on {self.axis.other.word} = {at:.10g}"

    @property
    def across(self) -> Array:
        """The direction of positive offsets."""
        return left_of(self.band.axis)

    @cached_property
    def slab(self) -> Geometry:
        """The slab within the band."""
        return areas_of(overlap(self.plan.slab, self.band.shape))

    @cached_property
    def legs(self) -> list[Leg]:
        """The lengths of beam that lie in the band."""
        return [
            Leg(beam, number, self.band.local(ends))
            for beam in self.plan.beams
            for number, ends in enumerate(beam.legs)
            if shapely.LineString(ends).intersection(self.band.shape).length > SNAP
        ]

    @cached_property
    def _square(self) -> tuple[float, float]:
        """The distances between which no end of the band is partly cut off."""
        start, end = self.band.start, self.band.end
        edges = [ends[:, 0] for ends in self.band.local(segments(self.slab)) if runs_across(ends)]
        first = max((s.max() for s in edges if s.min() <= start + SNAP), default=start)
        last = min((s.min() for s in edges if s.max() >= end - SNAP), default=end)
        return (first + 1e-7, last - 1e-7) if first < last else (start + 1e-7, end - 1e-7)

    def cut(self, s: float) -> Geometry:
        """Return the slab across the band at a distance, as lines. It keeps clear of ends that are out of square."""
        inside = np.clip(s, *self._square)
        return shapely.LineString(self.band.across(np.array([inside]))[0]).intersection(self.plan.slab)

    def point(self, s: float, offset: float = 0.0) -> Array:
        """Return a place in the floor's coordinates."""
        return self.band.origin + s * self.band.axis + offset * self.across


def beyond_frames(plan: Plan) -> str | None:
    """Return what a floor has that neither frames nor coefficients can take, if anything."""
    return refusal(plan, "frames and coefficients", Feature, "Use the plate.")


def frame_band(plan: Plan, axis: Axis, line: int | None) -> FrameBand:
    """Return the band about a grid line, or with no line, the whole floor."""
    if reason := beyond_frames(plan):
        raise NotApplicableError(reason)
    low, high = plan.grid.local(plan.slab).bounds[axis.other :: 2]
    centre, spans = (low + high) / 2, [0.0, 0.0]
    if line is not None:
        if not plan.has_strips:
            raise NotApplicableError(IRREGULAR)
        lines = plan.grid.lines[axis.other]
        if not 0 <= whole_number(line, "line") < len(lines):
            raise RequestError(f"line counts grid.{axis.other.word} from 0 to {len(lines) - 1}; it cannot be {line}.")
        if plan.given_grid is None and lines[line] not in plan.grid.stops[axis.other]:
            raise RequestError(
                "A frame needs a grid, or a row of supports on its line. Leave out line for a one-way strip."
            )
        centre, (low, high, spans) = lines[line], frame_sides(plan, axis, line)
    band = grid_band(plan, axis, low, high)
    if band is None:
        raise NotApplicableError(f"There is no slab beside {axis.other.word} = {centre:g}. Choose another line.")
    origin = plan.grid.axes[axis.other] * centre
    shift = float(origin @ left_of(band.axis))
    band = Band(origin, band.axis, (band.sides[0] - shift, band.sides[1] - shift), band.start, band.end)
    return FrameBand(plan, axis, line, band, (spans[axis], spans[axis.other]))
