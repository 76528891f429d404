"""The straight lines that sections slide along, for bending and for shear."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from slabmodel.basics.directions import Axis
from slabmodel.basics.shapes import SNAP, Array, Geometry, axes_at, left_of, lengths_of, segments, unit
from slabmodel.layout.local_spans import LocalSpans, local_spans
from slabmodel.plan.concentrated import concentrated_loads
from slabmodel.plan.plan import Plan
from slabmodel.plan.steel import steel_of

SECTION = 0.4
"""A section's width as a share of the local span. On a regular flat plate it gives about the code's strip moments."""

CLASS_L_SECTION = 0.1
"""The same for Class L steel, which cannot share a peak out by yielding."""

FRAME_SECTION = 0.7
"""The same for shear beside a column, which the whole frame shares. It is the side of the square in the circle."""

_NARROWEST = 2.0  # slab thicknesses
_TO_A_SPAN = 20  # tracks of the lattice
_CROSSING = 0.38  # the least cosine between bars and a section's normal. Below it the other bars suffice alone
_HAIR = 1e-4  # m, to keep a track to one side of a face


class Tracks(NamedTuple):
    """Lines that sections are centred on, each with its sections' width as a share of the local span.

    A section may run on past its track's ends, as far as the slab does.
    """

    lines: Array  # (track, end, xy)
    shares: Array  # (track,)

    @classmethod
    def of(cls, groups: Iterable[tuple[Array, float]]) -> "Tracks":
        """Gather groups of lines, each group with one share."""
        shaped = [(np.reshape(lines, (-1, 2, 2)), share) for lines, share in groups]
        lines = np.concatenate([lines for lines, _ in shaped])
        shares = np.concatenate([np.full(len(lines), share) for lines, share in shaped])
        real = lengths_of(lines) > 2 * SNAP
        return cls(lines[real], shares[real])


def either_side(lines: Array, gap: float | Array) -> Array:
    """Return lines (line, end, xy) moved some way to their left, and then to their right."""
    offset = np.reshape(gap, (-1, 1, 1)) * left_of(unit(lines[:, 1:] - lines[:, :1]))
    return np.concatenate([lines + offset, lines - offset])


class TrackLayout:
    """Lays tracks on a floor: a lattice over all of it, and one along every place where something changes."""

    def __init__(self, plan: Plan, weakest: Callable[[float, Axis], Array] | None = None) -> None:
        """`weakest` gives more lines to follow, for the bars along an axis at an angle."""
        self._weakest = weakest
        self.plan, self.holders, self.steel = plan, plan.holders, steel_of(plan)
        self.loads = concentrated_loads(plan)
        self.angle = plan.rows.angle if plan.rows else self.steel.plain_angle  # of the rows, or else of the bars
        self.spans = local_spans(plan.holders, True, self.steel.plain_angle)

    def widths(self, points: Array, shares: Array | float) -> Array:
        """Return the widths of sections that are centred on some points."""
        return np.maximum(shares * self.span_at(points), _NARROWEST * self.plan.thickness.general)

    def span_at(self, points: Array) -> Array:
        """Return the span that sizes a section: that between beams, but at a column, that between the columns.

        The peak at a column is shared along the beams that meet there, as it is across a column strip.
        """
        spans = self.spans.at(points)
        for bed in self.plan.beds:  # where half a wave of the slab on its springs is the span
            wave = np.pi * self.plan.bed_length(bed) + 2 * shapely.distance(bed.shape, shapely.points(points))
            spans = np.minimum(spans, wave)
        if not (self.plan.beams and self.plan.columns):
            return spans
        away = KDTree([column.centre for column in self.plan.columns]).query(points)[0]
        return np.maximum(spans, self._between_columns.at(points) - 2 * away)

    @cached_property
    def _between_columns(self) -> LocalSpans:
        return local_spans(self.holders, False, self.steel.plain_angle)

    @property
    def longest_span(self) -> float:
        """The most that `span_at` can give."""
        return (self._between_columns if self.plan.beams else self.spans).longest

    @cached_property
    def spacing(self) -> float:
        """That of the lattice: a twentieth of the usual span, and closer on a floor that also has short ones."""
        shapes = self.plan.panels.shapes
        spans = self.spans.at(shapely.get_coordinates(shapely.centroid(shapes)))
        usual = np.quantile(spans, 0.5, weights=shapely.area(shapes), method="inverted_cdf")
        spacing = np.clip(2 * spans.min(), usual / 3, usual) / _TO_A_SPAN
        return float(max(spacing, self.plan.thickness.general / 4))

    def lattice(self, normal: Array, spacing: float) -> Array:
        """Return parallel lines over the whole slab, facing one way."""
        centre, axes = np.array(self.plan.slab.centroid.coords[0]), np.array([normal, left_of(normal)])
        corners = (shapely.get_coordinates(self.plan.slab) - centre) @ axes.T
        (first, low), (last, high) = corners.min(axis=0), corners.max(axis=0)
        s = spacing * np.arange(np.ceil(first / spacing), np.floor(last / spacing) + 1) + _HAIR / np.pi
        return centre + s[:, None, None] * normal + np.array([[low], [high]]) * axes[1]

    def through(self, points: Array, normal: Array, share: float = SECTION) -> Array:
        """Return the lines, facing one way, on which to centre every section that passes through some points."""
        reach = self.widths(points, share / 2)[:, None, None]
        return points[:, None] + reach * np.array([[-1], [1]]) * left_of(normal)

    def column_outlines(self, angle: float) -> list[Geometry]:
        """Return the columns' heads. A round one is the square of equal area, with its sides at an angle."""
        corners = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]]) @ axes_at(angle)
        return [
            shapely.Polygon(each.centre + each.reach(corners[0]) * corners) if each.is_round else each.head
            for each in self.holders.columns
        ]

    def solids(self, angle: float) -> Geometry:
        """Return the plan of the supports, within whose faces the slab is not designed."""
        wide = [leg for leg in self.holders.legs if leg.width]
        return shapely.union_all([self.holders.outline_of(wide), *self.column_outlines(angle)])

    def for_bending(self, angle: float, axis: Axis) -> Tracks:
        """Return the tracks for the bars along one of two axes at an angle."""
        bars, heads = axes_at(angle)[axis], self.column_outlines(angle)
        faces = [segments(shapely.buffer(heads, _HAIR, join_style="mitre"))]
        faces += [leg.sides(_HAIR) for leg in self.holders.legs]
        faces += [either_side(self.steel.changes, 2 * SNAP), self.loads.lines, self.loads.patch_edges]
        faces += [self._weakest(angle, axis)] if self._weakest else []
        along = np.concatenate(faces)
        along = along[np.abs(left_of(unit(along[:, 1] - along[:, 0])) @ bars) >= _CROSSING]
        marks = np.concatenate(list(self._marks(heads)))
        marks = marks[np.unique(marks.round(4), axis=0, return_index=True)[1]]
        across = either_side(self.through(marks, bars), 2 * _HAIR)
        return Tracks.of((lines, SECTION) for lines in (self.lattice(bars, self.spacing), along, across))

    def _marks(self, heads: list[Geometry]) -> Iterator[Array]:
        """Yield the points at which a moment may peak, or a section be weakest."""
        yield from (self.holders.pins, self.loads.points, shapely.get_coordinates(shapely.centroid(self.loads.patches)))
        yield shapely.get_coordinates([*heads, shapely.simplify(self.plan.slab, SNAP)])
        for lines in (self.steel.changes, self.loads.lines, *(leg.sides(0) for leg in self.holders.legs)):
            yield lines.reshape(-1, 2)
