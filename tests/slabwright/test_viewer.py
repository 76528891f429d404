"""The viewer's state, numbers and controls, with no window."""

import numpy as np
import pytest
from floors import box, flat_plate, floor, one_way, simple, turned
from pytest import approx

import slabwright as sw
from slabmodel.basics.directions import Sense
from slabmodel.floor import plan_for
from slabwright._plots import screen
from slabwright._plots.viewer import notebook
from slabwright._plots.viewer.controls import Controls, Grip
from slabwright._plots.viewer.model.camera import Box, Camera, Projection
from slabwright._plots.viewer.model.menu import Menu
from slabwright._plots.viewer.model.state import State
from slabwright._plots.viewer.viewer import Viewer

FOUR = flat_plate(x=(0, 6, 12), y=(0, 5, 10), unit_weight=25, openings=[box(8, 1, 10, 3)])
ULS = {"G": 1.2, "Q": 1.5}


class Driven:
    def __init__(self, model, *combinations, mesh_size=2.5, **options):
        screen.window_kind()
        self.result = sw.analyse(model, mesh_size=mesh_size)
        self.viewer = Viewer(self.result, Menu.of(plan_for(model), list(combinations) or None, **options), True)
        self.controls = Controls(self.viewer)

    def between(self, start, end, grip=Grip.LEFT):
        self.controls.press(*start, grip)
        self.controls.release(*end)
        self.viewer.draw()

    def click(self, point, grip=Grip.LEFT):
        self.drag(point, point, grip)

    def drag(self, start, end, grip=Grip.LEFT):
        self.between(*self.viewer.pixels(np.array([start, end], dtype=float)), grip)

    def press(self, name):
        (pixel,) = (each.box.centre for each in self.viewer.canvas.buttons if each.name == name)
        self.between(pixel, pixel)

    def keys(self, keys):
        for key in keys:
            self.controls.key(key)
        self.viewer.draw()

    @property
    def rows(self):
        return {row.name: row.values for row in self.viewer.reading.rows}

    @property
    def text(self):
        return " ".join(each.text for each in self.viewer.canvas.words)


@pytest.fixture(scope="module")
def opened():
    return Driven(FOUR)


@pytest.fixture
def four(opened):
    opened.viewer.state, opened.viewer.camera = State(opened.viewer.state.menu), Camera()
    opened.viewer.draw()
    return opened


def test_the_menu_offers_the_floors_combinations_their_worst_and_each_case():
    names = [each.name for each in Menu.of(plan_for(FOUR)).loads]
    assert names == ["1.2 G + 1.5 Q", "1.35 G", "Worst of those 2", "G", "Q"]
    plant = FOUR.replace(loads=[sw.Load(case="Plant", pressure=2)])  # whose factor is unknown
    assert [(each.name, each.movable) for each in Menu.of(plan_for(plant), movable="Plant").loads] == [
        ("G + Plant", ("Plant",)),
        ("G", ()),
        ("Plant", ("Plant",)),
    ]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"subject": "floor.toml"}, "view takes a Floor"),
        ({"combinations": "1.2G + 1.5W"}, "Cannot read the combination"),
        ({"combinations": [{"W": 1}]}, "no load case 'W'"),
        ({"combinations": []}, "or a list of them"),
        ({"movable": "q"}, "Did you mean 'Q'"),
        ({"combinations": "G", "movable": "Q"}, "No case of G is movable"),
    ],
)
def test_a_bad_request_is_refused_by_name(arguments, words):
    with pytest.raises(sw.RequestError, match=words):
        sw.view(**{"subject": FOUR} | arguments)


def test_a_state_is_always_one_that_can_be_shown():
    start = State(Menu.of(plan_for(FOUR)))
    assert start.with_panel_switched((0, 0)).with_panel_switched((0, 0)) == start
    enveloped = start.with_field("m1").with_envelope(Sense.MAX)
    assert (enveloped.field, enveloped.with_field("m2").field) == ("mx", "mx") and "no envelope" in enveloped.notice
    assert (enveloped.with_loads(1).sense, enveloped.with_loads(1).with_loads(0).sense) == (None, Sense.MAX)
    worst = start.with_loads(2)
    assert worst.sense is Sense.MIN and worst.with_panel_switched((1, 1)).loads.name == "1.2 G + 1.5 Q"


