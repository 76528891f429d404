"""The slab itself: its concrete, its shape, its grid and its changes of thickness."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, field_validator, model_validator

from slabmodel.basics.arguments import Places, Quantity, Table
from slabmodel.basics.shapes import SNAP, Array, Line, Ring
from slabmodel.basics.units import Angle, Coordinate, Modulus, Strength, Thickness, UnitWeight
from slabmodel.parts.part import Name, Part

GRADES = (20, 25, 32, 40, 50, 65, 80, 100)
_MODULI = (24000, 26700, 30100, 32800, 34800, 37400, 39600, 42200)


def mean_modulus(fc: float) -> float:
    """Return Ec in MPa for normal-weight concrete of 20 to 100 MPa, linear between the standard grades.

    AS 3600:2009 and 2018 Table 3.1.2.
    """
    return float(np.interp(fc, GRADES, _MODULI))


class Concrete(Part):
    """The concrete: strength `fc` and modulus `E` in MPa, and `unit_weight` in kN/m3."""

    fc: Strength | None = None
    E: Modulus | None = None
    nu: Annotated[float, Field(ge=0, lt=0.5, strict=True)] = 0.2
    unit_weight: UnitWeight = 24.0

    if TYPE_CHECKING:

        def __init__(
            self, *, fc: Quantity | None = ..., E: Quantity | None = ..., nu: float = ..., unit_weight: Quantity = ...
        ) -> None: ...

    @model_validator(mode="after")
    def _has_modulus(self) -> Self:
        if self.E is None and self.fc is None:
            raise ValueError("give fc, or E, or both")
        if self.E is None and self.fc is not None and not GRADES[0] <= self.fc <= GRADES[-1]:
            raise ValueError(f"E follows from fc only between 20 and 100 MPa, and fc is {self.fc:g}. Give E")
        return self

    @property
    def modulus(self) -> float:
        """The modulus in use, in MPa: `E` if given, and otherwise the mean for `fc`."""
        return self.E or mean_modulus(self.fc or 0.0)


class Slab(Part):
    """The slab's thickness and shape. With no `outline` it covers the grid, out to the edge columns' faces."""

    thickness: Thickness
    outline: Ring | None = None
    openings: tuple[Ring, ...] = ()

    if TYPE_CHECKING:

        def __init__(
            self, *, thickness: Quantity, outline: Places | None = ..., openings: Sequence[Places] = ...
        ) -> None: ...


class Grid(Part):
    """The lines that name the panels, the frames and the design strips. Spans come from the supports."""

    x: Annotated[tuple[Coordinate, ...], Field(min_length=2)]
    y: Annotated[tuple[Coordinate, ...], Field(min_length=2)]

    if TYPE_CHECKING:

        def __init__(self, *, x: Sequence[Quantity] | Array, y: Sequence[Quantity] | Array) -> None: ...

    @field_validator("x", "y")
    @classmethod
    def _ascends(cls, lines: tuple[float, ...]) -> tuple[float, ...]:
        for first, second in pairwise(lines):
            if second - first <= 2 * SNAP:
                raise ValueError(f"{second:g} follows {first:g}. List the lines' positions in rising order")
        return lines


class Ribs(Part):
    """Ribs of one `width` and `spacing` under a `topping`, `along` "x", "y" or "both", turned by an `angle`.

    `twist` is the share of its twisting stiffness that the slab is given. Cracking takes away much of it.
    """

    width: Thickness
    spacing: Thickness
    topping: Thickness
    along: Literal["x", "y", "both"] = "both"
    angle: Angle = 0.0
    twist: Annotated[float, Field(ge=0.01, le=1, strict=True)] = 1.0

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            width: Quantity,
            spacing: Quantity,
            topping: Quantity,
            along: Literal["x", "y", "both"] = ...,
            angle: Quantity = ...,
            twist: float = ...,
        ) -> None: ...

    @model_validator(mode="after")
    def _has_voids(self) -> Self:
        if self.width >= self.spacing:
            raise ValueError("the ribs are as wide as their spacing, which is from centre to centre. Check both")
        return self


class Zone(Part):
    """A region of another overall thickness, solid or with `ribs`. Where zones overlap, the later one holds."""

    region: Ring
    thickness: Thickness
    ribs: Ribs | None = None

    if TYPE_CHECKING:

        def __init__(self, *, region: Places, thickness: Quantity, ribs: Ribs | Table | None = ...) -> None: ...

    @model_validator(mode="after")
    def _has_room_for_ribs(self) -> Self:
        if self.ribs and self.ribs.topping >= self.thickness:
            raise ValueError("the topping is as thick as the zone. Give the overall depth of the ribs as its thickness")
        return self


class Release(Part):
    """A joint along a `line`, which carries shear but no moment."""

    line: Line

    if TYPE_CHECKING:

        def __init__(self, *, line: Places) -> None: ...


def _straight(line: Line) -> Line:
    if len(line) > 2:
        raise ValueError("a strip is straight, so takes at most 2 entries, and no arc")
    return line


class Strip(Part):
    """A design strip of the user's own: a straight centre `line`, and a `width`."""

    name: Name
    line: Annotated[Line, AfterValidator(_straight)]
    width: Annotated[Coordinate, Field(gt=2 * SNAP)]

    if TYPE_CHECKING:

        def __init__(self, *, name: str, line: Places, width: Quantity) -> None: ...
