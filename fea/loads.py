"""Loads as forces on the unknowns, one column for each piece of load."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse

from fea.beams import BeamEdges
from fea.elements import sparse_from
from fea.reference import CUBIC, EDGE_POINTS, EDGE_WEIGHTS, POINTS, WEIGHTS, values
from fea.unknowns import Unknowns
from meshes.cuts import cut
from meshes.slab_mesh import ROUND_OFF, SlabMesh
from slabmodel.combinations import LoadPieces
from slabmodel.loads import SELF_WEIGHT
from slabmodel.shapes import Array, Geometry, segments

_MEAN_SHAPE = WEIGHTS @ values(CUBIC, POINTS)


class _Forces(NamedTuple):
    triangle: Array  # (n,)
    nodal: Array  # (n, 10)


def load_matrix(unknowns: Unknowns, edges: BeamEdges, pieces: LoadPieces) -> sparse.csc_array:
    """Return forces as (dof, piece)."""
    matrix = sparse.csr_array((unknowns.count, pieces.count))
    for case, (triangle, nodal) in _every_load(unknowns, edges):
        piece = pieces.index(case, unknowns.mesh.panel[triangle, None])
        matrix += sparse_from(unknowns.w[triangle], piece, nodal, matrix.shape)
    return matrix.tocsc()


def settlement_matrix(unknowns: Unknowns, pieces: LoadPieces) -> sparse.csc_array:
    """Return settlements as (support, piece)."""
    plan = unknowns.plan
    matrix = sparse.csr_array((len(plan.supports), pieces.count))
    for load in plan.floor.loads:
        if load.settlement is not None:
            matrix += sparse_from(
                np.array(plan.settled_by(load)), pieces.index(load.case), load.settlement, matrix.shape
            )
    return matrix.tocsc()


def _every_load(unknowns: Unknowns, edges: BeamEdges) -> Iterator[tuple[str, _Forces]]:
    mesh, floor = unknowns.mesh, unknowns.plan.floor
    every = np.arange(mesh.count)
    if weight := floor.concrete.unit_weight:
        yield SELF_WEIGHT, _on_triangles(mesh, every, weight * mesh.thickness)
        yield SELF_WEIGHT, _on_segments(mesh, mesh.facet_ends[edges.facet], weight * edges.area)
    for load in floor.loads:
        if load.pressure is not None and load.region:
            for forces in _on_region(mesh, shapely.Polygon(load.region - mesh.origin), load.pressure):
                yield load.case, forces
        elif load.pressure is not None:
            yield load.case, _on_triangles(mesh, every, load.pressure)
        elif load.line_load is not None:
            pieces = _split_at_edges(mesh, segments(shapely.LineString(load.line)) - mesh.origin)
            yield load.case, _on_segments(mesh, pieces, load.line_load)
        elif load.force is not None:
            yield load.case, _on_points(mesh, np.array([load.at]) - mesh.origin, np.array([load.force]))


def _on_triangles(mesh: SlabMesh, triangles: Array, pressure: Array | float) -> _Forces:
    return _Forces(triangles, (pressure * mesh.area[triangles])[:, None] * _MEAN_SHAPE)


def _on_points(mesh: SlabMesh, points: Array, forces: Array) -> _Forces:
    """A force on the border of several panels is shared equally among them."""
    point, triangle = mesh.locate(points)
    _, first = np.unique(np.column_stack([point, mesh.panel[triangle]]), axis=0, return_index=True)
    point, triangle = point[first], triangle[first]
    share = forces[point] / np.bincount(point)[point]
    return _Forces(triangle, share[:, None] * values(CUBIC, mesh.reference(triangle, points[point])))


def _on_segments(mesh: SlabMesh, ends: Array, intensity: Array | float) -> _Forces:
    """Load segments (segment, end, xy) that each lie within one triangle."""
    span = ends[:, 1] - ends[:, 0]
    points = ends[:, :1] + EDGE_POINTS[:, None] * span[:, None]
    forces = (intensity * np.linalg.norm(span, axis=1))[:, None] * EDGE_WEIGHTS
    return _on_points(mesh, points.reshape(-1, 2), forces.ravel())


def _split_at_edges(mesh: SlabMesh, lines: Array) -> Array:
    sides = [cut(mesh, lines, np.full(len(lines), leftward)) for leftward in (True, False)]
    pieces = []
    for index, length in enumerate(sides[0].length):
        marks = np.unique(np.concatenate([side.within[side.line == index].ravel() for side in sides]))
        marks = marks[(np.diff(marks, prepend=0) > ROUND_OFF) & (marks < length - ROUND_OFF)]
        points = lines[index, 0] + np.concatenate([[0], marks, [length]])[:, None] * sides[0].direction[index]
        pieces.append(np.stack([points[:-1], points[1:]], axis=1))
    return np.concatenate(pieces)


def _on_region(mesh: SlabMesh, region: Geometry, pressure: float) -> Iterator[_Forces]:
    """Load whole triangles directly, and the covered parts of others as fans of signed triangles."""
    whole = mesh.tree.query(region, "contains")
    yield _on_triangles(mesh, whole, pressure)
    partial = np.setdiff1d(mesh.tree.query(region, "intersects"), whole)
    parts, owner = shapely.get_parts(shapely.intersection(mesh.tree.geometries[partial], region), return_index=True)
    rings, part = shapely.get_rings(shapely.orient_polygons(parts), return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    side = np.flatnonzero(ring[:-1] == ring[1:])
    triangle = partial[owner[part[ring[side]]]]
    hub = points[np.searchsorted(ring, ring[side])]
    spokes = np.stack([points[side] - hub, points[side + 1] - hub], axis=1)  # (fan triangle, spoke, xy)
    shapes = values(CUBIC, mesh.reference(triangle, hub[:, None] + POINTS @ spokes))
    yield _Forces(triangle, (pressure * np.linalg.det(spokes) / 2)[:, None] * (WEIGHTS @ shapes))
