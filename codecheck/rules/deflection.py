"""Long-term deflection, on cracked stiffness."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from codecheck.as3600 import deflection
from codecheck.as3600.materials import shrinkage_strain
from codecheck.basis.basis import Basis
from codecheck.demands.records import BendingAction, Deflections, PanelDeflection
from codecheck.outcomes import UNCHECKED, Check, judged, skipped
from codecheck.rules.flexure import FaceDesign, steel_needed
from slabmodel.basics.directions import Axis, Face, Sense
from slabmodel.basics.shapes import Geometry
from slabmodel.plan.makeup import Makeup

_BEAM_STIFFNESS = 0.4  # of the gross: assumed for a beam with no bars
_ESTIMATE = "An estimate with the steel needed, as the floor has none yet"
_CONTINUOUS = 0.25  # of the span's moment: an end with less hogging than this is taken as simple


class Stiffness(NamedTuple):
    """A span's Ief over its gross I, and its long-term multiplier."""

    share: float
    kcs: float


class BeamStiffness(NamedTuple):
    """A span of a beam, whose stiffness is not known until it has bars."""

    line: Geometry
    width: float
    stiffness: Stiffness | None


class Limit(NamedTuple):
    """A place, with the span that limits its deflection."""

    where: str
    at: Iterable[float]
    span: float
    is_overhang: bool


def cracked_state(basis: Basis, makeup: Makeup, face: Face, axis: Axis, area: float) -> tuple[float, float, float]:
    """Return d, the cracking moment and k_cs, counting the other face's steel where it helps."""
    d, other = makeup.depth(face, axis), makeup.layers[face.other][axis]
    strain = shrinkage_strain(
        basis.fc, makeup.thickness, environment=basis.design.environment, edition=basis.code.edition
    )
    cracking = deflection.cracking_moment(basis.fc, makeup.thickness, d, area, strain, other.area)
    if not area:
        return d, cracking, deflection.GREATEST_KCS
    neutral_axis = deflection.cracked_section(area, d, basis.plan.modulus / 1000).axis
    helped = deflection.long_term_multiplier(other.area, area)
    counts = deflection.share_in_compression(other.inset, other.diameter, neutral_axis)
    return d, cracking, counts * helped + (1 - counts) * deflection.GREATEST_KCS


def _section_stiffness(basis: Basis, action: BendingAction) -> Stiffness:
    design = FaceDesign(basis, action, Face.designed_at(action.section.station.location))
    moment, modulus = design.stretching(action.short) / action.section.width, basis.plan.modulus / 1000
    assumed = 0.0 if basis.steel.is_given else min(steel_needed(design).needed, 2e4)
    effective, gross, kcs = 0.0, 0.0, 0.0
    for makeup, layer, length in design.parts:
        area, thickness = layer.area or assumed, makeup.thickness
        d, cracking, own_kcs = cracked_state(basis, makeup, design.face, design.axis, area)
        inertia = deflection.effective_inertia(moment, cracking, thickness, d, area, modulus, basis.code.edition)
        effective += length * inertia
        gross += length * thickness**3 / 12
        kcs = max(kcs, own_kcs)
    return Stiffness(max(effective / gross, 1e-3), kcs)


def _span_stiffness(basis: Basis, own: Mapping[str, BendingAction]) -> Stiffness:
    """Return a span's stiffness from its sections: midspan and its continuous ends, or an overhang's root."""
    ends = [action for location, action in own.items() if location in ("start", "end")]
    if "peak" in own and (len(ends) != 1 or own["peak"].short[Sense.MAX] > -ends[0].short[Sense.MIN]):
        middle = _section_stiffness(basis, own["peak"])
        held = [
            _section_stiffness(basis, end).share
            for end in ends
            if -end.short[Sense.MIN] > _CONTINUOUS * own["peak"].short[Sense.MAX]
        ]
        found = middle._replace(share=deflection.span_inertia(middle.share, *held))
    else:
        found = _section_stiffness(basis, (ends or [own["hogging"]])[0])
    if "hogging" in own and -own["hogging"].short[Sense.MIN] > max(action.short[Sense.MAX] for action in own.values()):
        return min(found, _section_stiffness(basis, own["hogging"]))  # the span bends upward
    return found


