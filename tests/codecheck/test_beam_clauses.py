"""The clauses for beams, anchorage and cover, against numbers worked by hand from their formulas.

The lengths of plain and compression bars are those that INNOCALC publishes.
"""

import math

import pytest
from pytest import approx

import slabwright as sw

code = sw.as3600
FOUR_N24, N10_AT_200 = math.pi * 24**2, math.pi * 25 * 5


def test_a_continuous_tee():
    assert code.flange_width(0.3, 8, continuous=True) == approx(1.42)
    assert (code.flange_width(0.3, 8, "L"), code.flange_width(0.3, 8, gap=1)) == approx((1.1, 1.3))
    found = code.beam_bending_strength(32, 1810, 0.54, 0.3, 1.42, 0.15)
    assert (1000 * 0.89 * found.ku * 0.54, found.ku) == approx((24.8, 0.052), rel=0.01)
    assert found.capacity == approx(405.8, abs=0.05)


def test_a_stress_block_that_reaches_the_web():
    stress = 0.802 * 32e3
    in_flange = stress * 0.08 * 0.3
    block = (1500 - in_flange) / (stress * 0.3)
    expected = in_flange * (0.54 - 0.04) + (1500 - in_flange) * (0.54 - block / 2)
    assert code.beam_bending_strength(32, 3000, 0.54, 0.3, 0.6, 0.08).nominal == approx(expected)


@pytest.mark.parametrize(
    ("flange", "thickness", "in_tension", "alpha"),
    [
        (None, None, False, 0.2),
        (1.2, 0.15, False, 0.2 * 4**0.25),
        (1.2, 0.36, False, 0.2 + 3 * 0.06),
        (1.2, 0.15, True, 0.2 * 4 ** (2 / 3)),
        (1.2, 0.48, True, 0.2 + 3 * 0.12),
    ],
)
def test_minimum_steel(flange, thickness, in_tension, alpha):
    expected = alpha * (600 / 540) ** 2 * 0.6 * 32**0.5 / 500 * 300 * 540
    assert code.beam_minimum_steel(32, 0.3, 0.6, 0.54, flange, thickness, in_tension) == approx(expected)


def test_shear_by_the_simplified_method():
    found = code.beam_shear_strength(32, 0.3, 0.6, 0.54, 2 * N10_AT_200)
    assert (found.dv, found.concrete, found.fitments, found.capacity) == approx((0.486, 123.7, 262.7, 289.8), abs=0.05)
    assert (found.crushing, code.minimum_fitments(32, 0.3)) == approx((1098, 272), abs=0.6)


def test_fitments_under_the_minimum_count_for_nothing():
    expected = 400 / 700 * 0.7 * 200 / (1000 + 1.3 * 486) * 300 * 486 * 32**0.5 / 1000
    assert code.beam_shear_strength(32, 0.3, 0.6, 0.54, 250).capacity == approx(expected)


def test_shear_by_the_general_method():
    strain = (200 / 0.486 + 150) * 1000 / (2 * 200000 * FOUR_N24)
    assert code.web_strain(200, 150, 0.486, FOUR_N24) == approx(strain)
    found = code.beam_shear_strength(32, 0.3, 0.6, 0.54, 2 * N10_AT_200, strain=strain)
    assert (found.angle, found.kv) == approx((29 + 7000 * strain, 0.4 / (1 + 1500 * strain)))
    with pytest.raises(sw.NotApplicableError, match="Give a strain"):
        code.beam_shear_strength(80, 0.3, 0.6, 0.54)


def test_torsion():
    hoop, enclosed, cot = (0.23, 0.53), 0.23 * 0.53, 1 / math.tan(math.radians(36))
    assert (code.cracking_torque(32, 0.3, 0.6), code.torsion_strength(hoop, N10_AT_200)) == approx((33.6, 56), abs=0.05)
    assert code.torsion_tension(20, hoop) == approx(0.5 * 20 * 0.92 * 1.52 * cot / (2 * 0.85 * enclosed))
    stress = math.hypot(150 / (0.3 * 0.486), 20 * 1.52 / (1.7 * enclosed**2))
    assert code.crushing_shear(150, 20, 0.3, 0.486, hoop) == approx(stress * 0.3 * 0.486)


def test_spacings():
    assert [code.fitment_spacing(*each) for each in ((0.4,), (0.8,), (0.4, True), (0.8, True))] == approx(
        [0.2, 0.3, 0.3, 0.5]
    )
    assert (code.restraint_spacing(0.3, 0.6), code.restraint_spacing(0.2, 1.0, cantilever=True)) == approx((18, 4))


def test_development_and_laps():
    assert [1000 * code.development_length(bar, 32, 0.025) for bar in (0.012, 0.016)] == approx([370, 558], abs=0.5)
    assert code.development_length(0.012, 50, 0.04, plain=True) == approx(0.522)
    assert code.development_length(0.016, 32, 0.025, top=True, cogged=True) == approx(1.3 * 0.558 / 2, rel=1e-3)
    assert code.lap_length(0.016, 32, 0.025) == approx(1.25 * 0.558, rel=1e-3)
    lengths = [code.compression_development_length(size / 1000, 32) for size in (10, 12, 16, 20, 24, 28, 32, 36)]
    assert [10 * math.ceil(100 * each) for each in lengths] == [220, 270, 350, 440, 530, 610, 700, 790]
    assert (code.curtailment_extension(0.016, 0.2), code.curtailment_extension(0.02, 0.2)) == approx((0.2, 0.24))


def test_cover():
    found = [code.required_cover(*each) for each in (("A1", 20), ("B1", 32), ("B1", 39), ("B2", 32), ("C2", 65))]
    assert found == [(0.02, False), (0.04, False), (0.04, False), (0.065, True), (0.065, False)]
    with pytest.raises(sw.NotApplicableError, match="needs concrete of 50 MPa"):
        code.required_cover("C1", 32)
