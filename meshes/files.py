"""Mesh files, through meshio."""

from collections.abc import Mapping

import numpy as np

from slabmodel.output import PathLike, replacing
from slabmodel.shapes import Array


def write_fields(
    path: PathLike, points: Array, cells: Array, on_points: Mapping[str, Array], on_cells: Mapping[str, Array]
) -> None:
    """Write triangles in the plane z = 0, with their fields, as VTU."""
    import meshio

    cell_data = {name: [values] for name, values in on_cells.items()}
    mesh = meshio.Mesh(np.pad(points, [(0, 0), (0, 1)]), [("triangle", cells)], dict(on_points), cell_data)
    with replacing(path, ".vtu") as scratch:
        mesh.write(scratch)
