"""The nodes, elements and element sets of one Abaqus part, which numbers them in its own way."""

import re
from array import array
from typing import NamedTuple

import numpy as np

from meshes.files.cells import check_count, cut_short, damaged, not_a_slab
from meshes.files.formats.abaqus_keywords import Keyword
from meshes.files.formats.axes import Axes
from slabmodel.basics.errors import MeshError

_PLANE = r"(?:S|DS|M3D|SFM3D|R3D|CPS|CPE|CPEG|CAX|DC2D|C2D|AC2D)"
_TYPES = {  # by type: where the corners come among the nodes, and the fewest and most nodes
    rf"(?:{_PLANE}3|STRI3)(?:[A-Z]+5?)?": ((0, 1, 2), 3, 3),
    rf"{_PLANE}6[A-Z]*|STRI65": ((0, 1, 2), 6, 6),
    rf"{_PLANE}4(?:[A-Z]+5?)?": ((0, 1, 2, 3), 4, 4),
    rf"{_PLANE}8(?:[A-Z]+5?)?": ((0, 1, 2, 3), 8, 8),
    rf"{_PLANE}9(?:[A-Z]+5?)?": ((0, 1, 2, 3), 8, 9),
    r"(?:B[23][13]|PIPE[23]1|T[23]D2|R2D2|RB[23]D2|FRAME[23]D)[A-Z]*": ((0, 1), 2, 3),  # a third node turns a beam
    r"(?:B[23]2|PIPE[23]2|T[23]D3)[A-Z]*": ((0, 2), 3, 4),
}
_NO_PART_OF_THE_PLAN = re.compile(r"MASS|ROTARYI|HEATCAP|SPRING[12A]|DASHPOT[12A]|CONN[23]D2|DCOUP[23]D|GAPUNI|JOINTC")
_MOST_ENTRIES = 10_000_000


class SetPiece(NamedTuple):
    """One keyword's addition to an element set."""

    name: str
    instance: str  # whose elements it numbers, if not those of its own part
    line: str
    cells: range = range(0)
    numbers: array | None = None
    spans: tuple[range, ...] = ()
    others: tuple[str, ...] = ()  # sets, and elements as instance.number


class Part:
    """Gathers a part, or what an instance adds to its part, or all that stands outside parts."""

    def __init__(self) -> None:
        self.nodes, self.points, self.as_written = array("q"), array("d"), array("d")
        self.elements, self.sizes, self.corners = array("q"), array("q"), array("q")
        self.rivals = array("q")  # the corners again, but with the second node for the far end of a three-node line
        self.passed_over = array("q")  # springs, masses and the like
        self.nodes_in_use: set[int] = set()
        self.sets: list[SetPiece] = []

    def add_nodes(self, keyword: Keyword, axes: Axes) -> None:
        """Take *NODE."""
        kind = keyword.parameters.get("SYSTEM", "R").upper()
        if kind not in ("R", "C"):
            raise MeshError(f"line {keyword.line} has *NODE, SYSTEM={kind}, which is not read. Export x, y and z.")
        given = array("d")
        for row in keyword.rows:
            self.nodes.append(row.integer(row.fields[0]))
            given.extend(row.reals(1, 3))
            check_count(len(self.nodes), "nodes")
        self.as_written.extend(given)
        self.points.frombytes(axes._replace(kind=kind).to_global(np.reshape(given, (-1, 3))).tobytes())

    def add_elements(self, keyword: Keyword) -> None:
        """Take *ELEMENT."""
        kind, first = keyword.required("TYPE").upper(), len(self.elements)
        if _NO_PART_OF_THE_PLAN.fullmatch(kind):
            self.passed_over.extend(row.integer(row.fields[0]) for row in keyword.rows)
        else:
            self._add_cells(keyword, kind)
        if name := keyword.parameters.get("ELSET"):
            self.sets.append(SetPiece(name, "", keyword.line, range(first, len(self.elements))))

    def _add_cells(self, keyword: Keyword, kind: str) -> None:
        shape = next((shape for pattern, shape in _TYPES.items() if re.fullmatch(pattern, kind)), None)
        if shape is None:
            raise not_a_slab(f"elements of type {kind[:20]} (line {keyword.line})")
        corners, fewest, most = shape
        numbers: list[int] = []
        for row in keyword.rows:
            if re.search(r"[A-Za-z].*\.", row.text[:200]):
                raise MeshError(f"line {row.line} has an element on the nodes of an instance. Put it in a part.")
            numbers += [row.integer(field) for field in row.fields]
            if len(numbers) <= fewest and row.text.endswith(","):
                continue
            if not fewest < len(numbers) <= most + 1:
                raise cut_short(f"the {kind} element on line {row.line} has {len(numbers) - 1} nodes")
            self.elements.append(numbers[0])
            self.sizes.append(len(corners))
            self.corners.extend(numbers[1 + corner] for corner in corners)
            self.rivals.extend(numbers[1 : 1 + len(corners)])
            self.nodes_in_use.update(numbers[1:])
            check_count(len(self.elements), "cells")
            check_count(len(self.nodes_in_use), "nodes")
            numbers = []
        if numbers:
            raise cut_short(f"the last element under line {keyword.line} lacks some nodes")

    def add_set(self, keyword: Keyword) -> None:
        """Take *ELSET."""
        numbers, spans, others = array("q"), [], []
        for row in keyword.rows:
            fields = list(filter(None, row.fields))
            if "GENERATE" in keyword.parameters:
                first, last, step, *_ = [*map(row.integer, fields), 1, 1, 1]
                if len(fields) not in (2, 3) or last < first or not step:
                    raise damaged(f"line {row.line} is not a first element, a last one and a step")
                spans.append(range(first, last + 1, step))
            else:
                numbers.extend(row.integer(field) for field in fields if field.isdecimal())
                others += [field for field in fields if not field.isdecimal()]
            check_count(len(numbers) + len(spans) + len(others), "entries in one set", _MOST_ENTRIES)
        name, instance = keyword.required("ELSET"), keyword.parameters.get("INSTANCE", "")
        self.sets.append(SetPiece(name, instance, keyword.line, range(0), numbers, tuple(spans), tuple(others)))
