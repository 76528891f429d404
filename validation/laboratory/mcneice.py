"""McNeice's (1967) square slab on four corner points, under a central force: the one measured deflection at hand.

The curve is third-hand, and whether its tensile strength was measured is not known. So three are tried.
"""

import math
from collections.abc import Iterator

from codecheck.long_term.analysis import analyse_cracked
from slabmodel.floor import Floor
from slabmodel.loading.stages import Stage
from validation.rows import Row, measured, table

_SIDE, _THICKNESS, _DEPTH, _GAUGE = 0.9144, 0.04445, 0.0333, 0.0762
_BAR = 0.001  # so thin that both layers lie at about the one depth that is given
_CRACKED = 6.35  # kN: from here on the curve has left its first slope
GROUP = "McNeice, once cracked"
STRENGTHS = {"2.9 MPa, the source's": 2.9, "3.7 MPa, 0.6 √f'c": 0.6 * math.sqrt(38), "4.5 MPa, flexural": 4.5}


def mcneice_slab() -> Floor:
    """Return the slab under 1 kN. Its weight was on before the gauge was read, and is left out."""
    corners = [(0, 0), (_SIDE, 0), (_SIDE, _SIDE), (0, _SIDE)]
    return Floor(
        name="McNeice's slab",
        concrete={"fc": 38, "E": 28600, "nu": 0.15, "unit_weight": 0},
        slab={"thickness": _THICKNESS, "outline": corners},
        supports=[{"at": corner} for corner in corners],
        loads=[{"case": "Q", "force": 1, "at": (_SIDE / 2, _SIDE / 2)}],
        reinforcement=[{"bottom": 282, "bar": _BAR, "cover": _THICKNESS - _DEPTH - _BAR}],
        design={"fsy": 350},
    )


def against_test() -> Iterator[Row]:
    """Set the cracked plate's deflection beside each point of the curve, in mm."""
    curve = [(float(row["load_kN"]), float(row["deflection_mm"])) for row in table("cracked/mcneice")]
    for words, strength in STRENGTHS.items():
        history = analyse_cracked(mcneice_slab(), [Stage(loads={"Q": load}) for load, _ in curve], strength)
        for (load, deflection), stage in zip(curve, history, strict=True):
            w, group = 1000 * stage.at(_SIDE / 2 + _GAUGE, _SIDE / 2).w, GROUP if load >= _CRACKED else ""
            yield measured(f"McNeice, {load:g} kN: {words}", deflection, w, f"cracked plate, {words}", group)
