"""Punching in a floor, from its geometry alone; and what is asked of its supports."""

import math

import pytest
import shapely
from checked_floors import across, area, on_grid, slab, worst
from floors import EXAMPLES, box, simple, turned
from pytest import approx

import slabwright as sw
from codecheck.connections.statics import loads_within
from slabmodel.floor import loaded_plan

FCV = 340 * 32**0.5  # kPa
EDGES = [{"edges": "all"}]
TRANSFER = {"bottom": "N24-100", "top": "N16-150"}  # d = 251 mm in a 300 mm slab
STOREYS = {"below": 3, "above": 3}


def punched(model, **options):
    return {check.where: check for check in sw.check(model, **options) if check.name == "punching"}


def transfer_slab(*loads):
    return slab(box(0, 0, 5, 5), 0.3, list(loads), TRANSFER, supports=EDGES)


def propped(columns, thickness=0.3, loads=None, **parts):
    """A 14 m square on its edges, under permanent load alone. Its top steel has d = thickness - 45 mm."""
    bars = {"bottom": "N16-150", "top": "N20-100"}
    columns = [STOREYS | each for each in columns]
    return slab(box(0, 0, 14, 14), thickness, loads or {"G": 5}, bars, supports=EDGES, columns=columns, **parts)


def reaction(model, *names):
    found = sw.analyse(model).combine({"G": 1.35}).reactions
    return sum(found[name].force for name in names)


def test_the_cases_on_one_patch_are_summed_however_its_corners_are_listed():
    square = box(2.3, 2.3, 2.7, 2.7)
    loads = (
        {"case": "G", "pressure": 3250, "region": square},
        {"case": "Q", "pressure": 2000, "region": square[1:] + square[:1]},
    )
    found = punched(transfer_slab(*loads))["loads[0]"]
    assert found.demand == approx(1.2 * (520 + 7.2 * 0.651**2) + 1.5 * 320)
    assert (found.capacity, found.status) == (approx(0.7 * 4 * 0.651 * 0.251 * FCV), "fail")


def test_a_heavy_patch_within_a_wider_one_has_its_own_perimeter():
    loads = [
        {"case": "G", "pressure": 30, "region": box(1, 1, 4, 4)},
        {"case": "G", "force": 500, "at": (2.5, 2.5), "size": 0.3},
    ]
    assert punched(transfer_slab(*loads))["loads[1]"].demand == approx(1.35 * (500 + 37.2 * 0.551**2))


@pytest.mark.parametrize(("width", "length", "stress"), [(0.2, 3.804, 0.17 * (1 + 2 / 6)), (None, 3.404, 0.17)])
def test_a_short_wall_on_the_slab_punches_and_with_no_width_is_on_the_safe_side(width, length, stress):
    found = punched(transfer_slab({"case": "G", "line_load": 625, "line": [(1.9, 2.5), (3.1, 2.5)], "width": width}))[
        "loads[0]"
    ]
    assert found.capacity == approx(700 * length * 0.251 * stress * 32**0.5, rel=1e-3)
    assert (found.demand, found.status) == (approx(1012.5, rel=0.01), "fail")


def test_a_force_with_no_size_has_the_least_perimeter():
    found = punched(transfer_slab({"case": "G", "force": 200, "at": (2, 2)}))["loads[0]"]
    assert found.capacity == approx(0.7 * math.pi * 0.251**2 * FCV, rel=2e-3)


def test_sizes_and_widths_spread_a_load_in_every_analysis(tmp_path):
    loads = [
        {"case": "P", "force": 60, "at": (3, 1), "size": (1.2, 2)},
        {"case": "L", "line_load": 30, "line": [(3, 0), (3, 2)], "width": 1.2},
    ]
    model = slab(box(0, 0, 6, 2), 0.2, loads, supports=across([0, 6], 2))
    sw.write(model, tmp_path / "a.toml")
    assert sw.read(tmp_path / "a.toml") == model
    plate, frame, exact = sw.analyse(model), sw.analyse_frame(model), 60 * 6 / 4 - 60 * 1.2 / 8
    assert [plate[case].section((3, 0), (3, 2)).moment for case in "PL"] == approx([exact] * 2)
    assert [frame[case].moment(3) for case in "PL"] == approx([exact] * 2)
    assert sw.collapse(model, {"P": 1}, (20, 20)).upper == approx(40 / exact, rel=0.02)
    at_edge = model.replace(loads=[sw.Load(case="P", force=60, at=(3, 0), size=0.4)])
    assert sw.analyse(at_edge)["P"].reactions.total == approx(60)
    with pytest.raises(sw.ModelError, match="width goes with line_load"):
        sw.Load(case="P", force=60, at=(3, 0), width=0.4)


