"""Bending strength, minimum steel and crack control across design sections."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import shapely
from scipy.optimize import brentq

from codecheck.actions.records import CHANGE, Bending, Section
from codecheck.as3600 import bending, cracking
from codecheck.as3600.deflection import cracked_section
from codecheck.as3600.materials import flexural_tensile_strength
from codecheck.basis import Basis
from codecheck.checks import FAIL, UNCHECKED, Check, SteelNeeded, judged
from slabmodel.patterns import AXES
from slabmodel.shapes import left_of
from slabmodel.steel import FACES, Makeup

_SLIGHT = 0.1  # of the cracking moment: a face with less than this needs no bars


@lru_cache(maxsize=4096)
def _strength(fc: float, area: float, d: float, ductility: Any, edition: Any, fsy: float) -> bending.Bending:
    return bending.bending_strength.__wrapped__(fc, area, d, ductility, edition, fsy)  # type: ignore[attr-defined]


class Face:
    """One face of a design section."""

    def __init__(self, basis: Basis, action: Bending, face: int) -> None:
        self.basis, self.action, self.face, self.section = basis, action, face, action.section
        self.sign, self.axis = 1 - 2 * face, action.section.axis
        self.demand = max(self.sign * float(action.design[face]), 0.0)
        self.parts = [
            (makeup, makeup.layers[face][self.axis], length) for makeup, length in self.section.makeups.items()
        ]
        self.provided = sum(layer.area * length for _, layer, length in self.parts) / self.section.width

    @property
    def counts(self) -> bool:
        """Whether the face is in tension enough to need bars. Twisting alone counts only where it is designed for."""
        location = self.section.station.location
        primary = location != CHANGE and (location == "peak") == (self.face == 0)
        moment = self.demand if primary else self.sign * float(self.action.plain[self.face])
        modulus = sum(length * makeup.thickness**2 / 6 for makeup, _, length in self.parts)
        slight = _SLIGHT * 1000 * flexural_tensile_strength(self.basis.fc) * modulus
        return moment > (0.0 if location == "peak" and primary else slight)

    def strength(self, makeup: Makeup, area: float | None = None) -> bending.Bending:
        """Return a makeup's strength per metre with its own steel, or with another area."""
        layer, basis = makeup.layers[self.face][self.axis], self.basis
        area, d = layer.area if area is None else area, makeup.depth(self.face, self.axis)
        ductility = layer.ductility if layer.bars else "L" if basis.steel.has_class_l else "N"
        return _strength(basis.fc, area, d, ductility, basis.code.edition, basis.design.fsy)

    def capacity(self, area: float | None = None) -> float:
        """Return the design capacity right across, in kNm."""
        return sum(length * self.strength(makeup, area).capacity for makeup, _, length in self.parts)

    def for_strength(self) -> float:
        """Return the even spread of steel that just carries the demand, or infinity if it would not be ductile."""
        most = min(bending.DUCTILE_KU / self.strength(makeup, 100.0).ku * 100 for makeup, _, _ in self.parts)
        if self.capacity(most) < self.demand:
            return math.inf
        return (
            float(brentq(lambda area: self.capacity(area) - self.demand, 0, most, xtol=0.01))
            if self.demand > 1e-6
            else 0.0
        )

    def minimum(self) -> float:
        """Return the mean steel for minimum strength."""
        basis = self.basis
        support: Any = "columns" if basis.is_flat else "four sides" if basis.one_way is None else "one way"
        areas = (
            length
            * bending.minimum_steel(basis.fc, m.thickness, m.depth(self.face, self.axis), support, basis.design.fsy)
            for m, _, length in self.parts
        )
        return sum(areas) / self.section.width

    def judged(self, name: str, clause: str, demand: float, capacity: float, unit: str, *working: str) -> Check:
        """Return a check at this face."""
        where = f"{self.section.where}, {FACES[self.face]}"
        return judged(
            name, where, self.section.centre, self.basis.code.clause(clause), demand, capacity, unit, *working
        )


def faces_of(basis: Basis, actions: Sequence[Bending]) -> list[Face]:
    """Return the faces that need bars."""
    faces = (
        Face(basis, action, face)
        for action in actions
        if action.section.station.strip.kind != "frame"
        for face in (0, 1)
    )
    return [face for face in faces if face.counts]


