"""Beams that carry each other on, end to end, and so are one member however they are drawn."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from slabmodel.basics.directions import End
from slabmodel.basics.shapes import SNAP, unit
from slabmodel.placed.beams import PlacedBeam

_IN_LINE = 0.94  # the cosine of a turn of 20 degrees

Joints = dict[tuple[str, End], tuple[PlacedBeam, End]]
"""For a beam's name and one of its ends: the beam that carries it on, and which end of that it meets."""


class Link(NamedTuple):
    """A beam in a chain, which it enters at some distance."""

    beam: PlacedBeam
    offset: float
    is_reversed: bool

    def along_chain(self, s: Any) -> Any:
        """Return distances along the beam as distances along the chain."""
        return self.offset + (self.beam.shape.length - s if self.is_reversed else s)

    def along_beam(self, s: Any) -> Any:
        """Return the reverse."""
        return self.beam.shape.length - (s - self.offset) if self.is_reversed else s - self.offset


def joints_of(beams: Sequence[PlacedBeam]) -> Joints:
    """Return where beams that have a section meet in line, with no pin. At a fork the straightest go on."""
    ends = [(beam, end) for beam in beams for end in End if beam.table.width and beam.table.ends[end] == "fixed"]
    legs = np.reshape([beam.legs[-1] if end is End.END else beam.legs[0, ::-1] for beam, end in ends], (-1, 2, 2))
    points, ways, found = shapely.points(legs[:, 1]), unit(legs[:, 1] - legs[:, 0]), Joints()
    pairs = shapely.STRtree(points).query(points, "dwithin", distance=2 * SNAP).T.tolist()
    for one, other in sorted(pairs, key=lambda pair: float(ways[pair[0]] @ ways[pair[1]])):
        keys = [(ends[each][0].name, ends[each][1]) for each in (one, other)]
        if ways[one] @ ways[other] < -_IN_LINE and keys[0][0] != keys[1][0] and not found.keys() & keys:
            found |= {keys[0]: ends[other], keys[1]: ends[one]}
    return found


def chains_of(beams: Sequence[PlacedBeam]) -> list[list[Link]]:
    """Return every beam that has a section in one chain, which may be of itself alone."""
    joints, taken, chains = joints_of(beams), set[str](), []
    starts = [(beam, end) for end in End for beam in beams if beam.table.width]
    for start in sorted(starts, key=lambda each: (each[0].name, each[1]) in joints):  # rings come last
        chain, offset = list[Link](), 0.0
        entered: tuple[PlacedBeam, End] | None = start
        while entered and entered[0].name not in taken:
            beam, end = entered
            chain.append(Link(beam, offset, end is End.END))
            taken.add(beam.name)
            offset, entered = offset + beam.shape.length, joints.get((beam.name, End(1 - end)))
        chains += [chain] if chain else []
    return chains
