"""Numbers the unknowns."""

from functools import cached_property

import numpy as np
import shapely
from skfem.assembly import Dofs

from fea.elements.joints import hinged_ends, joint_facets, on_arcs, parted_deflections
from fea.elements.reference import CUBIC, NEDELEC
from meshes.triangles.slab_mesh import SlabMesh
from slabmodel.basics.shapes import Array, left_of, lengths_of, unit
from slabmodel.plan.plan import Plan

_KINK = 0.002  # the smaller share of direction, about 5 degrees, at which two supports count as a corner


class Unknowns:
    """In order: deflections, normal rotations, shear strains, beams' rotations, columns, and the ground.

    A column has a deflection and two slopes at its centre. The ground under each support has a
    deflection, which is its settlement; each spring that may lift has its own. At a joint, each side has its own
    normal rotations. A hinge in a beam has the angle that it opens by.
    """

    def __init__(self, plan: Plan, mesh: SlabMesh, mindlin: bool) -> None:
        self.plan, self.mesh, self.mindlin = plan, mesh, mindlin
        self.count = 0
        grid = mesh.skfem
        cubic = Dofs(grid, CUBIC)
        self._take(cubic.N)
        self.w: Array = cubic.element_dofs.T.copy()  # (triangle, 10)
        self.vertex_w: Array = cubic.nodal_dofs[0]
        first, last = self.vertex_w[grid.facets]
        self.facet_w = np.column_stack([first, cubic.facet_dofs.T, last])  # (facet, 4), in order along it
        self.joints = joint_facets(mesh)
        is_parted = parted_deflections(plan, mesh, self.joints, self.facet_w, self.w, self.vertex_w)
        parted, which = np.unique(self.w[is_parted], return_inverse=True)
        self.w[is_parted] = self._take(len(parted))[which]
        self.deflections = self.count

        self.facet_lam = self._take(grid.nfacets, 3)
        self.side_lam = self.facet_lam[grid.t2f.T]  # (triangle, side, 3)
        is_second = np.isin(grid.t2f.T, self.joints) & (grid.f2t[1, grid.t2f.T] == np.arange(mesh.count)[:, None])
        self.side_lam[is_second] = self._take(int(is_second.sum()), 3)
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
        self.beam_distances = [self._distances(index) for index in range(len(plan.beams))]
        self.beam_hinges = [self._hinges(index) for index in range(len(plan.beams))]

        self.column = self._take(len(plan.columns), 3)
        self.ground = self._take(len(plan.supports))
        self.bed_triangles = [np.flatnonzero(shapely.intersects_xy(bed.shape, mesh.middles)) for bed in plan.beds]
        springs = [
            max(len(facets), bearing.is_point) * (bearing.lifts and bearing.vertical < np.inf)
            for bearing, facets in zip(plan.bearings, self.bearing_facets, strict=True)
        ]
        springs += [len(own) * bed.lifts for bed, own in zip(plan.beds, self.bed_triangles, strict=True)]
        self.own_ground = [self._take(count) for count in [0] * len(plan.columns) + springs]  # by support

    def _take(self, *shape: int) -> Array:
        numbers = self.count + np.arange(np.prod(shape), dtype=np.int32).reshape(shape)
        self.count += numbers.size
        return numbers

    def _distances(self, beam: int) -> Array:
        """Return how far along a beam the ends of its facets are, as (facet, end)."""
        (facets, pieces), legs = self.beam_facets[beam], self.plan.beams[beam].legs - self.mesh.origin
        leg, lengths = self.mesh.traces.beam_legs[beam][pieces], lengths_of(legs)
        along = np.einsum("fex,fx->fe", self.mesh.facet_ends[facets] - legs[leg, :1], unit(legs[leg, 1] - legs[leg, 0]))
        return along + (np.cumsum(lengths) - lengths)[leg, None]

    def _hinges(self, beam: int) -> Array:
        """Return the unknown of the hinge at each end of a beam's facets, or -1, as (facet, end)."""
        facets, distances = self.beam_facets[beam][0], self.beam_distances[beam]
        is_hinged = hinged_ends(self.plan, self.mesh, beam, facets, distances, self.joints)
        hinges = np.full(is_hinged.shape, -1)
        hinges[is_hinged] = self._take(int(is_hinged.sum()))
        return hinges

    def restrained_facets(self, index: int) -> Array:
        """Return the facets of a bearing at which it can restrain the slab's rotation: those that no joint frees."""
        return np.setdiff1d(self.bearing_facets[index], self.joints)

    def held_deflections(self, index: int) -> Array:
        """Return the deflections that a rigid bearing holds."""
        bearing, facets = self.plan.bearings[index], self.bearing_facets[index]
        if bearing.is_point:
            return self.vertex_w[[self.mesh.vertex_at(self.mesh.traces.bearings[index][0, 0])]]
        may_curve = np.intersect1d(facets, self.joints) if bearing.rotational == np.inf else facets
        curved, _, knots = on_arcs(self.mesh, may_curve, bearing.chords)
        return np.union1d(self.facet_w[np.setdiff1d(facets, curved)], self.vertex_w[knots])

    def held_rotations(self, index: int) -> tuple[Array, Array]:
        """Return the beams' vertices on a bearing, and for each a direction in which it holds the slope."""
        bearing, facets = self.plan.bearings[index], self.bearing_facets[index]
        along = facets if bearing.holds_twist else facets[:0]
        across = self.restrained_facets(index) if bearing.rotational == np.inf else facets[:0]
        vertices = self.mesh.skfem.facets[:, np.append(along, across)].T.ravel()
        directions = np.repeat(np.vstack([self.mesh.tangent[along], self.mesh.normal[across]]), 2, axis=0)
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
        modes[self.side_lam, 1:] = mesh.normal[mesh.skfem.t2f.T][:, :, None]
        modes[self.vertex_rotation[self.beam_vertices], 1:] = self.vertex_axes[self.beam_vertices]
        for dofs, column in zip(self.column, self.plan.columns, strict=True):
            modes[dofs] = [[1, *(column.centre - mesh.origin)], [0, *column.axes[0]], [0, *column.axes[1]]]
        return modes

    @cached_property
    def triangle_dofs(self) -> Array:
        """(triangle, dof): deflections, then any shear strains, then normal rotations side by side."""
        return np.hstack([self.w, self.gamma, self.side_lam.reshape(-1, 9)])
