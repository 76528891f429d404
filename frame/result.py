"""An analysed frame, its responses and its envelopes."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from html import escape
from typing import Any, NamedTuple

import numpy as np

from frame.band import frame_band
from frame.design import FrameSections, design_sections
from frame.joints import METHODS, Joint
from frame.model import FrameModel
from frame.values import FrameReactions, FrameValues, reactions_probe, values_probe
from slabmodel.bounds import Bounds, Ranging
from slabmodel.combinations import Combination
from slabmodel.envelope import Choices, Option
from slabmodel.errors import MechanismError, NotApplicableError
from slabmodel.floor import Floor, loaded_plan
from slabmodel.panels import Panel
from slabmodel.patterns import axis_of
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


@dataclass(frozen=True)
class FixedEnd:
    """A span's end moments with both its ends held; hogging is negative."""

    span: int
    start: float = field(metadata={"unit": "kNm"})
    end: float = field(metadata={"unit": "kNm"})


class Range(NamedTuple):
    """The greatest and least of one quantity."""

    max: Any
    min: Any


class FrameResponse:
    """The frame under one loading. Distances `s` are the floor's x or y; each may be an array."""

    def __init__(self, model: FrameModel, combination: Combination) -> None:
        self._model, self._combination = model, combination
        self._choices = Choices(model.pieces, (Option(combination, free=False),))
        self._state = model.pieces.weights(combination)

    @property
    def name(self) -> str:
        """The loading in words."""
        return self._combination.name

    @property
    def panels(self) -> tuple[Panel, ...]:
        """The panels that carry the movable load."""
        return self._combination.loaded

    def at(self, s: Any = None, side: str = "after") -> FrameValues:
        """Return moment, shear and deflection, on one `side` of any step; with no `s`, all along."""
        return values_probe(self._model, s, side).read(self._state)

    def moment(self, s: Any, side: str = "after") -> Any:
        """Return the moment over the frame's width, in kNm."""
        return self.at(s, side).moment

    def shear(self, s: Any, side: str = "after") -> Any:
        """Return the shear over the frame's width, in kN."""
        return self.at(s, side).shear

    def deflection(self, s: Any) -> Any:
        """Return the uncracked deflection, in m."""
        return self.at(s).w

    @property
    def reactions(self) -> FrameReactions:
        """The forces and moments in the supports."""
        return reactions_probe(self._model).read(self._state)

    @property
    def fixed_end_moments(self) -> Rows[FixedEnd]:
        """Each span's fixed-end moments under its loads."""
        return Rows(
            FixedEnd(n, *ends) for n, ends in enumerate((self._model.solution.fixed_end @ self._state).tolist())
        )

    def sections(self) -> FrameSections:
        """Return the design sections, with their moments shared to the strips."""
        return design_sections(self._model, self._choices)

    def __repr__(self) -> str:
        return f"<Response of the {self._model.band.name} to {self.name}>"

    def _repr_html_(self) -> str:
        return f"<b>{escape(repr(self)[1:-1])}</b>{self.sections()._repr_html_()}"


class FrameEnvelope:
    """The frame's exact extremes over a set of loadings."""

    def __init__(self, model: FrameModel, choices: Choices) -> None:
        self._model, self._choices = model, choices
        self._ranging = Ranging(partial(model.extremes, choices), partial(FrameResponse, model))

    @property
    def name(self) -> str:
        """The loadings in words."""
        return self._choices.name

    def at(self, s: Any = None, side: str = "after") -> Bounds[FrameValues]:
        """Return the extremes of moment, shear and deflection, as a response's `at` takes them."""
        return Bounds(self._ranging, values_probe(self._model, s, side))

    def _range(self, quantity: str, s: Any, side: str) -> Range:
        bounds = self.at(s, side)
        return Range(getattr(bounds.max, quantity), getattr(bounds.min, quantity))

    def moment(self, s: Any, side: str = "after") -> Range:
        """Return the greatest and least moment."""
        return self._range("moment", s, side)

    def shear(self, s: Any, side: str = "after") -> Range:
        """Return the greatest and least shear."""
        return self._range("shear", s, side)

    def deflection(self, s: Any) -> Range:
        """Return the greatest and least deflection."""
        return self._range("w", s, "after")

    @property
    def reactions(self) -> Bounds[FrameReactions]:
        """The extremes of the forces and moments in the supports."""
        return Bounds(self._ranging, reactions_probe(self._model))

    def sections(self) -> FrameSections:
        """Return the design sections under their worst loadings, with their moments shared to the strips."""
        return design_sections(self._model, self._choices)

    def __repr__(self) -> str:
        return f"<Envelope of the {self._model.band.name}: {self.name}>"

    _repr_html_ = FrameResponse._repr_html_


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

    With no `line`, the whole floor is one strip on the walls and line supports across it. `method` is
    "jirsa", "aci318" or "as3600". Read the result's `warnings`: they say what the frame leaves out.
    """
    band = frame_band(loaded_plan(floor), axis_of(direction), line)
    return FrameResult(FrameModel(band, choose("method", method, METHODS)))


def every_frame(floor: Floor, directions: Iterable[str], method: str) -> tuple[list[FrameResult], list[str]]:
    """Return the frames on all the grid's lines, or the one-way strip, and the reasons for any refused."""
    frames, refused = [], []
    for direction in directions:
        lines = (floor.grid.y, floor.grid.x)[axis_of(direction)] if floor.grid else ()
        pointed = floor.columns or any(support.at for support in floor.supports)
        for line in range(len(lines)) if lines and pointed else [None]:
            try:
                frames.append(analyse_frame(floor, direction, line, method))
            except (NotApplicableError, MechanismError) as error:
                refused.append(str(error))
    return frames, refused
