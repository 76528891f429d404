"""Sets a table out as lines of text, within a width."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from rich.cells import cell_len

from slabwright._cli.console import printable, wrapped
from slabwright._documents.blocks import Records, cell

_NARROWEST = 22  # a column of words is not folded to less
_SHORT_NAME = 9  # a longer heading may take two lines


@dataclass(frozen=True)
class _Column:
    heading: str
    cells: Sequence[str]
    is_words: bool
    width: int

    def padded(self, text: str) -> str:
        space = " " * (self.width - cell_len(text))
        return text + space if self.is_words else space + text

    @property
    def head(self) -> list[str]:
        name, bracket, unit = self.heading.partition(" (")
        if cell_len(self.heading) <= self.width:
            return [self.heading]
        return wrapped(name, self.width) + (wrapped(f"({unit}", self.width) if bracket else [])


def fits(rows: Records, headings: Sequence[str], width: int) -> bool:
    """Return whether each row can have one line."""
    return _width([_column(rows, heading) for heading in headings]) <= width


def set_out(rows: Records, headings: Sequence[str], width: int) -> Iterator[tuple[str, int | None]]:
    """Yield each line, with the number of its row, or None in the headings.

    Words fold and numbers never do. A table that is still too wide is given in parts, with its rows numbered.
    """
    columns = [_column(rows, heading) for heading in headings]
    for part in _parts(columns, width):
        folded = _folded(part, width)
        gap = " " * (2 if _width(folded) + len(folded) - 1 <= width else 1)
        heads = [column.head[::-1] for column in folded]
        for texts in reversed(list(zip_longest(*heads, fillvalue=""))):
            yield _joined(folded, texts, gap), None
        for row in range(len(rows)):
            for texts in zip_longest(*(wrapped(each.cells[row], each.width) for each in folded), fillvalue=""):
                yield _joined(folded, texts, gap), row


def _column(rows: Records, heading: str) -> _Column:
    cells = [printable(cell(row[heading], heading)).replace("\n", " ") for row in rows]
    name, _, unit = (label := printable(heading).replace("\n", " ")).partition(" (")
    longest = len(name) // 2 + 3 if len(name) > _SHORT_NAME else _SHORT_NAME
    halves = textwrap.wrap(name, longest, break_long_words=False)
    width = max(map(cell_len, [*cells, *halves, f"({unit}"]))
    return _Column(label, cells, any(isinstance(row[heading], str) for row in rows), width)


def _width(columns: Sequence[_Column]) -> int:
    return sum(1 + column.width for column in columns)


def _parts(columns: Sequence[_Column], width: int) -> list[list[_Column]]:
    if _width(_folded(columns, width)) <= width:
        return [list(columns)]
    count = len(columns[0].cells)
    numbers = _Column("#", [str(row + 1) for row in range(count)], False, len(str(count)))
    parts = [[numbers]]
    for column in columns:
        if len(parts[-1]) > 1 and _width(_folded([*parts[-1], column], width)) > width:
            parts.append([numbers])
        parts[-1].append(column)
    return parts


def _folded(columns: Sequence[_Column], width: int) -> list[_Column]:
    """Narrow the widest columns until all fit, or none can be narrowed. No number is as wide as these."""
    folded = list(columns)
    while _width(folded) > width:
        index = max(range(len(folded)), key=lambda index: folded[index].width)
        if folded[index].width <= _NARROWEST:
            break
        folded[index] = replace(folded[index], width=folded[index].width - 1)
    return folded


def _joined(columns: Sequence[_Column], texts: Sequence[str], gap: str) -> str:
    return " " + gap.join(column.padded(text) for column, text in zip(columns, texts, strict=True)).rstrip()
