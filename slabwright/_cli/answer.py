"""Prints a command's answer, and leaves its JSON, its files and its exit status to `emit`."""

from collections.abc import Callable
from contextlib import nullcontext, redirect_stdout
from dataclasses import replace
from io import StringIO
from pathlib import Path

from slabwright._cli.console import say, working
from slabwright._cli.emit import emit
from slabwright._cli.screen import print_document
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
    if as_json:
        return emit(lambda: replace(make(), in_full=in_full), True, out, spinner, strict)
    with working("Analysing") if spinner else nullcontext():
        document = replace(make(), in_full=in_full)
    print_document(document)
    with redirect_stdout(StringIO()):
        status = emit(lambda: replace(document, data=None), True, out, False, strict)
    if out is not None:
        say(f"The report is {out / 'report.html'}, with its pictures and tables beside it.")
    return status
