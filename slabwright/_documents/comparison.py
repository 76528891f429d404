"""`slabwright compare`."""

from dataclasses import asdict
from pathlib import Path
from typing import Any, cast

from codecheck.as3600.editions import CodeName
from codecheck.comparison import compare
from slabmodel.floor import loaded_plan, summary
from slabwright._documents.blocks import Block, Document, Table, Text, picture, records
from slabwright._documents.checks import plate_blocks
from slabwright._documents.inputs import input_blocks, mesh_block, warning_block
from slabwright._files import read

_SHOWN = [
    "strip",
    "span",
    "location",
    "measure",
    "unit",
    "plate",
    "frame",
    "coefficients",
    "frame ratio",
    "coefficients ratio",
    "below",
]
_TITLES = {
    "total": "Totals across each strip, beams included",
    "peak": "Peak slab moments in panels, against Table B",
    "mean": "Mean slab moments over the central three quarters of panels, against Table A",
}


def comparison_document(file: Path, code: str, **options: Any) -> Document:
    """Compare the methods on a model file."""
    floor = read(file)
    found = compare(floor, cast(CodeName, code), **options)
    rows, tallies = records(found), found.summary
    data = {
        "name": floor.name,
        "summary": [asdict(tally) for tally in tallies],
        "sections": [asdict(row) for row in found],
    }
    notes = {"not applicable": found.not_applicable, "assumptions": found.assumptions, "warnings": found.warnings}
    verdict = "No simplified method applies to this floor."
    if tallies:
        worst = min(tallies, key=lambda tally: tally.least_ratio)
        verdict = (
            f"A simplified method is below the plate at {len(found.below)} of {len(found)} sections. "
            f"The lowest is {worst.method}, with {worst.least_ratio:.2f} "
            f"of the plate's moment at {worst.worst_section}."
        )
    blocks: list[Block] = [
        Table("Each method over the plate", records(tallies)),
        *([picture("Ratios", "comparison.png", found)] if tallies else []),
    ]
    blocks += [Text("Not applicable", found.not_applicable, alarming=True), warning_block(found.warnings)]
    shown = [*_SHOWN[:-1], "cracked", "cracked ratio", _SHOWN[-1]] if found.has_cracked else _SHOWN
    for measure, title in _TITLES.items():
        own = [row for row in rows if row["measure"] == measure]
        blocks.append(
            Table(title, own, [h for h in shown if h != "measure" and (measure == "total" or "frame" not in h)])
        )
    steps = list(dict.fromkeys(row.note for row in found if "step in Table B" in row.note))
    blocks += [
        Text("Assumptions", [*found.assumptions, *steps]),
        mesh_block(found.plate),
        Table("", rows, file="comparison.csv"),
    ]
    blocks += [*plate_blocks(found.plate, floor, code), *input_blocks(floor)]
    return Document(floor.name, summary(loaded_plan(floor)), verdict, data | notes, blocks)
