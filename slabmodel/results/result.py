"""What the results of every linear analysis have in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from html import escape
from typing import Generic, TypeVar

from slabmodel.basics.wording import Factors, choose
from slabmodel.floor import Floor, floor_of
from slabmodel.layout.panels import Panel
from slabmodel.loading.combinations import Combination, Movable
from slabmodel.loading.envelope import Choices
from slabmodel.loading.patterns import Pattern
from slabmodel.plan.plan import Plan

Response = TypeVar("Response")
Envelope = TypeVar("Envelope")


class Loaded(ABC):
    """A response to one combination of loads."""

    @property
    @abstractmethod
    def _combination(self) -> Combination: ...

    @property
    def name(self) -> str:
        """The loading in words."""
        return self._combination.name

    @property
    def panels(self) -> tuple[Panel, ...]:
        """The panels that carry the movable load."""
        return self._combination.loaded


class LinearResult(ABC, Generic[Response, Envelope]):
    """An analysed floor. Index it by load case, or combine its cases."""

    @property
    @abstractmethod
    def _plan(self) -> Plan: ...

    @property
    @abstractmethod
    def warnings(self) -> tuple[str, ...]:
        """What was assumed or left out, for the analyst to confirm."""

    @abstractmethod
    def _response(self, combination: Combination) -> Response: ...

    @abstractmethod
    def _envelope(self, choices: Choices) -> Envelope: ...

    @abstractmethod
    def _summary(self) -> str: ...

    @property
    def floor(self) -> Floor:
        """The floor that was analysed."""
        return floor_of(self._plan)

    @property
    def cases(self) -> tuple[str, ...]:
        """The names of the load cases."""
        return self._plan.pieces.cases

    @property
    def panels(self) -> tuple[Panel, ...]:
        """The panels that patterns switch."""
        return self._plan.pieces.panels

    def __getitem__(self, case: str) -> Response:
        return self.combine({choose("load case", case, self.cases): 1.0})

    def __contains__(self, case: object) -> bool:
        return case in self.cases

    def combine(self, factors: Factors, pattern: Pattern | None = None, movable: Movable = None) -> Response:
        """Return the response to factored cases. A `pattern` switches the `movable` ones, by default "Q"."""
        return self._response(self._plan.pieces.combination(factors, pattern, movable))

    def envelope(
        self,
        factors: Factors | Sequence[Factors],
        patterns: Sequence[Pattern] | None = None,
        movable: Movable = None,
    ) -> Envelope:
        """Return the extremes over one combination or a list of them.

        The `movable` cases take every on/off choice of panels, or else each of the listed `patterns`.
        """
        return self._envelope(Choices.of(self._plan.pieces, factors, patterns, movable))

    def __repr__(self) -> str:
        return f"<Result for {self.floor.name!r}: {self._summary()}>"

    def _repr_html_(self) -> str:
        return "<br>".join([self.floor._repr_html_(), *map(escape, (self._summary(), *self.warnings))])
