"""`slabwright check`."""

import math
from collections.abc import Iterable
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any, cast

from codecheck.as3600.editions import CodeName
from codecheck.basis.basis import basis_of
from codecheck.beams.judge import NO_BARS
from codecheck.check import check
from codecheck.outcomes import Check, Checks
from fea.results.envelope import Envelope
from fea.results.loaded import EnvelopedPlate
from fea.results.result import Result
from slabmodel.basics.tables import Rows
from slabmodel.floor import Floor, loaded_plan, summary
from slabwright._documents.blocks import Block, Document, Drawn, Table, Text, picture, records
from slabwright._documents.inputs import input_blocks, mesh_block, moment_pictures, warning_block
from slabwright._documents.plate import meaningful_strips, strip_pictures
from slabwright._export import write_vtu
from slabwright._files import read

SHORT = ["name", "where", "clause", "demand", "capacity", "unit", "utilisation", "status"]
_OF_BEAMS = [
    "beam",
    "span",
    "bottom (mm2)",
    "top at start (mm2)",
    "top at end (mm2)",
    "fitments (mm2/m)",
    "greatest spacing (m)",
]
_MOST_SHOWN = 30


def checks_document(file: Path, code: str, **options: Any) -> Document:
    """Check a model file."""
    floor = read(file)
    checks = check(floor, cast(CodeName, code), **options)
    data = {"name": floor.name, "code": checks.code, "actions": checks.actions, "status": checks.status}
    full: dict[str, Any] = {"checks": [asdict(each) for each in checks], "steel": records(checks.steel)}
    full |= {"beams": records(checks.steel.beams), "assumptions": checks.assumptions, "warnings": checks.warnings}
    failed = records(checks.failed)
    blocks: list[Block] = [
        Table("The worst check of each kind", records(checks.governing), SHORT),
        Table(
            "Failures" + (f", the worst {_MOST_SHOWN}" if len(failed) > _MOST_SHOWN else ""),
            failed[:_MOST_SHOWN],
            SHORT,
        ),
        Text("Not checked", unchecked_lines(checks.unchecked), alarming=True),
        warning_block(checks.warnings),
        Table("Steel needed, the most in each strip or panel (mm2/m)", _steel_rows(checks)),
        Table("Steel needed in beams", full["beams"], _OF_BEAMS, "beam_steel.csv"),
        Text("Assumptions", checks.assumptions),
        mesh_block(checks.plate),
        picture("Utilisation", "utilisation.png", checks),
        *([picture("Steel needed", "steel.png", checks.steel)] if checks.steel else []),
        *plate_blocks(checks.plate, floor, code),
        *input_blocks(floor),
        Table("", records(checks), file="checks.csv"),
        Table("", full["steel"], file="steel.csv"),
        Table("", records(checks.steel.map) if checks.steel.map else [], file="steel_map.csv"),
    ]
    for name in dict.fromkeys(each.name for each in checks):
        rows = records(Rows(each for each in checks if each.name == name))
        blocks.append(Table(f"Working: {name}", rows, [*SHORT[1:], "working"], brief=False))
    subtitle = f"{checks.code}, with actions from the {checks.actions}. {summary(loaded_plan(floor).as_supported)}"
    return Document(floor.name, subtitle, checks.verdict, data | full, blocks, checks.status)


def plate_blocks(plate: Result | None, floor: Floor, code: str) -> list[Block]:
    """Return the plate's pictures and fields under the strength combinations."""
    if plate is None:
        return []
    choices = basis_of(floor, code).choices()
    envelope = Envelope(EnvelopedPlate(plate.inner, choices))
    factors = envelope.inner.last_factors
    return [
        *moment_pictures(plate, factors),
        *strip_pictures(meaningful_strips(envelope)),
        Drawn("", "envelope.vtu", partial(write_vtu, envelope)),
    ]


def unchecked_lines(checks: Iterable[Check]) -> list[str]:
    """Return one line for each reason."""
    places: dict[tuple[str, str], list[str]] = {}
    for each in checks:
        places.setdefault((each.name, _reason(each)), []).append(each.where)
    return [
        f"{name.capitalize()} ({'; '.join(own[:3])}{f'; and {len(own) - 3} more' * (len(own) > 3)}): {reason}"
        for (name, reason), own in places.items()
    ]


def _reason(check: Check) -> str:
    if check.status == "assessment":
        return "An assessment model cannot pass a design."
    if check.working[0].startswith(NO_BARS):
        return NO_BARS
    is_said = check.unit == "" or check.name in ("deflection", "bar spacing") or not math.isnan(check.capacity)
    return check.working[0] if is_said else "The floor has no steel yet."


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
