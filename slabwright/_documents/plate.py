"""`slabwright run` with the plate model."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fea.analysis import analyse_plan
from fea.readings.design_moments import DesignMoment, design_moments
from fea.readings.strips import results_along
from fea.results.envelope import Envelope
from fea.results.response import Response
from fea.results.result import Result
from slabmodel.basics.directions import LAYERS
from slabmodel.basics.tables import Rows
from slabmodel.floor import loaded_plan, summary
from slabmodel.plan.strip_layout import design_strips
from slabmodel.results.strips import Strips
from slabmodel.sliding.layer_map import LayerMap
from slabwright._documents.blocks import Block, Document, Drawn, Table, Text, picture, records
from slabwright._documents.inputs import input_blocks, mesh_block, moment_pictures, warning_block
from slabwright._documents.loadings import envelopes, loadings
from slabwright._documents.zones import bed_rows, rib_rows
from slabwright._export import write_mesh, write_vtu
from slabwright._files import read

_REACTIONS = ["support", "x (m)", "y (m)"] + [
    f"{s} {q}" for q in ("force (kN)", "mx (kNm)", "my (kNm)") for s in ("max", "min")
]


class _Design(NamedTuple):
    envelope: Envelope
    strips: Strips
    moments: Rows[DesignMoment]
    moment_map: LayerMap


def meaningful_strips(envelope: Envelope) -> Strips:
    """Return an envelope's strips. Where the supports stand in no rows, only the user's own mean anything."""
    plan = envelope.inner.solution.system.plan
    strips = [strip for strip in design_strips(plan) if plan.has_strips or strip.kind == "drawn"]
    if not strips:
        return Strips(plan.floor.name, envelope.name, ())
    return results_along(envelope.inner.solution, envelope.inner.choices, strips, 1.0)


def plate_document(
    file: Path,
    combinations: Sequence[str],
    movable: Sequence[str] | None,
    theory: str,
    mesh_size: str | None,
    tolerance: float | None,
) -> Document:
    """Analyse a model file."""
    floor = read(file)
    plan = loaded_plan(floor).as_supported
    loadings(combinations, plan.cases)  # refuses a misspelt combination before the long work
    result = analyse_plan(plan, theory, mesh_size, tolerance)
    designs = [
        _Design(envelope, meaningful_strips(envelope), *design_moments(result.inner, envelope.inner.choices))
        for envelope in envelopes(result, combinations, movable)
    ]
    data = _report(result, designs)
    document = Document(floor.name, summary(plan), _headline(designs, plan.has_strips), data)
    document.blocks += [
        warning_block(result.warnings),
        Table("Load cases, unfactored", data["cases"], list(data["cases"][0])[:-1]),
    ]
    for number, (design, found) in enumerate(zip(designs, data["envelopes"], strict=True), start=1):
        document.blocks += _design_blocks(result, design, found, f"case-{number}/" if len(designs) > 1 else "")
    document.blocks.append(Drawn("", "mesh.msh", partial(write_mesh, result)))
    assumed = "The plate is linear elastic and uncracked. Long-term deflections will be several times those shown."
    document.blocks += [mesh_block(result), Text("Assumptions", [assumed], brief=False), *input_blocks(floor)]
    return document


def _headline(designs: Sequence[_Design], by_strips: bool) -> str:
    sections = [section for design in designs for section in design.strips.sections]
    if not by_strips or not sections:
        rows = [row for design in designs for row in design.moments]
        if not rows:
            return "Analysed."
        most, least = (pick(rows, key=lambda row: row.moment) for pick in (max, min))
        sagging, hogging = (f"{row.moment:+.1f} kNm/m ({row.bars} bars, panel {row.panel})" for row in (most, least))
        return f"Design moments range from {sagging} to {hogging}."
    worst = (pick(sections, key=lambda section: section.per_metre) for pick in (max, min))
    sagging, hogging = (f"{section.per_metre:+.1f} kNm/m ({section.strip}, span {section.span})" for section in worst)
    return f"Strip moments range from {sagging} to {hogging}."


def _cases(result: Result) -> list[Response]:
    """Return each case's response, or where they do not add, that to all of them."""
    if result.inner.system.plan.can_lift:
        return [result.combine(dict.fromkeys(result.cases, 1.0))]
    return [result[case] for case in result.cases]


