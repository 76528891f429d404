"""Perimeters, the punching methods, and punching in a floor."""

import math
from itertools import compress, product

import numpy as np
import pytest
import shapely
from floors import box, failures, flat_plate, floor, simple, turned
from matplotlib.image import imread
from pytest import approx

import slabwright as sw
from codecheck.punching import strip_model
from slabmodel.floor import plan_for
from validation.laboratory import punching_tests

BASE = sw.Connection(size=(0.4, 0.4), d=0.16, fc=32)
FULL = BASE.replace(steel_ratio=0.01, span=6, width=3, thickness=0.2)
STRESS = 340 * math.sqrt(32)  # kPa
METHODS = punching_tests.METHODS


def punched(checks):
    return {check.where: check for check in checks if check.name == "punching"}


def test_the_thirty_specimens_and_the_independent_workings_are_matched():
    rows = list(punching_tests.arithmetic())
    assert failures(rows) == []
    assert [row.status for row in rows].count("pass") == 30 + 18


def test_an_interior_column_with_moment_is_checked_as_by_hand():
    found = sw.punching(BASE, shear=500, moment=(80, 0), method="AS3600:2018")
    nominal = 2.24 * 0.16 * STRESS / (1 + 2.24 * 80 / (8 * 500 * 0.56 * 0.16))
    assert (found.perimeter, found.nominal, found.capacity) == approx((2.24, nominal, 0.7 * nominal))
    assert (found.utilisation, found.status) == (approx(500 / (0.7 * nominal)), "fail")
    assert found.second_moments == approx((2 * 0.56**3 / 3,) * 2)


@pytest.mark.parametrize(
    ("changes", "length", "position"),
    [
        ({"position": "edge"}, 0.56 + 2 * 0.48, "edge"),
        ({"position": "corner"}, 2 * 0.48, "corner"),
        ({"position": "edge", "overhang": 0.2}, 0.56 + 2 * 0.68, "edge"),
        ({"position": "edge", "overhang": 0.5}, 2.24, "interior"),
        ({"position": "corner", "overhang": (0.1, 2)}, 0.56 + 2 * 0.58, "edge"),
        ({"size": None, "diameter": 0.5}, math.pi * 0.66, "interior"),
        ({"size": None, "diameter": 0.5, "position": "edge"}, math.pi * 0.33 + 0.5, "edge"),
        ({"openings": [box(0.7, -0.2, 1.1, 0.2)]}, 2.24 - 0.4 * 0.28 / 0.7, "interior"),
        ({"openings": [box(-1.1, -0.2, -0.7, 0.2)]}, 2.24 - 0.4 * 0.28 / 0.7, "interior"),
        ({"openings": [box(-0.2, -1.1, 0.2, -0.7)]}, 2.24 - 0.4 * 0.28 / 0.7, "interior"),
        ({"openings": [box(1.3, -0.2, 1.7, 0.2)]}, 2.24, "interior"),
    ],
)
def test_perimeters_follow_edges_and_the_shadows_of_openings(changes, length, position):
    found = sw.punching(BASE.replace(**changes), 100)
    assert (found.perimeter, found.position) == (approx(length, rel=1e-4), position)


@pytest.mark.parametrize(("method", "stress"), [("AS3600:2018", STRESS), ("ACI318-19", 330 * math.sqrt(32))])
def test_a_reaction_through_the_perimeters_centroid_gives_uniform_stress(method, stress):
    centroid = (0.56 * 0.28 + 0.96 * 0.04) / 1.52
    found = sw.punching(BASE.replace(position="edge"), 200, (200 * centroid, 0), method)
    assert found.moment == approx((0, 0), abs=1e-9)
    assert found.nominal == approx(1.52 * 0.16 * stress)


def test_a_long_column_has_a_lower_stress_and_its_own_torsion_strip_each_way():
    long, concentric = BASE.replace(size=(1.2, 0.3)), 3.64 * 0.16 * 170 * 1.5 * math.sqrt(32)
    for moment, a in (((50, 0), 1.36), ((0, -50), 0.46)):
        assert sw.punching(long, 500, moment).nominal == approx(concentric / (1 + 3.64 * 0.1 / (8 * a * 0.16)))


