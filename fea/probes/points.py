"""Deflection, moments and shears at points."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar, Generic

import numpy as np
from scipy import sparse

from fea.elements.batch import sparse_from
from fea.probes.sampling import Samples, X, Y
from fea.solving.system import System
from slabmodel.basics.arguments import Value
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Array, as_lengths
from slabmodel.basics.tables import Tabular, frozen
from slabmodel.loading import wood_armer
from slabmodel.results.probe import Probe

UNITS = {
    "w": "m",
    "vx": "kN/m",
    "vy": "kN/m",
    "angle": "degrees",
    "pressure": "kPa",
    "cracked_bottom": "ζ",
    "cracked_top": "ζ",
}
"""The unit of each field that is not a moment per metre."""


def unit_of(field: str) -> str:
    """Return the unit of a field, or of its extreme ("w_max")."""
    return UNITS.get(field.removesuffix("_max").removesuffix("_min"), "kNm/m")


def field_columns(values: object, names: tuple[str, ...]) -> dict[str, Any]:
    """Return fields as table columns, with deflection in mm."""
    columns = {f"{name} (mm)" if name == "w" else f"{name} ({unit_of(name)})": getattr(values, name) for name in names}
    return {heading: 1000 * value if heading == "w (mm)" else value for heading, value in columns.items()}


LINEAR = ("w", "mx", "my", "mxy", "vx", "vy")
WOOD_ARMER = ("mx_bottom", "my_bottom", "mx_top", "my_top")
FIELDS = (*LINEAR, "m1", "m2", "angle", *WOOD_ARMER)


@dataclass(frozen=True, eq=False)
class PointActions(Tabular, Generic[Value]):
    """Deflection (m), moments (kNm/m) and shears (kN/m): numbers, or arrays shaped like the points.

    `singular` marks points over a column, or within one slab thickness of a singular point. Moments and
    shears there are not design values: use totals across a section. `pressure` is that on a bed, in kPa, or None if the
    floor has no beds.
    """

    x: Value
    y: Value
    w: Value
    mx: Value
    my: Value
    mxy: Value
    vx: Value
    vy: Value
    singular: Value  # true or false
    pressure: Value | None = None

    _shown: ClassVar[tuple[str, ...]] = LINEAR

    def _columns(self) -> dict[str, Any]:
        return {
            "x (m)": self.x,
            "y (m)": self.y,
            **field_columns(self, self._shown + (() if self.pressure is None else ("pressure",))),
            "singular": self.singular,
        }


class PointValues(PointActions[Value]):
    """The actions under one loading, with the principal and Wood-Armer moments that follow from them."""

    _shown = FIELDS

    @property
    def m1(self) -> Value:
        """The greater principal moment."""
        return frozen((self.mx + self.my) / 2 + np.hypot((self.mx - self.my) / 2, self.mxy))

    @property
    def m2(self) -> Value:
        """The lesser principal moment."""
        return frozen(self.mx + self.my - self.m1)

    @property
    def angle(self) -> Value:
        """The direction of the bars that would resist `m1`, in degrees anticlockwise from x."""
        return frozen(np.degrees(np.arctan2(2 * self.mxy, self.mx - self.my) / 2))

    @property
    def mx_bottom(self) -> Value:
        """The Wood-Armer moment for bottom bars along x."""
        return frozen(wood_armer.sagging(*np.array([self.mx, self.my, self.mxy])))

    @property
    def my_bottom(self) -> Value:
        """The Wood-Armer moment for bottom bars along y."""
        return frozen(wood_armer.sagging(*np.array([self.my, self.mx, self.mxy])))

    @property
    def mx_top(self) -> Value:
        """The Wood-Armer moment for top bars along x, negative like every hogging moment."""
        return frozen(wood_armer.hogging(*np.array([self.mx, self.my, self.mxy])))

    @property
    def my_top(self) -> Value:
        """The Wood-Armer moment for top bars along y, negative like every hogging moment."""
        return frozen(wood_armer.hogging(*np.array([self.my, self.mx, self.mxy])))


def point_probe(system: System, x: object, y: object, wrap: type[PointActions]) -> Probe[Any]:
    """Probe points. On an edge between triangles, take the mean of those in the thickest slab off columns."""
    xs, ys = as_lengths(x, "x"), as_lengths(y, "y")
    try:
        xs, ys = np.broadcast_arrays(xs, ys)
    except ValueError:
        raise RequestError(f"x and y have shapes {xs.shape} and {ys.shape}. Give one y for each x.") from None
    mesh = system.mesh
    points = np.column_stack([xs.ravel(), ys.ravel()]) - mesh.origin
    point, triangle = mesh.locate(points)
    rank, best = mesh.thickness[triangle] * (mesh.column[triangle] < 0), np.zeros(len(points))
    np.maximum.at(best, point, rank)
    point, triangle = point[rank == best[point]], triangle[rank == best[point]]
    return averaged_probe(system, xs, ys, point, triangle, mesh.reference(triangle, points[point]), wrap)


def averaged_probe(
    system: System,
    xs: Array,
    ys: Array,
    point: Array,
    triangle: Array,
    reference: Array,
    wrap: type[PointActions],
) -> Probe[Any]:
    """Probe points, each as the mean over the triangles paired with it."""
    mesh = system.mesh
    weight = 1 / np.bincount(point, minlength=xs.size)[point]
    samples = Samples(system, triangle, reference[:, None], weight[:, None], point, xs.size)
    singular = np.zeros(xs.size, dtype=bool)
    places = np.column_stack([xs.ravel(), ys.ravel()])[point] - mesh.origin
    singular[point[mesh.near_singular(places, mesh.thickness[triangle]) | (mesh.column[triangle] >= 0)]] = True

    rows, lifts = _linear_rows(samples), np.zeros(xs.size, dtype=bool)
    if system.plan.beds:
        rows["pressure"], lifts = _pressure_rows(samples)

    def wrapped(found: dict[str, Array]) -> PointActions:
        if "pressure" in found:
            found["pressure"] = np.where(lifts, np.maximum(found["pressure"], 0), found["pressure"])
        fields = {name: frozen(values.reshape(xs.shape)) for name, values in found.items()}
        return wrap(x=frozen(xs), y=frozen(ys), singular=frozen(singular.reshape(xs.shape)), **fields)

    return Probe(rows, wrapped)


def _linear_rows(samples: Samples) -> dict[str, sparse.csr_array]:
    moments = {"mx": samples.moment(X, X), "my": samples.moment(Y, Y), "mxy": samples.moment(X, Y)}
    return {"w": samples.deflection(), **moments, "vx": samples.shear(X), "vy": samples.shear(Y)}


def _pressure_rows(samples: Samples) -> tuple[sparse.csr_array, Array]:
    """Return each point's pressure on its bed, and whether that bed lifts. At a bed's edge it is that just inside."""
    plan, unknowns = samples.system.plan, samples.system.unknowns
    bed_of = np.full(samples.system.mesh.count, -1)
    for index, triangles in enumerate(unknowns.bed_triangles):
        bed_of[triangles] = index
    bed = bed_of[samples.triangle]
    count = np.maximum(np.bincount(samples.row, bed >= 0, samples.count), 1)
    stiffness = np.array([*(each.vertical for each in plan.beds), 0])[bed] / count[samples.row]
    ground = unknowns.ground[len(plan.columns) + len(plan.bearings) :][bed]
    sunk = replace(samples, weight=stiffness[:, None]).deflection()
    lifts = np.bincount(samples.row, np.array([*(each.lifts for each in plan.beds), False])[bed], samples.count) > 0
    return sunk - sparse_from(samples.row, ground, stiffness, sunk.shape), lifts
