"""The spans that deflections are limited by, read from the supports on either side of a point."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.basics.directions import Axis
from slabmodel.basics.shapes import SNAP, SQUARE_ON, Array, left_of, segments
from slabmodel.layout.local_spans import local_spans
from slabmodel.plan.plan import Plan

_CIRCLE_SLACK = 1.05  # the clear circle is found on a raster, and governs only where it is plainly the shorter


class Kind(IntEnum):
    """What ends a span."""

    FREE = 0
    COLUMNS = 1
    BEAM = 2
    WALL = 3


class Limits(NamedTuple):
    """The span for a limit at each point, infinite where there is none. An overhang's is its projection."""

    span: Array
    is_overhang: Array

    @property
    def equivalent(self) -> Array:
        """The span between supports that has the same limit, an overhang being allowed twice the ratio."""
        return self.span * (1 + self.is_overhang)


class _Ends(NamedTuple):
    """What lies before and after some points along one axis. Each array is (before or after, point)."""

    kind: Array
    centre: Array  # of the support, or the slab's edge
    inset: Array  # from there to the face

    def effective(self, thickness: float) -> Array:
        """Return L_ef: the clear span and the slab's depth, but no more than from centre to centre."""
        centres, supports = self.centre[1] - self.centre[0], (self.kind != Kind.FREE).sum(axis=0)
        return np.minimum(centres - self.inset.sum(axis=0) + supports * thickness / 2, centres)


