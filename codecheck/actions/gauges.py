"""Every place at which the plate's deflection is limited, each as a row on its state."""

from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse

from fea.elements.batch import sparse_from
from fea.probes.points import PointActions, point_probe
from fea.solving.system import System
from slabmodel.basics.directions import Axis
from slabmodel.basics.shapes import SNAP, Array
from slabmodel.plan.circle_spans import CircleSpans
from slabmodel.plan.limit_spans import Limits, LimitSpans
from slabmodel.plan.overhangs import overhangs_at
from slabmodel.plan.plan import Plan


class Gauges(NamedTuple):
    """Deflections from the walls and columns, and those that are the slab's own, from a beam or an overhang's root."""

    rows: sparse.csr_array
    points: Array  # (gauge, xy)
    limits: Limits
    panel: Array
    is_own: Array

    @property
    def group(self) -> Array:
        """One number for each panel and kind, those from the walls and columns first."""
        return self.panel + self.is_own * (self.panel.max(initial=0) + 1)

    def where(self, plan: Plan, gauge: int, rises: bool) -> str:
        """Return a gauge's place in words."""
        words = f"panel {plan.panels.names[self.panel[gauge]]}"
        if self.is_own[gauge]:
            words += ", from its root" if self.limits.is_overhang[gauge] else ", from its beams"
        return f"{words}, upward" if rises else words


class _Part(NamedTuple):
    rows: sparse.csr_array
    points: Array
    limits: Limits


def gauges_of(plan: Plan, system: System) -> Gauges:
    """Return a gauge at every node that has a span."""
    nodes = np.arange(system.unknowns.deflections)
    at_nodes = sparse_from(nodes, nodes, 1.0, (len(nodes), system.slots.size))
    points = system.modes[nodes, 1:] + system.mesh.origin
    parts = (_by_rows if plan.rows else _by_circles)(plan, system, at_nodes, points)
    span, is_overhang = (np.concatenate(each) for each in zip(*(part.limits for part in parts), strict=True))
    is_own = np.concatenate([np.full(len(part.points), index > 0) for index, part in enumerate(parts)])
    live, places = np.flatnonzero(np.isfinite(span)), np.concatenate([part.points for part in parts])
    rows = sparse.vstack([part.rows for part in parts], format="csr")[live]
    limits = Limits(span[live], is_overhang[live])
    return Gauges(rows, places[live], limits, plan.panels.index_at(places[live]), is_own[live])


def _by_rows(plan: Plan, system: System, at_nodes: sparse.csr_array, points: Array) -> list[_Part]:
    spans = LimitSpans(plan)
    own, roots, weights = _shorter_own_span(spans, points)
    end, point = np.nonzero(np.isfinite(own.span) & (weights != 0))
    at_roots = _weighted(plan, system, roots[end, point], weights[end, point], point, len(points))
    unrooted = np.flatnonzero(np.isinf(own.span))  # as past the ends of walls, where there is no row
    beyond = _overhangs(plan, system, at_nodes[unrooted], points[unrooted])
    return [_Part(at_nodes, points, spans.total(points)), _Part(at_nodes - at_roots, points, own), beyond]


def _shorter_own_span(spans: LimitSpans, points: Array) -> tuple[Limits, Array, Array]:
    """Return `LimitSpans.own` along whichever axis gives the tighter limit."""
    (first, first_roots, first_weights), (second, second_roots, second_weights) = (
        spans.own(points, axis) for axis in Axis
    )
    use_first = first.equivalent <= second.equivalent
    limits = Limits(
        np.where(use_first, first.span, second.span), np.where(use_first, first.is_overhang, second.is_overhang)
    )
    return (
        limits,
        np.where(use_first[:, None], first_roots, second_roots),
        np.where(use_first, first_weights, second_weights),
    )


def _by_circles(plan: Plan, system: System, at_nodes: sparse.csr_array, points: Array) -> list[_Part]:
    total = _Part(at_nodes, points, _limits(plan, CircleSpans(plan, beams=False).at(points), False))
    parts = [total, _overhangs(plan, system, at_nodes, points)]
    if plan.beams:
        roots = CircleSpans(plan, beams=True).roots(points)
        at_roots = _weighted(plan, system, roots.places, roots.weights, roots.point, len(points))
        parts.append(_Part(at_nodes - at_roots, points, _limits(plan, roots.spans, False)))
    return parts


def _overhangs(plan: Plan, system: System, at_nodes: sparse.csr_array, points: Array) -> _Part:
    roots, projections = overhangs_at(plan, points)
    limits = _limits(plan, projections, True)
    live = np.flatnonzero(np.isfinite(limits.span))
    return _Part(at_nodes - _weighted(plan, system, roots[live], np.ones(len(live)), live, len(points)), points, limits)


def _limits(plan: Plan, spans: Array, is_overhang: bool) -> Limits:
    return Limits(np.where(spans > 2 * plan.thickness.general, spans, np.inf), np.full(len(spans), is_overhang))


def _weighted(plan: Plan, system: System, points: Array, weights: Array, row: Array, count: int) -> sparse.csr_array:
    """Return rows that each add up the deflections of some points. One that is off the slab counts as still."""
    on_slab = shapely.intersects_xy(plan.slab.buffer(SNAP / 2), points)
    places, place = np.unique(points[on_slab].round(6), axis=0, return_inverse=True)
    rows = point_probe(system, places[:, 0], places[:, 1], PointActions).rows["w"]
    return sparse_from(row[on_slab], place, weights[on_slab], (count, len(places))) @ rows
