"""Tables, JSON and progress on the terminal."""

import json
import math
import os
import sys
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from slabwright._documents.blocks import cell

Rows = Sequence[Mapping[str, Any]]


class _Console(Console):
    def on_broken_pipe(self) -> None:
        _drop_output()


def _drop_output() -> None:
    """Send the rest of the output nowhere, once its reader has gone. The command's files are still written."""
    with Path(os.devnull).open("w") as nowhere:
        os.dup2(nowhere.fileno(), sys.stdout.fileno())


def _console() -> Console:
    return _Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 140)


def printable(text: str) -> str:
    """Return text with no control characters, and none that the terminal cannot encode."""
    plain = "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)
    encoding = sys.stdout.encoding or "utf-8"
    return plain.encode(encoding, "replace").decode(encoding)


def say(text: str = "", style: str = "") -> None:
    """Print a line."""
    _console().print(printable(text), style=style, soft_wrap=True)


def working(text: str) -> AbstractContextManager[Any]:
    """Show a spinner while long work goes on, where there is a terminal to see it."""
    return Console(stderr=True).status(text)


def show(title: str, rows: Rows, headings: Sequence[str] | None = None) -> None:
    """Print some columns of a table."""
    if not rows:
        return
    say(f"\n{title}", "bold")
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 0, 0, 1))
    headings = headings or list(rows[0])
    for heading in headings:
        wordy = isinstance(rows[0][heading], str)
        table.add_column(
            Text(printable(heading).replace(" (", "\n(")),
            justify="left" if wordy else "right",
            overflow="fold",
        )
    for row in rows:
        table.add_row(*(Text(printable(cell(row[heading], heading))) for heading in headings))
    _console().print(table)


def _finite(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_json(data: Any) -> None:
    """Print strict JSON, with null for a number that does not exist."""
    try:
        print(json.dumps(_finite(data), indent=1, allow_nan=False), flush=True)
    except BrokenPipeError:
        _drop_output()
