"""The simplified methods against the plate."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from codecheck.simplified.compared import Compared, Comparison, is_below, ratio_of
from codecheck.simplified.diagrams import Diagram
from slabmodel.basics.errors import RequestError
from slabmodel.basics.wording import choose
from slabwright._plots import marks
from slabwright._plots.figures.figure import new_figure, tidy


class _Style(NamedTuple):
    name: str
    colour: str
    marker: str
    dashes: Any
    width: float = 1.2


_STYLES = {
    "jirsa": _Style("Jirsa's frame", "#3d9be0", "o", "-", 1.9),
    "aci318": _Style("ACI 318 frame", "#14452b", "s", (0, (5, 4)), 1.0),
    "as3600": _Style("AS 3600 frame", "#c2258a", "^", (0, (1.5, 1.2))),
    "coefficients": _Style("AS 3600 coefficients", "#d98200", "D", ""),
}
_KINDS = {
    "frame": "Whole frame",
    "full": "Whole width",
    "column": "Column strip",
    "edge": "Edge strip",
    "middle": "Middle strip",
    "overhang": "Overhang",
}
_MEASURES = {"peak": "Panel peak", "mean": "Panel mean"}
_ORDER = [*_KINDS.values(), *_MEASURES.values()]
_WIDEST = 2.0
_WIDTH, _DIAGRAM_HEIGHT = 8.5, 2.4  # inches, so that the type can be read on A4
_PLATE: dict[str, Any] = {"color": "#cdd1d6", "linewidth": 5.5, "solid_capstyle": "butt"}


def comparison_figure(comparison: Comparison, part: str | None = None) -> Figure:
    """Return the "ratios" to the plate, or the diagrams along a named line. With no `part`, return the ratios, and
    below them the line in each direction where a frame falls furthest short.
    """
    if part is not None:
        lines = {each.name: each for each in comparison.diagrams}
        is_ratios = choose("part of a comparison", part, ["ratios", *lines]) == "ratios"
        return _ratios_figure(comparison, ()) if is_ratios else _line_figure(comparison, lines[part])
    lowest: dict[str, Diagram] = {}
    for diagram in sorted(comparison.diagrams, key=lambda each: _least_ratio(comparison, each)):
        if diagram.frames:
            lowest.setdefault(diagram.plate.direction, diagram)
    return _ratios_figure(comparison, [lowest[direction] for direction in sorted(lowest)])


def _ratios_figure(comparison: Comparison, diagrams: Sequence[Diagram]) -> Figure:
    """Return every section's ratio to the plate, by kind of section, with some diagrams below."""
    counted = {
        method: rows
        for method in (*comparison.frame_methods, "coefficients")
        if (rows := [row for row in comparison if not math.isnan(ratio_of(row, method))])
    }
    if not counted:
        raise RequestError("No simplified method applies to this floor, so there is nothing to chart.")
    groups = sorted({_group(row) for rows in counted.values() for row in rows})
    heights = [(0.16 + 0.09 * len(counted)) * len(groups) + 0.4, *[_DIAGRAM_HEIGHT - 0.6] * len(diagrams)]
    title = f"{comparison.floor.name}: design moments over the plate's"
    figure = new_figure(_WIDTH, sum(heights) + 0.6 * len(heights) + 0.6, title)
    ratios, *panes = figure.subplots(len(heights), squeeze=False, height_ratios=heights)[:, 0]
    _draw_ratios(ratios, counted, groups)
    for axes, diagram in zip(panes, diagrams, strict=True):
        _draw_diagram(axes, comparison, diagram)
    _legend(figure, list(counted), has_curves=bool(diagrams))
    return figure


def _line_figure(comparison: Comparison, diagram: Diagram) -> Figure:
    title = f"{comparison.floor.name}: envelope of the moment across a frame"
    figure = new_figure(_WIDTH, _DIAGRAM_HEIGHT + 1.2, title)
    _draw_diagram(figure.subplots(), comparison, diagram)
    rows = [row for row in comparison if row.strip == diagram.name and not math.isnan(row.coefficients)]
    _legend(figure, [*diagram.frames, *(["coefficients"] if rows else [])], has_curves=True)
    return figure


def _least_ratio(comparison: Comparison, diagram: Diagram) -> float:
    ratios = [ratio_of(row, method) for row in comparison if row.strip == diagram.name for method in diagram.frames]
    return min((ratio for ratio in ratios if not math.isnan(ratio)), default=math.inf)


