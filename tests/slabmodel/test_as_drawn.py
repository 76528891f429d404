"""Floors as they are really drawn give the answers of the tidy floors that they mean."""

import numpy as np
import pytest
from floors import EI, box, flat_plate, floor, one_way, simple, thin, turned
from pytest import approx

import slabwright as sw


def forces(model):
    return sw.analyse(model)["Q"].reactions.to_dataframe().select_dtypes("number").to_numpy()


def said(model):
    return " ".join(sw.analyse(model).warnings)


def test_a_repeated_column_wall_or_beam_counts_once():
    parts = {
        "columns": [sw.Column(at=(x, y), size=(0.4, 0.6), below=3) for x in (4, 8) for y in (0.5, 5.5)],
        "walls": [sw.Wall(line=[(0, 0), (0, 6)], thickness=0.2, below=3)],
        "beams": [sw.Beam(line=[(4, 0.5), (4, 5.5)], width=0.3, depth=0.5)],
    }
    again = {
        "columns": [parts["columns"][0], parts["columns"][1].replace(size=(0.6, 0.4), angle=90)],
        "walls": [parts["walls"][0].replace(line=[(0, 5), (0, 1)])],
        "beams": [parts["beams"][0].replace(line=[(4, 5.5), (4, 0.5)])],
    }
    once, twice = floor(box(0, 0, 9, 6), **parts), floor(box(0, 0, 9, 6), **{k: parts[k] + again[k] for k in parts})
    assert np.allclose(forces(twice), forces(once), equal_nan=True)
    for words in ("C5 (C1), C6 (C2)", "W2, walls[1]: repeats W1", "B2, beams[1]: repeats B1"):
        assert words in said(twice)


def test_unlike_columns_in_one_place_are_refused():
    with pytest.raises(sw.ModelError, match="touches"):
        simple(columns=[sw.Column(at=(3, 3), size=0.4), sw.Column(at=(3, 3), size=0.5)])


def test_a_wall_in_a_shaft_holds_nothing():
    shaft = {"openings": [box(2, 2, 4, 4)]}
    model = simple(walls=[sw.Wall(line=[(3, 2.5), (3, 3.5)], thickness=0.2)], **shaft)
    assert np.allclose(forces(model), forces(simple(**shaft)), equal_nan=True)
    assert "carries no slab" in said(model)


@pytest.mark.parametrize("angle", [0, 33])
def test_a_slab_that_stops_at_walls_faces_spans_between_their_centrelines(angle):
    walls = [sw.Wall(line=turned([(x, 0), (x, 2)], angle), thickness=0.3, rotation="free") for x in (0, 6)]
    model = floor(turned(box(0.15, 0, 5.85, 2), angle), nu=0, walls=walls)
    result = thin(model)
    assert result.reactions.total == approx(10 * 6 * 2, rel=1e-3)
    assert result.at(*turned([(3, 1)], angle)[0]).w == approx(5 * 10 * 6**4 / 384 / EI, rel=2e-3)
    assert "150 mm short of its centreline" in said(model)


def test_a_gap_as_wide_as_a_joint_is_not_bridged():
    model = one_way(walls=[sw.Wall(line=[(0, -0.13), (6, -0.13)], thickness=0.2)])
    assert thin(model).at(3, 1).mx == approx(10 * 6**2 / 8, rel=2e-3)
    assert "Its face is 30 mm from the slab" in said(model)


def test_a_beam_across_a_void_carries_its_own_strip():
    beam = sw.Beam(line=[(0, 3), (6, 3)], width=0.3, depth=0.6)
    model = simple(openings=[box(2, 2, 4, 4)], beams=[beam])
    assert sw.analyse(model)["Q"].reactions.total == approx(10 * (36 - 4 + 2 * 0.3))
    assert "crosses 2 m of void" in said(model)


@pytest.mark.parametrize(
    ("beam", "words"),
    [
        (sw.Beam(line=[(0, 3), (3, 3)], width=0.3, depth=0.6), r"ends in the air at \(3, 3\)"),
        (sw.Beam(line=[(0, 3), (6, 3)], EI=1e5), "Give its width and depth"),
    ],
)
def test_a_beam_that_cannot_be_carried_is_refused_with_a_cure(beam, words):
    with pytest.raises(sw.ModelError, match=words):
        simple(openings=[box(2, 2, 4, 4)], beams=[beam])


def test_notes_are_saved_and_come_with_the_results(tmp_path):
    model = flat_plate(notes=['Assumed "this"', "and that"])
    sw.write(model, tmp_path / "a.toml")
    assert sw.read(tmp_path / "a.toml") == model
    assert 'Assumed "this" and that' in said(model)
