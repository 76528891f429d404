"""Design actions from the coefficient methods, and the deflection rules that go with them."""

import math
from collections.abc import Iterator

import numpy as np

from codecheck.actions.frames import completed, frame_transfers, stations_of, unmet_gaps
from codecheck.basis.basis import Basis
from codecheck.basis.panels import grid_panels
from codecheck.demands.records import Actions, BendingAction, Examined, ShearAction
from codecheck.demands.sections import changes, region_of, section_at, span_loads, span_of
from codecheck.outcomes import NOT_APPLICABLE, Check, skipped
from codecheck.rules.curtailment import deemed_checks
from codecheck.simplified.estimates import (
    Estimate,
    flat_slab_estimates,
    four_sided_estimates,
    one_way_estimates,
)
from codecheck.simplified.strip_moments import as_shares, frames_of, from_flat_slab
from slabmodel.basics.directions import End
from slabmodel.basics.shapes import Array
from slabmodel.plan.strips import Station


def coefficient_actions(basis: Basis) -> tuple[Actions, list[Estimate]]:
    """Return the actions by whichever of Clauses 6.10.2 to 6.10.4 suits the floor, and the spans it covers."""
    frames = frames_of(basis, "as3600")[0]
    actions = Actions(transfers=frame_transfers(basis, frames))
    if basis.is_flat:
        estimates = flat_slab_estimates(basis)
        shares = from_flat_slab(basis, estimates)
    else:
        estimates = one_way_estimates(basis) or four_sided_estimates(basis, "B")
        shares = as_shares(estimates)
    clause = estimates[0].clause if estimates else basis.code.clause("6.10")
    actions.gaps += unmet_gaps(shares, clause)
    per_metre = bool(estimates) and estimates[0].measure != "total"
    for key, station in stations_of(basis, shares):
        section = section_at(basis, station)
        design = shares[key].slab * (section.width if per_metre else 1.0)
        short, full = _service_shares(basis, station)
        actions.bending.append(BendingAction(section, design, design, short * design, full * design, clause))
    sound = [each for each in estimates if not each.unmet]
    actions.shear += _shear(basis, sound)
    actions.gaps += [*_uncovered(basis, estimates, clause), *_stepped(basis, actions.bending, clause)]
    actions.gaps += deemed_checks(basis, actions.bending)
    actions.notes.append(
        f"Moments are from {clause}, and bars that stop are tested against its arrangement, as recalled. "
        "Columns' actions are the idealised frame's."
    )
    actions.notes += dict.fromkeys(f"{each.working}. {each.note}" for each in sound if each.note)
    for estimate in sound:  # a panel's coefficients stand for all of it, and each span has its rule for deflection
        if estimate.panel:
            actions.examined += [
                Examined.over(name, estimate.panel.shape) for name in ("bending", "shear", "deflection")
            ]
        elif span := span_of(basis, estimate.strip, estimate.span):
            actions.examined.append(
                Examined.over("deflection", region_of(basis, Station(estimate.strip, span, span.start)))
            )
    return completed(basis, actions, frames), sound


def _service_shares(basis: Basis, station: Station) -> Array:
    pressures = span_loads(basis, station)
    permanent, imposed = basis.grouped(pressures)
    return np.array([permanent + basis.service[0]["Q"] * imposed, permanent + imposed]) / (
        basis.factored(pressures) or 1
    )


def _shear(basis: Basis, estimates: list[Estimate]) -> Iterator[ShearAction]:
    for estimate in estimates:
        if (span := span_of(basis, estimate.strip, estimate.span)) is None:
            continue
        at_start, _, at_end = estimate.moments
        for end, s, moment in zip(End, (span.start, span.end), (at_start, at_end), strict=True):
            section = section_at(basis, Station(estimate.strip, span, s, end.word))
            scale = 1.0 if estimate.measure == "total" else section.width
            yield ShearAction(section, scale * estimate.shears[end], np.full(2, scale * moment), estimate.clause)


def _stepped(basis: Basis, bending: list[BendingAction], clause: str) -> Iterator[Check]:
    """List the spans whose section changes between the design sections, where a coefficient gives no moment."""
    for station in (action.section.station for action in bending):
        if station.location != "peak" or station.strip.kind == "frame":
            continue
        sections = [section_at(basis, each) for each in changes(basis, station.strip, station.span)]
        for before, after in zip(sections[::2], sections[1::2], strict=True):
            moduli = [
                sum(length * own.thickness**2 for own, length in each.makeups.items()) for each in (before, after)
            ]
            if not math.isclose(*moduli, rel_tol=0.05):
                reason = "The section changes here, where coefficients give no moment. Use the plate."
                yield skipped("curtailment", after.where, reason, after.centre, clause)
                break


def _uncovered(basis: Basis, estimates: list[Estimate], clause: str) -> Iterator[Check]:
    """List the panels that the chosen clause has no coefficients for."""
    for panel in dict.fromkeys(basis.plan.panels.cells):
        held = grid_panels(basis.plan).get(panel)
        if not estimates or held is None or not (basis.is_flat or basis.one_way is not None or held.is_four_sided):
            reason = "Not applicable: there are no coefficients for an overhang, or for a panel supported as this is."
            yield skipped("bending", f"panel {panel}", reason, clause=clause, status=NOT_APPLICABLE)
    if any(edge.kind == "beam" for each in estimates if each.panel for pair in each.panel.edges for edge in pair):
        yield skipped(
            "stiffness of beams",
            "floor",
            "The coefficients take beams as unyielding. On shallow beams they give a small part of the true "
            "moments. Check with the plate.",
            clause=clause,
        )
    if not basis.is_flat and basis.one_way is None and estimates:
        yield skipped(
            "corner steel",
            "floor",
            "Torsion steel at discontinuous corners is not checked by coefficients; the plate checks it.",
        )
