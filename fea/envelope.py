"""The floor under the worst of many loadings."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import Any, Generic

import numpy as np

from fea.beam_actions import BeamValues, beam_probe
from fea.points import LINEAR, WOOD_ARMER, PointActions, point_probe
from fea.probe import Probe, Values
from fea.reactions import MOMENTS, Reactions
from fea.response import Response
from fea.sections import SectionValues, section_probe
from fea.solution import Solution
from fea.strips import strip_results
from fea.twisting import WoodArmerRows
from slabmodel.envelope import SENSES, Choices, Extremes
from slabmodel.errors import RequestError
from slabmodel.panels import Panel
from slabmodel.shapes import Array
from slabmodel.strip_results import Strips
from slabmodel.tables import Tabular, frozen, side_by_side
from slabmodel.wording import choose, pick


@dataclass(frozen=True)
class Governing(Generic[Values]):
    """The loading that gives one extreme `value`, and the `actions` that go with it at the same place.

    `pattern_ratio` is the movable load's effect over its effect on every panel; `moment_ratio` is the
    same for the whole load (Jirsa's alpha and gamma).
    """

    value: float
    factors: Mapping[str, float]
    panels: tuple[Panel, ...]
    pattern_ratio: float
    moment_ratio: float
    actions: Values
    response: Response


class Bounds(Tabular, Generic[Values]):
    """The greatest and least of each quantity. They come from different loadings: see `governing`."""

    def __init__(self, solution: Solution, choices: Choices, probe: Probe[Values]) -> None:
        self._solution, self._choices, self._probe = solution, choices, probe

    @cached_property
    def _values(self) -> Array:
        return self._solution.extremes(self._choices, self._probe.matrix).values

    @cached_property
    def max(self) -> Values:
        """The greatest value of each quantity."""
        return self._probe.wrap(self._probe.split(self._values[0]))

    @cached_property
    def min(self) -> Values:
        """The least value of each quantity."""
        return self._probe.wrap(self._probe.split(self._values[1]))

    def _row(self, quantity: str, where: Any, sense: int) -> int:
        """Return which place is meant: by default the one where the extreme is worst."""
        values = self._probe.split(self._values[sense])[quantity]
        if where is None:
            return int(np.argmax(values * (1, -1)[sense]))
        if not isinstance(where, int | np.integer) or not 0 <= where < len(values):
            raise RequestError(f"where must be the index of one of the {len(values)} places, not {where!r}.")
        return int(where)

    def _trace(self, quantity: str, sense: int, where: Any) -> Extremes:
        rows = self._probe.rows[choose("quantity", quantity, self._probe.rows)]
        return self._solution.extremes(self._choices, rows[[self._row(quantity, where, sense)]], remember=1)

    def governing(self, quantity: str, sense: str, where: int | str | None = None) -> Governing[Values]:
        """Return the loading behind the "max" or "min" of a quantity, at one place or else at the worst."""
        index = SENSES.index(choose("sense", sense, SENSES))
        found = self._trace(quantity, index, where)
        loading = found.governing(index, 0)
        response = Response(self._solution, loading)
        panels = loading.loaded if loading.movable else ()
        actions = self._probe.read(response._state)
        return Governing(
            float(found.values[index, 0]),
            dict(loading.factors),
            panels,
            *found.ratios(index, 0),
            actions,
            response,
        )

    def _columns(self) -> dict[str, Any]:
        return side_by_side(self.max, self.min)  # type: ignore[arg-type]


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
        bounds = rows.bounds(self._solution.extremes(self._choices, rows.matrix).values)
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

    @property
    def name(self) -> str:
        """The loadings in words."""
        return self._choices.name

    def at(self, x: Any, y: Any) -> PointBounds:
        """Return the extremes at a point, or at arrays of points."""
        return PointBounds(self._solution, self._choices, point_probe(self._system, x, y, PointActions))

    def section(self, start: Any, end: Any, side: str | None = None) -> SectionBounds:
        """Return the extremes of the totals across a section, as `Response.section` takes it."""
        return SectionBounds(self._solution, self._choices, section_probe(self._system, start, end, side))

    def beam(self, beam: str | int, at: Any = None) -> Bounds[BeamValues]:
        """Return the extremes along a beam, as `Response.beam` takes it."""
        return Bounds(self._solution, self._choices, beam_probe(self._system, beam, at))

    @cached_property
    def reactions(self) -> ReactionBounds:
        """The extremes of the reactions and of the moments in the supports."""
        return ReactionBounds(self._solution, self._choices, self._solution.reactions)

    def strips(self, direction: str | None = None, critical: str | float = "face") -> Strips:
        """Return the design strips' envelopes and design sections, as `Response.strips` takes them."""
        return strip_results(self._solution, self._choices, direction, critical)

    @cached_property
    def _fields(self) -> dict[str, Array]:
        found = PointBounds(self._solution, self._choices, self._solution.surface.probe(PointActions))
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
