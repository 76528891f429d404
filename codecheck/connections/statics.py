"""The shear and moments that cross a closed perimeter, from statics of what lies inside it."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle

import numpy as np
import shapely

from codecheck.actions.records import Transfer
from codecheck.basis import Basis
from slabmodel.loads import SELF_WEIGHT
from slabmodel.plan import Plan
from slabmodel.shapes import SNAP, Array, Geometry, axes_at


def _loads_on(plan: Plan, region: Geometry) -> Iterator[tuple[str, Geometry, float]]:
    """Yield each load's case, the part of it that is on a region of slab, and its intensity there."""
    for part, thickness in plan.thickness.parts(region) if plan.floor.concrete.unit_weight else ():
        yield SELF_WEIGHT, part, plan.floor.concrete.unit_weight * thickness
    for _, load in plan.spread_loads:
        if load.settlement is None:
            within = region if load.pressure is not None else region.buffer(SNAP)
            part = within if load.place is None else load.place.intersection(within)
            yield load.case, part, load.intensity * (load.pressure is None or part.area > 0)


def loads_within(plan: Plan, region: Geometry, centre: Array) -> Array:
    """Return the force of the loads on a region, and its moments about a centre, as (3, piece of load)."""
    pieces, panels = plan.pieces, plan.panels.tree
    found = np.zeros((3, pieces.count))
    for case, shape, intensity in (each for each in _loads_on(plan, region) if each[2] and not each[1].is_empty):
        near = panels.query(shape, "dwithin", distance=SNAP)
        is_area = shape.area > 0
        parts = shapely.intersection(
            shape, panels.geometries[near] if is_area else shapely.buffer(panels.geometries[near], SNAP)
        )
        sizes = shapely.area(parts) if is_area else shapely.length(parts) if shape.length else np.ones(len(near))
        real = (sizes > 0) & ~shapely.is_empty(parts)
        # A line or a point on the border of several panels is shared equally among them.
        forces = intensity * (shape.area or shape.length or 1.0) * sizes[real] / sizes[real].sum()
        levers = shapely.get_coordinates(shapely.centroid(parts[real])) - centre
        found[:, pieces.index(case, near[real])] += np.vstack([forces, forces * levers.T])
    return found


def crossing(
    basis: Basis, region: Geometry, centre: Array, supports: Sequence[str], reactions: Mapping[str, list[Transfer]]
) -> list[Transfer]:
    """Return what crosses the edge of a region under each loading: its supports' reactions less its loads."""
    rows = loads_within(basis.plan, region, centre)
    loads = list(basis.choices().tables(rows.__matmul__, len(basis.plan.panels.names)))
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
