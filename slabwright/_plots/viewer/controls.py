"""What the mouse and the keys do. A window and a notebook send the same events."""

from collections.abc import Callable
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from slabmodel.basics.directions import Sense
from slabmodel.basics.shapes import Array
from slabwright._plots.viewer.model.camera import Camera
from slabwright._plots.viewer.model.menu import CHECKERBOARDS, NO_PANEL, STRIPS, UNIFORM
from slabwright._plots.viewer.model.picking import line_between, point_on
from slabwright._plots.viewer.model.state import Line, State, after
from slabwright._plots.viewer.viewer import Viewer

_SLIP = 5  # pixels that the pointer may move in a click
_OFF_SLAB = "That is off the slab, or in an opening."
_STEPS: dict[str, Callable[[State], State]] = {
    "f": lambda state: state.with_next_field(1),
    "F": lambda state: state.with_next_field(-1),
    "c": lambda state: state.with_loads(state.loads_index + 1),
    "C": lambda state: state.with_loads(state.loads_index - 1),
    "u": lambda state: state.with_pattern(UNIFORM),
    "n": lambda state: state.with_pattern(NO_PANEL),
    "s": lambda state: state.with_pattern(after(state.pattern, STRIPS)),
    "k": lambda state: state.with_pattern(after(state.pattern, CHECKERBOARDS)),
    "e": lambda state: state.with_envelope(after(state.sense, (Sense.MIN, Sense.MAX))),
    "x": State.reading,
    "escape": State.reading,
}


class Grip(Enum):
    """How the pointer is held down."""

    LEFT = auto()
    RIGHT = auto()
    SLIDE = auto()  # the middle button, or the left with Shift


class _Held(NamedTuple):
    grip: Grip
    start: Array
    last: Array
    has_moved: bool = False


class Controls:
    """Takes the screen's pixels, from the top left. Call the viewer's `draw` after an event."""

    def __init__(self, viewer: Viewer) -> None:
        self._viewer = viewer
        self._held: _Held | None = None

    @property
    def is_held(self) -> bool:
        """Whether a button is down, so that moving the pointer matters."""
        return self._held is not None

    def key(self, key: str) -> None:
        """Do what a key does, if anything."""
        viewer = self._viewer
        if step := _STEPS.get(key) or _STEPS.get(key.lower()):
            viewer.step(step)
        elif key.lower() == "d":
            viewer.camera = replace(viewer.camera, deflected=not viewer.camera.deflected)
        elif key.lower() == "r":
            viewer.camera = Camera(viewer.camera.deflected)

    def wheel(self, x: float, y: float, notches: float) -> None:
        """Zoom about the pointer."""
        viewer, pixel = self._viewer, self._on_page(x, y)
        if viewer.layout.view.holds(pixel):
            viewer.camera = viewer.camera.zoomed(1.25**notches, pixel - viewer.layout.floor.centre)

    def press(self, x: float, y: float, grip: Grip) -> None:
        """Start a click or a drag."""
        self._held = _Held(grip, self._on_page(x, y), self._on_page(x, y))

    def move(self, x: float, y: float) -> None:
        """Carry on a drag that began over the floor."""
        viewer, held, pixel = self._viewer, self._held, self._on_page(x, y)
        if held is None or not (held.has_moved or np.linalg.norm(pixel - held.start) > _SLIP):
            return
        self._held = held._replace(last=pixel, has_moved=True)
        if not viewer.layout.view.holds(held.start):
            return
        if held.grip is Grip.LEFT:
            viewer.dragged = self._line(held.start, pixel)
        elif held.grip is Grip.RIGHT and viewer.camera.deflected:
            viewer.camera = viewer.camera.turned(pixel - held.last)
        else:
            viewer.camera = viewer.camera.moved(pixel - held.last)

    def release(self, x: float, y: float) -> None:
        """End a click or a drag."""
        self.move(x, y)
        viewer, held, line = self._viewer, self._held, self._viewer.dragged
        self.let_go()
        if line is not None:
            viewer.step(lambda state: state.reading(line=line))
        elif held is not None and not held.has_moved and held.grip is not Grip.SLIDE:
            self._click(held.start, held.grip)

    def let_go(self) -> None:
        """Abandon a drag."""
        self._held = self._viewer.dragged = None

    def _on_page(self, x: float, y: float) -> Array:
        return np.array([x, y]) / self._viewer.layout.density

    def _click(self, pixel: Array, grip: Grip) -> None:
        viewer = self._viewer
        action = next((each.action for each in reversed(viewer.canvas.buttons) if each.box.holds(pixel)), None)
        if isinstance(action, str):
            self.key(action)
        elif action is not None:
            viewer.step(action)
        elif viewer.layout.view.holds(pixel):
            viewer.step(self._on_floor(viewer.slab_at(pixel), grip))

    def _on_floor(self, point: Array | None, grip: Grip) -> Callable[[State], State]:
        plan, scale = self._viewer.plan, self._viewer.projection.scale
        if point is None:
            return lambda state: replace(state.reading() if grip is Grip.LEFT else state, notice=_OFF_SLAB)
        if grip is Grip.LEFT:
            return lambda state: state.reading(point_on(plan.slab, point, 1 / scale))
        return lambda state: state.with_panel_switched(plan.panels.names[plan.panels.index_at(point[None])[0]])

    def _line(self, start: Array, end: Array) -> Line | None:
        """An end that is off the slab lies in its undeflected plane."""
        viewer, projection = self._viewer, self._viewer.projection
        first, last = (
            projection.on_plane(pixel) if (point := viewer.slab_at(pixel)) is None else point for pixel in (start, end)
        )
        return line_between(first, last, 1 / projection.scale, viewer.plan)
