"""What loads do to some quantities, in the two forms that an envelope needs: whole loadings, and panel by panel."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from slabmodel.basics.shapes import Array
from slabmodel.loading.combinations import Combination, LoadPieces


class Mixture(NamedTuple):
    """Cases that are switched together, with the greatest factor scaled to 1 so that combinations can share it."""

    factors: tuple[tuple[str, float], ...]

    @classmethod
    def of(cls, combination: Combination) -> tuple[Self, float]:
        """Return a combination's movable load, as a mixture and a scale."""
        scale = max((combination.factors[case] for case in combination.movable), key=abs) or 1.0
        shares = ((case, combination.factors[case] / scale) for case in sorted(combination.movable))
        return cls(tuple((case, round(share, 15)) for case, share in shares)), scale

    def on_each(self, pieces: LoadPieces, panels: Array) -> Array:
        """Return the weights (piece, panel) that put it on each of some panels alone."""
        weights = np.zeros((pieces.count, len(panels)))
        for case, factor in self.factors:
            weights[pieces.index(case, panels), np.arange(len(panels))] = factor
        return weights


class Swing(NamedTuple):
    """The most that panels can add to each quantity and take off it, and what each adds to the first few."""

    totals: Array  # (rise or fall, row)
    traced: Array  # (row, panel)


def rise_and_fall(parts: Array) -> Array:
    """Return the sums (2, row) of the positive and of the negative parts (row, panel), which it overwrites."""
    halves = np.full(parts.shape[1], 0.5, dtype=parts.dtype)
    net = parts @ halves
    size = np.abs(parts, out=parts) @ halves
    return np.array([net + size, net - size])


class Effects(ABC):
    """Some quantities of a linear analysis. Envelopes that share one share their pass over the panels."""

    def __init__(self, traced: int = 0) -> None:
        """Envelopes can say which panels govern the first `traced` quantities."""
        self.traced = traced
        self._swings: dict[Mixture, Swing] = {}

    @abstractmethod
    def under(self, weights: Array) -> Array:
        """Return the quantities (row, load) for weights on the pieces of load (piece, load)."""

    @abstractmethod
    def by_panel(self, mixture: Mixture) -> Array:
        """Return a new array of what each panel adds, as (row, panel)."""

    def swing(self, mixture: Mixture) -> Swing:
        """Return how far patterns of a mixture move the quantities."""
        if mixture not in self._swings:
            blocks = iter(self._swings_by_block(mixture))
            first = next(blocks)
            totals, traced = first.totals.astype(float), [first.traced]
            for some in blocks:
                totals += some.totals
                traced.append(some.traced)
            self._swings[mixture] = Swing(totals, np.hstack(traced))
        return self._swings[mixture]

    def _swings_by_block(self, mixture: Mixture) -> Iterable[Swing]:
        """Return the swings of some panels at a time, in order."""
        return [self._swing_of(self.by_panel(mixture))]

    def _swing_of(self, parts: Array) -> Swing:
        traced = parts[: self.traced].copy()
        return Swing(rise_and_fall(parts), traced)


class Tabled(Effects):
    """Quantities that are known for every piece of load."""

    def __init__(self, pieces: LoadPieces, table: Array | sparse.csr_array, traced: int = 0) -> None:
        """The `table` is (row, piece)."""
        super().__init__(traced)
        self._pieces, self._table = pieces, table

    def under(self, weights: Array) -> Array:
        return self._table @ weights

    def by_panel(self, mixture: Mixture) -> Array:
        return self._table @ mixture.on_each(self._pieces, np.arange(len(self._pieces.panels)))
