"""The cracked plate against curvature integrated by hand, the elastic plate, statics, and an independent trial."""

import math

import cracked_campaign
import numpy as np
import pytest
from checked_floors import across, area, on_grid, slab
from floors import box, flat_plate, turned
from pytest import approx
from scipy.optimize import brentq

import slabwright as sw
from fea.cracked import newton
from fea.cracked.opening import Opening
from fea.cracked.twisting import face_cracks

E, ES, FT, H = 30.1e6, 200e6, 3.0, 0.2
SHORT = sw.Stage(loads={"G": 1, "Q": 1})
LONG = sw.Stage(loads={"G": 1, "Q": 0.4}, creep=2.5, shrinkage=600e-6, beta=0.5)
STEEL, D = area(12, 150) / 1e6, H - 0.031


def strip(kinds=("simple", "simple"), span=5, degrees=0, q=4, **bars):
    supports = [each | {"kind": kind} for each, kind in zip(across([0, span], 1, degrees), kinds, strict=True) if kind]
    bars = {**(bars or {"bottom_x": "N12-150", "bottom_y": "N12-150"}), "angle": degrees}
    made = slab(turned(box(0, 0, span, 1), degrees), H, {"Q": q}, bars, supports=supports)
    return made.replace(concrete={"fc": 32, "nu": 0})


def sections(creep):
    """(1/EI, warping, Z) uncracked, and (1/EI, warping) cracked, for one layer of bars."""
    modulus = E / (1 + creep)
    n = ES / modulus
    y = (H * H / 2 + (n - 1) * STEEL * D) / (H + (n - 1) * STEEL)
    whole = H**3 / 12 + H * (y - H / 2) ** 2 + (n - 1) * STEEL * (D - y) ** 2
    x = brentq(lambda x: x * x / 2 - n * STEEL * (D - x), 0, D)
    cracked = x**3 / 3 + n * STEEL * (D - x) ** 2
    return (1 / modulus / whole, n * STEEL * (D - y) / whole, whole / (H - y)), (
        1 / modulus / cracked,
        n * STEEL * (D - x) / cracked,
    )


def zeta(moment, beta, strength=FT):
    return np.maximum(1 - beta * (1000 * strength * sections(0)[0][2] / np.maximum(moment, 1e-9)) ** 2, 0)


def curvature(moment, share, creep=0.0, shrinkage=0.0):
    whole, cracked = sections(creep)
    return (1 - share) * (moment * whole[0] + shrinkage * whole[1]) + share * (
        moment * cracked[0] + shrinkage * cracked[1]
    )


X = (np.arange(2000) + 0.5) / 2000


def simple_moment(load, span=5):
    return load * span**2 * X * (1 - X) / 2


def midspan(curvatures, span=5):
    return np.mean(curvatures * np.minimum(X, 1 - X) / 2) * span**2


@pytest.mark.parametrize("degrees", [0, 33])
@pytest.mark.parametrize(("stage", "load"), [(SHORT, 8.8), (LONG, 6.4)])
def test_a_simple_span_deflects_as_its_integrated_curvature(stage, load, degrees):
    moment = simple_moment(load)
    by_hand = midspan(curvature(moment, zeta(moment, stage.beta or 1), stage.creep, stage.shrinkage))
    found = sw.analyse_cracked(strip(degrees=degrees), [stage], FT, theory="kirchhoff")[0]
    assert found.at(*turned([(2.5, 0.5)], degrees)[0]).w == approx(by_hand, rel=0.02)


@pytest.mark.parametrize(("stage", "load"), [(SHORT, 10.8), (LONG, 7.2)])
def test_a_cantilever_deflects_as_its_integrated_curvature(stage, load):
    moment = load * (2.5 * (1 - X)) ** 2 / 2
    by_hand = np.mean(curvature(moment, zeta(moment, stage.beta or 1), stage.creep, stage.shrinkage) * (1 - X)) * 2.5**2
    found = sw.analyse_cracked(strip(("fixed", None), 2.5, q=6, top="N12-150"), [stage], FT, theory="kirchhoff")[0]
    assert found.at(2.5, 0.5).w == approx(by_hand, rel=0.02)


