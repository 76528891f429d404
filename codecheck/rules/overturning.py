"""Whether the floor tips over as a whole, by statics alone. AS/NZS 1170.0 Clause 4.2.1."""

from collections.abc import Iterator, Sequence

import numpy as np

from codecheck.as3600.loading import STABILISING, strength_combinations
from codecheck.basis.basis import Basis
from codecheck.outcomes import Check, judged, skipped
from fea.solving.system import System
from slabmodel.basics.shapes import Array
from slabmodel.basics.wording import Factors, formula

_CLAUSE = "AS/NZS 1170.0 4.2.1"
_SLIGHT = 1e-6  # of the load: less work than this tips nothing


def overturning_checks(basis: Basis, system: System, uplifts: Sequence[Check]) -> Iterator[Check]:
    """Fail a floor that tips off supports that lift, and list one that stands only because others pull.

    `uplifts` are the supports that are already known to pull.
    """
    for none_pulls in (False,) if uplifts else (False, True):
        found = (each for motion in system.rocking(none_pulls) for each in _ratios(basis, system, motion))
        ratio, loading, at = max(found, key=lambda each: each[0], default=(0.0, "", np.zeros(2)))
        if ratio > 1 + _SLIGHT:
            words = f"Under {loading}, the moment that tips the floor is {ratio:.3g} times that which holds it."
            if none_pulls:
                cure = "The analysis assumes that its supports can pull. Tie the slab down, or add weight or back span."
                yield skipped("uplift", "floor", f"{words} {cure}", at, _CLAUSE)
            else:
                cure = "Add weight, back span, or a support that holds down."
                yield judged("overturning", "floor", at, _CLAUSE, ratio, 1, "", f"{words} {cure}")
            return


def _ratios(basis: Basis, system: System, motion: Array) -> Iterator[tuple[float, str, Array]]:
    """Yield each loading's work for a motion over its work against it, with the place that rises most."""
    sides = np.column_stack([np.maximum(motion, 0), np.minimum(motion, 0)])
    works = (system.loads.T @ sides).reshape(len(system.plan.cases), -1)  # (case, panel and side)
    rises = system.modes[motion[: system.unknowns.deflections].argmin(), 1:] + system.mesh.origin
    for name, tips, holds in _factors(basis):
        high, low = (np.array([[each.get(case, 0.0)] for case in system.plan.cases]) for each in (tips, holds))
        worst = np.maximum(high * works, low * works)
        least = _SLIGHT * np.abs(works).sum() + np.finfo(float).tiny
        yield float(worst[worst > 0].sum() / (least - worst[worst < 0].sum())), name, rises


def _factors(basis: Basis) -> Iterator[tuple[str, Factors, Factors]]:
    """Yield each loading in words, with its factors on the load that tips and on the load that holds."""
    cases = basis.cases
    for given in cases.given:
        yield formula(given), given, {case: each for case, each in given.items() if case not in basis.design.imposed}
    permanent, imposed = cases.permanent + cases.permanent_upward, cases.imposed + cases.imposed_opposed
    for each in () if cases.given else strength_combinations():
        tips = dict.fromkeys(permanent, each["G"]) | dict.fromkeys(imposed, each.get("Q", 0.0))
        words = f"{formula(each)} where it tips and {STABILISING:g} G where it holds"
        yield words, tips, dict.fromkeys(permanent, STABILISING)
