"""Places a floor's parts, and checks each against the others."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely

from slabmodel.basics.errors import ModelError
from slabmodel.basics.shapes import SNAP, Geometry, areas_of, cut_out, overlap, unit
from slabmodel.basics.units import KPA_PER_MPA
from slabmodel.basics.wording import place
from slabmodel.parts.beams import Beam
from slabmodel.parts.floor_tables import FloorTables
from slabmodel.parts.loads import Load
from slabmodel.parts.members import Upright
from slabmodel.placed.beams import PlacedBeam, band_share
from slabmodel.placed.bearings import Bearing, Bed, support_bearing, wall_bearing
from slabmodel.placed.columns import ColumnPlace, PlacedColumn, shape_of, sites
from slabmodel.placed.repeats import repeated_columns
from slabmodel.placed.ribs import Ribbed
from slabmodel.plan.as_drawn import AsDrawn, item_of, name_of
from slabmodel.plan.fitting import doubts, misfits, near_misses
from slabmodel.plan.plan import Plan
from slabmodel.plan.thickness import Thicknesses

LARGEST_EXTENT = 1000.0
MOST_PANELS = 2500
TAKES_NO_MOMENT = "has no storey heights and no rotation, so it takes no moment."
_BESIDE = 15.0  # slab thicknesses from a column, within which the slab tells what a downstand is below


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
        self.openings = tuple(map(shapely.Polygon, floor.slab.openings))
        self.drawn = AsDrawn(floor, self._cut_openings(), self.sites)
        self.faults += self.drawn.faults
        self.warnings += self.drawn.warnings
        self.slab, self.drawn_outline = self.drawn.slab, self.outline
        self.outline = self.drawn.outline(self.outline)
        self.openings = tuple(map(self.drawn.opening, self.openings))
        self.near_slab = self.slab.buffer(SNAP)
        shapely.prepare(self.slab)

    def plan(self) -> Plan:
        thickness = self._thicknesses()
        beams = tuple(self._beams(thickness))
        columns, bearings = tuple(self._columns(thickness, beams)), tuple(self._bearings())
        beds, releases = tuple(self._beds()), tuple(self._releases())
        self._check_loads()
        self._check_strips()
        plan = Plan(self.floor, self.outline, self.slab, thickness, columns, bearings, beams, beds, releases, ())
        if faults := [*self.faults, *misfits(plan)]:
            raise ModelError("\n".join(dict.fromkeys(faults)))
        return replace(
            plan,
            placing_warnings=tuple(
                dict.fromkeys([*self.floor.notes, *self.warnings, *near_misses(plan), *doubts(plan)])
            ),
        )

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
        for index, opening in enumerate(self.openings):
            if not self._misses(f"slab.openings[{index}]", opening, self.outline):
                slab = cut_out(slab, opening)
        parts = [part for part in shapely.get_parts(slab) if part.area > SNAP * part.length]
        if not parts:
            raise ModelError("slab: nothing is left of it wider than 2 mm. Check the outline and openings.")
        return shapely.union_all(parts)

    def _thicknesses(self) -> Thicknesses:
        zones = tuple((self.drawn.zone(shapely.Polygon(zone.region)), zone.thickness) for zone in self.floor.zones)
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
        ribs = tuple(Ribbed(zone.ribs, zone.thickness) if zone.ribs else None for zone in self.floor.zones)
        return Thicknesses(self.floor.slab.thickness, zones, tuple(drops), ribs)

    def _columns(self, thickness: Thicknesses, beams: Sequence[PlacedBeam]) -> Iterator[PlacedColumn]:
        for index, column in enumerate(self.floor.columns):
            if column.at == "grid" and self.floor.grid is None:
                self.faults.append(f'columns[{index}]: at = "grid" needs a grid. Add one, or give [x, y].')
        count, usual = 0, thickness.commonest(self.slab)
        repeats, names = repeated_columns(self.sites, usual), {}
        for site, (index, column, centre) in enumerate(self.sites):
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
            names[site] = name
            if repeats.get(site) in names:
                continue
            self._check_restraint(item, column)
            soffit = float(thickness.at(shapely.get_coordinates(footprint.representative_point()))[0])
            depths = thickness.general, soffit, _downstand(head, soffit, usual, thickness, beams, self.slab)
            placed = PlacedColumn(name, column, centre, head, footprint, self._modulus(column.E), *depths)
            if column.below and column.below <= max(placed.joint, placed.downstand / 2) + placed.flare:
                self.faults.append(f"{item}: below is less than the depth of its head. Check both.")
            yield placed
        self._say_repeats({site: kept for site, kept in repeats.items() if {site, kept} <= names.keys()}, names)

    def _say_repeats(self, repeats: dict[int, int], names: dict[int, str]) -> None:
        exact = []
        for site, kept in sorted(repeats.items()):
            if (apart := math.dist(self.sites[site][2], self.sites[kept][2])) <= SNAP:
                exact.append(f"{names[site]} ({names[kept]})")
            else:
                self.warnings.append(
                    f"{names[site]} overlaps {names[kept]}, {1000 * apart:.0f} mm from its centre, and is left out. "
                    "If they are one larger column, give that instead."
                )
        if exact:
            self.warnings.append(f"These columns repeat those in brackets, and are left out: {', '.join(exact)}.")

    def _check_restraint(self, item: str, upright: Upright) -> None:
        if upright.below is None and upright.above is None and upright.rotation is None:
            self.warnings.append(f"{item} {TAKES_NO_MOMENT}")
        if upright.above and not upright.below:
            self.warnings.append(
                f"{item} has a storey above and none below, yet it is taken to hold the slab up. "
                "If it stands on the slab, give it as a load instead."
            )

    def _bearings(self) -> Iterator[Bearing]:
        for index, wall in self.drawn.walls.items():
            bearing = wall_bearing(name_of(index, wall), wall, self._modulus(wall.E))
            if not wall.lifts:
                self._check_restraint(item_of(index, wall), wall)
            elif wall.below or wall.above:
                self.warnings.append(f"{item_of(index, wall)} lifts, so its storeys take no moment.")
            yield bearing
        for index, support in enumerate(self.floor.supports):
            if support.region:
                continue
            bearing = support_bearing(
                support.name or f"S{index + 1}", support, self.drawn_outline, self.floor.slab.outline
            )
            if support.edges is None:
                self._check_bearing(f"{bearing.name}, supports[{index}]", bearing)
            yield bearing

    def _beds(self) -> Iterator[Bed]:
        for index, support in enumerate(self.floor.supports):
            name, region = support.name or f"S{index + 1}", shapely.Polygon(support.region)
            if support.region and not self._misses(f"{name}, supports[{index}]", region, self.slab):
                yield Bed(name, areas_of(overlap(region, self.slab)), support.stiffness or 0.0, support.lifts)

    def _releases(self) -> Iterator[Geometry]:
        for index, release in enumerate(self.floor.releases):
            line = shapely.LineString(release.line)
            if line.intersection(self.near_slab).length <= 4 * SNAP:
                self.faults.append(
                    f"releases[{index}]: lies wholly off the slab. Check its coordinates, which are in m."
                )
            yield line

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
        for index, beam in self.drawn.beams.items():
            shape, item = shapely.LineString(beam.line), item_of(index, beam)
            along = shapely.line_interpolate_point(shape, np.linspace(0.05, 0.95, 10), normalized=True)
            thinnest = float(thickness.flange_at(shapely.get_coordinates(along)).min())
            if beam.depth and beam.depth <= thinnest:
                self.faults.append(f"{item}: is no deeper than the slab. Give its overall depth.")
            if not shape.is_simple:
                self.faults.append(f"{item}: crosses or doubles back on itself. Split it in two.")
            plate_depth = self._plate_depth(item, beam, thinnest)
            yield PlacedBeam(name_of(index, beam), beam, shape, self.slab, plate_depth, self.openings, item)

    def _plate_depth(self, item: str, beam: Beam, slab: float) -> float:
        """Return how thick a band makes the plate, or zero for a beam that is a line alone."""
        if not (share := band_share(beam)):
            return 0.0
        causes = {"EI": beam.EI is not None, "GJ": beam.GJ is not None, "a pinned end": "pinned" in beam.ends}
        if cause := next((word for word, has in causes.items() if has), self.floor.mesh and "the floor's own mesh"):
            self.warnings.append(
                f"{item}: is a wide band, but with {cause} it is a line of no width. The slab's hogging at its edge "
                "may then be much too small. Remove that, or draw the band as a zone."
            )
            return 0.0
        return slab + share * ((beam.depth or 0.0) - slab)

    def _check_loads(self) -> None:
        for index, load in enumerate(self.floor.loads):
            item = f"loads[{index}]"
            if load.along:
                self._check_along(item, load)
            if load.region:
                region = shapely.Polygon(load.region)
                beyond = region.difference(self.outline.buffer(SNAP)).area
                if not self._misses(item, region, self.slab) and beyond > SNAP**2:
                    self.warnings.append(f"{item}: {beyond:.3g} m² of its region is off the slab: not loaded.")
            elif load.line:
                self._leaves(item, shapely.LineString(load.line), "Shorten it or split it.")
            elif load.force is not None or load.moment:
                self._leaves(item, shapely.Point(load.at), "Move it onto the slab.")

    def _check_along(self, item: str, load: Load) -> None:
        start, end = np.array(load.along)
        corners = shapely.get_coordinates(overlap(load.place, self.slab) if load.region else self.slab)
        beyond = np.abs((corners - (start + end) / 2) @ unit(end - start)) - np.linalg.norm(end - start) / 2
        if beyond.max(initial=0) > SNAP:
            self.faults.append(
                f"{item}: its pressure is not known at {place(corners[beyond.argmax()])}, which is past the ends of "
                "along. Move those, or give a region between them."
            )

    def _check_strips(self) -> None:
        for index, strip in enumerate(self.floor.strips):
            band = shapely.LineString(strip.line).buffer(strip.width / 2, cap_style="flat")
            self._misses(f"strips[{index}]", band, self.slab)
            if re.match("[xy]-(column|middle|edge|overhang|full)", strip.name):
                self.faults.append(f"strips[{index}]: {strip.name!r} is named like the grid's strips. Rename it.")


def _downstand(
    head: Geometry, soffit: float, usual: float, thickness: Thicknesses, beams: Sequence[PlacedBeam], slab: Geometry
) -> float:
    """Return how far the deepest beam or thickening at a column is below the slab round it.

    `usual` is the thickness of most of the floor. A beam counts for less as its centreline moves off the column.
    """
    deepest = soffit
    for beam in (beam for beam in beams if beam.table.depth and beam.web.dwithin(head, SNAP)):
        share = 1 - beam.shape.distance(head) / ((beam.table.width or 0) / 2)
        deepest = max(deepest, soffit + share * ((beam.table.depth or 0) - soffit))
    if deepest <= usual:
        return 0.0
    near = thickness.parts(areas_of(overlap(head.buffer(_BESIDE * usual, quad_segs=2), slab)))
    return deepest - max(min((own for _, own in near), default=0.0), usual)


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
