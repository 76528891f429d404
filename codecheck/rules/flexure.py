"""Bending strength across design sections, and the steel that each face needs."""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache, partial

import numpy as np
import shapely
from scipy.optimize import brentq

from codecheck.as3600 import bending, cracking
from codecheck.as3600.editions import Ductility, Edition
from codecheck.as3600.materials import flexural_tensile_strength
from codecheck.basis.basis import Basis
from codecheck.demands.records import BendingAction
from codecheck.demands.sections import CHANGE, SAMPLES, SLIDING, outdone_by_strips
from codecheck.outcomes import Check, SteelNeeded, judged
from slabmodel.basics.directions import LAYERS, Axis, Face
from slabmodel.basics.shapes import Array
from slabmodel.parts.part import unchecked
from slabmodel.plan.makeup import Makeup

SLIGHT = 0.1  # of the cracking moment: a face with less than this needs no bars
_ROUNDING = 0.05  # of that: between supports any sagging needs bars, short of the mesh's own error
_AS_MUCH = 0.998


@lru_cache(maxsize=4096)
def _strength(fc: float, area: float, d: float, ductility: Ductility, edition: Edition, fsy: float) -> bending.Bending:
    return unchecked(bending.bending_strength)(fc, area, d, ductility, edition, fsy)


def layer_strength(basis: Basis, makeup: Makeup, face: Face, axis: Axis, area: float | None = None) -> bending.Bending:
    """Return the strength per metre of one layer, with its own steel or with another area."""
    layer = makeup.layers[face][axis]
    area, d = layer.area if area is None else area, makeup.depth(face, axis)
    return _strength(basis.fc, area, d, basis.ductility(layer), basis.code.edition, basis.design.fsy)


def anchored_share(
    basis: Basis, face: Face, axis: Axis, points: Array, makeups: Sequence[Makeup], kind: Array
) -> Array:
    """Return the share of a layer's bending strength that is developed at some points."""
    if not basis.development.stops(face, axis):
        return np.ones(len(points))
    share, gamma = (
        basis.development.shares(face, axis, points, makeups, kind),
        bending.stress_block(basis.fc, basis.code.edition)[1],
    )
    half_block = gamma / 2 * np.array([layer_strength(basis, each, face, axis).ku for each in makeups])[kind]
    return share * (1 - share * half_block) / (1 - half_block)


def gross_cracking_moment(basis: Basis, makeup: Makeup) -> float:
    """Return Z f'ct.f, in kNm/m."""
    return 1000 * flexural_tensile_strength(basis.fc) * makeup.thickness**2 / 6


def slight_moment(basis: Basis, makeup: Makeup) -> float:
    """Return the moment in kNm/m below which a face needs no bars."""
    return SLIGHT * gross_cracking_moment(basis, makeup)


def least_steel(basis: Basis, makeup: Makeup, face: Face, axis: Axis) -> float:
    """Return the steel in mm2/m for minimum strength."""
    support: bending.Support = "columns" if basis.is_flat else "four sides" if basis.one_way is None else "one way"
    return bending.minimum_steel(basis.fc, makeup.thickness, makeup.depth(face, axis), support, basis.design.fsy)


def even_steel(basis: Basis, moments: Array, depths: Array, ductility: Ductility) -> Array:
    """Return the steel in mm2/m for many moments in kNm/m, infinite where it would not be ductile.

    The ratio of steel depends on the moment over d^2 alone, so one curve serves every depth.
    """
    strength = partial(
        _strength, basis.fc, d=1.0, ductility=ductility, edition=basis.code.edition, fsy=basis.design.fsy
    )
    areas = np.linspace(0, bending.DUCTILE_KU / strength(area=100.0).ku * 100, 60)
    capacities = [strength(area=area).capacity for area in areas.tolist()]
    return depths * np.interp(moments / depths**2, capacities, areas, right=np.inf)


