"""Columns, walls and beams from the lines on their layers."""

from collections.abc import Sequence

import shapely

from slabmodel.basics.shapes import SNAP, Geometry
from slabmodel.drawings.sketch import Notes
from slabmodel.drawings.tracing.centrelines import Run, note_what_is_lost, runs_between, runs_within
from slabmodel.drawings.tracing.gaps import GAP
from slabmodel.drawings.tracing.regions import enclosed, once_each, solid, width_of
from slabmodel.placed.reaching import joined

# The widest member, in m: drawn as an outline of its own, and between loose lines.
WIDEST = {"walls": (1.0, 0.6), "beams": (3.0, 1.25)}


def column_outlines(shapes: Sequence[Geometry], notes: Notes) -> list[Geometry]:
    """Return the columns' outlines, and the points that are in none. Lines across a column are only its marks."""
    found = enclosed(shapes, "columns", notes)
    outlines = [solid(each) for each in (*found.whole, *shapely.get_parts(joined(found.faces))) if each.area]
    near = shapely.STRtree(outlines)
    for line in (line for line in found.stray if not len(near.query(line, "dwithin", distance=GAP))):
        notes.add("Left out lines on the columns' layers that close round nothing", line)
    points = [each for each in shapes if each.geom_type == "Point" and not len(near.query(each, "intersects"))]
    return outlines + points


def runs_of(shapes: Sequence[Geometry], what: str, notes: Notes) -> list[Run]:
    """Return walls or beams drawn as outlines, as pairs of lines, or as centrelines, which have no width."""
    widest, widest_loose = WIDEST[what]
    found = enclosed(shapes, what, notes)
    whole = [found.whole[index] for index in once_each(found.whole, what, notes)]
    slim = [each for each in whole if width_of(each) <= widest + SNAP and not _is_hollow_of(each, whole)]
    rings = [each.boundary for each in whole if not any(each is other for other in slim)]
    lines = [each for each in shapes if each.geom_type == "LineString"]
    faces = enclosed([*lines, *shapely.get_parts(rings)], what, Notes()).faces
    faces = [face for face in faces if width_of(face) <= widest_loose + SNAP and not _is_hollow_of(face, faces)]
    concrete = joined([*slim, *faces], GAP / 3)
    outlines = slim + list(shapely.get_parts(joined(faces))) if what == "beams" else shapely.get_parts(concrete)
    runs = [run for outline in outlines if outline.area for run in runs_within(outline, widest)]
    note_what_is_lost(concrete, runs, what, notes)
    loose = _less([*lines, *rings], concrete)
    paired = runs_between(loose, widest_loose)
    for run in paired:
        notes.add(f"Assumed that open lines side by side are the two faces of {what}", run.line)
    ends = [run.line.buffer(run.width / 2, cap_style="square", join_style="mitre") for run in paired]
    single = _less(loose, shapely.union_all(ends)) if paired else loose
    return runs + paired + [Run(line, 0.0) for line in single if line.length > (widest_loose if paired else 0.2)]


def _is_hollow_of(region: Geometry, others: Sequence[Geometry]) -> bool:
    """Whether it is a shaft: the inside of a ring of wall."""
    around = (solid(other) for other in others if other is not region and other.envelope.contains(region.envelope))
    return any(
        each.contains(region) and each.exterior.distance(region) > GAP and each.area < 4 * region.area
        for each in around
    )


def _less(lines: Sequence[Geometry], area: Geometry) -> list[Geometry]:
    left = shapely.union_all(lines, grid_size=SNAP / 1000).difference(area.buffer(GAP, join_style="mitre"))
    return [line for line in shapely.get_parts(shapely.line_merge(left)) if not line.is_empty] if lines else []
