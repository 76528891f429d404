"""What the slab is made of at one place: its thickness, and its four layers of bars."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Literal

from slabmodel.basics.directions import Axis, Face
from slabmodel.basics.shapes import (
    skew_of,
)
from slabmodel.parts.bars import Bars

ASSUMED_COVER, ASSUMED_BAR = 0.025, 0.012
"""In m, for working out the steel needed where the model gives neither."""

MAIN = -1

IN_LINE = 3.0
"""Bars within this many degrees of a direction are taken to run that way."""


@dataclass(frozen=True)
class Layer:
    """The bars on one face that run one way. `inset` is from that face to their centroid, real or assumed.

    `sources` has, for each of the `bars`, the number of its table if it is extra, and otherwise `MAIN`.
    """

    bars: tuple[Bars, ...]
    inset: float
    sources: tuple[int, ...] = field(default=(), compare=False)
    cover: float = field(default=0.0, compare=False)

    @property
    def area(self) -> float:
        """In mm2/m."""
        return sum(bars.area for bars in self.bars)

    @property
    def diameter(self) -> float:
        """Of the largest bars, in m."""
        return max((bars.diameter for bars in self.bars), default=ASSUMED_BAR)

    @property
    def spacing(self) -> float | None:
        """Of the closest bars, in m, if it is known."""
        return min((bars.spacing for bars in self.bars if bars.spacing), default=None)

    @property
    def ductility(self) -> Literal["N", "L"]:
        """Class L if any of it is."""
        return "L" if any(bars.ductility == "L" for bars in self.bars) else "N"


@dataclass(frozen=True)
class Makeup:
    """The slab at one place. `layers` are by face (bottom, top) and then by axis (x, y).

    `angles` are those of each face's x bars, in degrees from -45 to 45.
    """

    thickness: float
    layers: tuple[tuple[Layer, ...], ...]
    angles: tuple[float, ...] = (0.0, 0.0)
    outer: Axis = field(default=Axis.X, compare=False)

    def depth(self, face: Face, axis: Axis) -> float:
        """Return a layer's effective depth."""
        return self.thickness - self.layers[face][axis].inset

    def follows(self, angle: float) -> bool:
        """Return whether all its bars run along axes at an angle."""
        faces = zip(self.angles, self.layers, strict=True)
        return all(abs(skew_of(angle - own)) <= IN_LINE for own, layers in faces if any(each.bars for each in layers))

    def towards(self, angle: float) -> Makeup:
        """Return the makeup with its layers given along axes at an angle."""
        if self.angles == (angle, angle):
            return self
        turns = zip(self.layers, self.angles, strict=True)
        layers = tuple(tuple(_resolved(own, angle + 90 * axis - at) for axis in Axis) for own, at in turns)
        return Makeup(self.thickness, layers, (angle, angle), self.outer)


def _resolved(layers: tuple[Layer, ...], degrees: float) -> Layer:
    """Return the one layer that is as stiff, once cracked, as two are at some angle from the first.

    A moment at that angle loads each by its Wood-Armer share. Bending strength is never found this way.
    """
    cos, sin = abs(math.cos(math.radians(degrees))), abs(math.sin(math.radians(degrees)))
    nearest = layers[sin > cos]
    if abs(skew_of(degrees)) <= IN_LINE:
        return nearest
    inset = cos**2 * layers[0].inset + sin**2 * layers[1].inset
    if not all(layer.bars for layer in layers):
        return Layer((), inset)
    area = 1 / ((cos**2 + cos * sin) ** 2 / layers[0].area + (sin**2 + cos * sin) ** 2 / layers[1].area)
    return Layer(tuple(bars._replace(area=bars.area * area / nearest.area) for bars in nearest.bars), inset)
