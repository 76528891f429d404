"""The steel that is chosen passes the check, keeps what the user placed, and weighs what it should."""

import math

import pytest
from checked_floors import across, on_grid, slab
from floors import box
from pytest import approx
from reinforce_campaign import read_back, trial

import slabwright as sw


def strip(thickness=0.2, span=4.5, bars=None, load=3, **parts):
    return slab(box(0, 0, span, 3), thickness, {"Q": load}, bars, supports=across([0, span], 3), **parts)


def bay(thickness, size=0.4, **parts):
    parts = {"grid": {"x": [0, 6], "y": [0, 5]}, "columns": on_grid(size), **parts}
    return slab(None, thickness, {"G": 1, "Q": 4}, **parts)


@pytest.mark.parametrize("seed", [0, 12, 17])
def test_a_seeded_floor_passes_and_stands_or_says_why_not(seed):
    assert not trial(seed)["breach"]


def test_the_mass_is_that_of_the_bars_with_their_cogs():
    found = sw.reinforce(strip(bars={"bottom": "N12-200", "top": "N12-200"}))
    assert found.floor == strip(bars={"bottom": "N12-200", "top": "N12-200"})
    ends = 2 * (0.17 - 0.025)
    length = 2 * (15 * (4.5 + ends) + 23 * (3 + ends))
    assert found.mass == approx(length * 7850 * math.pi * 0.006**2)
    assert [(each.size, each.per_area) for each in found.schedule.by_size] == [("N12", approx(found.mass / 13.5))]


def test_only_the_sizes_and_spacings_allowed_are_used():
    beams = [{"line": [(0, y), (6, y)], "width": 0.3, "depth": 0.5} for y in (0, 5)]
    found = sw.reinforce(bay(0.2, beams=beams), sizes=[12, 20], spacings=[150, 300])
    assert sw.check(read_back(found.floor)).passed
    assert {each.size for each in found.schedule} <= {"N12", "N20"}
    assert {each.spacing for each in found.schedule if not math.isnan(each.spacing)} <= {150, 300}


def test_steel_that_the_user_placed_is_kept():
    beams = [{"line": [(0, 0), (6, 0)], "width": 0.3, "depth": 0.5, "bottom": "2N12", "cover": 0.04}]
    floor = bay(0.24, bars={"bottom": "N10-300", "region": box(0, 0, 3, 3)}, beams=beams)
    found = sw.reinforce(floor)
    assert found.checks.passed and found.floor.reinforcement[0] == floor.reinforcement[0]
    assert found.floor.beams[0].bottom.startswith("2N12") and found.floor.beams[0].cover == 0.04
    assert sw.reinforce(found.floor).floor == found.floor


def test_fitments_go_where_they_cure_punching():
    found = sw.reinforce(bay(0.2, 0.35))
    without = found.floor.replace(columns=[each.replace(fitments=None) for each in found.floor.columns])
    assert found.checks.passed and {each.name for each in sw.check(without).failed} == {"punching"}


def test_more_steel_cures_a_deflection_that_is_just_too_great():
    found = sw.reinforce(strip(0.19, 5))
    assert found.checks.passed and any("Deflection" in note for note in found.notes)


@pytest.mark.parametrize(
    ("make", "name"), [(lambda t: strip(t, 5.5), "Deflection"), (lambda t: strip(t, 1.5, load=120), "Shear")]
)
def test_where_no_steel_will_do_a_thickness_that_works_is_given(make, name):
    found = sw.reinforce(make(0.14))
    assert not found.checks.passed and any(each.startswith(f"{name} fails at") for each in found.obstacles)
    assert f"{1000 * found.thickness:.0f} mm" in str(found) and sw.reinforce(make(found.thickness)).checks.passed


def test_a_beam_that_is_too_small_is_given_a_depth():
    beams = [{"line": [(0, 1.5), (7, 1.5)], "width": 0.2, "depth": 0.3}]
    found = sw.reinforce(strip(0.12, 7, load=10, beams=beams), mesh_size=1)
    assert any(each.startswith("Beam") for each in found.obstacles) and "mm deep" in found.obstacles[-1]


@pytest.mark.parametrize(
    ("options", "words"),
    [({"sizes": [13]}, "no N13 bar"), ({"spacings": [0.2]}, "whole numbers of mm"), ({"sizes": []}, "sizes")],
)
def test_bars_that_do_not_exist_are_refused(options, words):
    with pytest.raises(sw.RequestError, match=words):
        sw.reinforce(strip(), **options)
