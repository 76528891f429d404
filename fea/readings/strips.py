"""Moments and shears along design strips, and their values at the design sections."""

from collections.abc import Sequence

import numpy as np

from fea.readings.stations import Across, across, totals_at
from fea.solution import Solution
from slabmodel.basics.directions import Face, Sense
from slabmodel.basics.shapes import SNAP, Array
from slabmodel.basics.tables import frozen
from slabmodel.basics.wording import choose
from slabmodel.loading.envelope import Choices
from slabmodel.plan.strip_layout import design_strips
from slabmodel.plan.strips import DesignStrip, Station, critical_share, stations
from slabmodel.results.strips import DesignSection, StripResult, Strips

_TOTALS = ("moment", "slab_moment", "beam_moment", "shear")
_PARTS = 12
_NEGLIGIBLE = 1e-3  # of a span's greatest moment


def strip_results(solution: Solution, choices: Choices, direction: str | None, critical: str | float) -> Strips:
    """Return the results along the floor's strips that span in one direction, or along all."""
    directions = ("x", "y", "skew")
    wanted = directions if direction is None else (choose("direction", direction, directions),)
    strips = [strip for strip in design_strips(solution.system.plan) if strip.direction in wanted]
    return results_along(solution, choices, strips, critical_share(critical))


def results_along(solution: Solution, choices: Choices, strips: Sequence[DesignStrip], share: float) -> Strips:
    """Sample every span, then evaluate its design sections exactly."""
    plan = solution.system.plan
    places, totals, candidates = survey(solution, choices, strips, share, "moment")
    found = across(solution, choices, candidates, _TOTALS)
    sections: dict[DesignStrip, list[DesignSection]] = {strip: [] for strip in strips}
    for row in governing_rows(candidates, found.totals["moment"], found.width):
        sections[candidates[row].strip].append(_section(candidates[row], found, row))
    owner = np.array([place.strip.name for place in places])
    s, span = np.array([place.s for place in places]), np.array([place.span.number for place in places], dtype=int)
    results = [
        StripResult(
            strip,
            choices.name,
            tuple(own),
            *(frozen(curve[owner == strip.name]) for curve in (s, span, *totals["moment"], *totals["shear"])),
        )
        for strip, own in sections.items()
        if own
    ]
    return Strips(plan.floor.name, choices.name, tuple(results))


def survey(
    solution: Solution, choices: Choices, strips: Sequence[DesignStrip], share: float, moment: str
) -> tuple[list[Station], dict[str, Array], list[Station]]:
    """Return stations along the strips, a moment and the shear there, and the likely design sections."""
    plan = solution.system.plan
    sampled = [
        stations(plan, strip, span, _PARTS) for strip in strips for span in strip.spans(share, plan.thickness.general)
    ]
    places = [place for own in sampled for place in own]
    totals = totals_at(solution, choices, places, (moment, "shear"))
    ends = np.cumsum([len(own) for own in sampled])
    diagrams = (totals[moment][:, end - len(own) : end] for own, end in zip(sampled, ends, strict=True))
    return places, totals, [place for pair in zip(sampled, diagrams, strict=True) for place in _design_stations(*pair)]


def governing_rows(candidates: Sequence[Station], moments: Array, widths: Array) -> list[int]:
    """Return the candidates that cut slab, keeping the worse where there are two for one peak."""
    best: dict[tuple[str, int, str], int] = {}
    worst = np.where([place.location == "peak" for place in candidates], moments[Sense.MAX], -moments[Sense.MIN])
    for row, place in enumerate(candidates):
        if widths[row] > SNAP and (place.key not in best or worst[row] > worst[best[place.key]]):
            best[place.key] = row
    return list(best.values())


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
    places = [("start", span.start)] if span.first else []
    if (
        (stop := span.first)
        and stop.kind == "none"
        and stop.centre < span.start
        and stop.before > sampled[0].strip.band.start + SNAP
    ):
        places.insert(0, ("line", stop.centre))  # nothing holds the strip there, so it hogs on to the grid line
    if (span.first and span.last) or moments[Sense.MAX].max() > small:
        places += [("peak", at) for at in _peak(s, moments[Sense.MAX])]
    supported = [moments[Sense.MIN, end] for end, stop in ((0, span.first), (-1, span.last)) if stop]
    if moments[Sense.MIN].min() < min([0.0, *supported]) - small:
        places += [("hogging", at) for at in _peak(s, -moments[Sense.MIN])]
    places += [("end", span.end)] if span.last else []
    return [sampled[0]._replace(s=float(at), location=location) for location, at in places]


def _section(place: Station, found: Across, row: int) -> DesignSection:
    totals = {name: total[:, row].tolist() for name, total in found.totals.items()}
    sense = Face.designed_at(place.location).sense
    x, y = place.ends.mean(axis=0).tolist()
    loading, (pattern_ratio, moment_ratio) = found.traced.governing(sense, row), found.traced.ratios(sense, row)
    return DesignSection(
        strip=place.strip.name,
        span=place.span.number,
        location=place.location,
        s=place.s,
        x=x,
        y=y,
        width=float(found.width[row]),
        moment=totals["moment"][sense],
        slab_moment=totals["slab_moment"][sense],
        beam_moment=totals["beam_moment"][sense],
        peak=float(found.peak[sense, row]),
        moment_max=totals["moment"][Sense.MAX],
        moment_min=totals["moment"][Sense.MIN],
        shear=max(totals["shear"], key=abs),
        wood_armer_bottom=float(found.wood_armer[Face.BOTTOM, row]),
        wood_armer_top=float(found.wood_armer[Face.TOP, row]),
        pattern_ratio=pattern_ratio,
        moment_ratio=moment_ratio,
        factors=dict(loading.factors),
        panels=loading.switched_on,
    )
