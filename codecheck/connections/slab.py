"""The slab round a bearing area: its edges, holes and notches, its depth and steel, and its steps in thickness."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely import affinity

from codecheck.basis.basis import Basis
from codecheck.connections.areas import Area
from codecheck.punching.perimeter import Site
from slabmodel.basics.directions import Axis, Face
from slabmodel.basics.errors import NotApplicableError
from slabmodel.basics.shapes import (
    SNAP,
    Array,
    Geometry,
    bearing_of,
    lengths_of,
    overlap,
    segments,
    skew_of,
    unit,
    without,
)
from slabmodel.parts.beams import Beam
from slabmodel.placed.openings import holes_of, notches_of, solid_slab, turns_a_corner
from slabmodel.plan.makeup import IN_LINE, Makeup
from slabmodel.sliding.tracks import TrackLayout

_BESIDE = 5 * SNAP


class Step(NamedTuple):
    """A thicker part of the slab round an area, which may punch through the thinner slab beyond."""

    shape: Geometry
    is_whole: bool  # as a drop is, and part of a band is not


class Surroundings:
    """Answers what punching asks of the slab. `face` is the one in tension: the top at a support."""

    def __init__(self, basis: Basis) -> None:
        self.basis, self.plan, self.steel = basis, basis.plan, basis.steel
        self.layout = TrackLayout(self.plan)
        self.edges = segments(shapely.simplify(self.plan.slab, SNAP))
        self._edge_tree = shapely.STRtree(shapely.linestrings(self.edges))

    @cached_property
    def openings(self) -> list[Geometry]:
        """The holes in the slab and the notches in its edge, however they were drawn."""
        return holes_of(self.plan.slab) + notches_of(self.plan.slab)

    def is_two_way(self, area: Area, d: float) -> bool:
        """Return whether an area can punch. A wall or a load right across the slab has only one-way shear."""
        walls = {leg.name for leg in self.plan.holders.walls}
        if area.is_round or (area.supports and walls.isdisjoint(area.supports)):
            return True
        around = area.shape.convex_hull.buffer(d / 2, join_style="mitre", mitre_limit=2)
        return turns_a_corner(around, solid_slab(self.plan.slab))

    def angles(self, area: Area, d: float) -> list[float]:
        """Return the axes to try an area in: its own, and those of any free edge that its perimeter may run out to."""
        reach = d / 2 + (area.shape.convex_hull.length + 4 * d) / 4
        near = self._edge_tree.query(area.shape, "dwithin", distance=reach)
        near = near[np.argsort(shapely.distance(self._edge_tree.geometries[near], area.shape.centroid), kind="stable")]
        found = [] if area.angle is None else [area.angle]
        for count, edge in enumerate(near):
            start, end = self.edges[edge]
            angle = float(skew_of(bearing_of(end - start)))
            if all(abs(skew_of(angle - other)) > (IN_LINE if count == 0 else 5 * IN_LINE) for other in found):
                found.append(angle)
        return found or [self.layout.angle]

    def site(self, area: Area, angle: float) -> Site:
        """Return the slab round an area, in axes at an angle from its centre."""
        x, y = area.centre

        def local(shape: Geometry) -> Geometry:
            return affinity.rotate(affinity.translate(shape, -x, -y), -angle, origin=(0, 0))

        loaded = area.shape.convex_hull
        # A shaft within a core hides nothing.
        core = (area.core or area.shape).convex_hull.buffer(SNAP)
        openings = [each for each in self.openings if not core.contains(each)]
        return Site(local(loaded), local(self.plan.slab), tuple(map(local, openings)), area.is_round)

    def makeups(self, line: Geometry, angle: float = 0.0) -> dict[Makeup, float]:
        """Return the length of each makeup along a line."""
        if not (found := self.steel.along(line, angle)):
            raise NotApplicableError("There is no slab round it.")
        return found

    def at_face(self, shape: Geometry) -> Geometry:
        """Return a line just outside a shape."""
        return shape.buffer(_BESIDE, join_style="mitre").boundary

    def depths(self, line: Geometry, face: Face, angle: float = 0.0) -> Array:
        """Return the slab's mean effective depths along a line, for the bars along x and y."""
        makeups = self.makeups(line, angle)
        own = [[makeup.depth(face, axis) for axis in Axis] for makeup in makeups]
        return np.average(own, axis=0, weights=list(makeups.values()))

    def least_depth(self, shape: Geometry, face: Face) -> float:
        """Return the least mean depth of the slab at a shape's faces, or with none there, of the slab under it."""
        makeups = self.steel.along(self.at_face(shape), 0.0) or self.steel.at(shapely.get_coordinates(shape.centroid))
        return min((makeup.depth(face, Axis.X) + makeup.depth(face, Axis.Y)) / 2 for makeup in makeups)

    @cached_property
    def _webs(self) -> list[tuple[Geometry, float]]:
        """The beams in plan with their depths, the deepest first. Each place is given to one alone."""
        webs, taken = [], shapely.Polygon()
        for beam in sorted(
            (beam for beam in self.plan.beams if beam.table.depth), key=lambda beam: -(beam.table.depth or 0)
        ):
            webs.append((without(beam.web, taken), beam.table.depth or 0.0))
            taken = taken.union(beam.web)
        return webs

    def from_beams(self, line: Geometry) -> float:
        """Return what beams add to the mean depth along a line."""
        added = 0.0
        for web, depth in (each for each in self._webs if each[0].intersects(line)):
            pieces = segments(line & web)
            downstand = np.maximum(depth - self.plan.thickness.at(pieces.mean(axis=1)), 0)
            added += float(downstand @ lengths_of(pieces))
        return added / line.length

    def beams_at(self, shape: Geometry) -> list[tuple[Array, Beam]]:
        """Return the direction and the table of each length of beam that meets a shape."""
        legs = [(leg, beam.table) for beam in self.plan.beams for leg in beam.legs]
        return [
            (unit(leg[1] - leg[0]), table)
            for leg, table in legs
            if shapely.dwithin(shapely.LineString(leg), shape, SNAP)
        ]

    @cached_property
    def _thicker_than(self) -> dict[float, Array]:
        """For each thickness of the floor, the parts that are thicker."""
        parts = self.plan.thickness.parts(self.plan.slab)
        levels = sorted({thickness for _, thickness in parts})[:-1]
        return {
            level: shapely.get_parts(shapely.union_all([part for part, own in parts if own > level]))
            for level in levels
        }

    def steps(self, shape: Geometry) -> Iterator[Step]:
        """Yield the thicker slab round a shape: the whole of a drop, and the part out to each step that is near."""
        reach = float(self.layout.spans.at(shapely.get_coordinates(shape.centroid))[0]) / 2
        for regions in self._thicker_than.values():
            for region in regions[shapely.intersects(regions, self.at_face(shape))]:
                sides = segments(shapely.simplify(region, SNAP).boundary.intersection(self.plan.slab.buffer(-SNAP)))
                gaps = np.unique(shapely.distance(shapely.linestrings(sides), shape).round(2))
                is_drop = 2 * shapely.minimum_bounding_radius(region) < 1.5 * reach
                if is_drop:
                    yield Step(shapely.GeometryCollection([region, shape]).convex_hull, True)
                for gap in gaps[gaps < reach]:
                    part = shapely.GeometryCollection(
                        [overlap(shape.convex_hull.buffer(gap + 0.01, join_style="mitre"), region), shape]
                    )
                    if not is_drop or part.convex_hull.area < 0.95 * region.convex_hull.area:
                        yield Step(part.convex_hull, False)
