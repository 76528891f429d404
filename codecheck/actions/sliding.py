"""The sliding sections that govern in each panel. They need no reading of the layout, so they cannot misread it."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import shapely
from scipy.spatial import KDTree

from codecheck.as3600.shear import shear_depth
from codecheck.basis.basis import Basis
from codecheck.demands.records import Actions, BendingAction, Examined, ShearAction
from codecheck.demands.sections import CHANGE, SLIDING, Section, loose_station
from codecheck.rules.flexure import anchored_share, even_steel, layer_strength, least_steel, slight_moment
from codecheck.rules.shear import capacity_per_metre, in_tension
from fea.readings.moments import SlidingMoments, sliding_moments
from fea.readings.shears import SlidingShears, sliding_shears
from fea.readings.sliding import Sections, greatest_of_each
from fea.readings.wood_armer import MomentField, MomentFields
from fea.solution import Solution
from slabmodel.basics.directions import Axis, Face
from slabmodel.basics.shapes import Array, bearing_of, skew_of
from slabmodel.plan.makeup import Makeup
from slabmodel.sliding.layer_map import Canvas
from slabmodel.sliding.shear_tracks import ShearLayout
from slabmodel.sliding.tracks import TrackLayout

_SOURCE = "the plate's Wood-Armer total across a sliding section"
_TIE = 0.999


def add_sliding(basis: Basis, solution: Solution, actions: Actions) -> None:
    """Add the sliding sections' actions, the steel that they need, and where they were tried."""
    layout = TrackLayout(basis.plan, basis.development.critical_lines)
    _add_bending(basis, solution, layout, actions)
    shears = sliding_shears(solution, basis.choices(), ShearLayout(layout, partial(_critical_distance, basis)))
    actions.shear += _shear(basis, shears)
    actions.examined.append(Examined("shear", _reached(shears.sections, layout)))


def _add_bending(basis: Basis, solution: Solution, layout: TrackLayout, actions: Actions) -> None:
    canvas, fields = Canvas(layout), MomentFields(solution)
    service = {
        angle: [fields.over(basis.choices(each), angle) for each in (basis.service[0], {"G": 1, "Q": 1})]
        for angle in basis.steel.angles
    }
    for found in sliding_moments(fields, basis.choices(), layout):
        needs_bars = in_tension_enough(basis, found)
        actions.bending += _bending(basis, found, needs_bars, service[found.angle])
        actions.examined.append(Examined("bending", _reached(found.sections, layout), found.face, found.axis))
        canvas.paint(found.face, found.axis, found.sections.stretches.middles, _steel(basis, found, needs_bars))
    actions.steel_map = canvas.finished(f"{basis.plan.floor.name}: steel needed", "mm2/m")


def _reached(sections: Sections, layout: TrackLayout) -> Callable[[Array], Array]:
    """Return a test of whether some section passes close to a point."""
    crossed = sections.stretches.middles[sections.greatest_over(np.ones(len(sections.home))) > 0]
    return lambda points: KDTree(crossed).query(points)[0] <= 3 * layout.spacing


def _of_makeups(found: SlidingMoments, quantity: Callable[[Makeup], float]) -> Array:
    """Return the mean across each section of something that follows from the makeup."""
    return found.sections.mean(np.array([quantity(makeup) for makeup in found.makeups])[found.kind])


def in_tension_enough(basis: Basis, found: SlidingMoments) -> Array:
    """Return which sections are in more than slight tension.

    What Poisson's ratio draws from the bars that cross these is left out of that test: cracking releases it.
    """
    along, across = found.demands[found.axis], found.demands[found.axis.other]
    own = found.mean(np.maximum(along - basis.plan.floor.concrete.nu * across, 0))
    return own > _of_makeups(found, lambda makeup: slight_moment(basis, makeup))


def _steel(basis: Basis, found: SlidingMoments, needs_bars: Array) -> Array:
    """Return the steel that each stretch needs: enough for every section that it is part of."""
    face, axis = found.face, found.axis
    depth = _of_makeups(found, lambda makeup: makeup.depth(face, axis))
    classes = [basis.ductility(makeup.layers[face][axis]) for makeup in found.makeups]
    has_class_l = found.sections.mean((np.array(classes) == "L")[found.kind]) > 1e-6
    areas = np.where(has_class_l, *(even_steel(basis, found.moment, depth, each) for each in ("L", "N")))
    needed = found.sections.greatest_over(np.where(needs_bars, areas, 0.0))
    least = np.array([least_steel(basis, makeup, face, axis) for makeup in found.makeups])[found.kind]
    return np.where(needed > 0, np.maximum(needed, least), 0.0)


