"""Joins a floor's lines into one network with no crossings and no near misses."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from slabmodel.basics.errors import MeshError
from slabmodel.basics.shapes import SNAP, Array, Geometry, segments
from slabmodel.basics.wording import place

_MOST_PASSES = 12
_UNMOVED = 1e-6


@dataclass(frozen=True)
class Arrangement:
    """Straight edges that meet only at their ends."""

    points: Array  # (point, xy)
    pieces: Array  # (piece, 3): two points, and the number of the given segment that it came from
    first_segment: Array  # (feature + 1,): where each feature's segments start
    spots: dict[int, int]  # the point that each single-point feature became
    moves: Array  # (move, 4): a feature, where it was moved to meet another, and how far

    @property
    def edges(self) -> Array:
        """The distinct edges, as (edge, end)."""
        return np.unique(np.sort(self.pieces[:, :2], axis=1), axis=0)

    def trace(self, feature: int) -> tuple[Array, Array]:
        """Return what a feature became, as (piece, end, xy), and which of its segments each piece lies on."""
        if feature in self.spots:
            return self.points[[[self.spots[feature]] * 2]], np.zeros(1, dtype=int)
        first, last = self.first_segment[feature : feature + 2]
        own = self.pieces[(self.pieces[:, 2] >= first) & (self.pieces[:, 2] < last)]
        return self.points[own[:, :2]], own[:, 2] - first


def arrange(ranks: Sequence[Sequence[Geometry]], origin: Array) -> Arrangement:
    """Join features, numbered in the order given. Those of a later rank move to meet those of an earlier."""
    points, pieces = np.empty((0, 2)), np.empty((0, 3), dtype=int)
    first_segment, spots = [0], {}
    given: list[Array] = []
    landed: list[Array] = []
    for rank in filter(None, ranks):
        ends = [_ends(feature) - origin for feature in rank]
        placed = _onto_edges(np.concatenate(ends).reshape(-1, 2), points, pieces)
        points, numbers = _merge(points, placed)
        new = np.column_stack([numbers.reshape(-1, 2), first_segment[-1] + np.arange(len(numbers) // 2)])
        given, landed = [*given, *ends], [*landed, numbers]
        start = first_segment[-1]
        for feature, own in zip(rank, ends, strict=True):
            if feature.geom_type == "Point":
                spots[len(first_segment) - 1] = int(new[first_segment[-1] - start, 0])
            first_segment.append(first_segment[-1] + len(own))
        points, pieces = _node(points, np.concatenate([pieces, new[new[:, 0] != new[:, 1]]]), origin)
    drawn, starts = np.concatenate(given), np.array(first_segment)
    return Arrangement(
        points, pieces, starts, spots, _moves(drawn, points[np.concatenate(landed)], points, pieces, starts)
    )


def _moves(drawn: Array, landed: Array, points: Array, pieces: Array, first_segment: Array) -> Array:
    """Find where a drawn segment's end has moved, or the segment has been bent to pass through a point."""
    bends, bent = points[pieces[:, :2].ravel()], np.repeat(pieces[:, 2], 2)
    far = np.append(
        np.linalg.norm(landed - drawn.reshape(-1, 2), axis=1),
        shapely.distance(shapely.linestrings(drawn)[bent], shapely.points(bends)),
    )
    feature = np.searchsorted(first_segment, np.append(np.arange(len(landed)) // 2, bent), "right") - 1
    return np.column_stack([feature, np.vstack([landed, bends]), far])[far > _UNMOVED]


def _ends(feature: Geometry) -> Array:
    return np.array([[feature.coords[0]] * 2]) if feature.geom_type == "Point" else segments(feature)


def _onto_edges(new: Array, points: Array, pieces: Array) -> Array:
    """Move new points onto any edge that they nearly touch, unless they nearly touch a point."""
    if not len(pieces):
        return new
    lines = shapely.linestrings(points[pieces[:, :2]])
    near, line = shapely.STRtree(lines).query_nearest(shapely.points(new), SNAP, all_matches=False)
    clear = KDTree(points).query(new[near])[0] > SNAP
    near, line = near[clear], line[clear]
    moved = new.copy()
    moved[near] = shapely.get_coordinates(shapely.shortest_line(lines[line], shapely.points(new[near])))[::2]
    return moved


def _merge(points: Array, new: Array) -> tuple[Array, Array]:
    """Add new points, each taking the number of an earlier one that it nearly touches."""
    every = np.concatenate([points, new])
    number = np.arange(len(every))
    pairs = KDTree(every).query_pairs(SNAP, output_type="ndarray")
    for earlier, later in pairs[np.lexsort(pairs.T)].tolist():
        if later >= len(points) and number[later] == later and number[earlier] == earlier:
            number[later] = earlier
    kept = number == np.arange(len(every))
    return every[kept], (np.cumsum(kept) - 1)[number[len(points) :]]


def _split(points: Array, pieces: Array) -> Array:
    """Split each piece at the points that lie on it."""
    lines = shapely.linestrings(points[pieces[:, :2]])
    piece, point = shapely.STRtree(shapely.points(points)).query(lines, "dwithin", distance=SNAP * 0.999)
    start, span = points[pieces[piece, 0]], points[pieces[piece, 1]] - points[pieces[piece, 0]]
    along = np.einsum("ij,ij->i", points[point] - start, span) / np.einsum("ij,ij->i", span, span)
    kept = ((along > 0) & (along < 1)) | (pieces[piece, :2] == point[:, None]).any(axis=1)
    order = np.lexsort((along[kept], piece[kept]))
    piece, point = piece[kept][order], point[kept][order]
    same = piece[:-1] == piece[1:]
    return np.unique(np.column_stack([point[:-1], point[1:], pieces[piece[:-1], 2]])[same], axis=0)


def _node(points: Array, pieces: Array, origin: Array) -> tuple[Array, Array]:
    """Split pieces at points and at crossings until neither is left."""
    crossings = points[:1]
    for _ in range(_MOST_PASSES):
        before, pieces = pieces, _split(points, pieces)
        lines = shapely.linestrings(points[np.unique(np.sort(pieces[:, :2], axis=1), axis=0)])
        one, other = shapely.STRtree(lines).query(lines, "crosses")
        if len(one):
            crossings = shapely.get_coordinates(shapely.intersection(lines[one], lines[other]))
            points, _ = _merge(points, crossings)
        elif np.array_equal(before, pieces):
            return points, pieces
        elif changed := set(map(tuple, pieces.tolist())) - set(map(tuple, before.tolist())):
            crossings = points[[min(changed)[0]]]
    raise MeshError(
        f"Lines near {place(crossings[0] + origin)} pass within a millimetre or two of each other and "
        "cannot be joined. Make them meet, or move them apart."
    )
