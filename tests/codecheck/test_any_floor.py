"""Floors as they are built: off the grid, turned, out of square, banded, ribbed and heavily loaded in one place."""

import json
import math

import numpy as np
import pytest
from checked_floors import across, area, on_grid, slab, worst
from floors import EXAMPLES, box, turned
from matplotlib.image import imread
from pytest import approx

import codecheck.actions.plate
import slabwright as sw
from slabwright._cli import main

SIMPLE_SHEAR = 0.7 * 0.15 * 1000 * 32**0.5  # phi Vuc in kN/m for each metre of dv, at 32 MPa


def capacity(area, d, fc=32):
    """phi Muo in kNm/m for Class N bars."""
    return 0.85 * area / 2 * (d - area / 2 / (2 * (0.85 - 0.0015 * fc) * 1000 * fc))


@pytest.mark.parametrize("actions", ["plate", "frame"])
@pytest.mark.parametrize("degrees", [0, 70])
def test_a_cantilever_takes_its_stiffness_from_its_root_and_its_limit_from_its_projection(actions, degrees):
    bars = {"bottom": "N12-250", "top": "N16-200", "cover": 0.03, "angle": degrees}
    model = slab(
        turned(box(0, 0, 2.9, 4), degrees), 0.2, {"G": 1, "Q": 4}, bars, supports=across([0], 4, degrees, kind="fixed")
    )
    found = worst(sw.check(model.replace(concrete=sw.Concrete(fc=32, nu=0)), actions=actions), "deflection")
    by_hand = (8.6 + 1.46 * 7.4) * 2.9**4 / (8 * 30.1e6 * 140.9e-6)  # Ief at the root is 140.9e6 mm4, and kcs is 1.46
    assert (found.demand, found.capacity) == approx((1000 * by_hand, 2900 / 125), rel=0.01)


def test_a_cantilever_needs_no_bottom_steel():
    model = slab(
        box(0, 0, 1.5, 4),
        0.2,
        {"G": 1, "Q": 4},
        {"top": "N12-200", "cover": 0.03},
        supports=across([0], 4, kind="fixed"),
    )
    assert sw.check(model).status == "pass"


@pytest.mark.parametrize("grid", [None, {"x": [0, 11], "y": [0, 4]}, {"x": [0, 3, 8, 11], "y": [0, 1, 4]}])
def test_the_limit_follows_the_supports_whatever_the_grid(grid):
    bars = {"bottom": "N12-150", "top": "N16-175", "cover": 0.02}
    checks = sw.check(
        slab(box(0, 0, 11, 4), 0.16, {"G": 0.5, "Q": 4}, bars, supports=across([0, 5.5, 11], 4), grid=grid)
    )
    assert (worst(checks, "deflection").capacity, worst(checks, "deflection").status) == (approx(22), "fail")
    assert any("no line at x = 5.5" in warning for warning in checks.warnings) == bool(grid)


@pytest.mark.parametrize("actions", ["plate", "frame"])
@pytest.mark.parametrize("error", [0.002, 0.05])
def test_a_wall_out_of_parallel_still_ends_a_span(actions, error):
    far = [(5, 0), (5 + error, 9)]
    bars = {"bottom": "N12-175", "top": "N12-200"}
    model = slab([(0, 0), *far, (0, 9)], 0.18, {"Q": 3}, bars, supports=[*across([0], 9), {"line": far}])
    found = worst(sw.check(model, actions=actions), "deflection")
    assert (found.capacity, found.status) == (approx(20, rel=0.011), "fail")


def test_a_doorway_does_not_lengthen_the_span():
    lines = [[(0, 0), (0, 8)], [(4, 0), (4, 3.4)], [(4, 4.6), (4, 8)], [(8, 0), (8, 8)]]
    walls = [{"line": line, "thickness": 0.2, "rotation": "free"} for line in lines]
    checks = sw.check(slab(box(0, 0, 8, 8), 0.2, {"Q": 3}, {"bottom": "N12-200", "top": "N12-200"}, walls=walls))
    assert [check.capacity for check in checks if check.name == "deflection"] == approx([16, 16])


