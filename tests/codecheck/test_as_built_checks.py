"""The check and the frames on floors with joints, lift-off, cut bands and varying loads."""

import pytest
from checked_floors import across, slab, worst
from floors import box, turned
from pytest import approx

import slabwright as sw

MAT = {"bottom": "N12-150", "top": "N16-150"}


def see_saw(overhang, **more):
    return slab(box(0, 0, 3 + overhang, 3), 0.25, {"Q": 0.25}, MAT, supports=across([0, 3], 3, **more))


@pytest.mark.parametrize("overhang", [2.4, 2.5, 2.6])
def test_weight_counts_at_0_9_where_it_holds_and_at_1_35_where_it_tips(overhang):
    pull = 3 * 6 * (1.35 * overhang**2 - 0.9 * 3**2) / 2 / 3
    resting = sw.check(see_saw(overhang, lifts=True), mesh_size=1)
    assert [each.status for each in resting if each.name == "overturning"] == ["fail"] * (pull > 0)
    for actions in ("plate", "frame"):
        held = [each for each in sw.check(see_saw(overhang), actions=actions) if each.name == "uplift"]
        assert [f"{pull:.1f} kN" in each.working[0] for each in held] == [True] * (pull > 0)


def test_a_joint_in_a_span_needs_the_cracked_analysis_and_one_on_a_support_does_not():
    def jointed(x):
        joint = {"line": [(x, 0), (x, 3)]}
        return slab(box(0, 0, 12, 3), 0.22, {"Q": 2}, MAT, supports=across([0, 5, 12], 3), releases=[joint])

    assert worst(sw.check(jointed(7), mesh_size=1), "deflection").working[0].startswith("Cracked analysis")
    by_clause = [each for each in sw.check(jointed(7), deflection="simplified") if each.name == "deflection"]
    assert by_clause and all(each.status == "unchecked" and "releases[0]" in each.working[0] for each in by_clause)
    assert not worst(sw.check(jointed(5), mesh_size=1), "deflection").working[0].startswith("Cracked analysis")


def test_frames_refuse_a_varying_line_load_with_a_width():
    load = {"case": "Q", "line": [(0, 1), (6, 1)], "line_load": (0, 12), "width": 0.2}
    with pytest.raises(sw.NotApplicableError, match=r"loads\[0\]"):
        sw.analyse_frame(slab(box(0, 0, 6, 2), 0.2, [load], supports=across([0, 6], 2)))


def cut_beam(width, **parts):
    parts = parts or {"beams": [{"line": [(0, 2), (8, 2)], "width": width, "depth": 0.4}]}
    floor = slab(box(0, 0, 8, 4), 0.2, {"Q": 10}, openings=[box(3, 2.05, 5, 3.5)], supports=across([0, 8], 4), **parts)
    return sw.analyse(floor, mesh_size=0.7)


@pytest.mark.parametrize("width", [0.4, 0.6, 2])
def test_an_opening_through_a_web_takes_away_its_weight(width):
    found, volume = cut_beam(width), 0.2 * (32 - 2 * 1.45) + 0.2 * (8 * width - 2 * (width / 2 - 0.05))
    assert found["G"].reactions.total == approx(24 * volume)
    assert any("cuts its web" in each for each in found.warnings) == (width < 0.8)


def test_an_opening_weakens_a_band_as_it_does_a_zone():
    zone = cut_beam(2, zones=[{"region": box(0, 1, 8, 3), "thickness": 0.4}])
    assert cut_beam(2)["Q"].at(4, 1.5).w == approx(zone["Q"].at(4, 1.5).w, rel=0.1)


def test_singular_shears_in_beams_are_warned_of():
    bands = [{"line": line, "width": 1.2, "depth": 0.4} for line in ([(0, 2), (8, 2)], [(4, 0), (4, 4)])]
    pinned = [{"line": [(0, 0), (8, 0)], "width": 0.3, "depth": 0.6, "ends": "pinned"}]
    columns = [{"at": at, "size": 0.4, "below": 3} for at in box(0, 0, 8, 4)]
    for beams in (bands, pinned):
        floor = slab(box(-0.2, -0.2, 8.2, 4.2), 0.2, {"Q": 5}, columns=columns, beams=beams)
        assert "singular peak" in sw.analyse(floor, mesh_size=1).warnings[0]


