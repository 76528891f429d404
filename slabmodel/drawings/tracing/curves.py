"""Corners as a model file gives them: few, rounded, and with arcs where the points lie on one."""

import math
from typing import Any

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, Geometry

_OFF_ARC = 0.0015  # m
_SAGITTA = 0.004  # m: a chord that cuts off more than this is a side, unless it is one of many fine ones
_FINE, _COARSE = math.radians(3.5), math.radians(16)
_LEAST_CHORDS = 4
_LARGEST_RADIUS = 2000.0


def rounded(value: Any) -> Any:
    """Return a length, or an array of them as lists, to a tenth of a millimetre."""
    return (np.round(value, 4) + 0.0).tolist()


def corners_of(shape: Geometry) -> list[Any]:
    """Return a line, or a ring without its last point."""
    is_ring = shape.geom_type == "LinearRing"
    shape = shapely.remove_repeated_points(shape, SNAP / 2) if shape.length > 10 * SNAP else shape
    points = shapely.get_coordinates(shapely.simplify(shape, SNAP / 20))
    if is_ring:  # start on the longest side, which is the least likely to be part of an arc
        points = np.roll(points[:-1], -int(np.linalg.norm(np.diff(points, axis=0), axis=1).argmax()), axis=0)
        points = np.vstack([points, points[:1]])
    found, start = [rounded(points[0])], 0
    while start < len(points) - 1:
        end = _end_of_arc(points, start)
        if end > start + 1:
            found.append({"via": rounded(points[(start + end) // 2])})
        found.append(rounded(points[end]))
        start = end
    return found[:-1] if is_ring else found


def _end_of_arc(points: Array, start: int) -> int:
    """Return the last point of the longest arc from a point, or else the next point."""
    end = start + _LEAST_CHORDS
    while end < len(points) and _is_arc(points[start : end + 1], flat_too=True):
        end += 1
    return end - 1 if end > start + _LEAST_CHORDS and _is_arc(points[start:end]) else start + 1


def _is_arc(points: Array, flat_too: bool = False) -> bool:
    """Whether points lie closely along one circle, for no more than about half of it."""
    own = (points - points[0]) @ [1, 1j]
    middle, last = own[(len(own) - 1) // 2], own[-1]
    if not (turn := (middle.conjugate() * last).imag):
        return False
    centre = 1j * (abs(last) ** 2 * middle - abs(middle) ** 2 * last) / (2 * turn)
    radius, angles = abs(centre), np.angle((own[1:] - centre) / (own[:-1] - centre)) * np.sign(turn)
    sagittas = radius * (1 - np.cos(angles / 2))
    is_smooth = (sagittas <= _SAGITTA) & (angles <= _COARSE) | (angles <= _FINE) & (angles <= 1.2 * np.median(angles))
    is_on_it = np.abs(np.abs(own - centre) - radius).max() <= _OFF_ARC
    is_one_way = angles.min() > 0 and angles.sum() <= 1.01 * math.pi
    return bool(is_smooth.all() and is_on_it and is_one_way and (flat_too or radius < _LARGEST_RADIUS))
