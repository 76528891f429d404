"""Places a floor's parts, and checks each against the others."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
import shapely

from slabmodel.basics.errors import ModelError, RequestError
from slabmodel.basics.shapes import SNAP, Geometry, areas_of, overlap, without
from slabmodel.basics.units import KPA_PER_MPA
from slabmodel.basics.wording import place, suggestion
from slabmodel.loading.combinations import parse_combination
from slabmodel.parts.floor_tables import FloorTables
from slabmodel.parts.members import Upright
from slabmodel.placed.beams import PlacedBeam
from slabmodel.placed.bearings import Bearing, support_bearing, wall_bearing
from slabmodel.placed.columns import ColumnPlace, PlacedColumn, clashes, shape_of, sites
from slabmodel.plan.plan import Plan, Thicknesses

LARGEST_EXTENT = 1000.0
MOST_PANELS = 2500
_NEAR_MISS = 0.05


@lru_cache(maxsize=8)
def lay_out(floor: FloorTables) -> Plan:
    """Return the plan of a floor, or refuse it with every fault found."""
    return _Layout(floor).plan()


class _Layout:
    """Gathers faults and warnings while it places a floor's parts."""

    def __init__(self, floor: FloorTables) -> None:
        self.floor = floor
        if floor.grid and (panels := (len(floor.grid.x) - 1) * (len(floor.grid.y) - 1)) > MOST_PANELS:
            raise ModelError(
                f"grid: it has {panels:,} panels, and the limit is {MOST_PANELS:,}. Take the floor in parts."
            )
        self.faults: list[str] = []
        self.warnings: list[str] = []
        self.sites = sites(floor.columns, floor.grid)
        self.outline = _outline(floor, self.sites)
        self.slab = self._cut_openings()
        self.near_slab = self.slab.buffer(SNAP)
        shapely.prepare(self.slab)

    def plan(self) -> Plan:
        thickness = self._thicknesses()
        columns = tuple(self._columns(thickness))
        bearings, beams = tuple(self._bearings()), tuple(self._beams(thickness))
        self._check_loads()
        self._check_strips()
        self._check_overlaps(columns, beams)
        self._check_near_misses(columns, bearings, beams)
        warnings = tuple(dict.fromkeys(self.warnings))
        plan = Plan(self.floor, self.outline, self.slab, thickness, columns, bearings, beams, warnings)
        self._check_names(plan)
        if self.faults:
            raise ModelError("\n".join(dict.fromkeys(self.faults)))
        return plan

    def _modulus(self, own: float | None) -> float:
        return (own or self.floor.concrete.modulus) * KPA_PER_MPA

    def _misses(self, item: str, region: Geometry, slab: Geometry) -> bool:
        if missed := overlap(region, slab).area <= SNAP**2:
            self.faults.append(f"{item}: lies wholly off the slab. Check its coordinates, which are in m.")
        return bool(missed)

    def _leaves(self, item: str, shape: Geometry, cure: str) -> None:
        outside = shape.difference(self.near_slab)
        if not outside.is_empty:
            where = place(outside.representative_point().coords[0])
            self.faults.append(f"{item}: is off the slab, or over an opening, at {where}. {cure}")

    def _cut_openings(self) -> Geometry:
        slab = self.outline
        for index, corners in enumerate(self.floor.slab.openings):
            if not self._misses(f"slab.openings[{index}]", shapely.Polygon(corners), self.outline):
                slab = _cut(slab, shapely.Polygon(corners))
        parts = [part for part in shapely.get_parts(slab) if part.area > SNAP * part.length]
        if not parts:
            raise ModelError("slab: nothing is left of it wider than 2 mm. Check the outline and openings.")
        return shapely.union_all(parts)

    def _thicknesses(self) -> Thicknesses:
        zones = tuple((shapely.Polygon(zone.region), zone.thickness) for zone in self.floor.zones)
        for index, (region, _) in enumerate(zones):
            self._misses(f"zones[{index}]", region, self.slab)
        drops = []
        for index, column, centre in self.sites:
            if column.drop and self.slab.intersects(shape_of(column, centre, column.angle)):
                drops.append((shape_of(column.drop, centre, column.angle), column.drop.thickness))
                if column.drop.thickness <= self.floor.slab.thickness:
                    self.faults.append(
                        f"columns[{index}].drop: is no thicker than the slab. Give its overall thickness."
                    )
        return Thicknesses(self.floor.slab.thickness, zones, tuple(drops))

    def _columns(self, thickness: Thicknesses) -> Iterator[PlacedColumn]:
        for index, column in enumerate(self.floor.columns):
            if column.at == "grid" and self.floor.grid is None:
                self.faults.append(f'columns[{index}]: at = "grid" needs a grid. Add one, or give [x, y].')
        count = 0
        for index, column, centre in self.sites:
            head = shape_of(column.capital or column, centre, column.angle)
            footprint = areas_of(overlap(head, self.slab))
            if footprint.area <= SNAP * footprint.length:
                if column.at != "grid":
                    self.faults.append(f"columns[{index}]: at {place(centre)} has no slab over it. Move it.")
                elif self.outline.intersects(shapely.Point(centre)):
                    self.warnings.append(f"The grid's column at {place(centre)} is in an opening: left out.")
                continue
            count += 1
            name = f"{column.name or 'C'}{count}" if column.at == "grid" else column.name or f"C{count}"
            item = f"columns[{index}]" if column.at == "grid" else f"{name}, columns[{index}]"
            self._check_restraint(item, column)
            soffit = float(thickness.at(shapely.get_coordinates(footprint.representative_point()))[0])
            placed = PlacedColumn(
                name, column, centre, head, footprint, self._modulus(column.E), thickness.general, soffit
            )
            if column.below and column.below <= placed.joint + placed.flare:
                self.faults.append(f"{item}: below is less than the depth of its head. Check both.")
            yield placed

    def _check_restraint(self, item: str, upright: Upright) -> None:
        if upright.below is None and upright.above is None and upright.rotation is None:
            self.warnings.append(f"{item} has no storey heights and no rotation, so it takes no moment.")
        if upright.above and not upright.below:
            self.warnings.append(
                f"{item} has a storey above and none below, yet it is taken to hold the slab up. "
                "If it stands on the slab, give it as a load instead."
            )

    def _bearings(self) -> Iterator[Bearing]:
        for index, wall in enumerate(self.floor.walls):
            bearing = wall_bearing(wall.name or f"W{index + 1}", wall, self._modulus(wall.E))
            self._check_restraint(f"{bearing.name}, walls[{index}]", wall)
            self._check_bearing(f"{bearing.name}, walls[{index}]", bearing)
            yield bearing
        for index, support in enumerate(self.floor.supports):
            bearing = support_bearing(support.name or f"S{index + 1}", support, self.outline)
            if support.edges is None:
                self._check_bearing(f"{bearing.name}, supports[{index}]", bearing)
            yield bearing

    def _check_bearing(self, item: str, bearing: Bearing) -> None:
        if bearing.is_point:
            self._leaves(item, bearing.shape, "Move it onto the slab.")
            return
        outside = bearing.shape.difference(self.near_slab).length
        if bearing.shape.length - outside <= 4 * SNAP:
            self.faults.append(f"{item}: its centreline is off the slab. Carry the slab to the centreline.")
        elif outside > SNAP:
            self.warnings.append(f"{item}: {outside:.3g} m of its centreline is off the slab and holds nothing.")

    def _beams(self, thickness: Thicknesses) -> Iterator[PlacedBeam]:
        for index, beam in enumerate(self.floor.beams):
            shape, name = shapely.LineString(beam.line), beam.name or f"B{index + 1}"
            item = f"{name}, beams[{index}]"
            self._leaves(item, shape, "A beam needs slab along its whole centreline.")
            along = shapely.line_interpolate_point(shape, np.linspace(0.05, 0.95, 10), normalized=True)
            if beam.depth and beam.depth <= thickness.at(shapely.get_coordinates(along)).min():
                self.faults.append(f"{item}: is no deeper than the slab. Give its overall depth.")
            if not shape.is_simple:
                self.faults.append(f"{item}: crosses or doubles back on itself. Split it in two.")
            yield PlacedBeam(name, beam, shape, self.slab)

    def _check_loads(self) -> None:
        for index, load in enumerate(self.floor.loads):
            item = f"loads[{index}]"
            if load.region:
                region = shapely.Polygon(load.region)
                beyond = region.difference(self.outline.buffer(SNAP)).area
                if not self._misses(item, region, self.slab) and beyond > SNAP**2:
                    self.warnings.append(f"{item}: {beyond:.3g} m² of its region is off the slab: not loaded.")
            elif load.line:
                self._leaves(item, shapely.LineString(load.line), "Shorten it or split it.")
            elif load.force is not None:
                self._leaves(item, shapely.Point(load.at), "Move it onto the slab.")

    def _check_strips(self) -> None:
        for index, strip in enumerate(self.floor.strips):
            band = shapely.LineString(strip.line).buffer(strip.width / 2, cap_style="flat")
            self._misses(f"strips[{index}]", band, self.slab)
            if re.match("[xy]-(column|middle|edge|overhang|full)", strip.name):
                self.faults.append(f"strips[{index}]: {strip.name!r} is named like the grid's strips. Rename it.")

    def _check_overlaps(self, columns: Sequence[PlacedColumn], beams: Sequence[PlacedBeam]) -> None:
        for first, second in clashes(columns):
            self.faults.append(
                f"columns: {first.name} at {place(first.centre)} touches {second.name} at "
                f"{place(second.centre)}. Keep one, or model the pair as a wall."
            )
        lines = np.array([beam.shape for beam in beams], dtype=object)
        for one, other in shapely.STRtree(lines).query(lines, "dwithin", distance=SNAP).T:
            if one < other and lines[one].intersection(lines[other].buffer(SNAP)).length > 50 * SNAP:
                self.faults.append(
                    f"{beams[one].name}, beams[{one}]: runs along beams[{other}], {beams[other].name}. "
                    "Keep one where they overlap."
                )

    def _check_near_misses(
        self, columns: Sequence[PlacedColumn], bearings: Sequence[Bearing], beams: Sequence[PlacedBeam]
    ) -> None:
        lines: list[PlacedBeam | Bearing] = [*beams, *bearings]
        names = [each.name for each in lines] + [column.name for column in columns]
        tree = shapely.STRtree([each.shape for each in lines] + [column.head for column in columns])
        for one, other in tree.query(tree.geometries, "dwithin", distance=_NEAR_MISS).T:
            if len(beams) <= one < other and (gap := tree.geometries[one].distance(tree.geometries[other])) > SNAP:
                self.warnings.append(
                    f"{names[one]} and {names[other]} are {1000 * gap:.2g} mm apart. Supports so close clamp the slab "
                    "between large opposed reactions. Join them, or keep one."
                )
        for index, beam in enumerate(beams):
            for end in shapely.get_parts(beam.shape.boundary):
                near = np.setdiff1d(tree.query(end, "dwithin", distance=_NEAR_MISS), index)
                near = near[shapely.distance(beam.shape, tree.geometries[near]) > SNAP]
                gaps = shapely.distance(end, tree.geometries[near])
                if len(near):
                    self.warnings.append(
                        f"{beam.name}, beams[{index}]: ends {1000 * gaps.min():.2g} mm short of "
                        f"{names[near[gaps.argmin()]]}, so only the slab joins them. Extend it if they should meet."
                    )

    def _check_names(self, plan: Plan) -> None:
        supports = [support.name for support in plan.supports]
        beams, strips = [beam.name for beam in plan.beams], [strip.name for strip in self.floor.strips]
        for what, names in (("supports", supports), ("beams", beams), ("strips", strips)):
            for name, count in Counter(names).items():
                if count > 1:
                    self.faults.append(f"{count} {what} are named {name!r}. Give each its own name.")
        spellings: dict[str, str] = {}
        for case in plan.cases:
            if (first := spellings.setdefault(case.casefold(), case)) != case:
                self.faults.append(
                    f"loads: the cases {first!r} and {case!r} differ only in capitals. Spell them alike."
                )
        for index, text in enumerate(self.floor.design.combinations or ()):
            try:
                ignored = set(parse_combination(text, plan.cases)) & set(self.floor.design.ignored)
            except RequestError as error:
                self.faults.append(f"design.combinations[{index}]: {error}")
            else:
                self.faults += [
                    f"design.combinations[{index}]: case {case!r} is also ignored. Keep one." for case in ignored
                ]
        for index, load in enumerate(self.floor.loads):
            if load.settlement is not None and not plan.settled_by(load):
                where = f"at {place(load.at)}" if load.at else f"named {load.support!r}"
                hint = "Give a point on one." if load.at else suggestion(load.support, supports)
                self.faults.append(f"loads[{index}]: nothing {where} holds the slab up. {hint}")


