"""One-way shear without fitments, and the width that carries a concentrated load."""

import math
from typing import Literal

from codecheck.as3600.editions import Edition
from codecheck.as3600.materials import require_strength
from slabmodel.basics.errors import NotApplicableError, RequestError
from slabmodel.basics.units import Cover, Distance, LineLoad, PlateMoment, Span, SteelArea, Strength, Thickness
from slabmodel.parts.bars import STEEL_MODULUS
from slabmodel.parts.part import checked

SHEAR_FACTOR = 0.7


@checked
def shear_depth(thickness: Thickness, d: Thickness, edition: Edition = 2018) -> float:
    """Return the depth that resists shear, in m, which is also how far its critical section is from a face.

    AS 3600:2009 Clause 8.2.4 (do) and AS 3600:2018 Clause 8.2.1.9 (dv).
    """
    return max(0.72 * thickness, 0.9 * d) if edition == 2018 else d


def depth_factor(thickness: float, amendment: int) -> float:
    """Return k_s: Amendment 2 asks for fitments sooner in a deep member."""
    return min(max((1 - thickness) / 0.7, 0.5), 1.0) if amendment == 2 else 1.0


@checked
def shear_capacity(
    fc: Strength,
    d: Thickness,
    thickness: Thickness | None = None,
    steel_area: SteelArea | None = None,
    edition: Edition = 2018,
    amendment: Literal[1, 2] = 2,
) -> float:
    """Return the design shear in kN/m that needs no fitments.

    2009 needs the tension `steel_area`. 2018 uses the simplified method, which needs the `thickness`; its
    k_v is at most 0.15, or 0.10 with `amendment=1`.

    AS 3600:2009 Clause 8.2.7.1 and AS 3600:2018 Clause 8.2.4.3.
    """
    require_strength(fc, edition)
    if edition == 2009:
        if steel_area is None:
            raise RequestError("shear_capacity: the 2009 edition needs steel_area, the tension steel in mm2/m.")
        beta_1 = max(1.1 * (1.6 - d), 0.8)
        fcv, ratio = min(fc ** (1 / 3), 4), steel_area / (1e6 * d)
        return float(SHEAR_FACTOR * beta_1 * 1000 * d * fcv * ratio ** (1 / 3))
    if thickness is None:
        raise RequestError("shear_capacity: the 2018 edition needs thickness, the overall depth in m.")
    if fc > 65:
        raise NotApplicableError(
            f"The simplified shear method stops at 65 MPa, and fc is {fc:g}. Use general_shear_capacity."
        )
    dv = shear_depth(thickness, d)
    kv = min(200 / (1000 + 1300 * dv), 0.15 if amendment == 2 else 0.10)
    return depth_factor(thickness, amendment) * SHEAR_FACTOR * kv * 1000 * dv * min(math.sqrt(fc), 8)


@checked
def general_shear_capacity(
    fc: Strength,
    d: Thickness,
    thickness: Thickness,
    steel_area: SteelArea,
    moment: PlateMoment,
    shear: LineLoad,
    aggregate: Cover = 0.02,
    amendment: Literal[1, 2] = 2,
) -> float:
    """Return the design shear in kN/m that needs no fitments, for the strain that `moment` and `shear` cause.

    AS 3600:2018 Clause 8.2.4.2.
    """
    require_strength(fc, 2018)
    dv = shear_depth(thickness, d)
    tension = max(abs(moment) / dv, abs(shear)) + abs(shear)
    strain = min(1000 * tension / (2 * STEEL_MODULUS * steel_area), 0.003) if steel_area else 0.003
    kdg = 2.0 if fc > 65 else max(32 / (16 + 1000 * aggregate), 0.8)
    kv = 0.4 / (1 + 1500 * strain) * 1300 / (1000 + 1000 * kdg * dv)
    return depth_factor(thickness, amendment) * SHEAR_FACTOR * kv * 1000 * dv * min(math.sqrt(fc), 8)


@checked
def concentrated_load_width(
    load_width: Distance, distance: Distance, clear_span: Span, edge: Distance | None = None
) -> float:
    """Return the width of one-way slab, in m, that carries a load at a `distance` from the nearer support.

    `edge` is from the load's centre to a free edge.

    AS 3600:2009 Clause 9.6 and AS 3600:2018 Clause 9.7.
    """
    if distance > clear_span:
        raise RequestError(
            f"concentrated_load_width: distance {distance:g} m is beyond the clear span of {clear_span:g} m."
        )
    width = load_width + 2.4 * distance * (1 - distance / clear_span)
    return width if edge is None else min(width, width / 2 + edge)


def integrity_steel(reaction: float, fsy: float) -> float:
    """Return the bottom steel in mm2, summed over a column's faces, for the floor's reaction in kN.

    AS 3600:2018 Clause 9.2.2.
    """
    return 2 * 1000 * reaction / (SHEAR_FACTOR * fsy)
