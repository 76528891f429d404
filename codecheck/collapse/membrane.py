"""Compressive membrane action in a restrained strip: the rigid-plastic theory of Park and Gamble."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from codecheck.as3600.bending import CRUSHING_STRAIN, bending_factor, stress_block
from codecheck.as3600.editions import CodeName, Edition
from codecheck.collapse.hinges import first_limit
from codecheck.collapse.strengths import Held
from codecheck.collapse.strips import OneWayStrip
from slabmodel.basics.arguments import Quantity
from slabmodel.basics.directions import Axis, Direction, Face
from slabmodel.basics.errors import NotApplicableError, RequestError
from slabmodel.basics.shapes import Array, as_quantity
from slabmodel.basics.tables import Tabular, frozen
from slabmodel.basics.units import LENGTH, Measure
from slabmodel.basics.wording import Factors
from slabmodel.floor import Floor
from slabmodel.parts.bars import STEEL_MODULUS
from slabmodel.plan.makeup import Makeup

_IN_COMPRESSION = 0.6


class Curve(NamedTuple):
    """The strip at a series of midspan deflections in m. `axial` is in kN/m; the rest are factors."""

    deflection: Array
    axial: Array
    phi: Array
    nominal: Array
    design: Array


@dataclass(frozen=True)
class MembraneAction(Tabular):
    """Factors on the scaled loads of a restrained strip at a midspan `deflection`. The table is of its `curve`.

    `bending` is the design factor with membrane action, `plain` is that without, and `shear` is what shear allows.
    `factor` is the lesser of `bending` and `shear`, as `governs` says.
    """

    loading: str
    deflection: float
    axial: float
    phi: float
    nominal: float
    bending: float
    plain: float
    shear: float
    factor: float
    governs: str
    warnings: tuple[str, ...]
    curve: Curve = field(repr=False, compare=False)

    def _columns(self) -> dict[str, Any]:
        headings = "deflection (mm)", "axial force (kN/m)", "phi", "nominal factor", "design factor"
        return dict(zip(headings, (1000 * self.curve.deflection, *self.curve[1:]), strict=True))


def compression_factor(plain: float, axial: Array, balanced: float) -> Array:
    """Return the capacity factor, which falls from that in plain bending to 0.6 at the balanced force.

    AS 3600:2009 Table 2.2.2. For 2018 this takes the lower of that table's two values in compression.
    """
    return _IN_COMPRESSION + (plain - _IN_COMPRESSION) * np.clip(1 - axial / max(balanced, 1e-9), 0, 1)


def resistance(
    floor: Floor, makeups: list[Makeup], axis: Axis, span: float, stiffness: float, deflection: Array, edition: Edition
) -> Array:
    """Return the axial force, and the nominal and design values of m + m' - n delta, per metre.

    `makeups` are at midspan and at an end. The derivation is in the manual's page on collapse.
    """
    fc, fsy, depth = floor.concrete.fc or 0.0, floor.design.fsy, makeups[0].thickness
    alpha, gamma = stress_block(fc, edition)
    block = 1000 * alpha * gamma * fc  # kN/m for each metre of neutral-axis depth
    layers = [makeup.layers[face][axis] for face, makeup in zip(Face, makeups, strict=True)]
    tensions = [layer.area * fsy / 1000 for layer in layers]
    give = span / (1000 * floor.concrete.modulus * depth) + 2 / max(stiffness, 1e-300)  # shortening per unit force
    rise = np.maximum(depth - deflection / 2 - sum(tensions) / block, 0)  # of the arch, with no thrust in it
    axial = rise / (2 / block + span * give / (4 * deflection))
    nominal, design = -axial * deflection, np.zeros_like(axial)
    for layer, tension in zip(layers, tensions, strict=True):
        d, axis_depth = depth - layer.inset, (axial + tension) / block
        moment = block * axis_depth * (depth - gamma * axis_depth) / 2 + tension * (d - depth / 2)
        balanced = block * d * CRUSHING_STRAIN / (CRUSHING_STRAIN + fsy / STEEL_MODULUS) - tension
        plain = bending_factor(tension / block / d, layer.ductility, edition)
        nominal += moment
        design += compression_factor(plain, axial, balanced) * (moment - axial * deflection / 2)
    return np.array([axial, nominal, design])


def membrane_action(
    floor: Floor,
    stiffness: Quantity,
    loads: Factors | None = None,
    *,
    held: Held = None,
    deflection: Quantity | None = None,
    shear: Quantity | None = None,
    direction: Direction = "x",
    code: CodeName = "AS3600:2018",
) -> MembraneAction:
    """Return the strength of one reinforced span whose ends can neither turn nor spread freely.

    `stiffness` resists spreading at each end, in kN/m per metre of width. The design load is taken at a midspan
    `deflection` of half the thickness unless given. The other arguments are those of `strip_capacity`.
    """
    strip = OneWayStrip(floor, direction, loads, held, None, None, code)
    joints, s, band = strip.model.joints, strip.places.s, strip.model.band
    if (
        len(joints) != 2
        or not all(joint.Kbc for joint in joints)
        or s[0] < joints[0].s - 1e-6
        or s[-1] > joints[1].s + 1e-6
    ):
        raise NotApplicableError("Membrane action needs one span with both ends built in. Model the span on its own.")
    span, middle = s[-1] - s[0], int(np.abs(s - (s[0] + s[-1]) / 2).argmin())
    along = (s - s[0]) / span
    sagging = strip.moments - np.outer(1 - along, strip.moments[0]) - np.outer(along, strip.moments[-1])
    free = sagging / strip.widths[:, None]  # a simple span's moment per metre, as (station, held or scaled)
    makeups = strip.strengths.steel.at(np.array([band.point(at) for at in strip.places.inside[[middle, 0, -1]]]))
    makeups = [makeup.towards(band.plan.grid.angle) for makeup in makeups]
    uneven = (
        makeups[1] != makeups[2]
        or floor.zones
        or np.ptp(strip.widths) > 1e-6
        or strip.limits[:, Face.BOTTOM].min() < strip.limits[middle, Face.BOTTOM] - 1e-9
    )
    if uneven or free[middle, 1] <= 0 or (free[middle] < 0.999 * free.max(axis=0) - 1e-9).any():
        raise NotApplicableError(
            "The theory needs a uniform strip, with like ends, that hinges at midspan. Use strip_capacity."
        )
    spring = as_quantity(stiffness, "stiffness", Measure("kN/m/m"))
    chosen = floor.slab.thickness / 2 if deflection is None else as_quantity(deflection, "deflection", LENGTH)
    if not 0 < chosen <= floor.slab.thickness:
        raise RequestError(f"deflection is in m, above zero and within the thickness, not {deflection!r}.")
    steps = np.append(np.linspace(0.01, 1, 100) * floor.slab.thickness, chosen)
    axial, *resisted = resistance(floor, makeups[:2], band.axis, span, spring, steps, strip.strengths.code.edition)
    nominal, design = (np.array(resisted) - free[middle, 0]) / free[middle, 1]
    plain = (strip.limits[middle, Face.BOTTOM] + strip.limits[0, Face.TOP]) / strip.widths[0] - free[middle, 0]
    simple = strip.shears - (strip.moments[-1] - strip.moments[0]) / span  # the end moments are equal at collapse
    by_shear = first_limit(
        simple[:, 0], simple[:, 1], strip.shear_limits(shear, strip.moments[:, 1])[:, None].repeat(2, axis=1)
    )[0]
    curve = Curve(steps, axial, resisted[1] / resisted[0], nominal, design)  # whose last point is the chosen one
    bending = float(design[-1])
    if curve.phi[-1] <= _IN_COMPRESSION + 1e-9:
        strip.warnings += ("The thrust passes the balanced force, so the steel may not yield as the theory assumes.",)
    return MembraneAction(
        loading=strip.loading,
        deflection=float(steps[-1]),
        axial=float(axial[-1]),
        phi=float(curve.phi[-1]),
        nominal=float(nominal[-1]),
        bending=bending,
        plain=float(plain / free[middle, 1]),
        shear=by_shear,
        factor=min(bending, by_shear),
        governs="shear" if by_shear < bending else "bending",
        warnings=strip.warnings,
        curve=Curve(*(frozen(column[:-1]) for column in curve)),
    )
