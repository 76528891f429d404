"""Checks and steel, mapped on the plan."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure

from codecheck.outcomes import Check, Checks
from slabmodel.basics.wording import choose
from slabmodel.floor import plan_for
from slabwright._plots import marks
from slabwright._plots.figures.plan import label, plan_figure

_BANDS = BoundaryNorm([0, 0.25, 0.5, 0.75, 0.9, 1 + 1e-9, 1.25], 6, clip=True)
_COLOURS = ListedColormap(["#eef4f9", "#cfe1f0", "#9dc4e1", "#fbe7a1", "#f7bd5a", "#ea6a5a"])
_MAPPED = ("bending", "punching", "shear", "deflection", "span to depth")


def boxed(
    axes: Axes, x: float, y: float, text: str, colour: Any, offset: tuple[float, float] = (0, 0), **style: Any
) -> None:
    """Write a figure in a coloured box."""
    box = {"boxstyle": "square,pad=0.15", "facecolor": colour, "edgecolor": marks.FAINT, "linewidth": 0.4}
    label(axes, (x, y), text, offset, bbox=box, ha="center", **{"fontsize": 7.5, **style})


def _draw_checks(axes: Axes, checks: Sequence[Check], cell: float) -> None:
    """Write the worst utilisation in each small square of the plan, so that no two labels collide."""
    shown: list[Check] = []
    for check in sorted(checks, key=lambda check: -np.nan_to_num(check.utilisation, nan=-1)):
        if all(abs(check.x - other.x) > cell or abs(check.y - other.y) > cell / 2 for other in shown):
            shown.append(check)
    for check in shown[::-1]:
        if math.isnan(check.utilisation):
            boxed(axes, check.x, check.y, "?", "white")
        else:
            colour = _COLOURS(_BANDS(min(check.utilisation, 1.2)))
            text = "no steel" if math.isinf(check.utilisation) else f"{check.utilisation:.2f}"
            boxed(axes, check.x, check.y, text, colour, weight="bold" if check.status == "fail" else "normal")


def checks_figure(checks: Checks, kind: str | None) -> Figure:
    """Return a plan for one kind of check, or one for each main kind and any other that fails."""
    placed = [check for check in checks if not math.isnan(check.x)]
    kinds = dict.fromkeys(check.name for check in placed)
    wanted = (
        [choose("kind of check", kind, kinds)]
        if kind
        else [k for k in kinds if k in _MAPPED or k in {c.name for c in checks.failed}]
    )
    groups: dict[str, list[Check]] = {}
    for check in (check for check in placed if check.name in wanted):
        along = f" along {check.where[0]}" if check.name == "bending" and check.where[:2] in ("x-", "y-") else ""
        groups.setdefault(check.name.capitalize() + along, []).append(check)
    plan = plan_for(checks.floor).as_supported
    title = f"{checks.floor.name}: utilisation to {checks.code}. {checks.verdict}"
    figure, panes = plan_figure(plan, title, max(len(groups), 1))
    for axes, (name, own) in zip(panes, groups.items(), strict=False):
        axes.set_title(name, loc="left", fontsize=10)
        _draw_checks(axes, own, marks.extent(plan) / (16 if len(groups) > 1 else 30))
    bar = figure.colorbar(
        ScalarMappable(_BANDS, _COLOURS), ax=panes, shrink=0.5, pad=0.01, ticks=[0, 0.25, 0.5, 0.75, 0.9, 1]
    )
    bar.set_label("demand / capacity; ? is not checked", fontsize=8)
    return figure
