"""An analysed floor."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from fea.probes.sections import Side
from fea.refining.accuracy import Accuracy
from fea.results.envelope import Envelope
from fea.results.influence import Influence, influence_of
from fea.results.loaded import EnvelopedPlate, LoadedPlate
from fea.results.response import Response
from fea.solution import Solution
from meshes.outlines.singular import SingularPoint
from slabmodel.basics.arguments import Place
from slabmodel.loading.combinations import Combination
from slabmodel.loading.envelope import Choices
from slabmodel.plan.plan import Plan
from slabmodel.results.result import LinearResult

Theory = Literal["mindlin", "kirchhoff"]


@dataclass(frozen=True, eq=False, repr=False)
class Result(LinearResult[Response, Envelope]):
    """A floor analysed as a plate. Index it by load case, or combine its cases."""

    inner: Solution
    _own_warnings: tuple[str, ...] = ()
    _accuracy: Accuracy | None = None

    @property
    def _plan(self) -> Plan:
        return self.inner.system.plan

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was assumed or left out, for the analyst to confirm."""
        return self._plan.warnings + self._own_warnings

    @property
    def theory(self) -> Theory:
        """Either "mindlin" or "kirchhoff"."""
        return "mindlin" if self.inner.system.unknowns.mindlin else "kirchhoff"

    @property
    def beams(self) -> tuple[str, ...]:
        """The names of the beams."""
        return tuple(beam.name for beam in self._plan.beams)

    @property
    def mesh_size(self) -> float:
        """The side of a triangle away from columns and corners, in m, before any refinement."""
        return self.inner.system.mesh.size

    @property
    def triangles(self) -> int:
        """The number of triangles."""
        return self.inner.system.mesh.count

    @property
    def accuracy(self) -> Accuracy | None:
        """The estimated error of the design moments, if the analysis was given a tolerance."""
        return self._accuracy

    @property
    def singular_points(self) -> tuple[SingularPoint, ...]:
        """The points where plate theory's moments or shears are unbounded, each with its cause."""
        return self.inner.system.mesh.singular

    def influence(
        self,
        *,
        section: Sequence[Place] | None = None,
        point: Place | None = None,
        reaction: str | int | None = None,
        quantity: str | None = None,
        side: Side | None = None,
    ) -> Influence:
        """Return what 1 kN anywhere on the floor does at one `section` (start, end), `point` or support's `reaction`.

        `quantity` is "moment" or "shear" at a section; "mx", "my", "mxy", "vx", "vy" or "w" at a point; and "force",
        "mx" or "my" of a reaction. The first is the default. `side` is as in `Response.section`.
        """
        return influence_of(self.inner, section, point, reaction, quantity, side)

    def _summary(self) -> str:
        return f"{self.theory.title()} plate, {self.triangles:,} triangles; cases {', '.join(self.cases)}"

    def _response(self, combination: Combination) -> Response:
        loaded = LoadedPlate(self.inner, combination)
        if self._plan.can_lift:
            self.inner.states(loaded.weights)  # so that a loading which topples the floor is refused at once
        return Response(loaded)

    def _envelope(self, choices: Choices) -> Envelope:
        if self._plan.can_lift:
            self.inner.extremes(choices, self.inner.reactions.rows["total"])
        return Envelope(EnvelopedPlate(self.inner, choices))
