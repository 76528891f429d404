"""A load, in a named case."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Self

import numpy as np
import shapely
from pydantic import AfterValidator, TypeAdapter, ValidationError, model_validator

from slabmodel.basics.arguments import Pair, Place, Places, Quantity
from slabmodel.basics.shapes import Geometry, Line, Point, Ring, overlap, segments
from slabmodel.basics.units import Force, LineLoad, Pressure, Settlement, Width
from slabmodel.parts.members import Size
from slabmodel.parts.part import Name, Part

SELF_WEIGHT = "G"
"""The case that takes the concrete's own weight."""

Case = Annotated[Name, AfterValidator(lambda name: name.upper() if name in ("g", "q") else name)]
"""A load case's name. G and Q have meanings, and are known in either case."""

_REGION: TypeAdapter[Ring] = TypeAdapter(Ring)
_SMALL_PATCH, _MOST_BEARING = 4.0, 1e5  # m2 and kPa
_PLACES = {"pressure": ("region",), "force": ("at",), "line_load": ("line",), "settlement": ("support", "at")}


class Load(Part):
    """One load, positive downward.

    Give a `pressure` (on the whole slab or a `region`), a `force` `at` a point, a `line_load` along a
    `line`, or the `settlement` of a `support` (by name) or of the supports `at` a point. A force may be spread
    over a `size` along x and y, and a line load over a `width`.
    """

    case: Case
    pressure: Pressure | None = None
    region: Ring | None = None
    force: Force | None = None
    at: Point | None = None
    line_load: LineLoad | None = None
    line: Line | None = None
    settlement: Settlement | None = None
    support: Name | None = None
    size: Size | None = None
    width: Width | None = None

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            case: str,
            pressure: Quantity | None = ...,
            region: Places | None = ...,
            force: Quantity | None = ...,
            at: Place | None = ...,
            line_load: Quantity | None = ...,
            line: Places | None = ...,
            settlement: Quantity | None = ...,
            support: str | None = ...,
            size: Pair | None = ...,
            width: Quantity | None = ...,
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
        kind = self._one_of(*_PLACES)
        wanted = " or ".join(_PLACES[kind])
        given = [key for key in ("region", "at", "line", "support") if getattr(self, key) is not None]
        for key in given:
            if key not in _PLACES[kind]:
                raise ValueError(f"{key} does not go with {kind}. Place it with {wanted}")
        if kind != "pressure" and len(given) != 1:
            raise ValueError(f"{kind} needs one place. Give {wanted}")
        for key, owner in (("size", "force"), ("width", "line_load")):
            if getattr(self, key) is not None and kind != owner:
                raise ValueError(f"{key} goes with {owner}, not with {kind}. Remove it")
        return self

    @property
    def intensity(self) -> float:
        """Its pressure, line load or force; zero for a settlement."""
        return self.pressure or self.line_load or self.force or 0.0

    @property
    def place(self) -> Geometry | None:
        """Its region, line or point, or None if it has none."""
        if self.region or self.line:
            return shapely.Polygon(self.region) if self.region else shapely.LineString(self.line)
        return shapely.Point(self.at) if self.at else None

    def spread(self, slab: Geometry) -> list["Load"]:
        """Return a load that has a size or width as pressures, whose whole total is on the slab."""
        if self.size and self.at:
            totals = [
                (
                    self.intensity,
                    shapely.box(
                        *np.subtract(self.at, np.divide(self.size, 2)), *np.add(self.at, np.divide(self.size, 2))
                    ),
                )
            ]
        elif self.width:
            legs = shapely.linestrings(segments(self.place))
            totals = [(self.intensity * leg.length, leg.buffer(self.width / 2, cap_style="flat")) for leg in legs]
        else:
            return [self]
        return [
            Load.model_construct(
                case=self.case, pressure=total / area, region=tuple(shape.exterior.coords[:-1]), size=self.size
            )
            for total, shape in totals
            if (area := overlap(shape, slab).area)
        ]
