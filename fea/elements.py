"""A batch of like elements, each given by its strains and its stresses."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from slabmodel.shapes import Array


@dataclass(frozen=True)
class Elements:
    """Elements whose stiffness is strain' stress.

    Forces are found through the stresses, never through the stiffness. Rounding then leaves them
    in balance among themselves, which keeps reactions exact on fine meshes.
    """

    dofs: Array  # (element, dof)
    strain: Array  # (element, component, dof), integration weights included
    stress: Array  # (element, component, dof)
    size: int  # of the whole vector of unknowns

    def subset(self, chosen: Array) -> Self:
        """Return some of the elements."""
        return replace(self, dofs=self.dofs[chosen], strain=self.strain[chosen], stress=self.stress[chosen])

    def stiffness(self) -> sparse.csr_array:
        """Return the assembled stiffness matrix."""
        blocks = self.strain.transpose(0, 2, 1) @ self.stress
        count, width = self.dofs.shape
        columns = np.repeat(self.dofs, width, axis=0).ravel()
        starts = np.arange(count * width + 1, dtype=np.int32) * width
        return self._scatter @ sparse.csr_array((blocks.ravel(), columns, starts), shape=(count * width, self.size))

    def stresses(self, displacements: Array) -> Array:
        """Return stresses (element, component, load) for displacements (dof, load)."""
        return self.stress @ displacements[self.dofs]

    def own_forces(self, stresses: Array) -> Array:
        """Return the forces on each element, as (element and dof, load)."""
        return (self.strain.transpose(0, 2, 1) @ stresses).reshape(self.dofs.size, stresses.shape[-1])

    def forces(self, stresses: Array) -> Array:
        """Return the forces that hold these stresses, as (dof, load)."""
        return self._scatter @ self.own_forces(stresses)

    @cached_property
    def _scatter(self) -> sparse.csr_array:
        return sparse_from(self.dofs.ravel(), np.arange(self.dofs.size), 1.0, (self.size, self.dofs.size))


def sparse_from(
    rows: Array | int, columns: Array | int, entries: Array | float, shape: tuple[int, int]
) -> sparse.csr_array:
    """Return a sparse matrix from indices and entries that broadcast together. Repeats add up."""
    row, column, entry = (part.ravel() for part in np.broadcast_arrays(rows, columns, entries))
    return sparse.csr_array((entry.astype(float), (row.astype(np.int32), column.astype(np.int32))), shape=shape)
