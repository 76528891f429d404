"""A beam, with its bars and fitments."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Self

import shapely
from pydantic import AfterValidator, BeforeValidator, model_validator

from slabmodel.basics.arguments import Places, Quantity, Table
from slabmodel.basics.shapes import Line
from slabmodel.basics.units import Cover, Distance, Rigidity, Thickness
from slabmodel.parts.bars import read_bars
from slabmodel.parts.members import CountedBars, FarEnd, Fitments, twice
from slabmodel.parts.part import Name, Part


def _spaced_bars(text: str) -> str:
    if not all(bars.spacing and bars.ductility == "N" for bars in read_bars(text)):
        raise ValueError(f'expected bars and their spacing, such as "N12-200", not {text!r}')
    return text


def _of_a_beam(fitments: Fitments) -> Fitments:
    if fitments.y1 is not None:
        raise ValueError("y1 is for a column's fitments. A beam's follow from its size and cover")
    return fitments


_BeamFitments = Annotated[Fitments, AfterValidator(_of_a_beam)]


class BeamBars(Part):
    """Steel in part of a beam, `between` two distances along it. Bars add to the beam's own, and fitments replace."""

    between: tuple[Distance, Distance]
    bottom: CountedBars | None = None
    top: CountedBars | None = None
    fitments: _BeamFitments | None = None

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            between: Sequence[Quantity],
            bottom: str | None = ...,
            top: str | None = ...,
            fitments: Fitments | Table | None = ...,
        ) -> None: ...

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if self.between[0] >= self.between[1]:
            raise ValueError("between takes two distances from the beam's first point, the lesser first")
        if not (self.bottom or self.top or self.fitments):
            raise ValueError('give some steel, such as top = "2N20"')
        return self


class Beam(Part):
    """A beam along a line, by its `width` and overall `depth`, or by the `EI` and `GJ` that it adds.

    `EI` or `GJ` given beside a width and depth replaces the value worked out from them. `ends` are "fixed" or
    "pinned": one word, or a pair for the start and the end of its line.

    `bottom` and `top` bars, such as "3N20", `side` bars, such as "N12-200", and `fitments` run its whole length.
    `cover` is to the fitments. `extra` steel is in parts of it.
    """

    name: Name | None = None
    line: Line
    width: Thickness | None = None
    depth: Thickness | None = None
    EI: Rigidity | None = None
    GJ: Rigidity | None = None
    ends: Annotated[tuple[FarEnd, FarEnd], BeforeValidator(twice)] = ("fixed", "fixed")
    bottom: CountedBars | None = None
    top: CountedBars | None = None
    side: Annotated[str, AfterValidator(_spaced_bars)] | None = None
    fitments: _BeamFitments | None = None
    cover: Cover | None = None
    extra: tuple[BeamBars, ...] = ()

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            line: Places,
            name: str | None = ...,
            width: Quantity | None = ...,
            depth: Quantity | None = ...,
            EI: Quantity | None = ...,
            GJ: Quantity | None = ...,
            ends: FarEnd | Sequence[FarEnd] = ...,
            bottom: str | None = ...,
            top: str | None = ...,
            side: str | None = ...,
            fitments: Fitments | Table | None = ...,
            cover: Quantity | None = ...,
            extra: Sequence[BeamBars | Table] = ...,
        ) -> None: ...

    @model_validator(mode="after")
    def _has_section(self) -> Self:
        if (self.width is None) != (self.depth is None):
            raise ValueError("give width and depth together")
        if self.width is None and self.EI is None:
            raise ValueError("give width and depth, or EI (and GJ, if it resists twisting)")
        return self

    @property
    def has_bars(self) -> bool:
        """Whether it has any bottom or top bars."""
        return bool(self.bottom or self.top) or any(each.bottom or each.top for each in self.extra)

    @model_validator(mode="after")
    def _holds_its_steel(self) -> Self:
        if not (self.has_bars or self.side or self.fitments or self.extra or self.cover):
            return self
        if self.width is None or self.depth is None:
            raise ValueError("a beam with steel needs its width and depth")
        if self.cover is None:
            raise ValueError('its steel has no cover. Give one, such as cover = "35 mm"')
        if min(self.width, self.depth) <= 2 * self.cover + 0.04:
            raise ValueError("its cover leaves no room for steel. Reduce that, or enlarge the beam")
        length = shapely.LineString(self.line).length
        for index in (index for index, each in enumerate(self.extra) if each.between[1] > length + 0.05):
            raise ValueError(f"extra[{index}] runs past its end. It is {length:.3f} m long, from its first point")
        return self
