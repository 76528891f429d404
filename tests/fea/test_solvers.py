"""The sparse solver, and its transpose."""

import numpy as np
import pytest
from floors import THEORIES, box, cantilever, centroid, flat_plate, simple, thin
from pytest import approx
from random_floors import random_floor
from scipy import sparse
from scipy.spatial import Delaunay
from threadpoolctl import threadpool_info, threadpool_limits

import slabwright as sw
from fea.solving import threads
from fea.solving.cholesky import dissection, fronts
from fea.solving.cholesky.elimination import Batch
from fea.solving.cholesky.factor import Cholesky


@pytest.fixture
def in_many_tasks(monkeypatch):
    """Divide a small mesh's work as a large one's is."""
    monkeypatch.setattr(threads, "thread_count", lambda: 3)
    monkeypatch.setattr(dissection, "_TOGETHER", 40)
    monkeypatch.setattr(fronts, "_BATCH", 2000)


def random_elements(seed, points):
    """Return triangles with three unknowns at each vertex, a tenth of them held, and their dissection."""
    random = np.random.default_rng(seed)
    mesh = Delaunay(random.random((points, 2)) ** 3)
    is_free = random.random(3 * points) > 0.1
    number = np.where(is_free, np.cumsum(is_free) - 1, fronts.PADDING)
    unknowns = number[(3 * mesh.simplices[..., None] + np.arange(3)).reshape(-1, 9)]
    roots = random.normal(size=(len(unknowns), 9, 12))
    pairs = np.array([np.repeat(np.arange(len(unknowns)), 3), mesh.neighbors.ravel()])
    tree = dissection.dissect(mesh.points[mesh.simplices].mean(axis=1), pairs[:, pairs[1] > pairs[0]])
    return unknowns, roots @ roots.mT, int(is_free.sum()), tree


@pytest.mark.parametrize(("points", "is_misplaced"), [(3, False), (7, False), (300, False), (60, True)])
def test_the_factor_gives_what_lapack_does_wherever_the_elements_are_said_to_lie(in_many_tasks, points, is_misplaced):
    unknowns, blocks, count, tree = random_elements(points, points)
    random, whole = np.random.default_rng(0), np.zeros((count + 1, count + 1))
    np.add.at(whole, (unknowns[:, :, None], unknowns[:, None, :]), blocks)
    homes = random.permutation(len(blocks)) if is_misplaced else np.arange(len(blocks))
    factor = Cholesky([Batch(homes, unknowns, blocks.__getitem__)], count, tree)
    for loads in (random.normal(size=(count, 5)), np.eye(count)[:, [count // 2]]):
        forces = np.zeros((factor.size, loads.shape[1]))
        forces[factor.row] = loads
        assert factor.solve(forces)[factor.row] == approx(np.linalg.solve(whole[:-1, :-1], loads), abs=1e-12)


def test_a_stiffness_that_is_not_positive_definite_is_refused():
    unknowns, blocks, count, tree = random_elements(0, 20)
    for batch_blocks, unknown_count in ((-blocks, count), (blocks, count + 1)):
        with pytest.raises(np.linalg.LinAlgError):
            Cholesky([Batch(np.arange(len(blocks)), unknowns, batch_blocks.__getitem__)], unknown_count, tree)


def test_lack_of_memory_is_called_that(monkeypatch):
    def refuse(*_):
        raise MemoryError

    monkeypatch.setattr(fronts, "_inverse_factor", refuse)
    with pytest.raises(sw.AnalysisError, match=r"not enough memory.*mesh_size"):
        sw.analyse(simple())


@pytest.mark.parametrize(("theory", "w"), list(zip(THEORIES, (2.5271e-3, 2.5398e-3), strict=True)))
@pytest.mark.parametrize("released_setting", ["scipy", "pardiso"])
def test_the_solver_gives_the_series_deflection(in_many_tasks, monkeypatch, released_setting, theory, w):
    monkeypatch.setenv("SLABWRIGHT_SOLVER", released_setting)
    assert sw.analyse(simple(), theory)["Q"].at(3, 3).w == approx(w, rel=1e-4)


def test_the_solver_balances_an_irregular_floor_and_a_very_fine_mesh():
    model = random_floor(1)
    reactions = sw.analyse(model)["first"].reactions
    assert (reactions.total, *centroid(reactions)) == approx((50, *model.loads[3].at), rel=1e-8)
    assert thin(cantilever(), mesh_size=0.025).reactions.total == approx(20, rel=1e-9)


def test_the_callers_blas_has_its_threads_back(in_many_tasks):
    with threadpool_limits(2, "blas"):
        before = threadpool_info()
        sw.analyse(flat_plate(), mesh_size=3).envelope({"Q": 1}).strips()
        assert threadpool_info()[: len(before)] == before


@pytest.mark.parametrize("theory", THEORIES)
def test_any_row_of_the_state_has_the_influence_that_solving_for_each_load_gives(theory):
    springs = [
        sw.Support(line=[(1, 1.5), (9, 1.5)], kind="spring", stiffness=5e3),
        sw.Support(region=box(2, 5, 4, 7), kind="spring", stiffness=2e4),
    ]
    model = random_floor(2)
    wall = sw.Wall(line=[model.columns[1].at, model.columns[2].at], thickness=0.2, below=3)
    system = sw.analyse(model.replace(supports=springs, walls=[wall]), theory, mesh_size=2).inner.system
    states, random = system.solve(np.eye(system.pieces.count)), np.random.default_rng(0)
    slots = system.slots
    in_columns = slots.moment[system.mesh.column >= 0]
    for kind in (np.arange(system.unknowns.count), slots.moment, in_columns, slots.beam, slots.contact):
        rows = np.zeros((1, slots.size))
        rows[0, kind.ravel()] = random.normal(size=kind.size)
        found, expected = system.influence(sparse.csr_array(rows)).T @ system.loads, rows @ states
        assert found == approx(expected, abs=1e-7 * np.abs(expected).max())
