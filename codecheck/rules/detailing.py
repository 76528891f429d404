"""Minimum steel, bar spacing and crack control."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from codecheck.actions.records import CHANGE, Bending, HeadMoment, Section
from codecheck.as3600 import bending, cracking
from codecheck.as3600.deflection import cracked_section
from codecheck.basis import Basis
from codecheck.checks import FAIL, UNCHECKED, Check, judged
from codecheck.rules.flexure import Face, gross_cracking_moment, slight_moment
from slabmodel.patterns import AXES
from slabmodel.shapes import left_of

_MAY_CRACK = 0.5  # of the cracking moment: away from a peak, a section with more than this needs minimum steel


def detail_checks(face: Face) -> Iterator[Check]:
    """Check the steel that a face has: its amount, ductility, spacing and service stress."""
    basis, design, width = face.basis, face.basis.design, face.section.width
    parts = [part for part in face.parts if part[1].bars]
    if not parts:
        return
    cracking_moment = sum(length * gross_cracking_moment(basis, makeup) for makeup, _, length in face.parts)
    if face.section.station.location != CHANGE or face.demand > _MAY_CRACK * cracking_moment:
        yield face.judged(
            "minimum steel",
            "9.1.1",
            face.minimum(),
            face.provided,
            "mm2/m",
            "Ast/(b d) must reach k (D/d)^2 f'ct.f/fsy",
        )
    ku = max(face.strength(makeup).ku for makeup, _, _ in parts)
    if face.demand > bending.ductility_threshold(basis.code.edition) * face.capacity() or ku <= bending.DUCTILE_KU:
        yield face.judged("ductility", "8.1.5", ku, bending.DUCTILE_KU, "", "kuo, with no compression steel counted")
    spacing, most = max(
        ((layer.spacing or math.nan, cracking.maximum_spacing(m.thickness)) for m, layer, _ in parts),
        key=lambda pair: np.nan_to_num(pair[0] / pair[1], nan=np.inf),
    )
    words = "Steel given as an area has no spacing to check" if math.isnan(spacing) else "The lesser of 2 D and 300 mm"
    yield face.judged("bar spacing", "9.5.1", 1000 * spacing, 1000 * most, "mm", words)
    modulus = basis.plan.modulus / 1000
    depths = [(m.depth(face.face, face.axis), layer.area, length) for m, layer, length in parts]
    resisting = (
        sum(length * area * (d - cracked_section(area, d, modulus).axis / 3) for d, area, length in depths) / 1000
    )
    short, full = (max(face.sign * float(moments[face.face]), 0.0) for moments in (face.action.short, face.action.full))
    yield face.judged(
        "steel stress",
        "9.5.1",
        full / resisting,
        0.8 * design.fsy,
        "MPa",
        f"{full / width:.2f} kNm/m under G + Q, cracked",
    )
    if design.crack_control != "minor":
        limit = min(
            cracking.steel_stress_limit(
                layer.diameter, layer.spacing, m.thickness, design.crack_width, basis.code.edition, design.fsy
            )
            for m, layer, _ in parts
        )
        yield face.judged(
            "crack width",
            "9.5.1",
            short / resisting,
            limit,
            "MPa",
            f"{short / width:.2f} kNm/m under short-term load, cracked",
        )


def shrinkage_checks(basis: Basis) -> Iterator[Check]:
    """Check both faces' steel together, wherever each direction has least to spare."""
    design, steel = basis.design, basis.steel
    spots = shapely.get_coordinates(shapely.point_on_surface(steel.faces(basis.plan.slab)))
    is_one_way = basis.one_way is not None and basis.bars_follow_rows
    for axis, direction in enumerate(AXES):
        primary = not is_one_way or basis.one_way == axis
        words = (
            f"{design.crack_control.capitalize()} control in a "
            f"{'primary' if primary else 'secondary'} direction, both faces together"
        )
        found = [
            judged(
                "shrinkage steel",
                f"bars along {direction}",
                spot,
                basis.code.clause("9.5.3"),
                cracking.shrinkage_steel(makeup.thickness, design.crack_control, design.restrained, primary),
                sum(layers[axis].area for layers in makeup.layers) if steel.is_given else math.nan,
                "mm2/m",
                words,
            )
            for spot, makeup in zip(spots, steel.everywhere, strict=True)
        ]
        yield max(found, key=lambda check: check.utilisation if steel.is_given else check.demand)


def column_head_checks(basis: Basis, heads: Sequence[HeadMoment]) -> Iterator[Check]:
    """Check that a quarter of a flat slab's hogging moment is carried within the column's width plus 2 D."""
    for column, station, angle, moment in heads if basis.steel.is_given else ():
        band = station.band
        across, offset = left_of(band.axis), band.local(np.array(column.centre))[1]
        middle = band.origin + (station.s + (-1e-4 if station.is_end else 1e-4)) * band.axis + offset * across
        reach = (column.reach(across) + column.soffit) * across
        near = Section(station, basis.steel.along(shapely.LineString([middle - reach, middle + reach]), angle))
        quarter = np.array([0.0, -moment / 4])
        if near.makeups and moment / 4 > sum(n * slight_moment(basis, m) for m, n in near.makeups.items()):
            face = Face(basis, Bending(near, quarter, quarter, quarter, quarter, ""), 1)
            words = f"A quarter of {moment:.1f} kNm, within {near.width:.2f} m"
            found = face.judged("steel over column", "9.1.2", moment / 4, face.capacity(), "kNm", words)
            yield replace(found, where=f"{column.name}, {found.where}", x=column.centre[0], y=column.centre[1])


def worst_of_each(checks: Sequence[Check]) -> list[Check]:
    """Keep each strip's worst check of each kind, with any other that fails."""
    worst: dict[tuple[str, str], Check] = {}
    for check in checks:
        key = check.name, check.where.partition(", ")[0]
        if key not in worst or check.status == UNCHECKED or check.utilisation > worst[key].utilisation:
            worst[key] = check
    kept = {id(check) for check in worst.values()}
    return [check for check in checks if id(check) in kept or check.status == FAIL]
