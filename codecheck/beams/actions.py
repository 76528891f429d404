"""A beam's envelopes from the plate: its own actions, with those of the slab in its flanges."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from shapely.ops import substring

from codecheck.as3600.beam_bending import CONTINUOUS_LENGTH, OVERHANG
from codecheck.basis.basis import Basis
from codecheck.beams.flanges import flanges_at
from codecheck.beams.spans import BeamSpan, carrying_beams, direct_seats, meetings, spans_of
from codecheck.demands.records import Deflections
from fea.elements.reference import EDGE_NODES
from fea.probes.beam_actions import beam_probe
from fea.probes.sections import totals_probe, unbounded_shear
from fea.solution import Solution
from meshes.triangles.cuts import cut
from slabmodel.basics.shapes import SNAP, Array, Geometry
from slabmodel.loading.envelope import Choices
from slabmodel.placed.beams import PlacedBeam
from slabmodel.plan.concentrated import concentrated_loads, stacked_loads
from slabmodel.plan.plan import Plan

HAIR = SNAP / 5
"""In m, to keep a station to one side of a face or a joint."""

_CLOSEST = 0.2  # m: the greatest distance between stations
_GAUGES = np.linspace(0, 1, 21)
_CONTINUOUS = 0.25  # of the span's sagging: an end with less hogging than this is simple
_SHORT_SPAN = 3  # depths: in a shorter span shear is critical at the face


class SpanActions(NamedTuple):
    """The envelopes at stations `s` along one span, from face to face. Moments are (greatest or least, station)."""

    span: BeamSpan
    is_continuous: tuple[bool, bool]
    at_face: tuple[bool, bool]  # whether shear is critical there, and not d_v from it
    s: Array
    moment: Array
    shear: Array  # its size
    torque: Array  # its size
    short: Array
    full: Array
    flange: Array
    flange_thickness: Array
    deflection: Deflections  # uncracked, from its supports
    deflects_at: float


@dataclass(frozen=True, eq=False)
class BeamActions:
    """A beam that has a width and a depth, span by span."""

    beam: PlacedBeam
    spans: list[SpanActions]


class _Probed(NamedTuple):
    """Rows on the plate's state for one span, with what is known of it beforehand."""

    span: BeamSpan
    is_continuous: tuple[bool, bool]
    s: Array
    flange: Array
    flange_thickness: Array
    rows: dict[str, sparse.csr_array]


def beam_actions(basis: Basis, solution: Solution) -> list[BeamActions]:
    """Return the actions on every beam that has a section."""
    plan, beams = basis.plan, [beam for beam in basis.plan.beams if beam.table.width]
    if not beams:
        return []
    weights = plan.pieces.weights(plan.pieces.combination(basis.cases.service({"G": 1, "Q": 1})[0]))
    loaded = solution.states(weights[:, None])[:, 0]
    probed = [list(_spans(plan, solution, beam, loaded)) for beam in beams]
    every = [each for own in probed for each in own]
    if not every:
        return [BeamActions(beam, []) for beam in beams]

    def extremes(choices: Choices, name: str) -> Iterator[Array]:
        rows = [each.rows[name] for each in every]
        values = solution.extremes(choices, sparse.vstack(rows, format="csr")).values
        return iter(np.split(values, np.cumsum([own.shape[0] for own in rows])[:-1], axis=1))

    moments, shears, torques = (extremes(basis.choices(), name) for name in ("moment", "shear", "torque"))
    shorts, fulls = (extremes(basis.choices(each), "moment") for each in (basis.service[0], {"G": 1, "Q": 1}))
    deflections = [extremes(choices, "w") for choices in basis.for_deflection]

    def completed(beam: PlacedBeam, own: _Probed) -> SpanActions:
        w = np.array([next(each) for each in deflections]) * np.array([[1], [-1]])  # (loading, down or up, gauge)
        sense, gauge = np.unravel_index((w[0] + 2 * w[1]).argmax(), w.shape[1:])
        return SpanActions(
            span=own.span,
            is_continuous=own.is_continuous,
            at_face=_critical_at_faces(plan, beam, own.span),
            s=own.s,
            moment=next(moments),
            shear=np.abs(next(shears)).max(axis=0),
            torque=np.abs(next(torques)).max(axis=0),
            short=next(shorts),
            full=next(fulls),
            flange=own.flange,
            flange_thickness=own.flange_thickness,
            deflection=Deflections(*w[:, sense, gauge]),
            deflects_at=float(np.interp(_GAUGES[gauge], (0, 1), own.span.roots)),
        )

    return [BeamActions(beam, [completed(beam, each) for each in own]) for beam, own in zip(beams, probed, strict=True)]


