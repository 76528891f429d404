"""A meshed slab as limit analysis sees it: what can move, what loads it, and how strong it is."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from fea.elements.beams import beam_edges
from fea.elements.loads import load_matrix
from fea.elements.plate import voigt
from fea.elements.unknowns import Unknowns
from fea.solving.restraints import restrain
from fea.solving.stability import check_stable
from meshes.triangles.slab_mesh import SlabMesh
from slabmodel.basics.shapes import Array, axes_at
from slabmodel.plan.plan import Plan


def unyielding(plan: Plan) -> Plan:
    """Return the plan with every spring rigid. A collapse load does not depend on stiffness, only on what is held."""
    columns = []
    for column in plan.columns:
        rotation: Any = "fixed" if column.rotational.any() else "free"
        columns.append(
            replace(column, table=column.table.replace(below=None, above=None, shortening=False, rotation=rotation))
        )
    bearings = [
        replace(
            b, vertical=np.inf if b.vertical else 0.0, rotational=np.inf if b.rotational else 0.0, chords=b.chords[:0]
        )
        for b in plan.bearings
    ]
    return replace(plan, columns=tuple(columns), bearings=tuple(bearings))


class LimitProblem:
    """The slab outside its columns' footprints, which are rigid and never fail.

    `capacity` is (triangle, bottom or top, x or y), for bars whose x is at `angles` (triangle,) in degrees.
    `weights` are (piece of load, held or scaled).
    """

    def __init__(self, plan: Plan, mesh: SlabMesh, capacity: Array, angles: Array, weights: Array) -> None:
        self.mesh = mesh
        self.unknowns = unknowns = Unknowns(plan, mesh, mindlin=False)
        edges, modes = beam_edges(unknowns), unknowns.rigid_modes()
        restraints = restrain(unknowns, edges, modes)
        check_stable(unknowns, restraints.dof, modes)
        self.free: sparse.csr_array = restraints.free
        self.triangles = np.flatnonzero(mesh.column < 0)
        self.dofs = unknowns.triangle_dofs[self.triangles]
        self.capacity = capacity[self.triangles]
        self.bars = np.moveaxis(axes_at(angles[self.triangles]), -1, 0)  # (triangle, x or y bars, xy)
        loads = load_matrix(unknowns, edges, plan.pieces, plan.is_meshed_by_panel)
        self.held, self.scaled = (self.free.T @ (loads @ weights)).T

    def along_bars(self, curvature: Array) -> Array:
        """Return curvatures (triangle, point, xx yy and 2 xy, ...) in the axes of each triangle's bars."""
        x, y = self.bars.transpose(1, 0, 2)
        turn = np.stack([voigt(x, x), voigt(y, y), 2 * voigt(x, y)], axis=1) * [1, 1, 0.5]
        return np.einsum("tab,tpb...->tpa...", turn, curvature)
