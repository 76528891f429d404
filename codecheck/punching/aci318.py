"""Punching by ACI 318-19 Clauses 22.6 and 8.4.4.2, with no shear reinforcement."""

import math

import numpy as np

from codecheck.punching.connection import Connection, needed
from codecheck.punching.outcome import Strength
from codecheck.punching.perimeter import Reach, Site
from slabmodel.basics.shapes import Array

_FACTOR = 0.75


def strength(connection: Connection, site: Site, eccentricity: Array) -> Strength:
    """Return the shear at which the linear stress round the perimeter first reaches v_c."""
    d = connection.d
    reach = Reach(4 * needed(connection, "thickness", "ACI 318 with openings")) if site.openings else Reach()
    perimeter = site.perimeter(d / 2, False, reach)
    alpha = {"interior": 40, "edge": 30, "corner": 20}[perimeter.position]
    coefficient = min(0.33, 0.17 * (1 + 2 / site.aspect), 0.083 * (2 + alpha * d / perimeter.length))
    stress = coefficient * min(math.sqrt(2 / (1 + 4 * d)), 1) * min(math.sqrt(connection.fc), 8.3)
    by_shear = 1 - 1 / (1 + 2 / 3 * np.sqrt(perimeter.extent / np.maximum(perimeter.extent[::-1], 1e-9)))
    sides = np.diff(perimeter.pieces, axis=1)[:, 0]
    through_depth = d**3 / 12 * (sides.T / np.maximum(perimeter.lengths, 1e-12)) @ sides
    in_plan = np.diag(perimeter.second_moments) + perimeter.product_moment * (1 - np.eye(2))
    inertia = d * in_plan + through_depth  # with its product, or a corner's stresses would not balance: ACI 421.1R
    gradient = np.linalg.pinv(inertia) @ (by_shear * (eccentricity - perimeter.centroid))
    per_shear = np.abs(1 / (perimeter.length * d) + (perimeter.pieces - perimeter.centroid) @ gradient).max()
    nominal = float(1000 * stress / per_shear)
    working = (
        f"b0 = {perimeter.length:.3f} m, vc = {stress:.3f} MPa",
        f"gamma_v = {by_shear[0]:.3f} and {by_shear[1]:.3f}; Jc = {inertia[0, 0]:.4g} and {inertia[1, 1]:.4g} m4, "
        f"with a product of {inertia[0, 1] + 0.0:.4g}",
        f"The peak stress is {per_shear * perimeter.length * d:.3f} times the mean: "
        f"Vn = {nominal:.1f} kN, phi = {_FACTOR}",
    )
    return Strength(perimeter, nominal, _FACTOR * nominal, working)
