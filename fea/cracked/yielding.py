"""Where the bars have yielded. The law keeps them elastic, so the deflection there is too small.

Stress at a point means nothing beside a column, so it is judged across the sliding sections.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from fea.cracked.plate import CrackedPlate, Reached
from fea.cracked.sections import layer_section, yield_moment
from fea.elements.plate import onto_axes
from fea.elements.reference import QUADRATIC, values
from fea.readings.moments import Crossings, crossings_of
from fea.readings.sliding import greatest_of_each
from slabmodel.basics.directions import Face
from slabmodel.basics.shapes import Array
from slabmodel.basics.wording import place
from slabmodel.loading.wood_armer import sagging
from slabmodel.sliding.tracks import TrackLayout


@dataclass(frozen=True)
class Yielded:
    """A panel's worst section for the `bars` of one face: its mean moment, and the most that it takes elastically."""

    stage: str
    panel: str
    face: str
    bars: str
    has_bars: bool
    moment: float = field(metadata={"unit": "kNm/m"})
    limit: float = field(metadata={"unit": "kNm/m"})
    x: float = field(metadata={"unit": "m"})
    y: float = field(metadata={"unit": "m"})

    def __str__(self) -> str:
        what = f"the {self.face} {self.bars} bars have yielded"
        if not self.has_bars:
            what = f"the {self.face} face has cracked where it has no {self.bars} bars"
        return (
            f"In {self.stage!r}, {what}, in panel {self.panel} at {place((self.x, self.y))}: {self.moment:.1f} kNm/m "
            f"against {self.limit:.1f}. The true deflection is greater than that found. Add steel there."
        )


class YieldGauge:
    """The sliding sections of a cracked plate."""

    def __init__(self, plate: CrackedPlate) -> None:
        self._plan, self._system = plate.plan, plate.elastic.system
        self._crossings = list(crossings_of(self._system.mesh, TrackLayout(plate.plan)))

    def yielded(self, stages: Sequence[Reached]) -> list[Yielded]:
        """Return each panel's worst section for each layer, over some stages."""
        worst: dict[tuple[str, str, str], Yielded] = {}
        for crossings in self._crossings:
            for each in (each for stage in stages for each in self._in_stage(crossings, stage)):
                known = worst.setdefault((each.panel, each.face, each.bars), each)
                if each.moment / each.limit > known.moment / known.limit:
                    worst[each.panel, each.face, each.bars] = each
        return sorted(worst.values(), key=lambda each: -each.moment / each.limit)

    def _in_stage(self, crossings: Crossings, reached: Reached) -> Iterable[Yielded]:
        stretches, axis = crossings.stretches, crossings.axis
        nodal = onto_axes(crossings.angle) @ reached.state[self._system.slots.moment]  # (triangle, component, node)
        moments = np.einsum(
            "scn,sn->cs", nodal[stretches.triangle], values(QUADRATIC, stretches.reference.mean(axis=1))
        )
        for face, sections in crossings.sections.items():
            design = sagging(face.sign * moments[axis], face.sign * moments[axis.other], moments[2])
            demand = sections.mean(design * crossings.is_clear)
            limits, has_bars = self._limits(crossings, face, reached)[:, crossings.kind]
            limit = sections.mean(limits)
            over = np.flatnonzero(demand > limit)
            panel = self._plan.panels.index_at(sections.centres[over])
            for index in greatest_of_each(panel, (demand / limit)[over]):
                section, name = over[index], str(self._plan.panels.names[panel[index]])
                layer = face.word, axis.word, bool(has_bars[sections.home[section]])
                numbers = np.array([demand[section], limit[section], *sections.centres[section]])
                yield Yielded(reached.stage.name or "", name, *layer, *numbers.tolist())

    def _limits(self, crossings: Crossings, face: Face, reached: Reached) -> Array:
        """Return each makeup's limit, the greater of its moments at cracking and at yield, and whether it has bars."""
        modulus, found = self._plan.modulus, []
        stress = min(each.conditions.cracking_stress for each in reached.path)
        for makeup in crossings.makeups:
            cracking = layer_section(makeup, face, crossings.axis, modulus).section_modulus
            yielding = yield_moment(makeup, face, crossings.axis, modulus, self._plan.floor.design.fsy)
            found.append((max(cracking * stress, yielding), yielding > 0))
        return np.array(found).T
