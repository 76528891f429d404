"""Moments of frames, or of the flat-slab coefficients, shared out to the floor's strips."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from codecheck.basis.basis import Basis
from codecheck.simplified.estimates import LOCATIONS, Estimate, strip_on
from frame.results.design import design_sections
from frame.solving.model import FrameModel, every_frame
from slabmodel.basics.directions import DIRECTIONS
from slabmodel.basics.shapes import Array
from slabmodel.loading.envelope import Choices
from slabmodel.plan.strip_layout import frame_strip
from slabmodel.plan.strips import DesignStrip

Key = tuple[str, int, str]
"""A strip's name, a span and a location."""


@dataclass(frozen=True)
class Share:
    """A strip's part of the moment at a design section. Arrays are (greatest, least), in kNm."""

    s: float
    total: Array
    slab: Array
    unmet: tuple[str, ...]
    frames: int = 1


def frames_of(basis: Basis, method: str) -> tuple[list[FrameModel], list[str]]:
    """Return the floor's frames, and why any are missing."""
    directions = DIRECTIONS if basis.one_way is None else [basis.one_way.word]
    return every_frame(basis.plan, directions, method)


def unmet_by(basis: Basis, model: FrameModel) -> tuple[str, ...]:
    """Return the reasons why a frame cannot stand for its part of the floor."""
    unmet = [flag[:-1] for flag in model.flags]
    if basis.steel.has_class_l and basis.one_way is None:
        unmet.insert(0, "the standard does not allow its frames with Class L steel")
    own, grid = strip_on(basis, model), basis.plan.grid
    if own and not unmet and model.band.line is not None:
        rows = [grid.stop_near(model.band.axis, joint.s) for joint in model.joints]
        if None in rows or len(set(rows)) < len(rows):
            unmet.append("a support stands between the rows")
    return tuple(unmet)


def _middle(model: FrameModel, span: int) -> float:
    ends = [model.band.band.start, *(joint.s for joint in model.joints), model.band.band.end][span + 1 : span + 3]
    return sum(ends) / 2


def span_at(strip: DesignStrip, model: FrameModel, span: int) -> int:
    """Return the strip's number for a span of a frame."""
    return sum(stop.centre < _middle(model, span) for stop in strip.stops) - 1


def portions(basis: Basis, model: FrameModel, span: int, location: str) -> list[tuple[DesignStrip, float, float]]:
    """Return each strip that a frame covers, with its share of the moment, and the slab's within that."""
    own = strip_on(basis, model)
    if own is None or own.kind == "full":
        return [(own, 1.0, 1.0)] if own else []
    shares = model.shares(span, {"start": span, "end": span + 1}.get(location))
    whole = frame_strip(basis.plan, own)
    beside = [
        s
        for s in basis.strips.values()
        if s.direction == own.direction and len(s.lines) == 2 and own.lines[0] in s.lines
    ]
    widths = np.array([np.ptp(np.clip(s.band.at(_middle(model, span)).sides, *whole.band.sides)) for s in beside])
    rest = ((1 - shares.column_strip) * widths / widths.sum()).tolist()
    return [
        (whole, 1.0, 1 - shares.beam),
        (own, shares.column_strip, shares.column_strip - shares.beam),
        *zip(beside, rest, rest, strict=True),
    ]


def _gathered(
    basis: Basis, moments: Iterable[tuple[FrameModel, int, str, float, Array, tuple[str, ...]]]
) -> dict[Key, Share]:
    found: dict[Key, Share] = {}
    for model, span, location, s, moment, unmet in moments:
        for strip, total, slab in portions(basis, model, span, location):
            key = strip.name, span_at(strip, model, span), location
            own = Share(s, total * moment, slab * moment, unmet)
            if other := found.get(key):
                own = Share(
                    (s + other.s) / 2,
                    own.total + other.total,
                    own.slab + other.slab,
                    tuple(dict.fromkeys(other.unmet + unmet)),
                    2,
                )
            found[key] = own
    for key, share in found.items():
        if "-middle-" in key[0] and share.frames < 2:
            found[key] = Share(
                share.s,
                math.nan * share.total,
                math.nan * share.slab,
                (*share.unmet, "the frame on one side of it is missing"),
            )
    return found


def from_frames(basis: Basis, frames: Iterable[FrameModel], choices: Choices) -> dict[Key, Share]:
    """Return the frames' design moments, strip by strip."""
    found = []
    for model in frames:
        unmet = unmet_by(basis, model)
        for each in design_sections(model, choices):
            moments = np.array([each.moment_max, each.moment_min])
            found.append((model, each.span, each.location, each.s, moments, unmet))
    return _gathered(basis, found)


def from_flat_slab(basis: Basis, estimates: Iterable[Estimate]) -> dict[Key, Share]:
    """Return the moments of Clause 6.10.4, strip by strip."""
    found = []
    for estimate in estimates:
        assert estimate.frame is not None
        first, last = estimate.frame.joints[estimate.span : estimate.span + 2]
        places = first.s + first.after, (first.s + last.s) / 2, last.s - last.before
        for location, s, moment in zip(LOCATIONS, places, estimate.moments, strict=True):
            found.append((estimate.frame, estimate.span, location, s, np.full(2, moment), estimate.unmet))
    return _gathered(basis, found)


def as_shares(estimates: Iterable[Estimate]) -> dict[Key, Share]:
    """Return moments that already belong to one strip each."""
    return {
        (each.strip.name, each.span, location): Share(math.nan, np.full(2, moment), np.full(2, moment), each.unmet)
        for each in estimates
        for location, moment in zip(LOCATIONS, each.moments, strict=True)
    }
