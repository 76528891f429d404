"""Supports that yield."""

from typing import NamedTuple

import numpy as np

from fea.elements.batch import Elements
from fea.elements.reference import EDGE_NODES, EDGE_WEIGHTS, edge_mass
from fea.elements.unknowns import Unknowns
from slabmodel.basics.directions import Axis
from slabmodel.basics.shapes import Array


class Springs(NamedTuple):
    """Spring elements, and the support that each belongs to. They resist `turning` along its own axis, or sinking."""

    elements: Elements
    owner: Array
    turning: Axis | None


def springs(unknowns: Unknowns) -> list[Springs]:
    """Return the springs of every column and bearing."""
    plan, mesh = unknowns.plan, unknowns.mesh
    vertical = np.array([column.vertical for column in plan.columns])
    turning = np.array([column.rotational.sum(axis=1) for column in plan.columns]).reshape(-1, 2)
    columns, one = np.arange(len(plan.columns)), np.ones((1, 1))
    found = [_group(unknowns, columns, unknowns.column[:, :1], vertical, one)]
    found += [_group(unknowns, columns, unknowns.column[:, [1 + axis]], turning[:, axis], one, axis) for axis in Axis]
    for index, bearing in enumerate(plan.bearings):
        facets = unknowns.bearing_facets[index]
        owner = np.full(max(len(facets), 1), len(plan.columns) + index)
        if bearing.is_point:
            dof = unknowns.vertex_w[[[mesh.vertex_at(mesh.traces.bearings[index][0, 0])]]]
            found.append(_group(unknowns, owner, dof, np.array([bearing.vertical]), one))
        elif len(facets):
            length, mass = mesh.facet_length[facets], edge_mass(EDGE_NODES)
            found.append(_group(unknowns, owner, unknowns.facet_w[facets], bearing.vertical * length, mass))
            across = bearing.rotational * length
            found.append(_group(unknowns, owner, unknowns.facet_lam[facets], across, np.diag(EDGE_WEIGHTS), Axis.Y))
    return [each for each in found if len(each.owner)]


def _group(
    unknowns: Unknowns, owner: Array, dofs: Array, stiffness: Array, mass: Array, turning: Axis | None = None
) -> Springs:
    """Return springs on `dofs` (spring, dof), leaving out the rigid and the absent. Upright ones can settle."""
    kept = np.isfinite(stiffness) & (stiffness > 0)
    owner, dofs, stretch = owner[kept], dofs[kept], np.eye(len(mass))
    if turning is None:
        dofs = np.column_stack([dofs, unknowns.ground[owner]])
        stretch = np.column_stack([stretch, -np.ones(len(mass))])
    elements = Elements(dofs, stiffness[kept, None, None] * stretch, mass, 1 / stiffness[kept], unknowns.count)
    return Springs(elements, owner, turning)
