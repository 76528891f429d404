"""Columns, walls, beams, springs and zones, against beam theory."""

import math

import numpy as np
import pytest
from floors import EI, THEORIES, box, cantilever, flat_plate, floor, one_way, simple, thin
from pytest import approx

import slabwright as sw
from slabmodel.placed.stiffness import rectangle_torsion, storey_stiffness
from slabmodel.plan.placing import lay_out


def test_mindlin_adds_timoshenkos_shear_deflection():
    w = sw.analyse(cantilever())["Q"].at(2, 0.5).w
    assert w == approx(1e-3 + 10 * 2**2 / (2 * 5 / 6 * 15e6 * 0.2), rel=1e-6)


def test_a_zone_changes_stiffness_and_weight():
    result = sw.analyse(
        cantilever(zones=[sw.Zone(region=box(-1, -1, 1, 2), thickness=0.4)], unit_weight=25), "kirchhoff"
    )
    assert result["Q"].at(2, 0.5).w == approx(10 / 8 * (15 / (8 * EI) + 1 / EI), rel=1e-6)
    assert result["G"].section((0, 0), (0, 1)).moment == approx(-(10 * 0.5 + 5 * 1.5))


def test_the_later_zone_holds_and_a_drop_only_thickens():
    zones = [sw.Zone(region=box(0, 0, 4, 6), thickness=0.5), sw.Zone(region=box(0, 0, 2, 6), thickness=0.1)]
    column = sw.Column(at=(4, 3), size=0.4, below=3, drop=sw.Drop(size=2, thickness=0.3))
    result = sw.analyse(simple(zones=zones, columns=[column], unit_weight=10))
    assert result["G"].reactions.total == approx(10 * (12 * 0.1 + 12 * 0.5 + 10 * 0.2 + 2 * 0.3))


@pytest.mark.parametrize(
    ("storeys", "factor"),
    [({"below": 3}, 4 / 3), ({"below": 3, "above": 4, "far_end": ("pinned", "fixed")}, 2)],
)
def test_a_wall_restrains_rotation_like_its_storeys(storeys, factor):
    wall = sw.Wall(line=[(0, 0), (0, 2)], thickness=0.2, **storeys)
    response = thin(one_way(ends=(None, "simple"), walls=[wall]))
    expected = 10 * 6**2 / 8 / (1 + 3 * EI / 6 / (factor * EI))
    assert response.at(0, 1).mx == approx(-expected, rel=1e-6)
    assert response.reactions["W1"].mx == approx(2 * expected, rel=1e-6)


def test_a_wall_that_shortens_sinks_by_nl_over_ea():
    wall = sw.Wall(line=[(0, 0), (0, 2)], thickness=0.2, below=3, shortening=True)
    response = thin(one_way(2, ends=(None, None), walls=[wall]))
    assert response.at(0, 1).w == approx(20 * 3 / (30e6 * 0.2), rel=1e-6)


def test_line_springs_yield_and_turn_by_their_stiffness():
    spring = sw.Support(line=[(0, 0), (0, 1)], stiffness="5 kN/mm/m", rotation=8000)
    response = thin(one_way(2, 1, (None, None), supports=[spring]))
    assert response.at(2, 0.5).w == approx(1e-3 + 20 / 5000 + 2 * 20 / 8000, rel=1e-6)
    assert response.reactions.along("S1").intensity == approx(20, rel=1e-4)


def test_point_springs_sink_by_force_over_stiffness():
    response = thin(simple(supports=[sw.Support(at=at, stiffness=9000) for at in box(0, 0, 6, 6)]))
    assert response.at(0, 0).w == approx(90 / 9000, rel=1e-5)


@pytest.mark.parametrize("theory", THEORIES)
@pytest.mark.parametrize(
    ("shape", "inertias", "area"),
    [
        ({"size": (0.6, 0.4)}, (0.4 * 0.6**3 / 12, 0.6 * 0.4**3 / 12), 0.24),
        ({"size": (0.6, 0.4), "angle": 90}, (0.6 * 0.4**3 / 12, 0.4 * 0.6**3 / 12), 0.24),
        ({"diameter": 0.5}, (math.pi * 0.5**4 / 64,) * 2, math.pi * 0.5**2 / 4),
    ],
)
def test_a_lone_column_takes_the_statical_actions_and_turns_by_its_stiffness(theory, shape, inertias, area):
    column = sw.Column(at=(1.5, 1), below=3, above=6, shortening=True, **shape)
    response = sw.analyse(floor(box(0, 0, 4, 3), columns=[column]), theory)["Q"]
    (found,) = response.reactions
    assert (found.force, found.mx, found.my, found.mx_below, found.my_above) == approx((120, 60, 60, 40, 20))
    centre, east, north = response.at([1.5, 1.6, 1.5], [1, 1, 1.1]).w
    assert centre == approx(120 * 3 / (30e6 * area))
    assert (east - centre, north - centre) == approx([0.1 * 60 / (30e6 * i * (4 / 3 + 4 / 6)) for i in inertias])


