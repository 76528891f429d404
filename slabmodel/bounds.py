"""The extremes of what a probe reads, and the loadings that give them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, NamedTuple

import numpy as np

from slabmodel.combinations import Combination
from slabmodel.envelope import SENSES, Extremes
from slabmodel.errors import RequestError
from slabmodel.layout.panels import Panel
from slabmodel.probe import Probe, Values
from slabmodel.shapes import Array
from slabmodel.tables import Tabular, side_by_side
from slabmodel.wording import choose


class Ranging(NamedTuple):
    """How an analysis finds the extremes of some rows over an envelope's loadings, and its response to one."""

    extremes: Callable[..., Extremes]
    response: Callable[[Combination], Any]


@dataclass(frozen=True)
class Governing(Generic[Values]):
    """The loading that gives one extreme `value`, and the `actions` that go with it at the same place.

    `pattern_ratio` is the movable load's effect over its effect on every panel; `moment_ratio` is the
    same for the whole load (Jirsa's alpha and gamma).
    """

    value: float
    factors: Mapping[str, float]
    panels: tuple[Panel, ...]
    pattern_ratio: float
    moment_ratio: float
    actions: Values
    response: Any


class Bounds(Tabular, Generic[Values]):
    """The greatest and least of each quantity. They come from different loadings: see `governing`."""

    def __init__(self, ranging: Ranging, probe: Probe[Values]) -> None:
        self._ranging, self._probe = ranging, probe

    @cached_property
    def _values(self) -> Array:
        return self._ranging.extremes(self._probe.matrix).values

    @cached_property
    def max(self) -> Values:
        """The greatest value of each quantity."""
        return self._probe.wrap(self._probe.split(self._values[0]))

    @cached_property
    def min(self) -> Values:
        """The least value of each quantity."""
        return self._probe.wrap(self._probe.split(self._values[1]))

    def _row(self, quantity: str, where: Any, sense: int) -> int:
        """Return which place is meant: by default the one where the extreme is worst."""
        values = self._probe.split(self._values[sense])[quantity]
        if where is None:
            return int(np.argmax(values * (1, -1)[sense]))
        if not isinstance(where, int | np.integer) or not 0 <= where < len(values):
            raise RequestError(f"where must be the index of one of the {len(values)} places, not {where!r}.")
        return int(where)

    def _trace(self, quantity: str, sense: int, where: Any) -> Extremes:
        rows = self._probe.rows[choose("quantity", quantity, self._probe.rows)]
        return self._ranging.extremes(rows[[self._row(quantity, where, sense)]], remember=1)

    def governing(self, quantity: str, sense: str, where: int | str | None = None) -> Governing[Values]:
        """Return the loading behind the "max" or "min" of a quantity, at one place or else at the worst."""
        index = SENSES.index(choose("sense", sense, SENSES))
        found = self._trace(quantity, index, where)
        loading = found.governing(index, 0)
        response = self._ranging.response(loading)
        panels = loading.switched_on
        actions = self._probe.read(response._state)
        return Governing(
            float(found.values[index, 0]),
            dict(loading.factors),
            panels,
            *found.ratios(index, 0),
            actions,
            response,
        )

    def _columns(self) -> dict[str, Any]:
        return side_by_side(self.max, self.min)  # type: ignore[arg-type]