def test_closed_fitments_count_in_torsion_strips_and_spandrels():
    fitments, concentric = sw.Fitments(bar=0.01, spacing=0.2, y1=0.5), 2.24 * 0.16 * STRESS
    gain = math.sqrt(math.pi * 25 / 200 / 0.2)
    assert sw.punching(FULL.replace(fitments=fitments), 300, (150, 0)).nominal == approx(
        1.2 * gain * concentric / (1 + 1.12 / (2 * 0.56**2))
    )
    assert sw.punching(FULL.replace(fitments=fitments), 300, (1, 1)).nominal == approx(concentric)
    for useless in (fitments.replace(spacing=0.25), fitments.replace(bar=0.006)):
        assert (
            sw.punching(FULL.replace(fitments=useless), 300, (150, 0)).nominal
            == sw.punching(FULL, 300, (150, 0)).nominal
        )
    edge = sw.punching(FULL.replace(position="edge", spandrel=(0.3, 0.4), fitments=fitments), 100, (100, 0))
    assert edge.nominal == approx(
        1.2 * 2 * gain * 1.52 * 0.16 * STRESS / (1 + 1.52 * edge.moment[0] / (2 * 100 * 0.48 * 0.3))
    )


def test_the_eurocode_with_no_moment_and_with_two():
    stress = 180 * 2 * 32 ** (1 / 3) * (1.6 + 0.64 * math.pi) * 0.16
    found = sw.punching(FULL, 400, method="EN1992-1-1:2004")
    assert (found.nominal, found.capacity) == approx((stress, stress / 1.5), rel=1e-4)
    assert sw.punching(FULL, 400, (40, 40), "EN1992-1-1:2004").nominal == approx(
        stress / (1 + 1.8 * 0.1 * 2**0.5 / 1.04), rel=1e-4
    )


@pytest.mark.parametrize("method", ["CSCT", "MC2010"])
def test_the_shear_crack_methods_meet_their_criteria_on_the_load_rotation_curve(method):
    shear = sw.punching(FULL, 400, method=method).nominal
    strength = 0.01 * 500e3 * 0.16**2 * (1 - 5 / 64)
    rotation = 1.5 * 1.32 / 0.16 * 0.0025 * (shear / 8 / strength) ** 1.5
    factor = 0.75 / (1 + 15 * rotation * 160 / 36) if method == "CSCT" else 1 / (1.5 + 0.9 * 32 / 36 * rotation * 160)
    assert shear == approx(factor * (1.6 + 0.16 * math.pi) * 160 * math.sqrt(32), rel=1e-4)


W, MS = 0.166 * 160 * math.sqrt(32), 0.4 * 0.01 * 500e3 * 0.16**2 * (1 - 5 / (1.7 * 32))
WE = W * (100 / 160) ** (1 / 3)


@pytest.mark.parametrize(
    ("method", "changes", "moment", "expected"),
    [
        ("SM", {}, 0, 8 * math.sqrt(MS * W)),
        ("ESM", {"opposite_steel_ratio": 0.01, "continuity": 0.5}, 0, 8 * math.sqrt(1.5 * MS * WE)),
        ("ESM", {}, 60, 4 * math.sqrt((MS - 8) * WE) + 4 * math.sqrt(MS * WE)),
        ("ESM", {}, -60, 4 * math.sqrt((MS - 8) * WE) + 4 * math.sqrt(MS * WE)),
        ("ESM", {"self_weight_shear": 9}, 0, 4 * math.sqrt(MS * WE) + 4 * math.sqrt(MS * (WE - 9))),
        ("ESM", {"position": "corner"}, 0, 2 * math.sqrt(2 * MS * WE)),
        ("ESM", {"position": "edge", "strip_length": 0.5}, 0, 2 * math.sqrt(MS * WE) + WE),
        ("ESM", {"position": "edge", "overhang": 0.3}, 0, 6 * math.sqrt(MS * WE) + 0.6 * WE),
        ("ESM", {"support_gap": 0.16}, 0, 10 * math.sqrt(MS * WE)),
        (
            "ESM",
            {"position": "edge", "support_distance": 2, "edge_distance": 0.6},
            0,
            math.sqrt(2.8 * MS * WE) + 2 * math.sqrt(0.8 * MS * WE),
        ),
    ],
)
def test_the_strip_models_follow_their_equations(method, changes, moment, expected):
    assert sw.punching(FULL.replace(**changes), 300, (moment, 0), method).nominal == approx(expected, rel=1e-5)


