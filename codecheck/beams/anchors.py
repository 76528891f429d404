"""How much of a beam's bars is developed at each place along it."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from codecheck.as3600.anchorage import LEAST_DEVELOPMENT, development_length
from codecheck.basis.basis import Basis
from codecheck.basis.development import AT_EDGE, OVER_FRESH
from slabmodel.basics.directions import End, Face
from slabmodel.basics.shapes import Array
from slabmodel.parts.beams import Beam
from slabmodel.placed.beams import PlacedBeam
from slabmodel.placed.cages import Run, chord_at, edge_at, runs_of
from slabmodel.placed.chains import joints_of

Carried = Mapping[tuple[End, Face], float]
"""The area in mm2 that the next beam has to lap with, at each end where one carries a beam on."""


class _Stop(NamedTuple):
    """Where some bars stop, which way they run from there, and the share of them that is anchored even so."""

    at: float
    way: int
    anchored: float = 0.0


class Anchored:
    """One face's bars. Those that reach an end are cogged there, or lapped with as much as the next beam has."""

    def __init__(self, basis: Basis, table: Beam, length: float, face: Face, carried: Carried) -> None:
        self.basis, self.table, self.length, self.face = basis, table, length, face
        self.runs = runs_of(table, face)
        self._lapped: dict[tuple[Run, End], float] = {}
        for end in End:
            left = carried.get((end, face), np.inf)
            for run in (run for run in dict.fromkeys(self.runs) if self.reaches(run, end)):
                area = self.runs.count(run) * run.bars.area
                self._lapped[run, end], left = min(left / area, 1.0), max(left - area, 0.0)

    def reaches(self, run: Run, end: End) -> bool:
        """Return whether some bars reach an end of the beam."""
        return run.start <= AT_EDGE if end is End.START else run.end >= self.length - AT_EDGE

    def development(self, run: Run) -> float:
        """Return L_sy.t for some of the bars."""
        middle = (max(run.start, 0) + min(run.end, self.length)) / 2
        chord = chord_at(self.table, self.runs, middle)
        cd = max(min(edge_at(self.table, middle), (chord.spacing - chord.bar) / 2), 0.001)
        is_top = self.face is Face.TOP and (self.table.depth or 0) - chord.inset > OVER_FRESH
        return development_length(run.bars.size / 1000, self.basis.fc, cd, self.basis.design.fsy, is_top)

    def _stops(self, run: Run) -> list[_Stop]:
        found = [
            _Stop(end * self.length, end.inward, self._lapped[run, end])
            if self.reaches(run, end)
            else _Stop(at, end.inward)
            for end, at in zip(End, (run.start, run.end), strict=True)
        ]
        return [stop for stop in found if stop.anchored < 1]

    def marks(self, hair: float) -> list[float]:
        """Return the places just short of where bars start to count, and where they count in full."""
        return [
            stop.at + stop.way * reach
            for run in self.runs
            for stop in self._stops(run)
            for reach in (LEAST_DEVELOPMENT * run.bars.size / 1000 - hair, self.development(run))
        ]

    def developed(self, s: Array) -> Array:
        """Return the developed area at some distances."""
        total = np.zeros(len(s))
        for run in self.runs:
            share = np.ones(len(s))
            for at, way, anchored in self._stops(run):
                inside = way * (s - at)
                own = np.clip(inside / self.development(run), 0, 1) * (
                    inside >= LEAST_DEVELOPMENT * run.bars.size / 1000
                )
                share = np.minimum(share, anchored + (1 - anchored) * own)
            total += run.bars.area * share
        return total


def area_at_end(basis: Basis, table: Beam, length: float, end: End, face: Face) -> float:
    """Return the area of bars that a beam brings to one of its ends, as they are developed from their other ends."""
    return float(Anchored(basis, table, length, face, {}).developed(np.array([end * length]))[0])


def carried_into(basis: Basis, beam: PlacedBeam) -> Carried:
    """Return what the beams that carry one on have to lap with. One with no bars yet is taken to have enough."""
    joints, found = joints_of(basis.plan.beams), {}
    for end in (end for end in End if (beam.name, end) in joints):
        other, its_end = joints[beam.name, end]
        for face in Face if other.table.has_bars else ():
            found[end, face] = area_at_end(basis, other.table, other.shape.length, its_end, face)
    return found
