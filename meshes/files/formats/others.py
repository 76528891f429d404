"""Reads the formats that we do not vouch for through meshio, in a process with limits on time and memory."""

import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

from meshes.files.cells import Cells, cut_short, damaged, groups_of_arrays, in_space, joined, not_a_slab
from meshes.files.cursor import integers
from meshes.files.precision import in_double
from slabmodel.basics.errors import MeshError
from slabmodel.basics.shapes import Array

_CORNERS = {"vertex": 1, "line": 2, "triangle": 3, "quad": 4, "polygon": 3}
_SECONDS, _SECONDS_PER_MB = 10, 3  # of the processor's time
_WAITS = 10  # times as long by the clock, for a machine that is busy
_MOST_MEMORY = 1_500_000_000
_CURE = "Export it again, as gmsh's .msh."


def read_other(path: Path, data: bytes) -> Cells:
    """Return the cells that meshio finds in a file."""
    _check_whole(path.suffix.lower(), data)
    with tempfile.TemporaryDirectory() as folder:
        saved = Path(folder) / "found.npz"
        _run_meshio(path, saved, _SECONDS + _SECONDS_PER_MB * len(data) / 1e6)
        with np.load(saved, allow_pickle=False) as archive:
            cells = _cells(dict(archive))
    faces = re.search(rb"element face (\d+)", data.partition(b"end_header")[0]) if data.startswith(b"ply") else None
    if faces and int(faces[1]) != len(cells.sizes):
        raise cut_short("it holds fewer faces than it promises")
    return cells


def _check_whole(suffix: str, data: bytes) -> None:
    """Refuse what meshio would read as only a part of the mesh."""
    is_binary_stl = len(data) == 84 + 50 * int.from_bytes(data[80:84], "little")
    if suffix == ".stl" and not is_binary_stl and b"endsolid" not in data.rpartition(b"endfacet")[2].lower():
        raise cut_short("it has neither the length of a binary STL file nor the endsolid of one in text")
    if suffix in (".dat", ".tec") and len(re.findall(rb"(?im)^[ \t]*ZONE\b", data)) > 1:
        raise MeshError(f"has several Tecplot zones, and only one can be read. {_CURE}")
    if suffix == ".wkt" and data.count(b"(") != data.count(b")"):
        raise cut_short("its brackets do not close")


def _run_meshio(path: Path, saved: Path, seconds: float) -> None:
    command = [sys.executable, "-P", str(Path(__file__).with_name("meshio_script.py")), str(path), str(saved)]
    settings = {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
    settings |= {"PYTHONWARNINGS": "ignore", "PYTHONIOENCODING": "utf-8", "COLUMNS": "1000"}
    with saved.with_suffix(".log").open("w+b") as log:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=os.environ | settings)
        try:
            _watch(process, seconds)
        finally:
            for each in _family(process):
                with suppress(psutil.Error):
                    each.kill()
            process.kill()
            process.wait()
        if process.returncode:
            log.seek(0)
            said = " ".join(log.read(300).decode(errors="replace").split())
            raise MeshError(f"cannot be read as a mesh ({said or 'meshio stopped'}). {_CURE}")


def _watch(process: subprocess.Popen, seconds: float) -> None:
    """Wait for a process, unless it passes a limit."""
    deadline = time.monotonic() + _WAITS * seconds
    while process.poll() is None:
        with suppress(psutil.Error):
            family = _family(process)
            if sum(each.memory_info().rss for each in family) > _MOST_MEMORY:
                raise MeshError(f"takes over {_MOST_MEMORY / 1e9:g} GB to read, so it is likely damaged. {_CURE}")
            if sum(sum(each.cpu_times()[:2]) for each in family) > seconds:
                deadline = 0
        if time.monotonic() > deadline:
            raise MeshError(f"takes over {seconds:.0f} s to read, so it is likely damaged. {_CURE}")
        time.sleep(0.02)


def _family(process: subprocess.Popen) -> list[psutil.Process]:
    """Return a running process with its children, as on Windows the Python of a venv starts the real one."""
    with suppress(psutil.Error):
        if process.poll() is None:
            own = psutil.Process(process.pid)
            return [own, *own.children()] if psutil.WINDOWS else [own]
    return []


def _cells(found: dict[str, Array]) -> Cells:
    def named(prefix: str) -> dict[str, Array]:
        return {key.removeprefix(prefix): value for key, value in found.items() if key.startswith(prefix)}

    blocks = []
    for kind, block in zip(found["kinds"].tolist(), named("block/").values(), strict=True):
        if not len(block):
            continue
        if (shape := kind.rstrip("0123456789")) not in _CORNERS:
            raise not_a_slab(f"{shape} cells")
        if block.ndim != 2 or block.shape[1] < _CORNERS[shape]:
            raise cut_short(f"a {shape} lacks some nodes")
        blocks.append(integers(block if shape == "polygon" else block[:, : _CORNERS[shape]]))
    if found["points"].ndim != 2:
        raise damaged("it has no points")
    points, step = in_double(in_space(found["points"]))
    sizes = joined([np.full(len(block), block.shape[1]) for block in blocks])
    arrays = {name: integers(values) for name, values in named("array/").items() if len(values) == len(sizes)}
    return Cells(points, sizes, joined(blocks), named("set/") | groups_of_arrays(arrays, named("field/"), sizes), step)
