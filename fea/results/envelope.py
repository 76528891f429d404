"""The floor under the worst of many loadings."""

from dataclasses import dataclass
from functools import cached_property, partial
from html import escape
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np

from fea.probes.beam_actions import BeamValues, beam_probe
from fea.probes.points import WOOD_ARMER, PointActions, point_probe
from fea.probes.reactions import MOMENTS, Reactions
from fea.probes.ribs import RibValues, rib_probe
from fea.probes.sections import SectionValues, Side, section_probe
from fea.readings.strips import strip_results
from fea.readings.wood_armer import design_bounds
from fea.results.loaded import EnvelopedPlate, LoadedPlate
from fea.results.response import Response
from fea.solution import Solution
from fea.solving.system import System
from slabmodel.basics.arguments import Critical, Place, Quantities, Quantity, Value
from slabmodel.basics.directions import Axis, Direction, Face, Sense
from slabmodel.basics.shapes import Array
from slabmodel.basics.tables import frozen
from slabmodel.basics.wording import pick
from slabmodel.loading.combinations import Combination
from slabmodel.results.bounds import Bounds, Ranging
from slabmodel.results.strips import Strips

if TYPE_CHECKING:
    import pyvista


class SectionBounds(Bounds[SectionValues, Response]):
    """The extremes across a section. Its ratios are for the extreme that is the larger in size."""

    @cached_property
    def _ratios(self) -> tuple[float, float]:
        sense = Sense.MIN if abs(self.min.moment) > abs(self.max.moment) else Sense.MAX
        return self._trace("moment", sense, None).ratios(sense, 0)

    @property
    def pattern_ratio(self) -> float:
        """The movable load's moment under the worst pattern, over its moment on every panel."""
        return self._ratios[0]

    @property
    def moment_ratio(self) -> float:
        """The whole moment under the worst pattern, over the moment with every panel loaded."""
        return self._ratios[1]


class ReactionBounds(Bounds[Reactions, Response]):
    """The extremes of the reactions. `governing` takes a support's name as `where`."""

    def _row(self, quantity: str, where: int | str | None, sense: Sense) -> int:
        if where is not None and quantity in ("force", *MOMENTS):
            where = pick("support", where, {reaction.name: index for index, reaction in enumerate(self.max)})
        return super()._row(quantity, where, sense)


@dataclass(frozen=True, eq=False, repr=False)
class PointBounds(Bounds[PointActions[Value], Response]):
    """The extremes at points, with the envelope of the Wood-Armer moments."""

    _plate: EnvelopedPlate

    @cached_property
    def _design(self) -> Array:
        bounds = design_bounds(self._plate.solution, self._plate.choices, self._probe.rows)
        return bounds.reshape(len(Face), len(Axis), *np.shape(self.max.x))

    @property
    def mx_bottom(self) -> Value:
        """A safe bound, mostly exact, on the Wood-Armer moment for bottom bars along x."""
        return frozen(self._design[Face.BOTTOM, Axis.X])

    @property
    def my_bottom(self) -> Value:
        """Likewise for bottom bars along y."""
        return frozen(self._design[Face.BOTTOM, Axis.Y])

    @property
    def mx_top(self) -> Value:
        """Likewise for top bars along x, negative like every hogging moment."""
        return frozen(self._design[Face.TOP, Axis.X])

    @property
    def my_top(self) -> Value:
        """Likewise for top bars along y."""
        return frozen(self._design[Face.TOP, Axis.Y])

    def _columns(self) -> dict[str, Any]:
        return super()._columns() | {f"{name} (kNm/m)": getattr(self, name) for name in WOOD_ARMER}


@dataclass(frozen=True, eq=False, repr=False)
class Envelope:
    """The exact extremes of every quantity over a set of loadings."""

    inner: EnvelopedPlate

    @property
    def _system(self) -> System:
        return self.inner.solution.system

    @property
    def _ranging(self) -> Ranging[Response]:
        solution = self.inner.solution
        return Ranging(
            extremes=partial(solution.extremes, self.inner.choices),
            state=partial(_state, solution),
            response=partial(_response, solution),
        )

    @property
    def name(self) -> str:
        """The loadings in words."""
        return self.inner.choices.name

    @overload
    def at(self, x: Quantity, y: Quantity) -> PointBounds[float]: ...

    @overload
    def at(self, x: Quantities, y: Quantity | Quantities) -> PointBounds[Array]: ...

    @overload
    def at(self, x: Quantity, y: Quantities) -> PointBounds[Array]: ...

    def at(self, x: Quantity | Quantities, y: Quantity | Quantities) -> PointBounds[Any]:
        """Return the extremes at a point, or at arrays of points."""
        return PointBounds(self._ranging, point_probe(self._system, x, y, PointActions), self.inner)

    def section(self, start: Place, end: Place, side: Side | None = None) -> SectionBounds:
        """Return the extremes of the totals across a section, as `Response.section` takes it."""
        return SectionBounds(self._ranging, section_probe(self._system, start, end, side))

    @overload
    def beam(self, beam: str | int, at: Quantity) -> Bounds[BeamValues[float], Response]: ...

    @overload
    def beam(self, beam: str | int, at: Quantities | None = None) -> Bounds[BeamValues[Array], Response]: ...

    def beam(self, beam: str | int, at: Quantity | Quantities | None = None) -> Bounds[BeamValues[Any], Response]:
        """Return the extremes along a beam, as `Response.beam` takes it."""
        return Bounds(self._ranging, beam_probe(self._system, beam, at))

    def ribs(self, x: Quantity | Quantities, y: Quantity | Quantities) -> Bounds[RibValues[Any], Response]:
        """Return the extremes in the ribs, as `Response.ribs` takes them."""
        return Bounds(self._ranging, rib_probe(self._system, x, y))

    @cached_property
    def reactions(self) -> ReactionBounds:
        """The extremes of the reactions and of the moments in the supports."""
        return ReactionBounds(self._ranging, self.inner.solution.reactions)

    def strips(self, direction: Direction | Literal["skew"] | None = None, critical: Critical = "face") -> Strips:
        """Return the design strips' envelopes and design sections, as `Response.strips` takes them."""
        return strip_results(self.inner.solution, self.inner.choices, direction, critical)

    def to_pyvista(self) -> "pyvista.UnstructuredGrid":
        """Return a PyVista grid with fields such as "mx_max", "mx_min" and "mx_top"."""
        return self.inner.solution.surface.to_pyvista(self.inner.fields)

    def __repr__(self) -> str:
        return f"<Envelope of {self._system.plan.floor.name!r}: {self.name}>"

    def _repr_html_(self) -> str:
        return f"<b>{escape(self._system.plan.floor.name)}: {escape(self.name)}</b>{self.reactions._repr_html_()}"


def _state(solution: Solution, loading: Combination) -> Array:
    return LoadedPlate(solution, loading).state


def _response(solution: Solution, loading: Combination) -> Response:
    return Response(LoadedPlate(solution, loading))
