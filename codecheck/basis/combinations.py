"""The combinations of a floor's own load cases that a check tries."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from codecheck.as3600.loading import STABILISING, strength_combinations
from slabmodel.basics.errors import ModelError
from slabmodel.basics.wording import Factors
from slabmodel.loading.combinations import parse_combination
from slabmodel.parts.loads import SELF_WEIGHT
from slabmodel.plan.concentrated import cases_that_lift
from slabmodel.plan.plan import Plan

Cases = tuple[str, ...]


@dataclass(frozen=True)
class CaseRoles:
    """The cases, sorted by how they act. Those that are `opposed` push up somewhere, or move a support."""

    permanent: Cases
    permanent_upward: Cases
    settling: Cases  # permanent, and with nothing but settlements
    imposed: Cases
    imposed_opposed: Cases
    given: tuple[dict[str, float], ...]

    @classmethod
    def of(cls, plan: Plan) -> Self:
        """Sort a floor's cases, refusing any that would be left out.

        One that only `design.combinations` names is taken as imposed for service.
        """
        design, loads = plan.floor.design, plan.floor.loads
        given = tuple(parse_combination(text, plan.cases) for text in design.combinations or ())
        known = {*design.permanent, *design.imposed, *design.ignored, *(case for each in given for case in each)}
        for case in (case for case in plan.cases if case not in known):
            raise ModelError(
                f"design: load case {case!r} would be left out. List it under permanent, imposed or ignored."
            )
        counted = [case for case in plan.cases if case not in design.ignored]
        if not counted:
            raise ModelError("design: every load case is ignored. List some under permanent or imposed.")
        up = {load.case for load in loads if min(load.values) < 0}
        down = {load.case for load in loads if max(load.values) > 0 or load.moment}
        down |= {SELF_WEIGHT} if plan.floor.concrete.unit_weight else set()
        opposed = up | {load.case for load in loads if load.settlement is not None}
        permanent = [case for case in counted if case in design.permanent]
        imposed = [case for case in counted if case not in design.permanent]
        return cls(
            permanent=tuple(case for case in permanent if case in down or case not in opposed),
            permanent_upward=tuple(case for case in permanent if case in up - down),
            settling=tuple(case for case in permanent if case in opposed - up - down),
            imposed=tuple(case for case in imposed if case not in opposed),
            imposed_opposed=tuple(case for case in imposed if case in opposed),
            given=given,
        )

    @property
    def can_relieve(self) -> bool:
        """Whether some case may act against the others."""
        return bool(self.permanent_upward or self.imposed_opposed)

    def _imposed_sets(self) -> list[Cases]:
        """Return the imposed cases that are tried together: the downward ones, each other one alone, and all."""
        opposed = self.imposed_opposed
        sets = [self.imposed, *((case,) for case in opposed), *((*self.imposed, case) for case in opposed)]
        return list(dict.fromkeys([*sets, opposed or self.imposed, self.imposed + opposed]))

    def _with(self, down: float, up: float, imposed: Cases = (), factor: float = 0.0) -> dict[str, float]:
        permanent = dict.fromkeys(self.permanent + self.settling, down) | dict.fromkeys(self.permanent_upward, up)
        return permanent | dict.fromkeys(imposed if factor else (), factor)

    def _distinct(self, combinations: Iterator[dict[str, float]]) -> list[dict[str, float]]:
        """Try each also before its supports have settled, and drop repeats and empty ones.

        If nothing is left, there is no load: give one case a factor of zero.
        """
        settled = [self.settling, (), *((case,) for case in self.settling)]
        staged = (
            {case: factor for case, factor in each.items() if case in some or case not in self.settling}
            for each in combinations
            for some in settled
        )
        found = list({tuple(sorted(each.items())): each for each in staged if each}.values())
        return found or [dict.fromkeys(self.imposed + self.imposed_opposed, 0.0)]

    def service(self, factors: Factors) -> list[dict[str, float]]:
        """Return a combination of G and Q as the floor's own cases, once for each set of imposed ones."""
        permanent, imposed = factors.get("G", 0.0), factors.get("Q", 0.0)
        return self._distinct(self._with(permanent, permanent, cases, imposed) for cases in self._imposed_sets())

    def strength(self) -> list[dict[str, float]]:
        """Return those that the floor gives, or else those of AS/NZS 1170.0 Clause 4.2.2."""
        return list(self.given) or self._distinct(self._default())

    def _default(self) -> Iterator[dict[str, float]]:
        """Whatever may help is tried at 0.9 if it is permanent, and is left off if it is imposed."""
        for factors in strength_combinations():
            permanent, imposed = factors["G"], factors.get("Q", 0.0)
            for cases in self._imposed_sets():
                lifts = imposed and set(cases) & set(self.imposed_opposed)
                if self.permanent_upward or lifts:
                    yield self._with(STABILISING, permanent, cases, imposed)
                yield self._with(permanent, STABILISING, cases, imposed)
                yield self._with(permanent, permanent, cases, imposed)

    def stability(self) -> list[dict[str, float]]:
        """Return those under which a support may have to pull. By default, imposed load may tip 0.9 G."""
        last = strength_combinations()[-1]
        tipping = (self._with(STABILISING, last["G"], cases, last["Q"]) for cases in self._imposed_sets())
        return list(self.given) or self._distinct(iter([*self._default(), *tipping]))

    @property
    def omitted(self) -> Cases:
        """The cases that no given combination names."""
        named = {case for each in self.given for case, factor in each.items() if factor}
        every = self.permanent + self.permanent_upward + self.settling + self.imposed + self.imposed_opposed
        return tuple(case for case in every if self.given and case not in named)


def mixed_cases(plan: Plan, roles: CaseRoles) -> Cases:
    """Return the permanent cases that hold both what loads the slab and what may relieve it, under one factor.

    A negative pressure that only takes away from others of its own case is not such a relief.
    """
    relieving = cases_that_lift(plan) | {load.case for load in plan.floor.loads if load.settlement is not None}
    return () if roles.given else tuple(case for case in roles.permanent if case in relieving)
