"""The simplified methods against the plate."""

import math
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from codecheck.comparison import Compared, Comparison
from slabmodel.basics.errors import RequestError
from slabwright._plots import marks
from slabwright._plots.figures.figure import new_figure, tidy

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
_STYLES = {"frame": ("o", marks.SAGGING, -0.17), "coefficients": ("D", "#d98200", 0.17)}
_WIDEST = 2.0


def _group(row: Compared) -> tuple[int, bool]:
    return _ORDER.index(_MEASURES.get(row.measure) or _KINDS[row.strip.split("-")[1]]), row.location != "peak"


def comparison_figure(comparison: Comparison) -> Figure:
    """Return every section's ratio to the plate, by kind of section, and the same moments against each other."""
    rows = [row for row in comparison if not (math.isnan(row.frame_ratio) and math.isnan(row.coefficients_ratio))]
    if not rows:
        raise RequestError("No simplified method applies to this floor, so there is nothing to chart.")
    groups, per_metre = sorted({_group(row) for row in rows}), {row.measure != "total" for row in rows}
    figure = new_figure(
        12,
        max(0.48 * len(groups) + 1.8, 3.2 * len(per_metre) + 1),
        f"{comparison.floor.name}: design moments over the plate's",
    )
    panes = figure.subplot_mosaic([["ratios", str(kind)] for kind in sorted(per_metre)], width_ratios=(2, 1))
    axes = panes["ratios"]
    for method, (marker, colour, shift) in _STYLES.items():
        own = [row for row in rows if not math.isnan(getattr(row, f"{method}_ratio"))]
        if not own:
            continue
        name = f"{comparison.frame_method} frame" if method == "frame" else "AS 3600 coefficients"
        ratios, places = (
            np.array([getattr(row, f"{method}_ratio") for row in own]),
            np.array([groups.index(_group(row)) for row in own]),
        )
        style: dict[str, Any] = {
            "marker": marker,
            "color": colour,
            "markersize": 4.5,
            "linestyle": "",
            "alpha": 0.6,
            "markeredgewidth": 0,
        }
        axes.plot(np.clip(ratios, 0, _WIDEST), places + shift, label=name, clip_on=False, **style)
        for place in np.unique(places):
            if (least := ratios[places == place].min()) < 0.995:
                axes.annotate(
                    f"{least:.2f}",
                    (max(least, 0), place + shift),
                    (-6, 0),
                    textcoords="offset points",
                    ha="right",
                    va="center",
                    fontsize=8,
                    color=marks.HOGGING,
                )
        for kind in per_metre:
            panes[str(kind)].plot(
                *np.reshape([(r.plate, getattr(r, method)) for r in own if (r.measure != "total") == kind], (-1, 2)).T,
                **style,
            )
    low, high = axes.get_xlim()
    axes.set_xlim(max(min(low - 0.08, 0.8), -0.1), min(max(high, 1.2), _WIDEST))
    axes.axvspan(-0.1, 1, color=marks.HOGGING, alpha=0.06, linewidth=0)
    axes.axvline(1, color=marks.INK, linewidth=1)
    axes.set_yticks(
        range(len(groups)), [f"{_ORDER[kind]}, {'hogging' if hogs else 'sagging'}" for kind, hogs in groups]
    )
    axes.set_ylim(len(groups) - 0.5, -0.5)
    axes.set_xlabel(
        f"method / plate. Shaded is below the plate; ratios above {_WIDEST:g} are drawn at {_WIDEST:g}", fontsize=9
    )
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False, fontsize=9)
    for kind in per_metre:
        unit, scatter = "kNm/m" if kind else "kNm", panes[str(kind)]
        scatter.axline((0, 0), slope=1, color=marks.INK, linewidth=0.8)
        scatter.set_xlabel(f"plate ({unit})", fontsize=9)
        scatter.set_ylabel(f"method ({unit})", fontsize=9)
    for pane in panes.values():
        tidy(pane)
    return figure
