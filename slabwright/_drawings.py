"""A floor from its drawing."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from slabmodel.basics.arguments import Places
from slabmodel.basics.errors import ModelError, RequestError
from slabmodel.drawings.assembling.floor import floor_from
from slabmodel.drawings.reading import read_sketch
from slabmodel.drawings.sketch import IncompleteDrawingError
from slabmodel.files.output import PathLike
from slabmodel.floor import Floor, plan_for


def from_drawing(
    path: PathLike,
    *,
    layers: Mapping[str, str | Sequence[str]] | None = None,
    units: str | None = None,
    window: Places | None = None,
    storey: str | None = None,
    picture: PathLike | None = None,
    **tables: Any,
) -> Floor:
    """Return the floor in a DXF or an IFC file. Its `notes` list all that was merged, moved, assumed or left out.

    For DXF, `layers` names the layers of each role, `units` is "mm", "cm", "m", "in" or "ft", and `window` is two
    corners round one plan, in the drawing's units. For IFC, `storey` names the floor, and a window is in m.
    `picture` is a file to draw the floor in, over its drawing.

    The other arguments are a floor's own tables. One with no place, such as `columns={"below": 3}`, gives values to
    all that are drawn, or to those on its `layer`.
    """
    if not isinstance(path, str | os.PathLike):
        raise RequestError(f"from_drawing takes the path of a DXF or an IFC file, not {path!r:.60}.")
    with _named_after(path):
        sketch = read_sketch(Path(path), layers, units, window, storey)
        floor = floor_from(sketch, tables)
    if picture is not None:
        from slabwright._plots.figures.figure import deliver
        from slabwright._plots.figures.over_drawing import over_drawing_figure

        deliver(over_drawing_figure(plan_for(floor), sketch.backdrop), picture)
    return floor


@contextmanager
def _named_after(path: PathLike) -> Iterator[None]:
    try:
        yield
    except IncompleteDrawingError as error:
        raise IncompleteDrawingError(f"{path}: {error}", error.attempts) from None
    except (ModelError, RequestError) as error:
        raise ModelError(f"{path}: {error}") from None
