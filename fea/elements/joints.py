"""Where a mesh meets arcs, joints and pinned ends."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from meshes.triangles.slab_mesh import SlabMesh
from slabmodel.basics.arcs import chords_of
from slabmodel.basics.shapes import SNAP, Array, left_of
from slabmodel.plan.plan import Plan


def on_arcs(mesh: SlabMesh, facets: Array, chords: Array) -> tuple[Array, Array, Array]:
    """Return those of some facets that lie on an arc's chords, each one's chord, and the vertices that are on the arc.

    Deflection is tied only at those vertices. Tied all along the chords, it would have no slope at their slight
    corners, and a simple support would act as if partly clamped: Babuška's paradox.
    """
    middles = shapely.points(mesh.facet_ends[facets].mean(axis=1) + mesh.origin)
    own, chord = shapely.STRtree(shapely.linestrings(chords)).query_nearest(middles, 2 * SNAP, all_matches=False)
    if not len(own):
        return own, own, own
    vertices = np.unique(mesh.skfem.facets[:, facets[own]])
    gaps, nearest = KDTree(mesh.skfem.p.T[vertices] + mesh.origin).query(chords.reshape(-1, 2))
    return facets[own], chord, np.unique(vertices[nearest[gaps <= 2 * SNAP]])


def joint_facets(mesh: SlabMesh) -> Array:
    """Return the facets on joints, but not those within a column's footprint."""
    facets = np.unique(np.concatenate([np.empty(0, dtype=int), *(mesh.facets_on(t)[0] for t in mesh.traces.releases)]))
    return facets[(np.append(mesh.column, 0)[mesh.skfem.f2t[:, facets]] < 0).any(axis=0)]


def parted_deflections(plan: Plan, mesh: SlabMesh, joints: Array, facet_w: Array, w: Array, vertex_w: Array) -> Array:
    """Return which of each triangle's deflections (triangle, 10) are its own side's, to the left of a curved joint."""
    chords = np.concatenate([chords_of(None), *(chords_of(each.line) for each in plan.floor.releases)])
    is_inner = (mesh.skfem.f2t[1, joints] >= 0) & (mesh.facet_column[joints] < 0)
    facets, chord, knots = on_arcs(mesh, joints[is_inner], chords)
    chord_of = np.full(w.max() + 1, -1)
    chord_of[facet_w[facets]] = chord[:, None]
    chord_of[vertex_w[knots]] = -1
    triangle, node = np.nonzero(chord_of[w] >= 0)
    start, end = chords[chord_of[w[triangle, node]]].transpose(1, 0, 2)
    is_parted = np.zeros(w.shape, dtype=bool)
    is_parted[triangle, node] = np.einsum("nx,nx->n", mesh.middles[triangle] - start, left_of(end - start)) > 0
    return is_parted


def hinged_ends(plan: Plan, mesh: SlabMesh, beam: int, facets: Array, distance: Array, joints: Array) -> Array:
    """Return which ends (facet, end) of a beam's facets take no moment. `distance` is that of each along the beam.

    A pinned end that is within a column is hinged at the column's face. A joint hinges the beams that it cuts.
    """
    vertices, clear = mesh.skfem.facets.T[facets], mesh.facet_column[facets] < 0
    meeting = np.bincount(mesh.skfem.facets[:, joints].ravel(), minlength=mesh.skfem.nvertices)
    is_cut = meeting > 1
    is_cut[mesh.skfem.boundary_nodes()] |= meeting[mesh.skfem.boundary_nodes()] > 0
    hinged = is_cut[vertices] & (clear & ~np.isin(facets, joints))[:, None]
    for end, sign in zip(plan.beams[beam].table.ends, (1, -1), strict=True):
        if end == "pinned" and clear.any():
            hinged.flat[np.argmin(np.where(clear[:, None], sign * distance, np.inf))] = True
    return hinged