def test_ribs_sag_against_their_own_span_and_the_slab_against_the_ribs():
    ribs = [{"line": [(0, y), (6, y)], "width": 0.2, "depth": 0.4} for y in range(4)]
    bars = {"bottom": "N10-200", "top": "N10-200", "cover": 0.02}
    checks = sw.check(slab(box(0, 0, 6, 3), 0.1, {"Q": 3}, bars, supports=across([0, 6], 3), beams=ribs))
    limits = {check.where.endswith("beams"): check.capacity for check in checks if check.name == "deflection"}
    assert limits == approx({False: 6000 / 250, True: 900 / 250})
    assert not checks.failed


def test_a_ledge_round_a_void_is_a_cantilever():
    model = slab(
        box(0, 0, 10, 10),
        0.15,
        {"Q": 3},
        {"top": "N12-150"},
        openings=[box(1.5, 1.5, 8.5, 8.5)],
        supports=[{"edges": "all", "kind": "fixed"}],
    )
    assert worst(sw.check(model), "deflection").capacity < 1.2 * 1500 * 2**0.5 / 125 < 10000 / 250


def test_a_floor_turned_under_its_bars_is_resolved_onto_them():
    bars = {"bottom": "N12-200", "top": "N12-200"}
    model = slab(turned(box(0, 0, 5, 12), 45), 0.2, {"Q": 5}, bars, supports=across([0, 5], 12, 45))
    checks = sw.check(model)
    # At 45 degrees each layer takes half the moment and as much again in twist. The inner one governs.
    assert worst(checks, "bending").utilisation == approx(13.26 * 25 / 8 / capacity(area(12, 200), 0.157), rel=0.04)
    assert worst(checks, "deflection").demand > 25.5 > worst(checks, "deflection").capacity == approx(20)
    assert worst(checks, "shear").utilisation >= 13.26 * 2.35 / (SIMPLE_SHEAR * 0.9 * 0.163)
    assert {"reinforcement.angle"} == {
        each.working[0].split(":")[0] for each in sw.check(model, actions="frame") if each.status == "not applicable"
    }


@pytest.mark.parametrize("actions", ["plate", "frame"])
@pytest.mark.parametrize(("degrees", "key"), [(30, "bottom_x"), (120, "bottom_x"), (30, "bottom_y")])
def test_bars_turned_with_the_span_give_their_whole_strength(actions, degrees, key):
    bars = {key: "N12-200", "angle": degrees - 90 * (key == "bottom_y")}
    model = slab(turned(box(0, 0, 4, 3), degrees), 0.2, {"Q": 4}, bars, supports=across([0, 4], 3, degrees))
    model = model.replace(concrete=sw.Concrete(fc=32, nu=0))
    assert worst(sw.check(model, actions=actions), "bending").utilisation == approx(
        11.76 * 2 / capacity(area(12, 200), 0.169), rel=2e-3
    )


@pytest.mark.parametrize("degrees", [0, 30, 100])
def test_collapse_and_the_strip_methods_follow_the_bars(degrees):
    bars = {"bottom_x": "N12-200", "bottom_y": "N10-300", "angle": degrees}
    model = slab(turned(box(0, 0, 4, 2), degrees), 0.2, {"Q": 10}, bars, supports=across([0, 4], 2, degrees))
    exact, bounds = capacity(area(12, 200), 0.169) / 20, sw.collapse(model, {"Q": 1})
    assert 0.97 * exact < bounds.lower <= exact * 1.0001 and exact * 0.9999 <= bounds.upper < 1.03 * exact
    assert sw.strip_capacity(model, {"Q": 1}, direction="y" if degrees > 45 else "x").plastic.bending == approx(
        exact, rel=1e-3
    )
    skew = model.replace(reinforcement=[sw.Reinforcement(bottom="N12-200", cover=0.025, angle=degrees + 20)])
    with pytest.raises(sw.NotApplicableError, match="angle"):
        sw.strip_capacity(skew, direction="y" if degrees > 45 else "x")


