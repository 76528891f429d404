"""Loads that have a size or a width, and couples, as pressures whose whole total is on the slab."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from slabmodel.basics.arcs import chords_of
from slabmodel.basics.shapes import Array, Geometry, areas_of, lengths_of, overlap, second_moments, segments, unit
from slabmodel.parts.loads import Load

_TURN = np.radians(15)  # the most that a curved line turns within one patch of even pressure


def spread(load: Load, slab: Geometry, thickness: float) -> list[Load]:
    """Return a load as every analysis takes it. A couple with no size acts on a square as wide as the slab is thick."""
    if load.width:
        return list(_along_line(load, slab))
    if not load.at or load.settlement is not None:
        return [load]
    size = load.size or (thickness, thickness)
    patch = shapely.box(*np.subtract(load.at, np.divide(size, 2)), *np.add(load.at, np.divide(size, 2)))
    on_slab = areas_of(overlap(patch, slab))
    found = (
        [] if load.force is None or load.size else [Load.model_construct(case=load.case, force=load.force, at=load.at)]
    )
    if on_slab.area and load.size and load.force is not None:
        found.append(_pressure(load, patch, load.force / on_slab.area, size=size))
    if on_slab.area and load.moment and any(load.moment):
        centre, gradient = np.array(on_slab.centroid.coords[0]), np.linalg.solve(second_moments(on_slab), load.moment)
        reach = max(size) / 2 * unit(gradient)
        ends = float(-gradient @ reach), float(gradient @ reach)
        found.append(
            _pressure(load, patch, ends, size=size, along=(centre - reach, centre + reach), moment=load.moment)
        )
    return found


def _pressure(load: Load, shape: Geometry, pressure: float | tuple[float, float], **more: object) -> Load:
    if along := more.get("along"):
        more["along"] = tuple(map(tuple, np.array(along).tolist()))
    return Load.model_construct(
        None, case=load.case, pressure=pressure, region=tuple(shape.exterior.coords[:-1]), **more
    )


def _along_line(load: Load, slab: Geometry) -> Iterator[Load]:
    """Give each straight length a patch, and each short run of an arc's chords another."""
    legs = segments(load.place)
    points, reached = np.vstack([legs[:1, 0], legs[:, 1]]), np.append(0, np.cumsum(lengths_of(legs)))
    values = np.interp(reached, reached[[0, -1]], load.values)
    for first, last in pairwise(_breaks(legs, chords_of(load.line))):
        line = shapely.LineString(points[first : last + 1])
        patch = line.buffer((load.width or 0) / 2, cap_style="flat", join_style="mitre")
        if not (area := overlap(patch, slab).area):
            continue
        start, end = (float(each) * line.length / area for each in values[[first, last]])
        if start == end or last > first + 1:
            yield _pressure(load, patch, (start + end) / 2)
        else:
            varying = _pressure(load, patch, (start, end), along=tuple(legs[first]))
            miss = float(varying.intensity_at(np.array(overlap(patch, slab).centroid.coords[0]))) - (start + end) / 2
            yield _pressure(load, patch, (start - miss, end - miss), along=tuple(legs[first]))


def _breaks(legs: Array, chords: Array) -> list[int]:
    """Return the points at which patches meet."""
    curved = {tuple(chord.ravel()) for chord in chords}
    ways, breaks = unit(legs[:, 1] - legs[:, 0]), [0]
    for index in range(1, len(legs)):
        in_arc = all(tuple(leg.ravel()) in curved for leg in legs[index - 1 : index + 1])
        if not in_arc or ways[breaks[-1]] @ ways[index] < np.cos(_TURN):
            breaks.append(index)
    return [*breaks, len(legs)]
