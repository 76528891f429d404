"""Supports that yield."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fea.elements.batch import Elements
from fea.elements.reference import EDGE_NODES, EDGE_WEIGHTS, MEAN_CUBIC, edge_mass
from fea.elements.unknowns import Unknowns
from slabmodel.basics.directions import Axis
from slabmodel.basics.shapes import Array

_ONE = np.ones((1, 1))


class Springs(NamedTuple):
    """Spring elements, and the support that each belongs to. They resist `turning` along its own axis, or sinking."""

    elements: Elements
    owner: Array
    turning: Axis | None


def springs(unknowns: Unknowns) -> list[Springs]:
    """Return the springs of every column, bearing and bed."""
    plan, columns = unknowns.plan, np.arange(len(unknowns.plan.columns))
    vertical = np.array([column.vertical for column in plan.columns])
    turning = np.array([column.rotational.sum(axis=1) for column in plan.columns]).reshape(-1, 2)
    found = [_upright(unknowns, columns, unknowns.column[:, :1], vertical, _ONE, _ONE)]
    found += [
        _turning(unknowns, columns, unknowns.column[:, [1 + axis]], turning[:, axis], _ONE, axis) for axis in Axis
    ]
    for index in range(len(plan.bearings)):
        found += _of_bearing(unknowns, index)
    for index, (bed, own) in enumerate(zip(plan.beds, unknowns.bed_triangles, strict=True)):
        # Each triangle takes an even pressure, with which its moments are in exact equilibrium.
        owner, stiffness = len(plan.columns) + len(plan.bearings) + index, bed.vertical * unknowns.mesh.area[own]
        found.append(_upright(unknowns, np.full(len(own), owner), unknowns.w[own], stiffness, MEAN_CUBIC[None], _ONE))
    return [each for each in found if len(each.owner)]


def _of_bearing(unknowns: Unknowns, index: int) -> Iterator[Springs]:
    """Yield a bearing's springs. One that may lift acts evenly on each facet, and so lifts from the whole of it."""
    bearing, mesh, owner = unknowns.plan.bearings[index], unknowns.mesh, len(unknowns.plan.columns) + index
    if bearing.is_point:
        dofs = unknowns.held_deflections(index)[None]
        yield _upright(unknowns, np.array([owner]), dofs, np.array([bearing.vertical]), _ONE, _ONE)
        return
    facets, mass = unknowns.bearing_facets[index], edge_mass(EDGE_NODES)
    shape = (mass.sum(axis=0)[None], _ONE) if bearing.lifts else (np.eye(len(mass)), mass)
    stiffness = bearing.vertical * mesh.facet_length[facets]
    yield _upright(unknowns, np.full(len(facets), owner), unknowns.facet_w[facets], stiffness, *shape)
    facets = unknowns.restrained_facets(index)
    stiffness, owners = bearing.rotational * mesh.facet_length[facets], np.full(len(facets), owner)
    yield _turning(unknowns, owners, unknowns.facet_lam[facets], stiffness, np.diag(EDGE_WEIGHTS), Axis.Y)


def _upright(unknowns: Unknowns, owner: Array, dofs: Array, stiffness: Array, stretch: Array, mass: Array) -> Springs:
    """Return springs between the ground and some `stretch` (component, dof) of `dofs` (spring, dof)."""
    own = unknowns.own_ground[owner[0]] if len(owner) else owner
    dofs = np.column_stack([dofs, own if len(own) else unknowns.ground[owner]])
    return _yielding(unknowns, owner, dofs, stiffness, np.column_stack([stretch, -np.ones(len(mass))]), mass, None)


def _turning(unknowns: Unknowns, owner: Array, dofs: Array, stiffness: Array, mass: Array, axis: Axis) -> Springs:
    return _yielding(unknowns, owner, dofs, stiffness, np.eye(len(mass)), mass, axis)


def _yielding(
    unknowns: Unknowns, owner: Array, dofs: Array, stiffness: Array, stretch: Array, mass: Array, axis: Axis | None
) -> Springs:
    """Leave out the rigid and the absent."""
    kept = np.isfinite(stiffness) & (stiffness > 0)
    elements = Elements(dofs[kept], stiffness[kept, None, None] * stretch, mass, 1 / stiffness[kept], unknowns.count)
    return Springs(elements, owner[kept], axis)
