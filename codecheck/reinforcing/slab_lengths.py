"""The slab's steel as bars."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely

from codecheck.as3600.anchorage import lap_length
from codecheck.basis.basis import Basis
from codecheck.basis.development import AT_EDGE
from codecheck.reinforcing.laid import Laid, cog_length, with_laps
from slabmodel.basics.directions import LAYERS, Axis, Face
from slabmodel.basics.shapes import SNAP, Geometry, axes_at, lengths_of, segments
from slabmodel.parts.bars import Bars
from slabmodel.plan.makeup import MAIN


def slab_lengths(basis: Basis) -> Iterator[Laid]:
    """Yield each group of like bars, layer by layer."""
    steel, turns = basis.steel, itertools.count()
    for face, axis in LAYERS:
        places, covers = defaultdict(list), {}
        for part, makeup in zip(steel.parts, steel.everywhere, strict=True):
            layer = makeup.layers[face][axis]
            for term, (bars, source) in enumerate(zip(layer.bars, layer.sources, strict=True)):
                key = (
                    source,
                    bars,
                    makeup.angles[face],
                    list(zip(layer.bars, layer.sources, strict=True))[:term].count((bars, source)),
                )
                places[key].append(part)
                covers[key] = layer.cover
        for key in sorted(places, key=lambda key: key[0]):
            whole = shapely.union_all(shapely.buffer(places[key], SNAP, join_style="mitre")).buffer(
                -SNAP, join_style="mitre"
            )
            for region in sorted(shapely.get_parts(whole), key=lambda each: each.bounds):
                if found := _over(basis, region, face, axis, key[1], key[2], covers[key], key[0] == MAIN, next(turns)):
                    yield found


def _over(
    basis: Basis,
    region: Geometry,
    face: Face,
    axis: Axis,
    bars: Bars,
    angle: float,
    cover: float,
    is_main: bool,
    turn: int,
) -> Laid | None:
    """Return the bars over a region. Main bars lap half their way into whatever takes their place.

    The typical bar is taken from a different part of each `turn`'s width, so that few are drawn over one another.
    """
    axes, pitch = axes_at(angle)[[axis, axis.other]], 1 / bars.per_metre
    corners = shapely.get_coordinates(region) @ axes.T
    (start, low), (end, high) = corners.min(axis=0), corners.max(axis=0)
    count = max(math.ceil((high - low) / pitch - 0.02), 1)
    offsets = low + (np.arange(count) + 0.5) * (high - low) / count
    lines = shapely.linestrings(
        np.stack([np.column_stack([np.full(count, at), offsets]) @ axes for at in (start - 1, end + 1)], axis=1)
    )
    pieces = segments(shapely.simplify(shapely.line_merge(shapely.intersection(lines, region)), SNAP))
    pieces = pieces[lengths_of(pieces) > 2 * cover + 0.05]
    if not len(pieces):
        return None
    beyond = pieces + np.sign((pieces - pieces[:, ::-1]) @ axes[0])[..., None] * axes[0] * AT_EDGE
    is_cogged = ~shapely.intersects_xy(basis.plan.slab, beyond[..., 0], beyond[..., 1])
    goes_on = np.reshape(
        [bool(each.layers[face][axis].bars) for each in basis.steel.at(beyond.reshape(-1, 2))], (-1, 2)
    )
    half_lap = lap_length(bars.diameter, basis.fc, cover, basis.design.fsy) / 2 * is_main
    lengths = lengths_of(pieces) + np.where(is_cogged, cog_length(bars.diameter) - cover, half_lap * goes_on).sum(
        axis=1
    )
    usual = np.flatnonzero(lengths_of(pieces) >= np.quantile(lengths_of(pieces), 0.6) - 0.01)
    typical = pieces[usual[int(len(usual) * (0.15 + 0.7 * (0.618 * turn % 1)))]]
    along = np.interp(0.25 + 0.5 * (0.382 * turn % 1), (0, 1), np.sort(typical @ axes[0]))
    across = shapely.LineString(np.array([[along, low], [along, high]]) @ axes)
    lengths = with_laps(basis, lengths, bars.diameter, cover)
    return Laid(
        "slab",
        f"{face.word} {axis.word}",
        face,
        bars.diameter,
        pitch,
        lengths,
        int(is_cogged.sum(axis=1).max()),
        shapely.LineString(typical),
        across,
        bars.ductility or "N",
    )
