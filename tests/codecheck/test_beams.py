"""Beams in a floor, against statics. The slab is no wider than the flange, so the T carries all the load."""

import math
import re
from itertools import pairwise

import pytest
from checked_floors import across, on_grid, slab, worst
from floors import box, turned
from pytest import approx

import slabwright as sw

CAGE = {"bottom": "4N24", "top": "2N16", "fitments": {"bar": 0.01, "spacing": 0.2}, "cover": 0.038}
MAT = {"bottom": "N12-200", "top": "N12-200"}
WEIGHT = 24 * (1.4 * 0.15 + 0.3 * 0.45)  # kN/m
DESIGN = 1.2 * WEIGHT + 1.5 * 14


def tee(degrees=0, loads=(), reverse=False, design=None, **beam):
    line = turned([(0, 0.7), (8, 0.7)], degrees)[:: -1 if reverse else 1]
    return slab(
        turned(box(0, 0, 8, 1.4), degrees),
        0.15,
        [{"case": "Q", "line_load": 14, "line": line}, *loads],
        MAT | {"angle": degrees},
        supports=across([0, 8], 1.4, degrees),
        beams=[{"line": line, "width": 0.3, "depth": 0.6, **beam}],
        design=design or {},
    )


@pytest.mark.parametrize(("degrees", "reverse"), [(0, False), (0, True), (125, False)])
def test_a_simple_span(degrees, reverse):
    checks = sw.check(tee(degrees, reverse=reverse, **CAGE))
    bending, shear = worst(checks, "beam bending"), worst(checks, "beam shear")
    block = 4 * math.pi * 12**2 * 500 / (0.802 * 32 * 1400)
    assert bending.demand == approx(DESIGN * 8**2 / 8, rel=2e-3)
    assert bending.capacity == approx(0.85 * math.pi * 24**2 * 500 * (540 - block / 2) / 1e6, rel=1e-3)
    assert (shear.demand, shear.capacity) == approx((DESIGN * (4 - 0.486), 289.8), rel=5e-3)
    assert not [each for each in checks.unchecked if each.name.startswith("beam")]


def effective_inertia(moment, top):
    """Return the T's Ief in mm4 by Clause 8.5.3, for a sagging moment in kNm and the top bars' area."""
    area, ratio = math.pi * 24**2, 200000 / 30100
    centroid = (1400 * 150 * 75 + 300 * 450 * 375) / (1400 * 150 + 300 * 450)
    gross = 1400 * 150 * (150**2 / 12 + (centroid - 75) ** 2) + 300 * 450 * (450**2 / 12 + (375 - centroid) ** 2)
    axis = (math.sqrt((ratio * area) ** 2 + 2800 * ratio * area * 540) - ratio * area) / 1400
    cracked = 1400 * axis**3 / 3 + ratio * area * (540 - axis) ** 2
    tension, compression = area / (300 * 540), top / (300 * 540)
    shrinkage = sw.as3600.shrinkage_strain(32, (1.4 * 0.15 + 0.3 * 0.45) / (1.4 + 0.45))
    cracking = (
        gross
        / (600 - centroid)
        * (0.6 * 32**0.5 - (2.5 * tension - 0.8 * compression) * 2e5 * shrinkage / (1 + 50 * tension))
    )
    return cracked / (1 - (1 - cracked / gross) * (cracking / (moment * 1e6)) ** 2)


def test_its_deflection_is_that_of_the_clause():
    short, long = WEIGHT + 0.7 * 14, WEIGHT + 0.4 * 14
    effective = effective_inertia(short * 8**2 / 8, 128 * math.pi)
    expected = 5 * (short + (2 - 1.2 * 128 / 24**2) * long) * 8000**4 / (384 * 30100 * effective)
    found = worst(sw.check(tee(**CAGE), theory="kirchhoff"), "beam deflection")
    assert (found.demand, found.capacity) == approx((expected, 32), rel=0.02)


def test_with_no_bars_it_is_told_what_it_needs():
    checks = sw.check(tee())
    (needs,) = checks.steel.beams
    force = 0.802 * 32 * 1400 * 545
    area = force * (1 - math.sqrt(1 - 2 * DESIGN * 8e6 / (0.85 * force * 545))) / 500
    assert (needs.bottom, needs.top_at_start, needs.fitments) == approx((area, 0, 271.5), rel=3e-3)
    assert {"beam bending", "beam shear", "beam deflection"} == {each.name for each in checks.unchecked}


def test_extra_bars_develop_on_the_shifted_envelope():
    """The two through bars alone must carry the moment d_v cot 36 beyond where the others start to count."""
    found = worst(
        sw.check(tee(**CAGE | {"bottom": "2N20", "extra": [{"between": (2, 6), "bottom": "2N20"}]})), "beam bending"
    )
    x = 2 + 12 * 0.02 + 0.9 * 0.542 / math.tan(math.radians(36))
    assert found.demand == approx(DESIGN * x * (8 - x) / 2, rel=3e-3)
    assert found.capacity == approx(0.85 * 200 * math.pi * 500 * (542 - 4.4) / 1e6, rel=3e-3)
    assert found.status == "fail"


