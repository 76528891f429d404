"""How each panel is supported and loaded, as the simplified methods need to know."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from codecheck.as3600.coefficients import edge_case, effective_span
from frame.building.band import frame_band
from frame.solving.model import FrameModel
from slabmodel.basics.directions import Axis, End
from slabmodel.basics.errors import SlabError
from slabmodel.basics.shapes import SNAP, Geometry, areas_of, overlap
from slabmodel.layout.panels import Panel
from slabmodel.layout.rows import SURVEY
from slabmodel.parts.loads import SELF_WEIGHT
from slabmodel.plan.plan import Plan

_COVERED = 0.9


class Edge(NamedTuple):
    """What holds one side of a panel. `face` is how far its face is into the panel from the grid line."""

    kind: str  # "wall" (or any rigid line), "beam" or "none"
    face: float
    continuous: bool
    overhung: bool


@dataclass(frozen=True)
class GridPanel:
    """A panel between grid lines. `edges` are by axis of span and then by end."""

    name: Panel
    shape: Geometry
    spans: tuple[float, float]
    edges: tuple[tuple[Edge, ...], ...]
    thickness: float

    @property
    def is_four_sided(self) -> bool:
        """Whether walls or beams hold all its sides."""
        return all(edge.kind != "none" for pair in self.edges for edge in pair)

    def clear(self, axis: Axis) -> float:
        """Return the span between faces."""
        return self.spans[axis] - sum(edge.face for edge in self.edges[axis])

    def effective(self, axis: Axis) -> float:
        """Return Lef."""
        return effective_span(self.clear(axis), self.thickness, self.spans[axis])

    @property
    def short_axis(self) -> Axis:
        """The axis of the shorter span."""
        return Axis.Y if self.effective(Axis.Y) < self.effective(Axis.X) - 1e-9 else Axis.X

    @property
    def case(self) -> int:
        """Its edge case. The short span bears on the long edges."""
        long, short = (
            sum(not edge.continuous for edge in self.edges[axis]) for axis in (self.short_axis, self.short_axis.other)
        )
        return edge_case(long, short)


def _edge(plan: Plan, panel: Panel, axis: Axis, end: End) -> Edge:
    grid = plan.grid
    lines = grid.lines
    at = lines[axis][panel[axis] + end]
    low, high = (lines[axis.other][panel[axis.other] + side] for side in End)
    inward, held_fast = end.inward, {bearing.name for bearing in plan.bearings if bearing.rotational == np.inf}
    cover, faces, fixed = {"wall": 0.0, "beam": 0.0}, [], False
    for leg in plan.holders.legs:
        along, across = (leg.ends @ grid.axes.T).T[[axis, axis.other]]
        length = min(across.max(), high) - max(across.min(), low)
        if np.abs(along - at).max() <= max(leg.width, SURVEY) and length > max(2 * np.ptp(along), 2 * SNAP):
            cover["beam" if leg.is_beam else "wall"] += length
            faces.append(inward * (along.mean() - at) + leg.width / 2)
            fixed |= not leg.is_beam and leg.name in held_fast
    kind = next((kind for kind, length in cover.items() if length >= _COVERED * (high - low)), "none")
    beyond = tuple(panel[way] - inward if way is axis else panel[way] for way in Axis)
    there, is_span = beyond in plan.panels.cells, 0 <= beyond[axis] < len(lines[axis]) - 1
    face = max(min(faces), 0.0) if kind != "none" else 0.0
    return Edge(kind, float(face), fixed or (there and is_span), there and not is_span)


@lru_cache(maxsize=8)
def grid_panels(plan: Plan) -> dict[Panel, GridPanel]:
    """Return the panels that lie between grid lines."""
    xs, ys = plan.grid.lines
    found = {}
    for i, j in dict.fromkeys(plan.panels.cells) if plan.has_strips else ():
        if 0 <= i < len(xs) - 1 and 0 <= j < len(ys) - 1:
            shape = plan.grid.placed(shapely.box(xs[i], ys[j], xs[i + 1], ys[j + 1]))
            edges = tuple(tuple(_edge(plan, (i, j), axis, end) for end in End) for axis in Axis)
            thickness = float(plan.thickness.at(shapely.get_coordinates(shape.centroid))[0])
            found[i, j] = GridPanel((i, j), shape, (xs[i + 1] - xs[i], ys[j + 1] - ys[j]), edges, thickness)
    return found


def uniform_loads(plan: Plan, shape: Geometry, drops: bool = False) -> tuple[dict[str, float], list[str]]:
    """Return each case's mean pressure on a region, and why it is not uniform, if it is not.

    With `drops`, drop panels and beams' webs are spread over the region and do not count against it.
    """
    floor, slab = plan.floor, areas_of(overlap(shape, plan.slab))
    inner = slab.buffer(-max(0.03 * np.sqrt(slab.area), 2 * SNAP), join_style="mitre")
    pressures, reasons = dict.fromkeys(plan.cases, 0.0), []
    if floor.concrete.unit_weight:
        volume = sum(part.area * thickness for part, thickness in plan.thickness.parts(slab))
        for beam in plan.beams if drops else ():
            volume += (beam.shape & slab).length * beam.added(0, plan.thickness.general, plan.modulus, 0).area
        pressures[SELF_WEIGHT] = floor.concrete.unit_weight * volume / slab.area
    steps = plan.thickness.zones + (() if drops else plan.thickness.drops)
    if any(region.boundary.intersects(inner) for region, _ in steps):
        reasons.append("the thickness is not uniform")
    held = [column.head for column in plan.columns] + [
        b.shape.buffer(b.width / 2 + SNAP) for b in plan.bearings if b.vertical
    ]
    held += [beam.shape.buffer((beam.table.width or 0) / 2 + SNAP) for beam in plan.beams if not drops]
    for index, load in plan.spread_loads:
        if load.pressure is not None:
            region = shapely.Polygon(load.region) if load.region else slab
            if (loaded := overlap(region, slab)).area:
                pressures[load.case] += (
                    float(load.intensity_at(np.array(loaded.centroid.coords[0]))) * loaded.area / slab.area
                )
            uneven = region.boundary.intersects(inner) or (load.along and region.intersects(inner))
        elif load.settlement is None:
            place = (shapely.LineString(load.line) if load.line else shapely.Point(load.at)) & slab
            uneven = not place.difference(shapely.union_all(held)).is_empty
        else:
            uneven = True
        if uneven and load.case not in floor.design.ignored:
            reasons.append(
                f"loads[{index}] is " + ("not uniform over it" if load.settlement is None else "a settlement")
            )
    return pressures, reasons


@lru_cache(maxsize=8)
def one_way_axis(plan: Plan) -> Axis | None:
    """Return the axis along which the whole floor spans one way, if it does."""
    for axis in Axis if plan.has_strips else ():
        try:
            if not FrameModel(frame_band(plan, axis, None), "as3600").flags:
                return axis
        except SlabError:
            continue
    return None
