"""Supports that do not yield, and footprints that stay plane."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from fea.elements.batch import sparse_from
from fea.elements.beams import BeamEdges
from fea.elements.unknowns import Unknowns
from meshes.triangles.slab_mesh import ROUND_OFF
from slabmodel.basics.shapes import SNAP, Array

_RANK = 1e-6
_ONE_SUPPORT = 0.05  # m: a point support this near a column's centre is part of the column
_SLIGHT = 0.02  # rad


@dataclass(frozen=True)
class Restraints:
    """Displacements are `free` times the true unknowns, plus `settled` times the supports' settlements.

    A hold is one unknown held by one support. `reaction` gives each hold's force from the forces
    that the structure leaves unbalanced.
    """

    free: sparse.csr_array  # (dof, true unknown)
    settled: sparse.csr_array  # (dof, support)
    dof: Array  # (hold,)
    owner: Array  # (hold,)
    reaction: sparse.csr_array  # (hold, dof)
    footprint: Array  # (dof,): the column that carries it, or -1


def _holds(unknowns: Unknowns) -> Array:
    """Return the distinct pairs (dof, support)."""
    plan = unknowns.plan
    held = [
        dofs[np.isinf([column.vertical, *column.rotational.sum(axis=1)])]
        for dofs, column in zip(unknowns.column, plan.columns, strict=True)
    ]
    for index, bearing in enumerate(plan.bearings):
        dofs = [unknowns.held_rotation_dofs(index)]
        if bearing.vertical == np.inf:
            dofs.append(unknowns.held_deflections(index))
        if bearing.rotational == np.inf:
            dofs.append(unknowns.facet_lam[unknowns.restrained_facets(index)].ravel())
        held.append(np.unique(np.concatenate(dofs)))
    owners = np.repeat(np.arange(len(held)), [len(dofs) for dofs in held])
    return np.column_stack([np.concatenate([np.empty(0, dtype=int), *held]), owners])


def _unsheared(unknowns: Unknowns, edges: BeamEdges) -> Array:
    """Return the shear strains that are zero along hard supports and along beams rigid in shear."""
    lines = zip(unknowns.plan.bearings, unknowns.bearing_facets, strict=True)
    facets = [own for bearing, own in lines if bearing.holds_twist] + [edges.facet[np.isinf(edges.shear)]]
    return unknowns.facet_gamma[np.concatenate(facets)].ravel()


def _footprints(unknowns: Unknowns) -> Array:
    mesh, column = unknowns.mesh, np.full(unknowns.count, -1)
    inside = mesh.column >= 0
    column[unknowns.triangle_dofs[inside]] = mesh.column[inside, None]
    vertices = unknowns.beam_vertices
    column[unknowns.vertex_rotation[vertices]] = column[unknowns.vertex_w[vertices], None]
    column[unknowns.column] = np.arange(len(unknowns.column))[:, None]
    return column


def _sharing(rows: Array, own: Array) -> Array:
    """Return (hold, 3): how the holds on one footprint share its force and two moments.

    Statics cannot say when a wall or a line support also holds the footprint. The column then takes
    all that it can: the other holds take the least forces that will do, with no net load if possible.
    """
    particular, spare = np.linalg.pinv(rows.T, rcond=_RANK), linalg.null_space(rows.T, rcond=_RANK)
    cost = np.vstack([np.diag(~own * 1.0), 1e4 * rows[:, 0] * ~own])
    return particular - spare @ np.linalg.lstsq(cost @ spare, cost @ particular)[0]


def _in_line(rows: Array, own: Array) -> Array:
    """Return the holds (hold, 3) on one footprint, with the column's moved onto a wall that runs through it.

    Two rigid supports a little apart would clamp the footprint between huge opposed forces. So would a wall
    with a slight kink, which is straightened.
    """
    vertical = rows[:, 0] > 0.5
    points = rows[vertical & ~own, 1:]
    if not len(points) or (own & ~vertical).any():
        return rows
    centre = points.mean(axis=0)
    across = np.linalg.eigh((points - centre).T @ (points - centre))[1]
    if np.ptp(points, axis=0).max() > SNAP:
        across = across[:, :1]
    elif np.linalg.norm(centre) > _ONE_SUPPORT:
        return rows
    off = (rows[:, 1:] - vertical[:, None] * centre) @ across
    if np.abs(off).max() < ROUND_OFF or (np.abs(off).max(axis=1) > np.where(vertical, 2 * SNAP, _SLIGHT))[~own].any():
        return rows
    return rows - np.pad(off @ across.T, [(0, 0), (1, 0)])


def restrain(unknowns: Unknowns, edges: BeamEdges, modes: Array) -> Restraints:
    """Work out what is held, and by what. `modes` are the rigid-body modes."""
    count, supports = unknowns.count, len(unknowns.ground)
    dof, owner = _holds(unknowns).T
    footprint = _footprints(unknowns)
    loose = footprint < 0
    loose[np.concatenate([dof, _unsheared(unknowns, edges), unknowns.ground, *unknowns.own_ground])] = False
    taken = int(np.count_nonzero(loose))
    free = [(np.flatnonzero(loose), np.arange(taken), np.ones(taken))]

    plain = np.flatnonzero(footprint[dof] < 0)
    share = 1 / np.bincount(dof, minlength=count)[dof[plain]]  # supports that meet share equally
    reaction = [(plain, dof[plain], share)]
    settled = [(dof[plain], owner[plain], share * modes[dof[plain], 0])]
    settled.append((unknowns.ground, np.arange(supports), np.ones(supports)))
    settled += [(own, np.array(index), np.ones(len(own))) for index, own in enumerate(unknowns.own_ground) if len(own)]

    order = np.argsort(footprint, kind="stable")
    starts = np.searchsorted(footprint[order], np.arange(len(unknowns.column) + 1))
    for index, own in enumerate(unknowns.column):
        dofs, holds = order[starts[index] : starts[index + 1]], np.flatnonzero(footprint[dof] == index)
        to_column = np.linalg.inv(modes[own])
        plane, drawn = modes[dofs] @ to_column, modes[dof[holds]] @ to_column
        rows = _in_line(drawn, owner[holds] == index)
        motions = linalg.null_space(rows, rcond=_RANK) if len(holds) else np.eye(3)
        free.append((dofs[:, None], taken + np.arange(motions.shape[1]), plane @ motions))
        taken += motions.shape[1]
        if len(holds):
            forces = _sharing(rows, owner[holds] == index) @ plane.T
            reaction.append((holds[:, None], dofs, forces))
            if rows is not drawn:  # the column takes the moment of the forces that were moved
                reaction.append((len(dof) + np.arange(2)[:, None], dofs, (rows - drawn)[:, 1:].T @ forces))
                dof, owner = np.append(dof, own[1:]), np.append(owner, [index, index])
            settled.append((dofs[:, None], owner[holds], plane @ np.linalg.pinv(rows, rcond=_RANK) * rows[:, 0]))
    return Restraints(
        _stacked(free, (count, taken)),
        _stacked(settled, (count, supports)),
        dof,
        owner,
        _stacked(reaction, (len(dof), count)),
        footprint,
    )


def _stacked(blocks: list[tuple[Array, Array, Array]], shape: tuple[int, int]) -> sparse.csr_array:
    flat = [[part.ravel() for part in np.broadcast_arrays(*block)] for block in blocks]
    rows, columns, entries = (np.concatenate(parts) for parts in zip(*flat, strict=True))
    matrix = sparse_from(rows, columns, entries, shape)
    matrix.eliminate_zeros()
    return matrix
