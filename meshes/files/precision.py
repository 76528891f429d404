"""How far a file's rounding may have moved its nodes, and the joining of nodes that are that near."""

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from meshes.files.cells import Cells, check_count
from meshes.triangles.slab_mesh import ROUND_OFF
from slabmodel.basics.errors import MeshError
from slabmodel.basics.shapes import SNAP, Array
from slabmodel.plan.placing import LARGEST_EXTENT

_FEWEST_DIGITS = 6  # what programs commonly print
_MOST_DIGITS = 10  # more significant digits than this, and more decimals, are not a rounded number's
_MOST_DECIMALS = 8


def in_double(points: Array) -> tuple[Array, float]:
    """Return points (node, xyz) in double precision, and the step that their own type rounded x and y to.

    A single-precision number becomes the shortest decimal that rounds to it: 3.6, not 3.5999999.
    """
    check_count(len(points), "nodes")
    if points.dtype.kind != "f" or points.dtype.itemsize > 4:
        return points.astype(float), 0.0
    values, places = np.unique(points.astype(np.float32), return_inverse=True)
    decimals = np.fromiter((float(str(value)) for value in values), dtype=float, count=len(values))
    return decimals[places].reshape(points.shape), float(np.spacing(np.abs(points[:, :2]).max(initial=0)))


def tolerance_of(cells: Cells, plan_points: Array) -> float:
    """Return the distance, in m, within which a node of a slab with `plan_points` (node, xy) is on a line."""
    largest = np.abs(plan_points).max()
    if cells.step > SNAP / 2 and np.ptp(plan_points, axis=0).max() <= LARGEST_EXTENT:
        raise MeshError(
            f"its coordinates are in single precision or short fields, which {largest:,.0f} m from the origin round "
            f"them to {1000 * cells.step:.3g} mm. Export it in double precision, or move it near the origin."
        )
    if not (cells.step or _is_rounded(cells.points if cells.as_written is None else cells.as_written)):
        return ROUND_OFF
    last_place = 10.0 ** (np.floor(np.log10(max(largest, 1))) + 1 - _FEWEST_DIGITS)
    return float(min(2 * last_place, SNAP))


def _is_rounded(points: Array) -> bool:
    values = np.abs(points[:, :2][points[:, :2] != 0])
    decimals = np.maximum(_MOST_DIGITS - 1 - np.floor(np.log10(values)), _MOST_DECIMALS)
    decimals[values > 1e4] = 3  # a double has too few digits to tell more
    scaled = values * 10.0 ** np.minimum(decimals, 300)
    is_short = np.abs(scaled - np.rint(scaled)) <= 4 * np.spacing(scaled)
    return bool((is_short | (values < ROUND_OFF)).all() or (values.astype(np.float32) == values).all())


def join_nodes(points: Array, tolerance: float) -> tuple[Array, Array]:
    """Return the first of the points (node, xy) in each place, and each point's number among those."""
    # Keeping one point to a square first bounds the number of near pairs, however many points coincide.
    squares = np.floor(points / (tolerance / 2))
    _, kept, square = np.unique(squares[:, 0] + 1j * squares[:, 1], return_index=True, return_inverse=True)
    pairs = KDTree(points[kept]).query_pairs(tolerance, output_type="ndarray")
    near = sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(kept),) * 2)
    place = sparse.csgraph.connected_components(near, directed=False)[1][square]
    first, number = np.unique(np.unique(place, return_index=True)[1][place], return_inverse=True)
    return points[first], number
