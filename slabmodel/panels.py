"""The panels that load patterns switch on and off."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import shapely

from slabmodel.shapes import SNAP, Array, Geometry, areas_of
from slabmodel.slab import Grid

Panel = tuple[int, int]


@dataclass(frozen=True)
class Panels:
    """The slab cut along the grid. Panel (i, j) counts from 0; an overhang before the first line is -1."""

    names: tuple[Panel, ...]
    shapes: tuple[Geometry, ...]

    def index_at(self, points: Array) -> Array:
        """Return the index of the panel at, or else nearest to, each point (point, xy)."""
        found = np.full(len(points), -1)
        for index, shape in enumerate(self.shapes):
            low, high = np.reshape(shape.bounds, (2, 2))
            found[((points >= low) & (points <= high)).all(axis=1)] = index
        lost = np.flatnonzero(found < 0)
        found[lost] = shapely.STRtree(self.shapes).nearest(shapely.points(points[lost]))
        return found


def _bands(lines: Sequence[float], axis: int, slab: Geometry, members: Array) -> list[tuple[int, float, float]]:
    """Return (index, from, to) for the spans along one axis.

    Slab beyond the last line is an overhang only if it passes the faces of the members on that line.
    """
    low, high = slab.bounds[axis], slab.bounds[axis + 2]
    starts, ends = members[:, axis], members[:, axis + 2]
    first_face = starts[(starts <= lines[0]) & (ends >= lines[0])].min(initial=lines[0])
    last_face = ends[(starts <= lines[-1]) & (ends >= lines[-1])].max(initial=lines[-1])
    edges = [min(low, lines[0]), *lines[1:-1], max(high, lines[-1])]
    first = 0
    if low < first_face - SNAP:
        edges.insert(1, lines[0])
        first = -1
    if high > last_face + SNAP:
        edges.insert(-1, lines[-1])
    return [(first + index, edges[index], edges[index + 1]) for index in range(len(edges) - 1)]


def cut_panels(slab: Geometry, grid: Grid | None, members: Sequence[Geometry]) -> Panels:
    """Cut the slab along the grid. `members` are the outlines of columns, walls and beams."""
    if grid is None:
        return Panels(((0, 0),), (slab,))
    bounds = np.array([member.bounds for member in members]).reshape(-1, 4)
    cells = {
        (i, j): areas_of(slab.intersection(shapely.box(x0, y0, x1, y1)))
        for (i, x0, x1), (j, y0, y1) in product(_bands(grid.x, 0, slab, bounds), _bands(grid.y, 1, slab, bounds))
    }
    kept = {name: shape for name, shape in cells.items() if shape.area > SNAP * shape.length / 2}
    return Panels(tuple(kept), tuple(kept.values()))
