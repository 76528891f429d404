"""A frame's actions under one loading, and their envelope over many."""

from dataclasses import dataclass, field
from functools import cached_property, partial
from html import escape
from typing import Any, Generic, Literal, NamedTuple, overload

from frame.results.design import FrameSections, design_sections
from frame.results.values import FrameReactions, FrameValues, reactions_probe, values_probe
from frame.solving.model import FrameModel
from slabmodel.basics.arguments import Quantities, Quantity, Value
from slabmodel.basics.shapes import Array
from slabmodel.basics.tables import Rows
from slabmodel.loading.combinations import Combination
from slabmodel.loading.envelope import Choices
from slabmodel.results.bounds import Bounds, Ranging
from slabmodel.results.result import Loaded


@dataclass(frozen=True)
class FixedEnd:
    """A span's end moments with both its ends held; hogging is negative."""

    span: int
    start: float = field(metadata={"unit": "kNm"})
    end: float = field(metadata={"unit": "kNm"})


Side = Literal["before", "after"]


class Range(NamedTuple, Generic[Value]):
    """The greatest and least of one quantity."""

    max: Value
    min: Value


@dataclass(frozen=True, eq=False, repr=False)
class FrameResponse(Loaded):
    """The frame under one loading. Distances `s` are the floor's x or y; each may be an array."""

    inner: FrameModel
    _loading: Combination

    @property
    def _combination(self) -> Combination:
        return self._loading

    @property
    def _choices(self) -> Choices:
        return Choices.only(self.inner.pieces, self._loading)

    @cached_property
    def _state(self) -> Array:
        return self.inner.pieces.weights(self._loading)

    @overload
    def at(self, s: Quantity, side: Side = "after") -> FrameValues[float]: ...

    @overload
    def at(self, s: Quantities | None = None, side: Side = "after") -> FrameValues[Array]: ...

    def at(self, s: Quantity | Quantities | None = None, side: Side = "after") -> FrameValues[Any]:
        """Return moment, shear and deflection, on one `side` of any step; with no `s`, all along."""
        return values_probe(self.inner, s, side).read(self._state)

    @overload
    def moment(self, s: Quantity, side: Side = "after") -> float: ...

    @overload
    def moment(self, s: Quantities, side: Side = "after") -> Array: ...

    def moment(self, s: Quantity | Quantities, side: Side = "after") -> float | Array:
        """Return the moment over the frame's width, in kNm."""
        return self.at(s, side).moment

    @overload
    def shear(self, s: Quantity, side: Side = "after") -> float: ...

    @overload
    def shear(self, s: Quantities, side: Side = "after") -> Array: ...

    def shear(self, s: Quantity | Quantities, side: Side = "after") -> float | Array:
        """Return the shear over the frame's width, in kN."""
        return self.at(s, side).shear

    @overload
    def deflection(self, s: Quantity) -> float: ...

    @overload
    def deflection(self, s: Quantities) -> Array: ...

    def deflection(self, s: Quantity | Quantities) -> float | Array:
        """Return the uncracked deflection, in m."""
        return self.at(s).w

    @property
    def reactions(self) -> FrameReactions:
        """The forces and moments in the supports."""
        return reactions_probe(self.inner).read(self._state)

    @property
    def fixed_end_moments(self) -> Rows[FixedEnd]:
        """Each span's fixed-end moments under its loads."""
        return Rows(FixedEnd(n, *ends) for n, ends in enumerate((self.inner.solution.fixed_end @ self._state).tolist()))

    def sections(self) -> FrameSections:
        """Return the design sections, with their moments shared to the strips."""
        return design_sections(self.inner, self._choices)

    def __repr__(self) -> str:
        return f"<Response of the {self.inner.band.name} to {self.name}>"

    def _repr_html_(self) -> str:
        return f"<b>{escape(repr(self)[1:-1])}</b>{self.sections()._repr_html_()}"


@dataclass(frozen=True, eq=False, repr=False)
class FrameEnvelope:
    """The frame's exact extremes over a set of loadings."""

    inner: FrameModel
    _choices: Choices

    @property
    def _ranging(self) -> Ranging[FrameResponse]:
        model = self.inner
        return Ranging(partial(model.extremes, self._choices), model.pieces.weights, partial(FrameResponse, model))

    @property
    def name(self) -> str:
        """The loadings in words."""
        return self._choices.name

    @overload
    def at(self, s: Quantity, side: Side = "after") -> Bounds[FrameValues[float], FrameResponse]: ...

    @overload
    def at(self, s: Quantities | None = None, side: Side = "after") -> Bounds[FrameValues[Array], FrameResponse]: ...

    def at(
        self, s: Quantity | Quantities | None = None, side: Side = "after"
    ) -> Bounds[FrameValues[Any], FrameResponse]:
        """Return the extremes of moment, shear and deflection, as a response's `at` takes them."""
        return Bounds(self._ranging, values_probe(self.inner, s, side))

    def _range(self, quantity: str, s: Quantity | Quantities, side: Side) -> Range[Any]:
        bounds = self.at(s, side)
        return Range(getattr(bounds.max, quantity), getattr(bounds.min, quantity))

    @overload
    def moment(self, s: Quantity, side: Side = "after") -> Range[float]: ...

    @overload
    def moment(self, s: Quantities, side: Side = "after") -> Range[Array]: ...

    def moment(self, s: Quantity | Quantities, side: Side = "after") -> Range[Any]:
        """Return the greatest and least moment."""
        return self._range("moment", s, side)

    @overload
    def shear(self, s: Quantity, side: Side = "after") -> Range[float]: ...

    @overload
    def shear(self, s: Quantities, side: Side = "after") -> Range[Array]: ...

    def shear(self, s: Quantity | Quantities, side: Side = "after") -> Range[Any]:
        """Return the greatest and least shear."""
        return self._range("shear", s, side)

    @overload
    def deflection(self, s: Quantity) -> Range[float]: ...

    @overload
    def deflection(self, s: Quantities) -> Range[Array]: ...

    def deflection(self, s: Quantity | Quantities) -> Range[Any]:
        """Return the greatest and least deflection."""
        return self._range("w", s, "after")

    @property
    def reactions(self) -> Bounds[FrameReactions, FrameResponse]:
        """The extremes of the forces and moments in the supports."""
        return Bounds(self._ranging, reactions_probe(self.inner))

    def sections(self) -> FrameSections:
        """Return the design sections under their worst loadings, with their moments shared to the strips."""
        return design_sections(self.inner, self._choices)

    def __repr__(self) -> str:
        return f"<Envelope of the {self.inner.band.name}: {self.name}>"

    _repr_html_ = FrameResponse._repr_html_
