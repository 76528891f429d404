"""A factorised floor that remembers its solutions."""

import threading
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property

import numpy as np
from scipy import sparse

from fea.panel_states import PanelStates
from fea.probes.reactions import Reactions, reaction_probe
from fea.probes.surface import Surface, surface_of
from fea.solving.system import System
from fea.solving.threads import in_parallel
from slabmodel.basics.shapes import Array
from slabmodel.loading.combinations import Combination
from slabmodel.loading.effects import Effects, Mixture, Swing, Tabled
from slabmodel.loading.envelope import Choices, Extremes
from slabmodel.results.probe import Probe

_REMEMBERED_BYTES = 400e6
_ROWS_AT_ONCE = 8
_COST_OF_A_ROW = 2  # in panels: it is substituted for twice, and is not sparse


class Solution:
    """What every response and envelope of one analysis shares."""

    def __init__(self, system: System, panels: PanelStates | None = None) -> None:
        """It may share the `panels` of another solution that has the same loads."""
        self.system, self.panels = system, panels or PanelStates(system)
        self._states: dict[tuple[tuple[int, ...], bytes], Array] = {}
        self._lock = threading.Lock()

    def states(self, weights: Array) -> Array:
        """Return states (slot, load) for weights on the pieces of load (piece, load). Recent ones are remembered."""
        key = weights.shape, weights.tobytes()
        with self._lock:
            states = self._states.pop(key, None)
            self._states[key] = states = self.system.solve(weights) if states is None else states
            while sum(kept.nbytes for kept in self._states.values()) > _REMEMBERED_BYTES:
                del self._states[next(iter(self._states))]
        return states

    def effects(self, rows: sparse.csr_array, traced: int = 0, keep: bool = True) -> Effects:
        """Return some quantities (row, slot). Panels that have to be solved for them are kept, unless told not to."""
        return _OfRows(self, rows, traced, keep)

    def extremes(self, choices: Choices, rows: sparse.csr_array, traced: int = 0) -> Extremes:
        """Return the extremes of quantities (row, slot), with the loadings that govern the first few."""
        return choices.extremes(self.effects(rows, traced))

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


class StateEffects(Effects):
    """Quantities that a linear function reads off states (slot, load), into a new array (row, load)."""

    def __init__(self, solution: Solution, read: Callable[[Array], Array], traced: int = 0, keep: bool = True) -> None:
        super().__init__(traced)
        self._solution, self._read, self._keep = solution, read, keep
        self._blocks = range(len(solution.panels.blocks))

    def under(self, weights: Array) -> Array:
        return self._read(self._solution.states(weights))

    def by_panel(self, mixture: Mixture) -> Array:
        return np.hstack(list(in_parallel(lambda block: self._parts(mixture, block), self._blocks)), dtype=float)

    def _swings_by_block(self, mixture: Mixture) -> Iterable[Swing]:
        return in_parallel(lambda block: self._swing_of(self._parts(mixture, block)), self._blocks)

    def _parts(self, mixture: Mixture, block: int) -> Array:
        return self._read(self._solution.panels.states(mixture, block, self._keep))


class _OfRows(StateEffects):
    """Where there are far fewer rows than panels still to solve, it solves for the rows instead."""

    def __init__(self, solution: Solution, rows: sparse.csr_array, traced: int, keep: bool) -> None:
        super().__init__(solution, reader(rows), traced, keep)
        self._rows = rows

    def _is_by_rows(self, mixture: Mixture) -> bool:
        few = 0 < _COST_OF_A_ROW * self._rows.shape[0] < len(self._solution.system.pieces.panels)
        return few and not self._solution.panels.has(mixture)

    @cached_property
    def _tabled(self) -> Tabled:
        system, count = self._solution.system, self._rows.shape[0]
        groups = [self._rows[start : start + _ROWS_AT_ONCE] for start in range(0, count, _ROWS_AT_ONCE)]
        by_piece = np.hstack(list(in_parallel(lambda rows: system.loads.T @ system.influence(rows), groups)))
        return Tabled(system.pieces, by_piece.T, self.traced)

    def by_panel(self, mixture: Mixture) -> Array:
        return self._tabled.by_panel(mixture) if self._is_by_rows(mixture) else super().by_panel(mixture)

    def _swings_by_block(self, mixture: Mixture) -> Iterable[Swing]:
        return [self._tabled.swing(mixture)] if self._is_by_rows(mixture) else super()._swings_by_block(mixture)


def reader(rows: sparse.csr_array) -> Callable[[Array], Array]:
    """Return what applies some rows (row, slot) to states, in the states' own precision."""

    @cache
    def in_precision(dtype: np.dtype) -> sparse.csr_array:
        return sparse.csr_array((rows.data.astype(dtype, copy=False), rows.indices, rows.indptr), rows.shape)

    rows = rows.tocsr()
    return lambda states: in_precision(states.dtype) @ states


class _Known(Solution):
    """Its loadings do not add, so the state of any other is unknown: NaN."""

    def __init__(self, source: Solution, known: Sequence[tuple[Combination, Array]]) -> None:
        super().__init__(source.system, source.panels)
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
