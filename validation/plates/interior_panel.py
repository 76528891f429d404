"""The interior panel on flexible beams of Jirsa, Sozen and Siess (1963), Tables 3, 4, 5 and 9.

The floor is endless, on point supports, with Poisson's ratio zero. It is modelled between its lines of
symmetry. The span `a` runs along x and `b` along y.
"""

from collections.abc import Iterator
from functools import cache

from fea.analysis import analyse
from slabmodel.floor import Floor
from slabmodel.loading.patterns import Pattern
from slabmodel.parts.beams import Beam
from slabmodel.parts.loads import Load
from slabmodel.parts.members import Support
from slabmodel.parts.slab import Concrete, Grid, Slab
from validation.rows import Row, known, table

SPAN, THICKNESS, MODULUS = 6.0, 0.2, 30000.0
RIGIDITY = 1000 * MODULUS * THICKNESS**3 / 12
RIGID = 1e4
"""The H or J that stands for infinity."""

PATTERNS = {
    "uniform": Pattern.uniform(),
    "strip": Pattern.strips("x"),
    "checkerboard": Pattern.checkerboard(),
}
_TOLERANCE = 0.0003


def _cell(aspect: float, bending: float, twist_a: float, twist_b: float, positive: bool) -> Floor:
    """Return the floor between mid-spans, for the positive moment, or else over two whole spans."""
    a, b = SPAN, SPAN / aspect
    lines = [-a / 2, 0, a / 2] if positive else [0, a, 2 * a]
    beams = [Beam(line=[(lines[0], 0), (lines[-1], 0)], EI=bending * b * RIGIDITY, GJ=twist_a * a * RIGIDITY)]
    columns = [0.0] if positive else lines
    for x in columns:
        share = 0.5 if x in (lines[0], lines[-1]) else 1.0
        EI, GJ = share * bending / aspect**2 * a * RIGIDITY, share * twist_b * b * RIGIDITY
        beams.append(Beam(line=[(x, -b / 2), (x, b / 2)], EI=EI, GJ=GJ))
    return Floor(
        concrete=Concrete(E=MODULUS, nu=0, unit_weight=0),
        slab=Slab(thickness=THICKNESS),
        grid=Grid(x=lines, y=[-b / 2, 0, b / 2]),
        beams=beams,
        supports=[Support(edges="all", kind="symmetry"), *(Support(at=(x, 0)) for x in columns)],
        loads=[Load(case="Q", pressure=1)],
    )


@cache
def moments(
    aspect: float, bending: float, twist_a: float, twist_b: float, positive: bool
) -> dict[str, tuple[float, float]]:
    """Return, for each pattern, the slab's moment in q a^2 and the beam's in q a^2 b, hogging as a magnitude."""
    floor = _cell(aspect, min(bending, RIGID), min(twist_a, RIGID), min(twist_b, RIGID), positive)
    result, b, x = analyse(floor, "kirchhoff"), SPAN / aspect, -SPAN / 2 if positive else 0
    scale = (2 if positive else -2) / (SPAN**2 * b)
    sections = {
        name: result.combine({"Q": 1}, pattern).section((x, -b / 2), (x, 0)) for name, pattern in PATTERNS.items()
    }
    return {name: (scale * found.slab_moment, scale * found.beam_moment) for name, found in sections.items()}


TABLES = {
    "3": "table3_slab_positive",
    "4": "table4_slab_negative",
    "5": "table5_torsion",
    "9": "table9_beams",
}


def compared(number: str, row: dict[str, str], reference: str, found: float, tolerance: float) -> Iterator[Row]:
    """Yield a table's case against its converged value, and against the printed one if that is in error."""
    stiffness = f"H = {row['H_a']}" if "H_a" in row else f"J = {row['J_a']}"
    name = f"Table {number}, a/b = {row['aspect_a_b']}, {stiffness}, {row['section']}, {row['load']}"
    yield Row(name, float(row[reference]), found, tolerance)
    if row["status"] in ("error", "ocr") and row["M_printed"]:
        yield known(f"{name}, as printed", float(row["M_printed"]), found, row["note"])


def against_series(number: str) -> Iterator[Row]:
    """Compare with the series solution of one table's cases."""
    for row in table(f"jirsa1963/{TABLES[number]}"):
        if row["M_series"]:
            ratios = (float(row.get(key, default)) for key, default in (("H_a", "inf"), ("J_a", "0"), ("J_b", "0")))
            found = moments(float(row["aspect_a_b"]), *ratios, row["section"] == "positive")[row["load"]]
            yield from compared(number, row, "M_series", found[number == "9"], _TOLERANCE)
