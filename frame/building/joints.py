"""Each support's restraint and critical sections, by the three methods."""

import math
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, get_args

import numpy as np

from frame.building.band import FrameBand, Leg
from frame.building.sections import inertias, parallel_legs, thickness_at
from frame.building.supports import Seat
from slabmodel.basics.shapes import SNAP
from slabmodel.placed.columns import PlacedColumn
from slabmodel.placed.stiffness import rectangle_torsion, storey_stiffness

FrameMethod = Literal["jirsa", "aci318", "as3600"]
METHODS = get_args(FrameMethod)


@dataclass(frozen=True)
class Joint:
    """A support's constants, in m and kNm/rad.

    `c1` and `c2` are its size along and across the frame, and `C` the torsion constant of the members
    that join the slab to a column. 1/`Kbc` = 1/`Kc` + 1/`Kt`, where `Kc` is that of both storeys. The
    critical sections are `before` and `after` the centre by those distances.
    """

    name: str
    s: float = field(metadata={"unit": "m"})
    c1: float = field(metadata={"unit": "m"})
    c2: float = field(metadata={"unit": "m"})
    C: float = field(metadata={"unit": "m4"})
    Kc: float = field(metadata={"unit": "kNm/rad"})
    Kt: float = field(metadata={"unit": "kNm/rad"})
    Kbc: float = field(metadata={"unit": "kNm/rad"})
    below_share: float
    before: float = field(metadata={"unit": "m"})
    after: float = field(metadata={"unit": "m"})


class Arm(NamedTuple):
    """The member that twists on one side of a column."""

    span: float
    constant: float
    beam: Leg | None


def aci_torsion(width: float, depth: float) -> float:
    """Return ACI 318's approximation to the torsion constant of a rectangle."""
    short, long = sorted((width, depth))
    return (long - 0.63 * short) * short**3 / 3


def cross_beam(band: FrameBand, s: float, reach: float, offset: float) -> Leg | None:
    """Return the beam that crosses the frame within `reach` of a distance, and passes an offset."""
    for leg in band.legs:
        near = abs(leg.s - s) <= reach + (leg.beam.table.width or 0) / 2 + SNAP
        if leg.runs_across and near and leg.ends[:, 1].min() < offset < leg.ends[:, 1].max():
            return leg
    return None


def _width_on_slab(band: FrameBand, s: float, c1: float) -> float:
    return min(s + c1 / 2, band.band.end) - max(s - c1 / 2, band.band.start)


def arms(band: FrameBand, column: PlacedColumn, s: float, method: str) -> list[Arm]:
    """Return the torsion members: the cross beam with its flanges, or else slab as wide as the column."""
    plan, c1 = band.plan, 2 * column.reach(band.band.axis)
    rectangle = aci_torsion if method == "aci318" else rectangle_torsion
    found = []
    for side, span in zip((-1, 1), band.cross_spans, strict=True):
        if not span:
            continue
        constant = rectangle(_width_on_slab(band, s, c1), column.soffit)
        if leg := cross_beam(band, s, c1 / 2, side * span / 4):
            section = leg.beam.section(leg.number, thickness_at(band, leg.s, side * span / 2.01))
            if section is None or leg.beam.table.GJ is not None:
                constant += 2 * (leg.beam.table.GJ or 0.0) / plan.modulus
            else:
                constant = max(section.torsion(rectangle), constant if method == "aci318" else 0.0)
        found.append(Arm(span, constant, leg))
    return found


def column_stiffness(band: FrameBand, column: PlacedColumn, method: str, joint_depth: float = 0) -> tuple[float, float]:
    """Return the stiffness of the storeys below and above, for bending along the frame."""
    table, turn = column.table, (column.axes @ band.band.axis) ** 2
    if method == "as3600" or table.rotation is not None:
        below, above = turn[turn > 1e-12] @ column.rotational[turn > 1e-12]
        return float(below), float(above)
    rigidity, half = column.modulus * float(turn @ column.inertias), column.slab_thickness / 2
    rigid = max(column.joint, joint_depth - half)
    flare = max(column.joint + column.flare - rigid, 0.0)
    # ACI 318 takes a column as rigid through the floor at its far end too. That floor is taken to be like this one.
    far_below, far_above = (
        length * (method == "aci318" and end == "fixed")
        for length, end in zip((half, rigid), table.far_end, strict=True)
    )
    return (
        storey_stiffness(rigidity, table.below, table.far_end[0], rigid, flare, far_below) if table.below else 0.0,
        storey_stiffness(rigidity, table.above, table.far_end[1], half, 0, far_above) if table.above else 0.0,
    )