def test_a_column_cut_by_the_edge_acts_at_its_own_centre():
    (found,) = thin(floor(box(0, 0, 3, 2), columns=[sw.Column(at=(0, 0), diameter=0.6, rotation="fixed")])).reactions
    assert (found.force, found.mx, found.my) == approx((60, 90, 60))


def test_a_capital_holds_the_slab_out_to_its_own_face():
    column = sw.Column(at=(0, 0.5), size=(0.3, 0.3), capital=(1, 1), rotation="fixed")
    assert thin(floor(box(0, 0, 2.5, 1), nu=0, columns=[column])).at(2.5, 0.5).w == approx(1e-3, rel=1e-6)


def test_a_section_through_a_column_counts_the_reaction_spread_under_it():
    response = thin(floor(box(-2, -2, 2, 2), columns=[sw.Column(at=(0, 0), size=0.8, below=3)]))
    for x in (0, 0.13):
        section = response.section((x, -2), (x, 2))
        assert section.moment == approx(-40 * (2 - x) ** 2 / 2 + 200 * (0.4 - x) ** 2 / 2, rel=1e-6)
        assert section.shear == approx(40 * (2 - x) - 200 * (0.4 - x), abs=1e-4)


def test_a_quarter_between_lines_of_symmetry_matches_the_whole():
    column = sw.Column(at=(0, 0), size=0.6, below=3)
    whole = thin(simple(box(-4, -3, 4, 3), columns=[column]))
    edges = [
        sw.Support(line=[(4, 0), (4, 3), (0, 3)]),
        sw.Support(line=[(0, 3), (0, 0), (4, 0)], kind="symmetry"),
    ]
    quarter = thin(floor(box(0, 0, 4, 3), columns=[column], supports=edges))
    assert 4 * quarter.reactions["C1"].force == approx(whole.reactions["C1"].force, rel=0.002)
    assert quarter.at(2, 1).w == approx(whole.at(2, 1).w, rel=0.005)


def test_a_wall_that_ends_in_a_column_leaves_it_a_sensible_reaction():
    model = flat_plate((0, 6), (0, 6), walls=[sw.Wall(line=[(0, 0), (0, 6)], thickness=0.2, below=3)])
    reactions = thin(model).reactions
    assert reactions.total == approx(10 * 6.4 * 6.5, rel=1e-9)
    assert all(0 < reaction.force < reactions.total / 2 for reaction in reactions)
    assert reactions["C1"].force == approx(reactions["C3"].force, rel=0.01)


@pytest.mark.parametrize("theory", THEORIES)
def test_a_beam_carries_a_point_load_like_a_beam(theory):
    stiff = sw.Beam(line=[(6, 0.1), (0, 0.1)], EI=1e8, GJ=1e8)
    loads = [sw.Load(case="Q", force=60, at=(4, 0.1))]
    beam = sw.analyse(one_way(6, 0.2, beams=[stiff], loads=loads), theory, 0.1)["Q"].beam("B1", [1, 2, 5])
    assert beam.moment == approx([40, 80, 20], rel=1e-4)
    assert beam.shear[[0, 2]] == approx([40, -20], rel=1e-3)
    assert beam.w[1] == approx(60 * 2**2 * 4**2 / (3 * 1e8 * 6), rel=1e-3)


def test_a_beam_carries_torque_to_its_fixed_end():
    beam = sw.Beam(line=[(0, 0), (10, 0)], EI=1e9, GJ=1e9)
    response = thin(one_way(10, 1, ("fixed", None), beams=[beam]))
    section = response.section((8, 0), (8, 1))  # far enough from the root for the slab to span one way
    assert abs(response.beam(0, 8).torque) == approx(10 * 2 * 0.5, rel=0.01)
    assert (section.moment, section.shear) == approx((-20, 20), rel=1e-7)


