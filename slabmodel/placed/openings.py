"""The holes in a slab, the notches in its edge and its re-entrant corners, however they were drawn."""

from functools import lru_cache

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, Geometry, areas_of, left_of, segments, unit, without

_WIDEST_NOTCH = 4.0  # m: a wider one is just the slab's edge
_NOTCHED = 1.4  # a notch's sides over its mouth. The fillet that would fill a square re-entrant corner has 1.27
_PARALLEL = 0.94  # the cosine of 20 degrees
_STRAIGHT = 0.1  # the sine of a turn that is no corner


def holes_of(slab: Geometry) -> list[Geometry]:
    """Return the openings that have slab all round them."""
    return [shapely.Polygon(ring) for part in shapely.get_parts(slab) for ring in part.interiors]


def filled(slab: Geometry) -> Geometry:
    """Return a slab with no holes."""
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(slab))))


@lru_cache(maxsize=8)
def notches_of(slab: Geometry) -> list[Geometry]:
    """Return the openings that are cut from the slab's edge."""
    solid, radius, notches = filled(slab), _WIDEST_NOTCH / 2, []
    closed = solid.buffer(radius, quad_segs=32).buffer(-radius - SNAP, quad_segs=32)
    for pocket in shapely.get_parts(without(closed, solid)):
        sides = pocket.boundary.intersection(solid.buffer(SNAP / 10)).length
        if sides > _NOTCHED * (pocket.length - sides):
            notches.append(areas_of(without(pocket.convex_hull, solid).buffer(-SNAP / 100, join_style="mitre")))
    return [notch for notch in notches if not notch.is_empty]


@lru_cache(maxsize=8)
def solid_slab(slab: Geometry) -> Geometry:
    """Return a slab with its holes and notches filled."""
    return shapely.union_all([filled(slab), *shapely.buffer(notches_of(slab), SNAP / 10, join_style="mitre")])


def turns_a_corner(region: Geometry, slab: Geometry) -> bool:
    """Return whether a region's edge runs more than one way where it is on a slab."""
    pieces = segments(shapely.simplify(region, SNAP).exterior.intersection(slab))
    ways = np.diff(pieces, axis=1)[:, 0]
    ways = unit(ways[np.linalg.norm(ways, axis=1) > SNAP])
    return bool((np.abs(ways @ ways.T) < _PARALLEL).any())


def corners_of(slab: Geometry) -> tuple[Array, Array]:
    """Return the slab's outer corners and its re-entrant ones, those of its holes among them, each as (corner, xy)."""
    points, turns = [], []
    for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shapely.simplify(slab, SNAP)))):
        sides = segments(ring)
        ways = unit(sides[:, 1] - sides[:, 0])
        points.append(sides[:, 0])
        turns.append(np.einsum("nx,nx->n", left_of(np.roll(ways, 1, axis=0)), ways))
    every, turn = np.concatenate(points), np.concatenate(turns)
    return every[turn > _STRAIGHT / 5], every[turn < -_STRAIGHT]
