"""Turns values on triangles into pixels. The triangles are traced once, and then serve for every field.

Contouring them takes ten times as long, and OpenGL is slow to start where there is no graphics card.
"""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.image import AxesImage
from matplotlib.transforms import IdentityTransform

from slabmodel.basics.shapes import Array


def _counting(firsts: Array, counts: Array) -> Array:
    """Return runs of consecutive integers, one after another."""
    return np.repeat(firsts - np.cumsum(counts, dtype=np.int32) + counts, counts) + np.arange(
        counts.sum(), dtype=np.int32
    )


def _owners(corners: Array, width: int, height: int) -> Array:
    """Return the last triangle over each pixel's centre, or -1. Corners (xy, corner, triangle) are in order of y."""
    first, last = np.ceil(corners[1, ::2]).clip(0, height).astype(np.int32)
    triangle, row = np.repeat(np.arange(len(first), dtype=np.int32), last - first), _counting(first, last - first)
    (x0, x1, x2), (y0, y1, y2) = corners.take(triangle, axis=2)
    with np.errstate(divide="ignore", invalid="ignore"):
        long = x0 + (row - y0) * ((x2 - x0) / (y2 - y0))
        short = np.where(row < y1, x0 + (row - y0) * ((x1 - x0) / (y1 - y0)), x1 + (row - y1) * ((x2 - x1) / (y2 - y1)))
    left, right = (np.ceil(side(long, short)).clip(0, width).astype(np.int32) for side in (np.minimum, np.maximum))
    owner = np.full(height * width, -1, dtype=np.int32)
    owner[_counting(row * width + left, right - left)] = np.repeat(triangle, right - left)
    return owner.reshape(height, width)


class Raster:
    """Triangles over a picture, whose rows count upward. Points are in pixels, and a later cell hides an earlier."""

    def __init__(self, points: Array, cells: Array, width: int, height: int) -> None:
        centred = (points - 0.5).T.astype(np.float32)
        self._cells = np.take_along_axis(cells, np.argsort(centred[1][cells], axis=1), axis=1).T.copy()
        corners = centred[:, self._cells]
        self._owner = _owners(corners, width, height).astype(np.intp)
        self.covered = self._owner >= 0
        (x0, x1, x2), (y0, y1, y2) = corners
        area = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0)
        self._slopes = np.array([[y2 - y0, y0 - y1], [x0 - x2, x1 - x0]]) / np.where(area == 0, np.inf, area)
        self._across = np.arange(width, dtype=np.float32) - x0.take(self._owner)
        self._up = np.arange(height, dtype=np.float32)[:, None] - y0.take(self._owner)

    def sample(self, values: Array) -> Array:
        """Return values at the points as values at the pixels (row, column). Those not `covered` mean nothing."""
        corners = values.astype(np.float32)[self._cells]
        along_x, along_y = (self._slopes * (corners[1:] - corners[0])).sum(axis=1)
        found = along_x.take(self._owner)
        found *= self._across
        found += along_y.take(self._owner) * self._up
        found += corners[0].take(self._owner)
        return found


class Pixels(AxesImage):
    """Bytes (row, column, RGBA) over (left, right, low, high). Drawn at their own size, they skip resampling."""

    def __init__(self, axes: Axes, pixels: Array, extent: tuple[float, float, float, float]) -> None:
        super().__init__(axes, origin="lower", extent=extent, zorder=1)
        self.pixels = pixels
        self.set_data(pixels)

    def make_image(self, renderer: Any, magnification: float = 1.0, unsampled: bool = False) -> Any:
        assert self.axes is not None
        low, high = self.axes.transData.transform(np.reshape(self.get_extent(), (2, 2)).T)
        if unsampled or magnification != 1 or np.abs(high - low - self.pixels.shape[1::-1]).max() > 0.1:
            return super().make_image(renderer, magnification, unsampled)
        return self.pixels, round(low[0]), round(low[1]), IdentityTransform()
