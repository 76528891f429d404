"""A script that has meshio read a file and saves what it found: `python meshio_script.py mesh found.npz`.

It runs in a process of its own, since on a damaged file meshio may print, exit, loop or fill the memory.
"""

import builtins
import io
import sys
from typing import Any

import numpy as np

_MOST_EMPTY_READS = 1000
_open = builtins.open


class _StopsAtTheEnd:
    """Several of meshio's readers wait for ever for a line that a file which is cut short does not have."""

    empty_reads = 0

    def readline(self, *size: Any) -> Any:
        line = super().readline(*size)  # type: ignore[misc]
        self.empty_reads += not line
        if self.empty_reads > _MOST_EMPTY_READS:
            raise EOFError("it is cut short")
        return line


class _Bytes(_StopsAtTheEnd, io.BufferedReader):
    pass


class _Text(_StopsAtTheEnd, io.TextIOWrapper):
    pass


def _guarded_open(file: Any, mode: str = "r", *more: Any, **options: Any) -> Any:
    if more or options or mode not in ("r", "rt", "rb"):
        return _open(file, mode, *more, **options)
    stream = _Bytes(io.FileIO(file))
    if stream.peek(3)[:3] == b"\xef\xbb\xbf" and not str(file).lower().endswith(".stl"):
        stream.read(3)
    return stream if mode == "rb" else _Text(stream, errors="replace")


def _arrays(path: str) -> dict[str, Any]:
    """Return a mesh as named arrays. Cells are numbered through all blocks."""
    import meshio

    builtins.open = _guarded_open
    mesh = meshio.read(path)
    counts = [len(block) for block in mesh.cells]
    every = np.split(np.arange(sum(counts)), np.cumsum(counts)[:-1])
    found = {"points": mesh.points, "kinds": np.array([block.type for block in mesh.cells], dtype=str)}
    found |= {f"block/{index}": block.data for index, block in enumerate(mesh.cells)}
    for name, picks in mesh.cell_sets.items():
        members = [cells[own] for cells, own in zip(every, picks, strict=False) if own is not None and len(own)]
        if members and not name.startswith("gmsh:"):
            found[f"set/{name}"] = np.concatenate(members)
    for name in {"gmsh:physical", "medit:ref"} & set(mesh.cell_data) if mesh.cells else ():
        found[f"array/{name}"] = np.concatenate(mesh.cell_data[name]).ravel()
    if "gmsh:physical" in mesh.cell_data:
        found |= {f"field/{name}": field for name, field in mesh.field_data.items()}
    return found


if __name__ == "__main__":
    try:
        np.savez(sys.argv[2], **_arrays(sys.argv[1]))
    except Exception as error:  # meshio's readers raise anything
        sys.exit(str(error) or type(error).__name__)