def test_cracks_from_early_loading_are_remembered_and_a_peak_does_not_creep():
    stages = [sw.Stage(loads={"G": 2}, maturity=0.8), LONG, SHORT]
    history = sw.analyse_cracked(strip(), stages, FT, theory="kirchhoff")
    early, sustained, peak = (simple_moment(load) for load in (9.6, 6.4, 8.8))
    share = zeta(early, 1, 0.8 * FT)
    long_term = curvature(sustained, np.maximum(share, zeta(sustained, 0.5)), 2.5, 600e-6)
    assert history[1].at(2.5, 0.5).w == approx(midspan(long_term), rel=0.02)
    share = np.maximum(share, zeta(peak, 0.5))
    at_peak = curvature(sustained, share, 2.5, 600e-6) + curvature(peak - sustained, share)
    assert history[2].at(2.5, 0.5).w == approx(midspan(at_peak), rel=0.02)
    change = history[2] - history[1]
    assert (change.load, change.section((2.5, 0), (2.5, 1)).moment) == approx((12, 2.4 * 25 / 8))


@pytest.mark.parametrize("theory", ["mindlin", "kirchhoff"])
def test_with_no_cracking_it_is_the_elastic_plate_and_creep_only_scales_it(theory):
    model = flat_plate((0, 5, 9), (0, 5), beams=[sw.Beam(line=[(0, 0), (9, 0)], width=0.3, depth=0.5)])
    pattern = sw.Pattern.checkerboard()
    elastic = sw.analyse(model, theory).combine({"Q": 1}, pattern)
    stages = [sw.Stage(loads={"Q": 1}, pattern=pattern, creep=creep) for creep in (0.0, 1.0, 2.0)]
    for factor, stage in enumerate(sw.analyse_cracked(model, stages, 1e4, theory=theory), start=1):
        assert (stage.at(2, 3).w, stage.at(2, 3).mxy) == approx((factor * elastic.at(2, 3).w, elastic.at(2, 3).mxy))
        assert stage.beam("B1", 2).moment == approx(elastic.beam("B1", 2).moment)
        assert stage.reactions["C2"].mx == approx(elastic.reactions["C2"].mx)


def test_a_spring_does_not_creep_and_a_settlement_relaxes():
    sprung = strip().replace(supports=across([0, 5], 1, kind="spring", stiffness=1000), reinforcement=[])
    assert sw.analyse_cracked(sprung, [LONG], 1e4)[0].at(0, 0.5).w == approx(6.4 * 2.5 / 1000)
    sunk = strip(("fixed", "fixed")).replace(
        loads=[{"case": "S", "settlement": 0.001, "support": "S2"}], reinforcement=[]
    )
    found = sw.analyse_cracked(sunk, [sw.Stage(loads={"S": 1}, creep=2.0)], 1e4, theory="kirchhoff")[0]
    assert found.reactions["S1"].force == approx(12 * E * H**3 / 12 * 0.001 / 125 / 3)


def test_a_fully_cracked_beam_keeps_its_stated_share_of_stiffness():
    beam = {"line": [(0, 0.5), (5, 0.5)], "EI": 1e7}
    model = strip(bottom="N12-150", top="N12-150").replace(beams=[beam], design={"cracked_beams": 0.25})
    found = sw.analyse_cracked(model, [SHORT.replace(beta=0.01)], 0.01, theory="kirchhoff")[0]
    assert found.beam("B1", 2.5).w == approx(5 * 8.8 * 5**4 / 384 / 0.25e7, rel=0.01)


