"""Punching on part of a perimeter: at a wall's end or corner, or where another support cuts a perimeter short.

AS 3600 has no rule for these. The length that counts is that of fib Model Code 2010 Clause 7.3.5.2: 1.5 d along
each face from the corner. The shear is the plate's total across it, and the strength is AS 3600's.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.ops import substring

from codecheck.as3600.shear import SHEAR_FACTOR
from codecheck.connections.slab import Surroundings
from codecheck.outcomes import Check, judged, skipped
from codecheck.punching.as3600 import shear_stress
from codecheck.punching.perimeter import shadow_of, width_from
from fea.elements.batch import sparse_from
from fea.probes.sections import Totals
from fea.solution import Solution
from meshes.triangles.cuts import cut
from slabmodel.basics.directions import Face
from slabmodel.basics.shapes import SNAP, Array, Geometry, left_of, lengths_of, segments, unit

ALONG_FACE = 1.5
"""How far the perimeter counts from a corner along each face, in d."""

_CORNER, _CHAMFER = math.radians(20), math.radians(50)
_ASPECT = 3.0  # for f_cv: the parts at two wall ends make up the perimeter of a loaded area about so long
_SHORTEST = 0.05  # m


class OpenPerimeter(NamedTuple):
    """A line with what bears on the slab to its left, about a `hub`. `face` is the slab's face in tension."""

    where: str
    hub: Array
    line: Geometry
    face: Face


def corner_parts(shape: Geometry, rounded: Geometry, slab: Geometry, d: float) -> Iterator[tuple[Array, Geometry]]:
    """Yield each end and outer corner of a long shape, with its length of perimeter.

    Wherever the shape is part of something `rounded`, it is all corner. So is a tight curve or a chamfer,
    which counts for its own length, or for that of a square corner if that is more.
    """
    outline = shapely.simplify(shape.buffer(d / 2, join_style="mitre", mitre_limit=2), SNAP)
    for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(outline))):
        sides = segments(ring)
        ways, lengths = unit(sides[:, 1] - sides[:, 0]), lengths_of(sides)
        before = np.roll(ways, 1, axis=0)
        turn = np.arctan2(np.einsum("nx,nx->n", left_of(before), ways), np.einsum("nx,nx->n", before, ways))
        marks, thrice = np.cumsum(lengths) - lengths, shapely.LineString([*ring.coords[:-1]] * 3 + [ring.coords[0]])
        reach = (ALONG_FACE + 0.5) * d
        is_rounded = (turn > 0) & shapely.dwithin(rounded, shapely.points(sides[:, 0]), 0.51 * d)
        is_curve = _on_tight_curves(marks, turn, ring.length, reach) & ~is_rounded
        is_corner = (turn > _CORNER) | is_rounded | is_curve
        for outward in (-left_of(before), -left_of(ways)):  # one that faces a free edge has only one-way shear
            is_corner &= shapely.intersects_xy(slab, sides[:, 0] + np.where(turn > _CHAMFER, d, 0)[:, None] * outward)
        for start, end, own in _runs(marks, is_corner, turn < -_CORNER, ring.length, reach):
            if is_curve[np.abs(marks[:, None] - own % ring.length).argmin(axis=0)].all():
                middle, half = (own[0] + own[-1]) / 2, max(np.ptp(own) / 2, reach)
                start, end = max(start, middle - half), min(end, middle + half)
            corners = shapely.line_interpolate_point(thrice, own + ring.length)
            feet = shapely.get_coordinates(shapely.shortest_line(shape, corners))[::2]
            yield feet.mean(axis=0), substring(thrice, start + ring.length, end + ring.length)


def _on_tight_curves(marks: Array, turn: Array, period: float, reach: float) -> Array:
    """Return which of a ring's slight turns add up to a corner, with the others that are within reach."""
    apart = np.abs((marks[:, None] - marks + period / 2) % period - period / 2)
    slight = np.where(np.abs(turn) <= _CHAMFER, turn, 0.0)
    return (slight > 0) & ((apart <= reach) @ slight > _CORNER)


