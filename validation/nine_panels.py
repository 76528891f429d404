"""Morrison's (1961) nine square panels on fixed columns, as quoted by Jirsa, Sozen and Siess (1963)."""

from fea.analysis import analyse
from slabmodel.floor import Floor
from slabmodel.loads import Load
from slabmodel.members import Beam, Column
from slabmodel.patterns import Pattern
from slabmodel.slab import Concrete, Grid, Slab
from validation.interior_panel import MODULUS, RIGIDITY, SPAN, THICKNESS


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
