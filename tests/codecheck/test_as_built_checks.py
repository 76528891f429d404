"""The check and the frames on floors with joints, lift-off, cut bands and varying loads."""

import pytest
from checked_floors import across, slab, worst
from floors import box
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
