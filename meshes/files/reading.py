"""Reads a user's mesh through meshio."""

import io
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from meshes.triangles.slab_mesh import ROUND_OFF
from slabmodel.basics.errors import MeshError
from slabmodel.basics.shapes import SNAP, Array
from slabmodel.files.output import PathLike

MOST_BYTES = 200_000_000
CORNERS = {"vertex": 1, "line": 2, "triangle": 3}


class MeshFile(NamedTuple):
    """Triangles from a file. A group is a set of points, edges or triangles: (cell, corner)."""

    points: Array
    triangles: Array
    groups: dict[str, Array]


def read_mesh(path: PathLike) -> MeshFile:
    """Read triangles in a level plane. Nodes in one place become one, and mid-side nodes are dropped."""
    raw = _load(Path(path))
    kinds = [block.type.rstrip("0123456789") for block in raw.cells]
    if others := set(kinds) - set(CORNERS):
        raise MeshError(f"{path}: has {min(others)} cells. Mesh the slab's plan with triangles alone.")
    if "triangle" not in kinds:
        raise MeshError(f"{path}: has no triangles. In gmsh, put the surfaces in a physical group too.")
    points = np.asarray(raw.points, dtype=float)
    if not np.isfinite(points).all() or any(
        b.data.min() < 0 or b.data.max() >= len(points) for b in raw.cells if len(b)
    ):
        raise MeshError(f"{path}: has a node that is missing or is not a finite point. Export it again.")
    pairs = KDTree(points[:, :2]).query_pairs(ROUND_OFF, output_type="ndarray")
    same = sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(points),) * 2)
    _, first, number = np.unique(
        sparse.csgraph.connected_components(same, directed=False)[1], return_index=True, return_inverse=True
    )
    blocks = [block.data[:, : CORNERS[kind]] for block, kind in zip(raw.cells, kinds, strict=True)]
    corners = np.concatenate([block for block in blocks if block.shape[1] == 3])
    if np.ptp(points[corners][..., 2:].ravel() if points.shape[1] > 2 else [0]) > SNAP:
        raise MeshError(f"{path}: its triangles are not in one level plane. Draw the slab in x and y, in m.")
    groups = {name: _distinct(number[cells]) for name, cells in _groups(raw, blocks).items()}
    return MeshFile(points[first, :2], _distinct(number[corners]), groups)


def _load(path: Path) -> Any:
    import meshio

    if not path.is_file():
        raise MeshError(f"{path}: there is no such mesh file. Check the path.")
    if path.stat().st_size > MOST_BYTES:
        raise MeshError(f"{path}: is larger than the limit of {MOST_BYTES // 10**6} MB. Use a coarser mesh.")
    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            return meshio.read(path, "gmsh" if path.suffix.lower() == ".msh" else None)
    except (Exception, SystemExit) as error:  # meshio's readers raise anything, and it exits on some faults
        cause = "" if isinstance(error, SystemExit) else f" ({error})"
        raise MeshError(f"{path}: cannot be read as a mesh{cause}. Export it again, as gmsh's .msh.") from None


def _distinct(cells: Array) -> Array:
    return np.unique(np.sort(cells, axis=1), axis=0)


def _groups(raw: Any, blocks: list[Array]) -> dict[str, Array]:
    """Return each named group's cells of the highest dimension."""
    chosen = {name: picks for name, picks in raw.cell_sets.items() if not name.startswith("gmsh:")}
    if not chosen and (tags := raw.cell_data.get("gmsh:physical")):
        for name, (tag, dimension) in raw.field_data.items():
            chosen[name] = [(own == tag) & (b.shape[1] == dimension + 1) for own, b in zip(tags, blocks, strict=True)]
    groups = {}
    for name, picks in chosen.items():
        parts = [block[own] for block, own in zip(blocks, picks, strict=False) if own is not None and len(own)]
        if widest := max((part.shape[1] for part in parts if len(part)), default=0):
            groups[name] = np.concatenate([part for part in parts if part.shape[1] == widest])
    return groups
