"""One call for every punching method."""

import math
from collections.abc import Callable
from typing import Annotated, Literal

import numpy as np
from pydantic import SkipValidation

from codecheck.punching import aci318, as3600, eurocode, shear_crack, strip_model
from codecheck.punching.connection import Connection, site_of
from codecheck.punching.outcome import Drawing, Punching, Strength
from codecheck.punching.perimeter import Site
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Array
from slabmodel.basics.units import Force, Moment
from slabmodel.basics.wording import choose
from slabmodel.parts.part import checked

PunchingMethod = Literal["AS3600:2018", "AS3600:2009", "ACI318-19", "EN1992-1-1:2004", "MC2010", "CSCT", "SM", "ESM"]
METHODS: dict[str, Callable[[Connection, Site, Array, float], Strength]] = {
    "AS3600:2018": lambda c, site, e, shear: as3600.strength(c, site, e, 2018),
    "AS3600:2009": lambda c, site, e, shear: as3600.strength(c, site, e, 2009),
    "ACI318-19": lambda c, site, e, shear: aci318.strength(c, site, e),
    "EN1992-1-1:2004": lambda c, site, e, shear: eurocode.strength(c, site, e),
    "MC2010": lambda c, site, e, shear: shear_crack.model_code(c, site, e),
    "CSCT": lambda c, site, e, shear: shear_crack.theory(c, site, e),
    "SM": lambda c, site, e, shear: strip_model.strength(c, site, e, shear, extended=False),
    "ESM": lambda c, site, e, shear: strip_model.strength(c, site, e, shear, extended=True),
}
ASSESSMENTS = ("CSCT", "SM", "ESM")


def method_named(name: str) -> str:
    """Return a method's name as it is listed."""
    return choose("punching method", str(name).replace(" ", "").upper(), METHODS)


def assess(connection: Connection, site: Site, shear: float, moment: Array, method: str) -> Punching:
    """Return the strength of a connection on a site, under a shear above zero and a moment about its centre."""
    found = METHODS[method](connection, site, moment / shear, shear)
    perimeter, warnings = found.perimeter, found.warnings
    if connection.fitments and not method.startswith("AS3600"):
        warnings += ("Fitments are counted by AS 3600 only.",)
    if connection.shear_head and not method.startswith("AS3600"):
        warnings += ("A shear head is counted by AS 3600 only.",)
    utilisation = shear / found.capacity if found.capacity else math.inf
    status = "fail" if utilisation > 1 else "assessment" if method in ASSESSMENTS else "pass"
    return Punching(
        method=method,
        position=perimeter.position,
        perimeter=perimeter.length,
        centroid=tuple(perimeter.centroid.tolist()),
        second_moments=tuple(perimeter.second_moments.tolist()),
        shear=shear,
        moment=tuple((moment - shear * perimeter.centroid).tolist()),
        nominal=found.nominal,
        capacity=found.capacity,
        utilisation=utilisation,
        status=status,
        working=found.working,
        warnings=warnings,
        inner=Drawing(site, perimeter),
    )


@checked
def punching(
    connection: Connection,
    shear: Force,
    moment: tuple[Moment, Moment] = (0, 0),
    method: Annotated[PunchingMethod, SkipValidation] = "AS3600:2018",
) -> Punching:
    """Check one connection under a design `shear` (kN) and a `moment` (kNm) about the column's centre.

    `moment[0]` is carried along x, and is positive if it moves the shear towards +x. The methods are
    "AS3600:2018", "AS3600:2009", "ACI318-19", "EN1992-1-1:2004", "MC2010", and for assessment only, "CSCT",
    "SM" (the Strip Model) and "ESM" (the Extended Strip Model).
    """
    if shear < 0:
        raise RequestError(f"punching: give the size of the shear, not {shear:g}, and reverse the moments with it.")
    return assess(
        connection, site_of(connection), max(shear, 1e-9), np.array(moment, dtype=float), method_named(method)
    )
