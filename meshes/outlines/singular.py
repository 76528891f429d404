"""Points where plate theory gives unbounded moments."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from meshes.outlines.layout import Traces
from slabmodel.basics.shapes import SNAP, Array, sharp_points
from slabmodel.plan.plan import Plan

COLUMN_FACE = "column face"
SUPPORT_END = "end or corner of a support"

_STRAIGHT = math.radians(20)
_SQUARE = math.radians(100)


class SingularPoint(NamedTuple):
    """Near this point moments vary as the distance to the power `exponent` - 1 (1 is a logarithm)."""

    x: float
    y: float
    cause: str
    exponent: float


def singular_points(plan: Plan, traces: Traces, origin: Array) -> list[SingularPoint]:
    """Return a floor's singular points, in its own coordinates. None lies inside a column."""
    found = [*_corners(plan, traces, origin), *_concentrations(plan)]
    spots = shapely.points(np.array([point[:2] for point in found]).reshape(-1, 2))
    heads = shapely.STRtree([column.head for column in plan.columns])
    covered = set(heads.query(spots, "dwithin", distance=SNAP)[0])
    on_slab = shapely.dwithin(plan.slab, spots, SNAP)
    found = [point for index, point in enumerate(found) if on_slab[index] and index not in covered]
    for column in plan.columns:
        for x, y in shapely.get_coordinates(column.footprint):
            if shapely.dwithin(column.head.exterior, shapely.Point(x, y), SNAP):
                found.append(SingularPoint(x, y, COLUMN_FACE, 0.9 if column.is_round else 0.54))
    strongest = {(round(p.x, 3), round(p.y, 3)): p for p in sorted(found, key=lambda p: -p.exponent)}
    return list(strongest.values())


def _concentrations(plan: Plan) -> Iterator[SingularPoint]:
    for bearing in plan.bearings:
        if bearing.is_point:
            yield SingularPoint(*bearing.centre, "point support", 0.7)
    for load in plan.loads:
        if load.at and load.force is not None:
            yield SingularPoint(*load.at, "point load", 0.8)
    for line in plan.releases:
        for x, y in sharp_points(line):
            if not shapely.dwithin(plan.slab.boundary, shapely.Point(x, y), SNAP):
                yield SingularPoint(x, y, "end or corner of a joint", 0.54)
    for region in plan.plate_thickness.regions:
        for x, y in sharp_points(region.exterior):
            if not shapely.dwithin(plan.slab.boundary, shapely.Point(x, y), SNAP):
                yield SingularPoint(x, y, "corner of a thickness change", 0.9)
    for beam in plan.beams:
        for x, y in sharp_points(beam.shape):
            yield SingularPoint(x, y, "end of a beam", 0.8)


def _corners(plan: Plan, traces: Traces, origin: Array) -> Iterator[SingularPoint]:
    """Find the wedges of slab, between edges and supports, that are too wide to be regular."""
    rays: defaultdict[tuple[float, ...], dict[float, str]] = defaultdict(dict)
    kinds = ["free"] + [_kind(bearing.vertical, bearing.rotational) for bearing in plan.bearings]
    for kind, trace in zip(kinds, (traces.edge, *traces.bearings), strict=True):
        for start, end in np.concatenate([trace, trace[:, ::-1]]):
            if (start != end).any():
                rays[tuple(start)][round(math.atan2(*(end - start)[::-1] + 0.0), 6)] = kind
    for point, own in rays.items():
        angles, where = sorted(own), np.add(point, origin)
        for first, second in zip(angles, [*angles[1:], angles[0]], strict=True):
            wedge = (second - first) % math.tau or math.tau
            inward = 4 * SNAP * np.array([math.cos(first + wedge / 2), math.sin(first + wedge / 2)])
            exponent = _exponent(wedge, own[first], own[second])
            if exponent and shapely.intersects_xy(plan.slab, *(where + inward)):
                free = own[first] == own[second] == "free"
                yield SingularPoint(where[0], where[1], "re-entrant corner" if free else SUPPORT_END, exponent)


def _kind(vertical: float, rotational: float) -> str:
    if not vertical:
        return "symmetry"
    return "simple" if not rotational else "fixed" if rotational == math.inf else "restrained"


def _exponent(wedge: float, first: str, second: str) -> float | None:
    """Return the strength of a wedge's singularity, roughly, after Williams (1951)."""
    kinds = {first, second}
    if first == second and abs(wedge - math.pi) < _STRAIGHT:
        return None
    if kinds in ({"free"}, {"fixed"}):
        return None if wedge < math.pi else 0.7 if first == "free" else 0.54
    if wedge < _SQUARE:
        return 1.0 if "free" in kinds and kinds & {"fixed", "restrained"} else None
    if kinds <= {"simple", "restrained"} and wedge < 1.6 * math.pi:
        return max(min(abs(math.pi / wedge - 1), math.tau / wedge - 1), 0.18)
    return 0.5
