"""The types of what users give and get back, for their editors and type checkers."""

from collections.abc import Mapping, Sequence
from typing import Literal, TypeVar

from slabmodel.basics.shapes import Array

Quantity = float | str
"""A number in the package's unit, or text with its own, such as "250 mm"."""

Quantities = Sequence[float] | Sequence[Sequence[float]] | list[str] | tuple[Quantity, ...] | Array
"""Several quantities, in an array of any shape."""

Pair = Quantity | Sequence[Quantity]
"""Two quantities, or one that serves for both."""

Place = Sequence[Quantity] | Array
"""A point (x, y)."""

Places = Sequence[Place | Mapping[str, Place]] | Array
"""The points of a line, or the corners of a region. {"via": point} between two of them makes an arc."""

Table = Mapping[str, object]
"""A table of the model as keys and values, in place of its class."""

Critical = Literal["face", "centre"] | float
"""Where a design section lies at a support: a word, or a share of the way from centre to face."""

Value = TypeVar("Value", float, Array)
"""A result at one place, or at an array of places."""
