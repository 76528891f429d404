"""The coefficient methods of AS 3600 Clause 6.10, applied to a floor, each with its conditions tested."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np
import shapely

from codecheck.as3600 import coefficients
from codecheck.basis.basis import Basis
from codecheck.basis.panels import GridPanel, grid_panels, uniform_loads
from frame.building.joints import Joint, cross_beam
from frame.building.sections import parallel_legs
from frame.solving.model import FrameModel, every_frame
from slabmodel.basics.directions import DIRECTIONS, Axis
from slabmodel.basics.errors import NotApplicableError
from slabmodel.layout.rows import SURVEY
from slabmodel.plan.strip_layout import frame_strip
from slabmodel.plan.strips import DesignStrip

LOCATIONS = ("start", "peak", "end")


@dataclass(frozen=True)
class Estimate:
    """One span's moments by a coefficient method, at its start, peak and end. `unmet` are its conditions that fail.

    `measure` is "total" for kNm across the strip. For a panel it is in kNm/m: the "peak", or the "mean" over
    the central three quarters.
    """

    strip: DesignStrip
    span: int
    measure: str
    moments: tuple[float, ...]
    shears: tuple[float, ...]  # at the start and the end, in the same measure
    clause: str
    working: str
    unmet: tuple[str, ...]
    frame: FrameModel | None = None
    note: str = ""
    panel: GridPanel | None = None


def _common_conditions(basis: Basis, pressures: dict[str, float]) -> list[str]:
    permanent, imposed = basis.grouped(pressures)
    return ["the imposed load is more than twice the permanent"] if imposed > 2 * permanent + 1e-9 else []


def _larger_at_supports(spans: list[Estimate]) -> list[Estimate]:
    """Give both sides of an inner support the larger of their two moments."""
    for index, (first, second) in enumerate(pairwise(spans[:])):
        if second.span == first.span + 1 and not np.isnan([first.moments[2], second.moments[0]]).any():
            shared = min(first.moments[2], second.moments[0])
            spans[index] = replace(spans[index], moments=(*spans[index].moments[:2], shared))
            spans[index + 1] = replace(second, moments=(shared, *second.moments[1:]))
    return spans


def one_way_estimates(basis: Basis) -> list[Estimate]:
    """Apply Clause 6.10.2 to a floor that spans one way."""
    if basis.one_way is None:
        return []
    direction, plan = basis.one_way.word, basis.plan
    model, strip = every_frame(plan, [direction], "as3600")[0][0], basis.strips[f"{direction}-full"]
    pressures, unmet = uniform_loads(plan, plan.slab)
    unmet += _common_conditions(basis, pressures)
    clear = [(b.s - b.c1 / 2) - (a.s + a.c1 / 2) for a, b in pairwise(model.joints)]
    if any(not (span.first and span.last) for span in strip.spans(1, plan.thickness.general)):
        unmet.append("an overhang adds to the moment at a support")
    if any(joint.Kbc == math.inf for joint in model.joints):
        unmet.append("a support is fully fixed")
    load, width = basis.factored(pressures), plan.slab.area / (strip.band.end - strip.band.start)
    ends = _built_into(model.joints[0]), _built_into(model.joints[-1])
    try:
        moments = np.array(coefficients.one_way_moments(clear, load, "L" if basis.steel.has_class_l else "N", ends))
        shears = np.array(coefficients.one_way_shears(clear, load))
    except NotApplicableError as error:
        unmet.append(str(error)[0].lower() + str(error)[1:-1])
        moments = shears = np.full((max(len(clear), 1), 3), np.nan)
    clause, working = basis.code.clause("6.10.2"), f"Fd = {load:.2f} kPa on a width of {width:.3g} m"
    spans = [
        Estimate(strip, span, "total", tuple(width * own), (width * start, width * end), clause, working, tuple(unmet))
        for span, (own, (start, _, end)) in enumerate(zip(moments, shears, strict=True))
    ]
    return _larger_at_supports(spans)


def _built_into(joint: Joint) -> coefficients.Built:
    return "column" if joint.Kbc else "simple"


def _panel_conditions(basis: Basis, panel: GridPanel) -> tuple[dict[str, float], list[str]]:
    plan, edges = basis.plan, [edge for pair in panel.edges for edge in pair]
    pressures, unmet = uniform_loads(plan, panel.shape)
    inner = panel.shape.buffer(-0.1 * min(panel.spans))
    if not plan.slab.contains(panel.shape.buffer(-SURVEY)):
        unmet.append("it has an opening, or is not a whole rectangle")
    if shapely.intersects(
        inner, [c.head for c in plan.columns] + [b.shape for b in plan.bearings] + [b.shape for b in plan.beams]
    ).any():
        unmet.append("a support or beam lies within it")
    if any(edge.overhung for edge in edges):
        unmet.append("an overhang adds to the moment at an edge")
    if basis.steel.has_class_l and any(edge.kind != "wall" for edge in edges):
        unmet.append("Class L steel needs walls on every side")
    return pressures, unmet


def four_sided_estimates(basis: Basis, table: Literal["A", "B"]) -> list[Estimate]:
    """Apply Clause 6.10.3 to each panel that has walls or beams on all its sides."""
    rows: dict[str, list[Estimate]] = {}
    for panel in (panel for panel in grid_panels(basis.plan).values() if panel.is_four_sided):
        pressures, unmet = _panel_conditions(basis, panel)
        unmet += ["Table A is for Class N steel only"] if table == "A" and basis.steel.has_class_l else []
        load, (lx, ly) = basis.factored(pressures), sorted(map(panel.effective, Axis))
        found = coefficients.panel_moments(lx, ly, panel.case, load, table)
        working = f"Panel {panel.name}, case {panel.case}: Lx = {lx:.3f} m, Ly = {ly:.3f} m, Fd = {load:.2f} kPa"
        for axis in Axis:
            if axis is panel.short_axis:
                middle, held, free = found.mx, found.mx_edge, found.mx_discontinuous
            else:
                middle, held, free = found.my, found.my_edge, found.my_discontinuous
            first, last = (-held if edge.continuous else -free for edge in panel.edges[axis])
            strip = basis.strips.get(f"{axis.word}-middle-{panel.name[axis.other]}")
            if strip is None:
                continue
            at = basis.plan.grid.lines[axis][panel.name[axis]] + panel.spans[axis] / 2
            shear = load * panel.clear(panel.short_axis) / 2 * (1.1 if panel.case in (2, 3, 6, 7, 8) else 1.0)
            estimate = Estimate(
                strip,
                sum(stop.centre < at for stop in strip.stops) - 1,
                "peak" if table == "B" else "mean",
                (first, middle, last),
                (shear, shear),
                basis.code.clause(f"6.10.3, Table {table}"),
                working,
                tuple(unmet),
                note=found.note,
                panel=panel,
            )
            rows.setdefault(strip.name, []).append(estimate)
    return [
        estimate for row in rows.values() for estimate in _larger_at_supports(sorted(row, key=lambda each: each.span))
    ]


def _grid_conditions(basis: Basis, axis: Axis) -> list[str]:
    spans = [np.diff(lines) for lines in basis.plan.grid.lines]
    along, ratios = spans[axis], np.divide.outer(*spans)
    is_oblong = max(ratios.max(), 1 / ratios.min()) > 2 + 1e-9
    is_uneven = any(min(pair) < 2 / 3 * max(pair) - 1e-9 for pair in pairwise(along))
    has_long_end = len(along) > 1 and (along[0] > along[1] + SURVEY or along[-1] > along[-2] + SURVEY)
    tests = {
        "there are fewer than two spans each way": min(map(len, spans)) < 2,
        "a panel is more than twice as long as it is wide": is_oblong,
        "successive spans differ by more than a third of the longer": is_uneven,
        "an end span is longer than the next": has_long_end,
        "it has Class L steel": basis.steel.has_class_l,
    }
    return [reason for reason, fails in tests.items() if fails]


def _exterior(model: FrameModel, index: int) -> coefficients.Exterior:
    joint, band = model.joints[index], model.band
    if model.seats[index].is_line or not joint.Kbc:
        return "restrained" if joint.Kbc else "unrestrained"
    if parallel_legs(band, joint.s + (joint.c1 if index == 0 else -joint.c1)):
        return "beams"
    return (
        "spandrel" if any(cross_beam(band, joint.s, joint.c1 / 2, side / 2) for side in band.band.sides) else "columns"
    )


def _frame_spans(basis: Basis, model: FrameModel, strip: DesignStrip) -> Iterator[Estimate]:
    band, plan, joints = model.band, basis.plan, model.joints
    unmet = _grid_conditions(basis, band.axis) + [flag[:-1] for flag in model.flags]
    if any(not (span.first and span.last) for span in strip.spans(1, plan.thickness.general)):
        unmet.append("an overhang adds to the moment at a support")
    loads = [uniform_loads(plan, band.band.between(a.s, b.s), drops=True) for a, b in pairwise(joints)]
    unmet += [reason for pressures, reasons in loads for reason in reasons + _common_conditions(basis, pressures)]
    width = float(np.ptp(band.band.sides))
    for n, (first, last) in enumerate(pairwise(joints)):
        load, length = basis.factored(loads[n][0]), last.s - first.s
        static = coefficients.static_moment(load, width, length, (first.after / 0.7, last.before / 0.7))
        ends = _exterior(model, 0) if n == 0 else None, _exterior(model, -1) if n == len(joints) - 2 else None
        moments = (math.nan,) * 3 if all(ends) else coefficients.flat_slab_moments(static, *ends)
        clear = length - first.after - last.before
        shears = tuple(load * width * clear / 2 + sign * (moments[2] - moments[0]) / clear for sign in (1, -1))
        working = f"Mo = {load:.2f} kPa x {width:.3f} m x ({clear:.3f} m)^2 / 8 = {static:.1f} kNm"
        yield Estimate(
            strip,
            n,
            "total",
            tuple(moments),
            shears,
            basis.code.clause("6.10.4"),
            working,
            tuple(dict.fromkeys(unmet)),
            model,
        )


def flat_slab_estimates(basis: Basis) -> list[Estimate]:
    """Apply Clause 6.10.4 to each frame on columns."""
    found = []
    for frame in every_frame(basis.plan, DIRECTIONS, "as3600")[0]:
        strip = strip_on(basis, frame)
        if strip is not None and strip.kind != "full":
            found += _larger_at_supports(list(_frame_spans(basis, frame, frame_strip(basis.plan, strip))))
    return found


def strip_on(basis: Basis, model: FrameModel) -> DesignStrip | None:
    """Return the column or edge strip on a frame's line, or the full width of a one-way strip."""
    lines = () if model.band.line is None else (model.band.line,)
    return next((s for s in basis.strips.values() if (s.direction, s.lines) == (model.band.axis.word, lines)), None)