@pytest.mark.parametrize("actions", ["plate", "frame"])
@pytest.mark.parametrize("case", ["G", "Q"])
@pytest.mark.parametrize("size", [0.5, None])
def test_a_column_stacked_on_a_column_adds_nothing(actions, case, size):
    model = slab(None, 0.25, {"G": 1, "Q": 3}, TRANSFER, grid={"x": [0, 6, 12], "y": [0, 6, 12]}, columns=on_grid(0.5))
    stacked = model.replace(loads=[*model.loads, sw.Load(case=case, force=2000, at=(6, 6), size=size)])
    plain, found = (punched(each, actions=actions) for each in (model, stacked))
    assert found.keys() == plain.keys()
    if actions == "plate" or size is None:  # a frame's support is a point, so a spread load bends it a little
        assert found["C5"].utilisation == approx(plain["C5"].utilisation, rel=2e-3)
    assert found["C5"].utilisation < 1.2 * plain["C5"].utilisation


def test_a_stacked_column_drawn_as_a_patch_is_not_half_loaded():
    model = slab(None, 0.25, {"G": 1, "Q": 3}, TRANSFER, grid={"x": [0, 6, 12], "y": [0, 6, 12]}, columns=on_grid(0.5))
    patch = sw.Load(case="Q", pressure=8000, region=box(5.75, 5.75, 6.25, 6.25))
    found = punched(model.replace(loads=[*model.loads, patch]))["C5"]
    assert found.utilisation == approx(punched(model)["C5"].utilisation, rel=2e-3)


@pytest.mark.parametrize(("gap", "names"), [(0.1, {"C1 + C2"}), (0.4, {"C1", "C2", "C1 + C2"}), (1.2, {"C1", "C2"})])
def test_close_columns_share_a_perimeter(gap, names):
    model = propped([{"at": (7 + side * (0.15 + gap / 2), 7), "size": 0.3} for side in (-1, 1)])
    found = punched(model)
    assert found.keys() == names
    if gap == 0.1:
        assert found["C1 + C2"].capacity == approx(700 * 3.02 * 0.255 * 0.17 * (1 + 2 * 3 / 7) * 32**0.5, rel=2e-3)
        assert found["C1 + C2"].demand == approx(reaction(model, "C1", "C2") - 1.35 * 12.2 * 0.955 * 0.555, rel=1e-3)


def test_a_capital_counts_only_within_its_cone():
    found = punched(propped([{"at": (7, 7), "size": 0.4, "capital": {"size": 1.4, "depth": 0.1}}], 0.22))["C1"]
    assert found.capacity == approx(0.7 * 3.1 * 0.175 * FCV, rel=2e-3)


@pytest.mark.parametrize("as_zone", [False, True])
def test_a_thickening_has_an_outer_perimeter_however_it_is_drawn(as_zone):
    drop = {} if as_zone else {"drop": {"size": 0.7, "thickness": 0.4}}
    zones = [{"region": box(6.65, 6.65, 7.35, 7.35), "thickness": 0.4}] * as_zone
    found = punched(propped([{"at": (7, 7), "size": 0.35, **drop}], 0.22, zones=zones))
    assert found["C1, round its drop"].capacity == approx(0.7 * 3.5 * 0.175 * FCV, rel=2e-3)


def test_a_set_down_beside_a_column_gives_a_perimeter_that_passes_through_it():
    found = punched(propped([{"at": (7, 7), "size": 0.4}], zones=[{"region": box(7.25, 3, 11, 11), "thickness": 0.15}]))
    assert "x 0.2" in " ".join(found["C1, outside the step in thickness"].working)  # a mean of 255 and 105 mm
    assert found["C1, outside the step in thickness"].utilisation > found["C1"].utilisation


def test_bands_and_beams_give_their_depth():
    column = [{"at": (7, 7), "size": 0.4}]
    band = punched(propped(column, 0.2, zones=[{"region": box(0, 6.2, 14, 7.8), "thickness": 0.45}]))
    assert band["C1"].capacity == approx(0.7 * 4 * 0.805 * 0.405 * FCV, rel=2e-3)
    beam = punched(propped(column, 0.2, beams=[{"line": [(0, 7), (14, 7)], "width": 0.3, "depth": 0.6}]))["C1"]
    d = (-0.245 + (0.245**2 + 4 * (0.155 * 0.4 + 0.06)) ** 0.5) / 2  # d = 0.155 + 2 x 0.3 x 0.4 / (4 (0.4 + d))
    assert beam.capacity == approx(0.7 * 4 * (0.4 + d) * d * FCV, rel=2e-3)


