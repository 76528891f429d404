"""Factorises a sum of element stiffnesses without assembling it, and substitutes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from fea.solving.cholesky.dissection import Dissection
from fea.solving.cholesky.elimination import Batch, eliminated
from fea.solving.cholesky.fronts import PADDING
from slabmodel.basics.shapes import Array

_FEW_LOADS = 3


@dataclass(frozen=True, eq=False)
class _Step:
    """An `Eliminated` batch, with its unknowns as rows of the vectors that are substituted."""

    rows: slice
    border: Array
    inverse: Array
    coupling: Array

    def forward(self, found: Array) -> None:
        own = self._own(found)
        if not own.any():  # a panel's load reaches few of the fronts
            return
        own[:] = self.inverse @ own
        passed_on = (self.coupling.mT @ own).reshape(self.border.size, found.shape[1])
        if found.shape[1] <= _FEW_LOADS:
            for load in range(found.shape[1]):
                np.subtract.at(found[:, load], self.border.ravel(), passed_on[:, load])
        else:
            rows, adding = self._distinct_border
            found[rows] -= adding @ passed_on

    def backward(self, found: Array) -> None:
        own = self._own(found)
        np.matmul(self.inverse.mT, own - self.coupling @ found.take(self.border, axis=0), out=own)

    def _own(self, found: Array) -> Array:
        return found[self.rows].reshape(*self.inverse.shape[:2], found.shape[1])

    @cached_property
    def _distinct_border(self) -> tuple[Array, sparse.csc_array]:
        """The border's rows once each, and what adds up the fronts that share one."""
        rows, which = np.unique(self.border.ravel(), return_inverse=True)
        return rows, sparse.csc_array((np.ones(len(which)), which, np.arange(len(which) + 1)), (len(rows), len(which)))


class Cholesky:
    """The factor of a positive definite stiffness. Anything else raises LinAlgError.

    It works on vectors of `size` rows, in which each unknown has its `row`, and the rest are nil.
    """

    def __init__(self, batches: Sequence[Batch], count: int, dissection: Dissection) -> None:
        region = _regions(batches, count, dissection)
        order = np.argsort(region, kind="stable")
        number = np.full(count + 1, PADDING)
        number[order] = np.arange(count)
        renumbered = [batch._replace(unknowns=number[batch.unknowns]) for batch in batches]
        steps = eliminated(renumbered, region[order], dissection.schedule)

        starts = np.cumsum([0, *(step.own.size for step in steps)])
        row = np.empty(count + 1, dtype=np.intp)
        for step, start in zip(steps, starts, strict=False):
            row[step.own.ravel()] = start + np.arange(step.own.size)
        row[PADDING] = starts[-1]
        self.row, self.size = row[number[:-1]], int(starts[-1]) + 1
        self._steps = [
            _Step(slice(start, start + step.own.size), row[step.border], step.inverse, step.coupling)
            for step, start in zip(steps, starts, strict=False)
        ]

    def solve(self, forces: Array) -> Array:
        """Return the displacements under forces (row, load), in the place of those if it can."""
        found = np.ascontiguousarray(forces)
        for step in self._steps:
            step.forward(found)
        for step in reversed(self._steps):
            step.backward(found)
        return found


def _regions(batches: Sequence[Batch], count: int, dissection: Dissection) -> Array:
    """Return the least region that holds all the elements at each unknown."""
    first, last = np.full(count + 1, len(dissection.path)), np.full(count + 1, -1)
    for batch in batches:
        leaves = np.repeat(dissection.leaf[batch.triangle], batch.unknowns.shape[1])
        np.minimum.at(first, batch.unknowns.ravel(), leaves)
        np.maximum.at(last, batch.unknowns.ravel(), leaves)
    if (last[:-1] < 0).any():
        raise np.linalg.LinAlgError("An unknown has no stiffness")
    return dissection.enclosing(first[:-1], last[:-1])
