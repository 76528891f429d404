"""Shear and torsion in beams with upright fitments: AS 3600:2018 Clauses 8.2 and 8.3.

Forces are in kN, torques in kNm, and fitments in mm2 for each metre of the beam.
"""

import math
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from codecheck.as3600.materials import require_strength
from codecheck.as3600.shear import SHEAR_FACTOR, depth_factor, shear_depth
from slabmodel.basics.errors import NotApplicableError
from slabmodel.basics.units import Angle, BarArea, Force, Moment, SteelArea, SteelStrength, Strength, Thickness
from slabmodel.parts.bars import STEEL_MODULUS
from slabmodel.parts.part import checked

WITH_FITMENTS = 0.75
"""The capacity factor where there are at least the minimum Class N fitments."""

SLIGHT_TORQUE = 0.25
"""Of the cracking torque: less than this, with its capacity factor, needs no steel."""

DEEP = 0.75
"""In m: a deeper beam needs fitments and side bars, whatever it carries."""

GREATEST_STRAIN = 0.003


class BeamShear(NamedTuple):
    """A section in shear. `concrete`, `fitments` and `crushing` are V_uc, V_us and V_u.max."""

    dv: float
    kv: float
    angle: float  # theta_v, in degrees
    concrete: float
    fitments: float
    crushing: float
    capacity: float  # the design shear that it takes, crushing aside


def cotangent(degrees: float) -> float:
    """Return that of the struts' angle."""
    return 1 / math.tan(math.radians(degrees))


@checked
def minimum_fitments(fc: Strength, width: Thickness, fsy: SteelStrength = 500) -> float:
    """Return A_sv.min/s, for all legs together.

    AS 3600:2018 Clause 8.2.1.7.
    """
    return 1e6 * 0.08 * math.sqrt(fc) * width / fsy


@checked
def fitment_spacing(depth: Thickness, minimum_suffices: bool = False) -> float:
    """Return the greatest spacing of shear fitments along a beam, in m.

    AS 3600:2018 Clause 8.3.2.2.
    """
    return min(0.5, 0.75 * depth) if minimum_suffices else min(0.3, 0.5 * depth)


@checked
def web_strain(
    moment: Moment,
    shear: Force,
    dv: Thickness,
    steel_area: BarArea,
    torque: Moment = 0,
    fitment: tuple[Thickness, Thickness] | None = None,
) -> float:
    """Return epsilon_x at mid-depth. A `torque` needs the two sides of the closed `fitment`, on its centreline.

    AS 3600:2018 Clauses 8.2.4.2.2 and 8.2.4.2.3.
    """
    twisting = 0.9 * torque * _perimeter(fitment) / (2 * _enclosed(fitment)) if fitment else 0.0
    tension = max(abs(moment) / dv, abs(shear)) + math.hypot(shear, twisting)
    return min(1000 * tension / (2 * STEEL_MODULUS * steel_area), GREATEST_STRAIN) if steel_area else GREATEST_STRAIN


def _perimeter(fitment: tuple[float, float]) -> float:
    return 2 * sum(fitment)


def _enclosed(fitment: tuple[float, float]) -> float:
    """Return A_o."""
    return 0.85 * math.prod(fitment)


@checked
def beam_shear_strength(
    fc: Strength,
    width: Thickness,
    depth: Thickness,
    d: Thickness,
    fitments: SteelArea = 0,
    fsy: SteelStrength = 500,
    strain: Annotated[float, Field(ge=0, le=GREATEST_STRAIN)] | None = None,
    amendment: Literal[1, 2] = 2,
) -> BeamShear:
    """Return the strength by the general method if a `strain` is given, and otherwise by the simplified one.

    Fitments under the minimum are not counted.

    AS 3600:2018 Clauses 8.2.1.6, 8.2.3.3, 8.2.4 and 8.2.5.
    """
    require_strength(fc, 2018)
    dv, has_minimum = shear_depth(depth, d), fitments >= minimum_fitments(fc, width, fsy) * (1 - 1e-9)
    if strain is not None:
        size = 1300 / (1000 + 1000 * (2.0 if fc > 65 else 32 / (16 + 20)) * dv)  # for 20 mm aggregate
        angle, kv = 29 + 7000 * strain, 0.4 / (1 + 1500 * strain) * (1.0 if has_minimum else size)
    elif fc > 65 or fsy > 500:
        raise NotApplicableError("The simplified shear method stops at fc = 65 and fsy = 500 MPa. Give a strain.")
    else:
        angle, kv = 36.0, 0.15 if has_minimum else min(200 / (1000 + 1300 * dv), 0.15 if amendment == 2 else 0.10)
    cot = cotangent(angle)
    concrete = 1000 * kv * width * dv * min(math.sqrt(fc), 8)
    in_steel = fitments * fsy * dv * cot / 1000 if has_minimum else 0.0
    crushing = 1000 * 0.55 * 0.9 * fc * width * dv * cot / (1 + cot**2)
    capacity = (
        WITH_FITMENTS * (concrete + in_steel)
        if has_minimum
        else depth_factor(depth, amendment) * SHEAR_FACTOR * concrete
    )
    return BeamShear(dv, kv, angle, concrete, in_steel, crushing, capacity)


@checked
def cracking_torque(fc: Strength, width: Thickness, depth: Thickness) -> float:
    """Return T_cr of a rectangle.

    AS 3600:2018 Clause 8.2.1.2.
    """
    return 1000 * 0.33 * math.sqrt(fc) * (width * depth) ** 2 / (2 * (width + depth))


@checked
def torsion_strength(
    fitment: tuple[Thickness, Thickness], one_leg: SteelArea, angle: Angle = 36, fsy: SteelStrength = 500
) -> float:
    """Return T_us, for a closed `fitment` by its two sides, and the area of one of its legs.

    AS 3600:2018 Clause 8.2.5.6.
    """
    return 2 * _enclosed(fitment) * one_leg * fsy * cotangent(angle) / 1000


def torsion_spacing(fitment: tuple[float, float]) -> float:
    """Return the greatest spacing of closed fitments, in m. AS 3600:2018 Clause 8.3.3."""
    return min(0.12 * _perimeter(fitment), 0.3)


@checked
def crushing_shear(
    shear: Force, torque: Moment, width: Thickness, dv: Thickness, fitment: tuple[Thickness, Thickness]
) -> float:
    """Return the shear that would stress the web as much as a shear and a torque do together.

    AS 3600:2018 Clause 8.2.3.4.
    """
    return math.hypot(shear, width * dv * torque * _perimeter(fitment) / (1.7 * math.prod(fitment) ** 2))


@checked
def torsion_tension(torque: Moment, fitment: tuple[Thickness, Thickness], angle: Angle = 36) -> float:
    """Return the tension that a torque adds to each chord.

    AS 3600:2018 Clause 8.2.7.
    """
    return 0.5 * abs(torque) * 0.92 * _perimeter(fitment) * cotangent(angle) / (2 * _enclosed(fitment))
