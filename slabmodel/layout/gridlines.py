"""Two sets of lines at right angles, at any bearing."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from slabmodel.basics.directions import Axis
from slabmodel.basics.shapes import Array, Geometry, axes_at

Lines = tuple[tuple[float, ...], tuple[float, ...]]

OFF_LINE = 0.1
"""How far a support may stand from its row, as a share of the span. AS 3600 Clause 6.10.4.1."""


@dataclass(frozen=True, eq=False)
class Gridlines:
    """Lines at rising distances along two axes, which are x and y turned by `angle` degrees about the origin.

    `stops` are those of the `lines` at which every strip ends a span.
    """

    angle: float
    lines: Lines
    stops: Lines

    @cached_property
    def axes(self) -> Array:
        """The two axes, as rows."""
        return axes_at(self.angle)

    def local(self, shape: Geometry) -> Geometry:
        """Return a shape as measured along the axes."""
        return shapely.transform(shape, lambda points: points @ self.axes.T) if self.angle else shape

    def placed(self, shape: Geometry) -> Geometry:
        """Return a shape that was measured along the axes, in the floor's coordinates."""
        return shapely.transform(shape, lambda points: points @ self.axes) if self.angle else shape

    def leeway(self, axis: Axis) -> Array:
        """Return how far a support may stand from each line: a tenth of the longer span beside it."""
        lines = self.lines[axis]
        spans = np.diff(lines, prepend=lines[0], append=lines[-1])
        return OFF_LINE * np.maximum(spans[:-1], spans[1:])

    def stop_near(self, axis: Axis, distance: float) -> float | None:
        """Return the stop that a support at some distance along an axis belongs to, if any."""
        index = int(np.abs(np.subtract(self.lines[axis], distance)).argmin())
        line = self.lines[axis][index]
        return line if line in self.stops[axis] and abs(line - distance) <= self.leeway(axis)[index] else None
