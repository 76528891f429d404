"""Columns put in their places: shapes, footprints and springs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from slabmodel.basics.directions import Axis
from slabmodel.basics.shapes import SNAP, Array, Geometry, axes_at, placed
from slabmodel.parts.members import Capital, Column, Drop, Upright, sides
from slabmodel.parts.slab import Grid
from slabmodel.placed.stiffness import storey_stiffness

_ROUND_SIDES = 24

ColumnPlace = tuple[int, Column, tuple[float, float]]
"""A column's index among the floor's tables, the table, and one centre that it gives."""


def sites(columns: Sequence[Column], grid: Grid | None) -> list[ColumnPlace]:
    """Expand `at = "grid"` row by row. A column given at a point replaces any grid column that it overlaps."""
    single = [(index, column, column.at) for index, column in enumerate(columns) if column.at != "grid"]
    taken = shapely.STRtree([shape_of(column, centre, column.angle) for _, column, centre in single])
    found: list[ColumnPlace] = []
    for index, column in enumerate(columns):
        if column.at != "grid":
            found.append((index, column, column.at))
        elif grid:
            for centre in ((x, y) for y in grid.y for x in grid.x):
                if not taken.query(shape_of(column, centre, column.angle), "intersects").size:
                    found.append((index, column, centre))
    return found


def shape_of(part: Column | Capital | Drop, centre: tuple[float, float], angle: float) -> Geometry:
    """Return the outline in plan. A circle becomes its inscribed 24-sided polygon."""
    if part.size:
        shape = shapely.box(-part.size[0] / 2, -part.size[1] / 2, part.size[0] / 2, part.size[1] / 2)
    else:
        assert not isinstance(part, Drop)
        shape = shapely.Point(0, 0).buffer(sides(part)[0] / 2, quad_segs=_ROUND_SIDES // 4)
    return placed(shape, angle, centre)


def restraint(
    upright: Upright, rigidity: float, rigid: float = 0, flare: float = 0, sunk: float = 0
) -> tuple[float, float]:
    """Return the rotational stiffness from below and from above. One given outright counts as from below.

    The storey below starts with a `rigid` length and a `flare`. That above is longer by `sunk`.
    """
    if upright.rotation is not None:
        given = upright.rotation
        return (math.inf if given == "fixed" else 0.0 if given == "free" else float(given)), 0.0
    below = storey_stiffness(rigidity, upright.below, upright.far_end[0], rigid, flare) if upright.below else 0
    above = storey_stiffness(rigidity, upright.above + sunk, upright.far_end[1]) if upright.above else 0
    return below, above


def axial_stiffness(upright: Upright, modulus: float, area: float) -> float:
    """Return the vertical stiffness: EA/h of the storey below if it shortens, and otherwise infinite."""
    return modulus * area / upright.below if upright.shortening and upright.below else math.inf


@dataclass(frozen=True)
class PlacedColumn:
    """One column. Its `head` is its capital's outline, or else its own; `footprint` is the slab over that."""

    name: str
    table: Column
    centre: tuple[float, float]
    head: Geometry
    footprint: Geometry
    modulus: float  # kPa
    slab_thickness: float
    soffit: float  # thickness of the slab or drop at the column
    downstand: float  # of the deepest beam, band or drop there, below the slab

    @property
    def axes(self) -> Array:
        """The column's own axes, as rows."""
        return axes_at(self.table.angle)

    @property
    def is_round(self) -> bool:
        """Whether the head is a circle."""
        return (self.table.capital or self.table).size is None

    @property
    def inertias(self) -> tuple[float, float]:
        """The shaft's second moments of area, for bending along each of its own axes."""
        first, second = sides(self.table)
        if self.table.size is None:
            return (math.pi * first**4 / 64,) * 2
        return second * first**3 / 12, first * second**3 / 12

    @property
    def flare(self) -> float:
        """The depth of the capital."""
        capital = self.table.capital
        if capital is None:
            return 0.0
        return capital.depth or max(a - b for a, b in zip(sides(capital), sides(self.table), strict=True)) / 2

    @property
    def joint(self) -> float:
        """The distance from the mid-depth of the slab, or of the drop, down to its soffit."""
        return self.soffit / 2

    @property
    def vertical(self) -> float:
        """The vertical stiffness, in kN/m."""
        area = math.prod(sides(self.table)) * (1 if self.table.size else math.pi / 4)
        return axial_stiffness(self.table, self.modulus, area)

    @property
    def rotational(self) -> Array:
        """The rotational stiffness in kNm/rad, as (own axis, storey below or above).

        Half of a downstand is taken from the storey below and given to that above. The rule is fitted to solid models,
        in which the floor also thrusts against the lower storey.
        """
        rigid = max(self.joint if self.table.capital else 0.0, self.downstand / 2)
        return np.array(
            [restraint(self.table, self.modulus * i, rigid, self.flare, self.downstand / 2) for i in self.inertias]
        )

    def cracking_rotation(self, axis: Axis) -> float:
        """Return the rotation along one of its axes that cracks a storey of unit tensile strength, or infinity."""
        if not (self.table.below or self.table.above):
            return math.inf
        return float(2 * self.inertias[axis] / sides(self.table)[axis] / self.rotational[axis].max())

    def reach(self, direction: Array) -> float:
        """Return the distance from the centre to the face. A circle counts as the square of equal area."""
        widths = np.array(sides(self.table.capital or self.table))
        if self.is_round:
            return float(widths[0] * math.sqrt(math.pi) / 4)
        return float(np.abs(self.axes @ direction) @ widths / 2)

    def shaft_reach(self, direction: Array) -> float:
        """Return the distance from the centre to the face of the shaft, below any capital."""
        return replace(self, table=self.table.replace(capital=None)).reach(direction)

    def support_length(self, direction: Array) -> float:
        """Return a_sup of AS 3600: from the centre to where 45 degrees from the shaft meets the slab's soffit."""
        spread = min(self.reach(direction), self.shaft_reach(direction) + self.flare)
        spread += max(self.soffit - self.slab_thickness, 0.0)
        drop = self.table.drop
        return min(spread, float(np.abs(self.axes @ direction) @ drop.size) / 2) if drop else spread


def clashes(columns: Sequence[PlacedColumn]) -> list[tuple[PlacedColumn, PlacedColumn]]:
    """Return the pairs of columns whose footprints touch."""
    shapes = np.array([column.footprint for column in columns], dtype=object)
    pairs = shapely.STRtree(shapes).query(shapes, "dwithin", distance=2 * SNAP).T
    return [(columns[first], columns[second]) for first, second in pairs if first < second]
