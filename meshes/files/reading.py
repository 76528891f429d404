"""Reads a user's mesh file as triangles in plan, with its groups."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from meshes.files.cells import Cells, by_value, check_count, cut_short, damaged, joined
from meshes.files.contents import contents, without_mark
from meshes.files.formats.abaqus import read_abaqus
from meshes.files.formats.msh import read_msh
from meshes.files.formats.nastran import read_nastran
from meshes.files.formats.others import read_other
from meshes.files.formats.vtk import read_vtk
from meshes.files.formats.vtu import read_vtu
from meshes.files.precision import join_nodes, tolerance_of
from meshes.files.splitting import triangles_of
from slabmodel.basics.errors import MeshError
from slabmodel.basics.shapes import SNAP, Array
from slabmodel.files.output import PathLike

_READERS = {".msh": read_msh, ".vtu": read_vtu, ".vtk": read_vtk}
_READERS_OF_DECKS = {".inp": read_abaqus, ".bdf": read_nastran, ".nas": read_nastran, ".fem": read_nastran}
_FARTHEST = 1e9


class MeshFile(NamedTuple):
    """Triangles from a file, and the groups of its points, lines and triangles."""

    points: Array  # (node, xy)
    triangles: Array  # (triangle, corner)
    tolerance: float  # how far the file's rounding may have put a node off a line, in m
    groups: dict[str, Array]  # the file's cells in each
    parts: dict[int, tuple[Array, Array]]  # by their count of corners: (part, corner), and the cell that each is from

    def members(self, group: str) -> dict[int, Array]:
        """Return whichever of points, lines and triangles a group has, as (part, corner) by the count of corners."""
        chosen = {size: parts[np.isin(cells, self.groups[group])] for size, (parts, cells) in self.parts.items()}
        return {size: _distinct(parts) for size, parts in chosen.items() if len(parts)}


def read_mesh(path: PathLike) -> MeshFile:
    """Read a mesh in a level plane. Nodes in one place become one, and mid-side nodes are dropped."""
    try:
        with np.errstate(all="ignore"):  # a damaged file holds any numbers, and those that matter are checked
            return _in_plan(_cells(Path(path)))
    except MeshError as error:
        raise MeshError(f"{path}: {error}") from None


def _cells(path: Path) -> Cells:
    data, suffix = contents(path), path.suffix.lower()
    try:
        if suffix in _READERS:
            return _READERS[suffix](without_mark(data))
        if suffix in _READERS_OF_DECKS:
            return _READERS_OF_DECKS[suffix](without_mark(data), path)
        return read_other(path, data)
    except (ValueError, LookupError, OverflowError) as error:
        raise cut_short(f"a heading or a number is missing or wrong ({error!s:.100})") from None
    except OSError as error:
        raise MeshError(f"cannot be read ({error}). Export it as one file, in gmsh's .msh.") from None


def _in_plan(cells: Cells) -> MeshFile:
    _check(cells)
    on_slab = cells.points[np.unique(cells.corners[np.repeat(cells.sizes > 2, cells.sizes)])]
    if np.ptp(on_slab[:, 2]) > SNAP:
        raise MeshError("its triangles are not in one level plane. Draw the slab in x and y, in m.")
    tolerance = tolerance_of(cells, on_slab[:, :2])
    used, corners = np.unique(cells.corners, return_inverse=True)
    points, number = join_nodes(cells.points[used, :2], tolerance)
    parts = _parts(points, cells.sizes, number[corners])
    return MeshFile(points, _distinct(parts[3][0]), tolerance, cells.groups, parts)


def _check(cells: Cells) -> None:
    if not (cells.sizes > 2).any():
        raise MeshError(
            "has no triangles or quadrilaterals. Check that it is whole. "
            "In gmsh, mesh the surfaces and put them in a physical group too."
        )
    check_count(int(np.maximum(cells.sizes - 2, 1).sum()), "cells")
    if cells.corners.min() < 0 or cells.corners.max() >= len(cells.points):
        raise damaged("a cell uses a node that is missing")
    if not (np.abs(cells.points[cells.corners]) < _FARTHEST).all():
        raise damaged(f"a node is not a finite point within {_FARTHEST:g} m of the origin")


def _parts(points: Array, sizes: Array, corners: Array) -> dict[int, tuple[Array, Array]]:
    found: dict[int, list[tuple[Array, Array]]] = {1: [], 2: [], 3: []}
    starts = np.cumsum(sizes) - sizes
    for size, cells in by_value(sizes):
        nodes = corners[starts[cells, None] + np.arange(size)]
        if size > 2:
            triangles, owners = triangles_of(points, nodes)
            found[3].append((triangles, cells[owners]))
        else:
            is_point = nodes[:, 0] == nodes[:, -1]  # as an upright line is, in plan
            found[1].append((nodes[is_point, 0], cells[is_point]))
            found[2].append((nodes[~is_point], cells[~is_point]))
    return {
        size: (joined([nodes for nodes, _ in own]).reshape(-1, size), joined([cells for _, cells in own]))
        for size, own in found.items()
    }


def _distinct(cells: Array) -> Array:
    return np.unique(np.sort(cells, axis=1), axis=0)
