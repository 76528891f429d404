"""Rounds the pointer's place, so that the coordinates on the screen are exactly those that were read."""

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, Geometry, axes_at
from slabmodel.plan.plan import Plan
from slabwright._plots.viewer.model.state import Line, Point

_STEPS = np.array([0.001, 0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1])  # m
_PULL = 3  # pixels
_SQUARE = np.tan(np.radians(3))


def rounded(point: Array, pixel: float) -> Point:
    """Return a point in the least round step that is no finer than a `pixel`, in m."""
    step = _STEPS[min(int(np.searchsorted(_STEPS, pixel)), len(_STEPS) - 1)]
    return _to_the_millimetre(step * np.round(point / step))


def point_on(slab: Geometry, point: Array, pixel: float) -> Point:
    """Round a point of the slab: more finely, if it would otherwise cross an edge."""
    coarse = rounded(point, pixel)
    return coarse if shapely.intersects_xy(slab, *coarse) else _to_the_millimetre(point)


def line_between(start: Array, end: Array, pixel: float, plan: Plan) -> Line | None:
    """Return a dragged line, or None if it has no length. One that is nearly square to the grid is made so."""
    first, last = rounded(start, pixel), rounded(end, pixel)
    span, axes = np.subtract(last, first), axes_at(plan.grid.angle)
    if np.linalg.norm(span) < 2 * SNAP:
        return None
    along = axes @ span
    main = np.argmax(np.abs(along))
    if abs(along[1 - main]) > _SQUARE * abs(along[main]):
        return Line(first, last)
    ends = first + np.outer([0, along[main]], axes[main])
    across = axes[1 - main]
    ends += _to_a_column(plan, ends, across, _PULL * pixel) * across
    return Line(*map(_to_the_millimetre, ends))


def _to_a_column(plan: Plan, ends: Array, across: Array, reach: float) -> float:
    """Return how far a line is from the nearest face or centre of a column that it passes, or 0 if none is in reach."""
    line, gaps = shapely.LineString(ends), []
    for head in (column.head for column in plan.columns if column.head.distance(line) <= reach):
        corners = (shapely.get_coordinates(head) - ends[0]) @ across
        gaps += [corners.min(), corners.max(), (corners.min() + corners.max()) / 2]
    return min((float(gap) for gap in gaps if abs(gap) <= reach), key=abs, default=0.0)


def _to_the_millimetre(point: Array) -> Point:
    return round(float(point[0]), 3) + 0.0, round(float(point[1]), 3) + 0.0
