"""Supports that cannot pull.

Each place that may lift is an unknown that is held, and can be given a gap. The forces there are linear in the gaps,
through a stiffness that the floor's factors give a column at a time, as places lift. Either a gap or its force is nil,
and neither is negative. That is solved by block principal pivoting (Judice and Pires 1994).
"""

from collections.abc import Callable

import numpy as np
from scipy import linalg

from fea.solving.equations import Equations
from slabmodel.basics.errors import AnalysisError
from slabmodel.basics.shapes import Array

_FEW = 600  # places: with more than these lifted, it is quicker to factorise the floor again
_SLACK = 1e-11  # of each place's own stiffness, so that a trial in which the floor floats free can be solved
_NOISE = 1e-9  # of the forces at work
_PATIENCE = 40
_MOST_TRIALS = 3000
_BLOCK = 32

_Relief = Callable[[Array], tuple[Array, Array]]
"""Gives the gaps that take some forces off the lifted places, and what that adds to the forces everywhere."""


class Contact:
    """Finds the gaps at some held unknowns."""

    def __init__(self, equations: Equations, dofs: Array) -> None:
        self._equations, self.dofs, self._rows = equations, dofs, equations.stiffness_at(dofs)
        self._slack = _SLACK * self._rows[:, dofs].diagonal()
        self._columns: dict[int, Array] = {}

    def forces(self, loads: Array, displacements: Array) -> Array:
        """Return the upward forces (place, load), from the loads on the places and the floor's displacements."""
        return loads - self._rows @ displacements

    def _stiffness(self, lifted: Array) -> Array:
        """Return the forces everywhere for a unit gap at each of some places, as (lifted, place)."""
        new = [place for place in lifted.tolist() if place not in self._columns]
        for some in (new[start : start + _BLOCK] for start in range(0, len(new), _BLOCK)):
            moved = -self._equations.substitute(self._rows[some].T.tocsr())
            moved[self.dofs[some], np.arange(len(some))] += 1
            self._columns |= dict(zip(some, (self._rows @ moved).T, strict=True))
        return np.reshape([self._columns[place] for place in lifted.tolist()], (len(lifted), len(self.dofs)))

    def gaps(self, closed: Array) -> Array:
        """Return the gap at each place, from the forces there with no gaps."""
        noise, is_lifted = _NOISE * np.abs(closed).max(initial=0), np.zeros(len(closed), dtype=bool)
        gaps, forces, fewest, patience = np.zeros(len(closed)), closed, len(closed) + 1, _PATIENCE
        for _ in range(_MOST_TRIALS):
            wrong = np.flatnonzero(np.where(is_lifted, gaps < 0, forces < -noise))
            if not len(wrong):
                return gaps
            fewest, patience = (len(wrong), _PATIENCE) if len(wrong) < fewest else (fewest, patience - 1)
            is_lifted[wrong if patience > 0 else wrong[-1]] ^= True  # one at a time cannot go round in a circle
            gaps, forces = self._opened(np.flatnonzero(is_lifted), closed)
        raise AnalysisError("The places where the floor lifts could not be found. Try another mesh_size.")

    def _opened(self, lifted: Array, closed: Array) -> tuple[Array, Array]:
        """Return the gaps and the forces if just these places are free."""
        gaps, forces = np.zeros(len(closed)), closed
        if len(lifted):
            relieved = self._by_columns(lifted) if len(lifted) <= _FEW else self._by_factorising(lifted)
            for _ in range(3):  # which takes the slack out again
                opening, change = relieved(forces[lifted])
                gaps[lifted], forces = gaps[lifted] + opening, forces + change
        return gaps, forces

    def _by_columns(self, lifted: Array) -> _Relief:
        stiffness = self._stiffness(lifted)
        factors = linalg.lu_factor(stiffness[:, lifted] + np.diag(self._slack[lifted]), check_finite=False)

        def relieved(forces: Array) -> tuple[Array, Array]:
            opening = -linalg.lu_solve(factors, forces, check_finite=False)
            return opening, opening @ stiffness

        return relieved

    def _by_factorising(self, lifted: Array) -> _Relief:
        solve = self._equations.releasing(self.dofs[lifted], self._slack[lifted]).solve

        def relieved(forces: Array) -> tuple[Array, Array]:
            loads = np.zeros((self._rows.shape[1], 1))
            loads[self.dofs[lifted], 0] = forces
            moved = solve(loads)[:, 0]
            return -moved[self.dofs[lifted]], -self._rows @ moved

        return relieved
