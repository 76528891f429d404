"""Finds what is near what, and refuses a heap of lines before it can exhaust memory."""

from collections.abc import Sequence

import numpy as np
import shapely

from slabmodel.basics.errors import ModelError
from slabmodel.basics.shapes import Array, Geometry, groups_of, segments

_MOST_PAIRS, _PAIRS_EACH = 200_000, 20
_AT_ONCE = 50


def near_pairs(shapes: Sequence[Geometry] | Array, distance: float) -> Array:
    """Return the indices (2, pair) of shapes within a distance of each other, each with itself too."""
    array = np.array(shapes, dtype=object)
    tree, found, count = shapely.STRtree(array), [np.empty((2, 0), dtype=int)], 0
    for start in range(0, len(array), _AT_ONCE):
        pairs = tree.query(array[start : start + _AT_ONCE], "dwithin", distance=distance)
        found.append(pairs + np.array([[start], [0]]))
        if (count := count + pairs.shape[1]) > _MOST_PAIRS + _PAIRS_EACH * len(array):
            raise ModelError(
                "hundreds of its lines or members are heaped in one place. Purge the repeats, and keep exploded "
                "hatching and other floors off the layers that are read."
            )
    return np.concatenate(found, axis=1)


def clusters(shapes: Sequence[Geometry], gap: float) -> list[list[int]]:
    """Return the indices of some shapes, gathered by which are within a gap of each other."""
    return groups_of(len(shapes), near_pairs(shapes, gap)) if len(shapes) else []


def check_spread(shapes: Sequence[Geometry]) -> None:
    """Refuse shapes whose sides cross each other far more often than a plan's do."""
    near_pairs(shapely.linestrings(segments(np.array(shapes, dtype=object))), 0.0)