def test_the_enhancement_and_torsion_factors_reach_their_limits():
    assert [strip_model.enhancement_factor(0.2, gap) for gap in (0.05, 0.2, 1)] == approx([4, 2, 1])
    assert [strip_model.torsion_factor(a, 0.2, edge, 2) for a, edge in ((0.25, 0.5), (2, 0.5), (2, 1.5))] == approx(
        [0.25, 0.5, 1]
    )


def test_an_assessment_model_never_passes_and_warns_of_large_eccentricity():
    found = sw.punching(FULL, 100, (35, 0), "ESM")
    assert found.utilisation < 0.5 and found.status == "assessment"
    assert "beyond the model's recommended 300 mm" in found.warnings[1]


@pytest.mark.parametrize("method", METHODS)
def test_every_method_is_indifferent_to_swapping_x_and_y(method):
    one, other = (FULL.replace(size=size, position="corner") for size in ((0.4, 0.6), (0.6, 0.4)))
    assert sw.punching(one, 150, (30, 10), method).nominal == approx(sw.punching(other, 150, (10, 30), method).nominal)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: sw.punching(BASE, 100, method="EN1992-1-1:2004"), "needs the connection's steel_ratio"),
        (lambda: sw.punching(BASE.replace(steel_ratio=0.01), 100, method="MC2010"), "span"),
        (lambda: sw.punching(BASE, 100, method="AS3600"), "Did you mean"),
        (lambda: sw.punching(BASE, -100), "size of the shear"),
        (lambda: BASE.replace(steel_ratio=1.2), "1.2 %"),
        (lambda: BASE.replace(d=160), '"160 mm"'),
        (lambda: BASE.replace(overhang=0.3), "need a free edge"),
    ],
)
def test_what_a_method_lacks_is_asked_for(ask, words):
    with pytest.raises(sw.SlabError, match=words):
        ask()


def test_a_perimeter_is_drawn(tmp_path):
    found = sw.punching(BASE.replace(position="edge", openings=[box(0.5, 0, 0.9, 0.3)]), 200, (30, 0))
    assert imread(sw.plot(found, path=tmp_path / "a.png")).std() > 0.05


def test_each_column_takes_the_worst_pattern_with_its_own_shear_and_moments():
    model = flat_plate((0, 5, 12), (0, 6, 10), columns=[sw.Column(at="grid", size=0.4, below=3)], unit_weight=24)
    checks = sw.check(model, mesh_size=2)
    patterns = [sw.Pattern.panels(compress(checks.plate.panels, on)) for on in product((0, 1), repeat=4)]
    reactions = [checks.plate.combine({"G": 1.2, "Q": 1.5}, pattern).reactions for pattern in patterns]

    def within(pattern, at):
        """The force and moments of the load inside the perimeter of the column at a point."""
        x, y, found = *at, np.zeros(3)
        inside = shapely.box(max(x - 0.2815, -0.2), max(y - 0.2815, -0.2), x + 0.2815, y + 0.2815)
        panels = plan_for(model).panels
        for name, part in zip(panels.names, shapely.intersection(panels.shapes, inside), strict=True):
            if part.area:
                pressure = 1.2 * 4.8 + 15 * (name in pattern.select(panels.names))
                found += pressure * part.area * np.array([1, part.centroid.x - x, part.centroid.y - y])
        return found

    for name, at, position in (("C5", (5, 6), "interior"), ("C4", (0, 6), "edge"), ("C1", (0, 0), "corner")):
        crossing = [
            (r[name].force, r[name].mx, r[name].my) - within(p, at) for r, p in zip(reactions, patterns, strict=True)
        ]
        worst = max(
            sw.punching(BASE.replace(d=0.163, position=position), v, tuple(m)).utilisation for v, *m in crossing
        )
        assert punched(checks)[name].utilisation == approx(worst, rel=1e-6)
    crossing = []
    for axis, pattern in product((0, 1), patterns):
        held = sw.analyse_frame(model, "xy"[axis], 1, "as3600").combine({"G": 1.2, "Q": 1.5}, pattern).reactions
        crossing.append((held.force[1], held.moment[1]) - within(pattern, (5, 6))[[0, 1 + axis]])
    worst = max(sw.punching(BASE.replace(d=0.163), v, (m, 0)).utilisation for v, m in crossing)
    assert punched(sw.check(model, actions="frame"))["C5"].utilisation == approx(worst, rel=1e-6)


