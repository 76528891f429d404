"""Reads an Abaqus input file: flat, or as an assembly of instances of parts."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from meshes.files.cells import Cells, check_count, cut_short, damaged, index_nodes, joined
from meshes.files.contents import Deck
from meshes.files.formats.abaqus_keywords import Keyword, keywords_of
from meshes.files.formats.abaqus_part import Part
from meshes.files.formats.abaqus_sets import Sets
from meshes.files.formats.axes import GLOBAL, Axes, axes_from
from slabmodel.basics.errors import MeshError
from slabmodel.basics.shapes import Array

_GENERATORS = ("NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "IMPORT", "SYMMETRICMODELGENERATION")
_OF_THE_MESH = ("NODE", "ELEMENT", "ELSET", "SYSTEM", "PART", "INSTANCE")
_WITHIN = {"PART": [], "ASSEMBLY": [], "INSTANCE": ["ASSEMBLY"]}
_MOST_KEYWORDS = 1_000_000
_MOST_PARTS = 20_000


class _Instance(NamedTuple):
    name: str
    parts: list[Part]  # its part, and what it adds
    axes: Axes


def read_abaqus(data: bytes, path: Path) -> Cells:
    """Return the cells of an Abaqus file, with a group for each element set."""
    model, last = _Model(), ""
    for count, keyword in enumerate(keywords_of(Deck(data, path))):
        check_count(count, "keywords", _MOST_KEYWORDS)
        _refuse_features(keyword)
        model.take(keyword)
        last = keyword.name
    _check_end(data, model, last)
    return model.cells()


def _check_end(data: bytes, model: "_Model", last: str) -> None:
    """Look for signs that a file is cut short, since the format has no mark for its end."""
    if model.open:
        raise cut_short(f"it has no *END {model.open[-1]}")
    if not model.instances and (len(model.parts) > 1 or (model.parts and b"Abaqus/CAE" in data)):
        raise cut_short("it has a *PART, and no *INSTANCE to place it")
    if data.endswith((b"\n", b"\r")):
        return
    if last == "ELEMENT" and not model.top.nodes_in_use.issuperset(model.top.nodes):
        raise cut_short("its last line of elements has no line break after it, and some nodes are unused")
    if any(name != last and name.startswith(last) for name in (*_OF_THE_MESH, "ASSEMBLY", "INCLUDE")):
        raise cut_short("it ends in the middle of a keyword")


def _refuse_features(keyword: Keyword) -> None:
    where = f"line {keyword.line} has *{keyword.name}"
    if keyword.name in _GENERATORS:
        raise MeshError(f"{where}, which is not read. Export the mesh with every node and element listed.")
    if keyword.name in _OF_THE_MESH:
        for parameter in {"INPUT", "FILE", "LIBRARY"} & set(keyword.parameters):
            raise MeshError(f"{where} with {parameter}=, which is not followed. Use *INCLUDE on the next line.")


class _Model:
    """Follows the keywords into and out of parts and instances."""

    def __init__(self) -> None:
        self.top = self.current = Part()
        self.parts: dict[str, Part] = {}
        self.instances: dict[str, _Instance] = {}
        self.open: list[str] = []
        self.axes = GLOBAL

    def take(self, keyword: Keyword) -> None:
        if keyword.name == "NODE":
            self.current.add_nodes(keyword, self.axes)
        elif keyword.name == "ELEMENT":
            self.current.add_elements(keyword)
        elif keyword.name == "ELSET":
            self.current.add_set(keyword)
        elif keyword.name == "SYSTEM":
            self.axes = _system(keyword)
        elif keyword.name in _WITHIN:
            self._start(keyword)
        elif (name := keyword.name.removeprefix("END")) in _WITHIN:
            if self.open[-1:] != [name]:
                raise damaged(f"line {keyword.line} ends a *{name} that has not begun")
            self.open.pop()
            self.current, self.axes = self.top, GLOBAL

    def _start(self, keyword: Keyword) -> None:
        if self.open != _WITHIN[keyword.name]:
            raise damaged(f"*{keyword.name} on line {keyword.line} is out of place")
        self.open.append(keyword.name)
        if keyword.name == "ASSEMBLY":
            return
        if self.axes is not GLOBAL:
            raise MeshError(f"has a *SYSTEM in force at the *{keyword.name} on line {keyword.line}. Move it inside.")
        name, self.current = keyword.required("NAME"), Part()
        if name.casefold() in (self.parts if keyword.name == "PART" else self.instances):
            raise damaged(f"it has more than one *{keyword.name} named {name!r}")
        if keyword.name == "PART":
            self.parts[name.casefold()] = self.current
        elif part := self.parts.get(keyword.required("PART").casefold()):
            self.instances[name.casefold()] = _Instance(name, [part, self.current], _position(keyword))
        else:
            raise damaged(f"the instance {name!r} is of the part {keyword.required('PART')!r}, which is missing")
        check_count(len(self.parts) + len(self.instances), "parts and instances", _MOST_PARTS)

    def cells(self) -> Cells:
        unplaced = [] if self.instances else list(self.parts)  # one part alone stands where it is drawn
        instances = [*self.instances.values(), *(_Instance(name, [self.parts[name]], GLOBAL) for name in unplaced)]
        instances.append(_Instance("", [self.top], GLOBAL))
        every = [part for instance in instances for part in instance.parts]
        check_count(sum(len(part.nodes) for part in every), "nodes")
        check_count(sum(len(part.elements) for part in every), "cells")
        sets, node_count, cell_count = Sets(), 0, 0
        points, corners = [], []
        for name, parts, axes in instances:
            points.append(axes.to_global(_gathered(parts, "points").reshape(-1, 3)))
            corners.append(node_count + _corners(parts, points[-1]))
            sets.add(name, parts, cell_count)
            node_count += len(points[-1])
            cell_count += sum(len(part.elements) for part in parts)
        sizes, as_written = _gathered(every, "sizes"), _gathered(every, "as_written").reshape(-1, 3)
        return Cells(np.concatenate(points), sizes, joined(corners), sets.groups.whole(), as_written=as_written)


def _corners(parts: list[Part], points: Array) -> Array:
    """Return the elements' corners, as places among the `points` of some parts.

    A three-node line runs end, middle, end. meshio writes end, end, middle, so the farther node is taken as the end.
    """
    corners, rivals = (
        index_nodes(_gathered(parts, "nodes"), points, _gathered(parts, field)) for field in ("corners", "rivals")
    )
    starts = points[np.roll(corners, 1)]
    own, rival = (np.linalg.norm(points[nodes] - starts, axis=1) for nodes in (corners, rivals))
    return np.where(rival > own, rivals, corners)


def _gathered(parts: list[Part], field: str) -> Array:
    return np.concatenate([getattr(part, field) for part in parts])


def _system(keyword: Keyword) -> Axes:
    """Return the axes of *SYSTEM: an origin, then perhaps a point on x, then perhaps one in the xy plane."""
    first, second = next(keyword.rows, None), next(keyword.rows, None)
    if first is None:
        return GLOBAL
    origin, on_x = np.reshape(first.reals(0, 6), (2, 3))
    if len(first.fields) <= 3:
        return GLOBAL._replace(origin=origin)
    z = np.cross(on_x - origin, second.reals(0, 3) - origin) if second else GLOBAL.directions[2]
    return axes_from(origin, z, on_x - origin)


def _position(keyword: Keyword) -> Axes:
    """Return the axes of an instance, which is first moved, and then turned about a line through two points."""
    moved, turned = next(keyword.rows, None), next(keyword.rows, None)
    if next(keyword.rows, None) or (moved and len(moved.fields) > 3) or (turned and len(turned.fields) != 7):
        raise damaged(f"*INSTANCE on line {keyword.line} is not followed by a translation and then a rotation")
    shift = np.array(moved.reals(0, 3) if moved else GLOBAL.origin)
    if turned is None or not (degrees := turned.reals(6, 1)[0]):
        return GLOBAL._replace(origin=shift)
    start, end = np.reshape(turned.reals(0, 6), (2, 3))
    if not (length := np.linalg.norm(end - start)) > 0:
        raise damaged(f"the rotation on line {turned.line} has no axis")
    directions = Rotation.from_rotvec(degrees * (end - start) / length, degrees=True).as_matrix().T
    return Axes(start + (shift - start) @ directions, directions)
