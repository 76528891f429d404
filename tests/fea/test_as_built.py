"""Bands, arcs, joints, beds, lift-off, uneven loads and ribs, against statics and closed forms."""

import copy
import itertools
import math
import pickle

import numpy as np
import pytest
from floors import EI, THEORIES, box, cantilever, centroid, failures, flat_plate, floor, one_way, simple, thin, turned
from pytest import approx

import slabwright as sw
from validation.plates import beds, other_programs, solids

DISC = [(3, 0), {"via": (0, 3)}, (-3, 0), {"via": (0, -3)}]


@pytest.mark.parametrize(
    "rows",
    [
        lambda: solids.against_solids(False),
        lambda: solids.against_solids(True),
        solids.ribbed,
        beds.bonded,
        beds.lifting,
        other_programs.safe,
        other_programs.benchmarks,
        other_programs.structure_point,
    ],
)
def test_the_plate_agrees_with_solids_closed_forms_and_other_programs(rows):
    assert not failures(list(rows()))


def band(width, **more):
    return one_way(8, 4, beams=[sw.Beam(line=[(0, 2), (8, 2)], width=width, depth=0.4, **more)])


def test_a_band_and_its_slab_share_the_static_moment_and_shear():
    response = sw.analyse(band(2.4))["Q"]
    section, beam = response.section((2, 0), (2, 4)), response.beam("B1", 2)
    assert (section.moment, section.shear) == approx((40 * 2 * 6 / 2, 80))
    assert (beam.moment, beam.shear) == approx((section.beam_moment, section.beam_shear))
    own = 4 * 0.2**3 / 12  # the slab's share, as the section stays plane
    assert beam.moment / section.moment == approx(
        1 - own / (4 * 0.2**3 / 12 + solid_t(2.4) - 2.8 * 0.2**3 / 12), rel=0.02
    )
    assert response.beam("B1").moment.max() == approx(beam.moment * 320 / 240, rel=0.01)


def solid_t(width):
    """The second moment of a band 400 deep with a flange of 200 on each side."""
    areas, depths, heights = np.array([0.4 * width, 0.08]), np.array([0.2, 0.1]), np.array([0.4, 0.2])
    return areas @ (heights**2 / 12 + (depths - areas @ depths / areas.sum()) ** 2)


def test_there_is_no_leap_between_a_beam_and_a_band():
    for width in (0.46, 0.6, 0.8):
        narrower, wider = (sw.analyse(band(width + step))["Q"] for step in (-0.004, 0.004))
        assert wider.at(4, 0).w == approx(narrower.at(4, 0).w, rel=0.015)
        assert wider.beam("B1", 4).moment == approx(narrower.beam("B1", 4).moment, rel=0.015)


def test_a_band_that_must_stay_a_line_and_a_zone_that_should_be_a_beam_are_warned_of():
    assert "wide band, but with GJ" in sw.analyse(band(2.4, GJ=0)).warnings[0]
    narrow = one_way(zones=[sw.Zone(region=box(0, 0.8, 6, 1.2), thickness=0.5)])
    assert "narrow and deep" in sw.analyse(narrow).warnings[0]


@pytest.mark.parametrize("width", [0.3, 0.7, 1.5])
def test_crossing_beams_weigh_once(width):
    beams = [sw.Beam(line=[(0, 3), (6, 3)], width=width, depth=0.5), sw.Beam(line=[(2, 0), (2, 6)], width=1, depth=0.4)]
    volume = 36 * 0.2 + 6 * width * 0.3 + (6 - width) * 0.2
    assert sw.analyse(simple(unit_weight=25, beams=beams))["G"].reactions.total == approx(25 * volume)
    strip = one_way(6, 6, unit_weight=25, beams=beams)
    assert sw.analyse_frame(strip, "x")["G"].reactions.force.sum() == approx(25 * volume)


def test_strips_across_a_band_are_designed_at_its_edge():
    model = flat_plate((0, 7), (0, 6, 12), beams=[sw.Beam(line=[(0, 6), (7, 6)], width=2, depth=0.4)])
    assert sw.analyse(model)["Q"].strips()["y-edge-0"].section(0, "end").y == approx(5)


@pytest.mark.parametrize("theory", THEORIES)
@pytest.mark.parametrize(
    ("held", "share"),
    [
        ({"supports": [sw.Support(edges="all")]}, 5.2 / 1.2),
        ({"walls": [sw.Wall(line=[(0, 3), {"via": (0, -3)}], thickness=0.2, rotation="free")]}, 5.2 / 1.2),
        ({"supports": [sw.Support(edges="all", kind="fixed")]}, 1),
        ({"supports": [sw.Support(edges="all", kind="fixed")], "releases": [sw.Release(line=DISC)]}, 5.2 / 1.2),
    ],
)
def test_a_round_slab_deflects_as_its_closed_form(theory, held, share):
    result = sw.analyse(floor(DISC, **held), theory)
    sheared = (theory == "mindlin") * 10 * 9 / (4 * 5 / 6 * 12.5e6 * 0.2)
    assert result["Q"].at(0, 0).w == approx(share * 10 * 81 / 64 / (EI / 0.96) + sheared, rel=0.01)
    assert not result.warnings


