"""Load combinations as weights on the smallest pieces of load, for any linear analysis."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from types import MappingProxyType

import numpy as np

from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Array
from slabmodel.basics.wording import Factors, choose, formula
from slabmodel.layout.panels import Panel
from slabmodel.loading.patterns import Pattern

Movable = str | Iterable[str] | None

MOVABLE = "Q"
"""The case that patterns switch unless told otherwise."""


@dataclass(frozen=True)
class Combination:
    """Factored cases, with the `movable` ones on the `loaded` panels only."""

    factors: Factors
    movable: tuple[str, ...]
    loaded: tuple[Panel, ...]
    pattern: Pattern | None

    @property
    def switched_on(self) -> tuple[Panel, ...]:
        """The panels that carry movable load: none, if no case is movable."""
        return self.loaded if self.movable else ()

    @property
    def name(self) -> str:
        """The combination in words, such as "1.2 G + 1.5 Q, Q on even checkerboard"."""
        if self.pattern is None:
            return formula(self.factors)
        return f"{formula(self.factors)}, {' and '.join(self.movable)} on {self.pattern.name}"


def parse_combination(text: str, cases: Sequence[str]) -> dict[str, float]:
    """Read "1.2G + 1.5Q" as factors."""
    names = "|".join(map(re.escape, sorted(cases, key=len, reverse=True)))
    term = re.compile(rf"\s*([-+])\s*(\d+\.?\d*|\.\d+)??\s*\*?\s*({names})\s*(?=[-+]|$)", re.IGNORECASE)
    rest = text.strip() if text.strip().startswith(("+", "-")) else f"+{text}"
    factors: dict[str, float] = {}
    while rest:
        match = term.match(rest)
        if not match:
            raise RequestError(
                f'Cannot read the combination {text!r} at {rest.lstrip("+ ")!r}. Write it like "1.2G + 1.5Q", '
                f"with the floor's cases: {', '.join(cases)}."
            )
        case = next(case for case in cases if case.casefold() == match[3].casefold())
        factors[case] = factors.get(case, 0.0) + float(match[1] + (match[2] or "1"))
        rest = rest[match.end() :]
    return factors


@dataclass(frozen=True)
class LoadPieces:
    """Numbers the pieces of load: for each case, one on each panel and one more for its settlements."""

    cases: tuple[str, ...]
    panels: tuple[Panel, ...]
    cells: tuple[Panel, ...]  # of the grid, that each panel lies in
    adds: bool = True  # whether their effects do

    @property
    def count(self) -> int:
        """How many pieces there are."""
        return len(self.cases) * (len(self.panels) + 1)

    def index(self, case: str, panel: Array | int | None = None) -> Array | int:
        """Return the number of a case's piece on a panel, or with no panel, of its settlements."""
        return self.cases.index(case) * (len(self.panels) + 1) + (len(self.panels) if panel is None else panel)

    def combination(self, factors: Factors, pattern: Pattern | None = None, movable: Movable = None) -> Combination:
        """Check what a caller asked for, and return it as a combination."""
        if not isinstance(factors, Mapping) or not factors:
            raise RequestError(f'Give the cases with their factors, as {{"G": 1.2, "Q": 1.5}}, not {factors!r}.')
        for case, factor in factors.items():
            choose("load case", case, self.cases)
            if isinstance(factor, bool) or not isinstance(factor, Real) or not math.isfinite(factor):
                raise RequestError(f"The factor on {case!r} must be a finite number, not {factor!r}.")
        named = [movable] if isinstance(movable, str) else movable
        cases = [MOVABLE] if named is None else [choose("load case", case, self.cases) for case in named]
        switched = tuple(case for case in factors if case in cases)
        if pattern is not None and not isinstance(pattern, Pattern):
            raise RequestError(f"pattern must be a Pattern, such as Pattern.checkerboard(), not {pattern!r}.")
        if pattern is not None and not switched:
            raise RequestError(nothing_moves(factors))
        loaded = self.panels if pattern is None else pattern.select(self.panels, self.cells)
        return Combination(MappingProxyType({c: float(f) for c, f in factors.items()}), switched, loaded, pattern)

    def weights(self, combination: Combination) -> Array:
        """Return the factor on each piece."""
        loaded = set(combination.loaded)
        on = [panel in loaded for panel in self.panels] + [True]
        weights = np.zeros((len(self.cases), len(on)))
        for case, factor in combination.factors.items():
            weights[self.cases.index(case)] = factor * np.array(on if case in combination.movable else 1.0)
        return weights.ravel()


def nothing_moves(factors: Factors) -> str:
    """Return the refusal for a pattern that would switch nothing."""
    return (
        f"No case of {formula(factors)} is movable, so a pattern would change nothing. Patterns switch "
        f"{MOVABLE!r} unless told otherwise: name the cases with movable=[...]."
    )
