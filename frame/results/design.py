"""A frame's design sections."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy import sparse

from frame.solving.line import evaluate
from frame.solving.model import FrameModel
from slabmodel.basics.directions import Face, Sense
from slabmodel.basics.shapes import SNAP, Array
from slabmodel.basics.tables import Rows
from slabmodel.basics.wording import Factors
from slabmodel.layout.panels import Panel
from slabmodel.loading.envelope import Choices
from slabmodel.results.strips import section_named

_SAMPLES, _ROUNDS = 33, 7


@dataclass(frozen=True)
class FrameSection:
    """The frame's moment (kNm) and shear (kN) at a span's "start", sagging "peak" or "end".

    `moment` is the greatest at a peak and the least elsewhere, and `centre_moment` is the same at the
    support's centre line. `column_strip` includes the `beam`; `middle_strip` is both halves together.
    """

    span: int
    location: str
    s: float = field(metadata={"unit": "m"})
    moment: float = field(metadata={"unit": "kNm"})
    centre_moment: float = field(metadata={"unit": "kNm"})
    moment_max: float = field(metadata={"unit": "kNm"})
    moment_min: float = field(metadata={"unit": "kNm"})
    shear: float = field(metadata={"unit": "kN"})
    column_strip: float = field(metadata={"unit": "kNm"})
    beam: float = field(metadata={"unit": "kNm"})
    middle_strip: float = field(metadata={"unit": "kNm"})
    pattern_ratio: float
    moment_ratio: float
    factors: Factors
    panels: tuple[Panel, ...]


class FrameSections(Rows[FrameSection]):
    """A frame's design sections, in order along it."""

    def section(self, span: int, location: str) -> FrameSection:
        """Return the design section at a span's "start", "peak" or "end"."""
        return section_named(self, span, location)


class _Place(NamedTuple):
    span: int
    location: str
    s: float
    centre: float
    joint: int | None


def greatest(
    model: FrameModel, choices: Choices, start: float, end: float, curve: str = "moment", sense: Sense = Sense.MAX
) -> tuple[float, float]:
    """Return where between two distances a quantity is greatest (or least), and its value, by closing in."""
    marks = model.solution.line.marks
    for _ in range(_ROUNDS):
        s = np.union1d(np.linspace(start, end, _SAMPLES), marks[(marks > start) & (marks < end)])
        rows = evaluate(getattr(model.solution, curve), s, s > (start + end) / 2)
        values = model.extremes(choices, rows).values[sense]
        best = int(np.argmax(values * sense.sign))
        start, end = max(s[best] - (step := (end - start) / (_SAMPLES - 1)), start), min(s[best] + step, end)
    return float(s[best]), float(values[best])


def _places(model: FrameModel, choices: Choices) -> Iterator[_Place]:
    band, joints = model.band.band, model.joints
    for span in range(-1, len(joints)):
        first, last = (joints[index] if 0 <= index < len(joints) else None for index in (span, span + 1))
        start, end = first.s + first.after if first else band.start, last.s - last.before if last else band.end
        clear = (last.s - last.c1 / 2 if last else end) - (first.s + first.c1 / 2 if first else start)
        if clear <= (SNAP if first and last else model.plan.thickness.general):
            continue
        if first:
            yield _Place(span, "start", start, first.s, span)
        if first and last:
            peak = greatest(model, choices, start, end)[0]
            yield _Place(span, "peak", peak, peak, None)
        if last:
            yield _Place(span, "end", end, last.s, span + 1)


def design_sections(model: FrameModel, choices: Choices) -> FrameSections:
    """Return the design sections. Jirsa carries the centre line's shear to the centre of reaction."""
    places = list(_places(model, choices))
    s, centre = np.reshape([(place.s, place.centre) for place in places], (-1, 2)).T
    before, solution = np.array([place.location == "end" for place in places], dtype=bool), model.solution
    at_centre = evaluate(solution.moment, centre, before)
    moment: Array = evaluate(solution.moment, s, before)
    if model.method == "jirsa":
        moment = at_centre + evaluate(solution.shear, centre, before) * (s - centre)[:, None]
    rows = sparse.csr_array(np.vstack([moment, at_centre, evaluate(solution.shear, s, before)]))
    found = model.extremes(choices, rows, traced=len(places))
    sections = []
    for row, place in enumerate(places):
        moments, centres, shears = found.values[:, row :: len(places)].T.tolist()
        sense = Face.designed_at(place.location).sense
        design, loading, shares = moments[sense], found.governing(sense, row), model.shares(place.span, place.joint)
        parts = shares.column_strip * design, shares.beam * design, (1 - shares.column_strip) * design
        numbers = place.s, design, centres[sense], moments[Sense.MAX], moments[Sense.MIN], max(shears, key=abs), *parts
        ratios = found.ratios(sense, row)
        sections.append(
            FrameSection(place.span, place.location, *numbers, *ratios, dict(loading.factors), loading.switched_on)
        )
    return FrameSections(sections)
