"""What holds the slab up: columns, beams, walls and idealised supports."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainValidator,
    TypeAdapter,
    ValidationError,
    model_validator,
)

from slabmodel.basics.arguments import Pair, Place, Places, Quantity, Table
from slabmodel.basics.shapes import Line, Point, Ring
from slabmodel.basics.units import Angle, Cover, Height, Measure, Modulus, SteelStrength, Thickness, Width
from slabmodel.parts.bars import bar_area
from slabmodel.parts.part import Name, Part

_CANNOT_CLAMP = "a support that lifts cannot pull, so it cannot restrain rotation. Remove lifts, or let it turn"
_POINT: TypeAdapter[Point] = TypeAdapter(Point)


def twice(value: Any) -> Any:
    """Let one value stand for a pair."""
    return (value, value) if isinstance(value, str | int | float) else value


def _position(value: Any) -> Any:
    if isinstance(value, str) and value == "grid":
        return value
    try:
        return _POINT.validate_python(value)
    except ValidationError:
        raise ValueError(f'expected "grid" or a point [x, y], not {value!r:.60}') from None


def _counted_bars(text: str) -> str:
    bar_area(text)
    return text


def _spring(value: Any, unit: str) -> float:
    stiffness = Measure(unit)(value)
    if stiffness < 0:
        raise ValueError(f"a stiffness cannot be negative, and this is {stiffness:g} {unit}")
    return stiffness


def _restraint(unit: str) -> PlainValidator:
    def read(value: Any) -> Any:
        if isinstance(value, str) and value.isalpha():
            if value not in ("fixed", "free"):
                raise ValueError(f'expected "fixed", "free" or a stiffness in {unit}, not {value!r}')
            return value
        return _spring(value, unit)

    return PlainValidator(read)


Size = Annotated[tuple[Width, Width], BeforeValidator(twice)]
CountedBars = Annotated[str, AfterValidator(_counted_bars)]
SupportKind = Literal["simple", "soft", "fixed", "symmetry", "spring"]
FarEnd = Literal["fixed", "pinned"]
Restraint = Literal["fixed", "free"] | float


class Drop(Part):
    """A drop panel centred on a column. `thickness` is overall, slab included."""

    size: Size
    thickness: Thickness

    if TYPE_CHECKING:

        def __init__(self, *, size: Pair, thickness: Quantity) -> None: ...


class Capital(Part):
    """A column's flared head, by its `size` or `diameter` at the top. `depth` defaults to a 45 degree flare."""

    size: Size | None = None
    diameter: Width | None = None
    depth: Thickness | None = None

    if TYPE_CHECKING:

        def __init__(
            self, *, size: Pair | None = ..., diameter: Quantity | None = ..., depth: Quantity | None = ...
        ) -> None: ...

    @model_validator(mode="after")
    def _has_shape(self) -> Self:
        self._one_of("size", "diameter")
        return self


class Fitments(Part):
    """Closed fitments by `bar` size and `spacing`: in a beam, or in the torsion strips or spandrels at a column.

    In a beam they have some upright `legs`. At a column, `y1` is their larger dimension: by default, that of the
    strip or spandrel less 50 mm.
    """

    bar: Cover
    spacing: Thickness
    fsy: SteelStrength = 500.0
    y1: Thickness | None = None
    legs: Annotated[int, Field(ge=2, le=40, strict=True)] = 2

    if TYPE_CHECKING:

        def __init__(
            self, *, bar: Quantity, spacing: Quantity, fsy: Quantity = ..., y1: Quantity | None = ..., legs: int = ...
        ) -> None: ...


class Upright(Part):
    """What columns and walls share: the storeys that restrain the slab, or a restraint given outright."""

    name: Name | None = None
    below: Height | None = None
    above: Height | None = None
    far_end: Annotated[tuple[FarEnd, FarEnd], BeforeValidator(twice)] = ("fixed", "fixed")
    E: Modulus | None = None
    shortening: bool = False
    rotation: Restraint | None = None

    @model_validator(mode="after")
    def _has_one_restraint(self) -> Self:
        if self.rotation is not None and (self.below or self.above):
            raise ValueError("give storey heights (below, above) or rotation, not both")
        if self.shortening and not self.below:
            raise ValueError("shortening needs the height of the storey below. Give below")
        return self


