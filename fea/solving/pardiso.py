"""Intel MKL's PARDISO, a threaded supernodal Cholesky solver, where its wheel is installed."""

import ctypes
import os
import re
import weakref
from functools import cache
from importlib.metadata import PackageNotFoundError, files
from typing import Any

import numpy as np
from scipy import sparse

from slabmodel.basics.errors import AnalysisError
from slabmodel.basics.shapes import Array

_POSITIVE_DEFINITE = 2
_ANALYSE_AND_FACTORISE, _SOLVE, _RELEASE = 12, 33, -1


@cache
def _is_wide() -> bool:
    """Return whether MKL has been told to take 64-bit integers."""
    return "ILP64" in os.environ.get("MKL_INTERFACE_LAYER", "").upper()


def _integer() -> Any:
    return ctypes.c_int64 if _is_wide() else ctypes.c_int32


@cache
def library() -> Any:
    """Return the PARDISO routine, or None if MKL is absent or will not load."""
    try:
        paths = [
            file for file in files("mkl") or () if re.fullmatch(r"(lib)?mkl_rt\b.*\b(so|dll|dylib)\b.*", file.name)
        ]
        return (
            getattr(ctypes.CDLL(str(paths[0].locate())), "pardiso_64" if _is_wide() else "pardiso") if paths else None
        )
    except (PackageNotFoundError, OSError):
        return None


def _call(handle: Array, options: Array, matrix: sparse.csr_array, phase: int, loads: Array, found: Array) -> int:
    def number(value: int) -> Any:
        return ctypes.byref(_integer()(value))

    error, order = _integer()(0), np.arange(matrix.shape[0] * (phase == _ANALYSE_AND_FACTORISE), dtype=_integer())
    handle_, data, starts, columns, order_, options_, loads_, found_ = (
        ctypes.c_void_p(array.ctypes.data)
        for array in (handle, matrix.data, matrix.indptr, matrix.indices, order, options, loads, found)
    )
    library()(
        handle_,
        number(1),
        number(1),
        number(_POSITIVE_DEFINITE),
        number(phase),
        number(matrix.shape[0]),
        data,
        starts,
        columns,
        order_,
        number(loads.shape[-1]),
        options_,
        number(0),
        loads_,
        found_,
        ctypes.byref(error),
    )
    return error.value


class Cholesky:
    """The factor of a matrix, given by its upper triangle and already in a good order."""

    def __init__(self, upper: sparse.csr_array) -> None:
        upper.sort_indices()
        upper.indptr, upper.indices = (
            upper.indptr.astype(_integer(), copy=False),
            upper.indices.astype(_integer(), copy=False),
        )
        options = np.zeros(64, dtype=_integer())
        options[[0, 4, 34]] = 1  # these options, the given order, and indices from zero
        self._fixed = np.zeros(64, dtype=np.int64), options, upper
        nothing = np.zeros((1, 1))
        weakref.finalize(self, _call, *self._fixed, _RELEASE, nothing, nothing)
        self._run(_ANALYSE_AND_FACTORISE, nothing, nothing)

    def _run(self, phase: int, loads: Array, found: Array) -> None:
        if error := _call(*self._fixed, phase, loads, found):
            cure = "Use a larger mesh_size." if error == -2 else "Look for extreme stiffnesses."
            raise AnalysisError(f"The stiffness cannot be factorised (PARDISO error {error}). {cure}")

    def solve(self, loads: Array) -> Array:
        """Return the solution for right-hand sides (unknown, load)."""
        found = np.empty(loads.shape, order="F")
        self._run(_SOLVE, np.asfortranarray(loads), found)
        return found
