"""Reads VTK's legacy format: an unstructured grid or polygon data, in text or binary."""

import re
from array import array
from urllib.parse import unquote

import numpy as np

from meshes.files.cells import Cells, check_count, cut_short, damaged, joined
from meshes.files.cursor import Cursor, integers
from meshes.files.formats.vtk_cells import POLY_LINE, POLY_VERTEX, POLYGON, STRIP, vtk_cells
from meshes.files.precision import in_double
from slabmodel.basics.errors import MeshError
from slabmodel.basics.shapes import Array

_TYPES = {"float": "f4", "double": "f8", "char": "i1", "short": "i2", "int": "i4", "long": "i8", "vtkidtype": "i4"}
_TYPES |= {"unsigned_char": "u1", "unsigned_short": "u2", "unsigned_int": "u4", "unsigned_long": "u8"}
_TYPES |= {f"vtktype{sign}int{8 * size}": f"{sign or 'i'}{size}" for sign in ("", "u") for size in (1, 2, 4, 8)}
_TYPES |= {"signed_char": "i1", "vtktypefloat32": "f4", "vtktypefloat64": "f8"}
_POLYGON_DATA = {"VERTICES": POLY_VERTEX, "LINES": POLY_LINE, "POLYGONS": POLYGON, "TRIANGLE_STRIPS": STRIP}
_COMPONENTS = {"VECTORS": 3, "NORMALS": 3, "TENSORS": 9, "TENSORS6": 6, "GLOBAL_IDS": 1, "PEDIGREE_IDS": 1}
_BLANK_LINE = re.compile(rb"\n[ \t\r]*\n")
_MOST_SECTIONS = 100_000


def read_vtk(data: bytes) -> Cells:
    """Return the cells of a legacy VTK file, with a group for each value of an integer array on them."""
    cursor = Cursor(data)
    if not cursor.until("\n").lower().startswith(b"# vtk datafile"):
        raise damaged("it does not start as a VTK file does")
    title, encoding = cursor.until("\n"), cursor.line().upper()
    if encoding not in ("ASCII", "BINARY"):
        raise cut_short("its third line is neither ASCII nor BINARY")
    file = _File(cursor, encoding == "BINARY")
    while words := file.next_words():
        file.take(words[0].upper(), words[1:])
    if b"Created by Gmsh" in title:  # gmsh writes only one of an element's groups, and -1 both for none and for 1
        file.arrays.clear()
    return file.cells()


