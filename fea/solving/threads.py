"""Shares a large sparse product, for which SciPy uses one core, among threads."""

import os
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
from scipy import sparse

from slabmodel.basics.shapes import Array

_MOST_THREADS = 4  # beyond this, memory cannot keep up
_WORTH_SHARING = 2e7  # multiplications


def _threads(work: float) -> int:
    limit = os.environ.get("OMP_NUM_THREADS", "")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(min(cores, int(limit) if limit.isdigit() else cores, _MOST_THREADS), 1) if work > _WORTH_SHARING else 1


def product(matrix: sparse.csr_array, dense: Array) -> Array:
    """Return matrix @ dense, each thread taking some of the rows."""
    threads = _threads(matrix.nnz * dense.shape[1])
    if threads == 1 or matrix.format != "csr":
        return matrix @ dense
    dense, out = np.ascontiguousarray(dense), np.empty((matrix.shape[0], dense.shape[1]))

    def fill(rows: tuple[int, int]) -> None:
        starts = matrix.indptr[rows[0] : rows[1] + 1]
        part, own = sparse.csr_array((len(starts) - 1, matrix.shape[1])), slice(starts[0], starts[-1])
        part.data, part.indices, part.indptr = matrix.data[own], matrix.indices[own], starts - starts[0]  # no copies
        out[slice(*rows)] = part @ dense

    cuts = np.searchsorted(matrix.indptr, np.linspace(0, matrix.nnz, 4 * threads + 1)[1:-1])
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(fill, pairwise([0, *cuts, matrix.shape[0]])))
    return out