@pytest.mark.parametrize("size", [None, 0.07])
def test_a_curved_joint_passes_no_moment_on_any_mesh(size):
    ring = [(1, 0), {"via": (-1, 0)}]
    loads = [sw.Load(case="Q", pressure=10, region=ring)]
    model = floor(
        box(-1.3, -1.3, 1.3, 1.3),
        supports=[sw.Support(edges="all", kind="fixed")],
        releases=[sw.Release(line=ring)],
        loads=loads,
    )
    assert thin(model, mesh_size=size).at(0, 0).mx == approx(3.2 * 10 / 16, rel=0.02)


def test_arcs_are_kept_by_files_copies_and_changes(tmp_path):
    model = floor(DISC, supports=[sw.Support(edges="all")], openings=[[(0.5, 0), {"via": ("1500 mm", 0)}]])
    sw.write(model, tmp_path / "round.toml")
    assert "{via = [0.0, 3.0]}" in (tmp_path / "round.toml").read_text()
    for again in (
        sw.read(tmp_path / "round.toml"),
        pickle.loads(pickle.dumps(model)),
        copy.deepcopy(model),
        sw.Floor(**model.model_dump()),
    ):
        assert again == model and again.replace(name="Other").slab.outline.as_given == model.slab.outline.as_given
    assert thin(model).load == approx(10 * math.pi * (9 - 0.25), rel=1e-3)


def test_a_polygon_that_imitates_a_curve_is_told_to_use_arcs():
    corners = [turned([(3, 0)], 15 * n)[0] for n in range(24)]
    model = floor(corners, walls=[sw.Wall(line=[*corners, corners[0]], thickness=0.2, rotation="free")])
    assert "{via = [x, y]}" in sw.analyse(model).warnings[0]


@pytest.mark.parametrize("theory", THEORIES)
@pytest.mark.parametrize("beams", [[], [sw.Beam(line=[(0, 2), (6, 2)], width=0.3, depth=0.5)]])
def test_a_joint_makes_a_propped_cantilever_determinate(theory, beams):
    model = one_way(6, 4, ("fixed", "simple"), nu=0.2, releases=[sw.Release(line=[(2, 0), (2, 4)])], beams=beams)
    response = sw.analyse(model, theory)["Q"]
    assert response.reactions["S2"].force == approx(80, rel=1e-5)
    assert (response.section((0, 0), (0, 4)).moment, response.section((2, 0), (2, 4)).shear) == approx(
        (-240, 80), rel=1e-5
    )


@pytest.mark.parametrize("beams", [[], [sw.Beam(line=[(4, 0), (4, 2)], width=0.3, depth=0.5)]])
def test_a_joint_over_a_wall_leaves_two_simple_spans(beams):
    parts = {"walls": [sw.Wall(line=[(4, 0), (4, 2)], thickness=0.3, below=3)], "beams": beams}
    response = thin(one_way(10, releases=[sw.Release(line=[(4, 0), (4, 2)])], **parts))
    assert (response.at(2, 1).mx, response.at(7, 1).mx) == approx((20, 45), rel=1e-4)


def test_a_joint_that_lets_the_slab_fold_is_refused_by_name():
    with pytest.raises(sw.MechanismError, match=r"fold at releases\[0\]"):
        sw.analyse(one_way(releases=[sw.Release(line=[(2, 0), (2, 2)])]))


def test_a_joint_has_no_strength_at_collapse():
    model = one_way(6, 2, ("fixed", "simple"), releases=[sw.Release(line=[(2, 0), (2, 2)])])
    found = sw.collapse(model, capacity=(100, 30))
    assert (found.lower, found.upper) == approx((0.5, 0.5), rel=0.02)


def test_a_pinned_end_takes_no_moment_at_a_support_or_at_the_face_of_a_column():
    beam = sw.Beam(line=[(0, 1), (6, 1)], EI=1e9, ends=("pinned", "fixed"))
    on_beam = [sw.Load(case="Q", line=beam.line, line_load=20)]
    response = thin(one_way(ends=("fixed", "fixed"), beams=[beam]).replace(loads=on_beam))
    assert response.beam("B1", [0, 6]).moment == approx([0, -20 * 36 / 8], abs=1.5)
    beam = sw.Beam(line=[(0, 0), (5, 0)], width=0.3, depth=0.6, ends="pinned")
    assert thin(flat_plate((0, 5), (0, 4), beams=[beam])).beam("B1", [0.2, 4.8]).moment == approx([0, 0], abs=1e-3)


