"""Lays the tables of reinforcement one over another."""

from __future__ import annotations

from typing import NamedTuple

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
    overlap,
    skew_of,
)
from slabmodel.basics.wording import place, suggestion
from slabmodel.parts.bars import Bars, read_bars
from slabmodel.parts.reinforcement import Reinforcement
from slabmodel.plan.makeup import ASSUMED_BAR, ASSUMED_COVER, IN_LINE, MAIN, Layer, Makeup
from slabmodel.plan.plan import Plan
from slabmodel.plan.strip_layout import design_strips


class Patch(NamedTuple):
    """A table where it applies. `angle` is that of its x bars, and `axes` are those that `bottom` and `top` give."""

    number: int
    table: Reinforcement
    region: Geometry | None
    axes: tuple[Axis, ...]
    angle: float

    def has_bars_along(self, axis: Axis) -> bool:
        """Return whether it gives a layer that runs nearer to an axis than to the other."""
        own = axis.turned(_quarter_turns(self.angle))
        return any(_bars_of(self, face, own, is_outer=True) for face in Face)


def patches_of(plan: Plan, index: int, table: Reinforcement) -> list[Patch]:
    """Return where a table applies: in one place, or in each of its strips."""
    region = shapely.Polygon(table.region) if table.region else None
    if region and overlap(region, plan.slab).area <= SNAP**2:
        raise ModelError(f"reinforcement[{index}]: lies wholly off the slab. Check its coordinates, which are in m.")
    if table.strip is None:
        return [Patch(index, table, region, tuple(Axis), table.angle or 0.0)]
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
        found.append(Patch(index, table, shape, (Axis.X.turned(_quarter_turns(bearing - angle)),), angle))
    return found


def _quarter_turns(degrees: float) -> int:
    """Return 0 if an angle is nearer to the x axis, and 1 if it is nearer to y."""
    return round((degrees - skew_of(degrees)) / 90) % 2


def makeup_of(thickness: float, patches: list[Patch], point: Array, plain_angle: float) -> Makeup:
    """Lay the tables in turn. A layer is filed under the axis that its bars run nearer to."""
    covers, outer = None, None
    bars: dict[tuple[Face, Axis], tuple[Bars, ...]] = dict.fromkeys(LAYERS, ())
    laid_by: dict[tuple[Face, Axis], list[Patch]] = {layer: [] for layer in LAYERS}
    for patch in patches:
        table, turns = patch.table, _quarter_turns(patch.angle)
        covers = table.cover or covers
        if table.outer or (outer is None and table.has_bars):
            outer = Axis.named(table.outer or "x").turned(turns)
        for face, axis in LAYERS:
            filed = axis.turned(turns)
            if (found := _bars_of(patch, face, axis, is_outer=filed is outer)) is not None:
                layer = face, filed
                if not table.extra:
                    bars[layer], laid_by[layer] = (), []
                if all(patch.number != each.number for each in laid_by[layer]):  # a table's strips may overlap
                    bars[layer] += found
                    laid_by[layer] += [patch] * len(found)
    angles = [_angle([each for axis in Axis for each in laid_by[face, axis]], face.word, point) for face in Face]
    bare = next((angle for angle in angles if angle is not None), plain_angle)
    item = f"reinforcement[{patches[-1].number}]" if patches else "slab"
    if covers is None and any(bars.values()):
        raise ModelError(f'{item}: has no cover at {place(point)}. Give one, such as cover = "25 mm".')
    covers, outer = covers or (ASSUMED_COVER, ASSUMED_COVER), Axis.X if outer is None else outer
    layers = tuple(
        tuple(
            _layer(bars[face, axis], laid_by[face, axis], inset, covers[face])
            for axis, inset in zip(Axis, _insets([bars[face, axis] for axis in Axis], covers[face], outer), strict=True)
        )
        for face in Face
    )
    used = sum(max((layer.inset + layer.diameter / 2 for layer in face if layer.bars), default=0) for face in layers)
    if used > thickness:
        raise ModelError(
            f"{item}: cover and bars take {1000 * used:.0f} mm at {place(point)}, where the slab is "
            f"{1000 * thickness:.0f} mm thick. Reduce them, or thicken the slab."
        )
    return Makeup(thickness, layers, tuple(bare if angle is None else angle for angle in angles), outer)


def _layer(bars: tuple[Bars, ...], laid_by: list[Patch], inset: float, cover: float) -> Layer:
    sources = tuple(patch.number if patch.table.extra else MAIN for patch in laid_by)
    return Layer(bars, inset, sources, cover)


def _bars_of(patch: Patch, face: Face, axis: Axis, is_outer: bool) -> tuple[Bars, ...] | None:
    """Return the bars that a table gives for a layer, if it gives that layer. A mesh's main wires lie outermost."""
    table = patch.table
    steel, is_cross = getattr(table, f"{face.word}_{axis.word}"), False
    if steel is None and axis in patch.axes:
        steel, is_cross = getattr(table, face.word), len(patch.axes) == 2 and not is_outer
    if steel is None:
        return None
    found = read_bars(steel, is_cross, table.bar)
    return tuple(each._replace(ductility=each.ductility or table.ductility) for each in found)


def _insets(bars: list[tuple[Bars, ...]], cover: float, outer: Axis) -> list[float]:
    """Return how far in one face's two layers are. The inner lies on the outer, or takes its place if there is none."""
    is_lone_inner = bars[outer.other] and not bars[outer]
    beneath = 0.0 if is_lone_inner else Layer(bars[outer], 0).diameter
    return [cover + (0 if axis is outer else beneath) + _radius(bars[axis]) for axis in Axis]


def _angle(patches: list[Patch], face: str, point: Array) -> float | None:
    """Return the angle of a face's bars, which must cross at right angles."""
    angles = [float(skew_of(patch.angle)) for patch in patches]
    if angles and max(angles) - min(angles) > IN_LINE:
        first, last = sorted((patches[np.argmin(angles)], patches[np.argmax(angles)]), key=lambda patch: patch.number)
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
