"""Many short labels as one artist, which keeps them from overprinting at any size or zoom.

A matplotlib `Text` takes over a millisecond, and a report has thousands of figures to write.
"""

import threading
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.ft2font import FT2Font
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, Bbox

from slabmodel.basics.shapes import Array
from slabwright._plots import fonts, marks

SMALLEST = 7.0
"""The size of text, in points, that is still easy to read in print."""

Side = tuple[float, float]
"""Where a label lies from its point, in halves of its own width and height. (1, 1) is just above and to the right."""

AROUND: tuple[Side, ...] = ((1, 1), (-1, 1), (1, -1), (-1, -1), (1, 3), (-1, 3), (1, -3), (-1, -3))

_CAPITALS, _HEIGHT, _PAD = 0.73, 1.12, 0.16  # as shares of the size
_UNITS = 1000  # to the size of a glyph, so that hinting does not show
_LOADING = threading.Lock()


class Label(NamedTuple):
    """A line of text, as typed. It takes the first of its `sides` that is free, `gap` points further out.

    It keeps `clearance` points from those placed before it. If it ends up far from its point, a line joins them.
    """

    at: Any
    text: str
    sides: Sequence[Side] = ((0, 0),)
    colour: Any = marks.INK
    box: Any = None
    size: float = SMALLEST
    bold: bool = False
    gap: float = 0.0
    clearance: float = 0.0
    upright: bool = False


@cache
def _face(bold: bool) -> FT2Font:
    face = FT2Font(fonts.BOLD if bold else fonts.PLAIN)
    face.set_size(_UNITS, 72)
    return face


@cache
def _glyph(letter: str, bold: bool) -> tuple[Array, Array, float]:
    with _LOADING:
        advance = _face(bold).load_char(ord(letter)).linearHoriAdvance / 65536
        vertices, codes = _face(bold).get_path()
    return vertices / _UNITS, codes, advance / _UNITS


def _is_simple(text: str) -> bool:
    """Return whether some text is in the Latin alphabet, which can be set a letter at a time."""
    return text.isprintable() and max(text, default="") < "\u0250"


def _shaped(text: str) -> tuple[str, FontProperties]:
    text, families = fonts.drawable(" ".join(text.split()))
    return text, FontProperties(family=families, size=text_to_path.FONT_SCALE)


@lru_cache(maxsize=4096)
def width_of(text: str, bold: bool = False) -> float:
    """Return the width of a line of text, as a multiple of its size."""
    if _is_simple(text):
        return sum(_glyph(letter, bold)[2] for letter in text)
    return text_to_path.get_text_width_height_descent(*_shaped(text), False)[0] / text_to_path.FONT_SCALE


@lru_cache(maxsize=4096)
def _outline(text: str, bold: bool) -> Path:
    """Return the outline of some text of size 1, about its centre."""
    if _is_simple(text):
        shapes, kinds, advances = zip(*(_glyph(letter, bold) for letter in text or " "), strict=True)
        vertices, codes = np.concatenate(shapes), np.concatenate(kinds)
        vertices[:, 0] += np.repeat(np.cumsum(advances) - advances, [len(each) for each in kinds])
    else:
        letters, font = _shaped(text)
        points, steps = text_to_path.get_text_path(font, letters)
        vertices, codes = np.reshape(points, (-1, 2)) / text_to_path.FONT_SCALE, np.array(steps)
    return Path(vertices - (width_of(text, bold) / 2, _CAPITALS / 2), codes)


