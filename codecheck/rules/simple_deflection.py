"""The deflection rules that go with the coefficients: a panel's equivalent strip, and span to depth."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from codecheck.as3600 import deflection
from codecheck.basis.basis import Basis
from codecheck.basis.panels import GridPanel, uniform_loads
from codecheck.demands.records import Deflections, PanelDeflection
from codecheck.demands.sections import section_at, span_loads, span_of
from codecheck.outcomes import Check, judged, skipped
from codecheck.rules.deflection import against_limits, cracked_state
from codecheck.simplified.estimates import Estimate
from slabmodel.basics.directions import Axis, End, Face
from slabmodel.basics.errors import NotApplicableError
from slabmodel.basics.shapes import SNAP, Array
from slabmodel.plan.strips import Station


def panel_checks(basis: Basis, estimates: Sequence[Estimate]) -> Iterator[Check]:
    """Check four-sided panels by the strip along their shorter span."""
    for panel in {each.panel.name: each.panel for each in estimates if each.panel}.values():
        where, centre = f"panel {panel.name}", np.array(panel.shape.centroid.coords[0])
        try:
            yield from _panel_checks(basis, panel, where, centre)
        except NotApplicableError as error:
            yield skipped("deflection", where, str(error), centre)


def _panel_checks(basis: Basis, panel: GridPanel, where: str, centre: Array) -> Iterator[Check]:
    if not basis.steel.is_given:
        raise NotApplicableError("The cracked stiffness depends on the steel, and the floor has none yet.")
    axis, grid = panel.short_axis, basis.plan.grid
    to_edge = grid.axes[axis] * (panel.spans[axis] / 2 - 1e-3)
    held = [centre - end.inward * to_edge for end in End if panel.edges[axis][end].continuous]
    middle, *ends = (each.towards(grid.angle) for each in basis.steel.at(np.array([centre, *held])))
    edge = min(ends or [middle], key=lambda makeup: makeup.layers[Face.TOP][axis].area)
    bottom_area, top_area = middle.layers[Face.BOTTOM][axis].area, edge.layers[Face.TOP][axis].area
    d, cracking, kcs = cracked_state(basis, middle, Face.BOTTOM, axis, bottom_area)
    top_d, top_cracking, _ = cracked_state(basis, edge, Face.TOP, axis, top_area)
    permanent, imposed = basis.grouped(uniform_loads(basis.plan, panel.shape)[0])
    short, sustained = (permanent + factors["Q"] * imposed for factors in basis.service)
    lx, ly = sorted(map(panel.effective, Axis))
    found = deflection.panel_deflection(
        lx,
        ly,
        panel.case,
        short_load=short,
        sustained_load=sustained,
        thickness=panel.thickness,
        d=d,
        steel_area=bottom_area,
        modulus=basis.plan.modulus / 1000,
        cracking=cracking,
        kcs=kcs,
        edition=basis.code.edition,
        top=(top_d, top_area, top_cracking),
    )
    words = (
        f"Strip of case {panel.case} on rigid supports, with cracked stiffness by Clause 8.5.3: "
        f"Ief = {12 * found.inertia / panel.thickness**3:.3f} I"
    )
    cracked = Deflections(found.short, found.sustained, found.short * permanent / (short or 1))
    place = PanelDeflection(where, centre, lx, False, Deflections(0, 0, 0), {}, False, "", panel.shape)
    yield from against_limits(basis, place, cracked, kcs, words)


def _flat_slab_constant(basis: Basis) -> float:
    """Return k3: full-size drops reach a sixth of the span each way, and are 1.3 times the slab's depth."""
    if not basis.is_flat:
        return 1.0
    least = [np.diff(lines).max() / 3 - SNAP for lines in basis.plan.grid.lines]
    drops = [column.table.drop for column in basis.plan.columns]
    full = (
        d and d.thickness >= 1.3 * basis.plan.thickness.general - SNAP and np.greater_equal(d.size, least).all()
        for d in drops
    )
    return 1.05 if drops and all(full) else 0.95


def _are_alike(spans: Array) -> bool:
    """Return whether neighbouring spans are within a fifth of each other, and no end span is the longest."""
    if any(max(pair) > 1.2 * min(pair) + SNAP for pair in pairwise(spans)):
        return False
    return len(spans) <= 2 or spans[[0, -1]].max() <= spans[1:-1].max() + SNAP


def slenderness_checks(basis: Basis, estimates: Sequence[Estimate]) -> Iterator[Check]:
    """Check one-way and flat slabs by their ratio of span to depth."""
    design, clause, plan, k3 = basis.design, basis.code.clause("9.4.4"), basis.plan, _flat_slab_constant(basis)
    limits = {"span to depth": (design.deflection_limit, False)}
    if design.incremental_limit:
        limits["span to depth, incremental"] = design.incremental_limit, True
    for estimate in estimates:
        if (span := span_of(basis, estimate.strip, estimate.span)) is None:
            continue
        station = Station(estimate.strip, span, (span.start + span.end) / 2, "peak")
        section, centres = section_at(basis, station), np.diff([stop.centre for stop in estimate.strip.stops])
        permanent, imposed = basis.grouped(span_loads(basis, station))
        if not (_are_alike(centres) and 0 <= imposed <= permanent):
            reason = (
                "The rule needs like spans, no end span the longest, "
                "and imposed load within the permanent. Use the plate or the frame."
            )
            yield skipped("span to depth", section.where, reason, section.centre, clause)
            continue
        length = min(span.end - span.start + plan.thickness.general, centres[span.number])
        d = min(makeup.depth(Face.BOTTOM, section.axis) for makeup in section.makeups)
        k4 = deflection.deflection_constant("end span" if span.number in (0, len(centres) - 1) else "interior span")
        words = (
            f"Lef = {length:.2f} m, d = {1000 * d:.0f} mm, k3 = {k3}, k4 = {k4}, kcs = 2; the rule allows for cracking"
        )
        for name, (limit, incremental) in limits.items():
            most = deflection.span_to_depth_limit(
                permanent, imposed, plan.modulus / 1000, k4, k3, limit, use=design.use, incremental=incremental
            )
            yield judged(name, section.where, section.centre, clause, length / d, most, "", words)
