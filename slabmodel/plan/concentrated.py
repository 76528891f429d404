"""Where a floor's load is concentrated, however its loads were typed."""

from collections.abc import Callable
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, Geometry, divided, inner_edges, overlap, segments
from slabmodel.parts.loads import Load
from slabmodel.placed.holders import compact_size
from slabmodel.placed.openings import corners_of
from slabmodel.plan.plan import Plan

_HEAVY = 2.0  # times the usual pressure, self-weight included
_STACKED = 0.4  # slab thicknesses
_NEAR = 2.0  # slab thicknesses from a face, within which a load may bear straight on the support


def is_compact(plan: Plan, shape: Geometry) -> bool:
    """Return whether a load or support is short enough to punch through as a whole."""
    return bool(2 * shapely.minimum_bounding_radius(shape) <= compact_size(plan.thickness.general))


class Concentrated(NamedTuple):
    """Point loads, line loads and heavy patches. A heavier part of a line or a patch is also listed on its own."""

    points: Array  # (point, xy)
    runs: list[Geometry]  # of line load
    patches: list[Geometry]
    patch_edges: Array  # (line, end, xy)

    @property
    def lines(self) -> Array:
        """The runs' straight lengths, as (line, end, xy)."""
        return segments(self.runs)

    @property
    def outlines(self) -> Geometry:
        """The points, the lines and the patches' edges."""
        lines = shapely.multilinestrings(np.concatenate([self.lines, self.patch_edges]))
        return shapely.union(lines, shapely.multipoints(self.points))


@lru_cache(maxsize=8)
def concentrated_loads(plan: Plan) -> Concentrated:
    """Return the concentrated loads of all cases."""
    loads = plan.loads
    points = np.reshape([load.at for load in loads if load.force], (-1, 2))
    patches = _heavy_patches(plan)
    return Concentrated(points, _line_runs(plan), patches, inner_edges(patches, plan.slab))


def _line_runs(plan: Plan) -> list[Geometry]:
    """Return, for each intensity of line load, the unbroken lines that carry that or more."""
    loads = [load for load in plan.loads if load.line and load.intensity]
    drawn = [load.place for load in loads]
    corners = shapely.multipoints(shapely.get_coordinates(drawn))
    pieces = segments(shapely.snap(shapely.linestrings(segments(drawn)), corners, SNAP / 10))
    on_line = shapely.dwithin(drawn, shapely.points(pieces.mean(axis=1))[:, None], SNAP / 10)
    intensity, runs = (on_line @ np.abs([load.intensity for load in loads])).round(6), []
    for level in np.unique(intensity):
        merged = shapely.line_merge(shapely.union_all(shapely.linestrings(pieces[intensity >= level]), grid_size=1e-6))
        runs += shapely.get_parts(shapely.simplify(merged, SNAP / 10)).tolist()
    return list({run.normalize(): None for run in runs})


def _pressures(plan: Plan, value: Callable[[Load], float] = attrgetter("intensity")) -> tuple[Array, Array]:
    """Return the slab in parts, and the pressures on each as (case, part), with the self-weight first.

    A pressure that varies counts for one `value` all over.
    """
    loads = [load for load in plan.loads if load.pressure]
    regions = [shapely.Polygon(load.region) if load.region else plan.outline for load in loads]
    faces = divided(plan.slab, [region.boundary for region in regions])
    by_case = {load.case: np.zeros(len(faces)) for load in loads}
    for load, region in zip(loads, regions, strict=True):
        by_case[load.case] += value(load) * shapely.contains(region, shapely.point_on_surface(faces))
    weight = np.full(len(faces), plan.floor.concrete.unit_weight * plan.thickness.general)
    return faces, np.array([weight, *by_case.values()])


def cases_that_lift(plan: Plan) -> set[str]:
    """Return the cases with an upward force or line load, or with pressures whose sum is upward somewhere."""
    pressed = dict.fromkeys(load.case for load in plan.loads if load.pressure)
    least = _pressures(plan, lambda load: 0.0 if load.moment else min(load.values))[1][1:]
    lifting = {case for case, own in zip(pressed, least, strict=True) if own.min() < -1e-9}
    return lifting | {load.case for load in plan.loads if min(load.values) < 0 and not load.pressure}


def pressure_steps(plan: Plan) -> Array:
    """Return the lines across which some case's pressure changes, as (line, end, xy)."""
    faces, pressures = _pressures(plan)
    kind = np.unique(pressures.round(9), axis=1, return_inverse=True)[1]
    return inner_edges([shapely.union_all(faces[kind == each]) for each in np.unique(kind)], plan.slab)


def _heavy_levels(plan: Plan) -> list[Geometry]:
    """Return, for each pressure that is well above that on most of the floor, where the pressure is that or more."""
    faces, by_case = _pressures(plan, lambda load: abs(load.intensity) if load.moment else load.intensity)
    pressures = np.abs(by_case).sum(axis=0).round(6)
    usual = np.quantile(pressures, 0.25, weights=shapely.area(faces), method="inverted_cdf")
    return [shapely.union_all(faces[pressures >= level]) for level in np.unique(pressures[pressures > _HEAVY * usual])]


def _heavy_patches(plan: Plan) -> list[Geometry]:
    """Return each heavy patch, and each heavier one within it."""
    found: list[Geometry] = []
    for patch in shapely.get_parts(_heavy_levels(plan)):
        if not any(patch.area + other.area - 2 * overlap(patch, other).area < SNAP * patch.length for other in found):
            found.append(patch)
    return found


@lru_cache(maxsize=8)
def stacked_loads(plan: Plan) -> list[Geometry]:
    """Return the heavy patches that stand on a column or wall, and overhang it by no more than about d/2."""
    supports = plan.holders.outline(beams=False)
    around = supports.buffer(_STACKED * plan.thickness.general, join_style="mitre")
    return [
        each
        for each in concentrated_loads(plan).patches
        if around.contains(each) and supports.intersects(each.centroid)
    ]


@lru_cache(maxsize=8)
def critical_at_face(plan: Plan) -> Geometry:
    """Return where shear is critical at a support's face, and not d_v from it. AS 3600:2018 Clause 8.2.3.2.

    That is near a concentrated load or an opening which a section further out would leave behind.
    """
    thickness = plan.thickness
    reach = _NEAR * max([thickness.general, *(each for _, each in thickness.zones + thickness.drops)])
    supports = plan.holders.outline(beams=True)
    within = supports.buffer(reach).difference(supports.buffer(2 * SNAP))
    corners = shapely.multipoints(corners_of(plan.slab)[1]).intersection(within & supports.buffer(reach / 2))
    loads = concentrated_loads(plan).outlines.difference(shapely.union_all(stacked_loads(plan)).buffer(SNAP))
    return shapely.union(loads.intersection(within), corners).buffer(1.5 * reach)
