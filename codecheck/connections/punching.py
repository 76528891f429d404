"""Finds every perimeter of a floor, and checks each."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from codecheck.basis.basis import Basis
from codecheck.connections import areas
from codecheck.connections.areas import Area
from codecheck.connections.closed import PlacedConnection, closed_check, joint_at, with_spans
from codecheck.connections.open import ALONG_FACE, OpenPerimeter, corner_parts, open_checks
from codecheck.connections.slab import Step, Surroundings
from codecheck.connections.statics import crossing
from codecheck.demands.records import Actions, Examined
from codecheck.outcomes import FAIL, PASS, Check, skipped
from fea.solution import Solution
from slabmodel.basics.directions import Face
from slabmodel.basics.errors import NotApplicableError, RequestError
from slabmodel.basics.shapes import SNAP, Array, Geometry, overlap, placed
from slabmodel.basics.wording import place
from slabmodel.placed.columns import PlacedColumn
from slabmodel.placed.openings import solid_slab
from slabmodel.plan.concentrated import is_compact
from slabmodel.plan.plan import Plan

_CLEAR_OF_JOINT = 3.0  # slab thicknesses from a face: nearer, a perimeter run out to the joint can be the shorter
_NEEDS_PLATE = "Only the plate gives the shear across part of a perimeter. Use the plate."


def punching_checks(basis: Basis, actions: Actions, solution: Solution | None, method: str) -> list[Check]:
    """Check round everything that bears on the slab. The places that were tried go into `actions.examined`."""
    floor = _Floor(basis, actions, method)
    checks = [check for area in floor.bearing_areas() for check in floor.checks(area)]
    if solution is not None:
        checks += open_checks(floor.slab, solution, floor.open_perimeters)
    else:
        checks += [skipped("punching", each.where, _NEEDS_PLATE, each.hub) for each in floor.open_perimeters]
    worst: dict[str, Check] = {}
    for check in sorted(checks, key=_severity):
        worst[check.where] = check
    found = [worst[where] for where in dict.fromkeys(check.where for check in checks)]
    if not basis.plan.releases:
        return found
    bearing = [each.shape for each in floor.supports if is_compact(basis.plan, each.shape)]
    bearing += [each.shape for each in floor.loads] + [region for region, _ in basis.plan.thickness.drops]
    return [_unless_jointed(basis.plan, bearing, check) for check in found]


def _unless_jointed(plan: Plan, bearing: Sequence[Geometry], check: Check) -> Check:
    """No perimeter stops at a joint, so one that may cross it proves nothing by passing."""
    if check.status != PASS:
        return check
    at = shapely.Point(check.x, check.y)
    depth = float(plan.thickness.at(shapely.get_coordinates(at))[0])
    near = shapely.union_all([at, *(each for each in bearing if each.distance(at) <= depth)])
    for index in np.flatnonzero(shapely.dwithin(near, plan.releases, _CLEAR_OF_JOINT * depth)):
        reason = f"Its perimeter may cross the joint releases[{index}]. Check it by hand, with that as an edge."
        return skipped(check.name, check.where, reason, (check.x, check.y))
    return check


def _severity(check: Check) -> tuple[bool, float]:
    """A failure comes first, then what could not be checked, and then the most utilised."""
    return check.status == FAIL, math.inf if math.isnan(check.utilisation) else check.utilisation


def _face(area: Area) -> Face:
    return Face.TOP if area.supports else Face.BOTTOM


class _Floor:
    """Checks closed perimeters as it comes to them, and gathers the open ones for one pass over the plate."""

    def __init__(self, basis: Basis, actions: Actions, method: str) -> None:
        self.basis, self.plan, self.actions, self.method = basis, basis.plan, actions, method
        self.slab, self.supports = Surroundings(basis), areas.support_areas(basis.plan)
        self.loads = list(areas.load_areas(basis.plan))
        self.tree = shapely.STRtree([each.shape for each in self.supports])
        self.open_perimeters: list[OpenPerimeter] = []

    def _depths(self, some: Sequence[Area]) -> list[float]:
        return [self.slab.least_depth(area.shape, _face(area)) for area in some]

    def bearing_areas(self) -> Iterator[Area]:
        """Yield the supports and then the loads: merged where their perimeters overlap, and again where close."""
        for some in filter(None, (self.supports, self.loads)):
            merged = areas.joined(some, areas.overlapping(some, self._depths(some)))
            yield from merged
            if some is not self.supports:  # a heavy load may punch through by itself, whatever stands beside it
                yield from (area for area in some if area not in merged)
            if compact := [area for area in merged if is_compact(self.plan, area.shape)]:
                close = areas.joined(compact, areas.shorter_together(compact, self._depths(compact)))
                yield from (area for area in close if area not in compact)

    def checks(self, area: Area) -> Iterator[Check]:
        """Check an area whole if it is compact, and its ends and corners if it has walls or is long."""
        face = _face(area)
        self.actions.examined.append(Examined.over("punching", area.shape.buffer(SNAP)))
        if not area.supports and self._bears_on_a_support(area.shape, face):
            return
        is_whole = all(is_compact(self.plan, part) for part in shapely.get_parts(area.shape))
        has_walls = bool({leg.name for leg in self.plan.holders.walls} & set(area.supports))
        if is_whole or (area.supports and not has_walls):
            yield from self._round(area, face, None)
            yield from self._outside(area, face)
        if has_walls or not (is_whole or area.supports):
            yield from self._corners(area, face)

    def _bears_on_a_support(self, shape: Geometry, face: Face) -> bool:
        """Return whether a load stands wholly within a support's perimeter, whose own check then has all of it."""
        d = self.slab.least_depth(shape, face)
        near = self.tree.geometries[self.tree.query(shape, "dwithin", distance=d)]
        return bool(shapely.union_all(near).buffer(d / 2, join_style="mitre").contains(shape))

    def _outside(self, area: Area, face: Face) -> Iterator[Check]:
        """Check outside a column's shear head, and outside every step down in thickness."""
        inner = area.shape
        if area.column and area.column.table.shear_head:
            inner = (
                _shear_head(area.column).union(area.shape).convex_hull.intersection(self.plan.slab).union(area.shape)
            )
            outside = Area(f"{area.name}, round its shear head", inner, area.supports, core=area.shape)
            yield from self._round(outside, face, Step(inner, True))
        for step in self.slab.steps(inner):
            words = "round its drop" if step.is_whole else "outside the step in thickness"
            yield from self._round(
                Area(f"{area.name}, {words}", step.shape, area.supports, core=area.shape), face, step
            )

    def _round(self, area: Area, face: Face, step: Step | None) -> Iterator[Check]:
        d = self.slab.least_depth(area.shape, face)
        if not self.slab.is_two_way(area, d):
            return
        try:
            for angle in self.slab.angles(area, d):
                yield from self._on_perimeter(joint_at(self.slab, area, angle, face, step), face)
        except (NotApplicableError, RequestError) as error:
            yield skipped("punching", area.name, str(error), area.centre)

    def _on_perimeter(self, joint: PlacedConnection, face: Face) -> Iterator[Check]:
        """Use statics if every support that the perimeter meets is inside it. If one cuts it, the plate must say."""
        area, d = joint.area, joint.connection.d
        met = [self.supports[k] for k in np.sort(self.tree.query(joint.within, "intersects"))]
        around = joint.within.buffer(SNAP)
        cutting = [each.shape for each in met if not around.contains(overlap(each.shape, self.plan.slab))]
        names = [each.name for each in met]
        if cutting:
            ring = shapely.orient_polygons(
                area.shape.convex_hull.buffer(d / 2, join_style="mitre", mitre_limit=2)
            ).exterior
            beside = shapely.union_all(cutting).buffer(d / 2, join_style="mitre")
            self.open_perimeters.append(OpenPerimeter(area.name, area.centre, _clear_of(ring, beside), face))
        elif any(name not in self.actions.transfers for name in names):
            yield skipped("punching", area.name, "No frame gives its actions both ways. Use the plate.", area.centre)
        else:
            if not self.method.startswith("AS3600"):
                joint = with_spans(self.slab, joint, self.actions.stiffness)
            transfers = crossing(self.basis, joint.within, area.centre, names, self.actions.transfers)
            yield closed_check(self.basis, joint, transfers, self.method)

    def _corners(self, area: Area, face: Face) -> Iterator[Check]:
        d = self.slab.least_depth(area.shape, face)
        members = [each for each in self.supports if each.name in area.supports]
        rounded = shapely.union_all([each.shape for each in members if each.is_round])
        others = shapely.union_all(
            self.tree.geometries[self.tree.query(area.shape, "dwithin", distance=2 * d)] if not members else []
        )
        for hub, line in corner_parts(area.shape, rounded, solid_slab(self.plan.slab), d):
            names = [each.name for each in members if each.shape.distance(line) < d] or [area.name]
            hub = self._nearest_end(hub, d)
            where = f"{' + '.join(names)}, {'wall end' if members else 'end'} or corner at {place(hub)}"
            line = _clear_of(line, others.buffer(d / 2, join_style="mitre"))
            if not line.is_empty:
                self.open_perimeters.append(OpenPerimeter(where, hub, line, face))
                end = area.shape.intersection(shapely.Point(hub).buffer(ALONG_FACE * d)).convex_hull
                if not end.is_empty:
                    yield from self._outside(replace(area, name=where, shape=end, column=None), face)

    def _nearest_end(self, point: Array, d: float) -> Array:
        """Return the end of a wall's centreline that is close to a point, or else the point."""
        ends = [(leg.width + d / 2, end) for leg in self.plan.holders.walls for end in leg.ends]
        return min(
            (end for reach, end in ends if math.dist(end, point) < reach),
            key=lambda end: math.dist(end, point),
            default=point,
        )


def _clear_of(line: Geometry, region: Geometry) -> Geometry:
    """Return the parts of a line that are outside a region, in their own direction."""
    return line if region.is_empty else shapely.LineString(line.coords).difference(region)


def _shear_head(column: PlacedColumn) -> Geometry:
    """Return the outline through the tips of a shear head's arms, each as wide as the column."""
    assert column.table.shear_head is not None
    tips, faces = np.array(column.table.shear_head) / 2, np.array([*map(column.shaft_reach, column.axes)])
    arms = shapely.box(-tips[0], -faces[1], tips[0], faces[1]), shapely.box(-faces[0], -tips[1], faces[0], tips[1])
    return placed(shapely.union_all(arms), column.table.angle, column.centre)
