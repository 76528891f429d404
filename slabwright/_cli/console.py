"""Lines, JSON and progress on the terminal."""

import json
import math
import os
import sys
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, NamedTuple

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

_NARROWEST, _WIDEST = 60, 100


class Line(NamedTuple):
    """A line of output, and its style in rich's words."""

    text: str
    style: str = ""


class _Console(Console):
    def on_broken_pipe(self) -> None:
        _drop_output()


def _drop_output() -> None:
    """Send the rest of the output nowhere, once its reader has gone. The command's files are still written."""
    with Path(os.devnull).open("w") as nowhere:
        os.dup2(nowhere.fileno(), sys.stdout.fileno())


def _console() -> Console:
    return _Console(markup=False, highlight=False, emoji=False)


def screen_width() -> int:
    """Return how many columns to fill."""
    return min(max(_console().width, _NARROWEST), _WIDEST) if sys.stdout.isatty() else _WIDEST


def printable(text: str) -> str:
    """Return text with no control characters, and none that the terminal cannot encode."""
    plain = "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)
    encoding = sys.stdout.encoding or "utf-8"
    return plain.encode(encoding, "replace").decode(encoding)


def wrapped(text: str, width: int) -> list[str]:
    """Return text as lines within a width, where a Chinese or Japanese character takes two columns."""
    if cell_len(text) <= width and "\n" not in text:
        return [text]
    return [line.plain.rstrip() for line in Text(text).wrap(_console(), width, overflow="fold")]


def print_lines(lines: Iterable[Line]) -> None:
    """Print lines as they are."""
    _console().print(Text("\n").join(Text(*line) for line in lines), soft_wrap=True)


def say(text: str = "", style: str = "") -> None:
    """Print a sentence."""
    print_lines(Line(line, style) for line in wrapped(printable(text), screen_width()))


def working(text: str) -> AbstractContextManager[Any]:
    """Show a spinner while long work goes on, where there is a terminal to see it."""
    return Console(stderr=True).status(text)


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
