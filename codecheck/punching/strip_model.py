"""The Strip Model, and the Extended Strip Model of Carrera, Lantsoght and Alexander (2019).

Radial strips as wide as the column carry the load by arching. Each is a cantilever, loaded along its
sides by as much shear as the slab can deliver, over as great a length as its bending strength allows.
"""

import math
from typing import NamedTuple

import numpy as np

from codecheck.punching.connection import Connection, needed
from codecheck.punching.outcome import Strength
from codecheck.punching.perimeter import Reach, Site
from slabmodel.basics.directions import Axis
from slabmodel.basics.errors import NotApplicableError
from slabmodel.basics.shapes import Array

GREATEST_ECCENTRICITY = 0.3
_ASSESSMENT = "An assessment model, not for design: it over-predicts most of the published tests."


class RadialStrip(NamedTuple):
    """A radial strip: its bending strength Ms in kNm, and the shear in kN/m that one side can deliver."""

    moment: float
    shear: float
    sides: int
    length: float = math.inf
    torsion: float = 1.0
    enhancement: float = 1.0

    @property
    def capacity(self) -> float:
        """What it carries, in kN: Equations 21 to 23, with the conditions of 22 as the annexes apply them."""
        load = (self.sides - 1 + self.torsion) * self.shear
        if load <= 0 or self.moment <= 0:
            return 0.0
        return self.enhancement * load * min(math.sqrt(2 * self.moment / load), self.length)


def side_shear(fc: float, cross_depth: float, mean_depth: float | None) -> float:
    """Return w in kN/m, with the size effect if a mean depth is given: Equations 10 and 12.

    The constant is the annexes' 0.166, not the text's 0.167.
    """
    return 166 * cross_depth * math.sqrt(fc) * ((0.1 / mean_depth) ** (1 / 3) if mean_depth else 1.0)


def flexural_strength(ratio: float, fy: float, fc: float, d: float) -> float:
    """Return the bending strength in kNm/m of a layer of steel."""
    return 1000 * ratio * fy * d**2 * max(1 - ratio * fy / (1.7 * fc), 0.0)


def continuity_factor(support_moment: float, span_moment: float) -> float:
    """Return lambda: the moment of opposite sign away from the column, over that at it. Equation 16."""
    return min(abs(support_moment / span_moment), 1.0)


def enhancement_factor(d: float, gap: float) -> float:
    """Return the gain for a load whose face is a `gap` from a support's. Equation 15."""
    return min(max(2 * d / gap, 1.0), 4.0)


def torsion_factor(distance: float, d: float, edge_distance: float, width: float) -> float:
    """Return beta for a load at a `distance` from the support, in a slab of some `width`. Equations 18 and 19."""
    return 0.8 * min(distance / d, 2.5) * min(edge_distance / width, 0.5)


def _strips(connection: Connection, site: Site, moment: Array, extended: bool) -> list[RadialStrip]:
    """Return the strips along x and then y. An applied moment weakens every strip in its direction."""
    name = "The strip model"
    depths, ratios = connection.depths or (connection.d,) * 2, needed(connection, "steel_ratio", name)
    size = site.size * (math.sqrt(math.pi) / 2 if site.is_round else 1)
    room = [[site.overhang(axis, side) for side in (-1, 1)] for axis in Axis]
    torsion = 1.0
    if extended and connection.support_distance:
        width = needed(connection, "width", name)[0]
        torsion = torsion_factor(
            connection.support_distance, depths[0], needed(connection, "edge_distance", name), width
        )
    strips = []
    for axis in Axis:
        near, far = (
            flexural_strength(each[axis], connection.fy, connection.fc, depths[axis])
            for each in (ratios, connection.opposite_steel_ratio)
        )
        applied = 0.0
        if extended and abs(moment[axis]) > 1e-9:
            applied = abs(moment[axis]) / needed(connection, "width", name)[axis]
        bending = float((near + min(connection.continuity, 1) * far - applied) * size[axis.other])
        shear = side_shear(connection.fc, depths[axis.other], connection.d if extended else None)
        if extended and axis is Axis.Y:
            shear -= connection.self_weight_shear
        sides = sum(length > connection.d for length in room[axis.other])
        for side, length in zip((-1, 1), room[axis], strict=True):
            given = connection.strip_length[axis] if connection.strip_length and sides < 2 else math.inf
            gap = connection.support_gap if extended and axis is Axis.X and side > 0 else None
            if length > connection.d and sides:
                enhancement = enhancement_factor(depths[Axis.X], gap) if gap else 1.0
                strips.append(RadialStrip(bending, shear, sides, min(length, given), torsion, enhancement))
    return strips


def strength(connection: Connection, site: Site, eccentricity: Array, shear: float, extended: bool) -> Strength:
    """Return the sum of the strips' capacities under the applied moment."""
    face = site.perimeter(0, False, Reach(6 * connection.d))
    if not face.lost.is_empty:
        raise NotApplicableError("The strip models do not cover an opening beside the column. Use a code's method.")
    strips = _strips(connection, site, eccentricity * shear, extended)
    working = tuple(
        f"Strip loaded on {s.sides} side{'s' * (s.sides > 1)}: Ms = {s.moment:.1f} kNm, "
        f"w = {s.shear:.1f} kN/m, P = {s.capacity:.1f} kN"
        for s in strips
    )
    warnings = [_ASSESSMENT]
    if not extended and np.abs(eccentricity).max() > 1e-9:
        warnings.append("The plain strip model ignores the applied moment.")
    if (offset := math.hypot(*eccentricity)) > GREATEST_ECCENTRICITY + 1e-9:
        warnings.append(f"The eccentricity of {1000 * offset:.0f} mm is beyond the model's recommended 300 mm.")
    total = sum(strip.capacity for strip in strips)
    return Strength(face, total, total, working, tuple(warnings))
