"""Rounds the pointer's place, so that the coordinates on the screen are exactly those that were read."""

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, Geometry, axes_at
from slabwright._plots.viewer.model.state import Line, Point

_STEPS = np.array([0.001, 0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1])  # m
_SQUARE = np.tan(np.radians(3))


def rounded(point: Array, pixel: float) -> Point:
    """Return a point in the least round step that is no finer than a `pixel`, in m."""
    step = _STEPS[min(int(np.searchsorted(_STEPS, pixel)), len(_STEPS) - 1)]
    return _to_the_millimetre(step * np.round(point / step))


def point_on(slab: Geometry, point: Array, pixel: float) -> Point:
    """Round a point of the slab: more finely, if it would otherwise cross an edge."""
    coarse = rounded(point, pixel)
    return coarse if shapely.intersects_xy(slab, *coarse) else _to_the_millimetre(point)


def line_between(start: Array, end: Array, pixel: float, grid_angle: float) -> Line | None:
    """Return a dragged line, made square to the grid if it nearly is; None if it has no length."""
    first, last = rounded(start, pixel), rounded(end, pixel)
    span, axes = np.subtract(last, first), axes_at(grid_angle)
    if np.linalg.norm(span) < 2 * SNAP:
        return None
    along = axes @ span
    main = np.argmax(np.abs(along))
    if abs(along[1 - main]) <= _SQUARE * abs(along[main]):
        last = _to_the_millimetre(first + along[main] * axes[main])
    return Line(first, last)


def _to_the_millimetre(point: Array) -> Point:
    return round(float(point[0]), 3) + 0.0, round(float(point[1]), 3) + 0.0
