"""Loads as forces on the unknowns, one column for each piece of load."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse

from fea.elements.batch import sparse_from
from fea.elements.beams import BeamEdges
from fea.elements.reference import CUBIC, EDGE_POINTS, EDGE_WEIGHTS, MEAN_CUBIC, POINTS, WEIGHTS, values
from fea.elements.unknowns import Unknowns
from meshes.triangles.cuts import cut
from meshes.triangles.slab_mesh import ROUND_OFF, SlabMesh
from slabmodel.basics.shapes import SNAP, Array, Geometry, areas_of, lengths_of, overlap, segments
from slabmodel.loading.combinations import LoadPieces
from slabmodel.parts.loads import SELF_WEIGHT, Load
from slabmodel.plan.plan import SITE_LOAD, SLAB_WEIGHT, Plan

Intensity = Callable[[Array], Array]
"""Gives a load at points (..., xy) of the mesh."""


class _Forces(NamedTuple):
    triangle: Array  # (n,)
    nodal: Array  # (n, 10)
    panel: Array  # (n,)


def load_matrix(unknowns: Unknowns, edges: BeamEdges, pieces: LoadPieces, follows_panels: bool) -> sparse.csc_array:
    """Return forces as (dof, piece). Unless the mesh `follows_panels`, their edges may cross its triangles."""
    matrix = sparse.csr_array((unknowns.count, pieces.count))
    for case, (triangle, nodal, panel) in _every_load(unknowns, edges, follows_panels):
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


def _every_load(unknowns: Unknowns, edges: BeamEdges, follows_panels: bool) -> Iterator[tuple[str, _Forces]]:
    mesh, plan = unknowns.mesh, unknowns.plan
    panels = shapely.transform(plan.panels.shapes, lambda xy: xy - mesh.origin)
    crossing = None if follows_panels or len(panels) == 1 else shapely.STRtree(panels)
    whole = _pressure(mesh, None, crossing)
    for forces in _own_weight(unknowns, edges, whole, crossing) if plan.floor.concrete.unit_weight else ():
        yield from (
            (case, forces) for case in ((SELF_WEIGHT,) if plan.site_load is None else (SELF_WEIGHT, SLAB_WEIGHT))
        )
    if plan.site_load:
        yield SITE_LOAD, whole._replace(nodal=plan.site_load * whole.nodal)
    for load in plan.loads:
        if load.pressure is not None:
            yield from ((load.case, forces) for forces in _of_pressure(plan, mesh, load, whole, crossing))
        elif load.line_load is not None:
            pieces, reached = _split_at_edges(mesh, segments(load.place) - mesh.origin)
            yield load.case, _on_segments(mesh, pieces, np.interp(reached, (0, 1), load.values), crossing)
        elif load.force is not None:
            yield load.case, _on_points(mesh, np.array([load.at]) - mesh.origin, np.array([load.force]), crossing)


def _own_weight(
    unknowns: Unknowns, edges: BeamEdges, whole: _Forces, crossing: shapely.STRtree | None
) -> Iterator[_Forces]:
    """Yield the weight of the plate and of the beams' lines, and take off what is counted twice where beams cross."""
    mesh, plan, weight = unknowns.mesh, unknowns.plan, unknowns.plan.floor.concrete.unit_weight
    zone, means = (
        plan.plate_thickness.ribbed_at(mesh.middles),
        [each.mean_thickness if each else 0 for each in plan.thickness.ribs],
    )
    volume = np.where(zone >= 0, np.array([*means, 0])[zone], mesh.thickness)
    yield whole._replace(nodal=weight * volume[whole.triangle, None] * whole.nodal)
    yield _on_segments(mesh, mesh.facet_ends[edges.facet], weight * edges.area[:, None], crossing)
    if twice := plan.weighed_twice(in_plate=True):
        points, volumes = map(np.array, zip(*twice, strict=True))
        yield _on_points(mesh, points - mesh.origin, -weight * volumes, crossing)


def _of_pressure(
    plan: Plan, mesh: SlabMesh, load: Load, whole: _Forces, crossing: shapely.STRtree | None
) -> Iterator[_Forces]:
    shared, region = plan.switching_panels(load), shapely.Polygon(load.region - mesh.origin) if load.region else None
    if load.along:
        forces = _pressure(mesh, region, None if shared else crossing, lambda at: load.intensity_at(at + mesh.origin))
    else:
        unit = _pressure(mesh, region, None if shared else crossing) if region else whole
        forces = unit._replace(nodal=load.intensity * unit.nodal)
    for panel in shared:
        yield _Forces(forces.triangle, forces.nodal / len(shared), np.full(len(forces.triangle), panel))
    if not shared:
        yield forces


