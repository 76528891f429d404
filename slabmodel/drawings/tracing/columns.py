"""A column's size and angle from its outline."""

import math
from typing import Any

import numpy as np
import shapely

from slabmodel.basics.shapes import Geometry, bearing_of, skew_of
from slabmodel.drawings.tracing.curves import rounded

_FULL = 0.93  # of its rectangle or circle: an outline that fills this much has only chamfers or facets


def sides_of(outline: Geometry) -> tuple[Geometry, float, float, float]:
    """Return the least rectangle round a shape, with its sides and their angle, which is within 45 degrees."""
    centre = np.array(outline.centroid.coords[0])
    local = shapely.oriented_envelope(shapely.transform(outline, lambda points: points - centre))
    corners = shapely.get_coordinates(local)
    if local.geom_type != "Polygon":
        return outline, local.length, 0.0, 0.0
    first, second = corners[1] - corners[0], corners[2] - corners[1]
    angle = float(bearing_of(first))
    if round((angle - skew_of(angle)) / 90) % 2:
        first, second = second, first
    box = shapely.Polygon(corners + centre)
    return box, float(np.linalg.norm(first)), float(np.linalg.norm(second)), float(skew_of(angle))


def column_of(outline: Geometry) -> dict[str, Any] | None:
    """Return the keys of the round or rectangular column that an outline shows, if it shows either."""
    box, along, across, angle = sides_of(outline)
    radius = shapely.minimum_bounding_radius(outline)
    if outline.area >= _FULL * math.pi * radius**2:
        return {"at": rounded(outline.centroid.coords[0]), "diameter": round(2 * radius, 3)}
    if outline.area >= _FULL * box.area:
        return {"at": rounded(box.centroid.coords[0]), "size": rounded([along, across]), "angle": round(angle, 2) + 0.0}
    return None


def equivalent_column(outline: Geometry) -> dict[str, Any]:
    """Return the rectangle of the same area, proportions and centroid as some other shape."""
    box, along, across, angle = sides_of(outline)
    size = np.array([along, across]) * math.sqrt(outline.area / box.area)
    return {"at": rounded(outline.centroid.coords[0]), "size": rounded(size.round(3)), "angle": round(angle, 2) + 0.0}
