"""An analysed floor."""

from fea.accuracy import Accuracy
from fea.envelope import Envelope
from fea.response import Response
from fea.solution import Solution
from meshes.singular import SingularPoint
from slabmodel.combinations import Combination
from slabmodel.envelope import Choices
from slabmodel.result import LinearResult


class Result(LinearResult[Response, Envelope]):
    """A floor analysed as a plate. Index it by load case, or combine its cases."""

    def __init__(self, solution: Solution, warnings: tuple[str, ...] = (), accuracy: Accuracy | None = None) -> None:
        self._accuracy = accuracy
        self._solution, self._system = solution, solution.system
        super().__init__(self._system.plan.floor, self._system.pieces, self._system.plan.warnings + warnings)

    @property
    def theory(self) -> str:
        """Either "mindlin" or "kirchhoff"."""
        return "mindlin" if self._system.unknowns.mindlin else "kirchhoff"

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

    def _summary(self) -> str:
        return f"{self.theory.title()} plate, {self.triangles:,} triangles; cases {', '.join(self.cases)}"

    def _response(self, combination: Combination) -> Response:
        return Response(self._solution, combination)

    def _envelope(self, choices: Choices) -> Envelope:
        return Envelope(self._solution, choices)
