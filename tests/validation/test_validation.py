"""The validate command, users' own measurements, and the HTML report."""

import json

import pytest
from floors import EXAMPLES, failures, one_way
from pytest import approx

import fea.elements.plate
import slabwright as sw
from codecheck.as3600 import bending
from slabwright._cli import main
from validation.laboratory import illinois_tests, mcneice
from validation.plates import edge_panel
from validation.rows import measured, scatter


def test_validate_prints_rows_of_the_promised_form(capsys):
    assert main(["validate", "sheet", "--json"]) == 0
    rows = json.loads(capsys.readouterr().out)
    assert all({"suite", "name", "expected", "computed", "tolerance", "status"} <= set(row) for row in rows)
    assert {row["status"] for row in rows} == {"pass", "known difference"}
    assert main(["validate", "plate"]) == 2
    assert "Did you mean 'plates'" in capsys.readouterr().err


def test_validate_fails_when_the_element_is_broken(monkeypatch, capsys):
    monkeypatch.setattr(fea.elements.plate, "SHEAR_FACTOR", 1.0)
    assert main(["validate", "plates"]) == 1
    assert "Mindlin, simple, t/a = 0.2" in capsys.readouterr().out


def test_validate_fails_when_a_clause_is_broken(monkeypatch):
    monkeypatch.setattr(bending, "bending_factor", lambda *arguments: 0.65)
    assert main(["validate", "sria"]) == 1


def test_the_edge_panel_agrees_with_another_element_model_and_a_series():
    rows = [row for number in "67" for row in edge_panel.against_plate_model(number)]
    assert failures(rows) == [] and [row.status for row in rows].count("pass") == 135


def test_mcneice_is_over_predicted_at_the_default_strength_as_an_independent_trial_found():
    found = {each.method[15:18]: (each.least, each.greatest) for each in scatter(mcneice.against_test())}
    for strength, spread in {"2.9": (0.49, 0.65), "3.7": (0.71, 0.81), "4.5": (0.97, 1.17)}.items():
        assert found[strength] == approx(spread, rel=0.05)


def test_every_illinois_section_has_every_method_and_the_plate_balances_statics():
    rows = list(illinois_tests.against_tests())
    assert {each.count for each in scatter(rows) if each.group.startswith("Sections")} == {37}
    plate = {row.name: row.computed for row in rows}
    total = plate["F1, span2_pos, uniform: plate"] + plate["F1, span2_neg_left, uniform: plate"]
    assert total == approx(0.9**2 / 8, rel=0.03)  # the static moment of the clear span


def test_scatter_is_the_mean_and_sample_deviation_of_the_ratios():
    (found,) = scatter([measured("a", value, 2, "m", "g") for value in (1, 2, 3)] + [measured("b", 9, 1, "m", "")])
    assert (found.count, found.mean, found.COV, found.least, found.greatest) == (3, 1, 0.5, 0.5, 1.5)


def test_measurements_at_points_sections_and_design_sections_are_compared(tmp_path):
    (tmp_path / "m.csv").write_text(
        "name,quantity,x,y,x2,y2,strip,span,location,loading,measured\n"
        "dial,w,3,1,,,,,,Q,16.875 mm\ncut,moment,3,0,3,2,,,,2Q,90\nspan,moment,,,,,x-full,0,peak,,45\n"
    )
    found = sw.compare_measured(one_way(grid=sw.Grid(x=[0, 6], y=[0, 2])), tmp_path / "m.csv", "kirchhoff")
    assert [each.method for each in found] == ["plate"] * 3 + ["jirsa frame", "aci318 frame", "as3600 frame"]
    assert [each.ratio for each in found] == approx([2] + [0.5] * 5, rel=1e-5)


def test_every_bad_measurement_is_named_at_once(tmp_path):
    (tmp_path / "m.csv").write_text("quantity,x,y,measured\nw,3,1,2\nmx,9,1,2\nmz,3,1,2\nmx,3,,2\nmx,3,1,n/a\n")
    with pytest.raises(sw.ModelError) as refusal:
        sw.compare_measured(one_way(), tmp_path / "m.csv")
    causes = "m or mm", "off the slab", "no quantity 'mz'", "y is missing", "not a quantity"
    for number, (line, cause) in enumerate(zip(str(refusal.value).splitlines(), causes, strict=True), start=2):
        assert f"line {number}" in line and cause in line


def test_the_example_measurements_make_a_report(tmp_path):
    files = "--model", str(EXAMPLES / "wall_supported.toml"), "--measurements", str(EXAMPLES / "measurements.csv")
    assert main(["validate", *files, "--out", str(tmp_path)]) == 0
    assert "Gauge Süd" in (tmp_path / "report.html").read_text("utf-8")
