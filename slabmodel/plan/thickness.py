"""The slab's thickness from place to place."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from slabmodel.basics.shapes import Array, Geometry, divided
from slabmodel.placed.ribs import Ribbed


@dataclass(frozen=True)
class Thicknesses:
    """A later zone wins over an earlier. A drop only ever thickens, and is solid."""

    general: float
    zones: tuple[tuple[Geometry, float], ...]
    drops: tuple[tuple[Geometry, float], ...]
    ribs: tuple[Ribbed | None, ...]  # of each zone

    @property
    def regions(self) -> list[Geometry]:
        """The outlines of the zones and drops."""
        return [region for region, _ in self.zones + self.drops]

    def at(self, points: Array) -> Array:
        """Return the overall thickness at points (point, xy)."""
        thickness = np.full(len(points), self.general)
        for region, value in self.zones:
            thickness[shapely.intersects_xy(region, points)] = value
        for region, value in self.drops:
            thickness[shapely.intersects_xy(region, points) & (thickness < value)] = value
        return thickness

    def ribbed_at(self, points: Array) -> Array:
        """Return the zone whose ribs are at each point, or -1 where the slab is solid."""
        zone = np.full(len(points), -1)
        if any(self.ribs):
            for index, ((region, _), ribs) in enumerate(zip(self.zones, self.ribs, strict=True)):
                zone[shapely.intersects_xy(region, points)] = index if ribs else -1
            for region, _ in self.drops:
                zone[shapely.intersects_xy(region, points)] = -1
        return zone

    def flange_at(self, points: Array) -> Array:
        """Return the thickness of the slab that acts with a beam: among ribs, that of the topping."""
        zone, toppings = self.ribbed_at(points), [each.table.topping if each else 0.0 for each in (*self.ribs, None)]
        return np.where(zone >= 0, np.array(toppings)[zone], self.at(points))

    def parts(self, shape: Geometry) -> list[tuple[Geometry, float]]:
        """Return a region cut into parts of one thickness each."""
        faces = divided(shape, [region.boundary for region in self.regions if region.intersects(shape)])
        inside = shapely.get_coordinates(shapely.point_on_surface(faces))
        return list(zip(faces, self.at(inside).tolist(), strict=True))

    def commonest(self, slab: Geometry) -> float:
        """Return the thickness that most of a slab has, drops aside, however it was drawn."""
        areas: dict[float, float] = {}
        for part, thickness in replace(self, drops=()).parts(slab) if self.zones else ():
            areas[thickness] = areas.get(thickness, 0.0) + part.area
        return max(sorted(areas), key=lambda thickness: round(areas[thickness], 3), default=self.general)
