"""Classical plates on the default mesh. Deflection is in q a^4/D, moments in q a^2 and shears in q a."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from fea.analysis import analyse
from fea.results.response import Response
from slabmodel.floor import Floor
from slabmodel.parts.loads import Load
from slabmodel.parts.members import Support
from slabmodel.parts.slab import Concrete, Slab
from validation.rows import Row, within

DEFLECTION, MOMENT, SHEAR, AWKWARD = 0.002, 0.005, 0.02, 0.01
SIDE, MODULUS, NU = 6.0, 30000.0, 0.3

# Levy's series: b/a, then w, mx and my at the centre, vx and vy at mid-edge, and the corner force.
_SIMPLE = {
    1.0: (0.00406235, 0.0478864, 0.0478864, 0.33766, 0.33766, 0.064965),
    1.5: (0.00772402, 0.0811601, 0.0498427, 0.42378, 0.36401, 0.085864),
    2.0: (0.01012866, 0.1016831, 0.0463503, 0.46503, 0.36972, 0.092534),
}
_CLAMPED = {1.0: 0.001265319, 1.4: 0.002068143, 2.0: 0.002532956}  # Taylor and Govindjee (2002)
# By kind of edge and t/a. Simple is a series; soft and fixed are converged finite-element values.
_THICK = {
    ("simple", 0.01): 0.00406446,
    ("simple", 0.1): 0.00427284,
    ("simple", 0.2): 0.00490431,
    ("soft", 0.1): 0.004617,
    ("soft", 0.2): 0.005545,
    ("fixed", 0.1): 0.001505,
    ("fixed", 0.2): 0.002172,
}

Points = Sequence[tuple[float, float]]


def rectangle(ratio: float = 1.0) -> Points:
    """Return the corners of a plate with its short side along x."""
    return [(0, 0), (SIDE, 0), (SIDE, ratio * SIDE), (0, ratio * SIDE)]


def plate(outline: Points, edges: Any = "simple", thickness: float = 0.2, **parts: Any) -> Floor:
    """Return a weightless plate under unit pressure. `parts` replace its supports or loads."""
    parts = {"supports": [Support(edges="all", kind=edges)], "loads": [Load(case="Q", pressure=1)], **parts}
    concrete = Concrete(E=MODULUS, nu=NU, unit_weight=0)
    return Floor(concrete=concrete, slab=Slab(thickness=thickness, outline=outline), **parts)


def unit_deflection(thickness: float = 0.2) -> float:
    """Return q a^4/D."""
    return SIDE**4 * 12 * (1 - NU**2) / (1000 * MODULUS * thickness**3)


def _thin(floor: Floor) -> Response:
    return analyse(floor, "kirchhoff")["Q"]


def simply_supported() -> Iterator[Row]:
    """Rectangles under uniform load, and the square under a central force."""
    for ratio, (w, mx, my, vx, vy, corner) in _SIMPLE.items():
        name, response = f"simply supported, b/a = {ratio:g}", _thin(plate(rectangle(ratio)))
        centre = response.at(SIDE / 2, ratio * SIDE / 2)
        yield within(f"{name}: w", w, centre.w / unit_deflection(), DEFLECTION)
        yield within(f"{name}: mx", mx, centre.mx / SIDE**2, MOMENT)
        yield within(f"{name}: my", my, centre.my / SIDE**2, MOMENT)
        yield within(f"{name}: vx", vx, response.at(0, ratio * SIDE / 2).vx / SIDE, SHEAR)
        yield within(f"{name}: vy", vy, response.at(SIDE / 2, 0).vy / SIDE, SHEAR)
        yield within(f"{name}: corner force", corner, -response.reactions.corners[0].force / SIDE**2, MOMENT)
    response = _thin(plate(rectangle(), loads=[Load(case="Q", force=SIDE**2, at=(SIDE / 2, SIDE / 2))]))
    w = response.at(SIDE / 2, SIDE / 2).w / unit_deflection()
    yield within("simply supported, central force: w", 0.0116008, w, DEFLECTION)


def clamped() -> Iterator[Row]:
    """Rectangles, and a circle as a polygon of 128 sides."""
    for ratio, w in _CLAMPED.items():
        response = _thin(plate(rectangle(ratio), "fixed"))
        centre = response.at(SIDE / 2, ratio * SIDE / 2)
        yield within(f"clamped, b/a = {ratio:g}: w", w, centre.w / unit_deflection(), DEFLECTION)
        if ratio == 1:
            yield within("clamped square: centre mx", 0.022905, centre.mx / SIDE**2, MOMENT)
            yield within("clamped square: edge mx", -0.051334, response.at(0, SIDE / 2).mx / SIDE**2, MOMENT)
    rim = [(SIDE * math.cos(math.tau * n / 128), SIDE * math.sin(math.tau * n / 128)) for n in range(128)]
    response = _thin(plate(rim, "fixed"))
    side = response.section(rim[0], rim[1])
    yield within("clamped circle: w", 1 / 64, response.at(0, 0).w / unit_deflection(), AWKWARD)
    yield within("clamped circle: centre m", (1 + NU) / 16, response.at(0, 0).mx / SIDE**2, AWKWARD)
    yield within("clamped circle: edge m", -1 / 8, side.moment / side.width / SIDE**2, AWKWARD)


def thick() -> Iterator[Row]:
    """Mindlin squares."""
    for (edges, slenderness), w in _THICK.items():
        centre = analyse(plate(rectangle(), edges, slenderness * SIDE))["Q"].at(SIDE / 2, SIDE / 2)
        name = f"Mindlin, {edges}, t/a = {slenderness:g}: w"
        yield within(name, w, centre.w / unit_deflection(slenderness * SIDE), DEFLECTION)


def singular() -> Iterator[Row]:
    """The square on its corners, and the 30 degree rhombus of Morley (1963)."""
    response = _thin(plate(rectangle(), supports=[Support(at=corner) for corner in rectangle()]))
    for where, y, w, mx in (("centre", SIDE / 2, 0.025507, 0.11171), ("mid-edge", 0, 0.017747, 0.15044)):
        found = response.at(SIDE / 2, y)
        yield within(f"on four corners, {where}: w", w, found.w / unit_deflection(), DEFLECTION)
        yield within(f"on four corners, {where}: mx", mx, found.mx / SIDE**2, MOMENT)
    skew, rise = SIDE * math.sqrt(3) / 2, SIDE / 2
    centre = _thin(plate([(0, 0), (SIDE, 0), (SIDE + skew, rise), (skew, rise)])).at((SIDE + skew) / 2, rise / 2)
    yield within("rhombus: w", 0.000408, centre.w / unit_deflection(), AWKWARD)
    yield within("rhombus: m1", 0.0191, centre.m1 / SIDE**2, AWKWARD)
    yield within("rhombus: m2", 0.0109, centre.m2 / SIDE**2, AWKWARD)
