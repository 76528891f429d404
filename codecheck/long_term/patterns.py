"""The greatest cracked deflection at every gauge, over all patterns of imposed load.

Cracked deflections do not add, so each pattern needs its own analysis. The elastic plate says which patterns govern,
and how far any gauge still is from its worst. That shortfall, magnified, is added as an allowance. Patterns are
analysed until it is slight wherever it could decide the verdict.
"""

from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np

from codecheck.actions.gauges import Gauges
from codecheck.basis.basis import Basis
from codecheck.long_term.analysis import strength_of
from codecheck.long_term.usual_history import usual_stages
from fea.cracked.plate import CrackedPlate, Reached
from fea.readings.sliding import greatest_of_each
from slabmodel.basics.shapes import Array
from slabmodel.loading.combinations import Combination
from slabmodel.loading.patterns import Pattern

_SIGNS = np.array([[1.0], [-1.0]])  # down, and up
_STEEPER = 3.0  # how much faster than in proportion to its load a slab is taken to deflect, as it goes on cracking
_LEAST_MAGNIFIER = 10.0
_CLOSE, _ROUGH = 0.01, 0.1  # the allowance left: as a share of a deflection that may decide, and of any other's limit
_MAY_FAIL = 0.9
_MOST_PATTERNS = 40


@dataclass
class Deflected:
    """What some analyses have found. Each array is (down or up, gauge), in m."""

    total: Array
    at_finishes: Array
    run: Array  # the one that gave the total
    shortfall: Array  # of the elastic deflection, from its envelope
    magnifier: float = _LEAST_MAGNIFIER
    runs: list[Reached] = field(default_factory=list)

    @property
    def allowance(self) -> Array:
        """What is added for the patterns that were not analysed."""
        return self.magnifier * np.maximum(self.shortfall, 0)


class PatternSearch:
    """Analyses the usual history under one pattern after another."""

    def __init__(self, basis: Basis, plate: CrackedPlate, gauges: Gauges, propped: bool) -> None:
        """A floor that is not `propped` through has no stage of construction."""
        self.basis, self.plate, self.gauges, self.strength = basis, plate, gauges, strength_of(basis.plan)
        self.choices = replace(basis.choices(basis.service[0]), pieces=plate.plan.pieces)
        self.envelope = _SIGNS * plate.elastic.extremes(self.choices, gauges.rows).values
        construction, finishes = usual_stages(basis)[:2]
        early = plate.advanced(None, construction, self.strength) if propped else None
        self.finished = plate.advanced(early, finishes, self.strength)

    def search(self) -> Deflected:
        """Return the deflections, once no more patterns are needed."""
        at_finishes, shape = _SIGNS * (self.gauges.rows @ self.finished.state), self.envelope.shape
        found = Deflected(np.full(shape, -np.inf), at_finishes, np.zeros(shape, dtype=int), np.full(shape, np.inf))
        self._analyse(found, self.choices.options[0].combination)
        while len(found.runs) < _MOST_PATTERNS and (loading := self._next_loading(found)):
            self._analyse(found, loading)
        return found

    def _analyse(self, found: Deflected, loading: Combination) -> None:
        reached = self.finished
        for stage in usual_stages(self.basis, loading.factors)[2:]:
            if loading.pattern and (movable := [case for case in loading.movable if case in stage.loads]):
                stage = stage.replace(pattern=loading.pattern, movable=movable)
            reached = self.plate.advanced(reached, stage, self.strength)
        weights = self.choices.pieces.weights(loading)[:, None]
        cracked = _SIGNS * (self.gauges.rows @ reached.state)
        elastic = _SIGNS * (self.gauges.rows @ self.plate.elastic.states(weights)[:, 0])
        found.run[cracked > found.total] = len(found.runs)
        found.total, found.shortfall = (
            np.maximum(found.total, cracked),
            np.minimum(found.shortfall, self.envelope - elastic),
        )
        if not found.runs:
            softer = cracked.max(initial=0) / self.envelope.max(initial=1e-12)
            found.magnifier = max(_STEEPER * softer, _LEAST_MAGNIFIER)
        found.runs.append(reached)

    def _unsettled(self, found: Deflected) -> tuple[Array, Array]:
        """Return the gauges whose allowance is too large, worst first, and the elastic shortfall that each may keep.

        They are numbered with the downward ones first and the upward ones after.
        """
        design, span = self.basis.design, self.gauges.limits.equivalent
        kinds = [(found.total, span / design.deflection_limit)]
        if design.incremental_limit:
            kinds.append((found.total - found.at_finishes, span / design.incremental_limit))
        gauges, kept, ranks = [], [], []
        for demand, limit in kinds:
            known, margin = (demand / limit).ravel(), (found.allowance / limit).ravel()
            worst = greatest_of_each(np.tile(self.gauges.group, 2), known + margin)
            greatest, most = known.max(initial=0), (known + margin)[worst]
            decides = (most >= greatest) | ((most >= _MAY_FAIL) & (known[worst] <= 1))
            allowed = np.where(
                decides, _CLOSE * np.maximum(known[worst], min(greatest, 1)), _ROUGH * np.maximum(known[worst], 1)
            )
            is_open = margin[worst] > np.maximum(allowed, 1e-4)
            gauges.append(worst[is_open])
            kept.append((allowed * np.tile(limit, 2)[worst])[is_open] / found.magnifier)
            ranks.append(most[is_open])
        order = np.argsort(-np.concatenate(ranks))
        return np.concatenate(gauges)[order], np.maximum(np.concatenate(kept)[order], 1e-12)

    def _next_loading(self, found: Deflected) -> Combination | None:
        """Return the loading that settles the worst gauge, and as many others as it can."""
        unsettled, kept = self._unsettled(found)
        if not len(unsettled):
            return None
        sense, gauge = np.divmod(unsettled, self.envelope.shape[1])
        rows, scale, elastic = self.gauges.rows[gauge], _SIGNS[sense] / kept[:, None], self.plate.elastic
        tables = self.choices.tables(elastic.effects(rows.multiply(scale).tocsr()))
        combination, base, parts = max(tables, key=lambda table: table[1][0] + np.maximum(table[2][0], 0).sum())
        if not parts.shape[1]:
            return combination
        wanted, served = self.envelope[sense, gauge] / kept, [0]
        for other in range(1, len(unsettled)):
            trial = [*served, other]
            if (base[trial] + parts[trial] @ (parts[trial].sum(axis=0) > 0) >= wanted[trial] - 1).all():
                served = trial
        loaded = tuple(compress(self.choices.pieces.panels, parts[served].sum(axis=0) > 0))
        return replace(combination, loaded=loaded, pattern=Pattern.panels(loaded))
