"""Design moments for the bars, as Wood-Armer means across sliding sections."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np
import shapely

from fea.elements.plate import onto_axes
from fea.elements.reference import QUADRATIC, values
from fea.probes.twisting import design_sizes, linear_weights
from fea.readings.sliding import Sections, Stretches, sections_along, stretches_of
from fea.solution import Solution
from meshes.triangles.slab_mesh import SlabMesh
from slabmodel.basics.directions import Axis, Face
from slabmodel.basics.shapes import Array, segments
from slabmodel.loading.envelope import Choices
from slabmodel.plan.makeup import Makeup
from slabmodel.sliding.tracks import CLASS_L_SECTION, SECTION, TrackLayout

_STRETCHES = 16  # to the width of a section
_CLASS_L_STRETCHES = 6


class MomentField:
    """The envelope of the Wood-Armer moments for bars at one angle, anywhere on the slab.

    It holds the extremes of the linear quantities at each triangle's nodes. Under any one pattern those are
    quadratic in the triangle, so that interpolating them is exact.
    """

    def __init__(self, solution: Solution, choices: Choices, angle: float, tight: bool = False) -> None:
        """A `tight` field costs more. It finds the slight moments of a face that is mostly in compression."""
        slots, self._weights = solution.system.slots, linear_weights(tight)
        in_xy = self._weights @ onto_axes(angle)

        def respond(weights: Array) -> Array:
            nodal = solution.states(weights)[slots.moment.transpose(1, 0, 2).ravel()]  # (component triangle node, load)
            return (in_xy @ nodal.reshape(3, -1)).reshape(-1, weights.shape[1])

        self._extremes = choices.extremes(respond, solution.block).values.reshape(-1, len(slots.moment), 6)

    def means(self, stretches: Stretches) -> Array:
        """Return the size of each design moment along stretches, as (bottom or top, x or y bars, stretch)."""
        shapes = values(QUADRATIC, stretches.reference)  # (stretch, point, node)
        at_points = np.array([np.einsum("sn,spn->sp", each[stretches.triangle], shapes) for each in self._extremes])
        sizes = design_sizes(at_points.reshape(2, len(self._weights), -1))
        return sizes.reshape(2, 2, len(shapes), -1).mean(axis=-1)


@dataclass(frozen=True, eq=False)
class SlidingMoments:
    """Every sliding section across one layer of bars: those of a `face`, along an `axis` at an `angle`."""

    angle: float
    face: Face
    axis: Axis
    sections: Sections
    makeups: list[Makeup]
    kind: Array  # (stretch,): which makeup it has
    is_clear: Array  # (stretch,): of the supports
    demands: Array  # (x or y bars, stretch): kNm/m on this face

    def mean(self, per_stretch: Array) -> Array:
        """Return the mean of a moment across each section. Within a support's faces the slab takes none."""
        return self.sections.mean(per_stretch * self.is_clear)

    @cached_property
    def moment(self) -> Array:
        """The size of each section's design moment, in kNm/m."""
        return np.maximum(self.mean(self.demands[self.axis]), 0.0)


class Crossings(NamedTuple):
    """The tracks across the bars along one `axis` at an `angle`, and the sections of each face that has such bars."""

    angle: float
    axis: Axis
    stretches: Stretches
    makeups: list[Makeup]
    kind: Array
    is_clear: Array
    sections: dict[Face, Sections]


def crossings_of(mesh: SlabMesh, layout: TrackLayout) -> Iterator[Crossings]:
    """Yield the sections across the bars each way, for each angle that the floor's bars have."""
    steel = layout.steel
    finest = CLASS_L_SECTION / _CLASS_L_STRETCHES if steel.has_class_l else SECTION / _STRETCHES
    for angle in steel.angles:
        solids = layout.solids(angle)
        breaks = np.concatenate([steel.changes, segments(solids)])
        shapely.prepare(solids)
        for axis in Axis:
            stretches = stretches_of(mesh, layout, layout.for_bending(angle, axis), breaks, finest)
            makeups, kind = steel.kinds_at(stretches.middles)
            by_face = {face: _sections(stretches, layout, makeups, kind, angle, face, axis) for face in Face}
            sections = {face: own for face, own in by_face.items() if len(own.home)}
            is_clear = ~shapely.intersects_xy(solids, stretches.middles)
            yield Crossings(angle, axis, stretches, makeups, kind, is_clear, sections)


def sliding_moments(solution: Solution, choices: Choices, layout: TrackLayout) -> Iterator[SlidingMoments]:
    """Yield the design moments across each layer of bars."""
    for angle, alike in groupby(crossings_of(solution.system.mesh, layout), attrgetter("angle")):
        field = MomentField(solution, choices, angle, tight=True)
        for each in alike:
            demands = field.means(each.stretches)
            for face, sections in each.sections.items():
                yield SlidingMoments(
                    angle, face, each.axis, sections, each.makeups, each.kind, each.is_clear, demands[face]
                )


def _sections(
    stretches: Stretches, layout: TrackLayout, makeups: list[Makeup], kind: Array, angle: float, face: Face, axis: Axis
) -> Sections:
    """Return the sections where a face's bars lie at this angle: narrow ones where they are Class L."""
    shares = np.array([CLASS_L_SECTION if each.layers[face][axis].ductility == "L" else SECTION for each in makeups])
    elsewhere = np.array([each.angles[face] != angle for each in makeups])
    return sections_along(
        stretches, layout, lambda home, at: layout.widths(at, shares[kind[home]]), -1 * elsewhere[kind]
    )
