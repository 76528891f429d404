"""Where the floor is on the screen. Pixels count from the top left."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from slabmodel.basics.shapes import Array

_DEGREES_PER_PIXEL = 0.3


class Box(NamedTuple):
    """A rectangle of the screen."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def centre(self) -> Array:
        """Its middle."""
        return np.array([self.left + self.right, self.top + self.bottom]) / 2

    @property
    def size(self) -> Array:
        """Its width and height."""
        return np.array([self.right - self.left, self.bottom - self.top])

    def holds(self, pixel: Array) -> bool:
        """Return whether a pixel is within it."""
        return bool(self.left <= pixel[0] <= self.right and self.top <= pixel[1] <= self.bottom)

    def grown(self, by: float) -> "Box":
        """Return it with a margin, which may be negative."""
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)


@dataclass(frozen=True)
class Camera:
    """A parallel view: from above in plan, and from `turn` and `tilt` degrees on the deflected shape."""

    deflected: bool = False
    zoom: float = 1.0
    shift: tuple[float, float] = (0.0, 0.0)  # pixels
    turn: float = -27.0
    tilt: float = 35.0

    def moved(self, by: Array) -> Self:
        """Slide the floor by some pixels."""
        return replace(self, shift=(self.shift[0] + by[0], self.shift[1] + by[1]))

    def turned(self, by: Array) -> Self:
        """Swing round the floor, staying above it."""
        turn, tilt = _DEGREES_PER_PIXEL * by
        return replace(self, turn=self.turn - turn, tilt=float(np.clip(self.tilt + tilt, 10, 90)))

    def zoomed(self, factor: float, about: Array) -> Self:
        """Zoom, keeping still what is `about` pixels from the middle of the view."""
        zoom = float(np.clip(self.zoom * factor, 0.5, 100))
        return replace(self, zoom=zoom).moved((self.shift - about) * (zoom / self.zoom - 1))


@dataclass(frozen=True)
class Projection:
    """A camera's view of a floor with some `bounds`, fitted into a `box`."""

    camera: Camera
    bounds: tuple[float, float, float, float]
    box: Box

    @cached_property
    def middle(self) -> Array:
        """The middle of the floor, from which the scene is measured: OpenGL has too few digits for survey ones."""
        return np.reshape(self.bounds, (2, 2)).mean(axis=0)

    @cached_property
    def axes(self) -> Array:
        """The directions (right, up or towards the eye; xyz)."""
        turn, tilt = np.radians([self.camera.turn, self.camera.tilt] if self.camera.deflected else [0, 90])
        right = np.array([np.cos(turn), np.sin(turn), 0])
        up = np.array([-np.sin(turn) * np.sin(tilt), np.cos(turn) * np.sin(tilt), np.cos(tilt)])
        return np.array([right, up, np.cross(right, up)])

    @cached_property
    def scale(self) -> float:
        """Pixels per metre. It does not change as the deflected shape is turned."""
        size = np.ptp(np.reshape(self.bounds, (2, 2)), axis=0)
        spread = np.hypot(*size) * np.array([0.95, 0.7]) if self.camera.deflected else size
        return float(self.camera.zoom * min(self.box.size / spread))

    def pixels(self, points: ArrayLike, heights: ArrayLike = 0.0) -> Array:
        """Return where points (..., xy) of the floor appear."""
        across = (np.asarray(points) - self.middle) @ self.axes[:2, :2].T + np.multiply.outer(heights, self.axes[:2, 2])
        return self.box.centre + self.camera.shift + self.scale * across * [1, -1]

    def on_plane(self, pixel: ArrayLike) -> Array:
        """Return the point of the undeflected floor's plane that a pixel shows."""
        across = (np.asarray(pixel) - self.box.centre - self.camera.shift) * [1, -1] / self.scale
        return self.middle + np.linalg.solve(self.axes[:2, :2], across)

    def on_surface(self, pixel: Array, points: Array, heights: Array, cells: Array) -> Array | None:
        """Return the nearest point to the eye that a pixel shows of some triangles, if it shows any."""
        x, y = (self.pixels(points, heights) - pixel).T[:, cells]  # (cell, corner)
        areas = np.roll(x, -1, 1) * np.roll(y, -2, 1) - np.roll(x, -2, 1) * np.roll(y, -1, 1)
        is_hit = ((areas >= 0).all(axis=1) | (areas <= 0).all(axis=1)) & areas.any(axis=1)
        if not is_hit.any():
            return None
        shares = areas[is_hit] / areas[is_hit].sum(axis=1, keepdims=True)
        hits = np.einsum("nc,ncx->nx", shares, np.column_stack([points - self.middle, heights])[cells[is_hit]])
        return self.middle + hits[np.argmax(hits @ self.axes[2]), :2]
