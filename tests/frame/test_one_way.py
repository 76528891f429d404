"""One-way strips against closed forms."""

from itertools import compress, product

import numpy as np
import pytest
from floors import EI, box, failures, floor, one_way, simple, thin
from pytest import approx

import slabwright as sw
from validation.laboratory import sria_strips

CONCRETE = sw.Concrete(E=30000, nu=0, unit_weight=0)


def exactly(expected):
    return approx(expected, rel=1e-9, abs=1e-11)


def strip(spans, *loads, **options):
    loads = loads or [sw.Load(case="Q", pressure=10)]
    return sw.analyse_frame(sw.one_way(spans, 0.2, concrete=CONCRETE, loads=loads, **options))


@pytest.mark.parametrize("method", ["jirsa", "aci318", "as3600"])
@pytest.mark.parametrize(
    ("ends", "root", "middle", "w"),
    [
        (("simple", "simple"), 0, 1 / 8, 5 / 384),
        (("fixed", "fixed"), -1 / 12, 1 / 24, 1 / 384),
        (("fixed", "simple"), -1 / 8, 1 / 16, 1 / 192),
        (("fixed", None), -1 / 2, -1 / 8, 17 / 384),
    ],
)
def test_single_spans_with_no_grid(method, ends, root, middle, w):
    live = sw.analyse_frame(one_way(ends=ends), "x", method=method)["Q"]
    assert live.moment([0, 3]) == exactly([root * 720, middle * 720])
    assert live.deflection(3) == exactly(w * 10 * 6**4 / EI)


def test_prismatic_constants_are_four_ei_over_l_a_half_and_wl2_over_12():
    frame = strip([6, 4])
    first, second = frame.members
    assert (first.K_start, second.K_end, first.carry_start, second.carry_end) == exactly([4 * EI / 6, EI, 0.5, 0.5])
    assert [(each.start, each.end) for each in frame["Q"].fixed_end_moments] == [
        exactly((-30, -30)),
        exactly((-40 / 3,) * 2),
    ]


def test_unequal_spans_follow_the_three_moment_equation():
    assert strip([6, 4])["Q"].moment(6) == exactly(-10 * (6**3 + 4**3) / (8 * 10))


def test_overhangs_are_statically_determinate_and_patterned_apart():
    frame = strip([6], overhangs=(1, 2))
    assert frame["Q"].moment([0, 3, 6]) == exactly([-5, 45 - 12.5, -20])
    assert frame["Q"].reactions.force == exactly([37.5, 52.5])
    assert frame.envelope({"Q": 1}).moment(3) == exactly((45, -12.5))
    tip = frame.combine({"Q": 1}, sw.Pattern.panels([(1, 0)])).deflection(8)
    assert tip == exactly(10 * 2**3 * (4 * 6 + 3 * 2) / (24 * EI))


def test_a_line_load_and_a_force_on_a_fixed_span():
    for load in (sw.Load(case="Q", line_load=30, line=[(2, 0), (2, 1)]), sw.Load(case="Q", force=30, at=(2, 0.3))):
        live = strip([6], load, ends=("fixed", "fixed"))["Q"]
        assert live.moment([0, 6]) == exactly([-30 * 2 * 16 / 36, -30 * 4 * 4 / 36])
        assert live.shear(2, "before") - live.shear(2) == exactly(30)


def test_a_triangular_patch_is_a_triangular_load():
    live = strip([6], sw.Load(case="Q", pressure=10, region=[(0, 0), (6, 0), (6, 1)]), ends=("fixed", "fixed"))["Q"]
    assert live.moment([0, 6]) == exactly([-360 / 30, -360 / 20])


def test_a_skew_line_load_spreads_its_total_along_the_strip():
    live = strip([6], sw.Load(case="Q", line_load=8, line=[(2.625, 0), (3.375, 1)]))["Q"]
    assert live.moment(3) == exactly(10 * (6 / 4 - 0.75 / 8))


def test_settlement_gives_six_ei_delta_over_l_squared():
    live = strip([5], sw.Load(case="Q", settlement=0.004, support="S2"), ends=("fixed", "fixed"))["Q"]
    assert live.moment([0, 5]) == exactly([-6 * EI * 0.004 / 25, 6 * EI * 0.004 / 25])
    assert live.deflection(5) == exactly(0.004)


def test_springs_and_a_step_in_thickness_agree_with_the_plate():
    supports = [
        sw.Support(line=[(0, 0), (2, 0)], rotation=9000),
        sw.Support(line=[(0, 5), (2, 5)], stiffness=2e4),
        sw.Support(line=[(0, 9), (2, 9)]),
    ]
    model = floor(box(0, 0, 2, 10.5), nu=0, supports=supports, zones=[sw.Zone(region=box(0, 4, 2, 6.5), thickness=0.3)])
    y, plate = np.array([0.5, 3, 5, 7, 10]), thin(model)
    found = sw.analyse_frame(model, "y")["Q"].at(y)
    assert found.moment == approx(2 * plate.at(1, y).my, rel=1e-6)
    assert found.w == approx(plate.at(1, y).w, rel=1e-4)


def test_the_envelope_equals_brute_force_and_finds_the_peak():
    frame = strip([5, 7, 4, 6], overhangs=(1.5, 0))
    s = np.linspace(-1.5, 22, 48)
    choices = (sw.Pattern.panels(compress(frame.panels, on)) for on in product((0, 1), repeat=5))
    tried = [frame.combine({"Q": 1}, pattern).moment(s) for pattern in choices]
    found = frame.envelope({"Q": 1}).moment(s)
    assert (found.max, found.min) == (exactly(np.max(tried, axis=0)), exactly(np.min(tried, axis=0)))
    peak = strip([6, 6]).envelope({"Q": 1}).sections().section(0, "peak")
    assert (peak.moment, peak.panels) == (exactly(360 * 49 / 512), ((0, 0),))


def test_with_no_grid_the_supports_divide_the_panels():
    frame = sw.analyse_frame(one_way(12, supports=[sw.Support(line=[(6, 0), (6, 2)])]))
    assert frame.combine({"Q": 1}, sw.Pattern.strips("x")).moment(6) == exactly(-720 / 16)


def test_munter_and_patricks_elastic_designs_and_settlement_moments():
    rows = [*sria_strips.elastic_rows(), *sria_strips.settlement_rows()]
    assert len(rows) == 27
    assert failures(rows) == []


@pytest.mark.parametrize(
    ("ask", "error", "words"),
    [
        (lambda: sw.analyse_frame(simple()), sw.NotApplicableError, "along its length"),
        (lambda: sw.analyse_frame(one_way(ends=("simple", None))), sw.MechanismError, "turn about its one support"),
        (lambda: sw.analyse_frame(one_way(supports=[sw.Support(at=(3, 1))])), sw.NotApplicableError, "one way"),
        (lambda: sw.analyse_frame(one_way(openings=[box(2, -1, 3, 3)])), sw.NotApplicableError, "in two"),
        (lambda: sw.analyse_frame(one_way(), line=0), sw.RequestError, "needs a grid"),
        (lambda: strip([6])["Q"].moment(7), sw.RequestError, "from 0 to 6"),
        (lambda: strip([6, -1]), sw.ModelError, "above zero"),
        (lambda: strip([6], ends=("fixd", "free")), sw.RequestError, "Did you mean 'fixed'"),
    ],
)
def test_what_is_not_a_one_way_strip_is_refused(ask, error, words):
    with pytest.raises(error, match=words):
        ask()
