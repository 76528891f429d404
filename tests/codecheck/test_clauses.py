"""The clauses. Expected values are published, or worked from the clause's formula as written out here."""

import inspect
import math

import pytest
from floors import failures
from pytest import approx

import slabwright as sw
from validation.laboratory import sria_sections
from validation.plates import calculation_sheet, panel_tables
from validation.rows import table

code = sw.as3600


@pytest.mark.parametrize(
    ("rows", "count"),
    [
        (calculation_sheet.strength_moments, 36),
        (calculation_sheet.deflections, 9),
        (sria_sections.capacities, 40),
        (sria_sections.two_way_designs, 4),
        (panel_tables.table_a, 81),
        (panel_tables.table_b, 69),
    ],
)
def test_published_values_are_matched(rows, count):
    rows = list(rows())
    assert failures(rows) == []
    assert sum(row.status == "pass" for row in rows) == count


@pytest.mark.parametrize("name", "AB")
def test_the_tables_hold_the_transcribed_values(name):
    for row in table(f"as3600/table_6_10_3_2_{name}"):
        found = code.panel_moments(
            1, {"all": 1, ">2.0": 3}.get(row["ratio"]) or float(row["ratio"]), int(row["case"]), 1, name
        )
        value = {
            "beta_x": found.mx,
            "beta_y": found.my,
            "alpha_x": found.mx_edge / found.mx,
            "alpha_y": found.my_edge / found.my,
        }
        assert value[row["coefficient"]] == approx(float(row["value"]))


def test_a_panel_just_past_the_step_is_told_both_values():
    found = code.panel_moments(lx=2.25, ly=4.55, case=9, load=10)
    assert (found.mx, found.at_two.mx) == approx((0.125 * 50.625, 0.1 * 50.625))
    assert "step" in found.note
    assert code.panel_moments(2, 4, 9, 10).at_two is code.panel_moments(2, 6, 9, 10).at_two is None


def test_edge_moments_and_interpolation():
    a, b = (code.panel_moments(2, 2.1, 6, 25, name) for name in "AB")
    assert (a.mx, a.mx_edge, a.my_discontinuous) == approx((3.8, 1.33 * 3.8, 1.75))
    assert (b.mx, b.mx_edge, b.mx_discontinuous) == approx((3.35, 2.1 * 3.35, 0.8 * 3.35))
    assert [code.edge_case(*edges) for edges in ((0, 0), (0, 1), (2, 0), (1, 2), (2, 1))] == [1, 2, 5, 7, 8]


def test_every_clause_cites_its_edition():
    assert all(
        ("AS 3600:20" in (text := inspect.getdoc(getattr(code, name)))) or "1170.0:2002" in text
        for name in code.__all__
    )


SHRINKING = (0.8 + 1.2 / math.e) * 10950**0.8 / (10950**0.8 + 30)
CREEPING = (1 + 1.12 * math.exp(-1.6)) * 10950**0.8 / (10950**0.8 + 30) * 2.7 / (1 + math.log10(28))


