"""Bars count only as far as they are developed. Moments are from statics, and N16 needs 558 mm at 32 MPa."""

import pytest
from checked_floors import across, area, slab, worst
from floors import box, turned
from pytest import approx

import slabwright as sw

LOAD = 1.2 * 4.8 + 1.5 * 5


def strength(steel, d):
    return 0.85 * steel * 500 * (d - steel * 500 / (2 * 0.802 * 32000)) / 1e6


def simple_span(*more, degrees=0, **parts):
    more = [each | {"region": turned(each["region"], degrees), "angle": degrees} for each in more]
    bars = {"bottom": "N12-300", "top": "N12-300", "angle": degrees}
    model = slab(
        turned(box(0, 0, 5, 1), degrees),
        0.2,
        {"Q": 5},
        bars,
        more_bars=more,
        supports=across([0, 5], 1, degrees),
        **parts,
    )
    return model.replace(concrete={"fc": 32, "nu": 0})


@pytest.mark.parametrize(("actions", "degrees"), [("plate", 0), ("plate", 130), ("frame", 0)])
@pytest.mark.parametrize("table", [{"bottom_x": "N16-300", "extra": True}, {"bottom_x": "N12-300 + N16-300"}])
def test_bars_count_for_nothing_within_the_shift_and_twelve_diameters(actions, degrees, table):
    found = worst(
        sw.check(simple_span(table | {"region": box(0.6, -1, 4.4, 2)}, degrees=degrees), actions=actions), "bending"
    )
    x = 0.6 + 0.2 + 12 * 0.016
    assert found.utilisation == approx(LOAD * x * (5 - x) / 2 / strength(area(12, 300), 167.7), rel=0.03)


def test_bars_that_reach_the_edge_are_cogged_and_that_is_said():
    checks = sw.check(simple_span({"bottom_x": "N16-300", "extra": True, "region": box(0.05, -1, 4.95, 2)}))
    assert worst(checks, "bending").utilisation == approx(
        LOAD * 25 / 8 / strength(area(12, 300) + area(16, 300), 167.7), rel=0.02
    )
    assert any("cogged" in each for each in checks.assumptions)


def test_extra_bars_that_only_butt_are_not_lapped():
    def utilisation(overlap):
        halves = box(-1, -1, 2.5 + overlap / 2, 2), box(2.5 - overlap / 2, -1, 6, 2)
        tables = [{"bottom_x": "N16-300", "extra": True, "region": half} for half in halves]
        return worst(sw.check(simple_span(*tables)), "bending").utilisation

    assert utilisation(0) == approx(LOAD * 25 / 8 / strength(area(12, 300), 167.7), rel=0.03)
    assert utilisation(1.4) < 0.7


def test_a_cantilevers_bars_develop_in_proportion():
    """They run 0.65 m back from the support: 0.45 m on the shifted envelope, of the 0.558 m that they need."""
    top = [{"top_x": "N16-200", "region": box(3.35, -1, 7, 2)}]
    model = slab(box(0, 0, 6, 1), 0.2, {"Q": 5}, {"bottom": "N12-200"}, more_bars=top, supports=across([0, 4], 1))
    (root,) = (
        each for each in sw.check(model, actions="frame") if each.name == "bending" and "span 1, start" in each.where
    )
    assert (root.demand, root.capacity) == approx((LOAD * 2, strength(area(16, 200) * 0.45 / 0.558, 167)), rel=3e-3)


def test_short_bars_do_not_make_up_the_minimum():
    stubs = {"bottom_x": "N12-300", "extra": True, "region": box(2.4, -1, 2.6, 2)}
    model = simple_span(stubs).replace(slab={"thickness": 0.26, "outline": box(0, 0, 5, 1)})
    assert any("peak" in each.where for each in sw.check(model).failed if each.name == "minimum steel")


def test_half_the_bottom_steel_must_reach_a_simple_end():
    lighter = [
        {"bottom_x": "N16-150", "region": box(-1, -1, 6, 2)},
        {"bottom_x": "N10-300", "region": box(-1, -1, 0.2, 2)},
    ]
    checks = sw.check(simple_span(*lighter))
    (found,) = (each for each in checks.failed if each.name == "curtailment")
    assert found.capacity == approx(area(10, 300)) and strength(2 * found.demand, 167) == approx(
        LOAD * 25 / 8, rel=0.02
    )


@pytest.mark.parametrize(("run", "passes"), [(0.31, True), (0.27, False)])
def test_coefficients_test_how_far_top_bars_run(run, passes):
    tops = [{"top_x": "N12-200", "region": box(x - 4 * run, -1, x + 4 * run, 2)} for x in (0, 4, 8, 12)]
    bars = [{"bottom": "N12-200", "cover": 0.025}, *tops]
    model = sw.one_way([4, 4, 4], 0.2, concrete={"fc": 32}, loads=[{"case": "Q", "pressure": 2}], reinforcement=bars)
    checks = sw.check(model, actions="coefficients")
    assert checks.passed == passes and {each.name for each in checks.failed} <= {"curtailment"}


@pytest.mark.parametrize(
    ("exposure", "cover", "status"),
    [("A2", 0.025, "pass"), ("B1", 0.025, "fail"), ("B2", 0.065, "unchecked"), ("C2", 0.065, "fail")],
)
def test_cover_is_checked_for_an_exposure_class(exposure, cover, status):
    model = simple_span({"cover": cover, "region": box(-1, -1, 6, 2)}, design={"exposure": exposure})
    assert {each.status for each in sw.check(model, actions="frame") if each.name == "cover"} == {status}


def test_cover_is_no_less_than_the_bar():
    model = simple_span({"cover": 0.02, "bottom_x": "N24-250", "region": box(-1, -1, 6, 2)}, design={"exposure": "A1"})
    assert [(each.demand, each.capacity) for each in sw.check(model).failed if each.name == "cover"] == [(24, 20)]
