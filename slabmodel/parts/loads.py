"""A load, in a named case."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Self

import numpy as np
import shapely
from pydantic import AfterValidator, TypeAdapter, ValidationError, model_validator

from slabmodel.basics.arguments import Pair, Place, Places, Quantity
from slabmodel.basics.shapes import Array, Geometry, Line, Point, Ring
from slabmodel.basics.units import Force, LineLoad, Moment, Pressure, Settlement, Width
from slabmodel.parts.members import Size
from slabmodel.parts.part import Name, Part, one_or_two

SELF_WEIGHT = "G"
"""The case that takes the concrete's own weight."""

Case = Annotated[Name, AfterValidator(lambda name: name.upper() if name in ("g", "q") else name)]
"""A load case's name. G and Q have meanings, and are known in either case."""

_REGION: TypeAdapter[Ring] = TypeAdapter(Ring)
_SMALL_PATCH, _MOST_BEARING = 4.0, 1e5  # m2 and kPa
_PLACES = {"pressure": ("region",), "force": ("at",), "line_load": ("line",), "settlement": ("support", "at")}


class Load(Part):
    """One load, positive downward.

    Give a `pressure` (on the whole slab or a `region`), a `force` or a `moment` `at` a point, a `line_load` along a
    `line`, or the `settlement` of a `support` (by name) or of the supports `at` a point. A force or a moment may be
    spread over a `size` along x and y, and a line load over a `width`. A moment (mx, my) is positive like a downward
    force moved towards +x and +y. Two values of a line load are those at its line's start and end; two of a pressure
    are those at the two points that it varies `along`.
    """

    case: Case
    pressure: Annotated[Pressure | tuple[Pressure, Pressure], one_or_two(Pressure)] | None = None
    region: Ring | None = None
    force: Force | None = None
    at: Point | None = None
    line_load: Annotated[LineLoad | tuple[LineLoad, LineLoad], one_or_two(LineLoad)] | None = None
    line: Line | None = None
    settlement: Settlement | None = None
    support: Name | None = None
    size: Size | None = None
    width: Width | None = None
    along: tuple[Point, Point] | None = None
    moment: tuple[Moment, Moment] | None = None

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            case: str,
            pressure: Pair | None = ...,
            region: Places | None = ...,
            force: Quantity | None = ...,
            at: Place | None = ...,
            line_load: Pair | None = ...,
            line: Places | None = ...,
            settlement: Quantity | None = ...,
            support: str | None = ...,
            size: Pair | None = ...,
            width: Quantity | None = ...,
            along: Places | None = ...,
            moment: Sequence[Quantity] | None = ...,
        ) -> None: ...

    @model_validator(mode="before")
    @classmethod
    def _heavy_on_a_small_patch(cls, fields: Any) -> Any:
        """Take a bare pressure at its word, however high, if its region is about the size of a column."""
        if not isinstance(fields, Mapping) or type(fields.get("pressure")) not in (int, float):
            return fields
        try:
            area = shapely.Polygon(_REGION.validate_python(fields.get("region"))).area
        except ValidationError:
            return fields
        is_plausible = area <= _SMALL_PATCH and abs(fields["pressure"]) <= _MOST_BEARING
        return {**fields, "pressure": f"{fields['pressure']!r} kPa"} if is_plausible else fields

    @model_validator(mode="after")
    def _has_its_place(self) -> Self:
        is_couple = self.moment is not None and all(getattr(self, key) is None for key in _PLACES)
        kind = "force" if is_couple else self._one_of(*_PLACES)
        wanted, word = " or ".join(_PLACES[kind]), "moment" if is_couple else kind
        given = [key for key in ("region", "at", "line", "support") if getattr(self, key) is not None]
        for key in given:
            if key not in _PLACES[kind]:
                raise ValueError(f"{key} does not go with {word}. Place it with {wanted}")
        if kind != "pressure" and len(given) != 1:
            raise ValueError(f"{word} needs one place. Give {wanted}")
        for key, owner in (("size", "force"), ("moment", "force"), ("width", "line_load"), ("along", "pressure")):
            if getattr(self, key) is not None and kind != owner:
                raise ValueError(f"{key} goes with {owner}, not with {word}. Remove it")
        if isinstance(self.pressure, tuple) != (self.along is not None):
            raise ValueError("a pressure that varies takes two values, and along = [[x, y], [x, y]] for where they are")
        if self.along and np.allclose(*self.along, rtol=0, atol=2e-3):
            raise ValueError("along needs two different points")
        return self

    @property
    def values(self) -> tuple[float, float]:
        """Its pressure, line load or force at its start and at its end; zero for a settlement or a couple."""
        given = self.pressure or self.line_load or self.force or 0.0
        return given if isinstance(given, tuple) else (given, given)

    @property
    def intensity(self) -> float:
        """The greater in size of its `values`."""
        return max(self.values, key=abs)

    @property
    def gradient(self) -> Array:
        """How fast its pressure rises along x and y."""
        if self.along is None:
            return np.zeros(2)
        way = np.subtract(self.along[1], self.along[0])
        return (self.values[1] - self.values[0]) * way / (way @ way)

    def intensity_at(self, points: Array) -> Array:
        """Return its intensity at points (..., xy) of its place."""
        first, last = self.values
        if self.line and first != last:
            share = shapely.line_locate_point(self.place, shapely.points(points), normalized=True)
            return first + (last - first) * share
        return first + (points - (self.along[0] if self.along else (0, 0))) @ self.gradient

    @property
    def place(self) -> Geometry | None:
        """Its region, line or point, or None if it has none."""
        if self.region or self.line:
            return shapely.Polygon(self.region) if self.region else shapely.LineString(self.line)
        return shapely.Point(self.at) if self.at else None
