"""A factorised floor that remembers its recent solutions, within a fixed amount of memory."""

import threading
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from fea.probes.reactions import Reactions, reaction_probe
from fea.probes.surface import Surface, surface_of
from fea.solving.system import System
from fea.solving.threads import product
from slabmodel.basics.shapes import Array
from slabmodel.loading.combinations import Combination
from slabmodel.loading.envelope import Choices, Extremes
from slabmodel.results.probe import Probe

_REMEMBERED_BYTES = 400e6
_BLOCK_BYTES = 500e6


class Solution:
    """What every response and envelope of one analysis shares."""

    def __init__(self, system: System) -> None:
        self.system = system
        self._states: dict[tuple[tuple[int, ...], bytes], Array] = {}
        self._lock = threading.Lock()

    def states(self, weights: Array) -> Array:
        """Return states (slot, load) for weights on the pieces of load (piece, load)."""
        key = weights.shape, weights.tobytes()
        with self._lock:
            states = self._states.pop(key, None)
            self._states[key] = states = self.system.solve(weights) if states is None else states
            while sum(kept.nbytes for kept in self._states.values()) > _REMEMBERED_BYTES:
                del self._states[next(iter(self._states))]
        return states

    @property
    def block(self) -> int:
        """How many loads to solve for at once."""
        return int(min(max(_BLOCK_BYTES / (8 * self.system.slots.size), 4), 16))

    @property
    def remembers_every_panel(self) -> bool:
        """Whether a second envelope will find the panels already solved."""
        return 8 * self.system.slots.size * (len(self.system.pieces.panels) + 4) <= _REMEMBERED_BYTES

    def extremes(self, choices: Choices, rows: sparse.csr_array, remember: int = 0) -> Extremes:
        """Return the extremes of quantities (row, slot), solving for a few panels at a time."""
        return choices.extremes(lambda weights: product(rows, self.states(weights)), self.block, remember)

    @cached_property
    def reactions(self) -> Probe[Reactions]:
        """The probe of the reactions."""
        return reaction_probe(self.system)

    @cached_property
    def surface(self) -> Surface:
        """The subdivided mesh."""
        return surface_of(self.system)

    def knowing(self, known: Sequence[tuple[Combination, Array]]) -> "Solution":
        """Return a solution that has these states for these loadings, which a nonlinear analysis found."""
        return _Known(self, known)


class _Known(Solution):
    """Its loadings do not add, so the state of any other is unknown: NaN."""

    def __init__(self, source: Solution, known: Sequence[tuple[Combination, Array]]) -> None:
        super().__init__(source.system)
        self._source, self._known = source, [(source.system.pieces.weights(each), state) for each, state in known]

    def states(self, weights: Array) -> Array:
        states = np.full((self.system.slots.size, weights.shape[1]), np.nan)
        for own, state in self._known:
            states[:, (own == weights.T).all(axis=1)] = state[:, None]
        return states

    @cached_property
    def reactions(self) -> Probe[Reactions]:
        return self._source.reactions

    @cached_property
    def surface(self) -> Surface:
        return self._source.surface
