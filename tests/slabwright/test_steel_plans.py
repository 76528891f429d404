"""`slabwright reinforce`: its model, its plans and its schedule, and a study of steel."""

import json
from itertools import combinations

import ezdxf
import pandas as pd
import pytest
import shapely
from checked_floors import across, on_grid, slab
from ezdxf import bbox
from floors import box
from pytest import approx

import slabwright as sw
from slabwright._cli import main
from slabwright._plots.plot import figure_of


@pytest.fixture(scope="module")
def floor():
    beams = [{"name": "=B%%d", "line": [(0, 0), (5, 0)], "width": 0.3, "depth": 0.5}]
    return slab(None, 0.22, {"Q": 3}, grid={"x": [0, 5], "y": [0, 5]}, columns=on_grid(0.4), beams=beams)


def test_the_command_writes_a_floor_that_passes_with_its_plans_and_schedule(floor, tmp_path, capsys):
    sw.write(floor, tmp_path / "a.toml")
    assert main(["reinforce", str(tmp_path / "a.toml"), "--sizes", "10,12,16", "--out", str(tmp_path), "--json"]) == 0
    said, schedule = json.loads(capsys.readouterr().out), pd.read_csv(tmp_path / "schedule.csv")
    assert main(["check", str(tmp_path / "reinforced.toml"), "--strict"]) == 0
    assert (
        schedule["mass (kg)"].sum() == approx(said["mass"]) == pd.read_csv(tmp_path / "mass.csv")["mass (kg)"].iloc[-1]
    )
    assert "'=B%%d" in set(schedule["member"]) and (tmp_path / "top.png").exists()

    document = ezdxf.readfile(tmp_path / "plans.dxf")
    texts = list(document.modelspace().query("TEXT"))
    assert not document.audit().has_errors and not any("%%" in each.dxf.text for each in texts)
    layers = {each.dxf.text[:3]: each.dxf.layer for each in texts}
    in_slab = schedule[schedule["member"] == "slab"]
    assert [layers[mark] for mark in in_slab["mark"]] == [
        f"BARS-{each.split()[0].upper()}" for each in in_slab["layer"]
    ]
    boxes = [shapely.box(*(extent := bbox.extents([each])).extmin.vec2, *extent.extmax.vec2) for each in texts]
    assert not any(one.intersects(other) for one, other in combinations(boxes, 2))
    assert main(["reinforce", str(tmp_path / "reinforced.toml"), "--out", str(tmp_path)]) == 2


def test_no_labels_overlap_in_the_picture(floor):
    figure = figure_of(sw.reinforce(floor))
    figure.draw_without_rendering()
    boxes = [text.get_window_extent() for axes in figure.axes for text in axes.texts]
    assert len(boxes) > 10 and not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_a_study_trades_thickness_against_steel(tmp_path, capsys):
    sw.write(slab(box(0, 0, 5, 1), 0.2, {"Q": 3}, supports=across([0, 5], 1)), tmp_path / "a.toml")
    (tmp_path / "s.toml").write_text(
        'model = "a.toml"\nfind = "reinforce"\n[vary]\n"slab.thickness" = [0.14, 0.2, 0.23]\n'
    )
    assert main(["study", str(tmp_path / "s.toml"), "--workers", "1", "--json"]) == 0
    thin, just, ample = json.loads(capsys.readouterr().out)["rows"]
    assert (thin["status"], thin["steel (kg)"], ample["slab concrete (m3)"]) == ("fail", None, approx(1.15))
    assert just["steel (kg)"] > ample["steel (kg)"]
