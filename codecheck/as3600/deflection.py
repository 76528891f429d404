"""Deflection of a metre's width of slab: AS 3600 Clauses 8.5.3 and 9.4 (9.3 in 2009)."""

import math
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from codecheck.as3600 import tables
from codecheck.as3600.coefficients import span_ratio
from codecheck.as3600.editions import EdgeCase, Edition
from codecheck.as3600.loading import Use, service_combinations
from codecheck.as3600.materials import flexural_tensile_strength
from slabmodel.basics.errors import NotApplicableError, RequestError
from slabmodel.basics.units import (
    Inertia,
    Modulus,
    NotNegative,
    PlateMoment,
    Positive,
    Pressure,
    Span,
    SteelArea,
    Strength,
    Thickness,
)
from slabmodel.parts.bars import STEEL_MODULUS
from slabmodel.parts.part import checked

GREATEST_KCS = 2.0
"""The long-term multiplier of a section with no compression steel."""

Strain = Annotated[float, Field(ge=0, lt=0.005)]

# Elastic moments over w L^2 at one end, midspan and the other end, by the number of discontinuous ends.
_STRIP_MOMENTS = ((-1 / 12, 1 / 24, -1 / 12), (-1 / 8, 1 / 16, 0.0), (0.0, 1 / 8, 0.0))


class Cracked(NamedTuple):
    """A cracked elastic section: its neutral axis's depth in m, and its second moment in m4/m."""

    axis: float
    inertia: float


class Deflection(NamedTuple):
    """Deflections in m, and the effective second moment in m4/m that they assume."""

    inertia: float
    short: float
    sustained: float
    total: float


@checked
def cracked_section(steel_area: SteelArea, d: Thickness, modulus: Modulus) -> Cracked:
    """Return the cracked section with its tension steel transformed to concrete.

    For AS 3600:2009 and 2018 Clause 8.5.3.1.
    """
    area = STEEL_MODULUS / modulus * steel_area / 1e6
    axis = math.sqrt(area**2 + 2 * area * d) - area
    return Cracked(axis, axis**3 / 3 + area * (d - axis) ** 2)


@checked
def cracking_moment(
    fc: Strength,
    thickness: Thickness,
    d: Thickness,
    steel_area: SteelArea,
    shrinkage: Strain,
    compression_area: SteelArea = 0,
) -> float:
    """Return Mcr.t in kNm/m, less the tension that the steel's restraint of `shrinkage` causes.

    AS 3600:2009 and 2018 Clause 8.5.3.1.
    """
    tension, compression = steel_area / (1e6 * d), compression_area / (1e6 * d)
    return 1000 * thickness**2 / 6 * cracking_stress(fc, tension, compression, shrinkage)


def cracking_stress(fc: float, tension: float, compression: float, shrinkage: float) -> float:
    """Return f'ct.f less sigma_cs in MPa, for the web's ratios of steel. AS 3600 Clause 8.5.3.1."""
    restraint = max((2.5 * tension - 0.8 * compression) * STEEL_MODULUS * shrinkage / (1 + 50 * tension), 0)
    return max(flexural_tensile_strength(fc) - restraint, 0.0)


@checked
def effective_inertia(
    moment: PlateMoment,
    cracking: NotNegative,
    thickness: Thickness,
    d: Thickness,
    steel_area: SteelArea,
    modulus: Modulus,
    edition: Edition = 2018,
) -> float:
    """Return Ief in m4/m at a section with this service `moment` and `cracking` moment.

    AS 3600:2009 and 2018 Clause 8.5.3.1.
    """
    gross, cracked = thickness**3 / 12, cracked_section(steel_area, d, modulus).inertia
    return between_inertias(moment, cracking, gross, cracked, steel_area / (1e6 * d), edition)


def between_inertias(
    moment: float, cracking: float, gross: float, cracked: float, steel: float, edition: Edition
) -> float:
    """Return Ief of any section, whose ratio of `steel` is Ast/(b d). AS 3600 Clause 8.5.3.1."""
    most = gross if steel >= 0.005 else 0.6 * gross
    if abs(moment) <= cracking:
        return most
    ratio = cracking / abs(moment)
    if edition == 2018:
        return min(cracked / (1 - (1 - cracked / gross) * ratio**2), most)
    return min(cracked + (gross - cracked) * ratio**3, most)


@checked
def span_inertia(middle: Inertia, *continuous_ends: Inertia) -> float:
    """Return a span's Ief from its values at midspan and at none, one or two continuous ends.

    AS 3600:2009 and 2018 Clause 8.5.3.1.
    """
    return (middle + sum(continuous_ends) / len(continuous_ends)) / 2 if continuous_ends else middle