def test_stiff_edge_beams_each_bring_an_eighth_of_the_load_to_a_corner():
    corners = box(0, 0, 6, 6)
    beam = sw.Beam(line=[*corners, corners[0]], EI=1e9)
    response = thin(simple(supports=[sw.Support(at=at) for at in corners], beams=[beam]))
    assert response.beam(0, 0).shear == approx(45, rel=0.005)
    assert response.at(3, 3).mx == approx(15.913, rel=0.001)


def test_a_t_beam_adds_its_stiffness_less_the_plates_and_the_weight_of_its_web():
    model = one_way(6, 4, beams=[sw.Beam(line=[(0, 2), (6, 2)], width=0.3, depth=0.6)], unit_weight=24)
    centroid = (0.22 * 0.1 + 0.12 * 0.4) / 0.34  # flange 1.1 x 0.2, web 0.3 x 0.4
    inertia = 1.1 * 0.2**3 / 3 + 0.3 * (0.6**3 - 0.2**3) / 3 - 0.34 * centroid**2
    assert lay_out(model).beams[0].added(0, 0.2, 30e6, 0).bending == approx(30e6 * inertia - 1.1 * EI)
    assert sw.analyse(model)["G"].reactions.total == approx(24 * (24 * 0.2 + 6 * 0.12))


def test_a_beam_that_misses_a_straight_line_by_half_a_millimetre_keeps_its_moment():
    moments = [
        thin(one_way(6, 2, beams=[sw.Beam(line=[(0, 1), (3, 1 + miss), (6, 1)], EI=1e5)])).beam(0, 3).moment
        for miss in (0, 0.0005)
    ]
    assert moments[1] == approx(moments[0], rel=0.002)


def test_torsion_constants_match_timoshenko_and_goodiers_table():
    assert [rectangle_torsion(1, n) / n for n in (1, 2, 10)] == approx([0.1406, 0.229, 0.312], abs=5e-4)


def test_a_rigid_end_stiffens_a_column_as_the_closed_form_says():
    assert storey_stiffness(1, 3, "fixed", 0.5) == approx(4 / 2.5 * (1 + 3 * 0.2 + 3 * 0.2**2))
    assert storey_stiffness(1, 3, "pinned", 0.5) == approx(3 * 3**2 / 2.5**3)


@pytest.mark.parametrize("where", [{"support": "S3"}, {"at": (4, 1)}])
def test_settlement_of_a_middle_support_gives_three_ei_delta_over_l_squared(where):
    model = one_way(
        8, supports=[sw.Support(line=[(4, 0), (4, 2)])], loads=[sw.Load(case="Q", settlement="5 mm", **where)]
    )
    response = thin(model)
    assert (response.at(4, 1).w, response.at(4, 1).mx) == approx((0.005, 3 * EI * 0.005 / 16), rel=1e-6)
    assert response.reactions.total == approx(0, abs=1e-7)


def test_settling_every_column_and_spring_alike_strains_nothing():
    spring = sw.Support(at=(3, 3), stiffness=1e4)
    loads = [sw.Load(case="Q", settlement=0.01, support=name) for name in ("C1", "C2", "C3", "C4", "S1")]
    response = thin(flat_plate((0, 6), (0, 6), supports=[spring], loads=loads))
    assert response.at(2, 4).w == approx(0.01)
    assert np.abs([reaction.force for reaction in response.reactions]).max() < 1e-6
    assert response.residual < 1e-8


def test_rigid_supports_that_meet_cannot_settle_differently():
    model = one_way(
        supports=[sw.Support(line=[(0, 0), (6, 0)])],
        loads=[sw.Load(case="S", settlement=0.005, support="S1")],
    )
    with pytest.raises(sw.ModelError, match="S1 and S3 meet but settle"):
        sw.analyse(model)


def test_a_polygon_that_imitates_a_simply_supported_circle_is_warned_of():
    rim = [(3 * math.cos(n * math.tau / 32), 3 * math.sin(n * math.tau / 32)) for n in range(32)]
    assert "imitates a curve" in sw.analyse(simple(rim)).warnings[0]
    assert sw.analyse(simple(rim, supports=[sw.Support(edges="all", kind="soft")])).warnings == ()
