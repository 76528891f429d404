"""The viewer in a notebook's cell. The kernel renders, and sends pictures by the notebook's own connection."""

from collections.abc import Mapping
from importlib import import_module
from importlib.util import find_spec
from io import BytesIO
from typing import Any

from PIL import Image

from slabmodel.basics.errors import OutputError
from slabwright._plots.viewer.controls import Controls, Grip
from slabwright._plots.viewer.viewer import Viewer

_GRIPS = (Grip.LEFT, Grip.SLIDE, Grip.RIGHT)
_SINGLE = ["mousedown", "mouseup", "mouseleave", "keydown", "contextmenu", "dragstart"]
_STREAMING = ["mousemove", "wheel"]
_PAUSE = 250  # ms between streaming events, so that they come no faster than pictures


def require_widgets() -> None:
    """Refuse where the notebook's packages are missing."""
    if not (find_spec("ipywidgets") and find_spec("ipyevents")):
        raise OutputError(
            'The viewer needs the extra "notebook" here. Install it with "pip install ipywidgets ipyevents", '
            "both for this kernel and for Jupyter itself, and then reload the page."
        )


class Cell:
    """A picture that sends its events back."""

    def __init__(self, viewer: Viewer) -> None:
        self._viewer, self._controls = viewer, Controls(viewer)
        layout = {"width": "100%", "height": "auto", "margin": "0", "max_width": f"{viewer.layout.size[0]}px"}
        self.picture = import_module("ipywidgets").Image(value=self._png(), format="png", layout=layout)
        for events, pause in ((_SINGLE, 0), (_STREAMING, _PAUSE)):
            listener = import_module("ipyevents").Event(
                source=self.picture, watched_events=events, prevent_default_action=True, wait=pause
            )
            listener.on_dom_event(self.handle)

    def show(self) -> None:
        """Put it under the cell."""
        import_module("IPython.display").display(self.picture)

    def handle(self, event: Mapping[str, Any]) -> None:
        """Act on one of the browser's events."""
        controls, kind, pixel = self._controls, event["type"], (event.get("dataX", 0), event.get("dataY", 0))
        if kind == "mousedown" and event["button"] < len(_GRIPS):
            grip = _GRIPS[event["button"]]
            controls.press(*pixel, Grip.SLIDE if event["shiftKey"] and grip is Grip.LEFT else grip)
            return
        if kind == "keydown" and not (event["ctrlKey"] or event["metaKey"] or event["altKey"]):
            controls.key(event["key"].upper() if event["shiftKey"] else event["key"].lower())
        elif kind == "wheel" and event["deltaY"]:
            controls.wheel(*pixel, 1 if event["deltaY"] < 0 else -1)
        elif kind == "mousemove" and controls.is_held:
            controls.move(*pixel)
        elif kind == "mouseup" and controls.is_held:
            controls.release(*pixel)
        elif kind == "mouseleave" and controls.is_held:
            controls.let_go()
        else:
            return
        self._viewer.draw()
        self.picture.value = self._png()

    def _png(self) -> bytes:
        plotter, file = self._viewer.stage.plotter, BytesIO()
        plotter.render()
        Image.fromarray(plotter.screenshot()).save(file, "png", compress_level=1)
        return file.getvalue()