def test_layers_that_are_not_square_to_each_other_are_refused(tmp_path):
    model = slab(
        box(0, 0, 4, 4), 0.2, {"Q": 3}, {"bottom": "N12-200", "angle": "30 degrees"}, supports=[{"edges": "all"}]
    )
    sw.write(model, tmp_path / "a.toml")
    assert sw.read(tmp_path / "a.toml").reinforcement[0].angle == 30
    with pytest.raises(sw.ModelError, match=r"reinforcement\[1\]: its bottom bars, at angle 0, are not square"):
        model.replace(
            reinforcement=[*model.reinforcement, sw.Reinforcement(bottom_x="N16-200", region=box(0, 0, 2, 2))]
        )
    with pytest.raises(sw.NotApplicableError, match="different angles"):
        sw.collapse(model.replace(reinforcement=[*model.reinforcement, sw.Reinforcement(top="N12-200")]))


@pytest.mark.parametrize("degrees", [0, 30])
def test_shear_is_checked_at_any_bearing(degrees):
    model = slab(
        turned(box(0, 0, 6, 3), degrees),
        0.25,
        {"G": 1, "Q": 75},
        {"bottom": "N20-100", "top": "N20-100"},
        supports=[{"edges": "all"}],
    )
    # Timoshenko's edge shear for sides of 2 to 1 is 0.465 w a.
    assert worst(sw.check(model), "shear").utilisation == approx(
        120.9 * (0.465 * 3 - 0.18) / (SIMPLE_SHEAR * 0.185), rel=0.05
    )


@pytest.mark.parametrize("actions", ["plate", "frame"])
@pytest.mark.parametrize(
    "load",
    [{"pressure": "1500 kPa", "region": box(0.25, 0, 0.45, 3)}, {"line_load": 300, "line": [(0.35, 0), (0.35, 3)]}],
)
def test_a_heavy_load_close_to_a_support_counts_in_its_shear(actions, load):
    bars = {"bottom": "N24-150", "top": "N20-150", "cover": 0.03}
    found = worst(
        sw.check(
            slab(box(0, 0, 5, 3), 0.6, [{"case": "G", **load}], bars, supports=across([0, 5], 3)), actions=actions
        ),
        "shear",
    )
    assert found.utilisation == approx(
        1.35 * (300 * 0.93 + 36) / (SIMPLE_SHEAR * 0.9 * 0.558 * 0.4 / 0.7 * 0.807), rel=0.05
    )


def test_a_band_takes_its_own_shear():
    bands = [box(-0.3, y - 0.6, 25.5, y + 0.6) for y in (0, 7, 14)]
    steel = [
        {"bottom_x": "N24-150", "bottom_y": "N16-150", "top_x": "N28-150", "top_y": "N20-150", "region": band}
        for band in bands
    ]
    model = slab(
        None,
        0.2,
        {"G": 1, "Q": 4},
        {"bottom": "N12-125", "top": "N16-150"},
        40,
        more_bars=steel,
        grid={"x": [0, 8.4, 16.8, 25.2], "y": [0, 7, 14]},
        columns=on_grid(0.6),
        zones=[{"region": band, "thickness": 0.45} for band in bands],
    )
    checks = sw.check(model)
    found, x = worst(checks, "shear"), 8.4 - 0.3 - 0.35
    in_band = checks.plate.envelope({"G": 1.2, "Q": 1.5}).section((x, 6.401), (x, 7.599)).min.shear
    assert found.capacity == approx(1.2 * 173.8, rel=1e-3)
    assert found.demand == approx(-in_band, rel=0.08) and found.status == "fail"
    assert "local shear" in {each.name for each in sw.check(model, actions="frame").unchecked}


