"""A floor laid out as geometry, which is what the analyses work from."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import shapely

from slabmodel.beams import PlacedBeam
from slabmodel.bearings import Bearing
from slabmodel.columns import PlacedColumn
from slabmodel.loads import SELF_WEIGHT, Load
from slabmodel.panels import Panels
from slabmodel.shapes import SNAP, Array, Geometry
from slabmodel.units import KPA_PER_MPA

if TYPE_CHECKING:
    from slabmodel.floor import Floor


@dataclass(frozen=True)
class Thicknesses:
    """The slab's thickness from place to place."""

    general: float
    zones: tuple[tuple[Geometry, float], ...]
    drops: tuple[tuple[Geometry, float], ...]

    @property
    def regions(self) -> list[Geometry]:
        """The outlines of the zones and drops."""
        return [region for region, _ in self.zones + self.drops]

    def at(self, points: Array) -> Array:
        """Return the thickness at points (point, xy). A later zone wins; a drop only ever thickens."""
        thickness = np.full(len(points), self.general)
        for region, value in self.zones:
            thickness[shapely.intersects_xy(region, points)] = value
        for region, value in self.drops:
            thickness[shapely.intersects_xy(region, points) & (thickness < value)] = value
        return thickness

    def parts(self, shape: Geometry) -> list[tuple[Geometry, float]]:
        """Return a region cut into parts of one thickness each."""
        edges = shapely.union_all([shape.boundary, *(r.boundary for r in self.regions if r.intersects(shape))])
        faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(edges)))
        inside = shapely.point_on_surface(faces)
        kept = shapely.contains(shape, inside)
        return list(zip(faces[kept], self.at(shapely.get_coordinates(inside[kept])).tolist(), strict=True))


@dataclass(frozen=True, eq=False)
class Plan:
    """What the analyses need to know of a floor, in its own coordinates."""

    floor: Floor
    outline: Geometry
    slab: Geometry  # the outline less the openings
    thickness: Thicknesses
    columns: tuple[PlacedColumn, ...]
    bearings: tuple[Bearing, ...]
    beams: tuple[PlacedBeam, ...]
    panels: Panels
    warnings: tuple[str, ...]

    @property
    def modulus(self) -> float:
        """The slab's modulus, in kPa."""
        return self.floor.concrete.modulus * KPA_PER_MPA

    @property
    def supports(self) -> tuple[PlacedColumn | Bearing, ...]:
        """Everything that has a reaction: columns, then walls, then idealised supports."""
        return self.columns + self.bearings

    @property
    def cases(self) -> tuple[str, ...]:
        """The load cases, in the order of first mention."""
        own = [SELF_WEIGHT] if self.floor.concrete.unit_weight else []
        return tuple(dict.fromkeys(own + [load.case for load in self.floor.loads]))

    def settled_by(self, load: Load) -> list[int]:
        """Return the indices of the supports that a settlement moves."""
        shapes = [column.head for column in self.columns] + [bearing.shape for bearing in self.bearings]
        return [
            index
            for index, (support, shape) in enumerate(zip(self.supports, shapes, strict=True))
            if support.vertical
            and (shape.distance(shapely.Point(load.at)) <= SNAP if load.at else support.name == load.support)
        ]
