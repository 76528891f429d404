"""The moments inside columns' footprints.

A footprint is rigid, so the main solution says nothing of them. They are those of a very stiff slab
under the forces that reach the footprint, with the column's reaction spread linearly beneath it.
With them, a section through a column balances like any other.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from fea.elements.batch import Elements, sparse_from
from fea.elements.reference import CUBIC, POINTS, WEIGHTS, values
from fea.elements.unknowns import Unknowns
from fea.solving.solver import Factorised, Ordering
from slabmodel.basics.shapes import Array


class Footprints:
    """Solves every footprint as a free plate under forces that are in balance."""

    def __init__(self, unknowns: Unknowns, members: Sequence[Elements], modes: Array, watched: Array) -> None:
        """`watched` are the unknowns that forces are given for; they include all those of the footprints."""
        mesh = unknowns.mesh
        triangles = np.flatnonzero(mesh.column >= 0)
        by_size = triangles[np.argsort(-mesh.area[triangles])]
        largest = by_size[np.unique(mesh.column[by_size], return_index=True)[1]]
        pinned = np.append(unknowns.w[largest, :3], unknowns.gamma[triangles])
        loose = np.searchsorted(watched, np.setdiff1d(np.concatenate([part.dofs.ravel() for part in members]), pinned))
        self._members = [
            replace(part, dofs=np.searchsorted(watched, part.dofs).astype(np.int32), size=len(watched), extra=None)
            for part in members
        ]
        free = sparse_from(loose, np.arange(len(loose)), 1.0, (len(watched), len(loose)))
        self._factorised = Factorised(self._members, free, Ordering.of(unknowns, triangles).among(watched))
        self._pressure = _pressure_matrix(unknowns, triangles, modes)[watched]

    def stresses(self, forces: Array, reactions: Array) -> list[Array]:
        """Return the members' stresses, for forces (watched, load) and columns' reactions (column and 3, load)."""
        displacements = self._factorised.solve(forces - self._pressure @ reactions)
        return [part.stresses(displacements) for part in self._members]

    def influence(self, weights: Sequence[Array]) -> tuple[Array, Array]:
        """Return `stresses` transposed: what weights on each member's stresses put on the forces and the reactions."""
        works = [part.work_of(own) for part, own in zip(self._members, weights, strict=True)]
        on_forces = self._factorised.solve(np.sum(works, axis=0))
        return on_forces, -self._pressure.T @ on_forces


def _pressure_matrix(unknowns: Unknowns, triangles: Array, modes: Array) -> sparse.csr_array:
    """Return the nodal forces of a linear pressure with a unit force or moment, as (dof, column and 3)."""
    mesh, columns = unknowns.mesh, unknowns.mesh.column[triangles]
    shapes = values(CUBIC, POINTS)
    plane = modes[unknowns.w[triangles]]  # (triangle, node, 3)
    plane[..., 1:] -= modes[unknowns.column[columns, :1], 1:]
    nodal = mesh.area[triangles, None, None] * (shapes.T @ (WEIGHTS[:, None] * shapes) @ plane)
    resultants = np.zeros((len(unknowns.column), 3, 3))
    np.add.at(resultants, columns, plane.transpose(0, 2, 1) @ nodal)
    entries = nodal @ np.linalg.inv(resultants)[columns]
    place = 3 * columns[:, None, None] + np.arange(3)
    return sparse_from(unknowns.w[triangles][..., None], place, entries, (unknowns.count, unknowns.column.size))
