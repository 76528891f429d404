"""The numbers of one section of a gmsh file, alike for text and binary."""

from typing import NamedTuple

import numpy as np

from meshes.files.cells import cut_short, damaged
from meshes.files.cursor import Cursor, integers, numbers_in
from slabmodel.basics.shapes import Array


class Encoding(NamedTuple):
    """How a gmsh file is written."""

    version: float  # 2, 4.0 or 4.1
    is_binary: bool
    order: str  # of bytes, as numpy writes it
    size_bytes: int


class Section:
    """Hands out a section's numbers in turn. Their kinds are those of gmsh's manual: int, size and double."""

    def __init__(self, cursor: Cursor, name: str, encoding: Encoding) -> None:
        self.cursor, self.name, self.encoding = cursor, name, encoding
        self.written = np.empty(0) if encoding.is_binary else numbers_in(cursor.until(f"$End{name}"))
        order = encoding.order
        self.types = {"int": f"{order}i4", "size": f"{order}i{encoding.size_bytes}", "double": f"{order}f8"}

    def take(self, kind: str, count: int) -> Array:
        """Return the next numbers."""
        if self.encoding.is_binary:
            values = self.cursor.binary(self.types[kind], count)
        elif 0 <= count <= len(self.written):
            values, self.written = self.written[:count], self.written[count:]
        else:
            raise cut_short(f"${self.name} holds fewer numbers than it promises")
        return values.astype(float) if kind == "double" else integers(values)

    def one(self, kind: str) -> int:
        """Return the next integer."""
        return int(self.take(kind, 1)[0])

    def listed(self) -> list[int]:
        """Return the integers of a list that starts with its length."""
        return self.take("int", self.one("size")).tolist()

    def heading(self) -> int:
        """Return the count that starts a section of format 2, which is text even in a binary file."""
        return int(self.cursor.line()) if self.encoding.is_binary else self.one("int")

    def nodes(self, count: int, extra: int = 0) -> tuple[Array, Array]:
        """Return the numbers and points of nodes that are each an int, then x, y, z and some `extra` doubles."""
        if not self.encoding.is_binary:
            rows = self.take("double", count * (4 + extra)).reshape(-1, 4 + extra)
            return integers(rows[:, 0]), rows[:, 1:4]
        record = np.dtype([("number", self.types["int"]), ("point", self.types["double"], 3 + extra)])
        rows = self.cursor.binary("u1", count * record.itemsize).view(record)
        return integers(rows["number"]), rows["point"][:, :3].astype(float)

    def ahead(self) -> Array:
        """Return the rest of a section of ints, without taking them."""
        if not self.encoding.is_binary:
            return integers(self.written)
        count = (len(self.cursor.data) - self.cursor.at) // 4
        return np.frombuffer(self.cursor.data, self.types["int"], count, self.cursor.at).astype(np.int32)

    def close(self) -> None:
        """Refuse a section that does not end where its counts say."""
        if len(self.written) or (self.encoding.is_binary and self.cursor.line() != f"$End{self.name}"):
            raise damaged(f"${self.name} does not end where its counts say")
