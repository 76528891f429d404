"""The reinforcement at any place in the floor."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
import shapely

from slabmodel.bars import Bars, read_bars
from slabmodel.errors import ModelError
from slabmodel.patterns import AXES
from slabmodel.plan import Plan
from slabmodel.reinforcement import Reinforcement
from slabmodel.shapes import SNAP, Array, Geometry, areas_of, segments
from slabmodel.strip_layout import design_strips
from slabmodel.wording import place, suggestion

FACES = ("bottom", "top")
ASSUMED_COVER, ASSUMED_BAR = 0.025, 0.012
"""In m, for working out the steel needed where the model gives neither."""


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
    """The slab at one place. `layers` are by face (bottom, top) and then by axis (x, y)."""

    thickness: float
    layers: tuple[tuple[Layer, ...], ...]

    def depth(self, face: int, axis: int) -> float:
        """Return a layer's effective depth."""
        return self.thickness - self.layers[face][axis].inset


class _Patch(NamedTuple):
    number: int
    table: Reinforcement
    region: Geometry | None
    axes: tuple[int, ...]


class SlabSteel:
    """Looks up a floor's reinforcement."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._patches = [
            patch for index, table in enumerate(plan.floor.reinforcement) for patch in _patches(plan, index, table)
        ]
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

    def faces(self, shape: Geometry) -> Array:
        """Return a region cut into parts of one makeup each."""
        faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union(shape.boundary, self._edges))))
        return faces[
            shapely.contains(shape, shapely.point_on_surface(faces))
            & (shapely.area(faces) > SNAP * shapely.length(faces) / 2)
        ]

    def at(self, points: Array) -> list[Makeup]:
        """Return the makeup at points (point, xy)."""
        within = np.ones((len(points), len(self._patches)), dtype=bool)
        for index, patch in enumerate(self._patches):
            if patch.region:
                within[:, index] = shapely.intersects_xy(patch.region, points)
        found = []
        for point, thickness, own in zip(points, self.plan.thickness.at(points).tolist(), within, strict=True):
            if (key := (thickness, own.tobytes())) not in self._known:
                self._known[key] = _makeup(thickness, [self._patches[index] for index in np.flatnonzero(own)], point)
            found.append(self._known[key])
        return found

    def along(self, line: Geometry) -> dict[Makeup, float]:
        """Return the length of each makeup along the parts of a line that are on the slab."""
        pieces = segments(line.intersection(self.plan.slab).difference(self._edges))
        lengths: dict[Makeup, float] = {}
        for makeup, (start, end) in zip(self.at(pieces.mean(axis=1)), pieces, strict=True):
            if (length := float(np.linalg.norm(end - start))) > SNAP:
                lengths[makeup] = lengths.get(makeup, 0.0) + length
        return lengths


@lru_cache(maxsize=8)
def steel_of(plan: Plan) -> SlabSteel:
    """Return a floor's reinforcement, or refuse it if it does not fit."""
    return SlabSteel(plan)


def _patches(plan: Plan, index: int, table: Reinforcement) -> list[_Patch]:
    region = shapely.Polygon(table.region) if table.region else None
    if region and region.intersection(plan.slab).area <= SNAP**2:
        raise ModelError(f"reinforcement[{index}]: lies wholly off the slab. Check its coordinates, which are in m.")
    if table.strip is None:
        return [_Patch(index, table, region, (0, 1))]
    strips = [strip for strip in design_strips(plan) if strip.direction in AXES]
    names = [(strip.name, strip.kind, f"{strip.direction}-{strip.kind}") for strip in strips]
    chosen = [strip for strip, own in zip(strips, names, strict=True) if table.strip.lower() in own]
    if not chosen:
        known = dict.fromkeys(name for own in names for name in own)
        raise ModelError(
            f"reinforcement[{index}].strip: no strip along x or y is named {table.strip!r}. "
            + suggestion(table.strip, known)
        )
    return [
        _Patch(
            index,
            table,
            areas_of(strip.band.shape & region) if region else strip.band.shape,
            (AXES.index(strip.direction),),
        )
        for strip in chosen
        if not region or (strip.band.shape & region).area
    ]


def _makeup(thickness: float, patches: list[_Patch], point: Array) -> Makeup:
    covers, outer = None, 0
    bars: list[list[tuple[Bars, ...]]] = [[(), ()], [(), ()]]
    for patch in patches:
        table = patch.table
        covers, outer = table.cover or covers, AXES.index(table.outer) if table.outer else outer
        for face, axis in ((face, axis) for face in (0, 1) for axis in (0, 1)):
            own = getattr(table, f"{FACES[face]}_{AXES[axis]}")
            steel = own if own is not None or axis not in patch.axes else getattr(table, FACES[face])
            if steel is not None:
                found = read_bars(steel, own is None and len(patch.axes) == 2 and axis != outer, table.bar)
                bars[face][axis] = tuple(each._replace(ductility=each.ductility or table.ductility) for each in found)
    item = f"reinforcement[{patches[-1].number}]" if patches else "slab"
    if covers is None and any(map(any, bars)):
        raise ModelError(f'{item}: has no cover at {place(point)}. Give one, such as cover = "25 mm".')
    layers = []
    for cover, face_bars in zip(covers or (ASSUMED_COVER,) * 2, bars, strict=True):
        beneath = Layer(face_bars[outer], 0).diameter if face_bars[outer] or not face_bars[1 - outer] else 0.0
        layers.append(
            tuple(
                Layer(own, cover + (beneath if axis != outer else 0) + _radius(own))
                for axis, own in enumerate(face_bars)
            )
        )
    used = sum(max((layer.inset + layer.diameter / 2 for layer in face if layer.bars), default=0) for face in layers)
    if used > thickness:
        raise ModelError(
            f"{item}: cover and bars take {1000 * used:.0f} mm at {place(point)}, where the slab is "
            f"{1000 * thickness:.0f} mm thick. Reduce them, or thicken the slab."
        )
    return Makeup(thickness, tuple(layers))


def _radius(bars: tuple[Bars, ...]) -> float:
    return (
        float(np.average([each.diameter / 2 for each in bars], weights=[each.area for each in bars]))
        if bars
        else ASSUMED_BAR / 2
    )
