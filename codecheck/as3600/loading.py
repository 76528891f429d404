"""Combinations of actions (AS/NZS 1170.0) and the arrangement of imposed load."""

from typing import Literal

from codecheck.as3600.editions import Edition
from slabmodel.basics.units import Pressure
from slabmodel.parts.part import checked

Use = Literal["ordinary", "storage", "roof"]
_SHORT_AND_LONG = {"ordinary": (0.7, 0.4), "storage": (1.0, 0.6), "roof": (0.7, 0.0)}

STABILISING = 0.9
"""The factor on permanent load that helps. AS/NZS 1170.0:2002 Clauses 4.2.1 and 4.2.2."""


def strength_combinations() -> list[dict[str, float]]:
    """Return the factors on permanent and imposed load for strength.

    AS/NZS 1170.0:2002 Clause 4.2.2.
    """
    return [{"G": 1.35}, {"G": 1.2, "Q": 1.5}]


@checked
def service_combinations(use: Use = "ordinary") -> tuple[dict[str, float], dict[str, float]]:
    """Return the short-term and the long-term factors, for distributed imposed load.

    AS/NZS 1170.0:2002 Clause 4.3 and Table 4.1.
    """
    short, long = _SHORT_AND_LONG[use]
    return {"G": 1.0, "Q": short}, {"G": 1.0, "Q": long}


@checked
def needs_patterns(permanent: Pressure, imposed: Pressure, edition: Edition = 2018) -> bool:
    """Return whether a strength design must consider imposed load on some spans only.

    AS 3600:2009 Clause 2.4.4 and AS 3600:2018 Clause 2.5.4.
    """
    excess = round(imposed - 0.75 * permanent, 9)
    return excess >= 0 if edition == 2018 else excess > 0
