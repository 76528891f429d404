"""What each layer of the slab needs, as sections with a mean area of steel across each."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from codecheck.actions.sliding import in_tension_enough
from codecheck.as3600 import bending, cracking
from codecheck.basis.basis import Basis
from codecheck.demands.sections import CHANGE, SAMPLES
from codecheck.rules.curtailment import at_supports
from codecheck.rules.detailing import MAY_CRACK
from codecheck.rules.flexure import (
    FaceDesign,
    even_steel,
    gross_cracking_moment,
    layer_strength,
    least_steel,
    slight_moment,
)
from fea.readings.moments import SlidingMoments, sliding_moments
from fea.readings.wood_armer import MomentField, MomentFields
from fea.solution import Solution
from slabmodel.basics.directions import Axis, Face
from slabmodel.basics.shapes import SNAP, Array, axes_at, without
from slabmodel.plan.makeup import Makeup
from slabmodel.plan.overhangs import between_supports
from slabmodel.sliding.tracks import TrackLayout

_LIKELY = ((0, 900, 2000, 3200), (0.012, 0.016, 0.020, 0.024))  # mm2/m, and the bar that would give it


class Way(NamedTuple):
    """A layer of bars, at the angle of its face's x bars."""

    face: Face
    axis: Axis
    angle: float

    @property
    def axes(self) -> Array:
        """Along its bars and across them, as rows."""
        return axes_at(self.angle)[[self.axis, self.axis.other]]


class Needs(NamedTuple):
    """Sections across one layer. Ranges are (section, low or high) in its axes, and areas are in mm2/m."""

    along: Array
    across: Array
    developed: Array  # to be added, and developed on the shifted envelope
    present: Array  # to be added, and developed with no shift
    given: Array  # by the floor's own bars
    most: Array  # that would be ductile
    thickness: Array

    @classmethod
    def joined(cls, some: Sequence["Needs"]) -> "Needs":
        """Return them one after another."""
        return cls(*map(np.concatenate, zip(*some, strict=True)))

    def only(self, which: Array) -> "Needs":
        """Return some of the sections."""
        return Needs(*(each[which] for each in self))

    def centres(self, way: Way) -> Array:
        """Return the sections' middles (section, xy), in the floor's axes."""
        return np.column_stack([self.along.mean(axis=1), self.across.mean(axis=1)]) @ way.axes

    def raised(self, factors: Array) -> "Needs":
        """Return needs for some times as much steel, within what is ductile."""
        whole = np.maximum(self.developed, self.present) + self.given
        factors = np.where(self.most > 0, factors, 1.0)
        more = np.minimum(factors * whole, 0.85 * self.most) - self.given
        return self._replace(developed=np.where(factors > 1, np.maximum(self.developed, more), self.developed))


class _Finer(TrackLayout):
    """The check lays tracks wherever bars stop. Those are not yet known, so the lattice is closer."""

    @cached_property
    def spacing(self) -> float:
        return super().spacing / 2


def _ranges(way: Way, ends: Array, margin: float = 0.0) -> tuple[Array, Array]:
    local = np.sort(ends @ way.axes.T, axis=1)
    return local[..., 0] + [-margin, margin], local[..., 1] + [-SNAP, SNAP]


def sliding_needs(basis: Basis, solution: Solution) -> dict[Way, Needs]:
    """Return the needs of every sliding section, and of every point that is in more than slight tension."""
    layout, fields, found = _Finer(basis.plan), MomentFields(solution), {}
    service = {
        angle: fields.over(basis.choices(basis.service[0]), angle)
        for angle in basis.steel.angles
        if basis.design.crack_control != "minor"
    }
    for each in sliding_moments(fields, basis.choices(), layout):
        way = Way(each.face, each.axis, each.angle)
        found[way] = _of_layer(basis, each, way, service.get(each.angle), layout.spacing)
    return found


