"""The slab that lies outside its supports, on a floor of any layout."""

from functools import lru_cache

import numpy as np
import shapely
from scipy.spatial import Delaunay

from slabmodel.basics.shapes import SNAP, Array, Geometry, unit
from slabmodel.placed.openings import filled
from slabmodel.plan.circle_spans import support_cores
from slabmodel.plan.plan import Plan

_WIDEST = -0.17  # the cosine of 100 degrees: slab does not span between two supports that subtend more at a third


def overhangs_at(plan: Plan, points: Array) -> tuple[Array, Array]:
    """Return each point's root, and the projection from there to the slab's edge. It is nil between the supports."""
    held, solid = between_supports(plan), filled(plan.slab)
    roots, projections = points.copy(), np.zeros(len(points))
    outside = np.flatnonzero(~shapely.intersects_xy(held.buffer(10 * SNAP), points))
    roots[outside] = shapely.get_coordinates(shapely.shortest_line(held, shapely.points(points[outside])))[::2]
    ways = unit(points[outside] - roots[outside])
    far = roots[outside] + np.ptp(np.reshape(solid.bounds, (2, 2)), axis=0).sum() * ways
    beyond = shapely.difference(shapely.linestrings(np.stack([points[outside], far], axis=1)), solid)
    projections[outside] = np.nan_to_num(shapely.distance(shapely.points(roots[outside]), beyond))
    fan = np.unique(roots.round(3), axis=0, return_inverse=True)[1]  # round a corner, all take the longest
    longest = np.zeros(len(points))
    np.maximum.at(longest, fan, projections)
    in_void = outside[~shapely.intersects_xy(plan.slab, roots[outside])]  # which would count as still
    roots[in_void] = shapely.get_coordinates(shapely.shortest_line(plan.slab, shapely.points(roots[in_void])))[::2]
    return roots, longest[fan]


@lru_cache(maxsize=8)
def between_supports(plan: Plan) -> Geometry:
    """Return the supports' hull, less its bays that are off the slab or that nothing spans across."""
    cores = shapely.union_all([each.core for each in support_cores(plan, beams=True)])
    origin, solid = np.array(plan.slab.centroid.coords[0]), filled(plan.slab).buffer(plan.thickness.general)
    outline = shapely.segmentize(shapely.simplify(cores, SNAP / 2), 4 * plan.thickness.general)
    points = np.unique((shapely.get_coordinates(outline) - origin).round(6), axis=0)
    if len(points) < 4:
        return cores
    found = Delaunay(points, qhull_options="QJ")
    corners = points[found.simplices]  # (triangle, corner, xy); each side is numbered as the corner opposite
    first, second = np.roll(corners, 1, axis=1), np.roll(corners, -1, axis=1)
    is_obtuse = np.einsum("tcx,tcx->tc", unit(first - corners), unit(second - corners)) < _WIDEST
    is_long = np.linalg.norm(first - second, axis=2) > 5 * plan.thickness.general
    is_open = is_long & (is_obtuse | ~shapely.intersects(solid, shapely.points((first + second) / 2 + origin)))
    kept = np.append(np.ones(len(corners), dtype=bool), False)
    while (peeled := kept[:-1] & (is_open & ~kept[found.neighbors]).any(axis=1)).any():
        kept[:-1] &= ~peeled
    triangles = shapely.polygons(corners[kept[:-1]] + origin)
    return shapely.union_all([cores, *shapely.buffer(triangles, SNAP / 10, join_style="bevel")])
