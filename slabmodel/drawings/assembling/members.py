"""Columns, walls and beams with all their values: those drawn, those given, and those that must be assumed."""

from collections.abc import Sequence

import shapely

from slabmodel.basics.errors import ModelError
from slabmodel.basics.shapes import SNAP, Geometry, overlap
from slabmodel.drawings.assembling.columns import columns_and_walls
from slabmodel.drawings.assembling.given import Given, Values
from slabmodel.drawings.assembling.lines import (
    carried_beams,
    carrying_walls,
    in_legs,
    reach_of,
    whole_beams,
    whole_walls,
)
from slabmodel.drawings.sketch import Item, Sketch
from slabmodel.drawings.tracing.curves import corners_of
from slabmodel.parts.beams import Beam
from slabmodel.parts.members import Column, Wall
from slabmodel.placed.columns import shape_of

# In m, where neither the drawing nor the user gives them.
_COLUMN, _WALL, _WEB, _DOWNSTAND = 0.3, 0.2, 0.3, 0.3


class Members:
    """A drawing's members, joined to each other. A column's shape is its head, and the others' are centrelines."""

    def __init__(self, sketch: Sketch, given: Given, slab_thickness: float) -> None:
        self._given, self._notes = given, sketch.notes
        columns, blades = columns_and_walls(sketch.columns, sketch.notes)
        self.columns = [self._column(item) for item in columns]
        walls = [self._sized("walls", item, thickness=_WALL) for item in in_legs([*sketch.walls, *blades])]
        beams = [
            self._sized("beams", item, width=_WEB, depth=round(slab_thickness + _DOWNSTAND, 3))
            for item in in_legs(sketch.beams)
        ]
        self.walls = whole_walls(walls, self.heads, sketch.notes)
        self.beams = whole_beams(beams, self.walls, self.heads, sketch.notes)

    @property
    def heads(self) -> list[Geometry]:
        """The columns' outlines."""
        return [column.shape for column in self.columns]

    def _column(self, item: Item) -> Item:
        values = self._given.values("columns", item)
        if not {"size", "diameter"} & values.keys():
            self._notes.add(f"Assumed that columns drawn as points are {1000 * _COLUMN:g} mm square", item.shape)
            values["size"] = _COLUMN
        column = Column(**values)
        return Item(shape_of(column, values["at"], column.angle), values, item.layer)

    def _sized(self, name: str, item: Item, **assumed: float) -> Item:
        values = self._given.values(name, item)
        for key in (key for key in assumed if key not in values):
            self._notes.add(f"Assumed a {key} of {1000 * assumed[key]:g} mm for {name} that show none", item.shape)
        values = assumed | values
        if "line" in values:
            raise ModelError(f"{name}: a table has both a layer and a line. Keep one.")
        table = (Wall if name == "walls" else Beam)(line=[[0, 0], [1, 0]], **values)  # reads their units
        return item._replace(values=values | {key: getattr(table, key) for key in assumed})

    def keep_those_under(self, slab: Geometry, thickness: float, zones: Sequence[Item]) -> None:
        """Leave out the members that have no part in carrying a slab."""
        beams = [beam for beam in self.beams if self._stands_down(beam, thickness, zones)]
        slab = reach_of(slab, [*self.walls, *beams])
        self.beams = carried_beams(beams, slab, self.heads, self.walls, self._notes)
        self.walls = carrying_walls(self.walls, slab, self.beams, self._notes)
        columns, beam_lines = [], shapely.STRtree([beam.shape for beam in self.beams])
        for column in self.columns:
            under = overlap(column.shape, slab)
            if under.area > 2 * SNAP * under.length or len(beam_lines.query(column.shape, "intersects")):
                columns.append(column)
            else:
                self._notes.add("Left out columns that have no slab over them", column.shape)
        self.columns = columns

    def _stands_down(self, beam: Item, thickness: float, zones: Sequence[Item]) -> bool:
        within = [
            zone.values["thickness"]
            for zone in zones
            if zone.shape.buffer(SNAP).intersection(beam.shape).length > 0.9 * beam.shape.length
        ]
        if is_flush := beam.values["depth"] <= [thickness, *within][-1]:
            self._notes.add("Left out beams that are no deeper than the slab", beam.shape)
        return not is_flush

    def tables(self) -> dict[str, list[Values]]:
        """Return the floor's tables of members, with any that the user adds."""
        found = {"columns": [dict(column.values) for column in self.columns]}
        for name, items in (("walls", self.walls), ("beams", self.beams)):
            found[name] = [{"line": corners_of(item.shape), **item.values} for item in items]
        for name in ("columns", "walls"):
            if any(not {"below", "above", "rotation", "lifts"} & table.keys() for table in found[name]):
                self._notes.add(
                    f"Assumed that {name} take no moment, since no storey height is known. Give below and above"
                )
        return {name: [*tables, *self._given.added[name]] for name, tables in found.items()}
