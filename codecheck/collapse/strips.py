"""The load that a one-way strip can take, by elastic and by plastic analysis."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from codecheck.as3600.editions import CodeName, code_named
from codecheck.as3600.shear import shear_capacity
from codecheck.collapse.hinges import State, collapse_state, elastic_actions, first_limit, places_along
from codecheck.collapse.strengths import Capacity, Held, Strengths, load_weights
from frame.building.band import frame_band
from frame.solving.model import FrameModel
from slabmodel.basics.arguments import Quantity
from slabmodel.basics.directions import Axis, Direction, Face
from slabmodel.basics.errors import NotApplicableError
from slabmodel.basics.shapes import Array, as_quantity, lengths_of, segments
from slabmodel.basics.tables import Tabular
from slabmodel.basics.units import Measure
from slabmodel.basics.wording import Factors
from slabmodel.floor import Floor, loaded_plan
from slabmodel.loading.patterns import Pattern


class Hinge(NamedTuple):
    """A plastic hinge, and its moment in kNm; hogging is negative."""

    s: float
    moment: float


class Limit(NamedTuple):
    """A `factor` on the scaled loads, what `governs` it, and `at` what distance.

    `bending` is the factor if shear is ignored. `shear` is the greatest at `factor`, in kN/m.
    """

    factor: float
    governs: str
    at: float
    bending: float
    shear: float


class Diagrams(NamedTuple):
    """A strip's moments in kNm at distances `s`: at first yield, at collapse, and its (bottom, top) capacities."""

    s: Array
    elastic: Array
    plastic: Array
    capacities: Array


@dataclass(frozen=True)
class StripCapacity(Tabular):
    """The `elastic` limit, where a section first reaches its capacity, and the `plastic` one, with its hinges."""

    loading: str
    elastic: Limit
    plastic: Limit
    hinges: tuple[Hinge, ...]
    warnings: tuple[str, ...]
    inner: Diagrams = field(repr=False, compare=False)

    def _columns(self) -> dict[str, Any]:
        headings = "factor", "governs", "at (m)", "factor in bending", "shear (kN/m)"
        return {
            "analysis": ["elastic", "plastic"],
            **dict(zip(headings, map(list, zip(self.elastic, self.plastic, strict=True)), strict=True)),
        }


class OneWayStrip:
    """A one-way floor with its capacities and elastic actions at close stations."""

    def __init__(
        self,
        floor: Floor,
        direction: str,
        loads: Factors | None,
        held: Held,
        pattern: Pattern | None,
        capacity: Capacity | None,
        code: str,
    ) -> None:
        plan = loaded_plan(floor)
        self.model = model = FrameModel(frame_band(plan, Axis.named(direction), None), "as3600")
        if model.flags or plan.beams:
            raise NotApplicableError(
                " ".join(["The floor is not a plain one-way slab. Use collapse instead.", *model.flags])
            )
        self.strengths = Strengths(plan, capacity, code_named(code))
        if not self.strengths.steel.follows(plan.grid.angle):
            raise NotApplicableError("reinforcement.angle: the bars do not run along the span. Use collapse instead.")
        weights, self.loading, missing = load_weights(model.pieces, loads, held, pattern)
        self.warnings = self.strengths.warnings + missing
        band, steel = model.band, self.strengths.steel
        changes = band.band.local(shapely.get_coordinates(steel.regions))[:, 0].clip(band.band.start, band.band.end)
        self.places = places_along(model, changes)
        self.moments, self.shears = elastic_actions(model, self.places, weights)
        steps = np.union1d(model.solution.line.marks, changes)
        self._length = np.searchsorted(steps, self.places.inside) - 1
        edges = shapely.union_all([region.boundary for region in steel.regions])
        self._cuts = [segments(band.cut(s).difference(edges)) for s in (steps[:-1] + steps[1:]) / 2]
        self.widths = self._across(lambda points: np.ones((len(points), 1)))[:, 0]
        self.limits = self._across(lambda points: self.strengths.along(points, plan.grid.angle)[:, :, band.axis])

    def _across(self, per_metre: Callable[[Array], ArrayLike]) -> Array:
        totals = [lengths_of(cut) @ per_metre(cut.mean(axis=1)) for cut in self._cuts]
        return np.array(totals)[self._length]

    def shear_limits(self, given: object, moment: Array) -> Array:
        """Return the design shear at each station: as given in kN/m, or else for the steel that is in tension."""
        steel, code, floor = self.strengths.steel, self.strengths.code, self.model.plan.floor
        if given is not None:
            return as_quantity(given, "shear", Measure("kN/m")) * self.widths
        if not (steel.is_given and floor.concrete.fc):
            self.warnings += ("Shear is not checked: the floor has no reinforcement, and no shear capacity was given.",)
            return np.full(len(moment), math.inf)
        axis, fc = self.model.band.axis, floor.concrete.fc

        def per_metre(points: Array) -> list[list[float]]:
            return [
                [
                    shear_capacity(fc, m.depth(face, axis), m.thickness, m.layers[face][axis].area, *code)
                    for face in Face
                ]
                for m in (each.towards(self.model.plan.grid.angle) for each in steel.at(points))
            ]

        both = self._across(per_metre)
        return np.where(moment < -0.02 * np.abs(moment).max(), both[:, Face.TOP], both[:, Face.BOTTOM])


