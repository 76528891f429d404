"""A frame built from a floor, and solved for every piece of load."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from scipy import sparse

from frame.building import shares
from frame.building.band import IRREGULAR, FrameBand, frame_band
from frame.building.joints import METHODS, Joint, cross_beam, joint_at
from frame.building.loads import on_marks, ramps
from frame.building.sections import as3600_inertia, beam_inertia, changes, inertias, parallel_legs
from frame.building.supports import find_seats
from frame.solving.line import Line, LineSolution
from slabmodel.basics.directions import Axis
from slabmodel.basics.errors import MechanismError, NotApplicableError
from slabmodel.basics.shapes import SNAP, Array
from slabmodel.basics.wording import choose
from slabmodel.layout.rows import SURVEY
from slabmodel.loading.effects import Tabled
from slabmodel.loading.envelope import Choices, Extremes
from slabmodel.plan.plan import Plan
from slabmodel.plan.strip_layout import design_strips

_SAME = 1e-6  # marks nearer than this, in m, are one


class FrameModel:
    """One frame by one method. `flags` say what about the floor it does not represent."""

    def __init__(self, band: FrameBand, method: str) -> None:
        self.band, self.method, self.plan = band, method, band.plan
        self.seats, flags = find_seats(band)
        gaps = pairwise([math.inf, *np.diff([seat.s for seat in self.seats]).tolist(), math.inf])
        self.joints = tuple(joint_at(band, seat, spans, method) for seat, spans in zip(self.seats, gaps, strict=True))
        self._check_stands()
        self.panels, self.pieces = self.plan.panels, self.plan.pieces
        loads = ramps(band, self.panels, self.pieces)
        steps, section_flags = changes(band)
        self.flags = tuple(dict.fromkeys(flags + section_flags + self._unheld_beams()))
        faces = [joint.s + side * joint.c1 / 2 for joint in self.joints for side in (-1, 1)]
        marks = self._marks([*steps, *faces, *(s for ramp in loads for s in (ramp.start, ramp.end))])
        springs = np.array([(seat.vertical, joint.Kbc) for seat, joint in zip(self.seats, self.joints, strict=True)])
        flexibility = np.array([self._flexibility(s) for s in (marks[:-1] + marks[1:]) / 2])
        supports = np.searchsorted(marks, [seat.s for seat in self.seats])
        loading = *on_marks(loads, marks, self.pieces.count), self._settlements()
        self.solution = LineSolution(Line(marks, flexibility, supports, springs, *loading))

    def _check_stands(self) -> None:
        if sum(seat.vertical > 0 for seat in self.seats) < 2 and not any(joint.Kbc for joint in self.joints):
            raise MechanismError(f"The {self.band.name} can turn about its one support. Fix that, or add another.")
        for first, second in pairwise(self.joints):
            if second.s - first.s <= (first.c1 + second.c1) / 2 + SNAP:
                raise NotApplicableError(
                    f"{first.name} and {second.name} leave no span between them. Use the plate model."
                )

    def _unheld_beams(self) -> list[str]:
        """A cross beam between the frame's supports may well carry the slab, but the frame cannot know."""
        return [
            f"Beam {leg.beam.name} crosses the frame between its supports: it adds weight but holds nothing up."
            for leg in self.band.legs
            if leg.runs_across and all(abs(leg.s - joint.s) > joint.c1 / 2 + SURVEY for joint in self.joints)
        ]

    def _marks(self, others: list[float]) -> Array:
        start, end = self.band.band.start, self.band.band.end
        marks = np.array([seat.s for seat in self.seats])
        for s in np.clip([start, end, *others], start, end):
            if np.abs(marks - s).min() > _SAME:
                marks = np.append(marks, s)
        return np.sort(marks)

    def _flexibility(self, s: float) -> float:
        """Return 1/EI. Within a support, Jirsa and ACI 318 take I at its face over (1 - c2/L2)^2."""
        band, softening = self.band, 1.0
        joint = min(self.joints, key=lambda joint: abs(joint.s - s) - joint.c1 / 2)
        if self.method != "as3600" and abs(s - joint.s) < joint.c1 / 2:
            low, high = band.band.sides
            within = joint.c2 if math.isnan(joint.C) else min(high, joint.c2 / 2) - max(low, -joint.c2 / 2)
            softening = max(1 - within / band.cut(joint.s).length, 0.0) ** 2
            face = joint.s + math.copysign(joint.c1 / 2 + SNAP, s - joint.s)
            s = face if band.band.start < face < band.band.end else s
        return softening / (self.plan.modulus * self.inertia(s))

    def inertia(self, s: float) -> float:
        """Return the second moment that this method gives the slab-beam at a distance."""
        found = inertias(self.band, s)
        if self.method == "jirsa":
            return found.flanged
        if self.method == "aci318" or self.band.line is None:
            return found.whole
        return as3600_inertia(self.band, s, [joint.s for joint in self.joints]) or found.whole

    def _settlements(self) -> Array:
        moved = np.zeros((len(self.seats), self.pieces.count))
        for index, seat in enumerate(self.seats):
            names = [part.name for part in seat.parts if part.vertical]
            by_part = np.zeros((len(names) or 1, self.pieces.count))
            for load in (load for load in self.plan.floor.loads if load.settlement is not None):
                settled = [self.plan.supports[support].name for support in self.plan.settled_by(load)]
                by_part[np.flatnonzero(np.isin(names, settled)), self.pieces.index(load.case)] += load.settlement
            if np.ptp(by_part, axis=0).any():
                raise NotApplicableError(
                    f"{seat.name} are one support of the frame but settle differently. Use the plate model."
                )
            moved[index] = by_part[0]
        return moved

    def extremes(self, choices: Choices, rows: sparse.csr_array | Array, traced: int = 0) -> Extremes:
        """Return the extremes of quantities (row, piece)."""
        return choices.extremes(Tabled(self.pieces, rows, traced))

    def shares(self, span: int, joint: int | None) -> shares.Shares:
        """Return the column strip's share of a span's moment at one of its joints, or else between them."""
        band, joints = self.band, self.joints
        if band.line is None:
            return shares.Shares(math.nan, math.nan)
        ends = [band.band.start, *(each.s for each in joints), band.band.end][span + 1 : span + 3]
        middle = inertias(band, sum(ends) / 2)
        beam = self._beam_ratio(sum(ends) / 2) if middle.flanged > middle.slab else 0.0
        seats = self.seats[max(span, 0) : span + 2] if joint is None else [self.seats[joint]]
        if all(seat.is_line for seat in seats) and not beam:  # a wall takes the moment evenly
            own = next(s for s in design_strips(self.plan) if s.lines == (band.line,) and s.direction == band.axis.word)
            return shares.Shares(float(np.ptp(own.band.at(sum(ends) / 2).sides) / np.ptp(band.band.sides)), 0.0)
        outer = joint is not None and 0 <= span < len(joints) - 1 and joint in (0, len(joints) - 1)
        place = shares.POSITIVE if joint is None else shares.EXTERIOR if outer else shares.INTERIOR
        at: Joint = joints[joint or 0]
        cross = float(np.mean([span for span in band.cross_spans if span]))
        if self.method == "as3600" and not beam:
            offset = max(zip(band.cross_spans, (-1, 1), strict=True))[1] * cross / 4
            return shares.as3600_shares(place, cross_beam(band, at.s, at.c1 / 2, offset) is not None)
        spandrel = math.inf if math.isnan(at.C) else at.C / (2 * cross * self.plan.thickness.general**3 / 12)
        return shares.aci_shares(place, cross / (ends[1] - ends[0]), beam, spandrel)

    def _beam_ratio(self, s: float) -> float:
        """Return alpha_1: the stiffness of the beams with their flanges, over that of the frame's slab."""
        return sum(beam_inertia(self.band, leg) for leg in parallel_legs(self.band, s)) / inertias(self.band, s).slab


def every_frame(plan: Plan, directions: Iterable[str], method: str) -> tuple[list[FrameModel], list[str]]:
    """Return the frames on all the grid's lines, or the one-way strip, and the reasons for any refused."""
    if not plan.has_strips:
        return [], [IRREGULAR]
    frames, refused = [], []
    for axis in map(Axis.named, directions):
        rows = [plan.grid.lines[axis.other].index(at) for at in plan.grid.stops[axis.other]]
        for line in rows if len(plan.holders.points) and rows else [None]:
            try:
                frames.append(FrameModel(frame_band(plan, axis, line), choose("method", method, METHODS)))
            except (NotApplicableError, MechanismError) as error:
                refused.append(str(error))
    return frames, refused
