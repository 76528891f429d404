"""The slab and its openings from the lines on their layers."""

from collections.abc import Sequence

import shapely

from slabmodel.basics.shapes import Geometry
from slabmodel.drawings.sketch import Notes
from slabmodel.drawings.tracing.crowding import clusters
from slabmodel.drawings.tracing.gaps import GAP
from slabmodel.drawings.tracing.regions import enclosed, once_each, solid
from slabmodel.placed.reaching import joined


def slab_of(
    edges: Sequence[Geometry], holes: Sequence[Geometry], notes: Notes
) -> tuple[list[Geometry], list[Geometry]]:
    """Return the slab's pieces and the openings. An outline that lies clear within another is an opening in it."""
    outlines = sorted(_outlines(edges, "the slab", notes), key=shapely.area, reverse=True)
    pieces: list[Geometry] = []
    for index, outline in enumerate(outlines):
        if any(piece.contains(outline) for piece in pieces):
            notes.add("Assumed that outlines within the slab, on its own layer, are openings", outline)
            pieces = [piece.difference(solid(outline)) for piece in pieces]
        elif not any(each.intersects(outline.boundary) and solid(each).contains(outline) for each in outlines[:index]):
            pieces.append(outline)
    return pieces, _outlines(holes, "openings", notes)


def _outlines(shapes: Sequence[Geometry], what: str, notes: Notes) -> list[Geometry]:
    """Return one region for each group of regions whose edges meet."""
    found = enclosed(shapes, what, notes)
    regions = found.whole + [solid(face) for face in found.faces]
    regions = [regions[index] for index in once_each(regions, f"outlines of {what}", notes)]
    outlines = []
    for group in clusters([region.exterior for region in regions], GAP):
        outlines += list(shapely.get_parts(joined([regions[index] for index in group], GAP)))
        if len(group) > 1 and what == "the slab":
            notes.add(
                "Merged outlines of the slab that touch or overlap, so that none is an opening or a step", outlines[-1]
            )
    marked = shapely.union_all(outlines).buffer(GAP) if what == "openings" else shapely.Polygon()
    for line in (line for line in found.stray if not marked.covers(line)):
        notes.add(f"Left out lines of {what} that close round nothing", line)
    return [outline for outline in outlines if outline.area]
