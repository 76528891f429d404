"""A floor's steel as bars: how many of each, how long, and where to draw them."""

from typing import NamedTuple

import numpy as np

from codecheck.as3600.anchorage import lap_length
from codecheck.basis.basis import Basis
from slabmodel.basics.directions import Face
from slabmodel.basics.shapes import Array, Geometry

STOCK_LENGTH = 12.0
"""In m: a longer bar is lapped."""


class Laid(NamedTuple):
    """Like bars in one place. Lengths are in m, and each is a whole bar's, with its cogs and laps."""

    member: str
    layer: str
    face: Face  # of the plan that shows them
    diameter: float
    spacing: float | None
    lengths: Array
    cogs: int  # the most that a bar has
    line: Geometry  # a typical one, or the length of beam that they are in
    across: Geometry | None = None  # the width over which they are spread
    kind: str = "N"  # or "L" for the wires of a mesh
    legs: int = 0  # of fitments
    laps: bool = False  # with those of the next beam


def cog_length(bar: float) -> float:
    """Return what a cog or a hook adds to a bar."""
    return 10 * bar + 0.05


def with_laps(basis: Basis, lengths: Array, bar: float, cover: float) -> Array:
    """Return the lengths of some bars, with the laps that the stock length forces."""
    lap = lap_length(bar, basis.fc, cover, basis.design.fsy)
    return lengths + lap * np.ceil(np.maximum(lengths - STOCK_LENGTH, 0) / (STOCK_LENGTH - lap))
