"""An anonymous AS 3600:2018 calculation sheet: nine 3 m square panels, 125 mm thick, G = 5.5 kPa, Q = 4 kPa.

Its strength moments are sound. Its deflections apply the load share twice, count both meshes as tension
steel and use strip moments that are not elastic, so they are compared as an independent reworking corrects them.
"""

from collections.abc import Iterator

from codecheck.as3600.coefficients import panel_moments
from codecheck.as3600.deflection import panel_deflection
from validation.rows import Row, known, table

_MOMENTS = {"Mx": "mx", "My": "my", "Mx_neg": "mx_edge", "My_neg": "my_edge"}


def strength_moments() -> Iterator[Row]:
    """Compare the 36 moments to their printed digit."""
    for row in table("as3600/calc_sheet_2018"):
        found = panel_moments(3, 3, int(row["case"]), 1.2 * 5.5 + 1.5 * 4, "B")
        for printed, name in _MOMENTS.items():
            yield Row(f"case {row['case']}: {name}", float(row[f"printed_{printed}_kNm"]), getattr(found, name), 0.05)


def deflections() -> Iterator[Row]:
    """Compare total deflections in mm, given the sheet's own depth and cracking moment."""
    for row in table("as3600/calc_sheet_2018"):
        total = 1000 * panel_deflection(3, 3, int(row["case"]), 8.3, 7.1, 0.125, 0.06625, 290, 26700, 2.193).total
        corrected = float(row["variant3_delta_total_mm"])
        yield Row(f"case {row['case']}: deflection, corrected", corrected, total, 0.005 + 0.001 * corrected)
        yield known(
            f"case {row['case']}: deflection, as printed",
            float(row["printed_delta_total_mm"]),
            total,
            "the sheet misapplies the clause",
        )
