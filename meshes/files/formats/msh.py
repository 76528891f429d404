"""Reads gmsh's .msh formats 2, 4.0 and 4.1, in text or binary."""

import re
from array import array

import numpy as np

from meshes.files.cells import Cells, Groups, by_value, check_count, cut_short, damaged, index_nodes, joined, not_a_slab
from meshes.files.cursor import Cursor, decoded
from meshes.files.formats.msh_numbers import Encoding, Section
from slabmodel.basics.errors import MeshError
from slabmodel.basics.shapes import Array

_NODES_BY_CORNERS = {  # corners: {element type: nodes}. The corners always come first.
    1: {15: 1},
    2: {1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11},
    3: {2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21, 42: 28, 43: 36, 44: 45, 45: 55, 46: 66}
    | {52: 18, 53: 21, 54: 24, 55: 27, 56: 30},
    4: {3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36, 39: 12, 40: 16, 41: 20, 47: 49, 48: 64, 49: 81, 50: 100, 51: 121}
    | {57: 24, 58: 28, 59: 32, 60: 36, 61: 40},
}
_SHAPES = {kind: (corners, nodes) for corners, own in _NODES_BY_CORNERS.items() for kind, nodes in own.items()}
_SOLIDS = {4: "tetra", 11: "tetra", 5: "hexahedron", 12: "hexahedron", 17: "hexahedron", 6: "wedge", 7: "pyramid"}
_VERSIONS = {"2": 2.0, "2.0": 2.0, "2.1": 2.0, "2.2": 2.0, "4": 4.0, "4.0": 4.0, "4.1": 4.1}
_MOST_ENTITIES = 500_000
_ONE_PARTITION = "holds only some partitions of a mesh. Save it as one file, with Mesh.PartitionSplitMeshFiles = 0."

Key = tuple[int, int]
"""The dimension and number of an entity or of a physical group."""


def read_msh(data: bytes) -> Cells:
    """Return the cells of a gmsh file. A physical group goes by its name, and by its number."""
    cursor, mesh = Cursor(data), _Mesh()
    while (line := cursor.line()) == "$Comments":
        cursor.until("$EndComments")
    if line != "$MeshFormat":
        raise MeshError("does not start with $MeshFormat, as a mesh from gmsh does. Export it in gmsh's format 4.1.")
    encoding = _encoding(cursor)
    readers = {"Entities": mesh.entities, "PartitionedEntities": mesh.partitions}
    if encoding.version < 4:
        readers = {"Nodes": mesh.nodes_2, "ParametricNodes": mesh.parametric_nodes_2, "Elements": mesh.elements_2}
    else:
        readers |= {"Nodes": mesh.nodes_4, "Elements": mesh.elements_4}
    while line := cursor.line():
        name = line[1:]
        if not line.startswith("$") or name == "MeshFormat":
            raise damaged(f"it has {line[:30]!r} where a section should start")
        if name in readers:
            section = Section(cursor, name, encoding)
            readers[name](section)
            section.close()
        elif name == "PhysicalNames":
            mesh.physical_names(decoded(cursor.until(f"$End{name}")))
        else:
            cursor.until(f"$End{name}")
    return mesh.cells()


def _encoding(cursor: Cursor) -> Encoding:
    words = cursor.line().split()
    if len(words) != 3 or words[1] not in ("0", "1") or words[2] not in ("4", "8"):
        raise cut_short("its $MeshFormat is not whole")
    if words[0] not in _VERSIONS:
        raise MeshError(f"is in gmsh's format {words[0][:10]}, which is not read. Export it in format 4.1 or 2.2.")
    is_binary = words[1] == "1"
    order = ">" if is_binary and cursor.binary(">i4", 1)[0] == 1 else "<"
    cursor.until("$EndMeshFormat")
    return Encoding(_VERSIONS[words[0]], is_binary, order, int(words[2]))