def test_a_notch_casts_the_shadow_that_the_same_opening_does():
    parts = {"grid": {"x": [0, 6, 12], "y": [0, 6, 12]}, "columns": on_grid(0.5)}
    square, riser = box(-0.25, -0.25, 12.25, 12.25), [(6.6, -0.25), (6.6, 2), (7.4, 2), (7.4, -0.25)]
    bars, loads = {"bottom": "N12-150", "top": "N16-125"}, {"G": 1, "Q": 3}
    notched, holed = (
        slab([square[0], *riser, *square[1:]], 0.24, loads, bars, 40, **parts),
        slab(square, 0.24, loads, bars, 40, [riser], **parts),
    )
    first, second = (punched(each)["C2"] for each in (notched, holed))
    assert (first.utilisation, first.status) == (approx(second.utilisation, rel=1e-3), "fail")


@pytest.mark.parametrize("degrees", [0, 45])
def test_a_round_edge_column_takes_the_axes_of_its_edge(degrees):
    columns = [
        {"at": at, "diameter": 0.5, **STOREYS}
        for at in turned([(x, y) for y in (0, 6, 12) for x in (0, 6, 12)], degrees)
    ]
    bars = {"bottom": "N12-150", "top": "N16-125"}
    model = slab(
        turned(box(-0.25, -0.25, 12.25, 12.25), degrees),
        0.24,
        {"G": 1.5, "Q": 4},
        bars,
        40,
        columns=columns,
        design={"patterns": "code"},
    )
    found = punched(model)["C2"]
    assert found.capacity == approx(0.7 * 683.8 / (1 + 1.598 * 0.465 / (8 * 0.6 * 0.199)), rel=0.015)
    assert found.status == "fail" and found.working[1].startswith("Edge")


@pytest.mark.parametrize("theory", ["mindlin", "kirchhoff"])
def test_a_wall_end_takes_the_plates_total_and_settles_with_the_mesh(theory):
    model = slab(
        box(0, 0, 10, 6),
        0.2,
        {"G": 5},
        supports=EDGES,
        walls=[{"line": [(5, 0), (5, 3)], "thickness": 0.2, "below": 3}],
    )
    checks = sw.check(model, theory=theory)
    (found,) = (check for check in checks if check.name == "punching")
    assert (found.where, found.x, found.y) == ("W1, wall end or corner at (5, 3)", 5, 3)
    d, response = 0.163, checks.plate.combine({"G": 1.35})
    corners = [
        (5.1 + d / 2, 3 - 1.5 * d),
        (5.1 + d / 2, 3 + d / 2),
        (4.9 - d / 2, 3 + d / 2),
        (4.9 - d / 2, 3 - 1.5 * d),
    ]
    shear = abs(sum(response.section(*corners[k : k + 2]).shear for k in range(3)))
    assert found.utilisation == approx(shear / (700 * (0.2 + 5 * d) * d * 0.17 * 5 / 3 * 32**0.5), rel=0.01)
    finer = punched(model, theory=theory, mesh_size=checks.plate.mesh_size / 2)
    assert finer[found.where].utilisation == approx(found.utilisation, rel=0.03)


def test_a_blade_wall_is_checked_whole_and_at_its_ends():
    model = propped([], walls=[{"line": [(6.2, 7), (7.8, 7)], "thickness": 0.2, **STOREYS}])
    found = punched(model)
    assert len(found) == 3
    assert found["W1"].demand == approx(reaction(model, "W1") - 1.35 * 12.2 * 1.855 * 0.455, rel=1e-3)
    assert found["W1"].capacity == approx(700 * 4.62 * 0.255 * 0.17 * 1.25 * 32**0.5, rel=2e-3)


def test_a_small_core_is_not_shadowed_by_its_own_shaft():
    shaft = box(6.2, 6.2, 7.8, 7.8)
    found = punched(propped([], openings=[shaft], walls=[{"line": [*shaft, shaft[0]], "thickness": 0.2, **STOREYS}]))
    assert found["W1"].capacity == approx(0.7 * 4 * 2.055 * 0.255 * FCV, rel=2e-3)


def test_a_floor_with_a_core_can_pass():
    checks = sw.check(sw.read(EXAMPLES / "flat_plate.toml"))
    assert checks.passed and sum(check.where.startswith("Core") for check in checks) == 4


