"""A floor's triangles, with what each belongs to."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import shapely
from scipy.spatial import KDTree
from skfem import MeshTri

from meshes.outlines.layout import Traces
from meshes.outlines.singular import SingularPoint
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import SNAP, Array, left_of, lengths_of, unit
from slabmodel.basics.wording import place

ROUND_OFF = 1e-8
"""Distances below this, in m, are rounding error."""


@dataclass(frozen=True, eq=False)
class SlabMesh:
    """Triangles with sorted vertices, measured from `origin`. Every method takes points measured likewise."""

    skfem: MeshTri
    origin: Array
    thickness: Array  # (triangle,)
    panel: Array  # (triangle,): the one at its middle
    column: Array  # (triangle,): the column whose footprint holds it, or -1
    traces: Traces
    singular: tuple[SingularPoint, ...]
    size: float
    tolerance: float = ROUND_OFF  # how far off a trace its nodes may be, which is more in a file that rounds them

    @property
    def count(self) -> int:
        """The number of triangles."""
        return int(self.skfem.t.shape[1])

    @cached_property
    def corners(self) -> Array:
        """(triangle, corner, xy)."""
        return self.skfem.p.T[self.skfem.t.T]

    @cached_property
    def middles(self) -> Array:
        """(triangle, xy), in the floor's own coordinates."""
        return self.corners.mean(axis=1) + self.origin

    @cached_property
    def jacobian(self) -> Array:
        """(triangle, xy, reference axis)."""
        return (self.corners[:, 1:] - self.corners[:, :1]).transpose(0, 2, 1)

    @cached_property
    def inverse(self) -> Array:
        """(triangle, reference axis, xy)."""
        return np.linalg.inv(self.jacobian)

    @cached_property
    def area(self) -> Array:
        """(triangle,)."""
        return np.abs(np.linalg.det(self.jacobian)) / 2

    @cached_property
    def facet_ends(self) -> Array:
        """(facet, end, xy), from the lower-numbered vertex to the higher."""
        return self.skfem.p.T[self.skfem.facets.T]

    @cached_property
    def facet_length(self) -> Array:
        """(facet,)."""
        return lengths_of(self.facet_ends)

    @cached_property
    def tangent(self) -> Array:
        """(facet, xy)."""
        return unit(self.facet_ends[:, 1] - self.facet_ends[:, 0])

    @cached_property
    def normal(self) -> Array:
        """(facet, xy), to the left of the tangent."""
        return left_of(self.tangent)

    @cached_property
    def outward(self) -> Array:
        """(triangle, side): +1 where the facet's normal points out of the triangle, and otherwise -1."""
        return np.sign(np.linalg.det(self.jacobian))[:, None] * np.array([-1, -1, 1])

    @cached_property
    def facet_column(self) -> Array:
        """(facet,): the column whose footprint holds or borders the facet, or -1."""
        return np.append(self.column, -1)[self.skfem.f2t].max(axis=0)

    @cached_property
    def tree(self) -> shapely.STRtree:
        """A spatial index of the triangles."""
        return shapely.STRtree(shapely.polygons(self.corners))

    def reference(self, triangles: Array, points: Array) -> Array:
        """Return points (n, ..., xy) in the reference coordinates of their triangles (n,)."""
        offset = points - self.corners[triangles, 0].reshape(len(triangles), *[1] * (points.ndim - 2), 2)
        return np.einsum("nax,n...x->n...a", self.inverse[triangles], offset)

    def locate(self, points: Array) -> tuple[Array, Array]:
        """Return pairs (point, triangle) for every triangle that holds each point. Refuse points off the slab."""
        spots = shapely.points(points)
        pairs = self.tree.query(spots, "dwithin", distance=ROUND_OFF)
        lost = np.setdiff1d(np.arange(len(points)), pairs[0])
        near, nearest = self.tree.query_nearest(spots[lost], 2 * SNAP, all_matches=False)
        if len(near) < len(lost):
            off = np.delete(lost, near)
            others = f" (as are {len(off) - 1} more)" if len(off) > 1 else ""
            raise RequestError(
                f"The point {place(points[off[0]] + self.origin)} is off the slab or in an opening{others}. "
                "Choose a point on the slab, in m."
            )
        return np.append(pairs[0], lost[near]), np.append(pairs[1], nearest)

    def facets_on(self, trace: Array) -> tuple[Array, Array]:
        """Return the facets along a trace (piece, end, xy), and the piece that each lies on."""
        lines = shapely.linestrings(trace)
        piece, triangle = self.tree.query(lines, "dwithin", distance=self.tolerance)
        piece, facet = np.repeat(piece, 3), self.skfem.t2f.T[triangle].ravel()
        gaps = shapely.distance(lines[piece, None], shapely.points(self.facet_ends[facet]))
        along = (gaps < self.tolerance).all(axis=1)
        facets, first = np.unique(facet[along], return_index=True)
        return facets, piece[along][first]

    def near_singular(self, points: Array, reach: Array | float, cause: str | None = None) -> Array:
        """Return which points are within `reach` of a singular point, of one cause or of any."""
        spots = [spot[:2] for spot in self.singular if cause in (None, spot.cause)]
        return KDTree(np.reshape(spots, (-1, 2)) - self.origin).query(points)[0] <= reach

    def vertex_at(self, point: Array) -> int:
        """Return the vertex nearest to a point."""
        return int(np.argmin(np.linalg.norm(self.skfem.p.T - point, axis=1)))

    def refined(self, marked: Array) -> Self:
        """Return the mesh with the marked triangles cut in four, and their neighbours as needed."""
        finer = self.skfem.refined(marked)
        finer = MeshTri(finer.p, finer.t)  # sorts each triangle's vertices again
        parent = np.empty(finer.t.shape[1], dtype=int)
        child, holder = self.tree.query(shapely.points(finer.p.T[finer.t].mean(axis=0)), "intersects")
        parent[child] = holder
        tags = {name: getattr(self, name)[parent] for name in ("thickness", "panel", "column")}
        return replace(self, skfem=finer, **tags)
