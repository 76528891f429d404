"""Splits Nastran's bulk data into cards, from small, large or free fields."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from meshes.files.cells import cut_short, damaged
from meshes.files.contents import Deck, Line
from slabmodel.basics.errors import MeshError

_BEGIN = re.compile(rb"(?:^|[\r\n])[ \t]{0,80}BEGIN[ \t]+BULK", re.IGNORECASE)
_REAL = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+))(?:[ED]([+-]?\d+)|([+-]\d+))?")
_INCLUDE = re.compile(r"""INCLUDE\s*(?:'([^']+)'|"([^"]+)"|([^\s'"$]+))\s*(?:\$.*)?""", re.IGNORECASE)
_OF_THE_MESH = ("GRID", "CORD", "CTRIA", "CQUAD")
_MOST_FIELDS = 32  # no card that we read has more


class Card(NamedTuple):
    """An entry with its continuations. Its fields count from 0, after the name."""

    name: str
    fields: list[str]
    line: str

    def text(self, index: int) -> str:
        """Return a field, which may be blank."""
        return self.fields[index] if index < len(self.fields) else ""

    def integer(self, index: int, blank: int | None = None) -> int:
        """Return a field that is a whole number."""
        if not self.text(index) and blank is not None:
            return blank
        if not re.fullmatch(r"[+-]?\d{1,18}", self.text(index)):
            raise self._wrong(index, "a whole number")
        return int(self.text(index))

    def real(self, index: int) -> float:
        """Return a field that is a number, perhaps with a bare exponent as in 1.5-3. A blank is zero."""
        if not (found := _REAL.fullmatch(self.text(index)[:40] or "0")):
            raise self._wrong(index, "a number")
        return float(f"{found[1]}e{found[2] or found[3] or 0}")

    def _wrong(self, index: int, kind: str) -> MeshError:
        return damaged(f"{self.name} on line {self.line} has {self.text(index)[:20]!r} where {kind} belongs")


def cards_of(data: bytes, path: Path) -> Iterator[Card]:
    """Yield the cards of the bulk data."""
    card, mark = None, ""
    for number, line in _bulk_lines(Deck(data, path), has_begin=bool(_BEGIN.search(data))):
        _refuse_features(line, number)
        head, fields, next_mark = _split(line)
        if not head or head[0] in "+*" or head == mark:
            is_astray = mark[1:] and head[1:] and head[1:] != mark[1:]
            if card is None or (is_astray and card.name.startswith(_OF_THE_MESH)):
                raise MeshError(f"line {number} does not continue the card above it. Put it under its own card.")
            if len(card.fields) < _MOST_FIELDS:
                card.fields.extend(fields)
        else:
            yield from filter(None, [card])
            card = Card(head.rstrip("* "), fields, number)
        mark = next_mark
    yield from filter(None, [card])


def _bulk_lines(deck: Deck, has_begin: bool) -> Iterator[Line]:
    """Yield the lines up to ENDDATA: from BEGIN BULK, or from the top of a file that is bulk data alone."""
    in_bulk, included_end = not has_begin, ""
    for number, whole in deck:
        line = whole.partition("$")[0].rstrip().upper()
        start = line.lstrip()
        if start.startswith("BEGIN") and start.split()[:2] == ["BEGIN", "BULK"] and "=" not in start:
            in_bulk = True
        elif start.startswith("BEGIN"):
            raise MeshError(f"line {number} has {start[:30]}. Export one mesh, with no superelements or modules.")
        elif not in_bulk or not line or line.startswith(("#", "//")):
            continue
        elif start.startswith("INCLUDE"):
            deck.include(_included_name(whole, number), number)
        elif start.startswith("ENDDATA"):
            if not deck.is_in_include:
                return
            included_end = number
        elif not included_end:
            yield number, line
        elif start.startswith(("GR", "C")):  # programs differ on whether these count
            raise MeshError(f"has more of the mesh after the ENDDATA on line {included_end}. Delete that line.")
    if not included_end:
        raise cut_short("it has no ENDDATA")


def _included_name(line: str, number: str) -> str:
    if not (found := _INCLUDE.fullmatch(line.strip())):
        raise MeshError(f"the INCLUDE on line {number} has no whole name. Give it on one line, in quotes.")
    return found[1] or found[2] or found[3]


def _refuse_features(line: str, number: str) -> None:
    start = line.lstrip()
    if start.startswith("=") or (
        start.startswith(("GRID", "C")) and re.search(r"=|[\s,]\*\(?[-+.\d]+\)?\s*,|\*\(", start)
    ):
        raise MeshError(f"line {number} uses replication (= or *), which is not read. Export every card in full.")


def _split(line: str) -> tuple[str, list[str], str]:
    """Return a line's first field, its data fields, and the mark of its continuation."""
    is_free = "," in line[:72]
    line = line if is_free else line.expandtabs(8)
    head = (line.partition(",")[0] if is_free else line[:8]).strip()
    count = 4 if head.startswith("*") or head.endswith("*") else 8
    if not is_free:
        width = 64 // count
        return head, [line[start : start + width].strip() for start in range(8, 72, width)], line[72:80].strip()
    fields = [field.strip() for field in line.split(",")[1:]]
    if len(fields) == count + 1 and not re.fullmatch(r"[-+]?\d*\.\S*|\d+", fields[-1]):
        return head, fields[:-1], fields[-1]
    if fields[-1] in ("+", "*"):  # a short line that says it is continued
        fields.pop()
    return head, fields + [""] * (-len(fields) % count), ""
