"""The viewer in a window of its own."""

import time
from collections import deque
from typing import Any, NamedTuple

from slabwright._plots.viewer.controls import Controls, Grip
from slabwright._plots.viewer.page.layout import Layout
from slabwright._plots.viewer.viewer import Viewer

_GRIPS = {"LeftButton": Grip.LEFT, "RightButton": Grip.RIGHT, "MiddleButton": Grip.SLIDE}
_NOTCHES = {"MouseWheelForward": 1, "MouseWheelBackward": -1}
_PRESSES = {f"{button}{how}": grip for button, grip in _GRIPS.items() for how in ("Press", "DoubleClick")}
_EVENTS = (*_PRESSES, *(f"{button}Release" for button in _GRIPS), *_NOTCHES, "MouseMove", "KeyPress", "Exit")
_TITLE = "Slabwright"
_NAP = 0.01  # s


class _Event(NamedTuple):
    name: str
    x: int
    y: int
    key: str
    shift: bool


def run_window(viewer: Viewer) -> None:
    """Show the viewer until it is closed.

    VTK's observers only queue events, and the loop is ours: within VTK's, errors are lost and Ctrl-C ends the process.
    """
    plotter, controls = viewer.stage.plotter, Controls(viewer)
    events: deque[_Event] = deque()

    def note(source: Any, name: str) -> None:
        x, y = source.GetEventPosition()
        down = source.GetSize()[1] - 1 - y
        events.append(_Event(name.removesuffix("Event"), x, down, source.GetKeySym() or "", source.GetShiftKey()))

    try:
        plotter.iren.clear_key_event_callbacks()
        plotter.show(title=_TITLE, interactive_update=True, auto_close=False)
        interactor = plotter.iren.interactor
        interactor.SetInteractorStyle(None)
        for name in _EVENTS:
            interactor.RemoveObservers(f"{name}Event")
            interactor.AddObserver(f"{name}Event", note)
        while True:
            interactor.ProcessEvents()
            if interactor.GetDone() or any(map(_closes, events)):
                return
            if not _catch_up(viewer, controls, events):
                time.sleep(_NAP)
    finally:
        plotter.close()


def _closes(event: _Event) -> bool:
    return event.name == "Exit" or (event.name == "KeyPress" and event.key.lower() == "q")


def _catch_up(viewer: Viewer, controls: Controls, events: deque[_Event]) -> bool:
    """Act on the events that are waiting, and show the outcome. Return whether there was anything to do."""
    window = viewer.stage.plotter.render_window
    layout = Layout(tuple(window.GetSize()))
    is_stale = layout != viewer.layout and min(layout.size) > 0
    viewer.layout = layout if is_stale else viewer.layout
    while events:
        event = events.popleft()
        if event.name == "MouseMove" and (not controls.is_held or (events and events[0].name == "MouseMove")):
            continue
        if is_stale and event.name in _PRESSES:
            viewer.draw()  # so that the click finds the buttons as they now are
        _send(controls, event)
        is_stale |= event.name not in _PRESSES
    if is_stale:
        window.SetWindowName(f"{_TITLE}: working" if viewer.has_work else _TITLE)  # a large envelope takes a while
        viewer.draw()
        window.SetWindowName(_TITLE)
        window.Render()
    return is_stale


def _send(controls: Controls, event: _Event) -> None:
    if event.name in _PRESSES:
        grip = _PRESSES[event.name]
        controls.press(event.x, event.y, Grip.SLIDE if event.shift and grip is Grip.LEFT else grip)
    elif event.name in _NOTCHES:
        controls.wheel(event.x, event.y, _NOTCHES[event.name])
    elif event.name == "MouseMove":
        controls.move(event.x, event.y)
    elif event.name == "KeyPress":
        controls.key(event.key.upper() if event.shift else event.key.lower())
    else:
        controls.release(event.x, event.y)
