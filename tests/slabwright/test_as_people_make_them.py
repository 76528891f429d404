"""Files as they are saved and geometry as it is drawn: each must give the clean one's result."""

import campaign
import pytest
from floors import EXAMPLES, box, flat_plate, floor, simple, turned
from pytest import approx
from random_floors import random_floor

import slabwright as sw
from slabwright._cli import main

CLEAN = """name = "Étage Süd"
[concrete]
fc = "32 MPa"
[slab]
thickness = "0.22 m"
[grid]
x = [0, 6]
y = [0, 5]
[[columns]]
at = "grid"
size = "400 mm"
below = 3
far_end = ["pinned", "fixed"]
[[walls]]
line = [[0, 0], [0, 5]]
thickness = 0.2
rotation = "fixed"
[[supports]]
line = [[6, 0], [6, 5]]
kind = "simple"
[[loads]]
case = "Q"
pressure = "3 kPa"
[[loads]]
case = "G"
line_load = "-2.5 kN/m"
line = [[1, 1], [3, 1]]
[design]
use = "storage"
"""


def read(folder, data):
    (folder / "floor.toml").write_bytes(data if isinstance(data, bytes) else data.encode())
    return sw.read(folder / "floor.toml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_make_no_difference(tmp_path, encoding, line_end):
    found = read(tmp_path, CLEAN.replace("\n", line_end).encode(encoding))
    assert found.name == "Étage Süd"
    assert found == read(tmp_path, CLEAN)


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ('"grid"', '"Grid"'),
        ('"fixed"', '"FIXED"'),
        ('"pinned"', '"Pinned "'),
        ('"simple"', '"Simple"'),
        ('"storage"', '"Storage"'),
        ('"Q"', '" q"'),
        ('"G"', '"g"'),
        ("MPa", "mPa"),
        ("400 mm", "400Mm"),
        ("kPa", "KPA"),
        (" = ", "\u00a0= "),
        ("0.22 m", "0,220\u00a0M"),
        ("-2.5 kN/m", "\u22122,5 Kn/M"),
    ],
)
def test_words_and_units_are_known_however_they_are_typed(tmp_path, clean, typed):
    assert read(tmp_path, CLEAN.replace(clean, typed)) == read(tmp_path, CLEAN)


@pytest.mark.parametrize(
    ("clean", "typed", "words"),
    [
        ("400 mm", "1,200 mm", "decimals or thousands"),
        ("= 0.2", "= 0,2", "line 16.*decimals with a point"),
        ("= 0.2", "= .2", "digit on each side"),
        ("= 0.2", "= 200 mm", "units go in quotes"),
        ('"grid"', "\u201cgrid\u201d", "curly quotes"),
        ("[0, 6]", "(0, 6)", "square brackets"),
        ("[[loads]]", "[loads]", "double brackets"),
        ("below = 3", "below = 3\nbelow = 4", "given twice"),
        ("= 0.2", "= nan", r"walls\[0\].thickness: nan is not a finite"),
        ("[3, 1]]", "[9, 1]]", r"loads\[1\]: is off the slab"),
        ("name =", "format = 2\nnew_key = 1\nname =", r"format 2 is newer.*Upgrade it.$"),
        (CLEAN, "", "is empty"),
        (CLEAN, "x = " + "[" * 5000, "nest too deeply"),
        (CLEAN, "#" * 5_000_001, "limit of 5 MB"),
        ("[0, 6]", str(list(range(3000))), "limit is 2,500"),
    ],
    ids=lambda text: text[:20],
)
def test_what_cannot_be_read_names_the_file_and_the_cure(tmp_path, clean, typed, words):
    with pytest.raises(sw.ModelError, match=rf"floor\.toml: .*{words}"):
        read(tmp_path, CLEAN.replace(clean, typed))


