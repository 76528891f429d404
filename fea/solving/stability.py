"""Finds mechanisms from the geometry, before any solving, so that a fine mesh is never mistaken for one."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from fea.elements.batch import sparse_from
from fea.elements.unknowns import Unknowns
from slabmodel.basics.errors import MechanismError
from slabmodel.basics.shapes import Array, left_of
from slabmodel.basics.wording import place

_IN_LINE = 1e-3  # supports this near to one line, as a share of the part's size, count as on it


def check_stable(unknowns: Unknowns, supported: Array, modes: Array) -> None:
    """Refuse a floor unless each piece of it is held against all three rigid motions.

    `supported` lists the unknowns that are held or sprung. Pieces that meet at a point are separate.
    """
    mesh = unknowns.mesh
    first, second = mesh.skfem.f2t[:, mesh.skfem.f2t[1] >= 0]
    count, piece = connected_components(sparse_from(first, second, 1.0, (mesh.count,) * 2), directed=False)
    dofs = unknowns.triangle_dofs
    for index in range(count):
        own = piece == index
        columns = np.unique(mesh.column[own])
        rows = modes[np.intersect1d(supported, np.append(dofs[own], unknowns.column[columns[columns >= 0]]))]
        corners = mesh.corners[own].reshape(-1, 2)
        if motion := _motion(rows, corners, mesh.origin):
            where = place(mesh.corners[own][0].mean(axis=0) + mesh.origin)
            part = "The floor" if count == 1 else f"The separate piece of slab at {where}"
            raise MechanismError(f"{part} is a mechanism: {motion}")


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
