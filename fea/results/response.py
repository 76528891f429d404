"""The floor under one loading."""

from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np
from scipy import sparse

from fea.probes.beam_actions import BeamValues, beam_probe
from fea.probes.points import PointValues, point_probe
from fea.probes.reactions import Reactions
from fea.probes.ribs import RibValues, rib_probe
from fea.probes.sections import SectionValues, Side, section_probe
from fea.readings.strips import strip_results
from fea.results.loaded import LoadedPlate
from fea.solving.system import System
from slabmodel.basics.arguments import Critical, Place, Quantities, Quantity
from slabmodel.basics.directions import Direction
from slabmodel.basics.shapes import Array
from slabmodel.loading.combinations import Combination
from slabmodel.results.result import Loaded
from slabmodel.results.strips import Strips

if TYPE_CHECKING:
    import pyvista


@dataclass(frozen=True, eq=False, repr=False)
class Response(Loaded):
    """Deflections, moments, shears and reactions under one combination of loads."""

    inner: LoadedPlate

    @property
    def _system(self) -> System:
        return self.inner.solution.system

    @property
    def _combination(self) -> Combination:
        return self.inner.combination

    @overload
    def at(self, x: Quantity, y: Quantity) -> PointValues[float]: ...

    @overload
    def at(self, x: Quantities, y: Quantity | Quantities) -> PointValues[Array]: ...

    @overload
    def at(self, x: Quantity, y: Quantities) -> PointValues[Array]: ...

    def at(self, x: Quantity | Quantities, y: Quantity | Quantities) -> PointValues[Any]:
        """Return the deflection, moments and shears at a point, or at arrays of points."""
        return point_probe(self._system, x, y, PointValues).read(self.inner.state)

    def section(self, start: Place, end: Place, side: Side | None = None) -> SectionValues:
        """Return the totals across the straight line from `start` to `end`, facing to its right.

        Along a support or a line load the two sides differ: `side` picks "left" or "right".
        """
        return section_probe(self._system, start, end, side).read(self.inner.state)

    @overload
    def beam(self, beam: str | int, at: Quantity) -> BeamValues[float]: ...

    @overload
    def beam(self, beam: str | int, at: Quantities | None = None) -> BeamValues[Array]: ...

    def beam(self, beam: str | int, at: Quantity | Quantities | None = None) -> BeamValues[Any]:
        """Return a beam's actions `at` distances from its first point, or else all along it."""
        return beam_probe(self._system, beam, at).read(self.inner.state)

    @overload
    def ribs(self, x: Quantity, y: Quantity) -> RibValues[float]: ...
    @overload
    def ribs(self, x: Quantities, y: Quantity | Quantities) -> RibValues[Array]: ...
    def ribs(self, x: Quantity | Quantities, y: Quantity | Quantities) -> RibValues[Any]:
        """Return the moment and shear in one rib each way, at points of a ribbed zone."""
        return rib_probe(self._system, x, y).read(self.inner.state)

    def strips(self, direction: Direction | Literal["skew"] | None = None, critical: Critical = "face") -> Strips:
        """Return moment and shear along the design strips that span in one `direction`, or along all.

        `critical` puts the sections at supports at their "face", their "centre", or a share of the way
        from centre to face.
        """
        return strip_results(self.inner.solution, self.inner.choices, direction, critical)

    @property
    def reactions(self) -> Reactions:
        """The reactions and the moments in the supports."""
        return self.inner.solution.reactions.read(self.inner.state)

    @property
    def load(self) -> float:
        """The total load, in kN."""
        return float((self._system.loads @ self.inner.weights).sum())

    @property
    def residual(self) -> float:
        """How far the reactions miss the loads, in force or either moment, as a share of the load."""
        contacts = self.inner.state[self._system.slots.contact, None]
        return float(self._system.imbalance(self._system.loads @ sparse.csc_array(self.inner.weights), contacts)[0])

    def to_pyvista(self) -> "pyvista.UnstructuredGrid":
        """Return a PyVista grid with every field, named and in the units of `at`."""
        return self.inner.solution.surface.to_pyvista(self.inner.fields)

    def __repr__(self) -> str:
        return f"<Response of {self._system.plan.floor.name!r} to {self.name}>"

    def _repr_html_(self) -> str:
        heading = f"<b>{escape(self._system.plan.floor.name)}: {escape(self.name)}</b>"
        deflection = 1000 * np.abs(self.inner.deflections).max()
        totals = f"Load {self.load:.1f} kN; greatest deflection {deflection:.2f} mm ({self.inner.nature})"
        return f"{heading}<br>{totals}{self.reactions._repr_html_()}"
