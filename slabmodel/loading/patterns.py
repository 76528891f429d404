"""Which panels carry the movable load."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import compress, product
from operator import index as as_index
from typing import Self

from slabmodel.basics.directions import DIRECTIONS, Axis, Direction
from slabmodel.basics.errors import RequestError
from slabmodel.layout.panels import Panel

_FEW_PANELS = 6


def whole_number(value: int, what: str) -> int:
    """Return an index given to a call, or refuse it."""
    try:
        return as_index(value)
    except TypeError:
        raise RequestError(f"{what} must be a whole number, not {value!r}.") from None


@dataclass(frozen=True, repr=False)
class Pattern:
    """A choice of loaded panels. Make one with the class methods."""

    name: str
    _rule: str
    _values: tuple

    @classmethod
    def uniform(cls) -> Self:
        """Every panel."""
        return cls("every panel", "parity", (0, 0, 0))

    @classmethod
    def strips(cls, direction: Direction, first: int = 0) -> Self:
        """Alternate spans along `direction`, across the whole floor, span `first` among them."""
        axis, odd = Axis.named(direction), whole_number(first, "first") % 2
        return cls(f"{('even', 'odd')[odd]} spans along {direction}", "parity", (int(axis.other), int(axis), odd))

    @classmethod
    def checkerboard(cls, first: int = 0) -> Self:
        """Alternate panels both ways, panel (`first`, 0) among them."""
        odd = whole_number(first, "first") % 2
        return cls(f"{('even', 'odd')[odd]} checkerboard", "parity", (1, 1, odd))

    @classmethod
    def adjacent(cls, direction: Direction, line: int = 1) -> Self:
        """The two spans along `direction` that meet at grid line number `line`, across the whole floor."""
        values = Axis.named(direction), whole_number(line, "line")
        return cls(f"spans along {direction} beside line {line}", "adjacent", values)

    @classmethod
    def panels(cls, panels: Iterable[Panel]) -> Self:
        """The listed panels (i, j)."""
        try:
            chosen = tuple(sorted({(as_index(i), as_index(j)) for i, j in panels}))
        except (TypeError, ValueError):
            raise RequestError(f"Panels are pairs of whole numbers, as [(0, 1), (1, 1)], not {panels!r}.") from None
        name = f"{len(chosen)} chosen panels" if len(chosen) > 4 else "panels " + ", ".join(map(str, chosen))
        return cls(name if chosen else "no panel", "listed", chosen)

    def select(self, panels: Sequence[Panel], cells: Sequence[Panel] = ()) -> tuple[Panel, ...]:
        """Return those of a floor's panels that this pattern loads. It goes by the `cells` that they lie in."""
        cells = cells or panels
        cell_of = dict(zip(panels, cells, strict=True))
        if self._rule == "listed":
            for panel in self._values:
                if panel not in panels and panel not in cells:
                    raise RequestError(f"There is no panel {panel}. {_extent(panels)}")
            return tuple(panel for panel, cell in cell_of.items() if panel in self._values or cell in self._values)
        if self._rule == "adjacent":
            axis, line = self._values
            chosen = tuple(panel for panel, cell in cell_of.items() if cell[axis] in (line - 1, line))
            if len({cell_of[panel][axis] for panel in chosen}) < 2:
                raise RequestError(f"No two spans along {axis.word} meet at line {line}. {_extent(cells)}")
            return chosen
        along_x, along_y, odd = self._values
        return tuple(panel for panel, (i, j) in cell_of.items() if (along_x * i + along_y * j) % 2 == odd)

    def __repr__(self) -> str:
        return f"<Pattern: {self.name}>"


def _extent(panels: Sequence[Panel]) -> str:
    low, high = (tuple(map(pick, zip(*panels, strict=True))) for pick in (min, max))
    return f"The floor's panels run from {low} to {high}, where it has slab."


def usual_patterns() -> list[Pattern]:
    """Return uniform, checkerboard and strip loads."""
    checkerboards = (Pattern.checkerboard(first) for first in (0, 1))
    return [Pattern.uniform(), *checkerboards, *(Pattern.strips(way, n) for way in DIRECTIONS for n in (0, 1))]


def named_patterns(panels: Sequence[Panel], cells: Sequence[Panel]) -> list[Pattern]:
    """Return the patterns to try one by one, where the panels' effects do not add. No two load the same panels.

    A small floor has them all. A larger one has the usual ones, each pair of adjacent spans alone and with every
    second span beyond, no panel, each panel alone, and all but each.
    """
    patterns = usual_patterns()
    if len(panels) <= _FEW_PANELS:
        patterns += [Pattern.panels(compress(panels, on)) for on in product((0, 1), repeat=len(panels))]
    for axis in Axis:
        spans = {cell[axis] for cell in cells}
        for line in sorted(span for span in spans if span - 1 in spans):
            onward = [(cell[axis] - line if cell[axis] >= line else line - 1 - cell[axis]) % 2 == 0 for cell in cells]
            patterns += [Pattern.adjacent(axis.word, line), Pattern.panels(compress(panels, onward))]
    patterns += [Pattern.panels([]), *(Pattern.panels([panel]) for panel in panels)]
    patterns += [Pattern.panels(set(panels) - {panel}) for panel in panels]
    distinct: dict[tuple[Panel, ...], Pattern] = {}
    for pattern in patterns:
        distinct.setdefault(pattern.select(panels, cells), pattern)
    return list(distinct.values())