def _group(row: Compared) -> tuple[int, bool]:
    return _ORDER.index(_MEASURES.get(row.measure) or _KINDS[row.strip.split("-")[1]]), row.location != "peak"


def _dots(method: str) -> dict[str, Any]:
    style = _STYLES[method]
    return {"marker": style.marker, "color": style.colour, "markersize": 4.5, "linestyle": "", "markeredgewidth": 0}


def _draw_ratios(axes: Axes, counted: dict[str, list[Compared]], groups: list[tuple[int, bool]]) -> None:
    for index, (method, rows) in enumerate(counted.items()):
        ratios = np.array([ratio_of(row, method) for row in rows])
        places = np.array([groups.index(_group(row)) for row in rows]) + 0.9 * ((index + 0.5) / len(counted) - 0.5)
        axes.plot(np.clip(ratios, 0, _WIDEST), places, clip_on=False, alpha=0.6, **_dots(method))
        for place in np.unique(places):
            if is_below(least := ratios[places == place].min()):
                style: dict[str, Any] = {"ha": "right", "va": "center", "fontsize": 8, "color": _STYLES[method].colour}
                axes.annotate(f"{least:.2f}", (max(least, 0), place), (-5, 0), textcoords="offset points", **style)
    low, high = axes.get_xlim()
    axes.set_xlim(max(min(low - 0.08, 0.8), -0.1), min(max(high, 1.2), _WIDEST))
    axes.axvspan(-0.1, 1, color=marks.HOGGING, alpha=0.06, linewidth=0)
    axes.axvline(1, color=marks.INK, linewidth=1)
    tidy(axes)
    axes.grid(False, axis="y")
    axes.hlines(np.arange(1, len(groups)) - 0.5, -0.1, _WIDEST, color=marks.FAINT, linewidth=0.4)
    names = [f"{_ORDER[kind]},\n{'hogging' if hogs else 'sagging'}" for kind, hogs in groups]
    axes.set_yticks(range(len(groups)), names, fontsize=9)
    axes.set_ylim(len(groups) - 0.5, -0.5)
    axes.set_xlabel(
        f"method / plate. Shaded is below the plate; ratios above {_WIDEST:g} are drawn at {_WIDEST:g}", fontsize=9
    )


def _draw_diagram(axes: Axes, comparison: Comparison, diagram: Diagram) -> None:
    """Sagging is drawn downward, and the marks are design moments. The plate's total stops at its critical sections."""
    plate, gaps = diagram.plate, np.flatnonzero(np.diff(diagram.plate.span)) + 1
    for side in (plate.moment_max, plate.moment_min):
        axes.plot(np.insert(plate.s, gaps, np.nan), np.insert(side, gaps, np.nan), **_PLATE)
    for method, frame in diagram.frames.items():
        found, style = frame.at(), _STYLES[method]
        for values in (found.max, found.min):
            axes.plot(values.s, values.moment, color=style.colour, linestyle=style.dashes, linewidth=style.width)
        sections = frame.sections()
        axes.plot([each.s for each in sections], [each.moment for each in sections], zorder=3, **_dots(method))
    rows = [row for row in comparison if row.strip == diagram.name and row.measure == "total"]
    places = [plate.section(row.span, row.location).s for row in rows]
    axes.plot(places, [row.coefficients for row in rows], **_dots("coefficients"))
    for stop in plate.inner.stops:
        axes.axvspan(stop.before, stop.after, color=marks.FAINT, alpha=0.25, linewidth=0.6)
    axes.axhline(0, color=marks.INK, linewidth=0.7)
    axes.yaxis.set_inverted(True)
    unmet = textwrap.wrap(f"Not applicable: {'; '.join(diagram.unmet)}.", 115, max_lines=2) if diagram.unmet else []
    axes.set_title("\n".join([f"{diagram.name}: the {diagram.line}", *unmet]), fontsize=9, loc="left", parse_math=False)
    axes.set_xlabel(f"{plate.direction} (m)", fontsize=9)
    axes.set_ylabel("moment (kNm)", fontsize=9)
    tidy(axes)


def _legend(figure: Figure, methods: Sequence[str], has_curves: bool) -> None:
    keys = [Line2D([], [], label="Plate", **_PLATE)] if has_curves else []
    for method in methods:
        style: dict[str, Any] = _dots(method) | {
            "linestyle": _STYLES[method].dashes if has_curves else "",
            "linewidth": _STYLES[method].width,
        }
        keys.append(Line2D([], [], label=_STYLES[method].name, **style))
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), frameon=False, fontsize=9, handlelength=3)