@pytest.mark.parametrize("actions", ["plate", "frame"])
def test_no_number_of_sleeves_hides_where_the_bars_stop(actions):
    sleeves = [box(x, y, x + 0.15, y + 0.15) for x in (0.3, 1.0, 5.0, 5.3, 5.6) for y in (0.425, 1.925, 3.425)]
    heavier = [{"bottom_x": "N16-150", "region": box(0.7, 0, 4, 4)}]
    model = slab(
        box(0, 0, 6, 4),
        0.3,
        {"G": 1, "Q": 4},
        {"bottom": "N12-225", "top": "N12-225"},
        openings=sleeves,
        more_bars=heavier,
        supports=across([0, 6], 4),
    )
    checks = sw.check(model, actions=actions)
    if actions == "plate":
        x = 4 - 0.3 - 12 * 0.016  # the heavier bars count for nothing within D and 12 diameters of their ends
        ratio = 63.4 / 56.4 * x * (6 - x) / (4 * 2)
        assert (worst(checks, "bending").x, worst(checks, "bending").utilisation) == approx((x, ratio), rel=0.05)
    assert not checks.passed


def test_a_wall_along_the_span_is_not_averaged_over_a_wide_slab():
    loads = [
        {"case": "G", "pressure": 1},
        {"case": "Q", "pressure": 2},
        {"case": "G", "line_load": 85, "line": [(0, 0.1), (3.5, 0.1)]},
    ]
    model = slab(
        box(0, 0, 3.5, 30),
        0.25,
        loads,
        {"top": "N10-200", "bottom_x": "N12-200", "bottom_y": "N10-300"},
        supports=across([0, 3.5], 30),
    )
    # Clause 9.7 gives 167 kNm/m against 51.3, and the slab collapses at 0.8 of its load.
    assert 1 / 0.8 < worst(sw.check(model), "bending").utilisation < 167 / 51.3
    for actions in ("frame", "coefficients"):
        assert "local bending and shear" in {each.name for each in sw.check(model, actions=actions).unchecked}


def test_hogging_along_a_skew_wall_is_taken_at_its_face():
    outline = turned(box(0, 0, 2, 12), 30)
    model = slab(outline, 0.2, {"Q": 4}, {"top": "N12-200"}, supports=across([0], 12, 30, kind="fixed"))
    found = worst(sw.check(model.replace(concrete=sw.Concrete(fc=32, nu=0))), "bending")
    wood_armer = math.cos(math.radians(30)) * (math.cos(math.radians(30)) + math.sin(math.radians(30)))
    assert found.utilisation == approx(11.76 * 2 * wood_armer / capacity(area(12, 200), 0.169), rel=0.01)


def test_class_l_steel_gets_a_narrower_section():
    loads = [{"case": "Q", "pressure": 400, "region": box(2.35, 5.85, 2.65, 6.15)}]
    floors = (
        slab(box(0, 0, 5, 12), 0.2, loads, {"bottom": 600, "ductility": each}, supports=across([0, 5], 12))
        for each in "NL"
    )
    ductile, brittle = (
        max((row for row in sw.check(each).steel if "y-panel" in row.strip), key=lambda row: row.moment)
        for each in floors
    )
    assert (ductile.width, brittle.width) == approx((0.4 * 5, 0.1 * 5), rel=0.02)
    assert brittle.moment > 1.1 * ductile.moment


