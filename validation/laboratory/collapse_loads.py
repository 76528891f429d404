"""Exact collapse loads, and Munter and Patrick's two-way slab TW-ST1 under four patches."""

import math
from collections.abc import Iterator

import numpy as np

from codecheck.collapse.floors import collapse
from fea.analysis import analyse
from slabmodel.floor import Floor
from slabmodel.one_way import EndKind, one_way
from slabmodel.parts.loads import Load
from slabmodel.parts.members import Support
from slabmodel.parts.slab import Slab
from validation.laboratory.sria_strips import CONCRETE, SL92, THICKNESS
from validation.plates.classical import SIDE, plate, rectangle
from validation.rows import Row, known, within


def exact_cases() -> dict[str, tuple[Floor, float]]:
    """Return floors under unit pressure, with q a^2/m at collapse. The clamped square's is Fox's (1974)."""
    loads = [Load(case="Q", pressure=1)]
    strips: dict[tuple[EndKind, EndKind], float] = {
        ("simple", "simple"): 8.0,
        ("fixed", "simple"): 6 + 4 * math.sqrt(2),
        ("fixed", "fixed"): 16.0,
    }
    cases = {
        "simply supported square": (plate(rectangle()), 24.0),
        "clamped square": (plate(rectangle(), "fixed"), 42.851),
    }
    return cases | {
        f"strip, {' and '.join(ends)}": (
            one_way([SIDE], 0.2, ends=ends, width=2, concrete=CONCRETE, loads=loads),
            exact,
        )
        for ends, exact in strips.items()
    }


def exact_rows() -> Iterator[Row]:
    """Check that each bound lies on its own side of the exact value, and within 2 % of it."""
    for name, (floor, exact) in exact_cases().items():
        found = collapse(floor, {"Q": 1}, (SIDE**2, SIDE**2))
        for bound, value, side in (("lower", found.lower, -1), ("upper", found.upper, 1)):
            yield Row(
                f"{name}: {bound} bound, of {exact:.5g}", exact * (1 + side * 0.01), value, 0.01 * exact * (1 + 1e-6)
            )


def two_way_slab() -> Floor:
    """Return TW-ST1 on its effective spans, under 1 kN in all. The patches' positions are inferred."""
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    patches = [
        Load(case="Q", pressure=0.25 / 0.04, region=(centre + 0.1 * corners).tolist())
        for centre in corners * (0.3, 0.9)
    ]
    slab = Slab(thickness=THICKNESS, outline=(corners * (1.125, 2.275)).tolist())
    return Floor(
        name="TW-ST1",
        concrete=CONCRETE.replace(nu=0),
        slab=slab,
        supports=[Support(edges="all", kind="fixed")],
        loads=patches,
    )


def two_way_rows() -> Iterator[Row]:
    """Compare the elastic load, which hogging on the long edge limits, and the yield-line load."""
    floor, along = two_way_slab(), np.linspace(0, 2.275, 92)
    result = analyse(floor, "kirchhoff")
    dead, live = result.combine({"G": 1.2}).at(1.125, along).mx, result["Q"].at(1.125, along).mx
    yield within("Table 6, TW-ST1, elastic plate", 77.34, ((-SL92 - dead) / live)[live < -1e-4].min(), 0.02)
    found = collapse(floor, {"Q": 1}, (8.21, 6.91))
    for bound, value in (("lower", found.lower), ("upper", found.upper)):
        yield known(
            f"TW-ST1, collapse: {bound} bound",
            216.3,
            value,
            "the hand mechanism (printed 230.2, with mixed spans) has no fans, so it is too high",
        )
