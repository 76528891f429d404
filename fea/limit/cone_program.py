"""The cone program that both bounds share: the greatest load that some moments can balance within their limits."""

from typing import NamedTuple

import clarabel
import numpy as np
from scipy import sparse

from fea.elements.batch import sparse_from
from fea.limit.problem import LimitProblem
from slabmodel.basics.directions import Face
from slabmodel.basics.errors import AnalysisError
from slabmodel.basics.shapes import Array

# Nielsen's criterion, (Mx - mx)(My - my) >= mxy^2, is a cone on (sum, difference, 2 mxy).
_CONE = np.array([[1.0, 1, 0], [1, -1, 0], [0, 0, 2]])


class Optimum(NamedTuple):
    """The load factor, the moment tensors (triangle, point, 3), and the displacements that do most work."""

    factor: float
    moments: Array
    mechanism: Array


def maximise(
    problem: LimitProblem, work: Array, hinge_work: Array | None = None, hinge_limits: Array | None = None
) -> Optimum | None:
    """Solve, or return None if no moments balance the held loads.

    `work` is what each moment tensor does, as (triangle, point, 3, dof). Hinges are single moments, with work
    (triangle, hinge, dof) and limits (triangle, hinge, sagging or hogging).
    """
    count, points = work.shape[:2]
    scale = float(problem.capacity.max())
    rows = [work.reshape(count, 3 * points, -1)] + ([] if hinge_work is None else [hinge_work])
    blocks = [
        sparse_from(
            problem.dofs[:, None],
            np.arange(each[..., 0].size).reshape(count, -1, 1),
            each,
            (problem.free.shape[0], each[..., 0].size),
        )
        for each in rows
    ]
    balance = problem.free.T @ sparse.hstack(blocks, format="csr") * scale
    norms = np.sqrt(balance.multiply(balance).sum(axis=1))
    norms[norms == 0] = 1
    unit = scale / np.abs(problem.scaled).sum()  # a load factor near the answer's size
    balance = sparse.diags_array(1 / norms) @ sparse.hstack(
        [balance, sparse.csr_array(-unit * problem.scaled[:, None])]
    )
    tensors, size = 3 * count * points, balance.shape[1]
    matrices, sides = [balance], [problem.held / norms]
    cones = [clarabel.ZeroConeT(len(norms))]
    if hinge_limits is not None:
        own = sparse.eye_array(size - 1 - tensors, size, k=tensors)
        matrices += [own, -own]
        sides += list(hinge_limits.reshape(-1, 2).T / scale)
        cones.append(clarabel.NonnegativeConeT(hinge_limits.size))
    each = sparse.kron(sparse.eye_array(count * points), sparse.csr_array(_CONE), format="csr")
    each.resize((tensors, size))
    for face in Face:
        matrices.append(face.sign * each)
        sides.append(np.repeat(problem.capacity[:, face] @ _CONE[:, :2].T / scale, points, axis=0).ravel())
    cones += [clarabel.SecondOrderConeT(3)] * (2 * count * points)
    objective = np.zeros(size)
    objective[-1] = -1
    found = clarabel.DefaultSolver(
        sparse.csc_matrix((size, size)),
        objective,
        sparse.csc_matrix(sparse.vstack(matrices)),
        np.concatenate(sides),
        cones,
        _settings(),
    ).solve()
    status = str(found.status)
    if "PrimalInfeasible" in status:
        return None
    if "DualInfeasible" in status:
        raise AnalysisError("The scaled loads stand on the supports, so no multiple of them collapses the slab.")
    unknowns, multipliers = np.array(found.x), np.array(found.z)[: len(norms)] / norms
    if not np.isfinite(unknowns).all() or found.r_prim > 1e-5:
        raise AnalysisError(f"The limit analysis did not converge ({status}). Look for very unequal capacities.")
    mechanism = multipliers / (problem.scaled @ multipliers)
    return Optimum(float(unit * unknowns[-1]), scale * unknowns[:tensors].reshape(count, points, 3), mechanism)


def _settings() -> clarabel.DefaultSettings:
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.tol_gap_abs = settings.tol_gap_rel = 1e-4  # only feasibility decides whether a bound is true
    settings.tol_feas = 1e-8
    settings.direct_solve_method = "qdldl"
    return settings
