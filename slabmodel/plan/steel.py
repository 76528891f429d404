"""The reinforcement at any place in the floor."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

import numpy as np
import shapely

from slabmodel.basics.directions import DIRECTIONS, LAYERS, Axis, Face
from slabmodel.basics.errors import ModelError
from slabmodel.basics.shapes import (
    SNAP,
    Array,
    Geometry,
    areas_of,
    bearing_of,
    divided,
    inner_edges,
    overlap,
    segments,
    skew_of,
)
from slabmodel.basics.wording import place, suggestion
from slabmodel.parts.bars import Bars, read_bars
from slabmodel.parts.reinforcement import Reinforcement
from slabmodel.plan.placing import lay_out
from slabmodel.plan.plan import Plan
from slabmodel.plan.strip_layout import design_strips

ASSUMED_COVER, ASSUMED_BAR = 0.025, 0.012
"""In m, for working out the steel needed where the model gives neither."""

IN_LINE = 3.0
"""Bars within this many degrees of a direction are taken to run that way."""


@dataclass(frozen=True)
class Layer:
    """The bars on one face that run one way. `inset` is from that face to their centroid, real or assumed."""

    bars: tuple[Bars, ...]
    inset: float

    @property
    def area(self) -> float:
        """In mm2/m."""
        return sum(bars.area for bars in self.bars)

    @property
    def diameter(self) -> float:
        """Of the largest bars, in m."""
        return max((bars.diameter for bars in self.bars), default=ASSUMED_BAR)

    @property
    def spacing(self) -> float | None:
        """Of the closest bars, in m, if it is known."""
        return min((bars.spacing for bars in self.bars if bars.spacing), default=None)

    @property
    def ductility(self) -> Literal["N", "L"]:
        """Class L if any of it is."""
        return "L" if any(bars.ductility == "L" for bars in self.bars) else "N"


@dataclass(frozen=True)
class Makeup:
    """The slab at one place. `layers` are by face (bottom, top) and then by axis (x, y).

    `angles` are those of each face's x bars, in degrees from -45 to 45.
    """

    thickness: float
    layers: tuple[tuple[Layer, ...], ...]
    angles: tuple[float, ...] = (0.0, 0.0)

    def depth(self, face: Face, axis: Axis) -> float:
        """Return a layer's effective depth."""
        return self.thickness - self.layers[face][axis].inset

    def follows(self, angle: float) -> bool:
        """Return whether all its bars run along axes at an angle."""
        faces = zip(self.angles, self.layers, strict=True)
        return all(abs(skew_of(angle - own)) <= IN_LINE for own, layers in faces if any(each.bars for each in layers))

    def towards(self, angle: float) -> Makeup:
        """Return the makeup with its layers given along axes at an angle."""
        if self.angles == (angle, angle):
            return self
        turns = zip(self.layers, self.angles, strict=True)
        layers = tuple(tuple(_resolved(own, angle + 90 * axis - at) for axis in Axis) for own, at in turns)
        return Makeup(self.thickness, layers, (angle, angle))


def _resolved(layers: tuple[Layer, ...], degrees: float) -> Layer:
    """Return the one layer that is as stiff, once cracked, as two are at some angle from the first.

    A moment at that angle loads each by its Wood-Armer share. Bending strength is never found this way.
    """
    cos, sin = abs(math.cos(math.radians(degrees))), abs(math.sin(math.radians(degrees)))
    nearest = layers[sin > cos]
    if abs(skew_of(degrees)) <= IN_LINE:
        return nearest
    inset = cos**2 * layers[0].inset + sin**2 * layers[1].inset
    if not all(layer.bars for layer in layers):
        return Layer((), inset)
    area = 1 / ((cos**2 + cos * sin) ** 2 / layers[0].area + (sin**2 + cos * sin) ** 2 / layers[1].area)
    return Layer(tuple(bars._replace(area=bars.area * area / nearest.area) for bars in nearest.bars), inset)


class _Patch(NamedTuple):
    """A table where it applies. `angle` is that of its x bars, and `axes` are those that `bottom` and `top` give."""

    number: int
    table: Reinforcement
    region: Geometry | None
    axes: tuple[Axis, ...]
    angle: float


