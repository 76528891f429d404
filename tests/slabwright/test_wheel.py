"""The installed package, beside a user's files that have the names of our private packages."""

import json
import os
import runpy
import shutil
import subprocess
import sys
import tarfile
import zipfile

import pytest
from floors import EXAMPLES
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder
from pytest import approx

from slabwright._shadows import INNER, PACKAGES

ROOT = EXAMPLES.parent
HOOK = runpy.run_path(str(ROOT / "hatch_build.py"))

SCRIPT = """
import json, sys
import frame, validation  # before ours
import slabwright as sw
import slabwright.typing
from slabwright._cli import main

def floor(pressure):
    return sw.Floor(
        concrete={"fc": 32},
        slab={"thickness": 0.2, "outline": [(0, 0), (4, 0), (4, 2), (0, 2)]},
        supports=[{"line": [(x, 0), (x, 2)]} for x in (0, 4)],
        loads=[{"case": "Q", "pressure": pressure}],
    )

def case(pressure):
    import meshes
    load = sw.analyse(floor(pressure * frame.FACTOR), mesh_size=1)["Q"].reactions.total
    return {"load": load, "whose": meshes.WHOSE + frame.WHOSE}

missing = [name for name in sw.__all__ if not hasattr(sw, name)]
study = sw.study(case, {"pressure": [1, 5]}, workers=2, folder="saved", progress=False)
found = {"rows": study.to_dataframe().to_dict("records"), "reused": study.reused}
found["again"] = sw.study(case, {"pressure": [1, 5]}, folder="saved", progress=False).reused
frame.FACTOR = 2
found["changed"] = sw.study(case, {"pressure": [1]}, folder="saved", progress=False).reused
found["plate"] = sw.analyse(floor(5), mesh_size=1)["Q"].section((2, 0), (2, 2)).moment
found["frame"] = sw.analyse_frame(floor(5), "x")["Q"].moment(2)
found["checks"] = sorted({row.name for row in sw.check(floor(5), mesh_size=1)})
found["commands"] = [main(["example", "flat_plate"]), main(["validate", "punching", "--out", "out"])]
import codecheck, fea, meshes, slabmodel  # after ours
found["whose"] = [each.WHOSE for each in (codecheck, fea, frame, meshes, slabmodel, validation)]
json.dump({**found, "missing": missing, "file": sw.__file__}, open("found.json", "w"))
"""


def run(script, folder, path):
    (folder / "script.py").write_text(script)
    env = {**os.environ, "PYTHONPATH": str(path)}
    done = subprocess.run([sys.executable, "script.py"], cwd=folder, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def assert_holds_every_file_line_for_line(installed):
    assert {each.name.partition("-")[0] for each in installed.iterdir()} == {"slabwright"}
    homes = {"slabwright": "slabwright", **{name: f"slabwright/{INNER}/{name}" for name in PACKAGES}}
    for package, home in homes.items():
        for file in (ROOT / package).rglob("[!.]*"):
            if file.is_file() and "__pycache__" not in file.parts:
                built = (installed / home / file.relative_to(ROOT / package)).read_bytes()
                assert built.replace(f"slabwright.{INNER}.".encode(), b"") == file.read_bytes()


def test_a_wheel_built_from_the_sdist_works_beside_files_with_our_names(tmp_path):
    """One test, so that the wheel is built once however many processes run the tests."""
    with tarfile.open(next(SdistBuilder(str(ROOT)).build(directory=str(tmp_path)))) as sdist:
        sdist.extractall(tmp_path / "source", filter="data")
    builder = WheelBuilder(str(next((tmp_path / "source").iterdir())))
    installed, work = tmp_path / "installed", tmp_path / "work"
    with zipfile.ZipFile(next(builder.build(directory=str(tmp_path), versions=["standard"]))) as wheel:
        wheel.extractall(installed)
    shutil.rmtree(tmp_path / "source")
    assert_holds_every_file_line_for_line(installed)

    for name in ("frame.py", "fea.py", "validation.py", "slabmodel.py", "codecheck/__init__.py", "meshes/__init__.py"):
        (work / name).parent.mkdir(exist_ok=True)
        (work / name).write_text("WHOSE, FACTOR = 'mine', 1")
    run(SCRIPT, work, installed)
    found = json.loads((work / "found.json").read_text())
    assert found["file"].startswith(str(installed)) and not found["missing"]
    assert found["whose"] == ["mine"] * 6
    assert [found["plate"], found["frame"]] == approx([2 * 5 * 4**2 / 8] * 2)
    assert {"bending", "shear"} <= set(found["checks"])
    assert found["rows"] == [{"pressure": q, "load": approx(8 * q), "whose": "minemine", "error": ""} for q in (1, 5)]
    assert (found["reused"], found["again"], found["changed"]) == (0, 2, 0)
    assert found["commands"] == [0, 0] and (work / "examples/flat_plate.toml").exists()


def test_only_what_names_a_module_is_rewritten():
    source = (
        'kind = "é", "frame", "frame.csv", "frame.solving", files("frame")  # from frame import a\r\n'
        "from  frame.solving import (b)\nfrom frames import c\nfrom .frame import d\n"
    )
    expected = (
        'kind = "é", "frame", "frame.csv", "in.frame.solving", files("in.frame")  # from frame import a\r\n'
        "from  in.frame.solving import (b)\nfrom frames import c\nfrom .frame import d\n"
    )
    assert HOOK["rewritten"](source.encode(), {"frame", "frame.solving"}, "in.", "a.py").decode() == expected


def test_an_import_that_cannot_be_rewritten_stops_the_build():
    with pytest.raises(ValueError, match=r"a\.py, line 2: `import frame`"):
        HOOK["rewritten"](b"\nimport frame", {"frame"}, "in.", "a.py")


@pytest.mark.parametrize("name", ["frame", "slabmodel"])
def test_in_a_checkout_a_worker_names_the_file_that_shadows_ours(tmp_path, name):
    script = (
        "import slabwright as sw\n"
        f"study = sw.study; open('{name}.py', 'w').close()\n"
        "print(study(lambda n: n, {'n': [1]}, progress=False).failed[0][1])"
    )
    said = run(script, tmp_path, ROOT)
    assert f"{tmp_path / name}.py shadows" in said and "memory" not in said
