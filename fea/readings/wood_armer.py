"""Envelopes of the Wood-Armer moments: at given points, and as a field over the whole slab."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import sparse

from fea.elements.batch import sparse_from
from fea.elements.plate import onto_axes
from fea.elements.reference import QUADRATIC, values
from fea.probes.twisting import design_moments_of, design_sizes, linear_weights
from fea.readings.sliding import Stretches
from fea.solution import Solution, StateEffects, reader
from fea.solving.threads import in_parallel, serial_blas
from slabmodel.basics.shapes import Array
from slabmodel.loading.effects import Mixture, Swing, rise_and_fall
from slabmodel.loading.envelope import Choices

_IN_CACHE = 512  # places


class _Mixed(StateEffects):
    """Sums of the three moments at many places, as (sum and place). A whole block of them would not fit the cache."""

    def __init__(self, solution: Solution, sums: Array, moments: sparse.csr_array) -> None:
        """`sums` are (sum, moment), and `moments` (moment and place, slot)."""
        self._sums, self._moments, self._places = sums, reader(moments), moments.shape[0] // 3
        super().__init__(solution, partial(_mixed, sums, self._moments))

    def _swings_by_block(self, mixture: Mixture) -> Iterable[Swing]:
        return in_parallel(partial(self._swing_of_block, mixture), self._blocks)

    def _swing_of_block(self, mixture: Mixture, block: int) -> Swing:
        states = self._solution.panels.states(mixture, block)
        panels, sums = states.shape[1], self._sums.astype(states.dtype)
        moments = self._moments(states).reshape(3, self._places * panels)
        totals = np.empty((2, len(sums), self._places), states.dtype)
        with serial_blas():
            for start in range(0, self._places, _IN_CACHE):
                parts = sums @ moments[:, start * panels : (start + _IN_CACHE) * panels]
                totals[..., start : start + _IN_CACHE] = rise_and_fall(parts.reshape(-1, panels)).reshape(
                    2, len(sums), -1
                )
        return Swing(totals.reshape(2, -1), np.empty((0, panels)))


def _mixed(sums: Array, moments: Callable[[Array], Array], states: Array) -> Array:
    return (sums @ moments(states).reshape(3, -1)).reshape(-1, states.shape[1])


def twisting_effects(solution: Solution, moments: Iterable[sparse.csr_array]) -> StateEffects:
    """Return what `design_moments_of` needs, from rows for the moments on two axes and the twisting moment."""
    return _Mixed(solution, linear_weights(), sparse.vstack(list(moments), format="csr"))


def design_bounds(solution: Solution, choices: Choices, rows: Mapping[str, sparse.csr_array]) -> Array:
    """Return the design moments (bottom or top, axis, point) at the points that some rows probe."""
    effects = twisting_effects(solution, (rows[name] for name in ("mx", "my", "mxy")))
    return design_moments_of(choices.extremes(effects).values)


@dataclass(frozen=True, eq=False)
class MomentField:
    """The envelope of the Wood-Armer moments for bars at one angle, anywhere on the slab.

    It holds the extremes of the linear quantities at each triangle's nodes. Under any one pattern those are
    quadratic in the triangle, so that interpolating them is exact.
    """

    extremes: Array  # (triangle, node, sense and quantity)

    def means(self, stretches: Stretches) -> Array:
        """Return the size of each design moment along stretches, as (bottom or top, x or y bars, stretch)."""
        shapes = values(QUADRATIC, stretches.reference)  # (stretch, point, node)
        found = np.empty((2, 2, len(shapes)))
        for start in range(0, len(shapes), 8 * _IN_CACHE):
            own = slice(start, start + 8 * _IN_CACHE)
            at_points = (shapes[own] @ self.extremes[stretches.triangle[own]]).T  # (sense and quantity, point, stretch)
            sizes = design_sizes(at_points.reshape(2, len(at_points) // 2, -1))
            found[..., own] = sizes.reshape(2, 2, shapes.shape[1], -1).mean(axis=2)
        return found


class MomentFields:
    """A floor's fields for any loadings. Those at one angle share a pass over the panels."""

    def __init__(self, solution: Solution) -> None:
        self._solution, self.mesh = solution, solution.system.mesh
        self._effects: dict[float, _Mixed] = {}

    def over(self, choices: Choices, angle: float, tight: bool = False) -> MomentField:
        """Return a field. A `tight` one costs more to read. It finds the slight moments of a face in compression."""
        if angle not in self._effects:
            slots = self._solution.system.slots
            nodal = slots.moment.transpose(1, 0, 2).ravel()  # (component, triangle and node)
            moments = sparse_from(np.arange(len(nodal)), nodal, 1.0, (len(nodal), slots.size))
            self._effects[angle] = _Mixed(self._solution, linear_weights(tight=True) @ onto_axes(angle), moments)
        extremes = choices.extremes(self._effects[angle]).values.reshape(2, -1, self.mesh.count * 6)
        kept = extremes[:, : len(linear_weights(tight))].transpose(2, 0, 1)
        return MomentField(np.ascontiguousarray(kept).reshape(self.mesh.count, 6, -1))
