"""The tables that a code check needs: reinforcement, and the design's conditions."""

from numbers import Real
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from slabmodel.bars import read_bars
from slabmodel.loads import Case
from slabmodel.members import twice
from slabmodel.part import Name, Part
from slabmodel.shapes import Ring
from slabmodel.units import Angle, Cover, SteelStrength


def _steel(value: Any) -> str | float:
    read_bars(value)
    return float(value) if isinstance(value, Real) else str(value)


Steel = Annotated[str | float, PlainValidator(_steel)]
LAYERS = ("bottom_x", "bottom_y", "top_x", "top_y")


class Reinforcement(Part):
    """Steel over the whole floor, a `region`, or a design `strip`. A later table replaces the layers it gives.

    `bottom` and `top` run both ways, or in a strip, along it. `outer` is the direction of the bars nearest
    each face, which is also that of a rectangular mesh's main wires. `ductility` and `bar` describe steel
    that is given as an area. `angle` turns the "x" bars anticlockwise, in degrees: by default 0, or in a
    strip, that of the strips.
    """

    bottom: Steel | None = None
    top: Steel | None = None
    bottom_x: Steel | None = None
    bottom_y: Steel | None = None
    top_x: Steel | None = None
    top_y: Steel | None = None
    cover: Annotated[tuple[Cover, Cover], BeforeValidator(twice)] | None = None
    outer: Literal["x", "y"] | None = None
    ductility: Literal["N", "L"] = "N"
    bar: Cover = 0.012
    region: Ring | None = None
    strip: Name | None = None
    angle: Angle | None = None

    @property
    def has_bars(self) -> bool:
        """Whether it gives any layer."""
        return any(getattr(self, key) is not None for key in ("bottom", "top", *LAYERS))

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not self.has_bars and self.cover is None:
            raise ValueError('give some steel, such as bottom = "N12-200", or at least the cover')
        return self


class Design(Part):
    """The conditions that a code check assumes. `combinations`, such as "1.35 G", replace its own for strength."""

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

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if self.crack_width not in (0.2, 0.3, 0.4):
            raise ValueError(f"crack_width is 0.2, 0.3 or 0.4 (mm), not {self.crack_width:g}")
        cases = [*self.permanent, *self.imposed, *self.ignored]
        for case in (case for case in cases if cases.count(case) > 1):
            raise ValueError(f"case {case!r} is listed twice among permanent, imposed and ignored. Keep one")
        return self
