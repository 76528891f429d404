"""A floor laid out as geometry, which is what the analyses work from."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import shapely

from slabmodel.basics.shapes import SNAP, Array, Geometry, overlap
from slabmodel.basics.units import KPA_PER_MPA
from slabmodel.layout.gridlines import Gridlines
from slabmodel.layout.panels import Panels, panels_of
from slabmodel.layout.rows import grid_fault, read_rows
from slabmodel.loading.combinations import LoadPieces
from slabmodel.parts.floor_tables import FloorTables
from slabmodel.parts.loads import SELF_WEIGHT, Load
from slabmodel.placed.beams import PlacedBeam, crossings_of
from slabmodel.placed.bearings import Bearing, Bed
from slabmodel.placed.columns import PlacedColumn
from slabmodel.placed.holders import Holders
from slabmodel.placed.spreading import spread
from slabmodel.plan.thickness import Thicknesses

SLAB_WEIGHT, SITE_LOAD = "slab's weight", "load on young slab"
"""The cases that a plan has while the floor is being built."""


@dataclass(frozen=True, eq=False)
class Plan:
    """What the analyses need to know of a floor, in its own coordinates."""

    floor: FloorTables
    outline: Geometry
    slab: Geometry  # the outline less the openings
    thickness: Thicknesses
    columns: tuple[PlacedColumn, ...]
    bearings: tuple[Bearing, ...]
    beams: tuple[PlacedBeam, ...]
    beds: tuple[Bed, ...]
    releases: tuple[Geometry, ...]
    placing_warnings: tuple[str, ...]
    ignores_grid: bool = False
    site_load: float | None = None  # kPa, if it has the cases of construction

    @cached_property
    def holders(self) -> Holders:
        """What holds the slab up, as geometry."""
        return Holders(self.slab, self.columns, self.bearings, self.beams)

    @cached_property
    def plate_thickness(self) -> Thicknesses:
        """The thickness that the plate is given: the slab's, and that of the bands."""
        webs = tuple((beam.web, beam.plate_depth) for beam in self.beams if beam.plate_depth)
        return replace(self.thickness, drops=self.thickness.drops + webs)

    def weighed_twice(self, in_plate: bool) -> list[tuple[Array, float]]:
        """Return each place where beams cross, with the volume that both count. Bands `in_plate` count theirs once."""
        found = []
        for beam, deeper, shared, at in crossings_of(self.beams):
            in_both = in_plate and min(beam.plate_depth, deeper.plate_depth) > 0
            once = max(self.thickness.flange_at(at[None])[0], in_both * max(beam.plate_depth, deeper.plate_depth))
            depth, off_slab = beam.table.depth or 0.0, shared.area - overlap(shared, self.slab).area
            found.append((at, shared.area * max(depth - once, 0.0) + off_slab * min(once, depth)))
        return found

    def bed_length(self, bed: Bed) -> float:
        """Return the length over which a bed spreads a load, (D/k)^(1/4), where the slab on it is thinnest."""
        thinnest = min(thickness for _, thickness in self.thickness.parts(bed.shape))
        return float((self.modulus * thinnest**3 / (12 * (1 - self.floor.concrete.nu**2)) / bed.vertical) ** 0.25)

    @property
    def can_lift(self) -> bool:
        """Whether some support cannot pull, so that the effects of loads do not add."""
        return any(each.lifts for each in self.bearings) or any(each.lifts for each in self.beds)

    @property
    def bar_angle(self) -> float:
        """The angle of the floor's first table of bars."""
        return next((table.angle for table in self.floor.reinforcement if table.angle is not None), 0.0)

    @cached_property
    def rows(self) -> Gridlines | None:
        """The rows that the supports stand in, or None if the floor is irregular."""
        return read_rows(self.holders, self.thickness.general, self.floor.grid, self.bar_angle)

    @cached_property
    def given_grid(self) -> Gridlines | None:
        """The floor's own grid. A plan that ignores it keeps it only if its lines are the rows' own."""
        if self.floor.grid is None:
            return None
        lines = self.floor.grid.x, self.floor.grid.y
        if not self.ignores_grid:
            return Gridlines(0.0, lines, lines)
        return self.rows if self.rows and (self.rows.angle, self.rows.lines) == (0, lines) else None

    @cached_property
    def grid(self) -> Gridlines:
        """The lines that name the strips and frames: the floor's own, or its rows, or else its bounding box."""
        bounds = self.slab.bounds
        return self.given_grid or self.rows or Gridlines(0.0, (bounds[::2], bounds[1::2]), ((), ()))

    @property
    def has_strips(self) -> bool:
        """Whether a grid, or the rows of supports, give it design strips and frames."""
        return self.given_grid is not None or self.rows is not None

    @cached_property
    def as_supported(self) -> Plan:
        """The plan with its strips, frames and panels read from the supports alone, as every check takes it."""
        return self if self.floor.grid is None or self.ignores_grid else replace(self, ignores_grid=True)

    @cached_property
    def panels(self) -> Panels:
        """The parts of the slab that patterns switch."""
        grid = None if self.ignores_grid else self.given_grid
        return panels_of(self.holders, self.thickness.general, self.rows, grid, self.bar_angle)

    @property
    def is_meshed_by_panel(self) -> bool:
        """Whether every panel is a cell of the floor's own grid, whose lines a mesh follows."""
        return self.given_grid is not None and self.panels.names == self.panels.cells

    @cached_property
    def pieces(self) -> LoadPieces:
        """The pieces of load."""
        return LoadPieces(self.cases, self.panels.names, self.panels.cells, adds=not self.can_lift)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What the analyst should confirm."""
        fault = self.floor.grid and grid_fault(self.floor.grid, self.rows, self.holders)
        if not fault:
            return self.placing_warnings
        missed = (
            f"The grid misses the supports: {fault}. Patterns and checks follow the supports. "
            "Strips that are asked for by name, or given steel, still follow the grid."
        )
        return *self.placing_warnings, missed

    @property
    def modulus(self) -> float:
        """The slab's modulus, in kPa."""
        return self.floor.concrete.modulus * KPA_PER_MPA

    @property
    def supports(self) -> tuple[PlacedColumn | Bearing | Bed, ...]:
        """Everything that has a reaction: columns, then walls, then idealised supports, then beds."""
        return self.columns + self.bearings + self.beds

    @cached_property
    def spread_loads(self) -> tuple[tuple[int, Load], ...]:
        """The loads with their indices among the floor's. Couples, and those with a size or width, are pressures."""
        loads, thickness = enumerate(self.floor.loads), self.thickness.general
        return tuple((index, part) for index, load in loads for part in spread(load, self.slab, thickness))

    @property
    def loads(self) -> list[Load]:
        """The same loads alone, as every analysis takes them."""
        return [load for _, load in self.spread_loads]

    def switching_panels(self, load: Load) -> list[int]:
        """Return the panels that share a column's load as a whole, and none for a pressure that may be part loaded.

        Half of a stacked column's load would turn the column below, and could offset the panels' own moment.
        """
        if not load.region:
            return []
        patch = shapely.Polygon(load.region)
        margin = self.floor.slab.thickness / 2
        heads = (column.head for column in self.columns if column.head.intersects(patch.centroid))
        if not (load.size or any(head.buffer(margin, join_style="mitre").contains(patch) for head in heads)):
            return []
        return self.panels.sharing(patch.centroid)

    @property
    def cases(self) -> tuple[str, ...]:
        """The load cases, in the order of first mention."""
        own = [SELF_WEIGHT] if self.floor.concrete.unit_weight else []
        on_site = [] if self.site_load is None else [SLAB_WEIGHT, SITE_LOAD]
        return tuple(dict.fromkeys(own + [load.case for load in self.floor.loads] + on_site))

    def settled_by(self, load: Load) -> list[int]:
        """Return the indices of the supports that a settlement moves."""
        shapes = (
            [column.head for column in self.columns]
            + [each.shape for each in self.bearings]
            + [each.shape for each in self.beds]
        )
        return [
            index
            for index, (support, shape) in enumerate(zip(self.supports, shapes, strict=True))
            if support.vertical
            and (shape.distance(shapely.Point(load.at)) <= SNAP if load.at else support.name == load.support)
        ]
