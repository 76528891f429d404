"""Envelopes against brute force and against beam theory."""

from itertools import compress, product

import numpy as np
import pytest
from floors import box, flat_plate, one_way, simple
from pytest import approx

import slabwright as sw

FACTORS = {"G": 1.2, "Q": 1.5}
X, Y = np.random.default_rng(0).uniform(0.5, 16.5, (2, 40))
SECTION = (8.3, -1), (8.3, 18)


@pytest.fixture(scope="module")
def result():
    beam = sw.Beam(line=[(0, 6), (18, 6)], width=0.3, depth=0.5)
    return sw.analyse(flat_plate(beams=[beam], unit_weight=24), "mindlin", mesh_size=2.5)


def quantities(points, section, beam, reactions):
    return [
        *(getattr(points, name) for name in ("w", "mx", "my", "mxy", "vx", "vy")),
        *([getattr(section, name)] for name in ("moment", "slab_moment", "beam_moment", "shear", "twist")),
        *(getattr(beam, name) for name in ("moment", "shear", "torque")),
        *([getattr(reaction, name) for reaction in reactions] for name in ("force", "mx", "my", "mx_below")),
    ]


def test_the_envelope_equals_brute_force_over_all_512_patterns(result):
    every, design = [], []
    for switches in product((0, 1), repeat=9):
        response = result.combine(FACTORS, sw.Pattern.panels(compress(result.panels, switches)))
        points = response.at(X, Y)
        every.append(quantities(points, response.section(*SECTION), response.beam(0, [2, 8]), response.reactions))
        design.append([points.mx_bottom, points.my_bottom, -points.mx_top, -points.my_top])
    worst = result.envelope(FACTORS)
    bounds = worst.at(X, Y), worst.section(*SECTION), worst.beam(0, [2, 8]), worst.reactions
    for sense, pick in (("max", np.max), ("min", np.min)):
        for found, tried in zip(
            quantities(*(getattr(b, sense) for b in bounds)), zip(*every, strict=True), strict=True
        ):
            assert found == approx(pick(tried, axis=0), rel=0, abs=1e-9 * np.abs(tried).max())

    points, brute = bounds[0], np.max(design, axis=0)
    bound = np.array([points.mx_bottom, points.my_bottom, -points.mx_top, -points.my_top])
    assert (bound >= brute - 1e-8).all()
    both_sag = (points.min.mx > 0) & (points.min.my > 0)
    assert both_sag.sum() > 5
    assert bound[:2, both_sag] == approx(brute[:2, both_sag], abs=1e-8)


def test_the_governing_pattern_gives_the_extreme_and_the_actions_with_it(result):
    bounds = result.envelope(FACTORS).reactions
    governing = bounds.governing("mx", "max", where="C10")
    again = result.combine(governing.factors, sw.Pattern.panels(governing.panels)).reactions["C10"]
    assert governing.value == approx(bounds.max["C10"].mx) == approx(again.mx)
    assert governing.actions["C10"].force == approx(again.force)
    assert bounds.min["C10"].force < again.force < bounds.max["C10"].force


def test_a_list_of_patterns_and_combinations_gives_the_worst_of_those_alone(result):
    patterns = [sw.Pattern.uniform(), sw.Pattern.checkerboard(), sw.Pattern.strips("y")]
    responses = [result.combine({"G": 1.35})] + [result.combine(FACTORS, pattern) for pattern in patterns]
    tried = [response.at(X, Y).mx for response in responses]
    bounds = result.envelope([{"G": 1.35}, FACTORS], patterns).at(X, Y)
    assert bounds.max.mx == approx(np.max(tried, axis=0))
    assert bounds.min.mx == approx(np.min(tried, axis=0))
    assert bounds.governing("mx", "min", where=3).response.name == responses[np.argmin(tried, axis=0)[3]].name


def test_fields_hold_the_same_extremes_as_points(result):
    worst = result.envelope(FACTORS)
    grid = worst.to_pyvista()
    chosen = np.flatnonzero(grid["singular"] == 0)[::997]
    bounds = worst.at(*grid.points[chosen, :2].T)
    assert grid["mx_min"][chosen] == approx(bounds.min.mx, abs=1e-6)
    assert grid["my_top"][chosen] == approx(bounds.my_top, abs=1e-6)


def test_three_equal_spans_give_the_textbook_coefficients_patterns_and_ratios():
    inner = [sw.Support(line=[(x, 0), (x, 2)]) for x in (6, 12)]
    model = one_way(18, supports=inner, grid=sw.Grid(x=[0, 6, 12, 18], y=[0, 2]), unit_weight=25)
    worst = sw.analyse(model, "kirchhoff").envelope({"G": 1, "Q": 1})
    dead, live = 5 * 2 * 36, 10 * 2 * 36
    middle, support = worst.section((9, 0), (9, 2)), worst.section((6, 0), (6, 2))
    assert (middle.max.moment, middle.min.moment) == approx((dead / 40 + live * 3 / 40, dead / 40 - live / 20))
    assert support.min.moment == approx(-dead / 10 - live * 7 / 60)
    assert middle.governing("moment", "max").panels == ((1, 0),)
    assert support.governing("moment", "min").panels == ((0, 0), (1, 0))
    assert (middle.pattern_ratio, support.pattern_ratio) == approx((3, 7 / 6))
    assert middle.moment_ratio == approx(1 + 2 / 3 * (3 - 1))  # Jirsa's gamma = 1 + beta (alpha - 1)


def test_with_one_loading_the_wood_armer_envelope_is_wood_and_armers_own():
    result = sw.analyse(simple(box(0, 0, 17, 17), supports=[sw.Support(edges="all", kind="fixed")]))
    bounds, found = result.envelope({"Q": 1}, movable=[]).at(X, Y), result["Q"].at(X, Y)
    for name in ("mx_bottom", "my_bottom", "mx_top", "my_top"):
        assert getattr(bounds, name) == approx(getattr(found, name), abs=1e-8)


def test_wood_armer_moments_just_satisfy_the_yield_criterion(result):
    found = result["Q"].at(X, Y)
    for sign, along_x, along_y in ((1, found.mx_bottom, found.my_bottom), (-1, found.mx_top, found.my_top)):
        spare = sign * np.array([[along_x - found.mx, -found.mxy], [-found.mxy, along_y - found.my]])
        least = np.linalg.eigvalsh(spare.T)[:, 0]
        needed = (along_x != 0) | (along_y != 0)
        assert least[needed] == approx(0, abs=1e-9)
        assert (least > -1e-9).all()


def test_an_envelope_that_would_switch_nothing_by_accident_is_refused():
    result = sw.analyse(simple(loads=[sw.Load(case="live", pressure=3)]))
    with pytest.raises(sw.RequestError, match="movable="):
        result.envelope({"live": 1.5})
    assert result.envelope({"live": 1.5}, movable="live").reactions.min.total == approx(0)
