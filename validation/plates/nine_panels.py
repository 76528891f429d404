"""Morrison's (1961) nine square panels on fixed columns, as quoted by Jirsa, Sozen and Siess (1963)."""

from collections.abc import Iterator

from fea.analysis import analyse
from slabmodel.floor import Floor
from slabmodel.loading.patterns import Pattern
from slabmodel.parts.beams import Beam
from slabmodel.parts.loads import Load
from slabmodel.parts.members import Column
from slabmodel.parts.slab import Concrete, Grid, Slab
from validation.plates.interior_panel import MODULUS, RIGIDITY, SPAN, THICKNESS
from validation.rows import Row, known, table, within


def middle_panel(bending: float, twist: float) -> tuple[float, float]:
    """Return the slab's mean positive moment in q L^2 under uniform and strip load, for ratios H and J."""
    lines = [0, SPAN, 2 * SPAN, 3 * SPAN]
    runs = [[(0, at), (lines[-1], at)] for at in lines] + [[(at, 0), (at, lines[-1])] for at in lines]
    floor = Floor(
        concrete=Concrete(E=MODULUS, nu=0, unit_weight=0),
        slab=Slab(thickness=THICKNESS),
        grid=Grid(x=lines, y=lines),
        columns=[Column(at="grid", size=SPAN / 10, rotation="fixed")],
        beams=[Beam(line=run, EI=bending * SPAN * RIGIDITY, GJ=twist * SPAN * RIGIDITY) for run in runs if bending],
        loads=[Load(case="Q", pressure=1)],
    )
    result = analyse(floor, "kirchhoff")
    uniform, strip = (
        result.combine({"Q": 1}, pattern).section((1.5 * SPAN, SPAN), (1.5 * SPAN, 2 * SPAN)).slab_moment / SPAN**3
        for pattern in (Pattern.uniform(), Pattern.strips("x", first=1))
    )
    return uniform, strip


def against_morrison() -> Iterator[Row]:
    """Compare with his five floors. Only the one with no beams has an independent, converged solution."""
    for row in table("jirsa1963/morrison_nine_panel"):
        found = middle_panel(float(row["H"]), float(row["J"]))
        for load, computed, converged in zip(("uniform", "strip"), found, (0.0376, 0.0456), strict=True):
            name = f"Morrison, H = {row['H']}, J = {row['J']}, {load}"
            if row["H"] == "0":
                yield within(name, converged, computed, 0.01)
            yield known(
                f"{name}, as printed",
                float(row[f"M_{load}"]),
                computed,
                "an approximate solution of 1961, to three decimals",
            )
