"""Seeded floors, each with a DXF drawing of it that has the awkward features of real ones."""

import math
import random
from itertools import pairwise

import ezdxf
import numpy as np
import shapely
from floors import box, turned

import slabwright as sw

UNITS = {"mm": (1000, 4), "cm": (100, 5), "m": (1, 6), "in": (1 / 0.0254, 1)}
GIVEN = {
    "concrete": {"fc": 32},
    "slab": {"thickness": 0.25},
    "columns": {"below": 3, "above": 3},
    "walls": {"below": 3},
    "beams": {"depth": 0.6},
}


class Drawing:
    """Takes points in the floor's own axes, in m, and draws them turned, shifted and in some unit."""

    def __init__(self, seed):
        self.dice = dice = random.Random(seed)
        self.angle = dice.choice([0, 0, dice.uniform(-180, 180)])
        self.shift = dice.choice([(0, 0), (dice.uniform(-50, 50), 30), (334_000.5, 6_252_000.25)])
        self.unit = dice.choice(list(UNITS))
        self.scale, code = UNITS[self.unit]
        self.document = ezdxf.new(dice.choice(["R2000", "R2010", "R2018"]))
        self.document.header["$INSUNITS"] = dice.choice([code, code, 0, 1, 4, 6])
        self.space = self.document.modelspace()

    def real(self, points):
        return turned(points, self.angle, self.shift)

    def drawn(self, points):
        return [(self.scale * x, self.scale * y) for x, y in self.real(points)]

    def ring(self, points, layer, ways=("polyline", "heavy", "mirrored", "loose", "hatch"), bulge=0.0):
        """The side from the last point to the first has the bulge."""
        way, own = self.dice.choice(ways), {"layer": layer}
        corners = [(x, y, 0.0) for x, y in self.drawn(points)]
        corners[-1] = (*corners[-1][:2], bulge)
        if way == "polyline":
            self.space.add_lwpolyline(corners, "xyb", close=True, dxfattribs=own)
        elif way == "heavy":
            self.space.add_polyline2d(corners, "xyb", close=True, dxfattribs=own)
        elif way == "mirrored":
            mirrored = [(-x, y, -b) for x, y, b in corners]
            self.space.add_lwpolyline(mirrored, "xyb", close=True, dxfattribs={**own, "extrusion": (0, 0, -1)})
        elif way == "hatch":
            self.space.add_hatch(dxfattribs=own).paths.add_polyline_path(corners)
        else:
            self._loose(corners, own)

    def _loose(self, corners, own):
        sides = list(zip(corners, corners[1:] + corners[:1], strict=True))
        self.dice.shuffle(sides)
        for (*start, bulge), (*end, _) in sides:
            if bulge:
                centre, first, last, radius = ezdxf.math.bulge_to_arc(start, end, bulge)
                arc = self.space.add_arc(centre, radius, math.degrees(first), math.degrees(last), dxfattribs=own)
                if self.dice.random() < 0.5:
                    arc.to_spline(replace=True)
                continue
            gap = self.dice.choice([0, 0.001]) * self.scale * np.subtract(end, start) / math.dist(start, end)
            ends = [start, np.subtract(end, gap).tolist()]
            for _ in range(self.dice.choice([1, 1, 2])):
                self.space.add_line(*self.dice.sample(ends, 2), dxfattribs=own)

    def column(self, at, size, turn):
        way = self.dice.choice(["plain", "twice", "block", "nested"])
        if way in ("block", "nested"):
            self._in_block(at, size, turn, way == "nested")
            return
        for _ in range(1 + (way == "twice")):
            if len(size) == 1:
                self.space.add_circle(self.drawn([at])[0], self.scale * size[0] / 2, dxfattribs={"layer": "S-COLS"})
            else:
                self.ring(turned(box(-size[0] / 2, -size[1] / 2, size[0] / 2, size[1] / 2), turn, at), "S-COLS")

    def _in_block(self, at, size, turn, is_nested):
        """A unit shape off its base point, stretched to size and perhaps mirrored."""
        block = self.document.blocks.new(f"B{len(self.document.blocks)}", base_point=(5, 5))
        if len(size) == 1:
            block.add_circle((6, 5), 0.5)
        else:
            corners = box(5.5, 4.5, 6.5, 5.5)
            for start, end in [*zip(corners, corners[1:] + corners[:1], strict=True), corners[::2], corners[1::2]]:
                block.add_line(start, end)
        if is_nested:
            inner, block = block, self.document.blocks.new(f"B{len(self.document.blocks)}")
            block.add_blockref(inner.name, (0, 0))
        along = self.dice.choice([1, -1]) * size[0]
        keys = {"xscale": self.scale * along, "yscale": self.scale * size[-1], "rotation": self.angle + turn}
        self.space.add_blockref(block.name, self.drawn(turned([(-along, 0)], turn, at))[0], {"layer": "S-COLS", **keys})

    def text(self, words, at, layer):
        self.space.add_text(words, dxfattribs={"layer": layer, "insert": self.drawn([at])[0]})


