"""DXF files as people draw them. Each is made here, so what it shows is known."""

import math

import ezdxf
import pytest
import shapely
from floors import box
from pytest import approx

import slabwright as sw

PLACES = [(x, y) for y in (0.5, 6.5) for x in (0.5, 6.5, 12.5)]


class Plan:
    """A 13 by 7 m slab on six 400 mm columns, given in m and drawn in mm."""

    def __init__(self, folder, slab="SLAB", columns="COLUMNS", scale=1000, header=4):
        self.path, self.scale = folder / "plan.dxf", scale
        self.document = ezdxf.new()
        self.document.header["$INSUNITS"] = header
        self.space = self.document.modelspace()
        if slab:
            self.ring(box(0, 0, 13, 7), slab)
        for x, y in PLACES if columns else ():
            self.ring(box(x - 0.2, y - 0.2, x + 0.2, y + 0.2), columns)

    def scaled(self, points):
        return [(self.scale * x, self.scale * y) for x, y in points]

    def ring(self, points, layer):
        return self.line(points, layer, close=True)

    def line(self, points, layer, close=False, **keys):
        return self.space.add_lwpolyline(self.scaled(points), close=close, dxfattribs={"layer": layer, **keys})

    def text(self, words, at, layer):
        self.space.add_mtext(words, dxfattribs={"layer": layer, "insert": self.scaled([at])[0]})

    def read(self, **arguments):
        self.document.saveas(self.path)
        return sw.from_drawing(self.path, **arguments)


@pytest.fixture
def plan(tmp_path):
    return Plan(tmp_path)


def area(floor):
    return shapely.Polygon(floor.slab.outline).area - sum(shapely.Polygon(each).area for each in floor.slab.openings)


def noted(floor, words):
    return any(words in note for note in floor.notes)


def lines(tables):
    return sorted(tuple(table.line) for table in tables)


def test_a_plain_plan_is_read_exactly_and_what_it_lacks_is_said(plan):
    floor = plan.read()
    assert (area(floor), [column.at for column in floor.columns]) == (91, PLACES)
    assert {column.size for column in floor.columns} == {(0.4, 0.4)}
    for words in ("200 mm thick", "32 MPa", "columns take no moment", "SLAB as slab"):
        assert noted(floor, words)
    assert set(floor.notes) <= set(sw.analyse(floor).warnings)


@pytest.mark.parametrize(("scale", "header"), [(1, 1), (1, 4), (1000, 6), (1000, 0), (1 / 0.0254, 4), (1000, 1)])
def test_sizes_overrule_a_header_that_lies(tmp_path, scale, header):
    assert area(Plan(tmp_path, scale=scale, header=header).read()) == approx(91)


def test_units_in_doubt_are_asked_for(tmp_path):
    bare = Plan(tmp_path, columns=None, scale=1, header=4)
    with pytest.raises(sw.ModelError, match=r"(?s)units are in doubt.*In m it has a slab 13 m long"):
        bare.read()
    assert area(bare.read(units="metres")) == 91
    with pytest.raises(sw.ModelError, match=r"in mm it would have a slab 0\.013 m long"):
        bare.read(units="mm")


def test_a_sheet_at_paper_scale_is_refused(tmp_path):
    with pytest.raises(sw.ModelError, match=r"paper scale|in doubt"):
        Plan(tmp_path, scale=1000 / 75).read()


def test_layers_are_listed_when_their_names_say_nothing(tmp_path):
    plan = Plan(tmp_path, "L1", "L2")
    with pytest.raises(sw.ModelError, match=r"(?s)no slab edge.*L1: 1 drawn, no role.*L2: 6 drawn"):
        plan.read()
    assert len(plan.read(layers={"slab": "l1", "columns": ["L2"]}).columns) == 6
    with pytest.raises(sw.ModelError, match="nothing is drawn on 'L3'"):
        plan.read(layers={"slab": "L3"})


def test_columns_with_no_edge_take_an_outline(tmp_path):
    plan = Plan(tmp_path, slab=None)
    with pytest.raises(sw.ModelError, match="no slab edge was found, but it has 6 columns"):
        plan.read()
    floor = plan.read(slab={"outline": box(0, 0, 8, 7), "thickness": "250 mm"})
    assert (len(floor.columns), floor.slab.thickness) == (4, 0.25)
    assert noted(floor, "Left out columns that have no slab over them: (12.5, 0.5), (12.5, 6.5)")


def test_each_of_several_plans_is_offered_a_window_that_reads_it(plan):
    plan.ring(box(20, 0, 30, 6), "SLAB")
    plan.line([(-2, -2), (32, -2)], "SLAB")
    with pytest.raises(sw.ModelError, match="2 separate slabs") as refusal:
        plan.read()
    assert [area(plan.read(units="mm", **each)) for each in refusal.value.attempts] == [91, 60]


