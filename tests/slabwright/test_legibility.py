"""What a reader needs of a picture: true colours, labels apart and large enough, and names as they were typed."""

from itertools import combinations

import numpy as np
import pytest
from floors import cantilever, simple, thin
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager
from matplotlib.image import imread
from pytest import approx
from scipy.spatial import Delaunay

import slabwright as sw
from slabwright._plots import fonts, screen
from slabwright._plots.check_plans import check_plans
from slabwright._plots.figures.lettering import Lettering
from slabwright._plots.figures.raster import Raster
from slabwright._plots.plot import figure_of
from slabwright._plots.scenes.field import field_scene
from slabwright._plots.scenes.shown import shown_field

NAMES = ["柱一", "عمود", "เสา ที่", "Колонна", "🏗️ 😀", "$a_1$ \\frac{ | $\t\x07"]


def flat_plate(spans, **tables):
    tables = {"columns": [sw.Column(at="grid", size=0.4, below=3)], **tables}
    grid = sw.Grid(x=np.cumsum([0, *spans]).tolist(), y=[0, 5])
    loads = [sw.Load(case="Q", pressure=3)]
    return sw.Floor(concrete=sw.Concrete(fc=32), slab=sw.Slab(thickness=0.2), grid=grid, loads=loads, **tables)


def written(figure):
    """The labels inside a figure's first axes, with their boxes, and how many had no room."""
    figure.draw_without_rendering()
    *_, lettering = (each for each in figure.axes[0].artists if isinstance(each, Lettering) and not each.anywhere)
    return lettering.placed(figure.dpi)


def are_apart(placed):
    return not any(one.padded(-0.1).overlaps(other) for (_, one), (_, other) in combinations(placed, 2))


def test_a_plane_is_sampled_exactly_and_every_pixel_inside_is_covered():
    points = np.vstack(
        [[(10, 5), (90, 5), (90, 55), (10, 55)], np.random.default_rng(1).integers(20, 100, (300, 2)) / 2]
    )
    raster = Raster(points, Delaunay(points).simplices, 100, 60)
    y, x = np.indices((60, 100)) + 0.5
    assert np.array_equal(raster.covered, (abs(x - 50) < 40) & (abs(y - 30) < 25))
    assert raster.sample(points @ [2, -3])[raster.covered] == approx((2 * x - 3 * y)[raster.covered], abs=1e-3)


def test_each_place_in_a_saved_plan_has_the_colour_that_the_key_gives_its_value(tmp_path):
    response = thin(simple(loads=[sw.Load(case="Q", at=(1.5, 4), force=100)]))
    shown = shown_field(response, "w", False, None)
    picture, figure = imread(sw.plot(response, "w", tmp_path / "w.png")), figure_of(shown)
    points = np.random.default_rng(2).uniform(0.3, 5.7, (200, 2))
    column, row = figure.axes[0].transData.transform(points).astype(int).T
    bands = 1000 * response.at(*points.T).w / shown.scale.high * len(shown.scale.colours)
    is_right = np.abs(picture[-1 - row, column] - shown.scale.colours[bands.astype(int)]).max(axis=1) < 0.004
    assert is_right.mean() > 0.93  # the rest are on lines, marks and the bands' edges


def test_a_field_of_one_sign_has_the_whole_scale():
    response = thin(cantilever())
    hogging, sinking = (shown_field(response, field, False, None).scale for field in ("mx", "w"))
    assert hogging.high == 0 == sinking.low and hogging.low < 0 < sinking.high
    brightness = hogging.colours[:, :3].mean(axis=1)
    assert brightness[0] < 0.3 and brightness[-1] > 0.9


def test_every_design_moment_of_a_strip_is_written_and_none_overprints():
    strip = sw.analyse(flat_plate([6, 1, 1.2, 6, 5, 5, 5, 1, 6]), mesh_size=2).envelope({"Q": 1}).strips("x")[0]
    placed, left_out = written(figure_of(strip))
    assert are_apart(placed) and not left_out
    largest = max(abs(each.moment) for each in strip.sections)
    figures = {f"{round(each.moment, 2):.3g}" for each in strip.sections if abs(each.moment) > largest / 10}
    assert len(figures) > 12 and figures <= {label.text for label, _ in placed}


