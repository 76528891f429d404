"""The blocks that say how a floor's checks came out."""

import math
from collections import Counter
from collections.abc import Iterable

from codecheck.beams.judge import NO_BARS
from codecheck.outcomes import PASS, Check, Checks
from slabmodel.basics.tables import Rows
from slabwright._documents.blocks import Block, Rank, Table, Text, in_section, records
from slabwright._documents.inputs import warning_block

_SHORT = ["name", "where", "clause", "demand", "capacity", "unit", "utilisation", "status"]
_BEYOND = "Not covered"


def outcome_blocks(checks: Checks) -> list[Block]:
    """Return what governs, what fails, what was not checked, and what to confirm."""
    failing = {each.name for each in checks.failed}
    beyond = [_sentence(line.removeprefix(f"{_BEYOND}: ")) for line in checks.assumptions if line.startswith(_BEYOND)]
    return [
        Table(
            "The worst check of each kind",
            _rows(checks.governing),
            _SHORT,
            rank=Rank.ANSWER,
            alarming=bool(failing),
            leads=True,
            least=max(len(failing), 3),
            spare=["clause"],
        ),
        Table(
            "Failures",
            _rows(checks.failed),
            [*_SHORT, "working"],
            note=_by_kind(checks.failed),
            rank=Rank.ANSWER,
            alarming=True,
            spare=["clause"],
        ),
        Text(
            "Not checked",
            unchecked_lines(checks.unchecked),
            note=_by_kind(checks.unchecked),
            rank=Rank.ANSWER,
            alarming=True,
        ),
        warning_block(checks.warnings, checks.floor.notes),
        Text(_BEYOND, beyond, rank=Rank.ANSWER, alarming=True),
    ]


def assumptions_block(checks: Checks) -> Text:
    """Return the assumptions with the loading first, less the one that has a heading of its own."""
    lines = [line for line in checks.assumptions if not line.startswith(_BEYOND)]
    lines.sort(key=lambda line: not line.startswith(("Strength", "Service", "Load case")))
    return Text("Assumptions", lines, rank=Rank.ANSWER, least=2)


def working_blocks(checks: Checks) -> list[Block]:
    """Return each check that was not made, and the working of those that pass. The failures have their own."""
    passing: dict[str, list[Check]] = {}
    for each in (each for each in checks if each.status == PASS):
        passing.setdefault(each.name, []).append(each)
    tables = [Table(name.capitalize(), _rows(own), [*_SHORT[1:-1], "working"]) for name, own in passing.items()]
    return [
        Table("Each check not made", _rows(checks.unchecked), [*_SHORT, "working"], rank=Rank.DETAIL),
        *in_section("Checks that pass", tables, Rank.WORKING),
    ]


def _by_kind(checks: Iterable[Check]) -> str:
    return ", ".join(f"{count} in {name}" for name, count in Counter(each.name for each in checks).items())


def _rows(checks: Iterable[Check]) -> list[dict[str, object]]:
    return records(Rows(checks))


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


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
