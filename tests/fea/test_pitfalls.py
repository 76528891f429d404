"""Faults that users of other plate programs report. Expected values are from statics or Levy's series."""

import math

import numpy as np
import pytest
from floors import THEORIES, box, cantilever, centroid, floor, one_way, simple, thin, turned
from pytest import approx

import slabwright as sw

R = box(0, 0, 6, 9)


def test_the_square_has_its_series_values_in_both_theories():
    for theory, w in zip(THEORIES, (2.5271e-3, 2.5398e-3), strict=True):
        centre = sw.analyse(simple(), theory)["Q"].at(3, 3)
        assert (centre.w, centre.mx, centre.my) == approx((w, 15.913, 15.913), rel=1e-4)


def test_a_cantilever_hogs_and_deflects_downward_in_numbers_and_grids():
    response = thin(cantilever())
    root, grid = response.at(0, 0.5), response.to_pyvista()
    assert (root.mx, root.mx_top, root.mx_bottom, root.vx) == approx((-20, -20, 0, 20), abs=1e-6)
    assert response.at(2, 0.5).w == approx(1e-3, rel=1e-6)
    assert (grid["mx"].min(), grid["mx"].max(), grid["w"].max()) == approx((-20, 0, 1e-3), abs=1e-6)


def test_moments_are_in_the_floors_axes():
    centre = thin(simple(turned(R, 30))).at(*turned([(3, 4.5)], 30)[0])
    assert (centre.mx, centre.my, centre.mxy) == approx((24.988, 18.545, 5.579), rel=2e-4)
    assert (centre.m1, centre.m2, centre.angle) == approx((28.209, 15.324, 30), rel=2e-4)


@pytest.mark.parametrize("theory", THEORIES)
def test_shears_are_not_swapped(theory):
    response = sw.analyse(simple(R), theory)["Q"]
    assert (response.at(0, 4.5).vx, response.at(3, 0).vy) == approx((25.427, 21.841), rel=0.005)


@pytest.mark.parametrize(
    ("outline", "centre"),
    [
        (box(0, 0, 6, 6)[::-1], (3, 3)),
        ([*box(0, 0, 6, 6), (0, 0)], (3, 3)),
        (box(500000, 6000000, 500006, 6000006), (500003, 6000003)),
    ],
)
def test_vertex_order_and_survey_coordinates_change_nothing(outline, centre):
    assert thin(simple(outline)).at(*centre).w == approx(2.5271e-3, rel=1e-4)


def test_a_round_hole_leaves_no_unused_nodes():
    hole = [(3 + math.cos(n * math.tau / 48), 3 + math.sin(n * math.tau / 48)) for n in range(48)]
    assert thin(simple(openings=[hole])).reactions.total == approx(10 * (36 - 24 * math.sin(math.tau / 48)), rel=1e-9)


def test_an_opening_may_cross_the_edge():
    corners = [sw.Support(at=corner) for corner in box(0, 0, 6, 6)]
    reactions = thin(simple(openings=[box(2, -0.5, 3, 1)], supports=corners)).reactions
    assert reactions.total == approx(350, rel=1e-9)
    assert centroid(reactions) == approx((3.01429, 3.07143), abs=5e-6)


def test_every_point_of_the_boundary_is_on_the_slab_and_one_beyond_is_not():
    result = sw.analyse(simple(turned(R, 30)), "kirchhoff")
    mesh = result.inner.system.mesh
    points = np.vstack([mesh.skfem.p.T, mesh.facet_ends.mean(axis=1)]) + mesh.origin
    assert np.isfinite(result["Q"].at(*points.T).to_dataframe().to_numpy(float)).all()
    with pytest.raises(sw.SlabError, match="off the slab"):
        result["Q"].at(*turned([(7, 4)], 30)[0])


def test_a_point_load_may_be_anywhere():
    response = thin(simple(loads=[sw.Load(case="Q", force=100, at=(2.17, 3.41))]))
    assert response.at(3, 3).w == approx(1.6365e-3, rel=2e-4)
    assert (response.reactions.total, *centroid(response.reactions)) == approx((100, 2.17, 3.41), rel=1e-9)


