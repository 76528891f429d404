"""Moments measured on the five Illinois floors, against every method. Nothing is fitted.

Moments are magnitudes in q a^3. The tests' movable load is over twice the permanent on all but T2, so the
coefficients are used outside their conditions.
"""

from collections.abc import Iterator
from functools import cache
from statistics import fmean

from codecheck.basis.basis import Basis, basis_of
from codecheck.simplified.estimates import LOCATIONS, four_sided_estimates
from fea.analysis import analyse
from fea.results.envelope import Envelope
from fea.results.loaded import EnvelopedPlate
from fea.results.result import Result
from frame.building.joints import METHODS
from slabmodel.loading.envelope import Choices
from slabmodel.loading.patterns import Pattern
from validation.laboratory.illinois_frames import (
    BOTH,
    FLOORS,
    SECTIONS,
    SPAN,
    frame_moments,
    frame_rows,
    illinois_floor,
    unit_moment,
)
from validation.predictions import COEFFICIENTS, PLATE, load_share, predictions
from validation.rows import Row, measured, table

JIRSA = "Jirsa's own rows"
LOADINGS = ("uniform", "pattern")
_STRIP_LOADS = [Pattern.strips("x", 0), Pattern.strips("x", 1), Pattern.adjacent("x", 1), Pattern.adjacent("x", 2)]
STRIPS = {
    "middle_left": "x-middle-0",
    "column_left": "x-column-1",
    "middle_centre": "x-middle-1",
    "column_right": "x-column-2",
    "middle_right": "x-middle-2",
}
_FLANGE = {"T1": 4, "T2": 3}  # slab thicknesses that the report counts with each side of a beam


class _Test:
    """One floor under one loading. The flat floors took strip loads; the two-way ones many patterns."""

    def __init__(self, name: str, loading: str) -> None:
        self.name, self.unit = name, unit_moment(name)
        self.basis, self.plate = _analysed(name)
        patterns = [Pattern.uniform()] if loading == "uniform" else None if name in _FLANGE else _STRIP_LOADS
        self.choices = Choices.of(self.plate.inner.system.pieces, BOTH, patterns)
        self.envelope = Envelope(EnvelopedPlate(self.plate.inner, self.choices))
        self.strips = predictions(self.basis, self.plate, self.choices)

    def _sign(self, order: int) -> float:
        return (1 if SECTIONS[order][1] == "peak" else -1) / self.unit

    def strip(self, method: str, strip: str, order: int, slab: bool = False) -> float:
        (span, location), known = SECTIONS[order], self.strips[method]
        found = known[strip, span, location]
        if location != "peak":  # between columns the report gives one moment, on the grid line
            found = known.get((strip, span + (location == "end"), "line"), found)
        return self._sign(order) * (found.slab if slab else found.total)

    def across(self, strip: str, order: int, low: float, high: float) -> float:
        """Return the plate's moment between two values of y: at midspan, or at a strip's support face."""
        span, location = SECTIONS[order]
        stops = self.basis.strips[strip].stops
        x = {"start": stops[span].after, "end": stops[span + 1].before, "peak": (span + 0.5) * SPAN}[location]
        bounds = self.envelope.section((x, low), (x, high))
        return self._sign(order) * (bounds.max if location == "peak" else bounds.min).moment

    def member(self, method: str, member: str, order: int) -> float:
        """Return a two-way floor's moment in a beam with its flanges, or in the slab between two beams."""
        line = int(member in ("interior_beam", "slab_middle_row"))
        if method != PLATE:
            frames = [self.strip(method, f"x-frame-{n}", order, slab=True) for n in (0, 1)]
            return (
                self.strip(method, f"x-frame-{line}", order) - frames[line]
                if "beam" in member
                else frames[1]
                if line
                else frames[0] + frames[1] / 2
            )
        floor = self.plate.floor
        flange = (floor.beams[0].width or 0) / 2 + _FLANGE[self.name] * floor.slab.thickness
        if "beam" in member:
            return self.across("x-column-1" if line else "x-edge-0", order, line * SPAN - flange, line * SPAN + flange)
        return self.across(f"x-middle-{line}", order, line * SPAN + flange, (line + 1) * SPAN - flange)

    def table_a(self, member: str, order: int) -> float:
        """Return the slab's moment by Table A, which acts over three quarters of the panel."""
        span, location = SECTIONS[order]
        strip = f"x-middle-{int(member == 'slab_middle_row')}"
        estimate = next(e for e in four_sided_estimates(self.basis, "A") if (e.strip.name, e.span) == (strip, span))
        return (
            self._sign(order)
            * estimate.moments[LOCATIONS.index(location)]
            * 0.75
            * SPAN
            * load_share(self.basis, self.choices)
        )

    def section(self, order: int) -> float:
        """Return the plate's moment over one panel's width, put together as the report's measured rows are."""
        if self.name in _FLANGE:
            return self.member(PLATE, "interior_beam", order) + self.member(PLATE, "slab_middle_row", order)
        columns = fmean(self.across(f"x-column-{n}", order, (n - 0.25) * SPAN, (n + 0.25) * SPAN) for n in (1, 2))
        return columns + self.across("x-middle-1", order, 1.25 * SPAN, 1.75 * SPAN)