def _pressure(
    mesh: SlabMesh, region: Geometry | None, crossing: shapely.STRtree | None, varying: Intensity | None = None
) -> _Forces:
    """Put unit pressure, or a `varying` one, on a region or the whole slab.

    `crossing` are the panels, if their edges cross triangles.
    Each triangle's load goes to its own panel, and what stands on another is then moved there.
    """
    every = np.arange(mesh.count)
    found = [_on_triangles(mesh, every, varying)] if region is None else [*_on_region(mesh, region, every, varying)]
    for index, panel in enumerate(() if crossing is None else crossing.geometries):
        part = panel if region is None else areas_of(overlap(panel, region))
        for forces in _on_region(mesh, part, every[mesh.panel != index], varying):
            found += [forces._replace(nodal=-forces.nodal), forces._replace(panel=np.full(len(forces.panel), index))]
    return _Forces(*map(np.concatenate, zip(*found, strict=True)))


def _on_triangles(mesh: SlabMesh, triangles: Array, varying: Intensity | None) -> _Forces:
    shapes = MEAN_CUBIC
    if varying:
        points = mesh.corners[triangles, :1] + POINTS @ mesh.jacobian[triangles].transpose(0, 2, 1)
        shapes = (WEIGHTS * varying(points)) @ values(CUBIC, POINTS)
    return _Forces(triangles, mesh.area[triangles, None] * shapes, mesh.panel[triangles])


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


def _on_segments(mesh: SlabMesh, ends: Array, intensity: Array, crossing: shapely.STRtree | None) -> _Forces:
    """Load segments (segment, end, xy) that each lie within one triangle, with an intensity at each end or at both."""
    span = ends[:, 1] - ends[:, 0]
    points = ends[:, :1] + EDGE_POINTS[:, None] * span[:, None]
    at_points = intensity[:, :1] + EDGE_POINTS * (intensity[:, -1:] - intensity[:, :1])
    forces = at_points * np.linalg.norm(span, axis=1)[:, None] * EDGE_WEIGHTS
    return _on_points(mesh, points.reshape(-1, 2), forces.ravel(), crossing)


def _split_at_edges(mesh: SlabMesh, lines: Array) -> tuple[Array, Array]:
    """Return a line's pieces (piece, end, xy), and how far along it their ends are, as shares of its length."""
    sides = [cut(mesh, lines, np.full(len(lines), leftward)) for leftward in (True, False)]
    pieces = []
    for index, length in enumerate(sides[0].length):
        marks = np.unique(np.concatenate([side.within[side.line == index].ravel() for side in sides]))
        marks = marks[(np.diff(marks, prepend=0) > ROUND_OFF) & (marks < length - ROUND_OFF)]
        points = lines[index, 0] + np.concatenate([[0], marks, [length]])[:, None] * sides[0].direction[index]
        pieces.append(np.stack([points[:-1], points[1:]], axis=1))
    ends = np.concatenate(pieces)
    reached = np.append(0, np.cumsum(lengths_of(ends)))
    return ends, np.column_stack([reached[:-1], reached[1:]]) / reached[-1]


def _on_region(mesh: SlabMesh, region: Geometry, among: Array, varying: Intensity | None) -> Iterator[_Forces]:
    """Put pressure on some triangles: whole ones directly, and parts of others as fans of signed triangles."""
    whole = np.intersect1d(mesh.tree.query(region, "contains"), among)
    yield _on_triangles(mesh, whole, varying)
    partial = np.setdiff1d(np.intersect1d(mesh.tree.query(region, "intersects"), among), whole)
    parts, owner = shapely.get_parts(overlap(mesh.tree.geometries[partial], region), return_index=True)
    rings, part = shapely.get_rings(shapely.orient_polygons(parts), return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    side = np.flatnonzero(ring[:-1] == ring[1:])
    triangle = partial[owner[part[ring[side]]]]
    hub = points[np.searchsorted(ring, ring[side])]
    spokes = np.stack([points[side] - hub, points[side + 1] - hub], axis=1)  # (fan triangle, spoke, xy)
    points = hub[:, None] + POINTS @ spokes
    shapes = values(CUBIC, mesh.reference(triangle, points)) * (varying(points)[..., None] if varying else 1)
    yield _Forces(triangle, (np.linalg.det(spokes) / 2)[:, None] * (WEIGHTS @ shapes), mesh.panel[triangle])
