"""Takes lines and numbers from a file's bytes, and never more than the file holds."""

import re
from collections.abc import Iterator

import numpy as np

from meshes.files.cells import check_count, cut_short, damaged
from slabmodel.basics.shapes import Array

_MOST_NUMBERS = 40_000_000
_LONGEST_LINE = 100_000
_CHUNK = 1_000_000
_LINE = re.compile(rb"\s*([^\n]*)\n?")
_SPACE = re.compile(rb"\s")
_EXACT = 2**53  # floats hold every integer below this


def numbers_in(text: bytes) -> Array:
    """Return the numbers of some text, as floats."""
    parts, start, count = [np.empty(0)], 0, 0
    while start < len(text):
        space = _SPACE.search(text, start + _CHUNK)
        end = space.end() if space else len(text)
        parts.append(_parsed(text[start:end].split()))
        start, count = end, count + len(parts[-1])
        check_count(count, "numbers in one list", _MOST_NUMBERS)
    return np.concatenate(parts)


def _parsed(words: list[bytes]) -> Array:
    try:
        return np.fromiter(map(float, words), dtype=float, count=len(words))
    except ValueError:
        raise damaged("it has other text where numbers belong") from None


def integers(values: Array) -> Array:
    """Return values that must be whole numbers as such."""
    if values.dtype.kind == "f" and not ((np.abs(values) < _EXACT) & (values == np.rint(values))).all():
        raise damaged("a count, or the number of a node or element, is not a whole number below 9e15")
    return values.astype(np.int64)


def lines_of(data: bytes) -> Iterator[tuple[int, str]]:
    """Yield the lines of a text file that are not blank, with their numbers."""
    text = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    for number, found in enumerate(re.finditer(rb"([^\n]*)\n?", text), start=1):
        line = found[1].rstrip()
        if len(line) > _LONGEST_LINE or b"\0" in line:
            raise damaged(f"line {number} is not a line of plain text")
        if line:
            yield number, decoded(line)


def decoded(text: bytes) -> str:
    """Return text that is in UTF-8, or else in the Western encoding of Windows."""
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("cp1252", "replace")


class Cursor:
    """A place in a file that mixes lines of text with numbers."""

    def __init__(self, data: bytes) -> None:
        self.data, self.at = data, 0

    def line(self) -> str:
        """Return the next line that is not blank, or "" at the end."""
        found = _LINE.match(self.data, self.at)
        assert found
        self.at = found.end()
        return decoded(found[1][:_LONGEST_LINE]).strip()

    def until(self, mark: str) -> bytes:
        """Return what comes before a mark, and pass the mark."""
        start, end = self.at, self.data.find(mark.encode(), self.at)
        if end < 0:
            raise cut_short(f"it has no {mark.strip()[:40] or 'end to a line'}")
        self.at = end + len(mark.encode())
        return self.data[start:end]

    def binary(self, kind: str, count: int) -> Array:
        """Return some binary numbers of a numpy type."""
        self._check(count, np.dtype(kind).itemsize)
        values = np.frombuffer(self.data, kind, count, self.at)
        self.at += values.nbytes
        return values

    def text(self, count: int) -> Array:
        """Return some numbers that are written out, as floats."""
        self._check(count, 1)
        parts = [np.empty(0)]
        while count:
            space = _SPACE.search(self.data, self.at + min(32 * count, _CHUNK))
            chunk = self.data[self.at : space.end() if space else None]
            if not chunk:
                raise cut_short("it ends in the middle of a list of numbers")
            words = chunk.split(None, count)
            self.at += len(chunk) - (len(words.pop()) if len(words) > count else 0)
            parts.append(_parsed(words))
            count -= len(words)
        return np.concatenate(parts)

    def _check(self, count: int, width: int) -> None:
        if not 0 <= count * width <= len(self.data) - self.at:
            raise cut_short(f"it promises {count:,} more numbers, and does not hold them")
        check_count(count, "numbers in one list", _MOST_NUMBERS)
