"""Puts each label beside its line, clear of every other."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
import shapely
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from slabmodel.basics.shapes import Array, Geometry, axes_at, bearing_of, left_of, placed

FONT = "DejaVu Sans"
CAPITALS = 0.73
"""Their height, as a share of the font's size."""

_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8, 0.05, 0.95)
_LINE = 1.7  # capitals' heights, for each row of text


class Label(NamedTuple):
    """Text by its centre and its angle in degrees. If it is far from its line, a `leader` joins them."""

    text: str
    at: Array
    angle: float
    box: Geometry
    leader: Geometry | None


class Labeller:
    """`height` is that of capitals, in m. Labels avoid the `lines` where they can, and the `solids` more so."""

    def __init__(self, height: float, lines: Sequence[Geometry], solids: Sequence[Geometry]) -> None:
        self.height, self._lines, self._solids = height, shapely.STRtree(lines), shapely.STRtree(solids)
        self._taken: list[Geometry] = []

    def place(self, text: str, line: Geometry) -> Label:
        """Return the best free place for a label."""
        measured = "".join(letter if letter.isascii() or letter == "\u00d7" else "MM" for letter in text)
        width = text_to_path.get_text_width_height_descent(measured, FontProperties(family=FONT, size=100), False)[0]
        half = self.height * np.array([width / (200 * CAPITALS) + 0.4, _LINE / 2])
        for ring in count():
            found = [(cost, label) for cost, label in self._around(text, line, half, ring) if self._is_free(label.box)]
            if found:
                break
        label = min(found, key=lambda each: each[0] + self._crossings(each[1].box))[1]
        self._taken.append(label.box)
        return label

    def _around(self, text: str, line: Geometry, half: Array, ring: int) -> Iterator[tuple[float, Label]]:
        """Yield places on both sides of a line, each with a cost. Each ring is three rows further out."""
        for share in _SHARES:
            before, foot, after = shapely.get_coordinates(
                shapely.line_interpolate_point(line, [share - 0.01, share, share + 0.01], normalized=True)
            )
            angle = float((bearing_of(after - before) + 89) % 180 - 89)
            for row in range(3 * ring, 3 * ring + 3):
                for side in (1, -1):
                    outward = side * left_of(axes_at(angle)[0])
                    at = foot + (2 * row + 1.1) * half[1] * outward
                    leader = shapely.LineString([foot, at - 0.8 * half[1] * outward]) if row else None
                    box = placed(shapely.box(*-half, *half), angle, at)
                    yield 2.2 * row + 0.2 * (side < 0) + abs(share - 0.5), Label(text, at, angle, box, leader)

    def _is_free(self, box: Geometry) -> bool:
        return not shapely.intersects(box, self._taken).any()

    def _crossings(self, box: Geometry) -> float:
        return len(self._lines.query(box, "intersects")) + 4 * len(self._solids.query(box, "intersects"))
