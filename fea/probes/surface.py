"""The mesh subdivided, so that quadratic fields look smooth when drawn with flat facets."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from fea.probes.points import PointActions, averaged_probe
from fea.solving.system import System
from slabmodel.basics.shapes import Array
from slabmodel.results.probe import Probe

if TYPE_CHECKING:
    import pyvista


_FACETS = 120_000
_MOST_KEPT = 150_000  # points, whose rows take about 2 kB each
_CLEAR = 2.5  # slab thicknesses


@dataclass(frozen=True, eq=False)
class Surface:
    """Small triangles whose points are shared, except across a change of thickness or a column's face."""

    system: System
    points: Array  # (point, xy), in the floor's coordinates
    cells: Array  # (cell, corner)
    parent: Array  # (cell,)
    _point: Array  # (triangle, lattice point)
    _lattice: Array
    _probes: dict[type, Probe[Any]] = field(default_factory=dict, repr=False)

    def probe(self, wrap: type[PointActions]) -> Probe[Any]:
        """Probe every point. The rows cost far more to make than to read, so they are kept unless they are huge."""
        if wrap not in self._probes:
            like = next(iter(self._probes.values()), None)
            probe = (
                self._averaged(wrap) if like is None else Probe(like.rows, lambda found: wrap(**vars(like.wrap(found))))
            )
            if len(self.points) > _MOST_KEPT:
                return probe
            self._probes[wrap] = probe
        return self._probes[wrap]

    def _averaged(self, wrap: type[PointActions]) -> Probe[Any]:
        in_order = np.argsort(self._point.ravel(), kind="stable")  # so that the rows are filled one after another
        triangle, spot = np.divmod(in_order, len(self._lattice))
        x, y = self.points.T
        return averaged_probe(self.system, x, y, self._point.ravel()[in_order], triangle, self._lattice[spot], wrap)

    @cached_property
    def clear(self) -> Array:
        """Which points are far enough from singular ones to set the scale of a picture."""
        mesh = self.system.mesh
        return ~mesh.near_singular(self.points - mesh.origin, _CLEAR * self.system.plan.thickness.general)

    @property
    def inner_points(self) -> Array:
        """The points, each moved a hair into one of its cells, and so onto its own side of a step in thickness."""
        middles = np.empty_like(self.points)
        middles[self.cells] = self.points[self.cells].mean(axis=1, keepdims=True)
        return self.points + 1e-3 * (middles - self.points)

    def cell_fields(self) -> dict[str, Array]:
        """Return each cell's thickness, panel (i, j), and whether it is over a column."""
        mesh = self.system.mesh
        return {
            "thickness": mesh.thickness[self.parent],
            "panel": np.array(self.system.plan.panels.names)[mesh.panel[self.parent]],
            "on_column": (mesh.column[self.parent] >= 0).astype(np.uint8),
        }

    def to_pyvista(self, fields: Mapping[str, Array]) -> "pyvista.UnstructuredGrid":
        """Return a PyVista grid in the plane z = 0, with these fields on its points."""
        import pyvista

        grid = pyvista.UnstructuredGrid({pyvista.CellType.TRIANGLE: self.cells}, np.pad(self.points, [(0, 0), (0, 1)]))
        grid.point_data.update({name: np.array(values) for name, values in fields.items()})
        grid.cell_data.update(self.cell_fields())
        grid.set_active_scalars(next(iter(fields)))
        return grid


def surface_of(system: System) -> Surface:
    """Cut each side into two to six parts: the more triangles, the fewer."""
    mesh = system.mesh
    parts = int(np.clip(np.sqrt(_FACETS / mesh.count), 2, 6))
    steps = [(i, j) for j in range(parts + 1) for i in range(parts + 1 - j)]
    number = {step: index for index, step in enumerate(steps)}
    shapes = (((0, 0), (1, 0), (0, 1)), ((1, 0), (1, 1), (0, 1)))
    found = ([number.get((i + di, j + dj), -1) for di, dj in shape] for i, j in steps for shape in shapes)
    small = np.array([cell for cell in found if -1 not in cell])
    lattice = np.array(steps) / parts
    points = mesh.corners[:, :1] + lattice @ mesh.jacobian.transpose(0, 2, 1)  # (triangle, lattice point, xy)
    region = np.unique(mesh.thickness * (mesh.column < 0), return_inverse=True)[1]
    spot = np.unique(np.round(points * 3.3e7) @ [1, 1j], return_inverse=True)[1].reshape(mesh.count, -1)
    _, first, point = np.unique(spot * (region.max() + 1) + region[:, None], return_index=True, return_inverse=True)
    point = point.reshape(mesh.count, -1)
    cells = np.where(mesh.outward[:, 2, None, None] > 0, point[:, small], point[:, small[:, ::-1]])
    parent = np.repeat(np.arange(mesh.count), len(small))
    return Surface(system, points.reshape(-1, 2)[first] + mesh.origin, cells.reshape(-1, 3), parent, point, lattice)
