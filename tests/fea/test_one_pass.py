"""Each panel is solved for once at most, however large the floor and however many the envelopes."""

import errno
import os
import shutil
import tempfile
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from floors import box, flat_plate, floor, python
from pytest import approx

import slabwright as sw
from fea import panel_states
from fea.probes.sections import section_probe
from fea.solving import threads
from fea.solving.solver import Factorised
from fea.solving.system import System

SPANS, SPAN, WIDTH, PRESSURE = 10, 4, 1, 10
LINES = [SPAN * line for line in range(SPANS + 1)]
STEEL = [sw.Reinforcement(bottom="N12-200", top="N16-200", cover=0.025)]


@pytest.fixture
def solved(monkeypatch):
    """Count the solutions for each case on each panel alone."""
    counts, solve = Counter(), System.solve

    def counting(system, weights, *precision):
        on_panels = np.abs(weights.reshape(len(system.pieces.cases), -1, weights.shape[1])[:, :-1])
        on_panels = on_panels.reshape(-1, weights.shape[1])
        counts.update(on_panels[:, np.count_nonzero(on_panels, axis=0) == 1].argmax(axis=0).tolist())
        return solve(system, weights, *precision)

    monkeypatch.setattr(System, "solve", counting)
    return counts


def continuous_slab():
    supports = [sw.Support(line=[(x, 0), (x, WIDTH)]) for x in LINES]
    model = floor(box(0, 0, LINES[-1], WIDTH), nu=0, grid=sw.Grid(x=LINES, y=[0, WIDTH]), supports=supports)
    return sw.analyse(model, "kirchhoff", mesh_size=1)


def midspan_bounds():
    """The greatest and least moment in the middle of each span, by the equation of three moments."""
    own = PRESSURE * WIDTH * SPAN**2
    flexibility = 4 * np.eye(SPANS - 1) + np.eye(SPANS - 1, k=1) + np.eye(SPANS - 1, k=-1)
    loading = -own / 4 * (np.eye(SPANS - 1, SPANS) + np.eye(SPANS - 1, SPANS, k=1))
    at_supports = np.pad(np.linalg.solve(flexibility, loading), [(1, 1), (0, 0)])  # (support, loaded span)
    parts = (at_supports[:-1] + at_supports[1:]) / 2 + own / 8 * np.eye(SPANS)
    return np.array([np.maximum(parts, 0).sum(axis=1), np.minimum(parts, 0).sum(axis=1)])


def no_room(*_):
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize("kept", ["in memory", "in single precision", "in a file", "nowhere", "on a full disk"])
def test_envelopes_are_the_beams_however_the_panels_are_kept(kept, solved, monkeypatch):
    monkeypatch.setattr(threads, "thread_count", lambda: 2)
    monkeypatch.setattr(panel_states, "_MOST_BLOCK", 3)
    monkeypatch.setattr(panel_states, "_LEFT_FREE", shutil.disk_usage(".").total * 1e3 if kept == "nowhere" else 0)
    if kept != "in memory":
        monkeypatch.setattr(panel_states, "_DOUBLE_BYTES", 0)
    if kept in ("in a file", "nowhere", "on a full disk"):
        monkeypatch.setattr(panel_states, "_IN_MEMORY", 0)
    if kept == "on a full disk":
        monkeypatch.setattr(tempfile, "TemporaryFile", no_room)
    result, middles = continuous_slab(), [(a + b) / 2 for a, b in pairwise(LINES)]
    for factor in (1.5, -0.7):
        worst, expected = result.envelope({"Q": factor}), factor * midspan_bounds()[:: int(np.sign(factor))]
        sections = [worst.section((x, 0), (x, WIDTH)) for x in middles]
        found = [[each.max.moment for each in sections], [each.min.moment for each in sections]]
        assert np.array(found) == approx(expected, abs=1e-4)
        assert worst.at(middles, WIDTH / 2).mx_bottom == approx(expected[0], rel=1e-3)
    assert len(solved) == SPANS
    assert (max(solved.values()) == 1) == kept.startswith("in")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="It needs fork")
def test_a_fork_reads_its_parents_file_and_writes_to_its_own():
    done = python("""
import os, slabwright as sw
from fea import panel_states
from floors import flat_plate
panel_states._IN_MEMORY = panel_states._LEFT_FREE = 0
result = sw.analyse(flat_plate((0, 5, 10), (0, 5), unit_weight=25), mesh_size=2.5)
def total(case):
    return result.envelope({case: 1}, movable=case).reactions.max.total
total("Q")
(file,) = result.inner.panels._files.values()
size = os.fstat(file.fileno()).st_size
if not os.fork():
    print(total("Q"), total("G"), flush=True)
    os._exit(0)
os.wait()
print(os.fstat(file.fileno()).st_size - size)
""")
    assert list(map(float, done.stdout.split())) == approx([10 * 10.4 * 5.5, 5 * 10.4 * 5.5, 0])


def test_one_quantity_is_solved_for_in_place_of_many_panels(solved):
    worst = continuous_slab().envelope({"Q": 1}).inner
    rows = section_probe(worst.solution.system, (2, 0), (2, WIDTH), None).rows["moment"]
    traced = worst.solution.extremes(worst.choices, rows, traced=1)
    assert traced.values[:, 0] == approx(midspan_bounds()[:, 0], abs=1e-6)
    assert traced.governing(0, 0).loaded == tuple((span, 0) for span in range(0, SPANS, 2))
    assert not solved


def test_a_check_solves_each_panel_once(solved):
    loads = [sw.Load(case="Q", pressure=1.5)]
    sw.check(flat_plate((0, 5, 10), (0, 5, 10), unit_weight=24, loads=loads, reinforcement=STEEL), mesh_size=2.5)
    assert set(solved.values()) == {1}


@pytest.mark.parametrize("grid", [(0, 5, 10), (0, 3, 10)], ids=["its supports' grid", "a grid that misses them"])
def test_an_analysed_floor_is_checked_without_factorising_again(grid, monkeypatch):
    columns = [sw.Column(at=(x, y), size=0.4, below=3) for x in (0, 5, 10) for y in (0, 5, 10)]
    model = flat_plate(grid, grid, columns=columns, unit_weight=24, reinforcement=STEEL)
    afresh = sw.check(model, theory="kirchhoff", mesh_size=1)
    result = sw.analyse(model, "kirchhoff", mesh_size=1)
    monkeypatch.setattr(Factorised, "__init__", None)
    checks = sw.check(result)
    assert (checks.plate.theory, checks.plate.panels) == ("kirchhoff", afresh.plate.panels)
    one_panel = checks.plate.combine({"Q": 1}, sw.Pattern.panels([(0, 0)]))
    assert one_panel.reactions.total == approx(10 * 5.2**2)
    for name in ("bending", "punching", "deflection"):
        found, expected = (max(c.utilisation for c in each if c.name == name) for each in (checks, afresh))
        assert found == approx(expected, rel=1e-9 if grid[1] == 5 else 0.02)


@pytest.mark.parametrize("other", [{"theory": "mindlin"}, {"mesh_size": 2}, {"tolerance": 0.01}])
def test_a_result_is_not_checked_as_if_analysed_otherwise(other):
    result = sw.analyse(flat_plate((0, 5), (0, 5), unit_weight=24), "kirchhoff", mesh_size=2.5)
    with pytest.raises(sw.RequestError, match=f"{next(iter(other))} is .*analysed with"):
        sw.check(result, **other)


def test_a_response_is_refused_with_what_is_wanted():
    with pytest.raises(sw.RequestError, match=r"what slabwright\.analyse returns"):
        sw.check(continuous_slab()["Q"])
