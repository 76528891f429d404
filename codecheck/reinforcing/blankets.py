"""Steel that covers whole areas, whatever their moments: cover, the least mat, and shrinkage steel."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from codecheck.as3600 import cracking
from codecheck.as3600.anchorage import required_cover
from codecheck.basis.basis import Basis
from codecheck.reinforcing.stock import Spaced, Stock, lightest
from codecheck.rules.flexure import least_steel
from slabmodel.basics.directions import Axis, Face
from slabmodel.basics.errors import NotApplicableError
from slabmodel.basics.shapes import (
    SNAP,
    Geometry,
    bearing_of,
    lengths_of,
    overlap,
    segments,
    skew_of,
    without,
    without_holes,
)
from slabmodel.parts.reinforcement import Reinforcement
from slabmodel.plan.makeup import ASSUMED_COVER

_SHARED = 1.25  # of the minimum for strength: more shrinkage steel than this is shared between the faces


def ring_of(region: Geometry) -> list[list[float]]:
    """Return a region's corners, to a tenth of a millimetre."""
    return (shapely.get_coordinates(region.simplify(SNAP / 10).exterior)[:-1].round(4) + 0.0).tolist()


def cover_for(basis: Basis, usual: float) -> float:
    """Return the cover to use where none is given."""
    try:
        return max(required_cover(basis.design.exposure, basis.fc).cover, usual) if basis.design.exposure else usual
    except NotApplicableError:  # the check says why
        return usual


def choices_for(basis: Basis, stock: Stock) -> list[Spaced]:
    """Return the bars that suit the slab where it is thinnest, and that are no larger than its cover."""
    thinnest = min(makeup.thickness for makeup in basis.steel.everywhere)
    cover = min(layer.cover for makeup in basis.steel.everywhere for face in makeup.layers for layer in face)
    return stock.spaced(1000 * min(thinnest / 9, cover + 1e-9), 1000 * cracking.maximum_spacing(thinnest))


def _shrinkage(basis: Basis, thickness: float, axis: Axis) -> float:
    is_primary = basis.one_way in (None, axis) or not basis.bars_follow_rows
    return cracking.shrinkage_steel(thickness, basis.design.crack_control, basis.design.restrained, is_primary)


def least_mat(basis: Basis, face: Face, axis: Axis) -> tuple[float, float]:
    """Return a layer's minimum for strength at the slab's usual thickness, and what shrinkage asks of it everywhere."""
    usual = basis.plan.thickness.commonest(basis.plan.slab)
    makeup = min(basis.steel.everywhere, key=lambda each: abs(each.thickness - usual))
    for_strength, for_shrinkage = least_steel(basis, makeup, face, axis), _shrinkage(basis, makeup.thickness, axis)
    if for_shrinkage > _SHARED * for_strength:
        return for_strength, for_shrinkage / 2
    return for_strength, for_shrinkage if face is Face.BOTTOM else 0.0


def _rest(basis: Basis, regions: list[Geometry | None]) -> list[dict[str, Any]]:
    """Return the places of the tables that would fill all the slab that some regions leave."""
    slab = basis.plan.slab
    if not regions or any(region is None for region in regions):
        return [] if regions else [{}]
    left = without(slab.envelope.buffer(0.1, join_style="mitre"), shapely.union_all(regions))
    parts = [part for whole in shapely.get_parts(left) for part in without_holes(whole)]
    return [{"region": ring_of(part)} for part in parts if (own := overlap(part, slab)).area > SNAP * own.length]


def _angle(basis: Basis) -> float:
    """Return the angle for bars: that of the floor's own or of its rows, or else that which most of its edges have."""
    plan = basis.plan
    if plan.rows or any(table.has_bars or table.angle is not None for table in plan.floor.reinforcement):
        return float(basis.steel.plain_angle)
    lines = np.concatenate([segments(plan.slab), np.reshape([leg.ends for leg in plan.holders.legs], (-1, 2, 2))])
    angles = skew_of(bearing_of(lines[:, 1] - lines[:, 0]))
    along = (np.abs(skew_of(angles[:, None] - angles)) < 0.5) @ lengths_of(lines)
    return round(float(angles[along.argmax()]), 2) + 0.0 if along.max() > 0.3 * lengths_of(lines).sum() else 0.0


def _outer(basis: Basis) -> Axis:
    """Return the bars to lie outermost: those of a one-way span, or of a flat slab's longer, or a panel's shorter."""
    if basis.one_way is not None or not basis.plan.rows:
        return basis.one_way or Axis.X
    x, y = (np.diff(lines).max(initial=0) for lines in basis.plan.rows.lines)
    return Axis.Y if (y > x if basis.is_flat else y < x) else Axis.X


def cover_tables(basis: Basis) -> Iterator[Reinforcement]:
    """Yield what gives the floor a cover wherever it has none, and for its first bars, their angle and their order."""
    steel, keys = basis.steel, dict[str, Any]()
    if not steel.is_given:
        keys = {
            "angle": _angle(basis) or None,
            "outer": None if any(each.table.outer for each in steel.patches) else _outer(basis).word,
        }
    covers = [patch for patch in steel.patches if patch.table.cover]
    for place in _rest(basis, [patch.region for patch in covers]):
        yield Reinforcement(cover=cover_for(basis, ASSUMED_COVER), **keys, **place)
    if any(keys.values()) and covers and covers[-1].region is None:
        yield Reinforcement(cover=covers[-1].table.cover, **keys)


def blanket_tables(basis: Basis, stock: Stock) -> Iterator[Reinforcement]:
    """Yield bottom bars wherever a floor has none, or has too little steel for shrinkage."""
    steel, choices = basis.steel, choices_for(basis, stock)
    for axis in Axis:
        wanted = defaultdict(list)
        for part, makeup in zip(steel.parts, steel.everywhere, strict=True):
            lacking = _shrinkage(basis, makeup.thickness, axis) - sum(makeup.layers[face][axis].area for face in Face)
            if not makeup.layers[Face.BOTTOM][axis].bars:
                lacking = max(lacking, *least_mat(basis, Face.BOTTOM, axis))
            if lacking > 0:
                wanted[
                    makeup.angles[Face.BOTTOM], makeup.thickness, bool(makeup.layers[Face.BOTTOM][axis].bars)
                ].append((part, lacking))
        for (angle, _, is_extra), own in wanted.items():
            parts, lacking = zip(*own, strict=True)
            keys: dict[str, Any] = {
                f"bottom_{axis.word}": str(lightest(choices, max(lacking))),
                "angle": angle or None,
                "extra": is_extra,
            }
            whole = shapely.union_all(parts)
            if whole.area > 0.999 * basis.plan.slab.area and is_extra and len(steel.angles) == 1:
                yield Reinforcement(**keys)
            else:
                yield from (
                    Reinforcement(**keys, region=ring_of(each))
                    for part in shapely.get_parts(whole)
                    for each in without_holes(part)
                )
