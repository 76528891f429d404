"""A floor's loads, gathered onto a frame's line."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from frame.building.band import FrameBand
from slabmodel.basics.errors import AnalysisError
from slabmodel.basics.shapes import SNAP, Array, Geometry, areas_of, overlap, segments
from slabmodel.layout.panels import Panels
from slabmodel.loading.combinations import LoadPieces
from slabmodel.parts.loads import SELF_WEIGHT

_HAIR = 1e-7


class Ramp(NamedTuple):
    """Load per metre that is linear between two distances; or where they are the same, a force."""

    piece: int
    start: float
    end: float
    first: float
    last: float


def ramps(band: FrameBand, panels: Panels, pieces: LoadPieces) -> list[Ramp]:
    """Return every load within the band, by piece."""
    plan = band.plan
    weight = plan.floor.concrete.unit_weight
    pressures = [
        (SELF_WEIGHT, part, weight * thickness) for part, thickness in plan.thickness.parts(band.slab) if weight
    ]
    spread = _Spreader(band, panels, pieces)
    found: list[Ramp] = []
    for load in plan.loads:
        if load.pressure is not None:
            region = areas_of(overlap(band.slab, shapely.Polygon(load.region))) if load.region else band.slab
            if shared := plan.switching_panels(load):
                for panel in shared:
                    found += spread.on_panel(load.case, region, load.intensity / len(shared), panel)
            else:
                pressures.append((load.case, region, load.intensity))
        elif load.line_load is not None:
            for ends in spread.split(shapely.LineString(load.line)):
                inner = load.intensity_at(ends.mean(axis=0) + np.outer([-0.25, 0.25], ends[1] - ends[0]))
                total, rise = np.array([inner.mean(), inner[1] - inner[0]]) * np.linalg.norm(ends[1] - ends[0])
                found += spread.along(load.case, ends, total, rise)
        elif load.force is not None:
            found += spread.along(load.case, np.array([load.at, load.at]), load.force)
    for leg in band.legs if weight else ():
        for ends in spread.split(shapely.LineString(leg.beam.legs[leg.number])):
            area = leg.beam.added(leg.number, plan.thickness.at(ends.mean(axis=0)[None])[0], plan.modulus, 0).area
            found += spread.along(SELF_WEIGHT, ends, weight * area * float(np.linalg.norm(ends[1] - ends[0])))
    for at, volume in plan.weighed_twice(in_plate=False) if weight else ():
        found += spread.along(SELF_WEIGHT, np.array([at, at]), -weight * volume)
    for case, region, pressure in pressures:
        found += spread.over(case, region, pressure)
    return found


class _Spreader:
    """Shares loads among the panels that they stand on."""

    def __init__(self, band: FrameBand, panels: Panels, pieces: LoadPieces) -> None:
        self.band, self.pieces, self.panels = band, pieces, panels
        outlines = [
            band.band.shape,
            *self.panels.tree.geometries[self.panels.tree.query(band.slab)],
            *band.plan.thickness.regions,
        ]
        self.edges = band.band.local(np.concatenate([segments(outline) for outline in outlines]))

    def over(self, case: str, region: Geometry, pressure: float) -> Iterator[Ramp]:
        """Give each panel the part of a region that stands on it."""
        near = self.panels.tree.query(region)
        parts = [areas_of(part) for part in overlap(region, self.panels.tree.geometries[near])]
        if abs(shapely.area(parts).sum() - region.area) > 2 * SNAP * region.length:
            raise AnalysisError(
                f"Case {case!r} could not be shared among the panels of the {self.band.name}. Use the plate."
            )
        for panel, part in zip(near, parts, strict=True):
            yield from self.on_panel(case, part, pressure, panel)

    def on_panel(self, case: str, region: Geometry, pressure: float, panel: int) -> Iterator[Ramp]:
        """Each edge of a region loads the width between itself and the frame's line, with its own sign."""
        for (s0, t0), (s1, t1) in self.band.band.local(segments(shapely.orient_polygons(region))).tolist():
            if abs(s1 - s0) > _HAIR:
                ends = (s0, s1, -pressure * t0, -pressure * t1) if s0 < s1 else (s1, s0, pressure * t1, pressure * t0)
                yield Ramp(int(self.pieces.index(case, panel)), *ends)

    def split(self, line: Geometry) -> Iterator[Array]:
        """Yield a line's pieces (end, xy), cut wherever the band, a panel or the thickness might change."""
        for ends in segments(line):
            local = self.band.band.local(ends)
            cuts = [np.array([0.0, 1.0])]
            for which in (0, 1):
                if abs(rise := local[1, which] - local[0, which]) > _HAIR:
                    cuts.append(np.clip((np.unique(self.edges[..., which]) - local[0, which]) / rise, 0, 1))
            points = ends[0] + np.unique(np.concatenate(cuts).round(12))[:, None] * (ends[1] - ends[0])
            yield from np.stack([points[:-1], points[1:]], axis=1)

    def along(self, case: str, ends: Array, total: float, rise: float = 0.0) -> Iterator[Ramp]:
        """Spread a total between two points, as if it were less by `rise` at the first and more at the last.

        Half of a load on the line between two frames is ours.
        """
        local, middle = self.band.band.local(ends), shapely.Point(ends.mean(axis=0))
        beyond = np.array([-1, 1]) * (local[:, 1].mean() - np.array(self.band.band.sides))
        shared = np.array(self.band.cross_spans) > 0
        if (beyond[shared] > _HAIR).any():
            return
        panels = self.panels.sharing(middle)
        start, end = np.clip(np.sort(local[:, 0]), self.band.band.start, self.band.band.end).tolist()
        share = 1 / len(panels) / (2 if (beyond[shared] >= -_HAIR).any() else 1)
        if end - start > 10 * _HAIR:
            first, last = share * (total + np.sign(local[1, 0] - local[0, 0]) * np.array([-rise, rise])) / (end - start)
        else:
            end, first, last = start, share * total, share * total
        for panel in panels:
            yield Ramp(int(self.pieces.index(case, panel)), start, end, first, last)


def on_marks(found: list[Ramp], marks: Array, count: int) -> tuple[Array, Array]:
    """Return intensities (start or end, length, piece) and forces (mark, piece)."""
    intensity, forces = np.zeros((2, len(marks) - 1, count)), np.zeros((len(marks), count))
    for ramp in found:
        first, last = (int(np.abs(marks - s).argmin()) for s in (ramp.start, ramp.end))
        if ramp.start == ramp.end:
            forces[first, ramp.piece] += ramp.first
        else:
            values = np.interp(marks[first : last + 1], marks[[first, last]], (ramp.first, ramp.last))
            intensity[:, first:last, ramp.piece] += values[:-1], values[1:]
    return intensity, forces
