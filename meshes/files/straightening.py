"""Finds the true corners of a line that runs through a mesh's nodes."""

from itertools import pairwise

import numpy as np
import shapely

from meshes.triangles.slab_mesh import ROUND_OFF
from slabmodel.basics.shapes import Array, Geometry


def corners_of(line: Geometry, tolerance: float) -> list[list[float]]:
    """Return a line's ends, and the corners that are not just the rounding of nodes by `tolerance`."""
    exact = shapely.simplify(line, ROUND_OFF / 4)
    points = shapely.get_coordinates(exact)
    if tolerance <= ROUND_OFF:
        return points.tolist()
    if line.is_closed:  # start at a true corner
        start = np.linalg.norm(points - points.mean(axis=0), axis=1).argmax()
        ring = np.roll(points[:-1], -start, axis=0)
        kept = np.sort((_kept(np.vstack([ring, ring[:1]]), tolerance)[:-1] + start) % len(ring))
        return points[[*kept, kept[0]]].tolist()
    return points[_kept(points, tolerance)].tolist()


def _kept(points: Array, tolerance: float) -> Array:
    numbered = shapely.linestrings(np.column_stack([points, np.arange(len(points))]))
    simple = shapely.simplify(numbered, tolerance, preserve_topology=False)
    found = shapely.get_coordinates(simple, include_z=True)[:, 2].astype(int)
    # That keeps the node farthest from each chord, which along a side parallel to the chord may be any.
    kept = [0]
    for corner, following in pairwise(found[1:]):
        chord = shapely.linestrings(points[[kept[-1], following]])
        if shapely.distance(chord, shapely.points(points[kept[-1] : following])).max() > tolerance:
            kept.append(corner)
    return np.array([*kept, len(points) - 1])
