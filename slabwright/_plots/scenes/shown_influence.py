"""What a picture of an influence surface shows."""

import math
from dataclasses import dataclass

import numpy as np

from fea.results.influence import Influence
from slabmodel.layout.panels import Panel
from slabwright._plots.scenes.scale import scale_of
from slabwright._plots.scenes.shown import ShownField

_CLEAR = 2.5  # slab thicknesses from a singular peak, beyond which values set the scale


@dataclass(frozen=True, eq=False)
class ShownInfluence:
    """The surface as a `field`, and what one case's load on each panel adds, in the unit shown."""

    influence: Influence
    field: ShownField
    shares: dict[Panel, float]


def shown_influence(influence: Influence, case: str | None, limit: float | None) -> ShownInfluence:
    """Return a surface ready to draw, by default with the shares of the floor's first imposed case."""
    solution, target = influence.inner.solution, influence.inner.target
    surface, plan = solution.surface, solution.system.plan
    if case is None:
        case = next((each for each in plan.floor.design.imposed if each in plan.cases), plan.cases[0])
    factor, unit = (1000, "mm") if target.unit == "m" else (1, target.unit)
    shares = {panel: factor * share for panel, share in influence.by_panel(case).items()}
    triangle = np.empty(len(surface.points), dtype=int)
    triangle[surface.cells] = surface.parent[:, None]
    values = factor * influence.inner.in_triangles(triangle, surface.points)
    clear = np.ones(len(values), dtype=bool)
    for peak in target.peaks if target.singular else ():
        clear &= np.linalg.norm(surface.points - peak, axis=1) > _CLEAR * plan.thickness.general
    adds, relieves = (sum(pick(share, 0) for share in shares.values()) for pick in (max, min))
    places = decimal_places(shares)
    notes = (
        f"Each figure is what {case} on that panel adds, in {unit}, unfactored.",
        f"The blue ones together give the greatest value, {adds:+.{places}f}; the red ones the least, "
        f"{relieves:+.{places}f}.",
        "" if clear.all() else "The surface is singular by the green mark, where its colours are only rough.",
    )
    field = ShownField(
        surface=surface,
        name="influence",
        values=values,
        unit=unit,
        scale=scale_of(values, clear, clear, limit),
        heights=None,
        loaded=(),
        peaks=(),
        title=f"Influence surface: {target.name} ({unit} for 1 kN)",
        subtitle=" ".join(plan.floor.name.split()),
        notes=notes,
    )
    return ShownInfluence(influence, field, shares)


def decimal_places(shares: dict[Panel, float]) -> int:
    """Return the decimal places that give the greatest share four figures."""
    greatest = max(map(abs, shares.values()))
    return int(np.clip(3 - math.floor(math.log10(greatest)), 0, 6)) if greatest else 0
