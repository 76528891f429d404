"""Panels, patterns and combinations."""

import pytest
from floors import box, flat_plate, one_way
from pytest import approx

import slabwright as sw

Pattern = sw.Pattern


@pytest.fixture(scope="module")
def result():
    return sw.analyse(
        flat_plate((0, 4, 10), (0, 5, 8), outline=box(-2, -0.25, 10.2, 8.25), unit_weight=25), "kirchhoff"
    )


def test_an_overhang_is_a_panel_but_the_slab_over_edge_columns_is_not(result):
    assert set(result.panels) == {(i, j) for i in (-1, 0, 1) for j in (0, 1)}


@pytest.mark.parametrize(
    ("pattern", "area"),
    [
        (Pattern.uniform(), 12.2 * 8.5),
        (Pattern.strips("x"), 4 * 8.5),
        (Pattern.strips("x", first=1), 8.2 * 8.5),
        (Pattern.strips("y"), 12.2 * 5.25),
        (Pattern.checkerboard(), 4 * 5.25 + 8.2 * 3.25),
        (Pattern.adjacent("x", 0), 6 * 8.5),
        (Pattern.panels([(1, 1), (-1, 0)]), 6.2 * 3.25 + 2 * 5.25),
        (Pattern.panels([]), 0),
    ],
)
def test_a_pattern_switches_the_movable_load_alone(result, pattern, area):
    total = result.combine({"G": 1.2, "Q": 1.5}, pattern=pattern).reactions.total
    assert total == approx(1.2 * 5 * 12.2 * 8.5 + 1.5 * 10 * area, rel=1e-9)


def test_another_case_can_be_made_movable(result):
    assert result.combine({"G": 1, "Q": 1}, Pattern.panels([]), movable="G").load == approx(10 * 12.2 * 8.5)


def test_one_of_two_spans_loaded_gives_wl2_over_16():
    model = one_way(12, supports=[sw.Support(line=[(6, 0), (6, 2)])], grid=sw.Grid(x=[0, 6, 12], y=[0, 2]))
    response = sw.analyse(model, "kirchhoff").combine({"Q": 1}, Pattern.strips("x"))
    assert response.at(6, 1).mx == approx(-10 * 36 / 16, rel=1e-6)
    shears = [response.section((6, 0), (6, 2), side).shear for side in ("left", "right")]
    assert shears == approx([-120 * 9 / 16, 120 / 16], rel=1e-6)


def test_a_load_on_a_panel_line_is_shared_equally():
    loads = [sw.Load(case="Q", line_load=4, line=[(3, 0), (3, 2)]), sw.Load(case="Q", force=6, at=(3, 0.7))]
    result = sw.analyse(one_way(grid=sw.Grid(x=[0, 3, 6], y=[0, 2]), loads=loads))
    assert result.combine({"Q": 1}, Pattern.panels([(0, 0)])).reactions.total == approx(7)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda r: r["q"], "Did you mean 'Q'"),
        (lambda r: r.combine({"Q": float("nan")}), "finite number"),
        (lambda r: r.combine({}), "cases with their factors"),
        (lambda r: r.combine({"G": 1}, Pattern.checkerboard()), "would change nothing"),
        (lambda r: r.combine({"Q": 1}, "checkerboard"), "must be a Pattern"),
        (lambda r: r.combine({"Q": 1}, Pattern.panels([(5, 0)])), r"no panel \(5, 0\)"),
        (lambda r: r.combine({"Q": 1}, Pattern.adjacent("y", 2)), "No two spans"),
        (lambda r: Pattern.strips("z"), "no direction 'z'"),
        (lambda r: r["Q"].at([1, 2], [1, 2, 3]), "one y for each x"),
        (lambda r: r["Q"].at(float("nan"), 1), "finite"),
        (lambda r: r["Q"].section((20, 0), (20, 5)), "cuts no slab"),
        (lambda r: r["Q"].section((2, 2), (2, 2)), "two different points"),
        (lambda r: r["Q"].beam("B1"), "no beam 'B1'"),
        (lambda r: r["Q"].reactions["C99"], "no support 'C99'"),
        (lambda r: sw.analyse(r.floor, "kirchoff"), "Did you mean 'kirchhoff'"),
        (lambda r: sw.analyse("floor.toml"), "Expected a Floor"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(result, ask, words):
    with pytest.raises(sw.RequestError, match=words):
        ask(result)


def test_values_keep_the_shape_of_the_points_and_cannot_be_changed(result):
    found = result["Q"].at([[1, 2, 3]], [[1], [2]])
    assert found.mx.shape == (2, 3)
    assert found.mx[1, 2] == approx(result["Q"].at("3000 mm", 2).mx)
    with pytest.raises(ValueError, match="read-only"):
        found.mx[0, 0] = 0
