"""The numbers at a point or across a section. Those that are singular are withheld."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from fea.probes.points import WOOD_ARMER
from slabmodel.basics.directions import Sense
from slabmodel.basics.errors import AnalysisError
from slabmodel.basics.shapes import Array
from slabmodel.basics.wording import Factors, place
from slabmodel.layout.panels import Panel
from slabwright._plots.viewer.model.diagram import stations_along
from slabwright._plots.viewer.model.fields import BOUNDED, Fields, shown_unit
from slabwright._plots.viewer.model.menu import PRINCIPAL
from slabwright._plots.viewer.model.state import Line, Point, State

_SINGULAR_POINT = (
    "Moments and shears peak without bound here, so they are no design values. Drag a line across for the total."
)
_SINGULAR_SHEAR = "It cuts a wall close to an end or corner, so its shear is no design value."
_DIAGRAMS = {
    "moment": ("Slab's moment across it", "mx"),
    "shear": ("Slab's shear across it", "vx"),
    "w": ("Deflection along it", "w"),
}


class Row(NamedTuple):
    """A quantity's value, or its least and greatest."""

    name: str
    values: tuple[float, ...]
    unit: str


class Worst(NamedTuple):
    """The loading that gives one extreme."""

    sense: Sense
    value: float
    factors: Factors
    panels: tuple[Panel, ...]


class Governed(NamedTuple):
    """Both extremes of a quantity, or the `problem` in finding them."""

    quantity: str
    unit: str
    extremes: tuple[Worst, ...]
    problem: str = ""


class Diagram(NamedTuple):
    """One curve or an envelope's two (curve, step). They are NaN off the slab and where they are `singular`."""

    title: str
    distances: Array
    curves: Array
    singular: Array


@dataclass(frozen=True, eq=False)
class Reading:
    """All that is told of one place."""

    title: str
    rows: tuple[Row, ...]
    caution: str
    governed: Governed | None
    diagram: Diagram | None = None


class Readings:
    """Reads places through the public results, and remembers what does not change with the pattern."""

    def __init__(self, fields: Fields) -> None:
        self._fields = fields
        self._governed, self._stations = lru_cache(8)(self._find_governed), lru_cache(2)(stations_along)

    def of(self, state: State) -> Reading | None:
        """Return the reading that a state asks for. Raises RequestError if its place is off the slab."""
        if state.line is not None:
            return self._of_line(state, state.line)
        return None if state.point is None else self._of_point(state, state.point)

    def _of_point(self, state: State, point: Point) -> Reading:
        if state.sense is None:
            found: list[Any] = [self._fields.response(state.loads_index, state.pattern).at(*point)]
            design = found[0]
        else:
            design = self._fields.envelope(state.loads_index).at(*point)
            found = [design.min, design.max]
        is_singular, rows = bool(found[0].singular), []
        for name in state.menu.fields:
            if (is_singular and name not in BOUNDED) or (state.sense is not None and name in PRINCIPAL):
                continue
            factor, unit = shown_unit(name)
            sources = [design] if name in WOOD_ARMER else found
            rows.append(Row(name, tuple(factor * getattr(each, name) for each in sources), unit))
        quantity = "mx" if state.field in PRINCIPAL else state.field.partition("_")[0]
        governed = None if is_singular and quantity not in BOUNDED else self._governing(state, quantity)
        return Reading(f"Point {place(point)}", tuple(rows), _SINGULAR_POINT if is_singular else "", governed)

    def _of_line(self, state: State, line: Line) -> Reading:
        if state.sense is None:
            found = [self._fields.response(state.loads_index, state.pattern).section(*line)]
        else:
            bounds = self._fields.envelope(state.loads_index).section(*line)
            found = [bounds.min, bounds.max]
        is_singular = bool(found[0].singular)
        units = {"moment": "kNm", "beam_moment": "kNm", "shear": "kN", "beam_shear": "kN", "twist": "kNm"}
        rows = [
            Row(name, tuple(getattr(each, name) for each in found), unit)
            for name, unit in units.items()
            if (state.menu.plan.beams or "beam" not in name) and not (is_singular and "shear" in name)
        ]
        quantity = {"vx": "shear", "vy": "shear", "w": "w"}.get(state.field, "moment")
        return Reading(
            f"Section {place(line.start)} to {place(line.end)}",
            (*rows, Row("width", (found[0].width,), "m")),
            _SINGULAR_SHEAR if is_singular else "",
            self._governing(state, "shear" if quantity == "shear" and not is_singular else "moment"),
            self._diagram(state, line, quantity),
        )

    def _diagram(self, state: State, line: Line, quantity: str) -> Diagram:
        solution = self._fields.result.inner
        stations = self._stations(solution.system, line, quantity)
        if not stations.on_slab.any():
            values = np.empty((1, 0))
        elif state.sense is None:
            values = (stations.rows @ self._fields.response(state.loads_index, state.pattern).inner.state)[None]
        else:
            values = solution.extremes(self._fields.envelope(state.loads_index).inner.choices, stations.rows).values
        title, like = _DIAGRAMS[quantity]
        factor, unit = shown_unit(like)
        curves = np.where(stations.singular, np.nan, factor * stations.spread(values))
        return Diagram(f"{title} ({unit})", stations.distances, curves, stations.singular)

    def _governing(self, state: State, quantity: str) -> Governed | None:
        if state.loads.is_single and not state.loads.movable:
            return None
        return self._governed(state.loads_index, state.point, state.line, quantity)

    def _find_governed(self, loads_index: int, point: Point, line: Line | None, quantity: str) -> Governed:
        factor, unit = (1.0, "kN" if quantity == "shear" else "kNm") if line else shown_unit(quantity)
        try:
            envelope = self._fields.envelope(loads_index)
            bounds = envelope.section(*line) if line else envelope.at(*point)
            found = {Sense.MIN: bounds.governing(quantity, "min"), Sense.MAX: bounds.governing(quantity, "max")}
        except AnalysisError as error:  # some other pattern topples the floor
            return Governed(quantity, unit, (), str(error))
        extremes = (
            Worst(sense, factor * getattr(each.actions, quantity), each.factors, each.panels)
            for sense, each in found.items()
        )
        return Governed(quantity, unit, tuple(extremes))