def test_a_fully_cracked_column_keeps_its_stated_share_of_stiffness():
    model = slab(
        box(0, 0, 2, 2), H, [{"case": "Q", "force": 10, "at": (2, 1)}], {"top": "N12-150", "bottom": "N12-150"}
    )
    model = model.replace(columns=[{"at": (1, 1), "size": 0.3, "below": 3}], design={"cracked_columns": 0.4})
    found = sw.analyse_cracked(model, [sw.Stage(loads={"Q": 1}, beta=0.0)])[0]
    assert found.at(1.1, 1).w / 0.1 == approx(10 / (0.4 * 4 * E * 0.3**4 / 12 / 3), rel=0.01)


def test_a_square_on_walls_cracks_in_twisting_as_an_independent_trial_found():
    mat = {"bottom": "N12-200", "top": "N12-200"}
    square = slab(box(0, 0, 6, 6), 0.14, {"G": 1, "Q": 7}, mat, supports=[{"edges": "all"}])
    found = [1000 * sw.analyse_cracked(square, [stage])[0].at(3, 3).w for stage in (SHORT, LONG)]
    assert found == approx([47.3, 48.5], rel=0.05)


@pytest.fixture(scope="module")
def bays():
    strips = [{"strip": name, "top": "N16-150"} for name in ("column", "edge")]
    grid = {"x": [0, 7, 14, 21], "y": [0, 7, 14, 21]}
    mat = {"bottom": "N12-200", "top": "N12-200"}
    return slab(None, 0.22, {"G": 1, "Q": 3}, mat, more_bars=strips, grid=grid, columns=on_grid(0.5))


@pytest.mark.parametrize(
    ("stages", "expected"), [([SHORT], 7.7), ([LONG], 19.9), ([sw.Stage(loads={"G": 2}, maturity=0.8), LONG], 33.2)]
)
def test_a_flat_plate_deflects_as_an_independent_trial_found(bays, stages, expected):
    assert 1000 * sw.analyse_cracked(bays, stages)[-1].inner.deflections.max() == approx(expected, rel=0.05)


def test_every_stage_balances_statics_across_a_span(bays):
    history = sw.analyse_cracked(bays)
    assert [stage.name for stage in history.stages] == ["construction", "finishes", "sustained", "peak"]
    for stage, load in zip(history, (1.5 * 5.28 + 1.25, 5.28, 7.48, 8.38), strict=True):
        first, middle, last = (stage.section((x, -1), (x, 22)).moment for x in (7.3, 10.5, 13.7))
        assert middle - (first + last) / 2 == approx(load * 21.5 * 6.4**2 / 8, rel=1e-7)
        assert stage.reactions.total == approx(load * 21.5**2)
    assert not history.warnings


def test_a_face_has_the_slope_of_its_own_law():
    random = np.random.default_rng(1)
    x, y = (Opening(*random.uniform([1, 0, 0.5, -0.5], [9, 1, 1, 0.5], (50, 4)).clip(0).T) for _ in "xy")
    moments, step = random.uniform(1, 3, (50, 3)) * [1, 1, -1], np.array([1e-5, -2e-5, 3e-5])
    below, at, above = (face_cracks(x, y, moments + n * step, np.full(50, 0.05), np.zeros(50)) for n in (-1, 0, 1))
    assert (above.curvature - below.curvature) / 2 == approx(at.tangent @ step, rel=1e-3, abs=1e-7)


def test_the_table_gives_the_range_and_the_picture_fields_give_the_cracks():
    history = sw.analyse_cracked(strip(), [SHORT], FT, theory="kirchhoff")
    row, moment = history.to_dataframe().iloc[0], simple_moment(8.8)
    for heading, strength in (("w if 20 % weaker (mm)", 2.4), ("w if 20 % stronger (mm)", 3.6)):
        assert row[heading] == approx(1000 * midspan(curvature(moment, zeta(moment, 1, strength))), rel=0.02)
    grid = history[0].to_pyvista()
    assert (grid["cracked_bottom"].max(), grid["cracked_top"].max()) == approx((zeta(moment, 1).max(), 0), abs=0.01)
    assert "3 MPa" in str(history)


