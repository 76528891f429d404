"""Concrete and steel: AS 3600 Section 3."""

import math
from typing import Annotated

import numpy as np
from pydantic import Field

from codecheck.as3600.editions import Edition, Environment
from slabmodel.basics.errors import NotApplicableError
from slabmodel.basics.units import NotNegative, Positive, Strength, Thickness
from slabmodel.parts.part import checked
from slabmodel.parts.slab import GRADES, mean_modulus

THIRTY_YEARS = 30 * 365.0

_MEAN_STRENGTHS = (22, 28, 35, 43, 53, 68, 82, 99)
_BASIC_CREEP = (5.2, 4.2, 3.4, 2.8, 2.4, 2.0, 1.7, 1.5)
_CLIMATE = {"arid": 0.70, "interior": 0.65, "temperate": 0.60, "coastal": 0.50}


def require_grade(fc: float, most: float = 100) -> None:
    """Refuse a strength that the standard, or one of its tables, does not cover."""
    if not 20 <= fc <= most:
        raise NotApplicableError(f"fc is {fc:g} MPa, and this part of AS 3600 covers 20 to {most:g} MPa.")


def require_strength(fc: float, edition: int) -> None:
    """Refuse a strength outside an edition's scope."""
    require_grade(fc, 120 if edition == 2018 else 100)


@checked
def concrete_modulus(fc: Strength, density: Annotated[float, Field(ge=1800, le=2800)] | None = None) -> float:
    """Return Ec in MPa: the tabulated value, or for a `density` in kg/m3, the formula's.

    AS 3600:2009 and 2018 Clause 3.1.2.
    """
    require_grade(fc)
    if density is None:
        return mean_modulus(fc)
    mean = float(np.interp(fc, GRADES, _MEAN_STRENGTHS))
    return float(density**1.5 * (0.043 * math.sqrt(mean) if mean <= 40 else 0.024 * math.sqrt(mean) + 0.12))


@checked
def flexural_tensile_strength(fc: Strength) -> float:
    """Return f'ct.f in MPa.

    AS 3600:2009 and 2018 Clause 3.1.1.3.
    """
    return 0.6 * math.sqrt(fc)


def _progress(days: float, thickness: float) -> float:
    return float(days**0.8 / (days**0.8 + 150 * thickness))


@checked
def shrinkage_strain(
    fc: Strength,
    thickness: Thickness,
    days: Positive = THIRTY_YEARS,
    environment: Environment = "interior",
    edition: Edition = 2018,
    basic: Annotated[float, Field(gt=0, lt=0.002)] | None = None,
) -> float:
    """Return the design shrinkage strain. `thickness` is 2 Ag/ue: the slab's own if both faces dry.

    `basic` is the local final drying strain: by default 800e-6 in 2018 and 1000e-6 in 2009.

    AS 3600:2009 and 2018 Clause 3.1.7.2.
    """
    require_strength(fc, edition)
    if edition == 2018:
        autogenous = (0.07 * fc - 0.5 if fc <= 50 else 0.08 * fc - 1.0) * 50e-6 * (1 - math.exp(-0.07 * days))
        drying = (0.9 - 0.005 * fc) * (basic or 800e-6)
    else:
        autogenous = (0.06 * fc - 1.0) * 50e-6 * (1 - math.exp(-0.1 * days))
        drying = (1.0 - 0.008 * fc) * (basic or 1000e-6)
    k1, k4 = (0.8 + 1.2 * math.exp(-5 * thickness)) * _progress(days, thickness), _CLIMATE[environment]
    return autogenous + k1 * k4 * drying


@checked
def creep_coefficient(
    fc: Strength,
    thickness: Thickness,
    days: Positive = THIRTY_YEARS,
    age: Annotated[float, Field(ge=1)] = 28,
    environment: Environment = "interior",
    stress: NotNegative = 0,
    edition: Edition = 2018,
) -> float:
    """Return the creep coefficient after `days` under a `stress` (MPa) first applied at an `age` in days.

    AS 3600:2009 and 2018 Clause 3.1.8.3.
    """
    require_grade(fc)
    alpha_2, k4 = 1 + 1.12 * math.exp(-8 * thickness), _CLIMATE[environment]
    alpha_3 = 0.7 / (k4 * alpha_2)
    k5 = 1.0 if fc <= 50 else 2 - alpha_3 - 0.02 * (1 - alpha_3) * fc
    k6 = math.exp(1.5 * max(stress / np.interp(fc, GRADES, _MEAN_STRENGTHS) - 0.45, 0)) if edition == 2018 else 1.0
    k2, k3 = alpha_2 * _progress(days, thickness), 2.7 / (1 + math.log10(age))
    return k2 * k3 * k4 * k5 * k6 * float(np.interp(fc, GRADES, _BASIC_CREEP))
