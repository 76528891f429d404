"""Halves a mesh again and again along short cuts, and says when each unknown can be eliminated."""

from typing import NamedTuple

import numpy as np

from slabmodel.basics.shapes import Array

_LEAF = 6  # triangles: a region of no more is not cut
_LEAST_SHARE = 0.3  # of a region's triangles, to either side of its cut
_TOGETHER = 6000  # triangles: a region of no more is one task
_WAYS = np.array([[1, 0.002], [-0.002, 1], [1, 1.002], [1.002, -1]])  # askew, so that few triangles tie


class Schedule(NamedTuple):
    """When each region is eliminated. Each array counts from 0, and never falls."""

    stage: Array  # (region,): the regions of one stage do not depend on each other
    task: Array  # (stage,): a task is the stages of one small part of the mesh, or one large region
    wave: Array  # (task,): the tasks of one wave do not depend on each other


class Dissection(NamedTuple):
    """A tree of regions. Its leaves are numbered so that every region is a run of them."""

    leaf: Array  # (triangle,)
    path: Array  # (leaf,): a bit for the side taken at each cut, with the first cut's highest
    order: Array  # (cuts undone, leaf): a number for the region that the leaf then lies in, above those of its parts
    schedule: Schedule

    def enclosing(self, first: Array, last: Array) -> Array:
        """Return the least region that holds each run of leaves."""
        undone = np.frexp(self.path[first] ^ self.path[last])[1]  # the highest bit that differs
        return self.order[undone, first]


def dissect(points: Array, neighbours: Array) -> Dissection:
    """Dissect triangles, given their middles (triangle, xy) and the pairs (2, pair) that share unknowns."""
    along = [np.argsort(points @ way) for way in _WAYS]
    path, region = np.zeros(len(points), dtype=np.int64), np.zeros(len(points), dtype=np.int64)
    while np.bincount(region).max(initial=0) > _LEAF:
        neighbours = neighbours[:, region[neighbours[0]] == region[neighbours[1]]]
        along = [order[np.argsort(region[order], kind="stable")] for order in along]
        side = _sides(region, along, neighbours)
        path, region = 2 * path + side, 2 * region + side
        region = (np.cumsum(np.bincount(region) > 0) - 1)[region]
    paths = np.zeros(region.max(initial=0) + 1, dtype=np.int64)
    paths[region] = path
    return Dissection(region, paths, *_regions(paths, np.bincount(region, minlength=1)))


def _sides(region: Array, along: list[Array], neighbours: Array) -> Array:
    """Return which side of its region's best straight cut each triangle is on.

    Each order in `along` lists the triangles by region, and then in one direction. A cut lies before a place in it.
    """
    sizes, every = np.bincount(region), np.arange(len(region))
    starts, own = np.cumsum(sizes) - sizes, region[along[0]]
    share = (every - starts[own]) / sizes[own]
    allowed = np.abs(share - 0.5) <= 0.5 - _LEAST_SHARE
    handicap = np.where(allowed, 1 / np.maximum(share * (1 - share), 1e-9), np.inf)
    least, side = np.full(len(sizes), np.inf), np.zeros(len(region), dtype=bool)
    for order in along:
        place = np.empty_like(every)
        place[order] = every
        one, other = place[neighbours]
        opened, closed = (
            np.bincount(end(one, other) + 1, minlength=len(every) + 1) for end in (np.minimum, np.maximum)
        )
        cost = (np.cumsum(opened - closed)[:-1] + 0.5) * handicap  # the pairs that each cut parts
        best = np.minimum.reduceat(cost, starts)
        cut = np.maximum.reduceat(every * (cost == best[own]), starts)
        side = np.where((best < least)[region], place >= cut[region], side)
        least = np.minimum(least, best)
    return side & (sizes > _LEAF)[region]


def _regions(path: Array, triangles: Array) -> tuple[Array, Schedule]:
    """Return `Dissection.order` and the schedule, from each leaf's path and size."""
    leaves, depth = np.arange(len(path)), int(path.max()).bit_length()
    height, last, size = (np.zeros((depth + 1, len(path)), dtype=np.int64) for _ in range(3))
    last[0], size[0] = leaves, triangles
    for undone in range(1, depth + 1):
        _, starts, own, counts = np.unique(path >> undone, True, True, True)
        last[undone], size[undone] = (starts + counts - 1)[own], np.add.reduceat(triangles, starts)[own]
        joins_two = last[undone - 1, starts] < last[undone, starts]
        height[undone] = (np.maximum.reduceat(height[undone - 1], starts) + joins_two)[own]
    is_small = size <= _TOGETHER
    wave, task = np.where(is_small, 0, height), np.maximum(last, np.where(is_small, last, 0).max(axis=0))
    ranges = (depth + 1, len(path), depth + 1, len(path))
    keys, order = np.unique(np.ravel_multi_index((wave, task, height, last), ranges), return_inverse=True)
    groups = []
    for count in ranges[:0:-1]:  # regions into stages, those into tasks, and those into waves
        keys, group = np.unique(keys // count, return_inverse=True)
        groups.append(group)
    return order.reshape(last.shape), Schedule(*groups)