def _bending(
    basis: Basis, found: SlidingMoments, needs_bars: Array, service: list[MomentField]
) -> Iterator[BendingAction]:
    """Yield each panel's greatest moment, and its most utilised section for each arrangement of steel."""
    sections, face, axis, live = found.sections, found.face, found.axis, np.flatnonzero(needs_bars)
    if not len(live):
        return
    nominal = None if basis.steel.is_given else 500.0  # with no steel yet, the thinnest slab for its moment
    strengths = np.array([layer_strength(basis, each, face, axis, nominal).capacity for each in found.makeups])
    anchored = anchored_share(basis, face, axis, sections.stretches.middles, found.makeups, found.kind)
    capacity = sections.mean(strengths[found.kind] * anchored)
    utilisation = found.moment / np.maximum(capacity, 1e-6)
    panel = basis.plan.panels.index_at(sections.centres)
    own = [(each.thickness, each.layers[face][axis].bars) for each in found.makeups]
    group = panel * len(own) + np.array([own.index(each) for each in own])[found.kind[sections.home]]
    greatest = live[greatest_of_each(panel[live], found.moment[live])]
    reached = dict(zip(group[greatest], utilisation[greatest], strict=True))
    worst = live[greatest_of_each(group[live], utilisation[live])]
    others = [each for each in worst if _TIE * utilisation[each] > reached.get(group[each], 0.0)]
    means = [found.moment, *(found.mean(field.means(sections.stretches)[face, axis]) for field in service)]
    for location, chosen in ((SLIDING, greatest), (CHANGE, others)):
        for each in chosen:
            section = _section(basis, sections, each, panel[each], axis, found.angle, location)
            design, short, full = (np.eye(2)[face] * face.sign * mean[each] * section.width for mean in means)
            yield BendingAction(section, design, design, short, full, _SOURCE)


def _section(
    basis: Basis, sections: Sections, index: int, panel: int, axis: Axis, angle: float, location: str
) -> Section:
    """Return a sliding section, with its steel along axes at an angle."""
    (i, j), ends = basis.plan.panels.names[panel], sections.ends(index)
    station = loose_station(f"{axis.word}-panel({i},{j})", SLIDING, axis, ends, location)
    return Section(station, basis.steel.along(shapely.LineString(ends), angle))


def _critical_distance(basis: Basis, makeup: Makeup) -> float:
    return min(shear_depth(makeup.thickness, makeup.depth(Face.TOP, axis), basis.code.edition) for axis in Axis)


def _shear(basis: Basis, found: SlidingShears) -> Iterator[ShearAction]:
    """Yield the most utilised section of each panel, for each thickness that it has."""
    sections, stretches = found.sections, found.sections.stretches
    if not len(sections.home):
        return
    bearings = bearing_of(stretches.facing).round(6)
    panel = basis.plan.panels.index_at(sections.centres)
    thickness = np.unique(stretches.mesh.thickness[stretches.triangle[sections.home]], return_inverse=True)[1]
    utilisation = found.shear / sections.width / np.maximum(_shear_capacities(basis, found, bearings), 1e-6)
    for each in greatest_of_each(panel * (thickness.max() + 1) + thickness, utilisation):
        bearing = bearings[sections.home[each]]
        angle = skew_of(bearing)
        axis = Axis.X.turned(round((bearing - angle) / 90))
        section = _section(basis, sections, each, panel[each], axis, angle, SLIDING)
        if section.makeups:
            yield ShearAction(
                section, float(found.shear[each]), found.moments[:, each], "the plate, across a sliding section"
            )


def _shear_capacities(basis: Basis, found: SlidingShears, bearings: Array) -> Array:
    """Return each section's capacity per metre, closely enough to rank them. The worst are then worked exactly."""
    sections = found.sections
    makeups, kind = basis.steel.kinds_at(sections.stretches.middles)
    pairs, pair = np.unique(kind + 1j * (bearings % 180), return_inverse=True)
    facing = [makeups[int(each.real)].towards(each.imag) for each in pairs]
    capacities = np.full(len(sections.home), math.inf)
    for face, is_stretched in zip(Face, in_tension(basis, found.shear, found.moments), strict=True):
        if not basis.needs_general_shear:
            own = sections.mean(
                np.array([capacity_per_metre(basis, each, face, Axis.X, 0, 0) for each in facing])[pair]
            )
        else:
            moments, shears = (
                np.abs(each / sections.width).round(0) for each in (found.moments[face.sense], found.shear)
            )
            cases, case = np.unique(
                np.column_stack([pair[sections.home], moments, shears]), axis=0, return_inverse=True
            )
            own = np.array([capacity_per_metre(basis, facing[int(k)], face, Axis.X, m, v) for k, m, v in cases])[case]
        capacities = np.where(is_stretched, np.minimum(capacities, own), capacities)
    return capacities
