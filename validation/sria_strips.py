"""The one-way designs of Munter and Patrick's Class L test slabs (SRIA, Part 2A), Tables 2 to 6.

The paper gives neither the positions of the line loads nor the span of the two-span slabs. Those used
here were inferred from its constants.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from frame.result import analyse_frame
from slabmodel.floor import Floor
from slabmodel.loads import Load
from slabmodel.one_way import one_way
from slabmodel.slab import Concrete
from validation.rows import Row, table, within

CONCRETE, THICKNESS = Concrete(fc=32), 0.11
SL102, SL92 = 9.29, 7.71
"""The printed design moment capacities, in kNm/m."""

_ONE_SPAN = (0.305, 0.865, 1.425, 1.985)
_TWO_SPANS = (0.3, 0.865, 1.43, 1.995, 2.595, 3.16, 3.725, 4.29)


class Specimen(NamedTuple):
    """A strip under 1 kN/m on each span in all, with its capacities and the table that gives its design."""

    name: str
    floor: Floor
    sagging: float
    hogging: float
    table: int


def strip(
    spans: Sequence[float], ends: str, positions: Sequence[float], width: float = 1.0, total: float = 1.0
) -> Floor:
    """Return a test strip with equal line loads that add up to `total` kN on each span."""
    each = total * len(spans) / len(positions) / width
    loads = [Load(case="Q", line_load=each, line=[(x, 0), (x, width)]) for x in positions]
    overhang = 0.205 if ends == "simple" else 0.0
    return one_way(
        spans, THICKNESS, ends=(ends, ends), overhangs=(overhang, overhang), width=width, concrete=CONCRETE, loads=loads
    )


def redundant() -> list[Specimen]:
    """Return the statically indeterminate strips. TW-ST1 is a 1.4 m strip under two of its four patches."""
    return [
        Specimen("SSOW-ST1", strip([2.29], "fixed", _ONE_SPAN), SL102, SL92, 3),
        Specimen("DSOW-ST1 and ST2", strip([2.295] * 2, "fixed", _TWO_SPANS), SL92, SL102, 4),
        Specimen("DSOW-ST3 and ST4", strip([2.295] * 2, "simple", _TWO_SPANS), SL92, SL102, 5),
        Specimen("TW-ST1", strip([2.25], "fixed", (0.825, 1.425), width=1.4, total=0.5), SL102, SL92, 6),
    ]


def _elastic(specimen: Specimen) -> tuple[float, float]:
    """Return the ultimate live load at which a section first reaches its capacity, and the shear per metre."""
    frame = analyse_frame(specimen.floor, "x")
    dead, live = frame.combine({"G": 1.2}).at(), frame["Q"].at()
    loaded = np.abs(live.moment) > 1e-9
    capacity = frame.width * np.where(live.moment > 0, specimen.sagging, -specimen.hogging)
    load = float(((capacity - dead.moment)[loaded] / live.moment[loaded]).min())
    ultimate = frame.combine({"G": 1.2, "Q": load})
    shear = ultimate.shear(0.055) if specimen.table == 6 else np.abs(ultimate.at().shear).max()  # at the face
    return load, float(shear / frame.width)


def elastic_rows() -> Iterator[Row]:
    """Compare with the printed elastic designs."""
    for row in table("sria/table_2"):
        floor = strip([2.29], "simple", _ONE_SPAN if row["line_loads"] == "4" else [1.145])
        load, shear = _elastic(Specimen(row["specimen"], floor, float(row["phiMuo_kNm_m"]), SL92, 2))
        yield within(f"Table 2, {row['specimen']}: load", float(row["printed_total_ultimate_kN_m"]), load, 0.005)
        yield within(f"Table 2, {row['specimen']}: shear", float(row["printed_Vmax_kN_m"]), shear, 0.005)
    for specimen in redundant():
        row, (load, shear) = table(f"sria/table_{specimen.table}")[0], _elastic(specimen)
        name = f"Table {specimen.table}, {specimen.name}, elastic"
        yield within(f"{name}: load", float(row.get("printed_4P_kN_m") or row["printed_4P_kN"]), load, 0.005)
        yield within(f"{name}: shear", float(row["printed_Vmax_kN_m"]), shear, 0.005)


def settlement_rows() -> Iterator[Row]:
    """Compare with the service moments when the middle support is lifted 5 mm. The paper gives no modulus."""
    lift = [Load(case="S", settlement=-0.005, support="S2")]
    for name, index, x, printed in (
        ("ST2, end", 1, 0, 17.47),
        ("ST2, middle", 1, 2.295, -19.80),
        ("ST4, middle", 2, 2.295, -11.03),
    ):
        frame = analyse_frame(redundant()[index].floor.replace(loads=lift), "x")
        yield within(f"Settlement, DSOW-{name}", printed, frame.combine({"G": 1, "S": 1}).moment(x), 0.03)
