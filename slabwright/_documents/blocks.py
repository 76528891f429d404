"""The parts of a document."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from slabmodel.basics.tables import Tabular

Records = Sequence[Mapping[str, Any]]


@dataclass(frozen=True)
class Text:
    """A list of sentences. Only `brief` blocks are printed on the terminal."""

    title: str
    lines: Sequence[str]
    brief: bool = True
    alarming: bool = False


@dataclass(frozen=True)
class Table:
    """A table, shown by some of its `headings` and written whole to `file`. With no title it is only written."""

    title: str
    rows: Records
    headings: Sequence[str] | None = None
    file: str | None = None
    brief: bool = True


@dataclass(frozen=True)
class Drawn:
    """A file that is made only when there is a folder for it. With a title, it is a picture in the report."""

    title: str
    file: str
    draw: Callable[[Path], object]


Block = Text | Table | Drawn


@dataclass
class Document:
    """A command's output. `outcome` is "pass", "fail" or anything else, and `data` is its JSON."""

    title: str
    subtitle: str
    verdict: str
    data: Any
    blocks: list[Block] = field(default_factory=list)
    outcome: str = ""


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
