"""Deflection checked by the cracked analysis, and the spans that limit it on a floor of any layout."""

import itertools
import json
import math

import numpy as np
import pytest
from checked_floors import across, on_grid, slab, worst
from floors import EXAMPLES, box
from pytest import approx

import slabwright as sw
from slabmodel.floor import plan_for
from slabmodel.plan.circle_spans import CircleSpans
from slabwright._cli import main

MAT = {"bottom": "N12-150", "top": "N12-150"}
LOADS = {"G": 1, "Q": 3}


def columns(points):
    return [{"at": at, "size": 0.4, "below": 3} for at in points]


def walls(*lines):
    return [{"line": line, "thickness": 0.2, "below": 3} for line in lines]


@pytest.mark.parametrize(
    ("outline", "parts", "at", "span"),
    [
        (box(0, 0, 6, 9), {"walls": walls([*box(0, 0, 6, 9), (0, 0)])}, (3, 4.5), 6),
        (box(0, 0, 6, 6), {"walls": walls([*box(0, 0, 6, 6), (0, 0)])}, (3, 3), 6),
        (box(0, 0, 6.5, 9), {"walls": walls([(0, 0), (0, 9)], [(5, 0), (5, 9)])}, (6.5, 4), 3),
        (box(-0.2, -0.2, 5.2, 8.2), {"columns": columns(box(0, 0, 5, 8))}, (2.5, 4), 7.8),
        (box(-0.2, -0.2, 7.2, 7.2), {"columns": columns([(0, 0), (7, 0), (7.05, 7.05), (0, 7)])}, (3.5, 3.5), 6.85),
        (
            box(0, -0.2, 7.2, 5.2),
            {"columns": columns([(7, 0), (7, 5)]), "walls": walls([(0, -0.2), (0, 5.2)])},
            (3.5, 2.5),
            6.9,
        ),
        (box(-0.2, -0.2, 7.2, 9), {"columns": columns(box(0, 0, 7, 7))}, (3.5, 9), 6.8),
    ],
)
def test_the_span_for_a_limit_is_that_between_walls_the_longer_side_or_twice_a_projection(outline, parts, at, span):
    spans = CircleSpans(plan_for(slab(outline, 0.2, LOADS, **parts)), beams=False)
    assert spans.at(np.array([at]))[0] == approx(span, rel=0.03)


def test_the_patterns_tried_find_the_worst_of_them_all():
    floor = slab(box(0, 0, 12.5, 1), 0.17, {"G": 1, "Q": 5}, MAT, supports=across([0, 5, 10.5], 1))
    floor = floor.replace(grid={"x": [0, 5, 10.5], "y": [0, 1]}, design={"incremental_limit": 500})
    *early, sustained, peak = sw.analyse_cracked(floor).stages
    x, every = np.linspace(0, 12.5, 126), []
    for on in itertools.product([False, True], repeat=3):
        pattern = sw.Pattern.panels((i, 0) for i in range(3) if on[i])
        history = sw.analyse_cracked(floor, [*early, sustained.replace(pattern=pattern), peak.replace(pattern=pattern)])
        every.append([1000 * each.at(x, 0.5).w for each in (history[-1], history[-1] - history[1])])
    checks = sw.check(floor, deflection="cracked")
    for name, found in zip(("deflection", "incremental deflection"), np.max(every, axis=0), strict=True):
        check = next(each for each in checks if (each.name, each.where) == (name, "panel (0, 0)"))
        assert 0.99 * found[x < 5].max() <= check.demand <= 1.1 * found[x < 5].max()


def scattered(thickness, bars=MAT, **parts):
    points = [(0, 0), (7, -2), (7, 7.5), (0, 5.5)]
    outline = [(-0.3, -0.3), (7.3, -2.4), (7.3, 7.9), (-0.3, 5.8)]
    return slab(outline, thickness, LOADS, bars, columns=columns(points), **parts)