class _File:
    """Gathers what the sections hold."""

    def __init__(self, cursor: Cursor, is_binary: bool) -> None:
        self.cursor, self.is_binary = cursor, is_binary
        self.points: Array | None = None
        self.types: Array | None = None
        self.lists: dict[str, tuple[Array, Array]] = {}  # each cell's count of nodes, and those nodes
        self.arrays: dict[str, Array] = {}
        self.fields: dict[str, Array] = {}
        self.data_on, self.count, self.sections = "", 0, 0

    def next_words(self) -> list[str]:
        """Return the next heading."""
        while True:
            self.sections += 1
            check_count(self.sections, "sections", _MOST_SECTIONS)
            if (line := self.cursor.line()).upper() != "METADATA":
                return line.split()
            end = _BLANK_LINE.search(self.cursor.data, self.cursor.at - 1)
            self.cursor.at = end.end() if end else len(self.cursor.data)

    def take(self, name: str, words: list[str]) -> None:
        if name in self.lists or (name == "POINTS" and self.points is not None):
            raise damaged(f"it has {name} twice")
        if name == "DATASET":
            if words[0].upper() not in ("UNSTRUCTURED_GRID", "POLYDATA"):
                raise MeshError(f"holds a {words[0][:30]}, which is not read. Save it as an unstructured grid.")
        elif name == "POINTS":
            self.points = self._numbers(words[1], 3 * int(words[0])).reshape(-1, 3)
        elif name == "CELLS" or name in _POLYGON_DATA:
            self.lists[name] = self._cell_list(int(words[0]), int(words[1]))
            if name != "CELLS" and self._ends_abruptly():
                raise cut_short(f"it ends in the middle of a line of {name}")
        elif name == "CELL_TYPES":
            self.types = self._numbers("int", int(words[0]))
        elif name in ("POINT_DATA", "CELL_DATA"):
            self.data_on, self.count = name, int(words[0])
        else:
            self._attribute(name, words)

    def _attribute(self, name: str, words: list[str]) -> None:
        colour = "unsigned_char" if self.is_binary else "float"
        if name == "FIELD":
            for _ in range(int(words[1])):
                if (heading := self.next_words()) != ["NULL_ARRAY"]:
                    self._array(heading[0], heading[3], int(heading[1]), int(heading[2]))
        elif name == "SCALARS":
            start = self.cursor.at
            if not self.cursor.line().upper().startswith("LOOKUP_TABLE"):
                self.cursor.at = start
            self._array(words[0], words[1], int(words[2]) if words[2:] else 1, self.count)
        elif name in _COMPONENTS:
            self._numbers(words[1], _COMPONENTS[name] * self.count)
        elif name == "TEXTURE_COORDINATES":
            self._numbers(words[2], int(words[1]) * self.count)
        elif name == "COLOR_SCALARS":
            self._numbers(colour, int(words[1]) * self.count)
        elif name == "LOOKUP_TABLE":
            self._numbers(colour, 4 * int(words[1]))
        else:
            raise cut_short(f"it has {name[:30]!r} where a section should start")

    def _array(self, name: str, kind: str, components: int, count: int) -> None:
        if kind.lower() in ("string", "utf8_string"):
            self._pass_strings(components * count)
            return
        values = self._numbers(kind, components * count)
        if not self.data_on:
            self.fields[unquote(name)] = values
        elif self.data_on == "CELL_DATA" and components == 1 and values.dtype.kind == "i" and not self._ends_abruptly():
            self.arrays[unquote(name)] = values

    def _pass_strings(self, count: int) -> None:
        check_count(count, "strings")
        for _ in range(count):
            if self.is_binary:  # the top two bits say how many bytes the length takes
                first = int(self.cursor.binary("u1", 1)[0])
                rest = self.cursor.binary("u1", (7, 3, 1, 0)[first >> 6]).tobytes()
                self.cursor.binary("u1", int.from_bytes(bytes([first & 63]) + rest))
            else:
                self.cursor.until("\n")

    def _ends_abruptly(self) -> bool:
        """Say whether the last number read may have lost digits."""
        return not self.is_binary and self.cursor.at == len(self.cursor.data) and not self.cursor.data[-1:].isspace()

    def _numbers(self, kind: str, count: int) -> Array:
        if kind.lower() == "bit":
            return self.cursor.binary("u1", -(-count // 8)) if self.is_binary else self.cursor.text(count)
        if not (code := _TYPES.get(kind.lower())):
            raise cut_short(f"it has numbers of the unknown type {kind[:30]!r}")
        values = self.cursor.binary(f">{code}", count) if self.is_binary else self.cursor.text(count)
        return values.astype(code) if code.startswith("f") else integers(values)

    def _cell_list(self, count: int, length: int) -> tuple[Array, Array]:
        start = self.cursor.at
        if (words := self.cursor.line().upper().split())[:1] == ["OFFSETS"]:  # version 5
            offsets = integers(self._numbers(words[1], count))
            if (words := self.next_words())[0].upper() != "CONNECTIVITY":
                raise cut_short("its OFFSETS have no CONNECTIVITY")
            return np.diff(offsets), integers(self._numbers(words[1], length))
        self.cursor.at = start
        values, heads, at = self._numbers("int", length), array("q"), 0
        while at < length and values[at] >= 0:
            heads.append(at)
            at += int(values[at]) + 1
            check_count(len(heads), "cells")
        if len(heads) != count or at != length:
            raise damaged("a list of cells does not hold as many as it promises")
        return values[np.array(heads)], np.delete(values, np.array(heads))

    def cells(self) -> Cells:
        if self.points is None or not self.lists or ("CELLS" in self.lists) != (self.types is not None):
            raise cut_short("it lacks its points, its cells or their types")
        if self.types is None:
            names = [name for name in _POLYGON_DATA if name in self.lists]
            types = joined([np.full(len(self.lists[name][0]), _POLYGON_DATA[name]) for name in names])
        else:
            names, types = list(self.lists), self.types
        counts, nodes = (joined([self.lists[name][part] for name in names]) for part in (0, 1))
        arrays = {name: values for name, values in self.arrays.items() if len(values) == len(types)}
        points, step = in_double(self.points)
        return vtk_cells(points, types, counts, nodes, arrays, self.fields, step)
