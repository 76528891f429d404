"""Keeps the picture in step with the state."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import shapely

from fea.results.result import Result
from slabmodel.basics.errors import AnalysisError, RequestError
from slabmodel.basics.shapes import Array
from slabwright._plots.viewer.model.camera import Camera, Projection
from slabwright._plots.viewer.model.fields import Field, Fields
from slabwright._plots.viewer.model.menu import Menu
from slabwright._plots.viewer.model.readings import Reading, Readings
from slabwright._plots.viewer.model.state import Line, State
from slabwright._plots.viewer.page import over_floor
from slabwright._plots.viewer.page.canvas import Canvas
from slabwright._plots.viewer.page.layout import Layout
from slabwright._plots.viewer.page.readout import draw_reading
from slabwright._plots.viewer.page.sidebar import draw_keys, draw_menu
from slabwright._plots.viewer.stage import Stage


class Viewer:
    """Change its `state`, `camera`, `layout` or `dragged` line, and call `draw`. It renders nothing itself."""

    def __init__(self, result: Result, menu: Menu, off_screen: bool) -> None:
        self.state, self.camera, self.layout = State(menu), Camera(), Layout()
        self.dragged: Line | None = None
        self.plan, self._warnings, self._is_window = menu.plan, result.warnings, not off_screen
        self._fields = Fields(result, self.state)
        self._readings, self._ticks = Readings(self._fields), over_floor.tick_places(self.plan)
        self.stage = Stage(self._fields, off_screen)
        self.field: Field | None = None
        self.reading: Reading | None = None
        self._problem = ""
        self._found_for: State | None = None
        self._coloured_for: tuple[Field | None, bool] | None = None
        self.draw()

    @property
    def projection(self) -> Projection:
        """Where the floor is on the page."""
        return Projection(self.camera, self.plan.slab.bounds, self.layout.floor)

    @property
    def has_work(self) -> bool:
        """Whether the next `draw` must find new numbers."""
        return self._found_for is not self.state

    def step(self, action: Callable[[State], State]) -> None:
        """Change the state, dropping the last step's notice."""
        self.state = action(replace(self.state, notice=""))

    def pixels(self, points: Array) -> Array:
        """Return where points (..., xy) of the floor appear, on the deflected shape if that is shown."""
        if not self.camera.deflected or self.field is None:
            return self.projection.pixels(points)
        return self.projection.pixels(points, self.field.heights[self._fields.nearest(points)])

    def slab_at(self, pixel: Array) -> Array | None:
        """Return the point of the slab that a pixel shows, if it shows any."""
        if self.camera.deflected and self.field is not None:
            surface = self._fields.surface
            return self.projection.on_surface(pixel, surface.points, self.field.heights, surface.cells)
        point = self.projection.on_plane(pixel)
        return point if shapely.intersects_xy(self.plan.slab, *point) else None

    def draw(self) -> None:
        """Bring the scene up to date, ready to be rendered."""
        if self.has_work:
            self._find()
        if self._coloured_for != (self.field, self.camera.deflected):
            self._coloured_for = self.field, self.camera.deflected
            self.stage.colour(*self._coloured_for)
        self.stage.aim(self.projection, self.layout)
        self.canvas = self._page()
        self.stage.cover(self.canvas.image)

    def _find(self) -> None:
        """Find the numbers. A loading with no answer shows none, and a place that is off the slab is dropped."""
        self.field, self.reading, self._problem = None, None, ""
        try:
            self.field = self._fields.of(self.state)
            self.reading = self._readings.of(self.state)
        except AnalysisError as error:
            self._problem = str(error)
        except RequestError as error:
            self.state = replace(self.state.reading(), notice=str(error))
        self._found_for = self.state

    def _page(self) -> Canvas:
        state, layout, deflected = self.state, self.layout, self.camera.deflected
        canvas = Canvas(layout.size, layout.density)
        if not deflected:
            over_floor.draw_coordinates(canvas, layout.view, self.plan, self.projection)
        if line := self.dragged or state.line:
            over_floor.draw_line(canvas, line, self.pixels)
        elif state.point:
            over_floor.draw_point(canvas, self.pixels(np.array(state.point)))
        if state.loads.movable:
            over_floor.draw_ticks(canvas, layout.view, state, self.pixels(self._ticks))
        if notice := self._problem or state.notice:
            over_floor.draw_notice(canvas, layout.view, notice)
        over_floor.draw_head(canvas, layout.head, state, self.field)
        over_floor.draw_foot(canvas, layout.foot, state, self.field, deflected)
        draw_menu(canvas, layout.menu, state, deflected)
        draw_reading(canvas, layout.reading, state, self.reading, self._warnings)
        draw_keys(canvas, layout.keys, deflected, can_quit=self._is_window)
        return canvas
