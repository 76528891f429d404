"""The model, its units and its refusals."""

import pickle

import numpy as np
import pytest
from floors import EXAMPLES, box, flat_plate, simple
from pytest import approx

import slabwright as sw
from slabmodel.plan.placing import lay_out


def test_a_file_and_a_script_say_the_same_thing(tmp_path):
    (tmp_path / "a.toml").write_text(
        """
        concrete = {fc = 32, E = "30 GPa", unit_weight = 0}
        slab = {thickness = "200 mm"}
        grid = {x = [0, 5], y = [0, "600 cm"]}
        columns = [{at = "grid", size = [0.4, 0.5], below = 3, above = 3}]
        loads = [{case = "Q", pressure = "10 kN/m2"}]
        """
    )
    assert sw.read(tmp_path / "a.toml") == flat_plate((0, 5), (0, 6))


def test_units_convert_by_their_definitions():
    pound, foot = 4.4482216152605e-3, 0.3048
    assert sw.Load(case="Q", pressure="70 psf").pressure == approx(70 * pound / foot**2)
    assert sw.Load(case="Q", force="2 kip", at=("5 ft", "6 in")).at == approx((5 * foot, foot / 2))
    assert sw.Concrete(fc="4000 psi", unit_weight="150 pcf").unit_weight == approx(150 * pound / foot**3)
    assert [sw.Beam(line=[(0, 0), (1, 0)], EI=text).EI for text in ("5 MNm2", "5e12 N mm^2", "5000 kN.m²")] == approx(
        [5000] * 3
    )
    assert sw.Column(at=(0, 0), size=0.4, rotation="2 MNm/rad").rotation == approx(2000)


def test_the_modulus_follows_from_the_grade():
    assert [sw.Concrete(fc=fc).modulus for fc in (25, 32, 36)] == [26700, 30100, 31450]


def test_numpy_arrays_serve_as_lists():
    assert sw.Slab(thickness=np.float32(0.25), outline=np.array(box(0, 0, 2, 1))).outline == tuple(box(0, 0, 2, 1))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: sw.Slab(thickness=220), r'Slab.thickness: 220 m is implausible.*"220 mm", which is 0.22'),
        (lambda: sw.Concrete(E=30), '"30 GPa"'),
        (lambda: sw.Concrete(E=30e6), "kPa"),
        (lambda: sw.Concrete(fc=32, unit_weight=2400), "kgf/m3"),
        (lambda: sw.Concrete(), "give fc, or E"),
        (lambda: sw.Concrete(fc=12), "Give E"),
        (lambda: sw.Slab(thickness="3 kPa"), "cannot be converted to m"),
        (lambda: sw.Slab(thickness="3 wombats"), "not a known unit"),
        (lambda: sw.Slab(thickness="9**9**9 m"), "cannot read"),
        (lambda: sw.Slab(thickness=float("nan")), "not a finite number"),
        (lambda: sw.Slab(thickness=True), "not a quantity"),
        (lambda: sw.Slab(thickness=-0.2), "greater than 0"),
        (lambda: sw.Slab(thickness=0.2, outlines=[]), "Did you mean 'outline'"),
        (lambda: sw.Slab(0.2), "by name"),
        (
            lambda: sw.Slab(thickness=0.2, outline=[(0, 0), (2, 2), (2, 0), (0, 2)]),
            r"cross or touch at \(1, 1\)",
        ),
        (lambda: sw.Grid(x=[0, 7, 6], y=[0, 1]), "6 follows 7"),
        (lambda: sw.Column(at="gird", size=0.4), '"grid" or a point'),
        (lambda: sw.Column(at=(0, 0)), "exactly one of size, diameter"),
        (lambda: sw.Column(at=(0, 0), size=0.4, below=3, rotation="fixed"), "not both"),
        (lambda: sw.Column(at=(0, 0), size=0.4, capital=0.3), "narrower than the column"),
        (lambda: sw.Beam(line=[(0, 0), (0, 0)], EI=1), "two different points"),
        (lambda: sw.Beam(line=[(0, 0), (1, 0)], width=0.3), "width and depth together"),
        (lambda: sw.Support(at=(0, 0), kind="fixed"), "Use a column"),
        (lambda: sw.Support(edges="all", kind="fixed", stiffness=5), "go together"),
        (lambda: sw.Load(case="Q", pressure=3, at=(1, 1)), "at does not go with pressure"),
        (lambda: sw.Load(case="Q", force=3), "Give at"),
        (lambda: simple(box(0, 0, 6000, 6000)), "Coordinates are in m"),
        (lambda: simple(openings=[box(7, 7, 8, 8)]), r"openings\[0\]: lies wholly off"),
        (
            lambda: simple(loads=[sw.Load(case="Q", force=1, at=(7, 1))]),
            r"loads\[0\]: is off the slab.*\(7, 1\)",
        ),
        (lambda: simple(loads=[sw.Load(case="S", settlement=0.01, support="S2")]), "nothing named 'S2'"),
        (lambda: simple(columns=[sw.Column(at=(9, 9), size=0.4)]), "no slab over it"),
        (lambda: simple(columns=[sw.Column(at="grid", size=0.4)]), "needs a grid"),
        (lambda: simple(columns=[sw.Column(at=(x, 3), size=0.4) for x in (3, 3.3)]), "C1 .* touches C2"),
        (
            lambda: simple(walls=[sw.Wall(line=[(-100, 0), (-100, 6)], thickness=0.2)]),
            "W1, walls.0.: is 99.9 m off the slab",
        ),
        (
            lambda: simple(beams=[sw.Beam(line=[(0, 3), (6, 3)], width=0.3, depth=0.2)]),
            "no deeper than the slab",
        ),
        (lambda: simple(beams=[sw.Beam(line=[(0, 3), (x, 3)], EI=1e5) for x in (4, 6)]), "runs along"),
        (lambda: simple().replace(format=2), "newer than this Slabwright"),
    ],
)
def test_bad_input_is_refused_with_its_item_and_cause(make, words):
    with pytest.raises(sw.ModelError, match=words):
        make()


