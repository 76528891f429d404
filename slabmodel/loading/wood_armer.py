"""Design moments that allow for twisting, after Wood (1968) and Armer (1968)."""

import numpy as np

from slabmodel.basics.shapes import Array


def sagging(along: Array, across: Array, twist: Array) -> Array:
    """Return the moment for which bottom bars in one direction are designed; never negative.

    `along` is the moment that those bars resist and `across` the one at right angles. Where the cross
    bars would need a negative capacity they are given none, and these bars take what is then left.
    """
    twist = np.abs(twist)
    share = np.divide(twist, -across, out=np.ones_like(twist), where=across + twist < 0)
    return np.maximum(along + share * twist, 0.0)


def hogging(along: Array, across: Array, twist: Array) -> Array:
    """Return the moment for which top bars in one direction are designed; never positive."""
    return 0.0 - sagging(-along, -across, twist)


def sagging_bound(along: Array, across: Array, twist: Array, combined: Array) -> Array:
    """Return a bound on `sagging` over many loadings, from the greatest value of each argument.

    `combined` is the greatest of along + |twist|. That alone is exact wherever the cross bars are
    needed too; the formula, which rises with each argument, tightens it elsewhere.
    """
    return np.minimum(np.maximum(combined, 0.0), sagging(along, across, twist))
