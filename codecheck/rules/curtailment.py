"""How far the slab's bars must run, whatever the moments: into supports, and as the coefficients assume."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from codecheck.basis.basis import Basis
from codecheck.basis.development import AT_EDGE
from codecheck.demands.records import BendingAction
from codecheck.demands.sections import changes, section_at
from codecheck.outcomes import Check, judged
from codecheck.rules.flexure import FaceDesign
from slabmodel.basics.directions import Axis, Face
from slabmodel.basics.shapes import SNAP, Array, axes_at, left_of, unit
from slabmodel.plan.strips import Station
from slabmodel.sliding.tracks import TrackLayout

_FACING = 0.7  # the cosine between bars and a face that they run into
_PAST_SIMPLE = 8  # bar diameters, in a slab that needs no shear steel
_STEP = 0.25  # m along a face


class AtSupport(NamedTuple):
    """The bottom steel that must reach some points (point, xy) at a support, in mm2/m."""

    where: str
    axis: Axis
    angle: float
    points: Array
    share: float
    of_span: float


def _faces(basis: Basis) -> Iterator[tuple[str, Array, float, bool]]:
    """Yield each support's faces (end, xy) with the slab on their left, its width, and whether it takes moment."""
    plan = basis.plan
    restrains = {each.name for each in plan.bearings if each.rotational}
    for leg in plan.holders.legs:
        left, right = leg.sides(0)
        yield from ((leg.name, side, leg.width, leg.name in restrains) for side in (left, right[::-1]))
    for column in plan.columns if basis.is_flat else ():
        axes = axes_at(basis.steel.at(np.array([column.centre]))[0].angles[Face.BOTTOM])
        for outward in (*axes, *-axes):
            half = (column.reach(left_of(outward)) + column.soffit) * left_of(outward)
            middle = column.centre + column.reach(outward) * outward
            yield column.name, np.array([middle + half, middle - half]), 2 * column.reach(outward), True


