"""The values over the floor that a state shows."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.spatial import KDTree

from fea.probes.points import WOOD_ARMER, PointValues, unit_of
from fea.results.envelope import Envelope
from fea.results.response import Response
from fea.results.result import Result
from slabmodel.basics.errors import AnalysisError
from slabmodel.basics.shapes import Array
from slabmodel.loading.patterns import Pattern
from slabwright._plots import marks
from slabwright._plots.scenes.scale import Scale, scale_of
from slabwright._plots.viewer.model.menu import UNIFORM
from slabwright._plots.viewer.model.state import State

BOUNDED = ("w", "pressure")
"""The fields that have no singular peaks."""


def shown_unit(field: str) -> tuple[float, str]:
    """Return the factor from a field's own unit to that on the screen, and the latter."""
    return (1000.0, "mm") if unit_of(field) == "m" else (1.0, unit_of(field))


@dataclass(frozen=True, eq=False)
class Field:
    """One field at the points of the surface, in the unit shown."""

    name: str  # such as "mx" or "mx_min"
    loading: str
    values: Array
    scale: Scale
    heights: Array  # of the deflected shape, magnified
    magnified: float


class Fields:
    """Finds fields, and remembers a few. A scale covers the uniform load too, so it holds still as panels go off."""

    def __init__(self, result: Result, state: State) -> None:
        self.result, self.surface, self._loads = result, result.inner.surface, state.menu.loads
        self._probe = self.surface.probe(PointValues)
        self._values = lru_cache(4)(self._solve)
        self.envelope = lru_cache(4)(self._envelope)

    def response(self, loads_index: int, pattern: Pattern) -> Response:
        """Return the response to one combination, under a pattern if it has a movable case."""
        loads = self._loads[loads_index]
        return self.result.combine(loads.combinations[0], pattern if loads.movable else None, loads.movable)

    def _envelope(self, loads_index: int) -> Envelope:
        loads = self._loads[loads_index]
        return self.result.envelope(list(loads.combinations), movable=loads.movable)

    def _solve(self, loads_index: int, pattern: Pattern) -> tuple[str, PointValues[Array]]:
        response = self.response(loads_index, pattern)
        return response.name, self._probe.read(response.inner.state)

    def of(self, state: State) -> Field:
        """Return what a state shows. Raises AnalysisError if its loading topples the floor."""
        if state.sense is None:
            name, (loading, found) = state.field, self._values(state.loads_index, state.pattern)
            both = [found, self._uniform(state.loads_index) or found]
            values, deflections = [getattr(each, name) for each in both], [each.w for each in both]
            singular = found.singular
        else:
            envelope = self.envelope(state.loads_index)
            name = state.field if state.field in WOOD_ARMER else f"{state.field}_{state.sense.word}"
            fields, loading = envelope.inner.fields, envelope.name
            values, singular = [fields[name]], fields["singular"] != 0
            deflections = [fields[name if state.field == "w" else "w_max"]]
        is_bounded, factor = state.field in BOUNDED, shown_unit(name)[0]
        regular, clear = (np.tile(each | is_bounded, len(values)) for each in (~singular, self.surface.clear))
        scale = scale_of(factor * np.concatenate(values), regular, regular & clear)
        magnified = float(f"{marks.relief(state.menu.plan) / max(np.abs(deflections).max(), 1e-9):.2g}")
        return Field(name, loading, factor * values[0], scale, -magnified * deflections[0], magnified)

    def _uniform(self, loads_index: int) -> PointValues[Array] | None:
        try:
            return self._values(loads_index, UNIFORM)[1]
        except AnalysisError:  # it topples the floor, though the pattern that is shown does not
            return None

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.surface.points, balanced_tree=False)

    def nearest(self, points: Array) -> Array:
        """Return the index of the surface's point that is nearest to each of some points (..., xy)."""
        return self._tree.query(points)[1]