def span_stiffnesses(basis: Basis, actions: Sequence[BendingAction]) -> dict[tuple[str, int], Stiffness]:
    """Return each strip's stiffness span by span."""
    spans: dict[tuple[str, int], dict[str, BendingAction]] = {}
    for action in actions:
        station = action.section.station
        if station.location in ("start", "peak", "end", "hogging") and station.strip.kind != "frame":
            spans.setdefault(station.key[:2], {})[station.location] = action
    return {key: _span_stiffness(basis, own) for key, own in spans.items()}


class _Mean(NamedTuple):
    """I over Ief, and k_cs, each as a mean by strain energy."""

    softer: float
    kcs: float


def _mean(weighted: Sequence[tuple[Stiffness, float]]) -> _Mean:
    values = [(1 / each.share, each.kcs) for each, _ in weighted]
    softer, kcs = np.average(values, axis=0, weights=[weight + 1e-30 for _, weight in weighted])
    return _Mean(float(softer), float(kcs))


def _energy(own: Mapping[str, BendingAction]) -> float:
    """Return a measure of the strain energy in each metre of a span's width."""
    weights = {location: 1.0 if location == "peak" else 0.25 for location in own}
    return sum(
        weights[at] * float(np.abs(action.short).max() / action.section.width) ** 2 for at, action in own.items()
    )


def against_limits(
    basis: Basis, place: PanelDeflection | Limit, cracked: Deflections, kcs: float, *working: str
) -> Iterator[Check]:
    """Check the total deflection, and if there is a limit for it, the part that follows the partitions."""
    design, clause, total = basis.design, basis.code.clause("9.4.3"), 1000 * cracked.total(kcs)
    sums = f"Total = {1000 * cracked.short:.2f} mm short-term + {kcs:.2f} x {1000 * cracked.sustained:.2f} mm sustained"
    for name, demand, ratio in (
        ("deflection", total, design.deflection_limit),
        ("incremental deflection", total - 1000 * cracked.permanent, design.incremental_limit),
    ):
        if not ratio:
            continue
        if place.is_overhang:
            ratio /= 2
        limit, words = 1000 * place.span / ratio, (*working, sums, f"Limit = {place.span:.2f} m / {ratio:g}")
        found = judged(name, place.where, place.at, clause, max(demand, 0.0), limit, "mm", *words)
        yield (
            found
            if basis.steel.is_given or isinstance(place, Limit)
            else replace(found, status=UNCHECKED, working=(_ESTIMATE, *words))
        )


def deflection_checks(
    basis: Basis, places: Sequence[PanelDeflection], actions: Sequence[BendingAction], beams: Sequence[BeamStiffness]
) -> Iterator[Check]:
    """Scale each uncracked deflection by the loss of stiffness in its strips, or if more, on the lines through it."""
    stiffnesses = span_stiffnesses(basis, actions)
    for place in places:
        strips = [(stiffnesses[key], weight) for key, weight in place.weights.items() if key in stiffnesses]
        if not strips:
            yield skipped("deflection", place.where, "No design strip gives its cracked stiffness.", place.at)
            continue
        through = [(_span_stiffness(basis, span), _energy(span)) for span in place.own_spans if span]
        means = [_mean(spans) for spans in (strips, through) if spans]
        softer, kcs = max(means, key=lambda mean: mean.softer * place.uncracked.total(mean.kcs))
        of_beams = ""
        if place.on_beams:
            own = [each.stiffness for each in beams if each.line.distance(place.region) <= each.width]
            softest = min((each.share if each else _BEAM_STIFFNESS for each in own), default=_BEAM_STIFFNESS)
            softer, of_beams = max(softer, 1 / softest), f", and no more than its beams' {softest:.3g} I"
            kcs = max([kcs, *(each.kcs for each in own if each)])
        working = (
            f"Uncracked deflection from {place.source}: {1000 * place.uncracked.short:.2f} mm short-term",
            f"Cracked stiffness by Clause 8.5.3: Ief = {1 / softer:.3f} I{of_beams}",
        )
        yield from against_limits(basis, place, place.uncracked.times(softer), kcs, *working)