def at_supports(basis: Basis, faces: Sequence[FaceDesign], needs: Sequence[float]) -> Iterator[AtSupport]:
    """Yield half of a span's bottom steel at a simple end, and a quarter at any other support.

    `needs` are the faces' areas for strength. AS 3600:2018 Clause 9.1.3.1.
    """
    plan, depth = basis.plan, basis.plan.thickness.general
    most = np.zeros((len(plan.panels.names), 2))
    panels = plan.panels.index_at(np.reshape([face.section.centre for face in faces], (-1, 2)))
    for face, need, panel in zip(faces, needs, panels, strict=True):
        if face.face is Face.BOTTOM and math.isfinite(need):
            most[panel, face.axis] = max(most[panel, face.axis], need)
    within = plan.slab.buffer(-AT_EDGE)
    for name, (start, end), width, restrains in _faces(basis):
        count, inward = max(math.ceil(math.dist(start, end) / _STEP), 3), left_of(unit(end - start))
        points = start + (np.arange(count)[:, None] + 0.5) / count * (end - start)
        points = points[shapely.intersects_xy(plan.slab, points + 2 * depth * inward)]
        beside = plan.panels.index_at(points + 2 * depth * inward)
        for panel in np.unique(beside):
            own = points[beside == panel]
            makeup = basis.steel.at(own[len(own) // 2][None] + 2 * depth * inward)[0]
            angle = makeup.angles[Face.BOTTOM]
            axis = Axis(int(np.abs(axes_at(angle) @ inward).argmax()))
            goes_on = shapely.intersects_xy(plan.slab, own - (width + 2 * depth) * inward).mean() > 0.5
            is_simple = not (restrains or goes_on)
            past = _PAST_SIMPLE * makeup.layers[Face.BOTTOM][axis].diameter if is_simple else -2 * SNAP
            reached = own - past * inward
            reached = np.where(
                shapely.intersects_xy(within, reached)[:, None], reached, own + (AT_EDGE + SNAP) * inward
            )
            if most[panel, axis] and abs(axes_at(angle)[axis] @ inward) > _FACING:
                where = f"{name}, from panel {plan.panels.names[panel]}, {axis.word} bars"
                yield AtSupport(where, axis, angle, reached, 0.5 if is_simple else 0.25, float(most[panel, axis]))


def support_checks(basis: Basis, faces: Sequence[FaceDesign], needs: Sequence[float]) -> Iterator[Check]:
    """Check the bottom bars that run into each support, if any of them stop within the slab."""
    curtailed = [axis for axis in Axis if basis.development.stops(Face.BOTTOM, axis)]
    worst: dict[str, Check] = {}
    for each in (each for each in (at_supports(basis, faces, needs) if curtailed else ()) if each.axis in curtailed):
        provided = float(
            np.mean([makeup.layers[Face.BOTTOM][each.axis].area for makeup in basis.steel.at(each.points)])
        )
        words = f"{each.share:.0%} of the {each.of_span:.0f} mm2/m that the span needs must run past the support's face"
        at, clause = each.points.mean(axis=0), basis.code.clause("9.1.3.1")
        found = judged("curtailment", each.where, at, clause, each.share * each.of_span, provided, "mm2/m", words)
        worst[each.where] = max(worst.get(each.where, found), found, key=lambda check: check.utilisation)
    yield from worst.values()


def deemed_checks(basis: Basis, actions: Sequence[BendingAction]) -> Iterator[Check]:
    """Check that bars run as far as the coefficients assume. The lengths are recalled, but for a panel's free end."""
    for action in actions:
        station = action.section.station
        face = FaceDesign(basis, action, Face.designed_at(station.location))
        if station.strip.kind == "frame" or not basis.development.stops(face.face, face.axis) or not face.counts:
            continue
        need, found = min(face.for_strength(), face.provided), []
        for share, start, end, words in _deemed_lengths(basis, station):
            inner = [each.s for each in changes(basis, station.strip, station.span) if start < each.s < end]
            sections = [section_at(basis, station._replace(s=s)) for s in (start + 5 * SNAP, *inner, end - 5 * SNAP)]
            areas = [
                FaceDesign(basis, action._replace(section=each), face.face).provided
                for each in sections
                if each.makeups
            ]
            words = f"{share:.0%} of the steel needed must run {words}"
            found.append(face.judged("curtailment", "9.1.3", share * need, min(areas, default=need), "mm2/m", words))
        yield max(found, key=lambda check: check.utilisation)


def _deemed_lengths(basis: Basis, station: Station) -> Iterator[tuple[float, float, float, str]]:
    """Yield shares of a design section's steel, with the length of strip that must have each."""
    span, is_panel = station.span, not basis.is_flat and basis.one_way is None
    clear = {each.number: each.end - each.start for each in station.strip.spans(1, basis.plan.thickness.general)}
    length = clear[span.number]
    if is_panel:
        middle = station._replace(s=(span.start + span.end) / 2).ends.mean(axis=0, keepdims=True)
        length = min(length, float(TrackLayout(basis.plan).spans.at(middle)[0]))
    if station.location == "peak":
        gap = (0.15 if basis.is_flat else 0.1) * length
        yield 1.0, span.start + gap, span.end - gap, f"to within {gap:.2f} m of the supports"
        yield 0.5, span.start, span.end, "to the supports"
        return
    beyond = clear.get(span.number + (1 if station.is_end else -1))
    length = length if is_panel else max(length, beyond or 0.0)
    if is_panel and beyond is None:
        runs = [(1.0, 0.15)]
    else:
        runs = [(1.0, 0.22)] if basis.is_flat and station.strip.kind == "middle" else [(1.0, 0.2), (0.5, 0.3)]
    for share, part in runs:
        ends = (span.end - part * length, span.end) if station.is_end else (span.start, span.start + part * length)
        yield share, ends[0], ends[1], f"{part:g} Ln, which is {part * length:.2f} m, from the face"
