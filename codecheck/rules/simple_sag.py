"""The deflection rules that go with the coefficients: a panel's equivalent strip, and span to depth."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from codecheck.actions.coefficients import span_loads
from codecheck.actions.records import Sag, section_at, span_of
from codecheck.as3600 import deflection
from codecheck.basis import Basis
from codecheck.checks import Check, judged, skipped
from codecheck.panels import uniform_loads
from codecheck.rules.sag import against_limits, cracked_state
from codecheck.simplified import Estimate
from slabmodel.errors import NotApplicableError
from slabmodel.shapes import SNAP
from slabmodel.strips import Station


def panel_checks(basis: Basis, estimates: Sequence[Estimate]) -> Iterator[Check]:
    """Check four-sided panels by the strip along their shorter span."""
    for bay in {each.bay.name: each.bay for each in estimates if each.bay}.values():
        axis, where, centre = bay.short_axis, f"panel {bay.name}", np.array(bay.shape.centroid.coords[0])
        if not basis.steel.is_given:
            yield skipped(
                "deflection", where, "The cracked stiffness depends on the steel, and the floor has none yet.", centre
            )
            continue
        step = basis.plan.grid.axes[axis] * (bay.spans[axis] / 2 - 1e-3)
        held = [centre + sign * step for sign, edge in zip((-1, 1), bay.edges[axis], strict=True) if edge.continuous]
        middle, *ends = (each.towards(basis.plan.grid.angle) for each in basis.steel.at(np.array([centre, *held])))
        edge = min(ends or [middle], key=lambda makeup: makeup.layers[1][axis].area)
        areas = middle.layers[0][axis].area, edge.layers[1][axis].area
        (d, cracking, kcs), (top_d, top_cracking, _) = (
            cracked_state(basis, middle, 0, axis, areas[0]),
            cracked_state(basis, edge, 1, axis, areas[1]),
        )
        permanent, imposed = basis.grouped(uniform_loads(basis.plan, bay.shape)[0])
        short, sustained = (permanent + factors["Q"] * imposed for factors in basis.service)
        lx, ly = sorted(map(bay.effective, (0, 1)))
        try:
            found = deflection.panel_deflection(
                lx,
                ly,
                bay.case,
                short,
                sustained,
                bay.thickness,
                d,
                areas[0],
                basis.plan.modulus / 1000,
                cracking,
                kcs,
                basis.code.edition,
                (top_d, areas[1], top_cracking),
            )
        except NotApplicableError as error:
            yield skipped("deflection", where, str(error), centre)
            continue
        words = (
            f"Strip of case {bay.case} on rigid supports, with cracked stiffness by Clause 8.5.3: "
            f"Ief = {12 * found.inertia / bay.thickness**3:.3f} I"
        )
        sag = Sag(where, centre, lx, False, np.zeros(3), {}, False, "", bay.shape)
        yield from against_limits(
            basis, sag, found.short, found.sustained, found.short * permanent / (short or 1), kcs, words
        )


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


def slenderness_checks(basis: Basis, estimates: Sequence[Estimate]) -> Iterator[Check]:
    """Check one-way and flat slabs by their ratio of span to depth."""
    design, clause, plan, k3 = basis.design, basis.code.clause("9.4.4"), basis.plan, _flat_slab_constant(basis)
    for estimate in estimates:
        span, lengths = (
            span_of(basis, estimate.strip, estimate.span),
            np.diff([stop.centre for stop in estimate.strip.stops]),
        )
        if span is None:
            continue
        station = Station(estimate.strip, span, (span.start + span.end) / 2, "peak")
        section, loads = section_at(basis, station), basis.grouped(span_loads(basis, station))
        uneven = any(max(pair) > 1.2 * min(pair) + SNAP for pair in pairwise(lengths))
        if (
            uneven
            or lengths[[0, -1]].max() > lengths[1:-1].max(initial=0) + SNAP > 2 * SNAP
            or not 0 <= loads[1] <= loads[0]
        ):
            reason = (
                "The rule needs like spans, no end span the longest, "
                "and imposed load within the permanent. Use the plate or the frame."
            )
            yield skipped("span to depth", section.where, reason, section.centre, clause)
            continue
        length = min(span.end - span.start + plan.thickness.general, lengths[span.number])
        d = min(makeup.depth(0, section.axis) for makeup in section.makeups)
        k4 = deflection.deflection_constant("end span" if span.number in (0, len(lengths) - 1) else "interior span")
        words = (
            f"Lef = {length:.2f} m, d = {1000 * d:.0f} mm, k3 = {k3}, k4 = {k4}, kcs = 2; the rule allows for cracking"
        )
        for incremental, limit in ((False, design.deflection_limit), (True, design.incremental_limit)):
            if limit:
                most = deflection.span_to_depth_limit(
                    *loads, plan.modulus / 1000, k4, k3, limit, 2.0, design.use, incremental
                )
                yield judged(
                    "span to depth" + ", incremental" * incremental,
                    section.where,
                    section.centre,
                    clause,
                    length / d,
                    most,
                    "",
                    words,
                )
