"""Envelopes of Wood-Armer moments, from envelopes of linear quantities."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from slabmodel.shapes import Array
from slabmodel.wood_armer import sagging_bound


@dataclass(frozen=True)
class WoodArmerRows:
    """The moments on two axes at right angles, and the twisting moment, each as (point, slot)."""

    first: sparse.csr_array
    second: sparse.csr_array
    twist: sparse.csr_array

    @property
    def matrix(self) -> sparse.csr_array:
        """The seven linear quantities whose extremes bound the design moments."""
        sums = [moment + sign * self.twist for moment in (self.first, self.second) for sign in (1, -1)]
        return sparse.vstack([self.first, self.second, self.twist, *sums], format="csr")

    def bounds(self, extremes: Array) -> Array:
        """Return design moments (bottom or top, axis, point) from the extremes of `matrix` (sense, row)."""
        extremes = extremes.reshape(2, 7, -1)
        twist = np.abs(extremes[:, 2]).max(axis=0)
        found = np.empty((2, 2, extremes.shape[-1]))
        for face, sign in enumerate((1, -1)):
            most = sign * extremes[face]
            for axis in (0, 1):
                combined = most[3 + 2 * axis : 5 + 2 * axis].max(axis=0)
                found[face, axis] = 0.0 + sign * sagging_bound(most[axis], most[1 - axis], twist, combined)
        return found
