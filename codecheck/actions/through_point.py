"""The service moments along the two lines through a point whose deflection is checked.

A strip averages them over its width, and so can miss that a balcony or a heavily loaded part has cracked.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from codecheck.basis.basis import Basis
from codecheck.demands.records import BendingAction, PanelDeflection
from codecheck.demands.sections import SLIDING, Section, loose_station
from fea.readings.stations import totals_at
from fea.solution import Solution
from slabmodel.basics.directions import Axis, End, Sense
from slabmodel.basics.shapes import SNAP, Array, lengths_of, segments
from slabmodel.placed.openings import holes_of
from slabmodel.plan.limit_spans import LimitSpans
from slabmodel.plan.strips import Station
from slabmodel.sliding.tracks import SECTION, TrackLayout

_NEAR_END = np.array([0, 0.01, 0.03, 0.06, 0.12, 0.2, 0.3, 0.4])
_STATIONS = np.concatenate([_NEAR_END, [0.5], 1 - _NEAR_END[::-1]])  # as shares of the span


def with_own_spans(basis: Basis, solution: Solution, deflections: Sequence[PanelDeflection]) -> list[PanelDeflection]:
    """Give each deflection the critical sections of the spans that pass through its point."""
    points = np.reshape([each.at for each in deflections], (-1, 2))
    inward = shapely.get_coordinates(shapely.centroid([each.region for each in deflections])) - points
    points = points + SNAP / 10 * inward  # so that one on a row of supports takes its own panel's span
    lines = [(index, line) for index, line in _lines(basis, points) if line[1]]
    stations = [station for _, (_, own) in lines for station in own]
    moments = totals_at(solution, basis.choices(basis.service[0]), stations, ["slab_moment"])["slab_moment"]
    spans: list[list[dict[str, BendingAction]]] = [[] for _ in deflections]
    taken = 0
    for index, (held, own) in lines:
        spans[index].append(_critical(basis, own, held, moments[:, taken : (taken := taken + len(own))]))
    return [each._replace(own_spans=own) for each, own in zip(deflections, spans, strict=True)]


def _lines(basis: Basis, points: Array) -> Iterator[tuple[int, tuple[Array, list[Station]]]]:
    """Yield, for each point and each way that it spans, which ends are held and the sections between them."""
    layout, limits, axes = TrackLayout(basis.plan), LimitSpans(basis.plan), basis.plan.grid.axes
    sleeves = [hole for hole in holes_of(basis.plan.slab) if hole.length < 8 * basis.plan.thickness.general]
    slab = shapely.union_all([basis.plan.slab, *shapely.buffer(sleeves, SNAP)])
    for axis in Axis:
        held, faces = limits.faces(points, axis)
        for index in np.flatnonzero(held.any(axis=0) & (np.diff(faces, axis=0)[0] > 10 * SNAP)).tolist():
            s = np.interp(_STATIONS, (0, 1), faces[:, index] + np.array([SNAP, -SNAP]) / 10)
            centres = points[index] + (s - points[index] @ axes[axis])[:, None] * axes[axis]
            halves = layout.widths(centres, SECTION)[:, None, None] / 2 * np.array([[-1], [1]]) * axes[axis.other]
            cuts = shapely.intersection(shapely.linestrings(centres[:, None] + halves), slab)
            joined = (_piece_at(cut, centre) for cut, centre in zip(cuts, centres, strict=True))
            yield (
                index,
                (held[:, index], [loose_station("", SLIDING, axis, ends, "") for ends in joined if ends is not None]),
            )


def _piece_at(cut: shapely.Geometry, centre: Array) -> Array | None:
    """Return the unbroken length of a cut that a point lies on."""
    pieces = segments(shapely.simplify(shapely.line_merge(shapely.multilinestrings(segments(cut))), SNAP))
    near = shapely.dwithin(shapely.linestrings(pieces), shapely.Point(centre), SNAP)
    near &= lengths_of(pieces) > 50 * SNAP
    return pieces[near][0] if near.any() else None


def _critical(basis: Basis, stations: list[Station], held: Array, moments: Array) -> dict[str, BendingAction]:
    """Return a span's sections as a strip has them: the most sagging, and the most hogging towards each held end."""
    per_metre, count = moments / [np.ptp(station.band.sides) for station in stations], len(stations)
    chosen = {"peak": int(per_metre[Sense.MAX].argmax())}
    reach = count if held.sum() == 1 else (count + 1) // 2
    if held[End.START]:
        chosen["start"] = int(per_metre[Sense.MIN, :reach].argmin())
    if held[End.END]:
        chosen["end"] = count - reach + int(per_metre[Sense.MIN, -reach:].argmin())
    found = {}
    for location, row in chosen.items():
        station = stations[row]._replace(location=location)
        if makeups := basis.steel.along(shapely.LineString(station.ends), basis.plan.grid.angle):
            service = moments[:, row]
            found[location] = BendingAction(Section(station, makeups), service, service, service, service, "")
    return found
