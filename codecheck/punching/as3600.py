"""Punching by AS 3600:2009 Clause 9.2 and AS 3600:2018 Clause 9.3, which agree."""

import math

from codecheck.as3600.materials import require_strength
from codecheck.as3600.shear import SHEAR_FACTOR
from codecheck.punching.connection import Connection, needed
from codecheck.punching.outcome import Strength
from codecheck.punching.perimeter import Perimeter, Reach, Site
from slabmodel.basics.directions import Axis
from slabmodel.basics.shapes import SNAP, Array


def shear_stress(fc: float, aspect: float) -> float:
    """Return f_cv in MPa, for a loaded area whose long side is `aspect` times its short.

    AS 3600:2009 Clause 9.2.3 and AS 3600:2018 Clause 9.3.3.
    """
    return min(0.17 * (1 + 2 / aspect), 0.34) * math.sqrt(fc)


def shear_head_stress(fc: float) -> float:
    """Return the stress in MPa that takes the place of f_cv where there is a shear head.

    AS 3600:2009 Clause 9.2.3 and AS 3600:2018 Clause 9.3.3.
    """
    return min(0.5 * math.sqrt(fc), 0.2 * fc)


def critical_perimeter(connection: Connection, site: Site) -> Perimeter:
    """Return the perimeter at d/2, less the shadows of openings within 2.5 of their own widths."""
    return site.perimeter(connection.d / 2, False, Reach(widths=2.5))


def moment_rule(connection: Connection, perimeter: Perimeter, axis: Axis) -> tuple[float, float, str]:
    """Return (gain, lever, words) for moment along an axis, such that Vu = gain Vuo / (1 + e / lever).

    AS 3600:2009 Clause 9.2.4 and AS 3600:2018 Clause 9.3.4.
    """
    a, u, fitments = max(float(perimeter.extent[axis]), SNAP), perimeter.length, connection.fitments
    plain = 1.0, 8 * a * connection.d / u
    if fitments is None:
        return *plain, "no closed fitments"
    slab = needed(connection, "thickness", "A check with fitments")
    in_spandrel = connection.spandrel is not None and perimeter.free[axis] != 0
    width, depth = connection.spandrel if connection.spandrel and in_spandrel else (a, slab)
    short, long = sorted((width, depth))
    provided = 1e6 * math.pi * fitments.bar**2 / 4 / fitments.spacing  # Asw/s, in mm2/m
    minimum = 1e6 * 0.2 * (fitments.y1 or long - 0.05) / fitments.fsy
    ratio = provided / minimum
    if ratio < 1 or fitments.spacing > min(0.3, depth) + 1e-9:
        return *plain, "fitments not counted, being under the minimum or too far apart"
    gain = 1.2 * depth / slab * min(math.sqrt(ratio), 3 * math.sqrt(short / long))
    return (
        gain,
        2 * a * width / u,
        f"{ratio:.2f} times the minimum fitments in the {'spandrel' if in_spandrel else 'torsion strip'}",
    )


def strength(connection: Connection, site: Site, eccentricity: Array, edition: int) -> Strength:
    """Return the strength, checking each direction on its own.

    The formulas for fitments can exceed Vuo when the moment is small. Since Vuo holds with no moment, it caps them.
    """
    require_strength(connection.fc, edition)
    perimeter = critical_perimeter(connection, site)
    stress = shear_head_stress(connection.fc) if connection.shear_head else shear_stress(connection.fc, site.aspect)
    concentric = 1000 * perimeter.length * connection.d * stress
    working = [
        f"Vuo = u dom fcv = {perimeter.length:.3f} m x {connection.d:.4g} m x {stress:.3f} MPa = {concentric:.1f} kN"
    ]
    working += ["With a shear head, 0.5 sqrt(f'c) takes the place of fcv"] if connection.shear_head else []
    found = []
    for axis, offset in zip(Axis, abs(eccentricity - perimeter.centroid), strict=True):
        gain, lever, words = moment_rule(connection, perimeter, axis)
        found.append(concentric * min(float(gain / (1 + offset / lever)), 1.0))
        working.append(
            f"Along {axis.word}, {words}: Mv*/V* = {offset:.3f} m, "
            f"a = {perimeter.extent[axis]:.3f} m, Vu = {found[-1]:.1f} kN"
        )
    working.append(f"phi Vu = {SHEAR_FACTOR} x {min(found):.1f} = {SHEAR_FACTOR * min(found):.1f} kN")
    return Strength(perimeter, min(found), SHEAR_FACTOR * min(found), tuple(working))
