"""Beam elements along the mesh's edges."""

from dataclasses import dataclass

import numpy as np
import shapely

from fea.elements.batch import Elements
from fea.elements.plate import rigidity
from fea.elements.reference import EDGE_NODES, EDGE_POINTS, EDGE_SHEAR, EDGE_WEIGHTS, along_edge, edge_mass
from fea.elements.unknowns import Unknowns
from meshes.triangles.slab_mesh import SlabMesh
from slabmodel.basics.shapes import Array, unit
from slabmodel.plan.plan import Plan

_MASS = edge_mass(EDGE_NODES)
_SLOPE = along_edge(EDGE_NODES, EDGE_POINTS, derivative=1)  # (point, node)

# The weak derivative of a quadratic with given end values, tested with every cubic.
_FROM_POINTS = -(_SLOPE * EDGE_WEIGHTS[:, None]).T  # (node, point)
_FROM_ENDS = along_edge(EDGE_NODES, np.array([0.0, 1.0])).T * [-1, 1]  # (node, end)

# A beam's end rotations need some stiffness both ways, even where EI or GJ is zero. This is the least
# given, as a width of plate in slab thicknesses.
_LEAST_WIDTH = 1e-3
_HINGE = 1e-7  # of EI, for each metre: what a hinge keeps, so that a joint of hinges alone cannot spin


@dataclass(frozen=True)
class BeamEdges:
    """The facets that carry beams, beam by beam and in order along each."""

    beam: Array  # (edge,)
    facet: Array  # (edge,)
    distance: Array  # (edge, facet's end): along the beam from its first point
    hinge: Array  # (edge, facet's end): its unknown, or -1
    bending: Array
    torsion: Array
    shear: Array
    area: Array


def beam_edges(unknowns: Unknowns) -> BeamEdges:
    """Find each beam's facets and what it adds to the plate along them. One that lies on a joint takes no torque."""
    plan, mesh = unknowns.plan, unknowns.mesh
    flanges, in_webs = (np.append(each, 0) for each in (plan.thickness.flange_at(mesh.middles), mesh.thickness))
    rows = [np.empty((0, 10))]
    for index, (beam, (facets, pieces)) in enumerate(zip(plan.beams, unknowns.beam_facets, strict=True)):
        leg, distance = mesh.traces.beam_legs[index][pieces], unknowns.beam_distances[index]
        thickness, in_web = (each[mesh.skfem.f2t[:, facets]].max(axis=0) for each in (flanges, in_webs))
        kinds, kind = np.unique(
            np.column_stack([leg, thickness, in_web * bool(beam.plate_depth)]), axis=0, return_inverse=True
        )
        added = np.array([beam.added(int(k), t, plan.modulus, plan.floor.concrete.nu, web) for k, t, web in kinds])[
            kind
        ]
        added[np.isin(facets, unknowns.joints), 1] = 0
        added[:, :2] = np.maximum(added[:, :2], (_LEAST_WIDTH * thickness * rigidity(plan, thickness))[:, None])
        table = np.column_stack([np.full(len(facets), index), facets, distance, unknowns.beam_hinges[index], added])
        rows.append(table[np.argsort(distance.sum(axis=1))])
    table = np.concatenate(rows)
    whole = table[:, :6].astype(int)
    return BeamEdges(whole[:, 0], whole[:, 1], table[:, 2:4], whole[:, 4:6], *table[:, 6:].T)


def beam_elements(unknowns: Unknowns, edges: BeamEdges) -> tuple[Elements, Elements]:
    """Return the beams in bending and in torsion. Their stresses are moment or torque at four nodes."""
    mesh, facets = unknowns.mesh, edges.facet
    vertices, length = mesh.skfem.facets.T[facets], mesh.facet_length[facets, None, None]
    dofs = [unknowns.vertex_rotation[vertices].reshape(-1, 4), unknowns.facet_lam[facets]]
    dofs += [unknowns.facet_w[facets], unknowns.facet_gamma[facets]]
    dofs += [np.where(edges.hinge >= 0, edges.hinge, dofs[0][:, :2])]
    strain = np.zeros((len(facets), 2, 4, sum(part.shape[1] for part in dofs)))  # (edge, action, node, dof)
    directions = np.stack([mesh.tangent[facets], mesh.normal[facets]], axis=1)
    turn = np.einsum("fkx,feax->fkea", directions, unknowns.vertex_axes[vertices])
    strain[..., :4] = np.einsum("ne,fkea->fknea", _FROM_ENDS, turn).reshape(-1, 2, 4, 4)
    strain[:, 1, :, 4:7] = _FROM_POINTS
    strain[:, 0, :, 7:11] = _FROM_POINTS @ _SLOPE / length
    if unknowns.mindlin:
        strain[:, 0, :, 11:13] = -_FROM_POINTS @ EDGE_SHEAR / length
    strain[:, 0, :, -2:] = _FROM_ENDS * (edges.hinge >= 0)[:, None]
    # A beam's two actions have their own stiffnesses, so each is a batch of its own.
    moments = -np.linalg.inv(_MASS) @ strain / length[:, None]
    bending, torsion = (
        Elements(
            np.hstack(dofs),
            stiffness[:, None, None] * moments[:, action],
            _MASS,
            length.ravel() / stiffness,
            unknowns.count,
        )
        for action, stiffness in enumerate((edges.bending, edges.torsion))
    )
    return bending, torsion


def web_elements(unknowns: Unknowns, edges: BeamEdges) -> Elements:
    """Return the webs of beams in shear, for Mindlin's theory. Rigid ones are held instead."""
    flexible = np.isfinite(edges.shear)
    facets = edges.facet[flexible]
    scale = edges.shear[flexible] / unknowns.mesh.facet_length[facets]
    return Elements(
        unknowns.facet_gamma[facets],
        scale[:, None, None] * EDGE_SHEAR,
        np.diag(EDGE_WEIGHTS),
        1 / scale,
        unknowns.count,
    )


def hinge_elements(unknowns: Unknowns, edges: BeamEdges) -> Elements:
    """Return the slight springs of the beams' hinges."""
    edge, end = np.nonzero(edges.hinge >= 0)
    stiffness = _HINGE * edges.bending[edge]
    return Elements(edges.hinge[edge, end, None], stiffness[:, None, None], np.eye(1), 1 / stiffness, unknowns.count)


def band_shares(plan: Plan, mesh: SlabMesh) -> Array | None:
    """Return the share of each triangle's actions that is a band's, as a tensor (triangle, xy, xy) along the band.

    It is the share of the plate's stiffness that the band has added. A floor with no bands has none.
    """
    bands = [beam for beam in plan.beams if beam.plate_depth]
    if not bands:
        return None
    found, added = np.zeros((mesh.count, 2, 2)), 1 - (plan.thickness.flange_at(mesh.middles) / mesh.thickness) ** 3
    for band in bands:
        own = np.flatnonzero(shapely.intersects_xy(band.web, mesh.middles))
        legs = band.legs[shapely.STRtree(shapely.linestrings(band.legs)).nearest(shapely.points(mesh.middles[own]))]
        along = unit(legs[:, 1] - legs[:, 0])
        found[own] += added[own, None, None] * along[:, :, None] * along[:, None, :]
    return found
