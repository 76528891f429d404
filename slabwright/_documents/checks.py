"""`slabwright check`."""

from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any, cast

from codecheck.as3600.editions import CodeName
from codecheck.basis.basis import basis_of
from codecheck.check import check
from codecheck.outcomes import Checks, Steel
from fea.results.envelope import Envelope
from fea.results.loaded import EnvelopedPlate
from fea.results.result import Result
from slabmodel.floor import Floor, loaded_plan, summary
from slabwright._documents.blocks import Block, Document, Drawn, Rank, Table, greatest, in_section, picture, records
from slabwright._documents.inputs import file_facts, materials, mesh_block, model_block, moment_pictures, plan_block
from slabwright._documents.outcomes import assumptions_block, outcome_blocks, working_blocks
from slabwright._documents.plate import strip_pictures
from slabwright._documents.plate_rows import meaningful_strips
from slabwright._export import write_vtu
from slabwright._files import read
from slabwright._plots.check_plans import check_plans

_OF_BEAMS = [
    "beam",
    "span",
    "bottom (mm2)",
    "top at start (mm2)",
    "top at end (mm2)",
    "fitments (mm2/m)",
    "greatest spacing (m)",
]


def checks_document(file: Path, code: str, for_report: bool = True, **options: Any) -> Document:
    """Check a model file. Only a report needs the plate's envelopes."""
    floor, facts = read(file), file_facts(file)
    checks = check(floor, cast(CodeName, code), **options)
    data = {"name": floor.name, "code": checks.code, "actions": checks.actions, "status": checks.status}
    full: dict[str, Any] = {"checks": [asdict(each) for each in checks], "steel": records(checks.steel)}
    full |= {"beams": records(checks.steel.beams), "assumptions": checks.assumptions, "warnings": checks.warnings}
    steel_rank = Rank.USUAL if floor.reinforcement else Rank.ANSWER
    blocks: list[Block] = [
        *outcome_blocks(checks),
        plan_block(floor),
        *in_section("Utilisation", _plans(checks, of=checks)),
        Table(
            "Steel needed",
            _steel_rows(checks),
            note="the most in each strip or panel",
            rank=steel_rank,
            extremes=[greatest(f"{face} needed (mm2/m)") for face in ("top", "bottom")],
        ),
        Table(
            "Steel needed in beams",
            full["beams"],
            _OF_BEAMS,
            "beam_steel.csv",
            rank=steel_rank,
            extremes=[greatest(_OF_BEAMS[2]), greatest(*_OF_BEAMS[3:5]), greatest(_OF_BEAMS[5])],
        ),
        *in_section("Plans of the steel needed", _plans(checks, of=checks.steel)),
        assumptions_block(checks),
        mesh_block(checks.plate),
        *plate_blocks(checks.plate if for_report else None, floor, code),
        model_block(floor),
        *working_blocks(checks),
        *([picture("", "steel.png", checks.steel)] if checks.steel else []),
        Table("", records(checks), file="checks.csv"),
        Table("", full["steel"], file="steel.csv"),
        Table("", records(checks.steel.map) if checks.steel.map else [], file="steel_map.csv"),
    ]
    facts["Checked to"] = f"{checks.code}, with actions from the {checks.actions}; {materials(floor)}"
    subtitle = summary(loaded_plan(floor).as_supported)
    return Document(floor.name, subtitle, checks.verdict, data | full, blocks, checks.status, facts)


def _plans(checks: Checks, of: Checks | Steel) -> list[Block]:
    return [picture(*plan) for plan in check_plans(checks) if plan.subject is of]


def plate_blocks(plate: Result | None, floor: Floor, code: str) -> list[Block]:
    """Return the plate's pictures and fields under the strength combinations."""
    if plate is None:
        return []
    choices = basis_of(floor, code).choices()
    envelope = Envelope(EnvelopedPlate(plate.inner, choices))
    factors = envelope.inner.last_factors
    return [
        *in_section("Bending moments", moment_pictures(plate, factors)),
        *in_section("Strip diagrams", strip_pictures(meaningful_strips(envelope)), Rank.WORKING),
        Drawn("", "envelope.vtu", partial(write_vtu, envelope)),
    ]


def _steel_rows(checks: Checks) -> list[dict[str, Any]]:
    rows = []
    for strip in dict.fromkeys(each.strip for each in checks.steel):
        row: dict[str, Any] = {"strip": strip}
        for face in ("bottom", "top"):
            own = [each for each in checks.steel if (each.strip, each.face) == (strip, face)]
            most = max(own, key=lambda each: each.needed, default=None)
            row |= {
                f"{face} needed (mm2/m)": most and most.needed,
                f"{face} provided there (mm2/m)": most and most.provided,
            }
        rows.append(row)
    return rows
