"""The plate's deflections on a regular floor, each with the span that limits it."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from codecheck.actions.gauges import gauges_of
from codecheck.as3600.deflection import GREATEST_KCS
from codecheck.basis.basis import Basis
from codecheck.demands.records import BendingAction, Deflections, PanelDeflection
from fea.readings.sliding import greatest_of_each
from fea.solution import Solution
from slabmodel.basics.directions import Sense
from slabmodel.basics.shapes import SNAP, Array, overlap

SpanKey = tuple[str, int]


def plate_deflections(basis: Basis, solution: Solution, bending: Sequence[BendingAction]) -> Iterator[PanelDeflection]:
    """Yield each panel's worst deflection, up or down: from the walls and columns, and from a beam or a root."""
    plan, gauges, energies = basis.plan, gauges_of(basis.plan, solution.system), _Energies(bending)
    effects = solution.effects(gauges.rows)
    found = np.array([each.extremes(effects).values for each in basis.for_deflection])
    down, up = found[:, Sense.MAX], -found[:, Sense.MIN]  # each (loading, gauge)
    rises = _long_term(up) > _long_term(down)
    w = np.where(rises, up, down)
    for worst in greatest_of_each(gauges.group, _long_term(w) / gauges.limits.equivalent):
        shape = plan.panels.shapes[gauges.panel[worst]]
        has_beams = any(beam.shape.distance(shape) <= (beam.table.width or SNAP) for beam in plan.beams)
        yield PanelDeflection(
            where=gauges.where(plan, worst, rises[worst]),
            at=gauges.points[worst],
            span=float(gauges.limits.span[worst]),
            is_overhang=bool(gauges.limits.is_overhang[worst]),
            uncracked=Deflections(*w[:, worst]),
            weights=energies.within(shape),
            on_beams=has_beams and not gauges.is_own[worst],
            source="the plate",
            region=shape,
        )


def _long_term(deflections: Array) -> Array:
    """Return the totals of (loading, node), closely enough to rank the nodes."""
    short, sustained, _ = deflections
    return short + GREATEST_KCS * sustained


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
