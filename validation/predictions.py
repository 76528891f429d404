"""Every method's moment at a floor's design sections, under loads as they were applied in a test."""

import math
from dataclasses import dataclass

from codecheck.basis.basis import Basis
from codecheck.basis.panels import uniform_loads
from codecheck.comparison import coefficient_totals
from codecheck.simplified.strip_moments import Key, Share, frames_of, from_frames
from fea.readings.strips import results_along
from fea.results.loaded import EnvelopedPlate, LoadedPlate
from fea.results.result import Result
from frame.building.joints import METHODS
from slabmodel.basics.directions import Face
from slabmodel.loading.envelope import Choices
from slabmodel.plan.strip_layout import frame_strip

PLATE, CRACKED, COEFFICIENTS = "plate", "cracked plate", "AS 3600 coefficients"


@dataclass(frozen=True)
class Predicted:
    """A strip's moment with its beams and without, and the conditions of the method that the floor fails."""

    total: float
    slab: float
    unmet: tuple[str, ...] = ()


def _of(shares: dict[Key, Share], scale: float = 1.0) -> dict[Key, Predicted]:
    found = {}
    for (strip, span, location), share in shares.items():
        sense = Face.designed_at(location).sense
        found[strip, span, location] = Predicted(scale * share.total[sense], scale * share.slab[sense], share.unmet)
    return found


def load_share(basis: Basis, choices: Choices) -> float:
    """Return the applied load over the factored one that the coefficients are worked for."""
    pressures = uniform_loads(basis.plan, basis.plan.slab, drops=True)[0]
    applied = sum(factor * pressures[case] for case, factor in choices.options[0].combination.factors.items())
    return applied / (basis.factored(pressures) or math.nan)


def plate_predictions(basis: Basis, plate: LoadedPlate | EnvelopedPlate) -> dict[Key, Predicted]:
    """Return a plate's design moments, by strip, span and location."""
    strips = [*basis.strips.values(), *(frame_strip(basis.plan, s) for s in basis.strips.values() if len(s.lines) == 1)]
    sections = results_along(plate.solution, plate.choices, strips, 1.0).sections
    return {(s.strip, s.span, s.location): Predicted(s.moment, s.slab_moment) for s in sections}


def predictions(basis: Basis, plate: Result, choices: Choices) -> dict[str, dict[Key, Predicted]]:
    """Return each elastic method's."""
    found = {PLATE: plate_predictions(basis, EnvelopedPlate(plate.inner, choices))}
    found |= {f"{method} frame": _of(from_frames(basis, frames_of(basis, method)[0], choices)) for method in METHODS}
    return found | {COEFFICIENTS: _of(coefficient_totals(basis)[0], load_share(basis, choices))}
