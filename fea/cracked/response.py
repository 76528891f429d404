"""A stage of a cracked analysis, as a response."""

from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import ClassVar

import numpy as np

from fea.cracked.conditions import Increment
from fea.cracked.plate import CrackedPlate, Reached
from fea.cracked.slab_law import SlabLaw, SlabPoints
from fea.probes.points import PointActions
from fea.results.loaded import LoadedPlate
from fea.results.response import Response
from fea.solution import Solution
from slabmodel.basics.directions import Face
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Array
from slabmodel.loading.combinations import Combination
from slabmodel.loading.stages import Stage


@dataclass(frozen=True, eq=False)
class CrackedLoading(LoadedPlate):
    """A floor at the end of a stage."""

    reached: Reached
    nature: ClassVar[str] = "cracked"

    @cached_property
    def fields(self) -> dict[str, Array]:
        """Every field, with how far each face has cracked: from 0 to 1, for the layer that has cracked further."""
        surface = self.solution.surface
        points, probe = SlabPoints(self.solution.system.plan, surface.inner_points), surface.probe(PointActions)
        cracks, before = np.zeros((2, 2, len(surface.points))), np.zeros((len(surface.points), 3))
        earlier: list[Increment] = []
        for each in self.reached.path:
            moments = np.column_stack([probe.rows[name] @ each.state for name in ("mx", "my", "mxy")])
            cracks = SlabLaw(points, each.conditions, earlier, cracks)(moments).cracks
            earlier.append(Increment(moments - before, each.conditions.earlier_creep))
            before = moments
        return self.plate_fields() | {f"cracked_{face.word}": cracks[face].max(axis=0) for face in Face}


@dataclass(frozen=True, eq=False)
class Change(LoadedPlate):
    """What happens between two stages."""

    words: str
    added: Array
    nature: ClassVar[str] = "cracked"

    @cached_property
    def weights(self) -> Array:
        """The change in the factor on each piece of load, as (piece, 1)."""
        return self.added

    @cached_property
    def state(self) -> Array:
        """The change in the state."""
        return self.solution.states(self.solution.system.pieces.weights(self.combination)[:, None])[:, 0]


@dataclass(frozen=True, eq=False, repr=False)
class ChangeResponse(Response):
    """One stage less another."""

    inner: Change

    @property
    def name(self) -> str:
        """The two stages in words."""
        return self.inner.words


@dataclass(frozen=True, eq=False, repr=False)
class StageResponse(Response):
    """The floor at the end of a stage. Subtract an earlier one for what happens between them."""

    inner: CrackedLoading

    @classmethod
    def of(cls, plate: CrackedPlate, reached: Reached) -> "StageResponse":
        """Wrap what an analysis reached."""
        return cls(
            CrackedLoading(plate.elastic.knowing([(reached.combination, reached.state)]), reached.combination, reached)
        )

    @property
    def stage(self) -> Stage:
        """The stage, with its defaults filled in."""
        return self.inner.reached.stage

    @property
    def name(self) -> str:
        """The stage and its loading in words."""
        return f"{self.stage.name} ({self.inner.combination.name})"

    def __sub__(self, earlier: "StageResponse") -> Response:
        if not isinstance(earlier, StageResponse) or earlier.inner.solution.system is not self.inner.solution.system:
            raise RequestError("Subtract another stage of the same history, as history[-1] - history[1].")
        after, before = self.inner.combination.factors, earlier.inner.combination.factors
        factors = {case: after.get(case, 0.0) - before.get(case, 0.0) for case in {**after, **before}}
        combination = Combination(MappingProxyType(factors), (), self.inner.combination.loaded, None)
        solution: Solution = self.inner.solution.knowing([(combination, self.inner.state - earlier.inner.state)])
        words = f"the change from {earlier.stage.name!r} to {self.stage.name!r}"
        return ChangeResponse(Change(solution, combination, words, self.inner.weights - earlier.inner.weights))
