"""What is asked of the supports themselves: that they push, and that they stand on something."""

from collections.abc import Iterator, Mapping

import numpy as np

from codecheck.basis.basis import Basis
from codecheck.basis.tipping import WEIGHT_THAT_TIPS
from codecheck.demands.records import Transfer
from codecheck.outcomes import Check, skipped
from slabmodel.basics.shapes import Array
from slabmodel.basics.wording import formula
from slabmodel.parts.members import Upright
from slabmodel.plan.plan import Plan
from slabmodel.plan.wholes import wholes

_LEAST_PULL = 0.5  # kN


def uplift_checks(basis: Basis, reactions: Mapping[str, list[Transfer]]) -> Iterator[Check]:
    """List each support that must pull the slab down as a whole.

    `reactions` are under the loadings for stability. The plate gives them for each whole, and frames by support.
    """
    centres: dict[tuple[str, ...], Array] = {}
    for whole in wholes(basis.plan):
        names = (whole.name,) if whole.name in reactions else tuple(n for n in whole.supports if n in reactions)
        centres.setdefault(names, whole.centre)
    for names, centre in centres.items():
        least = []
        for own in zip(*(reactions[name] for name in names), strict=False):
            by_panel = np.sum([each.force_by_panel for each in own], axis=0)
            force = sum(each.force for each in own) + np.minimum(by_panel, 0).sum()
            least.append((force, formula(own[0].combination.factors)))
        force, loading = min(least, default=(0.0, ""))
        if force < -_LEAST_PULL:
            loading += "" if basis.cases.given or basis.plan.can_lift else f", {WEIGHT_THAT_TIPS}"
            reason = (
                f"It must pull the slab down with {-force:.1f} kN, under {loading}. The analysis assumes that it can. "
                "Tie the slab down for that force, or add weight or back span."
            )
            yield skipped("uplift", " + ".join(names), reason, centre)


def hanging_supports(plan: Plan) -> Iterator[Check]:
    """List the walls and columns that have a storey above and none below."""
    members: list[tuple[str, tuple[float, float], Upright, str]] = [
        *((column.name, column.centre, column.table, "force, at and size") for column in plan.columns),
        *((each.name, each.centre, each.wall, "line_load, line and width") for each in plan.bearings if each.wall),
    ]
    for name, centre, table, keys in members:
        if table.above and not table.below:
            reason = (
                "It has a storey above and none below, yet it is taken to hold the slab up. If it stands on the slab, "
                f"remove it and give what it carries under [[loads]], with {keys}. "
                "If it goes on down, give below."
            )
            yield skipped("support", name, reason, centre)
