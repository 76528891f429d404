"""What a picture of a field shows, whichever library draws it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fea.probes.points import unit_of
from fea.probes.surface import Surface
from fea.results.envelope import Envelope
from fea.results.response import Response
from slabmodel.basics.shapes import Array
from slabmodel.basics.wording import choose
from slabmodel.layout.panels import Panel
from slabmodel.plan.plan import Plan
from slabwright._export import fields_of
from slabwright._plots import marks
from slabwright._plots.scenes.scale import Scale, scale_limit, scale_of, wording

_CAUTION = "Singular peaks, as at columns and wall ends, run off the scale: design there from totals across a section."


class Peak(NamedTuple):
    """The greatest value (`sign` 1) or the least (-1)."""

    at: Array
    sign: int
    text: str


@dataclass(frozen=True, eq=False)
class ShownField:
    """Values at the points of a surface. If it is deflected, `heights` are those points' as drawn."""

    surface: Surface
    name: str
    values: Array
    unit: str
    scale: Scale
    heights: Array | None
    loaded: tuple[Panel, ...]
    peaks: tuple[Peak, ...]
    title: str
    subtitle: str
    notes: tuple[str, ...]

    @property
    def plan(self) -> Plan:
        """The floor's plan."""
        return self.surface.system.plan

    @cached_property
    def height_at(self) -> Callable[[Array], Array] | None:
        """The function that gives the heights at points (n, xy), if it is deflected."""
        if (heights := self.heights) is None:
            return None
        nearest = KDTree(self.surface.points, balanced_tree=False, compact_nodes=False)
        return lambda where: heights[nearest.query(where)[1]]


def shown_field(subject: Response | Envelope, field: str | None, deflected: bool, limit: float | None) -> ShownField:
    """Return a field of a response or an envelope, ready to draw."""
    fields, surface = fields_of(subject), subject.inner.solution.surface
    names = [name for name in fields if name != "singular"]
    field = choose("field", field or ("mx" if isinstance(subject, Response) else "mx_min"), names)
    plan, is_deflection = surface.system.plan, unit_of(field) == "m"
    values, unit = (1000 * fields[field], "mm") if is_deflection else (fields[field], unit_of(field))
    is_share = unit == "ζ"
    if is_deflection or is_share:
        regular = clear = np.ones(len(values), dtype=bool)
    else:
        regular = fields["singular"] == 0
        clear = regular & surface.clear
    if is_share:
        scale = Scale(0.0, scale_limit(values, clear, 1 if limit is None else limit), is_share)
    else:
        scale = scale_of(values, regular, clear, limit)
    peaks = () if is_share else _peaks(surface.points[regular], values[regular], clear[regular], scale.limit)

    w = fields["w" if "w" in fields else "w_max"]
    magnified = float(f"{marks.relief(plan) / max(np.abs(w).max(), 1e-9):.2g}")
    patterned = isinstance(subject, Response) and len(subject.panels) < len(plan.panels.names)
    words = wording(field, subject.inner.nature == "cracked")
    remarks = [
        words.signs,
        "Hatched panels are loaded." if patterned else "",
        f"Deflection is drawn {magnified:,.0f} times true size." if deflected else "",
        "A triangle marks an extreme." if peaks else "",
    ]
    return ShownField(
        surface=surface,
        name=field,
        values=values,
        unit=unit,
        scale=scale,
        heights=-magnified * w if deflected else None,
        loaded=subject.panels if isinstance(subject, Response) and patterned else (),
        peaks=peaks,
        title=f"{words.title} ({unit})",
        subtitle=" ".join(f"{plan.floor.name}: {subject.name}".split()),
        notes=(" ".join(filter(None, remarks)), "" if regular.all() else _CAUTION),
    )


def _peaks(points: Array, values: Array, clear: Array, limit: float) -> tuple[Peak, ...]:
    """Return the greatest and least values, unless they are only the flank of a singular peak."""
    extremes = ((np.argmax(values), 1), (np.argmin(values), -1)) if len(values) else ()
    return tuple(
        Peak(points[index], sign, f"{values[index]:+.3g}" if abs(values[index]) < 900 else f"{values[index]:+.0f}")
        for index, sign in extremes
        if clear[index] and sign * values[index] > limit / 20
    )
