"""Where one-way shear is critical, and the tracks that follow those places."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.basics.shapes import (
    SNAP,
    Array,
    Geometry,
    axes_at,
    bearing_of,
    inner_edges,
    left_of,
    segments,
    skew_of,
    unit,
    without,
)
from slabmodel.placed.openings import corners_of
from slabmodel.plan.concentrated import critical_at_face, is_compact
from slabmodel.plan.makeup import IN_LINE, Makeup
from slabmodel.plan.plan import Plan
from slabmodel.sliding.tracks import FRAME_SECTION, SECTION, TrackLayout, Tracks, either_side

_CLEAR = 2 * SNAP  # of a face, which a mesh may have moved by a millimetre
_BAND = 0.5  # of the local span: a thickening that is longer than this takes its own shear
_SPREAD = 2.4  # the width that carries a load, for each metre between it and the support. AS 3600:2018 Clause 9.7
_LEAST_SPREAD = 4.0  # slab thicknesses


def bands_of(plan: Plan) -> list[Geometry]:
    """Return the long parts of the slab that have one thickness each. A drop or a small recess is not one."""
    parts = plan.thickness.parts(plan.slab)
    thicknesses = {thickness for _, thickness in parts}
    if len(thicknesses) < 2:
        return [plan.slab]
    regions = shapely.get_parts(
        [shapely.union_all([part for part, own in parts if own == each]) for each in thicknesses]
    )
    spans = TrackLayout(plan).spans.at(shapely.get_coordinates(shapely.point_on_surface(regions)))
    sides = [np.linalg.norm(np.diff(segments(box), axis=1), axis=2).max() for box in shapely.oriented_envelope(regions)]
    return list(regions[np.array(sides) > _BAND * spans])


class _Block(NamedTuple):
    """A support in plan: a rectangle, with the share of the local span for the sections beside each of its faces."""

    centre: Array
    along: Array
    half: Array  # its length and width, halved
    shares: tuple[float, ...]

    def sides(self, gaps: Array | float) -> Array:
        """Return the sides (face, end, xy) of the rectangle at some gap beyond each face, anticlockwise."""
        ahead, left, behind, right = np.tile(self.half, 2) + gaps
        corners = np.array([[ahead, -right], [ahead, left], [-behind, left], [-behind, -right]])
        corners = self.centre + corners @ np.array([self.along, left_of(self.along)])
        return np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)

    def outline(self, gaps: Array | float) -> Geometry:
        """Return that rectangle."""
        return shapely.Polygon(self.sides(gaps)[:, 0])


class ShearLayout:
    """Lays tracks for shear. `depth_of` gives the distance from a face to the critical section."""

    def __init__(self, layout: TrackLayout, depth_of: Callable[[Makeup], float]) -> None:
        self.layout, self.plan, self.holders, self._depth_of = layout, layout.plan, layout.holders, depth_of
        self.angle = layout.angle
        self._least_depth = min(map(depth_of, set(layout.steel.everywhere)))
        self._blocks = [(block, self._face_depths(block)) for block in self._supports()]

    def _supports(self) -> Iterator[_Block]:
        along = axes_at(self.angle)[0]
        for column in self.holders.columns:
            axes = axes_at(self.angle) if column.is_round else column.axes
            yield _Block(np.array(column.centre), axes[0], np.array([*map(column.reach, axes)]), (FRAME_SECTION,) * 4)
        for pin in self.holders.pins:
            yield _Block(pin, along, np.zeros(2), (FRAME_SECTION,) * 4)
        for leg in self.holders.legs:
            yield _Block(
                leg.ends.mean(axis=0), leg.along, np.array([leg.length, leg.width]) / 2, (FRAME_SECTION, SECTION) * 2
            )

    def _depth_along(self, line: Geometry) -> float:
        makeups = self.layout.steel.along(line, self.angle) if len(self.layout.steel.changes) else ()
        return min(map(self._depth_of, makeups), default=self._least_depth)

    def _face_depths(self, block: _Block) -> Array:
        """Return the distance from each face to its critical section: that of the thinnest slab on the way."""

        def opposite(face: int, gap: float) -> float:
            return self._depth_along(shapely.LineString(block.sides(_CLEAR + gap * np.eye(4)[face])[face]))

        near = [opposite(face, self._least_depth) for face in range(4)]
        return np.array([min(depth, opposite(face, depth)) for face, depth in enumerate(near)])

    @cached_property
    def exempt(self) -> Geometry:
        """The supports, and the slab that is nearer to them than their critical sections."""
        near = shapely.union_all([block.outline(depths) for block, depths in self._blocks])
        within = shapely.union_all([block.outline(_CLEAR / 2) for block, _ in self._blocks])
        exempt = shapely.union(without(near, critical_at_face(self.plan)), within)
        shapely.prepare(exempt)
        return exempt

    def band_at(self, points: Array) -> Array:
        """Return the number of the band at each point (point, xy). A drop goes with the band that it stands in."""
        bands, found = bands_of(self.plan), np.zeros(len(points), dtype=int)
        if len(bands) < 2:
            return found
        rest = shapely.get_parts(without(self.plan.slab, shapely.union_all(bands)))
        hosts = [np.argmax(shapely.area(shapely.intersection(bands, part.buffer(SNAP)))) for part in rest]
        for number, region in [*zip(hosts, rest, strict=True), *enumerate(bands)]:
            shapely.prepare(region)
            found[shapely.intersects_xy(region, points)] = number
        return found

    @property
    def breaks(self) -> Array:
        """The lines across which a section's demand or capacity steps."""
        return np.concatenate([segments(self.exempt), self.layout.steel.changes])

    def tracks(self) -> Tracks:
        """Return every track."""
        return Tracks.of([*self._beside_supports(), *self._beside_loads(), *self._elsewhere()])

    def _beside_supports(self) -> Iterator[tuple[Array, float]]:
        """Follow each face at its critical section, and pass the corners of a support that is skew to the lattice.

        Where a load or an opening is close by, follow the faces themselves too, and pass the opening's corners.
        """
        necks = corners_of(self.plan.slab)[1]
        for block, depths in self._blocks:
            sides = block.sides(depths + _CLEAR)
            for (start, end), share in zip(sides, block.shares, strict=True):
                beyond = self.layout.widths(np.array([start, end]), share / 2)[:, None] * unit(end - start)
                yield np.array([start - beyond[0], end + beyond[1]]), share
            for normal in axes_at(self.angle) if abs(skew_of(bearing_of(block.along) - self.angle)) > IN_LINE else ():
                yield self.layout.through(sides[:, 0], normal, FRAME_SECTION), FRAME_SECTION
            if block.outline(_CLEAR).intersects(critical_at_face(self.plan)):
                yield from zip(block.sides(_CLEAR), block.shares, strict=True)
                beside = necks[shapely.intersects_xy(block.outline(depths), necks)]
                for normal in block.along, left_of(block.along):
                    yield either_side(self.layout.through(beside, normal), _CLEAR), SECTION

    def _beside_loads(self) -> Iterator[tuple[Array, float]]:
        """Follow line loads on both sides. Round a point or a patch, stand off as from a support.

        A compact load is shared as widely as a column's reaction is, and punching sees to what is close to it.
        """
        loads = self.layout.loads

        def share(load: Geometry) -> float:
            return FRAME_SECTION if is_compact(self.plan, load) else SECTION

        for line in loads.lines:
            yield either_side(line[None], _CLEAR), share(shapely.LineString(line))
        for patch in shapely.simplify(loads.patches, SNAP):
            beyond = patch.buffer(self._depth_along(patch.buffer(self._least_depth).boundary), join_style="mitre")
            yield inner_edges([beyond], self.plan.slab), share(patch)
        depths = np.array([self._depth_of(makeup) for makeup in self.layout.steel.at(loads.points)])
        for normal in axes_at(self.angle):
            yield either_side(self.layout.through(loads.points, normal), depths), FRAME_SECTION

    def _elsewhere(self) -> Iterator[tuple[Array, float]]:
        """Follow each change of steel or thickness, pass each corner of the slab, and cover the rest by a lattice."""
        layout = self.layout
        yield either_side(layout.steel.changes, _CLEAR), FRAME_SECTION
        corners = shapely.get_coordinates(shapely.simplify(self.plan.slab, SNAP))
        for normal in axes_at(self.angle):
            yield layout.lattice(normal, 2 * layout.spacing), FRAME_SECTION
            yield either_side(layout.through(corners, normal, FRAME_SECTION), _CLEAR), FRAME_SECTION

    def widths(self, points: Array, shares: Array) -> Array:
        """Return the widths of sections. Beside a small load that is near a support, little of the slab carries it."""
        least, loads = _LEAST_SPREAD * self.plan.thickness.general, self.layout.loads
        widths = np.maximum(self.layout.widths(points, shares), least)
        small = [*shapely.points(loads.points), *loads.patches, *loads.runs]
        lines = self.holders.outline_of(self.holders.legs)
        for load in small if self.holders.legs else ():
            size, gap = 2 * shapely.minimum_bounding_radius(load), load.centroid.distance(lines)
            spread = max(size + _SPREAD * gap, least)
            away = np.maximum(np.linalg.norm(points - load.centroid.coords[0], axis=1) - gap - size / 2, 0)
            widths = np.where((shares == SECTION) & (gap > SNAP), np.minimum(widths, spread + 2 * away), widths)
        return widths
