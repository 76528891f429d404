"""A batch of like elements."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from slabmodel.basics.shapes import Array


@dataclass(frozen=True)
class Elements:
    """Elements with `stress` per unit of each unknown, and a compliance: `scale` times one matrix for all.

    Their stiffness is stress' compliance stress. Forces are found through the stresses, never through the
    stiffness: rounding then leaves them in balance among themselves, which keeps reactions exact on fine meshes.
    """

    dofs: Array  # (element, dof)
    stress: Array  # (element, component, dof)
    compliance: Array  # (component, component)
    scale: Array  # (element,)
    size: int  # of the whole vector of unknowns
    extra: "tuple[slice, Array] | None" = None  # a stiffness (element, dof, dof) on some dofs, with no stress kept
    mixing: Array | None = None  # (element, group, group): each one's own compliance among equal groups of components

    def subset(self, chosen: Array) -> Self:
        """Return some of the elements."""
        extra = self.extra and (self.extra[0], self.extra[1][chosen])
        own = {name: getattr(self, name)[chosen] for name in ("dofs", "stress", "scale")}
        return replace(self, **own, extra=extra, mixing=None if self.mixing is None else self.mixing[chosen])

    def strains(self, stresses: Array, chosen: Array | slice = slice(None)) -> Array:
        """Return the weighted strains of stresses (element, component, any)."""
        strains = self.compliance @ stresses
        strains *= self.scale[chosen, None, None]
        if self.mixing is None:
            return strains
        groups = self.mixing.shape[1]
        grouped = strains.reshape(len(strains), groups, strains.shape[1] * strains.shape[2] // groups)
        return (self.mixing[chosen] @ grouped).reshape(strains.shape)

    def blocks(self, chosen: Array | slice) -> Array:
        """Return the stiffness of some elements, as (element, dof, dof)."""
        stress = self.stress[chosen]
        blocks = stress.transpose(0, 2, 1) @ self.strains(stress, chosen)
        if self.extra:
            blocks[:, self.extra[0], self.extra[0]] += self.extra[1][chosen]
        return blocks

    def stresses(self, displacements: Array, out: Array | None = None) -> Array:
        """Return stresses (element, component, load) for displacements (dof, load)."""
        found = np.empty((*self.stress.shape[:2], displacements.shape[1])) if out is None else out
        for own in self._in_cache(displacements.shape[1]):
            np.matmul(self.stress[own], displacements.take(self.dofs[own], axis=0), out=found[own])
        return found

    def rows(self, dofs: Array) -> sparse.csr_array:
        """Return the stiffness's rows for some unknowns."""
        row = np.full(self.size, -1)
        row[dofs] = np.arange(len(dofs))
        beside = np.flatnonzero((row[self.dofs] >= 0).any(axis=1))
        own = self.dofs[beside]
        element, place = np.nonzero(row[own] >= 0)
        entries = self.blocks(beside)[element, place]
        return sparse_from(row[own[element, place], None], own[element], entries, (len(dofs), self.size))

    def work_of(self, weights: Array) -> Array:
        """Return `stresses` transposed: what weights on them (element and component, any) put on each dof."""
        return self.summed(self.stress.mT @ weights.reshape(*self.stress.shape[:2], weights.shape[1]))

    def summed(self, forces: Array) -> Array:
        """Return the totals (dof, any) of forces on the elements (element, dof, any)."""
        return self._scatter @ forces.reshape(self.dofs.size, forces.shape[-1])

    def forces_of(self, stresses: Array) -> Array:
        """Return the forces (element, dof, load) that hold some stresses."""
        return self.stress.transpose(0, 2, 1) @ self.strains(stresses)

    def own_forces(self, displacements: Array) -> Array:
        """Return the forces on each element, as (element and dof, load)."""
        forces = np.empty((*self.dofs.shape, displacements.shape[1]))
        for own in self._in_cache(displacements.shape[1]):
            moved = displacements.take(self.dofs[own], axis=0)
            np.matmul(self.stress[own].mT, self.strains(self.stress[own] @ moved, own), out=forces[own])
            if self.extra:
                forces[own, self.extra[0]] += self.extra[1][own] @ moved[:, self.extra[0]]
        return forces.reshape(self.dofs.size, displacements.shape[1])

    def _in_cache(self, loads: int) -> Iterator[slice]:
        count = max(_IN_CACHE // max(loads, 4), 1)
        return (slice(start, start + count) for start in range(0, len(self.dofs), count))

    def forces(self, displacements: Array) -> Array:
        """Return the forces that hold these displacements, as (dof, load)."""
        return self.summed(self.own_forces(displacements))

    @cached_property
    def _scatter(self) -> sparse.csc_array:
        count = self.dofs.size
        return sparse.csc_array((np.ones(count), self.dofs.ravel(), np.arange(count + 1)), (self.size, count))


_IN_CACHE = 4096  # elements times loads


def sparse_from(
    rows: Array | int, columns: Array | int, entries: Array | float, shape: tuple[int, int]
) -> sparse.csr_array:
    """Return a sparse matrix from indices and entries that broadcast together. Repeats add up."""
    row, column, entry = np.broadcast_arrays(
        np.asarray(rows, dtype=np.int32), np.asarray(columns, dtype=np.int32), np.asarray(entries, dtype=float)
    )
    return sparse.csr_array((entry.ravel(), (row.ravel(), column.ravel())), shape=shape)
