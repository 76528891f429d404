"""The slab that acts with a beam, at places along it."""

from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, left_of, segments, unit
from slabmodel.placed.beams import PlacedBeam
from slabmodel.plan.plan import Plan

_ALONGSIDE = 0.7  # the cosine between a beam and a neighbour that shares the slab between them


class Flanges(NamedTuple):
    """At each station: the `cuts` (station, end, xy) across the web and flanges, b_ef, and the slab's thickness."""

    cuts: Array
    width: Array
    thickness: Array


def flanges_at(plan: Plan, beam: PlacedBeam, s: Array, overhang: Array) -> Flanges:
    """Return flanges of some overhang, stopped by the slab's edges and halfway to the next beam or wall.

    AS 3600:2009 and 2018 Clause 8.8.2.
    """
    leg = beam.leg_at(s)
    along = unit(beam.legs[leg, 1] - beam.legs[leg, 0])
    points, half = shapely.get_coordinates(shapely.line_interpolate_point(beam.shape, s)), (beam.table.width or 0) / 2
    neighbours = [each for each in plan.holders.legs if not (each.is_beam and each.name == beam.name)]
    faces = np.reshape([side for each in neighbours for side in each.sides(0)], (-1, 2, 2))
    tips, widths, thicknesses = [], [], []
    for outward in (-left_of(along), left_of(along)):
        face = points + (half + 2 * SNAP) * outward
        to_edge = _first_crossing(face, outward, overhang, segments(plan.slab), 0.0)
        halfway = _first_crossing(face, outward, 2 * overhang, faces, _ALONGSIDE) / 2
        has_slab = shapely.intersects_xy(plan.slab, face)
        widths.append(np.minimum(np.minimum(to_edge, halfway) + 2 * SNAP, overhang) * has_slab)
        tips.append(points + (half + widths[-1] + SNAP / 10)[:, None] * outward)
        own = [plan.thickness.at(face + share * widths[-1][:, None] * outward) for share in (0, 0.5, 0.95)]
        thicknesses.append(np.where(has_slab, np.min(own, axis=0), np.inf))
    thickness = np.minimum(*thicknesses)
    thickness = np.where(np.isfinite(thickness), thickness, plan.thickness.at(points))
    return Flanges(np.stack(tips, axis=1), 2 * half + np.add(*widths), np.minimum(thickness, beam.table.depth or 0))


def _first_crossing(starts: Array, ways: Array, reach: Array, lines: Array, least_cosine: float) -> Array:
    """Return how far each ray goes before it crosses a line that is square enough to it, or infinity."""
    rays = shapely.linestrings(np.stack([starts, starts + reach[:, None] * ways], axis=1))
    ray, line = shapely.STRtree(shapely.linestrings(lines)).query(rays, "intersects")
    normal = left_of(unit(lines[line, 1] - lines[line, 0]))
    cosine, gap = (np.einsum("nx,nx->n", each, normal) for each in (ways[ray], lines[line, 0] - starts[ray]))
    counts, found = np.abs(cosine) > least_cosine + 1e-9, np.full(len(starts), np.inf)
    np.minimum.at(found, ray[counts], gap[counts] / cosine[counts])
    return found
