"""A quantity for each layer of bars, mapped over the floor."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from scipy import ndimage

from slabmodel.basics.directions import LAYERS, Axis, Face
from slabmodel.basics.shapes import Array, axes_at
from slabmodel.basics.tables import Tabular
from slabmodel.plan.plan import Plan
from slabmodel.sliding.tracks import TrackLayout


@dataclass(frozen=True, eq=False)
class LayerMap(Tabular):
    """The greatest value in each small square of the plan, whose centres are `x` and `y`.

    `values` are (bottom or top, x or y bars, row, column) in `unit`, and NaN off the slab. The squares, like
    the floor's first bars, are turned by `angle`.
    """

    title: str
    unit: str
    angle: float
    x: Array
    y: Array
    values: Array
    inner: Plan = field(repr=False)

    def _columns(self) -> dict[str, Any]:
        on_slab = ~np.isnan(self.values[0, 0])
        return {"x (m)": self.x[on_slab], "y (m)": self.y[on_slab]} | {
            f"{face.word} {axis.word} ({self.unit})": self.values[face, axis][on_slab] for face, axis in LAYERS
        }


class Canvas:
    """Gathers values at points into a map."""

    def __init__(self, layout: TrackLayout) -> None:
        self.plan, self.angle, self.step = layout.plan, layout.steel.plain_angle, 1.01 * layout.spacing
        self.axes = axes_at(self.angle)
        corners = shapely.get_coordinates(self.plan.slab) @ self.axes.T
        self.low = corners.min(axis=0)
        self.values = np.zeros((2, 2, *(np.ptp(corners, axis=0) // self.step + 2).astype(int)))

    def paint(self, face: Face, axis: Axis, points: Array, values: Array) -> None:
        """Raise a layer's squares to the values at some points (point, xy)."""
        square = np.maximum((points @ self.axes.T - self.low) // self.step, 0).astype(int)
        np.maximum.at(self.values[face, axis], tuple(square.T), values)

    def finished(self, title: str, unit: str) -> LayerMap:
        """Return the map. Each square takes its neighbours' values too, so that it holds out to its own edges."""
        centres = (self.low + self.step * (np.moveaxis(np.indices(self.values.shape[2:]), 0, -1) + 0.5)) @ self.axes
        near = shapely.intersects_xy(self.plan.slab.buffer(0.71 * self.step), centres[..., 0], centres[..., 1])
        values = np.where(near, ndimage.maximum_filter(self.values, (1, 1, 3, 3)), np.nan)
        return LayerMap(title, unit, self.angle, centres[..., 0], centres[..., 1], values, self.plan)
