"""Bending of rectangular, T and L beams: AS 3600 Clauses 8.1, 8.8 and 8.9. Areas are in mm2 and moments in kNm."""

from typing import Literal

from scipy.optimize import brentq

from codecheck.as3600.bending import CRUSHING_STRAIN, Bending, bending_factor, stress_block
from codecheck.as3600.editions import Edition
from codecheck.as3600.materials import flexural_tensile_strength
from slabmodel.basics.errors import RequestError
from slabmodel.basics.units import BarArea, Distance, Span, SteelStrength, Strength, Thickness, Width
from slabmodel.parts.bars import STEEL_MODULUS
from slabmodel.parts.part import checked

CONTINUOUS_LENGTH = 0.7
"""The share of a continuous span that lies between its points of zero moment."""

OVERHANG = 0.1
"""The share of that length by which a flange overhangs each face."""


@checked
def flange_width(
    width: Thickness, span: Span, shape: Literal["T", "L"] = "T", continuous: bool = False, gap: Distance | None = None
) -> float:
    """Return b_ef in m. `gap` is the clear distance to the next beam.

    AS 3600:2009 and 2018 Clause 8.8.2.
    """
    overhang = OVERHANG * span * (CONTINUOUS_LENGTH if continuous else 1.0)
    return width + (2 if shape == "T" else 1) * (overhang if gap is None else min(overhang, gap / 2))


def _flange(name: str, width: float, flange: float | None, thickness: float | None) -> tuple[float, float]:
    if flange is not None and (thickness is None or flange < width):
        raise RequestError(f"{name}: a flange needs its flange_thickness, and is no narrower than the web.")
    return flange or width, thickness or 0.0


@checked
def beam_bending_strength(
    fc: Strength,
    steel_area: BarArea,
    d: Thickness,
    width: Thickness,
    flange: Width | None = None,
    flange_thickness: Thickness | None = None,
    edition: Edition = 2018,
    fsy: SteelStrength = 500,
) -> Bending:
    """Return the ultimate state of a beam with Class N bars. Give the `flange` only if it is in compression.

    AS 3600:2009 and 2018 Clauses 8.1.2 and 8.1.3.
    """
    flange, thickness = _flange("beam_bending_strength", width, flange, flange_thickness)
    alpha, gamma = stress_block(fc, edition)

    def forces(axis: float) -> tuple[float, float]:
        """In the web, and in the flange's overhangs."""
        return 1000 * alpha * fc * width * gamma * axis, 1000 * alpha * fc * (flange - width) * min(
            gamma * axis, thickness
        )

    def unbalanced(axis: float) -> float:
        return steel_area / 1000 * min(STEEL_MODULUS * CRUSHING_STRAIN * (d / axis - 1), fsy) - sum(forces(axis))

    axis = brentq(unbalanced, 1e-12, d, xtol=1e-12) if steel_area else 0.0
    in_web, in_flange = forces(axis)
    nominal = in_web * (d - gamma * axis / 2) + in_flange * (d - min(gamma * axis, thickness) / 2)
    phi = bending_factor(axis / d, "N", edition)
    return Bending(axis / d, phi, nominal, phi * nominal)


@checked
def beam_minimum_steel(
    fc: Strength,
    width: Thickness,
    depth: Thickness,
    d: Thickness,
    flange: Width | None = None,
    flange_thickness: Thickness | None = None,
    flange_in_tension: bool = False,
    fsy: SteelStrength = 500,
) -> float:
    """Return the tension steel that is deemed to outlast cracking.

    AS 3600:2009 and 2018 Clause 8.1.6.1.
    """
    flange, thickness = _flange("beam_minimum_steel", width, flange, flange_thickness)
    ratio = flange / width
    if flange_in_tension:
        alpha = max(0.20 + (ratio - 1) * (0.25 * thickness / depth - 0.08), 0.20 * ratio ** (2 / 3))
    else:
        alpha = max(0.20 + (ratio - 1) * (0.4 * thickness / depth - 0.18), 0.20 * ratio ** (1 / 4))
    return float(1e6 * alpha * (depth / d) ** 2 * flexural_tensile_strength(fc) / fsy * width * d)


@checked
def restraint_spacing(flange: Width, depth: Thickness, cantilever: bool = False) -> float:
    """Return the greatest length in m between a beam's lateral restraints.

    AS 3600:2009 and 2018 Clauses 8.9.2 and 8.9.3.
    """
    return min(25 * flange, 100 * flange**2 / depth) if cantilever else min(60 * flange, 180 * flange**2 / depth)
