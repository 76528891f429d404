"""Carries the ends of walls and beams from the faces that they stop at to the centrelines that they meet."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, Geometry, left_of, lengths_of, meeting_of, segments, unit
from slabmodel.drawings.sketch import Notes
from slabmodel.drawings.tracing.gaps import GAP
from slabmodel.placed.reaching import Member

_LEAST_SINE = 0.05  # lines that turn by less are parallel


def met(members: Sequence[Member], supports: Sequence[Member], what: str, notes: Notes) -> list[Member]:
    """Return some members with their ends on each other's centrelines, or on those of `supports`."""
    others = [*members, *supports]
    tree = shapely.STRtree([each.line for each in others])
    widest = max((each.width for each in others), default=0.0)
    found = []
    for index, member in enumerate(members):
        line = member.line
        for _ in range(2):
            leg = segments(line)[-1]
            near = (
                others[other]
                for other in tree.query(shapely.Point(leg[1]), "dwithin", distance=4 * widest)
                if other != index
            )
            meetings = [point for other in near for point in _meetings(leg, member.width, other)]
            if meetings and not line.is_closed:
                nearest = min(meetings, key=lambda point: float(np.linalg.norm(point - leg[1])))
                line = _ended_at(line, nearest, f"Moved the ends of {what} to the centrelines that they meet", notes)
            line = line.reverse()
        found.append(member._replace(line=line))
    return found


def _meetings(leg: Array, width: float, other: Member) -> Iterator[Array]:
    """Yield where a leg, produced or cut back within the concrete of a junction, meets another member."""
    way = unit(leg[1] - leg[0])
    for theirs in segments(other.line):
        their_way = unit(theirs[1] - theirs[0])
        sine, cosine = abs(float(way @ left_of(their_way))), abs(float(way @ their_way))
        if sine < _LEAST_SINE:
            continue
        most = 2 * max(width, other.width)
        own_reach = min((other.width + width * cosine) / (2 * sine), most) + GAP
        their_reach = min((width + other.width * cosine) / (2 * sine), most) + GAP
        point = meeting_of(leg, theirs)
        is_at_end = math.dist(point, leg[1]) <= min(own_reach, math.dist(point, leg[0]))
        if is_at_end and shapely.LineString(theirs).dwithin(shapely.Point(point), their_reach):
            yield point


def into_columns(beams: Sequence[Member], heads: Sequence[Geometry], notes: Notes) -> list[Member]:
    """Return some beams, carried from the faces of columns to abreast of their centres."""
    tree, found = shapely.STRtree(heads), []
    for beam in beams:
        line = beam.line
        for _ in range(2):
            start, end = segments(line)[-1]
            way = unit(end - start)
            face = shapely.LineString(end + np.outer([-0.45, 0.45], beam.width * left_of(way)))
            ahead = [
                (heads[index].centroid.coords[0] - end) @ way for index in tree.query(face, "dwithin", distance=GAP)
            ]
            if ahead and min(ahead) > 0:
                line = _ended_at(
                    line, end + min(ahead) * way, "Moved the ends of beams to their columns' centres", notes
                )
            line = line.reverse()
        found.append(beam._replace(line=line))
    return found


def closed_up(members: Sequence[Member], supports: Sequence[Geometry], what: str, notes: Notes) -> list[Member]:
    """Return some members with each end that all but touches something moved onto it.

    A beam that changes width along one face is joined across the step in its centreline.
    """
    shapes = [*(each.line for each in members), *supports]
    tree = shapely.STRtree(shapes)
    for index, member in enumerate(members):
        reach = max(GAP, member.width / 2) if what == "beams" else GAP
        for _ in range(2):
            end = shapely.get_point(shapes[index], -1)
            near = [shapes[other] for other in tree.query(end, "dwithin", distance=2 * reach) if other != index]
            if near and (link := min(shapely.shortest_line(end, near), key=shapely.length)).length <= reach:
                leg, step = segments(shapes[index])[-1], np.diff(link.coords, axis=0)[0]
                if abs(step @ unit(leg[1] - leg[0])) <= GAP and lengths_of(leg[None])[0] > 2 * link.length:
                    note = f"Moved the ends of {what} onto what they all but touch"
                    shapes[index] = _ended_at(shapes[index], np.array(link.coords[1]), note, notes)
            shapes[index] = shapes[index].reverse()
    return [member._replace(line=line) for member, line in zip(members, shapes, strict=False)]


def _ended_at(line: Geometry, point: Array, note: str, notes: Notes) -> Geometry:
    points = shapely.get_coordinates(line)
    if np.linalg.norm(point - points[-1]) > SNAP:
        notes.add(note, shapely.Point(point))
    return shapely.LineString([*points[:-1], point])