def beside(band: FrameBand, s: float, reach: float) -> list[float]:
    """Return the distances just outside a support's faces, where the slab goes on."""
    return [at for at in (s - reach - SNAP, s + reach + SNAP) if band.band.start < at < band.band.end]


def joint_at(band: FrameBand, seat: Seat, spans: tuple[float, float], method: str) -> Joint:
    """Return a support's constants. `spans` are those before and after it, infinite at an overhang."""
    column, s = seat.column, seat.s
    lines = sum(bearing.rotational * length for bearing, length in seat.bearings)
    if column is None or seat.is_line:
        c1 = max((bearing.width for bearing, _ in seat.bearings), default=0.0)
        below, above = column_stiffness(band, column, method) if column else (0.0, 0.0)
        total, reach = lines + below + above, (0.7 if method == "as3600" else 1.0) * c1 / 2
        c2 = band.cut(s).length * seat.is_line
        return Joint(seat.name, s, c1, c2, math.nan, total, math.inf, total, math.nan, reach, reach)
    c1, c2 = 2 * column.reach(band.band.axis), 2 * column.reach(band.across)
    near = beside(band, s, c1 / 2)
    parallel = [leg for at in near for leg in parallel_legs(band, at) if abs(leg.offset) <= c2 / 2 + SNAP]
    depth = max([column.soffit, *(leg.beam.table.depth or 0.0 for leg in parallel)]) if method == "aci318" else 0.0
    below, above = column_stiffness(band, column, method, depth)
    members = arms(band, column, s, method)
    twist = sum(
        9 * band.plan.modulus * arm.constant / (arm.span * max(1 - c2 / arm.span, 1e-6) ** 3) for arm in members
    )
    if method == "aci318" and parallel:
        twist *= max(found.whole / found.slab for found in (inertias(band, at) for at in near))
    if method == "as3600":
        twist, reaches = math.inf, [0.7 * column.support_length(band.band.axis)] * 2
    elif method == "aci318":
        reaches = [_aci_face(band, column, span, math.inf in spans) for span in spans]
    else:
        reaches = [_centre_of_reaction(band, s, side, c1, c2, [] if parallel else members) for side in (-1, 1)]
    both = below + above
    combined = min(both, twist) if math.inf in (both, twist) else both * twist / (both + twist)
    constant = float(np.mean([arm.constant for arm in members]))
    return Joint(seat.name, s, c1, c2, constant, both, twist, combined, below / both if above else 1.0, *reaches)


def _aci_face(band: FrameBand, column: PlacedColumn, span: float, is_exterior: bool) -> float:
    """Return the face, within 0.175 of the span; at an exterior support, half way out along a capital."""
    reach = column.reach(band.band.axis)
    if is_exterior:
        reach = (reach + column.shaft_reach(band.band.axis)) / 2
    return min(reach, 0.175 * span)


def _centre_of_reaction(band: FrameBand, s: float, side: int, c1: float, c2: float, members: list[Arm]) -> float:
    """Return the centroid of shear spread evenly along the support's outline on one side."""
    faces = [
        (min(side * (arm.beam.s - s) + (arm.beam.beam.table.width or 0) / 2, c1 / 2), (arm.span - c2) / 2)
        for arm in members
        if arm.beam
    ]
    faces += [(0.0, 0.0)] * (2 - len(faces))
    outline = [(c1 / 2, c2), *faces, *(((face + c1 / 2) / 2, c1 / 2 - face) for face, _ in faces)]
    return max(float(np.average([at for at, _ in outline], weights=[length for _, length in outline])), 0.0)
