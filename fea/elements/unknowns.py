"""Numbers the unknowns."""

from functools import cached_property

import numpy as np
from skfem.assembly import Dofs

from fea.elements.reference import CUBIC, NEDELEC
from meshes.triangles.slab_mesh import SlabMesh
from slabmodel.basics.shapes import Array, left_of
from slabmodel.plan.plan import Plan

_KINK = 0.002  # the smaller share of direction, about 5 degrees, at which two supports count as a corner


class Unknowns:
    """In order: deflections, normal rotations, shear strains, beams' rotations, columns, and the ground.

    A column has a deflection and two slopes at its centre. The ground under each support has a
    deflection, which is its settlement.
    """

    def __init__(self, plan: Plan, mesh: SlabMesh, mindlin: bool) -> None:
        self.plan, self.mesh, self.mindlin = plan, mesh, mindlin
        self.count = 0
        grid = mesh.skfem
        cubic = Dofs(grid, CUBIC)
        self.deflections = len(self._take(cubic.N))
        self.w: Array = cubic.element_dofs.T  # (triangle, 10)
        self.vertex_w: Array = cubic.nodal_dofs[0]
        first, last = self.vertex_w[grid.facets]
        self.facet_w = np.column_stack([first, cubic.facet_dofs.T, last])  # (facet, 4), in order along it
        self.facet_lam = self._take(grid.nfacets, 3)
        self.gamma = np.empty((mesh.count, 0), dtype=np.int32)
        self.facet_gamma = np.empty((grid.nfacets, 0), dtype=np.int32)
        if mindlin:
            nedelec = Dofs(grid, NEDELEC)
            numbers = self._take(nedelec.N)
            self.gamma, self.facet_gamma = numbers[nedelec.element_dofs.T], numbers[nedelec.facet_dofs.T]
        self.bearing_facets = [
            np.empty(0, dtype=int) if bearing.is_point else mesh.facets_on(trace)[0]
            for bearing, trace in zip(plan.bearings, mesh.traces.bearings, strict=True)
        ]
        self.beam_facets = [mesh.facets_on(trace) for trace in mesh.traces.beams]
        on_beams = np.concatenate([np.empty(0, dtype=int)] + [facets for facets, _ in self.beam_facets])
        self.beam_vertices = np.unique(grid.facets[:, on_beams])
        self.vertex_rotation = np.full((grid.nvertices, 2), -1, dtype=np.int32)
        self.vertex_rotation[self.beam_vertices] = self._take(len(self.beam_vertices), 2)
        self.vertex_axes = self._vertex_axes()
        self.column = self._take(len(plan.columns), 3)
        self.ground = self._take(len(plan.supports))

    def _take(self, *shape: int) -> Array:
        numbers = self.count + np.arange(np.prod(shape), dtype=np.int32).reshape(shape)
        self.count += numbers.size
        return numbers

    def held_rotations(self, index: int) -> tuple[Array, Array]:
        """Return the beams' vertices on a bearing, and for each a direction in which it holds the slope."""
        bearing, facets = self.plan.bearings[index], self.bearing_facets[index]
        held = [self.mesh.tangent[facets]] if bearing.holds_twist else []
        held += [self.mesh.normal[facets]] if bearing.rotational == np.inf else []
        vertices = np.tile(self.mesh.skfem.facets[:, facets].T.ravel(), len(held))
        directions = np.repeat(np.reshape(held, (-1, 2)), 2, axis=0)
        on_beam = self.vertex_rotation[vertices, 0] >= 0
        return vertices[on_beam], directions[on_beam]

    def _vertex_axes(self) -> Array:
        """Turn the axes of a beam's rotations to suit the supports there, as (vertex, axis, xy)."""
        held = np.zeros((self.mesh.skfem.nvertices, 2, 2))
        for index in range(len(self.plan.bearings)):
            vertices, directions = self.held_rotations(index)
            np.add.at(held, vertices, directions[:, :, None] * directions[:, None, :])
        axes = np.tile(np.eye(2), (len(held), 1, 1))
        turned = held.any(axis=(1, 2))
        main = np.linalg.eigh(held[turned])[1][:, :, 1]
        axes[turned] = np.stack([main, left_of(main)], axis=1)
        return axes

    def held_rotation_dofs(self, index: int) -> Array:
        """Return the beams' rotations that a bearing holds."""
        vertices, directions = self.held_rotations(index)
        share = np.einsum("vax,vx->va", self.vertex_axes[vertices], directions) ** 2
        return self.vertex_rotation[vertices][share > _KINK]

    def rigid_modes(self) -> Array:
        """Return each unknown's value when the floor moves as the plane 1, x or y, as (dof, 3)."""
        mesh, modes = self.mesh, np.zeros((self.count, 3))
        modes[: self.deflections, 0] = 1
        modes[self.w, 1:] = mesh.corners[:, :1] + np.einsum("txa,na->tnx", mesh.jacobian, CUBIC.doflocs)
        modes[self.facet_lam, 1:] = mesh.normal[:, None]
        modes[self.vertex_rotation[self.beam_vertices], 1:] = self.vertex_axes[self.beam_vertices]
        for dofs, column in zip(self.column, self.plan.columns, strict=True):
            modes[dofs] = [[1, *(column.centre - mesh.origin)], [0, *column.axes[0]], [0, *column.axes[1]]]
        return modes

    def nodes(self, footprint: Array) -> Array:
        """Return the vertex, edge, inside of a triangle or column that each unknown belongs to, as one number."""
        grid, node = self.mesh.skfem, np.zeros(self.count, dtype=np.int32)
        node[self.triangle_dofs] = grid.nvertices + grid.nfacets + np.arange(self.mesh.count)[:, None]
        node[np.hstack([self.facet_w, self.facet_lam, self.facet_gamma])] = (
            grid.nvertices + np.arange(grid.nfacets)[:, None]
        )
        node[self.vertex_w], node[self.vertex_rotation[self.beam_vertices]] = (
            np.arange(grid.nvertices),
            self.beam_vertices[:, None],
        )
        node[self.ground] = node.max() + 1
        return np.where(footprint >= 0, node.max() + 1 + footprint, node)

    @cached_property
    def triangle_dofs(self) -> Array:
        """(triangle, dof): deflections, then any shear strains, then normal rotations side by side."""
        return np.hstack([self.w, self.gamma, self.facet_lam[self.mesh.skfem.t2f.T].reshape(-1, 9)])
