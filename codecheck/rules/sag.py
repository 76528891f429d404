"""Long-term deflection, on cracked stiffness."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from codecheck.actions.coefficients import span_loads
from codecheck.actions.records import Bending, Sag, section_at, span_of
from codecheck.as3600 import deflection
from codecheck.as3600.materials import shrinkage_strain
from codecheck.basis import Basis
from codecheck.checks import UNCHECKED, Check, judged, skipped
from codecheck.panels import uniform_loads
from codecheck.rules.flexure import Face, steel_needed
from codecheck.simplified import Estimate
from slabmodel.errors import NotApplicableError
from slabmodel.shapes import SNAP
from slabmodel.steel import Makeup
from slabmodel.strips import Station, grid_lines

_BEAM_STIFFNESS = 0.4  # of the gross: assumed, since beams have no reinforcement in the model
_CONTINUOUS = 0.25  # of the span's moment: an end with less hogging than this is taken as simple


class Stiffness(NamedTuple):
    """A span's Ief over its gross I, and its long-term multiplier."""

    share: float
    kcs: float


def _state(basis: Basis, makeup: Makeup, face: int, axis: int, area: float) -> tuple[float, float, float]:
    """Return d, the cracking moment and k_cs, counting the other face's steel where it helps."""
    d, other = makeup.depth(face, axis), makeup.layers[1 - face][axis]
    strain = shrinkage_strain(
        basis.fc, makeup.thickness, environment=basis.design.environment, edition=basis.code.edition
    )
    cracking = deflection.cracking_moment(basis.fc, makeup.thickness, d, area, strain, other.area)
    compressed = area and other.inset < deflection.cracked_section(area, d, basis.plan.modulus / 1000).axis
    return d, cracking, deflection.long_term_multiplier(other.area, area) if compressed else 2.0


def _section_stiffness(basis: Basis, action: Bending) -> Stiffness:
    face = Face(basis, action, int(action.section.station.location != "peak"))
    moment = max(face.sign * float(action.short[face.face]), 0.0) / action.section.width
    assumed = 0.0 if basis.steel.is_given else min(steel_needed(face).needed, 2e4)
    effective, gross, kcs = 0.0, 0.0, 0.0
    for makeup, layer, length in face.parts:
        area, modulus = layer.area or assumed, basis.plan.modulus / 1000
        d, cracking, own = _state(basis, makeup, face.face, face.axis, area)
        effective += length * deflection.effective_inertia(
            moment, cracking, makeup.thickness, d, area, modulus, basis.code.edition
        )
        gross, kcs = gross + length * makeup.thickness**3 / 12, max(kcs, own)
    return Stiffness(max(effective / gross, 1e-3), kcs)


def span_stiffnesses(basis: Basis, actions: Sequence[Bending]) -> dict[tuple[str, int], Stiffness]:
    """Return each strip's stiffness span by span: from midspan and its continuous ends, or an overhang's root."""
    spans: dict[tuple[str, int], dict[str, Bending]] = {}
    for action in actions:
        station = action.section.station
        if station.location in ("start", "peak", "end") and station.strip.kind != "frame":
            spans.setdefault(station.key[:2], {})[station.location] = action
    found = {}
    for key, own in spans.items():
        ends = [action for location, action in own.items() if location != "peak"]
        if "peak" in own and (len(ends) != 1 or own["peak"].short[0] > -ends[0].short[1]):
            middle = _section_stiffness(basis, own["peak"])
            held = [
                _section_stiffness(basis, end).share
                for end in ends
                if -end.short[1] > _CONTINUOUS * own["peak"].short[0]
            ]
            found[key] = middle._replace(share=deflection.span_inertia(middle.share, *held))
        else:
            found[key] = _section_stiffness(basis, ends[0])
    return found


