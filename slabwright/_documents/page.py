"""A document as one HTML page: a first sheet that can be signed, then contents, then everything."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from importlib.metadata import version
from importlib.resources import files
from itertools import groupby

from jinja2 import Environment

from slabwright._documents.blocks import Block, Document, Drawn, Rank, Record, Source, Table, Text, cell, counted
from slabwright._documents.excerpts import Excerpt, fitted

# Sizes on A4, in mm and in letters to a line, as the template's styles give them. They suit a wide typeface.
_SHEET, _TITLE, _SIGNATURES = 250, 9, 24  # the sheet has 20 more, for lines that fold sooner than reckoned
_HEADING, _LINE, _ROW = 8.2, 4.1, 4.5
_LETTERS, _IN_A_ROW, _IN_THE_TITLE, _IN_THE_VERDICT = 110, 120, 40, 72
_LONGEST = 500  # letters of one sentence on the first sheet
_FOLDS = 20  # letters, beyond which a cell may take more than a line


@dataclass(frozen=True)
class _Section:
    """The blocks under one heading. They have headings of their own only if they are `nested` in it."""

    number: int
    heading: str
    blocks: Sequence[Block]
    nested: bool

    @property
    def is_folded(self) -> bool:
        return all(block.rank == Rank.WORKING for block in self.blocks)


def html_of(document: Document, images: Mapping[str, str]) -> str:
    """Return the page. `images` are PNG files in base 64, by name."""
    answers = [block for block in document.listings if block.rank == Rank.ANSWER]
    first = fitted(answers, _SHEET - _fixed_height(document), _height)
    sections = list(_sections(document, first, images))
    environment = Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters["shortened"] = _shortened
    for kind in (Text, Table, Source):
        environment.tests[kind.__name__] = kind.__instancecheck__
    return environment.from_string((files(__package__) / "report.html").read_text("utf-8")).render(
        document=document,
        first=first,
        omitted=[block for block in answers if all(block is not excerpt.block for excerpt in first)],
        sections=sections,
        section_of={id(block): section.number for section in sections for block in section.blocks},
        id=id,
        images=images,
        cell=cell,
        classes=_classes,
        counted=counted,
        folded=Rank.WORKING,
        running_title=_for_css(document.title[:80]),
        version=version("slabwright"),
        today=date.today(),
    )


def _sections(document: Document, first: Sequence[Excerpt], images: Mapping[str, str]) -> Iterator[_Section]:
    """Yield all that has something to show, except what the first sheet gives whole."""
    given = {id(each.block) for each in first if _says_it_all(each)}
    blocks = [block for block in document.blocks if _has_content(block, images) and id(block) not in given]
    for number, (heading, own) in enumerate(groupby(blocks, lambda block: block.section or block.title), start=1):
        gathered = list(own)
        yield _Section(number, heading, gathered, nested=bool(gathered[0].section))


def _says_it_all(excerpt: Excerpt) -> bool:
    has_working = isinstance(excerpt.block, Table) and excerpt.block.has_working
    return excerpt.is_whole and not has_working and all(len(line) <= _LONGEST for line in excerpt.lines)


def _shortened(sentence: str) -> str:
    return sentence if len(sentence) <= _LONGEST else f"{sentence[:_LONGEST]} [...]"


def _has_content(block: Block, images: Mapping[str, str]) -> bool:
    if isinstance(block, Drawn):
        return bool(block.title) and block.file in images
    return isinstance(block, Source) or bool(block.title and len(block))


def _classes(table: Table, row: Record, heading: str) -> str:
    is_words = isinstance(row[heading], str)
    holds = {"words": is_words, "long": is_words and len(row[heading]) > _FOLDS, "flagged": table.flagged(row, heading)}
    return " ".join(name for name in holds if holds[name])


def _lines(text: str, letters: int = _LETTERS) -> int:
    return sum(math.ceil(len(line) / letters) or 1 for line in text.split("\n"))


def _fixed_height(document: Document) -> float:
    """Return the height of all but the blocks: the facts, the program's name, and a line on what is omitted."""
    facts = sum(_lines(text, _LETTERS - 18) for text in (document.subtitle, *document.facts.values())) + 2
    verdict = 7 + 1.3 * _LINE * _lines(document.verdict, _IN_THE_VERDICT)
    title = _TITLE * _lines(document.title, _IN_THE_TITLE)
    return title + _ROW * facts + verdict + (_SIGNATURES if document.facts else 0)


def _height(excerpt: Excerpt) -> float:
    block = excerpt.block
    heading = _HEADING + _LINE * (_lines(block.title + block.note, _LETTERS - 35) - 1)
    if isinstance(block, Text):
        return heading + _LINE * sum(_lines(_shortened(line)) for line in excerpt.lines)
    cells = [[cell(row[name], name) for name in block.columns] for row in excerpt.rows]
    heads = [max(map(len, name.split() or [""])) for name in block.columns]
    widths = [max(head, *map(len, column)) for head, column in zip(heads, zip(*cells, strict=True), strict=True)]
    excess = sum(2 + width for width in widths) - _IN_A_ROW
    letters = max(_FOLDS - 4, max(widths) - excess) if excess > 0 else max(widths)
    lines = [max(_lines(text, letters) if len(text) > _FOLDS else 1 for text in row) for row in cells]
    is_crowded = sum(2 + max(len(name), width) for name, width in zip(block.columns, widths, strict=True)) > _IN_A_ROW
    return heading + _ROW * ((2 if is_crowded else 1) + len(cells)) + 0.9 * _LINE * (sum(lines) - len(cells))


def _for_css(text: str) -> str:
    """Return text for a CSS string, with every character escaped, so that none can end it."""
    return "".join(f"\\{ord(letter if letter.isprintable() else ' '):06x}" for letter in text)
