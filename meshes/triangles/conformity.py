"""Refuses a user's mesh that does not follow the floor's lines, since it would describe another floor."""

from collections.abc import Iterator

import numpy as np
import shapely

from meshes.triangles.slab_mesh import ROUND_OFF, SlabMesh
from slabmodel.basics.errors import MeshError
from slabmodel.basics.shapes import SNAP, Array
from slabmodel.basics.wording import place
from slabmodel.plan.plan import Plan

_FOOTPRINT_AREA = 0.05  # the share by which a meshed footprint may differ, as round ones have other facets
_INSET = 0.02
_FLATTEST = 1e-6


def check_shapes(path: str, corners: Array) -> None:
    """Refuse triangles (triangle, corner, xy) with next to no area."""
    sides = corners - np.roll(corners, 1, axis=1)
    flat = np.abs(np.linalg.det(sides[:, :2])) <= _FLATTEST * (sides**2).sum(axis=2).max(axis=1)
    if flat.any():
        raise MeshError(f"{path}: the triangle at {place(corners[flat][0].mean(axis=0))} has no area. Mesh it again.")


def check_follows(path: str, plan: Plan, mesh: SlabMesh) -> None:
    """Refuse a mesh with every fault found."""
    if faults := [*_cover(plan, mesh), *_lines(plan, mesh), *_regions(plan, mesh)]:
        raise MeshError("\n".join(f"{path}: {fault}" for fault in faults))


def _cover(plan: Plan, mesh: SlabMesh) -> Iterator[str]:
    middles = mesh.facet_ends[mesh.skfem.boundary_facets()].mean(axis=1) + mesh.origin
    astray = shapely.distance(plan.slab.boundary, shapely.points(middles)) > SNAP
    if astray.any():
        yield (
            f"it has a free edge at {place(middles[astray][0])}, where the slab has none. Make neighbouring "
            "triangles share their nodes, and the outline and openings match the mesh."
        )
    elif abs(mesh.area.sum() - plan.slab.area) > SNAP * plan.slab.length:
        yield (
            f"it covers {mesh.area.sum():.6g} m², and the slab is {plan.slab.area:.6g} m². Look for overlaps and gaps."
        )


def _lines(plan: Plan, mesh: SlabMesh) -> Iterator[str]:
    members = [(each.name, each.shape) for each in plan.bearings] + [(each.name, each.shape) for each in plan.beams]
    members += [(f"releases[{index}]", line) for index, line in enumerate(plan.releases)]
    for (name, shape), trace in zip(
        members, mesh.traces.bearings + mesh.traces.beams + mesh.traces.releases, strict=True
    ):
        if shape.geom_type == "Point":
            if np.linalg.norm(mesh.skfem.p.T[mesh.vertex_at(trace[0, 0])] - trace[0, 0]) > SNAP:
                yield f"it has no node under {name}. Embed that point in the mesh."
        elif (
            shape.intersection(plan.slab.buffer(max(10 * ROUND_OFF, mesh.tolerance))).length
            > mesh.facet_length[mesh.facets_on(trace)[0]].sum() + SNAP
        ):
            yield f"its edges do not run along the whole of {name}. Embed that line in the mesh."


def _regions(plan: Plan, mesh: SlabMesh) -> Iterator[str]:
    for index, column in enumerate(plan.columns):
        if abs(mesh.area[mesh.column == index].sum() / column.footprint.area - 1) > _FOOTPRINT_AREA:
            yield f"its edges do not follow the faces of column {column.name}. Embed its outline in the mesh."
    inset = (1 - _INSET) * mesh.corners + _INSET * mesh.corners.mean(axis=1, keepdims=True) + mesh.origin
    points = inset.reshape(-1, 2)
    followed = [("a change of thickness", plan.thickness.at(points), mesh.thickness)]
    followed.append(("the edge of some ribs", plan.thickness.ribbed_at(points), plan.thickness.ribbed_at(mesh.middles)))
    for bed in plan.beds:
        followed.append(
            (
                f"the edge of {bed.name}",
                shapely.intersects_xy(bed.shape, points),
                shapely.intersects_xy(bed.shape, mesh.middles),
            )
        )
    if plan.is_meshed_by_panel:
        followed.append(("a grid line", plan.panels.index_at(points), mesh.panel))
    for what, found, tags in followed:
        if (crossed := found != np.repeat(tags, 3)).any():
            yield f"the triangle at {place(points[crossed][0])} lies across {what}. Embed that line in the mesh."
