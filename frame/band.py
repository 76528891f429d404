"""The band of floor that a frame stands for."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.beams import PlacedBeam
from slabmodel.errors import NotApplicableError, RequestError
from slabmodel.patterns import AXES, whole_number
from slabmodel.plan import Plan
from slabmodel.shapes import SNAP, Array, Geometry, areas_of, left_of
from slabmodel.strip_layout import frame_sides, grid_band
from slabmodel.strips import Band


class Leg(NamedTuple):
    """A straight length of beam in the band, with its ends as (distance along, offset from the line)."""

    beam: PlacedBeam
    number: int
    ends: Array

    @property
    def runs_along(self) -> bool:
        """Whether it is parallel to the frame."""
        return bool(np.ptp(self.ends[:, 1]) <= SNAP)

    @property
    def runs_across(self) -> bool:
        """Whether it is square to the frame."""
        return bool(np.ptp(self.ends[:, 0]) <= SNAP)


@dataclass(frozen=True, eq=False)
class FrameBand:
    """From mid-panel to mid-panel about a grid line, or for a one-way strip, the whole floor.

    Distance along it is the x or y coordinate. Offsets are to the left of its line. `cross_spans` are the
    spans to its right and left, zero where it is at an edge.
    """

    plan: Plan
    axis: int
    line: int | None
    band: Band
    cross_spans: tuple[float, float]

    @property
    def name(self) -> str:
        """The frame in words."""
        if self.line is None:
            return f"one-way strip along {AXES[self.axis]}"
        return f"frame along {AXES[self.axis]} on {AXES[1 - self.axis]} = {self.band.origin[1 - self.axis]:.10g}"

    @property
    def across(self) -> Array:
        """The direction of positive offsets."""
        return left_of(self.band.axis)

    @cached_property
    def slab(self) -> Geometry:
        """The slab within the band."""
        return areas_of(self.plan.slab.intersection(self.band.shape))

    @cached_property
    def legs(self) -> list[Leg]:
        """The lengths of beam that lie in the band."""
        return [
            Leg(beam, number, self.band.local(ends))
            for beam in self.plan.beams
            for number, ends in enumerate(beam.legs)
            if shapely.LineString(ends).intersection(self.band.shape).length > SNAP
        ]

    def cut(self, s: float) -> Geometry:
        """Return the slab across the band at a distance, as lines."""
        inside = np.clip(s, self.band.start + 1e-7, self.band.end - 1e-7)
        return shapely.LineString(self.band.across(np.array([inside]))[0]).intersection(self.plan.slab)

    def point(self, s: float, offset: float = 0.0) -> Array:
        """Return a place in the floor's coordinates."""
        return self.band.origin + s * self.band.axis + offset * self.across


def frame_band(plan: Plan, axis: int, line: int | None) -> FrameBand:
    """Return the band about a grid line, or with no line, the whole floor."""
    low, high = plan.slab.bounds[1 - axis :: 2]
    centre, spans = (low + high) / 2, [0.0, 0.0]
    if line is not None:
        if plan.floor.grid is None:
            raise RequestError("A frame on a line needs a grid. Add one, or leave out line for a one-way strip.")
        lines = (plan.floor.grid.y, plan.floor.grid.x)[axis]
        if not 0 <= whole_number(line, "line") < len(lines):
            raise RequestError(f"line counts grid.{AXES[1 - axis]} from 0 to {len(lines) - 1}; it cannot be {line}.")
        centre, (low, high, spans) = lines[line], frame_sides(plan, axis, line)
    band = grid_band(plan, axis, low, high)
    if band is None:
        raise NotApplicableError(f"There is no slab beside {AXES[1 - axis]} = {centre:g}. Choose another line.")
    origin = np.eye(2)[1 - axis] * centre
    shift = float(origin @ left_of(band.axis))
    band = Band(origin, band.axis, (band.sides[0] - shift, band.sides[1] - shift), band.start, band.end)
    return FrameBand(plan, axis, line, band, (spans[axis], spans[1 - axis]))
