"""The bytes of a mesh file, and the lines of one that includes others."""

from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE
from collections.abc import Iterator
from pathlib import Path

from meshes.files.cells import MOST_BYTES, check_count, damaged
from meshes.files.cursor import lines_of
from slabmodel.basics.errors import MeshError

_MOST_INCLUDES = 1000
_MOST_LINES = 10_000_000
_DEEPEST = 10

Line = tuple[str, str]
"""Where a line is, as "12" or "12 of nodes.inp", and its text."""


def contents(path: Path) -> bytes:
    """Return a file's bytes, unless it is missing, empty or too large."""
    try:
        if not path.is_file():
            raise MeshError("there is no such mesh file. Check the path.")
        if path.stat().st_size > MOST_BYTES:
            raise MeshError(f"is larger than the limit of {MOST_BYTES // 10**6} MB. Use a coarser mesh.")
        data = path.read_bytes()
    except OSError as error:
        raise MeshError(f"cannot be opened ({error.strerror}). Check the path and its permissions.") from None
    if not data or data.isspace():
        raise MeshError("is empty. Copy or export it again.")
    return data


def without_mark(data: bytes) -> bytes:
    """Return a file without the byte-order mark that some editors add."""
    if data.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):
        return data.decode("utf-16").encode()
    return data.removeprefix(BOM_UTF8)


class Deck:
    """The lines of a text file. Its reader may `include` another, whose lines then come next."""

    def __init__(self, data: bytes, path: Path) -> None:
        self.folder, self.includes, self.size, self.line_count = path.parent, 0, 0, 0
        self.open = [(path, self._lines(data, ""))]

    def __iter__(self) -> Iterator[Line]:
        while self.open:
            if line := next(self.open[-1][1], None):
                yield line
            else:
                self.open.pop()

    @property
    def is_in_include(self) -> bool:
        """Whether the latest line came from an included file."""
        return len(self.open) > 1

    def include(self, name: str, where: str) -> None:
        """Go on with a file that lies beside the first one, or beside the one that names it."""
        self.includes += 1
        check_count(self.includes, "included files", _MOST_INCLUDES)
        if len(self.open) > _DEEPEST:
            raise damaged(f"line {where} includes {name!r} over {_DEEPEST} deep, so a file may include itself")
        try:
            path = self._find(name.replace("\\", "/"))
            data = without_mark(contents(path))
        except MeshError as error:
            raise MeshError(f"line {where} includes {name}: {error}") from None
        self.open.append((path, self._lines(data, f" of {path.name}")))

    def _find(self, name: str) -> Path:
        found = [path for folder in (self.folder, self.open[-1][0].parent) if (path := folder / name).is_file()]
        if len(found) > 1 and not found[0].samefile(found[1]):
            raise MeshError(f"that could be {found[0]} or {found[1]}. Rename one.")
        return found[0] if found else self.folder / name

    def _lines(self, data: bytes, of_file: str) -> Iterator[Line]:
        self.size += len(data)
        self.line_count += max(data.count(b"\n"), data.count(b"\r"))
        check_count(self.size, "bytes with the files that it includes", MOST_BYTES)
        check_count(self.line_count, "lines", _MOST_LINES)
        return ((f"{number}{of_file}", text) for number, text in lines_of(data))
