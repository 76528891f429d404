"""Assembles and factorises a symmetric positive definite stiffness."""

import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spilu, splu

from fea.elements.batch import Elements, sparse_from
from fea.solving import pardiso
from slabmodel.basics.errors import AnalysisError, RequestError
from slabmodel.basics.shapes import Array

Solve = Callable[[Array], Array]

_SYMMETRIC: dict[str, Any] = {"diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
_WORTH_LOADING = 30_000  # unknowns: below this, SuperLU is done before MKL has loaded
_CHUNK = 30_000  # elements assembled at a time


def solver_for(unknowns: int) -> str:
    """Return "pardiso" or "scipy": as SLABWRIGHT_SOLVER says, or else the faster of those installed."""
    chosen = os.environ.get("SLABWRIGHT_SOLVER", "")
    if chosen not in ("", "scipy", "pardiso") or (chosen == "pardiso" and not pardiso.library()):
        raise RequestError(
            f'SLABWRIGHT_SOLVER is {chosen!r}. Set it to "scipy", or to "pardiso" with the extra "fast" installed.'
        )
    return chosen or ("pardiso" if unknowns > _WORTH_LOADING and pardiso.library() else "scipy")


def elimination_order(parts: Sequence[Elements], free: sparse.csr_array, node: Array) -> Array:
    """Return an order of the true unknowns that keeps the factor sparse.

    Unknowns of one `node` (a vertex, an edge, a triangle's inside or a column) have the same neighbours, so
    minimum degree runs on the nodes' graph, which is far smaller. It takes the insides first: static condensation.
    """
    own = np.zeros(free.shape[1], dtype=int)
    own[free.indices] = np.repeat(node, np.diff(free.indptr))
    used, own = np.unique(own, return_inverse=True)
    touches = [
        sparse_from(np.arange(len(part.dofs))[:, None], node[part.dofs], 1.0, (len(part.dofs), node.max() + 1))
        for part in parts
    ]
    incidence = sparse.vstack(touches, format="csr")[:, used]
    graph = incidence.T @ incidence
    graph.data[:] = 1e-9
    graph = sparse.csc_array(graph + sparse.eye_array(len(used)))
    rank = spilu(graph, drop_tol=1, fill_factor=1, permc_spec="MMD_AT_PLUS_A", **_SYMMETRIC).perm_c
    return np.argsort(rank[own], kind="stable")


def assemble(
    parts: Iterable[Elements], left: sparse.csr_array, right: sparse.csr_array, upper: bool = False
) -> sparse.csr_array:
    """Return left' K right, or its upper triangle."""
    terms = []
    for part in parts:
        for start in range(0, len(part.dofs), _CHUNK):
            dofs, blocks = part.dofs[start : start + _CHUNK], part.blocks(slice(start, start + _CHUNK))
            width = dofs.shape[1]
            starts = np.arange(dofs.size + 1, dtype=np.int32) * width
            rows = sparse.csr_array(
                (blocks.ravel(), np.repeat(dofs, width, axis=0).ravel(), starts), shape=(dofs.size, right.shape[0])
            )
            term = left[dofs.ravel()].T.tocsr() @ rows @ right
            terms.append(_upper(term) if upper else term)
    terms.sort(key=lambda term: term.nnz)
    return sum(terms[1:], terms[0]) if terms else sparse.csr_array((left.shape[1], right.shape[1]))


def _upper(matrix: sparse.csr_array) -> sparse.csr_array:
    matrix.data[matrix.indices < np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(matrix.indptr))] = 0
    matrix.eliminate_zeros()
    return matrix.copy()


def factorise(parts: Sequence[Elements], free: sparse.csr_array, node: Array) -> tuple[sparse.csr_array, Solve]:
    """Return `free` with its true unknowns reordered, and a function that solves for them."""
    parts = [part for part in parts if len(part.dofs)]
    if not free.shape[1] or not parts:
        return free, lambda loads: loads
    free = free[:, elimination_order(parts, free, node)]
    if solver_for(free.shape[1]) == "pardiso":
        return free, pardiso.Cholesky(assemble(parts, free, free, upper=True)).solve
    try:
        return free, splu(assemble(parts, free, free).T, "NATURAL", relax=1, panel_size=8, **_SYMMETRIC).solve
    except (RuntimeError, MemoryError) as error:
        raise AnalysisError(f"The stiffness cannot be factorised ({error}). Look for extreme stiffnesses.") from None
