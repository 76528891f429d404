"""The bending stiffness of a frame's slab-beam, from place to place."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from frame.building.band import FrameBand, Leg, runs_across, runs_along
from slabmodel.basics.directions import DIRECTIONS
from slabmodel.basics.shapes import SNAP, Array, Geometry, areas_of, lengths_of, overlap, segments
from slabmodel.layout.gridlines import OFF_LINE
from slabmodel.plan.plan import Plan
from slabmodel.plan.strip_layout import design_strips

_STEPS = 8  # for a length over which a skew edge changes the width


class Inertias(NamedTuple):
    """Gross second moments of area across the frame, in m^4."""

    slab: float  # with any drop, about their common centroid
    flanged: float  # plus what each beam's T or L adds
    whole: float  # slab and webs as one section


def _composite(widths: Array, tops: Array, bottoms: Array) -> float:
    """Return the second moment of rectangles, given by depths below the top, about their centroid."""
    area, first, second = (widths @ (bottoms**power - tops**power) / power for power in (1, 2, 3))
    return float(second - first**2 / area)


def thickness_at(band: FrameBand, s: float, offset: float) -> float:
    """Return the slab's thickness at a place in the band."""
    return float(band.plan.thickness.at(band.point(s, offset)[None])[0])


def parallel_legs(band: FrameBand, s: float) -> list[Leg]:
    """Return the beams that run along the frame at a distance."""
    return [leg for leg in band.legs if leg.runs_along and leg.ends[:, 0].min() < s < leg.ends[:, 0].max()]


def _slab_rectangles(band: FrameBand, cut: Geometry) -> list[tuple[float, float, float]]:
    """Return (width, top, bottom) for each thickness of slab along a cut."""
    thickness = band.plan.thickness
    pieces = segments(cut.difference(shapely.union_all([region.boundary for region in thickness.regions])))
    widths, depths = lengths_of(pieces), thickness.at(pieces.mean(axis=1))
    return [(width, 0.0, depth) for width, depth in zip(widths, depths, strict=True)]


def _bands_across(band: FrameBand, s: float) -> list[tuple[float, float, float]]:
    """Return (width, top, bottom) for the downstand of each band that crosses the frame at a distance."""
    found = []
    for leg in (leg for leg in band.legs if leg.runs_across and leg.beam.plate_depth):
        if abs(s - leg.s) < (leg.beam.table.width or 0) / 2:
            offsets = np.clip(leg.ends[:, 1], *band.band.sides)
            thickness = thickness_at(band, leg.s, float(offsets.mean()))
            found.append((float(np.ptp(offsets)), thickness, max(leg.beam.plate_depth, thickness)))
    return found


def _share_of(band: FrameBand, offset: float) -> float:
    """A beam on the line between two frames gives half to each."""
    spans = zip(band.band.sides, band.cross_spans, strict=True)
    return 0.5 if any(span and abs(offset - side) <= SNAP for side, span in spans) else 1.0


def inertias(band: FrameBand, s: float) -> Inertias:
    """Return the section's second moments at a distance."""
    plan = band.plan
    rectangles = _slab_rectangles(band, band.cut(s + 1e-6))  # just clear of any step in thickness that is at s
    rectangles += _bands_across(band, s + 1e-6)
    slab, added, given = _composite(*np.transpose(rectangles)), 0.0, 0.0
    for leg in parallel_legs(band, s):
        offset, table = leg.offset, leg.beam.table
        thickness = thickness_at(band, s, offset)
        share = _share_of(band, offset)
        own = share * leg.beam.added(leg.number, thickness, plan.modulus, 0).bending / plan.modulus
        added += own
        if table.EI is None and table.width and table.depth:
            rectangles.append((share * table.width, thickness, max(table.depth, thickness)))
        else:
            given += own
    return Inertias(slab, slab + added, _composite(*np.transpose(rectangles)) + given)


