"""How quickly the viewer follows a click."""

import statistics
import time
from pathlib import Path

import slabwright as sw
from slabwright._plots import screen
from slabwright._plots.viewer.controls import Controls, Grip
from slabwright._plots.viewer.model.menu import Menu
from slabwright._plots.viewer.model.state import Line
from slabwright._plots.viewer.viewer import Viewer

EXAMPLE = Path(__file__).parents[2] / "examples/flat_plate.toml"


def switch_panel():
    """From a click on a panel's box to a scene that is ready to render, with a section being read.

    Each of the example's panels is switched off in turn, so no pattern has been solved before. Gives the median.
    """
    screen.window_kind()
    result = sw.analyse(sw.read(EXAMPLE))
    viewer = Viewer(result, Menu.of(result.inner.system.plan), off_screen=True)
    viewer.step(lambda state: state.reading(line=Line((3.5, 0), (3.5, 18))))
    viewer.draw()
    controls, times = Controls(viewer), []
    for pixel in [button.box.centre for button in viewer.canvas.buttons if button.name.startswith("panel")]:
        start = time.perf_counter()
        controls.press(*pixel, Grip.LEFT)
        controls.release(*pixel)
        viewer.draw()
        times.append(time.perf_counter() - start)
    assert not viewer.state.loaded
    viewer.stage.plotter.close()
    return {"seconds": statistics.median(times), "slowest": max(times), "triangles": result.triangles}
