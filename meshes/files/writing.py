"""Writes meshes and fields through meshio."""

from collections.abc import Mapping

import numpy as np

from meshes.triangles.slab_mesh import SlabMesh
from slabmodel.basics.shapes import Array
from slabmodel.files.output import PathLike, replacing
from slabmodel.plan.plan import Plan

_KINDS = {1: "vertex", 2: "line", 3: "triangle"}


def write_triangles(path: PathLike, plan: Plan, mesh: SlabMesh) -> None:
    """Write a mesh. A gmsh file names each support, beam and column, and the rest of the slab by its thickness."""
    import meshio

    points, triangles = np.pad(mesh.skfem.p.T + mesh.origin, [(0, 0), (0, 1)]), mesh.skfem.t.T.copy()
    clockwise = np.linalg.det(mesh.jacobian) < 0
    triangles[clockwise] = triangles[clockwise, ::-1]
    with replacing(path, ".msh", ".vtu") as scratch:
        if scratch.suffix == ".vtu":
            tags = {name: [getattr(mesh, name)] for name in ("thickness", "panel", "column")}
            meshio.Mesh(points, [("triangle", triangles)], cell_data=tags).write(scratch)
            return
        groups = _named_cells(plan, mesh, triangles)
        numbers = [np.full(len(cells), tag) for tag, cells in enumerate(groups.values(), start=1)]
        meshio.Mesh(
            points,
            [(_KINDS[cells.shape[1]], cells) for cells in groups.values()],
            cell_data={"gmsh:physical": numbers, "gmsh:geometrical": numbers},
            field_data={name: [tag, cells.shape[1] - 1] for tag, (name, cells) in enumerate(groups.items(), start=1)},
        ).write(scratch, "gmsh22", binary=False)


def _named_cells(plan: Plan, mesh: SlabMesh, triangles: Array) -> dict[str, Array]:
    def edges(trace: Array) -> Array:
        return mesh.skfem.facets.T[mesh.facets_on(trace)[0]]

    named = [
        (bearing.name, np.array([[mesh.vertex_at(trace[0, 0])]]) if bearing.is_point else edges(trace))
        for bearing, trace in zip(plan.bearings, mesh.traces.bearings, strict=True)
    ]
    named += [(beam.name, edges(trace)) for beam, trace in zip(plan.beams, mesh.traces.beams, strict=True)]
    named += [(column.name, triangles[mesh.column == index]) for index, column in enumerate(plan.columns)]
    for thickness in np.unique(mesh.thickness[mesh.column < 0]):
        named.append((f"slab {1000 * thickness:g} mm", triangles[(mesh.thickness == thickness) & (mesh.column < 0)]))
    groups: dict[str, Array] = {}
    for name, cells in named:
        name = " ".join(name.replace('"', "'").replace("\\", "/").split())  # as the format cannot escape them
        while name in groups:
            name += "+"
        groups[name] = cells
    return groups


def write_fields(
    path: PathLike, points: Array, cells: Array, on_points: Mapping[str, Array], on_cells: Mapping[str, Array]
) -> None:
    """Write triangles in the plane z = 0, with their fields, as VTU."""
    import meshio

    cell_data = {name: [values] for name, values in on_cells.items()}
    mesh = meshio.Mesh(np.pad(points, [(0, 0), (0, 1)]), [("triangle", cells)], dict(on_points), cell_data)
    with replacing(path, ".vtu") as scratch:
        mesh.write(scratch)
