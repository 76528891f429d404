"""A floor as one vector of stresses: the slab's moments at six points of each triangle, then those of its members.

Six points fix a quadratic, so that moments there are in equilibrium just as the elastic plate's are.
"""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import sparse

from fea.cracked.members import beam_members, shear_members, spring_members
from fea.cracked.slab_law import SlabPoints, times
from fea.elements.plate import elasticity, rigidity
from fea.elements.reference import POINTS, QUADRATIC, WEIGHTS, values
from fea.solving.system import System
from slabmodel.basics.shapes import Array

Stiffness = Callable[[Array], Array]
"""Gives stresses for strains."""

_AT_POINTS = values(QUADRATIC, POINTS)  # (point, node)


class Structure:
    """The strains of some displacements, the forces of some stresses, and the state that the probes read."""

    def __init__(self, system: System) -> None:
        self.system, plan, mesh = system, system.plan, system.mesh
        triangles = np.flatnonzero(mesh.column < 0)
        places = mesh.corners[triangles, :1] + POINTS @ mesh.jacobian[triangles].transpose(0, 2, 1) + mesh.origin
        self.points = SlabPoints(plan, places.reshape(-1, 2))

        self._beams, shear = beam_members(system), list(shear_members(system))
        self._springs = [spring_members(plan, each) for each in system.springs]
        members = [*self._beams, *shear, *self._springs]
        self.member_table = np.hstack([each.table() for each in members])

        slab, elastic = system.outer.slab, elasticity(plan.floor.concrete.nu)
        stiffness = rigidity(plan, mesh.thickness[triangles])
        to_curvature = np.einsum("ij,pn->pijn", np.linalg.inv(elastic), _AT_POINTS).reshape(18, 18)
        blocks = [(slab.dofs, to_curvature @ slab.stress / stiffness[:, None, None])]
        blocks += [(each.elements.dofs, each.strains) for each in members]
        self._strains = _stacked(blocks, system.unknowns.count)
        self._ends = np.cumsum([block.shape[0] * block.shape[1] for _, block in blocks])

        self.weights = np.ones(self._ends[-1])
        self.weights[: self._ends[0]] = np.outer(mesh.area[triangles], WEIGHTS).repeat(3)
        panels = len(plan.panels.names)
        self._part = np.append(mesh.panel[triangles].repeat(18), np.full(self.member_table.shape[1], panels))
        self._extents = np.append(np.bincount(mesh.panel, mesh.area, panels) / mesh.area.sum(), 1.0) + 1e-6
        self.elastic = self.stiffness(stiffness.repeat(len(WEIGHTS))[:, None, None] * elastic, 1.0)

    def parted(self, vector: Array) -> tuple[Array, Array]:
        """Return the slab's part (point, component) of some stresses or strains, and the members'."""
        return vector[: self._ends[0]].reshape(-1, 3), vector[self._ends[0] :]

    def stiffness(self, of_slab: Array, of_members: Array | float) -> Stiffness:
        """Return a stiffness from the slab's (point, component, component) and the members'."""

        def stresses(strains: Array) -> Array:
            slab, members = self.parted(strains)
            return np.append(times(of_slab, slab), of_members * members)

        return stresses

    def strains(self, displacements: Array) -> Array:
        """Return the strains that fit some displacements."""
        return self._strains @ displacements

    def forces(self, stresses: Array) -> Array:
        """Return the forces that some stresses hold."""
        return self._strains.T @ (self.weights * stresses)

    def share(self, misfit: Array, strains: Array) -> float:
        """Return the size of a misfit over that of the strains: in the members, or in the panel where that is most.

        A part that strains less than the floor as a whole is measured against the whole.
        """
        errors, sizes = (
            np.bincount(self._part, self.weights * each * self.elastic(each)) for each in (misfit, strains)
        )
        least = sizes.sum() * self._extents + 1e-18
        return float(np.sqrt((errors / np.maximum(sizes, least[: len(sizes)])).max()))

    def state(self, loads: Array, displacements: Array, stresses: Array) -> Array:
        """Return the state of stresses that are in equilibrium with some loads."""
        slab, *others = np.split(stresses, self._ends[:-1])
        nodal = np.einsum("np,tpi->tin", np.linalg.inv(_AT_POINTS), slab.reshape(-1, len(WEIGHTS), 3))
        beams = [each.stresses(own) for each, own in zip(self._beams, others, strict=False)]
        in_springs = others[len(others) - len(self._springs) :]
        sprung = [
            each.elements.forces_of(each.stresses(own)).ravel()
            for each, own in zip(self._springs, in_springs, strict=True)
        ]
        in_members = stresses.copy()
        in_members[self._ends[-1 - len(self._springs)] :] = 0
        unbalanced = loads - self.forces(in_members)
        return self.system.state_of(displacements, [nodal, *beams], unbalanced, np.concatenate([loads[:0], *sprung]))


def _stacked(blocks: Sequence[tuple[Array, Array]], size: int) -> sparse.csr_array:
    """Return one row for each row of each element, from dofs (element, dof) and entries (element, row, dof)."""
    entries = np.concatenate([block.ravel() for _, block in blocks])
    columns = np.concatenate([dofs.repeat(block.shape[1], axis=0).ravel() for dofs, block in blocks])
    widths = np.concatenate([np.full(block.shape[0] * block.shape[1], block.shape[2]) for _, block in blocks])
    starts = np.append(0, np.cumsum(widths)).astype(np.int32)
    matrix = sparse.csr_array((entries, columns.astype(np.int32), starts), shape=(len(widths), size))
    matrix.eliminate_zeros()
    return matrix