def stability(outline, **parts):
    found = sw.check(slab(outline, 0.25, {"Q": 0.25}, MAT, **parts), deflection="simplified", mesh_size=1)
    return [each for each in found if each.name in ("uplift", "overturning")]


@pytest.mark.parametrize("degrees", [0, 33])
def test_weight_is_divided_at_the_line_that_the_floor_tips_about(degrees):
    outline = turned([(0, 0), (3, 0), (3, 2), (2, 3), (0, 3)], degrees)
    line = turned([(3, 0), (0, 0), (0, 3)], degrees)
    tips, holds = (27 - 7) / 6, 27 / 6  # first moments about the diagonal, times root 2
    (found,) = stability(outline, supports=[{"line": line, "lifts": True}])
    assert found.status == "fail" and found.utilisation == approx(1.35 * tips / (0.9 * holds), rel=0.01)
    assert {each.status for each in stability(outline, supports=[{"line": line}])} == {"unchecked"}


@pytest.mark.parametrize("line", [[(-2, 0), {"via": (0, -2)}, (2, 0)], [(-2, 0), (-2, -2), (2, -2), (2, 0)]])
def test_a_wall_that_must_pull_along_a_part_of_itself_is_listed(line):
    wall = {"line": line, "thickness": 0.2, "rotation": "free"}
    assert stability(box(-2, -2, 2, 2.5), walls=[wall])
    assert not stability(box(-2, -2, 2, 0.5), walls=[wall])


def test_a_tie_is_still_listed_when_another_support_lifts():
    back, front = across([0, 3], 3)
    assert [each.name for each in stability(box(0, 0, 5.7, 3), supports=[back, front | {"lifts": True}])] == ["uplift"]


def test_punching_beside_a_joint_is_not_passed():
    columns = [{"at": (x, 2), "size": 0.4, "below": 3} for x in (2, 5)]
    parts = {"columns": columns, "supports": across([0, 10], 4), "releases": [{"line": [(5.21, 0), (5.21, 4)]}]}
    found = sw.check(slab(box(0, 0, 10, 4), 0.3, {"Q": 1}, MAT, **parts), deflection="simplified", mesh_size=1)
    assert [each.status for each in found if each.name == "punching"] == ["pass", "unchecked"]


def below(thickness, **parts):
    columns = [{"at": at, "size": 0.4, "below": 3, "above": 3} for at in box(0, 0, 6, 6)]
    floor = slab(box(-0.5, -0.5, 6.5, 6.5), thickness, {"Q": 10}, columns=columns, **parts)
    found = sw.analyse(floor, mesh_size=1)["Q"].reactions["C1"]
    return abs(found.mx_below) / (abs(found.mx_below) + abs(found.mx_above))


def test_a_columns_share_of_moment_does_not_hang_on_how_its_downstand_is_drawn():
    edges = [{"region": box(-0.5, y, 6.5, y + 1.5), "thickness": 0.5} for y in (-0.5, 5)]
    middle = [{"region": box(-0.5, 1, 6.5, 5), "thickness": 0.2}]
    assert below(0.2, zones=edges) == approx(below(0.5, zones=middle), rel=0.01)
    on, off = ([{"line": [(-0.5, y), (6.5, y)], "width": 0.5, "depth": 0.8}] for y in (0.19, 0.21))
    assert below(0.2, beams=off) == approx(below(0.2, beams=on), rel=0.02)


def test_a_band_that_an_opening_leaves_whole_is_warned_of():
    band = {"line": [(0, 2), (8, 2)], "width": 2, "depth": 0.4}
    floor = slab(box(0, 0, 8, 4), 0.2, {"Q": 5}, openings=[box(3, 2, 5, 3.5)], supports=across([0, 8], 4), beams=[band])
    assert "taken as whole" in sw.analyse(floor, mesh_size=1).warnings[0]
