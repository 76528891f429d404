"""The slab's curvature as a function of its moments, at a set of points."""

from collections.abc import Sequence

import numpy as np
import shapely

from fea.cracked.beam_bars import cracked_shares
from fea.cracked.conditions import Conditions, Increment, Strained
from fea.cracked.opening import Opening
from fea.cracked.sections import layer_sections
from fea.cracked.twisting import face_cracks
from fea.elements.plate import onto_axes
from slabmodel.basics.directions import Axis, Face
from slabmodel.basics.shapes import Array
from slabmodel.plan.makeup import Layer, Makeup
from slabmodel.plan.plan import Plan
from slabmodel.plan.steel import steel_of

_LEAST_TWIST = 0.05  # of the cracking moment. It adds 1 to 4 % to a deflection, and halves the steps
_NO_BARS = ((Layer((), 0.0),) * 2,) * 2
_BAND_WARPING = 1.0  # of shrinkage over depth, once cracked
_WEAKEST = 1000.0  # kPa: the least tensile strength that that is worked out for


class SlabPoints:
    """The thickness and bars at some points. The plate within a band cracks as its beam does."""

    def __init__(self, plan: Plan, points: Array) -> None:
        self.plan = plan
        makeups, kind = steel_of(plan).kinds_at(points)
        depth = plan.plate_thickness.at(points)
        in_band = depth > plan.thickness.at(points)
        depths, band = np.unique(depth[in_band], return_inverse=True)
        kind[in_band], self._first_band = len(makeups) + band, len(makeups)
        self.makeups, self.kind = [*makeups, *(Makeup(each, _NO_BARS) for each in depths.tolist())], kind
        self.thickness = np.array([makeup.thickness for makeup in self.makeups])[self.kind]
        self._turns = np.array([[onto_axes(makeup.angles[face]) for makeup in self.makeups] for face in Face])
        self._band_shares = _band_shares(plan, points[in_band])
        self.section_modulus = self.sections(0.0)["section_modulus"]

    def turn(self, face: Face) -> Array:
        """Return what gives the moments in the axes of a face's bars, as (point, component, component)."""
        return self._turns[face, self.kind]

    def sections(self, creep: float) -> dict[str, Array]:
        """Return the properties of the sections on the effective modulus, each as (face, axis, point)."""
        found = layer_sections(self.makeups, self.plan.modulus / (1 + creep))
        bands = np.s_[..., self._first_band :]
        found["added_warping"][bands] = [_BAND_WARPING / each.thickness for each in self.makeups[self._first_band :]]
        at_points, in_band = (
            {name: values[..., self.kind] for name, values in found.items()},
            self.kind >= self._first_band,
        )
        softer = np.maximum(1 / self._band_shares - 1, 1e-9)
        at_points["added_flexibility"][..., in_band] = at_points["flexibility"][..., in_band] * softer
        return at_points

    def compliance(self, creep: float) -> Array:
        """Return the uncracked curvatures for unit moments, as (point, component, component).

        Its axes are those of whichever face's bars differ more from one way to the other.
        """
        nu = self.plan.floor.concrete.nu
        found = layer_sections(self.makeups, self.plan.modulus / (1 + creep))["flexibility"]
        face, makeup = np.abs(found[:, 0] - found[:, 1]).argmax(axis=0), np.arange(len(self.makeups))
        x, y = found[face, :, makeup].T
        mean, nil = np.sqrt(x * y), np.zeros_like(x)
        along_bars = np.array([[x, -nu * mean, nil], [-nu * mean, y, nil], [nil, nil, 2 * (1 + nu) * mean]])
        turn = self._turns[face, makeup]
        return np.einsum("mai,abm,mbj->mij", turn, along_bars, turn)[self.kind]


def _band_shares(plan: Plan, points: Array) -> Array:
    """Return the stiffness kept once cracked, as (face, axis, point). Along a band that has bars, they give it."""
    found = np.full((2, 2, len(points)), plan.floor.design.cracked_beams)
    for band in (each for each in plan.beams if each.plate_depth and each.table.has_bars):
        own = np.flatnonzero(shapely.intersects_xy(band.web, points))
        s = shapely.line_locate_point(band.shape, shapely.points(points[own]))
        along = np.abs(np.diff(band.legs[band.leg_at(s)], axis=1)[:, 0]).argmax(axis=1)
        found[:, along, own] = cracked_shares(plan, band, s, plan.thickness.at(points[own]))
    return found


def times(matrices: Array, vectors: Array) -> Array:
    """Return each point's matrix times its vector."""
    return np.einsum("pij,pj->pi", matrices, vectors)


class SlabLaw:
    """The law of one stage: the uncracked section, what creep and shrinkage impose, and the cracks of each face.

    Creep changes what cracks add by little, so they take the total creep and need no history of it.
    """

    def __init__(self, points: SlabPoints, now: Conditions, earlier: Sequence[Increment], cracks: Array) -> None:
        """`cracks` are those that earlier stages left, as (face, axis, point)."""
        sections = points.sections(now.creep)
        self._compliance, self._cracks = points.compliance(now.own_creep), cracks
        self._turns = [face.sign * points.turn(face) for face in Face]
        self._imposed = now.shrinkage * np.einsum("fap,fpai->pi", sections["warping"], np.array(self._turns)[:, :, :2])
        for each in earlier:
            self._imposed += times(points.compliance(now.creep - each.earlier_creep) - self._compliance, each.stress)
        layers = (
            sections["added_flexibility"],
            now.shrinkage * sections["added_warping"],
            now.cracking_stress * points.section_modulus,
            cracks,
        )
        self._openings = [[Opening(*(each[face, axis] for each in layers)) for axis in Axis] for face in Face]
        self._least_twist = _LEAST_TWIST * max(now.tensile_strength, _WEAKEST) * points.thickness**2 / 6
        self._guesses = np.zeros((len(Face), len(points.kind)))

    def __call__(self, moments: Array) -> Strained:
        """Return the curvatures under moments (point, component)."""
        curvature = times(self._compliance, moments) + self._imposed
        flexibility, cracks = self._compliance.copy(), self._cracks.copy()
        for face, turn, (x, y) in zip(Face, self._turns, self._openings, strict=True):
            found = face_cracks(x, y, times(turn, moments), self._least_twist, self._guesses[face])
            back = turn[found.points].transpose(0, 2, 1)
            curvature[found.points] += times(back, found.curvature)
            flexibility[found.points] += back @ found.tangent @ turn[found.points]
            cracks[face][:, found.points] = found.shares
        return Strained(curvature, flexibility, cracks)
