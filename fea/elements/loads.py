"""Loads as forces on the unknowns, one column for each piece of load."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse

from fea.elements.batch import sparse_from
from fea.elements.beams import BeamEdges
from fea.elements.reference import CUBIC, EDGE_POINTS, EDGE_WEIGHTS, POINTS, WEIGHTS, values
from fea.elements.unknowns import Unknowns
from meshes.triangles.cuts import cut
from meshes.triangles.slab_mesh import ROUND_OFF, SlabMesh
from slabmodel.basics.shapes import SNAP, Array, Geometry, areas_of, overlap, segments
from slabmodel.loading.combinations import LoadPieces
from slabmodel.parts.loads import SELF_WEIGHT
from slabmodel.plan.plan import SITE_LOAD, SLAB_WEIGHT

_MEAN_SHAPE = WEIGHTS @ values(CUBIC, POINTS)


class _Forces(NamedTuple):
    triangle: Array  # (n,)
    nodal: Array  # (n, 10)
    panel: Array  # (n,)


def load_matrix(unknowns: Unknowns, edges: BeamEdges, pieces: LoadPieces) -> sparse.csc_array:
    """Return forces as (dof, piece)."""
    matrix = sparse.csr_array((unknowns.count, pieces.count))
    for case, (triangle, nodal, panel) in _every_load(unknowns, edges):
        matrix += sparse_from(unknowns.w[triangle], pieces.index(case, panel[:, None]), nodal, matrix.shape)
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
    panels = shapely.transform(unknowns.plan.panels.shapes, lambda xy: xy - mesh.origin)
    crossing = None if unknowns.plan.is_meshed_by_panel or len(panels) == 1 else shapely.STRtree(panels)
    whole = _unit_pressure(mesh, None, crossing)
    site_load = unknowns.plan.site_load
    if weight := floor.concrete.unit_weight:
        for case in (SELF_WEIGHT,) if site_load is None else (SELF_WEIGHT, SLAB_WEIGHT):
            yield case, whole._replace(nodal=weight * mesh.thickness[whole.triangle, None] * whole.nodal)
            yield case, _on_segments(mesh, mesh.facet_ends[edges.facet], weight * edges.area, crossing)
    if site_load:
        yield SITE_LOAD, whole._replace(nodal=site_load * whole.nodal)
    for load in unknowns.plan.loads:
        if load.region and (shared := unknowns.plan.switching_panels(load)):
            unit = _unit_pressure(mesh, shapely.Polygon(load.region - mesh.origin), None)
            for panel in shared:
                nodal = load.intensity / len(shared) * unit.nodal
                yield load.case, _Forces(unit.triangle, nodal, np.full(len(unit.triangle), panel))
        elif load.pressure is not None:
            unit = _unit_pressure(mesh, shapely.Polygon(load.region - mesh.origin), crossing) if load.region else whole
            yield load.case, unit._replace(nodal=load.pressure * unit.nodal)
        elif load.line_load is not None:
            pieces = _split_at_edges(mesh, segments(shapely.LineString(load.line)) - mesh.origin)
            yield load.case, _on_segments(mesh, pieces, load.line_load, crossing)
        elif load.force is not None:
            yield load.case, _on_points(mesh, np.array([load.at]) - mesh.origin, np.array([load.force]), crossing)


def _unit_pressure(mesh: SlabMesh, region: Geometry | None, crossing: shapely.STRtree | None) -> _Forces:
    """Load a region, or the whole slab. `crossing` are the panels, if their edges cross triangles.

    Each triangle's load goes to its own panel, and what stands on another is then moved there.
    """
    every = np.arange(mesh.count)
    found = [_on_triangles(mesh, every)] if region is None else [*_on_region(mesh, region, every)]
    for index, panel in enumerate(() if crossing is None else crossing.geometries):
        part = panel if region is None else areas_of(overlap(panel, region))
        for forces in _on_region(mesh, part, every[mesh.panel != index]):
            found += [forces._replace(nodal=-forces.nodal), forces._replace(panel=np.full(len(forces.panel), index))]
    return _Forces(*map(np.concatenate, zip(*found, strict=True)))


def _on_triangles(mesh: SlabMesh, triangles: Array) -> _Forces:
    return _Forces(triangles, mesh.area[triangles, None] * _MEAN_SHAPE, mesh.panel[triangles])


def _on_points(mesh: SlabMesh, points: Array, forces: Array, crossing: shapely.STRtree | None) -> _Forces:
    """A force on the border of several panels is shared equally among them."""
    point, triangle = mesh.locate(points)
    if crossing is None:
        _, first = np.unique(np.column_stack([point, mesh.panel[triangle]]), axis=0, return_index=True)
        point, triangle, panel = point[first], triangle[first], mesh.panel[triangle[first]]
    else:
        holder, spots = triangle[np.unique(point, return_index=True)[1]], shapely.points(points)
        point, panel = crossing.query(spots, "dwithin", distance=SNAP)
        lost = np.setdiff1d(np.arange(len(points)), point)
        point, panel = np.append(point, lost), np.append(panel, crossing.nearest(spots[lost]))
        triangle = holder[point]
    share = forces[point] / np.bincount(point)[point]
    return _Forces(triangle, share[:, None] * values(CUBIC, mesh.reference(triangle, points[point])), panel)


def _on_segments(mesh: SlabMesh, ends: Array, intensity: Array | float, crossing: shapely.STRtree | None) -> _Forces:
    """Load segments (segment, end, xy) that each lie within one triangle."""
    span = ends[:, 1] - ends[:, 0]
    points = ends[:, :1] + EDGE_POINTS[:, None] * span[:, None]
    forces = (intensity * np.linalg.norm(span, axis=1))[:, None] * EDGE_WEIGHTS
    return _on_points(mesh, points.reshape(-1, 2), forces.ravel(), crossing)


def _split_at_edges(mesh: SlabMesh, lines: Array) -> Array:
    sides = [cut(mesh, lines, np.full(len(lines), leftward)) for leftward in (True, False)]
    pieces = []
    for index, length in enumerate(sides[0].length):
        marks = np.unique(np.concatenate([side.within[side.line == index].ravel() for side in sides]))
        marks = marks[(np.diff(marks, prepend=0) > ROUND_OFF) & (marks < length - ROUND_OFF)]
        points = lines[index, 0] + np.concatenate([[0], marks, [length]])[:, None] * sides[0].direction[index]
        pieces.append(np.stack([points[:-1], points[1:]], axis=1))
    return np.concatenate(pieces)


def _on_region(mesh: SlabMesh, region: Geometry, among: Array) -> Iterator[_Forces]:
    """Put unit pressure on some triangles: whole ones directly, and parts of others as fans of signed triangles."""
    whole = np.intersect1d(mesh.tree.query(region, "contains"), among)
    yield _on_triangles(mesh, whole)
    partial = np.setdiff1d(np.intersect1d(mesh.tree.query(region, "intersects"), among), whole)
    parts, owner = shapely.get_parts(overlap(mesh.tree.geometries[partial], region), return_index=True)
    rings, part = shapely.get_rings(shapely.orient_polygons(parts), return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    side = np.flatnonzero(ring[:-1] == ring[1:])
    triangle = partial[owner[part[ring[side]]]]
    hub = points[np.searchsorted(ring, ring[side])]
    spokes = np.stack([points[side] - hub, points[side + 1] - hub], axis=1)  # (fan triangle, spoke, xy)
    shapes = values(CUBIC, mesh.reference(triangle, hub[:, None] + POINTS @ spokes))
    yield _Forces(triangle, (np.linalg.det(spokes) / 2)[:, None] * (WEIGHTS @ shapes), mesh.panel[triangle])
