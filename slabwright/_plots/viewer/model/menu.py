"""The fields, combinations and patterns that a floor offers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from codecheck.basis.combinations import CaseRoles
from fea.probes.points import LINEAR, WOOD_ARMER
from slabmodel.basics.errors import ModelError, RequestError
from slabmodel.basics.wording import Factors, choose, formula
from slabmodel.loading.combinations import Movable, nothing_moves, parse_combination
from slabmodel.loading.patterns import Pattern
from slabmodel.plan.plan import Plan

Combinations = str | Factors | Sequence[str | Factors] | None

PRINCIPAL = ("m1", "m2")
"""The fields that have no envelope."""
UNIFORM, NO_PANEL = Pattern.uniform(), Pattern.panels([])
STRIPS = (Pattern.strips("x", 0), Pattern.strips("x", 1), Pattern.strips("y", 0), Pattern.strips("y", 1))
CHECKERBOARDS = (Pattern.checkerboard(0), Pattern.checkerboard(1))


@dataclass(frozen=True)
class Loads:
    """One combination, or several of which only the envelope can be shown. Patterns switch its `movable` cases."""

    name: str
    combinations: tuple[Factors, ...]
    movable: tuple[str, ...]

    @property
    def is_single(self) -> bool:
        """Whether it is one combination."""
        return len(self.combinations) == 1


@dataclass(frozen=True)
class Menu:
    """What there is to choose from. The first of the `loads` is a single combination."""

    plan: Plan
    fields: tuple[str, ...]
    loads: tuple[Loads, ...]

    @classmethod
    def of(cls, plan: Plan, combinations: Combinations = None, movable: Movable = None) -> Self:
        """Offer the given combinations or else the floor's own, the worst of them, and each case alone."""
        switched = _movable(plan, movable)
        main = _floors_own(plan) if combinations is None else _given(plan, combinations)

        def loads(name: str, *some: Factors) -> Loads:
            return Loads(name, some, tuple(case for case in switched if any(case in each for each in some)))

        if combinations is None:  # open on one that patterns change
            main.sort(key=lambda each: not loads("", each).movable)
        elif movable is not None and switched and not loads("", *main).movable:
            raise RequestError(nothing_moves({case: 1.0 for each in main for case in each}))
        offered = [loads(formula(each), each) for each in main]
        if len(main) > 1:
            offered.append(loads(f"Worst of those {len(main)}", *main))
        offered += [loads(case, {case: 1.0}) for case in plan.cases if {case: 1.0} not in main]
        fields = (*LINEAR, *PRINCIPAL, *WOOD_ARMER, *(["pressure"] if plan.beds else []))
        return cls(plan, fields, tuple(offered))


def _movable(plan: Plan, movable: Movable) -> list[str]:
    if movable is None:
        return [case for case in plan.floor.design.imposed if case in plan.cases]
    named = movable if isinstance(movable, list | tuple | set) else [movable]
    return [choose("load case", case, plan.cases) for case in dict.fromkeys(map(str, named))]


def _floors_own(plan: Plan) -> list[Factors]:
    """Return the combinations that a check tries. Where some case has no known factor, take all unfactored."""
    try:
        return list(CaseRoles.of(plan).strength())
    except ModelError:
        given = [parse_combination(text, plan.cases) for text in plan.floor.design.combinations or ()]
        return [*given] or [dict.fromkeys(plan.cases, 1.0)]


def _given(plan: Plan, combinations: Combinations) -> list[Factors]:
    listed = [combinations] if isinstance(combinations, str | Mapping) else combinations
    if not isinstance(listed, list | tuple) or not listed:
        raise RequestError(f'combinations is one such as "1.2G + 1.5Q", or a list of them, not {combinations!r}.')
    read = (parse_combination(each, plan.cases) if isinstance(each, str) else each for each in listed)
    return [dict(plan.pieces.combination(each).factors) for each in read]
