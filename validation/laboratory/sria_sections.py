"""Munter and Patrick's section capacities (Table 1) and their designs of the two-way slab TW-ST1, to AS 3600:2009."""

from collections.abc import Iterator

from codecheck.as3600.bending import bending_capacity
from codecheck.as3600.coefficients import panel_moments
from codecheck.as3600.shear import concentrated_load_width, shear_capacity
from codecheck.punching.connection import Connection
from codecheck.punching.methods import punching
from validation.laboratory.sria_strips import SL92, SL102
from validation.rows import Row, known, table, within


def capacities() -> Iterator[Row]:
    """Compare the sections whose steel could be inferred; those of ST5 and ST7 could not."""
    for row in (row for row in table("sria/table_1") if row["status"].startswith("reproduced")):
        name, mesh, bars = (
            f"Table 1, {row['specimen']} {row['section']}",
            float(row["mesh_area_mm2_m"]),
            float(row["bar_area_mm2_m"]),
        )
        d = (mesh * float(row["mesh_depth_mm"]) + bars * float(row["bar_depth_mm"] or 0)) / (mesh + bars) / 1000
        yield within(
            f"{name}: bending",
            float(row["printed_phiMuo_kNm_m"]),
            bending_capacity(32, mesh + bars, d, "L", 2009),
            0.002,
        )
        shear = shear_capacity(32, float(row["shear_depth_mm"]) / 1000, steel_area=mesh + bars, edition=2009)
        yield within(f"{name}: shear", float(row["printed_phiVuc_kN_m"]), shear, 0.002)


def two_way_designs() -> Iterator[Row]:
    """Compare the uniform load by Table B, the effective width, and punching under a patch."""
    continuous, simple = (panel_moments(2.25, 4.55, case, 1.0) for case in (1, 9))
    yield within("TW-ST1, case 1, by the column above 2", 18.13, SL92 / continuous.mx_edge, 0.001)
    yield within("TW-ST1, case 9, by the column at 2", 18.35, SL102 / (simple.at_two or simple).mx, 0.001)
    yield known(
        "TW-ST1, case 9, by the column above 2", 18.35, SL102 / simple.mx, "the paper uses one column for each case"
    )
    yield within("TW-ST1, effective width", 1.383, concentrated_load_width(0.2, 0.77, 2.14), 0.001)
    patch = punching(Connection(size=(0.2, 0.2), d=0.0805, fc=32), 1, method="AS3600:2009").capacity
    yield within("TW-ST1, punching with the cap on fcv", 121.6, patch, 0.001)
    yield known("TW-ST1, punching as printed", 182.4, patch, "the paper omits the cap on fcv")
