"""An analysed floor."""

from collections.abc import Sequence
from html import escape

from fea.accuracy import Accuracy
from fea.envelope import Envelope
from fea.response import Response
from fea.solution import Solution
from meshes.singular import SingularPoint
from slabmodel.combinations import Factors, Movable
from slabmodel.envelope import Choices
from slabmodel.floor import Floor
from slabmodel.panels import Panel
from slabmodel.patterns import Pattern
from slabmodel.wording import choose


class Result:
    """A floor analysed as a plate. Index it by load case, or combine its cases."""

    def __init__(self, solution: Solution, warnings: tuple[str, ...] = (), accuracy: Accuracy | None = None) -> None:
        self._accuracy = accuracy
        self._solution, self._system = solution, solution.system
        self._warnings = self._system.plan.warnings + warnings

    @property
    def floor(self) -> Floor:
        """The floor that was analysed."""
        return self._system.plan.floor

    @property
    def theory(self) -> str:
        """Either "mindlin" or "kirchhoff"."""
        return "mindlin" if self._system.unknowns.mindlin else "kirchhoff"

    @property
    def cases(self) -> tuple[str, ...]:
        """The names of the load cases."""
        return self._system.pieces.cases

    @property
    def panels(self) -> tuple[Panel, ...]:
        """The panels that patterns switch."""
        return self._system.pieces.panels

    @property
    def beams(self) -> tuple[str, ...]:
        """The names of the beams."""
        return tuple(beam.name for beam in self._system.plan.beams)

    @property
    def mesh_size(self) -> float:
        """The side of a triangle away from columns and corners, in m, before any refinement."""
        return self._system.mesh.size

    @property
    def triangles(self) -> int:
        """The number of triangles."""
        return self._system.mesh.count

    @property
    def accuracy(self) -> Accuracy | None:
        """The estimated error of the design moments, if the analysis was given a tolerance."""
        return self._accuracy

    @property
    def singular_points(self) -> tuple[SingularPoint, ...]:
        """The points where plate theory's moments or shears are unbounded, each with its cause."""
        return self._system.mesh.singular

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was assumed or left out, for the analyst to confirm."""
        return self._warnings

    def __getitem__(self, case: str) -> Response:
        return self.combine({choose("load case", case, self.cases): 1.0})

    def __contains__(self, case: object) -> bool:
        return case in self.cases

    def combine(self, factors: Factors, pattern: Pattern | None = None, movable: Movable = None) -> Response:
        """Return the response to factored cases. A `pattern` switches the `movable` ones, by default "Q"."""
        return Response(self._solution, self._system.pieces.combination(factors, pattern, movable))

    def envelope(
        self,
        factors: Factors | Sequence[Factors],
        patterns: Sequence[Pattern] | None = None,
        movable: Movable = None,
    ) -> Envelope:
        """Return the extremes over one combination or a list of them.

        The `movable` cases take every on/off choice of panels, or else each of the listed `patterns`.
        """
        return Envelope(self._solution, Choices.of(self._system.pieces, factors, patterns, movable))

    def _summary(self) -> str:
        return f"{self.theory.title()} plate, {self.triangles:,} triangles; cases {', '.join(self.cases)}"

    def __repr__(self) -> str:
        return f"<Result for {self.floor.name!r}: {self._summary()}>"

    def _repr_html_(self) -> str:
        return "<br>".join([self.floor._repr_html_(), *map(escape, (self._summary(), *self.warnings))])
