"""The 30 eccentric punching tests gathered by Carrera, Lantsoght and Alexander (2019)."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple, cast

from codecheck.punching import strip_model
from codecheck.punching.connection import Connection
from codecheck.punching.methods import PunchingMethod, punching
from validation.rows import Row, known, measured, table, within

METHODS = ("AS3600:2018", "ACI318-19", "EN1992-1-1:2004", "MC2010", "CSCT", "SM", "ESM")
PAPER = "ESM, with the paper's signs"

# Totals in kN, reworked independently, where an annex slips in its arithmetic.
_CORRECTED = {
    "L12": 432.26,
    "Z-II(1)": 165.88,
    "Z-II(2)": 185.88,
    "Z-II(3)": 208.16,
    "Z-II(6)": 158.57,
    "Z-II(8)": 164.49,
    "Z-III(1)": 195.23,
    "Z-V(6)": 227.61,
    "Z-VI(1)": 210.03,
    "B.4": 193.27,
    "B.5": 189.52,
    "B.6": 186.10,
    "B.7": 151.50,
}
# Independent workings in kN at the tests' eccentricities, by ACI 318-19, EN 1992-1-1 and AS 3600.
_WORKED = {
    "Kruger P16A": (274.9, 288.4, 246.7),
    "Kruger P30A": (210.5, 229.3, 177.0),
    "Narasimhan L1": (248.2, 295.1, 217.6),
    "Anis B.3": (123.4, 152.8, 109.7),
    "Zaghlool Z-V(3)": (130.7, 231.5, 129.6),
    "Zaghlool Z-II(1)": (46.9, 94.3, 114.5),  # ACI about the principal axes: 1896 kPa over 12.6 + 27.8 kPa per kN
}


class Specimen(NamedTuple):
    """A test, turned so that any one free edge is on the -x side."""

    name: str
    connection: Connection
    shear: float
    moment: tuple[float, float]

    @property
    def eccentricity(self) -> float:
        """From the column's centre, in m."""
        return math.hypot(*self.moment) / self.shear

    def predicted(self, method: str) -> float:
        """Return a method's strength with measured materials and no factors."""
        return punching(self.connection, self.shear, self.moment, cast(PunchingMethod, method)).nominal


def _rows() -> list[dict[str, str]]:
    return table("punching/carrera2019_specimens")


def _number(row: dict[str, str], key: str, blank: float = 0.0) -> float:
    return float(row[key] or blank)


def _ratio(row: dict[str, str], axis: str, face: str) -> float:
    return _number(row, f"As_{axis}_{face}_mm2") / _number(row, f"width_{axis}_bars_mm") / _number(row, f"d{axis}_mm")


def _continuity(row: dict[str, str]) -> float:
    return strip_model.continuity_factor(_number(row, "M_sup_kNm_per_m"), _number(row, "M_span_kNm_per_m"))


def as_the_annexes_apply_it(row: dict[str, str]) -> float:
    """Return the Extended Strip Model's total with the annex's own steel, moments and signs."""
    fc, depths = _number(row, "fc_MPa"), {axis: _number(row, f"d{axis}_mm") / 1000 for axis in "xy"}
    total = 0.0
    for axis, other in ("xy", "yx"):
        bottom, top = (
            strip_model.flexural_strength(
                _ratio(row, axis, face), _number(row, f"fy_{axis}_{face}_MPa"), fc, depths[axis]
            )
            for face in ("bot", "top")
        )
        applied = 1000 * _number(row, f"M_ext_{axis}_kNm") / _number(row, f"width_{axis}_bars_mm")
        moment = (bottom + _continuity(row) * top + applied) * _number(row, "c1_mm") / 1000
        shear = strip_model.side_shear(fc, depths[other], sum(depths.values()) / 2) - _number(row, "v_DL_kN_per_m") * (
            axis == "y"
        )
        strip = strip_model.RadialStrip(
            moment, shear, int(row[f"strips_{other}"]), _number(row, f"ls_{axis}_mm", math.inf) / 1000
        )
        total += int(row[f"strips_{axis}"]) * strip.capacity
    return total


def _specimen(row: dict[str, str]) -> Specimen:
    """Three printed values are taken as slips: Z-V(2)'s 547 kN, Z-III(1)'s 132 kNm and B.7's 188 top bars."""
    series, name = row["series"], row["specimen"]
    if name == "B.7":
        row = row | {f"As_{axis}_top_mm2": row[f"As_{axis}_bot_mm2"] for axis in "xy"}
    axes = "yx" if (row["strips_x"], row["strips_y"]) == ("2", "1") else "xy"
    moments = [53.0 if name == "Z-III(1)" else _number(row, f"M_ext_{axis}_kNm") for axis in axes]
    outward = series == "Albuquerque" and moments[0] > 0
    on_top = [
        series.startswith("Hammill") or (series == "Albuquerque" and (axis == "y" or not outward)) for axis in axes
    ]
    faces = [("top", "bot") if top else ("bot", "top") for top in on_top]
    near, far = (
        tuple(_ratio(row, axis, own[which]) for axis, own in zip(axes, faces, strict=True)) for which in (0, 1)
    )
    depths = tuple(_number(row, f"d{axis}_mm") / 1000 for axis in axes)
    values: dict[str, Any] = {
        "size": _number(row, "c1_mm") / 1000,
        "position": row["position"],
        "span": _number(row, "a_mm") / 220,
    }
    connection = Connection(
        d=sum(depths) / 2,
        depths=depths,
        fc=_number(row, "fc_MPa"),
        fy=_number(row, "fy_x_bot_MPa"),
        steel_ratio=near,
        opposite_steel_ratio=far,
        continuity=_continuity(row),
        width=tuple(_number(row, f"width_{axis}_bars_mm") / 1000 for axis in axes),
        aggregate=0.016,
        **values,
    )
    shear = 247.0 if name == "Z-V(2)" else _number(row, "table2_P_test_kN")
    return Specimen(
        f"{series} {name}", connection, shear, (-moments[0] if outward else abs(moments[0]), abs(moments[1]))
    )


def specimens() -> list[Specimen]:
    """Return the 30 tests."""
    return [_specimen(row) for row in _rows()]


def arithmetic() -> Iterator[Row]:
    """Check the strip model against the annexes, and three codes against independent workings."""
    for row in _rows():
        name, found, annex = (
            f"{row['series']} {row['specimen']}",
            as_the_annexes_apply_it(row),
            _number(row, "annex_P_pred_kN"),
        )
        yield within(f"{name}: strip model", _CORRECTED.get(row["specimen"], annex), found, 0.005)
        if row["specimen"] in _CORRECTED:
            yield known(f"{name}: the annex's total", annex, found, row["annex_deviation"])
    for specimen in (specimen for specimen in specimens() if specimen.name in _WORKED):
        for method, worked in zip(("ACI318-19", "EN1992-1-1:2004", "AS3600:2018"), _WORKED[specimen.name], strict=True):
            yield within(f"{specimen.name}: {method}", worked, specimen.predicted(method), 0.005)


def against_tests() -> Iterator[Row]:
    """Set every method beside the failure loads."""
    for row, specimen in zip(_rows(), specimens(), strict=True):
        predictions = {method: specimen.predicted(method) for method in METHODS} | {PAPER: as_the_annexes_apply_it(row)}
        for method, predicted in predictions.items():
            yield measured(
                f"{specimen.name}: {method}",
                specimen.shear,
                predicted,
                method,
                "Punching strength",
                f"e = {1000 * specimen.eccentricity:.0f} mm",
            )
