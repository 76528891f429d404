"""Extremes across sections of design strips."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fea.probes.sections import Totals, band_share, slab_samples, unbounded_shear
from fea.probes.twisting import design_moments_of
from fea.readings.wood_armer import twisting_effects
from fea.solution import Solution
from meshes.triangles.cuts import Cut, cut
from slabmodel.basics.directions import Sense
from slabmodel.basics.shapes import Array, left_of
from slabmodel.loading.effects import Effects
from slabmodel.loading.envelope import Choices, Extremes
from slabmodel.plan.strips import Station

_GAUSS = 3
_HAIR = 1e-5  # m


@dataclass(frozen=True)
class Across:
    """Extremes at stations. Each array is (greatest or least, station); unbounded values are NaN."""

    width: Array  # (station,)
    totals: dict[str, Array]
    wood_armer: Array  # totals for the bottom and the top
    peak: Array  # the slab's moment per metre
    traced: Extremes  # whose first rows are those of the first total
    effects: Effects  # the totals, one above another, for other envelopes


def _clear_of_faces(place: Station) -> Station:
    """On a turned floor far from the origin, round-off could put a section at a column's face inside the column."""
    span = place.span
    if not place.band.axis.all() or span.end - span.start < 2 * _HAIR:
        return place
    return place._replace(s=min(max(place.s, span.start + _HAIR), span.end - _HAIR))


def cut_at(solution: Solution, places: Sequence[Station]) -> Cut:
    """Cut the mesh at stations."""
    mesh = solution.system.mesh
    lines = np.array([_clear_of_faces(place).ends for place in places]).reshape(-1, 2, 2)
    return cut(mesh, lines - mesh.origin, np.array([place.is_end for place in places], dtype=bool))


def totals_at(
    solution: Solution, choices: Choices, places: Sequence[Station], names: Sequence[str]
) -> dict[str, Array]:
    """Return the extremes of some of a section's totals, each as (greatest or least, station)."""
    crossing = cut_at(solution, places)
    found = solution.extremes(choices, Totals(solution.system, crossing).stacked(names))
    return _by_name(solution, crossing, names, found.values)


def _by_name(solution: Solution, crossing: Cut, names: Sequence[str], values: Array) -> dict[str, Array]:
    count, unbounded = len(crossing.length), unbounded_shear(solution.system, crossing)
    totals = {name: values[:, index * count : (index + 1) * count] for index, name in enumerate(names)}
    return {name: np.where(unbounded & ("shear" in name), np.nan, total) for name, total in totals.items()}


def across(solution: Solution, choices: Choices, places: Sequence[Station], names: Sequence[str]) -> Across:
    """Return some totals, with what needs the moments point by point: Wood-Armer totals and peaks."""
    system, crossing, count = solution.system, cut_at(solution, places), len(places)
    effects = solution.effects(Totals(system, crossing).stacked(names), traced=count)
    samples = slab_samples(system, crossing, _GAUSS)
    line, weight, apart = np.repeat(crossing.line, _GAUSS), samples.weight.ravel(), samples.apart()
    in_slab = np.repeat(1 - band_share(system, crossing), _GAUSS)
    apart, along = replace(apart, weight=in_slab[:, None]), crossing.direction[line]
    facing = -left_of(along)
    moments = apart.moment(facing, facing), apart.moment(along, along), apart.moment(facing, along)
    pointwise = choices.extremes(twisting_effects(solution, moments)).values
    found = choices.extremes(effects)
    steel = np.array([np.bincount(line, face * weight, count) for face in design_moments_of(pointwise)[:, 0]])
    peak, real = np.array([[-np.inf], [np.inf]]).repeat(count, axis=1), weight > 1e-9
    np.maximum.at(peak[Sense.MAX], line[real], pointwise[Sense.MAX, : len(line)][real])
    np.minimum.at(peak[Sense.MIN], line[real], pointwise[Sense.MIN, : len(line)][real])
    middles, mesh = crossing.points(crossing.within.mean(axis=1, keepdims=True))[:, 0], system.mesh
    singular = mesh.near_singular(middles, mesh.thickness[crossing.triangle]) | (mesh.column[crossing.triangle] >= 0)
    peak[:, crossing.line[singular & real[::_GAUSS]]] = np.nan
    return Across(crossing.covered, _by_name(solution, crossing, names, found.values), steel, peak, found, effects)