def test_a_shear_head_raises_the_stress_and_has_its_own_outer_perimeter():
    found = punched(propped([{"at": (7, 7), "size": 0.4, "shear_head": 1.6}]))
    assert found["C1"].capacity == approx(700 * 4 * 0.655 * 0.255 * 0.5 * 32**0.5, rel=2e-3)
    octagon = 4 * 0.4 + 4 * 0.6 * 2**0.5 + 8 * 0.255 * math.tan(math.pi / 8)
    assert found["C1, round its shear head"].capacity == approx(0.7 * octagon * 0.255 * FCV, rel=2e-3)
    assert "AS 3600 only" in " ".join(
        punched(propped([{"at": (7, 7), "size": 0.4, "shear_head": 1.6}]), punching="ACI318-19")["C1"].working
    )


def test_integrity_steel_is_checked_and_its_advice_cures_it():
    model = propped([{"at": (7, 7), "size": 0.4}])
    found = worst(sw.check(model), "integrity steel")
    assert found.demand == approx(2000 * (reaction(model, "C1") - 1.35 * 12.2 * 0.16) / (0.7 * 500))
    assert (found.capacity, found.status) == (approx(4 * 0.4 * area(16, 150)), "fail")
    cured = model.replace(columns=[model.columns[0].replace(integrity_bars=found.working[-1].split('"')[1])])
    assert 0.8 < worst(sw.check(cured), "integrity steel").utilisation <= 1
    assert "integrity steel" not in {check.name for check in sw.check(model, "AS3600:2009")}
    with pytest.raises(sw.ModelError, match='such as "3N20"'):
        sw.Column(at=(0, 0), size=0.4, integrity_bars="N20-200")


def test_a_wall_with_only_a_storey_above_is_unchecked_and_its_advice_leads_to_the_truth():
    line, bars = [(3, 0), (3, 6)], {"bottom": "N16-200", "top": "N16-200"}
    loads = [{"case": "G", "line_load": 150, "line": line}, {"case": "Q", "pressure": 2}]
    model = slab(
        box(0, 0, 6, 6), 0.25, loads, bars, 40, supports=EDGES, walls=[{"line": line, "thickness": 0.2, "above": 3}]
    )
    checks = sw.check(model)
    assert [(check.where, "line_load, line and width" in check.working[0]) for check in checks.unchecked] == [
        ("W1", True)
    ]
    assert checks.warnings[0].startswith("W1, walls[0] has a storey above and none below")
    assert (
        worst(sw.check(model.replace(walls=[], loads=[loads[0] | {"width": 0.2}, loads[1]])), "bending").status
        == "fail"
    )


def test_a_high_bare_pressure_is_taken_at_its_word_on_a_small_patch_alone():
    assert sw.Load(case="G", pressure=5500, region=box(0, 0, 0.3, 0.3)).pressure == 5500
    with pytest.raises(sw.ModelError, match=r'"5500 Pa".*"5500 kPa"'):
        sw.Load(case="G", pressure=5500, region=box(0, 0, 5, 5))


def test_the_model_code_counts_three_depths_of_a_long_side():
    blade = sw.Connection(size=(0.3, 1.2), d=0.2, fc=32, steel_ratio=0.01, span=8, aggregate=0.016)
    found = sw.punching(blade, 700, method="MC2010")
    assert f"b1 = {2 * 0.3 + 2 * 0.6 + math.pi * 0.2:.3f} m" in found.working[0]
    assert (found.capacity, found.status) == (approx(583, abs=1), "fail")


def test_an_aci_corner_is_stressed_about_its_principal_axes():
    b, d, inner = 0.6, 0.2, 0.35
    eccentricity = 60 / 180 - (inner - b / 4)
    least_inertia = d * b**3 / 12 + b * d**3 / 12  # about the axis square to the diagonal
    stress = 180 / (2 * b * d) + 0.4 * 180 * eccentricity * 2**0.5 * (b / 2 / 2**0.5) / least_inertia
    found = sw.punching(sw.Connection(size=0.5, d=d, fc=32, position="corner"), 180, (60, 60), "ACI318-19")
    assert found.utilisation == approx(stress / (0.75 * 330 * 32**0.5))


def cored(line, openings=()):
    walls = [{"line": line, "thickness": 0.2, **STOREYS}]
    bars = {"bottom": "N16-150", "top": "N16-100"}
    return slab(box(0, 0, 11, 11), 0.22, {"G": 1, "Q": 2}, bars, openings=openings, supports=EDGES, walls=walls)


def most(model, name="punching"):
    return worst(sw.check(model), name).utilisation


