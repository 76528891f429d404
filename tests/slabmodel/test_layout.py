"""Rows, panels and local spans, as they are read from the supports."""

import numpy as np
import pytest
import shapely
from check_campaign import PROPERTIES, trial
from floors import EXAMPLES, box, flat_plate, floor, one_way, simple, turned
from pytest import approx

import slabwright as sw
from slabmodel.floor import plan_for
from slabmodel.layout.local_spans import local_spans


def columns(places):
    return [sw.Column(at=at, size=0.4, below=3, above=3) for at in places]


NINE = [(x, y) for x in (0, 6, 12) for y in (0, 5, 10)]
SCATTERED = [(0, 0), (5, -1), (10, 0.5), (9, 6.5), (4, 8), (-1, 5.5), (4.5, 3.4)]


@pytest.mark.parametrize(("degrees", "angle", "spans"), [(0, 0, (6, 5)), (20, 20, (6, 5)), (110, 20, (5, 6))])
def test_rows_are_found_at_any_bearing(degrees, angle, spans):
    rows = plan_for(floor(turned(box(-1, -1, 13, 11), degrees), columns=columns(turned(NINE, degrees)))).rows
    assert rows.angle == approx(angle)
    assert [np.diff(lines).tolist() for lines in rows.lines] == [approx([span] * 2) for span in spans]


@pytest.mark.parametrize(("offset", "panels"), [(0.55, 4), (2.0, None)])
def test_a_column_within_a_tenth_of_the_span_is_in_its_row(offset, panels):
    places = [(x + offset * ((x, y) == (6, 5)), y) for x, y in NINE]
    plan = plan_for(floor(box(-0.2, -0.2, 12.2, 10.2), columns=columns(places)))
    assert len(plan.panels.names) == panels if panels else len(plan.panels.names) > 4


def test_a_grid_that_matches_keeps_its_panels_and_draws_no_warning():
    plan = plan_for(sw.read(EXAMPLES / "flat_plate.toml"))
    assert plan.panels.names == tuple((i, j) for i in range(4) for j in range(3)) and not plan.warnings


def test_a_grid_that_misses_a_wall_still_names_patterns_but_the_envelope_is_the_true_one():
    model = one_way(12, supports=[sw.Support(line=[(6, 0), (6, 2)])], grid=sw.Grid(x=[0, 12], y=[0, 2]))
    result = sw.analyse(model, "kirchhoff")
    assert "misses the supports" in result.warnings[0]
    assert result.combine({"Q": 1}, sw.Pattern.panels([(0, 0)])).load == approx(240)
    peak = result.envelope({"Q": 1}).at(6 * 7 / 16, 1)
    assert peak.max.mx == approx(360 * 49 / 512, rel=1e-4)
    again = result.combine({"Q": 1}, sw.Pattern.panels(peak.governing("mx", "max").panels))
    assert again.load == approx(120)


def test_panels_that_cross_triangles_carry_exactly_their_own_load():
    model = floor(box(-1.5, -1.5, 11, 9), columns=columns(SCATTERED))
    result, plan = sw.analyse(model), plan_for(model)
    assert sum(shapely.area(plan.panels.shapes)) == approx(12.5 * 10.5)
    for name, shape in list(zip(plan.panels.names, plan.panels.shapes, strict=True))[::4]:
        assert result.combine({"Q": 1}, sw.Pattern.panels([name])).reactions.total == approx(10 * shape.area)


def test_an_irregular_floors_envelope_is_close_to_that_of_small_cells():
    model = floor(
        box(-1.5, -1.5, 11, 9), columns=columns(SCATTERED), unit_weight=25, loads=[sw.Load(case="Q", pressure=5)]
    )
    cells = [box(x, y, x + 1.25, y + 1.05) for x in np.arange(-1.5, 11, 1.25) for y in np.arange(-1.5, 8.9, 1.05)]
    by_cell = sw.analyse(
        model.replace(loads=[sw.Load(case=f"c{n}", pressure=7.5, region=c) for n, c in enumerate(cells)])
    )

    def actions(reactions):
        return np.array([(each.force, each.mx, each.my) for each in reactions])

    parts, fixed = (
        np.array([actions(by_cell[f"c{n}"].reactions) for n in range(len(cells))]),
        1.2 * actions(by_cell["G"].reactions),
    )
    most, least = fixed + parts.clip(0).sum(axis=0), fixed + parts.clip(None, 0).sum(axis=0)
    found = sw.analyse(model).envelope({"G": 1.2, "Q": 1.5}).reactions
    sizes, expected = np.maximum(actions(found.max), -actions(found.min)), np.maximum(most, -least)
    assert sizes[:, 0] == approx(expected[:, 0], rel=0.02)
    assert np.hypot(*sizes[:, 1:].T) == approx(np.hypot(*expected[:, 1:].T), rel=0.05)


def test_the_words_above_a_result_say_what_was_patterned():
    assert sw.analyse(simple()).envelope({"Q": 1}).name == "Q, with Q on or off over the floor's one panel"


@pytest.mark.parametrize(
    ("model", "point", "span"),
    [
        (one_way(5, 20), (2.5, 10), 5),
        (one_way(5, 20), (0, 10), 5),
        (one_way(1.5, 30, ("fixed", None)), (0, 15), 3),
        (flat_plate((0, 6, 12), (0, 8, 16)), (3, 4), np.hypot(5.6, 7.5)),
    ],
)
def test_the_local_span_is_the_widest_clear_circle(model, point, span):
    assert local_spans(plan_for(model).holders, True, 0.0).at(np.array([point]))[0] == approx(span, rel=0.02)


@pytest.mark.parametrize("seed", range(2 * len(PROPERTIES)))
def test_a_check_does_not_depend_on_how_a_floor_is_drawn(seed):
    found = trial(seed)
    assert not found["breach"], found


@pytest.mark.parametrize("seed", [69, 74, 91, 168, 415])
def test_floors_on_the_edge_of_a_rule_hold_too(seed):
    """Walls that end by a free edge, a point on a row, survey coordinates, and a strip that a notch halves."""
    found = trial(seed)
    assert not found["breach"], found


def test_a_notch_past_the_ends_of_walls_is_no_overhang_of_its_own():
    walls = [{"line": [(x, 0), (x, 7.3)], "thickness": 0.2, "below": 3} for x in (0, 4.9)]
    model = sw.Floor(
        concrete={"fc": 32},
        slab={"thickness": 0.25, "outline": box(-0.1, -0.1, 5, 7.4), "openings": [box(2, -1, 2.8, 0.7)]},
        walls=walls,
        reinforcement=[{"bottom": "N12-200", "top": "N12-200", "cover": 0.025}],
    )
    found = max((each for each in sw.check(model) if each.name == "deflection"), key=lambda each: each.utilisation)
    assert found.capacity == approx(4900 / 250, rel=0.02)
