"""Sets each method's moment beside the plate's, section by section."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from codecheck.basis.basis import Basis
from codecheck.simplified.compared import Compared, is_below
from codecheck.simplified.estimates import LOCATIONS, Estimate
from codecheck.simplified.strip_moments import Key, Share
from slabmodel.basics.directions import Axis, Face
from slabmodel.plan.strip_layout import grid_band
from slabmodel.plan.strips import DesignStrip
from slabmodel.results.strips import DesignSection

Spans = dict[tuple[str, int], list[DesignSection]]
"""The plate's design sections, by strip and span."""

_SMALL = 0.1  # of the largest moment in the same span and strip
_CENTRAL = " (3/4)"
_OF_PLATE = {"total": "moment", "peak": "peak", "mean": "per_metre"}


class _Moment(NamedTuple):
    """A method's moment at a section, and the conditions that the method fails there."""

    value: float = math.nan
    unmet: tuple[str, ...] = ()


def central(basis: Basis, strip: DesignStrip) -> DesignStrip:
    """Return a middle strip made three quarters as wide as its panels."""
    axis = Axis.named(strip.direction)
    low, high = (basis.plan.grid.lines[axis.other][line] for line in strip.lines)
    band = grid_band(basis.plan, axis, low + (high - low) / 8, high - (high - low) / 8)
    return replace(strip, name=strip.name + _CENTRAL, band=band or strip.band)


def by_span(sections: Iterable[DesignSection]) -> Spans:
    """Gather the sections that the simplified methods also have."""
    spans: Spans = {}
    for section in (section for section in sections if section.location in LOCATIONS):
        spans.setdefault((section.strip, section.span), []).append(section)
    return spans


def total_rows(
    spans: Spans,
    frames: Mapping[str, Mapping[Key, Share]],
    frame_method: str,
    coefficients: Mapping[Key, Share],
    clause: str,
) -> Iterator[Compared]:
    """Compare the totals across strips. `frames` are those of each kind, of which `frame_method` is one."""
    methods = {"frame": frames[frame_method], "coefficients": coefficients, **frames}
    for sections in spans.values():
        scale = max(abs(section.moment) for section in sections)
        for section in sections:
            key, sense = (section.strip, section.span, section.location), Face.designed_at(section.location).sense
            moments = {
                name: _Moment(float(own[key].total[sense]), own[key].unmet)
                for name, own in methods.items()
                if key in own
            }
            if moments:
                yield _row(section, "total", scale, moments, clause if key in coefficients else "")


def panel_rows(spans: Spans, estimates: Iterable[Estimate]) -> Iterator[Compared]:
    """Compare the slab's moments in panels that are held on four sides."""
    for estimate in estimates:
        sections = spans.get((_strip_measured(estimate.strip.name, estimate.measure), estimate.span), [])
        plates = [getattr(section, _OF_PLATE[estimate.measure]) for section in sections]
        scale = max((abs(plate) for plate in plates if not math.isnan(plate)), default=0.0)
        for section in sections:
            moment = _Moment(float(estimate.moments[LOCATIONS.index(section.location)]), estimate.unmet)
            note = f"{estimate.working}. {estimate.note}".strip()
            yield _row(section, estimate.measure, scale, {"coefficients": moment}, estimate.clause, note)


def with_cracking(
    rows: Iterable[Compared], elastic: Sequence[DesignSection], cracked: Sequence[DesignSection]
) -> Iterator[Compared]:
    """Add to each row's plate the change between two sets of design sections."""
    before, after = ({(s.strip, s.span, s.location): s for s in sections} for sections in (elastic, cracked))
    for row in rows:
        key, name = (_strip_measured(row.strip, row.measure), row.span, row.location), _OF_PLATE[row.measure]
        change = getattr(after.get(key), name, math.nan) - getattr(before.get(key), name, math.nan)
        largest = max(
            (abs(getattr(each, name)) for own, each in before.items() if own[:2] == key[:2]), default=math.inf
        )
        ratio = 1 + change / row.plate if abs(row.plate) > _SMALL * largest else math.nan
        yield replace(row, cracked=row.plate + change, cracked_ratio=ratio)


def _strip_measured(strip: str, measure: str) -> str:
    return strip + _CENTRAL if measure == "mean" else strip


def _row(
    section: DesignSection, measure: str, scale: float, given: Mapping[str, _Moment], clause: str, note: str = ""
) -> Compared:
    """`given` are named as the row's fields are, and `scale` is the plate's largest moment in the span."""
    plate = getattr(section, _OF_PLATE[measure])
    counts = Face.designed_at(section.location).sign * plate > _SMALL * scale
    moments = {"frame": _Moment(), "coefficients": _Moment(), **given}
    values = {name: math.nan if each.unmet else each.value for name, each in moments.items()}
    ratios = {name: value / plate + 0.0 if counts else math.nan for name, value in values.items()}
    below = [name for name, ratio in ratios.items() if is_below(ratio)]
    numbers: dict[str, Any] = values | {f"{name}_ratio": ratio for name, ratio in ratios.items()}
    notes = [*_reasons(moments), "The plate's peak is singular here." if math.isnan(plate) else "", note]
    return Compared(
        strip=section.strip.removesuffix(_CENTRAL),
        span=section.span,
        location=section.location,
        measure=measure,
        unit="kNm" if measure == "total" else "kNm/m",
        x=section.x,
        y=section.y,
        plate=plate,
        below=tuple(name for name in below if name in ("frame", "coefficients")),
        frames_below=tuple(name for name in below if name not in ("frame", "coefficients")),
        clause=clause,
        note=" ".join(filter(None, notes)),
        **numbers,
    )


def _reasons(moments: Mapping[str, _Moment]) -> Iterator[str]:
    """Say why a method does not apply. What is said of the "frame" is not said again of each kind."""
    for name, (_, unmet) in moments.items():
        if unmet and name in ("frame", "coefficients"):
            yield f"{name.capitalize()} not applicable: {'; '.join(unmet)}."
        elif unmet and unmet != moments["frame"].unmet:
            yield f"The {name} frame is not applicable: {'; '.join(unmet)}."
