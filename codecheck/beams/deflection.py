"""A beam's long-term deflection between its supports: AS 3600 Clause 8.5.3."""

from collections.abc import Iterator
from dataclasses import replace

from codecheck.as3600 import deflection
from codecheck.as3600.materials import shrinkage_strain
from codecheck.beams.judge import NO_BARS
from codecheck.beams.rules import SpanRules
from codecheck.beams.sections import SpanSections
from codecheck.outcomes import Check, skipped
from codecheck.rules.deflection import Limit, Stiffness, against_limits
from slabmodel.basics.directions import Face
from slabmodel.parts.part import unchecked
from slabmodel.placed.beams import PlacedBeam
from slabmodel.placed.cages import cracked_tee


def _at_section(sections: SpanSections, station: int, face: Face) -> tuple[float, float]:
    """Return Ief and k_cs."""
    basis, gross = sections.basis, sections.gross(station)
    area, d = float(sections.faces[face].developed[station]), sections.d(station, face)
    other, (flange, thickness) = sections.faces[face.other].chords[station], sections.compressed(station, face)
    hypothetical = (gross.width * gross.downstand + gross.flange * gross.thickness) / (gross.flange + gross.downstand)
    strain = shrinkage_strain(basis.fc, hypothetical, environment=basis.design.environment, edition=basis.code.edition)
    ratios = area / (1e6 * sections.width * d), other.area / (1e6 * sections.width * d)
    cracking = 1000 * sections.section_modulus(station, face) * deflection.cracking_stress(basis.fc, *ratios, strain)
    axis, cracked = cracked_tee(area, d, basis.plan.modulus / 1000, sections.width, flange, thickness)
    moment = max(face.sign * float(sections.at(sections.actions.short[face.sense])[station]), 0.0)
    inertia = deflection.between_inertias(
        moment, cracking, gross.inertia, cracked, area / (1e6 * flange * d), basis.code.edition
    )
    counts = deflection.share_in_compression(other.inset, other.bar, axis) * bool(area)
    helped = deflection.long_term_multiplier(other.area, area or 1.0)
    return inertia, counts * helped + (1 - counts) * deflection.GREATEST_KCS


def _analysed_inertia(beam: PlacedBeam, sections: SpanSections, station: int) -> float:
    """Return the second moment that the plate and the beam's line have together."""
    plan, thickness = sections.basis.plan, float(sections.flange_thickness[station])
    section = beam.section(beam.leg_at(sections.s[station]), thickness)
    assert section is not None
    return (
        section.inertia if beam.table.EI is None else beam.table.EI / plan.modulus + section.flange * thickness**3 / 12
    )


def span_stiffness(beam: PlacedBeam, sections: SpanSections) -> Stiffness:
    """Return Ief over the I that was analysed: from midspan and the continuous ends, or from a cantilever's root.

    An end that only a column or a wall restrains may stay uncracked, so it counts only if it is the softer.
    """
    actions = sections.actions
    sagging, hogging = (face.sign * sections.at(actions.short[face.sense]) for face in Face)
    peak = int(sagging.argmax())
    if hogging.max() > sagging.max() and (
        actions.is_cantilever or 0 < hogging.argmax() < len(hogging) - 1 or sagging.max() <= 0
    ):
        peak = int(hogging.argmax())
        inertia, kcs = _at_section(sections, peak, Face.TOP)
    else:
        inertia, kcs = _at_section(sections, peak, Face.BOTTOM)
        hogging_ends = [
            (end, _at_section(sections, k, Face.TOP)[0])
            for k, end in zip((0, -1), actions.ends, strict=True)
            if end.hogs
        ]
        ends = [own for end, own in hogging_ends if end.goes_on or own < inertia]
        inertia = unchecked(deflection.span_inertia)(inertia, *ends)
    return Stiffness(max(inertia / _analysed_inertia(beam, sections, peak), 1e-3), kcs)


def deflection_checks(rules: SpanRules, stiffness: Stiffness | None) -> Iterator[Check]:
    """Scale the span's uncracked deflection by its own loss of stiffness, with no help from the slab beyond it."""
    beam, actions = rules.beam, rules.sections.actions
    where, at = f"{beam.name}, span {rules.number}", actions.deflects_at
    if stiffness is None:
        yield skipped("beam deflection", where, NO_BARS, at)
        return
    working = (
        f"Uncracked deflection from its supports: {1000 * actions.deflection.short:.2f} mm short-term",
        f"Cracked stiffness by Clause 8.5.3: Ief = {stiffness.share:.3f} of the I analysed",
    )
    limit = Limit(where, at, actions.length, actions.is_cantilever)
    for check in against_limits(
        rules.basis, limit, actions.deflection.times(1 / stiffness.share), stiffness.kcs, *working
    ):
        yield replace(check, name=f"beam {check.name}", clause=rules.basis.code.clause("8.5.3"))
