"""Commands as whole processes, imports and all."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EXAMPLE = Path(__file__).parents[2] / "examples" / "flat_plate.toml"


def _seconds(*arguments):
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "slabwright", *arguments], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def run_with_and_without_out(repeats=5):
    """The median wall times of `run` on the example. They take turns, after a first pair that fills the caches."""
    plain, out = [], []
    for _ in range(int(repeats) + 1):
        with tempfile.TemporaryDirectory() as folder:
            plain.append(_seconds("run", EXAMPLE))
            out.append(_seconds("run", EXAMPLE, "--out", folder))
    return {"plain": statistics.median(plain[1:]), "out": statistics.median(out[1:])}


if __name__ == "__main__":
    print(run_with_and_without_out(*sys.argv[1:]))
