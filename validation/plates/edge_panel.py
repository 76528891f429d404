"""The edge panel on rigid beams of Jirsa, Sozen and Siess (1963), Tables 6 and 7.

The floor is four panels deep and endless along its edge. The edge beam twists like the inner ones.
"""

from collections.abc import Iterator
from functools import cache

from fea.analysis import analyse
from fea.results.result import Result
from slabmodel.floor import Floor
from slabmodel.parts.beams import Beam
from slabmodel.parts.loads import Load
from slabmodel.parts.members import Support
from slabmodel.parts.slab import Concrete, Grid, Slab
from validation.plates.edge_series import exterior_moment
from validation.plates.interior_panel import MODULUS, PATTERNS, RIGID, RIGIDITY, SPAN, THICKNESS, compared
from validation.rows import Row, known, table

_TOLERANCE = 0.0006  # the reference is another element model, itself good to 0.0003


@cache
def _solved(aspect: float, twist_a: float, twist_b: float, layout: str) -> Result:
    a, b = SPAN, SPAN / aspect
    deep_x, deep_y = [n * a for n in range(5)], [n * b for n in range(5)]
    xs, ys = {
        "positive": ([-a / 2, 0, a / 2], deep_y),
        "negative": ([0, a, 2 * a], deep_y),
        "across": (deep_x, [-b / 2, 0, b / 2]),
    }[layout]
    along, across = [[(xs[0], y), (xs[-1], y)] for y in ys], [[(x, ys[0]), (x, ys[-1])] for x in xs]
    mirrors = along[::2] if layout == "across" else across[::2]
    held = [(line, min(twist_a, RIGID) * a) for line in along if line not in mirrors]
    held += [(line, min(twist_b, RIGID) * b) for line in across if line not in mirrors or layout == "negative"]
    floor = Floor(
        concrete=Concrete(E=MODULUS, nu=0, unit_weight=0),
        slab=Slab(thickness=THICKNESS),
        grid=Grid(x=xs, y=ys),
        beams=[Beam(line=line, EI=0, GJ=twist * RIGIDITY) for line, twist in held if twist],
        supports=[
            *(Support(line=line) for line, _ in held),
            *(Support(line=line, kind="symmetry") for line in mirrors),
        ],
        loads=[Load(case="Q", pressure=1)],
    )
    return analyse(floor, "kirchhoff")


def against_plate_model(number: str) -> Iterator[Row]:
    """Compare the moments parallel to the edge (Table 6) or square to it (Table 7), in q a^2."""
    for row in table("jirsa1963/" + {"6": "table6_edge_parallel", "7": "table7_edge_perpendicular"}[number]):
        if row["M_plate"]:
            aspect, section = float(row["aspect_a_b"]), row["section"]
            result = _solved(aspect, float(row["J_a"]), float(row["J_b"]), section if number == "6" else "across")
            x = SPAN * {"positive": 0.5 if number == "7" else -0.5, "interior_negative": 1}.get(section, 0)
            start, end = (0, SPAN / aspect) if number == "6" else (-SPAN / aspect / 2, 0)
            found = result.combine({"Q": 1}, PATTERNS[row["load"]]).section(
                (x, start), (x, end), "left" if x == SPAN else None
            )
            mean = found.slab_moment / found.width / SPAN**2
            if (section, row["load"]) == ("exterior_negative", "uniform") and 0 < float(row["J_b"]) < RIGID:
                name = (
                    f"Table 7, a/b = {aspect:g}, J = {row['J_a']}, "
                    "exterior_negative, uniform, by the other element model"
                )
                yield known(
                    name,
                    float(row["M_plate"]),
                    -mean,
                    "that model has not converged at the corners: the series agrees with ours",
                )
                row = row | {"M_plate": str(exterior_moment(aspect, float(row["J_b"])))}
            yield from compared(number, row, "M_plate", mean if section == "positive" else -mean, _TOLERANCE)
