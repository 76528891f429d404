"""The panels that load patterns switch on and off."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
import shapely

from slabmodel.basics.directions import Axis
from slabmodel.basics.shapes import SNAP, Array, Geometry, areas_of, axes_at, overlap
from slabmodel.layout.gridlines import Gridlines
from slabmodel.layout.links import linked_panels, without_slivers
from slabmodel.layout.rows import strays_of
from slabmodel.placed.holders import Holders, compact_size

Panel = tuple[int, int]

_DIVIDING = 0.5  # of a cell's width: walls and beams within it that reach further than this divide it
_NARROWEST = 3  # slab thicknesses
_LEAST_OVERHANG = 2  # slab thicknesses, where no grid makes a shorter one a panel


@dataclass(frozen=True)
class Panels:
    """The parts of the slab. Panel (i, j) counts from 0; an overhang before the first line is -1.

    `cells` gives the cell of the grid that each lies in. That is its own name, unless supports divide the cell.
    """

    names: tuple[Panel, ...]
    shapes: tuple[Geometry, ...]
    cells: tuple[Panel, ...]

    @cached_property
    def tree(self) -> shapely.STRtree:
        """A spatial index of the panels."""
        return shapely.STRtree(self.shapes)

    def is_same_as(self, other: "Panels") -> bool:
        """Return whether another division of the slab has the same parts, under the same names."""
        return self.names == other.names and bool(shapely.equals_exact(self.shapes, other.shapes).all())

    def sharing(self, point: Geometry) -> list[int]:
        """Return the indices of the panels that meet at a point, or else that of the nearest."""
        return sorted(self.tree.query(point, "dwithin", distance=SNAP)) or [self.tree.nearest(point)]

    def index_at(self, points: Array) -> Array:
        """Return the index of the panel at, or else nearest to, each point (point, xy)."""
        found, order = np.full(len(points), -1), np.argsort(points[:, 0])
        x, y = points[order, 0], points[order, 1]
        shapely.prepare(self.shapes)
        for index, (left, low, right, high) in enumerate(shapely.bounds(self.shapes).tolist()):
            first, last = np.searchsorted(x, left), np.searchsorted(x, right, "right")
            near = first + np.flatnonzero((y[first:last] >= low) & (y[first:last] <= high))
            if len(near):
                found[order[near[shapely.intersects_xy(self.shapes[index], x[near], y[near])]]] = index
        lost = np.flatnonzero(found < 0)
        found[lost] = self.tree.nearest(shapely.points(points[lost]))
        return found


def _bands(
    lines: Sequence[float], axis: Axis, slab: Geometry, members: Array, least: float
) -> list[tuple[int, float, float]]:
    """Return (index, from, to) for the spans along one axis.

    Slab beyond the last line is an overhang only if it passes the faces of the members on that line by `least`.
    """
    low, high = slab.bounds[axis], slab.bounds[axis + 2]
    starts, ends = members[:, axis], members[:, axis + 2]
    first_face = starts[(starts <= lines[0]) & (ends >= lines[0])].min(initial=lines[0])
    last_face = ends[(starts <= lines[-1]) & (ends >= lines[-1])].max(initial=lines[-1])
    edges = [min(low, lines[0]), *lines[1:-1], max(high, lines[-1])]
    first = 0
    if low < first_face - least:
        edges.insert(1, lines[0])
        first = -1
    if high > last_face + least:
        edges.insert(-1, lines[-1])
    return [(first + index, edges[index], edges[index + 1]) for index in range(len(edges) - 1)]


def cells_of(grid: Gridlines, holders: Holders, least_overhang: float = SNAP) -> Panels:
    """Cut the slab along some lines."""
    members = [column.head for column in holders.columns]
    members += [wall.shape.buffer(wall.width / 2) for wall in holders.bearings if wall.width]
    members += [beam.shape.buffer(beam.table.width / 2) for beam in holders.beams if beam.table.width]
    bounds, slab = np.reshape([grid.local(member).bounds for member in members], (-1, 4)), grid.local(holders.slab)
    along_x, along_y = (_bands(grid.lines[axis], axis, slab, bounds, least_overhang) for axis in Axis)
    cells = {
        (i, j): areas_of(overlap(slab, shapely.box(x0, y0, x1, y1)))
        for (i, x0, x1), (j, y0, y1) in product(along_x, along_y)
    }
    kept = {name: grid.placed(shape) for name, shape in cells.items() if shape.area > SNAP * shape.length / 2}
    return Panels(tuple(kept), tuple(kept.values()), tuple(kept))


def panels_of(
    holders: Holders, thickness: float, rows: Gridlines | None, grid: Gridlines | None, bars: float
) -> Panels:
    """Return the cells of the `grid`, or else of the `rows`, with any that supports stand within divided.

    A floor with neither is divided wholly by its supports, and its panels are counted along its `bars`.
    """
    narrowest, lines = _NARROWEST * thickness, grid or rows
    if lines is None:
        return _counted(linked_panels(holders, narrowest), bars)
    cells = cells_of(lines, holders, SNAP if grid else _LEAST_OVERHANG * thickness)
    cells = cells if grid else _without_ledges(cells, _LEAST_OVERHANG * thickness)
    disturbed = _disturbed(cells, lines, holders, _short_ends(rows, holders, narrowest), compact_size(thickness))
    if not any(disturbed):
        return cells
    true = (
        panels_of(holders, thickness, rows, None, bars).shapes if grid and rows else linked_panels(holders, narrowest)
    )
    tree, spare = shapely.STRtree(true), Counter(dict.fromkeys((i for i, _ in cells.names), len(lines.lines[1])))
    found = []
    for name, shape, is_disturbed in zip(cells.names, cells.shapes, disturbed, strict=True):
        pieces = [
            areas_of(overlap(shape, other)) for other in tree.geometries[np.sort(tree.query(shape))] if is_disturbed
        ]
        parts = without_slivers([piece for piece in pieces if not piece.is_empty], narrowest) if pieces else []
        if len(parts) < 2:
            found.append((name, shape, name))
            continue
        found += [((name[0], spare[name[0]] + n), part, name) for n, part in enumerate(parts)]
        spare[name[0]] += len(parts)
    return Panels(*zip(*found, strict=True))


def _without_ledges(cells: Panels, narrowest: float) -> Panels:
    """Join to its neighbour each cell that has only a ledge of slab, as where the outline steps."""
    shapes = without_slivers(cells.shapes, narrowest)
    if len(shapes) == len(cells.shapes):
        return cells
    names = tuple(cells.names[np.argmax(shapely.area(overlap(cells.shapes, shape)))] for shape in shapes)
    return Panels(names, tuple(shapes), names)


def _short_ends(rows: Gridlines | None, holders: Holders, least: float) -> Array:
    """Return the ends of walls that the slab overhangs, where no row across them makes that a panel of its own."""
    found = []
    for leg, axis in product(holders.walls if rows else (), Axis):
        assert rows is not None
        for end, outward in zip(leg.ends, (-leg.along, leg.along), strict=True):
            beyond = (np.array(rows.stops[axis]) - end @ rows.axes[axis]) * np.sign(outward @ rows.axes[axis])
            onward = shapely.LineString([end + 2 * least * outward / 3, end + 1e3 * outward])
            is_last = not any(
                shapely.dwithin(shapely.LineString(other.ends), onward, least / 3) for other in holders.walls
            )
            if abs(outward @ rows.axes[axis]) > 0.9 and (beyond < -least).all() and is_last:
                found += [end] if shapely.intersects_xy(holders.slab, *(end + least * outward)) else []
    return np.reshape(found, (-1, 2))


def _disturbed(cells: Panels, lines: Gridlines, holders: Holders, wall_ends: Array, longest_blade: float) -> list[bool]:
    """Return which cells have a column or a blade wall within them, or walls or beams that go a good way across."""
    strays = strays_of(lines, holders)
    walls = shapely.get_parts(holders.outline_of([leg for leg in strays.legs if not leg.is_beam]))
    blades = shapely.centroid(walls[2 * shapely.minimum_bounding_radius(walls) <= longest_blade])
    points = shapely.multipoints(np.vstack([strays.points, wall_ends, shapely.get_coordinates(blades)]))
    legs = shapely.multilinestrings(np.reshape([leg.ends for leg in strays.legs], (-1, 2, 2)))

    def size(shape: Geometry) -> Array:
        return np.ptp(np.reshape(lines.local(shape).bounds, (2, 2)), axis=0)

    near = (shape.buffer(2 * SNAP) for shape in cells.shapes)
    return [shape.intersects(points) or bool((size(shape & legs) > _DIVIDING * size(shape)).any()) for shape in near]


def _counted(shapes: Sequence[Geometry], angle: float) -> Panels:
    """Name panels (i, j): i counts bands about one panel wide along the first axis, and j counts within a band."""
    centres = shapely.get_coordinates(shapely.centroid(shapes)) @ axes_at(angle).T
    width = np.sqrt(np.mean(shapely.area(shapes)))
    band = np.unique(np.round((centres[:, 0] - centres[:, 0].min()) / width), return_inverse=True)[1]
    order = np.lexsort((centres[:, 1], band))
    names = tuple((int(band[k]), n - int(np.searchsorted(band[order], band[k]))) for n, k in enumerate(order))
    return Panels(names, tuple(shapes[k] for k in order), names)
