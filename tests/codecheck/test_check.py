"""Reinforcement, the floor check and the comparison."""

import json
import math

import numpy as np
import pytest
import shapely
from floors import EXAMPLES, box, flat_plate, floor, one_way, simple
from matplotlib.image import imread
from pytest import approx

import slabwright as sw
from codecheck.basis.basis import basis_of
from codecheck.basis.panels import grid_panels, uniform_loads
from codecheck.demands.sections import section_at, span_of
from slabmodel.floor import plan_for
from slabmodel.plan.placing import lay_out
from slabmodel.plan.steel import steel_of
from slabmodel.plan.strips import Station
from slabwright._cli import main

ACTIONS = ("plate", "frame", "coefficients")
N12_200 = math.pi * 36 * 5


def steel(**layers):
    return [sw.Reinforcement(**{"cover": 0.025, **layers})]


def live(pressure):
    return [sw.Load(case="Q", pressure=pressure)]


def named(checks, name, where=""):
    return [check for check in checks if check.name == name and where in check.where]


def makeup(model, x, y):
    return steel_of(lay_out(model)).at(np.array([[x, y]]))[0]


def test_layers_have_the_depths_and_areas_of_munter_and_patricks_slab():
    found = makeup(simple(thickness=0.11, reinforcement=steel(bottom="SL102", top="sl92", cover="20 mm")), 3, 3)
    assert [found.depth(face, axis) for face in (0, 1) for axis in (0, 1)] == approx([0.08525, 0.07575, 0.0857, 0.0771])
    assert [face[0].area for face in found.layers] == approx([354, 290], abs=0.5)
    assert found.layers[0][0].ductility == "L"


def test_later_tables_replace_earlier_ones_by_region_and_strip():
    tables = steel(bottom="RL818", top=400, outer="y")
    tables += [
        sw.Reinforcement(strip="x-column-1", top="N16@200 + 100"),
        sw.Reinforcement(region=box(0, 0, 2, 2), bottom_x=0),
    ]
    model = flat_plate(reinforcement=tables)
    areas = [[layer.area for face in makeup(model, *at).layers for layer in face] for at in ((8, 3), (8, 6), (1, 1))]
    assert areas == [approx(row, abs=0.5) for row in ([227, 454, 400, 400], [227, 454, 1105, 400], [0, 454, 400, 400])]


@pytest.mark.parametrize(
    ("layers", "words"),
    [
        ({"bottom": "SL93"}, "Did you mean 'SL92'"),
        ({"bottom": "N13-200"}, "N10 to N40"),
        ({"bottom": "N12-0.2"}, "spacing in mm"),
        ({"bottom": "SL92", "cover": None}, "has no cover"),
        ({"bottom": "SL92", "cover": 25}, '"25 mm"'),
        ({"bottom": "N20-200", "top": "N20-200", "cover": 0.07}, "take 220 mm"),
        ({"top": "SL92", "strip": "x-colum-1"}, "Did you mean 'x-column-1'"),
    ],
)
def test_bad_steel_is_refused(layers, words):
    with pytest.raises(sw.ModelError, match=words):
        flat_plate(reinforcement=steel(**layers))


@pytest.mark.parametrize("actions", ["plate", "frame"])
def test_a_simple_span_is_checked_as_by_hand(actions):
    checks = sw.check(
        one_way(4, unit_weight=25, loads=live(4), reinforcement=steel(bottom="N12-200")),
        actions=actions,
        theory="kirchhoff",
    )
    worst = {check.name: check for check in checks.governing}
    force, d = N12_200 / 2, 0.169
    assert worst["bending"].utilisation == approx(12 * 2 / (0.85 * force * (d - force / (2 * 0.802 * 32000))), rel=1e-4)
    assert worst["shear"].utilisation == approx(12 * (2 - 0.9 * d) / (0.7 * 0.15 * 900 * d * 32**0.5), rel=1e-4)
    assert worst["minimum steel"].demand == approx(0.2 * 200**2 / 169 * 0.6 * 32**0.5 * 2)
    assert worst["steel stress"].demand == approx(18e3 / (N12_200 * (d - 0.03213 / 3)), rel=1e-3)
    # Uncracked at 15.6 kNm/m, so Ief is the cap of 0.6 I; the sustained load is 6.6 kPa.
    assert worst["deflection"].demand == approx(5 * 4**4 / (384 * 0.6 * 20000) * (7.8 + 2 * 6.6) * 1000, rel=1e-3)
    assert "Ief = 0.600 I" in " ".join(worst["deflection"].working)
    assert (checks.status, checks.passed) == ("pass", True)


