"""The plate, the frame and the coefficients, side by side."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, InitVar, dataclass, field, replace
from typing import Any

import numpy as np

from codecheck.as3600.editions import CodeName
from codecheck.basis.basis import Basis, basis_of
from codecheck.long_term.design_moments import NOTE, before_and_after_cracking
from codecheck.simplified.estimates import (
    LOCATIONS,
    Estimate,
    flat_slab_estimates,
    four_sided_estimates,
    one_way_estimates,
)
from codecheck.simplified.strip_moments import Key, Share, as_shares, frames_of, from_flat_slab, from_frames
from fea.analysis import analyse_plan
from fea.readings.strips import results_along
from fea.results.result import Result, Theory
from frame.building.band import IRREGULAR, beyond_frames
from frame.building.joints import METHODS, FrameMethod
from slabmodel.basics.arguments import Critical, Quantity
from slabmodel.basics.directions import Axis, Face
from slabmodel.basics.errors import NotApplicableError
from slabmodel.basics.tables import Rows
from slabmodel.basics.wording import choose
from slabmodel.floor import Floor
from slabmodel.plan.strip_layout import frame_strip, grid_band
from slabmodel.plan.strips import DesignStrip, critical_share
from slabmodel.results.strips import DesignSection

_MESH_ERROR = 0.005
_SMALL = 0.1  # of the largest moment in the same span and strip


@dataclass(frozen=True)
class Compared:
    """One design section by each method. A method that does not apply is NaN, and `note` says why.

    `measure` is the "total" in kNm across the strip, beams included; or for a panel's slab in kNm/m, the
    "peak" or the "mean" over its central three quarters. Ratios are to the plate, and are NaN where its
    moment is small. `below` names the methods that give less than it. `cracked` is NaN unless it was asked for.
    """

    strip: str
    span: int
    location: str
    measure: str
    unit: str
    x: float = field(metadata={"unit": "m"})
    y: float = field(metadata={"unit": "m"})
    plate: float
    frame: float
    coefficients: float
    frame_ratio: float
    coefficients_ratio: float
    below: tuple[str, ...]
    clause: str
    note: str
    cracked: float = math.nan
    cracked_ratio: float = math.nan


@dataclass(frozen=True)
class Tally:
    """How one method stands against the plate over the sections where both count."""

    method: str
    measure: str
    sections: int
    below: int
    least_ratio: float
    mean_ratio: float
    greatest_ratio: float
    worst_section: str


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Rows[Compared]):
    """Every compared section of a floor."""

    records: InitVar[Iterable[Compared]]
    _: KW_ONLY
    floor: Floor
    frame_method: str
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    not_applicable: tuple[str, ...]
    plate: Result

    def _columns(self) -> dict[str, Any]:
        columns = super()._columns()
        return {key: cells for key, cells in columns.items() if "cracked" not in key or self.has_cracked}

    @property
    def has_cracked(self) -> bool:
        """Whether it has the cracked plate's moments."""
        return any(not math.isnan(row.cracked) for row in self)

    @property
    def below(self) -> Rows[Compared]:
        """The sections where a simplified method gives less than the plate."""
        return Rows(row for row in self if row.below)

    @property
    def summary(self) -> Rows[Tally]:
        """One line for each method and measure."""
        tallies = []
        for method in ("frame", "coefficients"):
            counted = [row for row in self if not math.isnan(getattr(row, f"{method}_ratio"))]
            for clause, measure in dict.fromkeys(
                (row.clause if method != "frame" else "", row.measure) for row in counted
            ):
                rows = [row for row in counted if row.measure == measure and clause in ("", row.clause)]
                ratios = np.array([getattr(row, f"{method}_ratio") for row in rows])
                worst, below = rows[int(ratios.argmin())], sum(method in row.below for row in rows)
                spread = float(ratios.min()), float(ratios.mean()), float(ratios.max())
                where = f"{worst.strip}, span {worst.span}, {worst.location}"
                tallies.append(Tally(clause or f"{self.frame_method} frame", measure, len(rows), below, *spread, where))
        return Rows(tallies)


def _central(basis: Basis, strip: DesignStrip) -> DesignStrip:
    """Return a middle strip made three quarters as wide as its panels."""
    axis = Axis.named(strip.direction)
    low, high = (basis.plan.grid.lines[axis.other][line] for line in strip.lines)
    band = grid_band(basis.plan, axis, low + (high - low) / 8, high - (high - low) / 8)
    return replace(strip, name=f"{strip.name} (3/4)", band=band or strip.band)


def _row(
    section: DesignSection,
    measure: str,
    plate: float,
    scale: float,
    others: Sequence[tuple[float, Sequence[str]]],
    clause: str,
    note: str = "",
) -> Compared:
    """`others` are the frame's and the coefficients' value, each with the conditions that it fails."""
    sign = Face.designed_at(section.location).sign
    values = [math.nan if unmet else float(value) for value, unmet in others]
    ratios = [value / plate + 0.0 if sign * plate > _SMALL * scale else math.nan for value in values]
    names = ("frame", "coefficients")
    below = tuple(name for name, ratio in zip(names, ratios, strict=True) if ratio < 1 - _MESH_ERROR)
    notes = [
        f"{name.capitalize()} not applicable: {'; '.join(unmet)}."
        for name, (_, unmet) in zip(names, others, strict=True)
        if unmet
    ]
    if math.isnan(plate):
        notes.append("The plate's peak is singular here.")
    if note:
        notes.append(note)
    where = section.strip.removesuffix(" (3/4)"), section.span, section.location
    unit = "kNm" if measure == "total" else "kNm/m"
    return Compared(
        *where,
        measure,
        unit,
        section.x,
        section.y,
        plate,
        values[0],
        values[1],
        ratios[0],
        ratios[1],
        below,
        clause,
        " ".join(notes),
    )


