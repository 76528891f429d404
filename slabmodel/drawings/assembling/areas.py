"""The zones, the loads and the grid."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Geometry, lengths_of, overlap, segments, without_holes
from slabmodel.drawings.assembling.given import Given, Values
from slabmodel.drawings.sketch import Item, Notes
from slabmodel.drawings.tracing.curves import corners_of, rounded
from slabmodel.drawings.tracing.gaps import GAP
from slabmodel.parts.slab import Zone

_BEYOND = 0.5  # m: a grid line further from the slab is not its own


def ring_of(ring: Geometry) -> list[object]:
    """Return a ring's corners, anticlockwise."""
    return corners_of(ring if ring.is_ccw else ring.reverse())


def _on_slab(region: Geometry, slab: Geometry, what: str, notes: Notes) -> list[Geometry]:
    parts = [part for part in without_holes(region) if (own := overlap(part, slab)).area > SNAP * own.length]
    if not parts:
        notes.add(f"Left out {what} that are off the slab", region)
    return parts


def zones_of(drawn: Sequence[Item], slab: Geometry, thickness: float, given: Given, notes: Notes) -> Iterator[Item]:
    """Yield the zones that are on the slab, each with its table."""
    for item in drawn:
        for part in _on_slab(item.shape, slab, "zones", notes):
            values = given.values("zones", item)
            if "thickness" not in values:
                notes.add("Assumed that zones with no thickness have the slab's. Give each its own", item.shape)
            table = {"thickness": thickness, **values, "region": ring_of(part.exterior)}
            yield Item(part, table | {"thickness": Zone(**table).thickness})


def loads_of(drawn: Sequence[Item], slab: Geometry, given: Given, notes: Notes) -> Iterator[Values]:
    """Yield a table for each load that is on the slab. Loads given for its layer replace those of its labels."""
    done = set()
    for item in drawn:
        key = {"Polygon": "pressure", "LineString": "line_load", "Point": "force"}[item.shape.geom_type]
        own = [
            table for table in given.on("loads", item.layer) if key in table or (key == "force" and "moment" in table)
        ]
        if own and item.values:
            notes.add("Assumed the loads that are given, in place of their labels", item.shape)
        if own and (item.layer, item.shape) in done:
            if not item.values:
                notes.add("Merged loads that are drawn more than once", item.shape)
            continue
        done.add((item.layer, item.shape))
        if not (own or item.values):
            notes.add("Assumed zero for loads that have no value. Give each its case and value", item.shape)
        for place in _places(item.shape, slab, notes):
            yield from ({**values, **place} for values in own or [dict(item.values) or {"case": "Q", key: 0.0}])


def _places(shape: Geometry, slab: Geometry, notes: Notes) -> list[Values]:
    if shape.area:
        return [{"region": ring_of(part.exterior)} for part in _on_slab(shape, slab, "loads", notes)]
    near = slab.buffer(SNAP / 2)
    if not near.covers(shape):
        notes.add("Left out loads, or lengths of them, that are off the slab", shape.difference(near))
        shape = shapely.line_merge(shape.intersection(slab))
    if shape.geom_type == "Point":
        return [{"at": rounded(shape.coords[0])}]
    return [{"line": corners_of(part)} for part in shapely.get_parts(shape) if part.length > GAP]


def grid_of(lines: Sequence[Geometry], slab: Geometry, notes: Notes) -> Values | None:
    """Return the grid, if at least two lines run along each of x and y."""
    found: dict[str, list[float]] = {"x": [], "y": []}
    legs = np.concatenate([segments(shapely.LineString()), *map(segments, lines)])
    for leg in legs[lengths_of(legs) > 1.0]:
        line, steady = shapely.LineString(leg), np.ptp(leg, axis=0) <= SNAP
        if steady.any() and line.dwithin(slab, _BEYOND):
            found["x" if steady[0] else "y"].append(rounded(leg[:, steady].mean()))
        else:
            notes.add("Left out grid lines that are skew, or miss the slab", line)
    for axis, places in found.items():
        found[axis] = np.sort(places)[np.diff(np.sort(places), prepend=-np.inf) > GAP].tolist()
    if min(map(len, found.values())) >= 2:
        return found
    if any(found.values()):
        notes.add("Left out the grid, which needs two lines each way")
    return None
