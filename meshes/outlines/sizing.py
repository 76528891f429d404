"""How large the triangles should be, from place to place."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from meshes.outlines.layout import Layout
from meshes.outlines.singular import COLUMN_FACE, SUPPORT_END, SingularPoint
from slabmodel.basics.shapes import SNAP, Array, unit
from slabmodel.plan.plan import Plan

GROWTH = 0.6
"""The rise in size per metre of distance from a graded point."""

_SINGULAR_ERROR = 0.06
# The end of a wall draws load from the whole floor. A column's corners only move it along the column's face.
_CAUSE_ERRORS = {SUPPORT_END: 0.012, COLUMN_FACE: 0.125}
_FINEST = 1e-3
_PER_RADIUS = 4
_FEWEST_SQUARES = 200
_OF_BED = 0.45  # of its natural length


@dataclass(frozen=True)
class Sizes:
    """The general size, and the smaller size wanted at each point of a layout."""

    general: float
    at_points: Array

    def triangles(self, area: float) -> float:
        """Estimate how many triangles these sizes give."""
        graded = np.log(self.general / self.at_points).sum() * math.tau / GROWTH**2
        return (area / self.general**2 + float(graded) / 4) / 0.43


def default_size(plan: Plan) -> float:
    """Return a size that puts about six triangles along the longest clear span, and that follows any bed."""
    held = [column.footprint for column in plan.columns]
    held += [bearing.shape for bearing in plan.bearings if bearing.vertical]
    held += [beam.shape for beam in plan.beams]
    clear = plan.slab.difference(shapely.union_all(shapely.buffer(held, SNAP, quad_segs=1)))
    square = math.sqrt(plan.slab.area / _FEWEST_SQUARES)
    square = min([square, *(_OF_BED * plan.bed_length(bed) for bed in plan.beds)])
    if clear.is_empty:
        return square
    return min(shapely.maximum_inscribed_circle(clear, square / 10).length / _PER_RADIUS, square)


def sizes_of(layout: Layout, singular: Sequence[SingularPoint], general: float) -> Sizes:
    """Grade towards singular points, the stronger the further, and towards edges that are short anyway."""
    sizes = np.full(len(layout.points), general)
    lengths = np.linalg.norm(np.subtract(*layout.points[layout.edges.T]), axis=1)
    np.minimum.at(sizes, layout.edges, np.maximum(2 * lengths, general / 30)[:, None])
    points = KDTree(layout.points)
    np.minimum.at(sizes, points.query(_slab_corners(layout))[1], general / 3)  # for the hold-down forces
    if singular:
        nearest = points.query([point[:2] for point in singular] - layout.origin)[1]
        # The error that a singular point spreads over the floor varies as its size to the power 2 * exponent.
        shares = [_CAUSE_ERRORS.get(point.cause, _SINGULAR_ERROR) ** (0.5 / point.exponent) for point in singular]
        np.minimum.at(sizes, nearest, general * np.maximum(shares, _FINEST))
    return Sizes(general, sizes)


def _slab_corners(layout: Layout) -> Array:
    """Return the points where the slab's edge turns by more than about 30 degrees."""
    edge = layout.traces.edge
    ends, number = np.unique(edge.reshape(-1, 2), axis=0, return_inverse=True)
    turn = np.zeros_like(ends)
    np.add.at(turn, number, unit(edge[:, ::-1] - edge).reshape(-1, 2))
    return ends[np.linalg.norm(turn, axis=1) > 0.5]
