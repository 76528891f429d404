"""`slabwright run` with the plate model."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from fea.analysis import analyse
from fea.envelope import Envelope
from fea.result import Result
from slabmodel.errors import OutputError
from slabmodel.file import read
from slabmodel.floor import plan_for, summary
from slabmodel.strip_results import Strips
from slabwright._cli.console import print_json, records, say, show, working
from slabwright._cli.loadings import envelopes, loadings
from slabwright._export import write_csv, write_vtu
from slabwright._plots import plot

_REACTIONS = ["support", "x (m)", "y (m)"] + [
    f"{s} {q}" for q in ("force (kN)", "mx (kNm)", "my (kNm)") for s in ("max", "min")
]


def run_plate(
    file: Path,
    combinations: Sequence[str],
    movable: Sequence[str] | None,
    theory: str,
    mesh_size: str | None,
    tolerance: float | None,
    as_json: bool,
    out: Path | None,
) -> int:
    """Analyse a model file and report on it."""
    floor = read(file)
    loadings(combinations, plan_for(floor).cases)  # refuses a misspelt combination before the long work
    with working("Meshing and solving"):
        result = analyse(floor, theory, mesh_size, tolerance)
    with working("Finding the worst patterns"):
        designs = [(envelope, envelope.strips()) for envelope in envelopes(result, combinations, movable)]
        report = _report(result, designs)
    if as_json:
        print_json(report)
    else:
        _print(result, report, [strips for _, strips in designs])
    if out is not None:
        with working("Writing files"):
            _write(result, designs, out)
        if not as_json:
            say(f"\nPictures, tables and fields are in {out}")
    return 0


def _case(result: Result, case: str) -> dict[str, Any]:
    response = result[case]
    w = response._state[: result._system.unknowns.deflections]
    return {
        "case": case,
        "load (kN)": response.load,
        "reactions (kN)": response.reactions.total,
        "residual": response.residual,
        "uncracked deflection (mm)": 1000 * float(w[np.abs(w).argmax()]),
        "reactions": records(response.reactions),
    }


def _beam(envelope: Envelope, name: str) -> dict[str, Any]:
    bounds = envelope.beam(name)
    clear = ~bounds.max.on_column | bounds.max.on_column.all()
    moment, shear, torque = (
        np.array([getattr(side, q)[clear] for side in (bounds.max, bounds.min)]) for q in ("moment", "shear", "torque")
    )
    return {
        "beam": name,
        "max moment (kNm)": float(moment.max()),
        "min moment (kNm)": float(moment.min()),
        "shear (kN)": float(np.abs(shear).max()),
        "torque (kNm)": float(np.abs(torque).max()),
    }


def _report(result: Result, designs: Sequence[tuple[Envelope, Strips]]) -> dict[str, Any]:
    accuracy = result.accuracy
    return {
        "name": result.floor.name,
        "theory": result.theory,
        "triangles": result.triangles,
        "accuracy": accuracy and {**asdict(accuracy), "reached": accuracy.reached},
        "warnings": result.warnings,
        "cases": [_case(result, case) for case in result.cases],
        "envelopes": [
            {
                "loading": envelope.name,
                "sections": records(strips),
                "beams": [_beam(envelope, name) for name in result.beams],
                "reactions": records(envelope.reactions),
                "corner forces": [
                    {
                        "x (m)": most.x,
                        "y (m)": most.y,
                        "max force (kN)": most.force,
                        "min force (kN)": least.force,
                    }
                    for most, least in zip(envelope.reactions.max.corners, envelope.reactions.min.corners, strict=True)
                ],
            }
            for envelope, strips in designs
        ],
    }


def span_rows(strips: Strips) -> list[dict[str, Any]]:
    """Return one row for each span of each strip."""
    rows = []
    for strip in strips:
        for span in dict.fromkeys(section.span for section in strip.sections):
            own = {section.location: section for section in strip.sections if section.span == span}
            s = strip.s[strip.span == span]
            row = {"strip": strip.name, "from (m)": float(s[0]), "to (m)": float(s[-1])}
            row["width (m)"] = max(section.width for section in own.values())
            row |= {f"{at} (kNm)": own[at].moment if at in own else None for at in ("start", "peak", "end", "hogging")}
            rows.append(
                row | {"shear (kN)": float(np.abs([strip.shear_max, strip.shear_min])[:, strip.span == span].max())}
            )
    return rows


def _print(result: Result, report: dict[str, Any], strips: Sequence[Strips]) -> None:
    say(result.floor.name, "bold")
    say(summary(plan_for(result.floor)))
    say(f"{result.theory.title()} plate, {result.triangles:,} triangles.")
    if result.accuracy and result.accuracy.reached:
        say(str(result.accuracy))
    show("Load cases, unfactored", report["cases"], list(report["cases"][0])[:-1])
    for found, own in zip(report["envelopes"], strips, strict=True):
        say(f"\nLoading: {found['loading']}", "bold underline")
        show(
            "Strip moments at support faces and between them (sagging positive, beams included)",
            span_rows(own),
        )
        show("Beams, between column faces", found["beams"])
        show("Reactions (upward positive)", found["reactions"], _REACTIONS)
        show(
            "Forces at ends and corners of line supports (part of the reactions above)",
            found["corner forces"],
        )
    for warning in result.warnings:
        say(f"Warning: {warning}", "yellow")


def _write(result: Result, designs: Sequence[tuple[Envelope, Strips]], out: Path) -> None:
    """Write the tables first, so that they survive on a machine that cannot draw."""
    folders = [out / f"case-{n}" if len(designs) > 1 else out for n in range(1, len(designs) + 1)]
    plot(result.floor, path=out / "plan.png")
    for (envelope, strips), folder in zip(designs, folders, strict=True):
        write_csv(folder / "reactions.csv", envelope.reactions)
        write_vtu(envelope, folder / "envelope.vtu")
        if len(strips):
            write_csv(folder / "sections.csv", strips)
            write_csv(folder / "strips.csv", *strips)
        if result.beams:
            write_csv(folder / "beams.csv", *map(envelope.beam, result.beams))
        for direction in dict.fromkeys(strip.direction for strip in strips):
            own = tuple(strip for strip in strips if strip.direction == direction)
            plot(Strips(strips.floor, strips.loading, own), path=folder / f"strips_{direction}.png")
    try:
        for (envelope, _), folder in zip(designs, folders, strict=True):
            factors = envelope._choices.options[-1].combination.factors
            for field in ("mx", "my"):
                plot(result.combine(factors), field, folder / f"{field}.png")
            plot(result.combine(dict.fromkeys(factors, 1.0)), "w", folder / "w.png", deflected=True)
            for field in ("mx_bottom", "my_bottom", "mx_top", "my_top"):
                plot(envelope, field, folder / f"{field}.png")
    except OutputError as error:
        raise OutputError(f"{error}\nThe tables and diagrams are in {out}.") from None
