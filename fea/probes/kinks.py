"""The part of a section's influence surface that the triangles which it cuts cannot show.

The surface has a kink along the section for moment, and a step for shear. A triangle takes a load within it as the
forces at its corners, linear loads on its sides and uniform pressure that do the same work on any cubic. Those are in
balance with the load, but lie on both sides of the section. Statics gives the difference.
"""

from dataclasses import dataclass

import numpy as np

from fea.elements.reference import CUBIC, EDGE_POINTS, EDGE_WEIGHTS, MEAN_CUBIC, values
from meshes.triangles.cuts import Cut
from meshes.triangles.slab_mesh import ROUND_OFF, SlabMesh
from slabmodel.basics.shapes import Array, left_of

_CORNERS = np.array([[0.0, 0], [1, 0], [0, 1]])
_NEXT = [1, 2, 0]


def _side_moments(found: Array, places: Array, weights: Array) -> Array:
    """Return integrals along the sides of values (..., side, point), times 1 and then times the place: (..., 6)."""
    return np.concatenate([(found * weights).sum(axis=-1), (found * weights * places).sum(axis=-1)], axis=-1)


_on_sides = values(CUBIC, _CORNERS[:, None] + EDGE_POINTS[:, None] * (_CORNERS[_NEXT] - _CORNERS)[:, None])
_works = [
    values(CUBIC, _CORNERS).T,
    _side_moments(np.moveaxis(_on_sides, -1, 0), EDGE_POINTS, EDGE_WEIGHTS),
    MEAN_CUBIC,
]
_CUBIC_FROM_WORKS = np.linalg.inv(np.column_stack(_works))  # (equivalent load, function)


@dataclass(frozen=True, eq=False)
class Kink:
    """One section, taken a hair to its left or else its right."""

    mesh: SlabMesh
    crossing: Cut
    leftward: bool
    is_shear: bool

    def missed(self, triangle: Array, points: Array) -> Array:
        """Return what to add to the section's total for 1 kN at each of some points (n, xy) in their triangles (n,).

        A triangle in which the section ends counts for the share of its width that is cut.
        """
        crossing, shares = self.crossing, np.zeros(self.mesh.count)
        width = np.diff(crossing.distance)[:, 0]
        cut_share = np.diff(crossing.within)[:, 0] / np.maximum(width, ROUND_OFF)
        shares[crossing.triangle] = np.where(width > ROUND_OFF, cut_share, crossing.shares.mean(axis=1))
        found, own = np.zeros(len(triangle)), shares[triangle] > 0
        if own.any():
            triangle, points = triangle[own], points[own]
            cubics = self._works(self._offsets(self.mesh.corners[triangle])) @ _CUBIC_FROM_WORKS
            shown = (cubics * values(CUBIC, self.mesh.reference(triangle, points))).sum(axis=1)
            found[own] = shares[triangle] * (self._shape(self._offsets(points)) - shown)
        return found

    def _offsets(self, points: Array) -> Array:
        offsets = (points - self.crossing.start[0]) @ left_of(self.crossing.direction[0])
        return np.where(np.abs(offsets) <= ROUND_OFF, 0, offsets)

    def _is_left(self, offsets: Array) -> Array:
        return offsets > 0 if self.leftward else offsets >= 0

    def _on_left(self, offsets: Array) -> Array:
        """Return what 1 kN on the left of the section adds to its total, over 1 kN on the right."""
        return -np.ones_like(offsets) if self.is_shear else -offsets

    def _shape(self, offsets: Array) -> Array:
        return self._on_left(offsets) * self._is_left(offsets)

    def _works(self, corners: Array) -> Array:
        """Return the work of each equivalent load on the kink (n, 10), from the offsets of cut triangles' corners."""
        left, onward = self._is_left(corners), corners[:, _NEXT]
        crosses = left != left[:, _NEXT]
        meets = np.divide(corners, corners - onward, out=np.zeros_like(corners), where=crosses)  # along each side
        first, last = np.where(left, 0, meets), np.where(left[:, _NEXT], 1, meets)  # its part on the left
        places = first[..., None] + EDGE_POINTS * (last - first)[..., None]
        on_sides = self._on_left(corners[..., None] + places * (onward - corners)[..., None])
        sides = _side_moments(on_sides, places, EDGE_WEIGHTS * (last - first)[..., None])

        row, lone = np.arange(len(corners)), np.argmax(crosses & np.roll(crosses, 1, axis=1), axis=1)
        tip = meets[row, lone] * (1 - meets[row, lone - 1]) * self._on_left(corners[row, lone] / 3)  # cut off there
        mean = np.where(left[row, lone], tip, self._on_left(corners.mean(axis=1)) - tip)
        return np.column_stack([self._shape(corners), sides, mean])
