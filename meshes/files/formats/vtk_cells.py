"""Turns VTK's cells into points, lines and polygons."""

from collections.abc import Iterator, Mapping

import numpy as np

from meshes.files.cells import Cells, by_value, check_count, damaged, groups_of_arrays, joined, not_a_slab
from slabmodel.basics.shapes import Array, counted

POLY_VERTEX, POLY_LINE, STRIP, POLYGON = 2, 4, 6, 7
_EMPTY, _PIXEL = 0, 8
_RUNS = {POLY_VERTEX: 1, POLY_LINE: 2, STRIP: 3}  # every so many nodes in a row are a cell
_FIXED = {1: (1, 1), 3: (2, 2), 5: (3, 3), _PIXEL: (4, 4), 9: (4, 4)}  # by type: corners, nodes
_FIXED |= {21: (2, 3), 22: (3, 6), 23: (4, 8), 28: (4, 9), 30: (4, 6), 34: (3, 7), 35: (2, 4)}
_ANY_ORDER = {68: 2, 69: 3, 70: 4, 75: 2, 76: 3, 77: 4}  # Lagrange and Bézier: corners
_SOLIDS = {10: "tetra", 24: "tetra", 11: "voxel", 12: "hexahedron", 25: "hexahedron", 13: "wedge", 14: "pyramid"}


def vtk_cells(
    points: Array,
    types: Array,
    counts: Array,
    nodes: Array,
    arrays: Mapping[str, Array],
    fields: Mapping[str, Array],
    step: float,
) -> Cells:
    """Return cells from their `types`, their `counts` of nodes and those `nodes`. Integer `arrays` group them."""
    check_count(len(points), "nodes")
    check_count(len(types), "cells")
    if len(types) != len(counts) or (counts < 0).any() or (counts > len(nodes)).any() or counts.sum() != len(nodes):
        raise damaged("its lists of cells do not agree in length")
    starts = np.cumsum(counts) - counts
    owners, sizes, corners = [], [], []
    for kind, cells in by_value(types):
        for owner, places in _parts(kind, counts[cells]):
            own = nodes[starts[cells[owner], None] + places]
            if kind == STRIP:  # a strip repeats a node to turn a corner
                is_real = (own != np.roll(own, 1, axis=1)).all(axis=1)
                owner, own = owner[is_real], own[is_real]
            owners.append(cells[owner])
            sizes.append(np.full(len(own), own.shape[1]))
            corners.append(own)
    groups = groups_of_arrays({name: values[joined(owners)] for name, values in arrays.items()}, fields, joined(sizes))
    return Cells(points, joined(sizes), joined(corners), groups, step)


def _parts(kind: int, counts: Array) -> Iterator[tuple[Array, Array]]:
    """Yield parts of one size: the cell that each is from, and where its corners come among that cell's nodes."""
    if kind in _RUNS:
        parts = np.maximum(counts - _RUNS[kind] + 1, 0)
        check_count(parts.sum(), "cells")
        owner, first = counted(parts)
        yield owner, first[:, None] + np.arange(_RUNS[kind])
    elif kind == POLYGON:
        if (counts < 3).any():
            raise damaged("a polygon has fewer than three corners")
        for size, owner in by_value(counts):
            yield owner, np.arange(size)
    elif kind in _FIXED or kind in _ANY_ORDER:
        size = _FIXED[kind][0] if kind in _FIXED else _ANY_ORDER[kind]
        if (counts != _FIXED[kind][1] if kind in _FIXED else counts < size).any():
            raise damaged(f"a cell of VTK's type {kind} has the wrong number of nodes")
        yield np.arange(len(counts)), np.array([0, 1, 3, 2]) if kind == _PIXEL else np.arange(size)
    elif kind != _EMPTY or counts.any():
        raise not_a_slab(f"{_SOLIDS[kind]} cells" if kind in _SOLIDS else f"cells of VTK's type {kind}")
