"""What must be checked, listed from the geometry alone. Whatever no check reached is reported as unchecked."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from codecheck.actions.records import Examined
from codecheck.basis import Basis
from codecheck.checks import Check, skipped
from meshes.layout import exact_traces
from meshes.singular import SUPPORT_END, singular_points
from slabmodel.plan import Plan
from slabmodel.shapes import Array
from slabmodel.wording import place

_PROBES = 8  # across a panel
_LAYERS = [(face, axis) for face in (0, 1) for axis in (0, 1)]


def left_over(basis: Basis, examined: Sequence[Examined], checks: Sequence[Check], source: str) -> Iterator[Check]:
    """Yield an entry for everything that needs a check and has none. `source` is where the actions came from."""
    yield from _panels(basis, examined, source)
    yield from _members(basis.plan, checks)
    for index, load in enumerate(basis.plan.floor.loads):
        if load.at and load.force is not None and load.case not in basis.design.ignored:
            yield skipped("punching", f"loads[{index}]", "A point load has no size. Give it a region.", load.at)


def _probes(plan: Plan) -> Array:
    """Return points all over the slab that spans, and beside every line of support."""
    depth = plan.thickness.general
    spanning = plan.slab.buffer(-depth / 4).difference(plan.holders.outline(beams=True).buffer(2 * depth))
    steps = (np.arange(_PROBES) + 0.5) / _PROBES
    points = [plan.holders.points[:0]]
    for shape in plan.panels.shapes:
        (x0, y0, x1, y1), inside = shape.bounds, shapely.get_coordinates(shapely.point_on_surface(shape & spanning))
        points += [
            np.stack(np.meshgrid(x0 + steps * (x1 - x0), y0 + steps * (y1 - y0)), axis=-1).reshape(-1, 2),
            inside,
        ]
    for start, end in (side for leg in plan.holders.legs for side in leg.sides(2.1 * depth)):
        points.append(start + steps[:, None] * (end - start))
    every = np.concatenate(points)
    return every[shapely.intersects_xy(spanning, every)]


def _panels(basis: Basis, examined: Sequence[Examined], source: str) -> Iterator[Check]:
    """Every part of every panel needs bending on each face each way, shear and deflection."""
    panels, probes = basis.plan.panels, _probes(basis.plan)
    panel = panels.index_at(probes)
    reached = [(each, each.reaches(probes)) for each in examined]
    for name in ("bending", "shear", "deflection"):
        missed = np.zeros(len(probes), dtype=bool)
        for face, axis in _LAYERS:
            own = [
                found
                for each, found in reached
                if each.name == name and each.face in (None, face) and each.axis in (None, axis)
            ]
            missed |= ~np.any([np.zeros_like(missed), *own], axis=0)
        for index in np.unique(panel[missed]):
            places = probes[missed & (panel == index)]
            middle = places[np.linalg.norm(places - places.mean(axis=0), axis=1).argmin()]
            yield skipped(name, f"panel {panels.names[index]}", _reason(basis, name, source), middle)


def _reason(basis: Basis, name: str, source: str) -> str:
    if name == "deflection" and not basis.is_regular:
        return "The supports stand in no rows, and the rule for cracked stiffness needs strips. Check it by hand."
    if source == "plate":
        return "No section reaches this part of the slab. Check it by other means."
    return f"No design section of the {source} reaches this part of the slab. Use the plate."


def _members(plan: Plan, checks: Sequence[Check]) -> Iterator[Check]:
    """Every beam needs designing, and whatever holds the slab at a point needs punching."""
    for beam in plan.beams:
        yield skipped(
            "beam",
            beam.name,
            "Beams are not designed. The analysis gives their actions.",
            beam.shape.centroid.coords[0],
        )
    punched = {check.where for check in checks if check.name == "punching"}
    for column in (column for column in plan.columns if column.name not in punched):
        yield skipped("punching", column.name, "No method gave its actions.", column.centre)
    origin = np.array(plan.slab.bounds[:2])
    for point in singular_points(plan, exact_traces(plan, origin), origin):
        where = place(point[:2])
        if point.cause == SUPPORT_END and point.exponent < 1:
            reason = "Its reaction is singular. Check it by hand, or model it as a column."
            yield skipped("punching", f"wall end or corner at {where}", reason, point[:2])
        elif point.cause == "point support":
            yield skipped("punching", f"point support at {where}", "It has no size. Model it as a column.", point[:2])
