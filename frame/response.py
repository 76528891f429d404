"""A frame's actions under one loading, and their envelope over many."""

from dataclasses import dataclass, field
from functools import partial
from html import escape
from typing import Any, NamedTuple

from frame.design import FrameSections, design_sections
from frame.model import FrameModel
from frame.values import FrameReactions, FrameValues, reactions_probe, values_probe
from slabmodel.bounds import Bounds, Ranging
from slabmodel.combinations import Combination
from slabmodel.envelope import Choices, Option
from slabmodel.result import Loaded
from slabmodel.tables import Rows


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


class FrameResponse(Loaded):
    """The frame under one loading. Distances `s` are the floor's x or y; each may be an array."""

    def __init__(self, model: FrameModel, combination: Combination) -> None:
        self._model, self._combination = model, combination
        self._choices = Choices(model.pieces, (Option(combination, free=False),))
        self._state = model.pieces.weights(combination)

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
