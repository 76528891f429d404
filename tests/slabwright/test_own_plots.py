"""Drawing into a user's own matplotlib axes and PyVista plotter."""

import numpy as np
import pytest
import pyvista
from floors import cantilever, simple, thin
from matplotlib.figure import Figure
from matplotlib.image import imread
from pytest import approx

import slabwright as sw
from slabwright._plots import screen


@pytest.fixture(scope="module")
def response():
    return thin(simple())


@pytest.fixture(scope="module")
def framed():
    floor = sw.Floor(
        concrete=sw.Concrete(fc=32),
        slab=sw.Slab(thickness=0.25),
        grid=sw.Grid(x=[100, 105, 110], y=[0, 5]),
        columns=[sw.Column(at="grid", size=0.4, below=3)],
        beams=[sw.Beam(line=[(100, 0), (110, 0)], width=0.3, depth=0.5)],
        loads=[sw.Load(case="Q", pressure=3)],
    )
    return sw.analyse(floor, mesh_size=2)


@pytest.fixture
def plotter():
    screen.window_kind()
    yield (made := pyvista.Plotter(shape=(1, 2), off_screen=True))
    made.close()


def test_a_field_goes_into_axes_with_its_contours_where_its_values_are(response):
    axes = Figure().subplots()
    assert sw.plot(response, "w", ax=axes) is axes
    contours = axes.collections[0]
    low, high, outline = contours.levels[10], contours.levels[11], contours.get_paths()[10].vertices
    w = 1000 * response.at(*outline.T).w
    assert np.minimum(abs(w - low), abs(w - high)).max() < 0.01 * (high - low) + 0.005
    assert (axes.get_aspect(), axes.get_xlabel(), axes.get_title()) == (1, "x (m)", "Deflection w (mm)")


def test_what_the_user_has_set_on_their_axes_stays(framed):
    for subject in (framed["Q"], framed.floor, framed["Q"].strips()[0], framed["Q"].beam(0)):
        axes, other = Figure().subplots(2)
        axes.plot([0, 1], [0, 1])
        axes.set(title="Mine", xlabel="along", xlim=(-5, 5), ylim=(-2, 9), xticks=[1, 2], facecolor="yellow")

        def state(axes=axes, other=other):
            shown = axes.get_title(), axes.get_xlabel(), axes.get_ylabel(), axes.get_xlim(), axes.get_ylim()
            style = axes.get_aspect(), axes.get_facecolor(), axes.spines["top"].get_visible(), list(axes.get_xticks())
            return shown, style, other.get_position().bounds, other.has_data(), axes.figure.get_layout_engine()

        before = state()
        sw.plot(subject, ax=axes)
        axes.figure.draw_without_rendering()
        assert state() == before and axes.collections


def test_a_diagram_is_the_moment_unless_another_is_named_or_there_are_more_axes(framed):
    beam, panes = framed["Q"].beam(0), Figure().subplots(4)
    sw.plot(beam, ax=panes[0])
    sw.plot(beam, "shear", ax=panes[1])
    sw.plot(beam, ax=panes[2:])
    for axes, values in zip(panes, [beam.moment, beam.shear] * 2, strict=True):
        assert axes.lines[0].get_ydata()[~beam.on_column] == approx(values[~beam.on_column])
    assert [axes.yaxis_inverted() for axes in panes] == [True, False] * 2


def test_every_kind_of_plan_fills_the_axes(framed, tmp_path):
    checks = sw.check(framed.floor, mesh_size=2)
    figure = Figure(figsize=(12, 6))
    panes = figure.subplots(2, 2).ravel()
    sw.plot(framed.floor, ax=panes[0])
    sw.plot(checks, "punching", ax=panes[1])
    sw.plot(checks.steel, "top x", ax=panes[2])
    sw.plot(framed["Q"], "w", deflected=True, ax=panes[3])
    figure.savefig(tmp_path / "a.png")
    assert imread(tmp_path / "a.png").std() > 0.05
    for axes in panes[:3]:
        assert axes.get_xlim() == approx((100, 110), abs=1)
    with pytest.raises(sw.RequestError, match=r"needs 4 axes, not 1\. Choose one layer"):
        sw.plot(checks.steel, ax=Figure().subplots())


def test_fields_go_into_a_plotters_views_with_their_own_scales_and_coordinates(framed, plotter):
    plotter.set_background("navy")
    plotter.camera_position = camera = [(105, -20, 20), (105, 2, 0), (0, 0, 1)]
    assert sw.plot(framed["Q"], "mx", plotter=plotter, limit=10) is plotter
    field = next(iter(plotter.actors.values()))
    assert field.bounds[:4] == approx((99.8, 110.2, -0.2, 5.2))
    assert np.array(plotter.camera_position.to_list()) == approx(np.array(camera))
    plotter.subplot(0, 1)
    sw.plot(thin(cantilever()), "mx", plotter=plotter, limit=40)
    assert [bar.GetLookupTable().GetRange() for bar in plotter.scalar_bars.values()] == [(-10, 10), (-40, 0)]
    sw.plot(framed.floor, plotter=plotter)
    assert plotter.background_color == "navy" and plotter.screenshot().std() > 10


def test_what_cannot_go_there_is_refused_and_nothing_is_drawn(framed, plotter, tmp_path):
    axes, response = Figure().subplots(), framed["Q"]
    for subject, options, words in (
        (response.strips(), {"plotter": plotter}, "Only a floor or a field"),
        (response.strips(), {"ax": axes}, "Choose one strip"),
        (response, {"ax": axes, "path": tmp_path / "a.png"}, "only one of path and ax"),
        (response, {"ax": plotter}, "as plotter="),
        (response, {"plotter": axes}, "as ax="),
        (response, {"ax": Figure().add_subplot(projection="polar")}, "not polar"),
        (response, {"ax": axes, "field": "mz"}, "no field 'mz'"),
        (response.beam(0), {"ax": axes, "field": "sheer"}, "Did you mean 'shear'"),
    ):
        with pytest.raises(sw.RequestError, match=words):
            sw.plot(subject, **options)
    assert not axes.has_data() and not axes.get_title() and not plotter.actors
    plotter.close()
    with pytest.raises(sw.RequestError, match="has been closed"):
        sw.plot(response, plotter=plotter)