def test_another_code_page_is_not_guessed(tmp_path):
    with pytest.raises(sw.ModelError, match="line 1 is in a code page"):
        read(tmp_path, CLEAN.replace("Étage Süd", "Этаж").encode("cp1251"))


def test_measurements_from_a_european_spreadsheet_give_the_clean_files_result(tmp_path):
    text = (
        "Gauges, Süd;;;;;\r\n\r\nQuantity;X (mm);Y;Loading;Measured;Remarks\r\n;;;;;\r\nMX;3000;3;q;17,5;très bon\r\n"
    )
    (tmp_path / "a.csv").write_bytes(text.encode("cp1252"))
    (found,) = sw.compare_measured(simple(), tmp_path / "a.csv", "kirchhoff")
    assert (found.measured, found.predicted, found.note) == (17.5, approx(NAVIER, rel=1e-3), "remarks: très bon")
    for heading, words in (("Loadng", "Did you mean 'loading'"), ("Load case", "Head it 'loading'")):
        (tmp_path / "a.csv").write_text(text.replace("Loading", heading), "utf-16")
        with pytest.raises(sw.ModelError, match=words):
            sw.compare_measured(simple(), tmp_path / "a.csv")


def test_cases_that_differ_only_in_capitals_are_refused():
    with pytest.raises(sw.ModelError, match="'Plant' and 'plant'"):
        simple(loads=[sw.Load(case=case, pressure=1) for case in ("Plant", "plant")])


AWKWARD = floor(
    box(0, 0, 6, 6),
    name='a "name"\\ with\ta\nbreak, e\u0301, \x7f and \U0001f3d7',
    thickness="6 m",
    supports=[sw.Support(edges="all", stiffness="2 kN/mm/m", rotation=1e4), sw.Support(at=(1, 1), stiffness=5)],
    columns=[sw.Column(at=(3, 3), diameter=0.3, capital=0.9, rotation="fixed")],
    loads=[sw.Load(case="big", force="3e4 kN", at=(2, 2)), sw.Load(case="sinks", settlement="1 m", support="C1")],
    reinforcement=[sw.Reinforcement(bottom="sl92", top="5 mm2/m", top_x=400, cover=("300 mm", 0.02))],
)


@pytest.mark.parametrize("model", [AWKWARD, random_floor(1), *map(sw.read, sorted(EXAMPLES.glob("*.toml")))])
def test_a_written_floor_reads_back_equal(tmp_path, model):
    sw.write(model, tmp_path / "floor.toml")
    assert sw.read(tmp_path / "floor.toml") == model


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def disk_full(path, data):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    (tmp_path / "floor.toml").write_text("old")
    monkeypatch.setattr(type(tmp_path), "write_bytes", disk_full)
    with pytest.raises(sw.OutputError, match="No space"):
        sw.write(simple(), tmp_path / "floor.toml")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_examples_are_copied_and_never_over_a_users_changes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["example", "flat_plate"]) == 0
    assert sw.read("examples/flat_plate.toml") == sw.read(EXAMPLES / "flat_plate.toml")
    (tmp_path / "examples/flat_plate.toml").write_text("mine")
    assert main(["example"]) == 0
    assert (tmp_path / "examples/flat_plate.toml").read_text() == "mine"
    assert (tmp_path / "examples/studies/thickness.toml").exists()
    assert main(["example", "flat"]) == 2


def beam_stopping(short):
    beam = sw.Beam(line=[(0.2 + short, 0), (5.8 - short, 0)], width=0.3, depth=0.7)
    return sw.analyse(flat_plate((0, 6), (0, 5), beams=[beam]))


def test_a_beam_a_hair_short_of_its_columns_is_joined_to_them_and_that_is_said():
    exact, short = beam_stopping(0), beam_stopping(1e-4)
    assert short["Q"].beam(0, 2.8).moment == approx(exact["Q"].beam(0, 2.8).moment, rel=1e-3)
    assert exact.warnings == ()
    assert "snapped together, moving by up to 0.1 mm" in short.warnings[0]
    assert "ends 20 mm short of C1" in beam_stopping(0.02).warnings[0]


