"""What the plan of one face shows: a typical bar of each group, the width that it is spread over, and a label."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from codecheck.basis.development import AT_EDGE
from codecheck.reinforcing.laid import Laid
from codecheck.reinforcing.reinforce import Reinforced
from codecheck.reinforcing.schedule import BarMark, Schedule
from slabmodel.basics.directions import Face
from slabmodel.basics.shapes import Array, Geometry, left_of, segments, unit
from slabmodel.floor import plan_for
from slabmodel.plan.plan import Plan
from slabmodel.plan.steel import steel_of
from slabwright._plots import marks
from slabwright._plots.bars.labels import Label, Labeller

_BUSY = 30  # groups

KEY = (
    "Each group is drawn as one typical bar, dotted where a thin line shows the width that it is spread over. A label "
    "gives its mark, number, size, spacing and length in mm.\nA tick at a bar's end is a cog. Lengths include cogs "
    "and laps; where they vary, the longest is given. Dashed lines are fitments."
)


class Shown(NamedTuple):
    """Groups of bars that share a label."""

    face: Face
    layer: str
    bars: list[Geometry]
    is_fitments: bool
    widths: list[Geometry]  # with ticks at their ends
    dot: Geometry | None
    label: Label


def title_of(found: Reinforced, face: Face, part: str = "") -> str:
    """Return a plan's heading, which says if the floor does not pass."""
    makeups = steel_of(plan_for(found.floor)).everywhere
    covers = sorted({round(1000 * layer.cover) for each in makeups for layer in each.layers[face] if layer.bars})
    outer = " or ".join(sorted({each.outer.word for each in makeups}))
    laying = f" Cover {' or '.join(map(str, covers))} mm, with the {outer} bars outermost." if covers else ""
    return f"{found.floor.name}: {face.word} steel{part}.{laying}\n{found.checks.verdict}"


def text_height(plan: Plan) -> float:
    """Return the height of capitals, in m: a hundred and fiftieth of the floor, within what suits its bays."""
    return float(np.clip(np.ptp(np.reshape(plan.slab.bounds, (2, 2)), axis=0).max() / 150, 0.06, 0.17))


def sheets_of(schedule: Schedule, face: Face) -> dict[str, set[str]]:
    """Return the marks on each plan of a face, by what its title adds. A busy face has a plan for each direction."""
    own = [row for row, laid in zip(schedule, schedule.inner, strict=True) if laid.face is face]
    if sum(row.member == "slab" for row in own) <= _BUSY:
        return {"": {row.mark for row in own}}
    along_y = {row.mark for row in own if row.layer == f"{face.word} y"}
    return {", but for the slab's y bars": {row.mark for row in own} - along_y, ", the slab's y bars": along_y}


def shown_on(plan: Plan, schedule: Schedule, chosen: Collection[str], height: float) -> list[Shown]:
    """Return the groups that have some marks, with labels that are clear of each other."""
    together = defaultdict(list)
    for row, laid in zip(schedule, schedule.inner, strict=True):
        is_at_support = row.member != "slab" and row.member not in {beam.name for beam in plan.beams}
        if row.mark in chosen:
            together[(row.member, row.mark[0], row.size) if is_at_support else row.mark].append((row, laid))
    in_beam, drawn = Counter[tuple[str, Face, bool]](), []
    for own in together.values():
        row, laid = own[0]
        lines = [each.line for _, each in own]
        if any(beam.name == row.member for beam in plan.beams) and not row.mark.startswith("S") and not laid.legs:
            is_whole = laid.line.length > 0.99 * next(
                beam.shape.length for beam in plan.beams if beam.name == row.member
            )
            in_beam[key := (row.member, laid.face, is_whole)] += is_whole
            lines = [laid.line.offset_curve((-0.5 * in_beam[key] if is_whole else 0.6) * height)]
        drawn.append((own, lines, _width(plan, laid, height)))
    every = [line for _, lines, widths in drawn for line in (*lines, *widths[:1])]
    labeller = Labeller(height, [*every, *shapely.get_parts(plan.slab.boundary)], marks.solids(plan))
    found = []
    for own, lines, widths in sorted(drawn, key=lambda each: each[1][0].length):
        row, laid = own[0]
        label = labeller.place(_words([row for row, _ in own], laid), lines[0])
        cogs = list(_cogs(plan, lines[0], height)) if laid.across and laid.cogs else []
        dot = shapely.get_point(shapely.shortest_line(lines[0], laid.across), 0) if laid.across else None
        found.append(Shown(laid.face, row.layer, [*lines, *cogs], bool(laid.legs), widths, dot, label))
    return found


def _words(rows: Sequence[BarMark], laid: Laid) -> str:
    row = rows[0]
    mark = row.mark if len(rows) == 1 else f"{row.mark}-{rows[-1].mark[1:]}"
    if laid.legs:
        return f"{mark} {row.size}-{row.spacing:g}" + (f", {laid.legs} legs" if laid.legs > 2 else "")
    if row.layer.startswith("integrity"):
        return f"{mark} {row.number}{row.size} each way"
    spacing = "" if np.isnan(row.spacing) else f"-{row.spacing:g}"
    length = f"{1000 * row.longest:.0f}" + (" max" if row.longest - row.shortest > 0.05 else "")
    member = "" if row.member == "slab" else f" ({row.member}{', sides' if row.layer == 'sides' else ''})"
    return f"{mark} {row.number}{row.size}{spacing} \u00d7 {length}{member}"


def _tick(point: Array, way: Array, size: float) -> Geometry:
    return shapely.LineString([point - size * way, point + size * way])


def _width(plan: Plan, laid: Laid, height: float) -> list[Geometry]:
    if laid.across is None:
        return []
    start, end = laid.across.coords
    along = unit(np.subtract(end, start))
    return [laid.across, *(_tick(np.array(point), unit(along + left_of(along)), height / 2) for point in (start, end))]


def _cogs(plan: Plan, line: Geometry, height: float) -> Iterator[Geometry]:
    ((start, end),) = segments(line)
    for point, way in ((start, unit(start - end)), (end, unit(end - start))):
        if plan.slab.distance(shapely.Point(point + AT_EDGE * way)) > 0:  # no prepared test, which threads cannot share
            inside = point - height / 3 * way
            yield shapely.LineString([inside, inside + height * left_of(unit(end - start))])
