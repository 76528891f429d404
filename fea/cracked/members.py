"""Everything but the slab's bending: beams, columns, walls, springs, and shear.

Each has stresses that act apart from one another. They are scaled so that an elastic one equals its own strain.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from fea.cracked.beam_bars import cracked_shares
from fea.cracked.conditions import Conditions, Increment, Strained
from fea.cracked.opening import Opening
from fea.elements.batch import Elements
from fea.elements.reference import EDGE_NODES, along_edge, gauss
from fea.elements.springs import Springs
from fea.solving.system import System
from slabmodel.basics.shapes import Array
from slabmodel.plan.plan import Plan

_TO_SOFFIT = 2 / 3  # of a flanged beam's depth, from its centroid
_WARPING = 0.4  # of shrinkage over depth: the curvature of an uncracked beam with about 0.8 % of steel
_TURNING = 0.2  # of the cracking moment: about where the bars of a beam change from one face to the other
_DIRECT = 0.6  # the strength in direct tension, over that in flexure


class Members(NamedTuple):
    """Some like elements, with `sampling` (point, component) giving their stresses at points, times root weights."""

    elements: Elements
    sampling: Array
    creeps: Array | bool  # (element,)
    cracked: Array | float = 1.0  # (side, element): the share of their stiffness that they keep when fully cracked
    cracking: Array | float = np.inf  # (element,): the stress at which they crack, for a tensile strength of 1 kPa
    warping: float = 0.0  # the strain that a unit of shrinkage gives, over the strain at that stress

    @property
    def strains(self) -> Array:
        """The scaled strains, as (element, point, dof)."""
        return self._root_scale[..., None] * (self.sampling @ self.elements.stress)

    @property
    def _root_scale(self) -> Array:
        return np.sqrt(self.elements.scale)[:, None]

    def stresses(self, scaled: Array) -> Array:
        """Return the elements' own stresses (element, component, 1) from scaled ones."""
        at_points = scaled.reshape(-1, len(self.sampling)) / self._root_scale
        return (at_points @ np.linalg.inv(self.sampling).T)[..., None]

    def table(self) -> Array:
        """Return for each scaled stress: if it creeps, what each side's cracks add, its limit and warping."""
        limit = np.reshape(self.cracking, (-1, 1)) * self._root_scale * np.abs(self.sampling.sum(axis=1))
        added = 1 / np.broadcast_to(self.cracked, (2, len(limit)))[..., None] - 1
        columns = np.broadcast_arrays(np.reshape(self.creeps, (-1, 1)), *added, limit, np.array(self.warping))
        return np.reshape(columns, (5, -1))


def _root(compliance: Array) -> Array:
    return np.linalg.cholesky(compliance).T


def beam_members(system: System) -> list[Members]:
    """Return the beams outside the columns, in bending and in torsion."""
    plan, edges = system.plan, system.edges
    outer = system.mesh.facet_column[edges.facet] < 0
    curvature, twist = np.reshape([_cracking_strains(plan, index) for index in edges.beam[outer]], (-1, 2)).T
    points, weights = gauss(len(EDGE_NODES))
    sampling = np.sqrt(weights)[:, None] * along_edge(EDGE_NODES, points)
    design, warping = plan.floor.design, _WARPING * _TO_SOFFIT * plan.modulus
    shares, middles = np.ones((2, len(edges.beam))), edges.distance.mean(axis=1)
    for index, beam in enumerate(plan.beams):
        own = edges.beam == index
        places = shapely.get_coordinates(shapely.line_interpolate_point(beam.shape, middles[own]))
        shares[:, own] = cracked_shares(plan, beam, middles[own], plan.thickness.at(places))
    return [
        Members(system.outer.bending, sampling, True, shares[:, outer], edges.bending[outer] * curvature, warping),
        Members(system.outer.torsion, sampling, True, design.cracked_torsion, edges.torsion[outer] * twist),
    ]


