"""Finds the members that are drawn more than once."""

from collections.abc import Sequence

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Geometry
from slabmodel.parts.beams import Beam
from slabmodel.parts.members import Wall
from slabmodel.parts.part import Part
from slabmodel.placed.columns import ColumnPlace, shape_of


def _alike(one: Part, other: Part, *apart_from: str) -> bool:
    return all(value == getattr(other, key) for key, value in one if key not in ("name", *apart_from))


def _pairs(shapes: Sequence[Geometry]) -> list[list[int]]:
    """Return the indices of shapes that meet, in order."""
    array = np.array(shapes, dtype=object)
    return sorted(shapely.STRtree(array).query(array, "dwithin", distance=SNAP).T.tolist())


def repeated_columns(sites: Sequence[ColumnPlace], thickness: float) -> dict[int, int]:
    """Return, for each site that repeats an earlier one, that one.

    Like columns that overlap are one if their centres are nearer than the slab is thick, since a plate cannot tell
    such places apart.
    """
    centred = [shape_of(column, (0, 0), column.angle) for _, column, _ in sites]
    found: dict[int, int] = {}
    for first, later in _pairs([shape_of(column, centre, column.angle) for _, column, centre in sites]):
        if first < later and first not in found and later not in found:
            (_, one, here), (_, other, there) = sites[first], sites[later]
            has_sides = any((one.capital, one.drop, one.shear_head))
            is_same = _alike(one, other, "at", *(() if has_sides else ("size", "angle")))
            is_same &= one.size is None or centred[first].hausdorff_distance(centred[later]) <= SNAP
            if is_same and np.hypot(*np.subtract(here, there)) < thickness:
                found[later] = first
    return found


def repeated_lines(tables: Sequence[Wall] | Sequence[Beam]) -> dict[int, int]:
    """Return, for each wall or beam that lies wholly within a like one, that one."""
    lines = [shapely.LineString(table.line) for table in tables]
    found: dict[int, int] = {}
    for kept, within in _pairs(lines):
        if kept == within or kept in found or within in found or not _alike(tables[kept], tables[within], "line"):
            continue
        if lines[kept].buffer(SNAP).covers(lines[within]) and _adds_nothing(tables[kept], tables[within]):
            found[within] = kept
    for within in found:
        while found[within] in found:
            found[within] = found[found[within]]
    return found


def _adds_nothing(kept: Wall | Beam, within: Wall | Beam) -> bool:
    """A shorter beam's pins, or a stiffness that it is given, may be meant as well as the longer one's."""
    if not isinstance(within, Beam) or (within.EI is None and "pinned" not in within.ends and not within.extra):
        return True
    ends, own = (np.array([table.line[0], table.line[-1]]) for table in (kept, within))
    ways = (own, own[::-1]) if within.ends[0] == within.ends[1] and not within.extra else (own,)
    return any(np.allclose(ends, way, rtol=0, atol=SNAP) for way in ways)
