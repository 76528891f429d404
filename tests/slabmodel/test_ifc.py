"""IFC files as programs export them. Each is made here, so what it holds is known."""

import pytest
import shapely
from buildings import Building, small_building
from floors import box
from pytest import approx

import slabwright as sw


def test_storeys_are_listed_and_give_their_heights(tmp_path):
    path = small_building().saved(tmp_path / "a.ifc")
    with pytest.raises(sw.ModelError, match=r"(?s)Name one.*First: at 3\.2 m, with 72\.0 m² of slab.*Roof") as refusal:
        sw.from_drawing(path)
    first, roof = (sw.from_drawing(path, **attempt) for attempt in refusal.value.attempts)
    assert (first.slab.thickness, sorted(first.slab.outline)) == (0.25, sorted(box(0, 0, 12, 6)))
    assert [(each.size, each.below, each.above) for each in first.columns] == [((0.4, 0.4), 3.2, 3.0)] * 4
    assert [(each.below, each.above) for each in roof.columns] == [(3.0, None)] * 4


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    building = Building()
    west = building.prism("IfcSlab", box(0.2, 0, 7, 6), 3.0, 3.2, storey="First")
    building.void(west, box(2, 2, 3, 4), 2.9, 3.3)
    building.prism("IfcSlab", box(7, 0, 12, 6), 2.9, 3.2, storey="First")
    building.prism("IfcSlab", box(0.2, 0, 12, 6), 3.2, 3.25, "Screed", "First")
    building.prism("IfcSlab", box(13, 0, 15, 2), 1.4, 1.6).PredefinedType = "LANDING"
    for start, end in ((0, 2), (2, 3.5), (3.5, 6)):
        building.prism("IfcWall", box(0, start, 0.2, end), 0, 3.2, bearing=False)
    building.prism("IfcWall", box(4, 0, 4.1, 3), 0, 3.0, "Gypsum board")
    building.prism("IfcWall", box(8, 3, 10, 3.2), 3.2, 6.0, storey="First")
    building.column(6, 0.5, 0, 2.7)
    building.column(6, 0.5, 0, 3.0, storey="Roof")
    building.column(6, 5.5, 0, 6.2)
    for y in (0.5, 5.5):
        building.column(11.5, y, 0, 2.9)
    building.prism("IfcBeam", box(11.35, 0.7, 11.65, 5.3), 2.5, 2.9)
    return sw.from_drawing(building.saved(tmp_path_factory.mktemp("ifc") / "a.ifc"), concrete={"fc": 40})


def test_pieces_of_slab_are_joined_with_their_thicknesses(awkward):
    (zone,), (opening,) = awkward.zones, awkward.slab.openings
    assert (awkward.slab.thickness, zone.thickness) == (0.2, 0.3)
    areas = [shapely.Polygon(ring).area for ring in (awkward.slab.outline, opening, zone.region)]
    assert areas == approx([11.8 * 6, 2, 30])


def test_supports_are_found_by_height_wherever_they_are_filed(awkward):
    found = {column.at: (column.below, column.above) for column in awkward.columns}
    assert found == dict.fromkeys([(6, 0.5), (11.5, 0.5), (11.5, 5.5)], (3.2, None)) | {(6, 5.5): (3.2, 3.0)}
    assert [(wall.line, wall.thickness) for wall in awkward.walls] == [(((0.1, 0), (0.1, 6)), 0.2)]
    assert [(beam.line, beam.width, beam.depth) for beam in awkward.beams] == [(((11.5, 0.5), (11.5, 5.5)), 0.3, 0.7)]


@pytest.mark.parametrize(
    "words", ["landings", "not structural: (4.05, 1.5)", "flagged as not bearing", "stand on the slab with none below"]
)
def test_what_is_assumed_or_left_out_is_said(awkward, words):
    assert words in " ".join(awkward.notes)


def test_the_floor_weighs_what_its_concrete_does(awkward):
    volume = 0.2 * (6.9 * 6 - 2) + 0.3 * 30 + 0.3 * 0.4 * 5  # carried on to the wall's centreline
    assert sw.analyse(awkward)["G"].reactions.total == approx(24 * volume)


def test_an_analysis_view_needs_no_physical_slab(tmp_path):
    building = Building()
    building.surface([(x, y, 3.2) for x, y in box(0, 0, 8, 6)], 0.18)
    building.surface([(0, 0, 0), (0, 6, 0), (0, 6, 3.2), (0, 0, 3.2)], 0.25)
    for y in (0, 6):
        building.bar((8, y, 0), (8, y, 3.2), (0.3, 0.6), (1, 0, 0))
    building.bar((8, 0.15, 3.2), (8, 4, 3.2), (0.3, 0.5), (0, 0, 1))
    building.bar((8, 3, 3.2), (8, 5.85, 3.2), (0.3, 0.5), (0, 0, 1))
    floor = sw.from_drawing(building.saved(tmp_path / "a.ifc"))
    assert (floor.slab.thickness, [each.size for each in floor.columns]) == (0.18, [(0.6, 0.3)] * 2)
    assert [(each.line, each.thickness, each.below) for each in floor.walls] == [(((0, 0), (0, 6)), 0.25, 3.2)]
    assert [(each.line, each.width, each.depth) for each in floor.beams] == [(((8, 0), (8, 6)), 0.3, 0.5)]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"storey": "Attic"}, "no storey 'Attic'"),
        ({"storey": "Ground"}, "no level concrete slab"),
        ({"units": "m"}, "for DXF"),
    ],
)
def test_a_wrong_argument_is_named(tmp_path, arguments, words):
    with pytest.raises(sw.ModelError, match=words):
        sw.from_drawing(small_building().saved(tmp_path / "a.ifc"), **arguments)