def _shape(kind: int) -> tuple[int, int]:
    """Return how many corners and nodes a type of element has."""
    if kind not in _SHAPES:
        raise not_a_slab(f"{_SOLIDS[kind]} cells" if kind in _SOLIDS else f"elements of gmsh's type {kind}")
    return _SHAPES[kind]


class _Mesh:
    """Gathers what the sections hold."""

    def __init__(self) -> None:
        self.numbers: list[Array] = []
        self.points: list[Array] = [np.empty((0, 3))]
        self.sizes: list[Array] = []
        self.corners: list[Array] = []
        self.node_count = self.cell_count = 0
        self.names: dict[Key, str] = {}
        self.physicals: dict[Key, set[int]] = {}  # of each entity
        self.blocks: list[tuple[Key, Array]] = []  # the cells of entities
        self.members: list[tuple[Key, Array]] = []  # the cells of physical groups, in format 2
        self.partitioned: list[Key] = []  # the surfaces

    def physical_names(self, text: str) -> None:
        count, *lines = text.strip().split("\n")
        found = [re.fullmatch(r"(\d)\s+(-?\d+)\s+(.*)", line.strip()) for line in lines if line.strip()]
        if len(found) != int(count) or not all(found):
            raise damaged("$PhysicalNames does not hold the names that it promises")
        for each in filter(None, found):
            if name := each[3].removeprefix('"').removesuffix('"'):
                self.names[int(each[1]), abs(int(each[2]))] = name

    def entities(self, section: Section, partitioned: bool = False) -> None:
        counts = section.take("size", 4).tolist()
        check_count(sum(counts), "entities", _MOST_ENTITIES)
        for dimension, count in enumerate(counts):
            for _ in range(count):
                key, parent_dimension = (dimension, section.one("int")), dimension
                if partitioned:
                    parent_dimension, _ = section.take("int", 2)
                    section.listed()  # its partitions
                section.take("double", 3 if dimension == 0 and section.encoding.version > 4 else 6)
                physicals = {abs(tag) for tag in section.listed()}  # a negative one has the entity reversed
                if dimension:
                    section.listed()  # its boundary
                if parent_dimension == dimension:  # else it is a seam between partitions
                    self.physicals[key] = physicals
                    self.partitioned += [key] if partitioned and dimension == 2 else []

    def partitions(self, section: Section) -> None:
        section.one("size")
        section.take("int", 2 * section.one("size"))  # ghosts
        self.entities(section, partitioned=True)

    def nodes_2(self, section: Section) -> None:
        self._add_nodes(*section.nodes(section.heading()))

    def parametric_nodes_2(self, section: Section) -> None:
        count, numbers, points = section.heading(), array("q"), array("d")
        for _ in range(count):
            numbers.append(section.one("int"))
            points.extend(section.take("double", 3))
            dimension, _ = section.take("int", 2).tolist()
            section.take("double", dimension if dimension < 3 else 0)
            check_count(len(numbers), "nodes")
        self._add_nodes(np.array(numbers), np.reshape(points, (-1, 3)))

    def nodes_4(self, section: Section) -> None:
        blocks, total = self._heading_4(section)
        for _ in range(blocks):
            (dimension, _), is_parametric, count = self._block_4(section)
            extra = dimension if is_parametric else 0
            if section.encoding.version > 4:
                numbers = section.take("size", count)
                self._add_nodes(numbers, section.take("double", count * (3 + extra)).reshape(-1, 3 + extra)[:, :3])
            else:
                self._add_nodes(*section.nodes(count, extra))
            total -= count
        if total:
            raise damaged("$Nodes does not hold as many nodes as it promises")

    def elements_2(self, section: Section) -> None:
        count, values, at = section.heading(), section.ahead().data, 0
        sizes, corners, physicals, partitions = array("q"), array("q"), array("q"), set()
        alike = kind = tags = 0  # a binary file gives the type and the count of tags once for a run of elements
        try:
            for _ in range(count):
                if not section.encoding.is_binary:
                    kind, tags, at = values[at + 1], values[at + 2], at + 2
                elif not alike:
                    kind, alike, tags, at = values[at], values[at + 1], values[at + 2], at + 3
                if tags < 0:
                    raise damaged("an element has a negative count of tags")
                (size, nodes), first = _shape(kind), at + 1 + tags
                sizes.append(size)
                corners.extend(values[first : first + size])
                physicals.append(abs(values[at + 1]) if tags else 0)
                if size > 2:
                    partitions.add(values[at + 4] if tags > 3 and values[at + 3] > 0 else 0)
                at, alike = first + nodes, alike - 1
                check_count(len(sizes), "cells")
        except IndexError:
            raise cut_short("$Elements holds fewer elements than it promises") from None
        section.take("int", at)
        if len(partitions) == 1 and partitions != {0}:
            raise MeshError(_ONE_PARTITION)
        cells = self._add_cells(np.array(sizes), np.array(corners))
        for code, own in by_value(4 * np.array(physicals) + np.minimum(sizes, 3) - 1):
            self.members.append(((code % 4, code // 4), cells[own]))

    def elements_4(self, section: Section) -> None:
        blocks, total = self._heading_4(section)
        for _ in range(blocks):
            entity, kind, count = self._block_4(section)
            size, nodes = _shape(kind)
            rows = section.take("size" if section.encoding.version > 4 else "int", count * (1 + nodes))
            self.blocks.append(
                (entity, self._add_cells(np.full(count, size), rows.reshape(-1, 1 + nodes)[:, 1 : 1 + size]))
            )
            total -= count
        if total:
            raise damaged("$Elements does not hold as many elements as it promises")

    def _heading_4(self, section: Section) -> tuple[int, int]:
        blocks, total, *_ = section.take("size", 4 if section.encoding.version > 4 else 2).tolist()
        check_count(blocks, "entities", _MOST_ENTITIES)
        return blocks, total

    def _block_4(self, section: Section) -> tuple[Key, int, int]:
        """Return a block's entity, its type and its count."""
        first, second, kind = section.take("int", 3).tolist()
        dimension, number = (first, second) if section.encoding.version > 4 else (second, first)
        if not 0 <= dimension <= 3:
            raise damaged(f"a block of ${section.name} has {dimension} dimensions")
        return (dimension, number), kind, section.one("size")

    def _add_nodes(self, numbers: Array, points: Array) -> None:
        self.node_count += len(numbers)
        check_count(self.node_count, "nodes")
        self.numbers.append(numbers)
        self.points.append(points)

    def _add_cells(self, sizes: Array, corners: Array) -> Array:
        self.cell_count += len(sizes)
        check_count(self.cell_count, "cells")
        self.sizes.append(sizes)
        self.corners.append(corners)
        return np.arange(self.cell_count - len(sizes), self.cell_count)

    def cells(self) -> Cells:
        """Return the whole."""
        if not self.sizes and not self.node_count:
            raise cut_short("it has no nodes and no elements")
        filled, has_groups = {entity for entity, _ in self.blocks}, any(self.physicals.values())
        if any(key not in filled and (self.physicals[key] or not has_groups) for key in self.partitioned):
            raise MeshError(_ONE_PARTITION)
        points = np.concatenate(self.points)
        corners = index_nodes(joined(self.numbers), points, joined(self.corners))
        return Cells(points, joined(self.sizes), corners, self._groups())

    def _groups(self) -> dict[str, Array]:
        named, numbered = Groups(), Groups()

        def add(key: Key, cells: Array) -> None:
            if key in self.names:
                named.add(self.names[key], cells)
            if key[1]:
                numbered.add(str(key[1]), cells)

        for key in self.names:  # so that a group which the file has left empty is known as that
            named.add(self.names[key], joined([]))
        for key, cells in self.members:
            add(key, cells)
        for entity, cells in self.blocks:
            for number in self.physicals.get(entity, ()):
                add((entity[0], number), cells)
        return named.whole() | {name: cells for name, cells in numbered.whole().items() if name not in named.pieces}