def as3600_inertia(band: FrameBand, s: float, supports: Sequence[float]) -> float | None:
    """Return the second moment of the T- and L-beams along the frame, if it has any on its line with a section.

    Each has a flange that passes its web by a tenth of the distance between points of zero moment, where there
    is slab and no nearer beam. AS 3600:2018 Clauses 6.9.5.2 and 8.8.2.
    """
    legs = parallel_legs(band, s)
    on_line = any(abs(leg.offset) <= OFF_LINE * max(band.cross_spans) for leg in legs)
    if not on_line or any(leg.beam.table.EI is not None for leg in legs):
        return None
    spans = np.diff(supports) if len(supports) > 1 else np.array([band.band.end - band.band.start])
    span = spans[np.clip(np.searchsorted(supports, s) - 1, 0, len(spans) - 1)]
    reach = 0.1 * span * (0.7 if len(spans) > 1 else 1.0)
    webs = [(leg.offset, leg.beam.table.width or 0.0, leg.beam.table.depth or 0.0) for leg in legs]
    flanges = [band.point(s, offset + side * (width / 2 + reach)) for offset, width, _ in webs for side in (-1, 1)]
    within = shapely.union_all(
        shapely.buffer(shapely.linestrings(np.reshape(flanges, (-1, 2, 2))), span, cap_style="flat")
    )
    rectangles = _slab_rectangles(band, band.cut(s + 1e-6).intersection(within))
    for offset, width, depth in webs:
        thickness = thickness_at(band, s, offset)
        rectangles.append((_share_of(band, offset) * width, thickness, max(depth, thickness)))
    return _composite(*np.transpose(rectangles))


def changes(band: FrameBand) -> tuple[list[float], list[str]]:
    """Return the distances at which the section changes, and what about it a frame follows poorly."""
    plan, marks, flags = band.plan, [], []
    edges = band.band.local(np.concatenate([segments(part) for part, _ in plan.thickness.parts(band.slab)]))
    openings = shapely.union_all([shapely.Polygon(corners).buffer(SNAP) for corners in plan.floor.slab.openings])
    for ends in edges:
        skew = not runs_along(ends) and not runs_across(ends)
        marks += np.linspace(ends[0, 0], ends[1, 0], _STEPS + 1 if skew else 2).tolist()
        if skew and not openings.contains(shapely.Point(band.point(*ends.mean(axis=0)))):
            flags.append("An edge or a change of thickness is skew to the frame, which follows it in steps.")
    for leg in band.legs:
        marks += leg.ends[:, 0].tolist()
        if leg.runs_across and leg.beam.plate_depth:
            marks += [leg.s + side * (leg.beam.table.width or 0) / 2 for side in (-1, 1)]
        if not leg.runs_along and not leg.runs_across:
            flags.append(f"Beam {leg.beam.name} is skew to the frame: it adds weight but no stiffness.")
    for index in harmful_openings(plan):
        if overlap(shapely.Polygon(plan.floor.slab.openings[index]), band.band.shape).area > SNAP**2:
            flags.append(f"slab.openings[{index}] narrows the frame, which cannot show the moments round it.")
    return marks, flags


def beam_inertia(band: FrameBand, leg: Leg, flanges: bool = True) -> float:
    """Return the second moment of a beam's T or L, or of its web alone, or else what its EI stands for."""
    table, section = leg.beam.table, leg.beam.section(leg.number, band.plan.thickness.general)
    if section is None or table.EI is not None:
        return (table.EI or 0.0) / band.plan.modulus
    return section.inertia if flanges else section.width * section.depth**3 / 12


def harmful_openings(plan: Plan) -> list[int]:
    """Return the openings that are too wide for a frame to pass over.

    AS 3600 Clause 6.9.5 allows any where two middle strips cross, a quarter of the width where a middle
    strip crosses a column strip, and an eighth where two column strips cross.
    """
    strips = [strip for strip in design_strips(plan) if strip.lines]
    along_x, along_y = ([strip for strip in strips if strip.direction == name] for name in DIRECTIONS)
    harmful = []
    for index, corners in enumerate(plan.floor.slab.openings):
        opening = shapely.Polygon(corners)
        crossed = [
            [strip for strip in own if overlap(opening, strip.band.shape).area > SNAP**2] for own in (along_x, along_y)
        ]
        for first, second in ((first, second) for first in crossed[0] for second in crossed[1]):
            part = areas_of(overlap(areas_of(overlap(opening, first.band.shape)), second.band.shape))
            allowed = (1 / 8, 1 / 4, 1)[(first.kind == "middle") + (second.kind == "middle")] * bool(plan.columns)
            if not part.area:
                continue
            bounds = np.reshape(plan.grid.local(part).bounds, (2, 2))
            x, y = bounds.mean(axis=0)
            widths = np.array([np.ptp(second.band.at(y).sides), np.ptp(first.band.at(x).sides)])
            if (np.ptp(bounds, axis=0) > allowed * widths + SNAP).any():
                harmful.append(index)
    return list(dict.fromkeys(harmful))
