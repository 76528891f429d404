"""The actions on each rib of a ribbed or waffle slab."""

from dataclasses import dataclass
from typing import Any, Generic

import numpy as np
from scipy import sparse

from fea.probes.points import PointActions, point_probe
from fea.solving.system import System
from slabmodel.basics.arguments import Value
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Array, as_lengths, axes_at
from slabmodel.basics.tables import Tabular, frozen
from slabmodel.basics.wording import place
from slabmodel.results.probe import Probe


@dataclass(frozen=True, eq=False)
class RibValues(Tabular, Generic[Value]):
    """The moment (kNm) and shear (kN) in one rib along each of the ribs' own axes, or NaN where none runs that way."""

    x: Value
    y: Value
    moment_x: Value
    moment_y: Value
    shear_x: Value
    shear_y: Value

    def _columns(self) -> dict[str, Any]:
        actions = {"moment": "kNm", "shear": "kN"}.items()
        return {"x (m)": self.x, "y (m)": self.y} | {
            f"{action} {axis} ({unit})": getattr(self, f"{action}_{axis}") for action, unit in actions for axis in "xy"
        }


def rib_probe(system: System, x: object, y: object) -> Probe[RibValues[Any]]:
    """Probe the ribs at some points."""
    plate = point_probe(system, x, y, PointActions).rows
    xs, ys = np.broadcast_arrays(as_lengths(x, "x"), as_lengths(y, "y"))
    points, thickness = np.column_stack([xs.ravel(), ys.ravel()]), system.plan.plate_thickness
    zones = thickness.ribbed_at(points)
    if (zones < 0).any():
        raise RequestError(
            f"There are no ribs at {place(points[zones < 0][0])}. Choose a point in a zone that has them."
        )
    ribs = [each for zone in zones if (each := thickness.ribs[zone])]
    spacing, runs = np.array([each.table.spacing for each in ribs]), np.array([each.runs for each in ribs])
    axes, rows, known = np.array([axes_at(each.table.angle) for each in ribs]), {}, {}
    for index, axis in enumerate("xy"):
        cos, sin = axes[:, index].T
        terms = {"moment": {"mx": cos**2, "my": sin**2, "mxy": 2 * cos * sin}, "shear": {"vx": cos, "vy": sin}}
        for action, shares in terms.items():
            rows[f"{action}_{axis}"] = sum(sparse.diags_array(spacing * each) @ plate[n] for n, each in shares.items())
            known[f"{action}_{axis}"] = runs[:, index]

    def wrapped(found: dict[str, Array]) -> RibValues:
        actions = {name: frozen(np.where(known[name], each, np.nan).reshape(xs.shape)) for name, each in found.items()}
        return RibValues(frozen(xs), frozen(ys), **actions)

    return Probe(rows, wrapped)
