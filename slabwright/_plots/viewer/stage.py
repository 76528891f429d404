"""The PyVista scene: the coloured floor and its members, with the painted page over them."""

from typing import Any, NamedTuple

import numpy as np
import pyvista
import shapely
from PIL.Image import Image
from vtkmodules.vtkRenderingCore import vtkActor2D, vtkImageMapper

from slabmodel.basics.shapes import Array, Geometry, inner_edges, segments
from slabwright._plots import marks
from slabwright._plots.viewer.model.camera import Projection
from slabwright._plots.viewer.model.fields import Field, Fields
from slabwright._plots.viewer.page.layout import SIZE, Layout


class _Draped(NamedTuple):
    """A mesh that follows the floor, each point `above` the `nearest` point of the surface."""

    mesh: Any
    nearest: Array | slice
    above: Array | float


class Stage:
    """Builds its meshes once. After that only their heights and colours change."""

    def __init__(self, fields: Fields, off_screen: bool) -> None:
        self._fields, plan = fields, fields.surface.system.plan
        self._middle, self._extent = np.reshape(plan.slab.bounds, (2, 2)).mean(axis=0), marks.extent(plan)
        self.plotter = pyvista.Plotter(off_screen=off_screen, notebook=False, window_size=list(SIZE))
        self.plotter.set_background("white")
        self.plotter.enable_parallel_projection()
        self.floor = pyvista.PolyData.from_regular_faces(self._flat(fields.surface.points), fields.surface.cells)
        self.floor["field"] = np.zeros(self.floor.n_points)
        self._coloured = self.plotter.add_mesh(self.floor, scalars="field", show_scalar_bar=False)
        self._draped = [_Draped(self.floor, slice(None), 0.0)]
        self._lines(shapely.multilinestrings(inner_edges(plan.panels.shapes, plan.slab)), marks.GREY, 1)
        self._lines(marks.thickness_lines(plan), marks.GREY, 1.5)
        self._lines(marks.beam_outlines(plan), marks.INK, 1.5, dashed=True)
        self._lines(marks.rib_lines(plan), marks.FAINT, 1)
        self._lines(marks.bed_outlines(plan), marks.SOIL, 3, dashed=True)
        self._lines(marks.joint_lines(plan), marks.INK, 1.5)
        self._lines(plan.slab, marks.INK, 2)
        self._supports(marks.solids(plan))
        self._page = vtkImageMapper()
        self._page.SetColorWindow(255)
        self._page.SetColorLevel(127.5)
        page = vtkActor2D()
        page.SetMapper(self._page)
        self.plotter.renderer.AddViewProp(page)

    def _flat(self, points: Array) -> Array:
        return np.column_stack([points - self._middle, np.zeros(len(points))])

    def _drape(self, mesh: Any, above: Array | float, **style: Any) -> None:
        self._draped.append(_Draped(mesh, self._fields.nearest(mesh.points[:, :2] + self._middle), above))
        self.plotter.add_mesh(mesh, **style)

    def _lines(self, geometry: Geometry, colour: str, width: float, dashed: bool = False) -> None:
        pieces = segments(shapely.segmentize(geometry, self._extent / 160))[:: 1 + dashed]
        if len(pieces):
            mesh = pyvista.line_segments_from_points(self._flat(pieces.reshape(-1, 2)))
            self._drape(mesh, self._extent / 1000, color=colour, line_width=width, lighting=False)

    def _supports(self, shapes: list[Geometry]) -> None:
        """Stand them as stubs under the floor, with their tops just showing through it."""
        triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(shapes))
        if len(triangles):
            points = self._flat(shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3].reshape(-1, 2))
            tops = pyvista.PolyData.from_regular_faces(points, np.arange(len(points)).reshape(-1, 3))
            stubs = tops.extrude((0, 0, -self._extent / 14), capping=True)
            self._drape(stubs, stubs.points[:, 2] + self._extent / 700, color="#3c454d", ambient=0.4)

    def colour(self, field: Field | None, deflected: bool) -> None:
        """Colour the floor and shape it. With no field it is left blank."""
        self._coloured.mapper.scalar_visibility = field is not None
        self._coloured.prop.color = "white"
        self._coloured.prop.lighting = deflected
        self._coloured.prop.ambient, self._coloured.prop.diffuse = (0.55, 0.5) if deflected else (0, 1)
        if field is not None:
            self.floor["field"][:] = field.values
            self._coloured.mapper.scalar_range = field.scale.low, field.scale.high
            self._coloured.mapper.lookup_table.values = np.round(255 * field.scale.colours).astype(np.uint8)
        for mesh, nearest, above in self._draped:
            mesh.points[:, 2] = above + (field.heights[nearest] if field is not None and deflected else 0.0)

    def aim(self, projection: Projection, layout: Layout) -> None:
        """Point VTK's camera so that it agrees with a projection."""
        _, up, towards = projection.axes
        centre = np.array(layout.size) / layout.density / 2
        focus = np.append(projection.on_plane(centre) - self._middle, 0)
        focus -= (focus @ towards) * towards
        self.plotter.camera_position = [focus + 3 * self._extent * towards, focus, up]
        self.plotter.camera.parallel_scale = centre[1] / projection.scale
        self.plotter.camera.clipping_range = self._extent, 5 * self._extent

    def cover(self, page: Image) -> None:
        """Lay the page over the scene."""
        image = pyvista.ImageData(dimensions=(*page.size, 1))
        image.point_data.set_scalars(np.asarray(page)[::-1].reshape(-1, 4), "page")
        self._page.SetInputData(image)
