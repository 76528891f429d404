"""Writes docs/validation.md and its charts from a run of every suite."""

from pathlib import Path

from slabwright._documents.blocks import cell, records
from slabwright._documents.validation import charts, run_suites, tally
from slabwright._progress import progress
from validation.plates.panel_tables import CASES
from validation.rows import scatter

DOCS = Path(__file__).parent.parent / "docs"
KINDS = {"flat": "Flat plates", "drop": "Drops", "beam": "Beams", "band": "Bands"}
CONTENTS = {
    "plates": (
        "Classical plates on the default mesh: deflection to 0.2 %, moment 0.5 %, shear 2 %; rhombus and circle 1 %"
    ),
    "beds": "Slabs on beds to 1 %, bonded and lifting; corners free to lift to 1.5 %",
    "solids": "Floors against three-dimensional solids, as below; ribs to 8 %",
    "programs": "Cases published for SAFE, NAFEMS, Code_Aster, STAAD and StructurePoint, to 0.1 to 1 %",
    "jirsa": (
        "Tables 3, 4, 5 and 9 against series to 0.0003 q a²; Tables 6 and 7 against another element model to 0.0006"
    ),
    "morrison": "Nine panels on fixed columns, to 1 %",
    "frames": "Tables A1 to A3 to 0.004 q a³; the estimates of Section 6.4",
    "sria": "Munter and Patrick's Tables 1 to 6, to 0.2 % or 0.5 %; their plate analysis to 2 %, settlement 3 %",
    "sheet": "A calculation sheet's moments to the printed digit, and its deflections once corrected",
    "tables": "Table A from its closed form; Table B's β_x from the plate, to 0.001",
    "collapse": "Each bound on its own side of the exact load, and within 2 %",
    "punching": "The strip model's annexes and three codes' workings, to 0.5 %; 30 tests",
    "illinois": "Moments measured on five floors",
    "cracked": "McNeice's deflections, and the Illinois strips with assumed steel",
}


def markdown(rows):
    lines = [list(rows[0]), ["---" if isinstance(value, str) else "--:" for value in rows[0].values()]]
    lines += [[cell(value, heading) for heading, value in row.items()] for row in rows]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def side_by_side(rows, kind):
    found = {(each.method, each.group): each for each in scatter(rows)}
    return markdown(
        [
            {"Method": method}
            | {
                f"{loading.capitalize()}: {heading}": value
                for loading in ("uniform", "pattern")
                for each in [found[method, f"{kind}, {loading} load"]]
                for heading, value in (("mean", each.mean), ("COV", each.COV), ("greatest", each.greatest))
            }
            for method, group in found
            if group == f"{kind}, uniform load"
        ]
    )


def table_b(rows):
    def spread(case, ending):
        ratios = [
            r.expected / r.computed
            for r in rows
            if r.name.startswith(f"Table B, case {case}") and r.name.endswith(ending)
        ]
        return " to ".join(dict.fromkeys(f"{ratio:.2f}" for ratio in (min(ratios), max(ratios)))) if ratios else "-"

    endings = {"β_x": ": beta_x", "α_x β_x": "alpha_x beta_x", "β_y": ": beta_y", "α_y β_y": "alpha_y beta_y"}  # noqa: RUF001
    return markdown(
        [{"Case": str(case)} | {name: spread(case, end) for name, end in endings.items()} for case in CASES]
    )


def solids(rows):
    errors = {}
    for row in (row for row in rows if "interior" in row.name or "end span" in row.name):
        floor, quantity = row.name.split(": ")
        kind = "Bands, as zones" if "zone" in floor else KINDS[floor[:4]]
        errors.setdefault(quantity, {}).setdefault(kind, []).append(100 * (row.computed / row.expected - 1))

    def spread(found):
        return " to ".join(dict.fromkeys(f"{round(each):+d}" for each in (min(found), max(found)))) if found else "-"

    kinds = [*KINDS.values(), "Bands, as zones"]
    return markdown(
        [{"Error, %": name} | {kind: spread(own.get(kind)) for kind in kinds} for name, own in errors.items()]
    )


def main():
    results = run_suites(None, progress)
    for chart in charts(results):
        chart.draw(DOCS / "images" / chart.file)
    illinois, sria = results["illinois"], {row.name: row.computed for row in results["sria"]}
    counts = [
        {key: value for key, value in row.items() if "worst" not in key} | {"what": CONTENTS[row["suite"]]}
        for row in tally(results)
    ]
    text = (
        (Path(__file__).parent / "validation_page.md")
        .read_text("utf-8")
        .format(
            suites=markdown(counts),
            sections=side_by_side(illinois, "Sections"),
            strips=side_by_side(illinois, "Strips of F1 to F3"),
            members=side_by_side(illinois, "Beams and slabs of T1 and T2"),
            cracked=markdown(
                [{k: v for k, v in row.items() if k != "group"} for row in records(scatter(results["cracked"]))]
            ),
            solids=solids(results["solids"]),
            table_b=table_b(results["tables"]),
            punching=markdown(
                [
                    {k: v for k, v in row.items() if k not in ("group", "count")}
                    for row in records(scatter(results["punching"]))
                ]
            ),
            elastic=sria["Table 6, TW-ST1, elastic plate"],
            lower=sria["TW-ST1, collapse: lower bound"],
            upper=sria["TW-ST1, collapse: upper bound"],
        )
    )
    (DOCS / "validation.md").write_text(text, "utf-8")


if __name__ == "__main__":
    main()