def test_a_slab_that_is_stiff_enough_only_if_uncracked_fails():
    model = one_way(5.5, unit_weight=25, loads=live(3), reinforcement=steel(bottom="N12-150"))
    assert 3 * sw.analyse(model).combine({"G": 1, "Q": 0.7}).at(2.75, 1).w < 5.5 / 250
    assert {check.name for check in sw.check(model).failed} == {"deflection"}


def test_the_calculation_sheets_slab_fails_in_hogging_with_one_mesh_at_its_depth():
    tables = steel(bottom="SL92", top="SL92", cover=(0.02, 0.05445))  # d = 66.25 mm, so phi Muo = 5.91 kNm/m
    loads = [sw.Load(case="G", pressure=5.5), *live(4)]
    model = simple(
        box(0, 0, 3, 3),
        thickness=0.125,
        supports=[sw.Support(edges="all", kind="fixed")],
        loads=loads,
        reinforcement=tables,
    )
    model = model.replace(concrete=sw.Concrete(fc=25, unit_weight=0))
    edge = named(sw.check(model, actions="coefficients"), "bending", "x-middle-0, span 0, start")[0]
    assert (edge.demand / 1.5, edge.capacity / 1.5) == approx((5.5, 5.91), abs=0.015)
    assert [sw.check(model, actions=actions).status for actions in ("coefficients", "plate")] == ["fail", "fail"]
    peak = named(sw.check(model, theory="kirchhoff"), "bending", "x-middle-0, span 0, start")[0]
    assert peak.demand / 1.5 == approx(0.051334 * 113.4, rel=0.005)  # Class L takes the clamped plate's peak


def test_a_floor_with_no_steel_gets_the_steel_needed_and_never_passes():
    checks = sw.check(one_way(6, loads=live(10)))
    force = 0.802 * 32000 * (0.169 - math.sqrt(0.169**2 - 2 * 67.5 / (0.85 * 0.802 * 32000)))
    assert [each.needed for each in checks.steel] == approx([2 * force] * 3, rel=1e-3)
    assert {check.status for check in named(checks, "bending") + named(checks, "deflection")} == {"unchecked"}
    assert (checks.status, checks.passed) == ("incomplete", False)
    assert sw.check(one_way(6, loads=live(40))).status == "fail"


def test_providing_the_steel_needed_just_passes():
    model = one_way(6, loads=live(10))
    area = sw.check(model).steel[0].needed
    assert named(sw.check(model.replace(reinforcement=steel(bottom=area))), "bending")[0].utilisation == approx(
        1, abs=1e-3
    )


@pytest.mark.parametrize("actions", ["plate", "frame"])
def test_top_bars_that_stop_too_soon_fail_where_they_stop(actions):
    tables = [*steel(bottom="N12-150"), sw.Reinforcement(top_x="N16-150", region=box(4.6, -1, 5.4, 2))]
    model = sw.one_way([5, 5], 0.2, concrete=sw.Concrete(fc=32), loads=live(3), reinforcement=tables)
    failed = named(sw.check(model, actions=actions).failed, "bending")
    places = {check.where.split(", ", 2)[2] for check in failed}
    assert {"x = 4.60, top", "x = 5.40, top"} <= places
    assert {"start, top", "end, top"} <= places  # 400 mm, less the shift of 200, develops a third of their strength


def test_a_simply_supported_panel_needs_top_steel_at_its_corners():
    failed = sw.check(simple(reinforcement=steel(bottom="N12-150"), loads=live(8))).failed
    assert "x-edge-0, span 0, start, top" in [check.where for check in named(failed, "bending")]


def test_the_edition_amendment_and_design_table_are_followed():
    model = one_way(4, unit_weight=25, loads=live(4), reinforcement=steel(bottom="N12-200"))
    new, old, oldest = (
        named(sw.check(model, code), "shear")[0] for code in ("AS3600:2018", "AS3600:2018+A1", "as 3600:2009")
    )
    assert new.capacity == approx(1.5 * old.capacity)
    assert oldest.clause == "AS 3600:2009 8.2.7"
    strict = sw.check(model.replace(design=sw.Design(crack_control="strong", incremental_limit=1000)))
    assert named(strict, "crack width")[0].capacity == 225
    assert named(strict, "shrinkage steel", "along y")[0].demand == approx(1200)
    assert named(strict, "incremental deflection")[0].capacity == approx(4)


def test_light_imposed_load_may_go_unpatterned_if_asked():
    model = sw.one_way([5, 5], 0.2, concrete=sw.Concrete(fc=32, nu=0, unit_weight=25), loads=live(2))
    moments = [
        sw.check(model.replace(design=sw.Design(patterns=each)), actions="frame").steel[0].moment
        for each in ("code", "all")
    ]
    assert moments == approx([9 * 25 * 9 / 128, (6 * 3 / 8 + 3 * 7 / 16) ** 2 * 25 / 18])


