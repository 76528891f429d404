"""A beam's steel at a place along it, and the cracked section that it makes."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from slabmodel.basics.directions import Face
from slabmodel.parts.bars import STEEL_MODULUS, Counted, read_counted
from slabmodel.parts.beams import Beam
from slabmodel.parts.members import Fitments

ASSUMED_COVER, ASSUMED_FITMENT, ASSUMED_BAR = 0.035, 0.010, 0.020
"""In m, for working out the steel needed where the model gives none."""

_LEAST_GAP = 0.03  # m between bars, for 20 mm aggregate to pass


class Run(NamedTuple):
    """Some bars along one face, between two distances from the beam's first point."""

    bars: Counted
    start: float = -math.inf
    end: float = math.inf


def runs_of(table: Beam, face: Face) -> list[Run]:
    """Return all the bars of one face."""
    through = [Run(bars) for bars in read_counted(getattr(table, face.word))]
    return through + [
        Run(bars, *each.between) for each in table.extra for bars in read_counted(getattr(each, face.word))
    ]


def fitments_at(table: Beam, s: float) -> Fitments | None:
    """Return the fitments at a distance along a beam."""
    own = [each.fitments for each in table.extra if each.fitments and each.between[0] <= s <= each.between[1]]
    return own[-1] if own else table.fitments


class Chord(NamedTuple):
    """The bars of one face at a section: their area in mm2, and lengths in m."""

    area: float
    inset: float  # from the face to their centroid
    bar: float  # the largest
    number: int
    layers: int
    spacing: float  # in the outer layer


@lru_cache(maxsize=1024)
def chord_of(bars: tuple[Counted, ...], width: float, edge: float) -> Chord:
    """Pack bars into layers, the largest outermost. `edge` is the cover with the fitment."""
    sizes = sorted((each.size / 1000 for each in bars for _ in range(each.number)), reverse=True)
    if not sizes:
        return Chord(0.0, edge + ASSUMED_BAR / 2, ASSUMED_BAR, 0, 0, math.inf)
    gap, room = max(_LEAST_GAP, sizes[0]), width - 2 * edge
    across = max(math.floor((room + gap) / (sizes[0] + gap) + 1e-9), 1)
    insets = [edge + index // across * (sizes[0] + gap) + size / 2 for index, size in enumerate(sizes)]
    inset = sum(own * size**2 for own, size in zip(insets, sizes, strict=True)) / sum(size**2 for size in sizes)
    spacing = (room - sizes[0]) / max(min(len(sizes), across) - 1, 1)
    return Chord(sum(each.area for each in bars), inset, sizes[0], len(sizes), math.ceil(len(sizes) / across), spacing)


def edge_at(table: Beam, s: float) -> float:
    """Return the distance from a face to the main bars."""
    fitments = fitments_at(table, s)
    return (table.cover or ASSUMED_COVER) + (fitments.bar if fitments else 0.0 if table.has_bars else ASSUMED_FITMENT)


def chord_at(table: Beam, runs: Sequence[Run], s: float) -> Chord:
    """Return the bars that are at a distance along a beam, of some runs."""
    return chord_of(tuple(run.bars for run in runs if run.start <= s <= run.end), table.width or 0.0, edge_at(table, s))


def cracked_tee(
    area: float, d: float, modulus: float, web: float, flange: float, thickness: float
) -> tuple[float, float]:
    """Return the neutral axis's depth and the second moment of a cracked T, for mm2 of steel and a modulus in MPa."""
    steel = STEEL_MODULUS / modulus * area / 1e6
    axis, wings = (math.sqrt(steel**2 + 2 * flange * steel * d) - steel) / flange, flange - web
    if axis <= thickness:
        return axis, flange * axis**3 / 3 + steel * (d - axis) ** 2
    linear = steel + wings * thickness
    axis = (math.sqrt(linear**2 + web * (2 * steel * d + wings * thickness**2)) - linear) / web
    return axis, (flange * axis**3 - wings * (axis - thickness) ** 3) / 3 + steel * (d - axis) ** 2
