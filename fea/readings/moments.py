"""Design moments for the bars, as Wood-Armer means across sliding sections."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np
import shapely

from fea.readings.sliding import Sections, Stretches, sections_along, stretches_of
from fea.readings.wood_armer import MomentFields
from meshes.triangles.slab_mesh import SlabMesh
from slabmodel.basics.directions import Axis, Face
from slabmodel.basics.shapes import Array, segments
from slabmodel.loading.envelope import Choices
from slabmodel.plan.makeup import Makeup
from slabmodel.sliding.tracks import CLASS_L_SECTION, SECTION, TrackLayout

_STRETCHES = 16  # to the width of a section
_CLASS_L_STRETCHES = 6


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


def sliding_moments(fields: MomentFields, choices: Choices, layout: TrackLayout) -> Iterator[SlidingMoments]:
    """Yield the design moments across each layer of bars."""
    for angle, alike in groupby(crossings_of(fields.mesh, layout), attrgetter("angle")):
        field = fields.over(choices, angle, tight=True)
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