@pytest.mark.parametrize("deflected", [False, True])
def test_zooming_keeps_still_what_is_under_the_pointer(deflected):
    bounds, room, pixel = (10, 20, 22, 30), Box(100, 50, 700, 450), np.array([250.0, 300])
    before = Projection(Camera(deflected, shift=(30, -10)), bounds, room)
    after = Projection(before.camera.zoomed(3, pixel - room.centre), bounds, room)
    assert after.scale == approx(3 * before.scale) and after.pixels(before.on_plane(pixel)) == approx(pixel)


def test_the_colours_are_the_fields_of_the_api_on_a_scale_that_holds_still(four):
    scale, drawn = four.viewer.field.scale, four.viewer.stage.floor
    four.keys("n")
    assert four.viewer.field.scale == scale
    assert np.asarray(drawn["field"]) == approx(np.asarray(four.result.combine({"G": 1.2}).to_pyvista()["mx"]))
    four.press("Worst of those 2")
    four.press("w")
    four.press("greatest")
    expected = four.result.envelope([ULS, {"G": 1.35}]).to_pyvista()["w_max"]
    assert np.asarray(drawn["field"]) == approx(1000 * np.asarray(expected))


def test_the_worst_of_several_names_the_combination_that_governs():
    heavy = Driven(one_way(unit_weight=25, loads=[sw.Load(case="Q", pressure=0.2)]))  # one panel
    heavy.press("Worst of those 2")
    heavy.drag((3, -0.2), (3, 2.2))
    assert heavy.rows["moment"] == approx((1.2 * 5 * 2 * 4.5, 1.35 * 5 * 2 * 4.5))  # wL²/8, with Q off for the least
    heavy.press("governing greatest")
    assert heavy.viewer.field.loading == "1.35 G"


def test_a_diagram_adds_up_to_statics_on_a_turned_floor_far_from_the_origin():
    shift = (512_000, 6_250_000)
    corners = turned(box(0, 0, 6, 2), 30, shift)
    walls = [sw.Support(line=corners[::3]), sw.Support(line=corners[1:3])]
    strip = Driven(floor(corners, nu=0, supports=walls), "Q", mesh_size=1)
    strip.drag(*turned([(2, -0.3), (2.05, 2.3)], 30, shift))
    at = turned([np.subtract(strip.viewer.state.line.start, shift)], -30)[0][0]
    assert at == approx(2, abs=0.02) and strip.rows["width"] == approx([2], abs=1e-3)
    assert strip.rows["moment"] == approx([10 * at * (6 - at)], rel=1e-3)
    assert np.nanmean(strip.viewer.reading.diagram.curves) == approx(5 * at * (6 - at), rel=2e-3)
    assert np.isnan(strip.viewer.reading.diagram.curves[0, [0, -1]]).all()  # off the slab
    strip.press("vx")
    assert np.nanmean(strip.viewer.reading.diagram.curves) == approx(10 * (3 - at), rel=0.01)
    assert strip.rows["shear"] == approx([20 * (3 - at)], rel=2e-3)


def test_a_square_line_is_drawn_to_a_columns_face_or_centre(four):
    for near, exact in (6.24, 6.2), (5.97, 6), (6.5, 6.5):  # the columns are 0.4 wide, at x = 6
        four.drag((near, 2.5), (near + 0.1, 7.5))
        assert four.viewer.state.line == ((exact, 2.5), (exact, 7.5))


@pytest.mark.parametrize("keys", ["", "d"])
def test_clicks_find_the_slab_and_miss_its_openings_in_plan_and_deflected(four, keys):
    four.keys(keys)
    four.click((3, 7.5))
    assert four.viewer.state.point == approx((3, 7.5), abs=0.06)
    assert four.rows["my"] == approx([four.result.combine(ULS).at(*four.viewer.state.point).my])
    for nowhere in (9, 2), (6, -0.6):
        four.click(nowhere, Grip.RIGHT)
        four.click(nowhere)
        assert four.viewer.reading is None and "off the slab" in four.text and len(four.viewer.state.loaded) == 4
    four.drag((8.4, 2), (9.6, 2))
    assert four.viewer.reading is None and "cuts no slab" in four.text


def test_the_scene_is_where_the_pointer_takes_it_to_be(four):
    four.keys("d")
    four.between((600, 300), (640, 330), Grip.RIGHT)
    four.controls.wheel(500, 400, 2)
    four.between((600, 300), (570, 310), Grip.SLIDE)
    stage, index = four.viewer.stage, np.argmin(four.viewer.field.heights)
    stage.plotter.renderer.SetWorldPoint(*stage.floor.points[index], 1)
    stage.plotter.renderer.WorldToDisplay()
    x, up, _ = stage.plotter.renderer.GetDisplayPoint()
    pixel = np.array([x, four.viewer.layout.size[1] - up])
    assert four.viewer.slab_at(pixel) == approx(four.result.inner.surface.points[index], abs=1e-3)