def drawn_floor(seed, path):
    """Write a drawing. Return its floor, the arguments that read it, and its unit."""
    drawing = Drawing(seed)
    dice, real = drawing.dice, drawing.real
    xs, ys = (np.cumsum([0, *(dice.randrange(50, 75) / 10 for _ in range(count))]).tolist() for count in (2, 2))
    right, top, rise = xs[-1] + 0.6, ys[-1] + 0.6, dice.choice([0, 1.0])
    corners = [(right, top), (-0.6, top), (-0.6, -0.6), (right, -0.6)]
    drawing.ring(corners, "SLAB-EDGE", bulge=2 * rise / (top + 0.6))
    arc = [{"via": real([(right + rise, ys[-1] / 2)])[0]}] if rise else []
    hole = box(xs[1] + 1.5, 1.5, xs[1] + 3, 3.2)
    drawing.ring(hole, dice.choice(["SLAB-EDGE", "S-OPENINGS"]), ("polyline", "mirrored", "loose"))

    columns, halves = [], {}
    for at in ((x, y) for y in ys for x in xs if (x, y) != (0, 0)):
        size = dice.choice([(0.45,), (0.4, 0.4), (0.35, 0.7)])
        turn = 0 if at[1] == ys[-1] else dice.choice([0, 90, 25])
        drawing.column(at, size, turn)
        keys = {"size": size, "angle": (drawing.angle + turn) % 360} if size[1:] else {"diameter": size[0]}
        columns.append({"at": real([at])[0], **keys, **GIVEN["columns"]})
        halves[at] = size[0] / 2

    wall = [(2, 0), (0, 0), (0, 2.5)]
    outline = shapely.LineString(wall).buffer(0.125, cap_style="flat", join_style="mitre")
    pieces = dice.choice([[outline], [shapely.box(-0.125, -0.125, 2, 0.125), shapely.box(-0.125, 0.125, 0.125, 2.5)]])
    for piece in pieces:
        drawing.ring(piece.exterior.coords[:-1], "A-WALL")
    walls = [{"line": real(leg), "thickness": 0.25, **GIVEN["walls"]} for leg in (wall[:2], wall[1:])]

    y, beams = ys[-1], []
    if dice.random() < 0.7:
        beams.append({"line": real([(0, y), (xs[-1], y)]), "width": 0.3, **GIVEN["beams"]})
        for start, end in pairwise(xs):
            drawing.ring(box(start + halves[start, y], y - 0.15, end - halves[end, y], y + 0.15), "S-BEAM")

    zone, patch = box(xs[1] - 1.2, ys[1] - 1.2, xs[1] + 1.2, ys[1] + 1.2), box(1, ys[1] + 1, 3.5, ys[1] + 3)
    drawing.ring(zone, "DROPS")
    drawing.text("350 THK", (xs[1] + 0.8, ys[1] + 0.8), "DROPS")
    drawing.ring(patch, "LOADS")
    drawing.text("Q = 7.5 kPa", (2, ys[1] + 2), "LOADS")
    drawing.ring(box(-4, -4, right + 4, top + 4), "TITLE", ("polyline",))

    arguments = dict(GIVEN)
    if dice.random() < 0.3:
        drawing.ring(box(60, 0, 75, 12), "SLAB-EDGE")
        drawing.column((65, 5), (0.4, 0.4), 0)
        near = np.array(drawing.drawn(box(-3, -3, right + 3, top + 3)))
        arguments["window"] = [near.min(axis=0).tolist(), near.max(axis=0).tolist()]
    drawing.document.saveas(path, fmt=dice.choice(["asc", "asc", "bin"]))
    floor = sw.Floor(
        concrete=GIVEN["concrete"],
        slab={**GIVEN["slab"], "outline": [*real(corners), *arc], "openings": [real(hole)]},
        columns=columns,
        walls=walls,
        beams=beams,
        zones=[{"region": real(zone), "thickness": 0.35}],
        loads=[{"case": "Q", "pressure": 7.5, "region": real(patch)}],
    )
    return floor, arguments, drawing.unit
