"""The pairs that index arrays: two axes, two faces, two extremes and two ends."""

from __future__ import annotations

from enum import IntEnum
from typing import Literal

from slabmodel.basics.wording import choose

Direction = Literal["x", "y"]
"""An axis, as a user names it."""

DIRECTIONS: tuple[Direction, ...] = ("x", "y")


class Axis(IntEnum):
    """A direction in plan: that of a span, or of a layer of bars."""

    X = 0
    Y = 1

    @classmethod
    def named(cls, direction: str) -> Axis:
        """Return the axis that a caller named."""
        return cls(DIRECTIONS.index(choose("direction", direction, DIRECTIONS)))

    @property
    def other(self) -> Axis:
        """The axis at right angles."""
        return Axis.Y if self is Axis.X else Axis.X

    @property
    def word(self) -> Direction:
        """Either "x" or "y"."""
        return DIRECTIONS[self]

    def turned(self, quarters: int) -> Axis:
        """Return the axis that this one lies along after some quarter turns."""
        return self.other if quarters % 2 else self


class Sense(IntEnum):
    """Which extreme of an envelope."""

    MAX = 0
    MIN = 1

    @property
    def sign(self) -> int:
        """The factor that makes this extreme the greatest."""
        return 1 if self is Sense.MAX else -1

    @property
    def word(self) -> str:
        """Either "max" or "min"."""
        return self.name.lower()


class Face(IntEnum):
    """A face of the slab. A sagging moment is positive, and stretches the bottom."""

    BOTTOM = 0
    TOP = 1

    @classmethod
    def designed_at(cls, location: str) -> Face:
        """Return the face that a design section is for: the bottom at a span's "peak", and the top elsewhere."""
        return cls.BOTTOM if location == "peak" else cls.TOP

    @property
    def other(self) -> Face:
        """The opposite face."""
        return Face.TOP if self is Face.BOTTOM else Face.BOTTOM

    @property
    def sense(self) -> Sense:
        """The extreme of moment that stretches it most."""
        return Sense.MAX if self is Face.BOTTOM else Sense.MIN

    @property
    def sign(self) -> int:
        """The sign of a moment that stretches it."""
        return self.sense.sign

    @property
    def word(self) -> str:
        """Either "bottom" or "top"."""
        return self.name.lower()


class End(IntEnum):
    """An end of a span."""

    START = 0
    END = 1

    @property
    def inward(self) -> int:
        """The sign of a distance from it into the span."""
        return 1 if self is End.START else -1

    @property
    def word(self) -> str:
        """Either "start" or "end", as the location of a design section."""
        return self.name.lower()


LAYERS = tuple((face, axis) for face in Face for axis in Axis)
"""The four layers of bars."""
