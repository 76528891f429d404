"""The greatest design moments of each panel, on a floor of any layout."""

from dataclasses import dataclass, field

import numpy as np

from fea.readings.moments import sliding_moments
from fea.readings.sliding import greatest_of_each
from fea.readings.wood_armer import MomentFields
from fea.solution import Solution
from slabmodel.basics.tables import Rows
from slabmodel.loading.envelope import Choices
from slabmodel.sliding.layer_map import Canvas, LayerMap
from slabmodel.sliding.tracks import TrackLayout


@dataclass(frozen=True)
class DesignMoment:
    """A panel's greatest Wood-Armer mean for the `bars` of one face, across a section centred on (`x`, `y`).

    The x bars lie at `angle`. Hogging is negative.
    """

    panel: str
    face: str
    bars: str
    angle: float = field(metadata={"unit": "degrees"})
    moment: float = field(metadata={"unit": "kNm/m"})
    x: float = field(metadata={"unit": "m"})
    y: float = field(metadata={"unit": "m"})
    width: float = field(metadata={"unit": "m"})


def design_moments(solution: Solution, choices: Choices) -> tuple[Rows[DesignMoment], LayerMap]:
    """Return the table, and a map of the greatest moment of any section through each place."""
    plan, rows = solution.system.plan, []
    layout = TrackLayout(plan)
    canvas = Canvas(layout)
    for found in sliding_moments(MomentFields(solution), choices, layout):
        sections, sign = found.sections, found.face.sign
        canvas.paint(found.face, found.axis, sections.stretches.middles, sections.greatest_over(found.moment))
        panel = plan.panels.index_at(sections.centres)
        for each in greatest_of_each(panel, found.moment):
            layer = found.face.word, found.axis.word, found.angle
            numbers = np.array([sign * found.moment[each] + 0.0, *sections.centres[each], sections.width[each]])
            rows.append((panel[each], DesignMoment(str(plan.panels.names[panel[each]]), *layer, *numbers.tolist())))
    title = f"{plan.floor.name}: design moments, as means across sliding sections\n{choices.name}"
    return Rows(row for _, row in sorted(rows, key=lambda pair: pair[0])), canvas.finished(title, "kNm/m")