@checked
def long_term_multiplier(compression_steel: NotNegative, tension_steel: Positive) -> float:
    """Return k_cs, the creep and shrinkage deflection per unit of sustained deflection.

    AS 3600:2009 and 2018 Clause 8.5.3.2. Count only steel inside the cracked compression zone.
    """
    return max(2 - 1.2 * compression_steel / tension_steel, 0.8)


def share_in_compression(inset: float, diameter: float, neutral_axis: float) -> float:
    """Return how far the steel near the compression face lowers k_cs, from 0 to 1.

    Bars count in full if their centres, at `inset`, are within the cracked compression zone, and not at all if
    no part of them is. The clause is silent on those between, which count in proportion.

    AS 3600:2009 and 2018 Clause 8.5.3.2.
    """
    return min(max(1 - (inset - neutral_axis) / (diameter / 2), 0.0), 1.0)


@checked
def panel_load_share(lx: Span, ly: Span, case: EdgeCase) -> float:
    """Return the share of load on the strip through a panel's centre, along its shorter span.

    AS 3600:2009 Clause 9.3.3 and AS 3600:2018 Clause 9.4.3.
    """
    return 1 / (tables.LOAD_SHARE_ALPHA[case - 1] / span_ratio(lx, ly) ** 4 + 1)


@checked
def panel_deflection(
    lx: Span,
    ly: Span,
    case: EdgeCase,
    short_load: Pressure,
    sustained_load: Pressure,
    thickness: Thickness,
    d: Thickness,
    steel_area: SteelArea,
    modulus: Modulus,
    cracking: NotNegative,
    kcs: Positive = 2.0,
    edition: Edition = 2018,
    top: tuple[Thickness, SteelArea, NotNegative] | None = None,
) -> Deflection:
    """Return the deflection of a slab on four sides, as that of the strip along its shorter span.

    `top` is d, area and cracking moment at the continuous edges, where they differ from midspan's.

    AS 3600:2009 Clause 9.3.3 and AS 3600:2018 Clause 9.4.3, each with Clause 8.5.3.
    """
    first, middle, last = np.multiply(
        _STRIP_MOMENTS[tables.DISCONTINUOUS[case - 1][0]], panel_load_share(lx, ly, case) * lx**2
    ).tolist()
    top_d, top_area, top_cracking = top or (d, steel_area, cracking)
    ends = [
        effective_inertia(end * short_load, top_cracking, thickness, top_d, top_area, modulus, edition)
        for end in (first, last)
        if end
    ]
    at_middle = effective_inertia(middle * short_load, cracking, thickness, d, steel_area, modulus, edition)
    if not at_middle or not all(ends):
        raise NotApplicableError("A section cracks where it has no steel, so the strip has no stiffness there.")
    inertia = span_inertia(at_middle, *ends)
    unit = lx**2 * (first + 10 * middle + last) / (96 * 1000 * modulus * inertia)
    return Deflection(inertia, unit * short_load, unit * sustained_load, unit * (short_load + kcs * sustained_load))


@checked
def deflection_constant(
    support: Literal["simple span", "end span", "interior span"] | EdgeCase, lx: Span = 1, ly: Span = 1
) -> float:
    """Return k4 for a one-way or flat slab's kind of span, or for a panel's edge case and spans.

    AS 3600:2009 Clause 9.3.4 and AS 3600:2018 Clause 9.4.4.
    """
    if isinstance(support, str):
        return {"simple span": 1.4, "end span": 1.75, "interior span": 2.1}[support]
    if (ratio := span_ratio(lx, ly)) > 2:
        return (2.1, 1.75, 1.4)[tables.DISCONTINUOUS[support - 1][0]]  # it spans one way
    return float(np.interp(ratio, tables.K4_RATIOS, tables.K4[support - 1]))


@checked
def span_to_depth_limit(
    permanent: Pressure,
    imposed: Pressure,
    modulus: Modulus,
    k4: Positive,
    k3: float = 1.0,
    limit: Annotated[float, Field(ge=50)] = 250,
    kcs: Positive = 2.0,
    use: Use = "ordinary",
    incremental: bool = False,
) -> float:
    """Return the greatest Lef/d that is deemed to keep deflection within span over `limit`.

    `k3` is 1.0, or 0.95 for a flat slab, or 1.05 for one with full-size drops.

    AS 3600:2009 Clause 9.3.4 and AS 3600:2018 Clause 9.4.4.
    """
    if permanent <= 0 or imposed < 0:
        raise RequestError("span_to_depth_limit: the loads must act downward.")
    if imposed > permanent:
        raise NotApplicableError("The span-to-depth rule needs the imposed load to be no more than the permanent.")
    short, long = (factors["Q"] for factors in service_combinations(use))
    on_permanent = kcs if incremental else 1 + kcs
    load = on_permanent * permanent + (short + kcs * long) * imposed
    return float(k3 * k4 * (1000 * modulus / limit / load) ** (1 / 3))
