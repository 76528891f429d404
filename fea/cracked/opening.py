"""The curvature that cracks add under one moment, with tension stiffening.

It is the interpolation of Eurocode 2 and of Bischoff (2005), made continuous at the onset of cracking:

    g(a) = zeta max(c a + s, 0),    zeta = max(remembered, 1 - (Mc / max(a, Mc))^2)

It never falls as the moment rises. So the floor's energy is convex, and a stage has one answer.
"""

from typing import NamedTuple

import numpy as np

from slabmodel.basics.shapes import Array

_ROUNDED = 0.05  # of Mc, to each side. A sharp onset takes several times as many steps


class Opening(NamedTuple):
    """The law of some places that crack on one side. Every array has one shape."""

    flexibility: Array  # c
    offset: Array  # s
    cracking: Array  # Mc
    remembered: Array

    def subset(self, chosen: Array) -> "Opening":
        """Return the law of some of the places."""
        return Opening(*(each[chosen] for each in self))

    @property
    def onset(self) -> Array:
        """The moment below which cracks add nothing."""
        closing = -self.offset / self.flexibility
        return np.where(self.remembered > 0, closing, np.maximum(closing, (1 - _ROUNDED) * self.cracking))

    def share(self, moment: Array) -> tuple[Array, Array]:
        """Return zeta, and its slope."""
        ratio = moment / self.cracking
        rise = np.clip((ratio - 1 + _ROUNDED) / (2 * _ROUNDED), 0, 1)
        rounded = np.maximum(1 + _ROUNDED * rise**2, ratio)
        left = 1 / rounded**2
        is_growing = 1 - left >= self.remembered
        return np.maximum(1 - left, self.remembered), is_growing * 2 * left / rounded * rise / self.cracking

    def curvature(self, moment: Array) -> tuple[Array, Array]:
        """Return g, and its slope."""
        share, growth = self.share(moment)
        full = np.maximum(self.flexibility * moment + self.offset, 0)
        return share * full, growth * full + share * self.flexibility * (full > 0)
