"""What is asked of the supports themselves: that they push, that they stand on something, and integrity steel."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import shapely

from codecheck.actions.records import Transfer
from codecheck.as3600.shear import integrity_steel
from codecheck.basis import Basis
from codecheck.checks import Check, judged, skipped
from codecheck.connections.statics import crossing
from slabmodel.bars import bar_area
from slabmodel.columns import PlacedColumn
from slabmodel.combinations import formula
from slabmodel.members import Upright, sides
from slabmodel.plan import Plan
from slabmodel.shapes import SNAP, axes_at, left_of

_LEAST_PULL = 0.5  # kN


def wholes(plan: Plan) -> list[list[str]]:
    """Return the names of the supports that act as one: all the pieces of a straight wall, with its columns."""
    shapes = {column.name: column.head for column in plan.columns}
    groups = {support.name: [support.name] for support in plan.supports if support.vertical}
    legs = plan.holders.walls
    lines = shapely.linestrings(np.reshape([leg.ends for leg in legs], (-1, 2, 2)))
    links = [
        (legs[one].name, legs[other].name)
        for one, other in shapely.STRtree(lines).query(lines, "dwithin", distance=2 * SNAP).T
        if abs(legs[one].along @ legs[other].along) > 0.99
    ]
    pairs = shapely.STRtree(lines).query(np.array(list(shapes.values()), dtype=object), "intersects").T
    for first, second in links + [(list(shapes)[column], legs[leg].name) for column, leg in pairs]:
        if groups[first] is not groups[second]:
            both = groups[first] + groups[second]
            groups |= dict.fromkeys(both, both)
    return list({id(group): group for group in groups.values()}.values())


def uplift_checks(basis: Basis, reactions: Mapping[str, list[Transfer]]) -> Iterator[Check]:
    """List each support that must pull the slab down as a whole. `reactions` are under the loadings for stability."""
    centres = {support.name: support.centre for support in basis.plan.supports}
    for group in ([name for name in group if name in reactions] for group in wholes(basis.plan)):
        least = []
        for own in zip(*(reactions[name] for name in group), strict=False):
            by_panel = np.sum([each.parts[0] for each in own], axis=0)
            least.append(
                (sum(each.base[0] for each in own) + np.minimum(by_panel, 0).sum(), formula(own[0].combination.factors))
            )
        force, loading = min(least, default=(0.0, ""))
        if force < -_LEAST_PULL:
            reason = (
                f"It must pull the slab down with {-force:.1f} kN, under {loading}. The analysis assumes that it can. "
                "Tie the slab down for that force, or add weight or back span."
            )
            yield skipped("uplift", " + ".join(group), reason, centres[group[0]])


def hanging_supports(plan: Plan) -> Iterator[Check]:
    """List the walls and columns that have a storey above and none below."""
    walls = zip((bearing for bearing in plan.bearings if bearing.kind == "wall"), plan.floor.walls, strict=True)
    members: list[tuple[str, tuple[float, float], Upright, str]] = [
        *((column.name, column.centre, column.table, "force, at and size") for column in plan.columns),
        *((wall.name, wall.centre, table, "line_load, line and width") for wall, table in walls),
    ]
    for name, centre, table, keys in members:
        if table.above and not table.below:
            reason = (
                "It has a storey above and none below, yet it is taken to hold the slab up. If it stands on the slab, "
                f"remove it and give what it carries under [[loads]], with {keys}. "
                "If it goes on down, give below."
            )
            yield skipped("support", name, reason, centre)


def integrity_checks(basis: Basis, reactions: Mapping[str, list[Transfer]]) -> Iterator[Check]:
    """Check the bottom steel that would hang the slab from a column after it had punched.

    A column in a wall needs none, nor does one with beams both ways, which are listed as unchecked themselves.
    """
    holders = basis.plan.holders
    for column in basis.plan.columns if basis.code.edition == 2018 else ():
        legs = [leg for leg in holders.legs if shapely.dwithin(shapely.LineString(leg.ends), column.head, SNAP)]
        ways = np.reshape([leg.along for leg in legs], (-1, 2))
        if any(not leg.is_beam for leg in legs) or (len(legs) > 1 and np.linalg.matrix_rank(ways, tol=0.5) == 2):
            continue
        if column.name in reactions:
            yield _integrity(
                basis, column, crossing(basis, column.footprint, np.array(column.centre), [column.name], reactions)
            )
        else:
            yield skipped("integrity steel", column.name, "No frame gives its reaction. Use the plate.", column.centre)


def _integrity(basis: Basis, column: PlacedColumn, transfers: Sequence[Transfer]) -> Check:
    reaction = max(each.base[0] + np.maximum(each.parts[0], 0).sum() for each in transfers)
    table, faces, of_mat = column.table, 0, 0.0
    angle = basis.steel.at(np.array([column.centre]))[0].angles[0]
    for axis, outward in ((axis, side * way) for axis, way in enumerate(axes_at(angle)) for side in (-1, 1)):
        beyond = column.centre + (column.reach(outward) + 2 * column.slab_thickness) * outward
        if shapely.intersects_xy(basis.plan.slab, *beyond):
            half = (sides(table)[0] / 2 if table.diameter else column.shaft_reach(left_of(outward))) * left_of(outward)
            face = column.centre + (column.shaft_reach(outward) + SNAP) * outward
            through = basis.steel.along(shapely.LineString([face - half, face + half]), angle)
            faces, of_mat = faces + 1, of_mat + sum(n * makeup.layers[0][axis].area for makeup, n in through.items())
    added = faces * bar_area(table.integrity_bars) if table.integrity_bars else 0.0
    needed = integrity_steel(max(reaction, 0.0), basis.design.fsy)
    working = [
        f"2 N*/(phi fsy) for N* = {reaction:.1f} kN",
        f"Through the column at {faces} faces: {of_mat:.0f} mm2 of bottom steel and {added:.0f} mm2 of integrity_bars",
    ]
    if needed > of_mat + added and faces:
        count = max(math.ceil((needed - of_mat) / faces / bar_area("1N20")), 2)
        working.append(f'Give the column integrity_bars = "{count}N20", which run through it each way')
    provided = of_mat + added if basis.steel.is_given else math.nan
    return judged(
        "integrity steel", column.name, column.centre, basis.code.clause("9.2.2"), needed, provided, "mm2", *working
    )