def _spans(plan: Plan, solution: Solution, beam: PlacedBeam, loaded: Array) -> Iterator[_Probed]:
    """`loaded` is the state under all the load, which shows what holds the beam up and where it is continuous."""
    system, index = solution.system, plan.beams.index(beam)
    ends = np.sort(system.edges.distance[system.edges.beam == index])
    nodes = (ends @ [1 - EDGE_NODES, EDGE_NODES]).clip(ends[:, :1] + HAIR, ends[:, 1:] - HAIR).ravel()
    alone = beam_probe(system, index, nodes).read(loaded)
    clear = ~alone.on_column
    seats = direct_seats(plan, beam)
    seats += carrying_beams(plan, beam, nodes[clear], alone.shear[clear]) if clear.any() else []
    for span in spans_of(beam, seats):
        evenly = np.linspace(span.start + HAIR, span.end - HAIR, int((span.end - span.start) / _CLOSEST) + 3)
        s = np.union1d(nodes[(nodes > evenly[0]) & (nodes < evenly[-1])], evenly)
        probe = beam_probe(system, index, s)
        own = probe.read(loaded)
        if (kept := np.flatnonzero(~own.on_column)).size < 2:
            continue
        first, last = (-own.moment[kept[end]] > _CONTINUOUS * own.moment[kept].max() for end in (0, -1))
        between_zeros = span.length * (CONTINUOUS_LENGTH if (first or last) and not span.is_cantilever else 1.0)
        flanges = flanges_at(plan, beam, s[kept], np.full(len(kept), OVERHANG * between_zeros))
        crossing = cut(system.mesh, flanges.cuts - system.mesh.origin, np.zeros(len(kept), dtype=bool))
        slab = totals_probe(system, crossing, (-1,)).rows
        bounded = sparse.diags_array(1.0 * ~unbounded_shear(system, crossing))
        rows = {
            "moment": probe.rows["moment"][kept] + slab["slab_moment"],
            "shear": probe.rows["shear"][kept] + bounded @ slab["slab_shear"],
            "torque": probe.rows["torque"][kept],
            "w": _from_supports(solution, index, span),
        }
        yield _Probed(span, (bool(first), bool(last)), s[kept], flanges.width, flanges.thickness, rows)


def _from_supports(solution: Solution, beam: int, span: BeamSpan) -> sparse.csr_array:
    """Return rows for the deflection from the chord of a span, or from the root of a cantilever."""
    rows = beam_probe(solution.system, beam, np.interp(_GAUGES, (0, 1), span.roots)).rows["w"]
    towards_end = np.full(len(_GAUGES), float(span.first is None)) if span.is_cantilever else _GAUGES
    chord = np.zeros((len(_GAUGES), len(_GAUGES)))
    chord[:, 0], chord[:, -1] = 1 - towards_end, towards_end
    return sparse.csr_array(np.eye(len(_GAUGES)) - chord) @ rows


def _critical_at_faces(plan: Plan, beam: PlacedBeam, span: BeamSpan) -> tuple[bool, bool]:
    """Shear is critical at a face unless the support is direct, with no concentrated load within 2 D of it.

    AS 3600:2018 Clause 8.2.3.2.
    """
    reach, met = 2 * (beam.table.depth or 0), [at for at, _ in meetings(plan, beam) if span.start < at < span.end]
    is_short = span.end - span.start < _SHORT_SPAN * (beam.table.depth or 0) / (1 + span.is_cantilever)
    found = []
    for seat, face, inward in ((span.first, span.start, 1), (span.last, span.end, -1)):
        near = substring(beam.shape, max(face + inward * 5 * SNAP, 0), max(face + inward * reach, 0))
        is_loaded = _is_loaded(plan, near, beam) or any(abs(at - face) < reach for at in met)
        found.append(seat is None or not seat.is_direct or is_short or is_loaded)
    return found[0], found[1]


def _is_loaded(plan: Plan, near: Geometry, beam: PlacedBeam) -> bool:
    """Whether a concentrated load is on or beside a length of beam. One that runs right along it is not."""
    loads, stacked = concentrated_loads(plan), shapely.union_all(stacked_loads(plan)).buffer(SNAP)
    beside = near.buffer((beam.table.width or 0) / 2 + (beam.table.depth or 0), cap_style="flat").difference(stacked)
    parts = shapely.intersection([*shapely.points(loads.points), *loads.runs, *loads.patches], beside)
    along = (shapely.line_locate_point(near, shapely.points(shapely.get_coordinates(part))) for part in parts)
    return any(len(own) and np.ptp(own) < 0.95 * near.length for own in along)