class FaceDesign:
    """One face of a design section."""

    def __init__(
        self, basis: Basis, action: BendingAction, face: Face, anchored: float = 1.0, developed: float = 1.0
    ) -> None:
        """`anchored` is the share of its strength that counts, and `developed` that of its area, with no shift."""
        self.anchored, self.developed = anchored, developed
        self.basis, self.action, self.face, self.section = basis, action, face, action.section
        self.sign, self.axis = face.sign, action.section.axis
        self.demand = self.stretching(action.design)
        self.parts = [
            (makeup, makeup.layers[face][self.axis], length) for makeup, length in self.section.makeups.items()
        ]
        self.provided = sum(layer.area * length for _, layer, length in self.parts) / self.section.width

    def stretching(self, moments: Array) -> float:
        """Return the size of whichever of (greatest, least) moments puts this face in tension, or zero."""
        return max(self.sign * float(moments[self.face.sense]), 0.0)

    @property
    def counts(self) -> bool:
        """Whether the face is in tension enough to need bars. Twisting alone counts only where it is designed for."""
        station = self.section.station
        if station.strip.kind == SLIDING:
            return self.demand > 0
        primary = station.location != CHANGE and self.face is Face.designed_at(station.location)
        moment = self.demand if primary else self.sign * float(self.action.plain[self.face.sense])
        slight = sum(length * slight_moment(self.basis, makeup) for makeup, _, length in self.parts)
        is_midspan = primary and station.location == "peak" and station.span.first and station.span.last
        return moment > slight * (_ROUNDING if is_midspan else 1)

    def strength(self, makeup: Makeup, area: float | None = None) -> bending.Bending:
        """Return a makeup's strength per metre with its own steel, or with another area."""
        return layer_strength(self.basis, makeup, self.face, self.axis, area)

    def capacity(self, area: float | None = None) -> float:
        """Return the design capacity right across, in kNm: of its own bars as they are anchored, or of some area."""
        whole = sum(length * self.strength(makeup, area).capacity for makeup, _, length in self.parts)
        return whole * self.anchored if area is None else whole

    @cached_property
    def ductile_area(self) -> float:
        """The even spread of steel at which kuo reaches 0.36."""
        return min(bending.DUCTILE_KU / self.strength(makeup, 100.0).ku * 100 for makeup, _, _ in self.parts)

    def for_strength(self) -> float:
        """Return the even spread of steel that just carries the demand, or infinity if it would not be ductile."""
        most = self.ductile_area
        if self.capacity(most) < self.demand:
            return math.inf
        if self.demand <= 1e-6:
            return 0.0
        return float(brentq(lambda area: self.capacity(area) - self.demand, 0, most, xtol=0.01))

    def minimum(self) -> float:
        """Return the mean steel for minimum strength."""
        areas = (length * least_steel(self.basis, m, self.face, self.axis) for m, _, length in self.parts)
        return sum(areas) / self.section.width

    @cached_property
    def severity(self) -> Array:
        """The moment per metre, and the utilisation if the floor has steel."""
        capacity = self.capacity() if self.basis.steel.is_given else math.inf
        return np.array([self.demand / self.section.width, self.demand / capacity if capacity > 1e-6 else math.inf])

    def judged(self, name: str, clause: str, demand: float, capacity: float, unit: str, *working: str) -> Check:
        """Return a check at this face."""
        where = f"{self.section.where}, {self.face.word}"
        return judged(
            name, where, self.section.centre, self.basis.code.clause(clause), demand, capacity, unit, *working
        )


def as_anchored(basis: Basis, faces: Sequence[FaceDesign]) -> list[FaceDesign]:
    """Return some faces, each with the shares of its strength and of its area that are developed."""
    found = list(faces)
    for face, axis in (layer for layer in LAYERS if basis.development.stops(*layer)):
        own = [index for index, each in enumerate(faces) if (each.face, each.axis) == (face, axis)]
        points = np.reshape([faces[index].section.samples for index in own], (-1, 2))
        (makeups, kind), on_slab = basis.steel.kinds_at(points), shapely.intersects_xy(basis.plan.slab, points)
        strengths = np.array([layer_strength(basis, each, face, axis).capacity for each in makeups])[kind]
        areas = np.array([each.layers[face][axis].area for each in makeups])[kind]
        anchored = _by_section(anchored_share(basis, face, axis, points, makeups, kind), strengths * on_slab)
        developed = _by_section(
            basis.development.shares(face, axis, points, makeups, kind, shifted=False), areas * on_slab
        )
        for index, *shares in zip(own, anchored, developed, strict=True):
            found[index] = FaceDesign(basis, faces[index].action, face, *shares)
    return found


