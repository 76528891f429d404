"""Where a floor's load is concentrated, however its loads were typed."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.plan import Plan
from slabmodel.shapes import SNAP, Array, Geometry, inner_edges, segments

_HEAVY = 2.0  # times the usual pressure, self-weight included
_COMPACT, _LEAST_COMPACT = 10, 2.0  # slab thicknesses, and m
_NEAR = 2.0  # slab thicknesses from a face, within which a load may bear straight on the support


def is_compact(plan: Plan, shape: Geometry) -> bool:
    """Return whether a load or support is short enough to punch through as a whole."""
    return bool(2 * shapely.minimum_bounding_radius(shape) <= max(_COMPACT * plan.thickness.general, _LEAST_COMPACT))


class Concentrated(NamedTuple):
    """Point loads, line loads and heavy patches."""

    points: Array  # (point, xy)
    lines: Array  # (line, end, xy)
    patches: list[Geometry]
    patch_edges: Array  # (line, end, xy)

    @property
    def outlines(self) -> Geometry:
        """The points, the lines and the patches' edges."""
        lines = shapely.multilinestrings(np.concatenate([self.lines, self.patch_edges]))
        return shapely.union(lines, shapely.multipoints(self.points))


@lru_cache(maxsize=8)
def concentrated_loads(plan: Plan) -> Concentrated:
    """Return the concentrated loads of all cases."""
    loads = plan.loads
    points = np.reshape([load.at for load in loads if load.force], (-1, 2))
    lines = shapely.line_merge(shapely.MultiLineString([load.line for load in loads if load.line_load]))
    patches = heavy_patches(plan)
    return Concentrated(points, segments(shapely.simplify(lines, SNAP / 10)), patches, inner_edges(patches, plan.slab))


def _pressures(plan: Plan) -> tuple[Array, Array]:
    """Return the slab in parts, and the pressures on each as (case, part), with the self-weight first."""
    loads = [load for load in plan.loads if load.pressure]
    regions = [shapely.Polygon(load.region) if load.region else plan.outline for load in loads]
    edges = shapely.union_all([plan.slab.boundary, *shapely.boundary(regions)])
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(edges)))
    faces = faces[shapely.contains(plan.slab, shapely.point_on_surface(faces))]
    by_case = {load.case: np.zeros(len(faces)) for load in loads}
    for load, region in zip(loads, regions, strict=True):
        by_case[load.case] += (load.pressure or 0) * shapely.contains(region, shapely.point_on_surface(faces))
    weight = np.full(len(faces), plan.floor.concrete.unit_weight * plan.thickness.general)
    return faces, np.array([weight, *by_case.values()])


def pressure_steps(plan: Plan) -> Array:
    """Return the lines across which some case's pressure changes, as (line, end, xy)."""
    faces, pressures = _pressures(plan)
    kind = np.unique(pressures.round(9), axis=1, return_inverse=True)[1]
    return inner_edges([shapely.union_all(faces[kind == each]) for each in np.unique(kind)], plan.slab)


def _heavy_levels(plan: Plan) -> list[Geometry]:
    """Return, for each pressure that is well above that on most of the floor, where the pressure is that or more."""
    faces, by_case = _pressures(plan)
    pressures = np.abs(by_case).sum(axis=0).round(6)
    usual = np.quantile(pressures, 0.25, weights=shapely.area(faces), method="inverted_cdf")
    return [shapely.union_all(faces[pressures >= level]) for level in np.unique(pressures[pressures > _HEAVY * usual])]


def heavy_patches(plan: Plan) -> list[Geometry]:
    """Return each heavy patch, and each heavier one within it."""
    found: list[Geometry] = []
    for patch in shapely.get_parts(_heavy_levels(plan)):
        if not any(patch.symmetric_difference(other).area < SNAP * patch.length for other in found):
            found.append(patch)
    return found


@lru_cache(maxsize=8)
def beside_loads(plan: Plan) -> Geometry:
    """Return where a concentrated load stands so near a support that shear is critical at its face.

    A section further out would leave that load behind. AS 3600:2018 Clause 8.2.3.2.
    """
    reach = _NEAR * max(
        [plan.thickness.general, *(thickness for _, thickness in plan.thickness.zones + plan.thickness.drops)]
    )
    supports = plan.holders.outline(beams=True)
    near = concentrated_loads(plan).outlines.intersection(supports.buffer(reach)).difference(supports.buffer(2 * SNAP))
    return near.buffer(1.5 * reach)
