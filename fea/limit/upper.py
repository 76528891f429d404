"""An upper bound, from a cubic mechanism that may bend within triangles and hinge along their sides.

Its work is summed afresh from the displacements, by rules that can only overstate it, so the bound does not
rest on the solver's accuracy.
"""

from typing import NamedTuple

import numpy as np

from fea.elements import plate
from fea.elements.reference import EDGE_POINTS, along_edge
from fea.limit.cone_program import maximise
from fea.limit.problem import LimitProblem
from slabmodel.basics.shapes import Array

# A quadratic's Bernstein control values, from its values at the edge points.
_CONTROL = np.array([[1, 0, 0], [-0.5, 2, -0.5], [0, 0, 1]]) @ along_edge(EDGE_POINTS, np.array([0, 0.5, 1]))


class UpperBound(NamedTuple):
    """A load factor that collapses the slab, with its mechanism, on which the scaled loads do unit work."""

    factor: float
    displacements: Array  # (dof,)
    work: Array  # (triangle,): dissipated in and round each
    curvature: Array  # (triangle, corner, 3): xx, yy and 2 xy, sagging positive
    hinges: Array  # (triangle, side, control): rotations, sagging positive


def upper_bound(problem: LimitProblem) -> UpperBound | None:
    """Return the bound, or None if the held loads collapse the slab whatever else acts."""
    mesh, own = problem.mesh, problem.triangles
    count, facets = len(own), mesh.skfem.t2f.T[own]
    bend = -plate.own_curvature(problem.unknowns, own).reshape(count, 3, 6, -1)[:, :, :3].transpose(0, 2, 1, 3)
    turn = -mesh.outward[own, :, None, None] * (_CONTROL @ plate.kinks(problem.unknowns, own))
    areas, lengths = mesh.area[own, None] / 3, mesh.facet_length[facets][..., None] / 3
    limits = np.einsum("tfx,tsx->tsf", problem.capacity, (mesh.normal[facets] @ problem.bars.mT) ** 2)[
        :, :, None
    ].repeat(3, axis=2)
    found = maximise(
        problem,
        problem.along_bars(bend) * areas[..., None, None],
        (turn * lengths[..., None]).reshape(count, 9, -1),
        limits.reshape(count, 9, 2),
    )
    if found is None:
        return None
    displacements = problem.free @ found.mechanism
    curvature, hinges = (np.einsum("tabd,td->tab", each, displacements[problem.dofs]) for each in (bend, turn))
    work = (areas * dissipation(problem.along_bars(curvature), problem.capacity)).sum(axis=1)
    work += (lengths * np.maximum(limits[..., 0] * hinges, -limits[..., 1] * hinges)).sum(axis=(1, 2))
    return UpperBound(float(work.sum() - problem.held @ found.mechanism), displacements, work, curvature, hinges)


def dissipation(curvature: Array, capacity: Array) -> Array:
    """Return the most work that moments within Nielsen's criterion can do on curvatures (triangle, point, 3).

    Those moments are the top capacity, hogging, plus any tensor between nothing and the sum of both capacities.
    """
    total, top = capacity.sum(axis=1)[:, None], capacity[:, None, 1]
    xx, yy = np.moveaxis(total * curvature[..., :2], -1, 0)
    mean, radius = (xx + yy) / 2, np.hypot((xx - yy) / 2, np.sqrt(total.prod(axis=-1)) * curvature[..., 2] / 2)
    return np.maximum(mean + radius, 0) + np.maximum(mean - radius, 0) - (top * curvature[..., :2]).sum(axis=-1)