def test_every_fault_in_a_file_is_reported_at_once(tmp_path):
    text = (EXAMPLES / "flat_plate.toml").read_text().replace('"250 mm"', "250").replace("size =", "sise =")
    (tmp_path / "bad.toml").write_text(text)
    with pytest.raises(sw.ModelError) as refusal:
        sw.read(tmp_path / "bad.toml")
    first, second = str(refusal.value).splitlines()
    assert "bad.toml: slab.thickness" in first
    assert "bad.toml: columns[0].sise: unknown key. Did you mean 'size'?" in second


def test_a_floor_is_frozen_and_copies_are_checked():
    model = simple()
    with pytest.raises(ValueError, match="frozen"):
        model.name = "other"
    with pytest.raises(sw.ModelError, match="off the slab"):
        model.model_copy(update={"loads": [sw.Load(case="Q", force=1, at=(9, 9))]})
    assert pickle.loads(pickle.dumps(model)) == model


def test_the_default_outline_reaches_the_edge_columns_faces():
    assert lay_out(flat_plate()).slab.bounds == approx((-0.2, -0.25, 18.2, 17.25))


def test_a_column_at_a_point_replaces_the_grids():
    columns = [
        sw.Column(at=(5, 6), diameter=0.6, below=3, name="round"),
        sw.Column(at="grid", size=0.4, below=3),
    ]
    placed = lay_out(flat_plate(columns=columns)).columns
    assert len(placed) == 16
    assert [column.name for column in placed if column.centre == (5, 6)] == ["round"]


def test_what_is_assumed_or_left_out_is_said():
    wall = sw.Wall(line=[(3, -2), (3, 3)], thickness=0.2)
    patch = sw.Load(case="Q", pressure=1, region=box(5, 5, 7, 6))
    warnings = " ".join(sw.analyse(simple(walls=[wall], loads=[patch])).warnings)
    for words in (
        "takes no moment",
        "2 m of its centreline is off the slab",
        "of its region is off the slab",
    ):
        assert words in warnings


@pytest.mark.parametrize("unit", ["m0", "m^0", "mm**0 m", "m/m"])
def test_a_unit_that_cancels_itself_is_refused(unit):
    with pytest.raises(sw.ModelError, match="thickness"):
        sw.Slab(thickness=f"5 {unit}")