def test_a_floor_with_no_grid_is_patterned():
    places = [(x + 0.3 * ((x, y) == (6, 12)), y) for y in (0, 6, 12) for x in (0, 6, 12)]
    columns = [{"at": at, "size": 0.5, "below": 3, "above": 3} for at in places]
    model = slab(
        box(-0.25, -0.25, 12.25, 12.25),
        0.24,
        {"G": 1, "Q": 7.2},
        {"bottom": "N12-150", "top": "N16-125"},
        40,
        columns=columns,
    )
    checks = sw.check(model)
    (middle,) = (check for check in checks if (check.name, check.where) == ("punching", "C5"))
    half = model.replace(loads=[model.loads[0], sw.Load(case="Q", pressure=7.2, region=box(-0.25, -0.25, 6, 12.25))])
    by_region = sw.analyse(half).combine({"G": 1.2, "Q": 1.5}).reactions["C5"]
    inside = (1.2 * 6.76 + 1.5 * 7.2 / 2) * 0.699**2
    assert (middle.demand, middle.status) == (approx(by_region.force - inside, rel=0.002), "fail")
    assert "all patterns of Q on 4 panels" in " ".join(checks.assumptions)


def test_a_frame_spans_between_walls_that_are_off_the_grid():
    ends = [{"top": "N12-125", "region": box(x, 0, x + 0.8, 4)} for x in (0, 7.2)]
    model = slab(
        box(0, 0, 8, 4),
        0.2,
        {"G": 1, "Q": 5},
        {"bottom": "N12-100"},
        more_bars=ends,
        supports=across([0, 4, 8], 4),
        grid={"x": [0, 8], "y": [0, 4]},
    )
    over_wall = [check for check in sw.check(model, actions="frame").failed if check.name == "bending" and check.x == 4]
    assert [check.demand for check in over_wall] == approx([14.46 * 16 / 8 * 4] * 2)
    rows = {row.location: row for row in sw.compare(model) if row.span == 0}
    assert rows["end"].frame == approx(-14.46 * 8) and rows["peak"].frame_ratio == approx(1, abs=0.02)


def test_a_symmetric_frame_deflects_symmetrically():
    model = slab(
        None,
        0.22,
        {"G": 1, "Q": 3},
        {"bottom": "N12-150", "top": "N16-150"},
        grid={"x": [0, 7, 14, 21], "y": [0, 6, 12]},
        columns=on_grid(0.5),
    )
    found = {check.where: check.demand for check in sw.check(model, actions="frame") if check.name == "deflection"}
    assert found["x-column-1, span 0"] == approx(found["x-column-1, span 2"], rel=1e-6)


def test_a_column_strip_is_no_wider_than_half_its_span():
    model = slab(None, 0.25, {"Q": 3}, grid={"x": [0, 5, 10, 15], "y": [0, 8, 16, 24]}, columns=on_grid(0.5))
    (row,) = (
        row
        for row in sw.check(model, actions="frame").steel
        if (row.strip, row.span, row.location) == ("x-column-1", 0, "end")
    )
    whole = sw.analyse_frame(model, "x", 1, "as3600").envelope({"G": 1.2, "Q": 1.5}).sections().section(0, "end").moment
    assert (row.width, row.moment) == approx((2.5, 0.75 * whole / 2.5))
    assert row.moment == approx(-54.2, abs=0.1)


@pytest.mark.parametrize("degrees", [0, 25])
def test_frames_and_coefficients_work_on_a_turned_floor_with_survey_errors(degrees):
    random = np.random.default_rng(1)
    places = np.array([(x, y) for x in (0, 6, 12, 18) for y in (0, 5, 10)]) + random.uniform(-0.01, 0.01, (12, 2))
    columns = [
        {"at": at, "size": 0.4, "angle": degrees, "below": 3, "above": 3} for at in turned(places.tolist(), degrees)
    ]
    found = sw.compare(slab(turned(box(-0.2, -0.2, 18.2, 10.2), degrees), 0.2, {"Q": 2}, columns=columns))
    rows = {row.location: row for row in found if (row.strip, row.span) == ("x-frame-1", 1)}
    assert rows["peak"].coefficients == approx(0.35 * 8.76 * 5 * (6 - 0.28) ** 2 / 8, rel=0.01)
    assert rows["peak"].frame_ratio == approx(1, abs=0.15) and not found.not_applicable


