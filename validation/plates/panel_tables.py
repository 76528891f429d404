"""The standard's two tables for panels on four sides: A from its closed form, and B afresh from the plate."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from codecheck.as3600 import tables
from codecheck.as3600.coefficients import panel_moments, yield_line_coefficients
from fea.analysis import analyse
from slabmodel.parts.members import Support
from validation.plates.classical import SIDE, plate, rectangle
from validation.rows import Row, known

CASES = range(1, 10)
_HIGH_IN_THE_TABLE = (3, 5, 8)  # at Ly/Lx = 1


def table_a() -> Iterator[Row]:
    """Check that the closed form rounds to every value."""
    for case in CASES:
        for ratio in tables.RATIOS:
            printed, found = panel_moments(1, ratio, case, 1, "A"), yield_line_coefficients(1, ratio, case)
            yield Row(f"Table A, case {case}, Ly/Lx = {ratio:g}: beta_x", printed.mx, found[0], 0.0005)
        yield Row(f"Table A, case {case}: beta_y", printed.my, yield_line_coefficients(1, 1, case)[1], 0.0005)


@cache
def elastic(case: int, ratio: float) -> tuple[float, ...]:
    """Return the peak mx, my, and their hogging at the edges, in q Lx^2: thin plate, Poisson's ratio 0.2."""
    a, b, c, d = rectangle(ratio)
    long, short = tables.DISCONTINUOUS[case - 1]
    kinds: Any = ["simple" if n < count else "fixed" for count in (long, short) for n in (0, 1)]
    floor = plate(
        rectangle(ratio),
        supports=[
            Support(line=line, kind=kind) for line, kind in zip([(a, d), (b, c), (a, b), (d, c)], kinds, strict=True)
        ],
    )
    response = analyse(floor.replace(concrete=floor.concrete.replace(nu=0.2)), "kirchhoff")["Q"]
    found = response.at(*np.meshgrid(np.linspace(0, SIDE, 41), np.linspace(0, ratio * SIDE, 61)))
    return tuple(float(peak) / SIDE**2 for peak in (found.mx.max(), found.my.max(), -found.mx.min(), -found.my.min()))


def table_b() -> Iterator[Row]:
    """Set the table against the plate. Its long-span values are set against the plate's greatest at any ratio."""
    for case in CASES:
        name, (long, short) = f"Table B, case {case}", tables.DISCONTINUOUS[case - 1]
        for ratio in tables.RATIOS:
            printed, (mx, _, edge, _) = panel_moments(1, ratio, case, 1), elastic(case, ratio)
            where = f"{name}, Ly/Lx = {ratio:g}"
            if ratio == 1 and case in _HIGH_IN_THE_TABLE:
                yield known(f"{where}: beta_x", printed.mx, mx, "the table is higher than the elastic plate")
            else:
                yield Row(f"{where}: beta_x", printed.mx, mx, 0.001)
            if long < 2:
                yield known(
                    f"{where}: alpha_x beta_x",
                    printed.mx_edge,
                    edge,
                    "the table's edge moment is not quite the elastic peak",
                )
        _, my, _, edge = np.max([elastic(case, ratio) for ratio in tables.RATIOS], axis=0)
        yield known(f"{name}: beta_y", printed.my, my, "one value serves for every ratio")
        if short < 2:
            yield known(f"{name}: alpha_y beta_y", printed.my_edge, edge, "the table is below the elastic peak")
