"""One section of a beam in shear and torsion."""

import math
from typing import NamedTuple

from codecheck.as3600 import beam_shear
from codecheck.as3600.beam_shear import DEEP, SLIGHT_TORQUE, WITH_FITMENTS, BeamShear
from codecheck.as3600.shear import SHEAR_FACTOR, shear_depth
from codecheck.basis.basis import Basis
from slabmodel.parts.beams import Beam
from slabmodel.parts.members import Fitments
from slabmodel.parts.part import unchecked
from slabmodel.placed.cages import ASSUMED_COVER, ASSUMED_FITMENT

_ACROSS = 0.6  # m between legs


class Web(NamedTuple):
    """Forces are in kN and kNm, and fitments in mm2/m. A `torque` that needs no steel is zero."""

    shear: float
    torque: float
    strength: BeamShear
    capacity: float  # in shear, with the fitments that the torque leaves
    torsion_capacity: float
    crushing: float  # the shear that stands for both
    tension: float  # that the torque adds to each chord
    provided: float  # by all legs
    least: float  # by all legs; zero if the section needs no fitments
    needed: float  # by all legs
    for_torque: float  # by each outer leg
    least_for_torque: float  # likewise
    widest: float  # spacing along the beam
    hoop_width: float
    widest_across: float  # between legs
    is_general: bool

    @property
    def crushing_capacity(self) -> float:
        """phi V_u.max."""
        return SHEAR_FACTOR * self.strength.crushing


def leg_area(fitments: Fitments | None) -> float:
    """Return one leg's area in each metre."""
    return 1e6 * math.pi * fitments.bar**2 / 4 / fitments.spacing if fitments else 0.0


def web_of(
    basis: Basis,
    table: Beam,
    fitments: Fitments | None,
    d: float,
    area: float,
    moment: float,
    shear: float,
    torque: float,
) -> Web:
    """Return a section's state, for the `area` of bars in tension. AS 3600:2018 Clauses 8.2 and 8.3."""
    fc, width, depth = basis.fc, table.width or 0.0, table.depth or 0.0
    fsy, bar = (fitments.fsy, fitments.bar) if fitments else (basis.design.fsy, ASSUMED_FITMENT)
    hoop = (
        max(width - 2 * (table.cover or ASSUMED_COVER) - bar, 0.01),
        max(depth - 2 * (table.cover or ASSUMED_COVER) - bar, 0.01),
    )
    cracking, dv = beam_shear.cracking_torque(fc, width, depth), shear_depth(depth, d)
    torque *= torque > SLIGHT_TORQUE * WITH_FITMENTS * cracking
    is_general = bool(torque) or fc > 65 or max(fsy, basis.design.fsy) > 500
    strain = unchecked(beam_shear.web_strain)(moment, shear, dv, area, torque, hoop) if is_general else None

    def strength(all_legs: float) -> BeamShear:
        return unchecked(beam_shear.beam_shear_strength)(
            fc, width, depth, d, all_legs, fsy, strain, basis.code.amendment
        )

    minimum, provided = (
        beam_shear.minimum_fitments(fc, width, fsy),
        leg_area(fitments) * (fitments.legs if fitments else 0),
    )
    bare, with_least, own = strength(0.0), strength(minimum), strength(provided)
    shear_per_area = WITH_FITMENTS * with_least.fitments / minimum
    torque_per_area = WITH_FITMENTS * beam_shear.torsion_strength(hoop, 1000.0, own.angle, fsy) / 1000
    for_torque = torque / torque_per_area
    for_shear = max(shear - WITH_FITMENTS * with_least.concrete, 0.0) / shear_per_area
    needs_any = bool(torque) or shear > bare.capacity or depth > DEEP
    least_for_torque = WITH_FITMENTS * SLIGHT_TORQUE * cracking / torque_per_area * bool(torque)
    least = max(minimum, 2 * least_for_torque) * needs_any
    widest = beam_shear.fitment_spacing(depth, shear <= with_least.capacity)
    taken = min(2 * for_torque, provided) * shear_per_area if own.fitments else 0.0
    return Web(
        shear=shear,
        torque=torque,
        strength=own,
        capacity=max(own.capacity - taken, 0.0 if torque else bare.capacity),
        torsion_capacity=leg_area(fitments) * torque_per_area,
        crushing=unchecked(beam_shear.crushing_shear)(shear, torque, width, dv, hoop),
        tension=unchecked(beam_shear.torsion_tension)(torque, hoop, own.angle),
        provided=provided,
        least=least,
        needed=max(least, for_shear + 2 * for_torque) * needs_any,
        for_torque=max(for_torque, least_for_torque),
        least_for_torque=least_for_torque,
        widest=min(widest, beam_shear.torsion_spacing(hoop)) if torque else widest,
        hoop_width=hoop[0],
        widest_across=min(_ACROSS, depth),
        is_general=is_general,
    )