def test_a_part_that_no_check_reached_is_never_a_pass(monkeypatch):
    model = slab(box(0, 0, 4, 3), 0.2, {"Q": 2}, {"bottom": "N12-200", "top": "N12-200"}, supports=across([0, 4], 3))
    assert sw.check(model).passed
    monkeypatch.setattr(codecheck.actions.plate, "add_sliding", lambda *_: None)
    assert {check.name for check in sw.check(model).unchecked} == {"bending", "shear"}


def test_the_map_of_steel_follows_the_moment_and_is_enough():
    model = slab(box(0, 0, 6, 2), 0.2, {"Q": 5}, supports=across([0, 6], 2)).replace(concrete=sw.Concrete(fc=32, nu=0))
    table = sw.check(model).steel.map.to_dataframe()
    inner = table[table["x (m)"].between(1.5, 4.5) & table["y (m)"].between(0, 2)]
    x, provided = inner["x (m)"], capacity(inner["bottom x (mm2/m)"], 0.169)
    step = x.drop_duplicates().diff().max()
    at_edge, beyond = (13.26 * (9 - ((x - 3).abs() - reach).clip(0) ** 2) / 2 for reach in (step / 2, 1.5 * step))
    assert provided.between(0.995 * at_edge, 1.005 * beyond).all()
    assert not table[["top x (mm2/m)", "top y (mm2/m)", "bottom y (mm2/m)"]].any(axis=None)


def test_the_irregular_example_is_checked_everywhere_and_drawn(tmp_path, capsys):
    file = str(EXAMPLES / "irregular.toml")
    checks = sw.check(sw.read(file))
    assert not checks.failed and not {"bending", "shear"} & {check.name for check in checks.unchecked}
    assert imread(sw.plot(checks.steel, path=tmp_path / "steel.png")).std() > 0.05
    assert main(["run", file, "--json"]) == 0
    (found,) = json.loads(capsys.readouterr().out)["envelopes"]
    assert not found["sections"] and {row["angle (degrees)"] for row in found["design moments"]} == {0, -35}
    with pytest.raises(sw.NotApplicableError, match="do not stand in rows"):
        sw.compare(checks.floor)


@pytest.mark.parametrize("degrees", range(1, 90, 4))
def test_a_load_drawn_to_the_edges_of_a_turned_floor_is_all_there(degrees):
    loads = [{"case": "Q", "pressure": 10, "region": turned(box(5, 0, 10.1, 4), degrees)}]
    model = slab(turned(box(-0.1, 0, 10.1, 4), degrees), 0.2, loads, supports=across([0, 5, 10], 4, degrees))
    assert sw.analyse_frame(model, "x" if degrees <= 45 else "y")["Q"].reactions.total == approx(204)


def test_a_section_borrows_nothing_from_across_a_joint():
    slots = [box(0.1, y, 2.5, y + 0.05) for y in (2, 2.45)]
    loads = [{"case": "G", "line_load": 25, "line": [(2.0, 2.05), (2.0, 2.45)]}]
    model = slab(
        box(0, 0, 2.1, 4.5), 0.2, loads, {"top": "N12-150"}, openings=slots, supports=across([0], 4.5, kind="fixed")
    )
    found = worst(sw.check(model), "bending")
    assert found.capacity == approx(0.4 * capacity(area(12, 150), 0.169), rel=1e-3)
    assert found.demand >= 0.4 * 1.35 * (25 * 1.9 + 4.8 * 2**2 / 2)  # statics; twist at the root can only add to it


