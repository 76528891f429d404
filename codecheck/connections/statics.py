"""The shear and moments that cross a closed perimeter, from statics of what lies inside it."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np
import shapely

from codecheck.basis.basis import Basis
from codecheck.demands.records import Transfer
from slabmodel.basics.shapes import SNAP, Array, Geometry, areas_of, axes_at, overlap, second_moments, segments
from slabmodel.loading.effects import Tabled
from slabmodel.parts.loads import SELF_WEIGHT, Load
from slabmodel.plan.plan import Plan

_STEP = 0.05  # m: a line load that varies is taken as even over this length


class _Part(NamedTuple):
    """The part of a load that is on a region of slab. `shared` are the panels that switch it whole, if any do."""

    case: str
    shape: Geometry
    intensity: float
    shared: Sequence[int] = ()
    varying: Load | None = None


def _loads_on(plan: Plan, region: Geometry) -> Iterator[_Part]:
    for part, thickness in plan.thickness.parts(region) if plan.floor.concrete.unit_weight else ():
        yield _Part(SELF_WEIGHT, part, plan.floor.concrete.unit_weight * thickness)
    for load in (load for load in plan.loads if load.settlement is None):
        varying = load if load.values[0] != load.values[1] else None
        if load.pressure is None:
            shape = shapely.intersection(load.place, region.buffer(SNAP))
            for part in shapely.linestrings(segments(shapely.segmentize(shape, _STEP))) if varying else [shape]:
                yield _Part(load.case, part, load.intensity, (), varying)
        elif not load.region:
            yield _Part(load.case, region, load.intensity, (), varying)
        elif region.intersects(load.place):
            shape = areas_of(overlap(load.place, region))
            yield _Part(load.case, shape, load.intensity, plan.switching_panels(load), varying)


def loads_within(plan: Plan, region: Geometry, centre: Array) -> Array:
    """Return the force of the loads on a region, and its moments about a centre, as (3, piece of load)."""
    pieces, panels = plan.pieces, plan.panels.tree
    found = np.zeros((3, pieces.count))
    for case, shape, intensity, shared, varying in _loads_on(plan, region):
        if not intensity or shape.is_empty:
            continue
        if shared:
            near, parts = np.array(shared), np.full(len(shared), shape)
        else:
            near = panels.query(shape, "dwithin", distance=SNAP)
            parts = overlap(
                shape, panels.geometries[near] if shape.area else shapely.buffer(panels.geometries[near], SNAP)
            )
        sizes = shapely.area(parts) if shape.area else shapely.length(parts) if shape.length else np.ones(len(near))
        real = (sizes > 0) & ~shapely.is_empty(parts)
        # A line or a point on the border of several panels is shared equally among them.
        shares = (shape.area or shape.length or 1.0) * sizes[real] / sizes[real].sum()
        middles = shapely.get_coordinates(shapely.centroid(parts[real]))
        forces = shares * (varying.intensity_at(middles) if varying else intensity)
        found[:, pieces.index(case, near[real])] += np.vstack([forces, forces * (middles - centre).T])
        if varying and shape.area:
            couples = np.array([second_moments(areas_of(part)) / part.area for part in parts[real]]) @ varying.gradient
            found[1:, pieces.index(case, near[real])] += shares * couples.T
    return found


def crossing(
    basis: Basis, region: Geometry, centre: Array, supports: Sequence[str], reactions: Mapping[str, list[Transfer]]
) -> list[Transfer]:
    """Return what crosses the edge of a region under each loading: its supports' reactions less its loads."""
    rows = loads_within(basis.plan, region, centre)
    loads = list(basis.choices().tables(Tabled(basis.plan.pieces, rows)))
    if not supports:
        return [Transfer(combination, -base, -parts) for combination, base, parts in loads]
    centres = {support.name: support.centre for support in basis.plan.supports}
    found = []
    for *own, (_, base, parts) in zip(*(reactions[name] for name in supports), cycle(loads)):
        axes = np.eye(3)
        axes[1:, 1:] = axes_at(own[0].angle)
        base, parts = -axes @ base, -axes @ parts
        for name, reaction in zip(supports, own, strict=True):
            about_centre = np.eye(3)
            about_centre[1:, 0] = axes[1:, 1:] @ (centres[name] - centre)
            base, parts = base + about_centre @ reaction.base, parts + about_centre @ reaction.parts
        found.append(own[0]._replace(base=base, parts=parts))
    return found