def _spans(sections: Iterable[DesignSection]) -> dict[tuple[str, int], list[DesignSection]]:
    spans: dict[tuple[str, int], list[DesignSection]] = {}
    for section in (section for section in sections if section.location in LOCATIONS):
        spans.setdefault((section.strip, section.span), []).append(section)
    return spans


def _totals(
    spans: Iterable[list[DesignSection]], frames: dict[Key, Share], coefficients: dict[Key, Share], clause: str
) -> Iterator[Compared]:
    for sections in spans:
        scale = max(abs(section.moment) for section in sections)
        for section in sections:
            shares = [method.get((section.strip, section.span, section.location)) for method in (frames, coefficients)]
            others = [
                (share.total[Face.designed_at(section.location).sense], share.unmet) if share else (math.nan, ())
                for share in shares
            ]
            if any(shares):
                yield _row(section, "total", section.moment, scale, others, clause if shares[1] else "")


def _panels(spans: dict[tuple[str, int], list[DesignSection]], estimates: Iterable[Estimate]) -> Iterator[Compared]:
    for estimate in estimates:
        sections = spans.get(
            (estimate.strip.name + (" (3/4)" if estimate.measure == "mean" else ""), estimate.span), []
        )
        plates = [section.peak if estimate.measure == "peak" else section.per_metre for section in sections]
        scale = max((abs(plate) for plate in plates if not math.isnan(plate)), default=0.0)
        for section, plate in zip(sections, plates, strict=True):
            others = (math.nan, ()), (estimate.moments[LOCATIONS.index(section.location)], estimate.unmet)
            note = f"{estimate.working}. {estimate.note}".strip()
            yield _row(section, estimate.measure, plate, scale, others, estimate.clause, note)


def _with_cracking(
    rows: Iterable[Compared], elastic: Sequence[DesignSection], cracked: Sequence[DesignSection]
) -> Iterator[Compared]:
    """Add to each row's plate the change between two sets of design sections."""
    before, after = ({(s.strip, s.span, s.location): s for s in sections} for sections in (elastic, cracked))
    for row in rows:
        key = row.strip + (" (3/4)" if row.measure == "mean" else ""), row.span, row.location
        name = {"total": "moment", "peak": "peak", "mean": "per_metre"}[row.measure]
        change = getattr(after.get(key), name, math.nan) - getattr(before.get(key), name, math.nan)
        largest = max(
            (abs(getattr(each, name)) for own, each in before.items() if own[:2] == key[:2]), default=math.inf
        )
        ratio = 1 + change / row.plate if abs(row.plate) > _SMALL * largest else math.nan
        yield replace(row, cracked=row.plate + change, cracked_ratio=ratio)


def coefficient_totals(basis: Basis) -> tuple[dict[Key, Share], str]:
    """Return the strip totals of Clause 6.10.2 or 6.10.4, and which it is."""
    if basis.one_way is None:
        return from_flat_slab(basis, flat_slab_estimates(basis)), basis.code.clause("6.10.4")
    return as_shares(one_way_estimates(basis)), basis.code.clause("6.10.2")


def compare(
    floor: Floor,
    code: CodeName = "AS3600:2018",
    *,
    frame_method: FrameMethod = "as3600",
    critical: Critical = "face",
    theory: Theory = "mindlin",
    mesh_size: Quantity | None = None,
    tolerance: float | None = None,
    cracked: bool = False,
) -> Comparison:
    """Set the frame's and the coefficients' design moments against the plate's, under the strength combinations.

    Each method's moment is the one that it would design for. The plate's is at the `critical` section.
    `cracked` adds the cracked plate's, which needs the floor's bars.
    """
    basis, share = basis_of(floor, code), critical_share(critical)
    if (beyond := beyond_frames(basis.plan)) or not basis.is_regular:
        raise NotApplicableError(beyond or IRREGULAR)
    frames, refused = frames_of(basis, choose("frame method", frame_method, METHODS))
    plate, choices = analyse_plan(basis.plan, theory, mesh_size, tolerance), basis.choices()
    panels = four_sided_estimates(basis, "B") + four_sided_estimates(basis, "A")
    strips = []
    for strip in basis.strips.values():
        if len(strip.lines) == 1 and frames:
            strips.append(frame_strip(basis.plan, strip))
        strips.append(strip)
        if any(each.strip is strip for each in panels):
            strips.append(_central(basis, strip))
    spans = _spans(results_along(plate.inner, choices, strips, share).sections)
    by_frame, (by_coefficients, clause) = from_frames(basis, frames, choices), coefficient_totals(basis)
    totals = _totals(spans.values(), by_frame, by_coefficients, clause)
    unmet = [(f"The {frame_method} frame", share.unmet) for share in by_frame.values()]
    unmet += [(clause, share.unmet) for share in by_coefficients.values()]
    unmet += [(each.clause, each.unmet) for each in panels]
    reasons = dict.fromkeys(f"{method}, where {reason}." for method, own in unmet for reason in own)
    of_plate = f"The plate is {theory.title()}'s, uncracked, and its twisting moments are left out."
    rows = [*totals, *_panels(spans, panels)]
    if cracked:
        rows = list(_with_cracking(rows, *before_and_after_cracking(basis, strips, share, theory, mesh_size)))
    return Comparison(
        rows,
        floor=floor,
        frame_method=frame_method,
        assumptions=(*basis.assumptions[:-1], of_plate, *([NOTE] if cracked else [])),
        warnings=plate.warnings,
        not_applicable=(*refused, *reasons),
        plate=plate,
    )
