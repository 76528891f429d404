"""Checks and steel, mapped on the plan."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap, Normalize
from matplotlib.figure import Figure

from codecheck.checks import Check, Checks, Steel
from slabmodel.floor import plan_for
from slabmodel.wording import choose
from slabwright._plots import marks
from slabwright._plots.plan import label, plan_figure

_BANDS = BoundaryNorm([0, 0.25, 0.5, 0.75, 0.9, 1 + 1e-9, 1.25], 6, clip=True)
_COLOURS = ListedColormap(["#eef4f9", "#cfe1f0", "#9dc4e1", "#fbe7a1", "#f7bd5a", "#ea6a5a"])
_MAPPED = ("bending", "punching", "shear", "deflection", "span to depth")


def _boxed(
    axes: Any, x: float, y: float, text: str, colour: Any, offset: tuple[float, float] = (0, 0), **style: Any
) -> None:
    box = {"boxstyle": "square,pad=0.15", "facecolor": colour, "edgecolor": marks.FAINT, "linewidth": 0.4}
    label(axes, (x, y), text, offset, bbox=box, ha="center", **{"fontsize": 7.5, **style})


def _draw_checks(axes: Any, checks: Sequence[Check], cell: float) -> None:
    """Write the worst utilisation in each small square of the plan, so that no two labels collide."""
    shown: list[Check] = []
    for check in sorted(checks, key=lambda check: -np.nan_to_num(check.utilisation, nan=-1)):
        if all(abs(check.x - other.x) > cell or abs(check.y - other.y) > cell / 2 for other in shown):
            shown.append(check)
    for check in shown[::-1]:
        if math.isnan(check.utilisation):
            _boxed(axes, check.x, check.y, "?", "white")
        else:
            colour = _COLOURS(_BANDS(min(check.utilisation, 1.2)))
            text = "no steel" if math.isinf(check.utilisation) else f"{check.utilisation:.2f}"
            _boxed(axes, check.x, check.y, text, colour, weight="bold" if check.status == "fail" else "normal")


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
    plan = plan_for(checks.floor)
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


def steel_figure(steel: Steel) -> Figure:
    """Return the steel needed on each face each way, written across each strip's design sections."""
    figure, panes = plan_figure(
        plan_for(steel.floor), f"{steel.floor.name}: steel needed (mm²/m). Red is more than is provided.", 4
    )
    finite = [each.needed for each in steel if math.isfinite(each.needed)]
    scale, colours = Normalize(0, 2.2 * max(finite, default=1)), colormaps["Blues"]
    given = any(each.provided for each in steel)
    for axes, (face, direction) in zip(panes, [(face, way) for face in ("bottom", "top") for way in "xy"], strict=True):
        axes.set_title(f"{face.capitalize()} bars along {direction}", loc="left", fontsize=10)
        own = [
            e
            for e in steel
            if e.face == face and e.strip[0] == direction and (e.location != "change" or e.needed > e.provided > 0)
        ]
        across, shown = np.eye(2)["yx".index(direction)], list[tuple[str, Any]]()
        for each in sorted(own, key=lambda each: -each.needed):
            centre, short = (
                np.array([each.x, each.y]),
                math.isinf(each.needed) or (given and each.needed > each.provided + 0.5),
            )
            if any(
                strip == each.strip and np.linalg.norm(centre - other) < 0.05 * marks.extent(plan_for(steel.floor))
                for strip, other in shown
            ):
                continue
            shown.append((each.strip, centre))
            ends = centre + np.outer([-0.47, 0.47], across) * each.width
            axes.plot(*ends.T, color=marks.HOGGING if short else marks.SAGGING, linewidth=1.2)
            colour = "#f6b3aa" if short else colours(scale(each.needed))
            _boxed(axes, each.x, each.y, f"{each.needed:.0f}" if math.isfinite(each.needed) else "too thin", colour)
    return figure
