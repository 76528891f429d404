"""One slab from the pieces that are drawn."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Geometry, cut_out, overlap, without_holes
from slabmodel.drawings.sketch import IncompleteDrawingError, Item, Notes, Sketch
from slabmodel.drawings.tracing.gaps import GAP
from slabmodel.drawings.tracing.regions import solid
from slabmodel.placed.reaching import Member, filled, fills_to, joined

_MINOR = 0.1  # of the largest piece: one that is smaller, and apart, is a detail or a landing


def whole_slab(sketch: Sketch, members: Sequence[Member]) -> Geometry:
    """Return the slab as one polygon. Pieces join across cracks, and across the walls and beams between them."""
    shapes, notes = [item.shape for item in sketch.slabs], sketch.notes
    whole = shapes[0] if len(shapes) == 1 else joined(shapes, GAP)
    if len(shapely.get_parts(whole)) > 1:
        bridged = joined([whole, filled(fills_to(members, whole))], GAP)
        if len(shapely.get_parts(bridged)) < len(shapely.get_parts(whole)):
            notes.add("Moved the slab's edges from the faces of walls and beams to their centrelines")
            whole = bridged
    largest, *others = sorted(shapely.get_parts(whole), key=shapely.area, reverse=True)
    if plans := [each for each in others if each.area >= _MINOR * largest.area]:
        raise _several_plans([largest, *plans], sketch.scale)
    for each in others:
        notes.add("Left out small pieces of slab that are apart from the rest", each)
    if (count := sum(overlap(shape, largest).area > SNAP for shape in shapes)) > 1:
        notes.add(f"Merged {count} pieces of slab into one, with no joint between them")
    return largest


def _several_plans(plans: list[Geometry], scale: float) -> IncompleteDrawingError:
    plans = sorted(plans, key=lambda plan: (round(plan.bounds[0]), plan.bounds[1]))
    attempts, lines = [], []
    for plan in plans:
        margin = np.clip(min(plan.distance(other) for other in plans if other is not plan) / 2, GAP / 2, 1.0)
        corners = (np.reshape(plan.bounds, (2, 2)) + np.array([[-margin], [margin]])) / scale
        attempts.append({"window": corners.round(max(round(np.log10(scale)) + 3, 0)).tolist()})
        lines.append(f"\n  {plan.area:.1f} m² in {attempts[-1]['window']}")
    return IncompleteDrawingError(
        f"it has {len(plans)} separate slabs. Give a window round one:{''.join(lines)}", attempts
    )


def less_openings(slab: Geometry, openings: Sequence[Geometry], notes: Notes) -> Geometry:
    """Return what the openings leave of the slab, which may be in parts."""
    left = slab
    for opening in map(solid, openings):
        if overlap(opening, slab).area > SNAP * opening.length:
            left = cut_out(left, opening)
        elif slab.area and not solid(slab).intersects(opening.centroid):
            notes.add("Left out openings that are off the slab", opening)
    if left is slab:
        return slab
    opened = left.buffer(-SNAP, join_style="mitre").buffer(SNAP, join_style="mitre")  # leaves no sliver at an edge
    return opened if opened.length < left.length - 10 * SNAP else left


def over_columns(slab: Geometry, heads: Sequence[Geometry], notes: Notes) -> Geometry:
    """Return the slab, carried over the columns that it is cut round or stops at."""
    near, added = slab.buffer(GAP, join_style="mitre"), []
    shapely.prepare(slab)
    for head in (head for head in heads if not slab.covers(head)):
        if overlap(head, slab).area < 0.1 * head.area and head.exterior.intersection(near).length > 0.15 * head.length:
            notes.add("Moved the slab's edge over columns that it stops at, or is cut round", head)
            added.append(head)
    return joined([slab, *added], GAP) if added else slab


def outline_and_openings(whole: Geometry, left: Geometry) -> tuple[Geometry, list[Geometry]]:
    """Return the rings of what is `left` of a slab. An opening at the edge is a notch, unless it parts the slab."""
    if len(parts := shapely.get_parts(left)) == 1:
        return parts[0].exterior, sorted(filter(_has_area, parts[0].interiors), key=lambda ring: ring.bounds)
    outline = solid(joined([whole, left]))
    return outline.exterior, [
        each.exterior for part in shapely.get_parts(cut_out(outline, left)) for each in without_holes(part)
    ]


def _has_area(ring: Geometry) -> bool:
    return bool(shapely.Polygon(ring).area > SNAP * ring.length)


def thicknesses(pieces: Sequence[Item]) -> tuple[float | None, list[Item]]:
    """Return the commonest thickness, if the pieces have any, and a zone for each area of another."""
    shapes = defaultdict(list)
    for piece in (piece for piece in pieces if piece.values):
        shapes[piece.values["thickness"]].append(piece.shape)
    usual = max(shapes, key=lambda thickness: shapely.area(shapes[thickness]).sum(), default=None)
    others = {thickness: joined(own, GAP) for thickness, own in shapes.items() if thickness != usual}
    return usual, [Item(part, {"thickness": own}) for own, area in others.items() for part in shapely.get_parts(area)]
