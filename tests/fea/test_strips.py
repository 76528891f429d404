"""Design strips, and the accuracy of their moments."""

import numpy as np
import pytest
from floors import THEORIES, box, flat_plate, floor, one_way, simple, thin, turned
from pytest import approx

import fea.refining.accuracy
import slabwright as sw


@pytest.fixture(scope="module", params=THEORIES)
def response(request):
    beam = sw.Beam(line=[(0, 6), (12, 6)], width=0.3, depth=0.5)
    return sw.analyse(flat_plate((0, 5, 12), (0, 6, 10), beams=[beam]), request.param)["Q"]


@pytest.mark.parametrize(("span", "quarter"), [(0, 5 / 4), (1, 6 / 4)])
def test_column_strips_reach_a_quarter_of_the_shorter_span_each_side(response, span, quarter):
    """The spans along x are 5 and 7 m, and those across are 6 and 4 m."""
    widths = {strip.name: strip.section(span, "peak").width for strip in response.strips("x")}
    expected = {
        "x-edge-0": 0.25 + quarter,
        "x-middle-0": 6 - 2 * quarter,
        "x-column-1": quarter + 1,
        "x-middle-1": 2,
        "x-edge-2": 1.25,
        "x-full": 10.5,
    }
    assert widths == approx(expected)


@pytest.mark.parametrize("direction", ["x", "y"])
def test_the_strips_add_up_to_the_full_width(response, direction):
    *strips, full = response.strips(direction)
    for whole in full.sections:
        parts = [response.section(*strip.across(whole.s)) for strip in strips]
        assert sum(part.moment for part in parts) == approx(whole.moment, rel=1e-9)
        assert sum(part.shear for part in parts) == approx(whole.shear, abs=1e-6)


def test_middle_strips_are_critical_at_a_beams_face_and_column_strips_at_the_columns(response):
    strips = response.strips("y")
    assert [strips[name].section(0, "end").s for name in ("y-middle-0", "y-column-1")] == approx([5.85, 5.75])


@pytest.mark.parametrize(("direction", "width", "edge"), [("x", 10.5, -0.2), ("y", 12.4, -0.25)])
def test_full_width_design_sections_balance_statics(response, direction, width, edge):
    sections = response.strips(direction)[f"{direction}-full"].sections
    assert [section.location for section in sections] == ["start", "peak", "end"] * 2
    for section in sections:
        held = [(r.force, getattr(r, direction), getattr(r, f"m{direction}")) for r in response.reactions]
        held = [each for each in held if each[1] < section.s]
        load = 10 * width * (section.s - edge)
        moment = sum(force * (section.s - at) - couple for force, at, couple in held) - load * (section.s - edge) / 2
        assert section.moment == approx(moment, rel=1e-6)
        assert section.shear == approx(sum(each[0] for each in held) - load, abs=1e-6 * load)


@pytest.mark.parametrize(("critical", "at"), [("face", 5.2), (0.7, 5.14), ("centre", 5)])
def test_the_critical_section_can_be_chosen(response, critical, at):
    strips = response.strips("x", critical)
    assert [strips[name].section(1, "start").s for name in ("x-column-1", "x-middle-0")] == approx([at, at])


def test_a_propped_cantilever_peaks_at_nine_128ths():
    strip = thin(one_way(ends=("fixed", "simple"))).strips("x")["x-full"]
    peak, root = strip.section(0, "peak"), strip.section(0, "start")
    assert (peak.s, peak.moment, peak.per_metre) == approx((3.75, 720 * 9 / 128, 360 * 9 / 128))
    assert (root.moment, root.shear, root.wood_armer_top, root.wood_armer_bottom) == approx((-90, 75, -90, 0), abs=1e-5)


def test_a_peak_under_a_line_load_is_found_exactly():
    loads = [sw.Load(case="Q", line_load=10, line=[(1.3, 0), (1.3, 2)])]
    peak = thin(one_way(loads=loads)).strips("x")["x-full"].section(0, "peak")
    assert (peak.s, peak.moment) == approx((1.3, 20 * 1.3 * 4.7 / 6))