@pytest.mark.parametrize("keys", ["", "e"])
def test_a_singular_peak_is_never_given_as_a_number(four, keys):
    four.keys(keys)
    four.click((6.25, 5.25))
    assert list(four.rows) == ["w"] and four.viewer.reading.governed is None and "no design values" in four.text
    four.drag((6.2, 2.5), (6.2, 7.5))
    diagram = four.viewer.reading.diagram
    by_corners = np.abs(np.abs(diagram.distances - 2.5) - 0.25) < 0.15
    assert np.isnan(diagram.curves[:, by_corners]).all() and four.rows["moment"][0] < 0


def test_a_floor_with_nothing_movable_says_so():
    bare = Driven(simple(unit_weight=25, loads=[]))
    bare.click((3, 3))
    assert bare.rows["mx"] == approx([1.35 * bare.result["G"].at(3, 3).mx])
    for keys in "kse":
        bare.keys(keys)
        assert "No case here is movable" in bare.text and bare.viewer.state.sense is None


def test_where_supports_lift_each_pattern_is_solved_and_one_that_topples_shows_no_numbers():
    held = [sw.Support(line=[(x, 0), (x, 2)], lifts=True) for x in (0, 4)]
    model = floor(box(0, 0, 7, 2), nu=0, unit_weight=25, supports=held, loads=[sw.Load(case="Q", pressure=8)])
    seesaw = Driven(model, "G + Q", mesh_size=1)
    seesaw.drag((2, -0.2), (2, 2.2))
    assert seesaw.rows["moment"] == approx([26 * (16 / 8 - 4.5 / 2)])
    seesaw.click((1.5, 0.5), Grip.RIGHT)  # 13 kPa on the overhang outweighs 5 kPa on the span
    assert (seesaw.viewer.field, seesaw.viewer.reading) == (None, None)
    with pytest.raises(sw.MechanismError) as refusal:
        seesaw.result.combine({"G": 1, "Q": 1}, seesaw.viewer.state.pattern)
    assert str(refusal.value)[:40] in seesaw.text
    seesaw.keys("n")
    assert seesaw.rows["moment"] == approx([10 * (16 / 8 - 4.5 / 2)])


def test_irregular_panels_switch_and_names_stay_text():
    name, case = "$\\frac{1$ | <b>楼板\n" + "long " * 80, "Plant room"
    columns = [sw.Column(at=at, size=0.4, below=3) for at in [(1, 1), (7, 0.6), (9, 6), (4.4, 4), (0.8, 7.5), (6, 9)]]
    odd = floor(box(0, 0, 10, 10), name=name, columns=columns, loads=[sw.Load(case=case, pressure=5)])
    driven = Driven(odd, *({case: factor} for factor in range(1, 10)), movable=case)
    assert "$\\frac{1$ | <b>楼板 long" in driven.text
    for panel in driven.result.panels:
        driven.press(f"panel {panel}")
    assert len(driven.result.panels) > 2 and not driven.viewer.field.values.any()
    driven.press("more (1/2)")
    driven.press("9 Plant room")
    assert driven.viewer.field.loading == "9 Plant room, Plant room on no panel"


def test_a_notebook_gets_a_new_picture_for_a_click(four):
    pytest.importorskip("ipyevents", reason="The notebook's viewer needs the extra `notebook`.")
    cell = notebook.Cell(four.viewer)
    before, (x, y) = bytes(cell.picture.value), four.viewer.pixels(np.array([3, 2.5]))
    for kind in "mousedown", "mouseup":
        cell.handle({"type": kind, "button": 2, "shiftKey": False, "dataX": x, "dataY": y})
    assert (0, 0) not in four.viewer.state.loaded and before != bytes(cell.picture.value)
    assert before.startswith(b"\x89PNG")


def test_a_notebook_without_its_packages_is_told_what_to_install(monkeypatch):
    monkeypatch.setattr(screen, "in_notebook", lambda: True)
    monkeypatch.setattr(notebook, "find_spec", lambda name: None)
    with pytest.raises(sw.OutputError, match="pip install ipywidgets ipyevents"):
        sw.view(FOUR)
