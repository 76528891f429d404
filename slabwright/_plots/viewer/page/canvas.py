"""A clear sheet to paint on, which remembers its words and its buttons.

It is painted with Pillow, which sets text ten times as fast as matplotlib and reads none of it as markup.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
from matplotlib.font_manager import FontProperties, findfont
from PIL import Image, ImageDraw, ImageFont

from slabmodel.basics.shapes import Array
from slabwright._plots import fonts, marks
from slabwright._plots.viewer.model.camera import Box
from slabwright._plots.viewer.model.state import State

PAPER, RULE, CAUTION = "#f3f4f5", "#d5dade", "#9a4a00"
_BEFORE = {"left": 0, "centre": 0.5, "right": 1}  # the share of some text that comes before its place
_FINER = 3  # times, at which lines are drawn before they are shrunk to smooth them


class Button(NamedTuple):
    """A box that does something when it is clicked: a step of the state, or what a key does."""

    name: str
    box: Box
    action: Callable[[State], State] | str


class Words(NamedTuple):
    """Text, and the pixel that it is set at."""

    text: str
    x: float
    y: float


@lru_cache(32)
def _font(family: str, size: float, bold: bool) -> ImageFont.FreeTypeFont:
    if family == fonts.FAMILY:
        return ImageFont.truetype(fonts.BOLD if bold else fonts.PLAIN, size)
    return ImageFont.truetype(str(findfont(FontProperties(family=[family]))), size)


def _runs(text: str, size: float, bold: bool) -> list[tuple[str, ImageFont.FreeTypeFont]]:
    """Split text into parts that one font can set."""
    text, families = fonts.drawable(text)
    if len(families) == 1:
        return [(text, _font(fonts.FAMILY, size, bold))]
    parts = groupby(text, lambda letter: fonts.drawable(letter)[1][-1])
    return [("".join(letters), _font(family, size, bold)) for family, letters in parts]


class Canvas:
    """Takes places in the page's own pixels, each of which is `density` pixels of the screen."""

    def __init__(self, size: tuple[int, int], density: float) -> None:
        self.image, self._density = Image.new("RGBA", size, (255, 255, 255, 0)), density
        self._draw = ImageDraw.Draw(self.image)
        self.words: list[Words] = []
        self.buttons: list[Button] = []

    def box(self, box: Box, fill: str | None, edge: str | None = None, radius: float = 0) -> None:
        """Paint a rectangle."""
        corners = [round(self._density * each) for each in box]
        self._draw.rounded_rectangle(corners, self._density * radius, fill, edge, max(round(self._density), 1))

    def polygon(self, pixels: Array, fill: str, edge: str | None = None) -> None:
        """Fill a shape."""
        self._draw.polygon((self._density * pixels).ravel().tolist(), fill, edge)

    def line(self, pixels: Array, colour: str, width: float = 1.5) -> None:
        """Draw a smooth line through pixels (point, xy)."""
        pixels, width = self._density * np.asarray(pixels), self._density * width
        low = np.maximum(np.floor(pixels.min(axis=0) - width), 0).astype(int)
        size = np.minimum(np.ceil(pixels.max(axis=0) + width), self.image.size).astype(int) - low
        if size.min() > 0:
            mask = Image.new("L", tuple((_FINER * size).tolist()))
            ImageDraw.Draw(mask).line((_FINER * (pixels - low)).ravel().tolist(), 255, round(_FINER * width), "curve")
            self.image.paste(colour, tuple(low.tolist()), mask.reduce(_FINER))

    def width(self, text: str, size: float, bold: bool = False) -> float:
        """Return the width of some text."""
        return sum(font.getlength(part) for part, font in _runs(text, self._density * size, bold)) / self._density

    def text(
        self,
        text: str,
        at: tuple[float, float] | Array,
        size: float = 13,
        colour: str = marks.INK,
        *,
        align: str = "left",
        bold: bool = False,
        room: float = np.inf,
    ) -> None:
        """Write one line. If it needs more `room` it is set smaller, and then cut short with an ellipsis."""
        text = " ".join(text.split())[:500]
        while size > 10 and self.width(text, size, bold) > room:
            size -= 1
        while len(text) > 1 and (wide := self.width(text, size, bold)) > room:
            text = text[: min(len(text) - 2, int(len(text) * room / wide))] + "…"
        x, y = self._density * (at[0] - _BEFORE[align] * self.width(text, size, bold)), self._density * at[1]
        for part, font in _runs(text, self._density * size, bold):
            self._draw.text((round(x), y), part, colour, font, "lm")
            x += font.getlength(part)
        self.words.append(Words(text, float(at[0]), float(at[1])))

    def paragraph(self, text: str, box: Box, size: float = 12, colour: str = marks.GREY) -> float:
        """Write text in lines down a box, and return the height at which it ends."""
        lines, pitch, room = [""], 1.4 * size, box.size[0]
        for word in text.split():
            is_last = (len(lines) + 1) * pitch > box.size[1]
            if lines[-1] and not is_last and self.width(f"{lines[-1]} {word}", size) > room:
                lines.append(word)
            else:
                lines[-1] = f"{lines[-1]} {word}".strip()
        for index, line in enumerate(lines):
            self.text(line, (box.left, box.top + (index + 0.5) * pitch), size, colour, room=room)
        return box.top + len(lines) * pitch