def test_a_slab_in_pieces_is_one_slab(tmp_path):
    plan = Plan(tmp_path, slab=None)
    for piece in (box(0, 0, 4, 7), box(4.01, 0, 9, 3), box(4, 3, 9, 7), box(9.2, 0, 13, 7)):
        plan.ring(piece, "SLAB")
    plan.ring(box(9, 0, 9.2, 7), "WALLS")
    assert area(plan.read()) == approx(91)


def test_loose_lines_that_nearly_close_keep_their_corners(tmp_path):
    plan = Plan(tmp_path, slab=None)
    for line in ([(0.02, 0), (13.01, 0)], [(13, 7), (13, 0.015)], [(0, 7), (12.98, 7)], [(0, 6.99), (0, 0.01)]):
        plan.line(line, "SLAB")
    floor = plan.read()
    assert sorted(floor.slab.outline) == sorted(box(0, 0, 13, 7))
    assert noted(floor, "Moved the ends of lines of the slab together")


def test_an_edge_with_a_wide_gap_is_refused_with_its_place(tmp_path):
    plan = Plan(tmp_path, slab=None)
    plan.line([(0.5, 0), (13, 0), (13, 7), (0, 7), (0, 0)], "SLAB")
    with pytest.raises(sw.ModelError, match="close round nothing"):
        plan.read()


def test_round_openings_stay_arcs_and_a_notch_is_no_opening(plan):
    plan.space.add_circle((3000, 3500), 1000, dxfattribs={"layer": "VOIDS"})
    plan.space.add_ellipse((9000, 3500), (1500, 0), 0.5, dxfattribs={"layer": "VOIDS"})
    plan.ring(box(2, -1, 4, 1), "VOIDS")
    floor = plan.read()
    assert area(floor) == approx(91 - math.pi - math.pi * 1.5 * 0.75 - 2, rel=1e-3)
    assert len(floor.slab.openings) == 2 and len(floor.slab.openings[0].as_given) < 10


def test_a_hatch_leaves_its_islands_open(tmp_path):
    plan = Plan(tmp_path, slab=None)
    hatch = plan.space.add_hatch(dxfattribs={"layer": "SLAB"})
    for loop in (box(0, 0, 13, 7), box(2, 2, 4, 5), box(6.3, 0.3, 6.7, 0.7)):
        hatch.paths.add_polyline_path(plan.scaled(loop))
    floor = plan.read()
    assert (area(floor), len(floor.columns)) == (approx(85), 6)
    assert noted(floor, "is cut round: (6.5, 0.5)")


def test_columns_of_every_kind(plan):
    plan.ring(box(-0.5, -0.5, 1.5, 1.5), "COLUMNS")
    plan.ring(box(2, 3, 6, 3.25), "COLUMNS")
    plan.ring(box(8, 3, 8.4, 3.4), "COLUMNS")
    plan.ring(box(8.4, 3, 8.8, 3.4), "COLUMNS")
    plan.space.add_point((11000, 3000), dxfattribs={"layer": "COLUMNS"})
    floor = plan.read(columns={"size": 0.35, "below": 3})
    sizes = {column.at: column.size for column in floor.columns}
    assert sizes == dict.fromkeys(PLACES, (0.4, 0.4)) | {(8.4, 3.2): (0.8, 0.4), (11, 3): (0.35, 0.35)}
    assert (lines(floor.walls), floor.walls[0].thickness) == ([((2, 3.125), (6, 3.125))], 0.25)
    for words in ("round other columns", "are walls", "columns that touch", "Left out the size given"):
        assert noted(floor, words)


CORE = [((3, 2), (3, 5)), ((3, 2), (7, 2)), ((3, 5), (7, 5)), ((5, 2), (5, 5)), ((7, 2), (7, 5))]


@pytest.mark.parametrize("way", ["outline", "faces", "pieces", "centrelines", "wide"])
def test_a_core_is_the_same_however_it_is_drawn(plan, way):
    concrete = shapely.union_all([shapely.LineString(leg).buffer(0.1, cap_style="square") for leg in CORE]).simplify(0)
    for ring in shapely.get_rings(concrete):
        if way == "outline":
            plan.ring(ring.coords[:-1], "WALLS")
        for side in zip(ring.coords[:-1], ring.coords[1:], strict=True) if way == "faces" else ():
            plan.line(side, "WALLS")
    if way == "pieces":
        for y in (1.9, 4.9):
            plan.ring(box(2.9, y, 4, y + 0.2), "WALLS")
            plan.ring(box(4, y, 7.1, y + 0.2), "WALLS")
        for x in (2.9, 4.9, 6.9):
            plan.ring(box(x, 2.1, x + 0.2, 4.9), "WALLS")
    for leg in CORE if way in ("centrelines", "wide") else ():
        plan.line(leg, "WALLS", const_width=200 * (way == "wide"))
    floor = plan.read()
    assert lines(floor.walls) == CORE
    assert {wall.thickness for wall in floor.walls} == {0.2}


def test_a_door_stays_a_gap_and_a_wall_off_the_slab_is_left_out(plan):
    for piece in (box(2, 3, 4, 3.2), box(5, 3, 8, 3.2), box(2, 9, 8, 9.2)):
        plan.ring(piece, "WALLS")
    floor = plan.read()
    assert lines(floor.walls) == [((2, 3.1), (4, 3.1)), ((5, 3.1), (8, 3.1))]
    assert noted(floor, "carry no slab: (5, 9.1)")


