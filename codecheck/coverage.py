"""What must be checked, listed from the geometry alone. Whatever no check reached is reported as unchecked."""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np
import shapely

from codecheck.basis.basis import Basis
from codecheck.basis.combinations import mixed_cases
from codecheck.demands.records import Examined
from codecheck.outcomes import Check, skipped
from meshes.outlines.layout import exact_traces
from meshes.outlines.singular import SUPPORT_END, singular_points
from slabmodel.basics.directions import LAYERS
from slabmodel.basics.shapes import Array, overlap
from slabmodel.basics.wording import place
from slabmodel.plan.plan import Plan

_PROBES = 8  # across a panel


def left_over(basis: Basis, examined: Sequence[Examined], source: str) -> Iterator[Check]:
    """Yield an entry for everything that needs a check and has none. `source` is where the actions came from."""
    yield from _panels(basis, examined, source)
    yield from _bearings(basis.plan, [each for each in examined if each.name == "punching"])
    for beam in (beam for beam in basis.plan.beams if source != "plate" or not beam.table.width):
        reason = "Beams are checked with actions from the plate." if beam.table.width else "It has no width and depth."
        yield skipped("beam", beam.name, reason, beam.shape.centroid.coords[0])
    for index, line in enumerate(basis.plan.releases):
        reason = "Its dowels or keys are not designed. A section along it gives the shear that they carry."
        yield skipped("joint", f"releases[{index}]", reason, line.interpolate(0.5, normalized=True).coords[0])
    for index in (index for index, load in enumerate(basis.plan.floor.loads) if load.moment):
        reason = "Its moment is in the slab's actions, but not the fixing that passes it on. Design that by hand."
        yield skipped("couple", f"loads[{index}]", reason, basis.plan.floor.loads[index].at or ())
    for case in basis.cases.omitted:
        yield skipped(
            "strength", f"case {case}", "No entry of design.combinations has it. Add one, or list it as ignored."
        )
    for case in mixed_cases(basis.plan, basis.cases):
        reason = (
            "It has an upward load or a settlement, which would be factored up with the rest even where it helps. "
            "Put that in a case of its own, and list it in design.permanent."
        )
        yield skipped("strength", f"case {case}", reason)


def _probes(plan: Plan) -> Array:
    """Return points all over the slab that spans, and beside every line of support."""
    depth = plan.thickness.general
    spanning = plan.slab.buffer(-depth / 4).difference(plan.holders.outline(beams=True).buffer(2 * depth))
    steps = (np.arange(_PROBES) + 0.5) / _PROBES
    points = [plan.holders.points[:0]]
    for shape in plan.panels.shapes:
        (x0, y0, x1, y1), inside = (
            shape.bounds,
            shapely.get_coordinates(shapely.point_on_surface(overlap(shape, spanning))),
        )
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
    reached = [(each, each.reaches(probes)) for each in examined if each.name != "punching"]
    for name in ("bending", "shear", "deflection"):
        missed = np.zeros(len(probes), dtype=bool)
        for face, axis in LAYERS:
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
        return (
            "The supports stand in no rows, and the rule for cracked stiffness needs strips. Use the cracked analysis."
        )
    if name == "deflection" and basis.hinge:
        return f"{basis.hinge} is a joint in a span, which the clause cannot take. Use the cracked analysis."
    if source == "plate":
        return "No section reaches this part of the slab. Check it by other means."
    return f"No design section of the {source} reaches this part of the slab. Use the plate."


def _bearings(plan: Plan, examined: Sequence[Examined]) -> Iterator[Check]:
    """Whatever bears on the slab at a point needs punching: columns, point supports, wall ends and point loads."""
    origin = np.array(plan.slab.bounds[:2])
    wanted = [(column.name, column.centre) for column in plan.columns]
    wanted += [(f"loads[{index}]", load.at) for index, load in plan.spread_loads if load.force and load.at]
    for point in singular_points(plan, exact_traces(plan, origin), origin):
        if (point.cause == SUPPORT_END and point.exponent < 1) or point.cause == "point support":
            wanted.append((f"{point.cause} at {place(point[:2])}", point[:2]))
    points = np.reshape([at for _, at in wanted], (-1, 2))
    reached = np.any([np.zeros(len(points), dtype=bool), *(each.reaches(points) for each in examined)], axis=0)
    for where, at in compress(wanted, ~reached):
        yield skipped("punching", where, "No perimeter goes round it. Check it by hand.", at)
