"""Exact extremes over load patterns, for any linear analysis.

A quantity is its value with no panel loaded, plus one contribution from each loaded panel. So its
greatest value over all 2^n choices takes every positive contribution, and its least every negative one.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import compress
from typing import Self

import numpy as np

from slabmodel.basics.directions import Sense
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Array
from slabmodel.basics.wording import Factors, formula
from slabmodel.loading.combinations import MOVABLE, Combination, LoadPieces, Movable, nothing_moves
from slabmodel.loading.effects import Effects, Mixture
from slabmodel.loading.patterns import Pattern, named_patterns, usual_patterns
from slabmodel.parts.loads import SELF_WEIGHT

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
    option: Array  # (2, traced row)
    unloaded: Array  # (2, traced row): that option's value with no panel loaded
    uniform: Array  # (2, traced row): and with every panel loaded
    loaded: Array  # (2, traced row, panel)

    def governing(self, sense: Sense, row: int) -> Combination:
        """Return the loading that gives an extreme of a traced row."""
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

    def _fixed(self, option: Option, effects: Effects) -> Array:
        """Return an option's quantities with its free panels off."""
        fixed = replace(option.combination, loaded=()) if option.free else option.combination
        return effects.under(self.pieces.weights(fixed)[:, None])[:, 0]

    def _bounds_of(self, option: Option, effects: Effects) -> Array:
        if not option.free:
            return np.tile(self._fixed(option, effects), (2, 1))
        mixture, scale = Mixture.of(option.combination)
        found = scale * effects.swing(mixture).totals[:: 1 if scale > 0 else -1]
        found += self._fixed(option, effects)
        return found

    def extremes(self, effects: Effects) -> Extremes:
        """Return the greatest and least of each quantity, with what gives those of the traced ones."""
        found, traced = self._extremes_of(0, effects), slice(effects.traced)
        for index in range(1, len(self.options)):
            own = self._extremes_of(index, effects)
            gain = own.values[:, traced] - found.values[:, traced]
            better = np.array([sense.sign * gain[sense] > 0 for sense in Sense])
            for name in ("option", "unloaded", "uniform", "loaded"):
                getattr(found, name)[better] = getattr(own, name)[better]
            np.maximum(found.values[Sense.MAX], own.values[Sense.MAX], out=found.values[Sense.MAX])
            np.minimum(found.values[Sense.MIN], own.values[Sense.MIN], out=found.values[Sense.MIN])
        return found

    def _extremes_of(self, index: int, effects: Effects) -> Extremes:
        option, panels, traced = self.options[index], self.pieces.panels, effects.traced
        values, parts = self._bounds_of(option, effects), np.zeros((traced, len(panels)))
        unloaded = uniform = np.full(traced, np.nan)
        if traced and self.pieces.adds:  # where supports lift, a loading that was not asked for might topple the floor
            loadings = (self.pieces.weights(replace(option.combination, loaded=on)) for on in ((), panels))
            unloaded, uniform = (effects.under(weights[:, None])[:traced, 0] for weights in loadings)
        if option.free:
            mixture, scale = Mixture.of(option.combination)
            parts = scale * effects.swing(mixture).traced
        noise = _NOISE * np.abs(parts).max(axis=1, keepdims=True)
        both = np.tile(unloaded, (2, 1)), np.tile(uniform, (2, 1))
        loaded = np.array([parts > noise, parts < -noise])
        return Extremes(self.options, panels, values, np.full((2, traced), index), *both, loaded)

    def tables(self, effects: Effects) -> Iterator[tuple[Combination, Array, Array]]:
        """Yield each option with its fixed values (row,), and what each free panel adds (row, panel)."""
        by_panel = cache(effects.by_panel)
        for option in self.options:
            base = self._fixed(option, effects)
            if option.free:
                mixture, scale = Mixture.of(option.combination)
                yield option.combination, base, scale * by_panel(mixture)
            else:
                yield option.combination, base, np.empty((len(base), 0))