def test_a_curved_wall_keeps_its_length(plan):
    for radius in (1900, 2100):
        plan.space.add_arc((6500, 2500), radius, 0, 180, dxfattribs={"layer": "WALLS"})
    (wall,) = plan.read().walls
    assert (shapely.LineString(wall.line).length, wall.thickness) == approx((2 * math.pi, 0.2), rel=0.01)


def test_beams_reach_their_supports_and_take_their_labels(plan):
    for piece in (box(0.7, 0.35, 6.3, 0.65), box(0.7, 6.35, 6.3, 6.65), box(3.4, 0.65, 3.6, 6.35)):
        plan.ring(piece, "BEAMS")
    plan.ring(box(9, 5, 9.3, 9), "BEAMS")
    plan.text("B1 300x700", (2, 0.8), "BEAMS")
    floor = plan.read(slab={"thickness": 0.15})
    found = {tuple(beam.line): (beam.width, beam.depth) for beam in floor.beams if beam.line[0][0] < 9}
    assert found == {
        ((0.5, 0.5), (6.5, 0.5)): (0.3, 0.7),
        ((0.5, 6.5), (6.5, 6.5)): (0.3, 0.45),
        ((3.5, 0.5), (3.5, 6.5)): (0.2, 0.45),
    }
    assert noted(floor, "Assumed a depth of 450 mm") and noted(floor, "end in the air")
    assert max(y for beam in floor.beams for _, y in beam.line) == approx(7, abs=0.002)


def test_zones_loads_and_the_grid(plan):
    plan.ring(box(5, 0, 8, 2), "ZONE-300")
    plan.ring(box(1, 1, 3, 4), "LOADS")
    plan.text("SDL 1.5 kPa, LL 5 kPa", (2, 2), "LOADS")
    plan.line([(10, 1), (10, 9)], "LOAD-WALL")
    for line in [[(x, -2), (x, 9)] for x in (0.5, 6.5, 12.5)] + [[(-2, y), (15, y)] for y in (0.5, 6.5)]:
        plan.line(line, "GRID")
    loads = [{"layer": "LOAD-WALL", "case": "Q", "line_load": 4}, {"case": "Q", "pressure": 2}]
    floor = plan.read(loads=loads)
    assert (floor.grid.x, floor.grid.y) == ((0.5, 6.5, 12.5), (0.5, 6.5))
    result = sw.analyse(floor)
    assert result["G"].reactions.total == approx(24 * (0.2 * 91 + 0.1 * 6) + 1.5 * 6)
    assert result["Q"].reactions.total == approx(5 * 6 + 4 * 6 + 2 * 91)
    with pytest.raises(sw.ModelError, match="none are drawn on the layer 'PLANT'"):
        plan.read(loads={"layer": "PLANT", "case": "Q", "pressure": 5})


def test_frozen_layers_and_outside_references_are_listed(plan):
    plan.document.layers.add("OLD-COLUMNS").freeze()
    plan.ring(box(3, 3, 3.4, 3.4), "OLD-COLUMNS")
    plan.document.add_xref_def("core.dwg", "CORE")
    plan.space.add_blockref("CORE", (0, 0))
    floor = plan.read()
    assert len(floor.columns) == 6
    assert noted(floor, "off or frozen: OLD-COLUMNS") and noted(floor, "outside reference 'CORE'")


@pytest.mark.parametrize(("encoding", "padding"), [("utf-8-sig", ""), ("utf-16", ""), ("ascii", "  ")])
def test_a_file_saved_again_by_an_editor(plan, encoding, padding):
    floor = plan.read()
    plan.path.write_text(plan.path.read_text().replace("\n", padding + "\n"), encoding, newline="\r\n")
    assert sw.from_drawing(plan.path) == floor


@pytest.mark.parametrize("name", ["plan.dwg", "renamed.dxf"])
def test_a_dwg_is_told_how_to_become_a_dxf(tmp_path, name):
    (tmp_path / name).write_bytes(b"AC1032" + bytes(100))
    with pytest.raises(sw.ModelError, match="Save it as DXF"):
        sw.from_drawing(tmp_path / name)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"storey": "1"}, "has no storeys"),
        ({"units": "yd"}, "not a unit of drawings"),
        ({"window": [0, 1]}, "two opposite corners"),
        ({"window": [[50000, 0], [60000, 9000]]}, "nothing is in it"),
        ({"layers": {"colums": "A"}}, "Did you mean 'columns'"),
        ({"columns": {"bellow": 3}}, "Did you mean 'below'"),
        ({"concrete": {"fc": 32000}}, "implausible"),
        ({"slabs": {}}, "Did you mean 'slab'"),
    ],
)
def test_a_wrong_argument_is_named(plan, arguments, words):
    with pytest.raises(sw.ModelError, match=words):
        plan.read(**arguments)
