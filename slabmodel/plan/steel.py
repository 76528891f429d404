"""The reinforcement at any place in the floor."""

from __future__ import annotations

from functools import cached_property, lru_cache

import numpy as np
import shapely

from slabmodel.basics.directions import Axis
from slabmodel.basics.errors import ModelError
from slabmodel.basics.shapes import (
    SNAP,
    Array,
    Geometry,
    divided,
    inner_edges,
    segments,
    skew_of,
)
from slabmodel.plan.laying import Patch, makeup_of, patches_of
from slabmodel.plan.makeup import Makeup
from slabmodel.plan.placing import lay_out
from slabmodel.plan.plan import Plan


class SlabSteel:
    """Looks up a floor's reinforcement."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.patches = [
            patch for index, table in enumerate(plan.floor.reinforcement) for patch in patches_of(plan, index, table)
        ]
        angled = (patch.angle for patch in self.patches if patch.table.angle is not None or patch.table.has_bars)
        self.plain_angle = skew_of(next(angled, plan.rows.angle if plan.rows else 0.0))
        """The angle of the first bars given, or else of the rows: that at which a bare face is designed."""
        everywhere = (-np.inf, -np.inf, np.inf, np.inf)
        self._bounds = np.reshape([each.region.bounds if each.region else everywhere for each in self.patches], (-1, 4))
        self._known: dict[tuple[float, bytes], Makeup] = {}
        self.regions = [patch.region for patch in self.patches if patch.region] + plan.thickness.regions
        self._edges = shapely.union_all([region.boundary for region in self.regions])
        shapely.prepare([self._edges, plan.slab, *self.regions])
        self.parts = self.faces(plan.slab)
        self.everywhere = self.at(shapely.get_coordinates(shapely.point_on_surface(self.parts)))
        """The makeup of each of the `parts`."""

    @cached_property
    def is_given(self) -> bool:
        """Whether the floor has any steel at all."""
        return any(layer.bars for makeup in self.everywhere for face in makeup.layers for layer in face)

    @cached_property
    def has_class_l(self) -> bool:
        """Whether any of it is low-ductility mesh."""
        return any(layer.ductility == "L" for makeup in self.everywhere for face in makeup.layers for layer in face)

    @cached_property
    def angles(self) -> tuple[float, ...]:
        """Every angle that a face's bars have."""
        return tuple(dict.fromkeys(angle for makeup in self.everywhere for angle in makeup.angles))

    def follows(self, angle: float) -> bool:
        """Return whether all the floor's bars run along axes at an angle."""
        return all(makeup.follows(angle) for makeup in self.everywhere)

    @cached_property
    def changes(self) -> Array:
        """The lines across which the makeup changes, as (line, end, xy)."""
        alike: dict[Makeup, list[Geometry]] = {}
        for part, makeup in zip(self.parts, self.everywhere, strict=True):
            alike.setdefault(makeup, []).append(part)
        return inner_edges([shapely.union_all(own) for own in alike.values()], self.plan.slab)

    @property
    def main_changes(self) -> Array:
        """The `changes` that are not only the edges of extra bars."""
        if not any(each.table.extra and each.region for each in self.patches):
            return self.changes
        main = [each.region for each in self.patches if each.region and not each.table.extra]
        return inner_edges([*main, *self.plan.thickness.regions], self.plan.slab)

    def regions_along(self, axis: Axis) -> list[Geometry]:
        """Return the `regions`, less those of extra bars that only run the other way."""
        crossing = [each.region for each in self.patches if each.table.extra and not each.has_bars_along(axis)]
        return [region for region in self.regions if not any(region is each for each in crossing)]

    def faces(self, shape: Geometry) -> Array:
        """Return a region cut into parts of one makeup each."""
        faces = divided(shape, [region.boundary for region in self.regions])
        return faces[shapely.area(faces) > SNAP * shapely.length(faces) / 2]

    def kinds_at(self, points: Array) -> tuple[list[Makeup], Array]:
        """Return the makeups among points (point, xy), and which of them each point has."""
        x, y = np.ascontiguousarray(np.reshape(points, (-1, 2)).T)
        left, low, right, high = self._bounds.T[..., None]
        within = (x >= left) & (x <= right) & (y >= low) & (y <= high)  # (patch, point)
        for index in np.flatnonzero(within.any(axis=1) & np.isfinite(left[:, 0])):
            near = np.flatnonzero(within[index])
            within[index, near] = shapely.intersects_xy(self.patches[index].region, x[near], y[near])
        thickness = self.plan.thickness.at(points)
        first, which = np.unique(thickness, return_index=True, return_inverse=True)[1:]
        varying = within[within.any(axis=1) & ~within.all(axis=1)]
        for start in range(0, len(varying), 32):
            for row in varying[start : start + 32]:
                which = 2 * which + row
            first, which = np.unique(which, return_index=True, return_inverse=True)[1:]
        found = []
        for point in first:
            if (key := (float(thickness[point]), within[:, point].tobytes())) not in self._known:
                patches = [self.patches[index] for index in np.flatnonzero(within[:, point])]
                self._known[key] = self._makeup(key[0], patches, points[point])
            found.append(self._known[key])
        return found, which

    def _makeup(self, thickness: float, patches: list[Patch], point: Array) -> Makeup:
        """Tables need not make sense where their regions run off the slab."""
        try:
            return makeup_of(thickness, patches, point, self.plain_angle)
        except ModelError:
            if shapely.contains_xy(self.plan.slab, *point):
                raise
            return makeup_of(thickness, [], point, self.plain_angle)

    def at(self, points: Array) -> list[Makeup]:
        """Return the makeup at points (point, xy)."""
        makeups, which = self.kinds_at(points)
        return [makeups[index] for index in which]

    def along(self, line: Geometry, angle: float) -> dict[Makeup, float]:
        """Return the length of each makeup along the parts of a line that are on the slab, for axes at an angle."""
        on_slab = line if self.plan.slab.contains_properly(line) else line.intersection(self.plan.slab)
        pieces = segments(on_slab.difference(self._edges) if self._edges.intersects(on_slab) else on_slab)
        lengths: dict[Makeup, float] = {}
        for makeup, (start, end) in zip(self.at(pieces.mean(axis=1)), pieces, strict=True):
            turned = makeup.towards(angle)
            lengths[turned] = lengths.get(turned, 0.0) + float(np.linalg.norm(end - start))
        return {makeup: length for makeup, length in lengths.items() if length > SNAP}


@lru_cache(maxsize=8)
def steel_of(plan: Plan) -> SlabSteel:
    """Return a floor's reinforcement, or refuse it if it does not fit."""
    return steel_of(lay_out(plan.floor)) if plan.ignores_grid else SlabSteel(plan)
