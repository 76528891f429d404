"""A quantity along a dragged line."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse

from fea.probes.points import PointActions, point_probe
from fea.solving.system import System
from slabmodel.basics.shapes import Array, left_of
from slabwright._plots.viewer.model.state import Line

_SAMPLES = 241


@dataclass(frozen=True, eq=False)
class Stations:
    """Even steps along a line, and the `rows` that read a quantity at those that are on the slab."""

    distances: Array
    on_slab: Array
    singular: Array
    rows: sparse.csr_array

    def spread(self, values: Array) -> Array:
        """Return values (curve, row) at every step, with NaN off the slab."""
        found = np.full((len(values), len(self.distances)), np.nan)
        found[:, self.on_slab] = values
        return found


def stations_along(system: System, line: Line, quantity: str) -> Stations:
    """Probe "moment" or "shear" across a line, per metre and facing to its right as a section does, or else "w"."""
    span = np.subtract(line.end, line.start)
    length = float(np.linalg.norm(span))
    steps = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    points = line.start + steps[:, None] * span
    on_slab = shapely.intersects_xy(system.plan.slab, points)
    singular = np.zeros(_SAMPLES, dtype=bool)
    if not on_slab.any():
        return Stations(length * steps, on_slab, singular, sparse.csr_array((0, system.slots.size)))
    probe = point_probe(system, points[on_slab, 0], points[on_slab, 1], PointActions)
    x, y = -left_of(span / length)
    parts = {"moment": {"mx": x * x, "my": y * y, "mxy": 2 * x * y}, "shear": {"vx": x, "vy": y}, "w": {"w": 1.0}}
    if quantity != "w":
        singular[on_slab] = probe.read(np.zeros(system.slots.size)).singular
    rows = sum(weight * probe.rows[name] for name, weight in parts[quantity].items())
    return Stations(length * steps, on_slab, singular, sparse.csr_array(rows))
