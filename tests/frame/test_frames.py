"""Equivalent frames and the pattern-load estimate."""

import json
import math

import numpy as np
import pytest
from floors import EXAMPLES, box, failures, flat_plate
from matplotlib.image import imread
from pytest import approx

import slabwright as sw
from frame.patterns.panel_series import series_ratios
from slabwright._cli import main
from validation.laboratory import illinois_frames
from validation.laboratory.illinois_frames import illinois_floor
from validation.rows import table

METHODS = ("jirsa", "aci318", "as3600")
E, INCH = 30e6, 0.0254


def test_the_computed_rows_of_tables_a1_to_a3_are_matched():
    rows = list(illinois_frames.against_tables())
    assert len(rows) == 2 * (27 + 10)
    assert failures(rows) == []


@pytest.mark.parametrize("row", table("jirsa1963/frame_constants"), ids=lambda row: row["structure"] + row["joint"])
def test_the_constants_match_an_independent_working_of_appendix_a(row):
    model = illinois_floor(row["structure"][:2])
    frame, modulus = sw.analyse_frame(model, "x", 1), 1000 * model.concrete.E
    index = {"interior": 1, "deep_edge": 3}.get(row["joint"], 0)
    joint = frame.joints[index]
    found = [frame.members[1].inertia / INCH**4, joint.C / INCH**4]
    found += [stiffness / modulus / INCH**3 for stiffness in (joint.Kc, joint.Kt, joint.Kbc)]
    keys = "I_span_in4", "C_in4", "Kc_over_E_in3", "Kt_over_E_in3", "Kbc_over_E_in3"
    assert found == approx([float(row[key]) for key in keys], rel=6e-4)
    assert (joint.before if index else joint.after) / INCH == approx(float(row["x_reaction_in"]), abs=0.005)


def test_a_flat_plate_span_has_the_tabulated_non_prismatic_constants():
    # c1/l1 = c2/l2 = 0.1 in the PCA Notes on ACI 318 (recalled): k = 4.18, carry-over 0.51, moment 0.0847.
    model = flat_plate((0, 6, 12), (0, 6, 12), columns=[sw.Column(at="grid", size=0.6, below=3)])
    frame = sw.analyse_frame(model, "x", 1, "aci318")
    member = frame.members[0]
    assert (member.K_start / (E * 0.004 / 6), member.carry_start) == approx((4.18, 0.51), abs=0.005)
    assert frame["Q"].fixed_end_moments[0].start / (60 * 36) == approx(-0.0847, abs=5e-5)


def test_the_idealised_frame_of_one_bay_is_a_portal():
    model = flat_plate((0, 6), (0, 5), columns=[sw.Column(at="grid", size=0.4, below=3, above=4)])
    patch = sw.Load(case="Q", pressure=10, region=box(0, -0.2, 6, 5.2))
    live = sw.analyse_frame(model.replace(loads=[patch]), "x", 0, "as3600")["Q"]
    columns, beam = 4 * E * 0.4**4 / 12 * (1 / 3 + 1 / 4), 2 * E * 2.7 * 0.2**3 / 12 / 6
    expected = 27 * 36 / 12 * columns / (columns + beam)
    assert (live.moment(0), live.reactions.moment_below[0]) == approx((-expected, expected * 4 / 7), rel=1e-9)


def test_an_edge_frame_has_one_torsion_arm_and_aci_magnifies_it_beside_a_beam():
    model = flat_plate((0, 6, 12), (0, 5, 12))
    constant = (0.4 - 0.63 * 0.2) * 0.2**3 / 3
    arms = [9 * E * constant / (span * (1 - 0.5 / span) ** 3) for span in (5, 7)]
    edge, inner = (sw.analyse_frame(model, "x", line, "aci318").joints[1].Kt for line in (0, 1))
    assert (edge, inner) == approx((arms[0], sum(arms)))
    beamed = model.replace(beams=[sw.Beam(line=[(0, 5), (12, 5)], width=0.3, depth=0.6)])
    inertia = 0.004 + 0.3 * 0.4**3 / 12 + 1.2 * 0.12 / 1.32 * 0.3**2
    assert sw.analyse_frame(beamed, "x", 1, "aci318").joints[1].Kt == approx(sum(arms) * inertia / 0.004)
    assert sw.analyse_frame(beamed, "x", 1, "jirsa").joints[1].Kt == approx(
        sw.analyse_frame(model, "x", 1).joints[1].Kt
    )


@pytest.mark.parametrize(("method", "reach"), [("jirsa", 0.2 * 0.7 / 0.9), ("aci318", 0.2), ("as3600", 0.14)])
def test_each_method_has_its_own_critical_section(method, reach):
    live = sw.analyse_frame(flat_plate(), "x", 1, method)["Q"]
    section = live.sections().section(1, "start")
    relief = 0 if method == "jirsa" else 50 * reach**2 / 2
    assert section.s == approx(5 + reach)
    assert section.moment == approx(live.moment(5) + live.shear(5) * reach - relief)


