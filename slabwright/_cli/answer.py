"""Sends a document to the terminal and to a folder."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from slabwright._cli.ahead import making_files
from slabwright._cli.console import print_json, say, working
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
    with working("Analysing") if spinner else nullcontext():
        document = replace(make(), in_full=in_full)
    if out is None:
        _print(document, as_json)
    else:
        with making_files(document, out) as ahead:
            from slabwright._documents.report import write_report

            _print(document, as_json)
            with working("Writing the report"):
                write_report(ahead.document(), out)
        if not as_json:
            say(f"The report is {out / 'report.html'}, with its pictures and tables beside it.")
    return int(document.outcome == "fail" or (strict and document.outcome == "incomplete"))


def _print(document: Document, as_json: bool) -> None:
    if as_json:
        print_json(document.data)
    else:
        print_document(document)
