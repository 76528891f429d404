"""`slabwright compare`."""

import math
from dataclasses import asdict
from pathlib import Path
from typing import Any, cast

from codecheck.as3600.editions import CodeName
from codecheck.comparison import Comparison, compare
from codecheck.simplified.compared import Compared, is_below, ratio_of
from slabmodel.basics.tables import Rows
from slabmodel.floor import loaded_plan, summary
from slabwright._documents.blocks import (
    Block,
    Document,
    Rank,
    Record,
    Table,
    Text,
    in_section,
    least,
    picture,
    records,
)
from slabwright._documents.checks import plate_blocks
from slabwright._documents.inputs import file_facts, mesh_block, model_block, plan_block, warning_block
from slabwright._files import read

_MEASURES = {
    "total": ("Totals across each strip", "kNm, beams included; ratios are to the plate"),
    "peak": ("Peak moments in panels", "kNm/m, against Table B"),
    "mean": ("Mean moments in panels", "kNm/m over their central three quarters, against Table A"),
}


def comparison_document(file: Path, code: str, for_report: bool = True, **options: Any) -> Document:
    """Compare the methods on a model file."""
    floor, facts = read(file), file_facts(file)
    found = compare(floor, cast(CodeName, code), **options)
    rows, tallies = records(found), found.summary
    data = {
        "name": floor.name,
        "summary": [asdict(tally) for tally in tallies],
        "sections": [asdict(row) for row in found],
        "not applicable": found.not_applicable,
        "assumptions": found.assumptions,
        "warnings": found.warnings,
    }
    frames_first = sorted(records(tallies), key=lambda row: not row["method"].endswith("frame"))
    steps = list(dict.fromkeys(row.note for row in found if "step in Table B" in row.note))
    blocks: list[Block] = [
        Table("Each method over the plate", frames_first, rank=Rank.ANSWER, least=len(tallies)),
        Text("Not applicable", found.not_applicable, rank=Rank.ANSWER, alarming=True),
        warning_block(found.warnings, floor.notes),
        plan_block(floor),
        *([picture("Ratios", "comparison.png", found, "ratios")] if tallies else []),
        *in_section("The frames over the plate", _diagram_blocks(found)),
        *(_sections_table(found, measure) for measure in _MEASURES),
        *in_section("Sections that only the plate gives", [_plate_only(found)], Rank.WORKING),
        Text("Assumptions", [*found.assumptions, *steps], rank=Rank.ANSWER, least=2),
        mesh_block(found.plate),
        *plate_blocks(found.plate if for_report else None, floor, code),
        model_block(floor),
        Table("", rows, file="comparison.csv"),
        Table("", records(*found.diagrams), file="diagrams.csv"),
    ]
    facts["Compared"] = f"Frames ({', '.join(found.frame_methods)}) and the coefficients of {code}, with the plate"
    return Document(floor.name, summary(loaded_plan(floor)), _verdict(found), data, blocks, facts=facts)


def _verdict(found: Comparison) -> str:
    if not (tallies := found.summary):
        return "No simplified method applies to this floor."
    worst, methods = min(tallies, key=lambda tally: tally.least_ratio), (*found.frame_methods, "coefficients")
    compared = [row for row in found if any(not math.isnan(ratio_of(row, method)) for method in methods)]
    below = [row for row in compared if row.below or row.frames_below]
    return (
        f"A simplified method is below the plate at {len(below)} of the {len(compared)} sections with a ratio, "
        f"out of {len(found)}. The lowest is {worst.method}, with {worst.least_ratio:.2f} of the plate's moment "
        f"at {worst.worst_section}."
    )


def _sections_table(found: Comparison, measure: str) -> Table:
    frames = found.frame_methods if measure == "total" else ()
    methods = [*frames, "coefficients", *(["cracked"] if found.has_cracked else [])]
    headings = {method: "coeff." if method == "coefficients" else method for method in methods}
    rows = [
        {name: getattr(row, name) for name in ("strip", "span", "location", "plate")}
        | {heading: getattr(row, method) for method, heading in headings.items()}
        | {f"{heading} ratio": ratio_of(row, method) for method, heading in headings.items()}
        for row in found
        if row.measure == measure and _has_another(found, row)
    ]
    title, note = _MEASURES[measure]
    lowest = [least(f"{heading} ratio") for heading in headings.values() if heading != "cracked"]
    return Table(title, rows, note=note, rank=Rank.ANSWER, extremes=lowest, flagged=_is_below)


def _has_another(found: Comparison, row: Compared) -> bool:
    """Return whether any method but the elastic plate gives a moment at a section."""
    return any(not math.isnan(getattr(row, name)) for name in (*found.frame_methods, "coefficients", "cracked"))


def _plate_only(found: Comparison) -> Table:
    rows = records(Rows(row for row in found if not _has_another(found, row)))
    return Table("Their moments", rows, ["strip", "span", "location", "measure", "plate", "unit"])


def _is_below(row: Record, heading: str) -> bool:
    return heading.endswith(" ratio") and heading != "cracked ratio" and is_below(row[heading])


def _diagram_blocks(found: Comparison) -> list[Block]:
    """Return a picture of each line on which a frame applies, and name the others."""
    drawn = [each.name for each in found.diagrams if each.frames]
    others = ", ".join(each.name for each in found.diagrams if not each.frames)
    return [
        *(picture(name, f"{name}.png", found, name) for name in drawn),
        Text("Not drawn, as no frame applies", [others] if others else [], rank=Rank.DETAIL),
    ]
