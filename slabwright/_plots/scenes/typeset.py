"""Text that VTK cannot set: it takes one font at a time, and neither joins letters nor writes from right to left."""

from typing import Any

import numpy as np
import pyvista
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.font_manager import FontProperties
from vtkmodules.vtkRenderingCore import vtkActor2D, vtkImageMapper

from slabwright._plots import fonts


def typeset(text: str, position: tuple[float, float], size: int, colour: str) -> Any:
    """Return an actor that holds a picture of a line of text. Its size is in pixels, and its position in viewports."""
    letters, families = fonts.drawable(" ".join(text.split()))
    font = FontProperties(family=families, size=size)
    width = RendererAgg(1, 1, 72).get_text_width_height_descent(letters, font, False)[0]
    renderer = RendererAgg(int(width) + 4, 2 * size, 72)
    pen = renderer.new_gc()
    pen.set_foreground(colour)
    renderer.draw_text(pen, 1, 1.65 * size, letters, font, 0)
    pixels = np.asarray(renderer.buffer_rgba())[::-1]
    image = pyvista.ImageData(dimensions=(*pixels.shape[1::-1], 1))
    image["colours"] = pixels.reshape(-1, 4)
    mapper, actor = vtkImageMapper(), vtkActor2D()
    mapper.SetInputData(image)
    mapper.SetColorWindow(255)
    mapper.SetColorLevel(127.5)
    actor.SetMapper(mapper)
    actor.GetPositionCoordinate().SetCoordinateSystemToNormalizedViewport()
    actor.SetPosition(*position)
    return actor
