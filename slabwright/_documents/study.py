"""`slabwright study`."""

from collections import Counter
from functools import partial
from pathlib import Path
from typing import Any, cast

from codecheck.as3600.editions import CodeName
from codecheck.check import check
from codecheck.comparison import compare
from codecheck.reinforcing.reinforce import reinforce
from fea.analysis import analyse
from slabmodel.floor import Floor, plan_for
from slabwright._documents.blocks import Block, Document, Rank, Table, Text, records
from slabwright._documents.inputs import warning_block
from slabwright._documents.loadings import envelopes
from slabwright._study.file import StudyFile, changed, read_study
from slabwright._study.running import study

_EACH = " utilisation"


def study_document(path: Path, out: Path | None, workers: int | None, cluster: str | None) -> Document:
    """Run a study file, keeping its finished cases in the output folder or else beside the file."""
    file, model, cases = read_study(path)
    folder = out / "cases" if out else path.with_name(f"{path.stem}.cases")
    done = study(partial(_find, file, model), cases, folder=folder, workers=workers, cluster=cluster)
    rows = records(done)
    failures = [f"{', '.join(f'{key} = {value}' for key, value in case.items())}: {why}" for case, why in done.failed]
    verdict = f"{len(cases)} cases: {done.computed} run, {done.reused} reused, {len(failures)} ended in an error."
    if statuses := Counter(row["status"] for row in rows if isinstance(row.get("status"), str)):
        verdict += f" Their checks: {', '.join(f'{count} {status}' for status, count in statuses.items())}."
    headings = [name for name in list(rows[0])[:-1] if not name.endswith(_EACH) and name != "warnings"]
    blocks: list[Block] = [
        Text("Errors", failures, rank=Rank.ANSWER, alarming=True),
        warning_block(tuple(dict.fromkeys(filter(None, (row.get("warnings") for row in rows if not row["error"]))))),
        Table("Results", rows, headings, "study.csv", rank=Rank.ANSWER),
    ]
    data = {"name": file.name, "computed": done.computed, "reused": done.reused, "rows": rows}
    subtitle = f"{file.find.capitalize()} of {file.model}. Finished cases are kept in {folder}."
    return Document(file.name, subtitle, verdict, data, blocks, "fail" if failures else "")


def _find(file: StudyFile, model: dict[str, Any], /, **changes: Any) -> Any:
    floor = changed(model, changes)
    options: dict[str, Any] = {"theory": file.theory, "mesh_size": file.mesh_size, "tolerance": file.tolerance}
    if file.find == "compare":
        return compare(floor, cast(CodeName, file.code), **options).summary
    if file.find == "run":
        return _extremes(floor, file, options)
    if file.find == "reinforce":
        return _steel(floor, file, options)
    checks = check(floor, cast(CodeName, file.code), **options)
    utilisations = {
        f"{each.name}{_EACH}": each.utilisation for each in sorted(checks.governing, key=lambda each: each.name)
    }
    worst = next(({"governing": each.name, "utilisation": each.utilisation} for each in checks.governing), {})
    return {
        "status": checks.status,
        "unchecked": len(checks.unchecked),
        **worst,
        **utilisations,
        "warnings": " ".join(checks.warnings),
    }


def _steel(floor: Floor, file: StudyFile, options: dict[str, Any]) -> dict[str, Any]:
    """A floor that no steel will do for has no mass, so that it cannot look like the cheapest."""
    found = reinforce(floor, cast(CodeName, file.code), sizes=file.sizes, spacings=file.spacings, **options)
    plan, mass = plan_for(floor), None if found.obstacles else found.mass
    return {
        "status": found.checks.status,
        "steel (kg)": mass,
        "steel (kg/m2)": mass and mass / found.schedule.area,
        "slab concrete (m3)": sum(part.area * thickness for part, thickness in plan.thickness.parts(plan.slab)),
        "fails in": ", ".join(dict.fromkeys(each.name for each in found.checks.failed)),
        "warnings": " ".join(found.checks.warnings),
    }


def _extremes(floor: Floor, file: StudyFile, options: dict[str, Any]) -> list[dict[str, Any]]:
    result, rows = analyse(floor, **options), []
    for envelope in envelopes(result, file.combination, None):
        moments = [section.per_metre for section in envelope.strips().sections]
        rows.append(
            {
                "loading": envelope.name,
                "max strip moment (kNm/m)": max(moments, default=None),
                "min strip moment (kNm/m)": min(moments, default=None),
                "max reaction (kN)": envelope.reactions.to_dataframe()["max force (kN)"].max(),
                "warnings": " ".join(result.warnings),
            }
        )
    return rows
