"""Closes the gaps between lines that were meant to meet."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from scipy.spatial import KDTree

from slabmodel.basics.shapes import SNAP, Array, Geometry, groups_of, meeting_of, segments
from slabmodel.drawings.sketch import Notes

GAP = 0.03
"""Ends of lines that miss by less than this, in m, are taken to meet."""


def with_gaps_closed(shapes: Sequence[Geometry], what: str, notes: Notes) -> list[Geometry]:
    """Return the open lines among some shapes, once each, with their ends on whatever they nearly touch."""
    lines = _once_each([each for each in shapes if each.geom_type == "LineString"])
    if not lines:
        return []
    points = [shapely.get_coordinates(line) for line in lines]
    legs = np.array([[own[[1, 0]], own[[-2, -1]]] for own in points]).reshape(-1, 2, 2)  # (end, towards it, xy)
    free = []
    for group in _meeting_ends(legs[:, 1], shapely.length(lines)):
        corner = _corner(legs[group])
        if np.ptp(legs[group, 1], axis=0).max() > SNAP:
            notes.add(
                f"Moved the ends of lines of {what} together, by {1000 * GAP:g} mm or less", shapely.Point(corner)
            )
        for end in group:
            points[end // 2][-(end % 2)] = corner
        free += [(end // 2, shapely.Point(corner)) for end in group if len(group) == 1]
    lines = [shapely.LineString(own) for own in points]
    edges = [each.boundary for each in shapes if each.geom_type == "Polygon"]
    return [*lines, *_links(free, [*lines, *edges], what, notes)]


def _once_each(lines: list[Geometry]) -> list[Geometry]:
    rounded = (shapely.transform(line, lambda points: points.round(5) + 0.0).normalize() for line in lines)
    return list(dict(zip(rounded, lines, strict=True)).values())


def _meeting_ends(ends: Array, lengths: Array) -> list[list[int]]:
    """Gather ends that coincide. Then add to each end that is still free the nearest within a gap."""
    tree = KDTree(ends)
    apart, nearest = tree.query(ends, 6, distance_upper_bound=GAP)
    own = np.arange(len(ends))[:, None]
    is_other = np.isfinite(apart) & (nearest != own) & ((nearest // 2 != own // 2) | (lengths[own // 2] > 3 * GAP))
    is_same = is_other & (apart <= SNAP / 10)
    is_gap = is_other & ~is_same.any(axis=1, keepdims=True) & (is_other.cumsum(axis=1) == 1)
    first, rank = np.nonzero(is_same | is_gap)
    return groups_of(len(ends), np.array([first, nearest[first, rank]]))


def _corner(legs: Array) -> Array:
    """Two lines that stop short of their corner, or overrun it, keep their directions."""
    if len(legs) == 2 and math.dist(*legs[:, 1]) > SNAP / 10:
        corner = meeting_of(legs[0], legs[1])
        if math.dist(corner, legs[0, 1]) <= 1.5 * GAP:
            return corner
    return legs[0, 1]


def _links(free: Sequence[tuple[int, Geometry]], lines: list[Geometry], what: str, notes: Notes) -> Iterator[Geometry]:
    """Yield a short line from each free end to just across a line that it nearly touches."""
    tree = shapely.STRtree(lines)
    for own, end in free:
        near = [lines[other] for other in tree.query(end, "dwithin", distance=GAP) if other != own]
        if near and (link := min(shapely.shortest_line(end, near), key=shapely.length)).length:
            start, foot = segments(link)[0]
            yield shapely.LineString([start, foot + (foot - start) / link.length * SNAP / 10])
            if link.length > SNAP:
                notes.add(f"Moved the ends of lines of {what} onto a line, by {1000 * GAP:g} mm or less", end)
