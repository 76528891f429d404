"""One slab-column connection, or a patch load."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

import numpy as np
import shapely
from pydantic import BeforeValidator, Field, model_validator

from codecheck.punching.perimeter import Site
from slabmodel.basics.arguments import Pair, Places, Quantity, Table
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Ring
from slabmodel.basics.units import Cover, Distance, LineLoad, Span, SteelStrength, Strength, Thickness, Width
from slabmodel.parts.members import Fitments, Size, twice
from slabmodel.parts.part import Part


def _ratio(value: Any) -> Any:
    if isinstance(value, int | float) and value > 0.1:
        raise ValueError(f"{value:g} is implausible for a ratio. Did you mean {value:g} %, which is {value / 100:g}?")
    return value


Ratio = Annotated[float, Field(ge=0), BeforeValidator(_ratio)]
Ratios = Annotated[tuple[Ratio, Ratio], BeforeValidator(twice)]
Spans = Annotated[tuple[Span, Span], BeforeValidator(twice)]

_NEEDED = {
    "steel_ratio": "the ratio of the steel in tension at the column, such as 0.01",
    "span": "the spans between columns, in m",
    "width": "the width of slab that shares the applied moment, in m",
    "thickness": "the slab's overall depth, in m",
    "edge_distance": "from the load's centre to the free edge, in m",
}


class Connection(Part):
    """A column's `size` or `diameter`, the slab's mean effective depth `d`, and `fc`.

    An "edge" `position` has its free edge on the -x side, and a "corner" on -x and -y, each `overhang`
    beyond the face. `openings` are measured from the column's centre. Pairs are for x and y; one value
    serves for both. A method that needs one of the other values asks for it.
    """

    size: Size | None = None
    diameter: Width | None = None
    d: Thickness
    fc: Strength
    position: Literal["interior", "edge", "corner"] = "interior"
    overhang: Annotated[tuple[Distance, Distance], BeforeValidator(twice)] = (0.0, 0.0)
    openings: tuple[Ring, ...] = ()
    thickness: Thickness | None = None
    fitments: Fitments | None = None
    spandrel: tuple[Thickness, Thickness] | None = None
    steel_ratio: Ratios | None = None
    fy: SteelStrength = 500.0
    aggregate: Cover = 0.02
    span: Spans | None = None
    depths: tuple[Thickness, Thickness] | None = None
    opposite_steel_ratio: Ratios = (0.0, 0.0)
    continuity: Annotated[float, Field(ge=0)] = 0.0
    width: Spans | None = None
    strip_length: Spans | None = None
    self_weight_shear: LineLoad = 0.0
    support_gap: Span | None = None
    support_distance: Span | None = None
    edge_distance: Distance | None = None
    shear_head: bool = False

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            d: Quantity,
            fc: Quantity,
            size: Pair | None = ...,
            diameter: Quantity | None = ...,
            position: Literal["interior", "edge", "corner"] = ...,
            overhang: Pair = ...,
            openings: Sequence[Places] = ...,
            thickness: Quantity | None = ...,
            fitments: Fitments | Table | None = ...,
            spandrel: Sequence[Quantity] | None = ...,
            steel_ratio: float | Sequence[float] | None = ...,
            fy: Quantity = ...,
            aggregate: Quantity = ...,
            span: Pair | None = ...,
            depths: Sequence[Quantity] | None = ...,
            opposite_steel_ratio: float | Sequence[float] = ...,
            continuity: float = ...,
            width: Pair | None = ...,
            strip_length: Pair | None = ...,
            self_weight_shear: Quantity = ...,
            support_gap: Quantity | None = ...,
            support_distance: Quantity | None = ...,
            edge_distance: Quantity | None = ...,
            shear_head: bool = ...,
        ) -> None: ...

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        self._one_of("size", "diameter")
        if self.thickness and self.thickness <= self.d:
            raise ValueError("thickness must be more than d")
        if self.position == "interior" and (any(self.overhang) or self.spandrel):
            raise ValueError('overhang and spandrel need a free edge. Set position to "edge" or "corner"')
        if self.depths and abs(sum(self.depths) / 2 - self.d) > 0.001:
            raise ValueError("d must be the mean of the two depths")
        return self


def needed(connection: Connection, key: str, method: str) -> Any:
    """Return a value that a method cannot do without, or ask for it."""
    if (value := getattr(connection, key)) is None:
        raise RequestError(f"{method} needs the connection's {key}: {_NEEDED[key]}.")
    return value


def site_of(connection: Connection) -> Site:
    """Return the connection's geometry."""
    half = np.array(connection.size or (connection.diameter,) * 2) / 2
    loaded = shapely.box(*-half, *half) if connection.size else shapely.Point(0, 0).buffer(half[0], quad_segs=64)
    edges = ("interior", "edge", "corner").index(connection.position)
    low = np.where(np.arange(2) < edges, -half - connection.overhang, -200.0)
    openings = tuple(shapely.Polygon(corners) for corners in connection.openings)
    for index, opening in enumerate(openings):
        if opening.contains(shapely.Point(0, 0)):
            raise RequestError(f"openings[{index}] covers the column's centre. Measure openings from that centre.")
    slab = shapely.box(*low, 200, 200).difference(shapely.union_all(openings))
    return Site(loaded, slab, openings, connection.size is None)
