"""Development, laps, curtailment and cover: AS 3600 Clauses 4.10, 9.1.3, 13.1 and 13.2."""

import math
from typing import NamedTuple

import numpy as np

from slabmodel.basics.errors import NotApplicableError
from slabmodel.basics.units import Cover, SteelStrength, Strength, Thickness
from slabmodel.parts.part import checked
from slabmodel.parts.reinforcement import Exposure

LEAST_DEVELOPMENT = 12
"""In bar diameters: a shorter length develops no stress at all. Clause 13.1.2.4."""

_GRADES = (20, 25, 32, 40, 50)
# In mm, for each grade. A negative figure is the concession of Clause 4.3.2, and zero is not allowed.
_COVERS = {
    "A1": (20, 20, 20, 20, 20),
    "A2": (-50, 30, 25, 20, 20),
    "B1": (0, -60, 40, 30, 25),
    "B2": (0, 0, -65, 45, 35),
    "C1": (0, 0, 0, -70, 50),
    "C2": (0, 0, 0, 0, 65),
}


@checked
def development_length(
    bar: Cover,
    fc: Strength,
    cd: Cover,
    fsy: SteelStrength = 500,
    top: bool = False,
    cogged: bool = False,
    plain: bool = False,
) -> float:
    """Return the basic L_sy.t in m, for a bar in tension.

    `cd` is the lesser of its cover and half the clear gap to the next. A `top` bar has over 300 mm of fresh
    concrete below it.

    AS 3600:2009 and 2018 Clauses 13.1.2.2, 13.1.2.6 and 13.1.3.
    """
    k1, k2 = 1.3 if top else 1.0, (132 - 1000 * bar) / 100
    k3 = float(np.clip(1 - 0.15 * (cd - bar) / bar, 0.7, 1.0))
    length = max(0.5 * k1 * k3 * fsy * bar / (k2 * math.sqrt(min(fc, 65))), 0.058 * fsy * k1 * bar)
    if plain:
        length = max(1.5 * length, 0.3)
    return length / 2 if cogged else length


@checked
def compression_development_length(bar: Cover, fc: Strength, fsy: SteelStrength = 500) -> float:
    """Return the basic L_sy.c in m.

    AS 3600:2009 and 2018 Clause 13.1.5.2.
    """
    return max(0.22 * fsy * bar / math.sqrt(fc), 0.0435 * fsy * bar, 0.2)


@checked
def lap_length(bar: Cover, fc: Strength, cd: Cover, fsy: SteelStrength = 500, top: bool = False) -> float:
    """Return the lap in m of fully stressed bars in tension.

    AS 3600:2009 and 2018 Clause 13.2.2, with k7 = 1.25.
    """
    return max(1.25 * development_length(bar, fc, cd, fsy, top), 29 * (1.3 if top else 1.0) * bar)


@checked
def curtailment_extension(bar: Cover, depth: Thickness) -> float:
    """Return how far top bars run past contraflexure, in m, on an envelope that is already shifted by `depth`.

    AS 3600:2009 and 2018 Clause 9.1.3.1.
    """
    return max(12 * bar, depth)


class RequiredCover(NamedTuple):
    """In m. A `concession` holds only where just one surface of the member is outside."""

    cover: float
    concession: bool


@checked
def required_cover(exposure: Exposure, fc: Strength) -> RequiredCover:
    """Return the cover for durability, with standard formwork and compaction.

    AS 3600:2009 and 2018 Table 4.10.3.2.
    """
    allowed = [(grade, cover) for grade, cover in zip(_GRADES, _COVERS[exposure], strict=True) if cover]
    if fc < allowed[0][0]:
        least = next(grade for grade, cover in allowed if cover > 0)
        raise NotApplicableError(f"Exposure {exposure} needs concrete of {least} MPa, and fc is {fc:g}.")
    cover = [cover for grade, cover in allowed if grade <= fc][-1]
    return RequiredCover(abs(cover) / 1000, cover < 0)
