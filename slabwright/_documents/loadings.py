"""The combinations that a command works with."""

from collections.abc import Sequence
from typing import Any

from codecheck.as3600.loading import strength_combinations
from slabmodel.floor import plan_for
from slabmodel.loading.combinations import MOVABLE, parse_combination
from slabmodel.results.result import Envelope, LinearResult

EACH_ALONE = "These are for each case alone, UNFACTORED."


def loadings(texts: Sequence[str], cases: Sequence[str], adds: bool = True) -> list[list[dict[str, float]]]:
    """Return the lists of combinations to take envelopes over.

    Only G and Q have known factors, so a floor with other cases is reported case by case unless told.
    If its cases do not add, they are taken all together.
    """
    if texts:
        return [[parse_combination(text, cases) for text in texts]]
    if set(cases) == {"G", "Q"}:
        return [strength_combinations()]
    return [[{case: 1.0}] for case in cases] if adds else [[dict.fromkeys(cases, 1.0)]]


def envelopes(
    result: LinearResult[Any, Envelope], texts: Sequence[str], movable: Sequence[str] | None
) -> list[Envelope]:
    """Return the envelopes that a command reports: of the combinations asked for, or else of the floor's own."""
    design = result.floor.design
    imposed = [MOVABLE] if texts or not design.combinations else design.imposed
    switched = movable or [case for case in imposed if case in result]
    texts = texts or design.combinations or ()
    return [
        result.envelope(each, movable=switched)
        for each in loadings(texts, result.cases, not plan_for(result.floor).can_lift)
    ]


def loading_fact(reported: Sequence[Any]) -> str:
    """Return the loading of a command's envelopes, in words."""
    if len(reported) == 1:
        return str(reported[0].name)
    return f"Each of the {len(reported)} load cases alone, UNFACTORED. Give --combination for design values"
