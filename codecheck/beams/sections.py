"""One span of a beam, section by section: what each must carry, and what its steel gives."""

import math
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from codecheck.as3600 import beam_bending, beam_shear
from codecheck.as3600.bending import DUCTILE_KU, Bending, stress_block
from codecheck.as3600.materials import flexural_tensile_strength
from codecheck.as3600.shear import shear_depth
from codecheck.basis.basis import Basis
from codecheck.beams.actions import HAIR, SpanActions
from codecheck.beams.anchors import Anchored, Carried
from codecheck.beams.webs import Web, web_of
from codecheck.rules.flexure import SLIGHT
from slabmodel.basics.directions import Face
from slabmodel.basics.shapes import Array
from slabmodel.parts.beams import Beam
from slabmodel.parts.part import unchecked
from slabmodel.placed.cages import Chord, chord_at, fitments_at
from slabmodel.placed.stiffness import FlangedSection

_strength = lru_cache(maxsize=16384)(unchecked(beam_bending.beam_bending_strength))


class FaceSteel(NamedTuple):
    """One face at every station. Moments are in kNm, and positive if they stretch it."""

    chords: list[Chord]
    developed: Array  # mm2
    plain: Array
    cracking: Array


class SpanSections:
    """`table` has the steel, which may be other than that of the floor which was analysed."""

    def __init__(self, basis: Basis, table: Beam, length: float, actions: SpanActions, carried: Carried) -> None:
        self.basis, self.table, self.actions = basis, table, actions
        self.width, self.depth = table.width or 0.0, table.depth or 0.0
        self._bars = {face: Anchored(basis, table, length, face, carried) for face in Face}
        self.runs = {face: own.runs for face, own in self._bars.items()}
        changes = [at + side for each in table.extra for at in each.between for side in (-HAIR, HAIR)]
        marks = np.array([*self._critical, *changes, *(at for own in self._bars.values() for at in own.marks(HAIR))])
        self.s = np.union1d(actions.s, marks[(marks > actions.s[0]) & (marks < actions.s[-1])])
        self.flange, self.flange_thickness = (
            self.at(each).round(3) for each in (actions.flange, actions.flange_thickness)
        )
        self.faces = {face: self._face(face) for face in Face}

    def at(self, values: Array, s: Array | None = None) -> Array:
        """Return some of the actions at the stations."""
        return np.interp(self.s if s is None else s, self.actions.s, values)

    @cached_property
    def _critical(self) -> tuple[float, float]:
        """The stations beyond which, towards the faces, shear and torque are taken to rise no more."""
        found = []
        for end, inward in zip(self.actions.ends, (1, -1), strict=True):
            d = self.depth - max(chord_at(self.table, runs, end.s).inset for runs in self.runs.values())
            found.append(end.s + inward * (0.0 if end.is_critical else shear_depth(self.depth, max(d, self.depth / 2))))
        return found[0], found[1]

    def _face(self, face: Face) -> FaceSteel:
        moduli = [self.section_modulus(station, face) for station in range(len(self.s))]
        return FaceSteel(
            chords=[chord_at(self.table, self.runs[face], s) for s in self.s.tolist()],
            developed=self._bars[face].developed(self.s),
            plain=face.sign * self.at(self.actions.moment[face.sense]),
            cracking=1000 * flexural_tensile_strength(self.basis.fc) * np.array(moduli),
        )

    def gross(self, station: int) -> FlangedSection:
        """Return the uncracked T or L."""
        overhang = float(self.flange[station]) - self.width
        return FlangedSection(self.width, self.depth, float(self.flange_thickness[station]), (max(overhang, 0.0), 0.0))

    def section_modulus(self, station: int, face: Face) -> float:
        """Return Z at a face."""
        section = self.gross(station)
        return section.inertia / (section.centroid if face is Face.TOP else self.depth - section.centroid)

    def d(self, station: int, face: Face) -> float:
        """Return the effective depth. Bars that cannot fit are found by their own check."""
        return max(self.depth - self.faces[face].chords[station].inset, self.depth / 4)

    def compressed(self, station: int, face: Face) -> tuple[float, float]:
        """Return the width and thickness of the compression flange while a face is in tension."""
        section = self.gross(station)
        return (section.flange if face is Face.BOTTOM else self.width), section.thickness

    def strength(self, station: int, face: Face, area: float) -> Bending:
        """Return a section's strength with some area of steel."""
        flange, code = self.compressed(station, face), self.basis.code
        return _strength(
            self.basis.fc, area, self.d(station, face), self.width, *flange, code.edition, self.basis.design.fsy
        )

    def ductile_area(self, station: int, face: Face) -> float:
        """Return the area at which kuo reaches 0.36."""
        (alpha, gamma), (flange, thickness) = (
            stress_block(self.basis.fc, self.basis.code.edition),
            self.compressed(station, face),
        )
        block = gamma * DUCTILE_KU * self.d(station, face)
        return (
            1e6
            * alpha
            * self.basis.fc
            * (self.width * block + (flange - self.width) * min(block, thickness))
            / self.basis.design.fsy
        )

    def area_for(self, station: int, face: Face, moment: float) -> float:
        """Return the steel for a design moment, or infinity if it would not be ductile."""
        most = self.ductile_area(station, face)
        if moment <= 0 or self.strength(station, face, most).capacity < moment:
            return math.inf if moment > 0 else 0.0
        return float(brentq(lambda area: self.strength(station, face, area).capacity - moment, 0.0, most, xtol=0.5))

    def minimum(self, station: int, face: Face) -> float:
        """Return the steel for minimum strength."""
        section, fsy = self.gross(station), self.basis.design.fsy
        sizes = self.width, self.depth, self.d(station, face), section.flange, section.thickness
        return beam_bending.beam_minimum_steel(self.basis.fc, *sizes, face is Face.TOP, fsy)

    @cached_property
    def webs(self) -> list[Web]:
        """Each station in shear and torsion, with whichever face in tension strains it more."""
        critical = np.clip(self.s, min(self._critical), max(self._critical))
        shears, torques = (self.at(each, critical).tolist() for each in (self.actions.shear, self.actions.torque))
        return [self._web(station, shears[station], torques[station]) for station in range(len(self.s))]

    def _web(self, station: int, shear: float, torque: float) -> Web:
        stretched = [
            face for face in Face if self.faces[face].plain[station] > SLIGHT * self.faces[face].cracking[station]
        ]
        options = []
        for face in stretched or [max(Face, key=lambda face: self.faces[face].developed[station])]:
            moment, d = max(float(self.faces[face].plain[station]), 0.0), self.d(station, face)
            assumed = max(1000 * moment / (0.85 * 0.9 * d * self.basis.design.fsy), self.minimum(station, face))
            area = float(self.faces[face].developed[station]) if self.table.has_bars else assumed
            fitments = fitments_at(self.table, float(self.s[station]))
            options.append(web_of(self.basis, self.table, fitments, d, area, moment, shear, torque))
        return max(options, key=lambda web: (web.needed, web.shear / web.capacity))

    def demand(self, face: Face) -> Array:
        """Return the moment that a face must carry: on the shifted envelope, with the tension from any torque.

        AS 3600:2018 Clauses 8.1.10.1 and 8.2.7.
        """
        plain, webs = self.faces[face].plain, self.webs
        shift = np.array([max(self.depth, web.strength.dv * beam_shear.cotangent(web.strength.angle)) for web in webs])
        within = np.where(np.abs(self.s - self.s[:, None]) <= shift[:, None], plain, -np.inf).max(axis=1)
        shifted = np.max([within, *(np.interp(self.s + way * shift, self.s, plain) for way in (-1, 1))], axis=0)
        demand = shifted + np.array([web.tension * web.strength.dv for web in webs])
        is_midspan = face is Face.BOTTOM and not self.actions.is_cantilever and shifted.max() > 0
        is_slight = demand <= SLIGHT * self.faces[face].cracking
        return np.where(is_slight & ~(is_midspan & (self.s == self.s[plain.argmax()])), 0.0, np.maximum(demand, 0.0))