class SlabSteel:
    """Looks up a floor's reinforcement."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._patches = [
            patch for index, table in enumerate(plan.floor.reinforcement) for patch in _patches(plan, index, table)
        ]
        angled = (patch.angle for patch in self._patches if patch.table.angle is not None or patch.table.has_bars)
        self.plain_angle = skew_of(next(angled, plan.rows.angle if plan.rows else 0.0))
        """The angle of the first bars given, or else of the rows: that at which a bare face is designed."""
        self._known: dict[tuple[float, bytes], Makeup] = {}
        self.regions = [patch.region for patch in self._patches if patch.region] + plan.thickness.regions
        self._edges = shapely.union_all([region.boundary for region in self.regions])
        self.everywhere = self.at(shapely.get_coordinates(shapely.point_on_surface(self.faces(plan.slab))))

    @property
    def is_given(self) -> bool:
        """Whether the floor has any steel at all."""
        return any(layer.bars for makeup in self.everywhere for face in makeup.layers for layer in face)

    @property
    def has_class_l(self) -> bool:
        """Whether any of it is low-ductility mesh."""
        return any(layer.ductility == "L" for makeup in self.everywhere for face in makeup.layers for layer in face)

    @cached_property
    def angles(self) -> tuple[float, ...]:
        """Every angle that a face's bars have."""
        return tuple(dict.fromkeys(angle for makeup in self.everywhere for angle in makeup.angles))

    def follows(self, angle: float) -> bool:
        """Return whether all the floor's bars run along axes at an angle."""
        return all(makeup.follows(angle) for makeup in self.everywhere)

    @cached_property
    def changes(self) -> Array:
        """The lines across which the makeup changes, as (line, end, xy)."""
        faces = self.faces(self.plan.slab)
        alike = [faces[[makeup == own for makeup in self.everywhere]] for own in dict.fromkeys(self.everywhere)]
        return inner_edges([shapely.union_all(own) for own in alike], self.plan.slab)

    def faces(self, shape: Geometry) -> Array:
        """Return a region cut into parts of one makeup each."""
        faces = divided(shape, [region.boundary for region in self.regions])
        return faces[shapely.area(faces) > SNAP * shapely.length(faces) / 2]

    def kinds_at(self, points: Array) -> tuple[list[Makeup], Array]:
        """Return the makeups among points (point, xy), and which of them each point has."""
        within = np.ones((len(points), len(self._patches)), dtype=bool)
        for index, patch in enumerate(self._patches):
            if patch.region:
                within[:, index] = shapely.intersects_xy(patch.region, points)
        thickness = self.plan.thickness.at(points)
        which = np.unique(thickness, return_inverse=True)[1]
        for eight in np.packbits(within, axis=1).T:
            which = np.unique(256 * which + eight, return_inverse=True)[1]
        found = []
        for first in np.unique(which, return_index=True)[1]:
            if (key := (float(thickness[first]), within[first].tobytes())) not in self._known:
                patches = [self._patches[index] for index in np.flatnonzero(within[first])]
                self._known[key] = _makeup(key[0], patches, points[first], self.plain_angle)
            found.append(self._known[key])
        return found, which

    def at(self, points: Array) -> list[Makeup]:
        """Return the makeup at points (point, xy)."""
        makeups, which = self.kinds_at(points)
        return [makeups[index] for index in which]

    def along(self, line: Geometry, angle: float) -> dict[Makeup, float]:
        """Return the length of each makeup along the parts of a line that are on the slab, for axes at an angle."""
        pieces = segments(line.intersection(self.plan.slab).difference(self._edges))
        lengths: dict[Makeup, float] = {}
        for makeup, (start, end) in zip(self.at(pieces.mean(axis=1)), pieces, strict=True):
            turned = makeup.towards(angle)
            lengths[turned] = lengths.get(turned, 0.0) + float(np.linalg.norm(end - start))
        return {makeup: length for makeup, length in lengths.items() if length > SNAP}


@lru_cache(maxsize=8)
def steel_of(plan: Plan) -> SlabSteel:
    """Return a floor's reinforcement, or refuse it if it does not fit."""
    return steel_of(lay_out(plan.floor)) if plan.ignores_grid else SlabSteel(plan)


def _patches(plan: Plan, index: int, table: Reinforcement) -> list[_Patch]:
    region = shapely.Polygon(table.region) if table.region else None
    if region and overlap(region, plan.slab).area <= SNAP**2:
        raise ModelError(f"reinforcement[{index}]: lies wholly off the slab. Check its coordinates, which are in m.")
    if table.strip is None:
        return [_Patch(index, table, region, tuple(Axis), table.angle or 0.0)]
    strips = [strip for strip in design_strips(plan) if strip.direction in DIRECTIONS]
    names = [(strip.name, strip.kind, f"{strip.direction}-{strip.kind}") for strip in strips]
    chosen = [strip for strip, own in zip(strips, names, strict=True) if table.strip.lower() in own]
    if not chosen:
        known = dict.fromkeys(name for own in names for name in own)
        raise ModelError(
            f"reinforcement[{index}].strip: no strip along x or y is named {table.strip!r}. "
            + suggestion(table.strip, known)
        )
    found = []
    for strip in (strip for strip in chosen if not region or overlap(strip.band.shape, region).area > SNAP**2):
        bearing = float(bearing_of(strip.band.axis))
        angle = (0.0 if strip.kind == "drawn" else plan.grid.angle) if table.angle is None else table.angle
        shape = areas_of(overlap(strip.band.shape, region)) if region else strip.band.shape
        found.append(_Patch(index, table, shape, (Axis.X.turned(_quarter_turns(bearing - angle)),), angle))
    return found


