"""An analysed frame."""

from dataclasses import dataclass, field

import numpy as np

from frame.building.band import frame_band
from frame.building.joints import METHODS, FrameMethod, Joint
from frame.results.response import FrameEnvelope, FrameResponse
from frame.solving.model import FrameModel
from slabmodel.basics.directions import Axis, Direction
from slabmodel.basics.tables import Rows
from slabmodel.basics.wording import choose
from slabmodel.floor import Floor, loaded_plan
from slabmodel.loading.combinations import Combination
from slabmodel.loading.envelope import Choices
from slabmodel.plan.plan import Plan
from slabmodel.results.result import LinearResult


@dataclass(frozen=True)
class Member:
    """A span's constants for moment distribution. `carry_start` carries a moment from its start to its end."""

    span: int
    length: float = field(metadata={"unit": "m"})
    inertia: float = field(metadata={"unit": "m4"})
    K_start: float = field(metadata={"unit": "kNm/rad"})
    K_end: float = field(metadata={"unit": "kNm/rad"})
    carry_start: float
    carry_end: float


@dataclass(frozen=True, eq=False, repr=False)
class FrameResult(LinearResult[FrameResponse, FrameEnvelope]):
    """A frame, or a one-way strip. Index it by load case, or combine its cases."""

    inner: FrameModel

    @property
    def _plan(self) -> Plan:
        return self.inner.plan

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was assumed or left out, for the analyst to confirm."""
        return self._plan.warnings + self.inner.flags

    @property
    def name(self) -> str:
        """Which frame this is, in words."""
        return self.inner.band.name

    @property
    def method(self) -> str:
        """One of "jirsa", "aci318" and "as3600"."""
        return self.inner.method

    @property
    def width(self) -> float:
        """The frame's width, in m."""
        return float(np.ptp(self.inner.band.band.sides))

    @property
    def joints(self) -> Rows[Joint]:
        """Each support's constants: C, Kc, Kt and Kbc."""
        return Rows(self.inner.joints)

    @property
    def members(self) -> Rows[Member]:
        """Each span's stiffnesses and carry-over factors, with its second moment at midspan."""
        solution, modulus = self.inner.solution, self.inner.plan.modulus
        middles = np.searchsorted(solution.line.marks, solution.positions[:-1] + solution.lengths / 2) - 1
        inertias = (1 / modulus / solution.line.flexibility[middles]).tolist()
        return Rows(
            Member(n, float(solution.lengths[n]), inertias[n], start, end, -between / start, -between / end)
            for n, ((start, between), (_, end)) in enumerate(solution.stiffness.tolist())
        )

    def _response(self, combination: Combination) -> FrameResponse:
        return FrameResponse(self.inner, combination)

    def _envelope(self, choices: Choices) -> FrameEnvelope:
        return FrameEnvelope(self.inner, choices)

    def _summary(self) -> str:
        return f"{self.name}, {self.width:.4g} m wide, method {self.method}; cases {', '.join(self.cases)}"


def analyse_frame(
    floor: Floor, direction: Direction = "x", line: int | None = None, method: FrameMethod = "jirsa"
) -> FrameResult:
    """Analyse the equivalent frame that runs along `direction` on grid line number `line`.

    A floor with no grid counts its rows of supports. With no `line`, the whole floor is one strip on the walls and
    line supports across it. `method` is "jirsa", "aci318" or "as3600". Read the result's `warnings`: they say
    what the frame leaves out.
    """
    band = frame_band(loaded_plan(floor), Axis.named(direction), line)
    return FrameResult(FrameModel(band, choose("method", method, METHODS)))
