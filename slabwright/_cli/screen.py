"""A document on the terminal: its answer first, and then as much as fits on a screen."""

from collections import Counter
from collections.abc import Iterator, Sequence

from slabwright._cli import columns
from slabwright._cli.console import Line, print_lines, printable, screen_width, wrapped
from slabwright._documents.blocks import Document, Table, Text, cell, counted
from slabwright._documents.excerpts import Excerpt, fitted

_HEIGHT = 48  # which leaves two lines to say where the report is
_FOOT = 3
_LONGEST = 5  # lines of one sentence
_CUT = " [...]"
_STYLES = {"pass": "bold green", "fail": "bold red", "incomplete": "bold yellow"}


def print_document(document: Document) -> None:
    """Print a document."""
    print_lines(screen_lines(document, screen_width()))


def screen_lines(document: Document, width: int) -> list[Line]:
    """Return the lines for a document: a screenful that says what it leaves out, or else all of it."""
    verdict = _verdict(document, width)
    lines = [
        *(Line(text, "bold") for text in _shortened(document.title, width, 2)),
        *verdict,
        *_said(document.subtitle, width),
    ]
    for name, fact in document.facts.items():
        lines += _said(f"{name}: {fact}", width) if name != "File" else []
    if document.in_full:
        for block in document.listings:
            lines += _block(Excerpt(block, len(block)), width, in_full=True)
        return lines + ([Line(""), *verdict] if len(lines) > _HEIGHT else [])
    room = _HEIGHT - len(lines) - 1 - _FOOT
    excerpts = fitted(document.listings, room, lambda excerpt: len(_block(excerpt, width)))
    lines += [line for excerpt in excerpts for line in _block(excerpt, width)]
    if left_out := _left_out(document.listings, excerpts, width):
        lines += [Line(""), *(Line(text, "dim") for text in _shortened(left_out, width, _FOOT))]
    return lines


def _said(text: str, width: int, style: str = "") -> list[Line]:
    return [Line(line, style) for line in wrapped(printable(text), width)]


def _verdict(document: Document, width: int) -> list[Line]:
    """An indented line is a command to copy, and stays in one piece."""
    style, lines = _STYLES.get(document.outcome, "bold"), []
    for text in printable(document.verdict).splitlines():
        lines += [Line(text, style)] if text.startswith("  ") else _said(text, width, style)
    return lines


def _shortened(text: str, width: int, most: int) -> list[str]:
    lines = wrapped(printable(text), width)
    if len(lines) <= most:
        return lines
    return [*lines[: most - 1], wrapped(lines[most - 1], width - len(_CUT))[0] + _CUT]


def _block(excerpt: Excerpt, width: int, in_full: bool = False) -> list[Line]:
    block = excerpt.block
    note = f" ({block.note})" if block.note else ""
    heading = ": ".join(filter(None, (block.section, block.title + note, excerpt.extent)))
    if isinstance(block, Text):
        body = _sentences(excerpt.lines, width, "yellow" if block.alarming else "", in_full)
    else:
        body = _table(excerpt, block.columns if in_full else _columns(excerpt, width), width)
    return [Line(""), *_said(heading, width, "bold"), *body]


def _sentences(sentences: Sequence[str], width: int, style: str, in_full: bool) -> Iterator[Line]:
    for sentence in sentences:
        lines = wrapped(printable(sentence), width - 3) if in_full else _shortened(sentence, width - 3, _LONGEST)
        yield from (Line(("   " if index else " ") + text, style) for index, text in enumerate(lines))


def _columns(excerpt: Excerpt, width: int) -> list[str]:
    """Return the columns that have something in them, less the spare ones if the rows would fold."""
    table = excerpt.block
    assert isinstance(table, Table)
    filled = [name for name in table.columns if any(cell(row[name], name) != "-" for row in excerpt.rows)]
    return filled if columns.fits(excerpt.rows, filled, width) else [name for name in filled if name not in table.spare]


def _table(excerpt: Excerpt, headings: Sequence[str], width: int) -> Iterator[Line]:
    for text, row in columns.set_out(excerpt.rows, headings, width):
        yield Line(text, "dim" if row is None else "red" if excerpt.rows[row].get("status") == "fail" else "")


def _left_out(blocks: Sequence[Text | Table], excerpts: Sequence[Excerpt], width: int) -> str:
    """Count what is not shown, and name it, with anything alarming first."""
    shown = {id(excerpt.block): excerpt.count for excerpt in excerpts}
    missing: Counter[str] = Counter()
    for block in sorted(blocks, key=lambda block: not block.alarming):
        missing[block.section or block.title] += len(block) - shown.get(id(block), 0)
    names = [f"{name} ({count:,})" for name, count in missing.items() if count]
    spared = dict.fromkeys(
        name
        for excerpt in excerpts
        if isinstance(excerpt.block, Table)
        for name in excerpt.block.spare
        if name not in _columns(excerpt, width)
    )
    names += [f"the column {name!r}" for name in spared]
    if any(len(wrapped(printable(text), width - 3)) > _LONGEST for excerpt in excerpts for text in excerpt.lines):
        names.append("the ends of long notes")
    if not names:
        return ""
    rest = counted(missing.total(), "more row") if missing.total() else "the rest"
    return f"Add --all for {rest}: {', '.join(names)}."
