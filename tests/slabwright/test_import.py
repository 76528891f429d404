"""`slabwright import`, from a drawing to a checked floor."""

import json
import math
import shlex

import ezdxf
import pytest
from floors import EXAMPLES, box
from pytest import approx

import slabwright as sw
from slabwright._cli import main

PLAN = str(EXAMPLES / "plan.dxf")


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_it_writes_a_model_and_a_picture_and_lists_what_it_did(tmp_path, capsys):
    options = ["--fc", "40", "--thickness", "250 mm", "--height", "3.2", "--json"]
    assert main(["import", PLAN, "--out", "floor.toml", *options]) == 0
    said, floor = json.loads(capsys.readouterr().out), sw.read("floor.toml")
    assert (said["columns"], said["walls"], said["notes"]) == (11, 3, list(floor.notes))
    radius = (6.3**2 + 1.26**2) / (2 * 1.26)  # of the east edge, whose chord is 12.6 m and whose rise is 1.26 m
    segment = radius**2 * math.asin(6.3 / radius) - 6.3 * (radius - 1.26)
    assert said["area"] == approx(20.2 * 12.6 - 2.4 * 3.4 + segment, rel=1e-3)
    assert (floor.concrete.fc, floor.slab.thickness, floor.columns[0].above) == (40, 0.25, 3.2)
    assert (tmp_path / "floor.png").read_bytes().startswith(b"\x89PNG")


def test_a_model_that_is_there_is_kept(tmp_path, capsys):
    (tmp_path / "plan.toml").write_text("mine")
    assert main(["import", PLAN]) == 2
    assert "--overwrite" in capsys.readouterr().err and (tmp_path / "plan.toml").read_text() == "mine"
    assert main(["import", PLAN, "--overwrite"]) == 0


def test_the_commands_that_it_offers_work(capsys):
    document = ezdxf.new(units=0)
    for corners in (box(-60, -20, -15, -4), box(0, 0, 45, 16)):
        document.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": "my edge line"})
    document.saveas("two plans.dxf")
    command, asked = ["import", "two plans.dxf", "--layer", "slab=my edge line"], []
    while main(command):
        asked.append(capsys.readouterr().err)
        command = shlex.split(asked[-1].split("Try one of:\n")[1].splitlines()[0])[1:]
    assert "in doubt" in asked[0] and "2 separate slabs" in asked[1]
    assert sorted(sw.read("two plans.toml").slab.outline) == sorted(box(-60, -20, -15, -4))
