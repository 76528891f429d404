"""The floor under the worst of many loadings."""

from functools import cached_property, partial
from html import escape
from typing import Any

import numpy as np

from fea.beam_actions import BeamValues, beam_probe
from fea.points import LINEAR, WOOD_ARMER, PointActions, point_probe
from fea.reactions import MOMENTS, Reactions
from fea.response import Response
from fea.sections import SectionValues, section_probe
from fea.solution import Solution
from fea.strips import strip_results
from fea.twisting import WoodArmerRows
from slabmodel.bounds import Bounds, Ranging
from slabmodel.envelope import SENSES, Choices
from slabmodel.shapes import Array
from slabmodel.strip_results import Strips
from slabmodel.tables import frozen
from slabmodel.wording import pick


class SectionBounds(Bounds[SectionValues]):
    """The extremes across a section. Its ratios are for the extreme that is the larger in size."""

    @cached_property
    def _ratios(self) -> tuple[float, float]:
        sense = int(abs(self.min.moment) > abs(self.max.moment))
        return self._trace("moment", sense, None).ratios(sense, 0)

    @property
    def pattern_ratio(self) -> float:
        """The movable load's moment under the worst pattern, over its moment on every panel."""
        return self._ratios[0]

    @property
    def moment_ratio(self) -> float:
        """The whole moment under the worst pattern, over the moment with every panel loaded."""
        return self._ratios[1]


class ReactionBounds(Bounds[Reactions]):
    """The extremes of the reactions. `governing` takes a support's name as `where`."""

    def _row(self, quantity: str, where: Any, sense: int) -> int:
        if where is not None and quantity in ("force", *MOMENTS):
            where = pick("support", where, {reaction.name: index for index, reaction in enumerate(self.max)})
        return super()._row(quantity, where, sense)


class PointBounds(Bounds[PointActions]):
    """The extremes at points, with the envelope of the Wood-Armer moments."""

    @cached_property
    def _design(self) -> Array:
        rows = WoodArmerRows(*(self._probe.rows[name] for name in ("mx", "my", "mxy")))
        bounds = rows.bounds(self._ranging.extremes(rows.matrix).values)
        return bounds.reshape(4, *np.shape(self.max.x))

    @property
    def mx_bottom(self) -> Any:
        """A safe bound, mostly exact, on the Wood-Armer moment for bottom bars along x."""
        return frozen(self._design[0])

    @property
    def my_bottom(self) -> Any:
        """Likewise for bottom bars along y."""
        return frozen(self._design[1])

    @property
    def mx_top(self) -> Any:
        """Likewise for top bars along x, negative like every hogging moment."""
        return frozen(self._design[2])

    @property
    def my_top(self) -> Any:
        """Likewise for top bars along y."""
        return frozen(self._design[3])

    def _columns(self) -> dict[str, Any]:
        return super()._columns() | {f"{name} (kNm/m)": getattr(self, name) for name in WOOD_ARMER}


class Envelope:
    """The exact extremes of every quantity over a set of loadings."""

    def __init__(self, solution: Solution, choices: Choices) -> None:
        self._solution, self._system, self._choices = solution, solution.system, choices
        self._ranging = Ranging(partial(solution.extremes, choices), partial(Response, solution))

    @property
    def name(self) -> str:
        """The loadings in words."""
        return self._choices.name

    def at(self, x: Any, y: Any) -> PointBounds:
        """Return the extremes at a point, or at arrays of points."""
        return PointBounds(self._ranging, point_probe(self._system, x, y, PointActions))

    def section(self, start: Any, end: Any, side: str | None = None) -> SectionBounds:
        """Return the extremes of the totals across a section, as `Response.section` takes it."""
        return SectionBounds(self._ranging, section_probe(self._system, start, end, side))

    def beam(self, beam: str | int, at: Any = None) -> Bounds[BeamValues]:
        """Return the extremes along a beam, as `Response.beam` takes it."""
        return Bounds(self._ranging, beam_probe(self._system, beam, at))

    @cached_property
    def reactions(self) -> ReactionBounds:
        """The extremes of the reactions and of the moments in the supports."""
        return ReactionBounds(self._ranging, self._solution.reactions)

    def strips(self, direction: str | None = None, critical: str | float = "face") -> Strips:
        """Return the design strips' envelopes and design sections, as `Response.strips` takes them."""
        return strip_results(self._solution, self._choices, direction, critical)

    @cached_property
    def _fields(self) -> dict[str, Array]:
        found = PointBounds(self._ranging, self._solution.surface.probe(PointActions))
        fields = {f"{name}_{sense}": getattr(getattr(found, sense), name) for name in LINEAR for sense in SENSES}
        fields |= {name: getattr(found, name) for name in WOOD_ARMER}
        return fields | {"singular": found.max.singular.astype(np.uint8)}

    def to_pyvista(self) -> Any:
        """Return a PyVista grid with fields such as "mx_max", "mx_min" and "mx_top"."""
        return self._solution.surface.to_pyvista(self._fields)

    def __repr__(self) -> str:
        return f"<Envelope of {self._system.plan.floor.name!r}: {self.name}>"

    def _repr_html_(self) -> str:
        return f"<b>{escape(self._system.plan.floor.name)}: {escape(self.name)}</b>{self.reactions._repr_html_()}"
