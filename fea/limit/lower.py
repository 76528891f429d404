"""A lower bound, from quadratic moments that balance the load at every point and nowhere pass yield.

They are written in Bernstein's form, as weighted means of six control values. The criterion is convex, so
holding it at those six holds it throughout the triangle.
"""

from typing import NamedTuple

import numpy as np

from fea.elements import plate
from fea.limit.cone_program import maximise
from fea.limit.problem import LimitProblem
from slabmodel.basics.directions import Face
from slabmodel.basics.shapes import Array

_AT_NODES = np.block([[np.eye(3), np.zeros((3, 3))], [np.array([[1, 1, 0], [0, 1, 1], [1, 0, 1]]) / 4, np.eye(3) / 2]])
"""The values at a triangle's six nodes, from its control values."""


class LowerBound(NamedTuple):
    """A safe load factor, and the forces (triangle, dof) with which its moments resist any movement."""

    factor: float
    forces: Array


def lower_bound(problem: LimitProblem) -> LowerBound | None:
    """Return the bound, or None if this mesh has no safe field for the held loads."""
    triangles = plate.triangles_of(problem.unknowns, problem.triangles)
    nodal = triangles.strains(triangles.stress).reshape(len(problem.triangles), 3, 6, -1)
    work = problem.along_bars(np.einsum("nc,tknd->tckd", _AT_NODES, nodal, optimize=True))
    found = maximise(problem, work)
    if found is None:
        return None
    return LowerBound(
        found.factor - abs(found.factor) * _excess(problem, found.moments),
        np.einsum("tck,tckd->td", found.moments, work),
    )


def _excess(problem: LimitProblem, moments: Array) -> float:
    """Return by what share rounding has carried the moments past yield, with a margin for their balance."""
    worst = 0.0
    for face in Face:
        x, y = np.moveaxis(face.sign * moments[..., :2] - problem.capacity[:, None, face], -1, 0)
        worst = max(worst, float(((x + y) / 2 + np.hypot((x - y) / 2, moments[..., 2])).max()))
    return worst / float(problem.capacity.max()) + 1e-6
