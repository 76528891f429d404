"""How far strip moments are from those of a much finer mesh. Prints the table in docs/accuracy.md.

Run it as: python benchmarks/accuracy.py [mindlin|kirchhoff]
"""

import sys

import numpy as np
from floors import FLOORS

import slabwright as sw
from fea.refining.accuracy import _finer
from fea.results.result import Result
from fea.solution import Solution
from fea.solving.system import System

TOLERANCE = 0.005
FINE = 60_000


def moments(result):
    """Every strip's diagram of greatest and least moment under 1.2 G + 1.5 Q, over all patterns."""
    strips = result.envelope({"G": 1.2, "Q": 1.5}).strips()
    return {strip.name: np.array([strip.moment_max, strip.moment_min]) for strip in strips}


def much_finer(default):
    """A new mesh at a third of the size, then refined where its error is greatest."""
    solution = sw.analyse(default.floor, default.theory, default.mesh_size / 3).inner
    while solution.system.mesh.count < FINE:
        solution = Solution(System(solution.system.plan, _finer(solution), default.theory == "mindlin"))
    return Result(solution)


def error(result, exact):
    """The greatest difference in any strip, as a percentage of that strip's largest moment."""
    found = moments(result)
    return 100 * max(np.abs(found[name] - exact[name]).max() / np.abs(exact[name]).max() for name in exact)


def main(theory="mindlin"):
    print("| Floor | Triangles | Error | With tolerance: triangles | Estimate | Error | Reference triangles |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for floor in FLOORS:
        default, refined = sw.analyse(floor, theory), sw.analyse(floor, theory, tolerance=TOLERANCE)
        fine = much_finer(default)
        exact = moments(fine)
        cells = [
            floor.name,
            f"{default.triangles:,}",
            f"{error(default, exact):.2f} %",
            f"{refined.triangles:,}",
        ]
        cells += [
            f"{100 * refined.accuracy.estimate:.2f} %",
            f"{error(refined, exact):.2f} %",
            f"{fine.triangles:,}",
        ]
        print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
