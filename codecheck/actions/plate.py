"""Design actions from the plate model."""

from collections.abc import Iterator

import numpy as np
import shapely

from codecheck.actions.records import Actions, Bending, Sag, Shear, Transfer, changes, section_at, shear_stations
from codecheck.basis import Basis
from codecheck.panels import bays
from fea.elements import sparse_from
from fea.solution import Solution
from fea.stations import across, totals_at
from fea.strips import governing_rows, survey
from slabmodel.patterns import AXES
from slabmodel.shapes import SNAP, Array
from slabmodel.strip_layout import frame_strip, grid_lines
from slabmodel.strips import DesignStrip

_SOURCE = "the plate's Wood-Armer total"


def plate_actions(basis: Basis, solution: Solution) -> Actions:
    """Return the actions on every strip, panel and column."""
    actions = Actions(transfers=_transfers(basis, solution))
    if basis.is_regular:
        directions = AXES if basis.one_way is None else AXES[basis.one_way]
        strips = [strip for strip in basis.strips.values() if strip.lines and strip.direction in directions]
        frames = [frame_strip(basis.plan, strip) for strip in strips if len(strip.lines) == 1]
        actions.bending = list(_bending(basis, solution, strips + frames * basis.is_flat))
        actions.shear = list(_shear(basis, solution, strips, frames))
        actions.sags = list(_sags(basis, solution, actions.bending))
    actions.notes.append("Moments are Wood-Armer totals across each strip, from an uncracked elastic plate.")
    if basis.steel.has_class_l:
        actions.notes.append(
            "Class L steel cannot redistribute, so a strip takes its peak "
            "moment right across, where that is not singular."
        )
    return actions


def _bending(basis: Basis, solution: Solution, strips: list[DesignStrip]) -> Iterator[Bending]:
    choices, thickness = basis.choices(), basis.plan.thickness.general
    places = survey(solution, choices, strips, 1.0, "slab_moment")[2]
    designed = len(places)
    places += [
        place
        for strip in strips
        if strip.kind != "frame"
        for span in strip.spans(1, thickness)
        for place in changes(basis, strip, span)
    ]
    found = across(solution, choices, places, ["slab_moment"])
    plain = found.totals["slab_moment"]
    short, full = (
        totals_at(solution, basis.choices(each), places, ["slab_moment"])["slab_moment"]
        for each in (basis.service[0], {"G": 1, "Q": 1})
    )
    for row in [*governing_rows(places[:designed], plain[:, :designed], found.width), *range(designed, len(places))]:
        section, design = section_at(basis, places[row]), found.wood_armer[:, row]
        if any(layers[section.axis].ductility == "L" for makeup in section.makeups for layers in makeup.layers):
            peak = found.peak[:, row] * section.width
            design = np.array([np.fmax(design[0], peak[0]), np.fmin(design[1], peak[1])])
        if section.makeups:
            yield Bending(section, design, plain[:, row], short[:, row], full[:, row], _SOURCE)


def _shear(basis: Basis, solution: Solution, strips: list[DesignStrip], frames: list[DesignStrip]) -> Iterator[Shear]:
    """Beside a wall or beam each strip takes its own shear. Beside a column the whole frame shares it."""
    places = [place for strip in strips for place in shear_stations(basis, strip, ["line"])]
    places += [
        place for strip in frames if basis.is_flat for place in shear_stations(basis, strip, ["column", "point"])
    ]
    found = totals_at(solution, basis.choices(), places, ["slab_shear", "slab_moment"])
    for row, place in enumerate(places):
        if (section := section_at(basis, place)).makeups:
            yield Shear(
                section, float(np.abs(found["slab_shear"][:, row]).max()), found["slab_moment"][:, row], "the plate"
            )