def _cut(slab: Geometry, opening: Geometry) -> Geometry:
    """Return the slab less an opening, with its corners exactly as drawn unless that goes wrong."""
    exact, rounded = slab.difference(opening), without(slab, opening)
    return exact if abs(exact.area - rounded.area) < 10 * SNAP**2 else rounded


def _outline(floor: FloorTables, columns: Sequence[ColumnPlace]) -> Geometry:
    """Return the outline as given, or else the grid's rectangle carried out to the edge columns' faces."""
    if floor.slab.outline:
        outline = shapely.Polygon(floor.slab.outline)
    elif floor.grid:
        outline = shapely.box(floor.grid.x[0], floor.grid.y[0], floor.grid.x[-1], floor.grid.y[-1])
        shafts = [shape_of(column, centre, column.angle) for _, column, centre in columns]
        outline = shapely.box(*shapely.total_bounds([outline, *filter(outline.intersects, shafts)]))
    else:
        raise ModelError("slab.outline: there is no outline and no grid to take one from. Give either.")
    extent = np.ptp(np.reshape(outline.bounds, (2, 2)), axis=0).max()
    if extent > LARGEST_EXTENT:
        item = "slab.outline" if floor.slab.outline else "grid"
        raise ModelError(f'{item}: the floor is {extent:g} m across. Coordinates are in m; or write "7000 mm".')
    return outline
