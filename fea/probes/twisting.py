"""Envelopes of Wood-Armer moments, from envelopes of linear quantities."""

import numpy as np

from slabmodel.basics.directions import Axis, Face
from slabmodel.basics.shapes import Array
from slabmodel.loading.wood_armer import sagging_bound

_PLAIN = np.array([[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 0, -1], [0, 1, 1], [0, 1, -1]], dtype=float)
_SLOPES = np.array([-3, -2, -1, 1, 2, 3]) / 3  # of the yield lines that a tight bound tries, from square to the bars


def linear_weights(tight: bool = False) -> Array:
    """Return the linear quantities whose extremes bound the design moments, as (quantity, mx my and mxy).

    A tight bound adds, for each layer, the capacity that it would need alone across some skew yield lines.
    """
    skew = [[1, slope**2, 2 * slope] for slope in _SLOPES] + [[slope**2, 1, 2 * slope] for slope in _SLOPES]
    return np.vstack([_PLAIN, skew]) if tight else _PLAIN


def design_sizes(extremes: Array) -> Array:
    """Return the sizes of the design moments (bottom or top, axis, point), from extremes (sense, quantity, point)."""
    twist = np.abs(extremes[:, 2]).max(axis=0)
    found = np.empty((2, 2, extremes.shape[-1]))
    for face in Face:
        most, least = face.sign * extremes[face.sense], face.sign * extremes[face.other.sense]
        for axis in Axis:
            combined = most[3 + 2 * axis : 5 + 2 * axis].max(axis=0)
            found[face, axis] = sagging_bound(most[axis], most[axis.other], twist, combined)
            if len(most) > len(_PLAIN):
                skew = np.split(most[len(_PLAIN) :], 2)[axis]
                between_lines = np.maximum(-least[axis.other], 0) * (np.diff(_SLOPES).min() / 2) ** 2
                alone = np.maximum(skew.max(axis=0), most[axis]) + between_lines
                found[face, axis] = np.minimum(found[face, axis], np.maximum(alone, 0))
    return found


def design_moments_of(extremes: Array) -> Array:
    """Return design moments (bottom or top, axis, point) from the plain extremes (sense, quantity and point)."""
    return 0.0 + np.array([1, -1])[:, None, None] * design_sizes(extremes.reshape(2, len(_PLAIN), -1))
