"""The numbers that `slabwright run` reads off a plate: its JSON, and the rows of its tables."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

import numpy as np

from fea.readings.design_moments import DesignMoment
from fea.readings.strips import results_along
from fea.results.envelope import Envelope
from fea.results.response import Response
from fea.results.result import Result
from slabmodel.basics.directions import LAYERS
from slabmodel.basics.tables import Rows
from slabmodel.plan.strip_layout import design_strips
from slabmodel.results.strips import Strips
from slabmodel.sliding.layer_map import LayerMap
from slabwright._documents.blocks import records
from slabwright._documents.zones import bed_rows, rib_rows


class Design(NamedTuple):
    """What is found under one envelope."""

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


def plate_data(result: Result, designs: Sequence[Design]) -> dict[str, Any]:
    """Return the JSON."""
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


def panel_rows(moments: Rows[DesignMoment]) -> list[dict[str, Any]]:
    """Return one row for each panel, with its greatest moment for each layer of bars."""
    rows: dict[str, dict[str, Any]] = {}
    for each in sorted(moments, key=lambda each: abs(each.moment)):
        rows.setdefault(each.panel, {})[f"{each.face} {each.bars} (kNm/m)"] = each.moment
    headings = [f"{face.word} {axis.word} (kNm/m)" for face, axis in LAYERS]
    panels = dict.fromkeys(each.panel for each in moments)
    return [{"panel": panel} | {heading: rows[panel].get(heading) for heading in headings} for panel in panels]
