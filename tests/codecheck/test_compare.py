"""The three frames and the coefficients, set against the plate."""

import math

import numpy as np
import pytest
from floors import box
from pytest import approx

import slabwright as sw
from fea.solving.system import System
from slabwright._plots.figures.comparison import comparison_figure

FRAMES = "jirsa", "aci318", "as3600"
RELEASED = ["strip", "span", "location", "measure", "unit", "x (m)", "y (m)", "plate", "frame", "coefficients"]
RELEASED += ["frame ratio", "coefficients ratio", "below", "clause", "note"]
CONCRETE = sw.Concrete(fc=32, nu=0, unit_weight=25)


def on_columns(**parts):
    """Two bays each way, far from the origin."""
    return sw.Floor(
        concrete=CONCRETE,
        slab=sw.Slab(thickness=0.2, outline=box(99.8, 49.8, 112.2, 60.2)),
        grid=sw.Grid(x=[100, 106, 112], y=[50, 55, 60]),
        columns=[sw.Column(at="grid", size=0.4, below=3, above=3)],
        loads=[sw.Load(case="Q", pressure=2)],
        **parts,
    )


@pytest.fixture(scope="module")
def found():
    return sw.compare(on_columns(), mesh_size=1.5)


@pytest.mark.parametrize("method", FRAMES)
def test_each_frame_has_the_moments_of_that_frame_analysed_alone(found, method):
    envelope = sw.analyse_frame(on_columns(), "x", 1, method).envelope([{"G": 1.35}, {"G": 1.2, "Q": 1.5}])
    rows = [row for row in found if row.strip == "x-frame-1"]
    assert [getattr(row, method) for row in rows] == approx([each.moment for each in envelope.sections()])
    assert [method in row.frames_below for row in rows] == [getattr(row, method) / row.plate < 0.995 for row in rows]


def test_the_released_fields_are_still_those_of_the_standards_frame(found):
    assert found.frame_method == "as3600" and list(found.to_dataframe())[: len(RELEASED)] == RELEASED
    assert [row.frame for row in found] == approx([row.as3600 for row in found], nan_ok=True)
    assert all(("frame" in row.below) == ("as3600" in row.frames_below) for row in found)
    assert {name for row in found for name in row.below} == {"frame", "coefficients"}
    methods = [tally.method for tally in found.summary]
    assert methods == ["as3600 frame", "AS 3600:2018 6.10.4", "jirsa frame", "aci318 frame"]


def test_a_frame_method_compares_that_frame_alone(found):
    alone = sw.compare(on_columns(), frame_method="jirsa", mesh_size=1.5)
    assert list(alone.to_dataframe()) == RELEASED and all(math.isnan(row.as3600) for row in alone)
    assert [row.frame for row in alone] == approx([row.jirsa for row in found], nan_ok=True)
    assert [tally.method for tally in alone.summary] == ["jirsa frame", "AS 3600:2018 6.10.4"]


def test_on_a_one_way_slab_every_diagram_is_the_envelope_of_a_beam_of_two_spans():
    model = sw.one_way([4, 4], 0.2, concrete=CONCRETE, loads=[sw.Load(case="Q", pressure=2)])
    (diagram,) = sw.compare(model, theory="kirchhoff").diagrams
    table = diagram.to_dataframe()
    from_end = 4 - abs(table["s (m)"].to_numpy() - 4)
    from_other = -from_end * 4 / 16  # of a unit load on the other span, which gives L^2 / 16 at the support
    from_own = from_end * (4 - from_end) / 2 + from_other
    loads = [(6.75, 6.75), (6, 6), (9, 6), (6, 9), (9, 9)]
    moments = np.array([own * from_own + other * from_other for own, other in loads])
    for method in ("plate", *FRAMES):
        assert table[f"{method} max (kNm)"].to_numpy() == approx(moments.max(axis=0), abs=0.02)
        assert table[f"{method} min (kNm)"].to_numpy() == approx(moments.min(axis=0), abs=0.02)


def test_the_frames_are_drawn_over_the_plate_between_the_same_supports(found):
    assert [each.name for each in found.diagrams] == [f"{axis}-frame-{line}" for axis in "xy" for line in range(3)]
    (axes,) = comparison_figure(found, "y-frame-1").axes
    curves = [line.get_xydata() for line in axes.lines if len(line.get_xdata()) > 20]
    assert len(curves) == 2 * (1 + len(FRAMES))
    for s, moment in (curve.T for curve in curves):
        assert (np.nanmin(s), np.nanmax(s), s[np.nanargmin(moment)]) == approx((50, 60, 55), abs=0.21)
    assert len(comparison_figure(found).axes) == 3


def test_a_frame_that_does_not_apply_is_not_drawn_and_its_reason_is_given_once():
    found = sw.compare(
        on_columns(walls=[sw.Wall(name="Core", line=[(102, 56), (104, 56)], thickness=0.2, below=3)]), mesh_size=1.5
    )
    diagram = next(each for each in found.diagrams if each.name == "x-frame-1")
    assert not diagram.frames and "Core" in diagram.unmet[0]
    assert all(math.isnan(getattr(row, each)) for row in found if row.strip == "x-frame-1" for each in FRAMES)
    assert found.not_applicable[0].startswith("The jirsa, aci318 and as3600 frames, where Core")


def test_an_analysed_floor_is_compared_without_analysing_it_again(found, monkeypatch):
    result = sw.analyse(on_columns(), mesh_size=1.5)
    monkeypatch.setattr(System, "__init__", lambda *_: pytest.fail("The plate was analysed again."))
    again = sw.compare(result, theory="mindlin", mesh_size="1500 mm")
    assert again.floor == result.floor and [row.plate for row in again] == approx([row.plate for row in found])


@pytest.mark.parametrize("asked", [{"theory": "kirchhoff"}, {"mesh_size": 1}, {"tolerance": 0.01}])
def test_an_option_that_the_result_was_not_analysed_with_is_refused_by_name(found, asked):
    with pytest.raises(sw.RequestError, match=f"^{next(iter(asked))} is"):
        sw.compare(found.plate, **asked)
