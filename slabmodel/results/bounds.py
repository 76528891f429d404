"""The extremes of what a probe reads, and the loadings that give them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, Literal, NamedTuple, TypeVar

import numpy as np

from slabmodel.basics.directions import Sense
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Array
from slabmodel.basics.tables import Tabular, side_by_side
from slabmodel.basics.wording import choose
from slabmodel.layout.panels import Panel
from slabmodel.loading.combinations import Combination
from slabmodel.loading.envelope import Extremes
from slabmodel.results.probe import Probe, Values

Response = TypeVar("Response")


class Ranging(NamedTuple, Generic[Response]):
    """How an analysis finds the extremes of some rows over an envelope's loadings, and its response to one."""

    extremes: Callable[..., Extremes]
    state: Callable[[Combination], Array]
    response: Callable[[Combination], Response]


@dataclass(frozen=True)
class Governing(Generic[Values, Response]):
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
    response: Response


@dataclass(frozen=True, eq=False, repr=False)
class Bounds(Tabular, Generic[Values, Response]):
    """The greatest and least of each quantity. They come from different loadings: see `governing`."""

    _ranging: Ranging[Response]
    _probe: Probe[Values]

    @cached_property
    def _values(self) -> Array:
        return self._ranging.extremes(self._probe.matrix).values

    @cached_property
    def max(self) -> Values:
        """The greatest value of each quantity."""
        return self._probe.wrap(self._probe.split(self._values[Sense.MAX]))

    @cached_property
    def min(self) -> Values:
        """The least value of each quantity."""
        return self._probe.wrap(self._probe.split(self._values[Sense.MIN]))

    def _row(self, quantity: str, where: int | str | None, sense: Sense) -> int:
        """Return which place is meant: by default the one where the extreme is worst."""
        values = self._probe.split(self._values[sense])[quantity]
        if where is None:
            return int(np.argmax(values * sense.sign))
        if not isinstance(where, int | np.integer) or not 0 <= where < len(values):
            raise RequestError(f"where must be the index of one of the {len(values)} places, not {where!r}.")
        return int(where)

    def _trace(self, quantity: str, sense: Sense, where: int | str | None) -> Extremes:
        rows = self._probe.rows[choose("quantity", quantity, self._probe.rows)]
        return self._ranging.extremes(rows[[self._row(quantity, where, sense)]], traced=1)

    def governing(
        self, quantity: str, sense: Literal["max", "min"], where: int | str | None = None
    ) -> Governing[Values, Response]:
        """Return the loading behind the "max" or "min" of a quantity, at one place or else at the worst."""
        extreme = Sense[choose("sense", sense, (each.word for each in Sense)).upper()]
        found = self._trace(quantity, extreme, where)
        loading = found.governing(extreme, 0)
        pattern_ratio, moment_ratio = found.ratios(extreme, 0)
        return Governing(
            value=float(found.values[extreme, 0]),
            factors=dict(loading.factors),
            panels=loading.switched_on,
            pattern_ratio=pattern_ratio,
            moment_ratio=moment_ratio,
            actions=self._probe.read(self._ranging.state(loading)),
            response=self._ranging.response(loading),
        )

    def _columns(self) -> dict[str, Any]:
        return side_by_side(self.max, self.min)  # type: ignore[arg-type]
