"""Splits quadrilaterals and other polygons into triangles, with no new nodes."""

import numpy as np
import shapely

from meshes.files.cells import check_count
from slabmodel.basics.errors import MeshError
from slabmodel.basics.shapes import Array, left_of
from slabmodel.basics.wording import place

_MOST_CORNERS = 1000
_HALVES = np.array([[[0, 1, 2], [0, 2, 3]], [[1, 2, 3], [1, 3, 0]]])  # (diagonal, half, corner)
_NO_BETTER = 1e-3  # a diagonal must beat the first by this share, so that round-off does not choose


def triangles_of(points: Array, polygons: Array) -> tuple[Array, Array]:
    """Return the triangles (triangle, corner) of polygons of one size, and the polygon that each is from."""
    size, every = polygons.shape[1], np.arange(len(polygons))
    if size == 3:
        return polygons, every
    check_count(size, "corners to a polygon", _MOST_CORNERS)
    repeats = polygons == np.roll(polygons, 1, axis=1)
    sizes = np.maximum(size - repeats.sum(axis=1), 3)
    triangles, owners = [], []
    for own in np.unique(sizes):  # a repeated node makes a polygon of fewer corners
        chosen = every[sizes == own]
        kept = np.sort(np.argsort(repeats[chosen], axis=1, kind="stable")[:, :own], axis=1)
        rings = _from_lowest(np.take_along_axis(polygons[chosen], kept, axis=1))
        split = rings if own == 3 else _halves(points, rings) if own == 4 else _delaunay(points, rings)
        triangles.append(split.reshape(-1, 3))
        owners.append(np.repeat(chosen, own - 2))
    return np.concatenate(triangles), np.concatenate(owners)


def _from_lowest(rings: Array) -> Array:
    """Start rings alike and run them alike, so that a cell which is listed twice is split the same way twice."""
    size = rings.shape[1]
    rings = np.take_along_axis(rings, (rings.argmin(axis=1)[:, None] + np.arange(size)) % size, axis=1)
    return np.where(rings[:, [1]] > rings[:, [-1]], np.roll(rings[:, ::-1], 1, axis=1), rings)


def _halves(points: Array, quadrilaterals: Array) -> Array:
    """Cut along the diagonal that lies inside, or of two such, the one whose worse half is the better shaped."""
    halves = quadrilaterals[:, _HALVES]  # (quadrilateral, diagonal, half, corner)
    sides = points[halves] - points[np.roll(halves, 1, axis=-1)]
    areas = (left_of(sides[..., 0, :]) * sides[..., 1, :]).sum(axis=-1)
    sense = np.sign(areas[:, :1].sum(axis=2, keepdims=True))
    worse = (sense * areas / (sides**2).sum(axis=(-1, -2))).min(axis=2)  # (quadrilateral, diagonal)
    _refuse_crossed(points, quadrilaterals[~(worse.max(axis=1) > 0)])
    return halves[np.arange(len(halves)), (worse[:, 1] > worse[:, 0] * (1 + _NO_BETTER)).astype(int)]


def _delaunay(points: Array, rings: Array) -> Array:
    shapes = shapely.polygons(points[rings])
    _refuse_crossed(points, rings[~shapely.is_valid(shapes)])
    pieces = shapely.constrained_delaunay_triangles(shapes)
    _refuse_crossed(points, rings[shapely.get_num_geometries(pieces) != rings.shape[1] - 2])
    corners = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3] @ [1, 1j]
    nodes = np.unique(rings)
    spots = points[nodes] @ [1, 1j]
    order = np.argsort(spots)
    return nodes[order[np.searchsorted(spots[order], corners)]]


def _refuse_crossed(points: Array, rings: Array) -> None:
    for ring in rings:
        raise MeshError(f"the cell at {place(points[ring].mean(axis=0))} crosses itself or has no area. Mesh it again.")