def _cracking_strains(plan: Plan, beam: int) -> tuple[float, float]:
    """Return the curvature and the twist at which a beam cracks, for a tensile strength of 1 kPa.

    One given by EI alone is taken as twice as deep as it is wide. A GJ that was given is used as it stands.
    """
    table = plan.beams[beam].table
    depth = table.depth or max((24 * (table.EI or 0) / plan.modulus) ** 0.25, plan.thickness.general)
    curvature = 1 / (plan.modulus * _TO_SOFFIT * depth)
    if table.GJ is not None or table.width is None:
        return curvature, np.inf
    return curvature, _DIRECT * 2 * (1 + plan.floor.concrete.nu) / (plan.modulus * min(table.width, depth))


def shear_members(system: System) -> Iterator[Members]:
    """Yield the slab and the beams' webs in shear, and their hinges, which creep but do not crack."""
    slab = system.outer.slab
    if slab.extra:
        own, stiffness = slab.extra
        unit, root = np.eye(stiffness.shape[1]), np.linalg.cholesky(stiffness).transpose(0, 2, 1)
        yield Members(Elements(slab.dofs[:, own], root, unit, np.ones(len(root)), slab.size), unit, True)
    yield from (Members(web, _root(web.compliance), True) for web in system.lesser)


def spring_members(plan: Plan, springs: Springs) -> Members:
    """Return some supports' springs. Those of concrete storeys creep, and crack as if they had no axial load."""
    elements, uprights = springs.elements, len(plan.columns) + sum(each.kind == "wall" for each in plan.bearings)
    if springs.turning is None:
        return Members(elements, _root(elements.compliance), springs.owner < uprights)
    rotation = np.array([plan.supports[owner].cracking_rotation(springs.turning) for owner in springs.owner])
    cracked = plan.floor.design.cracked_columns
    return Members(elements, _root(elements.compliance), np.isfinite(rotation), cracked, rotation / elements.scale)


class MemberLaw:
    """The law of one stage. Each side of a member cracks as the slab does, towards its stated share of stiffness.

    Shrinkage warps a beam the way that it bends, since its bars are in the face that is stretched.
    """

    def __init__(self, table: Array, now: Conditions, earlier: Sequence[Increment], cracks: Array) -> None:
        """`table` is that of `Members`, and `cracks` (side, stress) are those that earlier stages left."""
        creeps, *by_side, limit, warping = table
        self._warped = warped = np.flatnonzero(warping)
        self._warping = now.shrinkage * warping[warped] * limit[warped]
        self._turning = _TURNING * now.tensile_strength * limit[warped]
        self._flexibility, self._imposed, self._cracks = 1 + creeps * now.own_creep, np.zeros(len(creeps)), cracks
        for each in earlier:
            self._imposed += creeps * (now.earlier_creep - each.earlier_creep) * each.stress
        self._live = live = np.flatnonzero(np.isfinite(limit) & (np.maximum(*by_side) > 0))
        self._sides = [
            Opening(added * self._flexibility, sign * added * self._imposed, now.cracking_stress * limit, own).subset(
                live
            )
            for sign, added, own in zip((1, -1), by_side, cracks, strict=True)
        ]

    def __call__(self, stresses: Array) -> Strained:
        """Return the strains under scaled stresses."""
        strain, flexibility = self._flexibility * stresses + self._imposed, self._flexibility.copy()
        size = np.hypot(stresses[self._warped], self._turning)
        strain[self._warped] += self._warping * stresses[self._warped] / size
        flexibility[self._warped] += self._warping * self._turning**2 / size**3
        cracks = self._cracks.copy()
        for sign, side, shares in zip((1, -1), self._sides, cracks, strict=True):
            opened, slope = side.curvature(sign * stresses[self._live])
            strain[self._live] += sign * opened
            flexibility[self._live] += slope
            shares[self._live] = side.share(sign * stresses[self._live])[0]
        return Strained(strain, flexibility, cracks)
