"""The combinations that a command works with."""

import re
from collections.abc import Sequence
from typing import Any

from codecheck.as3600.loading import strength_combinations
from slabmodel.combinations import MOVABLE
from slabmodel.errors import RequestError
from slabmodel.result import Envelope, LinearResult


def parse_combination(text: str, cases: Sequence[str]) -> dict[str, float]:
    """Read "1.2G + 1.5Q" as factors."""
    names = "|".join(map(re.escape, sorted(cases, key=len, reverse=True)))
    term = re.compile(rf"\s*([-+])\s*(\d+\.?\d*|\.\d+)??\s*\*?\s*({names})\s*(?=[-+]|$)")
    rest = text.strip() if text.strip().startswith(("+", "-")) else f"+{text}"
    factors: dict[str, float] = {}
    while rest:
        match = term.match(rest)
        if not match:
            raise RequestError(
                f'Cannot read the combination {text!r} at {rest.lstrip("+ ")!r}. Write it like "1.2G + 1.5Q", '
                f"with the floor's cases: {', '.join(cases)}."
            )
        factors[match[3]] = factors.get(match[3], 0.0) + float(match[1] + (match[2] or "1"))
        rest = rest[match.end() :]
    return factors


def loadings(texts: Sequence[str], cases: Sequence[str]) -> list[list[dict[str, float]]]:
    """Return the lists of combinations to take envelopes over.

    Only G and Q have known factors, so a floor with other cases is reported case by case unless told.
    """
    if texts:
        return [[parse_combination(text, cases) for text in texts]]
    return [strength_combinations()] if set(cases) == {"G", "Q"} else [[{case: 1.0}] for case in cases]


def envelopes(
    result: LinearResult[Any, Envelope], texts: Sequence[str], movable: Sequence[str] | None
) -> list[Envelope]:
    """Return the envelopes that a command reports."""
    switched = movable or [MOVABLE] * (MOVABLE in result)
    return [result.envelope(each, movable=switched) for each in loadings(texts, result.cases)]
