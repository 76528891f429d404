"""A PyVista scene of a floor, flat or deflected."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pyvista
import shapely

from slabmodel.basics.directions import Axis
from slabmodel.basics.shapes import Array, Geometry, segments
from slabmodel.layout.panels import Panel
from slabmodel.plan.plan import Plan
from slabwright._plots import fonts, marks
from slabwright._plots.scenes.typeset import typeset

FONT = fonts.PLAIN
WIDTH = 1600
_MARGINS = np.array([[110, 150], [240, 150]])  # pixels: (left and bottom, right and top)


def literal(text: str) -> str:
    """Keep VTK from reading a user's text as mathematics or as a table, by an escape and a look-alike."""
    return " ".join(text.split()).replace("$", "\\$").replace("|", "\u2223")


class Scene:
    """Draws in coordinates measured from the slab's corner, as OpenGL has too few digits for survey ones.

    In a user's `plotter` it keeps to the floor's own, so that it lines up with what else is there.
    """

    def __init__(
        self, plan: Plan, height: Callable[[Array], Array] | None, off_screen: bool = False, plotter: Any = None
    ) -> None:
        self.plan, self.height = plan, height
        self.origin, far = np.reshape(plan.slab.bounds, (2, 2))
        self.size, self.extent = far - self.origin, marks.extent(plan)
        self.margins = _MARGINS.copy()
        if not height:  # room for the longest y that is written
            self.margins[0, 0] = max(110, 95 + 12 * max(len(f"{round(y, 3):.10g}") for y in plan.slab.bounds[1::2]))
        room = WIDTH - self.margins[:, 0].sum()
        tall = 700 if height else np.clip(room * self.size[1] / self.size[0], 380, 1100)
        self.window = np.array([WIDTH, int(tall + _MARGINS[:, 1].sum())])
        self.pixels = min(room / self.size[0], tall / self.size[1])  # per metre
        if plotter is None:
            self.plotter = pyvista.Plotter(off_screen=off_screen, window_size=self.window.tolist())
            self.plotter.set_background("white")
        else:
            self.plotter, self.origin = plotter, np.zeros(2)

    def lifted(self, points: Array, layer: float = 0) -> Array:
        """Return points (n, xy) of the floor in the scene, a little above the slab."""
        z = self.height(points) if self.height else np.zeros(len(points))
        return np.column_stack([points - self.origin, z + layer * self.extent / 1500])

    def lines(self, geometry: Geometry, colour: str, width: float, dashed: bool = False, layer: float = 1) -> None:
        """Draw lines, or polygons' edges."""
        pieces = segments(shapely.segmentize(geometry, self.extent / 160))[:: 1 + dashed]
        if len(pieces):
            lines = pyvista.line_segments_from_points(self.lifted(pieces.reshape(-1, 2), layer))
            self.plotter.add_mesh(lines, color=colour, line_width=width, lighting=False)

    def _filled(self, shapes: Sequence[Geometry], layer: float) -> Any:
        points = self.lifted(marks.triangles(shapes).reshape(-1, 2), layer)
        return pyvista.PolyData.from_regular_faces(points, np.arange(len(points)).reshape(-1, 3))

    def slab(self) -> None:
        """Fill the slab, where there is no field to do so."""
        self.plotter.add_mesh(self._filled([self.plan.slab], 0), color="#e6e9ec", lighting=False, show_edges=False)

    def solids(self, shapes: Sequence[Geometry]) -> None:
        """Fill shapes; under a deflected floor they stand as stubs."""
        if not shapes:
            return
        mesh = self._filled(shapes, 2)
        if self.height:
            mesh = mesh.extrude((0, 0, -2 * marks.relief(self.plan)), capping=True)
        colour = marks.GREY if self.height else marks.INK
        self.plotter.add_mesh(mesh, color=colour, lighting=bool(self.height), show_edges=False)

    def peak(self, at: Array, sign: int, text: str) -> None:
        """Mark a greatest or least value with a white triangle, since columns are dark."""
        triangle = shapely.Polygon(at + sign * np.array([[0, 12], [-10, -6], [10, -6]]) / self.pixels)
        self.plotter.add_mesh(self._filled([triangle], 4), color="white", lighting=False, show_edges=False)
        self.lines(triangle, marks.INK, 2, layer=5)
        self.labels(at[None] + 16 / self.pixels, [text], 20, boxed=True)

    def labels(self, points: Array, texts: Sequence[str], size: int = 19, boxed: bool = False, **style: Any) -> None:
        """Write texts at points (n, xy)."""
        if not boxed:  # VTK misplaces the box of centred text
            style = {"justification_horizontal": "center", "justification_vertical": "center", **style}
        self.plotter.add_point_labels(
            self.lifted(np.asarray(points), 4),
            [literal(text) for text in texts],
            font_size=size,
            font_file=FONT,
            text_color=marks.INK,
            bold=False,
            show_points=False,
            always_visible=True,
            shape="rect" if boxed else None,
            shape_color="white",
            shape_opacity=0.85,
            margin=4,
            **style,
        )

    def text(self, text: str, height: float, size: int, colour: str = marks.INK) -> None:
        """Write a line at the left, some pixels from the bottom or, if negative, from the top."""
        position = 40 / WIDTH, height % self.window[1] / self.window[1]
        size = max(min(size, int(1080 / max(len(text), 1) * 1.25)), 6)
        if fonts.is_plain(text) and "\\" not in text:
            self.plotter.add_text(
                literal(text), position=position, font_size=size, color=colour, font_file=FONT, viewport=True
            )
        else:
            self.plotter.add_actor(typeset(text, position, 2 * size, colour), reset_camera=False)

    def structure(self, loaded: tuple[Panel, ...]) -> None:
        """Draw the slab's edge, its members and the loaded panels."""
        self.lines(self.plan.slab, marks.INK, 2.5)
        self.lines(marks.thickness_lines(self.plan), marks.GREY, 1.5)
        self.lines(marks.beam_outlines(self.plan), marks.INK, 1.8, dashed=True)
        self.lines(marks.rib_lines(self.plan), marks.FAINT, 1)
        self.lines(marks.bed_outlines(self.plan), marks.SOIL, 3, dashed=True, layer=1.5)
        self.lines(marks.joint_lines(self.plan), marks.INK, 1.8)
        if loaded:
            self.lines(marks.hatching(self.plan, loaded), marks.LOADED, 1.1)
        self.solids(marks.solids(self.plan))

    def grid(self) -> None:
        """Draw the grid lines, with their coordinates."""
        gap = 32 / self.pixels
        grid, bounds = self.plan.grid, self.plan.slab.bounds
        for axis, lines in zip(Axis, (bounds[::2], bounds[1::2]) if grid.angle else grid.lines, strict=True):
            ends = np.empty((len(lines), 3, 2))
            ends[:, :, axis] = np.array(lines)[:, None]
            ends[:, :, axis.other] = self.origin[axis.other] + [-gap * 1.1, -gap * 0.6, self.size[axis.other]]
            self.lines(shapely.multilinestrings(ends[:, 1:]), marks.FAINT, 1, layer=0.5)
            texts = [
                f"{round(at, 3):.10g}" + (" m" if index == len(lines) - 1 else "") for index, at in enumerate(lines)
            ]
            texts[0] = f"{axis.word} = {texts[0]}"
            self.labels(ends[:, 0], texts, justification_horizontal=("center", "right")[axis])

    def aim(self) -> None:
        """Point the camera, leaving room for the title, the notes and the scale."""
        camera = self.plotter.camera
        self.plotter.enable_parallel_projection()
        shift = (self.margins[1] - self.margins[0]) / 2
        if self.height:
            towards = np.array([-0.38, -0.74, 0.55])
            right = np.array([0.89, -0.457, 0])
            spread = np.abs([right, np.cross(towards, right)]) @ [*self.size, self.extent / 7]
            pixels = min((self.window - _MARGINS.sum(axis=0) + [70, 40]) / spread)
            focus, up = np.append(self.size / 2, -self.extent / 25) + right * 90 / pixels, (0, 0, 1)
        else:
            towards, pixels = np.array([0, 0, 1]), self.pixels
            focus, up = np.append(self.size / 2 + shift / pixels, 0), (0, 1, 0)
        self.plotter.camera_position = [focus + 3 * self.extent * towards, focus, up]
        camera.parallel_scale = self.window[1] / 2 / pixels
        self.plotter.reset_camera_clipping_range()
