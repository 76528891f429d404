"""The tables that a code check needs: reinforcement, and the design's conditions."""

from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from slabmodel.basics.arguments import Pair, Places, Quantity
from slabmodel.basics.directions import Direction
from slabmodel.basics.shapes import Ring
from slabmodel.basics.units import Angle, Cover, Pressure, SteelStrength
from slabmodel.parts.bars import read_bars
from slabmodel.parts.loads import Case
from slabmodel.parts.members import twice
from slabmodel.parts.part import Name, Part


def _steel(value: Any) -> str | float:
    read_bars(value)
    return float(value) if isinstance(value, Real) else str(value)


SteelGiven = Annotated[str | float, PlainValidator(_steel)]
Exposure = Literal["A1", "A2", "B1", "B2", "C1", "C2"]
_Share = Annotated[float, Field(ge=0.01, le=1, strict=True)]
_LAYER_KEYS = ("bottom_x", "bottom_y", "top_x", "top_y")


class Reinforcement(Part):
    """Steel over the whole floor, a `region`, or a design `strip`. A later table replaces the layers it gives.

    `bottom` and `top` run both ways, or in a strip, along it. `outer` is the direction of the bars nearest
    each face, which is also that of a rectangular mesh's main wires. `ductility` and `bar` describe steel
    that is given as an area. `angle` turns the "x" bars anticlockwise, in degrees: by default 0, or in a
    strip, that of the strips. `extra` bars are added to those of earlier tables, and stop at their own region's edge.
    """

    bottom: SteelGiven | None = None
    top: SteelGiven | None = None
    bottom_x: SteelGiven | None = None
    bottom_y: SteelGiven | None = None
    top_x: SteelGiven | None = None
    top_y: SteelGiven | None = None
    cover: Annotated[tuple[Cover, Cover], BeforeValidator(twice)] | None = None
    outer: Literal["x", "y"] | None = None
    ductility: Literal["N", "L"] = "N"
    bar: Cover = 0.012
    region: Ring | None = None
    strip: Name | None = None
    angle: Angle | None = None
    extra: bool = False

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            bottom: Quantity | None = ...,
            top: Quantity | None = ...,
            bottom_x: Quantity | None = ...,
            bottom_y: Quantity | None = ...,
            top_x: Quantity | None = ...,
            top_y: Quantity | None = ...,
            cover: Pair | None = ...,
            outer: Direction | None = ...,
            ductility: Literal["N", "L"] = ...,
            bar: Quantity = ...,
            region: Places | None = ...,
            strip: str | None = ...,
            angle: Quantity | None = ...,
            extra: bool = ...,
        ) -> None: ...

    @property
    def has_bars(self) -> bool:
        """Whether it gives any layer."""
        return any(getattr(self, key) is not None for key in ("bottom", "top", *_LAYER_KEYS))

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not self.has_bars and self.cover is None:
            raise ValueError('give some steel, such as bottom = "N12-200", or at least the cover')
        return self


class Design(Part):
    """The conditions that a code check assumes. `combinations`, such as "1.35 G", replace its own for strength.

    For a cracked analysis, `construction_load` is what the young slab carries beyond its own weight. The `cracked_`
    keys are the shares of their stiffness that beams keep in bending and in torsion, and that columns and walls keep.
    With an `exposure` class, cover is checked.
    """

    permanent: tuple[Case, ...] = ("G",)
    imposed: tuple[Case, ...] = ("Q",)
    ignored: tuple[Case, ...] = ()
    use: Literal["ordinary", "storage", "roof"] = "ordinary"
    patterns: Literal["all", "code"] = "all"
    fsy: SteelStrength = 500.0
    environment: Literal["arid", "interior", "temperate", "coastal"] = "interior"
    crack_control: Literal["minor", "moderate", "strong"] = "minor"
    crack_width: Annotated[float, Field(strict=True)] = 0.3
    restrained: bool = True
    deflection_limit: Annotated[float, Field(ge=50)] = 250.0
    incremental_limit: Annotated[float, Field(ge=50)] | None = None
    combinations: Annotated[tuple[str, ...], Field(min_length=1)] | None = None
    construction_load: Annotated[Pressure, Field(ge=0)] | None = None
    cracked_beams: _Share = 0.3
    cracked_torsion: _Share = 0.2
    cracked_columns: _Share = 0.5
    exposure: Exposure | None = None

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            permanent: Sequence[str] = ...,
            imposed: Sequence[str] = ...,
            ignored: Sequence[str] = ...,
            use: Literal["ordinary", "storage", "roof"] = ...,
            patterns: Literal["all", "code"] = ...,
            fsy: Quantity = ...,
            environment: Literal["arid", "interior", "temperate", "coastal"] = ...,
            crack_control: Literal["minor", "moderate", "strong"] = ...,
            crack_width: float = ...,
            restrained: bool = ...,
            deflection_limit: float = ...,
            incremental_limit: float | None = ...,
            combinations: Sequence[str] | None = ...,
            construction_load: Quantity | None = ...,
            cracked_beams: float = ...,
            cracked_torsion: float = ...,
            cracked_columns: float = ...,
            exposure: Exposure | None = ...,
        ) -> None: ...

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if self.crack_width not in (0.2, 0.3, 0.4):
            raise ValueError(f"crack_width is 0.2, 0.3 or 0.4 (mm), not {self.crack_width:g}")
        cases = [*self.permanent, *self.imposed, *self.ignored]
        for case in (case for case in cases if cases.count(case) > 1):
            raise ValueError(f"case {case!r} is listed twice among permanent, imposed and ignored. Keep one")
        return self
