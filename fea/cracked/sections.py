"""The slab's transformed sections, whole and cracked, for a metre's width. Lengths are in m and moduli in kPa."""

import math
from typing import NamedTuple

import numpy as np

from slabmodel.basics.directions import LAYERS, Axis, Face
from slabmodel.basics.shapes import Array
from slabmodel.basics.units import KPA_PER_MPA
from slabmodel.parts.bars import STEEL_MODULUS
from slabmodel.plan.makeup import Makeup

_BARE = 0.02  # of its stiffness: what a face keeps when it cracks with no bars, so that there is an answer


class Transformed(NamedTuple):
    """A section in terms of concrete. Depths are from the face that is in compression.

    `warping` is its curvature for a unit strain of shrinkage, positive if that stretches the other face.
    """

    axis: float
    inertia: float
    warping: float


class LayerSection(NamedTuple):
    """What one layer of bars makes of the slab, under a moment that stretches its face."""

    flexibility: float  # 1/EI, uncracked
    warping: float  # the part that these bars cause
    added_flexibility: float  # once it is fully cracked
    added_warping: float
    section_modulus: float  # Z, uncracked


def _bars(makeup: Makeup, face: Face, axis: Axis) -> tuple[Array, Array]:
    """Return the areas (m2/m) and depths of a layer, and of the far face's two as they count in its direction."""
    own, far = makeup.layers[face][axis], makeup.layers[face.other]
    skews = [math.radians(makeup.angles[face] - makeup.angles[face.other] + 90 * (axis - way)) for way in Axis]
    areas = [own.area, *(layer.area * math.cos(skew) ** 2 for layer, skew in zip(far, skews, strict=True))]
    return np.array(areas) / 1e6, np.array([makeup.depth(face, axis), *(layer.inset for layer in far)])


def whole_section(thickness: float, areas: Array, depths: Array, ratio: float) -> Transformed:
    """Return the uncracked section, for a modular `ratio`."""
    added = (ratio - 1) * areas
    axis = (thickness**2 / 2 + added @ depths) / (thickness + added.sum())
    inertia = thickness**3 / 12 + thickness * (thickness / 2 - axis) ** 2 + added @ (depths - axis) ** 2
    return Transformed(axis, inertia, ratio * areas @ (depths - axis) / inertia)


def cracked_section(areas: Array, depths: Array, ratio: float) -> Transformed:
    """Return the section with no concrete in tension. The first of the bars are those of the cracked face."""
    added = ratio * areas
    axis = math.sqrt(added.sum() ** 2 + 2 * added @ depths) - added.sum()
    inertia = axis**3 / 3 + added @ (depths - axis) ** 2
    return Transformed(axis, inertia, added @ (depths - axis) / inertia)


def layer_section(makeup: Makeup, face: Face, axis: Axis, modulus: float) -> LayerSection:
    """Return one layer's section, for concrete of this effective modulus."""
    ratio, (areas, depths) = KPA_PER_MPA * STEEL_MODULUS / modulus, _bars(makeup, face, axis)
    whole = whole_section(makeup.thickness, areas, depths, ratio)
    cracked = cracked_section(areas, depths, ratio) if areas[0] else whole._replace(inertia=0.0)
    flexibility = 1 / (modulus * whole.inertia)
    return LayerSection(
        flexibility=flexibility,
        warping=ratio * areas[0] * (depths[0] - whole.axis) / whole.inertia,
        added_flexibility=1 / (modulus * max(cracked.inertia, _BARE * whole.inertia)) - flexibility,
        added_warping=cracked.warping - whole.warping,
        section_modulus=whole.inertia / (makeup.thickness - whole.axis),
    )


def layer_sections(makeups: list[Makeup], modulus: float) -> dict[str, Array]:
    """Return each property of `LayerSection` as (face, axis, makeup)."""
    table = np.array([[layer_section(makeup, face, axis, modulus) for makeup in makeups] for face, axis in LAYERS])
    return {name: table[..., index].reshape(2, 2, -1) for index, name in enumerate(LayerSection._fields)}


def yield_moment(makeup: Makeup, face: Face, axis: Axis, modulus: float, fsy: float) -> float:
    """Return the moment in kNm/m at which a layer first yields, for a strength in MPa. It is nil with no bars."""
    ratio, (areas, depths) = KPA_PER_MPA * STEEL_MODULUS / modulus, _bars(makeup, face, axis)
    if not areas[0]:
        return 0.0
    cracked = cracked_section(areas, depths, ratio)
    return KPA_PER_MPA * fsy * cracked.inertia / (ratio * (depths[0] - cracked.axis))