@pytest.mark.parametrize(
    ("line", "hole"),
    [([(0, 4), (4, 4), (4, 0)], box(4.14, 4.14, 4.24, 4.24)), ([(0, 5), (5, 5)], box(5.02, 4.8, 5.22, 5.2))],
)
def test_a_hole_at_the_corner_or_end_of_a_wall_makes_it_worse(line, hole):
    assert most(cored(line, [hole])) > most(cored(line)) > 1


def test_a_rounded_corner_is_checked_in_however_many_pieces_it_is_drawn():
    def rounded(count):
        turns = [math.pi / 2 * k / count for k in range(count + 1)]
        return cored([(0, 4), *((3.7 + 0.3 * math.sin(a), 3.7 + 0.3 * math.cos(a)) for a in turns), (4, 0)])

    coarse, fine = most(rounded(4)), most(rounded(12))
    assert coarse == approx(fine, rel=0.05)
    assert 1 < fine < most(cored([(0, 4), (4, 4), (4, 0)]))


def test_a_column_between_two_risers_keeps_what_is_left_of_its_perimeter():
    def between(length):
        risers = [box(x, 7 - length / 2, x + 0.15, 7 + length / 2) for x in (6.65, 7.2)]
        return punched(propped([{"at": (7, 7), "size": 0.4}], 0.25, openings=risers))["C1"].capacity

    # The shadows of 700 mm risers leave 2 x 0.3025 x 0.2 / 0.35 m of each of the two other sides.
    assert between(0.7) == approx(0.7 * 4 * 0.3025 * 0.2 / 0.35 * 0.205 * FCV, rel=5e-3)
    assert between(0.7) < between(0.62) < between(0.58)


def test_a_hole_within_a_drop_shadows_the_perimeter_outside_it():
    def outside(reach):
        column = {"at": (7, 7), "size": 0.5, "drop": {"size": 1.6, "thickness": 0.45}}
        return punched(propped([column], 0.2, openings=[box(7.45, 6.6, reach, 7.4)]))["C1, round its drop"].capacity

    assert outside(7.79) == approx(outside(7.81), rel=0.01)


def test_a_partition_does_not_hide_the_ends_of_a_transfer_wall():
    wall = {"case": "G", "line_load": 150, "line": [(0.9, 2.5), (4.1, 2.5)], "width": 0.2}
    partition = wall | {"line_load": 2, "line": [(0, 2.5), (5, 2.5)]}
    assert most(transfer_slab(wall, partition)) >= most(transfer_slab(wall))


def test_a_blade_typed_as_a_wall_needs_integrity_steel_and_is_patterned_as_a_column_is():
    loads, wall = {"G": 2, "Q": 4}, {"line": [(6.4, 7), (7.6, 7)], "thickness": 0.25, **STOREYS}
    as_column, as_wall = (
        propped([{"at": (7, 7), "size": (1.2, 0.25)}], loads=loads),
        propped([], 0.3, loads, walls=[wall]),
    )
    found = worst(sw.check(as_wall), "integrity steel")
    assert (found.status, found.utilisation) == ("fail", approx(most(as_column, "integrity steel"), rel=0.03))
    assert punched(as_wall)["W1"].utilisation == approx(punched(as_column)["C1"].utilisation, rel=0.06)
    cured = as_wall.replace(walls=[wall | {"integrity_bars": found.working[-1].split('"')[1]}])
    assert most(cured, "integrity steel") <= 1


def test_a_wider_column_above_adds_no_shear_and_needs_no_integrity_steel():
    plain = propped([{"at": (7, 7), "size": 0.4}], 0.25)
    stacked = plain.replace(loads=[*plain.loads, sw.Load(case="G", force=2000, at=(7, 7), size=0.5)])
    for name in ("shear", "integrity steel"):
        assert most(stacked, name) == approx(most(plain, name), rel=0.03)


def test_loads_are_found_on_a_region_that_also_touches_the_slab_along_a_line():
    """The line load crosses the square for 1 m, and its other leg cuts a corner."""
    loads = [sw.Load(case="Q", pressure=10), sw.Load(case="Q", line_load=3, line=[(0.5, 1.5), (3, 1.5), (1.5, 2.001)])]
    plan = loaded_plan(simple(loads=loads))
    region = shapely.GeometryCollection([shapely.box(1, 1, 2, 2), shapely.LineString([(4, 0), (5, 0)])])
    along_the_leg = math.hypot(0.501, 0.501**2 / 1.5)
    assert loads_within(plan, region, (1.5, 1.5))[0].sum() == approx(10 + 3 * (1.002 + along_the_leg), rel=1e-3)
