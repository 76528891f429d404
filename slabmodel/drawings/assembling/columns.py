"""One column for each place, from outlines that may repeat, nest or touch."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import affinity

from slabmodel.basics.shapes import SNAP, Geometry
from slabmodel.drawings.sketch import Item, Notes
from slabmodel.drawings.tracing.centrelines import note_what_is_lost, runs_within
from slabmodel.drawings.tracing.columns import column_of, equivalent_column, sides_of
from slabmodel.drawings.tracing.crowding import clusters
from slabmodel.drawings.tracing.gaps import GAP
from slabmodel.drawings.tracing.regions import are_alike, once_each, solid, width_of
from slabmodel.placed.reaching import joined

_NARROWEST, _WIDEST = 0.07, 3.0  # m
_LONGEST_BLADE, _BLADE = 3.0, 4  # m, and its length over its width


def columns_and_walls(drawn: Sequence[Item], notes: Notes) -> tuple[list[Item], list[Item]]:
    """Return the columns, in rows, and the walls that are drawn as columns. A point has no size."""
    outlines = [item._replace(shape=part) for item in drawn for part in shapely.get_parts(item.shape) if part.area]
    columns, walls = [], []
    for item in _joined(_innermost(_distinct(outlines, notes), notes), notes):
        if legs := _as_walls(item, notes):
            walls += legs
            continue
        if (keys := column_of(solid(item.shape))) is None:
            notes.add("Assumed rectangles of the same area for columns of other shapes", item.shape)
        if item.shape.interiors:
            notes.add("Assumed that hollow columns are solid", item.shape)
        columns.append(item._replace(values={**(keys or equivalent_column(item.shape)), **item.values}))
    points = [item for item in drawn if item.shape.geom_type == "Point"]
    taken = shapely.STRtree([item.shape for item in outlines])
    for first, *repeats in clusters([item.shape for item in points], GAP):
        point = points[first]
        if repeats:
            notes.add("Merged columns that are drawn more than once", point.shape)
        if not len(taken.query(point.shape, "intersects")):
            columns.append(point._replace(values={"at": np.round(point.shape.coords[0], 4).tolist()}))
    return sorted(columns, key=lambda item: np.round(item.values["at"], 2)[::-1].tolist()), walls


def _distinct(items: list[Item], notes: Notes) -> list[Item]:
    kept = []
    for item in items:
        if min(sides_of(item.shape)[1:3]) >= _NARROWEST and (
            item.shape.area < _WIDEST or width_of(item.shape) <= _WIDEST
        ):
            kept.append(item)
        else:
            notes.add("Left out outlines that are too small or too wide to be columns", item.shape)
    return [kept[index] for index in once_each([item.shape for item in kept], "columns", notes)]


def _innermost(items: list[Item], notes: Notes) -> list[Item]:
    """What is round a column may be its casing, its footing or a drop. The smaller is the safer for punching."""
    shapes = np.array([item.shape for item in items], dtype=object)
    pairs = shapely.STRtree(shapes).query(shapely.buffer(shapes, SNAP), "covers").T
    around = {outer for outer, inner in pairs if outer != inner}
    for index in sorted(around):
        notes.add("Left out outlines round other columns; add any drop or capital that they show", shapes[index])
    return [item for index, item in enumerate(items) if index not in around]


def _joined(items: list[Item], notes: Notes) -> list[Item]:
    found = []
    for group in clusters([item.shape for item in items], 2 * SNAP):
        first, *others = (items[index] for index in group)
        if others and all(_is_shifted_copy(other.shape, first.shape) for other in others):
            notes.add("Merged like columns that overlap, keeping the first", first.shape)
        elif others:
            whole = joined([first.shape, *(other.shape for other in others)], GAP / 3)
            first = first._replace(shape=whole if whole.geom_type == "Polygon" else whole.convex_hull)
            notes.add("Merged columns that touch into one", first.shape)
        found.append(first)
    return found


def _is_shifted_copy(one: Geometry, other: Geometry) -> bool:
    moved = affinity.translate(one, *np.subtract(other.centroid.coords[0], one.centroid.coords[0]))
    return are_alike(moved, other) and one.intersection(other).area > 0.05 * one.area


def _as_walls(item: Item, notes: Notes) -> list[Item]:
    """A long blade, or an L, a T or a U, does not act as a rectangle would."""
    shape = item.shape
    short, long = sorted(sides_of(shape)[1:3])
    is_blade = long > _LONGEST_BLADE and long >= _BLADE * short
    has_legs = shape.area < 0.9 * shape.convex_hull.area and long > 1.0
    if not (is_blade or has_legs) or not (runs := runs_within(shape, _WIDEST)):
        return []
    if not is_blade and sum(run.plan.area for run in runs) < 0.6 * shape.area:
        return []
    notes.add("Assumed that long columns, and those with legs, are walls", shape)
    note_what_is_lost(shape, runs, "columns", notes)
    return [item._replace(shape=run.line, values={"thickness": run.width, **item.values}) for run in runs]