def test_an_irregular_floor_has_its_deflection_checked_and_a_thin_one_fails():
    heavy = {"bottom": "N16-125", "top": "N20-125"}
    thin, thick = (sw.check(scattered(thickness, heavy)) for thickness in (0.19, 0.35))
    assert worst(thin, "deflection").working[0].startswith("Cracked analysis")
    assert (worst(thin, "deflection").status, worst(thick, "deflection").status) == ("fail", "pass")
    assert not [each for each in thick.unchecked if each.name == "deflection"]


def test_deflection_is_unchecked_with_no_steel_with_yielded_steel_or_by_the_clause_on_an_irregular_floor():
    for floor, method, words in (
        (scattered(0.25, None), None, "needs the bars"),
        (scattered(0.25, {"bottom": "N10-300", "top": "N12-150"}), None, "have yielded"),
        (scattered(0.25), "simplified", "Use the cracked analysis"),
    ):
        reasons = [
            each.working[0] for each in sw.check(floor, deflection=method).unchecked if each.name == "deflection"
        ]
        assert any(words in reason for reason in reasons)


def test_a_panel_between_beams_is_also_limited_by_its_own_span():
    corners = [(0, 0), (9, -1.5), (9, 5), (0, 3.5)]
    beams = [{"line": line, "width": 0.3, "depth": 0.7} for line in (corners[:2], corners[2:])]
    checks = sw.check(slab(corners, 0.15, LOADS, MAT, columns=columns(corners), beams=beams))
    own = [each for each in checks if each.name == "deflection" and "from its beams" in each.where]
    assert own and all(3.3 / 0.25 < each.capacity < 6.5 / 0.25 for each in own)


@pytest.mark.parametrize("actions", ["frame", "coefficients"])
def test_the_cracked_analysis_replaces_the_clause_whatever_gives_the_actions(actions):
    floor = slab(box(0, 0, 10, 2), 0.18, LOADS, MAT, supports=across([0, 5, 10], 2))
    checks = [each for each in sw.check(floor, actions=actions, deflection="cracked") if "deflection" in each.name]
    assert len(checks) == 2 and all(each.working[0].startswith("Cracked analysis") for each in checks)


def test_cracking_moves_moment_from_the_columns_and_keeps_the_static_total():
    grid = {"x": [0, 7, 14], "y": [0, 7]}
    floor = slab(None, 0.22, {"G": 2}, MAT, grid=grid, columns=on_grid(0.5))
    rows = {row.location: row for row in sw.compare(floor, cracked=True) if (row.strip, row.span) == ("x-frame-0", 0)}
    assert rows["end"].cracked_ratio < 1 < rows["peak"].cracked_ratio
    static = rows["peak"].cracked - (rows["start"].cracked + rows["end"].cracked) / 2
    assert static == approx(1.35 * 7.28 * 3.75 * 6.5**2 / 8, rel=0.02)
    assert "cracked" not in sw.compare(floor).to_dataframe()


def test_measurements_can_be_set_against_the_cracked_plate(tmp_path):
    floor = slab(box(0, 0, 5, 1), 0.2, LOADS, MAT, supports=across([0, 5], 1))
    (tmp_path / "m.csv").write_text("quantity,measured,x,y,x2,y2\nmoment,27.5,2.5,0,2.5,1\n")
    found = sw.compare_measured(floor, tmp_path / "m.csv", cracked=True)
    assert {each.method: each.predicted for each in found} == approx({"plate": 27.5, "cracked plate": 27.5})


def test_the_command_gives_the_stages_their_range_and_the_pictures(tmp_path, capsys):
    assert (
        main(["run", str(EXAMPLES / "wall_supported.toml"), "--method", "cracked", "--json", "--out", str(tmp_path)])
        == 0
    )
    last = json.loads(capsys.readouterr().out)["stages"][-1]
    assert last["stage"] == "peak" and last["w if 20 % weaker (mm)"] >= last["w (mm)"] > 0
    assert all((tmp_path / name).exists() for name in ("w.png", "cracked_bottom.png", "cracked_top.png", "report.html"))


