"""The areas that bear on the slab from below and from above, from geometry alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, Geometry, bearing_of, groups_of, placed, segments
from slabmodel.parts.members import sides
from slabmodel.placed.columns import PlacedColumn
from slabmodel.plan.concentrated import concentrated_loads
from slabmodel.plan.plan import Plan

_ARC = 32  # straight pieces to a quarter circle
_NO_SIZE = SNAP / 10  # the radius of what has no size


@dataclass(frozen=True, eq=False)
class Area:
    """What one perimeter goes round. `supports` name those that hold it up, and a load has none."""

    name: str
    shape: Geometry
    supports: tuple[str, ...] = ()
    column: PlacedColumn | None = None  # if it is that alone
    is_round: bool = False
    core: Geometry | None = None  # what bears on the slab, if `shape` is a drop or a shear head round that

    @property
    def centre(self) -> Array:
        """The middle of its outline."""
        return np.array(self.column.centre if self.column else self.shape.convex_hull.centroid.coords[0])

    @property
    def angle(self) -> float | None:
        """That of its own axes, in degrees. A round one has none."""
        if self.is_round:
            return None
        if self.column:
            return self.column.table.angle
        start, end = segments(shapely.oriented_envelope(self.shape))[0]
        return float(bearing_of(end - start))


def head_of(column: PlacedColumn) -> Geometry:
    """Return a column's outline, with as much of its capital as lies within 45 degrees of the shaft."""
    table = column.table

    def outline(widths: Sequence[float], is_round: bool) -> Geometry:
        half = np.array(widths) / 2
        return shapely.Point(0, 0).buffer(half[0], quad_segs=_ARC) if is_round else shapely.box(*-half, *half)

    cone = outline(np.add(sides(table), 2 * column.flare).tolist(), table.size is None)
    head = cone & outline(sides(table.capital), column.is_round) if table.capital else cone
    return placed(head, table.angle, column.centre)


def support_areas(plan: Plan) -> list[Area]:
    """Return each column, point support, wall and line support."""
    areas = []
    for column in plan.columns:
        head = head_of(column)
        areas.append(Area(column.name, head, (column.name,), column, shapely.get_num_coordinates(head) > 4 * _ARC))
    for bearing in (bearing for bearing in plan.bearings if bearing.vertical):
        if bearing.is_point:
            areas.append(
                Area(bearing.name, bearing.shape.buffer(_NO_SIZE, quad_segs=_ARC), (bearing.name,), is_round=True)
            )
        elif legs := [leg for leg in plan.holders.walls if leg.name == bearing.name]:
            areas.append(Area(bearing.name, plan.holders.outline_of(legs), (bearing.name,)))
    return areas


def load_areas(plan: Plan) -> Iterator[Area]:
    """Yield each point load, line load and heavy patch, whatever cases and tables make it up."""
    loads = concentrated_loads(plan)
    lines = shapely.buffer(loads.runs, _NO_SIZE, cap_style="flat", join_style="mitre")
    for point in shapely.get_parts(shapely.union_all(shapely.points(loads.points))):
        shape = point.buffer(_NO_SIZE, quad_segs=_ARC)
        yield Area(_load_name(plan, shape), shape, is_round=True)
    for shape in [*lines, *loads.patches]:
        if not shape.is_empty:
            yield Area(_load_name(plan, shape), shapely.simplify(shape, _NO_SIZE / 10))


def _load_name(plan: Plan, shape: Geometry) -> str:
    """Name an area by the smallest load that stands on it, and of equals the first."""
    tables = [
        (round(load.place.area / shape.area, 2), round(load.place.length, 2), index)
        for index, load in plan.spread_loads
        if load.settlement is None and load.place is not None and load.place.intersects(shape.buffer(-_NO_SIZE / 2))
    ]
    alike = [each for each in tables if (each[0] > 0) == (shape.area > SNAP * shape.length)] or tables
    return f"loads[{min(alike)[2]}]" if alike else "load"


def joined(areas: Sequence[Area], pairs: Array) -> list[Area]:
    """Return the areas, with those that `pairs` (2, pair) link made into one."""
    found = []
    for group in groups_of(len(areas), pairs):
        members = [areas[index] for index in group]
        name = " + ".join(dict.fromkeys(each.name for each in members))
        shape, supports = (
            shapely.union_all([each.shape for each in members]),
            sum((each.supports for each in members), ()),
        )
        largest = max(members, key=lambda each: each.shape.area)
        is_round = largest.is_round and shape.area < 1.01 * largest.shape.area
        found.append(members[0] if len(members) == 1 else Area(name, shape, supports, None, is_round))
    return found


def overlapping(areas: Sequence[Area], depths: Sequence[float]) -> Array:
    """Return the pairs (2, pair) of areas whose perimeters overlap."""
    within = shapely.buffer([each.shape for each in areas], np.divide(depths, 2), join_style="mitre", mitre_limit=2)
    return shapely.STRtree(within).query(within, "intersects")


def shorter_together(areas: Sequence[Area], depths: Sequence[float]) -> Array:
    """Return the pairs (2, pair) that one perimeter goes round in less length than two."""
    hulls = shapely.convex_hull([each.shape for each in areas])
    lengths = shapely.length(hulls) + 4 * np.array(depths)
    first, second = shapely.STRtree(hulls).query(hulls, "dwithin", distance=lengths.max(initial=0) / 2)
    together = (
        shapely.length(shapely.convex_hull(shapely.union(hulls[first], hulls[second]))) + 4 * np.array(depths)[first]
    )
    return np.array([first, second])[:, (first < second) & (together < lengths[first] + lengths[second])]
