"""The points along each kind of DXF curve."""

import math
from typing import Any

import numpy as np

from slabmodel.basics.shapes import Array

_STEP = 3.0  # degrees along an arc


def points_of(entity: Any) -> Array | None:
    """Return the points along a curve, or None for an entity that is no curve."""
    from ezdxf import path

    match entity.dxftype():
        case "LINE":
            return np.array([entity.dxf.start.xyz, entity.dxf.end.xyz])
        case "CIRCLE":
            return _array(entity.vertices(np.arange(0, 361, _STEP)))
        case "ARC":
            sweep = (entity.dxf.end_angle - entity.dxf.start_angle) % 360 or 360
            return _array(
                entity.vertices(entity.dxf.start_angle + np.linspace(0, sweep, max(math.ceil(sweep / _STEP), 4) + 1))
            )
        case "POLYLINE" if entity.is_polygon_mesh or entity.is_poly_face_mesh:
            return None
        case "POLYLINE" if entity.dxf.flags & entity.SPLINE_FIT_VERTICES_ADDED:
            fitted = [
                each.dxf.location for each in entity.vertices if not each.dxf.flags & each.SPLINE_FRAME_CONTROL_POINT
            ]
            return _array(entity.ocs().points_to_wcs(fitted + fitted[:1] * entity.is_closed))
        case "LWPOLYLINE" | "POLYLINE" if entity.has_arc:
            return _end_to_end(
                [points_of(part) for part in entity.virtual_entities()], path.make_path(entity).start.xyz
            )
        case "SPLINE":
            return _array(
                entity.construction_tool().approximate(
                    min(24 * max(entity.control_point_count(), entity.fit_point_count()), 20_000)
                )
            )
        case "ELLIPSE":
            return _array(entity.vertices(entity.params(int(360 / _STEP) + 1)))
        case "LWPOLYLINE" | "POLYLINE" | "SOLID" | "TRACE" | "3DFACE":
            return points_along(path.make_path(entity))
    return None


def _end_to_end(pieces: list[Any], start: tuple[float, float, float]) -> Array:
    """An arc always runs anticlockwise, so some pieces of a polyline must be turned round."""
    found = [np.array([start])]
    for piece in pieces:
        from_ends = np.linalg.norm(piece[[0, -1]] - found[-1][-1], axis=1)
        found.append((piece if from_ends[0] <= from_ends[1] else piece[::-1])[1:])
    return np.concatenate(found)


def points_along(curve: Any) -> Array:
    """Return the points of one of ezdxf's paths."""
    return _array(curve.flattening(math.inf, segments=int(90 / _STEP)))


def _array(points: Any) -> Array:
    return np.array([point.xyz for point in points], dtype=float).reshape(-1, 3)


def width_of_polyline(entity: Any) -> float:
    """Return the width of a polyline that has just one."""
    if entity.dxftype() == "POLYLINE":
        return float(entity.dxf.default_start_width)
    if entity.dxftype() != "LWPOLYLINE":
        return 0.0
    widths = {float(width) for pair in entity.get_points("se")[:-1] for width in pair}
    return float(entity.dxf.const_width) or (widths.pop() if len(widths) == 1 else 0.0)
