"""Moments and shears along design strips, and their values at the design sections."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fea.sections import slab_samples, totals_probe, unbounded_shear
from fea.solution import Solution
from fea.twisting import WoodArmerRows
from meshes.cuts import Cut, cut
from slabmodel.envelope import Choices, Extremes
from slabmodel.shapes import SNAP, Array, left_of
from slabmodel.strip_results import DesignSection, StripResult, Strips
from slabmodel.strips import DesignStrip, Span, critical_share, design_strips, stations
from slabmodel.tables import frozen
from slabmodel.wording import choose

_PARTS = 12
_GAUSS = 3
_NEGLIGIBLE = 1e-3  # of a span's greatest moment


class Station(NamedTuple):
    """A section of a strip. At a span's end it is taken a hair inside the span."""

    strip: DesignStrip
    span: Span
    s: float
    location: str = ""


def cut_at(solution: Solution, places: Sequence[Station]) -> Cut:
    """Cut the mesh at stations."""
    mesh = solution.system.mesh
    lines = np.array([place.strip.band.across(np.array([place.s]))[0] for place in places]).reshape(-1, 2, 2)
    return cut(mesh, lines - mesh.origin, np.array([place.s >= place.span.end for place in places], dtype=bool))


def strip_results(solution: Solution, choices: Choices, direction: str | None, critical: str | float) -> Strips:
    """Sample every span, then evaluate its design sections exactly."""
    plan, share = solution.system.plan, critical_share(critical)
    strips = design_strips(plan)
    if direction is not None:
        strips = tuple(
            strip for strip in strips if strip.direction == choose("direction", direction, ("x", "y", "skew"))
        )
    spans = [(strip, span) for strip in strips for span in strip.spans(share, plan.thickness.general)]
    sampled = [[Station(strip, span, s) for s in stations(plan, strip, span, _PARTS)] for strip, span in spans]
    places = [place for own in sampled for place in own]
    crossing = cut_at(solution, places)
    rows = totals_probe(solution.system, crossing, (-1,)).rows
    found = solution.extremes(choices, sparse.vstack([rows["moment"], rows["shear"]], format="csr"))
    diagrams = found.values.reshape(2, 2, -1)  # (sense, moment or shear, station)
    diagrams[:, 1, unbounded_shear(solution.system, crossing)] = np.nan
    ends = np.cumsum([len(own) for own in sampled])
    candidates = [
        place
        for own, end in zip(sampled, ends, strict=True)
        for place in _design_stations(own, diagrams[:, 0, end - len(own) : end])
    ]
    sections = _design_sections(solution, choices, candidates)
    s, owner = (
        np.array([place.s for place in places]),
        np.array([strips.index(p.strip) for p in places], dtype=int),
    )
    span = np.array([place.span.number for place in places], dtype=int)
    results = []
    for index, strip in enumerate(strips):
        own = owner == index
        curves = (frozen(curve[own]) for curve in (s, span, *diagrams[:, 0], *diagrams[:, 1]))
        results.append(
            StripResult(strip, choices.name, tuple(row for row in sections if row.strip == strip.name), *curves)
        )
    return Strips(plan.floor.name, choices.name, tuple(result for result in results if result.sections))


def _peak(s: Array, values: Array) -> list[float]:
    """Return where the greatest sample is, and the top of the parabola through it and its neighbours."""
    best = int(np.argmax(values))
    near = slice(first := min(max(best - 1, 0), len(s) - 3), first + 3)
    curve, slope, _ = np.polyfit(s[near] - s[best], values[near], 2)
    top = s[best] - slope / (2 * curve) if curve < 0 else s[best]
    return [s[best], top] if s[near][0] < top < s[near][-1] and abs(top - s[best]) > SNAP else [s[best]]


def _design_stations(sampled: Sequence[Station], moments: Array) -> list[Station]:
    """Return a span's critical sections, its sagging peak, and any hogging between that passes both ends'."""
    span, s = sampled[0].span, np.array([place.s for place in sampled])
    small = _NEGLIGIBLE * np.abs(moments).max()
    places = [("start", span.start)] * bool(span.first)
    if (span.first and span.last) or moments[0].max() > small:
        places += [("peak", at) for at in _peak(s, moments[0])]
    supported = [moments[1, end] for end, stop in ((0, span.first), (-1, span.last)) if stop]
    if moments[1].min() < min([0.0, *supported]) - small:
        places += [("hogging", at) for at in _peak(s, -moments[1])]
    places += [("end", span.end)] * bool(span.last)
    return [sampled[0]._replace(s=float(at), location=location) for location, at in places]


def _design_sections(solution: Solution, choices: Choices, places: Sequence[Station]) -> list[DesignSection]:
    crossing, count = cut_at(solution, places), len(places)
    rows = totals_probe(solution.system, crossing, (-1,)).rows
    samples = slab_samples(solution.system, crossing, _GAUSS)
    along = np.repeat(crossing.direction[crossing.line], _GAUSS, axis=0)
    apart = samples.apart()
    facing = -left_of(along)
    twisting = WoodArmerRows(apart.moment(facing, facing), apart.moment(along, along), apart.moment(facing, along))
    totals = [rows[name] for name in ("moment", "slab_moment", "beam_moment", "shear")]
    found = solution.extremes(choices, sparse.vstack([*totals, twisting.matrix], format="csr"), remember=count)
    found.values[:, 3 * count + np.flatnonzero(unbounded_shear(solution.system, crossing))] = np.nan
    bounds = twisting.bounds(found.values[:, 4 * count :])[:, 0]  # (bottom or top, point)
    steel = [np.bincount(np.repeat(crossing.line, _GAUSS), face * samples.weight.ravel(), count) for face in bounds]
    best: dict[tuple[str, int, str], DesignSection] = {}
    for row, (place, width) in enumerate(zip(places, crossing.covered, strict=True)):
        section = _section(place, width, found, row, count, (steel[0][row], steel[1][row]))
        key = section.strip, section.span, section.location
        sign = 1 if place.location == "peak" else -1
        if width > SNAP and (key not in best or sign * section.moment > sign * best[key].moment):
            best[key] = section
    return list(best.values())


def _section(
    place: Station, width: float, found: Extremes, row: int, count: int, steel: tuple[float, float]
) -> DesignSection:
    moments, in_slab, in_beams, shears = found.values[:, row : 4 * count : count].T.tolist()
    sense = 0 if place.location == "peak" else 1
    x, y = place.strip.band.across(np.array([place.s]))[0].mean(axis=0).tolist()
    loading = found.governing(sense, row)
    pattern_ratio, moment_ratio = found.ratios(sense, row)
    return DesignSection(
        strip=place.strip.name,
        span=place.span.number,
        location=place.location,
        s=place.s,
        x=x,
        y=y,
        width=float(width),
        moment=moments[sense],
        slab_moment=in_slab[sense],
        beam_moment=in_beams[sense],
        moment_max=moments[0],
        moment_min=moments[1],
        shear=max(shears, key=abs),
        wood_armer_bottom=float(steel[0]),
        wood_armer_top=float(steel[1]),
        pattern_ratio=pattern_ratio,
        moment_ratio=moment_ratio,
        factors=dict(loading.factors),
        panels=loading.switched_on,
    )