def test_a_load_near_a_support_makes_its_face_critical():
    found = worst(sw.check(tee(loads=[{"case": "Q", "force": 100, "at": (0.35, 0.7)}], **CAGE)), "beam shear")
    assert found.demand == approx(DESIGN * 4 + 150 * 7.65 / 8, rel=0.01)


@pytest.mark.parametrize(
    ("change", "name"),
    [
        ({"fitments": None}, "beam shear"),
        ({"fitments": {"bar": 0.006, "spacing": 0.3}}, "beam minimum fitments"),
        ({"fitments": {"bar": 0.016, "spacing": 0.5}}, "beam fitment spacing"),
        ({"width": 0.8}, "beam fitment legs"),
        ({"bottom": "2N12"}, "beam minimum steel"),
        ({"bottom": "30N16"}, "beam bar layers"),
        ({"bottom": "2N12", "extra": [{"between": (0.5, 7.5), "bottom": "3N24"}]}, "beam curtailment"),
        ({"depth": 0.3}, "beam deflection"),
        ({"depth": 0.9}, "beam side bars"),
        ({"loads": [{"case": "Q", "force": 700, "at": (1, 0.7)}]}, "beam web crushing"),
        ({"design": {"exposure": "B1"}}, "beam cover"),
        ({"bottom": "2N28", "design": {"crack_control": "strong", "crack_width": 0.2}}, "beam crack width"),
    ],
)
def test_each_shortcoming_fails_by_name(change, name):
    assert name in {each.name for each in sw.check(tee(**CAGE | change), mesh_size=1).failed}


def test_a_cantilever_in_torsion():
    """The slab is as wide as the web. The beam takes the couple less the slab's share, by their torsion constants."""
    beam = {"line": [(0, 0.15), (3, 0.15)], "width": 0.3, "depth": 0.6, **CAGE, "top": "3N20", "cover": 0.03}
    loads = [{"case": "Q", "at": (3, 0.15), "moment": (0, 20), "force": 20}]
    model = slab(box(0, 0, 3, 0.3), 0.1, loads, MAT, supports=across([0], 0.3, kind="fixed"), beams=[beam])
    checks = sw.check(model)
    torsion, bending = worst(checks, "beam torsion"), checks.steel.beams[0]
    assert torsion.demand == approx(30, rel=0.04)
    assert bending.hogging == approx(1.2 * 24 * 0.18 * 4.5 + 30 * 3, rel=2e-3)
    assert max(each.demand for each in checks if each.name == "beam bending") > bending.hogging + 30
    assert worst(checks, "beam deflection").capacity == approx(3000 / 125, rel=1e-3)


def test_a_secondary_beam_spans_between_its_girders():
    beams = [
        {"line": line, "width": 0.3, "depth": 0.6} for line in ([(0, 0), (6, 0)], [(0, 5), (6, 5)], [(3, 0), (3, 5)])
    ]
    columns = [{"at": at, "size": 0.4, "below": 3} for at in box(0, 0, 6, 5)]
    needs = sw.check(slab(box(-0.2, -0.2, 6.2, 5.2), 0.15, {"Q": 5}, MAT, beams=beams, columns=columns)).steel.beams
    assert [(each.beam, each.start, each.end) for each in needs] == [
        (name, approx(start, abs=2e-3), approx(end, abs=2e-3))
        for name, start, end in (("B1", 0.2, 5.8), ("B2", 0.2, 5.8), ("B3", 0, 5))
    ]


def test_a_band_takes_all_the_moment_of_its_width():
    model = slab(
        box(0, 0, 7, 2.4),
        0.18,
        {"Q": 5},
        MAT,
        supports=across([0, 7], 2.4),
        beams=[{"line": [(0, 1.2), (7, 1.2)], "width": 1.2, "depth": 0.4}],
    )
    load = 1.2 * 24 * (2.4 * 0.18 + 1.2 * 0.22) + 1.5 * 12
    assert sw.check(model).steel.beams[0].sagging == approx(load * 49 / 8, rel=3e-3)


def test_the_cracked_analysis_follows_the_bars():
    """With a tensile strength near nil and no creep, the T deflects about as its cracked section does."""
    steel = 200000 / 30100 * math.pi * 24**2
    axis = (math.sqrt(steel**2 + 2400 * steel * 540) - steel) / 1200
    expected = 5 * 14 * 8000**4 / (384 * 30100 * (1200 * axis**3 / 3 + steel * (540 - axis) ** 2))
    found = sw.analyse_cracked(tee(**CAGE), [sw.Stage(loads={"Q": 1}, beta=0)], 0.05, theory="kirchhoff")
    assert 1000 * found[-1].at(4, 0.7).w == approx(expected, rel=0.05)


