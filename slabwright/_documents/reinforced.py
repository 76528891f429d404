"""`slabwright reinforce`."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, cast

from codecheck.as3600.editions import CodeName
from codecheck.reinforcing.reinforce import Reinforced, reinforce
from slabmodel.basics.errors import RequestError
from slabmodel.files.model_file import write
from slabmodel.floor import loaded_plan, summary
from slabwright._documents.blocks import Block, Document, Drawn, Rank, Table, Text, picture, records
from slabwright._documents.inputs import file_facts, materials
from slabwright._documents.outcomes import assumptions_block, outcome_blocks, unchecked_lines, working_blocks
from slabwright._files import read
from slabwright._plots.bars.dxf import write_dxf

MODEL = "reinforced.toml"


def reinforced_document(
    file: Path, out: Path, code: str, sizes: Sequence[str] | None, spacings: Sequence[str] | None, **options: Any
) -> Document:
    """Choose a model file's steel. The floor with it goes into a folder, beside its plans and its schedule."""
    floor, facts = read(file), file_facts(file)
    if (out / MODEL).resolve() == file.resolve():
        raise RequestError(f"{file} would be written over. Give another folder with --out.")
    found = reinforce(floor, cast(CodeName, code), sizes=_listed(sizes), spacings=_listed(spacings), **options)
    checks, schedule, by_size = found.checks, records(found.schedule), _by_size(found)
    blocks: list[Block] = [
        Text("Where no steel will do", _obstacles(found), rank=Rank.ANSWER, alarming=True, least=2),
        Table("Steel by size", by_size, file="mass.csv", rank=Rank.ANSWER, least=len(by_size)),
        *outcome_blocks(checks),
        Text("Notes", found.notes, rank=Rank.ANSWER),
        assumptions_block(checks),
        picture("Top steel", "top.png", found, "top"),
        picture("Bottom steel", "bottom.png", found, "bottom"),
        Table("Bar schedule", schedule, file="schedule.csv", rank=Rank.DETAIL),
        *working_blocks(checks),
        Table("", records(checks), file="checks.csv"),
        Drawn("", MODEL, partial(write, found.floor)),
        Drawn("", "plans.dxf", partial(write_dxf, found)),
    ]
    data = {
        "name": floor.name,
        "code": checks.code,
        "status": checks.status,
        "model": str(out / MODEL),
        "mass": found.mass,
    }
    data |= {"by_size": by_size[:-1], "schedule": schedule, "obstacles": found.obstacles, "thickness": found.thickness}
    data |= {"unchecked": unchecked_lines(checks.unchecked), "notes": found.notes, "warnings": checks.warnings}
    facts["Reinforced to"] = f"{checks.code}; {materials(floor)}"
    verdict = f"{found.verdict} The floor with its steel is {out / MODEL}."
    return Document(floor.name, summary(loaded_plan(floor).as_supported), verdict, data, blocks, checks.status, facts)


def _obstacles(found: Reinforced) -> list[str]:
    """Return the remedy, and then each cause. The table of failures has their other places."""
    causes = [line.partition(" Also at ")[0] for line in found.obstacles]
    return sorted(causes, key=lambda line: " fails at " in line)


def _listed(given: Sequence[str] | None) -> Any:
    """Read values that were repeated, or parted by commas or spaces."""
    return given and " ".join(given).replace(",", " ").split()


def _by_size(found: Reinforced) -> list[dict[str, Any]]:
    rows = records(found.schedule.by_size)
    return [*rows, {heading: "All" if heading == "size" else sum(row[heading] for row in rows) for heading in rows[0]}]