def _limited(
    basis: Basis, sag: Sag, short: float, sustained: float, permanent: float, kcs: float, *working: str
) -> Iterator[Check]:
    design, total = basis.design, 1000 * (short + kcs * sustained)
    sums = f"Total = {1000 * short:.2f} mm short-term + {kcs:.2f} x {1000 * sustained:.2f} mm sustained"
    for name, demand, ratio in (
        ("deflection", total, design.deflection_limit),
        ("incremental deflection", total - 1000 * permanent, design.incremental_limit),
    ):
        if ratio:
            ratio /= 1 + sag.is_overhang
            limit = f"Limit = {sag.span:.2f} m / {ratio:g}"
            found = judged(
                name,
                sag.where,
                sag.at,
                basis.code.clause("9.4.3"),
                max(demand, 0.0),
                1000 * sag.span / ratio,
                "mm",
                *working,
                sums,
                limit,
            )
            if not basis.steel.is_given:
                found = replace(
                    found,
                    status=UNCHECKED,
                    working=("An estimate with the steel needed, as the floor has none yet", *found.working),
                )
            yield found


def sag_checks(basis: Basis, sags: Sequence[Sag], actions: Sequence[Bending]) -> Iterator[Check]:
    """Scale each uncracked deflection by the loss of stiffness in the spans that make it."""
    stiffnesses = span_stiffnesses(basis, actions)
    for sag in sags:
        own = [(stiffnesses[key], weight + 1e-30) for key, weight in sag.weights.items() if key in stiffnesses]
        if not own:
            yield skipped("deflection", sag.where, "No design strip gives its cracked stiffness.", sag.at)
            continue
        softer, kcs = np.average(
            [(1 / each.share, each.kcs) for each, _ in own], axis=0, weights=[weight for _, weight in own]
        )
        softer = max(softer, 1 / _BEAM_STIFFNESS) if sag.on_beams else softer
        working = [f"Uncracked deflection from {sag.source}: {1000 * sag.deflections[0]:.2f} mm short-term"]
        working.append(
            f"Cracked stiffness by Clause 8.5.3: Ief = {1 / softer:.3f} I"
            + f", taking beams as no stiffer than {_BEAM_STIFFNESS} I" * sag.on_beams
        )
        short, sustained, permanent = softer * sag.deflections
        yield from _limited(basis, sag, short, sustained, permanent, kcs, *working)


def panel_checks(basis: Basis, estimates: Sequence[Estimate]) -> Iterator[Check]:
    """Check four-sided panels by the strip along their shorter span."""
    for bay in {each.bay.name: each.bay for each in estimates if each.bay}.values():
        axis, where, centre = bay.short_axis, f"panel {bay.name}", np.array(bay.shape.centroid.coords[0])
        if not basis.steel.is_given:
            yield skipped(
                "deflection", where, "The cracked stiffness depends on the steel, and the floor has none yet.", centre
            )
            continue
        step = np.eye(2)[axis] * (bay.spans[axis] / 2 - 1e-3)
        middle, *ends = basis.steel.at(
            np.array(
                [
                    centre,
                    *(
                        centre + sign * step
                        for sign, edge in zip((-1, 1), bay.edges[axis], strict=True)
                        if edge.continuous
                    ),
                ]
            )
        )
        edge = min(ends or [middle], key=lambda makeup: makeup.layers[1][axis].area)
        areas = middle.layers[0][axis].area, edge.layers[1][axis].area
        (d, cracking, kcs), (top_d, top_cracking, _) = (
            _state(basis, middle, 0, axis, areas[0]),
            _state(basis, edge, 1, axis, areas[1]),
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
        sag = Sag(where, centre, lx, False, np.zeros(3), {}, False, "")
        yield from _limited(
            basis, sag, found.short, found.sustained, found.short * permanent / (short or 1), kcs, words
        )


def _flat_slab_constant(basis: Basis) -> float:
    """Return k3: full-size drops reach a sixth of the span each way, and are 1.3 times the slab's depth."""
    if not basis.is_flat:
        return 1.0
    least = [np.diff(lines).max() / 3 - SNAP for lines in grid_lines(basis.plan)]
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