@pytest.mark.parametrize("angle", [0, 30])
def test_a_capital_and_its_drop_each_have_a_perimeter(angle):
    column = sw.Column(at=(0, 0), size=0.4, capital=0.8, angle=angle, drop=sw.Drop(size=2, thickness=0.3), below=3)
    loads = [sw.Load(case="G", pressure=10)]  # which no pattern can put off centre
    found = punched(sw.check(floor(turned(box(-5, -5, 5, 5), angle), columns=[column], loads=loads)))
    assert [check.demand for check in found.values()] == approx([1350 - 13.5 * 1.063**2, 1350 - 13.5 * 2.163**2])
    assert found["C1"].capacity == approx(0.7 * 4 * 1.063 * 0.263 * STRESS)
    assert found["C1, round its drop"].capacity == approx(0.7 * 4 * 2.163 * 0.163 * STRESS)


def test_munter_and_patricks_patch_is_checked_in_a_floor():
    patch = sw.Load(case="Q", pressure=400, region=box(2.9, 2.9, 3.1, 3.1))
    model = simple(thickness=0.11, loads=[patch], reinforcement=[sw.Reinforcement(bottom="SL102", cover=0.02)])
    found = punched(sw.check(model, "AS3600:2009"))["loads[0]"]
    assert (found.demand, found.capacity) == approx((24, 121.6), rel=5e-4)


def test_without_the_plate_a_wall_end_is_listed_as_unchecked():
    checks = sw.check(simple(walls=[sw.Wall(line=[(3, 0), (3, 3)], thickness=0.2, below=3)]), actions="frame")
    assert "W1, wall end or corner at (3, 3)" in {check.where for check in checks.unchecked}


def test_the_strip_model_on_a_floor_takes_its_continuity_from_the_plate():
    tables = [sw.Reinforcement(top=1600, bottom=800, cover=0.025)]
    model = flat_plate(
        (0, 6, 12),
        (0, 6, 12),
        columns=[sw.Column(at="grid", size=0.4, below=3)],
        loads=[sw.Load(case="G", pressure=5)],
        reinforcement=tables,
    )
    checks = sw.check(model, punching="ESM")
    strip = checks.plate["G"].strips()["x-column-1"]
    continuity = -strip.section(0, "peak").moment / strip.section(0, "end").moment
    depths = np.array([0.169, 0.157])
    same = BASE.replace(
        d=0.163, depths=depths, steel_ratio=0.0016 / depths, opposite_steel_ratio=0.0008 / depths, continuity=continuity
    )
    assert punched(checks)["C5"].capacity == approx(sw.punching(same, 1, method="ESM").capacity, rel=0.002)
    assert punched(checks)["C5"].status == "assessment" and not checks.passed


def test_an_opening_that_notches_the_edge_weakens_a_column_however_far_it_is_drawn_beyond():
    def capacity(*openings):
        checks = sw.check(flat_plate((0, 6, 12), (0, 6), openings=openings), theory="kirchhoff", mesh_size=2)
        return next(each for each in checks if (each.name, each.where) == ("punching", "C2")).capacity

    assert capacity(box(6.25, -1, 6.6, 0.2)) == approx(capacity(box(6.25, -0.25, 6.6, 0.2)), rel=1e-3)
    assert capacity(box(6.25, -1, 6.6, 0.2)) < capacity()
