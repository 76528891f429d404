"""Reads VTK's XML format for an unstructured grid, in one piece or several."""

from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from meshes.files.cells import Cells, check_count, damaged, in_space, joined
from meshes.files.cursor import integers
from meshes.files.formats.vtk_cells import vtk_cells
from meshes.files.formats.vtu_arrays import Document
from meshes.files.precision import in_double
from slabmodel.basics.errors import MeshError
from slabmodel.basics.shapes import Array


class _Piece(NamedTuple):
    points: Array
    step: float
    types: Array
    counts: Array
    nodes: Array
    arrays: dict[str, Array]


def read_vtu(data: bytes) -> Cells:
    """Return the cells of a VTU file, with a group for each value of an integer array on them."""
    document = Document(data)
    elements = document.root.findall("UnstructuredGrid/Piece")
    if not elements:
        raise MeshError("holds no piece of an UnstructuredGrid. Save the mesh as an unstructured grid.")
    check_count(sum(abs(int(each.attrib["NumberOfPoints"])) for each in elements), "nodes")
    check_count(sum(abs(int(each.attrib["NumberOfCells"])) for each in elements), "cells")
    pieces = [_piece(document, each) for each in elements if int(each.attrib["NumberOfCells"])]
    if not pieces:
        raise MeshError("has no cells. Export the mesh with its triangles or quadrilaterals.")
    firsts = np.cumsum([0, *(len(piece.points) for piece in pieces[:-1])])
    shared = [name for name in pieces[0].arrays if all(name in piece.arrays for piece in pieces)]
    return vtk_cells(
        np.concatenate([piece.points for piece in pieces]),
        joined([piece.types for piece in pieces]),
        joined([piece.counts for piece in pieces]),
        joined([piece.nodes + first for piece, first in zip(pieces, firsts, strict=True)]),
        {name: joined([piece.arrays[name] for piece in pieces]) for name in shared},
        _fields(document) if "gmsh:physical" in shared else {},
        max(piece.step for piece in pieces),
    )


def _piece(document: Document, piece: Element) -> _Piece:
    def of_cells(name: str, count: int) -> Array:
        return integers(document.numbers(piece.find(f"Cells/DataArray[@Name='{name}']"), count, name))

    node_count, cell_count = int(piece.attrib["NumberOfPoints"]), int(piece.attrib["NumberOfCells"])
    given = piece.find("Points/DataArray")
    width = 2 if given is not None and given.get("NumberOfComponents") == "2" else 3
    points, step = in_double(in_space(document.numbers(given, width * node_count, "points").reshape(-1, width)))
    ends = of_cells("offsets", cell_count)
    nodes = of_cells("connectivity", int(ends[-1]))
    if ((nodes < 0) | (nodes >= node_count)).any():
        raise damaged("a cell uses a node that is missing")
    arrays = {
        each.get("Name", ""): document.numbers(each, cell_count, each.get("Name", ""))
        for each in piece.iterfind("CellData/DataArray")
        if "Int" in each.get("type", "") and each.get("NumberOfComponents", "") in ("", "1")
    }
    return _Piece(points, step, of_cells("types", cell_count), np.diff(ends, prepend=0), nodes, arrays)


def _fields(document: Document) -> dict[str, Array]:
    return {
        each.get("Name", ""): document.numbers(each, 2, each.get("Name", ""))
        for each in document.root.iterfind("UnstructuredGrid/FieldData/DataArray[@NumberOfTuples='2']")
        if "Int" in each.get("type", "") and each.get("NumberOfComponents", "") in ("", "1")
    }
