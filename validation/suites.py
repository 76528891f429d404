"""Every published case, by suite."""

from collections.abc import Callable, Iterable
from functools import partial

from validation.laboratory import (
    collapse_loads,
    illinois_cracked,
    illinois_frames,
    illinois_tests,
    mcneice,
    punching_tests,
    sria_sections,
    sria_strips,
)
from validation.plates import (
    beds,
    calculation_sheet,
    classical,
    edge_panel,
    interior_panel,
    nine_panels,
    other_programs,
    panel_tables,
    solids,
)
from validation.rows import Row

SUITES: dict[str, tuple[Callable[[], Iterable[Row]], ...]] = {
    "plates": (classical.simply_supported, classical.clamped, classical.thick, classical.singular),
    "beds": (beds.bonded, beds.lifting),
    "solids": (partial(solids.against_solids, False), partial(solids.against_solids, True), solids.ribbed),
    "programs": (other_programs.safe, other_programs.benchmarks, other_programs.structure_point),
    "jirsa": (
        *(partial(interior_panel.against_series, n) for n in "3459"),
        *(partial(edge_panel.against_plate_model, n) for n in "67"),
    ),
    "morrison": (nine_panels.against_morrison,),
    "frames": (illinois_frames.against_tables, illinois_frames.against_section_6_4),
    "sria": (
        sria_sections.capacities,
        sria_strips.elastic_rows,
        sria_strips.settlement_rows,
        sria_strips.plastic_rows,
        sria_strips.membrane_rows,
        sria_sections.two_way_designs,
        collapse_loads.two_way_rows,
    ),
    "sheet": (calculation_sheet.strength_moments, calculation_sheet.deflections),
    "tables": (panel_tables.table_a, panel_tables.table_b),
    "collapse": (collapse_loads.exact_rows,),
    "punching": (punching_tests.arithmetic, punching_tests.against_tests),
    "illinois": (illinois_tests.against_tests,),
    "cracked": (mcneice.against_test, illinois_cracked.against_tests),
}