@cache
def _analysed(name: str) -> tuple[Basis, Result]:
    return basis_of(illinois_floor(name), "AS3600:2018"), analyse(illinois_floor(name))


def _by_section(test: _Test, loading: str) -> Iterator[Row]:
    which, key = LOADINGS.index(loading), "M_uniform" if loading == "uniform" else "M_max"
    frames = {method: frame_moments(test.name, method) for method in METHODS}
    for row, computed in zip(frame_rows(test.name, "measured"), frame_rows(test.name, "computed"), strict=True):
        order = int(row["order"]) - 1
        found = {PLATE: test.section(order)} | {f"{method} frame": own[order][which] for method, own in frames.items()}
        found |= {COEFFICIENTS: test.strip(COEFFICIENTS, "x-frame-1", order), JIRSA: float(computed[key])}
        for method, value in found.items():
            yield measured(
                f"{test.name}, {row['section']}, {loading}: {method}",
                float(row[key]),
                value,
                method,
                f"Sections, {loading} load",
            )


def counts(strip: str, section: str) -> bool:
    """The scatter leaves out wall strips, whose sides cannot be told apart, and exterior middle strips, near nil."""
    return strip in STRIPS and not ("middle" in strip and "ext" in section)


def _by_strip(test: _Test, loading: str) -> Iterator[Row]:
    flat = test.name not in _FLANGE
    key = "M_uniform" if loading == "uniform" else "M_strip" if flat else "M_checkerboard"
    for row in table("jirsa1963/measured_flat" if flat else "jirsa1963/measured_two_way"):
        if row["structure"] != test.name or not row[key]:
            continue
        order, part = int(row["order"]) - 1, row.get("strip") or row["member"]
        if not flat:
            found = {method: test.member(method, part, order) for method in test.strips}
            found |= {"AS 3600 Table A (slabs only)": test.table_a(part, order)} if "slab" in part else {}
        else:
            strips = [STRIPS[part]] if part in STRIPS else ["x-edge-0", "x-edge-3"]
            found = {method: fmean(test.strip(method, strip, order) for strip in strips) for method in test.strips}
        group = f"{'Strips of F1 to F3' if flat else 'Beams and slabs of T1 and T2'}, {loading} load"
        group = "" if flat and not counts(part, row["section"]) else group
        for method, value in found.items():
            yield measured(
                f"{test.name}, {row['section']}, {part}, {loading}: {method}", float(row[key]), value, method, group
            )


def against_tests() -> Iterator[Row]:
    """Set every method beside the measured moments, by section and by strip."""
    tests = [(_Test(name, loading), loading) for loading in LOADINGS for name in FLOORS]
    for rows in (_by_section, _by_strip):
        for test, loading in tests:
            yield from rows(test, loading)
