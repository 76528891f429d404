"""An analysed frame."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from frame.band import IRREGULAR, frame_band
from frame.joints import METHODS, Joint
from frame.model import FrameModel
from frame.response import FrameEnvelope, FrameResponse
from slabmodel.combinations import Combination
from slabmodel.envelope import Choices
from slabmodel.errors import MechanismError, NotApplicableError
from slabmodel.floor import Floor, loaded_plan
from slabmodel.patterns import axis_of
from slabmodel.plan import Plan
from slabmodel.result import LinearResult
from slabmodel.tables import Rows
from slabmodel.wording import choose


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


class FrameResult(LinearResult[FrameResponse, FrameEnvelope]):
    """A frame, or a one-way strip. Index it by load case, or combine its cases."""

    def __init__(self, model: FrameModel) -> None:
        self._model = model
        super().__init__(model.plan.floor, model.pieces, model.plan.warnings + model.flags)

    @property
    def name(self) -> str:
        """Which frame this is, in words."""
        return self._model.band.name

    @property
    def method(self) -> str:
        """One of "jirsa", "aci318" and "as3600"."""
        return self._model.method

    @property
    def width(self) -> float:
        """The frame's width, in m."""
        return float(np.ptp(self._model.band.band.sides))

    @property
    def joints(self) -> Rows[Joint]:
        """Each support's constants: C, Kc, Kt and Kbc."""
        return Rows(self._model.joints)

    @property
    def members(self) -> Rows[Member]:
        """Each span's stiffnesses and carry-over factors, with its second moment at midspan."""
        solution, modulus = self._model.solution, self._model.plan.modulus
        middles = np.searchsorted(solution.line.marks, solution.positions[:-1] + solution.lengths / 2) - 1
        inertias = (1 / modulus / solution.line.flexibility[middles]).tolist()
        return Rows(
            Member(n, float(solution.lengths[n]), inertias[n], start, end, -between / start, -between / end)
            for n, ((start, between), (_, end)) in enumerate(solution.stiffness.tolist())
        )

    def _response(self, combination: Combination) -> FrameResponse:
        return FrameResponse(self._model, combination)

    def _envelope(self, choices: Choices) -> FrameEnvelope:
        return FrameEnvelope(self._model, choices)

    def _summary(self) -> str:
        return f"{self.name}, {self.width:.4g} m wide, method {self.method}; cases {', '.join(self.cases)}"


def analyse_frame(floor: Floor, direction: str = "x", line: int | None = None, method: str = "jirsa") -> FrameResult:
    """Analyse the equivalent frame that runs along `direction` on grid line number `line`.

    A floor with no grid counts its rows of supports. With no `line`, the whole floor is one strip on the walls and
    line supports across it. `method` is "jirsa", "aci318" or "as3600". Read the result's `warnings`: they say
    what the frame leaves out.
    """
    band = frame_band(loaded_plan(floor), axis_of(direction), line)
    return FrameResult(FrameModel(band, choose("method", method, METHODS)))


def every_frame(plan: Plan, directions: Iterable[str], method: str) -> tuple[list[FrameModel], list[str]]:
    """Return the frames on all the grid's lines, or the one-way strip, and the reasons for any refused."""
    if not plan.has_strips:
        return [], [IRREGULAR]
    frames, refused = [], []
    for axis in map(axis_of, directions):
        rows = [plan.grid.lines[1 - axis].index(at) for at in plan.grid.stops[1 - axis]]
        for line in rows if len(plan.holders.points) and rows else [None]:
            try:
                frames.append(FrameModel(frame_band(plan, axis, line), choose("method", method, METHODS)))
            except (NotApplicableError, MechanismError) as error:
                refused.append(str(error))
    return frames, refused