def _quarter_turns(degrees: float) -> int:
    """Return 0 if an angle is nearer to the x axis, and 1 if it is nearer to y."""
    return round((degrees - skew_of(degrees)) / 90) % 2


def _makeup(thickness: float, patches: list[_Patch], point: Array, plain_angle: float) -> Makeup:
    """Lay the tables in turn. A layer is filed under the axis that its bars run nearer to."""
    covers, outer = None, None
    bars: dict[tuple[Face, Axis], tuple[Bars, ...]] = dict.fromkeys(LAYERS, ())
    laid_by: dict[tuple[Face, Axis], _Patch] = {}
    for patch in patches:
        table, turns = patch.table, _quarter_turns(patch.angle)
        covers = table.cover or covers
        if table.outer or (outer is None and table.has_bars):
            outer = Axis.named(table.outer or "x").turned(turns)
        for face, axis in LAYERS:
            filed = axis.turned(turns)
            if (found := _bars_of(patch, face, axis, is_outer=filed is outer)) is not None:
                bars[face, filed], laid_by[face, filed] = found, patch
    angles = [_angle([laid_by[face, axis] for axis in Axis if bars[face, axis]], face.word, point) for face in Face]
    bare = next((angle for angle in angles if angle is not None), plain_angle)
    item = f"reinforcement[{patches[-1].number}]" if patches else "slab"
    if covers is None and any(bars.values()):
        raise ModelError(f'{item}: has no cover at {place(point)}. Give one, such as cover = "25 mm".')
    covers, outer = covers or (ASSUMED_COVER, ASSUMED_COVER), Axis.X if outer is None else outer
    layers = tuple(_stacked([bars[face, axis] for axis in Axis], covers[face], outer) for face in Face)
    used = sum(max((layer.inset + layer.diameter / 2 for layer in face if layer.bars), default=0) for face in layers)
    if used > thickness:
        raise ModelError(
            f"{item}: cover and bars take {1000 * used:.0f} mm at {place(point)}, where the slab is "
            f"{1000 * thickness:.0f} mm thick. Reduce them, or thicken the slab."
        )
    return Makeup(thickness, layers, tuple(bare if angle is None else angle for angle in angles))


def _bars_of(patch: _Patch, face: Face, axis: Axis, is_outer: bool) -> tuple[Bars, ...] | None:
    """Return the bars that a table gives for a layer, if it gives that layer. A mesh's main wires lie outermost."""
    table = patch.table
    steel, is_cross = getattr(table, f"{face.word}_{axis.word}"), False
    if steel is None and axis in patch.axes:
        steel, is_cross = getattr(table, face.word), len(patch.axes) == 2 and not is_outer
    if steel is None:
        return None
    found = read_bars(steel, is_cross, table.bar)
    return tuple(each._replace(ductility=each.ductility or table.ductility) for each in found)


def _stacked(bars: list[tuple[Bars, ...]], cover: float, outer: Axis) -> tuple[Layer, ...]:
    """Return one face's two layers. The inner lies on the outer, or takes its place if there is none."""
    is_lone_inner = bars[outer.other] and not bars[outer]
    beneath = 0.0 if is_lone_inner else Layer(bars[outer], 0).diameter
    return tuple(Layer(bars[axis], cover + (0 if axis is outer else beneath) + _radius(bars[axis])) for axis in Axis)


def _angle(patches: list[_Patch], face: str, point: Array) -> float | None:
    """Return the angle of a face's bars, which must cross at right angles."""
    angles = [float(skew_of(patch.angle)) for patch in patches]
    if angles and max(angles) - min(angles) > IN_LINE:
        first, last = sorted(patches, key=lambda patch: patch.number)
        raise ModelError(
            f"reinforcement[{last.number}]: its {face} bars, at angle {last.angle:g}, are not square to those of "
            f"reinforcement[{first.number}], at {first.angle:g}, near {place(point)}. Give both the same angle, "
            "or replace both layers."
        )
    return angles[0] if angles else None


def _radius(bars: tuple[Bars, ...]) -> float:
    return (
        float(np.average([each.diameter / 2 for each in bars], weights=[each.area for each in bars]))
        if bars
        else ASSUMED_BAR / 2
    )