def _case(response: Response) -> dict[str, Any]:
    w = response.inner.deflections
    return {
        "case": response.name,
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


def _report(result: Result, designs: Sequence[_Design]) -> dict[str, Any]:
    accuracy = result.accuracy
    return {
        "name": result.floor.name,
        "theory": result.theory,
        "triangles": result.triangles,
        "accuracy": accuracy and {**asdict(accuracy), "reached": accuracy.reached},
        "warnings": result.warnings,
        "cases": [_case(response) for response in _cases(result)],
        "envelopes": [
            {
                "loading": envelope.name,
                "sections": records(strips),
                "design moments": records(moments),
                "beams": [_beam(envelope, name) for name in result.beams],
                "ribs": rib_rows(envelope),
                "beds": bed_rows(envelope),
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
            for envelope, strips, moments, _ in designs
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
            row |= {
                f"{at} (kNm)": own[at].moment if at in own else None
                for at in ("line", "start", "peak", "end", "hogging")
            }
            rows.append(
                row | {"shear (kN)": float(np.abs([strip.shear_max, strip.shear_min])[:, strip.span == span].max())}
            )
    return rows


def _panel_rows(moments: Rows[DesignMoment]) -> list[dict[str, Any]]:
    """Return one row for each panel, with its greatest moment for each layer of bars."""
    rows: dict[str, dict[str, Any]] = {}
    for each in sorted(moments, key=lambda each: abs(each.moment)):
        rows.setdefault(each.panel, {})[f"{each.face} {each.bars} (kNm/m)"] = each.moment
    headings = [f"{face.word} {axis.word} (kNm/m)" for face, axis in LAYERS]
    panels = dict.fromkeys(each.panel for each in moments)
    return [{"panel": panel} | {heading: rows[panel].get(heading) for heading in headings} for panel in panels]


def _design_blocks(result: Result, design: _Design, found: dict[str, Any], folder: str) -> list[Block]:
    envelope, strips, angle = design.envelope, design.strips, design.moment_map.angle
    turned = f"; x bars at {angle:.3g} degrees" if angle else ""
    factors = envelope.inner.last_factors
    blocks: list[Block] = [
        Text("Loading", [envelope.name]),
        Table(
            "Strip moments on grid lines, at faces and between (sagging positive, beams included)", span_rows(strips)
        ),
        Table(
            f"Design moments by panel (the greatest Wood-Armer mean across a sliding section{turned})",
            _panel_rows(design.moments),
        ),
        picture("Design moments", f"{folder}design_moments.png", design.moment_map),
        Table("", found["design moments"], file=f"{folder}design_moments.csv"),
        Table("Beams, between column faces", found["beams"]),
        Table("The greatest actions in one rib, clear of singular points", found["ribs"], file=f"{folder}ribs.csv"),
        Table("Bearing pressure", found["beds"]),
        *([picture("Bearing pressure", f"{folder}pressure.png", envelope, "pressure_max")] if found["beds"] else []),
        Table("Reactions (upward positive)", found["reactions"], _REACTIONS, f"{folder}reactions.csv"),
        Table("Forces at corners of line supports (part of the reactions above)", found["corner forces"]),
        Table("", found["sections"], file=f"{folder}sections.csv"),
        Table("", records(*strips), file=f"{folder}strips.csv"),
        Table("", records(*map(envelope.beam, result.beams)), file=f"{folder}beams.csv"),
        Drawn("", f"{folder}envelope.vtu", partial(write_vtu, envelope)),
        *moment_pictures(result, factors, folder),
        picture(
            "Deflection, unfactored", f"{folder}w.png", result.combine(dict.fromkeys(factors, 1.0)), "w", deflected=True
        ),
    ]
    blocks += [
        picture(f"Wood-Armer envelope {field}", f"{folder}{field}.png", envelope, field)
        for field in ("mx_bottom", "my_bottom", "mx_top", "my_top")
    ]
    return blocks + strip_pictures(strips, folder)


def strip_pictures(strips: Strips, folder: str = "") -> list[Block]:
    """Return the strips' diagrams, a direction and at most a page to each picture."""
    blocks: list[Block] = []
    for direction in dict.fromkeys(strip.direction for strip in strips):
        own = [strip for strip in strips if strip.direction == direction]
        for page in range(0, len(own), 9):
            name = f"{folder}strips_{direction}{f'_{page // 9 + 1}' * bool(page)}.png"
            blocks.append(
                picture(
                    f"Strips along {direction}", name, Strips(strips.floor, strips.loading, tuple(own[page : page + 9]))
                )
            )
    return blocks