@pytest.mark.parametrize("method", METHODS)
def test_every_span_balances_statics(method):
    columns = [sw.Column(at="grid", diameter=0.4, capital=1, drop=sw.Drop(size=2, thickness=0.3), below=3, above=3)]
    live = sw.analyse_frame(flat_plate(columns=columns, outline=box(-2, -1, 19, 18)), "y", 2, method)["Q"]
    for start, end in ((0, 6), (6, 10), (10, 17)):
        ends = live.moment(start), live.moment(end, "before")
        assert live.moment((start + end) / 2) - sum(ends) / 2 == approx(65 * (end - start) ** 2 / 8, rel=1e-9)
    assert live.moment([0, 17], "before")[0] == approx(-65 / 2, rel=1e-9)


@pytest.mark.parametrize("direction", ["x", "y"])
def test_the_frames_together_carry_every_load_once(direction):
    model = sw.read(EXAMPLES / "beam_and_slab.toml")
    extra = [sw.Load(case="P", force=9, at=(3, 2.5)), sw.Load(case="P", line_load=2, line=[(1, 1), (13, 10)])]
    extra += [sw.Load(case="P", line_load=3, line=[(9, 0), (9, 10)])]
    model = model.replace(loads=[*model.loads, *extra])
    frames = [sw.analyse_frame(model, direction, line) for line in range(3 if direction == "x" else 4)]
    totals = [sum(frame[case].reactions.total for frame in frames) for case in ("G", "Q", "P")]
    shared = 0.35 * (2 + 6 / 2 + 4 / 4)  # where beams cross, meet in a T, and meet at a corner
    dead = 18.4 * 12 * (24 * 0.18 + 1) + 5 * 4.4 + (94 - shared) * 0.35 * 0.42 * 24
    assert totals == approx([dead, 18.4 * (3 * 12 + 1.8), 9 + 30 + 30], rel=1e-9)


def test_moments_are_shared_to_the_strips_by_each_codes_table():
    def shares(model, method):
        sections = sw.analyse_frame(model, "x", 1, method)["Q"].sections()[:3]
        assert [s.column_strip + s.middle_strip for s in sections] == approx([s.moment for s in sections])
        return [s.column_strip / s.moment for s in sections], sections[1].beam / sections[1].moment

    square = flat_plate((0, 6, 12), (0, 6, 12))
    assert shares(square, "as3600") == (approx([1, 0.6, 0.75]), 0)
    beta = (0.4 - 0.63 * 0.2) * 0.2**3 / 3 / (2 * 0.004)
    assert shares(square, "aci318") == (approx([1 - 0.1 * beta, 0.6, 0.75]), 0)
    found, beam = shares(square.replace(beams=[sw.Beam(line=[(0, 6), (12, 6)], width=0.3, depth=0.8)]), "aci318")
    assert (found[1:], beam) == (approx([0.75, 0.75]), approx(0.85 * 0.75))


def test_a_wall_across_the_frame_is_a_support_with_no_torsion_member():
    wall = sw.Wall(line=[(18, 0), (18, 17)], thickness=0.2, below=3)
    columns = [sw.Column(at=(x, y), size=0.4, below=3) for x in (0, 5, 12) for y in (0, 6, 10, 17)]
    joint = sw.analyse_frame(flat_plate(columns=columns, walls=[wall]), "x", 1).joints[-1]
    assert (joint.name, joint.Kt, joint.Kbc) == ("W1", math.inf, approx(5 * 4 * E * 0.2**3 / 12 / 3))


def test_what_a_frame_cannot_represent_is_flagged_or_refused():
    warnings = " ".join(sw.analyse_frame(sw.read(EXAMPLES / "flat_plate.toml"), "x", 1).warnings)
    assert "Core runs along the frame" in warnings and "openings" not in warnings  # both are within middle strips
    assert "openings[0] narrows" in sw.analyse_frame(flat_plate(openings=[box(5.3, 5, 6.3, 7)]), "x", 1).warnings[0]
    stray = flat_plate(columns=[sw.Column(at="grid", size=0.4, below=3), sw.Column(at=(8, 4), size=0.3, below=3)])
    assert "off the frame's line" in sw.analyse_frame(stray, "x", 1).warnings[0]
    with pytest.raises(sw.NotApplicableError, match="along its length"):
        sw.analyse_frame(flat_plate(walls=[sw.Wall(line=[(0, 6), (18, 6)], thickness=0.2, below=3)]), "x", 1)
    with pytest.raises(sw.RequestError, match="from 0 to 3"):
        sw.analyse_frame(flat_plate(), "x", 4)


def test_the_command_prints_frames_and_writes_their_diagrams(tmp_path, capsys):
    arguments = ["run", str(EXAMPLES / "beam_and_slab.toml"), "--method", "frame"]
    assert main([*arguments, "--json"]) == 0
    assert len(json.loads(capsys.readouterr().out)["frames"]) == 7
    assert main([*arguments, "--direction", "y", "--line", "1", "--out", str(tmp_path)]) == 0
    assert "frame along y on x = 6" in capsys.readouterr().out
    assert imread(tmp_path / "frame_y1.png").std() > 0.05


