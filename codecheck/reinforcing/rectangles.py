"""Covers what some sections lack with a few rectangles."""

import numpy as np

from slabmodel.basics.shapes import Array

_ROW = 0.5  # m
_MOST_RUNS = 1500


def covering(along: Array, across: Array, lacking: Array, beyond: float, fixed_cost: float) -> Array:
    """Return rectangles (rectangle, 5) by their ranges along and across the bars, and the area that each must add.

    Each will run on some way `beyond` both its ends. Two are made one if that adds less than the `fixed_cost` of a
    rectangle, in mm2/m times m2.
    """
    height = _ROW
    while len(runs := _runs(along, across, lacking, height, 2 * beyond)) > _MOST_RUNS:
        height *= 1.5
    return _merged(runs, beyond, fixed_cost)


def _runs(along: Array, across: Array, lacking: Array, height: float, gap: float) -> Array:
    """Return the unbroken lengths of each row that some section lies in."""
    found = []
    for low in np.arange(across.min(), across.max(), height):
        own = np.flatnonzero((across[:, 0] < low + height) & (across[:, 1] > low))
        own = own[np.argsort(along[own, 0])]
        reached = np.maximum.accumulate(along[own, 1])
        for run in np.split(own, 1 + np.flatnonzero(along[own[1:], 0] > reached[:-1] + gap)) if len(own) else ():
            sides = max(low, across[run, 0].min()), min(low + height, across[run, 1].max())
            found.append([along[run, 0].min(), along[run, 1].max(), *sides, lacking[run].max()])
    return np.array(found)


def _merged(boxes: Array, beyond: float, fixed_cost: float) -> Array:
    """Join the pair that wastes least, again and again."""

    def cost(own: Array) -> Array:
        return (own[..., 1] - own[..., 0] + 2 * beyond) * (own[..., 3] - own[..., 2]) * own[..., 4]

    def union(one: Array, others: Array) -> Array:
        return np.where([True, False, True, False, False], np.minimum(one, others), np.maximum(one, others))

    def waste(index: int) -> Array:
        added = cost(union(boxes[index], boxes)) - cost(boxes[index]) - cost(boxes)
        return np.where(is_live & (np.arange(len(boxes)) != index), added, np.inf)

    is_live = np.ones(len(boxes), dtype=bool)
    wastes = np.array([waste(index) for index in range(len(boxes))])
    while wastes.min() < fixed_cost:
        kept, gone = divmod(int(wastes.argmin()), len(boxes))
        boxes[kept], is_live[gone] = union(boxes[kept], boxes[gone]), False
        wastes[gone] = wastes[:, gone] = np.inf
        wastes[kept] = wastes[:, kept] = waste(kept)
    return boxes[is_live]