def test_a_load_case_is_never_left_out_silently():
    model = one_way(loads=[*live(2), sw.Load(case="SDL", pressure=1)])
    with pytest.raises(sw.ModelError, match="'SDL' would be left out"):
        sw.check(model)
    assert sw.check(model.replace(design=sw.Design(permanent=["G", "SDL"]))).steel[1].moment == approx(
        4.2 * 4.5, rel=1e-3
    )


def test_columns_with_no_grid_get_one_unless_they_are_irregular():
    regular = [sw.Column(at=(x, y), size=0.4, below=3) for x in (0, 6, 12) for y in (0, 5)]
    checks = sw.check(floor(box(-0.2, -0.2, 12.2, 5.2), columns=regular))
    assert "one was drawn" in checks.assumptions[0] and checks.floor.grid.x == (0, 6, 12)
    scattered = [sw.Column(at=at, size=0.4, below=3) for at in ((1, 1), (9, 2.4), (7.2, 5), (2.6, 4))]
    checks = sw.check(floor(box(0, 0, 10, 6), columns=scattered), actions="frame")
    assert not named(checks, "bending", "span") and checks.floor.grid is None
    assert "not applicable" in [check.status for check in checks]


@pytest.mark.parametrize("name", ["flat_plate", "beam_and_slab", "wall_supported"])
def test_the_examples_are_checked_and_compared(name, capsys):
    model = sw.read(EXAMPLES / f"{name}.toml")
    assert all(sw.check(model, actions=actions).governing for actions in ACTIONS[1:])
    assert main(["check", str(EXAMPLES / f"{name}.toml"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["status"] == "pass"
    assert main(["compare", str(EXAMPLES / f"{name}.toml")]) == 0
    assert "below the plate" in capsys.readouterr().out


def test_a_failing_floor_exits_with_status_one(tmp_path, capsys):
    (tmp_path / "a.toml").write_text(
        (EXAMPLES / "wall_supported.toml").read_text().replace("pressure = 2.0", "pressure = 12")
    )
    assert main(["check", str(tmp_path / "a.toml")]) == 1
    assert "FAIL" in capsys.readouterr().out


def on_walls(xs, ys, **parts):
    lines = [[(x, ys[0]), (x, ys[-1])] for x in xs] + [[(xs[0], y), (xs[-1], y)] for y in ys]
    return floor(
        grid=sw.Grid(x=xs, y=ys), walls=[sw.Wall(line=line, thickness=0.3, rotation="free") for line in lines], **parts
    )


def test_each_panels_edge_case_follows_from_its_neighbours():
    def cases(xs, ys):
        return {name: bay.case for name, bay in grid_panels(lay_out(on_walls(xs, ys))).items()}

    found = cases([0, 4, 8, 12], [0, 5, 10, 15])
    assert [found[name] for name in ((1, 1), (1, 0), (0, 1), (0, 0))] == [1, 2, 3, 6]
    assert list(cases([0, 4, 8, 12], [0, 5]).values()) == [7, 4, 7]
    assert list(cases([0, 4], [0, 5, 10, 15]).values()) == [8, 5, 8]
    assert list(cases([0, 5], [0, 4]).values()) == [9]
    assert grid_panels(lay_out(on_walls([0, 5], [0, 4])))[0, 0].effective(1) == approx(3.9)


def test_peaks_and_means_are_compared_apart_on_the_clamped_square():
    found = sw.compare(simple(supports=[sw.Support(edges="all", kind="fixed")]), theory="kirchhoff")
    rows = {(row.measure, row.location): row for row in found if row.strip == "x-middle-0"}
    edge, scale = rows["peak", "start"], 15 * 36
    assert (edge.plate, edge.coefficients) == approx((-0.051334 * scale, -2.31 * 0.021 * scale), rel=0.003)
    assert edge.below == ("coefficients",) and edge.coefficients_ratio == approx(0.945, abs=0.003)
    assert rows["mean", "peak"].coefficients == approx(0.024 * scale)
    assert rows["mean", "peak"].plate < rows["peak", "peak"].plate and not rows["mean", "peak"].below


def test_on_a_one_way_slab_the_frame_is_the_plate_and_the_coefficients_are_their_formulas():
    model = sw.one_way([4, 4], 0.2, concrete=sw.Concrete(fc=32, nu=0, unit_weight=25), loads=live(2))
    rows = {row.location: row for row in sw.compare(model, theory="kirchhoff") if row.span == 0}
    assert [rows[at].frame_ratio for at in ("peak", "end")] == approx([1, 1], abs=1e-3)
    assert [rows[at].coefficients for at in ("peak", "end")] == approx([9 * 16 / 11, -16])
    assert rows["end"].below == ("coefficients",)


def test_flat_slab_coefficients_share_the_static_moment(tmp_path):
    model = flat_plate((0, 6, 12, 18), (0, 5, 10), unit_weight=25, loads=live(2))
    found = sw.compare(model)
    rows = {(row.strip, row.span, row.location): row.coefficients for row in found}
    static = 9 * 5 * (6 - 0.28) ** 2 / 8
    assert [rows["x-frame-1", 1, at] for at in ("start", "peak")] == approx([-0.75 * static, 0.35 * static])
    assert rows["x-column-1", 0, "peak"] == approx(0.6 * 0.5 * static)
    assert rows["x-middle-0", 1, "peak"] == approx(0.4 * 0.35 * static * (0.5 + 2.75 / 5))
    checks = sw.check(model.replace(reinforcement=steel(bottom="N12-200", top="N12-200")))
    for subject in (found, checks, checks.steel):
        assert imread(sw.plot(subject, path=tmp_path / "a.png")).std() > 0.05


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"loads": live(11)}, "more than twice the permanent"),
        ({"loads": [*live(2), sw.Load(case="G", line_load=4, line=[(0, 2.5), (18, 2.5)])]}, "not uniform"),
        ({"grid": sw.Grid(x=[0, 7, 12, 18], y=[0, 5, 10])}, "end span is longer"),
        ({"grid": sw.Grid(x=[0, 3, 9, 12], y=[0, 5, 10])}, "more than a third"),
        ({"reinforcement": steel(bottom="SL92")}, "Class L"),
    ],
)
def test_the_flat_slab_method_says_when_it_does_not_apply(changes, words):
    model = flat_plate((0, 6, 12, 18), (0, 5, 10), unit_weight=25, loads=live(2)).replace(**changes)
    refused = [check for check in sw.check(model, actions="coefficients") if check.status == "not applicable"]
    assert any(words in check.working[0] for check in refused)


