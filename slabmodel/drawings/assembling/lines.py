"""Whole walls and beams from pieces that may overlap, stop short, or run off the slab."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, Geometry, groups_of, segments, unit
from slabmodel.drawings.assembling.junctions import closed_up, into_columns, met
from slabmodel.drawings.sketch import Item, Notes
from slabmodel.drawings.tracing.gaps import GAP
from slabmodel.placed.reaching import Member, bare_lengths, filled, fills_to, joined, loose_end

_IN_LINE, _CURVING = np.cos(np.radians([5, 16]))
_SHORTEST = 0.06  # m


def member_of(item: Item) -> Member:
    """Return a wall or a beam in plan."""
    return Member(item.shape, item.values.get("thickness") or item.values["width"])


def in_legs(items: Sequence[Item]) -> list[Item]:
    """Return some walls or beams, divided at their corners but not along their curves."""
    found = []
    for item in items:
        points = shapely.get_coordinates(shapely.remove_repeated_points(item.shape, SNAP / 10))
        ways = unit(np.diff(points, axis=0))
        corners = 1 + np.flatnonzero(np.einsum("nx,nx->n", ways[:-1], ways[1:]) < _CURVING)
        legs = (shapely.LineString(points[start : end + 1]) for start, end in pairwise([0, *corners, len(ways)]))
        found += [item._replace(shape=leg) for leg in legs]
    return found


def _along(items: Sequence[Item], members: Sequence[Member]) -> list[Item]:
    return [item._replace(shape=member.line) for item, member in zip(items, members, strict=True)]


def whole_walls(walls: Sequence[Item], heads: Sequence[Geometry], notes: Notes) -> list[Item]:
    """Return walls that meet on their centrelines. Of two side by side, the one that takes moment is kept."""
    walls = _along(walls, met(list(map(member_of, walls)), [], "walls", notes))
    ranked = sorted(walls, key=lambda wall: ("rotation" in wall.values, -wall.values["thickness"], -wall.shape.length))
    walls = _single(ranked, "walls", notes)
    return _merged(_along(walls, closed_up(list(map(member_of, walls)), heads, "walls", notes)), "walls", notes)


def whole_beams(beams: Sequence[Item], walls: Sequence[Item], heads: Sequence[Geometry], notes: Notes) -> list[Item]:
    """Return beams that reach their supports. Of two that overlap, the deeper is kept."""
    reaching = into_columns(list(map(member_of, beams)), heads, notes)
    beams = _along(beams, met(reaching, list(map(member_of, walls)), "beams", notes))
    beams = _single(sorted(beams, key=lambda beam: (-beam.values["depth"], -beam.shape.length)), "beams", notes)
    closed = closed_up(list(map(member_of, beams)), [wall.shape for wall in walls], "beams", notes)
    return _merged(_along(beams, closed), "beams", notes)


def _single(ranked: Sequence[Item], what: str, notes: Notes) -> list[Item]:
    """Cut out of each member the lengths that run along an earlier one."""
    members, kept = list(map(member_of, ranked)), list[Item]()
    tree = shapely.STRtree([member.line for member in members])
    widest = max((member.width for member in members), default=0.0)
    left: list[list[Geometry]] = []
    for index, (item, member) in enumerate(zip(ranked, members, strict=True)):
        near = [other for other in tree.query(member.line, "dwithin", distance=widest + GAP) if other < index]
        earlier = [Member(line, members[other].width) for other in near for line in left[other]]
        pieces = [piece for leg in segments(member.line) for piece in _clear_of(leg, member.width, earlier, what)]
        if sum(piece.length for piece in pieces) < member.line.length - 2 * SNAP:
            notes.add(f"Merged {what} that overlap", member.line)
            whole = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(pieces), directed=True))
            left.append([line for line in whole if line.length > max(_SHORTEST, member.width / 2 + GAP)])
        else:
            left.append([member.line])
        kept += [item._replace(shape=line) for line in left[-1]]
    return kept


def _clear_of(leg: Array, width: float, others: Sequence[Member], what: str) -> list[Geometry]:
    """Walls that lie face to face are one support. Beams are one where a centreline is within the other's web."""
    line, way = shapely.LineString(leg), unit(leg[1] - leg[0])
    for other in others:
        reach = (width + other.width) / 2 + GAP / 3 if what == "walls" else max(width, other.width) / 2
        for theirs in (each for each in segments(other.line) if abs(unit(each[1] - each[0]) @ way) > _IN_LINE):
            line = line.difference(shapely.LineString(theirs).buffer(reach, cap_style="flat"))
    return [part for part in shapely.get_parts(line) if part.length > SNAP]


