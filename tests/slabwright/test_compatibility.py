"""What has been released keeps working."""

import inspect
import re
import runpy
import tomllib
from operator import attrgetter

from floors import ROOT
from pytest import approx

import slabwright as sw

KEPT = ROOT / "tests/compatibility"


def test_a_format_1_file_opens_whole(tmp_path):
    floor = sw.read(KEPT / "format_1.toml")
    sw.write(floor, tmp_path / "again.toml")
    kept, again = (tomllib.loads(path.read_text()) for path in (KEPT / "format_1.toml", tmp_path / "again.toml"))
    assert (again.keys(), again["zones"], again["strips"]) == (kept.keys(), kept["zones"], kept["strips"])
    assert sw.read(tmp_path / "again.toml") == floor
    result = sw.analyse(floor, mesh_size=1)
    beam = 12 * (0.3 * 0.3 + 0.15 * 0.2)  # below the slab, and beyond its edge
    weight = 25 * (0.2 * 119 + 0.1 * 4 + 0.1 * 4 + beam) + 4 * 4  # with the zone, the drop and the line load
    totals = {case: result[case].reactions.total for case in result.cases}
    assert totals == approx({"G": weight, "Q": 3 * 119 + 2 * 6, "Plant": 20, "Sink": 0}, abs=1e-5)


def test_a_script_that_uses_every_public_name_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(KEPT / "every_name.py"))
    assert set(re.findall(r"\bsw\.(\w+)", (KEPT / "every_name.py").read_text())) == set(sw.__all__)


def test_every_public_name_is_in_the_reference():
    assert set(sw.__all__) <= set(re.findall(r"`(\w+)", (ROOT / "docs/api.md").read_text()))


def test_released_calls_keep_their_parameters():
    for name, *released in map(str.split, (KEPT / "signatures.txt").read_text().splitlines()[1:]):
        signature = inspect.signature(attrgetter(name)(sw))
        required = {each.strip("*"): 0 for each in released if not each.endswith("=")}
        in_order = [each.strip("=") for each in released if not each.startswith("*")]
        assert list(signature.parameters)[: len(in_order)] == in_order, name
        assert {each.strip("*=") for each in released} <= set(signature.parameters), name
        needed = {key for key, each in signature.parameters.items() if each.default is each.empty}
        assert needed - {"parts", "tables"} <= set(required), name