@pytest.mark.parametrize(
    ("found", "expected"),
    [
        (lambda: code.concrete_modulus(32, 2400), 2400**1.5 * 0.043 * 35**0.5),
        (lambda: code.concrete_modulus(50, 2000), 2000**1.5 * (0.024 * 53**0.5 + 0.12)),
        (lambda: code.shrinkage_strain(32, 0.2), 87e-6 + SHRINKING * 0.65 * 0.74 * 800e-6),
        (lambda: code.shrinkage_strain(65, 0.2, environment="arid"), 210e-6 + SHRINKING * 0.7 * 0.575 * 800e-6),
        (lambda: code.shrinkage_strain(32, 0.2, edition=2009), 46e-6 + SHRINKING * 0.65 * 0.744 * 1000e-6),
        (lambda: code.creep_coefficient(32, 0.2), CREEPING * 0.65 * 3.4),
        (lambda: code.creep_coefficient(32, 0.2, stress=21), CREEPING * 0.65 * 3.4 * math.exp(0.225)),
        (lambda: code.creep_coefficient(100, 0.2), CREEPING * 0.7 / (1 + 1.12 * math.exp(-1.6)) * 1.5),
        (lambda: code.stress_block(32), (0.802, 0.89)),
        (lambda: code.stress_block(120), (0.67, 0.67)),
        (lambda: code.stress_block(20, 2009) + code.stress_block(65, 2009), (0.85, 0.85, 0.805, 0.67)),
        (lambda: [code.bending_factor(k) for k in (0.1, 0.48, 0.7)], [0.85, 0.72, 0.65]),
        (lambda: [code.bending_factor(k, "N", 2009) for k in (0.1, 0.48, 0.7)], [0.8, 0.67, 0.6]),
        (lambda: [code.bending_factor(0.1, "L", edition) for edition in (2009, 2018)], [0.64, 0.65]),
        (lambda: code.bending_capacity(32, 1000, "200 mm"), 0.85 * 500 * (0.2 - 500 / (2 * 0.802 * 32000))),
        (lambda: code.steel_for_moment(-0.85 * 500 * (0.2 - 500 / (2 * 0.802 * 32000)), 32, 0.2), 1000),
        (lambda: code.steel_for_moment(400, 32, 0.2), math.inf),
        (lambda: code.minimum_steel(25, 0.125, 0.06625, "four sides"), 0.19 * 125**2 / 66.25 * 3 / 500 * 1000),
        (lambda: [code.maximum_spacing(t) for t in (0.12, 0.2)], [0.24, 0.3]),
        (lambda: code.steel_stress_limit(0.012, 0.1, 0.2), 270),
        (lambda: code.steel_stress_limit(0.012, 0.35, 0.4, 0.2), 175),
        (lambda: code.steel_stress_limit(0.006, None, 0.4, edition=2009), 400),
        (lambda: [code.shrinkage_steel(0.2, "strong"), code.shrinkage_steel(0.2, "strong", False)], [1200, 350]),
        (lambda: code.shrinkage_steel(0.8, "moderate", primary=True), 0.75 * 0.0035 * 500_000),
        (lambda: code.shear_capacity(25, 0.17, 0.2), 0.7 * 0.15 * 153 * 5),
        (lambda: code.shear_capacity(25, 0.17, 0.2, amendment=1), 0.7 * 0.10 * 153 * 5),
        (lambda: code.shear_capacity(65, 0.46, 0.51), 0.7 * 0.7 * 200 / (1000 + 1.3 * 414) * 414 * 8),
        (lambda: code.shear_capacity(80, 1.0, steel_area=8000, edition=2009), 0.7 * 0.8 * 1000 * 4 * 0.2),
        (lambda: code.general_shear_capacity(25, 0.2, 0.23, 1000, 54, 100), 0.7 * 0.16 * 1300 / 1160 * 180 * 5),
        (lambda: code.concentrated_load_width(0.2, 1, 4, edge=0.3), 1.3),
        (lambda: [code.needs_patterns(4, 3, edition) for edition in (2009, 2018)], [False, True]),
        (lambda: code.service_combinations("storage")[1]["Q"], 0.6),
        (lambda: code.one_way_moments([4, 4], 10, "L")[0], (0, 160 / 11, -20)),
        (lambda: code.one_way_moments([4] * 4, 10, ends=("beam", "column"))[1], (-16, 10, -160 / 11)),
        (lambda: code.one_way_moments([4] * 4, 10, ends=("beam", "column"))[3].end, -10),
        (lambda: code.one_way_shears([4, 4], 10)[0], (20, 40 / 7, 23)),
        (lambda: sum(code.panel_edge_loads(3, 5, 1, 10)), 150),
        (lambda: code.panel_edge_loads(4, 4, 3, 10), (44, 32, 44, 44)),
        (lambda: code.static_moment(10, 6, 7, (0.25, 0.25)), 60 * 6.65**2 / 8),
        (lambda: code.flat_slab_moments(100, end="spandrel"), (-70, 50, -30)),
        (lambda: code.least_transfer_moment(5, 4, 6, 7, 6), 0.06 * 6 * (9 * 49 - 6 * 36)),
        (lambda: code.cracked_section(290, 0.06625, 26700).axis, 0.014931707),
        (lambda: code.cracking_moment(25, 0.2, 0.16, 800, 600e-6), 1000 * 0.04 / 6 * (3 - 0.0125 * 120 / 1.25)),
        (lambda: code.effective_inertia(5, 10, 0.2, 0.16, 400, 30000), 0.6 * 0.008 / 12),
        (lambda: code.effective_inertia(5, 10, 0.2, 0.16, 800, 30000), 0.008 / 12),
        (lambda: [code.long_term_multiplier(area, 100) for area in (0, 50, 200)], [2, 1.4, 0.8]),
        (lambda: code.span_inertia(8e-4, 2e-4, 6e-4), 6e-4),
        (lambda: [code.deflection_constant(3, 4, ly) for ly in (4, 5.5, 12)], [3.4, 2.525, 1.75]),
        (lambda: code.span_to_depth_limit(6, 4, 30000, 1.75), 1.75 * (120000 / 24) ** (1 / 3)),
        (
            lambda: code.span_to_depth_limit(6, 4, 30000, 2.1, 0.95, 500, incremental=True),
            0.95 * 2.1 * (60000 / 18) ** (1 / 3),
        ),
    ],
)
def test_a_clause_gives_its_formulas_value(found, expected):
    assert found() == approx(expected, rel=1e-6)


