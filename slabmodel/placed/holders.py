"""What holds the slab up, as plain geometry that does not depend on how it was typed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, Geometry, left_of, segments, unit, without
from slabmodel.placed.beams import PlacedBeam
from slabmodel.placed.bearings import Bearing
from slabmodel.placed.columns import PlacedColumn


def compact_size(thickness: float) -> float:
    """Return the length of the longest support or load that acts as a column does: 10 D, and at least 2 m."""
    return max(10 * thickness, 2.0)


class Leg(NamedTuple):
    """A straight length of wall, line support or beam."""

    name: str
    ends: Array  # (end, xy)
    width: float
    is_beam: bool

    @property
    def length(self) -> float:
        """In m."""
        return float(np.linalg.norm(self.ends[1] - self.ends[0]))

    @property
    def along(self) -> Array:
        """Its direction."""
        return unit(self.ends[1] - self.ends[0])

    def sides(self, beyond: float) -> Array:
        """Return the lines at some distance beyond its two faces, as (side, end, xy)."""
        offset = (self.width / 2 + beyond) * left_of(self.along)
        return np.array([self.ends + offset, self.ends - offset])


@dataclass(frozen=True, eq=False)
class Holders:
    """A floor's columns, point supports, walls, line supports and beams."""

    slab: Geometry
    columns: Sequence[PlacedColumn]
    bearings: Sequence[Bearing]
    beams: Sequence[PlacedBeam]

    @cached_property
    def pins(self) -> Array:
        """The point supports, as (pin, xy)."""
        return np.reshape([each.centre for each in self.bearings if each.is_point and each.vertical], (-1, 2))

    @cached_property
    def points(self) -> Array:
        """The columns' centres and then the point supports, as (point, xy)."""
        return np.vstack([np.reshape([column.centre for column in self.columns], (-1, 2)), self.pins])

    def reaches(self, direction: Array) -> Array:
        """Return how far each of the `points` is from its face."""
        return np.append([column.reach(direction) for column in self.columns], np.zeros(len(self.pins)))

    @cached_property
    def legs(self) -> tuple[Leg, ...]:
        """The walls and line supports, where they have slab, and then the beams."""
        return tuple(self._legs())

    def _legs(self) -> Iterator[Leg]:
        near = self.slab.buffer(SNAP)
        lines = [(b.name, b.shape, b.width, False) for b in self.bearings if b.vertical and not b.is_point]
        lines += [(beam.name, beam.shape, beam.table.width or 0.0, True) for beam in self.beams]
        for name, shape, width, is_beam in lines:
            for ends in segments(shapely.simplify(shape, SNAP / 10)):
                held = segments(shapely.LineString(ends).intersection(near))
                legs = (Leg(name, piece, width, is_beam) for piece in held)
                yield from (leg for leg in legs if leg.length > 4 * SNAP)

    @property
    def walls(self) -> tuple[Leg, ...]:
        """The legs that are not beams."""
        return tuple(leg for leg in self.legs if not leg.is_beam)

    def outline_of(self, legs: Sequence[Leg]) -> Geometry:
        """Return some legs in plan, with their corners filled. One with no width is a millimetre wide."""
        outlines = []
        for width in {leg.width for leg in legs}:
            joined = shapely.line_merge(shapely.multilinestrings([leg.ends for leg in legs if leg.width == width]))
            outlines.append(joined.buffer(max(width, SNAP) / 2, cap_style="flat", join_style="mitre", mitre_limit=2))
        return shapely.union_all(outlines)

    def outline(self, beams: bool) -> Geometry:
        """Return all the supports in plan, with the beams or without."""
        return self._with_beams if beams else self._without_beams

    @cached_property
    def _with_beams(self) -> Geometry:
        return self._outline_with(self.legs)

    @cached_property
    def _without_beams(self) -> Geometry:
        return self._outline_with(self.walls)

    def _outline_with(self, legs: Sequence[Leg]) -> Geometry:
        pins = shapely.buffer(shapely.points(self.pins), SNAP, quad_segs=1)
        heads = [column.head for column in self.columns]
        return shapely.union_all([self.outline_of(legs), *heads, *pins])

    def widest_gap(self, beams: bool) -> float:
        """Return the diameter of the largest circle of slab that is clear of the supports."""
        clear = without(self.slab, self.outline(beams))
        if clear.is_empty:
            return 0.0
        return 2 * float(shapely.maximum_inscribed_circle(clear, np.sqrt(self.slab.area) / 500).length)
