"""Design actions from the plate model."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from codecheck.actions.deflections import plate_deflections
from codecheck.actions.sliding import add_sliding
from codecheck.actions.through_point import with_own_spans
from codecheck.basis.basis import Basis
from codecheck.basis.tipping import tipping_tables
from codecheck.demands.records import Actions, BendingAction, Examined, HeadMoment, ShearAction, Transfer, head_moments
from codecheck.demands.sections import loose_station, section_at, shear_stations, weakest
from fea.probes.wholes import forces_of
from fea.readings.stations import across, totals_at
from fea.readings.strips import governing_rows, survey
from fea.solution import Solution, StateEffects
from slabmodel.basics.directions import DIRECTIONS, Axis, Face, Sense
from slabmodel.basics.shapes import axes_at, left_of
from slabmodel.basics.wording import place
from slabmodel.loading.envelope import Choices
from slabmodel.placed.columns import PlacedColumn
from slabmodel.plan.strip_layout import frame_strip
from slabmodel.plan.strips import DesignStrip
from slabmodel.plan.wholes import wholes
from slabmodel.sliding.tracks import CLASS_L_SECTION, FRAME_SECTION, SECTION, TrackLayout

_FOR_BENDING, _FOR_SHEAR = 0.5, 0.9  # the share of a strip that an opening must leave
_SOURCE = "the plate's Wood-Armer total"


def plate_actions(basis: Basis, solution: Solution, deflections: bool) -> Actions:
    """Return the actions on every column and sliding section, and on a regular floor, on its strips.

    With `deflections`, a regular floor's panels have their uncracked ones too.
    """
    actions = Actions(transfers=_reactions(solution, basis.choices()))
    if basis.is_regular:
        directions = DIRECTIONS if basis.one_way is None else (basis.one_way.word,)
        strips = [strip for strip in basis.strips.values() if strip.lines and strip.direction in directions]
        on_rows = [strip for strip in strips if len(strip.lines) == 1] if basis.is_flat else []
        frames = [frame_strip(basis.plan, strip) for strip in on_rows]
        actions.stiffness = list(_bending(basis, solution, strips + frames))
        actions.shear = list(_shear(basis, solution, strips, frames))
        if deflections:
            worst = list(plate_deflections(basis, solution, actions.stiffness))
            actions.deflections = with_own_spans(basis, solution, worst)
            actions.examined += [Examined.over("deflection", each.region) for each in actions.deflections]
        if basis.bars_follow_rows:
            actions.bending = [action for action in actions.stiffness if action.section.share > _FOR_BENDING]
            actions.heads = list(head_moments(basis, actions.stiffness))
    add_sliding(basis, solution, actions)
    framed = {head.column.name for head in actions.heads}
    actions.heads += _heads(
        basis, solution, [each for each in basis.plan.columns if basis.is_flat and each.name not in framed]
    )
    actions.lifts = _lifts(basis, solution)
    actions.notes += [*_notes(basis), *_hold_downs(basis, solution)]
    return actions


def _notes(basis: Basis) -> Iterator[str]:
    by_strips = basis.is_regular and basis.bars_follow_rows
    yield (
        "Moments are Wood-Armer totals from an uncracked elastic plate, across "
        f"{'each strip and ' if by_strips else ''}"
        f"sections {SECTION} of the local span wide that slide over the whole floor. Each panel's worst are listed"
        + (", where they ask for more than a strip does." if by_strips else ".")
    )
    yield "A face whose moment is under a tenth of the cracking moment is taken to need no bars there."
    if basis.is_regular and not by_strips:
        yield "The bars are skew to the spans, so moments are resolved onto them, and strips do not check bending."
    if basis.steel.has_class_l:
        yield (
            f"Class L steel cannot redistribute, so its sliding sections are {CLASS_L_SECTION} of the span wide, "
            "and a strip takes its peak moment right across, where that is not singular."
        )


def _bending(basis: Basis, solution: Solution, strips: list[DesignStrip]) -> Iterator[BendingAction]:
    choices, thickness = basis.choices(), basis.plan.thickness.general
    places = survey(solution, choices, strips, 1.0, "slab_moment")[2]
    designed = len(places)
    places += [
        station
        for strip in strips
        if strip.kind != "frame"
        for span in strip.spans(1, thickness)
        for station in weakest(basis, strip, span)
    ]
    found = across(solution, choices, places, ["slab_moment"])
    plain = found.totals["slab_moment"]
    short, full = (basis.choices(each).extremes(found.effects).values for each in (basis.service[0], {"G": 1, "Q": 1}))
    for row in [*governing_rows(places[:designed], plain[:, :designed], found.width), *range(designed, len(places))]:
        section, design = section_at(basis, places[row]), found.wood_armer[:, row]
        if any(layers[section.axis].ductility == "L" for makeup in section.makeups for layers in makeup.layers):
            peak = found.peak[:, row] * section.width
            design = np.array([np.fmax(design, peak)[Sense.MAX], np.fmin(design, peak)[Sense.MIN]])
        if section.makeups:
            yield BendingAction(section, design, plain[:, row], short[:, row], full[:, row], _SOURCE)


def _shear(
    basis: Basis, solution: Solution, strips: list[DesignStrip], frames: list[DesignStrip]
) -> Iterator[ShearAction]:
    """Beside a wall or beam each strip takes its own shear. Beside a column the whole frame shares it.

    Where a strip cuts the end of a wall its shear is unbounded, and the sliding sections stand alone.
    """
    places = [station for strip in strips for station in shear_stations(basis, strip, ["line"])]
    places += [station for strip in frames for station in shear_stations(basis, strip, ["column", "point"])]
    found = totals_at(solution, basis.choices(), places, ["slab_shear", "slab_moment"])
    for row, station in enumerate(places):
        shear = float(np.abs(found["slab_shear"][:, row]).max())
        if not np.isnan(shear) and (section := section_at(basis, station)).share > _FOR_SHEAR:
            yield ShearAction(section, shear, found["slab_moment"][:, row], "the plate")


def _heads(basis: Basis, solution: Solution, columns: list[PlacedColumn]) -> Iterator[HeadMoment]:
    """Yield the hogging at each face of columns that stand in no frame, over the width that a frame would have."""
    layout, faces = TrackLayout(basis.plan), []
    for column in columns:
        angle = basis.steel.at(np.array([column.centre]))[0].angles[Face.TOP]
        for axis, side in product(Axis, (-1, 1)):
            outward = side * axes_at(angle)[axis]
            face = column.centre + (column.reach(outward) + 1e-4) * outward
            half = layout.widths(face[None], FRAME_SECTION)[0] / 2 * left_of(outward)
            station = loose_station(f"{axis.word}-frame", "frame", axis, np.array([face - half, face + half]), "start")
            faces.append((column, station, angle))
    moments = totals_at(solution, basis.choices(), [station for _, station, _ in faces], ["slab_moment"])["slab_moment"]
    for (column, station, angle), least in zip(faces, moments[Sense.MIN], strict=True):
        if least < 0:
            yield HeadMoment(column, station, angle, -float(least))


def _reactions(solution: Solution, choices: Choices) -> dict[str, list[Transfer]]:
    system = solution.system
    tables = list(
        choices.tables(StateEffects(solution, lambda states: system.resultants @ states[system.slots.contact]))
    )
    found = {}
    for index, support in enumerate(system.plan.supports):
        own = slice(3 * index, 3 * index + 3)  # its force and two moments
        found[support.name] = [Transfer(loading, base[own], parts[own]) for loading, base, parts in tables]
    return found


def _lifts(basis: Basis, solution: Solution) -> dict[str, list[Transfer]]:
    """Return the force of each straight wall, and of each support that stands alone.

    It comes last, as nothing else wants the permanent load panel by panel.
    """
    every = wholes(solution.system.plan)
    rows = forces_of(solution.system, every)
    tables = list(tipping_tables(basis, solution.effects(rows, keep=False)))
    return {
        whole.name: [Transfer(loading, base[[index]], parts[[index]]) for loading, base, parts in tables]
        for index, whole in enumerate(every)
    }


def _hold_downs(basis: Basis, solution: Solution) -> Iterator[str]:
    probe = solution.reactions
    least = probe.wrap(probe.split(solution.extremes(basis.choices(), probe.matrix).values[Sense.MIN]))
    if pulled := sorted((corner for corner in least.corners if corner.force < -0.5), key=lambda corner: corner.force):
        yield (
            f"Corners of the slab are taken as held down: {len(pulled)} of them, with up to {-pulled[0].force:.1f} kN, "
            f"at {place(pulled[0][:2])}."
        )
