"""`slabwright validate`."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from slabmodel.basics.errors import SlabError
from slabmodel.basics.wording import choose
from slabmodel.floor import plan_for, summary
from slabwright._documents.blocks import Block, Document, Drawn, Rank, Table, Text, picture, records
from slabwright._documents.inputs import file_facts, model_block, plan_block
from slabwright._files import read
from validation.laboratory import punching_tests
from validation.measurements import compare_measured
from validation.rows import KNOWN, MEASURED, Row, scatter
from validation.suites import SUITES

Results = dict[str, list[Row]]

_SHOWN = ["suite", "name", "expected", "computed", "tolerance", "status"]
_MEANING = (
    "Agreement with theory passes or fails. Comparison with measurement "
    "is given as measured over predicted, and does neither.",
    "A known difference is a published value that is misprinted or approximate.",
    "The Illinois floors' dimensions are partly inferred, and those of F2 and F3 unconfirmed. "
    "The punching data are a doubtful record of the tests.",
    "The cracked plate has one measured deflection to go by, short-term and third-hand. Its Illinois steel is assumed.",
)


def run_suites(suite: str | None, progress: Callable[..., Iterable[Any]]) -> Results:
    """Recompute one suite or all. Cases that the product refuses count as a failure."""
    names = [choose("suite", suite, SUITES)] if suite else list(SUITES)
    steps = [(name, cases) for name in names for cases in SUITES[name]]
    results: Results = {name: [] for name in names}
    for name, cases in progress(steps, len(steps), "Validating"):
        try:
            results[name] += cases()
        except SlabError as error:
            results[name].append(Row(f"stopped by a refusal: {error}", math.nan, math.nan))
    return results


def as_records(results: Results) -> list[dict[str, Any]]:
    """Return every row with its suite and status."""
    return [
        {"suite": suite, **{k: v for k, v in asdict(row).items() if k != "kind"}, "status": row.status}
        for suite, rows in results.items()
        for row in rows
    ]


def tally(results: Results) -> list[dict[str, Any]]:
    """Return each suite's counts, and how much of its tolerance the worst row uses."""
    return [
        {"suite": suite}
        | {status: sum(row.status == status for row in rows) for status in ("pass", "fail", KNOWN, MEASURED)}
        | {
            "worst error / tolerance": max(
                (abs(r.computed - r.expected) / r.tolerance for r in rows if r.tolerance > 0), default=math.nan
            )
        }
        for suite, rows in results.items()
    ]


def charts(results: Results) -> list[Drawn]:
    """Return the pictures of the comparisons with measurement."""

    def drawn(title: str, file: str, figure: str, *arguments: Any) -> Drawn:
        def draw(path: Path) -> object:
            from slabwright._plots.figures import validation
            from slabwright._plots.figures.figure import deliver

            return deliver(getattr(validation, figure)(*arguments), path)

        return Drawn(title, file, draw)

    found = []
    for loading in ("uniform", "pattern"):
        if rows := [row for row in results.get("illinois", ()) if row.group == f"Sections, {loading} load"]:
            title = f"Illinois floors: section moments under {loading} load"
            found.append(drawn(title, f"illinois_{loading}.png", "moments_figure", rows, title))
    if rows := [row for row in results.get("punching", ()) if row.kind == MEASURED]:
        tests = [(each.eccentricity, each.connection.position) for each in punching_tests.specimens()]
        found.append(drawn("Punching tests", "punching_tests.png", "eccentricity_figure", rows, tests))
    return found


def _with_status(rows: Sequence[dict[str, Any]], *statuses: str) -> list[dict[str, Any]]:
    return [row for row in rows if row["status"] in statuses]


def suites_document(suite: str | None, progress: Callable[..., Iterable[Any]]) -> Document:
    """Recompute the published cases."""
    results = run_suites(suite, progress)
    rows = as_records(results)
    failed, passed = _with_status(rows, "fail"), _with_status(rows, "pass")
    blocks: list[Block] = [
        Table("Failures", failed, _SHOWN, rank=Rank.ANSWER, alarming=True),
        Table("Suites", tally(results), rank=Rank.ANSWER, least=len(results)),
        Table(
            "Measured over predicted",
            records(scatter(row for own in results.values() for row in own)),
            file="scatter.csv",
        ),
        Text("How to read this", _MEANING, rank=Rank.ANSWER, least=len(_MEANING)),
        *charts(results),
        Table("Known differences", _with_status(rows, KNOWN), [*_SHOWN[:4], "note"], rank=Rank.DETAIL),
        Table("Agreement with theory", passed, _SHOWN, rank=Rank.WORKING),
        Table("", rows, file="validation.csv"),
    ]
    outcome = "fail" if failed else "pass"
    verdict = f"{outcome.upper()}: {len(passed)} cases agree with theory, and {len(failed)} do not."
    return Document("Validation", "Published solutions and tests, recomputed.", verdict, rows, blocks, outcome)


def measurements_document(model: Path, measurements: Path, cracked: bool) -> Document:
    """Compare a floor with a user's measurements."""
    floor, facts = read(model), file_facts(model)
    facts["Measurements"] = file_facts(measurements)["File"]
    found = compare_measured(floor, measurements, cracked=cracked)
    blocks: list[Block] = [
        Table("Measured over predicted", records(found.summary), rank=Rank.ANSWER),
        plan_block(floor),
        picture("Chart", "measured.png", found),
    ]
    blocks += [Table("Measurements", records(found), file="measurements.csv"), model_block(floor)]
    nature = (
        "The cracked plate's are for a first, short loading." if cracked else "The analyses are elastic and uncracked."
    )
    verdict = f"{len(found)} predictions compared. {nature}"
    data = as_records({"measurements": found.rows})
    return Document(floor.name, summary(plan_for(floor)), verdict, data, blocks, facts=facts)
