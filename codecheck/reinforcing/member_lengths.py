"""The steel of beams, and at columns and walls, as bars."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from shapely.ops import substring

from codecheck.as3600.anchorage import development_length
from codecheck.basis.basis import Basis
from codecheck.beams.anchors import Anchored
from codecheck.reinforcing.laid import Laid, cog_length, with_laps
from slabmodel.basics.directions import Axis, End, Face
from slabmodel.basics.shapes import SNAP, Geometry, axes_at, left_of, unit
from slabmodel.parts.bars import read_bars, read_counted
from slabmodel.parts.members import Fitments
from slabmodel.placed.beams import PlacedBeam
from slabmodel.placed.cages import fitments_at
from slabmodel.placed.chains import joints_of
from slabmodel.placed.columns import PlacedColumn
from slabmodel.plan.plan import Plan
from slabmodel.sliding.tracks import TrackLayout

_LAP = 1.25  # of the development length


def member_lengths(basis: Basis) -> Iterator[Laid]:
    """Yield the steel of each member."""
    for beam in basis.plan.beams:
        yield from _in_beam(basis, beam)
    for column in basis.plan.columns:
        yield from _through(basis, column.name, column.head, column.table.integrity_bars)
        if column.table.fitments:
            yield from _round(basis, column, column.table.fitments)
    for wall in (each for each in basis.plan.bearings if each.wall):
        outline = wall.shape.buffer(wall.width / 2, cap_style="flat", join_style="mitre")
        yield from _through(basis, wall.name, outline, wall.wall.integrity_bars if wall.wall else None)


def _past_end(plan: Plan, beam: PlacedBeam, end: End) -> float:
    """Return how far it is from a beam's end to the far face of any column there."""
    before, at = beam.legs[-1] if end is End.END else beam.legs[0, ::-1]
    way, columns = unit(at - before), (each for each in plan.columns if shapely.intersects_xy(each.head, *at))
    return max((each.reach(way) - float((at - each.centre) @ way) for each in columns), default=0.0)


def _in_beam(basis: Basis, beam: PlacedBeam) -> Iterator[Laid]:
    """Bars that reach an end lap half their way into the next beam, or are cogged at the far face of any column."""
    table, length, cover = beam.table, beam.shape.length, beam.table.cover or 0.0
    joints = joints_of(basis.plan.beams)
    for face in Face:
        anchored = Anchored(basis, table, length, face, {})
        for run in anchored.runs:
            start, stop, bar = max(run.start, 0.0), min(run.end, length), run.bars.size / 1000
            reached = [end for end in End if anchored.reaches(run, end)]
            cogged = [end for end in reached if (beam.name, end) not in joints]
            own = stop - start + sum(_past_end(basis.plan, beam, end) - cover + cog_length(bar) for end in cogged)
            own += (len(reached) - len(cogged)) * _LAP * anchored.development(run) / 2
            lengths = with_laps(basis, np.full(run.bars.number, own), bar, cover)
            yield Laid(
                beam.name,
                face.word,
                face,
                bar,
                None,
                lengths,
                len(cogged),
                substring(beam.shape, start, stop),
                laps=len(reached) > len(cogged),
            )
    for bars in read_bars(table.side or 0):
        count = 2 * max(math.ceil(((table.depth or 0) - 2 * cover) * bars.per_metre) - 1, 1)
        yield Laid(
            beam.name,
            "sides",
            Face.BOTTOM,
            bars.diameter,
            bars.spacing,
            with_laps(basis, np.full(count, length), bars.diameter, cover),
            0,
            beam.shape,
        )
    marks = sorted({0.0, length, *(min(at, length) for each in table.extra if each.fitments for at in each.between)})
    for start, end in pairwise(marks):
        if end - start > 10 * SNAP and (fitments := fitments_at(table, (start + end) / 2)):
            sides = (table.width or 0) - 2 * cover, (table.depth or 0) - 2 * cover
            yield _fitments(beam.name, Face.BOTTOM, fitments, sides, substring(beam.shape, start, end))


def _fitments(member: str, face: Face, fitments: Fitments, sides: tuple[float, float], line: Geometry) -> Laid:
    """Each set is a closed fitment, with a hooked tie for each inner leg."""
    hooks = 2 * cog_length(fitments.bar)
    length = 2 * (sum(sides) - 2 * fitments.bar) + hooks + (fitments.legs - 2) * (sides[1] + hooks)
    lengths = np.full(max(math.ceil(line.length / fitments.spacing - 0.02), 1), length)
    return Laid(member, "fitments", face, fitments.bar, fitments.spacing, lengths, 0, line, legs=fitments.legs)


def _through(basis: Basis, name: str, head: Geometry, given: str | None) -> Iterator[Laid]:
    """Integrity bars run twice their development length past each face."""
    centre = np.array(head.centroid.coords[0])
    for bars in read_counted(given):
        makeup, bar = basis.steel.at(centre[None])[0], bars.size / 1000
        cover = makeup.layers[Face.BOTTOM][Axis.X].cover
        for axis, way in zip(Axis, axes_at(makeup.angles[Face.BOTTOM]), strict=True):
            reach = np.ptp(shapely.get_coordinates(head) @ way) / 2 + 2 * development_length(
                bar, basis.fc, cover, basis.design.fsy
            )
            whole = shapely.LineString([centre - reach * way, centre + reach * way])
            line = min(shapely.get_parts(whole.intersection(basis.plan.slab.union(head))), key=head.centroid.distance)
            cogs = int((shapely.distance(shapely.get_parts(whole.boundary), line) > SNAP).sum())
            lengths = np.full(bars.number, line.length + cogs * (cog_length(bar) - cover))
            yield Laid(name, f"integrity {axis.word}", Face.BOTTOM, bar, None, lengths, cogs, line)


def _round(basis: Basis, column: PlacedColumn, fitments: Fitments) -> Iterator[Laid]:
    """Fitments run a quarter of the span from each face that has slab. AS 3600:2018 Clause 9.3.6."""
    centre = np.array(column.centre)
    cover = basis.steel.at(centre[None])[0].layers[Face.TOP][Axis.X].cover
    reach = float(TrackLayout(basis.plan).span_at(centre[None])[0]) / 4
    for way in (*column.axes, *-column.axes):
        face = centre + column.reach(way) * way
        arm = shapely.LineString([face, face + reach * way]).intersection(basis.plan.slab)
        if arm.length > 2 * column.soffit:
            strip = shapely.LineString(
                face + np.outer([-1, 1], (column.reach(left_of(way)) + column.soffit / 2) * left_of(way))
            )
            sides = strip.intersection(basis.plan.slab).length - 2 * cover, column.soffit - 2 * cover
            yield _fitments(
                column.name,
                Face.TOP,
                fitments,
                (max(sides[0], sides[1]), sides[1]),
                min(shapely.get_parts(arm), key=strip.distance),
            )
