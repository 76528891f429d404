"""Finds mechanisms from the geometry, before any solving, so that a fine mesh is never mistaken for one."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fea.elements.batch import sparse_from
from fea.elements.unknowns import Unknowns
from meshes.triangles.slab_mesh import SlabMesh
from slabmodel.basics.errors import MechanismError
from slabmodel.basics.shapes import Array, left_of
from slabmodel.basics.wording import place

_IN_LINE = 1e-3  # supports this near to one line, as a share of the part's size, count as on it
_TOPPLES = 1e-7  # of the load


def check_stable(unknowns: Unknowns, supported: Array, modes: Array) -> None:
    """Refuse a floor unless each piece of it is held against all three rigid motions.

    `supported` lists the unknowns that are held or sprung. Pieces that meet at a point are separate.
    """
    mesh = unknowns.mesh
    count, piece = _pieces(mesh, unknowns.joints[:0])
    dofs = unknowns.triangle_dofs
    for index in range(count):
        own = piece == index
        columns = np.unique(mesh.column[own])
        is_own = np.zeros(unknowns.count, dtype=bool)
        is_own[dofs[own]] = is_own[unknowns.column[columns[columns >= 0]]] = True
        rows = modes[np.unique(supported[is_own[supported]])]
        corners = mesh.corners[own].reshape(-1, 2)
        if motion := _motion(rows, corners, mesh.origin):
            where = place(mesh.corners[own][0].mean(axis=0) + mesh.origin)
            part = "The floor" if count == 1 else f"The separate piece of slab at {where}"
            raise MechanismError(f"{part} is a mechanism: {motion}")
    if len(unknowns.joints):
        Bodies(unknowns, modes).check_joints(supported)


def _motion(rows: Array, corners: Array, origin: Array) -> str | None:
    """Describe a rigid motion that the supports allow, if there is one."""
    points, slopes = rows[rows[:, 0] != 0, 1:], rows[rows[:, 0] == 0, 1:]
    if not len(points):
        return "nothing holds it up, so it can drop. Add columns, walls or supports."
    centre, size = points.mean(axis=0), np.ptp(corners, axis=0).max()
    levers = np.vstack([(points - centre) / size, slopes, np.zeros((2, 2))])
    axes = np.linalg.svd(levers, full_matrices=False)[2]
    weak = np.abs(levers @ axes.T).max(axis=0) < _IN_LINE
    if weak.all():
        return f"it can tip any way about {place(centre + origin)}. Add supports, or restrain rotation there."
    if weak[1]:
        along = left_of(axes[1])
        reach = (corners - centre) @ along
        ends = sorted(tuple(centre + origin + along * distance) for distance in (reach.min(), reach.max()))
        return (
            f"it can turn about the line from {place(ends[0])} to {place(ends[1])}. "
            "Add a support off that line, or restrain rotation about it."
        )
    return None


class Bodies:
    """The parts that joints divide a floor into, each with its three rigid motions."""

    def __init__(self, unknowns: Unknowns, modes: Array) -> None:
        self._unknowns, mesh = unknowns, unknowns.mesh
        self._count, self._of_triangle = _pieces(mesh, unknowns.joints)
        self.of_dof = np.zeros(unknowns.count, dtype=int)
        self.of_dof[unknowns.triangle_dofs] = self._of_triangle[:, None]
        self.of_dof[unknowns.column[mesh.column[mesh.column >= 0]]] = self._of_triangle[mesh.column >= 0, None]
        at_vertices = self.of_dof[unknowns.vertex_w[unknowns.beam_vertices], None]
        self.of_dof[unknowns.vertex_rotation[unknowns.beam_vertices]] = at_vertices
        size, centre = np.ptp(mesh.skfem.p, axis=1).max(), mesh.skfem.p.mean(axis=1)
        self._modes = np.column_stack([modes[:, 0], (modes[:, 1:] - modes[:, :1] * centre) / size])
        self._weights = np.where(modes[:, 0] == 0, size, 1.0)  # so that a slope counts as much as a deflection
        every = np.arange(unknowns.count)
        self.motions = self._rows(every, self.of_dof)
        """Each unknown's value under each motion of each part, as (dof, motion)."""

    def _rows(self, dofs: Array, body: Array) -> sparse.csr_array:
        places = np.arange(len(dofs))[:, None], 3 * body[:, None] + np.arange(3)
        return sparse_from(*places, self._modes[dofs], (len(dofs), 3 * self._count))

    def free(self, supported: Array) -> Array:
        """Return the motions that some supported unknowns and the joints allow, as (motion of a part, free motion)."""
        mesh = self._unknowns.mesh
        inner = self._unknowns.joints[mesh.skfem.f2t[1, self._unknowns.joints] >= 0]
        ends = self._unknowns.vertex_w[mesh.skfem.facets[:, inner]].ravel()
        one, other = (self._rows(ends, np.tile(self._of_triangle[side], 2)) for side in mesh.skfem.f2t[:, inner])
        held = self.motions[supported].toarray() * self._weights[supported, None]
        rows = np.vstack([held, (one - other).toarray(), np.zeros((3 * self._count,) * 2)])
        axes = np.linalg.svd(rows, full_matrices=False)[2].T
        return axes[:, np.abs(rows @ axes).max(axis=0) < _IN_LINE]

    def check_joints(self, supported: Array) -> None:
        """Refuse a floor that can fold at its joints."""
        if (free := self.free(supported)).size:
            mesh, moving = self._unknowns.mesh, np.abs(free[:, 0]).reshape(-1, 3).sum(axis=1).argmax()
            own = self._of_triangle == moving
            beside = (
                np.append(own, False)[mesh.skfem.f2t[:, mesh.facets_on(t)[0]]].any() for t in mesh.traces.releases
            )
            names = " and ".join(f"releases[{index}]" for index, is_beside in enumerate(beside) if is_beside)
            where = place(np.average(mesh.middles[own], axis=0, weights=mesh.area[own]))
            raise MechanismError(
                f"The slab at {where} is a mechanism: it can fold at {names}. Support it, or remove the joint."
            )


def topples(sinks: Array, work: Array, load: float) -> bool:
    """Return whether loads do `work` (motion,) in some rigid motion that `sinks` (place, motion) into no support."""
    from scipy.optimize import linprog

    found = linprog(-work / max(load, 1e-300), A_ub=sinks, b_ub=np.zeros(len(sinks)), bounds=(-1, 1))
    return bool(-found.fun > _TOPPLES)


def _pieces(mesh: SlabMesh, parted: Array) -> tuple[int, Array]:
    """Return the count of the pieces that a mesh is in, if it is also parted at some facets, and each triangle's."""
    joins = mesh.skfem.f2t[1] >= 0
    joins[parted] = False
    first, second = mesh.skfem.f2t[:, joins]
    return connected_components(sparse_from(first, second, 1.0, (mesh.count,) * 2), directed=False)