def _merged(items: Sequence[Item], what: str, notes: Notes) -> list[Item]:
    """Join like pieces that carry each other on, and put them in order."""
    legs = np.array([[segments(line)[-1] for line in (item.shape.reverse(), item.shape)] for item in items]).reshape(
        -1, 2, 2
    )
    ends, ways = shapely.points(legs[:, 1]), unit(legs[:, 1] - legs[:, 0])
    links = [
        (one // 2, other // 2)
        for one, other in shapely.STRtree(ends).query(ends, "dwithin", distance=SNAP).T
        if ways[one] @ ways[other] < -_IN_LINE and _are_alike(items[one // 2], items[other // 2])
    ]
    found = []
    for group in groups_of(len(items), np.array(links, dtype=int).reshape(-1, 2).T) if items else ():
        line = items[group[0]].shape
        if len(group) > 1:
            line = _end_to_end([items[index].shape for index in group])
            notes.add(f"Merged {what} that come in pieces", line)
        start, *_, end = np.round(line.coords, 2).tolist()
        found.append(items[group[0]]._replace(shape=line if start <= end else line.reverse()))
    return sorted(found, key=lambda item: np.round(item.shape.bounds, 2)[[1, 0, 3, 2]].tolist())


def _are_alike(one: Item, other: Item) -> bool:
    in_plan = {"thickness", "width"}
    rest = [{key: value for key, value in each.values.items() if key not in in_plan} for each in (one, other)]
    return rest[0] == rest[1] and abs(member_of(one).width - member_of(other).width) <= 3 * SNAP


def _end_to_end(lines: list[Geometry]) -> Geometry:
    points, left = list(lines[0].coords), lines[1:]
    for _ in range(2):
        while left:
            ways = [(index, each) for index, line in enumerate(left) for each in (line, line.reverse())]
            index, line = min(ways, key=lambda way: np.hypot(*np.subtract(way[1].coords[0], points[-1])))
            if np.hypot(*np.subtract(line.coords[0], points[-1])) > 2 * SNAP:
                break
            points += line.coords[1:]
            del left[index]
        points.reverse()
    return shapely.LineString(points).simplify(SNAP / 2)


def reach_of(slab: Geometry, members: Sequence[Item]) -> Geometry:
    """Return the slab as it is analysed: carried on to the centrelines of the members that it stops at."""
    return joined([slab, filled(fills_to(list(map(member_of, members)), slab))])


def carrying_walls(walls: Sequence[Item], slab: Geometry, beams: Sequence[Item], notes: Notes) -> list[Item]:
    """Return the walls that are under the slab or under a beam."""
    near, kept = slab.buffer(SNAP), []
    for wall in walls:
        if wall.shape.intersection(near).length > 4 * SNAP or any(
            wall.shape.dwithin(each.shape, SNAP) for each in beams
        ):
            kept.append(wall)
        else:
            gap = wall.shape.distance(slab) - wall.values["thickness"] / 2
            notes.add("Left out walls that " + ("just miss the slab" if 0 < gap < 0.2 else "carry no slab"), wall.shape)
    return kept


def carried_beams(
    beams: Sequence[Item], slab: Geometry, heads: Sequence[Geometry], walls: Sequence[Item], notes: Notes
) -> list[Item]:
    """Return the beams that are joined to the slab, less their lengths off it that end in the air or lie on a wall."""
    wall_lines = [wall.shape for wall in walls]
    on_walls = shapely.union_all([shapely.Polygon(), *shapely.buffer(wall_lines, GAP)])
    while True:
        kept = []
        for beam in _joined_to(beams, slab, notes):
            holders = [slab, *heads, *wall_lines, *(other.shape for other in beams if other is not beam)]
            idle = [
                bare for bare in bare_lengths(beam.shape, slab) if loose_end(bare, holders) or on_walls.covers(bare)
            ]
            for bare in idle:
                notes.add("Left out lengths of beam that have no slab, and end in the air or lie on a wall", bare)
            left = beam.shape.difference(shapely.union_all(idle).buffer(SNAP)) if idle else beam.shape
            kept += [beam._replace(shape=part) for part in shapely.get_parts(left) if part.length > _SHORTEST]
        if sum(beam.shape.length for beam in kept) > sum(beam.shape.length for beam in beams) - SNAP / 10:
            return kept
        beams = kept


def _joined_to(beams: Sequence[Item], slab: Geometry, notes: Notes) -> list[Item]:
    shapes = np.array([slab, *(beam.shape for beam in beams)], dtype=object)
    with_slab = groups_of(len(shapes), shapely.STRtree(shapes).query(shapes, "dwithin", distance=2 * SNAP))[0]
    for index in sorted(set(range(len(shapes))) - set(with_slab)):
        notes.add("Left out beams that are off the slab", shapes[index])
    return [beams[index - 1] for index in with_slab[1:]]
