"""Divides a floor into panels along its walls and beams, and the lines that join neighbouring supports."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, Geometry, areas_of, divided, lengths_of, segments, unit
from slabmodel.placed.holders import Holders

_WIDEST = math.radians(100)  # two supports are neighbours unless they subtend this at a third


def linked_panels(holders: Holders, narrowest: float) -> list[Geometry]:
    """Return the panels of a floor of any layout. None is narrower than `narrowest`, if it has a neighbour."""
    slab, legs = holders.slab, np.reshape([leg.ends for leg in holders.legs], (-1, 2, 2))
    sides = np.concatenate([legs, _links(holders, legs)])
    overrun = 2 * SNAP * unit(sides[:, ::-1] - sides)  # so that sides which should meet do cross
    return without_slivers(divided(slab, shapely.linestrings(sides - overrun)).tolist(), narrowest)


def _links(holders: Holders, legs: Array) -> Array:
    """Return lines (link, end, xy) from each column and free end to its neighbours, near walls and near edges."""
    walls = shapely.linestrings(legs)
    ends = shapely.points(legs.reshape(-1, 2))
    touched = np.bincount(shapely.STRtree(walls).query(ends, "dwithin", distance=2 * SNAP)[0], minlength=len(ends))
    sites = np.vstack([holders.points, shapely.get_coordinates(ends[touched < 2]), _outer_corners(legs)])
    longest = 2 * holders.widest_gap(beams=True) + max(holders.reaches(np.array([1.0, 0.0])), default=0.0) * 2
    spots = shapely.points(sites)
    targets = np.concatenate([spots, walls, shapely.linestrings(segments(holders.slab))])
    site, target = shapely.STRtree(targets).query(spots, "dwithin", distance=longest)
    site, target = site[target > site], target[target > site]
    links = shapely.get_coordinates(shapely.shortest_line(spots[site], targets[target])).reshape(-1, 2, 2)
    others = np.vstack([sites, shapely.get_coordinates(shapely.segmentize(walls, max(longest, 0.4) / 40))])
    to_line = target >= len(sites)
    wanted = lengths_of(links) > 2 * SNAP
    wanted[to_line] &= _is_nearest(links[to_line], shapely.union_all(targets[len(sites) :]))
    return np.reshape([link for link in links[wanted] if _is_clear(link, others)], (-1, 2, 2))


def _outer_corners(legs: Array) -> Array:
    """Return the points where just two legs meet at an angle. The slab outside bears on them as on a column."""
    ends, ways = legs.reshape(-1, 2), unit(legs[:, ::-1] - legs).reshape(-1, 2)
    first, second = shapely.STRtree(shapely.points(ends)).query(shapely.points(ends), "dwithin", distance=2 * SNAP)
    turns = np.einsum("nx,nx->n", ways[first], ways[second]) > -0.87
    return ends[first[(first < second) & turns & (np.bincount(first, minlength=len(ends))[first] == 2)]]


def _is_nearest(links: Array, lines: Geometry) -> Array:
    """Return which links end where the lines come nearest to their start, and not where they go on closing."""
    middles = links[:, 1] + 0.1 * (links[:, 0] - links[:, 1])
    reach = 0.1 * lengths_of(links)
    return shapely.distance(lines, shapely.points(middles)) >= 0.999 * reach


def _is_clear(link: Array, others: Array) -> bool:
    """Return whether no other support lies between a link's ends. Those close to an end are part of it."""
    first, last = link[:, None] - others
    to_first, to_last = np.linalg.norm(first, axis=1), np.linalg.norm(last, axis=1)
    apart = np.minimum(to_first, to_last) > 0.1 * math.dist(*link)
    cosines = np.einsum("nx,nx->n", first, last)[apart] / (to_first * to_last)[apart]
    angles = np.arccos(np.clip(cosines, -1, 1))
    return bool((angles < _WIDEST).all())


def without_slivers(faces: Sequence[Geometry], narrowest: float) -> list[Geometry]:
    """Join each face that is too narrow to the neighbour with which it shares most edge."""
    is_narrow = shapely.is_empty(shapely.buffer(faces, -narrowest / 2))
    kept = [face for face, narrow in zip(faces, is_narrow, strict=True) if not narrow]
    slivers = [face for face, narrow in zip(faces, is_narrow, strict=True) if narrow]
    while slivers and kept:
        tree, left = shapely.STRtree(kept), []
        for sliver in slivers:
            rim = sliver.buffer(SNAP)
            if len(near := tree.query(rim, "intersects")):
                best = near[np.argmax(shapely.area(shapely.intersection(tree.geometries[near], rim)))]
                kept[best] = areas_of(kept[best].union(sliver))
            else:
                left.append(sliver)
        if len(left) == len(slivers):
            break
        slivers = left
    return kept + ([areas_of(shapely.union_all(slivers))] if sum(face.area for face in slivers) > SNAP**2 else [])
