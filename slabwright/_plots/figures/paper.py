"""Figures as wide as the text of an A4 page, laid out in inches. A layout engine would cost more than the drawing."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from slabmodel.basics.shapes import Array
from slabwright._plots import marks
from slabwright._plots.figures.lettering import SMALLEST, Label, Lettering, width_of

WIDTH, TALLEST = 7.0, 9.4  # inches
DPI = 228
_EDGE = 0.05
_LEADING = 1.3 / 72  # inches from line to line, for each point of size


class Key(NamedTuple):
    """Bands of colour from the bottom up, and the words at shares of its height."""

    unit: str
    colours: Any
    ticks: Sequence[tuple[float, str]]


def wrapped(text: str, size: float, room: float) -> list[str]:
    """Return text as lines that fit a width in inches. A word that is longer is broken."""
    lines, most = [], room * 72 / size
    for paragraph in text.splitlines():
        line, used = "", 0.0
        for word in paragraph.split():
            for index, piece in enumerate([word] if width_of(word) <= most else word):
                space = " " if line and not index else ""
                if line and used + width_of(space) + width_of(piece) > most:
                    lines.append(line)
                    line, used, space = "", 0.0, ""
                line, used = line + space + piece, used + width_of(space) + width_of(piece)
        lines.append(line)
    return lines


class Paper:
    """A title above and notes below. The title's later lines are smaller. `head` and `foot` are the room they take."""

    def __init__(self, title: str, notes: str = "", width: float = WIDTH) -> None:
        first, _, rest = title.partition("\n")
        room = width - 2 * _EDGE
        self._above = [(line, 10.0, marks.INK) for line in wrapped(first, 10, room)]
        self._above += [(line, 7.5, marks.GREY) for line in wrapped(rest, 7.5, room)]
        self._below = [(line, SMALLEST, marks.GREY) for line in wrapped(notes, SMALLEST, room)]
        self.width = width
        self.head, self.foot = (
            _EDGE + _LEADING * sum(size for _, size, _ in lines) for lines in (self._above, self._below)
        )

    def figure(self, body: float) -> Figure:
        """Return the figure, with a height in inches between its title and its notes."""
        dpi = round(DPI * min(1, max(1.3 * WIDTH / self.width, 0.55)))
        height = (round((self.head + body + self.foot) * dpi) + 0.01) / dpi
        figure = Figure(figsize=(self.width, height), dpi=dpi, facecolor="white")
        figure.set_layout_engine("none")
        labels = []
        for top, lines in ((height - _EDGE, self._above), (self.foot, self._below)):
            for line, size, colour in lines:
                labels.append(Label((_EDGE / self.width, top / height), line, [(1, -1)], colour, size=size))
                top -= _LEADING * size
        figure.add_artist(Lettering(labels))
        whole = Rectangle((0, 0), 1, 1, fill=False, linewidth=0)  # or a notebook would crop the words away
        figure.add_artist(whole)
        return figure


def pane(figure: Figure, box: Sequence[float]) -> Axes:
    """Add bare axes at (left, bottom, width, height) in inches, on whole pixels."""
    pixels = np.round(np.multiply(box, figure.dpi))
    axes = figure.add_axes(tuple(pixels / np.tile(figure.bbox.size, 2)))
    axes.set_axis_off()
    return axes


def rectangles(left: Any, right: Any, low: Any, high: Any) -> Array:
    """Return the corners (rectangle, corner, xy) of rectangles, from their sides."""
    left, right, low, high = np.broadcast_arrays(*map(np.atleast_1d, (left, right, low, high)))
    return np.transpose([[left, low], [right, low], [right, high], [left, high]], (2, 0, 1))


def add_key(axes: Axes, key: Key) -> None:
    """Draw a key to the right of some axes."""
    wide, tall = np.divide(axes.bbox.size, axes.figure.dpi)
    length = min(max(0.8 * tall, min(tall - 0.2, 1.6)), 3.4) / tall
    left, right, low = 1 + 0.08 / wide, 1 + 0.2 / wide, (1 - length - 0.14 / tall) / 2
    steps = low + length * np.linspace(0, 1, len(key.colours) + 1)
    style: dict[str, Any] = {"transform": axes.transAxes, "clip_on": False}
    bands = rectangles(left, right, steps[:-1], steps[1:])
    axes.add_collection(PolyCollection(bands, facecolors=key.colours, linewidths=0, **style), autolim=False)  # type: ignore[arg-type]
    frame = rectangles(left, right, low, low + length)
    axes.add_collection(
        PolyCollection(frame, facecolors="none", edgecolors=marks.FAINT, linewidths=0.4, **style),  # type: ignore[arg-type]
        autolim=False,
    )
    labels = [Label((left, low + length + 0.07 / tall), key.unit, [(0.9, 1)])]
    labels += [Label((right, low + length * share), text, [(1, 0)], gap=1) for share, text in key.ticks]
    lettering = Lettering(labels, anywhere=True)
    lettering.set_transform(axes.transAxes)
    axes.add_artist(lettering)
