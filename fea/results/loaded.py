"""A solved plate under its loadings: what the user's results wrap, and what other packages work from."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from fea.probes.points import FIELDS, PointActions, PointValues
from fea.readings.wood_armer import design_bounds
from fea.solution import Solution
from slabmodel.basics.directions import LAYERS, Sense
from slabmodel.basics.shapes import Array
from slabmodel.loading.combinations import Combination
from slabmodel.loading.envelope import Choices


@dataclass(frozen=True, eq=False)
class LoadedPlate:
    """A solution under one combination."""

    solution: Solution
    combination: Combination
    nature: ClassVar[str] = "uncracked"

    @property
    def choices(self) -> Choices:
        """The combination, as an envelope's only loading."""
        return Choices.only(self.solution.system.pieces, self.combination)

    @cached_property
    def weights(self) -> Array:
        """The factor on each piece of load, as (piece, 1)."""
        return self.solution.system.pieces.weights(self.combination)[:, None]

    @cached_property
    def state(self) -> Array:
        """The vector that every probe reads."""
        return self.solution.states(self.weights)[:, 0]

    @property
    def deflections(self) -> Array:
        """The deflection at every node."""
        return self.state[: self.solution.system.unknowns.deflections]

    @cached_property
    def fields(self) -> dict[str, Array]:
        """Every field, at the points of the solution's surface."""
        return self.plate_fields()

    def plate_fields(self) -> dict[str, Array]:
        """Return the fields that every plate has."""
        values = self.solution.surface.probe(PointValues).read(self.state)
        names = FIELDS if values.pressure is None else (*FIELDS, "pressure")
        return {name: getattr(values, name) for name in names} | {"singular": values.singular.astype(np.uint8)}


@dataclass(frozen=True, eq=False)
class EnvelopedPlate:
    """A solution under the worst of some loadings."""

    solution: Solution
    choices: Choices
    nature: ClassVar[str] = "uncracked"

    @property
    def last_factors(self) -> dict[str, float]:
        """The factors of its last combination."""
        return dict(self.choices.options[-1].combination.factors)

    @cached_property
    def fields(self) -> dict[str, Array]:
        """The extremes of every field, and the Wood-Armer moments, at the points of the solution's surface."""
        probe = self.solution.surface.probe(PointActions)
        extremes = self.solution.extremes(self.choices, probe.matrix)
        found = [probe.wrap(probe.split(values)) for values in extremes.values]
        fields = {f"{name}_{sense.word}": getattr(found[sense], name) for name in probe.rows for sense in Sense}
        design = design_bounds(self.solution, self.choices, probe.rows)
        fields |= {f"m{axis.word}_{face.word}": design[face, axis] for face, axis in LAYERS}
        return fields | {"singular": found[Sense.MAX].singular.astype(np.uint8)}
