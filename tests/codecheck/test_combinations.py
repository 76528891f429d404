"""The combinations that a check tries, upward load, and supports that must pull."""

import json

import pytest
from checked_floors import across, slab, worst
from floors import box
from pytest import approx

import slabwright as sw
from slabwright._cli import main

MAT = {"bottom": "N12-250", "top": "N12-250"}


def span(loads, length=4, **design):
    """One simple span, 2 m wide, with 4.8 kPa of its own weight."""
    model = slab(box(0, 0, length, 2), 0.2, loads, MAT, supports=across([0, length], 2), design=design)
    return model.replace(concrete=sw.Concrete(fc=32, nu=0))


def moments(checks):
    """The greatest sagging and hogging moment per metre."""
    found = [row.moment for row in checks.steel]
    return max([*found, 0]), min([*found, 0])


def test_an_upward_case_is_tried_apart_and_with_nine_tenths_of_the_weight():
    model = span({"Q": 7.5, "Wu": -6}, imposed=["Q", "Wu"])
    checks = sw.check(model)
    assert moments(checks) == approx((2 * (1.2 * 4.8 + 1.5 * 7.5), 2 * (0.9 * 4.8 - 1.5 * 6)), rel=1e-3)
    assert moments(sw.check(model, actions="frame"))[0] == approx(2 * (1.2 * 4.8 + 1.5 * 7.5))
    assert "pull the slab down with 18.7 kN, under 0.9 G + 1.5 Wu" in checks.unchecked[0].working[0]


def test_an_upward_permanent_case_helps_at_nine_tenths_only():
    checks = sw.check(span({"Q": 3, "Water": -8}, permanent=["G", "Water"]))
    assert moments(checks) == approx((2 * (1.2 * 4.8 - 0.9 * 8 + 4.5), 2 * (0.9 * 4.8 - 1.35 * 8)), rel=1e-3)


def test_given_combinations_replace_the_default_ones_in_check_and_run(tmp_path, capsys):
    model = span({"Water": -10}, combinations=["1.35 G", "0.9 G + 1.2 Water"])
    assert moments(sw.check(model)) == approx((2 * 1.35 * 4.8, 2 * (0.9 * 4.8 - 12)), rel=1e-3)
    sw.write(model, tmp_path / "a.toml")
    assert main(["run", str(tmp_path / "a.toml"), "--json"]) == 0
    assert [each["loading"] for each in json.loads(capsys.readouterr().out)["envelopes"]] == [
        "1.35 G or 0.9 G + 1.2 Water"
    ]


def test_a_case_that_no_given_combination_has_is_unchecked():
    assert [check.where for check in sw.check(span({"Q": 2}, combinations=["1.35 G"])).unchecked] == ["case Q"]


@pytest.mark.parametrize(
    ("design", "words"),
    [
        ({"combinations": ["1.2 G + 1.5 W"]}, "Cannot read"),
        ({"combinations": ["G + S"], "ignored": ["S"]}, "also ignored"),
    ],
)
def test_a_bad_combination_is_refused(design, words):
    with pytest.raises(sw.ModelError, match=rf"design.combinations\[0\]: .*{words}"):
        span({"S": 2}, **design)


def test_upward_deflection_counts():
    up = worst(sw.check(span({"Water": -14.4}, 5, permanent=["G", "Water"]), theory="kirchhoff"), "deflection")
    down = worst(sw.check(span({"G": 4.8}, 5), theory="kirchhoff"), "deflection")
    assert up.where.endswith("upward") and up.demand == approx(down.demand, rel=2e-3)  # the slab is symmetric


@pytest.mark.parametrize("actions", ["plate", "frame"])
def test_a_balcony_that_would_topple_is_never_a_pass(actions, tmp_path):
    walls = across([0, 2], 4, thickness=0.11, rotation="free")
    model = slab(box(0, 0, 4.5, 4), 0.22, {"Q": 2}, {"bottom": "N12-200", "top": "N20-125"}, walls=walls)
    (found,) = sw.check(model, actions=actions).unchecked
    pull = 4 * (5.28 * (1.2 * 2.5**2 - 0.9 * 2**2) + 1.5 * 2 * 2.5**2) / (2 * 2)
    assert (found.name, found.where) == ("uplift", "W1") and f"{pull:.1f} kN" in found.working[0]
    sw.write(model, tmp_path / "a.toml")
    assert [main(["check", str(tmp_path / "a.toml"), "--actions", actions, *flag]) for flag in ([], ["--strict"])] == [
        0,
        1,
    ]


def test_a_corners_hold_down_is_only_a_note():
    checks = sw.check(slab(box(0, 0, 4, 4), 0.2, {"Q": 2}, MAT, supports=[{"edges": "all"}]), theory="kirchhoff")
    assert checks.passed and "4 of them, with up to 10.4 kN" in " ".join(checks.assumptions)  # 0.0742 q a^2


def test_a_wall_that_must_pull_is_found_though_it_is_one_polyline_with_one_that_pushes():
    def pulls(lines):
        walls = [{"line": line, "thickness": 0.2, "rotation": "free"} for line in lines]
        model = slab(box(0, 0, 4.5, 8), 0.22, {"G": 1, "Q": 3}, {"bottom": "N12-200", "top": "N16-125"}, walls=walls)
        found = [check for check in sw.check(model) if check.name == "uplift"]
        return sorted((check.x, check.y, float(check.working[0].split("with ")[1].split()[0])) for check in found)

    points = [(2, 8), (2, 0), (0, 0), (0, 8)]
    apart = pulls([points[0:2], points[1:3], points[2:4]])
    assert (0, 4) in [each[:2] for each in apart]
    assert pulls([points]) == [approx(each, rel=0.02) for each in apart]


def settling(*loads, **design):
    columns = [{"at": (6, 6), "size": 0.4, "below": 3}]
    loads = [{"case": "G", "pressure": 2}, {"case": "Q", "pressure": 4}, *loads]
    bars = {"bottom": "N16-150", "top": "N20-100"}
    parts = {"supports": [{"edges": "all"}], "columns": columns, "design": design}
    return sw.check(slab(box(0, 0, 12, 12), 0.25, loads, bars, **parts))


def test_a_slab_must_stand_before_its_column_has_settled():
    settled = settling({"case": "S", "settlement": 0.005, "support": "C1"}, permanent=["G", "S"])
    assert worst(settled, "punching").utilisation == approx(worst(settling(), "punching").utilisation, rel=1e-3)


@pytest.mark.parametrize(
    ("load", "is_mixed"),
    [
        ({"pressure": -2.8}, True),
        ({"force": -50, "at": (3, 3)}, True),
        ({"settlement": 0.005, "support": "C1"}, True),
        ({"pressure": -2, "region": box(1, 1, 4, 4)}, False),  # where the finishes stop
    ],
)
def test_a_permanent_case_that_both_loads_and_relieves_is_unchecked(load, is_mixed):
    assert ("case G" in [check.where for check in settling({"case": "G", **load}).unchecked]) == is_mixed