def _hinges(strip: OneWayStrip, state: State, rotations: Array) -> tuple[Hinge, ...]:
    """Return the hinges, joining neighbouring stations that share one."""
    turning = np.flatnonzero(np.abs(rotations) > 1e-6 * np.abs(rotations).max())
    groups = np.split(turning, np.flatnonzero((np.diff(turning) > 1) | (np.diff(np.sign(rotations[turning])) != 0)) + 1)
    return tuple(
        Hinge(*(float(np.average(values[own], weights=rotations[own])) for values in (strip.places.s, state.moment)))
        for own in groups
    )


def strip_capacity(
    floor: Floor,
    loads: Factors | None = None,
    capacity: Capacity | None = None,
    *,
    held: Held = None,
    pattern: Pattern | None = None,
    shear: Quantity | None = None,
    direction: Direction = "x",
    code: CodeName = "AS3600:2018",
) -> StripCapacity:
    """Return the factors on `loads` that a one-way floor can take, with the arguments of `collapse`.

    `shear` is the design shear capacity in kN/m; by default, the code's for the reinforcement.
    """
    strip = OneWayStrip(floor, direction, loads, held, pattern, capacity, code)
    s, moments, shears = strip.places.s, strip.moments, strip.shears
    state, rotations = collapse_state(strip.model, strip.places, moments, shears, strip.limits)
    yielding, where = first_limit(moments[:, 0], moments[:, 1], strip.limits)
    allowed = strip.shear_limits(shear, state.moment)[:, None].repeat(2, axis=1)
    shearing, sheared = first_limit(shears[:, 0], shears[:, 1], allowed)
    hinges = _hinges(strip, state, rotations)

    def limit(factor: float, governs: str, at: float, bending: float, forces: Array) -> Limit:
        return Limit(float(factor), governs, float(at), bending, float(np.abs(forces / strip.widths).max()))

    if shearing < yielding:
        elastic = limit(shearing, "shear", s[sheared], yielding, shears @ [1, shearing])
        plastic = elastic._replace(bending=state.factor)
    else:
        first = shears @ [1, yielding]
        elastic = limit(
            yielding, "sagging" if moments[where] @ [1, yielding] > 0 else "hogging", s[where], yielding, first
        )
        # From first yield to collapse, the shears are taken to change in step with the load.
        share, sheared = (
            first_limit(first, state.shear - first, allowed) if state.factor > 1.000001 * yielding else (1.0, 0)
        )
        plastic = limit(
            state.factor, "hinges", max(hinges, key=lambda hinge: hinge.moment).s, state.factor, state.shear
        )
        if share < 1:
            plastic = limit(
                yielding + share * (state.factor - yielding),
                "shear",
                s[sheared],
                state.factor,
                first + share * (state.shear - first),
            )
    if pattern is None and len(strip.model.panels.names) > 1:
        strip.warnings += ("Every span is loaded alike. A pattern may give less.",)
    return StripCapacity(
        strip.loading,
        elastic,
        plastic,
        hinges,
        strip.warnings,
        Diagrams(s, moments @ [1, yielding], state.moment, strip.limits),
    )
