"""Splits an Abaqus input file into keywords, each with its parameters and lines of data."""

import re
from collections.abc import Iterator
from itertools import chain, groupby
from typing import NamedTuple

from meshes.files.cells import damaged
from meshes.files.contents import Deck

_FIELD = re.compile(r'((?:"[^"]*"|[^,])*),')
_PARAMETERS = re.compile(r"[A-Z][\w ]*=|(?:GENERATE|INTERNAL|UNSORTED)\s*(?:,|$)", re.IGNORECASE)


class Row(NamedTuple):
    """A line of data."""

    line: str
    text: str

    @property
    def fields(self) -> list[str]:
        """What stands between the commas. A comma at the end adds no field."""
        return _fields(self.text.rstrip(", \t"))

    def reals(self, start: int, count: int) -> list[float]:
        """Return some fields as numbers. One that is blank or left out is zero."""
        fields = self.fields[start : start + count]
        try:
            return [float(field.upper().replace("D", "E") or 0) for field in fields] + [0.0] * (count - len(fields))
        except ValueError:
            raise damaged(f"line {self.line} has {self.text[:40]!r} where numbers belong") from None

    def integer(self, field: str) -> int:
        """Return a field as the number of a node or element."""
        if not (field.removeprefix("+").isdecimal() and len(field) < 19):
            raise damaged(f"line {self.line} has {field[:40]!r} where the number of a node or element belongs")
        return int(field)


class Keyword(NamedTuple):
    """A keyword, whose name and parameters' names are in capitals without spaces. Its rows can be read once."""

    name: str
    parameters: dict[str, str]
    rows: Iterator[Row]
    line: str

    def required(self, parameter: str) -> str:
        """Return a parameter that must be given."""
        if not self.parameters.get(parameter):
            raise damaged(f"*{self.name} on line {self.line} has no {parameter}=")
        return self.parameters[parameter]


def keywords_of(deck: Deck) -> Iterator[Keyword]:
    """Yield the keywords in order."""
    count = 0

    def keywords_so_far(row: Row) -> int:
        nonlocal count
        count += row.text.startswith("*")
        return count

    for number, rows in groupby(_rows(deck), keywords_so_far):
        if number:
            yield _keyword(rows)


def _rows(deck: Deck) -> Iterator[Row]:
    """Yield all but the comments, with each included file in the place of its *INCLUDE."""
    for line, text in deck:
        row = Row(line, text.strip())
        if row.text.startswith("*") and _plain(row.text.partition(",")[0]) == "*INCLUDE":
            deck.include(_keyword(iter([row])).required("INPUT"), line)
        elif not row.text.startswith("**"):
            yield row


def _keyword(rows: Iterator[Row]) -> Keyword:
    first = next(rows)
    heading = [first.text[1:]]
    for row in rows:
        if not (heading[-1].endswith(",") and _PARAMETERS.match(row.text)):
            rows = chain([row], rows)
            break
        heading.append(row.text)
    name, *given = _fields("".join(heading))
    pairs = (each.partition("=") for each in given)
    return Keyword(_plain(name), {_plain(key): value.strip() for key, _, value in pairs}, rows, first.line)


def _fields(text: str) -> list[str]:
    if '"' not in text:
        return [field.strip() for field in text.split(",")]
    return [field.strip().replace('"', "") for field in _FIELD.findall(text + ",")]


def _plain(word: str) -> str:
    return "".join(word.upper().split())
