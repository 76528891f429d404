"""Finds the cells of Abaqus's element sets, whose names are alike in any case."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from meshes.files.cells import Groups, cut_short, damaged, joined
from meshes.files.formats.abaqus_part import Part, SetPiece
from slabmodel.basics.shapes import Array

_NO_CELL = -1


class _Numbering(NamedTuple):
    numbers: Array  # of elements, sorted
    cells: Array


class Sets:
    """The sets of the whole model. Those of an instance are named instance.set, as in Abaqus."""

    def __init__(self) -> None:
        self.groups = Groups()
        self.spellings: dict[str, str] = {}
        self.numberings: dict[str, _Numbering] = {}

    def add(self, instance: str, parts: list[Part], first_cell: int) -> None:
        """Add the sets of an instance, or with no name those of the model. Its cells start at `first_cell`."""
        elements, others = (joined([np.array(getattr(p, own)) for p in parts]) for own in ("elements", "passed_over"))
        self.groups.count(len(others))
        numbers = np.append(elements, others)
        cells = np.append(first_cell + np.arange(len(elements)), np.full(len(others), _NO_CELL))
        order = np.argsort(numbers)
        self.numberings[instance.casefold()] = _Numbering(numbers[order], cells[order])
        for part in parts:
            for piece in part.sets:
                name = _within(instance, piece.name)
                name = self.spellings.setdefault(name.casefold(), name)
                self.groups.add(name, first_cell + np.arange(piece.cells.start, piece.cells.stop))
                for found in self._members(piece, piece.instance or instance):
                    self.groups.add(name, found[found != _NO_CELL])
            first_cell += len(part.elements)

    def _members(self, piece: SetPiece, instance: str) -> Iterator[Array]:
        if piece.numbers:
            yield self._numbered(piece, instance, np.array(piece.numbers))
        for span in piece.spans:
            numbers = self._numbering(piece, instance).numbers
            within = numbers[slice(*np.searchsorted(numbers, [span.start, span.stop]))]
            self.groups.count(len(within))
            yield self._numbered(piece, instance, within[(within - span.start) % span.step == 0])
        for other in piece.others:
            owner, _, number = other.rpartition(".")
            if name := self.spellings.get(_within(instance, other).casefold()):
                yield np.unique(joined(self.groups.pieces[name]))
                self.groups.count(len(self.groups.pieces[name]))
            elif owner and number.isdecimal():
                yield self._numbered(piece, owner, np.array([int(number)], dtype=np.int64))
            else:
                raise damaged(f"the set on line {piece.line} holds {other[:80]!r}, which is not an earlier set")

    def _numbering(self, piece: SetPiece, instance: str) -> _Numbering:
        if instance.casefold() not in self.numberings:
            raise damaged(f"the set on line {piece.line} names the instance {instance[:80]!r}, which is missing")
        return self.numberings[instance.casefold()]

    def _numbered(self, piece: SetPiece, instance: str, wanted: Array) -> Array:
        numbers, cells = self._numbering(piece, instance)
        first, after = np.searchsorted(numbers, wanted), np.searchsorted(numbers, wanted, side="right")
        if (missing := after == first).any():
            raise cut_short(f"the set {piece.name!r} holds element {wanted[missing][0]}, which is missing")
        if (twice := after > first + 1).any():
            raise damaged(f"the set {piece.name!r} holds element {wanted[twice][0]}, and two have that number")
        return cells[first]


def _within(instance: str, name: str) -> str:
    return f"{instance}.{name}" if instance else name
