"""The terminal gives the answer first, on one screen, and says what it leaves out."""

import json
import re

import pytest
from floors import EXAMPLES
from rich.cells import cell_len

from slabwright._cli import main
from slabwright._cli.screen import screen_lines
from slabwright._documents.blocks import Document, Rank, Table, Text, greatest, least

TOO_THIN = """
concrete = {fc = 32}
slab = {thickness = 0.16}
grid = {x = [0, 6, 12], y = [0, 6, 12]}
columns = [{at = "grid", size = 0.3, below = 3}]
reinforcement = [{bottom = "N10-300", top = "N10-300", cover = 0.025}]
loads = [{case = "Q", pressure = 5}]
"""
OVERHUNG = """
concrete = {fc = 32, nu = 0, unit_weight = 25}
slab = {thickness = 0.2, outline = [[0, 0], [6, 0], [6, 1], [0, 1]]}
supports = [{line = [[0, 0], [0, 1]], name = "Tail"}, {line = [[2, 0], [2, 1]], name = "Prop"}]
"""


def printed(capsys, *arguments, status=0):
    assert main([*map(str, arguments)]) == status
    lines = capsys.readouterr().out.splitlines()
    assert max(map(cell_len, lines)) <= 100 and (len(lines) <= 50 or "--all" in arguments)
    return lines


def shown(*blocks, width=100, in_full=False):
    document = Document("Title", "Subtitle", "Verdict", None, list(blocks), in_full=in_full)
    lines = [line.text for line in screen_lines(document, width)]
    assert max(map(cell_len, lines)) <= width and (len(lines) <= 50 or in_full)
    return lines


def test_run_starts_with_the_extremes_and_all_adds_the_rows_that_were_counted(capsys):
    command = "run", EXAMPLES / "flat_plate.toml", "--mesh-size", 3
    brief, whole = printed(capsys, *command), printed(capsys, *command, "--all")
    by_panel = [float(word) for line in whole if re.match(r" \(\d, \d\) ", line) for word in line.split()[2:]]
    headline = re.findall(r"([-+][\d.]+) kNm/m", " ".join(brief[1:3]))
    assert list(map(float, headline)) == pytest.approx([max(by_panel), min(by_panel)], abs=0.06)
    supports = [[line.split() for line in lines if re.match(r" (C\d+|Core) ", line)] for lines in (brief, whole)]
    assert len(supports[1]) == 21 and f"Reactions ({21 - len(supports[0])})" in " ".join(brief)
    assert max(supports[1], key=lambda row: float(row[3])) in supports[0]
    assert min(supports[1], key=lambda row: float(row[4])) in supports[0]


def test_every_kind_of_failure_is_named_and_counted(tmp_path, capsys):
    (tmp_path / "a.toml").write_text(TOO_THIN)
    command = ["check", str(tmp_path / "a.toml"), "--actions", "frame"]
    assert main([*command, "--json"]) == 1
    failed = [each["name"] for each in json.loads(capsys.readouterr().out)["checks"] if each["status"] == "fail"]
    lines = printed(capsys, *command, status=1)
    assert lines[1].startswith("FAIL") and len(failed) > 50
    for name in set(failed):
        assert f"{failed.count(name)} in {name}" in " ".join(lines)
        assert any(line.startswith(f" {name} ") and line.endswith("fail") for line in lines)
    assert "Not covered" in lines


def test_a_support_that_pulls_is_in_the_answer(tmp_path, capsys):
    (tmp_path / "a.toml").write_text(OVERHUNG)
    answer = " ".join(printed(capsys, "run", tmp_path / "a.toml")[1:4])
    assert "45.0 kN (Prop) to -15.0 kN (Tail, which pulls)" in answer  # 30 kN, 1 m beyond a span of 2 m


def test_one_case_alone_is_not_said_to_pull(tmp_path, capsys):
    (tmp_path / "a.toml").write_text(OVERHUNG + 'loads = [{case = "Plant", force = 1, at = [5, 0.5]}]')
    answer = " ".join(printed(capsys, "run", tmp_path / "a.toml", "--mesh-size", 1)[1:5])
    assert answer.startswith("These are for each case alone, UNFACTORED.") and "pulls" not in answer


