"""Moment and shear diagrams. Sagging is drawn downward, on the tension side."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fea.probes.beam_actions import BeamValues
from frame.results.response import FrameEnvelope, FrameResponse
from frame.results.values import FrameValues
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Array
from slabmodel.results.strips import StripResult
from slabwright._plots import marks
from slabwright._plots.figures.figure import new_figure, tidy


def draw_band(axes: Axes, s: Array, greatest: Array, least: Array, label: str, downward: bool = False) -> None:
    """Draw a diagram, or the two sides of its envelope. NaN leaves a gap."""
    axes.fill_between(s, np.maximum(greatest, 0), color=marks.SAGGING, alpha=0.16, linewidth=0)
    axes.fill_between(s, np.minimum(least, 0), color=marks.HOGGING, alpha=0.16, linewidth=0)
    single = np.allclose(greatest, least, equal_nan=True)
    axes.plot(s, greatest, color=marks.INK if single else marks.SAGGING, linewidth=1.2)
    if not single:
        axes.plot(s, least, color=marks.HOGGING, linewidth=1.2)
    axes.axhline(0, color=marks.INK, linewidth=0.7)
    axes.set_ylabel(label, fontsize=8)
    axes.margins(y=0.22)
    axes.yaxis.set_inverted(downward)
    tidy(axes)


def mark(axes: Axes, s: float, value: float, below: bool, align: str = "center") -> None:
    """Write a value beside its point on a diagram."""
    text = f"{value:.0f}" if abs(value) >= 100 else f"{round(value, 2) + 0.0:.3g}"
    axes.plot(s, value, "o", markersize=2.5, color=marks.INK)
    axes.annotate(
        text,
        (s, value),
        (0, -4 if below else 3),
        textcoords="offset points",
        fontsize=7.5,
        ha=align,
        va="top" if below else "bottom",
    )


def _mark_sections(axes: Axes, sections: Sequence[Any]) -> None:
    largest = max((abs(section.moment) for section in sections), default=0)
    for section in (
        section for section in sections if abs(section.moment) > largest / 12 and section.location != "line"
    ):
        align = {"start": "left", "end": "right"}.get(section.location, "center")
        mark(axes, section.s, section.moment, section.location == "peak", align)


def strips_figure(strips: Sequence[StripResult]) -> Figure:
    """Return each strip's moment and shear, with the design moments written on."""
    if not strips:
        raise RequestError("There are no strips in that direction to plot.")
    figure = new_figure(12, 1.75 * len(strips) + 1.1, f"Design strips: {strips[0].loading}")
    rows = figure.subplots(len(strips), 2, squeeze=False, width_ratios=(3, 2))
    for strip, (moment, shear) in zip(strips, rows, strict=True):
        gaps = np.flatnonzero(np.diff(strip.span)) + 1
        curves = strip.s, strip.moment_max, strip.moment_min, strip.shear_max, strip.shear_min
        s, *sides = (np.insert(curve, gaps, np.nan) for curve in curves)
        draw_band(moment, s, sides[0], sides[1], "moment (kNm)", downward=True)
        draw_band(shear, s, sides[2], sides[3], "shear (kN)")
        band = strip.inner.band
        widths = sorted({round(float(np.ptp(sides)), 2) for sides in (band.sides, *(sides for _, sides in band.steps))})
        moment.set_title(
            f"{strip.name}, {' to '.join(f'{width:g}' for width in dict.fromkeys((widths[0], widths[-1])))} m wide",
            fontsize=9,
            loc="left",
            parse_math=False,
        )
        _mark_sections(moment, strip.sections)
        for axes in (moment, shear):
            for stop in strip.inner.stops:
                axes.axvspan(stop.before, stop.after, color=marks.FAINT, alpha=0.5, linewidth=0.6)
            if strip is strips[-1]:
                axes.set_xlabel("distance along the strip (m)", fontsize=8)
    return figure


def beam_figure(greatest: BeamValues, least: BeamValues) -> Figure:
    """Return a beam's moment, shear, torque and deflection, between the faces of its columns."""
    if np.size(greatest.s) < 2:
        raise RequestError("A beam's diagram needs more than one distance along it.")
    figure = new_figure(10, 8, f"Beam {greatest.name}")
    panes = figure.subplots(4, sharex=True)
    labels = {
        "moment": "moment (kNm)",
        "shear": "shear (kN)",
        "torque": "torque (kNm)",
        "w": "deflection (mm)",
    }
    for axes, (name, label) in zip(panes, labels.items(), strict=True):
        scale, downward = 1000 if name == "w" else 1, name in ("moment", "w")
        sides = [np.where(greatest.on_column, np.nan, scale * getattr(values, name)) for values in (greatest, least)]
        draw_band(axes, greatest.s, sides[0], sides[1], label, downward)
        for side, sign in zip(sides, (1, -1), strict=True):
            index = int(np.argmax(np.nan_to_num(sign * side)))
            if sign * side[index] > 0:
                mark(axes, greatest.s[index], side[index], downward == (sign > 0))
    panes[-1].set_xlabel("distance along the beam (m)", fontsize=8)
    return figure


def frame_figure(subject: FrameResponse | FrameEnvelope) -> Figure:
    """Return a frame's moment, shear and deflection, with the design moments written on."""
    model, found = subject.inner, subject.at()
    greatest, least = (found, found) if isinstance(found, FrameValues) else (found.max, found.min)
    figure = new_figure(10, 7.5, f"{model.plan.floor.name}: {model.band.name}, method {model.method}\n{subject.name}")
    moment, shear, deflection = panes = figure.subplots(3, sharex=True, height_ratios=(3, 2, 2))
    draw_band(moment, greatest.s, greatest.moment, least.moment, "moment (kNm)", downward=True)
    draw_band(shear, greatest.s, greatest.shear, least.shear, "shear (kN)")
    draw_band(deflection, greatest.s, 1000 * greatest.w, 1000 * least.w, "uncracked deflection (mm)", downward=True)
    _mark_sections(moment, subject.sections())
    for axes in panes:
        for joint in model.joints:
            axes.axvspan(joint.s - joint.c1 / 2, joint.s + joint.c1 / 2, color=marks.FAINT, alpha=0.5, linewidth=0.6)
    deflection.set_xlabel(f"{model.band.axis.word} (m)", fontsize=8)
    return figure