def test_a_bed_under_even_load_sinks_with_no_moment_and_may_settle():
    loads = [sw.Load(case="Q", pressure=30), sw.Load(case="S", settlement=0.01, support="Soil")]
    result = sw.analyse(
        floor(
            box(0, 0, 6, 4),
            supports=[sw.Support(name="Soil", region=box(-1, -1, 7, 5), stiffness="30 MPa/m")],
            loads=loads,
        )
    )
    point = result.combine({"Q": 1, "S": 1}).at(1, 1)
    assert (point.w, point.pressure, point.mx) == approx((0.011, 30, 0), abs=1e-6)
    assert result["Q"].to_pyvista()["pressure"] == approx(30)


def test_a_section_through_a_bed_balances_its_reaction():
    halves = [sw.Support(region=box(x, 0, x + 3, 4), stiffness=3e4) for x in (0, 3)]
    response = sw.analyse(floor(box(0, 0, 6, 4), supports=halves, loads=[sw.Load(case="Q", force=200, at=(4, 1))]))["Q"]
    left, section = response.reactions["S1"], response.section((3, 0), (3, 4))
    assert (section.shear, section.moment) == approx((left.force, 1.5 * left.force - left.mx))


def two_spans(**kind):
    supports = [sw.Support(line=[(x, 0), (x, 1)], lifts=True, **kind) for x in (0, 6, 8)]
    loads = [sw.Load(case="G", pressure=1), sw.Load(case="Q", pressure=10)]
    return floor(box(0, 0, 8, 1), nu=0, supports=supports, loads=loads, grid=sw.Grid(x=[0, 6, 8], y=[0, 1]))


@pytest.mark.parametrize("kind", [{}, {"stiffness": 1e8}])
@pytest.mark.parametrize("theory", THEORIES)
def test_a_short_end_span_lifts_and_becomes_a_cantilever(kind, theory):
    result = sw.analyse(two_spans(**kind), theory)
    response = result.combine({"G": 1, "Q": 1}, sw.Pattern.panels([(0, 0)]))
    assert [each.force for each in response.reactions] == approx([33 - 1 / 3, 35 + 1 / 3, 0], abs=1e-5)
    assert response.at(8, 0.5).w < 0 and response.residual < 1e-9
    envelope = result.envelope({"G": 1, "Q": 1})
    assert envelope.reactions.max["S1"].force == approx(33 - 1 / 3) and "each solved on its own" in envelope.name
    assert "do not add" in result.warnings[0]


def test_a_support_that_only_pushes_gives_the_answer_of_one_that_holds():
    lifting = one_way().replace(supports=[each.replace(lifts=True) for each in one_way().supports])
    assert thin(lifting).at(3, 1).w == approx(5 * 10 * 6**4 / 384 / EI, rel=1e-4)


def test_point_supports_let_go_of_one_corner():
    corners = [sw.Support(at=at, lifts=True) for at in box(0, 0, 4, 4)]
    loads = [sw.Load(case="Q", force=50, at=at) for at in ((-0.5, 2), (2, -0.5))]
    response = thin(floor(box(-1, -1, 4, 4), supports=corners, loads=loads))
    assert [each.force for each in response.reactions] == approx([62.5, 18.75, 0, 18.75], abs=1e-6)


@pytest.mark.parametrize("held", [{"region": box(0, 0, 3, 2), "stiffness": 3e4}, {"line": [*box(0, 0, 3, 2), (0, 0)]}])
def test_a_floor_that_topples_is_refused(held):
    loads = [sw.Load(case="G", pressure=2), sw.Load(case="Q", force=50, at=(4, 1))]
    result = sw.analyse(floor(box(0, 0, 4, 2), supports=[sw.Support(lifts=True, **held)], loads=loads))
    assert result.combine({"G": 1, "Q": 0.2}).reactions.total == approx(26)
    for ask in (result.combine, result.envelope):
        with pytest.raises(sw.MechanismError, match=r"topples.*G \+ Q.*S1 cannot pull"):
            ask({"G": 1, "Q": 1})


@pytest.mark.parametrize("more", [{}, {"width": 0.3}])
def test_a_triangular_line_load_has_its_resultant_at_two_thirds(more):
    model = one_way(6, 4, ("fixed", None), loads=[sw.Load(case="Q", line=[(0, 2), (6, 2)], line_load=[0, 12], **more)])
    response = thin(model)
    assert (response.reactions.total, response.section((0, 0), (0, 4)).moment) == approx((36, -144))
    assert response.section((3, 0), (3, 4)).moment == approx(-45, rel=1e-4)


