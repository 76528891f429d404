"""The command line, the examples and the import."""

import csv
import json
import re
import runpy

import pytest
from floors import EXAMPLES, ROOT, python
from pytest import approx

import slabwright as sw
from slabwright._cli import main

ONE_WAY = """
name = "[bold]Strip"
concrete = {fc = 32, nu = 0, unit_weight = 25}
slab = {thickness = 0.2, outline = [[0, 0], [6, 0], [6, 2], [0, 2]]}
supports = [{line = [[0, 0], [0, 2]], name = "=1+1"}, {line = [[6, 0], [6, 2]]}]
loads = [{case = "Q", pressure = 4}]
"""


@pytest.fixture
def model(tmp_path):
    (tmp_path / "strip.toml").write_text(ONE_WAY)
    return str(tmp_path / "strip.toml")


def test_run_prints_the_design_moment_and_reactions(model, capsys):
    assert main(["run", model]) == 0
    printed = capsys.readouterr().out
    assert "[bold]Strip" in printed
    assert re.search(r"x-full .* 108\.0 ", printed)  # (1.2 * 5 + 1.5 * 4) * 2 * 6^2 / 8
    assert re.search(r"=1\+1 .* 72\.0 +36\.0", printed)


def test_json_holds_the_chosen_combination(model, capsys):
    assert (
        main(
            [
                "run",
                model,
                "--json",
                "--combination",
                "G - 0.5*Q + Q",
                "--theory",
                "kirchhoff",
                "--tolerance",
                "0.01",
            ]
        )
        == 0
    )
    report = json.loads(capsys.readouterr().out)
    assert max(row["moment (kNm)"] for row in report["envelopes"][0]["sections"]) == approx(7 * 2 * 36 / 8)
    assert [case["load (kN)"] for case in report["cases"]] == approx([60, 48])
    assert report["accuracy"]["reached"]


def test_out_holds_pictures_and_tables_in_which_names_stay_text(model, tmp_path):
    assert main(["run", model, "--out", str(tmp_path / "out")]) == 0
    assert {"mx.png", "strips_x.png", "sections.csv", "strips.csv", "envelope.vtu"} <= {
        f.name for f in (tmp_path / "out").iterdir()
    }
    first, _ = csv.DictReader((tmp_path / "out" / "reactions.csv").read_text("utf-8-sig").splitlines())
    assert (first["support"], float(first["max force (kN)"])) == ("'=1+1", approx(72))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--combination", "1.2G + 1.5L"], "1.5L"),
        (["--mesh-size", "-1"], "mesh_size"),
        (["--theory", "thick"], "thick"),
    ],
)
def test_bad_arguments_exit_with_status_two(model, capsys, arguments, words):
    assert main(["run", model, *arguments]) == 2
    assert words in capsys.readouterr().err


@pytest.mark.parametrize(("text", "words"), [(None, "cannot be read"), ("thickness = 220 mm", "line 1")])
def test_a_bad_file_exits_with_status_two(tmp_path, capsys, text, words):
    if text:
        (tmp_path / "a.toml").write_text(text)
    assert main(["run", str(tmp_path / "a.toml")]) == 2
    assert words in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "live"), [("flat_plate", 3 * (27.5 * 18.5 - 10.8)), ("beam_and_slab", 18.4 * (3 * 12 + 1.8))]
)
def test_the_example_floors_run(name, live, capsys):
    assert main(["run", str(EXAMPLES / f"{name}.toml"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["cases"][1]["reactions (kN)"] == approx(live, rel=1e-8)


def test_strips_govern_the_flat_plate_in_the_pattern_example(capsys):
    runpy.run_path(str(EXAMPLES / "load_patterns.py"))
    uniform, strips, checkerboard, worst = map(float, re.findall(r"([\d.]+) kNm", capsys.readouterr().out)[:4])
    assert max(uniform, checkerboard) < strips <= worst  # as Jirsa, Sozen and Siess found for H = 0


@pytest.mark.parametrize(
    "page",
    [p for p in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))] if "```python" in p.read_text()],
    ids=lambda p: p.name,
)
def test_the_manuals_examples_run(page, tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL):
        exec(code, names)
    assert names["sw"] is sw


def test_import_and_help_load_nothing_heavy():
    heavy = {"gmsh", "pyvista", "matplotlib", "numpy"}
    code = f"from slabwright._cli import main; main(['--help']); print(set(sys.modules) & {heavy})"
    assert python(code).stdout.strip().endswith("set()")


def test_every_public_name_exists():
    assert all(getattr(sw, name) for name in sw.__all__)


def test_a_users_file_that_shadows_ours_is_named(tmp_path):
    (tmp_path / "validation.py").write_text("")
    assert f"{tmp_path / 'validation.py'} shadows" in python("import slabwright", cwd=tmp_path).stderr


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_the_manuals_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([\w./]*)(?:#([\w-]+))?\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