def _by_section(shares: Array, weights: Array) -> list[float]:
    parts, wholes = (each.reshape(-1, SAMPLES).sum(axis=1) for each in (shares * weights, weights))
    return np.divide(parts, wholes, out=np.ones(len(parts)), where=wholes > 1e-6).tolist()


def faces_of(basis: Basis, actions: Sequence[BendingAction]) -> list[FaceDesign]:
    """Return the faces that need bars. A sliding section is left out where a strip beside it asks for as much."""
    faces = (
        FaceDesign(basis, action, face)
        for action in actions
        if action.section.station.strip.kind != "frame"
        for face in Face
    )
    counted = as_anchored(basis, [face for face in faces if face.counts])

    def is_as_bad(strip: int, own: int) -> bool:
        first, second = counted[strip], counted[own]
        return first.face == second.face and bool((first.severity >= _AS_MUCH * second.severity).all())

    outdone = outdone_by_strips([face.section for face in counted], is_as_bad)
    return [face for index, face in enumerate(counted) if index not in outdone]


def _for_shrinkage(design: FaceDesign) -> float:
    """Return the mean bottom steel that shrinkage asks for, beyond what the top has."""
    conditions, total = design.basis.design, 0.0
    for makeup, _, length in design.parts:
        both_faces = cracking.shrinkage_steel(makeup.thickness, conditions.crack_control, conditions.restrained, True)
        total += length * (both_faces - makeup.layers[Face.TOP][design.axis].area)
    return total / design.section.width


def steel_needed(design: FaceDesign) -> SteelNeeded:
    """Return the steel for strength, and the minimum: for strength, or for shrinkage less the other face's steel."""
    station, width = design.section.station, design.section.width
    minimum, strength = design.minimum(), design.for_strength()
    if design.face is Face.BOTTOM:
        minimum = max(minimum, _for_shrinkage(design))
    x, y = design.section.centre.tolist()
    return SteelNeeded(
        strip=station.strip.name,
        span=station.span.number,
        location=station.location,
        face=design.face.word,
        x=x,
        y=y,
        width=width,
        moment=design.sign * design.demand / width,
        for_strength=strength,
        minimum=minimum,
        needed=max(strength, minimum),
        provided=design.provided,
    )


def bending_check(face: FaceDesign, needed: SteelNeeded) -> Check:
    """Check strength. With no steel in the floor yet, only a slab that is too thin fails."""
    working = [f"M* = {face.demand:.1f} kNm across {face.section.width:.2f} m, from {face.action.source}"]
    for makeup, layer, length in face.parts:
        found, d = face.strength(makeup), 1000 * makeup.depth(face.face, face.axis)
        steel = f"Ast = {layer.area:.0f} mm2/m Class {layer.ductility}" if layer.bars else "no steel"
        working.append(
            f"{length:.2f} m with {steel}, d = {d:.1f} mm: ku = {found.ku:.3f}, "
            f"phi = {found.phi:.2f}, phi Muo = {found.capacity:.2f} kNm/m"
        )
    if face.anchored < 0.999:
        working.append(
            f"Bars stop nearby, so only {face.anchored:.0%} of that is developed, with the envelope shifted by D "
            "(Clauses 9.1.3 and 13.1.2). Longer bars would give more"
        )
    too_thin = math.isinf(needed.for_strength)
    working.append(
        "The slab is too thin: kuo would pass 0.36" if too_thin else f"Strength needs {needed.for_strength:.0f} mm2/m"
    )
    given = face.basis.steel.is_given or too_thin
    return face.judged("bending", "8.1", face.demand, face.capacity() if given else math.nan, "kNm", *working)
