"""Sends a document to the terminal and to a folder."""

import sys
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path

from slabwright._cli.ahead import making_files
from slabwright._cli.console import print_json, say, show, working
from slabwright._documents.blocks import Document, Table, Text

_STYLES = {"pass": "bold green", "fail": "bold red", "incomplete": "bold yellow"}


def emit(
    make: Callable[[], Document], as_json: bool, out: Path | None, spinner: bool = True, strict: bool = False
) -> int:
    """Do a command's work and give its output. Return the exit status."""
    with working("Analysing") if spinner else nullcontext():
        document = make()
    with nullcontext() if out is None else making_files(document, out) as ahead:
        if as_json:
            print_json(document.data)
        else:
            _print(document)
        if out is not None and ahead is not None:
            from slabwright._documents.report import write_report

            with working("Writing the report"):
                missing = write_report(ahead.document(), out)
    if out is not None:
        for reason in missing:
            print(f"slabwright: the report lacks its field pictures. {reason}", file=sys.stderr)
        if not as_json:
            say(f"The report is {out / 'report.html'}, with its pictures and tables beside it.")
    return int(document.outcome == "fail" or (strict and document.outcome == "incomplete"))


def _print(document: Document) -> None:
    say(document.title, "bold")
    say(document.subtitle)
    for block in document.blocks:
        if isinstance(block, Table) and block.brief and block.title:
            show(block.title, block.rows, block.headings)
        elif isinstance(block, Text) and block.brief and block.lines:
            say(f"\n{block.title}", "bold")
            for line in block.lines:
                say(f" {line}", "yellow" if block.alarming else "")
    say(f"\n{document.verdict}", _STYLES.get(document.outcome, "bold"))
