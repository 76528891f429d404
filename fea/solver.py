"""Factorises a symmetric positive definite matrix."""

from collections.abc import Callable

from scipy import sparse
from scipy.sparse.linalg import splu

from slabmodel.errors import AnalysisError
from slabmodel.shapes import Array

Solve = Callable[[Array], Array]


def factorise(matrix: sparse.csr_array) -> Solve:
    """Return a function that solves for right-hand sides (unknown, load)."""
    if not matrix.shape[0]:
        return lambda loads: loads
    try:
        factor = splu(matrix.T.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError as error:
        raise AnalysisError(f"The stiffness cannot be factorised ({error}). Look for extreme stiffnesses.") from None
    return factor.solve
