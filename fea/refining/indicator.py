"""Where the mesh is too coarse."""

import numpy as np

from fea.elements import plate
from fea.elements.reference import EDGE_WEIGHTS
from fea.solving.system import System
from slabmodel.basics.shapes import Array


def error_shares(system: System, states: Array) -> Array:
    """Return each triangle's share of the error in strain energy, summed over states (slot, load).

    The moments are in equilibrium, so their error is all incompatibility: the kinks left between each
    triangle's own slope and its edges' rotations. The energy of those kinks measures it.
    """
    mesh, unknowns = system.mesh, system.unknowns
    kinks = plate.kinks(unknowns).reshape(mesh.count, 9, -1) @ states[unknowns.triangle_dofs]
    squares = np.einsum("q,tsql->tsl", EDGE_WEIGHTS, kinks.reshape(mesh.count, 3, 3, -1) ** 2)
    stiffness = (
        mesh.facet_length[mesh.skfem.t2f.T] ** 2 * (plate.rigidity(system.plan, mesh.thickness) / mesh.area)[:, None]
    )
    energy = np.einsum("ts,tsl->tl", stiffness, squares)
    return (energy / np.maximum(energy.sum(axis=0), 1e-300)).sum(axis=1)
