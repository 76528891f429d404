"""The parts of a document."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from enum import IntEnum
from pathlib import Path
from typing import Any

from slabmodel.basics.tables import Tabular

Record = Mapping[str, Any]
Records = Sequence[Record]
Severity = Callable[[Record], float]
"""Orders a table's rows: the higher, the more a reader needs that row. NaN is not at all."""


def _fails(row: Record, _heading: str) -> bool:
    return row.get("status") == "fail"


class Rank(IntEnum):
    """How soon a reader needs a block."""

    ANSWER = 0  # on the terminal, and on the report's first page
    USUAL = 1  # on the terminal if there is room
    DETAIL = 2  # on the terminal with --all
    WORKING = 3  # likewise, and folded away in the report


@dataclass(frozen=True)
class _Part:
    """Blocks that follow each other in one `section` stand under its heading. With no title, one is only a file."""

    title: str
    _: KW_ONLY
    rank: Rank = Rank.USUAL
    section: str = ""


@dataclass(frozen=True)
class Listing(_Part):
    """A block that can be cut short, to no fewer than its `least` items. An `alarming` one is never left out.

    One that `leads` is cut only to make room for the first few items of those. The `note` follows the title.
    """

    _: KW_ONLY
    note: str = ""
    leads: bool = False
    alarming: bool = False
    least: int = 1


@dataclass(frozen=True)
class Text(Listing):
    """A list of sentences, the most important first."""

    lines: Sequence[str]

    def __len__(self) -> int:
        return len(self.lines)


@dataclass(frozen=True)
class Table(Listing):
    """A table, shown by some of its `headings` and written whole to `file`.

    Cut short, it keeps the worst rows by each of its `extremes` in turn, or with none, its first rows. A narrow
    terminal may do without its `spare` headings. The report sets a column named "working" under its row, and the
    `flagged` cells in red.
    """

    rows: Records
    headings: Sequence[str] | None = None
    file: str | None = None
    _: KW_ONLY
    extremes: Sequence[Severity] = ()
    spare: Sequence[str] = ()
    flagged: Callable[[Record, str], bool] = _fails

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def columns(self) -> list[str]:
        """The headings that are shown as columns."""
        return [heading for heading in self.headings or self.rows[0] if heading != "working"]

    @property
    def has_working(self) -> bool:
        """Whether the report shows each row's working."""
        return "working" in (self.headings or ())


@dataclass(frozen=True)
class Source(_Part):
    """A file's text, which only the report repeats."""

    text: str


@dataclass(frozen=True)
class Drawn(_Part):
    """A file that is made only when there is a folder for it. With a title, it is a picture in the report."""

    file: str
    draw: Callable[[Path], object]


Block = Text | Table | Source | Drawn


@dataclass
class Document:
    """A command's output. `outcome` is "pass", "fail" or anything else, and `data` is its JSON.

    `facts` say what was done to which file. A report that has them has lines to sign. `in_full` is --all.
    """

    title: str
    subtitle: str
    verdict: str
    data: Any
    blocks: list[Block] = field(default_factory=list)
    outcome: str = ""
    facts: Mapping[str, str] = field(default_factory=dict)
    in_full: bool = False

    @property
    def listings(self) -> list[Text | Table]:
        """The lists and tables that have something to show."""
        return [block for block in self.blocks if isinstance(block, Text | Table) and block.title and len(block)]


def greatest(*headings: str) -> Severity:
    """Order rows by the greatest of some columns."""
    return lambda row: max(_numbers(row, headings), default=math.nan)


def least(*headings: str) -> Severity:
    """Order rows by the least of some columns."""
    return lambda row: -min(_numbers(row, headings), default=math.nan)


def largest(*headings: str) -> Severity:
    """Order rows by the largest of some columns, whatever its sign."""
    return lambda row: max(map(abs, _numbers(row, headings)), default=math.nan)


def _numbers(row: Record, headings: Sequence[str]) -> list[float]:
    values = (row.get(heading) for heading in headings)
    return [value for value in values if isinstance(value, int | float) and not math.isnan(value)]


def in_section(section: str, blocks: Iterable[Block], rank: Rank = Rank.ANSWER) -> list[Block]:
    """Return blocks under one heading, with none ranked before `rank`."""
    return [replace(block, section=section, rank=max(block.rank, rank)) for block in blocks]


def counted(count: int, noun: str) -> str:
    """Return such as "1 row" or "1,200 rows"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def records(*tables: Tabular) -> list[dict[str, Any]]:
    """Return the rows of some like tables."""
    return [row for table in tables for row in table.to_dataframe().to_dict("records")]


def picture(title: str, file: str, subject: Any, field: str | None = None, **options: Any) -> Drawn:
    """Return the block for a plot."""

    def draw(path: Path) -> object:
        from slabwright._plots.plot import plot

        return plot(subject, field, path, **options)

    return Drawn(title, file, draw)


def cell(value: Any, heading: str) -> str:
    """Return a value as a table shows it."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "-"
    if not isinstance(value, float):
        return str(value)
    if "residual" in heading:
        return f"{value:.0e}"
    if (
        heading in ("expected", "computed", "tolerance", "measured", "predicted")
        or "m4" in heading
        or "/rad" in heading
    ):
        return f"{value:.5g}"
    digits = 0 if "mm2" in heading else 1 if "(kN" in heading and "/m" not in heading else 2
    value = float(f"{value:.9g}")  # so that equal totals round the same way
    return f"{round(value, digits) + 0.0:.{digits}f}"
