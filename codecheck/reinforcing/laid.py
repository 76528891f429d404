"""A floor's steel as bars: how many of each, how long, and where to draw them."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.ops import substring

from codecheck.as3600.anchorage import development_length, lap_length
from codecheck.basis.basis import Basis
from codecheck.basis.development import AT_EDGE
from codecheck.beams.anchors import Anchored
from slabmodel.basics.directions import LAYERS, Axis, End, Face
from slabmodel.basics.shapes import SNAP, Array, Geometry, axes_at, left_of, lengths_of, segments, unit
from slabmodel.parts.bars import Bars, read_bars, read_counted
from slabmodel.parts.members import Fitments
from slabmodel.placed.beams import PlacedBeam
from slabmodel.placed.cages import fitments_at
from slabmodel.placed.chains import joints_of
from slabmodel.placed.columns import PlacedColumn
from slabmodel.plan.makeup import MAIN
from slabmodel.plan.plan import Plan
from slabmodel.sliding.tracks import TrackLayout

_LAP = 1.25  # of the development length

STOCK_LENGTH = 12.0
"""In m: a longer bar is lapped."""


class Laid(NamedTuple):
    """Like bars in one place. Lengths are in m, and each is a whole bar's, with its cogs and laps."""

    member: str
    layer: str
    face: Face  # of the plan that shows them
    diameter: float
    spacing: float | None
    lengths: Array
    cogs: int  # the most that a bar has
    line: Geometry  # a typical one, or the length of beam that they are in
    across: Geometry | None = None  # the width over which they are spread
    kind: str = "N"  # or "L" for the wires of a mesh
    legs: int = 0  # of fitments
    laps: bool = False  # with those of the next beam


def cog_length(bar: float) -> float:
    """Return what a cog or a hook adds to a bar."""
    return 10 * bar + 0.05


def _lapped(basis: Basis, lengths: Array, bar: float, cover: float) -> Array:
    lap = lap_length(bar, basis.fc, cover, basis.design.fsy)
    return lengths + lap * np.ceil(np.maximum(lengths - STOCK_LENGTH, 0) / (STOCK_LENGTH - lap))


def laid_bars(basis: Basis) -> Iterator[Laid]:
    """Yield all the steel of a floor."""
    yield from _in_slab(basis)
    for beam in basis.plan.beams:
        yield from _in_beam(basis, beam)
    for column in basis.plan.columns:
        yield from _through(basis, column.name, column.head, column.table.integrity_bars)
        if column.table.fitments:
            yield from _round(basis, column, column.table.fitments)
    for wall in (each for each in basis.plan.bearings if each.wall):
        outline = wall.shape.buffer(wall.width / 2, cap_style="flat", join_style="mitre")
        yield from _through(basis, wall.name, outline, wall.wall.integrity_bars if wall.wall else None)


def _in_slab(basis: Basis) -> Iterator[Laid]:
    steel, turns = basis.steel, itertools.count()
    for face, axis in LAYERS:
        places, covers = defaultdict(list), {}
        for part, makeup in zip(steel.parts, steel.everywhere, strict=True):
            layer = makeup.layers[face][axis]
            for term, (bars, source) in enumerate(zip(layer.bars, layer.sources, strict=True)):
                key = (
                    source,
                    bars,
                    makeup.angles[face],
                    list(zip(layer.bars, layer.sources, strict=True))[:term].count((bars, source)),
                )
                places[key].append(part)
                covers[key] = layer.cover
        for key in sorted(places, key=lambda key: key[0]):
            whole = shapely.union_all(shapely.buffer(places[key], SNAP, join_style="mitre")).buffer(
                -SNAP, join_style="mitre"
            )
            for region in sorted(shapely.get_parts(whole), key=lambda each: each.bounds):
                if found := _over(basis, region, face, axis, key[1], key[2], covers[key], key[0] == MAIN, next(turns)):
                    yield found


def _over(
    basis: Basis,
    region: Geometry,
    face: Face,
    axis: Axis,
    bars: Bars,
    angle: float,
    cover: float,
    is_main: bool,
    turn: int,
) -> Laid | None:
    """Return the bars over a region. Main bars lap half their way into whatever takes their place.

    The typical bar is taken from a different part of each `turn`'s width, so that few are drawn over one another.
    """
    axes, pitch = axes_at(angle)[[axis, axis.other]], 1 / bars.per_metre
    corners = shapely.get_coordinates(region) @ axes.T
    (start, low), (end, high) = corners.min(axis=0), corners.max(axis=0)
    count = max(math.ceil((high - low) / pitch - 0.02), 1)
    offsets = low + (np.arange(count) + 0.5) * (high - low) / count
    lines = shapely.linestrings(
        np.stack([np.column_stack([np.full(count, at), offsets]) @ axes for at in (start - 1, end + 1)], axis=1)
    )
    pieces = segments(shapely.simplify(shapely.line_merge(shapely.intersection(lines, region)), SNAP))
    pieces = pieces[lengths_of(pieces) > 2 * cover + 0.05]
    if not len(pieces):
        return None
    beyond = pieces + np.sign((pieces - pieces[:, ::-1]) @ axes[0])[..., None] * axes[0] * AT_EDGE
    is_cogged = ~shapely.intersects_xy(basis.plan.slab, beyond[..., 0], beyond[..., 1])
    goes_on = np.reshape(
        [bool(each.layers[face][axis].bars) for each in basis.steel.at(beyond.reshape(-1, 2))], (-1, 2)
    )
    half_lap = lap_length(bars.diameter, basis.fc, cover, basis.design.fsy) / 2 * is_main
    lengths = lengths_of(pieces) + np.where(is_cogged, cog_length(bars.diameter) - cover, half_lap * goes_on).sum(
        axis=1
    )
    usual = np.flatnonzero(lengths_of(pieces) >= np.quantile(lengths_of(pieces), 0.6) - 0.01)
    typical = pieces[usual[int(len(usual) * (0.15 + 0.7 * (0.618 * turn % 1)))]]
    along = np.interp(0.25 + 0.5 * (0.382 * turn % 1), (0, 1), np.sort(typical @ axes[0]))
    across = shapely.LineString(np.array([[along, low], [along, high]]) @ axes)
    lengths = _lapped(basis, lengths, bars.diameter, cover)
    return Laid(
        "slab",
        f"{face.word} {axis.word}",
        face,
        bars.diameter,
        pitch,
        lengths,
        int(is_cogged.sum(axis=1).max()),
        shapely.LineString(typical),
        across,
        bars.ductility or "N",
    )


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
            lengths = _lapped(basis, np.full(run.bars.number, own), bar, cover)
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
            _lapped(basis, np.full(count, length), bars.diameter, cover),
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
