"""Refines the mesh where the two bounds disagree, until they are close."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
import shapely

from fea.limit.lower import lower_bound
from fea.limit.problem import LimitProblem, unyielding
from fea.limit.upper import UpperBound, upper_bound
from meshes.generate import mesh_plan
from meshes.outlines.sizing import default_size
from slabmodel.basics.errors import AnalysisError, NotApplicableError
from slabmodel.basics.shapes import Array, Geometry
from slabmodel.plan.features import Feature, refuse
from slabmodel.plan.plan import Plan

_SPOKES = 48
_LEAST_CAPACITY = 1e-4  # of the greatest: the solver needs some room on every side
_BULK = 0.7
_MOST_STEPS = 14


class Bracket(NamedTuple):
    """The best bounds found, the upper one's mechanism, and the meshes that were solved."""

    lower: float
    upper: float
    mechanism: UpperBound
    problem: LimitProblem
    triangles: tuple[int, ...]


def _spokes(plan: Plan, length: float) -> list[Geometry]:
    """Return lines that radiate from each concentrated force, since only a fan of triangles can carry one."""
    hubs = [load.at for load in plan.loads if load.at and load.force] + [b.centre for b in plan.bearings if b.is_point]
    angles = np.arange(_SPOKES) * math.tau / _SPOKES
    tips = length * np.column_stack([np.cos(angles), np.sin(angles)])
    return [shapely.LineString([hub, hub + tip]) for hub in dict.fromkeys(hubs) for tip in tips]


def bracket(
    plan: Plan,
    capacity_at: Callable[[Array], tuple[Array, Array]],
    lines: Sequence[Geometry],
    weights: Array,
    tolerance: float,
    most: int,
) -> Bracket:
    """Bound the collapse load.

    `capacity_at` gives (point, bottom or top, x or y) and the bars' angles, which change only across `lines`.
    """
    if plan.beams:
        raise NotApplicableError(
            f"Beam {plan.beams[0].name} has no strength in this analysis, so the floor's collapse load is unknown. "
            "For the slab's own, replace the beams by line supports."
        )
    refuse(
        plan,
        "limit analysis",
        (Feature.BED, Feature.LIFTS, Feature.RIBS),
        "It is for solid slabs on supports that hold.",
    )
    plan, size = unyielding(plan), 2 * default_size(plan)
    mesh = mesh_plan(plan, size, [*lines, *_spokes(plan, size / 2)], graded=False)
    lower, best, counts = -math.inf, None, []
    for _ in range(_MOST_STEPS):
        capacity, angles = capacity_at(mesh.corners.mean(axis=1) + mesh.origin)
        problem = LimitProblem(plan, mesh, np.maximum(capacity, _LEAST_CAPACITY * capacity.max()), angles, weights)
        if not problem.scaled.any():
            raise AnalysisError("The scaled loads are nil, or stand on the supports. Scale a load that bends the slab.")
        with ThreadPoolExecutor(1) as pool:
            pending = pool.submit(upper_bound, problem)
            safe, unsafe = lower_bound(problem), pending.result()
        if unsafe is None or unsafe.factor <= 0:
            raise AnalysisError("The held loads collapse the slab by themselves. Strengthen it, or scale them too.")
        counts.append(mesh.count)
        lower = max(lower, safe.factor) if safe else lower
        best = (unsafe, problem) if best is None or unsafe.factor < best[0].factor else best
        if best[0].factor - lower <= tolerance * lower:
            break
        gaps = unsafe.work - (np.einsum("td,td->t", safe.forces, unsafe.displacements[problem.dofs]) if safe else 0)
        order = np.argsort(-gaps)
        marked = order[: np.searchsorted(np.cumsum(gaps[order]), _BULK * gaps.sum()) + 1]
        mesh = mesh.refined(problem.triangles[marked])
        if mesh.count > most:
            break
    assert best is not None
    return Bracket(max(lower, 0.0), best[0].factor, *best, tuple(counts))
