"""The bending stiffness of a frame's slab-beam, from place to place."""

from typing import NamedTuple

import numpy as np
import shapely

from frame.band import FrameBand, Leg
from slabmodel.shapes import SNAP, Array, segments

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


def inertias(band: FrameBand, s: float) -> Inertias:
    """Return the section's second moments at a distance."""
    plan = band.plan
    pieces = segments(band.cut(s).difference(shapely.union_all([r.boundary for r in plan.thickness.regions])))
    widths, depths = np.linalg.norm(pieces[:, 1] - pieces[:, 0], axis=1), plan.thickness.at(pieces.mean(axis=1))
    rectangles = [(width, 0.0, depth) for width, depth in zip(widths, depths, strict=True)]
    slab, added, given = _composite(*np.transpose(rectangles)), 0.0, 0.0
    for leg in parallel_legs(band, s):
        offset, table = leg.ends[0, 1], leg.beam.table
        thickness = thickness_at(band, s, offset)
        spans = zip(band.band.sides, band.cross_spans, strict=True)
        share = 0.5 if any(span and abs(offset - side) <= SNAP for side, span in spans) else 1.0
        own = share * leg.beam.added(leg.number, thickness, plan.modulus, 0).bending / plan.modulus
        added += own
        if table.EI is None and table.width and table.depth:
            rectangles.append((share * table.width, thickness, max(table.depth, thickness)))
        else:
            given += own
    return Inertias(slab, slab + added, _composite(*np.transpose(rectangles)) + given)


def changes(band: FrameBand) -> tuple[list[float], list[str]]:
    """Return the distances at which the section changes, and what about it a frame follows poorly."""
    plan, marks, flags = band.plan, [], []
    edges = band.band.local(np.concatenate([segments(part) for part, _ in plan.thickness.parts(band.slab)]))
    for ends in edges:
        skew = np.ptp(ends, axis=0).min() > SNAP
        marks += np.linspace(ends[0, 0], ends[1, 0], _STEPS + 1 if skew else 2).tolist()
        flags += ["An edge or a change of thickness is skew to the frame, which follows it in steps."] * bool(skew)
    for leg in band.legs:
        marks += leg.ends[:, 0].tolist()
        if not leg.runs_along and not leg.runs_across:
            flags.append(f"Beam {leg.beam.name} is skew to the frame: it adds weight but no stiffness.")
    for index, corners in enumerate(plan.floor.slab.openings):
        if shapely.Polygon(corners).intersection(band.band.shape).area > SNAP**2:
            flags.append(f"slab.openings[{index}] narrows the frame, which cannot show the moments round it.")
    return marks, flags


def beam_inertia(band: FrameBand, leg: Leg, flanges: bool = True) -> float:
    """Return the second moment of a beam's T or L, or of its web alone, or else what its EI stands for."""
    table, section = leg.beam.table, leg.beam.section(leg.number, band.plan.thickness.general)
    if section is None or table.EI is not None:
        return (table.EI or 0.0) / band.plan.modulus
    return section.inertia if flanges else section.width * section.depth**3 / 12
