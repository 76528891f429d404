"""The floor under one loading."""

from functools import cached_property
from html import escape
from typing import Any

import numpy as np
from scipy import sparse

from fea.beam_actions import BeamValues, beam_probe
from fea.points import FIELDS, PointValues, point_probe
from fea.reactions import Reactions
from fea.sections import SectionValues, section_probe
from fea.solution import Solution
from fea.strips import strip_results
from slabmodel.combinations import Combination
from slabmodel.envelope import Choices, Option
from slabmodel.result import Loaded
from slabmodel.shapes import Array
from slabmodel.strip_results import Strips


class Response(Loaded):
    """Deflections, moments, shears and reactions under one combination of loads."""

    def __init__(self, solution: Solution, combination: Combination) -> None:
        self._solution, self._system, self._combination = solution, solution.system, combination
        self._weights = self._system.pieces.weights(combination)[:, None]

    @cached_property
    def _state(self) -> Array:
        return self._solution.states(self._weights)[:, 0]

    def at(self, x: Any, y: Any) -> PointValues:
        """Return the deflection, moments and shears at a point, or at arrays of points."""
        return point_probe(self._system, x, y, PointValues).read(self._state)

    def section(self, start: Any, end: Any, side: str | None = None) -> SectionValues:
        """Return the totals across the straight line from `start` to `end`, facing to its right.

        Along a support or a line load the two sides differ: `side` picks "left" or "right".
        """
        return section_probe(self._system, start, end, side).read(self._state)

    def beam(self, beam: str | int, at: Any = None) -> BeamValues:
        """Return a beam's actions `at` distances from its first point, or else all along it."""
        return beam_probe(self._system, beam, at).read(self._state)

    def strips(self, direction: str | None = None, critical: str | float = "face") -> Strips:
        """Return moment and shear along the design strips that span in one `direction`, or along all.

        `critical` puts the sections at supports at their "face", their "centre", or a share of the way
        from centre to face.
        """
        choices = Choices(self._system.pieces, (Option(self._combination, free=False),))
        return strip_results(self._solution, choices, direction, critical)

    @property
    def reactions(self) -> Reactions:
        """The reactions and the moments in the supports."""
        return self._solution.reactions.read(self._state)

    @property
    def load(self) -> float:
        """The total load, in kN."""
        return float((self._system.loads @ self._weights).sum())

    @property
    def residual(self) -> float:
        """How far the reactions miss the loads, in force or either moment, as a share of the load."""
        contacts = self._state[self._system.slots.contact, None]
        return float(self._system.imbalance(self._system.loads @ sparse.csc_array(self._weights), contacts)[0])

    @cached_property
    def _fields(self) -> dict[str, Array]:
        values = self._solution.surface.probe(PointValues).read(self._state)
        return {name: getattr(values, name) for name in FIELDS} | {"singular": values.singular.astype(np.uint8)}

    def to_pyvista(self) -> Any:
        """Return a PyVista grid with every field, named and in the units of `at`."""
        return self._solution.surface.to_pyvista(self._fields)

    def __repr__(self) -> str:
        return f"<Response of {self._system.plan.floor.name!r} to {self.name}>"

    def _repr_html_(self) -> str:
        heading = f"<b>{escape(self._system.plan.floor.name)}: {escape(self.name)}</b>"
        deflection = 1000 * np.abs(self._state[: self._system.unknowns.deflections]).max()
        totals = f"Load {self.load:.1f} kN; greatest deflection {deflection:.2f} mm (uncracked)"
        return f"{heading}<br>{totals}{self.reactions._repr_html_()}"
