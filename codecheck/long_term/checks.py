"""Deflection checked by the cracked analysis."""

from collections.abc import Iterator

import numpy as np

from codecheck.actions.gauges import Gauges, gauges_of
from codecheck.basis.basis import Basis
from codecheck.demands.records import Actions, Examined
from codecheck.long_term.analysis import strength_of
from codecheck.long_term.patterns import Deflected, PatternSearch
from codecheck.long_term.usual_history import history_notes, member_notes, on_site
from codecheck.outcomes import Check, judged, skipped
from fea.cracked.newton import NotConvergedError
from fea.cracked.plate import CrackedPlate
from fea.cracked.yielding import YieldGauge
from fea.readings.sliding import greatest_of_each
from slabmodel.basics.arguments import Quantity
from slabmodel.basics.errors import NotApplicableError

_INCREMENTAL = "incremental deflection"
_MATTERS = 0.4  # of a limit


def add_cracked_deflections(basis: Basis, theory: str, mesh_size: Quantity | None, actions: Actions) -> None:
    """Add the checks of every panel's deflection, with what they assume."""
    actions.examined.append(Examined.over("deflection", basis.plan.slab))
    if not basis.steel.is_given:
        actions.gaps.append(skipped("deflection", "floor", "The cracked analysis needs the bars. Add reinforcement."))
        return
    try:
        plate = CrackedPlate(on_site(basis.plan), theory, mesh_size)
        gauges = gauges_of(basis.plan, plate.elastic.system)
        histories = [PatternSearch(basis, plate, gauges, propped=True).search()]
        if _may_be_worse_uncracked(basis, gauges, histories[0]):
            histories.append(PatternSearch(basis, plate, gauges, propped=False).search())
    except (NotConvergedError, NotApplicableError) as error:
        actions.gaps.append(skipped("deflection", "floor", str(error)))
        return
    for name, ratio in (("deflection", basis.design.deflection_limit), (_INCREMENTAL, basis.design.incremental_limit)):
        by_history = [_against_limit(basis, gauges, found, name, ratio) for found in histories if ratio]
        actions.gaps += [max(alike, key=lambda check: check.utilisation) for alike in zip(*by_history, strict=True)]
    runs = [run for found in histories for run in found.runs]
    stages = dict.fromkeys(stage for run in runs for stage in run.path)
    for each in YieldGauge(plate).yielded(list(stages)):
        where = f"panel {each.panel}, {each.face} {each.bars} bars"
        actions.gaps.append(skipped("deflection", where, str(each), (each.x, each.y)))
    actions.notes += [
        f"Deflections are from a cracked analysis under {len(runs)} loadings, with a tensile strength of "
        f"{strength_of(basis.plan):.3g} MPa. A fifth less strength can add a third to them.",
        *history_notes(basis),
        *(["The history is also tried with no construction load, which can be worse."] if histories[1:] else []),
        *member_notes(basis.plan),
    ]


def _may_be_worse_uncracked(basis: Basis, gauges: Gauges, found: Deflected) -> bool:
    """Early cracks leave less to follow the finishes. They also lift an overhang, or hold down what would rise."""
    down, up = found.total * basis.design.deflection_limit / gauges.limits.equivalent
    rising = max(down[gauges.limits.is_overhang].max(initial=0), up.max(initial=0))
    return bool(basis.design.incremental_limit or rising > _MATTERS)


def _against_limit(basis: Basis, gauges: Gauges, found: Deflected, name: str, ratio: float) -> Iterator[Check]:
    """Check each panel's worst gauge of each kind."""
    deflections = found.total - (found.at_finishes if name == _INCREMENTAL else 0)
    demand, limit = 1000 * (deflections + found.allowance), 1000 * gauges.limits.equivalent / ratio
    for gauge in greatest_of_each(gauges.group, demand.max(axis=0) / limit):
        sense = int(np.argmax(demand[:, gauge]))
        run, sign = found.runs[found.run[sense, gauge]], -1 if sense else 1
        steps = (
            f"{sign * 1000 * (gauges.rows[[gauge]] @ each.state)[0]:.2f} mm {each.stage.name}" for each in run.path
        )
        span, is_overhang = gauges.limits.span[gauge], gauges.limits.is_overhang[gauge]
        working = [
            f"Cracked analysis, ending with {run.combination.name}: {', '.join(steps)}",
            f"Allowance for the patterns not analysed: {1000 * found.allowance[sense, gauge]:.2f} mm",
            f"Limit = {span:.2f} m / {ratio / (1 + is_overhang):g}"
            + (
                "" if basis.is_regular or gauges.is_own[gauge] else ", where an overhang's span is twice its projection"
            ),
        ]
        where, clause = gauges.where(basis.plan, gauge, bool(sense)), basis.code.clause("9.4.2")
        yield judged(
            name, where, gauges.points[gauge], clause, max(demand[sense, gauge], 0), limit[gauge], "mm", *working
        )
