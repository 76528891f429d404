"""The bottom steel that would hang the slab from a column after it had punched: AS 3600:2018 Clause 9.2.2."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from codecheck.as3600.shear import integrity_steel
from codecheck.basis.basis import Basis
from codecheck.connections.areas import Area, joined, support_areas
from codecheck.connections.statics import crossing
from codecheck.demands.records import Transfer
from codecheck.outcomes import Check, judged, skipped
from slabmodel.basics.directions import Axis, Face
from slabmodel.basics.shapes import SNAP, Array, Geometry, areas_of, axes_at, left_of, overlap, unit
from slabmodel.parts.bars import bar_area, read_counted
from slabmodel.parts.beams import Beam
from slabmodel.parts.members import sides
from slabmodel.placed.chains import Link, chains_of
from slabmodel.placed.columns import PlacedColumn, shape_of
from slabmodel.placed.openings import solid_slab, turns_a_corner
from slabmodel.plan.concentrated import is_compact, stacked_loads
from slabmodel.plan.overhangs import between_supports
from slabmodel.plan.plan import Plan

_NEAR_A_BEAM = 0.4  # the cosine of the angle between a span and a beam that ties it, which allows for skew grids


class _Stub(NamedTuple):
    """A column, or a wall that is as short as one. `bars` is the area added through it each way, in mm2."""

    area: Area
    head: Geometry
    shaft: Geometry
    bars: float


class Integrity(NamedTuple):
    """The check of some `supports` that stand together, and the area in mm2 that they lack each way."""

    check: Check
    supports: tuple[str, ...] = ()
    lacking: float = 0.0


def integrity_checks(basis: Basis, reactions: Mapping[str, list[Transfer]]) -> Iterator[Integrity]:
    """Check each column and short wall. One with a beam in every span needs none, nor does a column in a long wall."""
    plan = basis.plan
    tying = [chain for chain in chains_of(plan.beams) if all(_ties(link.beam.table) for link in chain)]
    tying += [[Link(beam, 0.0, False)] for beam in plan.beams if not beam.table.width]
    for stub in _stubs(plan) if basis.code.edition == 2018 else ():
        area = stub.area
        if _has_beams_all_round(plan, stub, tying):
            continue
        if all(name in reactions for name in area.supports):
            stacked = [patch for patch in stacked_loads(plan) if patch.intersects(stub.head)]
            over = areas_of(overlap(shapely.union_all([stub.head, *stacked]), plan.slab))
            yield _check(basis, stub, crossing(basis, over, area.centre, area.supports, reactions))
        else:
            yield Integrity(
                skipped("integrity steel", area.name, "No frame gives its reaction. Use the plate.", area.centre)
            )


def _ties(beam: Beam) -> bool:
    """Return whether a beam has fitments and two continuous bottom bars. With no bars yet, it is taken to."""
    return not beam.has_bars or bool(beam.fitments and sum(each.number for each in read_counted(beam.bottom)) >= 2)


def _has_beams_all_round(plan: Plan, stub: _Stub, chains: Sequence[Sequence[Link]]) -> bool:
    """Return whether, every way that the slab spans from a support, a beam runs near it to another support."""
    if not chains:
        return False
    centre, own = stub.area.centre, stub.head.buffer(2 * SNAP)
    lines = (
        shapely.line_merge(shapely.union_all([link.beam.shape for link in chain], grid_size=SNAP / 10))
        for chain in chains
    )
    held, ways = plan.holders.outline(beams=False).difference(own), []
    for line in (line for line in lines if line.intersects(own)):
        others = [beam.shape for beam in plan.beams if not beam.shape.intersects(own)]
        for arm in shapely.get_parts(line.difference(own)):
            if arm.dwithin(own, SNAP) and shapely.dwithin(arm, [held, *others], SNAP).any():
                ways += [
                    unit(np.array(arm.interpolate(at).coords[0]) - centre)
                    for at in (0, arm.length)
                    if arm.interpolate(at).dwithin(own, SNAP)
                ]
    if len(ways) < 2 or np.linalg.matrix_rank(np.array(ways), tol=0.5) < 2:
        return False
    around = axes_at(np.arange(0, 360, 10.0))[0].T
    reach = shapely.minimum_bounding_radius(own) + 4 * plan.thickness.general
    spans = shapely.intersects_xy(between_supports(plan).intersection(plan.slab), centre + reach * around)
    return bool(((around[spans] @ np.transpose(ways)).max(axis=1) > _NEAR_A_BEAM).all())


def _stubs(plan: Plan) -> Iterator[_Stub]:
    """Yield the columns and walls, joined where they touch. Idealised supports are left out."""
    bars = {column.name: column.table.integrity_bars for column in plan.columns}
    bars |= {each.name: each.wall.integrity_bars for each in plan.bearings if each.wall}
    if not bars:
        return
    areas = support_areas(plan)
    shapes = [area.shape for area in areas]
    heads = {area.name: area.column.head if area.column else area.shape for area in areas}
    shafts = heads | {column.name: _shaft(column) for column in plan.columns}
    for area in joined(areas, shapely.STRtree(shapes).query(shapes, "dwithin", distance=SNAP)):
        given = [bars[name] for name in area.supports if name in bars]
        if given and (area.column or _stands_alone(plan, area.shape)):
            head, shaft = (shapely.union_all([each[name] for name in area.supports]) for each in (heads, shafts))
            yield _Stub(area, head, shaft, max(bar_area(each) if each else 0.0 for each in given))


def _shaft(column: PlacedColumn) -> Geometry:
    if column.table.diameter:
        return shapely.Point(column.centre).buffer(sides(column.table)[0] / 2, quad_segs=90)
    return shape_of(column.table, column.centre, column.table.angle)


def _stands_alone(plan: Plan, shape: Geometry) -> bool:
    """Return whether walls are short, and do not run right across the slab as those of a one-way strip do."""
    around = shape.convex_hull.buffer(plan.thickness.general, join_style="mitre")
    return is_compact(plan, shape) and turns_a_corner(around, solid_slab(plan.slab))


def _reach(shape: Geometry, centre: Array, way: Array) -> float:
    return float(((shapely.get_coordinates(shape) - centre) @ way).max())


def _check(basis: Basis, stub: _Stub, transfers: Sequence[Transfer]) -> Integrity:
    reaction = max(each.force + np.maximum(each.force_by_panel, 0).sum() for each in transfers)
    centre, faces, of_mat = stub.area.centre, 0, 0.0
    angle, clear = basis.steel.at(centre[None])[0].angles[Face.BOTTOM], 2 * basis.plan.thickness.general
    for axis, side in product(Axis, (-1, 1)):
        outward = side * axes_at(angle)[axis]
        beyond = centre + (_reach(stub.head, centre, outward) + clear) * outward
        if shapely.intersects_xy(basis.plan.slab, *beyond):
            middle = centre + (_reach(stub.shaft, centre, outward) + SNAP) * outward
            face = [middle + _reach(stub.shaft, centre, way) * way for way in (left_of(outward), -left_of(outward))]
            through = basis.steel.along(shapely.LineString(face), angle)
            faces += 1
            points = np.linspace(face[0], face[1], 9)
            developed = basis.development.shares(
                Face.BOTTOM, axis, points, *basis.steel.kinds_at(points), shifted=False
            ).mean()
            of_mat += developed * sum(length * each.layers[Face.BOTTOM][axis].area for each, length in through.items())
    added, needed = faces * stub.bars, integrity_steel(max(reaction, 0.0), basis.design.fsy)
    working = [
        f"2 N*/(phi fsy) for N* = {reaction:.1f} kN",
        f"Through it at {faces} faces: {of_mat:.0f} mm2 of bottom steel and {added:.0f} mm2 of integrity_bars",
    ]
    if needed > of_mat + added and faces:
        count = max(math.ceil((needed - of_mat) / faces / bar_area("1N20")), 2)
        working.append(f'Give it integrity_bars = "{count}N20", which run through it each way')
    provided = of_mat + added if basis.steel.is_given else math.nan
    clause = basis.code.clause("9.2.2")
    check = judged("integrity steel", stub.area.name, centre, clause, needed, provided, "mm2", *working)
    return Integrity(check, tuple(stub.area.supports), max(needed - of_mat - added, 0.0) / faces if faces else 0.0)
