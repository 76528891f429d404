"""The one-way designs of Munter and Patrick's Class L test slabs (SRIA, Part 2A), Tables 2 to 6.

The paper gives neither the positions of the line loads nor the span of the two-span slabs. Those used
here were inferred from its constants.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from codecheck.collapse.membrane import MembraneAction, membrane_action
from codecheck.collapse.strips import StripCapacity, strip_capacity
from frame.results.result import analyse_frame
from slabmodel.floor import Floor
from slabmodel.one_way import EndKind, one_way
from slabmodel.parts.loads import Load
from slabmodel.parts.reinforcement import Reinforcement
from slabmodel.parts.slab import Concrete
from validation.rows import Row, known, table, within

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
    spans: Sequence[float], ends: EndKind, positions: Sequence[float], width: float = 1.0, total: float = 1.0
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


def _limits(specimen: Specimen, held: bool) -> StripCapacity:
    """Return the limits, with the factored self-weight held or, as in the paper's plastic designs, ignored."""
    return strip_capacity(
        specimen.floor, {"Q": 1}, (specimen.sagging, specimen.hogging), held={"G": 1.2} if held else None
    )


def _printed(row: dict[str, str], prefix: str = "printed") -> float:
    return float(row.get(f"{prefix}_4P_kN_m") or row[f"{prefix}_4P_kN"])


def elastic_rows() -> Iterator[Row]:
    """Compare with the printed elastic designs."""
    for row in table("sria/table_2"):
        floor = strip([2.29], "simple", _ONE_SPAN if row["line_loads"] == "4" else [1.145])
        found = _limits(Specimen(row["specimen"], floor, float(row["phiMuo_kNm_m"]), SL92, 2), held=True).elastic
        yield within(
            f"Table 2, {row['specimen']}: load", float(row["printed_total_ultimate_kN_m"]), found.factor, 0.005
        )
        yield within(f"Table 2, {row['specimen']}: shear", float(row["printed_Vmax_kN_m"]), found.shear, 0.005)
    for specimen in redundant():
        row, found = table(f"sria/table_{specimen.table}")[0], _limits(specimen, held=True).elastic
        name, shear = f"Table {specimen.table}, {specimen.name}, elastic", found.shear
        if specimen.table == 6:  # the paper takes this one at the face, 55 mm in
            shear = analyse_frame(specimen.floor).combine({"G": 1.2, "Q": found.factor}).shear(0.055) / 1.4
        yield within(f"{name}: load", _printed(row), found.factor, 0.005)
        yield within(f"{name}: shear", float(row["printed_Vmax_kN_m"]), shear, 0.005)


def plastic_rows() -> Iterator[Row]:
    """Compare with the plastic designs, as they follow from the paper's stated geometry."""
    for specimen in redundant():
        row, found = table(f"sria/table_{specimen.table}")[1], _limits(specimen, held=False).plastic
        name = f"Table {specimen.table}, {specimen.name}, plastic"
        yield within(f"{name}: load", _printed(row, "recomputed"), found.factor, 0.005)
        yield within(f"{name}: shear", float(row["recomputed_Vmax_kN_m"]), found.shear, 0.005)
        if specimen.table in (3, 6):
            yield known(f"{name}: load as printed", _printed(row), found.factor, row["status"])


def restrained(span: float, positions: Sequence[float], bottom: str, top: str) -> MembraneAction:
    """Return membrane action in one span, against the 250 kN/mm of the test rig's ring beam."""
    floor = strip([span], "fixed", positions).replace(reinforcement=[Reinforcement(bottom=bottom, top=top, cover=0.02)])
    return membrane_action(floor, 250_000, {"Q": 1}, code="AS3600:2009")


def membrane_rows() -> Iterator[Row]:
    """Compare with the designs for membrane action, which shear limits."""
    single, double = restrained(2.29, _ONE_SPAN, "SL102", "SL92"), restrained(2.295, _TWO_SPANS[:4], "SL92", "SL102")
    yield within("Table 3, SSOW-ST1, membrane action: shear limit", 95.25, single.shear, 0.005)
    yield within("Table 4, DSOW-ST1, membrane action: shear limit", 101.5, double.shear, 0.005)
    note = "the paper's is a service load; 80 is met here only as the factored load"
    yield known("SSOW-ST1, membrane strength, at service", 80, single.bending / 1.5, note)
    yield known("SSOW-ST1, membrane strength, factored", 80, single.bending, note)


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