class LimitSpans:
    """Finds limit spans on a regular floor."""

    def __init__(self, plan: Plan) -> None:
        assert plan.rows is not None
        self.plan, self.rows, self.thickness = plan, plan.rows, plan.thickness.general
        self.slab = shapely.orient_polygons(self.rows.local(plan.slab))
        self._near_slab = self.slab.buffer(2 * self.thickness)
        shapely.prepare(self._near_slab)

    def _barriers(self, axis: Axis, beams: bool) -> list[tuple[Kind, Array, float]]:
        """Return what may end a span along an axis: its kind, its ends, and the distance to its faces."""
        holders, rows, found = self.plan.holders, self.rows, []
        for leg in holders.legs if beams else holders.walls:
            ends = leg.ends @ rows.axes.T
            if np.ptp(ends[:, axis]) <= SQUARE_ON * np.ptp(ends[:, axis.other]):
                found.append(
                    (Kind.BEAM if leg.is_beam else Kind.WALL, ends[np.argsort(ends[:, axis.other])], leg.width / 2)
                )
        reaches, distances = holders.reaches(rows.axes[axis]), holders.points @ rows.axes[axis]
        in_row = np.array([rows.stop_near(axis, at) for at in distances])
        walled = {rows.stop_near(axis, ends[:, axis].mean()) for kind, ends, _ in found if kind == Kind.WALL}
        for line in (line for line in rows.stops[axis] if line in in_row or line in walled):
            ends = np.full((2, 2), line)
            ends[:, axis.other] = np.add(self.slab.bounds[axis.other :: 2], (-1, 1))
            found.append((Kind.COLUMNS, ends, float(min(reaches[in_row == line], default=0.0))))
        return found

    def _ends(self, points: Array, axis: Axis, beams: bool) -> _Ends:
        """Look both ways along an axis from points in the rows' axes. A wall or beam in a row stands for the row."""
        along, across = points[:, axis], points[:, axis.other]
        kind, inset = np.full((2, len(points)), Kind.FREE), np.zeros((2, len(points)))
        centre, nearest = self._edges(points, axis), np.full((2, len(points)), np.inf)
        taken: dict[float | None, Array] = {}
        for own, ends, half in self._barriers(axis, beams):
            at, row = (
                np.interp(across, ends[:, axis.other], ends[:, axis]),
                self.rows.stop_near(axis, ends[:, axis].mean()),
            )
            met = (across >= ends[0, axis.other] - half - SNAP) & (across <= ends[1, axis.other] + half + SNAP)
            if own == Kind.COLUMNS:
                met &= ~taken.get(row, np.zeros_like(met))
            taken[row] = met | taken.get(row, False)
            met &= shapely.intersects_xy(self._near_slab, *((across, at) if axis else (at, across)))
            for side, distance in enumerate((along - at, at - along)):
                nearer = met & (distance >= 0) & (distance < nearest[side])
                nearest[side, nearer], centre[side, nearer] = distance[nearer], at[nearer]
                kind[side, nearer], inset[side, nearer] = own, half
        return _Ends(kind, centre, inset)

    def _edges(self, points: Array, axis: Axis) -> Array:
        """Return where the slab's outer edge is, before and after each point. Holes are passed over."""
        along, across = points[:, axis], points[:, axis.other]
        found = np.array([np.full(len(points), -np.inf), np.full(len(points), np.inf)])
        for ends in segments(shapely.get_exterior_ring(shapely.get_parts(self.slab))):
            (t0, s0), (t1, s1) = sorted(ends[:, [axis.other, axis]].tolist())
            if t1 - t0 > SNAP:
                at, met = np.interp(across, (t0, t1), (s0, s1)), (across >= t0 - SNAP) & (across <= t1 + SNAP)
                side = int(left_of(ends[1] - ends[0])[axis] < 0)  # the slab lies to the left of its edge
                met &= (at >= along - SNAP) if side else (at <= along + SNAP)
                found[side, met] = (np.minimum if side else np.maximum)(found[side, met], at[met])
        return np.where(np.isfinite(found), found, along)

    def faces(self, points: Array, axis: Axis) -> tuple[Array, Array]:
        """Return whether the span through each point is held at each end, and the distances of those ends' faces."""
        ends = self._ends(points @ self.rows.axes.T, axis, beams=True)
        return ends.kind != Kind.FREE, ends.centre + ends.inset * np.array([[1], [-1]])

    def total(self, points: Array) -> Limits:
        """Return the spans for deflection below the walls and columns, at points (point, xy).

        That is the shorter distance between opposite walls, or the projection from a wall. Between columns it
        is the longer side, or past them the projection if that allows more. No span passes the clear circle.
        """
        ends = [self._ends(points @ self.rows.axes.T, axis, beams=False) for axis in Axis]
        spans = np.array([each.effective(self.thickness) for each in ends])  # (axis, point)
        held = np.array([(each.kind != Kind.FREE).sum(axis=0) for each in ends])
        walls = np.array([(each.kind == Kind.WALL).sum(axis=0) for each in ends])
        equivalent = np.where(held == 1, 2 * spans, np.where(held == 2, spans, 0.0))
        by_walls = (walls == held) & (held > 0) & (spans > 2 * self.thickness)
        axis = np.where(
            by_walls.any(axis=0), np.where(by_walls, equivalent, np.inf).argmin(axis=0), equivalent.argmax(axis=0)
        )
        span, is_overhang = np.choose(axis, spans), np.choose(axis, held) == 1
        at_corner = (held == 1).all(axis=0) & ~by_walls.any(axis=0)
        found = Limits(np.where(at_corner, np.hypot(*spans), span), is_overhang)
        circle = local_spans(self.plan.holders, False, self.rows.angle).at(points) + self.thickness
        shorter = (_CIRCLE_SLACK * circle < found.equivalent) | ~held.any(axis=0)
        span = np.where(shorter, _CIRCLE_SLACK * circle / (1 + is_overhang), found.span)
        return Limits(np.where(span > 2 * self.thickness, span, np.inf), is_overhang)

    def own(self, points: Array, axis: Axis) -> tuple[Limits, Array, Array]:
        """Return the spans along an axis for the slab's deflection below a beam, or an overhang's below its root.

        With them come the two places that it is measured from (end, point, xy), and each one's weight (end, point).
        """
        local = points @ self.rows.axes.T
        ends, other = (self._ends(local, way, beams=True) for way in (axis, axis.other))
        span, free = ends.effective(self.thickness), ends.kind == Kind.FREE
        on_lines = (ends.kind >= Kind.BEAM).all(axis=0) & (ends.kind == Kind.BEAM).any(axis=0)
        is_overhang = (free.sum(axis=0) == 1) & (ends.kind != Kind.WALL).all(axis=0)
        other_is_shorter = other.effective(self.thickness) < Limits(span, is_overhang).equivalent - SNAP
        other_is_shorter &= (other.kind >= Kind.BEAM).all(axis=0)
        applies = (on_lines | is_overhang) & ~other_is_shorter & (span > 2 * self.thickness)
        share = (local[:, axis] - ends.centre[0]) / np.maximum(ends.centre[1] - ends.centre[0], SNAP)
        weights = np.where(is_overhang, ~free, np.array([1 - share, share]))
        roots = np.array([local, local])
        roots[..., axis] = ends.centre
        return Limits(np.where(applies, span, np.inf), is_overhang), roots @ self.rows.axes, weights