def _limit_span(basis: Basis, panel: tuple[int, int], shape: shapely.Polygon) -> tuple[float, bool]:
    """Return the span that a panel's deflection is limited by, and whether it is an overhang's."""
    size, lines = np.ptp(np.reshape(shape.bounds, (2, 2)), axis=0), grid_lines(basis.plan)
    bay = bays(basis.plan).get(panel)
    if bay is None:
        return float(
            np.linalg.norm([size[axis] for axis in (0, 1) if not 0 <= panel[axis] < len(lines[axis]) - 1])
        ), True
    held = [sum(edge.kind != "none" for edge in pair) for pair in bay.edges]
    spans = [bay.effective(axis) for axis in (0, 1)]
    if 2 in held:
        return min(span for span, count in zip(spans, held, strict=True) if count == 2), False
    if (
        sum(held) == 1
        and not shapely.intersects(
            shape.buffer(SNAP),
            [c.head for c in basis.plan.columns] + [b.shape for b in basis.plan.bearings if b.is_point],
        ).any()
    ):
        return spans[held.index(1)], True
    inset = np.min(
        [[2 * column.reach(axis) for axis in np.eye(2)] for column in basis.plan.columns] or [[0, 0]], axis=0
    )
    return float(np.minimum(bay.spans, bay.spans - inset + bay.thickness).max()), False


def _sags(basis: Basis, solution: Solution, bending: list[Bending]) -> Iterator[Sag]:
    system, plan = solution.system, basis.plan
    count = system.unknowns.deflections
    rows = sparse_from(np.arange(count), np.arange(count), 1.0, (count, system.slots.size))
    w = np.array([solution.extremes(basis.choices(each), rows).values[0] for each in (*basis.service, {"G": 1})])
    energies = _energies(bending)
    regions = shapely.STRtree([region for region, _ in energies.values()])
    names = list(energies)
    for index, (panel, shape) in enumerate(zip(plan.panels.names, plan.panels.shapes, strict=True)):
        nodes = system.unknowns.w[system.mesh.panel == index].ravel()
        span, is_overhang = _limit_span(basis, panel, shape)
        if not len(nodes) or span < 2 * plan.thickness.general:
            continue
        node = nodes[np.argmax(w[0, nodes] + 2 * w[1, nodes])]
        near = regions.query(shape)
        shares = shapely.area(shapely.intersection(regions.geometries[near], shape)) / shapely.area(
            regions.geometries[near]
        )
        weights = {
            names[k]: share * energies[names[k]][1] for k, share in zip(near, shares, strict=True) if share > 1e-3
        }
        on_beams = any(beam.shape.distance(shape) <= (beam.table.width or SNAP) for beam in plan.beams)
        at = system.modes[node, 1:] + system.mesh.origin
        yield Sag(f"panel {panel}", at, span, is_overhang, w[:, node], weights, on_beams, "the plate")


def _energies(bending: list[Bending]) -> dict[tuple[str, int], tuple[shapely.Polygon, float]]:
    """Return each strip's span as a region, with a measure of its strain energy."""
    found: dict[tuple[str, int], tuple[shapely.Polygon, float]] = {}
    for action in bending:
        station = action.section.station
        weight = {"peak": 1.0, "start": 0.25, "end": 0.25}.get(station.location)
        if weight and station.strip.kind != "frame":
            span, gross = station.span, sum(length * m.thickness**3 for m, length in action.section.makeups.items())
            energy = weight * float(np.abs(action.short).max()) ** 2 * (span.end - span.start) / gross
            region, before = found.get(station.key[:2], (station.strip.band.between(span.start, span.end), 0.0))
            found[station.key[:2]] = region, before + energy
    return found


def _transfers(basis: Basis, solution: Solution) -> dict[str, list[Transfer]]:
    system, count = solution.system, len(basis.plan.columns)

    def respond(weights: Array) -> Array:
        return np.asarray(system.resultants @ solution.states(weights)[system.slots.contact])[: 3 * count]

    tables = list(basis.choices().tables(respond, solution.block)) if count else []
    return {
        column.name: [
            Transfer(loading, base[3 * index : 3 * index + 3], parts[3 * index : 3 * index + 3])
            for loading, base, parts in tables
        ]
        for index, column in enumerate(basis.plan.columns)
    }
