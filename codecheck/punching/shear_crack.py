"""Punching by the critical shear crack theory, and by fib Model Code 2010, which is built on it.

Both take the slab's rotation from Level of Approximation II, and have no shear reinforcement.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from codecheck.punching.connection import Connection, needed
from codecheck.punching.outcome import Strength
from codecheck.punching.perimeter import Reach, Site
from slabmodel.basics.directions import Axis
from slabmodel.basics.errors import NotApplicableError
from slabmodel.basics.shapes import Array
from slabmodel.parts.bars import STEEL_MODULUS

Criterion = Callable[[float, float], float]
"""Gives the strength in kN for a rotation and a resisting perimeter in m."""


def _solve(
    connection: Connection, site: Site, eccentricity: Array, criterion: Criterion, factors: tuple[float, float]
) -> Strength:
    """Return where the load-rotation curve meets a criterion, or the support strip yields if that is sooner."""
    from structuralcodes.codes import mc2010

    ratios, spans = (needed(connection, key, "A critical shear crack method") for key in ("steel_ratio", "span"))
    d, fc, fy = connection.d, connection.fc / factors[0], connection.fy / factors[1]
    perimeter = site.perimeter(d / 2, True, Reach(5 * d))
    offset = np.abs(eccentricity - perimeter.centroid)
    basic = perimeter.length_within(3 * d)  # shear gathers at the corners of a large support
    resisting = basic / (1 + math.hypot(*offset) / math.sqrt(4 * perimeter.enclosed.area / math.pi))
    demands = []  # of bending in the support strip each way, per kN of shear
    for axis, ratio in zip(Axis, ratios, strict=True):
        capacity = 1000 * ratio * fy * d**2 * max(1 - ratio * fy / (2 * fc), 0.0)
        if not capacity:
            raise NotApplicableError("A critical shear crack method needs tension steel both ways.")
        edge, strip = perimeter.position == "edge", mc2010.b_s(*spans)
        if side := perimeter.free[axis.other]:  # the edge cuts the strip short
            strip = min(strip, strip / 2 + site.size[axis.other] / 2 + site.overhang(axis.other, side))
        is_inner, is_corner = perimeter.position == "interior", perimeter.position == "corner"
        along_edge = edge and not perimeter.free[axis]
        demands.append(mc2010.m_ed(1.0, offset[axis], strip, is_inner, along_edge, edge, is_corner) / capacity)

    def rotation(shear: float) -> float:
        radii = (mc2010.r_s(*spans, along_x) for along_x in (True, False))
        return float(
            max(
                mc2010.psi_punching_level_two(r, fy, d, STEEL_MODULUS, shear * m, 1)
                for r, m in zip(radii, demands, strict=True)
            )
        )

    shear = flexure = float(1 / max(demands))
    if criterion(rotation(flexure), resisting) < flexure:
        shear = brentq(lambda trial: criterion(rotation(trial), resisting) - trial, 0, flexure)
    working = f"b1 = {basic:.3f} m, b0 = {resisting:.3f} m, psi = {rotation(shear):.4f}, V = {shear:.1f} kN"
    return Strength(
        perimeter, shear, shear, (working + (", limited by yield of the support strip" if shear == flexure else ""),)
    )


def model_code(connection: Connection, site: Site, eccentricity: Array) -> Strength:
    """Return the strength by Clause 7.3.5, with partial factors of 1.5 and 1.15 for the capacity."""
    from structuralcodes.codes import mc2010

    def solved(factors: tuple[float, float]) -> Strength:
        def criterion(rotation: float, perimeter: float) -> float:
            k = mc2010.k_psi(mc2010.k_dg(1000 * connection.aggregate), 1000 * connection.d, rotation)
            return float(1000 * mc2010.v_rdc_punching(k, perimeter, connection.d, connection.fc, factors[0]))

        return _solve(connection, site, eccentricity, criterion, factors)

    return solved((1.5, 1.15))._replace(nominal=solved((1.0, 1.0)).nominal)


def theory(connection: Connection, site: Site, eccentricity: Array) -> Strength:
    """Return the mean strength by the failure criterion of Muttoni (2008)."""

    def criterion(rotation: float, perimeter: float) -> float:
        opening = 15 * rotation * connection.d / (0.016 + connection.aggregate)
        return 750 * perimeter * connection.d * math.sqrt(connection.fc) / (1 + opening)

    return _solve(connection, site, eccentricity, criterion, (1.0, 1.0))