def test_a_ledge_does_not_hide_that_a_balcony_has_cracked():
    def stiffness(ledge):
        outline = [
            (-0.1, 0),
            (6.1 + ledge, 0),
            (6.1 + ledge, 5),
            (8.6, 5),
            (8.6, 6.5),
            (6.1 + ledge, 6.5),
            (6.1 + ledge, 12),
            (-0.1, 12),
        ]
        model = slab(
            outline,
            0.2,
            {"G": 1, "Q": 4},
            {"bottom": "N12-150", "top": "N16-200"},
            walls=across([0, 6], 12, thickness=0.2, below=3),
        )
        assert not sw.check(model, actions="frame").passed
        found = next(check for check in sw.check(model) if check.name == "deflection" and check.x > 8)
        return float(found.working[1].split("= ")[1].split()[0])

    assert stiffness(0.05) == approx(stiffness(0), rel=0.1) and stiffness(0) < 0.3


def test_necks_between_openings_at_a_wall_carry_all_its_shear():
    slots = [box(0.1, y, 0.25, y + 1.1) for y in (0.15, 1.4, 2.65)]
    model = slab(
        box(0, 0, 4.2, 3.9),
        0.22,
        {"Q": 7},
        {"bottom": "N16-150", "top": "N16-150"},
        openings=slots,
        walls=across([0, 4.2], 3.9, thickness=0.2, rotation="free"),
    )
    assert worst(sw.check(model), "shear").utilisation > 16.8 * 3.9 * 1.85 / (0.6 * SIMPLE_SHEAR * 0.9 * 0.187)


@pytest.mark.parametrize(
    ("heavy", "added"),
    [
        ({"pressure": 450, "region": box(0.2, 3.6, 0.9, 4.4)}, {"pressure": 20, "region": box(0, 1, 3, 7)}),
        ({"line_load": 350, "line": [(0.4, 3.7), (0.4, 4.3)]}, {"line_load": 2, "line": [(0.4, 4.3), (0.4, 8)]}),
    ],
)
def test_more_load_round_a_heavy_one_never_eases_its_shear(heavy, added):
    models = (
        slab(box(0, 0, 6, 8), 0.3, [{"case": "G", **each} for each in loads], supports=across([0, 6], 8))
        for loads in ([heavy], [heavy, added])
    )
    alone, together = (worst(sw.check(model), "shear").utilisation for model in models)
    assert together >= 0.99 * alone


def test_coefficients_do_not_pass_bars_that_stop_within_a_span():
    model = sw.one_way(
        [4, 4, 4],
        0.2,
        concrete={"fc": 32},
        loads=[{"case": "Q", "pressure": 2}],
        reinforcement=[{"bottom": "N12-200", "top": "N12-200", "cover": 0.025}],
    )
    assert sw.check(model, actions="coefficients").passed
    gap = model.replace(reinforcement=[*model.reinforcement, {"bottom_x": 0, "region": box(0.3, 0, 1.2, 1)}])
    assert "curtailment" in {check.name for check in sw.check(gap, actions="coefficients").failed}


def test_minimum_steel_is_needed_wherever_the_slab_may_crack():
    lighter = [{"bottom_x": "N10-250", "region": box(0, 0, 1.4, 4)}]
    model = slab(
        box(0, 0, 4, 4),
        0.22,
        {"Q": 3},
        {"bottom": "N12-200", "top": "N12-200"},
        more_bars=lighter,
        supports=across([0, 4], 4),
    )
    # It is worst just inside the N12 bars, whose excess over the N10 is not yet developed.
    assert worst(sw.check(model), "minimum steel").utilisation == approx(
        0.2 * 220**2 / 189 * 0.6 * 32**0.5 * 2 / area(10, 250)
    )


def test_a_long_span_behind_a_wall_does_not_widen_the_sections_in_front():
    def width(behind):
        model = slab(
            box(-behind, 0, 1.5, 12),
            0.15,
            [{"case": "G", "force": 50, "at": (0.75, 6), "size": 0.2}],
            supports=across([-behind, 0, 1.5], 12),
        )
        return next(
            row.width for row in sw.check(model).steel if row.face == "bottom" and row.x > 0 and "x-panel" in row.strip
        )

    assert width(2) == approx(0.4 * 1.5, rel=0.03) and width(9) < 1.2
