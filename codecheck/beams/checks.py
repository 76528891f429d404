"""Checks a beam, span by span."""

from collections.abc import Iterator
from typing import NamedTuple

from shapely.ops import substring

from codecheck.as3600.beam_shear import DEEP
from codecheck.basis.basis import Basis
from codecheck.beams.actions import BeamActions
from codecheck.beams.anchors import Carried
from codecheck.beams.deflection import deflection_checks, span_stiffness
from codecheck.beams.rules import SpanRules
from codecheck.beams.sections import SpanSections
from codecheck.outcomes import BeamNeeds, Check, judged, skipped
from codecheck.rules.deflection import BeamStiffness
from slabmodel.parts.bars import read_bars
from slabmodel.parts.beams import Beam
from slabmodel.placed.cages import ASSUMED_BAR, ASSUMED_COVER

SIDE_BARS = "N12-200"
"""On each face of a deep beam: the least for crack control, as recalled."""


class CheckedBeam(NamedTuple):
    """A beam's checks, the steel that each span needs, and each one's cracked stiffness."""

    checks: list[Check]
    needs: list[BeamNeeds]
    stiffnesses: list[BeamStiffness]


def spans_with(basis: Basis, actions: BeamActions, table: Beam, carried: Carried) -> list[SpanRules]:
    """Return a beam's spans, with the steel of some table."""
    beam = actions.beam
    return [
        SpanRules(beam, number, SpanSections(basis, table, beam.shape.length, each, carried))
        for number, each in enumerate(actions.spans)
    ]


def checked_beam(basis: Basis, actions: BeamActions, table: Beam, carried: Carried) -> CheckedBeam:
    """Check a beam as if it had the steel of some table."""
    beam, found = actions.beam, CheckedBeam(list(_whole(basis, actions, table)), [], [])
    for rules in spans_with(basis, actions, table, carried):
        stiffness = span_stiffness(beam, rules.sections) if table.has_bars else None
        found.checks.extend([*rules.checks(), *deflection_checks(rules, stiffness)])
        found.needs.append(rules.needs())
        start, end = (each.s for each in rules.sections.actions.ends)
        found.stiffnesses.append(BeamStiffness(substring(beam.shape, start, end), table.width or 0.0, stiffness))
    return found


def _whole(basis: Basis, actions: BeamActions, table: Beam) -> Iterator[Check]:
    beam = actions.beam
    if not (cut := beam.holes.buffer(-0.005)).is_empty:
        reason = "An opening cuts its web, and it is checked as if whole. Design it there by hand."
        yield skipped("beam opening", beam.name, reason, cut.representative_point().coords[0])
    if (table.depth or 0) > DEEP and table.has_bars and actions.spans:
        needed, provided = (sum(bars.area for bars in read_bars(each or 0)) for each in (SIDE_BARS, table.side))
        words = f'It is over 750 mm deep, so each side needs as much as side = "{SIDE_BARS}"'
        at, clause = beam.shape.centroid.coords[0], basis.code.clause("8.6.4")
        yield judged("beam side bars", beam.name, at, clause, needed, provided, "mm2/m", words)


def beam_notes(beams: list[BeamActions]) -> Iterator[str]:
    """Say what the beams' checks take for granted."""
    if not beams:
        return
    yield (
        "A beam takes its own actions and those of the slab in its flanges, whose bars are not counted. Its torque is "
        "the elastic one. Bars that reach its ends are taken as cogged there, and fully anchored; where another beam "
        "carries it on, as lapped with as much as that one has. Hanging steel, "
        "where one beam carries another, is not designed."
    )
    if not all(each.beam.table.has_bars for each in beams):
        yield (
            f"For a beam with no bars, depths assume one layer of N{1000 * ASSUMED_BAR:g} and, unless given, "
            f"{1000 * ASSUMED_COVER:g} mm cover."
        )
    if idle := [each.beam.name for each in beams if not each.spans]:
        yield f"These beams are held up along their whole length, and have no span to check: {', '.join(idle)}."
