"""Bending strength of a metre's width of slab: AS 3600 Clauses 8.1 and 9.1."""

import math
from typing import Literal, NamedTuple

import numpy as np
from scipy.optimize import brentq

from codecheck.as3600.editions import Ductility, Edition
from codecheck.as3600.materials import flexural_tensile_strength, require_strength
from slabmodel.basics.errors import RequestError
from slabmodel.basics.units import NotNegative, PlateMoment, SteelArea, SteelStrength, Strength, Thickness
from slabmodel.parts.bars import STEEL_MODULUS
from slabmodel.parts.part import checked

CRUSHING_STRAIN = 0.003
DUCTILE_KU = 0.36

Support = Literal["columns", "four sides", "one way"]


class Bending(NamedTuple):
    """A section at its ultimate moment. `nominal` and `capacity` are Muo and phi Muo, in kNm/m."""

    ku: float
    phi: float
    nominal: float
    capacity: float


@checked
def stress_block(fc: Strength, edition: Edition = 2018) -> tuple[float, float]:
    """Return alpha_2 and gamma.

    AS 3600:2009 and 2018 Clause 8.1.3.
    """
    require_strength(fc, edition)
    if edition == 2018:
        return max(0.85 - 0.0015 * fc, 0.67), max(0.97 - 0.0025 * fc, 0.67)
    return min(max(1.0 - 0.003 * fc, 0.67), 0.85), min(max(1.05 - 0.007 * fc, 0.67), 0.85)


@checked
def bending_factor(kuo: NotNegative, ductility: Ductility = "N", edition: Edition = 2018) -> float:
    """Return the capacity factor for bending without axial force.

    AS 3600:2009 and 2018 Table 2.2.2.
    """
    if edition == 2018:
        return 0.65 if ductility == "L" else min(max(1.24 - 13 * kuo / 12, 0.65), 0.85)
    return min(max(1.19 - 13 * kuo / 12, 0.6), 0.64 if ductility == "L" else 0.8)


@checked
def bending_strength(
    fc: Strength,
    steel_area: SteelArea,
    d: Thickness,
    ductility: Ductility = "N",
    edition: Edition = 2018,
    fsy: SteelStrength = 500,
    compression_area: SteelArea = 0,
    compression_depth: Thickness | None = None,
) -> Bending:
    """Return the ultimate state by strain compatibility. Areas are in mm2/m and depths in m.

    The second layer counts in compression or in tension, as its strain gives.

    AS 3600:2009 and 2018 Clauses 8.1.2 and 8.1.3.
    """
    if compression_area and not (compression_depth and compression_depth < d):
        raise RequestError("bending_strength: compression_area needs a compression_depth that is less than d.")
    alpha, gamma = stress_block(fc, edition)
    areas, depths = np.array([steel_area, compression_area]) / 1000, np.array([d, compression_depth or d])
    block = 1000 * alpha * fc * gamma  # kN/m for each metre of neutral-axis depth

    def tensions(axis: float) -> np.ndarray:
        stress = np.clip(STEEL_MODULUS * CRUSHING_STRAIN * (depths / axis - 1), -fsy, fsy)
        return np.asarray(areas * (stress + alpha * fc * (depths < gamma * axis)))  # a bar displaces concrete

    axis = max(areas[0] * fsy / block, 1e-12)
    if compression_area or axis > d / (1 + fsy / STEEL_MODULUS / CRUSHING_STRAIN):
        axis = brentq(lambda depth: tensions(depth).sum() - block * depth, 1e-9, d, xtol=1e-12)
    nominal, phi = float(tensions(axis) @ (depths - gamma * axis / 2)), bending_factor(axis / d, ductility, edition)
    return Bending(float(axis / d), phi, nominal, phi * nominal)


@checked
def bending_capacity(
    fc: Strength,
    steel_area: SteelArea,
    d: Thickness,
    ductility: Ductility = "N",
    edition: Edition = 2018,
    fsy: SteelStrength = 500,
    compression_area: SteelArea = 0,
    compression_depth: Thickness | None = None,
) -> float:
    """Return the design capacity phi Muo in kNm/m, as `bending_strength` works it out.

    AS 3600:2009 and 2018 Clause 8.1 and Table 2.2.2.
    """
    return bending_strength(fc, steel_area, d, ductility, edition, fsy, compression_area, compression_depth).capacity


def ductility_threshold(edition: Edition) -> float:
    """Return the share of its capacity beyond which a section's kuo is limited to 0.36.

    AS 3600:2009 and 2018 Clause 8.1.5.
    """
    return 0.8 if edition == 2018 else 0.6


@checked
def steel_for_moment(
    moment: PlateMoment,
    fc: Strength,
    d: Thickness,
    ductility: Ductility = "N",
    edition: Edition = 2018,
    fsy: SteelStrength = 500,
) -> float:
    """Return the tension steel in mm2/m for a design moment, or infinity if kuo would pass 0.36.

    AS 3600:2009 and 2018 Clauses 8.1.3 and 8.1.5.
    """
    alpha, gamma = stress_block(fc, edition)
    force = 1000 * alpha * fc * d  # of a block as deep as d
    left = 1 - 2 * abs(moment) / (bending_factor(DUCTILE_KU, ductility, edition) * force * d)
    depth = 1 - math.sqrt(left) if left > 0 else math.inf
    return 1000 * force * depth / fsy if depth <= gamma * DUCTILE_KU else math.inf


@checked
def minimum_steel(
    fc: Strength, thickness: Thickness, d: Thickness, support: Support, fsy: SteelStrength = 500
) -> float:
    """Return the tension steel in mm2/m that is deemed to outlast cracking.

    AS 3600:2009 and 2018 Clauses 8.1.6.1 and 9.1.1.
    """
    k = {"columns": 0.24, "four sides": 0.19, "one way": 0.20}[support]
    return 1e6 * d * k * (thickness / d) ** 2 * flexural_tensile_strength(fc) / fsy
