"""Moment and shear diagrams. Sagging is drawn downward, on the tension side."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from fea.probes.beam_actions import BeamValues
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Array
from slabmodel.results.bounds import Bounds
from slabmodel.results.strips import StripResult
from slabwright._plots import marks
from slabwright._plots.figures.figure import new_figure, tidy
from slabwright._plots.figures.lettering import Label, write
from slabwright._plots.figures.paper import rectangles

if TYPE_CHECKING:
    from frame.results.response import FrameEnvelope, FrameResponse

_ROWS = ((1, 2, 3), (-4, -6, 5))  # to try for a figure: outside the curve, and then beyond the axis


class Figured(NamedTuple):
    """A value to write on a diagram. `lean` is 1 to write it to the right of its point, and -1 to the left."""

    s: float
    value: float
    lean: int = 0


class Diagram(NamedTuple):
    """A quantity along a line, or the two sides of its envelope. NaN leaves a gap. `stops` are its supports."""

    along: str
    label: str
    s: Array
    greatest: Array
    least: Array
    downward: bool = False
    stops: Sequence[tuple[float, float]] = ()
    figures: Sequence[Figured] = ()

    @property
    def curves(self) -> list[tuple[Array, str]]:
        """The one or two curves, with their colours."""
        if np.allclose(self.greatest, self.least, equal_nan=True):
            return [(self.greatest, marks.INK)]
        return [(self.greatest, marks.SAGGING), (self.least, marks.HOGGING)]

    def labels(self, points: Array, downward: bool) -> list[Label]:
        """Return the figures as labels at their points (figure, xy), the largest first, outside the curves."""
        merged: list[tuple[Figured, Array]] = []
        near = (np.nanmax(self.s) - np.nanmin(self.s)) / 100
        for figure, at in zip(self.figures, points, strict=True):
            last, before = merged[-1] if merged else (Figured(0, 0), at)
            if (last.lean, figure.lean, _text(last.value)) == (-1, 1, _text(figure.value)) and figure.s - last.s < near:
                merged[-1] = figure._replace(lean=0), (before + at) / 2  # the same on both faces of a support
            else:
                merged.append((figure, at))
        labels = []
        for (_, value, lean), at in sorted(merged, key=lambda each: -abs(each[0].value)):
            up, leans = -1 if downward == (value > 0) else 1, dict.fromkeys((lean, 0, 1, -1))
            sides = [(each, rows * up) for group in _ROWS for each in leans for rows in group]
            labels.append(Label(at, _text(value), sides, gap=1))
        return labels


def _text(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 100 else f"{round(value, 2) + 0.0:.3g}"


def _figures(sections: Sequence[Any]) -> list[Figured]:
    """Return the design moments that are not slight."""
    largest = max((abs(section.moment) for section in sections), default=0)
    shown = [each for each in sections if abs(each.moment) > largest / 12 and each.location != "line"]
    return [Figured(each.s, each.moment, {"start": 1, "end": -1}.get(each.location, 0)) for each in shown]


def strip_title(strip: StripResult) -> str:
    """Return a strip's name and width."""
    band = strip.inner.band
    widths = sorted({round(float(np.ptp(sides)), 2) for sides in (band.sides, *(sides for _, sides in band.steps))})
    return f"{strip.name}, {' to '.join(f'{width:g}' for width in dict.fromkeys((widths[0], widths[-1])))} m wide"


def strip_diagrams(strip: StripResult) -> dict[str, Diagram]:
    """Return a strip's moment and shear."""
    gaps, along = np.flatnonzero(np.diff(strip.span)) + 1, "distance along the strip (m)"
    curves = strip.s, strip.moment_max, strip.moment_min, strip.shear_max, strip.shear_min
    s, *sides = (np.insert(curve, gaps, np.nan) for curve in curves)
    stops = [(stop.before, stop.after) for stop in strip.inner.stops]
    return {
        "moment": Diagram(along, "moment (kNm)", s, sides[0], sides[1], True, stops, _figures(strip.sections)),
        "shear": Diagram(along, "shear (kN)", s, sides[2], sides[3], False, stops),
    }


