"""Factorises a sum of element stiffnesses without assembling it, and substitutes."""

from collections.abc import Sequence

import numpy as np

from fea.solving.cholesky.dissection import Dissection
from fea.solving.cholesky.elimination import Batch, eliminated
from fea.solving.cholesky.fronts import PADDING
from slabmodel.basics.shapes import Array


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
            (slice(start, start + step.own.size), row[step.border], step.inverse, step.coupling)
            for step, start in zip(steps, starts, strict=False)
        ]

    def solve(self, forces: Array) -> Array:
        """Return the displacements under forces (row, load), in the place of those if it can."""
        found, loads = np.ascontiguousarray(forces), np.arange(forces.shape[1])
        for rows, border, inverse, coupling in self._steps:
            own = found[rows].reshape(*inverse.shape[:2], len(loads))
            if own.any():  # a panel's load reaches few of the fronts
                own[:] = inverse @ own
                places = border if len(loads) == 1 else border[..., None] * len(loads) + loads
                np.subtract.at(found.ravel(), places.ravel(), (coupling.mT @ own).ravel())
        for rows, border, inverse, coupling in reversed(self._steps):
            own = found[rows].reshape(*inverse.shape[:2], len(loads))
            np.matmul(inverse.mT, own - coupling @ found.take(border, axis=0), out=own)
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