NAVIER = 0.0442 * 10 * 6**2  # at the centre of a simply supported square, with nu = 0.2


@pytest.mark.parametrize("shift", [(0, 0), (334_567.891, 6_251_234.567)])
def test_repeated_and_collinear_points_and_survey_coordinates_change_nothing(shift):
    outline = turned([(0, 0), (0, 0), (2, 0), (2.0001, 0), (6, 0), (6, 6), (3, 6), (0, 6), (0, 1), (0, 0)], 17, shift)
    centre = sw.analyse(simple(outline), "kirchhoff")["Q"].at(*turned([(3, 3)], 17, shift)[0])
    assert (centre.mx, centre.my) == approx((NAVIER, NAVIER), rel=1e-3)


def test_the_later_of_two_overlapping_zones_holds():
    zones = [sw.Zone(region=box(1, 1, 4, 4), thickness=0.3), sw.Zone(region=box(3, 3, 5, 5), thickness=0.5)]
    weight = 25 * (0.2 * 24 + 0.3 * 8 + 0.5 * 4)
    assert sw.analyse(simple(zones=zones, unit_weight=25))["G"].reactions.total == approx(weight)


def test_crossing_beams_share_the_load_by_symmetry():
    beams = [sw.Beam(line=line, width=0.3, depth=0.6) for line in ([(0, 3), (6, 3)], [(3, 0), (3, 6)])]
    live = sw.analyse(simple(beams=beams))["Q"]
    assert live.beam(0, 2).moment == approx(live.beam(1, 4).moment, rel=2e-3)


def test_a_column_on_an_openings_edge_balances_statics():
    model = simple(openings=[box(3, 2, 4.5, 4)], columns=[sw.Column(at=(3, 3), size=0.4, below=3)])
    assert campaign.imbalance(model, sw.analyse(model)) < 1e-8


def test_a_floor_with_too_many_triangles_is_refused():
    with pytest.raises(sw.MeshError, match="and the limit"):
        sw.analyse(simple(), mesh_size="5 mm")


@pytest.mark.parametrize("seed", [*range(40), 198, 402])
def test_a_random_floor_balances_statics_or_is_refused(seed):
    assert campaign.trial(seed)["outcome"] in ("balanced", *sw.__all__)


def beside_a_wall(offset, kink=0):
    """Columns whose centres are `offset` behind the wall, and whose footprints the slab's edge makes alike."""
    columns = [sw.Column(at=(-offset, y), size=(0.4 + 2 * offset, 0.5), rotation=5e4) for y in (0, 5, 10)]
    columns += [sw.Column(at=(6, y), size=0.4, below=3) for y in (0, 5, 10)]
    wall = sw.Wall(line=[(0, 0), (kink, 5.05), (0, 10)], thickness=0.2, below=3)
    return sw.analyse(floor(box(-0.2, -0.25, 6.2, 10.25), columns=columns, walls=[wall]))["Q"].reactions


@pytest.mark.parametrize(("offset", "kink"), [(1e-5, 0), (0.002, 0), (0.1, 0), (0, 1e-4)])
def test_a_wall_off_a_columns_centre_does_not_clamp_the_slab(offset, kink):
    found, centred = beside_a_wall(offset, kink), beside_a_wall(0)
    assert found.total == approx(10 * 6.4 * 10.5, rel=1e-8)
    assert [each.force for each in found] == approx([each.force for each in centred], rel=5e-3)
    assert found[1].mx == approx(centred[1].mx + centred[1].force * offset, rel=5e-3)


def test_supports_that_all_but_touch_are_warned_of():
    model = simple(supports=[sw.Support(edges="all"), sw.Support(at=(0.01, 3))])
    assert "S1 and S2 are 10 mm apart" in sw.analyse(model).warnings[0]
