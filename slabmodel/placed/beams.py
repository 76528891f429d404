"""Beams put in their places: the section that each makes with the slab, and what it adds to a plate."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.basics.shapes import Array, Geometry, left_of, overlap, segments, unit
from slabmodel.parts.members import Beam
from slabmodel.placed.stiffness import SHEAR_FACTOR, FlangedSection, flange_reach, rectangle_torsion


class Added(NamedTuple):
    """What a beam adds to the plate: rigidities in kNm2 and kN, and the area of its concrete in m2."""

    bending: float
    torsion: float
    shear: float
    area: float


@dataclass(frozen=True)
class PlacedBeam:
    """One beam, with the slab that gives it flanges."""

    name: str
    table: Beam
    shape: Geometry
    slab: Geometry

    @property
    def legs(self) -> Array:
        """Its straight lengths, as (leg, end, xy)."""
        return segments(self.shape)

    def _slab_beside(self, leg: int, near: float, far: float) -> float:
        """Return the mean width of slab between two offsets to the left of a leg."""
        start, end = self.legs[leg]
        side = left_of(unit(end - start))
        band = shapely.Polygon([start + near * side, end + near * side, end + far * side, start + far * side])
        return float(overlap(band, self.slab).area / np.linalg.norm(end - start)) if near != far else 0.0

    def section(self, leg: int, thickness: float) -> FlangedSection | None:
        """Return the T or L of a leg where the slab has this thickness, if the beam has dimensions."""
        if self.table.width is None or self.table.depth is None:
            return None
        face = self.table.width / 2
        tip = face + flange_reach(self.table.depth, thickness)
        overhangs = self._slab_beside(leg, face, tip), self._slab_beside(leg, -tip, -face)
        return FlangedSection(self.table.width, self.table.depth, thickness, overhangs)

    def added(self, leg: int, thickness: float, modulus: float, nu: float) -> Added:
        """Return the section's properties less those of the slab that a plate already has."""
        table, section = self.table, self.section(leg, thickness)
        if section is None:
            return Added(table.EI or 0.0, table.GJ or 0.0, np.inf, 0.0)
        shear_modulus = modulus / (2 * (1 + nu))
        over_web = self._slab_beside(leg, -section.width / 2, section.width / 2)
        in_plate = over_web + sum(section.overhangs)
        bending = modulus * (section.inertia - in_plate * thickness**3 / 12)
        torsion = shear_modulus * (section.torsion() - rectangle_torsion(in_plate, thickness))
        return Added(
            max(bending, 0.0) if table.EI is None else table.EI,
            max(torsion, 0.0) if table.GJ is None else table.GJ,
            SHEAR_FACTOR * shear_modulus * section.width * section.depth,
            section.width * section.downstand + (section.width - over_web) * thickness,
        )
