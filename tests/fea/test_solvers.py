"""Both sparse solvers."""

import platform

import numpy as np
import pytest
from floors import THEORIES, cantilever, centroid, simple, thin
from pytest import approx
from random_floors import random_floor
from scipy import sparse

import slabwright as sw
from fea.solving import pardiso, solver, threads

HAS_MKL_WHEEL = (platform.system(), platform.machine()) in (("Linux", "x86_64"), ("Windows", "AMD64"))


@pytest.fixture(
    params=["scipy", pytest.param("pardiso", marks=pytest.mark.skipif(not HAS_MKL_WHEEL, reason="no MKL here"))]
)
def either(request, monkeypatch):
    monkeypatch.setenv("SLABWRIGHT_SOLVER", request.param)


@pytest.mark.parametrize(("theory", "w"), list(zip(THEORIES, (2.5271e-3, 2.5398e-3), strict=True)))
def test_each_solver_gives_the_series_deflection(either, theory, w):
    assert sw.analyse(simple(), theory)["Q"].at(3, 3).w == approx(w, rel=1e-4)


def test_each_solver_balances_an_irregular_floor_and_a_very_fine_mesh(either):
    model = random_floor(1)
    reactions = sw.analyse(model)["first"].reactions
    assert (reactions.total, *centroid(reactions)) == approx((50, *model.loads[3].at), rel=1e-8)
    assert thin(cantilever(), mesh_size=0.025).reactions.total == approx(20, rel=1e-9)


def test_the_fast_solver_is_used_for_large_floors_only_if_it_is_there(monkeypatch):
    monkeypatch.delenv("SLABWRIGHT_SOLVER", raising=False)
    assert [solver.solver_for(size) for size in (100, 10**6)] == ["scipy", "pardiso" if HAS_MKL_WHEEL else "scipy"]
    monkeypatch.setattr(pardiso, "library", lambda: None)
    assert solver.solver_for(10**6) == "scipy"
    monkeypatch.setenv("SLABWRIGHT_SOLVER", "pardiso")
    with pytest.raises(sw.RequestError, match='extra "fast"'):
        sw.analyse(simple())


def test_work_shared_among_threads_gives_the_dense_answer(monkeypatch):
    monkeypatch.setattr(threads, "_threads", lambda work: 3)
    random = np.random.default_rng(0)
    square = random.normal(size=(40, 40)) * (random.random((40, 40)) < 0.2) + 9 * np.eye(40)
    rows, loads = np.vstack([square, np.zeros((3, 40))]), random.normal(size=(40, 7))
    assert np.allclose(threads.product(sparse.csr_array(rows), loads), rows @ loads)
