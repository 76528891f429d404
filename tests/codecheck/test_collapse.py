"""Limit analysis of floors and strips, and membrane action."""

import math

import numpy as np
import pytest
from floors import box, cantilever, failures, floor, one_way, simple
from matplotlib.image import imread
from pytest import approx
from random_floors import random_floor

import slabwright as sw
from fea.limit.upper import dissipation
from validation.laboratory import collapse_loads, sria_strips

CONCRETE = sw.Concrete(fc=32, nu=0, unit_weight=0)
UNIFORM = [sw.Load(case="Q", pressure=1)]


def encloses(found, exact, gap=0.02):
    return found.lower <= exact * (1 + 1e-9) and exact * (1 - 1e-9) <= found.upper <= (1 + gap) * found.lower


@pytest.mark.parametrize("name", collapse_loads.exact_cases())
def test_the_bounds_enclose_the_exact_loads_within_two_per_cent(name):
    model, exact = collapse_loads.exact_cases()[name]
    found = sw.collapse(model, loads={"Q": 1}, capacity=(30, 30))
    assert found.converged and encloses(found, exact * 30 / 36)


def test_a_point_load_collapses_a_clamped_slab_in_a_fan():
    model = simple(supports=[sw.Support(edges="all", kind="fixed")], loads=[sw.Load(case="Q", force=1, at=(3, 3))])
    assert encloses(sw.collapse(model, capacity=(30, 20), tolerance=0.03), 2 * math.pi * 50, 0.03)


def test_orthotropy_follows_the_affinity_rule():
    model = simple(box(0, 0, 6, 3), supports=[sw.Support(edges="all", kind="fixed")])
    assert encloses(sw.collapse(model, capacity=((40, 10), (40, 10))), 42.851 * 40 / 360)


def test_held_loads_and_patterns_are_respected():
    assert encloses(sw.collapse(cantilever(unit_weight=25), {"Q": 1}, (5, 50), held={"G": 1.2}), (25 - 6) / 10)
    spans = sw.one_way([5, 5], 0.2, concrete=CONCRETE, loads=UNIFORM)
    found = sw.collapse(spans, capacity=(20, 20), pattern=sw.Pattern.strips("x"))
    assert encloses(found, (6 + 4 * 2**0.5) * 20 / 25)


def test_a_column_is_rigid_and_an_opening_narrows_a_hinge():
    column = sw.Column(at=(0, 0.5), size=(1, 1), below=3)
    assert encloses(sw.collapse(floor(box(0, 0, 2.5, 1), columns=[column]), capacity=(30, 30)), 30 / 20)
    line = [sw.Load(case="Q", line_load=1, line=[(x, 0), (x, 2)]) for x in (2, 4)]
    assert encloses(sw.collapse(one_way(openings=[box(2.8, 0.5, 3.2, 1.5)], loads=line), capacity=(30, 30)), 30 / 4)


def test_capacities_come_from_the_reinforcement_and_class_l_is_warned_of():
    tables = [sw.Reinforcement(bottom="SL102", top="SL92", cover=0.02)]
    model = sw.one_way([3], 0.11, ends=("fixed", "fixed"), concrete=CONCRETE, loads=UNIFORM, reinforcement=tables)
    found, strip = sw.collapse(model, code="AS3600:2009"), sw.strip_capacity(model, code="AS3600:2009")
    assert strip.plastic.factor == approx(8 * (9.29 + 7.71) / 9, rel=0.002)
    assert encloses(found, strip.plastic.factor * (1 - 2e-7))
    assert all("does not permit plastic methods" in each.warnings[0] for each in (found, strip))


@pytest.mark.parametrize("seed", range(4))
def test_on_random_floors_the_bounds_are_ordered_and_above_first_yield(seed):
    model, loads = random_floor(seed).replace(beams=[]), {"Q": 1, "patch": 1, "line": 1}
    found = sw.collapse(model, loads, (30, 40), max_triangles=700)
    grid = sw.analyse(model, "kirchhoff").combine(loads).to_pyvista()
    regular = grid["singular"] == 0
    assert 1 / max(grid["m1"][regular].max() / 30, -grid["m2"][regular].min() / 40) < found.lower <= found.upper


def test_dissipation_is_johansens_on_a_yield_line_and_never_less_than_a_safe_moments_work():
    capacity, (cos, sin) = np.array([[[30.0, 10], [20, 5]]]), (math.cos(0.6), math.sin(0.6))
    line = np.array([[[cos**2, sin**2, 2 * cos * sin]]])
    assert (dissipation(line, capacity), dissipation(-line, capacity)) == approx(
        (30 * cos**2 + 10 * sin**2, 20 * cos**2 + 5 * sin**2)
    )
    random = np.random.default_rng(0)
    mx, my = random.uniform(-20, 30, 4000), random.uniform(-5, 10, 4000)
    twist = np.sqrt(np.minimum((30 - mx) * (10 - my), (20 + mx) * (5 + my)))
    curvatures = random.normal(size=(1, 50, 3))
    best = (np.abs(curvatures[0, :, 2:]) * twist + curvatures[0, :, :2] @ [mx, my]).max(axis=1)
    assert (best <= dissipation(curvatures, capacity)[0] + 1e-9).all()
    assert best == approx(dissipation(curvatures, capacity)[0], rel=0.1)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: sw.collapse(random_floor(0), capacity=(30, 30)), "Beam B1 has no strength"),
        (lambda: sw.collapse(simple()), "strength is unknown"),
        (lambda: sw.collapse(simple(), capacity=(30, -1)), "capacity"),
        (lambda: sw.collapse(simple(supports=[]), capacity=(30, 30)), "mechanism"),
        (lambda: sw.collapse(cantilever(unit_weight=25), capacity=(5, 5), held="G"), "held loads collapse"),
        (
            lambda: sw.collapse(simple(loads=[sw.Load(case="Q", force=5, at=(0, 3))]), capacity=(5, 5)),
            "on the supports",
        ),
        (lambda: sw.strip_capacity(cantilever(unit_weight=25), capacity=(5, 5), held="G"), "held loads collapse"),
        (lambda: sw.strip_capacity(simple(), capacity=(5, 5)), "does not span that way"),
    ],
)
def test_what_has_no_answer_is_refused(ask, words):
    with pytest.raises(sw.SlabError, match=words):
        ask()