def _runs(
    marks: Array, is_corner: Array, is_nook: Array, period: float, reach: float
) -> list[tuple[float, float, Array]]:
    """Return (from, to, corners) round a ring for the lengths within reach of a corner. None passes a nook."""
    corners, nooks = marks[is_corner], np.concatenate([marks[is_nook] + shift for shift in (-period, 0, period)])
    runs: list[tuple[float, float, Array]] = []
    for mark in corners:
        start, end = nooks[nooks < mark].max(initial=mark - reach), nooks[nooks > mark].min(initial=mark + reach)
        if runs and start < runs[-1][1] - 1e-9:
            runs[-1] = runs[-1][0], end, np.append(runs[-1][2], mark)
        else:
            runs.append((start, end, np.array([mark])))
    if len(runs) > 1 and runs[-1][1] - period > runs[0][0] + 1e-9:
        (start, _, last), (_, end, first) = runs.pop(), runs[0]
        runs[0] = start - period, end, np.append(last - period, first)
    return [(start, min(end, start + period), own) for start, end, own in runs]


def _on_slab(line: Geometry, slab: Geometry) -> Array:
    """Return the pieces (piece, end, xy) of a line that are on the slab, in order and direction."""
    pieces = []
    for ends in segments(line):
        for piece in segments(shapely.LineString(ends).intersection(slab)):
            pieces.append(piece if (piece[1] - piece[0]) @ (ends[1] - ends[0]) > 0 else piece[::-1])
    found = np.reshape(pieces, (-1, 2, 2))
    return found[lengths_of(found) > SNAP / 10]


def _halves(pieces: Array) -> list[Array]:
    """Return some pieces whole, and then each half of their length."""
    lengths = lengths_of(pieces)
    index = int(np.searchsorted(np.cumsum(lengths), lengths.sum() / 2))
    (start, end), left = pieces[index], lengths.sum() / 2 - lengths[:index].sum()
    middle = start + left / lengths[index] * (end - start)
    halves = np.concatenate([pieces[:index], [[start, middle]]]), np.concatenate([[[middle, end]], pieces[index + 1 :]])
    return [pieces, *(half[lengths_of(half) > SNAP / 10] for half in halves)]


def open_checks(slab: Surroundings, solution: Solution, perimeters: Sequence[OpenPerimeter]) -> Iterator[Check]:
    """Check each perimeter whole and in halves, since a moment loads one side more than the other."""
    on_slab = [(each, _on_slab(each.line, slab.plan.slab)) for each in perimeters]
    tried = [(each, _halves(pieces)) for each, pieces in on_slab if shapely.multilinestrings(pieces).length > _SHORTEST]
    if not tried:
        return
    lengths = [length for _, own in tried for length in own]
    mesh, lines = solution.system.mesh, np.concatenate(lengths)
    crossing = cut(mesh, lines - mesh.origin, np.zeros(len(lines), dtype=bool))
    rows = Totals(solution.system, crossing).shear
    owner = np.repeat(np.arange(len(lengths)), [len(each) for each in lengths])
    sums = sparse_from(owner, np.arange(len(lines)), 1.0, (len(lengths), len(lines)))
    shears = np.abs(solution.extremes(slab.basis.choices(), sums @ rows).values).max(axis=0).reshape(-1, 3)
    for (perimeter, own), shear in zip(tried, shears, strict=True):
        yield _check(slab, perimeter, own, shear)


def _check(slab: Surroundings, perimeter: OpenPerimeter, lengths: list[Array], shears: Array) -> Check:
    basis, hub, whole = slab.basis, perimeter.hub, shapely.multilinestrings(lengths[0])
    near = [each for each in slab.openings if each.distance(whole) <= 2.5 * width_from(hub, each)]
    resisting = whole.difference(shapely.union_all([shadow_of(each, hub) for each in near])).length / whole.length
    if resisting * whole.length < _SHORTEST:
        return skipped(
            "punching", perimeter.where, "Openings leave it no critical perimeter. Move them, or add a beam.", hub
        )
    clause = f"{basis.code.clause('9.3')}, MC2010 7.3.5.2"
    stress, found = shear_stress(basis.fc, _ASPECT), []
    for pieces, shear, words in zip(
        lengths, shears, ("the perimeter", "half the perimeter", "half the perimeter"), strict=True
    ):
        line = shapely.multilinestrings(pieces)
        u, d = resisting * line.length, slab.depths(line, perimeter.face).mean() + slab.from_beams(line)
        capacity = SHEAR_FACTOR * 1000 * u * d * stress
        working = (
            f"V* = {shear:.1f} kN, the plate's total across {words}",
            f"phi Vu = {SHEAR_FACTOR} x {u:.3f} m x {d:.4g} m x {stress:.3f} MPa = {capacity:.1f} kN",
            "AS 3600 has no rule for part of a perimeter. This is its f_cv, on the length of Model Code 2010",
        )
        found.append(judged("punching", perimeter.where, hub, clause, shear, capacity, "kN", *working))
    return max(found, key=lambda check: check.utilisation)