def beam_diagrams(greatest: BeamValues, least: BeamValues) -> dict[str, Diagram]:
    """Return a beam's moment, shear, torque and deflection, between the faces of its columns."""
    if np.size(greatest.s) < 2:
        raise RequestError("A beam's diagram needs more than one distance along it.")
    labels = {"moment": "moment (kNm)", "shear": "shear (kN)", "torque": "torque (kNm)", "w": "deflection (mm)"}
    found = {}
    for name, label in labels.items():
        scale, figures = 1000 if name == "w" else 1, []
        sides = [np.where(greatest.on_column, np.nan, scale * getattr(values, name)) for values in (greatest, least)]
        for side, sign in zip(sides, (1, -1), strict=True):
            index = int(np.argmax(np.nan_to_num(sign * side)))
            if sign * side[index] > 0:
                figures.append(Figured(greatest.s[index], side[index]))
        along, downward = "distance along the beam (m)", name in ("moment", "w")
        found[name] = Diagram(along, label, greatest.s, sides[0], sides[1], downward, figures=figures)
    return found


def frame_title(subject: "FrameResponse | FrameEnvelope") -> str:
    """Return which frame this is, and under what."""
    model = subject.inner
    return f"{model.plan.floor.name}: {model.band.name}, method {model.method}\n{subject.name}"


def frame_diagrams(subject: "FrameResponse | FrameEnvelope") -> dict[str, Diagram]:
    """Return a frame's moment, shear and deflection."""
    model, found = subject.inner, subject.at()
    most, least = (found.max, found.min) if isinstance(found, Bounds) else (found, found)
    along, stops = (
        f"{model.band.axis.word} (m)",
        [(each.s - each.c1 / 2, each.s + each.c1 / 2) for each in model.joints],
    )
    figures = _figures(subject.sections())
    return {
        "moment": Diagram(along, "moment (kNm)", most.s, most.moment, least.moment, True, stops, figures),
        "shear": Diagram(along, "shear (kN)", most.s, most.shear, least.shear, False, stops),
        "w": Diagram(along, "uncracked deflection (mm)", most.s, 1000 * most.w, 1000 * least.w, True, stops),
    }


def draw_diagram(axes: Axes, diagram: Diagram) -> None:
    """Draw a diagram with its supports and figures, whichever way up the axes are."""
    axes.fill_between(diagram.s, np.maximum(diagram.greatest, 0), color=marks.SAGGING, alpha=0.16, linewidth=0)
    axes.fill_between(diagram.s, np.minimum(diagram.least, 0), color=marks.HOGGING, alpha=0.16, linewidth=0)
    for values, colour in diagram.curves:
        axes.plot(diagram.s, values, color=colour, linewidth=1.2)
    axes.axhline(0, color=marks.INK, linewidth=0.7)
    if diagram.stops:
        before, after = np.transpose(diagram.stops)
        style: dict[str, Any] = {"color": marks.FAINT, "alpha": 0.5, "linewidth": 0.6}
        supports = PolyCollection(list(rectangles(before, after, 0, 1)), transform=axes.get_xaxis_transform(), **style)
        axes.add_collection(supports, autolim=False)
    if diagram.figures:
        points = np.array(diagram.figures)[:, :2]
        axes.plot(*points.T, "o", markersize=2.5, color=marks.INK)
        write(axes, [each._replace(size=8) for each in diagram.labels(points, bool(axes.yaxis_inverted()))])


def _styled(axes: Axes, diagram: Diagram) -> None:
    axes.yaxis.set_inverted(diagram.downward)
    draw_diagram(axes, diagram)
    axes.set_ylabel(diagram.label, fontsize=8)
    axes.margins(y=0.22)
    tidy(axes)


def diagrams_figure(title: str, diagrams: Sequence[Diagram]) -> Figure:
    """Return some diagrams along one line, one above another."""
    heights = [3, *[2] * (len(diagrams) - 1)]
    figure = new_figure(9, 0.8 * sum(heights) + 1.4, title)
    panes = figure.subplots(len(diagrams), sharex=True, height_ratios=heights, squeeze=False)[:, 0]
    for axes, diagram in zip(panes, diagrams, strict=True):
        _styled(axes, diagram)
    panes[-1].set_xlabel(diagrams[-1].along, fontsize=8)
    return figure


def beam_figure(greatest: BeamValues, least: BeamValues) -> Figure:
    """Return a beam's diagrams."""
    return diagrams_figure(f"Beam {greatest.name}", list(beam_diagrams(greatest, least).values()))


def frame_figure(subject: "FrameResponse | FrameEnvelope") -> Figure:
    """Return a frame's diagrams, with the design moments written on."""
    return diagrams_figure(frame_title(subject), list(frame_diagrams(subject).values()))
