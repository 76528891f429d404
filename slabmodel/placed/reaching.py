"""The concrete that a drawing leaves to its walls and beams, and that the plate needs in order to reach them."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, Geometry, left_of, lengths_of, meeting_of, segments, unit, without

AT_FACE = 0.01
"""A slab's edge this near to a wall's or a beam's face, in m, is taken to meet it. A wider gap may be a joint."""

_ALONG = 0.98  # the cosine of the greatest angle between an edge and a face that it follows


class Member(NamedTuple):
    """A wall or a beam in plan."""

    line: Geometry
    width: float


class Fill(NamedTuple):
    """The slab that is added between an `edge` (end, xy) and its `foot` (end, xy) on a member's centreline."""

    member: int
    edge: Array
    foot: Array

    @property
    def shape(self) -> Geometry:
        """Its plan."""
        return shapely.multipoints([*self.edge, *self.foot]).convex_hull


def fills_to(members: Sequence[Member], slab: Geometry) -> list[Fill]:
    """Return what carries a slab from the members' faces, or from anywhere short of their centrelines, to those."""
    near = slab.buffer(SNAP)
    edges = segments(shapely.orient_polygons(slab))  # with the slab on their left
    tree = shapely.STRtree(shapely.linestrings(edges))
    found = []
    for index, member in enumerate(members):
        for leg in () if near.covers(member.line) else _lengthened_legs(member, members):
            reach = member.width / 2 + AT_FACE
            for edge in edges[np.sort(tree.query(shapely.LineString(leg), "dwithin", distance=reach))]:
                if (beside := _beside(edge, leg, reach)) is not None:
                    found.append(Fill(index, *beside))
    return found


def _lengthened_legs(member: Member, members: Sequence[Member]) -> Iterator[Array]:
    """Yield a member's legs, each carried on through the thickness of whatever turns off at its ends."""
    touching = [each for each in members if each.line.dwithin(member.line, SNAP)]
    others = [(leg, each.width) for each in touching for leg in segments(each.line)]
    ends, widths = np.array([leg for leg, _ in others]), np.array([width for _, width in others])
    lines, ways = shapely.linestrings(ends), unit(ends[:, 1] - ends[:, 0])
    for leg in segments(member.line):
        way = unit(leg[1] - leg[0])
        reaches = (widths / 2 + AT_FACE) * np.abs(ways @ left_of(way))
        beyond = [reaches[shapely.dwithin(lines, shapely.Point(end), SNAP)].max() for end in leg]
        yield leg + np.outer([-beyond[0], beyond[1]], way)


def _beside(edge: Array, leg: Array, reach: float) -> tuple[Array, Array] | None:
    """Return the part of a slab's edge that faces a leg across a gap within reach, and its foot on the leg."""
    way, along = unit(leg[1] - leg[0]), unit(edge[1] - edge[0])
    if abs(way @ along) < _ALONG:
        return None
    inward = left_of(way) * np.sign(way @ along)
    axes = np.array([way, inward])
    local = shapely.LineString((edge - leg[0]) @ axes.T)
    within = segments(local.intersection(shapely.box(0, 0, np.linalg.norm(leg[1] - leg[0]), reach)))
    if not len(within) or lengths_of(within)[0] <= 4 * SNAP or within[0, :, 1].max() <= SNAP:
        return None
    return leg[0] + within[0] @ axes, leg[0] + (within[0] * [1, 0]) @ axes


def filled(fills: Sequence[Fill]) -> Geometry:
    """Return the area of some fills, with the corners between them."""
    shapes = [fill.shape for fill in fills]
    for one, other in combinations(fills, 2):
        for own, theirs in ((0, 1), (1, 0)):
            if np.linalg.norm(one.edge[own] - other.edge[theirs]) <= SNAP:
                points = np.array([one.edge[own], one.foot[own], other.foot[theirs]])
                corner = meeting_of(one.foot, other.foot)
                is_near = np.linalg.norm(corner - points[0]) <= 4 * np.linalg.norm(points - points[0], axis=1).max()
                shapes.append(shapely.multipoints([*points, *([corner] if is_near else [])]).convex_hull)
    return joined(shapes)


def joined(regions: Sequence[Geometry], gap: float = SNAP / 10) -> Geometry:
    """Return some regions as one, with no crack narrower than a gap."""
    if not (areas := [each for each in regions if each.area]):
        return shapely.Polygon()
    grown = shapely.union_all(shapely.buffer(areas, gap / 2, join_style="mitre"))
    return shapely.simplify(grown.buffer(-gap / 2, join_style="mitre"), SNAP / 100)


def bare_lengths(line: Geometry, slab: Geometry) -> list[Geometry]:
    """Return the pieces of a line that have no slab over them."""
    pieces = shapely.get_parts(shapely.line_merge(line.difference(slab.buffer(SNAP))))
    return [piece for piece in pieces if not piece.is_empty]


def loose_end(bare: Geometry, holders: Sequence[Geometry]) -> Geometry | None:
    """Return an end of a bare length of beam that meets none of some shapes, if it has one."""
    ends = shapely.get_parts(bare.boundary)
    return next((end for end in ends if not shapely.dwithin(end, holders, 2 * SNAP).any()), None)


def top_of(beam: Member, bare: Geometry, heads: Sequence[Geometry], slab: Geometry) -> Geometry:
    """Return the top of a beam where it crosses a void, with that of any column there, as more slab."""
    web = beam.line.buffer(beam.width / 2, cap_style="flat", join_style="mitre")
    near = bare.buffer(beam.width, cap_style="square", join_style="mitre")
    own = [part for part in shapely.get_parts(without(web.intersection(near), slab)) if part.intersects(bare)]
    return joined([*own, *(head for head in heads if head.dwithin(bare, SNAP))])
