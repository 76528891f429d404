"""Reads the grid points and elements of Nastran's bulk data."""

import re
from array import array
from pathlib import Path

import numpy as np

from meshes.files.cells import Cells, by_value, check_count, damaged, index_nodes, not_a_slab
from meshes.files.formats.axes import GLOBAL, Axes, axes_from
from meshes.files.formats.nastran_cards import Card, cards_of
from slabmodel.basics.errors import MeshError
from slabmodel.basics.shapes import Array

_ELEMENTS = {  # by their corners, which follow the numbers of the element and its property
    2: "CBAR CBEAM CBEAM3 CBEND CROD CTUBE",
    3: "CTRIA3 CTRIA6 CTRIAR CPLSTN3 CPLSTN6 CPLSTS3 CPLSTS6",
    4: "CQUAD CQUAD4 CQUAD8 CQUAD9 CQUADR CSHEAR CPLSTN4 CPLSTN8 CPLSTS4 CPLSTS8",
}
_CORNERS = {name: corners for corners, names in _ELEMENTS.items() for name in names.split()}
_NO_PART_OF_THE_PLAN = re.compile(  # springs, masses, connectors, contact, and cards that are not elements
    r"CBUSH|CDAMP|CELAS|CFAST|CGAP|CMASS|CON[MRTV]|CVISC|CWELD|CSEAM|CBARAO|CAERO|CHBDY|CSET|CLOAD|CREEP|CY|CAMPBLL"
    r"|CORD3|CMSMETH|CNTSTB|CSUPER|CSUPEXT|CSSCHD"
)
_GENERATORS = ("GRIDG", "GRIDU", "EGRID", "CGEN", "GRIDB", "GRIDF", "GRIDS")
_DEFAULT_PROPERTY = {"BAROR": "CBAR", "BEAMOR": "CBEAM"}
_UNSET = -1
_MOST_SYSTEMS = 100_000
_DEEPEST = 100  # systems within systems


def read_nastran(data: bytes, path: Path) -> Cells:
    """Return the cells of a Nastran file, with a group for each property number."""
    grids, defaults = _Grids(), {}
    sizes, corners, properties = array("q"), array("q"), array("q")
    without_property: list[tuple[int, str, int]] = []
    for card in cards_of(data, path):
        if card.name in _CORNERS:
            if not card.text(1):
                without_property.append((len(sizes), card.name, card.integer(0)))
            sizes.append(_CORNERS[card.name])
            properties.append(abs(card.integer(1, blank=0)))  # gmsh negates that of a reversed member
            corners.extend(card.integer(2 + corner) for corner in range(sizes[-1]))
            check_count(len(sizes), "cells")
        elif card.name in _DEFAULT_PROPERTY:
            defaults[_DEFAULT_PROPERTY[card.name]] = card.integer(1, blank=0)
        elif not grids.take(card):
            _check_ignorable(card)
    for cell, name, number in without_property:
        properties[cell] = defaults.get(name) or number
    points = grids.in_global()
    groups = {str(number): cells for number, cells in by_value(np.array(properties))}
    return Cells(points, np.array(sizes), index_nodes(grids.numbers, points, corners), groups, grids.step, grids.given)


def _check_ignorable(card: Card) -> None:
    if card.name in _GENERATORS:
        raise MeshError(f"line {card.line} has {card.name}, which is not read. Export plain GRID and element cards.")
    first = re.split(r"[\s*]", card.name)[0]
    if first != card.name and (first in _CORNERS or first.startswith(("GRID", "GRDSET", "CORD"))):
        raise damaged(f"the fields of line {card.line} are neither in columns nor between commas")
    if card.name.startswith("C") and not _NO_PART_OF_THE_PLAN.match(card.name) and card.name != "CEND":
        raise not_a_slab(f"{card.name[:20]} cards (line {card.line})")


class _Grids:
    """The grid points, and the coordinate systems that they are given in."""

    def __init__(self) -> None:
        self.numbers, self.systems, self.coordinates = array("q"), array("q"), array("d")
        self.default, self.step = 0, 0.0
        self.definitions: dict[int, Card] = {}
        self.axes: dict[int, Axes] = {0: GLOBAL}
        self.rows: dict[int, int] = {}

    @property
    def given(self) -> Array:
        """(node, coordinate), each in its own system."""
        return np.reshape(self.coordinates, (-1, 3))

    def take(self, card: Card) -> bool:
        """Take a card if it places grid points, and say whether it does."""
        if card.name == "GRID":
            self.numbers.append(card.integer(0))
            self.systems.append(card.integer(1, blank=_UNSET))
            self.coordinates.extend(card.real(field) for field in (2, 3, 4))
            self.step = max(self.step, _step(card.text(2)), _step(card.text(3)))
            check_count(len(self.numbers), "nodes")
        elif card.name == "GRDSET":
            self.default = card.integer(1, blank=0)
        elif re.fullmatch("CORD2[RCS]", card.name):
            self._define(card)
        elif re.fullmatch("CORD1[RCS]", card.name):
            self._define(card._replace(fields=card.fields[:4]))
            if card.text(4):
                self._define(card._replace(fields=card.fields[4:8]))
        else:
            return False
        return True

    def _define(self, card: Card) -> None:
        earlier = self.definitions.setdefault(card.integer(0), card)
        if (earlier.name, earlier.fields) != (card.name, card.fields):
            raise damaged(f"coordinate system {card.integer(0)} is defined twice")
        check_count(len(self.definitions), "coordinate systems", _MOST_SYSTEMS)

    def in_global(self) -> Array:
        """Return the points (node, xyz) in the basic system."""
        if any(card.name.startswith("CORD1") for card in self.definitions.values()):
            self.rows = {number: row for row, number in enumerate(self.numbers)}
        points = self.given.copy()
        for system, nodes in by_value(np.array(self.systems)):
            points[nodes] = self._axes(system, 0).to_global(points[nodes])
        return points

    def _axes(self, system: int, depth: int) -> Axes:
        system = self.default if system == _UNSET else system
        if system not in self.axes:
            if system not in self.definitions:
                raise MeshError(
                    f"uses coordinate system {system}, which no CORD1 or CORD2 card of kind R, C or S defines. "
                    "Export the grid points in the basic system."
                )
            if depth > _DEEPEST:
                raise damaged(f"coordinate system {system} is defined in terms of itself")
            card = self.definitions[system]
            origin, on_z, in_xz = self._defining_points(card, depth + 1)
            self.axes[system] = axes_from(origin, on_z - origin, in_xz - origin, card.name[-1])
        return self.axes[system]

    def _defining_points(self, card: Card, depth: int) -> Array:
        if card.name.startswith("CORD2"):
            if not any(card.fields[8:11]):
                raise damaged(f"{card.name} on line {card.line} lacks its third point")
            given = np.reshape([card.real(field) for field in range(2, 11)], (3, 3))
            return self._axes(card.integer(1, blank=0), depth).to_global(given)
        rows = [self.rows.get(card.integer(field), _UNSET) for field in (1, 2, 3)]
        if _UNSET in rows:
            raise damaged(f"{card.name} on line {card.line} uses a grid point that is missing")
        return np.array([self._axes(self.systems[row], depth).to_global(self.given[row]) for row in rows])


def _step(field: str) -> float:
    """Return the last place of a large number that fills a small field, and so has lost any further digits."""
    found = re.fullmatch(r"-?\d{4,}\.(\d*[1-9])", field) if len(field) == 8 else None
    return 10.0 ** -len(found[1]) if found else 0.0
