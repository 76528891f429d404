"""The plate's deflections on a regular floor, each with the span that limits it."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from scipy import sparse

from codecheck.actions.records import Bending, Sag
from codecheck.basis import Basis
from fea.elements import sparse_from
from fea.points import PointActions, point_probe
from fea.readings.sliding import greatest_of_each
from fea.solution import Solution
from slabmodel.layout.limit_spans import Limits, LimitSpans
from slabmodel.shapes import SNAP, Array, overlap

SpanKey = tuple[str, int]


def plate_sags(basis: Basis, solution: Solution, bending: Sequence[Bending]) -> Iterator[Sag]:
    """Yield each panel's worst deflection, up or down: from the walls and columns, and from a beam or a root."""
    system, plan, spans = solution.system, basis.plan, LimitSpans(basis.plan)
    nodes, points, panel = _watched(basis, solution)
    at_nodes = sparse_from(np.arange(len(nodes)), nodes, 1.0, (len(nodes), system.slots.size))
    own, roots, weights = _shorter_own_span(spans, points)
    rows = sparse.vstack([at_nodes, at_nodes - _at_roots(basis, solution, own, roots, weights)], format="csr")
    loadings = (basis.choices(each) for each in (*basis.service, {"G": 1}))
    extremes = np.array([solution.extremes(each, rows).values for each in loadings])  # (loading, sense, row)
    down, up = extremes[:, 0], -extremes[:, 1]
    rises = up[0] + 2 * up[1] > down[0] + 2 * down[1]
    below_supports, below_roots = np.split(np.where(rises, up, down), 2, axis=1)
    energies = _Energies(bending)
    for limits, w, is_own in ((spans.total(points), below_supports, False), (own, below_roots, True)):
        live = np.flatnonzero(np.isfinite(limits.span))
        for worst in live[greatest_of_each(panel[live], ((w[0] + 2 * w[1]) / limits.equivalent)[live])]:
            name, shape = plan.panels.names[panel[worst]], plan.panels.shapes[panel[worst]]
            is_overhang = bool(limits.is_overhang[worst])
            where = f"panel {name}"
            if is_own:
                where += ", from its root" if is_overhang else ", from its beams"
            where += ", upward" if rises[worst + is_own * len(nodes)] else ""
            on_beams = not is_own and any(
                beam.shape.distance(shape) <= (beam.table.width or SNAP) for beam in plan.beams
            )
            span = float(limits.span[worst])
            yield Sag(
                where,
                points[worst],
                span,
                is_overhang,
                w[:, worst],
                energies.within(shape),
                on_beams,
                "the plate",
                shape,
            )


def _watched(basis: Basis, solution: Solution) -> tuple[Array, Array, Array]:
    """Return the unknowns of deflection, their places (node, xy), and their panels."""
    system = solution.system
    nodes = np.arange(system.unknowns.deflections)
    points = system.modes[nodes, 1:] + system.mesh.origin
    return nodes, points, basis.plan.panels.index_at(points)


def _shorter_own_span(spans: LimitSpans, points: Array) -> tuple[Limits, Array, Array]:
    """Return `LimitSpans.own` along whichever axis gives the tighter limit."""
    (first, first_roots, first_weights), (second, second_roots, second_weights) = (
        spans.own(points, axis) for axis in (0, 1)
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

    def __init__(self, bending: Sequence[Bending]) -> None:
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
