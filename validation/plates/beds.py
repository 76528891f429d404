"""Thin plates on elastic beds, and on supports that cannot pull, against closed forms and converged solutions."""

import math
from collections.abc import Iterator
from typing import Any

from scipy.special import kei, keip, kerp

from fea.analysis import analyse
from fea.results.response import Response
from slabmodel.floor import Floor
from validation.rows import Row, within

_BED, _FORCE, _RIGIDITY = 50_000.0, 100.0, 30e6 * 0.2**3 / (12 * 0.96)
_LENGTH = (_RIGIDITY / _BED) ** 0.25
_SINKING = _FORCE / (_BED * _LENGTH**2)


def _solved(corners: Any, bed: float, load: dict[str, Any], lifts: bool = False, **more: Any) -> Response:
    supports = [*more.get("supports", ()), *([{"region": corners, "stiffness": bed, "lifts": lifts}] if bed else [])]
    floor = Floor(
        concrete={"E": 30000, "nu": more.get("nu", 0.2), "unit_weight": 0},
        slab={"thickness": more.get("thickness", 0.2), "outline": corners},
        supports=supports,
        loads=[{"case": "Q", **load}],
    )
    return analyse(floor, "kirchhoff")["Q"]


def _box(x0: float, y0: float, x1: float, y1: float) -> list[tuple[float, float]]:
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def bonded() -> Iterator[Row]:
    """Compare with Hertz's point load, a load on a disc, a point load at a free edge, and Navier's series."""
    wide, point = _box(-6, -6, 6, 6), {"force": _FORCE, "at": (0, 0)}
    found = _solved(wide, _BED, point)
    for distance in (0, 1, 2):
        expected = -_SINKING * kei(distance) / math.tau
        yield within(f"point load on a bed: w at {distance} l", expected, found.at(distance * _LENGTH, 0).w, 0.01)
    for radius in (0.15, 0.3):
        x, disc = radius / _LENGTH, [(radius, 0), {"via": (-radius, 0)}]
        pressure = _FORCE / (math.pi * radius**2)
        centre = _solved(wide, _BED, {"pressure": pressure, "region": disc}).at(0, 0)
        yield within(f"disc of {radius} m on a bed: w", pressure * (1 + x * kerp(x)) / _BED, centre.w, 0.01)
        yield within(f"disc of {radius} m on a bed: m", 1.2 * _FORCE * keip(x) / (math.tau * x), centre.mx, 0.01)
    yield within(
        "point load at a free edge: w", 0.44061 * _SINKING, _solved(_box(-6, 0, 6, 6), _BED, point).at(0, 0).w, 0.01
    )
    rigidity = 30e6 * 0.2**3 / (12 * 0.91)
    for ratio, w, m in ((81, 0.0033472, 0.038754), (625, 0.0015060, 0.015407)):
        square = _solved(
            _box(0, 0, 6, 6), ratio * rigidity / 6**4, {"pressure": 1}, nu=0.3, supports=[{"edges": "all"}]
        )
        yield within(f"simple square, k a^4/D = {ratio}: w", w, square.at(3, 3).w * rigidity / 6**4, 0.01)
        yield within(f"simple square, k a^4/D = {ratio}: m", m, square.at(3, 3).mx / 36, 0.01)


def lifting() -> Iterator[Row]:
    """Compare with a rigid footing, Code_Aster's SSNL130, a point load on a weightless slab, and free corners."""
    footing = _solved(_box(0, 0, 3, 2), 1000, {"force": 300, "at": (2.3, 1)}, True, thickness=1)
    yield within("eccentric footing: peak pressure", 2 * 300 / (3 * 2 * 0.7), footing.at(3, 1).pressure or 0, 0.01)
    at_ends = footing.at(0, 1).w, footing.at(3, 1).w
    yield within("eccentric footing: length in contact", 2.1, 3 * at_ends[1] / (at_ends[1] - at_ends[0]), 0.01)
    # Its pressure of 5 (y - 2)^2 Pa has the resultant of this one, which is all that a rigid plate feels.
    aster = _solved(_box(0, 0, 1, 2), 5, {"pressure": 0.04 / 3, "region": _box(0, 0, 1, 1)}, True, thickness=0.3)
    yield within("SSNL130: sinking", 4 / 1125, aster.at(0.5, 0).w, 0.01)
    yield within("SSNL130: lift", -4 / 3375, aster.at(0.5, 2).w, 0.01)
    free = _solved([(11, 0), {"via": (-11, 0)}], _BED, {"force": _FORCE, "at": (0, 0)}, True)
    yield within("point load, no tension: w", 0.13117 * _SINKING, free.at(0, 0).w, 0.01)
    near, far = (free.at(radius * _LENGTH, 0).w for radius in (2.8, 2.9))
    yield within("point load, no tension: radius in contact / l", 2.8489, 2.8 + 0.1 * near / (near - far), 0.01)
    for nu, w, m, rise in (
        (0, 0.004856, 0.04263, 0.00134),
        (0.2, 0.004506, 0.04805, 0.00092),
        (0.3, 0.004383, 0.05088, 0.00076),
    ):
        square = _solved(_box(0, 0, 6, 6), 0, {"pressure": 1}, nu=nu, supports=[{"edges": "all", "lifts": True}])
        scale = 30e6 * 0.2**3 / (12 * (1 - nu**2)) / 6**4
        yield within(f"corners free to lift, nu {nu}: w", w, scale * square.at(3, 3).w, 0.015)
        yield within(f"corners free to lift, nu {nu}: m", m, square.at(3, 3).mx / 36, 0.015)
        yield within(f"corners free to lift, nu {nu}: rise", rise, -scale * square.at(0, 0).w, 0.015)