def test_a_checks_plans_are_one_to_a_figure_and_legible_on_a4_with_the_worst_shown():
    steel = [sw.Reinforcement(bottom="N10-300", top="N10-300", cover=0.025)]
    checks = sw.check(flat_plate([6, 6], reinforcement=steel), mesh_size=2)
    plans = check_plans(checks)
    assert {"utilisation.png", "utilisation_punching.png", "steel_top_x.png"} <= {each.file for each in plans}
    for each in plans:
        figure = figure_of(each.subject, each.field)
        shrinking = 180 / 25.4 / figure.get_figwidth()
        sizes = [label.size for lettering in figure.findobj(Lettering) for label in lettering.labels]
        assert len(figure.axes) == 1 and min(sizes) * shrinking >= 7 and are_apart(written(figure)[0])
    worst = max(each.utilisation for each in checks if each.name == "bending")
    assert f"{worst:.2f}" in " ".join(label.text for label, _ in written(figure_of(checks, "bending"))[0])


def test_a_notebooks_cropping_keeps_the_whole_page():
    figure = figure_of(flat_plate([6]))
    figure.draw_without_rendering()
    assert figure.get_tightbbox().bounds == approx(figure.bbox_inches.bounds, abs=0.01)


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf"])
def test_names_in_any_script_draw_without_warnings(tmp_path, capfd, caplog, suffix):
    places = [(x, y) for x in (0, 5, 10) for y in (0, 5)]
    columns = [sw.Column(at=at, size=0.4, below=3, name=name) for at, name in zip(places, NAMES, strict=True)]
    beams = [sw.Beam(name=" ".join(NAMES), line=[(0, 0), (10, 0)], width=0.3, depth=0.5)]
    floor = flat_plate([5, 5], columns=columns, beams=beams, name=" ".join(NAMES))
    response = sw.analyse(floor, mesh_size=3)["Q"]
    for subject in (floor, response.beam(0)):
        assert sw.plot(subject, path=tmp_path / f"a.{suffix}").stat().st_size > 5000
    assert set(NAMES[:5]) <= {label.text for label, _ in written(figure_of(floor))[0]}
    if suffix == "png":
        screen.window_kind()
        plotter = field_scene(response, "mx", False, None, off_screen=True)
        assert plotter.screenshot()[75:105, 40:400].std() > 10  # where the name is
        plotter.close()
    assert not capfd.readouterr().err and not [each for each in caplog.records if each.levelname == "WARNING"]


def test_an_installed_font_is_found_for_its_letters_and_a_box_stands_for_the_rest(tmp_path, monkeypatch):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((0, 700))
    pen.lineTo((700, 0))
    pen.closePath()
    font, glyph = FontBuilder(1000), pen.glyph()
    font.setupGlyphOrder([".notdef", "pillar"])
    font.setupCharacterMap({ord("柱"): "pillar"})
    font.setupGlyf({".notdef": glyph, "pillar": glyph})
    font.setupHorizontalMetrics({".notdef": (800, 0), "pillar": (800, 0)})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Pillars", "styleName": "Regular"})
    font.setupOS2()
    font.setupPost()
    font.save(tmp_path / "pillars.ttf")
    (tmp_path / "broken.ttf").write_text("no font")
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: list(map(str, tmp_path.iterdir())))
    monkeypatch.setattr(font_manager.fontManager, "ttflist", list(font_manager.fontManager.ttflist))
    for name in ("_installed", "_family_with"):
        monkeypatch.setattr(fonts, name, getattr(fonts, name).__wrapped__)
    assert fonts.drawable("柱一 Ж") == ("柱□ Ж", ["DejaVu Sans", "Pillars"])


def test_a_right_to_left_name_does_not_take_the_loadings_factors_with_it():
    mark = "\N{LEFT-TO-RIGHT MARK}"
    assert fonts.drawable("عمود: 1.2 G")[0] == f"{mark}عمود{mark}: 1.2 G"
