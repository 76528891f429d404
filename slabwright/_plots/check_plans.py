"""Which plans show a floor's checks. Each is one plan, 180 mm wide. Asking does not load matplotlib."""

import math
from typing import NamedTuple

from codecheck.outcomes import Checks, Steel
from slabmodel.basics.directions import LAYERS

LETTERS = {"bending": "M", "shear": "V", "punching": "P", "deflection": "D", "span to depth": "L"}
"""The main kinds of check, and what marks each on a plan of them all."""


class CheckPlan(NamedTuple):
    """A picture, as `plot(subject, field, file)` draws it."""

    title: str
    file: str
    subject: Checks | Steel
    field: str | None


def main_kinds(checks: Checks) -> list[str]:
    """Return the kinds of check that are worth a plan: the main ones, and any other that fails."""
    wanted = {*LETTERS, *(check.name for check in checks.failed)}
    return list(dict.fromkeys(each.name for each in checks if each.name in wanted and not math.isnan(each.x)))


def check_plans(checks: Checks) -> list[CheckPlan]:
    """Return the plan of the worst checks, one for each main kind, and one for the steel needed in each layer."""
    plans = [CheckPlan("Utilisation", "utilisation.png", checks, None)]
    for kind in main_kinds(checks):
        plans.append(CheckPlan(f"Utilisation: {kind}", f"utilisation_{kind.replace(' ', '_')}.png", checks, kind))
    for face, axis in LAYERS if checks.steel else ():
        title, file = f"Steel needed: {face.word} bars along {axis.word}", f"steel_{face.word}_{axis.word}.png"
        plans.append(CheckPlan(title, file, checks.steel, f"{face.word} {axis.word}"))
    return plans
