"""A page of strips' diagrams. They share one set of axes, in inches: making axes and ticks for each takes seconds."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Array
from slabmodel.results.strips import StripResult
from slabwright._plots import marks
from slabwright._plots.figures.diagrams import Diagram, strip_diagrams, strip_title
from slabwright._plots.figures.lettering import Label, write
from slabwright._plots.figures.paper import TALLEST, WIDTH, Paper, pane, rectangles

_SIDE, _ABOVE, _BELOW = 0.55, 0.15, 0.15  # inches round each diagram
_SPAN = 0.7  # the least length of a span, in inches, that has room for its three figures
_SHARE = 0.66  # of the width, for moments
_RULE = "#e6e9ec"
_NOTES = "Distances are in m along the strip. Sagging is drawn downward. Grey bands are supports."


def _round_values(low: float, high: float, most: float) -> Array:
    """Return at most about so many round values between two."""
    decade = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(decade * each for each in (1, 2, 2.5, 5, 10) if decade * each >= (high - low) / most)
    return step * np.arange(math.ceil(low / step), math.floor(high / step) + 1) + 0.0


def _runs(points: Array) -> list[Array]:
    """Return the parts of a curve (point, xy) between its gaps."""
    known = np.isfinite(points).all(axis=1)
    starts, ends = np.flatnonzero(np.diff(known, prepend=False, append=False)).reshape(-1, 2).T
    return [points[start:end] for start, end in zip(starts, ends, strict=True)]


class _Page:
    """Gathers like marks from every diagram, to draw each kind at once."""

    def __init__(self) -> None:
        self.areas: dict[tuple[str, float], list[Array]] = defaultdict(list)  # by colour and opacity
        self.lines: dict[tuple[int, str, float], list[Any]] = defaultdict(list)  # by zorder, colour and width
        self.dots: list[Array] = []
        self.words: list[Label] = []
        self.figures: list[Label] = []

    def add(self, diagram: Diagram, left: float, bottom: float, wide: float, tall: float) -> None:
        """Add a diagram in a box."""
        known = np.concatenate([diagram.greatest, diagram.least, [0], [each.value for each in diagram.figures]])
        low, high = np.nanmin(known), np.nanmax(known)
        margin = max(high - low, 0.01) * (0.14 / (tall - 0.28) if diagram.figures else 0.06)
        low, high = low - margin, high + margin
        reach = np.append(diagram.s, diagram.stops)
        start, end = np.nanmin(reach), np.nanmax(reach)
        start, end = np.array([start, end]) + max(end - start, 0.01) * np.array([-0.02, 0.02])

        def x(s: Any) -> Any:
            return left + wide * (s - start) / (end - start)

        def y(value: Any) -> Any:
            return bottom + tall * (high - value if diagram.downward else value - low) / (high - low)

        top, right = bottom + tall, left + wide
        for at in _round_values(start, end, wide / 0.45):
            self.lines[0, _RULE, 0.5].append([(x(at), bottom), (x(at), top)])
            self.lines[3, marks.INK, 0.5].append([(x(at), bottom), (x(at), bottom - 0.025)])
            self.words.append(Label((x(at), bottom), f"{at:.10g}", [(0, -1)], marks.GREY, gap=2))
        for at in _round_values(low, high, min(tall / 0.125, 7)):
            self.lines[0, _RULE, 0.5].append([(left, y(at)), (right, y(at))])
            self.words.append(Label((left, y(at)), f"{at:.6g}", [(-1, 0)], marks.GREY, gap=1))
        self.words.append(Label((left - _SIDE + 0.1, bottom + tall / 2), diagram.label, upright=True))
        self.lines[3, marks.INK, 0.5] += [[(left, top), (left, bottom), (right, bottom)], [(left, y(0)), (right, y(0))]]
        for before, after in diagram.stops:
            self.areas[marks.FAINT, 0.5] += list(rectangles(x(before) - 0.004, x(after) + 0.004, bottom, top))
        for values, colour in (
            (np.maximum(diagram.greatest, 0), marks.SAGGING),
            (np.minimum(diagram.least, 0), marks.HOGGING),
        ):
            for run in _runs(np.column_stack([x(diagram.s), y(values)])):
                self.areas[colour, 0.16].append(np.vstack([run, [(run[-1, 0], y(0)), (run[0, 0], y(0))]]))
        for values, colour in diagram.curves:
            self.lines[2, colour, 0.8] += _runs(np.column_stack([x(diagram.s), y(values)]))
        points = np.reshape([(x(each.s), y(each.value)) for each in diagram.figures], (-1, 2))
        self.dots.append(points)
        self.figures += diagram.labels(points, diagram.downward)

    def draw(self, axes: Axes) -> None:
        """Draw all that has been added."""
        for (colour, opacity), shapes in self.areas.items():
            axes.add_collection(PolyCollection(shapes, facecolor=colour, alpha=opacity, linewidth=0), autolim=False)
        for (zorder, colour, width), lines in self.lines.items():
            axes.add_collection(LineCollection(lines, color=colour, linewidth=width, zorder=zorder), autolim=False)
        axes.plot(*np.concatenate(self.dots).T, "o", markersize=1.6, color=marks.INK, zorder=4)
        write(axes, self.words + self.figures, "{} figures have no room.")


def _spans_in(strip: StripResult) -> float:
    """Return a strip's length in typical spans. Short ones, as beside a core, count for little."""
    lengths = np.array([np.ptp(strip.s[strip.span == span]) for span in np.unique(strip.span)])
    return float(lengths.sum() ** 2 / max(lengths @ lengths, 1e-9))


def strips_figure(strips: Sequence[StripResult]) -> Figure:
    """Return each strip's moment and shear, with the design moments written on. Many spans make it wider."""
    if not strips:
        raise RequestError("There are no strips in that direction to plot.")
    spans = max(_spans_in(strip) for strip in strips)
    room = min(max(WIDTH - 2 * _SIDE - 0.1, _SPAN * spans / _SHARE), 40)
    paper = Paper(f"Design strips\n{strips[0].loading}", _NOTES, round(room + 2 * _SIDE + 0.1, 1))
    row = float(np.clip((TALLEST * paper.width / WIDTH - paper.head - paper.foot) / len(strips), 0.97, 1.3))
    figure, page = paper.figure(row * len(strips)), _Page()
    for index, strip in enumerate(strips):
        bottom, tall = paper.foot + (len(strips) - 1 - index) * row + _BELOW, row - _ABOVE - _BELOW
        moment, shear = strip_diagrams(strip).values()
        page.words.append(Label((_SIDE, bottom + tall), strip_title(strip), [(1, 1)], size=7.5, bold=True))
        page.add(moment, _SIDE, bottom, _SHARE * room, tall)
        page.add(shear, 2 * _SIDE + 0.03 + _SHARE * room, bottom, (1 - _SHARE) * room, tall)
    width, height = figure.get_size_inches()
    axes = pane(figure, (0, 0, width, height))
    axes.set(xlim=(0, width), ylim=(0, height))
    page.draw(axes)
    return figure