def test_yielded_bars_and_a_cracked_face_with_none_are_said():
    (found,) = sw.analyse_cracked(strip(q=16), [SHORT]).yielded
    lever = D - brentq(lambda x: x * x / 2 - ES / E * STEEL * (D - x), 0, D) / 3
    assert (found.moment, found.limit) == approx((20.8 * 25 / 8, STEEL * 500e3 * lever), rel=0.01)
    bare = sw.analyse_cracked(strip(("fixed", None), 2.5, q=6), [SHORT])
    assert "top face has cracked where it has no x bars" in bare.warnings[0] and "YIELDED" in repr(bare)


def test_a_stage_that_does_not_converge_is_refused_by_name(monkeypatch):
    monkeypatch.setattr(newton, "MOST_STEPS", 0)
    with pytest.raises(sw.AnalysisError, match=r"'propping'.* did not converge"):
        sw.analyse_cracked(strip(), [SHORT.replace(name="propping")])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sw.Stage(loads={"G": 1}, shrinkage=600), "such as 600e-6"),
        (lambda: sw.Stage(loads={"G": math.nan}), "finite"),
        (lambda: sw.analyse_cracked(strip(), []), "one Stage or more"),
        (lambda: sw.analyse_cracked(strip(), [LONG, LONG.replace(creep=1.0)]), "had reached 2.5"),
        (lambda: sw.analyse_cracked(strip(), [sw.Stage(loads={"W": 1})]), "no load case 'W'"),
        (lambda: sw.analyse_cracked(strip(), tensile_strength=0), "above zero"),
        (lambda: sw.analyse_cracked(strip().replace(reinforcement=[])), "the floor has none"),
        (lambda: sw.analyse_cracked(strip(), [SHORT])[0] - sw.analyse_cracked(strip(), [SHORT])[0], "same history"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, words):
    with pytest.raises(sw.SlabError, match=words):
        call()


@pytest.mark.parametrize("seed", [1, 2, 3, 4])
def test_a_seeded_floor_converges_in_balance(seed):
    assert cracked_campaign.trial(seed)["residual"] < 1e-8


def test_a_square_mesh_on_the_far_face_warps_the_slab_alike_at_any_angle():
    model = strip(("fixed", None), 2, top_x="N16-125", top_y="N10-300")
    tips = [
        sw.analyse_cracked(
            model.replace(reinforcement=[*model.reinforcement, {"bottom": 140, "bar": 0.001, "angle": angle}]),
            [LONG],
            1e4,
        )[0]
        .at(2, 0.5)
        .w
        for angle in (0, 45)
    ]
    assert tips[1] == approx(tips[0], rel=0.01)


def test_a_thin_part_creeps_and_shrinks_alike_however_it_is_drawn():
    thin, thick = (box(0, 0, 2.5, 1), 0.14), (box(2.5, 0, 5, 1), 0.3)
    found = []
    for (_, general), (region, thickness) in ((thin, thick), (thick, thin)):
        model = strip().replace(
            slab={"thickness": general, "outline": box(0, 0, 5, 1)}, zones=[{"region": region, "thickness": thickness}]
        )
        found.append(sw.analyse_cracked(model)[-1])
    assert found[0].stage.creep == approx(sw.as3600.creep_coefficient(32, 0.14, 30 * 365 - 14, 14))
    assert found[0].at(2, 0.5).w == approx(found[1].at(2, 0.5).w, rel=0.01)


def test_an_upward_patch_does_not_take_its_whole_case_out_of_the_usual_history():
    model = strip().replace(
        loads=[{"case": "Q", "pressure": 5}, {"case": "Q", "pressure": -1, "region": box(0, 0, 0.5, 1)}]
    )
    assert sw.analyse_cracked(model)[-1].load == approx(24 + 0.7 * 24.5)
