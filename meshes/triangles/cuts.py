"""Where straight lines cross a mesh."""

from dataclasses import dataclass

import numpy as np
import shapely

from meshes.triangles.slab_mesh import ROUND_OFF, SlabMesh
from slabmodel.basics.shapes import Array, counted, left_of, unit

_SIDES = np.array([[0, 1], [1, 2], [0, 2]])  # scikit-fem's order


@dataclass(frozen=True)
class Cut:
    """The triangles that some lines pass through.

    Each line is taken as lying a hair to one side of itself, so that it passes through no vertex and
    along no edge. It then enters and leaves each triangle by exactly one side each, though perhaps
    after no distance at all. Crossings beyond a line's ends are kept, with their true distances.
    """

    start: Array  # (line, xy)
    direction: Array  # (line, xy)
    length: Array  # (line,)
    line: Array  # (piece,)
    triangle: Array  # (piece,)
    side: Array  # (piece, in or out): the side of the triangle that is crossed
    distance: Array  # (piece, in or out), from the line's start
    fraction: Array  # (piece, in or out), along the facet that is crossed

    @property
    def within(self) -> Array:
        """The distances, limited to the lines' own lengths."""
        return np.clip(self.distance, 0, self.length[self.line, None])

    @property
    def covered(self) -> Array:
        """The length of each line that is on the slab."""
        return np.bincount(self.line, np.diff(self.within)[:, 0], len(self.length))

    def points(self, distance: Array) -> Array:
        """Return the points at distances (piece, n), as (piece, n, xy)."""
        return self.start[self.line, None] + distance[..., None] * self.direction[self.line, None]

    @property
    def shares(self) -> Array:
        """How much of what is concentrated at each crossing belongs to its line, as (piece, in or out).

        A crossing at a line's very end counts in full at the slab's edge. Where the slab goes on it
        counts half, so that neighbouring lines add up.
        """
        shares = np.ones_like(self.distance)
        for beyond in (-self.distance, self.distance - self.length[self.line, None]):
            at_end = np.abs(beyond) <= ROUND_OFF
            spills = (beyond.max(axis=1) > ROUND_OFF) & (beyond.min(axis=1) <= ROUND_OFF)
            goes_on = np.bincount(self.line, spills, len(self.length)) > 0
            shares[at_end & goes_on[self.line, None]] = 0.5
            shares[beyond > ROUND_OFF] = 0
        return shares


def _near(mesh: SlabMesh, lines: Array) -> tuple[Array, Array]:
    """Return pairs (line, triangle) that may meet. A skew line is looked up in short parts, whose boxes are small."""
    span, reach = lines[:, 1] - lines[:, 0], 2 * ROUND_OFF
    counts = 1 + (np.abs(span).min(axis=1) / mesh.size).astype(int)
    owner, number = counted(counts)
    parts = lines[owner, :1] + ((number[:, None] + [0, 1]) / counts[owner, None])[..., None] * span[owner, None]
    part, triangle = mesh.tree.query(shapely.box(*(parts.min(axis=1) - reach).T, *(parts.max(axis=1) + reach).T))
    if len(owner) == len(lines):
        return part, triangle
    return np.divmod(np.unique(owner[part] * mesh.count + triangle), mesh.count)


def cut(mesh: SlabMesh, lines: Array, leftward: Array) -> Cut:
    """Cut a mesh with lines (line, end, xy), each shifted a hair to its left or else its right."""
    start, span = lines[:, 0], lines[:, 1] - lines[:, 0]
    direction = unit(span)
    line, triangle = _near(mesh, lines)
    corners = mesh.corners[triangle] - start[line, None]  # (piece, corner, xy)
    offset = np.einsum("pcx,px->pc", corners, left_of(direction)[line])
    offset[np.abs(offset) <= ROUND_OFF] = 0
    on_left = np.where(leftward[line, None], offset > 0, offset >= 0)
    crossed = on_left[:, _SIDES[:, 0]] != on_left[:, _SIDES[:, 1]]  # (piece, side)
    kept = crossed.any(axis=1)
    line, triangle, corners, offset = line[kept], triangle[kept], corners[kept], offset[kept]
    side = np.nonzero(crossed[kept])[1].reshape(-1, 2)
    row = np.arange(len(line))[:, None]
    first, second = _SIDES[side, 0], _SIDES[side, 1]
    fraction = offset[row, first] / (offset[row, first] - offset[row, second])
    along = np.einsum("pcx,px->pc", corners, direction[line])
    distance = along[row, first] * (1 - fraction) + along[row, second] * fraction
    order = np.argsort(distance, axis=1)
    length = np.linalg.norm(span, axis=1)
    return Cut(start, direction, length, line, triangle, side[row, order], distance[row, order], fraction[row, order])
