"""Beams put in their places: the section that each makes with the slab, and what it adds to a plate."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely

from slabmodel.basics.shapes import (
    SNAP,
    Array,
    Geometry,
    areas_of,
    left_of,
    lengths_of,
    overlap,
    segments,
    unit,
    without,
)
from slabmodel.parts.beams import Beam
from slabmodel.placed.stiffness import SHEAR_FACTOR, FlangedSection, flange_reach, rectangle_torsion

# Width over depth. Against a solid, a line serves up to the first and a thickening from the second.
_NARROW, _WIDE = 1.15, 2.0


class Added(NamedTuple):
    """What a beam adds to the plate: rigidities in kNm2 and kN, and the area of its concrete in m2."""

    bending: float
    torsion: float
    shear: float
    area: float


def band_share(table: Beam) -> float:
    """Return how much of a beam's downstand belongs in the plate: none of a narrow one's, and all of a wide one's."""
    if table.width is None or table.depth is None:
        return 0.0
    return float(np.interp(table.width / table.depth, (_NARROW, _WIDE), (0, 1)))


@dataclass(frozen=True)
class PlacedBeam:
    """One beam, with the slab that gives it flanges.

    A band also thickens the plate across its web, to `plate_depth`. Its line then adds only the rest of its section.
    """

    name: str
    table: Beam
    shape: Geometry
    slab: Geometry
    plate_depth: float = 0.0
    openings: tuple[Geometry, ...] = ()
    item: str = ""  # how a message names it

    @cached_property
    def legs(self) -> Array:
        """Its straight lengths, as (leg, end, xy)."""
        return segments(self.shape)

    def leg_at(self, s: Any) -> Any:
        """Return the leg at each of some distances along it."""
        return np.searchsorted(np.cumsum(lengths_of(self.legs))[:-1], s)

    @cached_property
    def web(self) -> Geometry:
        """Its plan, which is empty if it has no width."""
        return self.shape.buffer((self.table.width or 0) / 2, cap_style="flat", join_style="mitre")

    @cached_property
    def holes(self) -> Geometry:
        """The openings through its web. One that reaches its centreline is an edge of the slab, beside a whole beam."""
        near = (each for each in self.openings if each.intersects(self.web) and each.distance(self.shape) > SNAP)
        return areas_of(overlap(shapely.union_all([shapely.Polygon(), *near]), self.web))

    def _beside(self, shape: Geometry, leg: int, near: float, far: float) -> float:
        """Return the mean width of a shape between two offsets to the left of a leg."""
        start, end = self.legs[leg]
        side = left_of(unit(end - start))
        band = shapely.Polygon([start + near * side, end + near * side, end + far * side, start + far * side])
        return float(overlap(band, shape).area / np.linalg.norm(end - start)) if near != far else 0.0

    def section(self, leg: int, thickness: float) -> FlangedSection | None:
        """Return the T or L of a leg where the slab has this thickness, if the beam has dimensions."""
        if self.table.width is None or self.table.depth is None:
            return None
        face = self.table.width / 2
        tip = face + flange_reach(self.table.depth, thickness)
        overhangs = self._beside(self.slab, leg, face, tip), self._beside(self.slab, leg, -tip, -face)
        lost = self._beside(self.holes, leg, -face, face) if self.holes.area else 0.0
        return FlangedSection(self.table.width - lost, self.table.depth, thickness, overhangs)

    def added(self, leg: int, thickness: float, modulus: float, nu: float, in_web: float = 0.0) -> Added:
        """Return the section's properties less those that a plate already has, if it is this thick `in_web`."""
        table, section = self.table, self.section(leg, thickness)
        if section is None:
            return Added(table.EI or 0.0, table.GJ or 0.0, np.inf, 0.0)
        shear_modulus, in_web = modulus / (2 * (1 + nu)), max(in_web, thickness)
        face = (table.width or 0) / 2
        over_web = self._beside(self.slab, leg, -face, face)
        flanges = sum(section.overhangs)
        bending = modulus * (section.inertia - (flanges * thickness**3 + over_web * in_web**3) / 12)
        thickening = rectangle_torsion(over_web, in_web) - rectangle_torsion(over_web, thickness)
        torsion = shear_modulus * (section.torsion() - rectangle_torsion(over_web + flanges, thickness) - thickening)
        in_plate = over_web * min(in_web - thickness, section.downstand)
        return Added(
            max(bending, 0.0) if table.EI is None else table.EI,
            max(torsion, 0.0) if table.GJ is None else table.GJ,
            SHEAR_FACTOR * shear_modulus * (section.width * section.depth - in_plate),
            section.width * section.downstand + (section.width - over_web) * thickness - in_plate,
        )


class Crossing(NamedTuple):
    """Where a beam's web lies within that of a deeper one. `at` is on the first one's line."""

    beam: PlacedBeam
    deeper: PlacedBeam
    shared: Geometry
    at: Array


def crossings_of(beams: Sequence[PlacedBeam]) -> Iterator[Crossing]:
    """Yield the parts of the webs that would be weighed twice."""
    ranked = sorted((beam for beam in beams if beam.table.depth), key=lambda beam: -(beam.table.depth or 0))
    tree = shapely.STRtree([beam.web for beam in ranked])
    for index, beam in enumerate(ranked):
        left = beam.web
        for deeper in (ranked[other] for other in np.sort(tree.query(beam.web, "intersects")) if other < index):
            meetings = shapely.intersection(beam.shape, deeper.shape)
            for shared in shapely.get_parts(areas_of(overlap(left, deeper.web))):
                line = meetings if shapely.dwithin(meetings, shared, SNAP) else beam.shape
                yield Crossing(beam, deeper, shared, np.array(shapely.shortest_line(line, shared.centroid).coords[0]))
            left = without(left, deeper.web)