class Column(Upright):
    """A column at a point, or one at every crossing of the grid. `angle` turns it anticlockwise.

    `shear_head` is the overall size of a shear head or of rails of studs, from tip to tip. `integrity_bars`, such
    as "3N20", run through the column each way in the bottom of the slab.
    """

    at: Annotated[Literal["grid"] | Point, PlainValidator(_position)]
    size: Size | None = None
    diameter: Width | None = None
    angle: Angle = 0.0
    capital: Capital | None = None
    drop: Drop | None = None
    fitments: Fitments | None = None
    shear_head: Size | None = None
    integrity_bars: CountedBars | None = None
    rotation: Annotated[Restraint, _restraint("kNm/rad")] | None = None

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            at: Literal["grid"] | Place,
            size: Pair | None = ...,
            diameter: Quantity | None = ...,
            angle: Quantity = ...,
            capital: Capital | Table | Pair | None = ...,
            drop: Drop | Table | None = ...,
            fitments: Fitments | Table | None = ...,
            shear_head: Pair | None = ...,
            name: str | None = ...,
            below: Quantity | None = ...,
            above: Quantity | None = ...,
            far_end: FarEnd | Sequence[FarEnd] = ...,
            E: Quantity | None = ...,
            shortening: bool = ...,
            rotation: Quantity | None = ...,
            integrity_bars: str | None = ...,
        ) -> None: ...

    @model_validator(mode="before")
    @classmethod
    def _capital_shaped_like_shaft(cls, fields: Any) -> Any:
        capital = fields.get("capital") if isinstance(fields, Mapping) else None
        if capital is None or isinstance(capital, Mapping | Capital):
            return fields
        is_round = fields.get("diameter") is not None and isinstance(capital, str | int | float)
        return {**fields, "capital": {"diameter" if is_round else "size": capital}}

    @model_validator(mode="after")
    def _has_shape(self) -> Self:
        self._one_of("size", "diameter")
        if self.fitments and self.fitments.legs != 2:
            raise ValueError("fitments.legs is for beams. At a column only the closed outer fitment counts")
        if self.capital and min(a - b for a, b in zip(sides(self.capital), sides(self), strict=True)) < 0:
            raise ValueError("the capital is narrower than the column. Give its whole width at the top")
        if self.shear_head and min(a - b for a, b in zip(self.shear_head, sides(self), strict=True)) <= 0:
            raise ValueError("the shear head is no wider than the column. Give its whole size, from tip to tip")
        return self


def sides(shape: Column | Capital) -> tuple[float, float]:
    """Return the overall widths of a column or capital along its own two axes."""
    return shape.size or (shape.diameter or 0.0, shape.diameter or 0.0)


class Wall(Upright):
    """A wall along a line, which may turn corners. It supports the slab on its centreline.

    One that is as short as a column takes `integrity_bars` as a column does. If it `lifts`, the slab only rests on it.
    """

    line: Line
    thickness: Thickness
    integrity_bars: CountedBars | None = None
    rotation: Annotated[Restraint, _restraint("kNm/rad/m")] | None = None
    lifts: bool = False

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            line: Places,
            thickness: Quantity,
            name: str | None = ...,
            below: Quantity | None = ...,
            above: Quantity | None = ...,
            far_end: FarEnd | Sequence[FarEnd] = ...,
            E: Quantity | None = ...,
            shortening: bool = ...,
            rotation: Quantity | None = ...,
            integrity_bars: str | None = ...,
            lifts: bool = ...,
        ) -> None: ...

    @model_validator(mode="after")
    def _can_lift(self) -> Self:
        if self.lifts and self.rotation not in (None, "free", 0):
            raise ValueError(_CANNOT_CLAMP)
        return self


class Support(Part):
    """An idealised support: along a `line`, `at` a point, on all `edges` of the outline, or a bed under a `region`.

    `stiffness` (kN/m at a point, kN/m per m on a line, kPa/m in a bed) makes it yield under load, and `rotation`
    (kNm/rad per m) restrains turning about a line. One that `lifts` cannot pull.
    """

    name: Name | None = None
    line: Line | None = None
    at: Point | None = None
    edges: Literal["all"] | None = None
    kind: SupportKind = "simple"
    stiffness: float | None = None
    rotation: Annotated[float, PlainValidator(lambda value: _spring(value, "kNm/rad/m"))] | None = None
    region: Ring | None = None
    lifts: bool = False

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            name: str | None = ...,
            line: Places | None = ...,
            at: Place | None = ...,
            edges: Literal["all"] | None = ...,
            kind: SupportKind = ...,
            stiffness: Quantity | None = ...,
            rotation: Quantity | None = ...,
            region: Places | None = ...,
            lifts: bool = ...,
        ) -> None: ...

    @model_validator(mode="before")
    @classmethod
    def _stiffness_in_its_unit(cls, fields: Any) -> Any:
        if not isinstance(fields, Mapping) or fields.get("stiffness") is None:
            return fields
        unit = "kN/m" if fields.get("at") is not None else "kN/m/m" if fields.get("region") is None else "kPa/m"
        try:
            return {"kind": "spring", **fields, "stiffness": _spring(fields["stiffness"], unit)}
        except ValueError as error:
            raise ValueError(f"stiffness: {error}") from None

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        at_point = self._one_of("line", "at", "edges", "region") == "at"
        if self.region and (not self.stiffness or self.rotation is not None):
            raise ValueError("a region is a bed of springs. Give its stiffness in kPa/m, and no rotation")
        if self.lifts and (self.rotation or self.kind in ("fixed", "symmetry")):
            raise ValueError(_CANNOT_CLAMP)
        if at_point and (self.kind in ("fixed", "symmetry") or self.rotation):
            raise ValueError("a point cannot restrain a plate's rotation. Use a column, which has a footprint")
        if (self.kind == "spring") != (self.stiffness is not None):
            raise ValueError('kind = "spring" and stiffness go together. Give both or neither')
        if self.rotation is not None and self.kind in ("fixed", "symmetry"):
            raise ValueError(f'a {self.kind} support cannot turn. Remove rotation, or use kind = "simple"')
        return self