def test_a_frame_takes_a_line_load_that_varies():
    loads = [sw.Load(case="Q", line=[(6, 1), (0, 1)], line_load=[12, 0])]
    assert sw.analyse_frame(one_way(loads=loads), "x")["Q"].moment(6 / math.sqrt(3)) == approx(
        12 * 36 / 9 / math.sqrt(3)
    )


def test_a_pressure_that_varies_bends_a_span_as_beam_theory_has_it():
    response = thin(one_way(loads=[sw.Load(case="Q", pressure=(0, "12 kPa"), along=[(0, 5), (6, 5)])]))
    assert response.at(6 / math.sqrt(3), 1).mx == approx(12 * 36 / 9 / math.sqrt(3), rel=1e-3)
    assert centroid(response.reactions) == approx((4, 1))


@pytest.mark.parametrize(("at", "more"), list(itertools.product([(2, 0.5), (2, 1), (1.2, 0.3)], [{}, {"size": 0.3}])))
def test_a_couple_reaches_the_root_whole(at, more):
    response = thin(cantilever(loads=[sw.Load(case="Q", at=at, moment=(10, -4), **more)]))
    root = response.reactions[0]
    assert (root.force, root.mx, root.my) == approx((0, 10, -4), abs=1e-7)
    assert response.section((0.5, 0), (0.5, 1)).moment == approx(-10)


def waffle(degrees=0, **more):
    ribs = sw.Ribs(width=0.15, spacing=0.9, topping=0.08, angle=degrees, **more)
    corners = turned(box(0, 0, 9, 3), degrees)
    supports = [sw.Support(line=line) for line in (corners[::3], corners[1:3])]
    zones = [sw.Zone(region=corners, thickness=0.4, ribs=ribs)]
    return floor(corners, nu=0, unit_weight=24, zones=zones, supports=supports)


@pytest.mark.parametrize("degrees", [0, 30])
def test_ribs_span_as_their_t_sections_and_carry_their_true_weight(degrees):
    result, (middle, quarter) = (
        sw.analyse(waffle(degrees, along="x"), "kirchhoff"),
        turned([(4.5, 1.5), (2.25, 1.5)], degrees),
    )
    assert result["Q"].at(*middle).w == approx(5 * 10 * 9**4 / 384 / 53333, rel=1e-3)
    assert (result["Q"].ribs(*middle).moment_x, result["Q"].ribs(*quarter).shear_x) == approx(
        (9 * 81 / 8, 9 * 2.25), rel=1e-3
    )
    assert math.isnan(result["Q"].ribs(*middle).moment_y)
    assert result["G"].load == approx(24 * 27 * (0.08 + 0.32 / 6))
    assert sw.analyse(waffle(degrees))["G"].load == approx(24 * 27 * (0.4 - 0.32 * (0.75 / 0.9) ** 2))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: sw.Slab(thickness=0.2, outline=[{"via": (0, 1)}, (1, 0), (-1, 0)]), "needs a point before it"),
        (lambda: sw.Release(line=[(0, 0), {"via": (5, 0)}, (2, 0)]), "in line"),
        (lambda: sw.Release(line=[(0, 0), {"by": (1, 1)}, (2, 0)]), "an arc {via"),
        (lambda: sw.Strip(name="A", line=DISC[:3], width=1), "no arc"),
        (lambda: sw.Support(region=box(0, 0, 1, 1)), "kPa/m"),
        (lambda: sw.Support(edges="all", kind="fixed", lifts=True), "cannot restrain rotation"),
        (lambda: simple(supports=[sw.Support(region=box(0, 0, 4, 4), stiffness=1e4)] * 2), "overlap"),
        (lambda: simple(releases=[sw.Release(line=[(9, 0), (9, 6)])]), r"releases\[0\]: lies wholly off"),
        (lambda: sw.Load(case="Q", pressure=(0, 5)), "along"),
        (lambda: sw.Load(case="Q", line=[(0, 0), (1, 1)], line_load=(0, 5, 2)), "one value, or two"),
        (lambda: simple(loads=[sw.Load(case="Q", pressure=(0, 5), along=[(0, 0), (3, 0)])]), "past the ends"),
        (lambda: sw.Load(case="Q", moment=(1, 0)), "moment needs one place"),
        (lambda: sw.Ribs(width=0.9, spacing=0.9, topping=0.1), "centre to centre"),
        (lambda: thin(simple()).ribs(1, 1), "no ribs at"),
    ],
)
def test_bad_input_is_refused_with_its_cause(make, words):
    with pytest.raises(sw.SlabError, match=words):
        make()
