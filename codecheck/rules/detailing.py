"""Minimum steel, bar spacing and crack control."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from codecheck.as3600 import bending, cracking
from codecheck.as3600.deflection import cracked_section
from codecheck.basis.basis import Basis
from codecheck.demands.records import BendingAction, HeadMoment
from codecheck.demands.sections import CHANGE, Section
from codecheck.outcomes import FAIL, UNCHECKED, Check, judged
from codecheck.rules.flexure import FaceDesign, as_anchored, gross_cracking_moment, slight_moment
from slabmodel.basics.directions import Axis, Face
from slabmodel.basics.shapes import left_of
from slabmodel.placed.columns import PlacedColumn
from slabmodel.plan.makeup import Layer, Makeup

MAY_CRACK = 0.5  # of the cracking moment: away from a peak, a section with more than this needs minimum steel


def detail_checks(design: FaceDesign) -> Iterator[Check]:
    """Check the steel that a face has: its amount, ductility, spacing and service stress."""
    if any(layer.bars for _, layer, _ in design.parts):
        yield from _minimum_steel(design)
        yield from _ductility(design)
        yield _spacing(design)
        yield from _stresses(design)


def _with_bars(design: FaceDesign) -> list[tuple[Makeup, Layer, float]]:
    return [(makeup, layer, length) for makeup, layer, length in design.parts if layer.bars]


def _minimum_steel(design: FaceDesign) -> Iterator[Check]:
    cracking_moment = sum(length * gross_cracking_moment(design.basis, makeup) for makeup, _, length in design.parts)
    if design.section.station.location != CHANGE or design.demand > MAY_CRACK * cracking_moment:
        words = ["Ast/(b d) must reach k (D/d)^2 f'ct.f/fsy"]
        words += [f"Bars stop nearby, so only {design.developed:.0%} of them are developed"] * (
            design.developed < 0.995
        )
        yield design.judged(
            "minimum steel", "9.1.1", design.minimum(), design.provided * design.developed, "mm2/m", *words
        )


def _ductility(design: FaceDesign) -> Iterator[Check]:
    ku = max(design.strength(makeup).ku for makeup, _, _ in _with_bars(design))
    is_hard_worked = design.demand > bending.ductility_threshold(design.basis.code.edition) * design.capacity()
    if is_hard_worked or ku <= bending.DUCTILE_KU:
        yield design.judged("ductility", "8.1.5", ku, bending.DUCTILE_KU, "", "kuo, with no compression steel counted")


def _spacing(design: FaceDesign) -> Check:
    parts = _with_bars(design)
    pairs = [(layer.spacing or math.nan, cracking.maximum_spacing(makeup.thickness)) for makeup, layer, _ in parts]
    spacing, most = max(pairs, key=lambda pair: np.nan_to_num(pair[0] / pair[1], nan=np.inf))
    words = "Steel given as an area has no spacing to check" if math.isnan(spacing) else "The lesser of 2 D and 300 mm"
    return design.judged("bar spacing", "9.5.1", 1000 * spacing, 1000 * most, "mm", words)


def _stresses(design: FaceDesign) -> Iterator[Check]:
    """Check the steel's stress in a cracked section: against yield, and where cracks matter, for their width."""
    basis, conditions, width = design.basis, design.basis.design, design.section.width
    per_stress = 0.0  # kNm for each MPa in the steel
    for makeup, layer, length in _with_bars(design):
        d = makeup.depth(design.face, design.axis)
        lever = d - cracked_section(layer.area, d, basis.plan.modulus / 1000).axis / 3
        per_stress += length * layer.area * lever
    per_stress /= 1000
    short, full = design.stretching(design.action.short), design.stretching(design.action.full)
    words = f"{full / width:.2f} kNm/m under G + Q, cracked"
    yield design.judged("steel stress", "9.5.1", full / per_stress, 0.8 * conditions.fsy, "MPa", words)
    if conditions.crack_control != "minor":
        rules = conditions.crack_width, basis.code.edition, conditions.fsy
        limit = min(
            cracking.steel_stress_limit(layer.diameter, layer.spacing, makeup.thickness, *rules)
            for makeup, layer, _ in _with_bars(design)
        )
        words = f"{short / width:.2f} kNm/m under short-term load, cracked"
        yield design.judged("crack width", "9.5.1", short / per_stress, limit, "MPa", words)


def shrinkage_checks(basis: Basis) -> Iterator[Check]:
    """Check both faces' steel together, wherever each direction has least to spare."""
    design, steel, clause = basis.design, basis.steel, basis.code.clause("9.5.3")
    spots = shapely.get_coordinates(shapely.point_on_surface(steel.parts))
    is_one_way = basis.one_way is not None and basis.bars_follow_rows
    for axis in Axis:
        primary, where = not is_one_way or basis.one_way is axis, f"bars along {axis.word}"
        kind = "primary" if primary else "secondary"
        words = f"{design.crack_control.capitalize()} control in a {kind} direction, both faces together"
        found = []
        for spot, makeup in zip(spots, steel.everywhere, strict=True):
            needed = cracking.shrinkage_steel(makeup.thickness, design.crack_control, design.restrained, primary)
            provided = sum(makeup.layers[face][axis].area for face in Face) if steel.is_given else math.nan
            found.append(judged("shrinkage steel", where, spot, clause, needed, provided, "mm2/m", words))
        yield max(found, key=lambda check: check.utilisation if steel.is_given else check.demand)


def column_heads(basis: Basis, heads: Sequence[HeadMoment]) -> list[tuple[PlacedColumn, FaceDesign]]:
    """Return the top of the slab within each column's width plus 2 D, under a quarter of its frame's hogging."""
    columns, faces = [], []
    for column, station, angle, moment in heads:
        band = station.band
        across, offset = left_of(band.axis), band.local(np.array(column.centre))[1]
        reach = column.reach(across) + column.soffit
        narrow = station._replace(
            strip=replace(station.strip, band=replace(band, sides=(offset - reach, offset + reach)))
        )
        line = shapely.LineString(narrow._replace(s=station.s + (-1e-4 if station.is_end else 1e-4)).ends)
        near, quarter = Section(narrow, basis.steel.along(line, angle)), np.array([0.0, -moment / 4])
        if near.makeups and moment / 4 > sum(n * slight_moment(basis, m) for m, n in near.makeups.items()):
            columns.append(column)
            faces.append(FaceDesign(basis, BendingAction(near, quarter, quarter, quarter, quarter, ""), Face.TOP))
    return list(zip(columns, as_anchored(basis, faces), strict=True))


def column_head_check(column: PlacedColumn, face: FaceDesign) -> Check:
    """Check that a quarter of a flat slab's hogging moment is carried over its column."""
    words = f"A quarter of {4 * face.demand:.1f} kNm, within {face.section.width:.2f} m"
    found = face.judged("steel over column", "9.1.2", face.demand, face.capacity(), "kNm", words)
    return replace(found, where=f"{column.name}, {found.where}", x=column.centre[0], y=column.centre[1])


def worst_of_each(checks: Sequence[Check]) -> list[Check]:
    """Keep each strip's worst check of each kind, with any other that fails."""
    worst: dict[tuple[str, str], Check] = {}
    for check in checks:
        key = check.name, check.where.partition(", ")[0]
        if key not in worst or check.status == UNCHECKED or check.utilisation > worst[key].utilisation:
            worst[key] = check
    kept = {id(check) for check in worst.values()}
    return [check for check in checks if id(check) in kept or check.status == FAIL]