def test_a_propped_strip_yields_at_its_root_and_collapses_with_the_hinge_at_root_two():
    found = sw.strip_capacity(one_way(ends=("fixed", "simple")), capacity=(30, 30))
    assert (found.elastic.factor, found.elastic.governs) == (approx(8 * 30 / 360), "hogging")
    assert (found.plastic.factor, found.plastic.governs) == (approx((6 + 4 * 2**0.5) * 30 / 360, rel=1e-5), "hinges")
    assert found.hinges == (approx((0, -60), abs=1e-3), approx((6 * (2 - 2**0.5), 60), abs=0.01))
    assert "Shear is not checked" in found.warnings[0]


def test_the_weakest_span_or_overhang_governs():
    def factor(spans, **options):
        return sw.strip_capacity(
            sw.one_way(spans, 0.2, concrete=CONCRETE, loads=UNIFORM, **options), capacity=(20, 30)
        ).plastic.factor

    assert factor([3, 7, 3]) == approx(8 * 50 / 49, rel=1e-5)
    assert factor([3, 7, 3], overhangs=(0, 3)) == approx(2 * 30 / 9, rel=1e-5)


@pytest.mark.parametrize(
    ("shear", "elastic", "plastic"), [(20, "shear", "shear"), (35, "hogging", "shear"), (45, "hogging", "hinges")]
)
def test_shear_limits_both_loads(shear, elastic, plastic):
    found = sw.strip_capacity(one_way(ends=("fixed", "fixed")), capacity=(30, 30), shear=shear)
    assert (found.elastic.governs, found.plastic.governs) == (elastic, plastic)
    assert (found.elastic.factor, found.plastic.factor) == approx(
        (min(shear / 30, 1), min(shear / 30, 4 / 3)), rel=1e-5
    )


def test_munter_and_patricks_plastic_and_two_way_designs():
    rows = [*sria_strips.plastic_rows(), *sria_strips.membrane_rows(), *collapse_loads.two_way_rows()]
    assert failures(rows) == [] and [row.status for row in rows].count("pass") == 11
    assert 77.34 < rows[-2].computed <= rows[-1].computed < 216.3


def restrained(**changes):
    tables = [sw.Reinforcement(bottom=354, top=290, bar=0.01, cover=0.02)]
    return sw.one_way(
        [2.29],
        0.11,
        **{"ends": ("fixed", "fixed"), "concrete": CONCRETE, "loads": UNIFORM, "reinforcement": tables} | changes,
    )


def test_membrane_action_vanishes_with_its_restraint():
    plain = sw.strip_capacity(restrained()).plastic.bending
    found = [sw.membrane_action(restrained(), stiffness) for stiffness in (0, 1, 1e4, 1e6)]
    assert [found[0].bending, found[0].plain] == approx([plain, plain], rel=1e-5)
    assert found[1].bending == approx(plain, rel=1e-4)
    assert plain < found[2].bending < found[3].bending


def test_membrane_action_on_rigid_supports_matches_park_and_gambles_closed_form():
    model = restrained(concrete=CONCRETE.replace(E=1e6))
    found = sw.membrane_action(model, 1e15, deflection=0.03, code="AS3600:2009")
    h, delta, beta, (bottom, top) = 0.11, 0.03, 0.826, (177, 145)
    k = 0.85 * 32000
    expected = k * beta * h * (h / 2 * (1 - beta / 2) + delta / 4 * (beta - 3) + delta**2 / (8 * h) * (2 - beta / 2))
    expected += -((top - bottom) ** 2) / (4 * k) + (bottom + top) * (0.085 - h / 2 + delta / 2)
    assert found.nominal == approx(8 * expected / 2.29**2, rel=0.005)
    assert found.phi == approx(0.6) and "passes the balanced force" in found.warnings[0]


def test_membrane_action_is_limited_by_shear_and_keeps_to_its_conditions():
    found = sw.membrane_action(restrained(), "250 kN/mm/m", shear=30)
    assert (found.governs, found.factor) == ("shear", approx(60 / 2.29))
    for model in (restrained(ends=("fixed", "simple")), restrained(loads=[sw.Load(case="Q", force=1, at=(0.5, 0.5))])):
        with pytest.raises(sw.NotApplicableError):
            sw.membrane_action(model, 1e5)


def test_mechanisms_are_drawn(tmp_path):
    found = sw.collapse(simple(supports=[sw.Support(edges="all", kind="fixed")]), capacity=(30, 30), tolerance=0.1)
    for subject in (found, sw.strip_capacity(restrained()), sw.membrane_action(restrained(), 1e5)):
        assert imread(sw.plot(subject, path=tmp_path / "a.png")).std() > 0.03