class Lettering(Artist):
    """Labels, the most important first. One that finds no room is left out, and `crowded` then says so.

    So is one whose point is out of view, unless they may go `anywhere`.
    """

    zorder = 6

    def __init__(self, labels: Sequence[Label], crowded: str = "", anywhere: bool = False) -> None:
        super().__init__()
        self.labels, self.crowded, self.anywhere = labels, crowded, anywhere
        self.set_in_layout(False)

    def placed(self, dpi: float) -> tuple[list[tuple[Label, Bbox]], int]:
        """Return the labels in view that have room, with their boxes in pixels, and how many have none."""
        assert self.figure is not None
        view, page = (self.axes or self.figure).bbox.padded(1).extents, self.figure.bbox.extents
        points = self.get_transform().transform(np.reshape([label.at for label in self.labels], (-1, 2)))
        seen = ((points >= view[:2]) & (points <= view[2:])).all(axis=1) | self.anywhere
        taken, found = np.empty((len(points), 4)), list[tuple[Label, Bbox]]()
        for index in np.flatnonzero(seen).tolist():
            label, (x, y) = self.labels[index], points[index].tolist()
            size, gap, clear = label.size * dpi / 72, label.gap * dpi / 72, label.clearance * dpi / 72
            wide, tall = size * (width_of(label.text, label.bold) / 2 + _PAD), size * _HEIGHT / 2
            wide, tall = (tall, wide) if label.upright else (wide, tall)
            limits = page if label.box is None else view
            for across, up in label.sides:
                left = x + (across - 1) * wide + gap * min(max(across, -1), 1)
                left = max(min(left, limits[2] - 2 * wide), limits[0])
                low = y + (up - 1) * tall + gap * min(max(up, -1), 1)
                reach = left + 2 * wide + clear, low + 2 * tall + clear, clear - left, clear - low
                if not (taken[: len(found)] < reach).all(axis=1).any():
                    taken[len(found)] = left + 0.01, low + 0.01, 0.01 - left - 2 * wide, 0.01 - low - 2 * tall
                    found.append((label, Bbox.from_bounds(left, low, 2 * wide, 2 * tall)))
                    break
        return found, int(seen.sum()) - len(found)

    def draw(self, renderer: RendererBase) -> None:
        if not self.get_visible():
            return
        point = np.asarray(renderer.points_to_pixels(1.0)).item()
        found, left_out = self.placed(72 * point)
        if left_out and self.crowded:
            note = Label(None, self.crowded.format(left_out), colour=marks.GREY)
            wide = width_of(note.text) * note.size * point
            right = self.figure.bbox.x1 - 4 * point
            found.append((note, Bbox.from_bounds(right - wide, 2 * point, wide, note.size * point)))
        ink, frame = renderer.new_gc(), renderer.new_gc()
        ink.set_linewidth(0)
        ink.set_snap(False)
        frame.set_linewidth(0.25)
        frame.set_foreground(marks.GREY)
        for label, box in found:
            left, low, wide, tall = box.bounds
            if len(label.sides) > 1:
                at = self.get_transform().transform(label.at)
                nearest = np.clip(at, box.p0, box.p1)
                if np.hypot(*(nearest - at)) > (1.5 * label.gap + label.size / 2) * point:
                    renderer.draw_path(frame, Path([at, nearest]), Affine2D())
            if label.box is not None:
                renderer.draw_path(frame, Path.unit_rectangle(), _moved(wide, 0, tall, left, low), to_rgba(label.box))
            size, middle = label.size * point, (left + wide / 2, low + tall / 2)
            place = _moved(0, size, 0, *middle) if label.upright else _moved(size, 0, size, *middle)
            if len((outline := _outline(label.text, label.bold)).vertices):  # type: ignore[arg-type]
                renderer.draw_path(ink, outline, place, to_rgba(label.colour))
        ink.restore()
        frame.restore()
        self.stale = False


def _moved(across: float, turned: float, up: float, x: float, y: float) -> Affine2D:
    return Affine2D(np.array([[across, -turned, x], [turned, up, y], [0, 0, 1]], dtype=float))


def write(axes: Axes, labels: Sequence[Label], crowded: str = "") -> Lettering:
    """Add labels to some axes. `crowded` is a note for the foot of the figure, with {} for the count left out."""
    lettering = Lettering(labels, crowded)
    axes.add_artist(lettering)
    return lettering
