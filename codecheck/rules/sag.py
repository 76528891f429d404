"""Long-term deflection, on cracked stiffness."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from codecheck.actions.records import Bending, Sag
from codecheck.as3600 import deflection
from codecheck.as3600.materials import shrinkage_strain
from codecheck.basis import Basis
from codecheck.checks import UNCHECKED, Check, judged, skipped
from codecheck.rules.flexure import Face, steel_needed
from slabmodel.steel import Makeup

_BEAM_STIFFNESS = 0.4  # of the gross: assumed, since beams have no reinforcement in the model
_CONTINUOUS = 0.25  # of the span's moment: an end with less hogging than this is taken as simple


class Stiffness(NamedTuple):
    """A span's Ief over its gross I, and its long-term multiplier."""

    share: float
    kcs: float


def cracked_state(basis: Basis, makeup: Makeup, face: int, axis: int, area: float) -> tuple[float, float, float]:
    """Return d, the cracking moment and k_cs, counting the other face's steel where it helps."""
    d, other = makeup.depth(face, axis), makeup.layers[1 - face][axis]
    strain = shrinkage_strain(
        basis.fc, makeup.thickness, environment=basis.design.environment, edition=basis.code.edition
    )
    cracking = deflection.cracking_moment(basis.fc, makeup.thickness, d, area, strain, other.area)
    if not area:
        return d, cracking, 2.0
    neutral_axis = deflection.cracked_section(area, d, basis.plan.modulus / 1000).axis
    counts = deflection.share_in_compression(other.inset, other.diameter, neutral_axis)
    return d, cracking, counts * deflection.long_term_multiplier(other.area, area) + (1 - counts) * 2.0


def _section_stiffness(basis: Basis, action: Bending) -> Stiffness:
    face = Face(basis, action, int(action.section.station.location != "peak"))
    moment = max(face.sign * float(action.short[face.face]), 0.0) / action.section.width
    assumed = 0.0 if basis.steel.is_given else min(steel_needed(face).needed, 2e4)
    effective, gross, kcs = 0.0, 0.0, 0.0
    for makeup, layer, length in face.parts:
        area, modulus = layer.area or assumed, basis.plan.modulus / 1000
        d, cracking, own = cracked_state(basis, makeup, face.face, face.axis, area)
        effective += length * deflection.effective_inertia(
            moment, cracking, makeup.thickness, d, area, modulus, basis.code.edition
        )
        gross, kcs = gross + length * makeup.thickness**3 / 12, max(kcs, own)
    return Stiffness(max(effective / gross, 1e-3), kcs)


def _span_stiffness(basis: Basis, own: Mapping[str, Bending]) -> Stiffness:
    """Return a span's stiffness from its sections: midspan and its continuous ends, or an overhang's root."""
    ends = [action for location, action in own.items() if location in ("start", "end")]
    if "peak" in own and (len(ends) != 1 or own["peak"].short[0] > -ends[0].short[1]):
        middle = _section_stiffness(basis, own["peak"])
        held = [
            _section_stiffness(basis, end).share for end in ends if -end.short[1] > _CONTINUOUS * own["peak"].short[0]
        ]
        found = middle._replace(share=deflection.span_inertia(middle.share, *held))
    else:
        found = _section_stiffness(basis, (ends or [own["hogging"]])[0])
    if "hogging" in own and -own["hogging"].short[1] > max(action.short[0] for action in own.values()):
        return min(found, _section_stiffness(basis, own["hogging"]))  # the span bends upward
    return found


def span_stiffnesses(basis: Basis, actions: Sequence[Bending]) -> dict[tuple[str, int], Stiffness]:
    """Return each strip's stiffness span by span."""
    spans: dict[tuple[str, int], dict[str, Bending]] = {}
    for action in actions:
        station = action.section.station
        if station.location in ("start", "peak", "end", "hogging") and station.strip.kind != "frame":
            spans.setdefault(station.key[:2], {})[station.location] = action
    return {key: _span_stiffness(basis, own) for key, own in spans.items()}


def _mean(weighted: Sequence[tuple[Stiffness, float]]) -> tuple[float, float]:
    """Return I over Ief, and k_cs, each as a mean by strain energy."""
    values = [(1 / each.share, each.kcs) for each, _ in weighted]
    softer, kcs = np.average(values, axis=0, weights=[weight + 1e-30 for _, weight in weighted])
    return float(softer), float(kcs)


def _energy(own: Mapping[str, Bending]) -> float:
    """Return a measure of the strain energy in each metre of a span's width."""
    weights = {location: 1.0 if location == "peak" else 0.25 for location in own}
    return sum(
        weights[at] * float(np.abs(action.short).max() / action.section.width) ** 2 for at, action in own.items()
    )


def against_limits(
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
    """Scale each uncracked deflection by the loss of stiffness in its strips, or if more, on the lines through it."""
    stiffnesses = span_stiffnesses(basis, actions)
    for sag in sags:
        own = [(stiffnesses[key], weight) for key, weight in sag.weights.items() if key in stiffnesses]
        if not own:
            yield skipped("deflection", sag.where, "No design strip gives its cracked stiffness.", sag.at)
            continue
        means = [_mean(own)]
        if through := [(_span_stiffness(basis, span), _energy(span)) for span in sag.own_spans if span]:
            means.append(_mean(through))
        softer, kcs = max(means, key=lambda mean: mean[0] * (sag.deflections[0] + mean[1] * sag.deflections[1]))
        softer = max(softer, 1 / _BEAM_STIFFNESS) if sag.on_beams else softer
        working = [f"Uncracked deflection from {sag.source}: {1000 * sag.deflections[0]:.2f} mm short-term"]
        working.append(
            f"Cracked stiffness by Clause 8.5.3: Ief = {1 / softer:.3f} I"
            + f", taking beams as no stiffer than {_BEAM_STIFFNESS} I" * sag.on_beams
        )
        short, sustained, permanent = softer * sag.deflections
        yield from against_limits(basis, sag, short, sustained, permanent, kcs, *working)
