"""Pictures and field files."""

import os

import meshio
import numpy as np
import pytest
from floors import EXAMPLES, cantilever, python, simple, thin
from matplotlib.image import imread

import slabwright as sw
from slabwright._plots import screen
from slabwright._plots.scenes.field import field_scene


def red_and_blue(path):
    """The shares of the middle of a picture that are clearly red and clearly blue."""
    picture = imread(path)
    middle = picture[200:-200, 150:-350]
    difference = middle[..., 0] - middle[..., 2]
    return (difference > 0.15).mean(), (difference < -0.15).mean()


@pytest.mark.parametrize("deflected", [False, True])
def test_hogging_is_red_and_downward_deflection_blue(tmp_path, deflected):
    response = thin(cantilever())
    red, blue = red_and_blue(sw.plot(response, "mx", tmp_path / "mx.png", deflected=deflected))
    assert red > 0.1 and blue == 0
    red, blue = red_and_blue(sw.plot(response, "w", tmp_path / "w.png", deflected=deflected))
    assert blue > 0.1 and red == 0


def test_a_scale_with_both_signs_is_centred_on_zero_and_ignores_a_singular_peak():
    response = thin(simple(supports=[sw.Support(edges="all"), sw.Support(at=(3, 3))]))
    screen.window_kind()
    plotter = field_scene(response, "mx", False, None, off_screen=True)
    low, high = plotter.scalar_bar.GetLookupTable().GetRange()
    plotter.close()
    assert low == -high
    assert response.at(1.2, 3).mx < high < -response.at(3, 3).mx / 3


def test_loaded_panels_are_hatched(tmp_path):
    result = sw.analyse(simple(grid=sw.Grid(x=[0, 3, 6], y=[0, 6])).replace(name="$1 | \\frac{ $"))
    either = [sw.Pattern.strips("x", first) for first in (0, 1)]
    governing = result.envelope({"Q": 1}, either).at(4.5, 3).governing("mx", "max")
    picture = imread(sw.plot(governing, "mx", tmp_path / "a.png"))
    columns = np.nonzero(picture[..., 1] - np.maximum(picture[..., 0], picture[..., 2]) > 0.1)[1]
    assert governing.panels == ((1, 0),)
    assert len(columns) > 1000 and columns.min() > 700


def test_diagrams_are_drawn_for_a_plan_strips_and_beams(tmp_path):
    model = sw.read(EXAMPLES / "beam_and_slab.toml").replace(name="$\\frac{ $")
    result = sw.analyse(model, mesh_size=2)
    worst = result.envelope({"G": 1.2, "Q": 1.5})
    for subject in (
        model,
        worst.strips("y"),
        result["Q"].strips()["x-column-1"],
        worst.beam("B2"),
        result["Q"].beam(0),
    ):
        assert imread(sw.plot(subject, path=tmp_path / "a.png")).std() > 0.05


def test_with_no_display_a_picture_is_saved_and_a_window_refused(tmp_path):
    code = "from floors import *; r = thin(simple()); sw.plot(r, path='s.png'); sw.plot(r)"
    environment = {key: value for key, value in os.environ.items() if "DISPLAY" not in key and "VTK" not in key}
    run = python(code, cwd=tmp_path, env=environment)
    assert red_and_blue(tmp_path / "s.png")[1] > 0.3
    assert run.returncode == 1 and "There is no display" in run.stderr


def test_with_no_opengl_a_picture_is_saved_and_a_window_is_an_error_and_no_abort(tmp_path):
    broken = {
        "__EGL_VENDOR_LIBRARY_FILENAMES": str(tmp_path / "none"),
        "VTK_DEFAULT_OPENGL_WINDOW": "vtkEGLRenderWindow",
    }
    code = "from floors import *; r = thin(simple()); sw.plot(r, path='s.png', deflected=True); sw.plot(r)"
    run = python(code, cwd=tmp_path, env=os.environ | broken)
    assert red_and_blue(tmp_path / "s.png")[1] > 0.3
    assert run.returncode == 1 and "no working OpenGL" in run.stderr


def test_a_vtu_file_reads_back_with_the_same_values(tmp_path):
    response = thin(simple())
    sw.write_vtu(response, tmp_path / "s.vtu")
    grid, read = response.to_pyvista(), meshio.read(tmp_path / "s.vtu")
    assert np.array_equal(read.points, grid.points)
    assert grid.area == pytest.approx(36)
    for name in ("w", "mx", "my", "mxy", "vx", "vy", "m1", "mx_top"):
        assert np.array_equal(read.point_data[name], grid[name])
    assert read.point_data["w"].max() == pytest.approx(2.5271e-3, rel=1e-3)


def test_a_bad_field_or_file_name_is_refused_and_leaves_nothing(tmp_path):
    response = thin(simple())
    with pytest.raises(sw.RequestError, match="Did you mean 'mx'"):
        sw.plot(response, "Mx", tmp_path / "a.png")
    with pytest.raises(sw.OutputError, match=r"End the name in \.vtu"):
        sw.write_vtu(response, tmp_path / "a.xlsx")
    assert not list(tmp_path.iterdir())


def test_notebook_summaries_keep_names_as_text():
    model = simple(supports=[sw.Support(edges="all", name="<i>")]).replace(name="<b>A & B</b>")
    result = sw.analyse(model)
    for shown in (model, result, result["Q"], result.envelope({"Q": 1})):
        assert "&lt;b&gt;A &amp; B&lt;/b&gt;" in shown._repr_html_()
        assert "<i>" not in shown._repr_html_()
