"""Has a file parsed in another process, within limits on time and memory."""

import pickle
import subprocess
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from slabmodel.basics.errors import ModelError
from slabmodel.drawings.ifc.elements import Building
from slabmodel.drawings.ifc.parsing import parse
from slabmodel.drawings.sketch import check_size

MOST_BYTES = 300_000_000
_SECONDS, _SECONDS_PER_MB = 40, 10
_MEMORY, _MEMORY_PER_BYTE = 2_000_000_000, 30
_CHILD = f"""
import pickle, sys
sys.path[:], path = pickle.load(sys.stdin.buffer)
from {__name__} import answer
answer(path)
"""
_MARK = b"\n--- building ---\n"  # ifcopenshell may print before it


def load_building(path: Path) -> Building:
    """Return the building in an IFC file."""
    check_size(path, MOST_BYTES)
    with path.open("rb") as file:
        start = file.read(4096)
        file.seek(max(path.stat().st_size - 4096, 0))
        end = file.read()
    if b"ISO-10303-21" not in start:
        raise ModelError("is not IFC in its plain text form. Export it as .ifc; if it is zipped, unzip it.")
    if b"END-ISO-10303-21" not in end:
        raise ModelError("is cut short: it has no last line. Copy or export it again.")
    if find_spec("ifcopenshell") is None:
        raise ModelError('reading IFC needs the extra "ifc". From the repository, run: pip install ".[ifc]"')
    seconds = _SECONDS + _SECONDS_PER_MB * path.stat().st_size / 1e6
    try:
        request = pickle.dumps((sys.path, str(path.absolute())))
        done = subprocess.run([sys.executable, "-P", "-c", _CHILD], input=request, capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        raise ModelError(f"was not read within {seconds:.0f} s. Export the storeys that matter alone.") from None
    found = pickle.loads(done.stdout.partition(_MARK)[2]) if not done.returncode and _MARK in done.stdout else "a crash"
    if isinstance(found, Building):
        return found
    raise (
        found
        if isinstance(found, ModelError)
        else ModelError(f"cannot be read as IFC; it may be damaged ({found}). Export it again.")
    )


def answer(path: str) -> None:
    """In the other process: print the building, or why there is none."""
    found: object
    try:
        import ifcopenshell.geom  # noqa: F401  (loaded before memory is limited)

        _limit_memory(_MEMORY + _MEMORY_PER_BYTE * Path(path).stat().st_size)
        found = parse(path)
    except ModelError as error:
        found = error
    except Exception as error:  # a damaged file can raise anything
        found = f"{type(error).__name__}: {error!s:.150}"
    sys.stdout.buffer.write(_MARK + pickle.dumps(found))


def _limit_memory(more: int) -> None:
    import psutil

    with suppress(AttributeError, OSError, ValueError, psutil.Error):  # not every system has limits
        process = psutil.Process()
        process.rlimit(psutil.RLIMIT_AS, (process.memory_info().vms + more, process.rlimit(psutil.RLIMIT_AS)[1]))
