"""From a plan to a mesh."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import psutil
import shapely
from skfem import MeshTri

from meshes.files.reading import MeshFile, read_mesh
from meshes.files.snapping import snapped
from meshes.outlines.layout import Traces, exact_traces, layout_of
from meshes.outlines.singular import singular_points
from meshes.outlines.sizing import default_size, sizes_of
from meshes.triangles.conformity import check_follows, check_shapes
from meshes.triangles.slab_mesh import SlabMesh
from meshes.triangles.triangulate import triangulate
from slabmodel.basics.errors import MeshError, RequestError
from slabmodel.basics.shapes import Array, Geometry, lengths_of
from slabmodel.files.output import PathLike
from slabmodel.plan.plan import Plan

MOST_TRIANGLES = 250_000
_BYTES_PER_TRIANGLE = 65_000  # the peak, from analysis to a check
_PER_COLUMN = 100


def refuse_too_many(triangles: float, cause: str) -> None:
    """Refuse a mesh beyond the limit, or beyond this machine's memory."""
    memory = psutil.virtual_memory().total
    if triangles > (most := min(MOST_TRIANGLES, memory // _BYTES_PER_TRIANGLE)):
        room = f" with {memory / 1e9:.0f} GB of memory" if most < MOST_TRIANGLES else ""
        raise MeshError(
            f"{cause} about {triangles:,.0f} triangles, and the limit{room} is {most:,}. "
            "Use larger triangles, or analyse the floor in parts."
        )


def read_within_limit(path: PathLike) -> MeshFile:
    """Read a user's mesh, unless it has too many triangles."""
    found = read_mesh(path)
    refuse_too_many(len(found.triangles), f"{path} has")
    return found


def mesh_plan(plan: Plan, size: float | None = None, extra: Sequence[Geometry] = (), graded: bool = True) -> SlabMesh:
    """Mesh a floor. `size` is the side of a triangle away from columns and corners, in m."""
    refuse_too_many(_PER_COLUMN * len(plan.columns), f"{len(plan.columns):,} columns need at least")
    layout = layout_of(plan, extra)
    singular = singular_points(plan, layout.traces, layout.origin) if graded else []
    sizes = sizes_of(layout, singular, size or default_size(plan))
    refuse_too_many(sizes.triangles(plan.slab.area), f"A mesh size of {sizes.general:.3g} m gives")
    points, triangles, face = triangulate(layout, sizes)
    inside = shapely.get_coordinates(shapely.point_on_surface(layout.faces)) + layout.origin
    return _tagged(plan, points, triangles, inside, face, layout.origin, layout.traces, sizes.general)


def mesh_for(plan: Plan, size: float | None = None, extra: Sequence[Geometry] = ()) -> SlabMesh:
    """Return the mesh that a floor names, or else make one that also follows some `extra` lines."""
    path = plan.floor.mesh
    if path is None:
        return mesh_plan(plan, size, extra)
    if size is not None:
        raise RequestError("mesh_size does not apply to a floor with its own mesh. Give a tolerance to refine that.")
    found = read_within_limit(path)
    points = snapped(plan, found.points, found.tolerance)
    check_shapes(path, points[found.triangles])
    used, triangles = np.unique(found.triangles, return_inverse=True)
    mesh = replace(adopt_mesh(plan, points[used], triangles.reshape(-1, 3)), tolerance=found.tolerance)
    check_follows(path, plan, mesh)
    return mesh


def adopt_mesh(plan: Plan, points: Array, triangles: Array) -> SlabMesh:
    """Use triangles (triangle, corner) that already follow the floor's lines."""
    origin = points.min(axis=0)
    corners = points[triangles]
    size = float(lengths_of(corners).max())
    own = np.arange(len(triangles))
    return _tagged(
        plan, points - origin, triangles, corners.mean(axis=1), own, origin, exact_traces(plan, origin), size
    )


def _tagged(
    plan: Plan,
    points: Array,
    triangles: Array,
    inside: Array,
    face: Array,
    origin: Array,
    traces: Traces,
    size: float,
) -> SlabMesh:
    """Give each triangle the thickness, panel and column found at a point `inside` its `face`."""
    column = np.full(len(inside), -1)
    held, holder = shapely.STRtree([c.footprint for c in plan.columns]).query(shapely.points(inside), "intersects")
    column[held] = holder
    for index in np.setdiff1d(np.arange(len(plan.columns)), column):
        raise MeshError(
            f"Column {plan.columns[index].name} has no triangle over it. Give it more slab, or mesh its outline."
        )
    mesh = MeshTri(np.ascontiguousarray(points.T), np.ascontiguousarray(triangles.T))
    if plan.is_meshed_by_panel:
        panel = plan.panels.index_at(inside)[face]
    else:
        panel = plan.panels.index_at(points[triangles].mean(axis=1) + origin)
    tags = plan.plate_thickness.at(inside)[face], panel, column[face]
    return SlabMesh(mesh, origin, *tags, traces, tuple(singular_points(plan, traces, origin)), size)
