"""What the analyst has chosen. Each step returns a new state."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from slabmodel.basics.directions import Sense
from slabmodel.basics.wording import Factors
from slabmodel.layout.panels import Panel
from slabmodel.loading.patterns import Pattern
from slabwright._plots.viewer.model.menu import PRINCIPAL, UNIFORM, Loads, Menu

Item = TypeVar("Item")
Point = tuple[float, float]


class Line(NamedTuple):
    """A section, in the floor's coordinates."""

    start: Point
    end: Point


def after(item: object, items: Sequence[Item], step: int = 1) -> Item:
    """Return the next of some items, going round; the first, if `item` is not among them."""
    return items[(items.index(item) + step) % len(items)] if item in items else items[0]


@dataclass(frozen=True)
class State:
    """The choices. The pattern and the envelope are remembered while a combination with nothing movable is shown."""

    menu: Menu
    field: str = "mx"
    loads_index: int = 0
    pattern: Pattern = UNIFORM
    envelope: Sense | None = None
    point: Point | None = None
    line: Line | None = None
    notice: str = ""  # why the last step did not do just what was asked

    @property
    def loads(self) -> Loads:
        """The chosen combination."""
        return self.menu.loads[self.loads_index]

    @property
    def sense(self) -> Sense | None:
        """The extreme that is shown, or None for one loading."""
        return self.envelope if self.loads.movable or not self.loads.is_single else None

    @property
    def is_patterned(self) -> bool:
        """Whether one pattern is shown."""
        return self.sense is None and bool(self.loads.movable)

    @property
    def loaded(self) -> tuple[Panel, ...]:
        """The panels that the pattern loads."""
        panels = self.menu.plan.panels
        return self.pattern.select(panels.names, panels.cells)

    def with_field(self, field: str) -> State:
        """Show a field."""
        if field in PRINCIPAL and self.sense is not None:
            return replace(self, notice=f"{field} has no envelope. Choose a pattern first.")
        return replace(self, field=field)

    def with_next_field(self, step: int) -> State:
        """Step through the fields that can be shown."""
        fields = [each for each in self.menu.fields if self.sense is None or each not in PRINCIPAL]
        return replace(self, field=after(self.field, fields, step))

    def with_loads(self, index: int) -> State:
        """Show a combination. The worst of several is always an envelope."""
        index %= len(self.menu.loads)
        needs_envelope = self.envelope is None and not self.menu.loads[index].is_single
        return _showable(replace(self, loads_index=index, envelope=Sense.MIN if needs_envelope else self.envelope))

    def with_pattern(self, pattern: Pattern) -> State:
        """Show one pattern, of the first combination if the worst of several was shown."""
        single = self if self.loads.is_single else replace(self, loads_index=0)
        if not single.loads.movable:
            return self._nothing_moves()
        return replace(single, pattern=pattern, envelope=None)

    def with_envelope(self, sense: Sense) -> State:
        """Show the greatest or the least over all patterns."""
        if self.loads.is_single and not self.loads.movable:
            return self._nothing_moves()
        return _showable(replace(self, envelope=sense))

    def with_panel_switched(self, panel: Panel) -> State:
        """Load a panel that was bare, or clear one that was loaded."""
        return self.with_pattern(self._pattern_of(set(self.loaded) ^ {panel}))

    def with_loading(self, factors: Factors, panels: Sequence[Panel]) -> State:
        """Show a loading that governs somewhere."""
        index = [each.combinations for each in self.menu.loads].index((factors,))
        pattern = self._pattern_of(set(panels)) if self.menu.loads[index].movable else self.pattern
        return replace(self, loads_index=index, pattern=pattern, envelope=None)

    def reading(self, point: Point | None = None, line: Line | None = None) -> State:
        """Read a point, or a section, or neither."""
        return replace(self, point=point, line=line)

    def _pattern_of(self, panels: set[Panel]) -> Pattern:
        return UNIFORM if len(panels) == len(self.menu.plan.panels.names) else Pattern.panels(panels)

    def _nothing_moves(self) -> State:
        is_elsewhere = any(each.movable for each in self.menu.loads)
        cure = "Choose a combination that has one." if is_elsewhere else "Name one with the option movable."
        return replace(self, notice=f"No case here is movable, so patterns change nothing. {cure}")


def _showable(state: State) -> State:
    if state.field in PRINCIPAL and state.sense is not None:
        return replace(state, field="mx", notice=f"{state.field} has no envelope, so this is mx.")
    return state