def test_the_2009_effective_inertia_is_bransons():
    cracked = code.cracked_section(800, 0.16, 30000).inertia
    assert code.effective_inertia(20, 10, 0.2, 0.16, 800, 30000, 2009) == approx(cracked + (0.008 / 12 - cracked) / 8)


def test_compression_steel_and_over_reinforcement_follow_strain_compatibility():
    block = 0.802 * 32000 * 0.89  # kN for each metre of neutral-axis depth, chosen as 0.09 m and then 0.2 m
    compression = 1.0 * (600 * (1 - 0.03 / 0.09) - 0.802 * 32)
    doubly = code.bending_strength(
        32, 2 * (0.09 * block + compression), 0.3, compression_area=1000, compression_depth=0.03
    )
    assert (doubly.ku, doubly.nominal) == approx((0.3, 0.09 * block * (0.3 - 0.445 * 0.09) + compression * 0.27))
    over = code.bending_strength(32, 1000 * 0.2 * block / 300, 0.3)
    assert (over.ku, over.phi, over.nominal) == approx((2 / 3, 0.65, 0.2 * block * (0.3 - 0.089)))


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: code.bending_capacity(fc=32, steel_area=354, d=85), 'd: 85 m is implausible.*"85 mm"'),
        (lambda: code.bending_capacity(fc=32, steel_area=354e-6, d=0.085), "m2/m"),
        (lambda: code.bending_capacity(32, 354, 0.085, edition=2001), "2009 or 2018"),
        (lambda: code.bending_capacity(15, 354, 0.085), "covers 20 to 120"),
        (lambda: code.bending_capacity(32, 354, depth=0.085), "unknown key"),
        (lambda: code.panel_moments(4, 3, 1, 10), "Swap them"),
        (lambda: code.panel_moments(3, 3, 10, 10), "case"),
        (lambda: code.shear_capacity(80, 0.17, 0.2), "stops at 65"),
        (lambda: code.shear_capacity(32, 0.17, edition=2009), "needs steel_area"),
        (lambda: code.one_way_moments([4, 5], 10), r"ratio of 1\.2"),
        (lambda: code.span_to_depth_limit(3, 4, 30000, 1.4), "no more than the permanent"),
    ],
)
def test_a_clause_refuses_what_it_does_not_cover(ask, words):
    with pytest.raises(sw.SlabError, match=words):
        ask()