def steel_needed(face: Face) -> SteelNeeded:
    """Return the steel for strength, and the minimum: for strength, or for shrinkage less the other face's steel."""
    design, station, width = face.basis.design, face.section.station, face.section.width
    minimum, strength = face.minimum(), face.for_strength()
    if face.face == 0:
        shrinkage = (
            n
            * (
                cracking.shrinkage_steel(m.thickness, design.crack_control, design.restrained, True)
                - m.layers[1][face.axis].area
            )
            for m, _, n in face.parts
        )
        minimum = max(minimum, sum(shrinkage) / width)
    x, y = face.section.centre.tolist()
    areas = strength, minimum, max(strength, minimum), face.provided
    return SteelNeeded(
        station.strip.name,
        station.span.number,
        station.location,
        FACES[face.face],
        x,
        y,
        width,
        face.sign * face.demand / width,
        *areas,
    )


def bending_check(face: Face, needed: SteelNeeded) -> Check:
    """Check strength. With no steel in the floor yet, only a slab that is too thin fails."""
    working = [f"M* = {face.demand:.1f} kNm across {face.section.width:.2f} m, from {face.action.source}"]
    for makeup, layer, length in face.parts:
        found, d = face.strength(makeup), 1000 * makeup.depth(face.face, face.axis)
        steel = f"Ast = {layer.area:.0f} mm2/m Class {layer.ductility}" if layer.bars else "no steel"
        working.append(
            f"{length:.2f} m with {steel}, d = {d:.1f} mm: ku = {found.ku:.3f}, "
            f"phi = {found.phi:.2f}, phi Muo = {found.capacity:.2f} kNm/m"
        )
    too_thin = math.isinf(needed.for_strength)
    working.append(
        "The slab is too thin: kuo would pass 0.36" if too_thin else f"Strength needs {needed.for_strength:.0f} mm2/m"
    )
    given = face.basis.steel.is_given or too_thin
    return face.judged("bending", "8.1", face.demand, face.capacity() if given else math.nan, "kNm", *working)


def detail_checks(face: Face) -> Iterator[Check]:
    """Check the steel that a face has: its amount, ductility, spacing and service stress."""
    basis, design, width = face.basis, face.basis.design, face.section.width
    parts = [part for part in face.parts if part[1].bars]
    if not parts:
        return
    if face.section.station.location != CHANGE:
        yield face.judged(
            "minimum steel",
            "9.1.1",
            face.minimum(),
            face.provided,
            "mm2/m",
            "Ast/(b d) must reach k (D/d)^2 f'ct.f/fsy",
        )
    ku = max(face.strength(makeup).ku for makeup, _, _ in parts)
    if face.demand > 0.6 * face.capacity() or ku <= bending.DUCTILE_KU:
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
    for axis, direction in enumerate(AXES):
        primary = basis.one_way in (None, axis)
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


def column_head_checks(basis: Basis, actions: Sequence[Bending]) -> Iterator[Check]:
    """Check that a quarter of a flat slab's hogging moment is carried within the column's width plus 2 D."""
    for action in actions if basis.is_flat and basis.steel.is_given else ():
        station, axis = action.section.station, action.section.axis
        stop = {"start": station.span.first, "end": station.span.last}.get(station.location)
        if station.strip.kind != "frame" or stop is None or stop.kind != "column" or action.plain[1] >= 0:
            continue
        across = left_of(station.strip.band.axis)
        column = min(
            basis.plan.columns,
            key=lambda c: (round(abs(c.centre[axis] - stop.centre), 1), math.dist(c.centre, action.section.centre)),
        )
        middle = np.where(np.arange(2) == axis, station.s + (-1e-4 if station.is_end else 1e-4), column.centre)
        reach = (column.reach(across) + column.soffit) * across
        near = Section(station, basis.steel.along(shapely.LineString([middle - reach, middle + reach])))
        if near.makeups:
            face = Face(basis, action._replace(section=near), 1)
            words = f"A quarter of {-action.plain[1]:.1f} kNm, within {near.width:.2f} m"
            found = face.judged("steel over column", "9.1.2", -action.plain[1] / 4, face.capacity(), "kNm", words)
            yield replace(found, where=f"{column.name}, {found.where}", x=column.centre[0], y=column.centre[1])


def worst_of_each(checks: Sequence[Check]) -> list[Check]:
    """Keep each strip's worst check of each kind, with any other that fails."""
    worst: dict[tuple[str, str], Check] = {}
    for check in checks:
        key = check.name, check.where.partition(",")[0]
        if key not in worst or check.status == UNCHECKED or check.utilisation > worst[key].utilisation:
            worst[key] = check
    kept = {id(check) for check in worst.values()}
    return [check for check in checks if id(check) in kept or check.status == FAIL]
