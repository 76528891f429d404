"""A load, in a named case."""

from typing import Annotated, Self

from pydantic import AfterValidator, model_validator

from slabmodel.part import Name, Part
from slabmodel.shapes import Line, Point, Ring
from slabmodel.units import Force, LineLoad, Pressure, Settlement

SELF_WEIGHT = "G"
"""The case that takes the concrete's own weight."""

Case = Annotated[Name, AfterValidator(lambda name: name.upper() if name in ("g", "q") else name)]
"""A load case's name. G and Q have meanings, and are known in either case."""

_PLACES = {"pressure": ("region",), "force": ("at",), "line_load": ("line",), "settlement": ("support", "at")}


class Load(Part):
    """One load, positive downward.

    Give a `pressure` (on the whole slab or a `region`), a `force` `at` a point, a `line_load` along a
    `line`, or the `settlement` of a `support` (by name) or of the supports `at` a point.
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
        return self
