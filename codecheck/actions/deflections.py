"""The plate's deflections on a regular floor, each with the span that limits it."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from scipy import sparse

from codecheck.as3600.deflection import GREATEST_KCS
from codecheck.basis.basis import Basis
from codecheck.demands.records import BendingAction, Deflections, PanelDeflection
from fea.elements.batch import sparse_from
from fea.probes.points import PointActions, point_probe
from fea.readings.sliding import greatest_of_each
from fea.solution import Solution
from slabmodel.basics.directions import Axis, Sense
from slabmodel.basics.shapes import SNAP, Array, overlap
from slabmodel.plan.limit_spans import Limits, LimitSpans

SpanKey = tuple[str, int]


def plate_deflections(basis: Basis, solution: Solution, bending: Sequence[BendingAction]) -> Iterator[PanelDeflection]:
    """Yield each panel's worst deflection, up or down: from the walls and columns, and from a beam or a root."""
    plan, spans, energies = basis.plan, LimitSpans(basis.plan), _Energies(bending)
    nodes, points, panel = _watched(basis, solution)
    at_nodes = sparse_from(np.arange(len(nodes)), nodes, 1.0, (len(nodes), solution.system.slots.size))
    own, roots, weights = _shorter_own_span(spans, points)
    rows = sparse.vstack([at_nodes, at_nodes - _at_roots(basis, solution, own, roots, weights)], format="csr")
    extremes = np.array([solution.extremes(each, rows).values for each in basis.for_deflection])
    from_supports, from_roots = np.split(extremes, 2, axis=2)  # each (loading, sense, node)
    for limits, found, is_own in ((spans.total(points), from_supports, False), (own, from_roots, True)):
        down, up = found[:, Sense.MAX], -found[:, Sense.MIN]
        rises = _long_term(up) > _long_term(down)
        w, live = np.where(rises, up, down), np.flatnonzero(np.isfinite(limits.span))
        for worst in live[greatest_of_each(panel[live], (_long_term(w) / limits.equivalent)[live])]:
            name, shape = plan.panels.names[panel[worst]], plan.panels.shapes[panel[worst]]
            is_overhang, where = bool(limits.is_overhang[worst]), f"panel {name}"
            if is_own:
                where += ", from its root" if is_overhang else ", from its beams"
            if rises[worst]:
                where += ", upward"
            has_beams = any(beam.shape.distance(shape) <= (beam.table.width or SNAP) for beam in plan.beams)
            yield PanelDeflection(
                where=where,
                at=points[worst],
                span=float(limits.span[worst]),
                is_overhang=is_overhang,
                uncracked=Deflections(*w[:, worst]),
                weights=energies.within(shape),
                on_beams=has_beams and not is_own,
                source="the plate",
                region=shape,
            )


def _long_term(deflections: Array) -> Array:
    """Return the totals of (loading, node), closely enough to rank the nodes."""
    short, sustained, _ = deflections
    return short + GREATEST_KCS * sustained


def _watched(basis: Basis, solution: Solution) -> tuple[Array, Array, Array]:
    """Return the unknowns of deflection, their places (node, xy), and their panels."""
    system = solution.system
    nodes = np.arange(system.unknowns.deflections)
    points = system.modes[nodes, 1:] + system.mesh.origin
    return nodes, points, basis.plan.panels.index_at(points)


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


def _at_roots(basis: Basis, solution: Solution, limits: Limits, roots: Array, weights: Array) -> sparse.csr_array:
    """Return the deflection that each point's own is measured from. A root that is off the slab counts as still."""
    end, point = np.nonzero(np.isfinite(limits.span) & (weights != 0))
    on_slab = shapely.intersects_xy(basis.plan.slab.buffer(SNAP / 2), roots[end, point])
    end, point = end[on_slab], point[on_slab]
    places, place = np.unique(roots[end, point].round(6), axis=0, return_inverse=True)
    rows = point_probe(solution.system, places[:, 0], places[:, 1], PointActions).rows["w"]
    return sparse_from(point, place, weights[end, point], (len(limits.span), len(places))) @ rows


class _Energies:
    """Each strip's span as a region, with a measure of its strain energy."""

    def __init__(self, bending: Sequence[BendingAction]) -> None:
        self.energy: dict[SpanKey, float] = {}
        regions = {}
        for action in bending:
            station = action.section.station
            weight = {"peak": 1.0, "hogging": 1.0, "start": 0.25, "end": 0.25}.get(station.location)
            if weight and station.strip.kind != "frame":
                key, span = station.key[:2], station.span
                gross = sum(length * makeup.thickness**3 for makeup, length in action.section.makeups.items())
                energy = weight * float(np.abs(action.short).max()) ** 2 * (span.end - span.start) / gross
                self.energy[key] = self.energy.get(key, 0.0) + energy
                regions[key] = station.strip.band.between(span.start, span.end)
        self.keys, self.regions = list(regions), shapely.STRtree(list(regions.values()))

    def within(self, shape: shapely.Polygon) -> dict[SpanKey, float]:
        """Return how much of each span's energy lies in a panel."""
        near = self.regions.query(shape)
        regions = self.regions.geometries[near]
        shares = shapely.area(overlap(regions, shape)) / shapely.area(regions)
        return {
            self.keys[k]: share * self.energy[self.keys[k]]
            for k, share in zip(near, shares, strict=True)
            if share > 1e-3
        }
