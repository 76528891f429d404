"""Exact extremes over load patterns, for any linear analysis.

A quantity is its value with no panel loaded, plus one contribution from each loaded panel. So its
greatest value over all 2^n choices takes every positive contribution, and its least every negative one.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Self

import numpy as np

from slabmodel.basics.directions import Sense
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Array
from slabmodel.basics.wording import Factors, formula
from slabmodel.loading.combinations import MOVABLE, Combination, LoadPieces, Movable, nothing_moves
from slabmodel.loading.patterns import Pattern, named_patterns, usual_patterns
from slabmodel.parts.loads import SELF_WEIGHT

Respond = Callable[[Array], Array]
"""Gives a new array of quantities (row, load) for weights on the pieces of load (piece, load)."""

_NOISE = 1e-9


@dataclass(frozen=True)
class Option:
    """One combination. If it is `free`, each of its panels may be on or off."""

    combination: Combination
    free: bool


@dataclass(frozen=True)
class Extremes:
    """The greatest and least value of each row, and what gave them. Axis 0 is greatest, least."""

    options: Sequence[Option]
    panels: Sequence[tuple[int, int]]
    values: Array  # (2, row)
    option: Array  # (2, row)
    unloaded: Array  # (2, row): that option's value with no panel loaded
    uniform: Array  # (2, row): and with every panel loaded
    loaded: Array  # (2, remembered row, panel)

    def governing(self, sense: Sense, row: int) -> Combination:
        """Return the loading that gives an extreme of a remembered row."""
        option = self.options[self.option[sense, row]]
        if not option.free:
            return option.combination
        loaded = tuple(compress(self.panels, self.loaded[sense, row]))
        pattern = Pattern.uniform() if len(loaded) == len(self.panels) else Pattern.panels(loaded)
        return replace(option.combination, loaded=loaded, pattern=pattern)

    def ratios(self, sense: Sense, row: int) -> tuple[float, float]:
        """Return the pattern ratio (of the movable load alone) and the moment ratio (of the whole load).

        Each is the extreme over the value with every panel loaded, or NaN where that is nil.
        """
        extreme, unloaded, uniform = (values[sense, row] for values in (self.values, self.unloaded, self.uniform))
        nil = 1e-6 * np.abs(self.values[:, row]).max() + _NOISE
        pairs = (extreme - unloaded, uniform - unloaded), (extreme, uniform)
        pattern, moment = (float(above / below) if abs(below) > nil else np.nan for above, below in pairs)
        return pattern, moment


@dataclass(frozen=True)
class Choices:
    """The loadings that an envelope ranges over."""

    pieces: LoadPieces
    options: tuple[Option, ...]

    @classmethod
    def of(
        cls,
        pieces: LoadPieces,
        factors: Factors | Sequence[Factors],
        patterns: Sequence[Pattern] | None = None,
        movable: Movable = None,
    ) -> Self:
        """Check what a caller asked for: one combination or several, over listed patterns or over all."""
        listed = list(factors) if isinstance(factors, list | tuple) and factors else [factors]
        movable = movable if movable is None or isinstance(movable, str) else tuple(movable)
        plain = [pieces.combination(each, None, movable) for each in listed]  # type: ignore[arg-type]
        if patterns is not None and (not isinstance(patterns, list | tuple) or not patterns):
            raise RequestError(f"patterns must be a list of one Pattern or more, not {patterns!r}.")
        if not any(combination.movable for combination in plain):
            named: Mapping[str, float] = {case: 1.0 for each in plain for case in each.factors}
            unnamed = movable is None and MOVABLE not in pieces.cases and set(named) != {SELF_WEIGHT}
            if patterns or unnamed:
                raise RequestError(nothing_moves(named))
        if patterns is None and not pieces.adds:
            patterns = named_patterns(pieces.panels, pieces.cells)
        options = []
        for each in plain:
            if patterns and each.movable:
                options += [Option(pieces.combination(each.factors, p, movable), False) for p in patterns]
            else:
                options.append(Option(each, bool(each.movable)))
        return cls(pieces, tuple(options))

    @classmethod
    def only(cls, pieces: LoadPieces, combination: Combination) -> Self:
        """Return one loading, as an envelope's only choice."""
        return cls(pieces, (Option(combination, free=False),))

    @property
    def name(self) -> str:
        """The envelope in words."""
        formulas = " or ".join(dict.fromkeys(formula(option.combination.factors) for option in self.options))
        moved = dict.fromkeys(case for option in self.options if option.free for case in option.combination.movable)
        if moved and len(self.pieces.panels) == 1:
            return f"{formulas}, with {' and '.join(moved)} on or off over the floor's one panel"
        if moved:
            return f"{formulas}, worst of all patterns of {' and '.join(moved)} on {len(self.pieces.panels)} panels"
        patterns = {option.combination.pattern for option in self.options} - {None}
        if len(self.options) == 1:
            return self.options[0].combination.name
        apart = "" if self.pieces.adds else ", each solved on its own as supports lift"
        return f"{formulas}, worst of {len(patterns)} patterns{apart}" if patterns else formulas

    def by_usual_patterns(self) -> "Choices":
        """Return the same combinations, each free one over uniform, strip and checkerboard loads alone."""
        options, usual = [], usual_patterns()
        for option in self.options:
            each = option.combination
            options += (
                [Option(self.pieces.combination(each.factors, p, each.movable), False) for p in usual]
                if option.free
                else [option]
            )
        return Choices(self.pieces, tuple(options))

    def extremes(self, respond: Respond, block: int, remember: int = 0) -> Extremes:
        """Find the extremes, `block` panels at a time. Keep the loaded panels of the first `remember` rows."""
        found = None
        for index, option in enumerate(self.options):
            own = self._of_option(index, option, respond, block, remember)
            if found is None:
                found = own
                continue
            better = np.array([sense.sign * own.values[sense] > sense.sign * found.values[sense] for sense in Sense])
            for name in ("values", "option", "unloaded", "uniform"):
                getattr(found, name)[better] = getattr(own, name)[better]
            found.loaded[better[:, :remember]] = own.loaded[better[:, :remember]]
        assert found is not None
        return found

    def _of_option(self, index: int, option: Option, respond: Respond, block: int, remember: int) -> Extremes:
        panels, combination = self.pieces.panels, option.combination
        weights = [self.pieces.weights(replace(combination, loaded=on)) for on in ((), panels, combination.loaded)]
        if self.pieces.adds:
            distinct, which = np.unique(weights, axis=0, return_inverse=True)
            unloaded, uniform, chosen = respond(np.ascontiguousarray(distinct.T)).T[which]
        else:  # ratios mean little, and a loading that was not asked for might topple the floor
            chosen = respond(weights[-1][:, None])[:, 0]
            unloaded = uniform = np.full_like(chosen, np.nan)
        values = np.tile(unloaded if option.free else chosen, (2, 1))
        kept = np.zeros((remember, len(panels)))
        if option.free:
            for some, parts in self.contributions(combination, respond, block):
                kept[:, some], each = parts[:remember], np.full(len(some), 0.5)
                half = parts @ each
                size = np.abs(parts, out=parts) @ each
                values[Sense.MAX] += half + size
                values[Sense.MIN] += half - size
        noise = _NOISE * np.abs(kept).max(axis=1, keepdims=True)
        both = np.tile(unloaded, (2, 1)), np.tile(uniform, (2, 1))
        loaded = np.array([kept > noise, kept < -noise])
        return Extremes(self.options, panels, values, np.full(values.shape, index), *both, loaded)

    def tables(self, respond: Respond, block: int) -> Iterator[tuple[Combination, Array, Array]]:
        """Yield each option with its fixed values (row,), and what each free panel adds (row, panel)."""
        for option in self.options:
            fixed = replace(option.combination, loaded=()) if option.free else option.combination
            base = respond(self.pieces.weights(fixed)[:, None])
            parts = [part for _, part in self.contributions(fixed, respond, block)] if option.free else []
            yield option.combination, base[:, 0], np.hstack([base[:, :0], *parts])

    def contributions(self, combination: Combination, respond: Respond, block: int) -> Iterator[tuple[Array, Array]]:
        """Yield the indices of some panels, and what each adds when it is loaded, as (row, panel)."""
        count = len(self.pieces.panels)
        scale = max((combination.factors[case] for case in combination.movable), key=abs) or 1.0
        for some in np.split(np.arange(count), range(block, count, block)):
            weights = np.zeros((self.pieces.count, len(some)))
            for case in combination.movable:  # scaled, so that combinations can share their solutions
                weights[self.pieces.index(case, some), np.arange(len(some))] = combination.factors[case] / scale
            parts = respond(weights)
            parts *= scale
            yield some, parts