@pytest.mark.parametrize(
    ("parts", "motion"),
    [
        ({"supports": []}, "it can drop"),
        ({"supports": [sw.Support(edges="all", kind="symmetry")]}, "it can drop"),
        ({"supports": [sw.Support(at=(2, 2))]}, r"tip any way about \(2, 2\)"),
        (
            {"supports": [sw.Support(line=[(0, 0), (0, 6)])]},
            r"turn about the line from \(0, \d\) to \(0, \d\)",
        ),
        ({"supports": [sw.Support(at=(n, n)) for n in (0, 3, 6)]}, r"line from \(0, 0\) to \(6, 6\)"),
        (
            {"supports": [sw.Support(line=[(0, 0), (0, 6)], kind="fixed")], "openings": [box(3, -1, 4, 7)]},
            r"separate piece of slab at \([45].*can drop",
        ),
        (
            {"supports": [], "columns": [sw.Column(at=(x, 3), size=0.4, rotation="free") for x in (1, 5)]},
            "turn about",
        ),
    ],
)
def test_a_mechanism_is_refused_with_how_it_moves(parts, motion):
    with pytest.raises(sw.MechanismError, match=motion):
        sw.analyse(simple(**parts))


def test_a_sound_floor_is_still_sound_on_a_very_fine_mesh():
    response = thin(cantilever(), mesh_size=0.02)
    assert response.at(2, 0.5).w == approx(1e-3, rel=1e-6)
    assert response.reactions.total == approx(20, rel=1e-9)


@pytest.mark.parametrize("theory", THEORIES)
def test_hold_down_forces_are_shown(theory):
    reactions = sw.analyse(simple(), theory)["Q"].reactions
    along = reactions.along("S1")
    assert reactions.total == approx(360, rel=1e-9)
    assert [corner.force for corner in reactions.corners] == approx([-26.728] * 4, rel=0.002)
    assert along.intensity @ along.length == approx(466.91, rel=0.001)


def test_pure_twist_needs_steel_on_both_faces_both_ways():
    pins = [sw.Support(at=corner) for corner in box(0, 0, 6, 6)[:3]]
    response = thin(simple(supports=pins, loads=[sw.Load(case="Q", force=10, at=(0, 6))]))
    found = response.at(2.2, 3.9)
    assert response.at(0, 6).w == approx(10.8e-3, rel=1e-7)
    assert (found.mx, found.my, abs(found.mxy)) == approx((0, 0, 5), abs=1e-6)
    assert (found.mx_bottom, found.my_bottom, found.mx_top, found.my_top) == approx((5, 5, -5, -5), abs=1e-6)


@pytest.mark.parametrize("theory", THEORIES)
def test_slab_and_beams_add_up(theory):
    beams = [
        sw.Beam(line=[(0, 0), (6, 0)], width=0.3, depth=0.6),
        sw.Beam(line=[(0, 4), (6, 4)], EI=4e4, GJ=1e4),
    ]
    response = sw.analyse(one_way(6, 4, beams=beams, nu=0.2), theory)["Q"]
    section = response.section((3, 0), (3, 4))
    assert section.moment == approx(180, rel=1e-8)
    assert section.slab_moment + section.beam_moment == approx(180, rel=1e-8)
    assert section.beam_moment == approx(response.beam(0, 3).moment + response.beam(1, 3).moment)


def test_a_point_supports_peak_is_flagged_while_its_totals_converge():
    model = simple(supports=[sw.Support(edges="all"), sw.Support(at=(3, 3), name="prop")])
    coarse, fine = (sw.analyse(model, "kirchhoff", size) for size in (None, 0.15))
    assert coarse["Q"].reactions["prop"].force == approx(126.06, rel=2e-4)
    assert fine["Q"].at(3, 3).mx < 1.1 * coarse["Q"].at(3, 3).mx < 0
    assert coarse["Q"].at([3, 1.5], [3, 1.5]).singular.tolist() == [True, False]
    assert [point[:3] for point in coarse.singular_points] == [(3, 3, "point support")]
    totals = [result["Q"].section((3, 2), (3, 4)).moment for result in (coarse, fine)]
    assert totals[0] == approx(totals[1], rel=0.001)


def test_the_unbounded_force_at_a_wall_end_is_never_offered():
    wall = sw.Wall(line=[(4, 3), (6, 3)], thickness=0.2, below=3)
    response = thin(floor(box(0, 0, 10, 6), supports=[sw.Support(edges="all")], walls=[wall]))
    assert {(corner.x, corner.y) for corner in response.reactions.corners} == set(box(0, 0, 10, 6))
    assert response.section((4.05, 0), (4.05, 6)).singular
    assert not response.section((3.9, 0), (3.9, 6)).singular
    assert math.isnan(response.strips("x")["x-middle-0"].section(1, "start").shear)