def test_the_models_notes_do_not_push_a_warning_off_the_screen(tmp_path, capsys):
    notes = ", ".join(f'"Drawing S-{number} applies."' for number in range(40))
    (tmp_path / "a.toml").write_text(f"{TOO_THIN.replace(', below = 3', '')}notes = [{notes}]")
    assert "takes no moment" in " ".join(printed(capsys, "run", tmp_path / "a.toml", "--mesh-size", 3))


def test_the_answer_gives_a_frame_with_warnings_that_is_worse_than_the_others(tmp_path, capsys):
    opening = "thickness = 0.16, openings = [[[6.15, 5.5], [7.4, 5.5], [7.4, 6.5], [6.15, 6.5]]]"
    (tmp_path / "a.toml").write_text(TOO_THIN.replace("thickness = 0.16", opening))
    command = "run", tmp_path / "a.toml", "--method", "frame"
    answer = " ".join(printed(capsys, *command)[1:5])
    assert main([*map(str, command), "--json"]) == 0
    frames = json.loads(capsys.readouterr().out)["frames"]
    moments = [row["moment (kNm)"] for frame in frames for row in frame["envelopes"][0]["sections"]]
    assert "with warnings reach" in answer and f"{max(moments):+.1f}" in answer and f"{min(moments):+.1f}" in answer


def test_many_cases_fit_and_are_said_to_be_unfactored(tmp_path, capsys):
    loads = ", ".join(f'{{case = "Store{n}", pressure = {n + 1}}}' for n in range(9))
    (tmp_path / "a.toml").write_text(f"{OVERHUNG}loads = [{loads}]")
    text = " ".join(printed(capsys, "run", tmp_path / "a.toml", "--mesh-size", 1))
    assert "UNFACTORED" in text and re.search(r"Store8 .* 81\.0 +-27\.0", text)


@pytest.mark.parametrize(
    ("arguments", "answer"),
    [
        (["run", EXAMPLES / "flat_plate.toml", "--method", "frame"], "Design moments of the frames with no warnings"),
        (["compare", EXAMPLES / "wall_supported.toml", "--mesh-size", 2], "A simplified method is below"),
        (["validate", "sheet"], "PASS"),
        (["example"], "Try: slabwright run"),
    ],
)
def test_other_commands_answer_first(arguments, answer, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert printed(capsys, *arguments)[1].startswith(answer)


def test_a_cut_table_keeps_its_extremes_and_no_long_table_crowds_out_a_warning():
    rows = [{"name": f"row{n}", "value": float("nan") if n == 0 else float((n * 37) % 500)} for n in range(500)]
    table = Table("Values", rows, rank=Rank.ANSWER, extremes=[greatest("value"), least("value")])
    warnings = Text("Warnings", [f"Warning {n}. {'Long. ' * 200}" for n in range(40)], alarming=True)
    lines = shown(table, *(Table(f"More {n}", rows, rank=Rank.ANSWER) for n in range(30)), warnings)
    values = [line.split()[-1] for line in lines if line.startswith(" row")]
    assert {"499.00", "1.00"} <= set(values) and any("Warning 0." in line for line in lines)
    warned = sum(line.startswith(" Warning") for line in lines)
    assert f"for {31 * 500 - len(values) + 40 - warned:,} more rows: Warnings ({40 - warned})" in " ".join(lines)


@pytest.mark.parametrize("width", [60, 100])
def test_a_wide_table_loses_no_cell_and_breaks_no_number(width):
    row = {"name": "柱" * 70 + "\x1b[2J"} | {f"quantity {n} (kNm)": 12345.5 + n for n in range(30)}
    text = "\n".join(shown(Table("Wide", [row]), width=width, in_full=True))
    assert text.count("柱") == 70 and "\x1b" not in text
    assert re.findall(r"\d{5}\.5", text) == [f"{12345.5 + n}" for n in range(30)]