def test_an_opening_whose_edge_is_on_a_grid_line_keeps_the_panels_own_weight():
    model = flat_plate((0, 6), (0, 5), outline=box(-1, -1, 7, 6), openings=[box(0, 1, 0.5, 2)], unit_weight=25)
    assert uniform_loads(plan_for(model), shapely.box(-1, 0, 6, 5))[0] == approx({"G": 5, "Q": 10})
    assert uniform_loads(plan_for(model), shapely.box(0, 0, 6, 5))[0] == approx({"G": 5, "Q": 10})


def test_a_section_exactly_on_a_step_in_thickness_keeps_its_whole_width():
    basis = basis_of(flat_plate((0, 6), (0, 6), zones=[sw.Zone(region=box(3, 0, 4, 2), thickness=0.3)]), "AS3600:2018")
    strip = basis.strips["x-middle-0"]
    assert section_at(basis, Station(strip, span_of(basis, strip, 0), 3.0)).width == approx(3)


@pytest.mark.parametrize(("code", "limited"), [("AS3600:2018", False), ("AS3600:2009", True)])
def test_kuo_is_limited_only_near_the_sections_capacity(code, limited):
    model = one_way(4, thickness=0.15, loads=live(15), reinforcement=steel(bottom="N16-100", cover=0.02))
    checks = sw.check(model.replace(concrete=sw.Concrete(fc=25, nu=0)), code, actions="frame")
    assert 0.6 < max(check.utilisation for check in named(checks, "bending")) < 0.8
    assert bool(named(checks.failed, "ductility")) == limited


def test_the_long_term_multiplier_does_not_leap_with_the_cover():
    def multiplier(cover):
        model = one_way(5, loads=live(5), reinforcement=steel(bottom="N12-175", top="N12-175", cover=(0.025, cover)))
        (found,) = named(sw.check(model, actions="frame"), "deflection")
        return float(found.working[2].split("+ ")[1].split(" x")[0])

    # The cracked neutral axis is 34.1 mm deep, so the top bars' centres reach it at 28.1 mm of cover.
    assert [multiplier(cover / 1000) for cover in (28, 31.1, 34.2)] == approx([0.8, 1.4, 2.0], abs=0.02)


def test_the_mean_of_a_varying_pressure_is_that_on_the_region_itself():
    rising = sw.Load(case="Q", pressure=(0, 12), along=[(0, 0), (6, 0)])
    plan = plan_for(one_way().replace(loads=[rising]))
    assert uniform_loads(plan, shapely.box(4, 0, 6, 2))[0]["Q"] == approx(10)
