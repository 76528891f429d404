"""Punching by EN 1992-1-1:2004 Clause 6.4, with the recommended values and no shear reinforcement."""

import math

import numpy as np
import shapely

from codecheck.punching.connection import Connection, needed
from codecheck.punching.outcome import Strength
from codecheck.punching.perimeter import Perimeter, Reach, Site
from slabmodel.basics.shapes import Array

_GAMMA_C = 1.5


def _k(ratio: Array | float) -> Array:
    """Table 6.1."""
    return np.asarray(np.interp(ratio, (0.5, 1, 2, 3), (0.45, 0.6, 0.7, 0.8)))


def _reduced(perimeter: Perimeter, site: Site, d: float) -> float:
    """Return u1*, which keeps at most 1.5 d or half the column of each side that runs to a free edge."""
    limit = np.minimum(1.5 * d, site.size / 2) - site.size / 2
    free = np.array(perimeter.free)
    return float(
        (perimeter.line & shapely.box(*np.where(free < 0, -limit, -1e3), *np.where(free > 0, limit, 1e3))).length
    )


def _beta(perimeter: Perimeter, site: Site, d: float, eccentricity: Array) -> float:
    """Return the factor on shear for eccentricity: Equations 6.39 and 6.42 to 6.46."""
    free, offset = np.array(perimeter.free), np.abs(eccentricity - perimeter.centroid)
    per_k = offset * perimeter.length / np.maximum(perimeter.plastic_moduli, 1e-12)
    if free.any() and (free * eccentricity <= 1e-9).all():  # towards the slab
        parallel = (_k(site.size[::-1] / site.size / 2) * per_k)[free == 0].sum()
        return perimeter.length / max(_reduced(perimeter, site, d), 1e-9) + float(parallel)
    terms = _k(site.size / site.size[::-1]) * per_k
    if free.any():
        return 1 + float(terms.sum())
    if site.is_round:
        return 1 + math.hypot(*terms)
    both = 1.8 * math.hypot(*offset / perimeter.extent[::-1]) if offset.min() > 1e-9 else 0.0
    return 1 + max(both, float(terms.max()))


def strength(connection: Connection, site: Site, eccentricity: Array) -> Strength:
    """Return the lesser of the strength at 2 d and the crushing strength at the face."""
    d, fc = connection.d, connection.fc
    ratio = min(math.sqrt(math.prod(needed(connection, "steel_ratio", "EN 1992-1-1"))), 0.02)
    perimeter, size = site.perimeter(2 * d, True, Reach(6 * d)), min(1 + math.sqrt(0.2 / d), 2)
    beta, face = _beta(perimeter, site, d, eccentricity), site.perimeter(0, True, Reach(6 * d)).length
    if any(perimeter.free):
        along_edge = float(site.size[::-1][np.array(perimeter.free) != 0].sum())
        face = min(face, 3 * d + along_edge if perimeter.position == "edge" else 3 * d)
    stresses = [
        max(0.18 / gamma * size * (100 * ratio * fc) ** (1 / 3), 0.035 * size**1.5 * math.sqrt(fc))
        for gamma in (1, _GAMMA_C)
    ]
    crushing = 0.4 * 0.6 * (1 - fc / 250) * fc * face
    nominal, design = (
        1000 * d * min(v * perimeter.length, crushing / gamma) / beta
        for v, gamma in zip(stresses, (1, _GAMMA_C), strict=True)
    )
    working = (
        f"u1 = {perimeter.length:.3f} m, u0 = {face:.3f} m, k = {size:.3f}, rho = {ratio:.4f}, beta = {beta:.3f}",
        f"vRd,c = {stresses[1]:.3f} MPa; with crushing at the face checked, VRd = {design:.1f} kN",
    )
    return Strength(perimeter, nominal, design, working)
