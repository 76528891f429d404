"""Makes a floor as it is really drawn into one that can be analysed, and says what that took."""

from collections.abc import Sequence

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Geometry, cut_out
from slabmodel.basics.wording import place
from slabmodel.parts.beams import Beam
from slabmodel.parts.floor_tables import FloorTables
from slabmodel.parts.members import Wall
from slabmodel.placed.columns import ColumnPlace, shape_of
from slabmodel.placed.reaching import AT_FACE, Fill, Member, bare_lengths, filled, fills_to, joined, loose_end, top_of
from slabmodel.placed.repeats import repeated_lines


class AsDrawn:
    """A floor's walls and beams, once each and by their indices, and a slab that reaches their centrelines."""

    def __init__(self, floor: FloorTables, slab: Geometry, sites: Sequence[ColumnPlace]) -> None:
        self.floor = floor
        self.faults: list[str] = []
        self.warnings: list[str] = []
        self.walls = {index: floor.walls[index] for index in self._once_each(floor.walls)}
        self.beams = {index: floor.beams[index] for index in self._once_each(floor.beams)}
        self._fills = self._to_centrelines(slab)
        self.added = filled(self._fills)
        self.slab = self._with_added(slab)
        heads = [shape_of(column.capital or column, centre, column.angle) for _, column, centre in sites]
        if tops := self._across_voids(heads):
            self.added = joined([self.added, *tops])
            self.slab = self._with_added(slab)
        self.walls = {index: wall for index, wall in self.walls.items() if self._carries_slab(index, wall)}

    def _with_added(self, region: Geometry) -> Geometry:
        return region if self.added.is_empty else joined([region, self.added])

    def outline(self, drawn: Geometry) -> Geometry:
        """Return the slab's outline, round whatever was added."""
        if self.added.is_empty:
            return drawn
        return shapely.union_all(
            shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(self._with_added(drawn))))
        )

    def opening(self, drawn: Geometry) -> Geometry:
        """Return what is left of an opening."""
        return cut_out(drawn, self.added) if drawn.intersects(self.added) else drawn

    def zone(self, drawn: Geometry) -> Geometry:
        """Return a zone, carried on to the centrelines wherever it stops with the slab."""
        near, own = drawn.buffer(SNAP / 10), []
        for fill in self._fills:
            edge = shapely.LineString(fill.edge)
            for piece in (piece for piece in shapely.get_parts(edge.intersection(near)) if piece.length > 4 * SNAP):
                shares = shapely.line_locate_point(edge, shapely.points(piece.coords), normalized=True)[:, None]
                own.append(
                    Fill(fill.member, *(start + shares * (end - start) for start, end in (fill.edge, fill.foot)))
                )
        return joined([drawn, filled(own)]) if own else drawn

    def _once_each(self, tables: Sequence[Wall] | Sequence[Beam]) -> list[int]:
        repeats = repeated_lines(tables)
        self.warnings += [
            f"{item_of(index, tables[index])}: repeats {name_of(kept, tables[kept])}, and is left out."
            for index, kept in sorted(repeats.items())
        ]
        return [index for index in range(len(tables)) if index not in repeats]

    def _to_centrelines(self, slab: Geometry) -> list[Fill]:
        """A mesh of the user's own cannot grow."""
        tables: list[tuple[int, Wall | Beam]] = [*self.walls.items(), *self.beams.items()]
        members = [_member(table) for _, table in tables]
        fills = [] if self.floor.mesh else fills_to(members, slab)
        for member, (index, table) in enumerate(tables):
            if own := [fill for fill in fills if fill.member == member]:
                length = sum(np.linalg.norm(np.diff(fill.edge, axis=0)) for fill in own)
                gap = max(np.linalg.norm(fill.edge - fill.foot, axis=1).max() for fill in own)
                self.warnings.append(
                    f"{item_of(index, table)}: {length:.3g} m of the slab's edge stops up to {1000 * gap:.0f} mm short "
                    "of its centreline, and is carried on to that. Confirm that the slab bears on it."
                )
        return fills

    def _across_voids(self, heads: list[Geometry]) -> list[Geometry]:
        lines = {index: shapely.LineString(beam.line) for index, beam in self.beams.items()}
        firm = [self.slab, *heads, *(shapely.LineString(wall.line) for wall in self.walls.values())]
        near, tops = self.slab.buffer(SNAP), []
        for index, beam in self.beams.items():
            for bare in () if near.covers(lines[index]) else bare_lengths(lines[index], self.slab):
                item, where = item_of(index, beam), place(bare.interpolate(0.5, normalized=True).coords[0])
                if end := loose_end(bare, [*firm, *(line for other, line in lines.items() if other != index)]):
                    self.faults.append(
                        f"{item}: is off the slab, and ends in the air at {place(end.coords[0])}. End it on a "
                        "support or at the slab's edge, or add its width to the slab."
                    )
                elif beam.width is None or self.floor.mesh:
                    cure = "Mesh a strip of slab over it" if self.floor.mesh else "Give its width and depth"
                    self.faults.append(f"{item}: is off the slab, or over an opening, at {where}. {cure}.")
                else:
                    tops.append(top_of(_member(beam), bare, heads, self.slab))
                    self.warnings.append(
                        f"{item}: crosses {bare.length:.3g} m of void at {where}. Its top is taken as a strip of slab, "
                        "which carries the floor's pressures. Add any other load that it takes there."
                    )
        return tops

    def _carries_slab(self, index: int, wall: Wall) -> bool:
        line, item = shapely.LineString(wall.line), item_of(index, wall)
        outside = line.difference(self.slab.buffer(SNAP)).length
        if line.length - outside > 4 * SNAP:
            if outside > SNAP:
                self.warnings.append(f"{item}: {outside:.3g} m of its centreline is off the slab and holds nothing.")
            return True
        gap = line.distance(self.slab) - wall.thickness / 2
        if gap > np.ptp(np.reshape(self.slab.bounds, (2, 2)), axis=0).max():
            self.faults.append(f"{item}: is {gap:.4g} m off the slab. Check its coordinates, which are in m.")
        elif self.floor.mesh and fills_to([_member(wall)], self.slab):
            self.faults.append(f"{item}: its centreline is off the slab. Carry the mesh to the centreline.")
        else:
            apart = f" Its face is {1000 * gap:.0f} mm from the slab." if AT_FACE < gap < 0.2 else ""
            self.warnings.append(f"{item}: carries no slab, and is left out.{apart}")
        return False


def _member(table: Wall | Beam) -> Member:
    return Member(shapely.LineString(table.line), table.thickness if isinstance(table, Wall) else table.width or 0.0)


def name_of(index: int, table: Wall | Beam) -> str:
    """Return the name that results give a wall or a beam."""
    return table.name or f"{'W' if isinstance(table, Wall) else 'B'}{index + 1}"


def item_of(index: int, table: Wall | Beam) -> str:
    """Return how a message names it."""
    return f"{name_of(index, table)}, {'walls' if isinstance(table, Wall) else 'beams'}[{index}]"
