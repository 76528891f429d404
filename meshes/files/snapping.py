"""Puts nodes that a file's rounding has moved back on the floor's lines."""

import numpy as np
import shapely

from meshes.triangles.slab_mesh import ROUND_OFF
from slabmodel.basics.shapes import Array, left_of, lengths_of, segments, unit
from slabmodel.plan.plan import Plan

_CROSSING = 0.02  # the sine of the least angle at which two lines fix a point


def snapped(plan: Plan, points: Array, tolerance: float) -> Array:
    """Return points (node, xy), with those within `tolerance` of a line on it, or of two lines where they meet.

    A rounded edge zigzags, and a simple support with corners in it holds the slab against turning.
    """
    if tolerance <= ROUND_OFF:
        return points
    lines = _lines(plan)
    node, line = shapely.STRtree(shapely.linestrings(lines)).query(shapely.points(points), "dwithin", tolerance)
    order = np.lexsort((line, node))
    node, line = node[order], line[order]
    normals = left_of(unit(lines[line, 1] - lines[line, 0]))  # (pair, xy)
    gaps = np.einsum("px,px->p", lines[line, 0] - points[node], normals)
    near, first, own = np.unique(node, return_index=True, return_inverse=True)
    moves = gaps[first, None] * normals[first]  # onto each node's first line

    along = left_of(normals[first])
    sines = np.einsum("px,px->p", along[own], normals)
    crossing = np.flatnonzero(np.abs(sines) > _CROSSING)
    crossing = crossing[np.unique(own[crossing], return_index=True)[1]]
    slides = (gaps[crossing] - np.einsum("px,px->p", moves[own[crossing]], normals[crossing])) / sines[crossing]
    slides[np.abs(slides) > 2 * tolerance] = 0
    moves[own[crossing]] += slides[:, None] * along[own[crossing]]

    moved = points.copy()
    moved[near] += np.where(np.linalg.norm(moves, axis=1, keepdims=True) > ROUND_OFF / 10, moves, 0)
    return moved


def _lines(plan: Plan) -> Array:
    """Return the straight pieces (piece, end, xy) that a mesh follows, with those that matter most first."""
    shapes = [bearing.shape for bearing in plan.bearings if not bearing.is_point]
    shapes += [*(beam.shape for beam in plan.beams), plan.slab, *plan.releases]
    shapes += [*(column.footprint for column in plan.columns), *plan.plate_thickness.regions]
    shapes += [*(bed.shape for bed in plan.beds), *(plan.panels.shapes if plan.is_meshed_by_panel else ())]
    lines = np.concatenate([segments(shape) for shape in shapes])
    return lines[lengths_of(lines) > ROUND_OFF]
