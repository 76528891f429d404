"""Lines and regions with arcs in them. Each arc is cut into chords, and is remembered as it was drawn."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from slabmodel.basics.wording import place

XY = tuple[float, float]
_SAGITTA = 0.0008  # m: so that whatever is drawn on an arc is within a millimetre of its chords
_LARGEST = 1e5  # m: an arc of a greater radius is straight
_SAME = 1e-3


class Via(NamedTuple):
    """The point that an arc passes through, between the corner before it and the corner after."""

    point: XY


class Curve(tuple[XY, ...]):
    """The points of a line or region that has arcs. `chords` are the arcs' pieces, as (chord, end, xy)."""

    drawn: tuple[XY | Via, ...]
    chords: NDArray[np.float64]

    @classmethod
    def of(cls, points: Sequence[XY], drawn: Sequence[XY | Via], chords: Sequence[Sequence[XY]]) -> Self:
        """Return points that remember their arcs."""
        curve = cls(points)
        curve.drawn, curve.chords = tuple(drawn), np.reshape(chords, (-1, 2, 2))
        return curve

    @property
    def as_given(self) -> tuple[XY | Mapping[str, XY], ...]:
        """What a user would write."""
        return tuple({"via": each.point} if isinstance(each, Via) else each for each in self.drawn)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Curve) and self.drawn == other.drawn

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.drawn)

    def __repr__(self) -> str:
        return repr(self.as_given)


def chords_of(points: Any) -> NDArray[np.float64]:
    """Return the pieces (chord, end, xy) of any arcs in a line or region."""
    return points.chords if isinstance(points, Curve) else np.empty((0, 2, 2))


def faceted(drawn: Sequence[XY | Via]) -> tuple[list[XY], list[tuple[XY, XY]]]:
    """Return the points of a line, and its arcs' chords. An arc at the end goes back to the first point."""
    points: list[XY] = []
    chords: list[tuple[XY, XY]] = []
    for each, after in zip(drawn, [*drawn[1:], drawn[0]], strict=True):
        if not isinstance(each, Via):
            points.append(each)
        elif not points or isinstance(after, Via):
            raise ValueError(f"the arc via {place(each.point)} needs a point before it and a point after it")
        else:
            between = _between(points[-1], each.point, after)
            chords += zip([points[-1], *between], [*between, after], strict=True) if between else ()
            points += [*between, after]
    return points, chords


def _between(start: XY, via: XY, end: XY) -> list[XY]:
    """Return the points within an arc, at set angles round its circle, so that arcs of one circle share them."""
    if min(math.dist(start, via), math.dist(via, end)) < _SAME:
        raise ValueError(f"the arc via {place(via)} needs that point apart from its ends")
    middle, last = complex(*via) - complex(*start), complex(*end) - complex(*start)
    turn = (middle.conjugate() * last).imag
    if abs(last) < _SAME:  # a whole circle, with `via` opposite
        centre, sense = middle / 2, 1.0
    elif abs(middle) * abs(last) * abs(last - middle) < 2 * _LARGEST * abs(turn):
        centre, sense = 1j * (abs(last) ** 2 * middle - abs(middle) ** 2 * last) / (2 * turn), math.copysign(1, turn)
    elif 0 < (middle / last).real < 1:
        return []
    else:
        raise ValueError(f"no arc goes from {place(start)} through {place(via)} to {place(end)}, as they are in line")
    radius, first = abs(centre), sense * np.angle(-centre)
    sweep = math.tau if abs(last) < _SAME else (sense * np.angle(last - centre) - first) % math.tau
    step = math.tau / 24
    while radius * (1 - math.cos(step / 2)) > _SAGITTA:
        step /= 2
    angles = step * np.arange(math.floor(first / step), math.ceil((first + sweep) / step) + 1)
    angles = angles[(angles > first + step / 10) & (angles < first + sweep - step / 10)]
    points = complex(*start) + centre + radius * np.exp(1j * sense * angles)
    return [(round(each.real, 9) + 0.0, round(each.imag, 9) + 0.0) for each in points.tolist()]