def at_most(checks, name, where):
    return max((each for each in checks if each.name == name and where(each)), key=lambda each: each.utilisation)


@pytest.mark.parametrize("strays", [[], [(3.1, 4.2), (5.2, 3.0), (1.9, 2.6)]])
@pytest.mark.parametrize(
    "held", [{"walls": walls([(0, 0), (0, 5)], [(7, 0), (7, 5)])}, {"columns": columns(box(0, 0, 7, 5))}]
)
def test_a_balcony_past_columns_or_the_ends_of_walls_is_limited_as_a_cantilever(held, strays):
    parts = held | {"columns": [*held.get("columns", ()), *columns(strays)]}
    checks = sw.check(slab(box(-0.2, -2, 7.2, 5.2), 0.2, LOADS, MAT, **parts), deflection="cracked", mesh_size=1)
    found = at_most(checks, "deflection", lambda each: "from its root" in each.where and each.y < -1.5)
    is_open = strays and "walls" in held  # the slab then spans to the strays, not between the walls' ends
    reach = math.hypot(min(found.x, 7 - found.x), 2) if is_open else 2
    assert found.capacity == approx(1000 * reach / 125, rel=0.06)


def test_a_short_bay_does_not_borrow_the_span_of_a_long_one():
    points = [(x, y) for x in (0, 9, 12) for y in (0, 4)]
    spans = CircleSpans(plan_for(slab(box(-0.2, -0.2, 12.2, 4.2), 0.2, LOADS, columns=columns(points))), beams=False)
    assert spans.at(np.array([(10.5, 2)]))[0] == approx(3.8, rel=0.03)


def test_deflection_from_the_beams_is_read_under_a_load_that_is_off_centre():
    beams = [{"line": [*box(0, 0, 6, 6), (0, 0)], "width": 0.4, "depth": 0.9}]
    loads = [{"case": "G", "force": 100, "at": (1.5, 3), "size": 0.6}]
    strays = columns([*box(0, 0, 6, 6), (8.5, 1.2), (7.6, 4.4)])
    checks = sw.check(slab(box(-0.2, -0.2, 9, 6.2), 0.16, loads, MAT, columns=strays, beams=beams), mesh_size=1)
    assert at_most(checks, "deflection", lambda each: "from its beams" in each.where).x < 2.5


@pytest.mark.parametrize("weight", [24, 0])
def test_the_assumed_propping_does_not_lessen_the_incremental_deflection(weight):
    loads = {"G": 2 + 0.23 * (24 - weight), "Q": 2}
    floor = slab(box(0, 0, 5, 2), 0.23, loads, {"bottom": "N12-110"}, supports=across([0, 5], 2))
    unpropped = sw.analyse_cracked(
        floor.replace(loads=[{"case": "G", "pressure": 2}, floor.loads[1]], design={"construction_load": 0})
    )
    floor = floor.replace(concrete={"fc": 32, "unit_weight": weight}, design={"incremental_limit": 500})
    found = worst(sw.check(floor, deflection="cracked"), "incremental deflection")
    assert found.status == "fail" and found.demand >= 1000 * (unpropped[-1] - unpropped[1]).at(2.5, 1).w * 0.99


def test_a_check_gives_no_less_than_the_analysis_of_the_pattern_that_governs_a_cantilever():
    floor = slab(box(0, 0, 8.8, 1.5), 0.22, {"G": 0.5, "Q": 5}, MAT | {"top": "N16-150"}, supports=across([0, 6], 1.5))
    stages = sw.analyse_cracked(floor).stages
    stages = [*stages[:2], *(each.replace(pattern=sw.Pattern.panels([(1, 0)])) for each in stages[2:])]
    found = at_most(sw.check(floor, deflection="cracked"), "deflection", lambda each: each.x > 8)
    assert found.demand >= 999 * sw.analyse_cracked(floor, stages)[-1].at(8.8, 0).w