def test_the_series_gives_the_independent_series_ratios():
    rows = [row for row in table("jirsa1963/table3_slab_positive") if row["load"] != "uniform"]
    found = [series_ratios(float(row["aspect_a_b"]), float(row["H_a"]))[row["load"] != "strip"] for row in rows]
    assert found == approx([float(row["alpha_series"]) for row in rows], abs=0.002)


def test_the_printed_ratios_are_table_3s_and_are_unsafe_on_flexible_beams():
    for row in (row for row in table("jirsa1963/table3_slab_positive") if row["load"] != "uniform"):
        found = sw.pattern_ratios(float(row["aspect_a_b"]), float(row["H_a"]), 0, 0, printed=True)
        assert found[row["load"] != "strip"] == approx(float(row["alpha_printed"]))
    assert [sw.pattern_ratios(1, 1, 0, 0, printed)[0] for printed in (True, False)] == approx([1.59, 2.05], abs=0.005)


@pytest.mark.parametrize(("k", "printed", "corrected"), [(0.3, 1.44, 1.76), (0.2, 1.49, 1.86)])
def test_the_example_of_section_6_3(k, printed, corrected):
    assert sw.pattern_ratios(1, 1, 0, k / (1 - k), printed=True) == approx((printed, 1.07), abs=0.005)
    assert sw.pattern_ratios(1, 1, 0, k / (1 - k))[0] == approx(corrected, abs=0.005)


def test_the_estimates_of_section_6_4_follow_from_the_printed_stiffnesses():
    rows = list(illinois_frames.against_section_6_4())
    assert len(rows) == 20
    assert failures(rows) == []


@pytest.mark.parametrize(
    ("name", "beams", "ratios", "beta", "acceptable"),
    [
        ("F1", "flanged", (0, 0, 12.8), 0.72, True),
        ("F2", "flanged", (0, 0, 1.06), 0.85, False),
        ("T1", "rectangular", (1.85, 1.00, 3.5), 0.81, True),
        ("T2", "rectangular", (0.40, 0.38, 8.8), 0.66, True),
    ],
)
def test_stiffness_ratios_follow_from_the_floor(name, beams, ratios, beta, acceptable):
    found = sw.estimate_patterns(illinois_floor(name), "y", beams=beams, printed=True)
    assert np.array([found.H, found.J, found.K]) == approx(ratios, rel=0.005)
    assert (found.beta, found.acceptable) == (approx(beta, abs=0.01), acceptable)


def test_the_estimate_keeps_to_its_conditions():
    with pytest.raises(sw.NotApplicableError, match="at an edge"):
        sw.estimate_patterns(flat_plate(), panel=(0, 1))
    with pytest.raises(sw.NotApplicableError, match=r"0\.5 to 2"):
        sw.estimate_patterns(flat_plate((0, 9, 18, 27)))


@pytest.mark.parametrize("width", [3, 8])
def test_a_step_in_thickness_exactly_at_midspan_is_like_one_beside_it(width):
    def frame(x):
        zones = [sw.Zone(region=box(x, -1, x + 1, width - 1), thickness=0.3)]
        return sw.analyse_frame(flat_plate((0, 6), (0, 6), zones=zones), "x", 0)

    exact, before, after = (
        frame(x).members.to_dataframe().select_dtypes("number").values[0] for x in (3, 2.998, 3.002)
    )
    assert exact == approx(before, rel=0.01, nan_ok=True) or exact == approx(after, rel=0.01, nan_ok=True)


def test_the_as3600_frame_gives_a_beam_the_flange_of_clause_8_8_2():
    beams = [sw.Beam(line=[(0, y), (18, y)], width=0.3, depth=0.6) for y in (0, 6, 12)]
    model = flat_plate((0, 6, 12, 18), (0, 6, 12), thickness=0.18, beams=beams)
    flange, web = (0.3 + 0.2 * 0.7 * 6) * 0.18, 0.3 * 0.42
    by_hand = (flange * 0.18**2 + web * 0.42**2) / 12 + flange * web / (flange + web) * 0.3**2
    assert sw.analyse_frame(model, "x", 1, "as3600").members[1].inertia == approx(by_hand)


def test_the_aci_frames_column_is_rigid_through_the_slab_at_both_ends():
    """StructurePoint's flat plate to ACI 318-14 has Kc = 1125.6e6 in lb for each storey."""
    model = sw.Floor(
        concrete=sw.Concrete(E="3834 ksi"),
        slab=sw.Slab(thickness="7 in"),
        grid=sw.Grid(x=["0 ft", "18 ft", "36 ft"], y=["0 ft", "14 ft", "28 ft"]),
        columns=[sw.Column(at="grid", size="16 in", below="9 ft", above="9 ft", E="4696 ksi")],
    )
    assert sw.analyse_frame(model, "x", 1, "aci318").joints[1].Kc == approx(2 * 1125.6e6 * 1.129848e-4, rel=0.002)
