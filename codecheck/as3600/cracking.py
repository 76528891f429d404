"""Crack control in slabs: AS 3600:2009 Clause 9.4 and AS 3600:2018 Clause 9.5."""

from typing import Literal

import numpy as np

from codecheck.as3600.editions import Edition
from slabmodel.basics.errors import RequestError
from slabmodel.basics.units import Cover, SteelStrength, Thickness, Width
from slabmodel.parts.part import checked

_DIAMETERS, _SPACINGS = (6, 8, 10, 12, 16, 20, 24), (50, 100, 150, 200, 250, 300)
# Steel stress in MPa, by crack width (None is 2009): for slabs up to 300 mm, for thicker ones, and by spacing.
_LIMITS = {
    0.2: ((210, 195, 180, 165, 150, 140, 125), (230, 210, 190, 175, 155, 140, 125), (200, 170, 155, 145, 135, 125)),
    0.3: ((290, 260, 240, 225, 205, 190, 175), (315, 290, 265, 245, 215, 195, 175), (300, 270, 245, 225, 210, 200)),
    0.4: ((365, 340, 315, 290, 260, 235, 215), (390, 360, 335, 305, 270, 240, 215), (400, 360, 330, 300, 280, 260)),
    None: ((375, 345, 320, 300, 265, 240, 210), (450, 400, 360, 330, 280, 240, 210), (360, 320, 280, 240, 200, 160)),
}


@checked
def maximum_spacing(thickness: Thickness) -> float:
    """Return the greatest spacing of tension bars, in m.

    AS 3600:2009 Clause 9.4.1 and AS 3600:2018 Clause 9.5.1.
    """
    return min(2 * thickness, 0.3)


@checked
def steel_stress_limit(
    diameter: Cover,
    spacing: Width | None,
    thickness: Thickness,
    crack_width: float = 0.3,
    edition: Edition = 2018,
    fsy: SteelStrength = 500,
) -> float:
    """Return the greatest service stress in MPa: the larger of the limits by diameter and by spacing.

    `crack_width` is in mm, and plays no part in 2009. Bars beyond both tables have a limit of zero.

    AS 3600:2009 Clause 9.4.1 and AS 3600:2018 Clause 9.5.2.1, with Amendment 2.
    """
    if crack_width not in _LIMITS:
        raise RequestError(f"steel_stress_limit: crack_width is 0.2, 0.3 or 0.4 (mm), not {crack_width:g}.")
    thin, thick, by_spacing = _LIMITS[crack_width if edition == 2018 else None]
    limits = [np.interp(round(1000 * diameter, 6), _DIAMETERS, thin if thickness <= 0.3 else thick, right=0)]
    limits += [np.interp(round(1000 * spacing, 6), _SPACINGS, by_spacing, right=0)] if spacing else []
    return float(min(max(limits), 0.8 * fsy))


@checked
def shrinkage_steel(
    thickness: Thickness,
    control: Literal["minor", "moderate", "strong"],
    restrained: bool = True,
    primary: bool = False,
) -> float:
    """Return the steel for shrinkage and temperature in mm2/m, both faces together.

    A `primary` direction, in which the slab spans, needs three quarters of the secondary's.

    AS 3600:2009 Clause 9.4.3 and AS 3600:2018 Clause 9.5.3.
    """
    ratio = {"minor": 0.00175, "moderate": 0.0035, "strong": 0.006}[control if restrained else "minor"]
    return 1e6 * ratio * min(thickness, 0.5) * (0.75 if primary else 1.0)