@pytest.mark.parametrize(
    ("beam", "words"),
    [
        ({"bottom": "4N24"}, "has no cover"),
        (CAGE | {"bottom": "N24"}, "count of bars"),
        (CAGE | {"extra": [{"between": (6, 9), "top": "2N20"}]}, "runs past its end"),
        (CAGE | {"extra": [{"between": (6, 2), "top": "2N20"}]}, "the lesser first"),
        (CAGE | {"side": "SL92"}, "bars and their spacing"),
    ],
)
def test_steel_that_makes_no_sense_is_refused(beam, words):
    with pytest.raises(sw.ModelError, match=words):
        tee(**beam)


def in_pieces(marks, steels, reverse=False):
    lines = [[(start, 0.7), (end, 0.7)] for start, end in pairwise(marks)]
    lines[-1] = lines[-1][:: -1 if reverse else 1]
    beams = [{"line": line, "width": 0.3, "depth": 0.6, **steel} for line, steel in zip(lines, steels, strict=True)]
    return tee().replace(beams=beams)


def test_a_beam_in_pieces_is_the_same_beam():
    marks = 0, 1, 4, 7, 8
    whole, pieces = sw.check(tee(**CAGE)), sw.check(in_pieces(marks, [CAGE] * (len(marks) - 1), reverse=True))
    for name in ("beam bending", "beam deflection"):
        assert worst(pieces, name).utilisation == approx(worst(whole, name).utilisation, rel=0.01)


def test_bars_lap_into_the_next_beam_only_as_far_as_it_has_bars():
    checks = sw.check(in_pieces((0, 4, 8), [CAGE, CAGE | {"bottom": "2N16"}]))
    (first,) = (each for each in checks if each.name == "beam bending" and each.where.startswith("B1"))
    assert first.capacity == approx(0.85 * 128 * math.pi * 500 * (540 - 2.8) / 1e6, rel=0.01)


def test_bars_that_are_chosen_lap_across_a_joint_and_stay_within_the_floor():
    found = sw.reinforce(in_pieces((0, 3, 8), [{}, {}]))
    first, second = (
        next(row for row in found.schedule if (row.member, row.layer) == (name, "bottom")) for name in ("B1", "B2")
    )
    lap = 1.25 * sw.as3600.development_length(int(first.size[1:]) / 1000, 32, 0.045)
    assert found.checks.passed and first.shape == second.shape == "one cog, lapped"
    assert 8 + lap < first.longest + second.longest < 8 + 2 * lap + 0.7


def test_columns_that_hardly_restrain_a_span_do_not_stiffen_it():
    """Its ends stay uncracked, and averaging them in would double its stiffness."""
    columns = [{"at": (x, 0.7), "size": 0.3, "below": 3, "above": 3} for x in (0, 8)]
    on_columns = tee(**CAGE | {"top": "4N24"}).replace(supports=[], columns=columns)
    checks = sw.check(on_columns)
    midspan = checks.plate.combine({"G": 1, "Q": 0.7}).section((4, 0), (4, 1.4)).moment
    analysed = 9.558e9  # mm4: the plate model gives the beam a flange as wide as its web and twice its downstand
    share = re.search(r"Ief = ([\d.]+)", " ".join(worst(checks, "beam deflection").working))[1]
    assert float(share) == approx(effective_inertia(midspan, math.pi * 24**2) / analysed, rel=0.02)


def test_compression_steel_is_added_before_a_beam_is_called_too_flexible():
    found = sw.reinforce(tee(depth=0.45))
    top, bottom = (sum(row.mass for row in found.schedule if row.layer == face) for face in ("top", "bottom"))
    assert found.checks.passed and top > 0.3 * bottom


@pytest.mark.parametrize(
    ("arms", "is_waived"), [((5, 5, 5, 5), True), ((5, 5, 0, 0), False), ((1.5, 1.5, 1.5, 1.5), False)]
)
def test_integrity_steel_is_waived_only_with_a_beam_in_every_span(arms, is_waived):
    ends = [turned([(arm, 0)], 90 * turn, (5, 5))[0] for turn, arm in enumerate(arms) if arm]
    beams = [{"line": [(5, 5), end], "width": 0.3, "depth": 0.5} for end in ends]
    model = slab(None, 0.2, {"Q": 3}, MAT, grid={"x": [0, 5, 10], "y": [0, 5, 10]}, columns=on_grid(0.4), beams=beams)
    places = {each.where for each in sw.check(model, mesh_size=1) if each.name == "integrity steel"}
    assert ("C5" not in places) == is_waived