def _of_layer(basis: Basis, found: SlidingMoments, way: Way, service: MomentField | None, margin: float) -> Needs:
    face, axis, sections, stretches = way.face, way.axis, found.sections, found.sections.stretches

    def each(quantity: Callable[[Makeup], float]) -> Array:
        return np.array([quantity(makeup) for makeup in found.makeups], dtype=float)[found.kind]

    thickness = each(lambda makeup: makeup.thickness)
    depth = sections.mean(each(lambda makeup: makeup.depth(face, axis)))
    is_mesh = sections.mean(each(lambda makeup: makeup.layers[face][axis].ductility == "L")) > 1e-6
    most = (
        depth
        * bending.DUCTILE_KU
        / layer_strength(basis, found.makeups[0], face, axis, 100.0).ku
        * 100
        / found.makeups[0].depth(face, axis)
    )

    def for_strength(d: Array) -> Array:
        return np.minimum(np.where(is_mesh, *(even_steel(basis, found.moment, d, own) for own in ("L", "N"))), most)

    bar = np.interp(for_strength(depth), *_LIKELY)
    is_inner = sections.mean(each(lambda makeup: makeup.outer is not axis))
    depth = np.minimum(
        depth, sections.mean(thickness - each(lambda makeup: makeup.layers[face][axis].cover)) - (0.5 + is_inner) * bar
    )
    needed = for_strength(depth)
    if service is not None:
        limit = cracking.steel_stress_limit(
            0.016, 0.15, basis.plan.thickness.general, basis.design.crack_width, basis.code.edition, basis.design.fsy
        )
        needed = np.maximum(
            needed, np.minimum(1000 * found.mean(service.means(stretches)[face, axis]) / (limit * 0.91 * depth), most)
        )
    nominal = each(lambda makeup: makeup.layers[face][axis].area)
    anchored = nominal * basis.development.shares(face, axis, stretches.middles, found.makeups, found.kind)
    nominal *= basis.development.shares(face, axis, stretches.middles, found.makeups, found.kind, shifted=False)
    least = (
        sections.mean(each(lambda makeup: least_steel(basis, makeup, face, axis) * makeup.depth(face, axis))) / depth
    )
    may_crack = found.moment > MAY_CRACK * sections.mean(each(lambda makeup: gross_cracking_moment(basis, makeup)))
    track = stretches.track[sections.home]
    ends = np.stack([stretches.place(track, marks) for marks in sections.marks.T], axis=1)
    given, live = sections.mean(anchored), in_tension_enough(basis, found)
    whole = Needs(
        *_ranges(way, ends, margin),
        needed - given,
        least * may_crack - sections.mean(nominal),
        given,
        most,
        np.maximum(sections.mean(thickness), thickness[sections.home]),
    )
    is_stretched = found.demands[axis] * found.is_clear > each(lambda makeup: slight_moment(basis, makeup))
    is_bare = live & (is_stretched & (anchored == 0))[sections.home]
    along, across = _ranges(way, sections.centres[:, None].repeat(2, axis=1), margin)
    points = whole._replace(along=along, across=across, developed=np.ones(len(given)), present=np.zeros(len(given)))
    return Needs.joined([whole.only(live), points.only(is_bare), _trimming(basis, way, 2 * margin)])


def _trimming(basis: Basis, way: Way, step: float) -> Needs:
    """Return the points that need some top bars however slight their moments: overhangs, edges and supports.

    With none there, a strip of slab would have nothing to hang by.
    """
    plan, depth = basis.plan, basis.plan.thickness.general
    inner = between_supports(plan).intersection(plan.slab).difference(plan.holders.outline(beams=False))
    outer = without(plan.slab, inner.buffer(-depth / 2)) if way.face is Face.TOP else shapely.Polygon()
    outer = outer.buffer(-0.02, join_style="mitre")
    corners = shapely.get_coordinates(plan.slab) @ way.axes.T
    lattice = (
        np.stack(np.meshgrid(*map(np.arange, corners.min(axis=0), corners.max(axis=0), (step, step))), axis=-1).reshape(
            -1, 2
        )
        @ way.axes
    )
    points = np.vstack(
        [lattice[shapely.intersects_xy(outer, lattice)], shapely.get_coordinates(outer.segmentize(step))]
    )
    makeups = basis.steel.at(points)
    is_bare = np.array(
        [not each.layers[way.face][way.axis].bars and each.angles[way.face] == way.angle for each in makeups],
        dtype=bool,
    )
    nil, thickness = np.zeros(len(points)), np.array([each.thickness for each in makeups])
    return Needs(*_ranges(way, points[:, None].repeat(2, axis=1), 0.02), nil, nil + 1, nil, nil, thickness).only(
        is_bare
    )


def way_of(basis: Basis, face: FaceDesign) -> Way:
    """Return the layer that a design section cuts."""
    return Way(face.face, face.axis, basis.steel.at(face.section.centre[None])[0].angles[face.face])


def of_faces(way: Way, faces: Sequence[FaceDesign], developed: Sequence[float], present: Sequence[float]) -> Needs:
    """Return design sections as needs, for some areas to be added."""
    ends = []
    for face in faces:
        points = face.section.samples
        on_slab = np.flatnonzero(shapely.intersects_xy(face.basis.plan.slab, points))
        half = (points[-1] - points[0]) / (2 * (SAMPLES - 1))
        ends.append(
            [points[on_slab[0]] - half, points[on_slab[-1]] + half] if len(on_slab) else face.section.station.ends
        )
    given = np.array([face.provided * face.anchored for face in faces])
    most = np.array([face.ductile_area for face in faces])
    thickness = np.array([max(makeup.thickness for makeup in face.section.makeups) for face in faces])
    return Needs(*_ranges(way, np.array(ends)), np.minimum(developed, most), np.array(present), given, most, thickness)


def section_needs(basis: Basis, faces: Sequence[FaceDesign]) -> dict[Way, list[Needs]]:
    """Return the needs of the design sections, and of the bottom bars that must run into supports."""
    by_way, found = defaultdict(list), defaultdict(list)
    for face in faces:
        by_way[way_of(basis, face)].append(face)
    for way, own in by_way.items():
        developed = [1.02 * face.for_strength() - face.provided * face.anchored for face in own]
        present = [
            face.minimum() * (face.section.station.location != CHANGE) - face.provided * face.developed for face in own
        ]
        found[way].append(of_faces(way, own, developed, present))
    for each in at_supports(basis, faces, [face.for_strength() for face in faces]):
        way, makeups = Way(Face.BOTTOM, each.axis, each.angle), basis.steel.at(each.points)
        given = np.mean([makeup.layers[way.face][way.axis].area for makeup in makeups])
        values = 0.0, 1.05 * each.share * each.of_span - given, given, 0.0, makeups[0].thickness
        found[way].append(Needs(*_ranges(way, each.points[None, [0, -1]]), *(np.array([value]) for value in values)))
    return found