def test_an_overhang_has_its_root_moment_at_the_walls_face():
    walls = [sw.Wall(line=[(x, 0), (x, 2)], thickness=0.2, rotation="free") for x in (0, 6)]
    strip = thin(floor(box(0, 0, 8, 2), nu=0, walls=walls, grid=sw.Grid(x=[0, 6], y=[0, 2]))).strips("x")["x-full"]
    assert [(section.location, section.moment) for section in strip.sections if section.span == 1] == [
        ("start", approx(-10 * 1.9**2))
    ]


def test_a_drawn_strip_may_run_at_any_angle():
    corners = turned(box(0, 0, 6, 3), 25)
    drawn = sw.Strip(name="mine", line=turned([(0, 1), (6, 1)], 25), width=1.2)
    ends = [sw.Support(line=[corners[0], corners[3]]), sw.Support(line=corners[1:3])]
    peak = thin(floor(corners, nu=0, supports=ends, strips=[drawn])).strips()["mine"].section(0, "peak")
    assert (peak.s, peak.moment) == approx((3, 1.2 * 45))


def test_hogging_over_a_skew_wall_is_reported():
    wall = sw.Wall(line=[(4, 0), (8, 6)], thickness=0.2, below=3)
    strip = thin(simple(box(0, 0, 12, 6), walls=[wall], grid=sw.Grid(x=[0, 12], y=[0, 6]))).strips("x")["x-middle-0"]
    assert strip.section(0, "hogging").moment <= strip.moment_min.min() < 0


def test_twist_raises_the_wood_armer_total_above_the_plain_one():
    pins = [sw.Support(at=corner) for corner in box(0, 0, 6, 6)[:3]]
    strip = thin(simple(supports=pins, loads=[sw.Load(case="Q", force=10, at=(0, 6))])).strips("x")["x-full"]
    peak = strip.section(0, "peak")
    assert (peak.moment, peak.wood_armer_bottom, peak.wood_armer_top) == approx((0, 30, -30), abs=1e-5)


def levy_middle_strip():
    """The midspan moment of the simply supported square, integrated from y = 1.5 to 4.5."""
    k = np.arange(1, 2000, 2) * np.pi / 6
    terms = 10 * 16 / 36 / np.outer(k, k) * np.add.outer(k**2, 0.2 * k**2) / np.add.outer(k**2, k**2) ** 2
    return np.sin(3 * k) @ terms @ ((np.cos(1.5 * k) - np.cos(4.5 * k)) / k)


def test_a_tolerance_is_met_from_a_coarse_start():
    result = sw.analyse(simple(), "kirchhoff", mesh_size=3, tolerance=1e-4)
    assert result.accuracy.reached and result.accuracy.triangles[-1] == result.triangles
    assert result["Q"].section((3, 1.5), (3, 4.5)).moment == approx(levy_middle_strip(), rel=1e-4)


def test_refinement_finds_a_singular_wall_end_and_its_estimate_covers_the_true_error():
    model = simple(box(0, 0, 10, 6), walls=[sw.Wall(line=[(5, 0), (5, 3)], thickness=0.2, below=3)])
    result, fine = sw.analyse(model, "kirchhoff", 2.0, tolerance=0.005), sw.analyse(model, "kirchhoff", 0.12)
    assert len(result.accuracy.triangles) > 2
    for strip, exact in zip(result["Q"].strips(), fine["Q"].strips(), strict=True):
        error = np.abs(strip.moment_max - exact.moment_max).max() / np.abs(exact.moment_max).max()
        assert error <= result.accuracy.estimate <= 0.005


def test_a_tolerance_that_cannot_be_reached_is_said_so(monkeypatch):
    monkeypatch.setattr(fea.refining.accuracy, "MOST_TRIANGLES", 3000)
    result = sw.analyse(simple(), tolerance=1e-9)
    assert not result.accuracy.reached
    assert "NOT reached" in result.warnings[0]


@pytest.mark.parametrize("tolerance", [0, 0.5, "1%", float("nan")])
def test_a_tolerance_must_be_a_small_share(tolerance):
    with pytest.raises(sw.RequestError, match=r"such as 0\.005"):
        sw.analyse(simple(), tolerance=tolerance)


def test_a_strip_that_passes_between_columns_is_also_designed_on_the_grid_line(response):
    strip = response.strips("x")["x-middle-0"]
    line = strip.section(1, "line")
    assert (line.s, line.moment) == approx((5, response.section((5, 1.5), (5, 4.5)).moment))
    assert line.moment < strip.section(1, "start").moment < 0
