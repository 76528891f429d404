"""Gives a command's output, in brief or with --all."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from slabwright._cli.emit import emit
from slabwright._documents.blocks import Document


def answer(
    make: Callable[[], Document],
    as_json: bool,
    in_full: bool,
    out: Path | None,
    spinner: bool = True,
    strict: bool = False,
) -> int:
    """Do a command's work and give its output. Return the exit status."""
    return emit(lambda: replace(make(), in_full=in_full), as_json, out, spinner, strict)
