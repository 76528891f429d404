"""A beam's envelopes from the plate: its own actions, with those of the slab in its flanges."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from shapely.ops import substring

from codecheck.as3600.beam_bending import CONTINUOUS_LENGTH, OVERHANG
from codecheck.basis.basis import Basis
from codecheck.beams.flanges import Flanges, flanges_at
from codecheck.beams.spans import BeamSpan, Seat, meetings, spans_of
from codecheck.demands.records import Deflections
from fea.elements.reference import EDGE_NODES
from fea.probes.beam_actions import beam_probe
from fea.probes.sections import Totals, unbounded_shear
from fea.solution import Solution
from fea.solving.system import System
from meshes.triangles.cuts import cut
from slabmodel.basics.shapes import SNAP, Array, Geometry
from slabmodel.loading.envelope import Choices
from slabmodel.placed.beams import PlacedBeam
from slabmodel.placed.chains import Link, chains_of
from slabmodel.plan.concentrated import concentrated_loads, stacked_loads
from slabmodel.plan.plan import Plan

HAIR = SNAP / 5
"""In m, to keep a station to one side of a face or a joint."""

_CLOSEST = 0.2  # m: the greatest distance between stations
_GAUGES = np.linspace(0, 1, 21)
_HOGS = 0.25  # of the span's sagging: an end with less hogging than this is simple
_SHORT_SPAN = 3  # depths: in a shorter span shear is critical at the face


class SpanEnd(NamedTuple):
    """One end of a beam's part of a span. With no `seat` it is free, or another beam carries the span on."""

    s: float
    seat: Seat | None
    hogs: bool
    goes_on: bool  # into another span
    is_critical: bool  # for shear, in place of d_v from it


class SpanActions(NamedTuple):
    """The envelopes at stations `s` along a beam, within one span. Moments are (greatest or least, station)."""

    ends: tuple[SpanEnd, SpanEnd]
    length: float  # L_ef, of the whole span
    is_cantilever: bool
    s: Array
    moment: Array
    shear: Array  # its size
    torque: Array  # its size
    short: Array
    full: Array
    flange: Array
    flange_thickness: Array
    deflection: Deflections  # uncracked, of the whole span from its supports
    deflects_at: Array


@dataclass(frozen=True, eq=False)
class BeamActions:
    """A beam that has a width and a depth, span by span."""

    beam: PlacedBeam
    spans: list[SpanActions]


class _Probed(NamedTuple):
    """Rows on the plate's state for a beam's part of a span, with what is known of it beforehand."""

    beam: PlacedBeam
    span: BeamSpan
    ends: tuple[SpanEnd, SpanEnd]
    s: Array
    flanges: Flanges
    rows: dict[str, sparse.csr_array]
    gauges: Array  # (gauge, xy)


def beam_actions(basis: Basis, solution: Solution) -> list[BeamActions]:
    """Return the actions on every beam that has a section."""
    plan = basis.plan
    found = {beam.name: BeamActions(beam, []) for beam in plan.beams if beam.table.width}
    if not found:
        return []
    weights = plan.pieces.weights(plan.pieces.combination(basis.cases.service({"G": 1, "Q": 1})[0]))
    loaded = solution.states(weights[:, None])[:, 0]
    every = [each for chain in chains_of(plan.beams) for each in _Chain(plan, solution.system, chain, loaded).probed()]

    def extremes(choices: Choices, name: str) -> list[Array]:
        rows = [each.rows[name] for each in every]
        values = solution.extremes(choices, sparse.vstack(rows, format="csr")).values if rows else np.empty((2, 0))
        return np.split(values, np.cumsum([own.shape[0] for own in rows], dtype=int)[:-1], axis=1)

    moments, shears, torques = (extremes(basis.choices(), name) for name in ("moment", "shear", "torque"))
    shorts, fulls = (extremes(basis.choices(each), "moment") for each in (basis.service[0], {"G": 1, "Q": 1}))
    deflections = [extremes(choices, "w") for choices in basis.for_deflection]
    for index, own in sorted(enumerate(every), key=lambda each: each[1].s[0]):
        w = np.array([each[index] for each in deflections]) * np.array([[1], [-1]])  # (loading, down or up, gauge)
        sense, gauge = np.unravel_index((w[0] + 2 * w[1]).argmax(), w.shape[1:])
        actions = SpanActions(
            ends=own.ends,
            length=own.span.length,
            is_cantilever=own.span.is_cantilever,
            s=own.s,
            moment=moments[index],
            shear=np.abs(shears[index]).max(axis=0),
            torque=np.abs(torques[index]).max(axis=0),
            short=shorts[index],
            full=fulls[index],
            flange=own.flanges.width,
            flange_thickness=own.flanges.thickness,
            deflection=Deflections(*w[:, sense, gauge]),
            deflects_at=own.gauges[gauge],
        )
        found[own.beam.name].spans.append(actions)
    return list(found.values())


class _Chain:
    """`loaded` is the state under all the load, which shows what holds the beams up and where they hog."""

    def __init__(self, plan: Plan, system: System, links: Sequence[Link], loaded: Array) -> None:
        self.plan, self.system, self.links, self.loaded = plan, system, links, loaded
        self.index = {beam.name: index for index, beam in enumerate(plan.beams)}
        self.nodes, columns = {}, []
        for link in links:
            ends = np.sort(system.edges.distance[system.edges.beam == self.index[link.beam.name]])
            nodes = (ends @ [1 - EDGE_NODES, EDGE_NODES]).clip(ends[:, :1] + HAIR, ends[:, 1:] - HAIR).ravel()
            own, self.nodes[link.beam.name] = beam_probe(system, link.beam.name, nodes).read(loaded), nodes
            shear = -own.shear if link.is_reversed else own.shear
            columns.append(np.array([link.along_chain(nodes), own.moment, shear])[:, ~own.on_column])
        together = np.hstack(columns)
        self.s, self.moment, self.shear = together[:, np.argsort(together[0])]

    def probed(self) -> Iterator[_Probed]:
        """Yield each beam's part of each span."""
        spans = spans_of(self.plan, self.links, self.s, self.shear)
        for number, span in enumerate(spans):
            moments = self.moment[(self.s > span.start) & (self.s < span.end)]
            if not len(moments):
                continue
            hogs = [bool(-moments[end] > _HOGS * moments.max()) for end in (0, -1)]
            between_zeros = span.length * (CONTINUOUS_LENGTH if any(hogs) and not span.is_cantilever else 1.0)
            w, gauges = self._from_supports(span)
            outer = [
                SpanEnd(span.start, span.first, hogs[0], number > 0, True),
                SpanEnd(span.end, span.last, hogs[1], number < len(spans) - 1, True),
            ]
            for link in self.links:
                if (ends := self._ends(link, span, outer)) and len(s := self._stations(link.beam, ends)) > 1:
                    flanges = flanges_at(self.plan, link.beam, s, np.full(len(s), OVERHANG * between_zeros))
                    yield _Probed(
                        link.beam, span, ends, s, flanges, self._rows(link.beam, s, flanges) | {"w": w}, gauges
                    )

    def _ends(self, link: Link, span: BeamSpan, outer: list[SpanEnd]) -> tuple[SpanEnd, SpanEnd] | None:
        """Return the ends of a beam's part of a span, in its own distances, if it has a part.

        Shear is critical at a face unless the support is direct, and no concentrated load is within 2 D of it.
        AS 3600:2018 Clause 8.2.3.2.
        """
        beam, found = link.beam, []
        reach = 2 * (beam.table.depth or 0)
        is_short = span.end - span.start < _SHORT_SPAN * (beam.table.depth or 0) / (1 + span.is_cantilever)
        for end in outer[:: -1 if link.is_reversed else 1]:
            s = link.along_beam(end.s)
            inside = float(np.clip(s, 0, beam.shape.length))
            found.append(
                end._replace(s=inside) if abs(s - inside) < SNAP else SpanEnd(inside, None, False, False, True)
            )
        if (length := found[1].s - found[0].s) < 10 * SNAP:
            return None
        met = [at for at, _ in meetings(self.plan, beam, self.links) if found[0].s < at < found[1].s]
        for index, (end, inward) in enumerate(zip(found, (1, -1), strict=True)):
            if end.seat and end.seat.is_direct and not is_short and length > reach:
                near = substring(beam.shape, end.s + inward * 5 * SNAP, end.s + inward * reach)
                is_loaded = _is_loaded(self.plan, near, beam) or any(abs(at - end.s) < reach for at in met)
                found[index] = end._replace(is_critical=is_loaded)
        return found[0], found[1]

    def _stations(self, beam: PlacedBeam, ends: tuple[SpanEnd, SpanEnd]) -> Array:
        nodes, (start, end) = self.nodes[beam.name], (each.s for each in ends)
        evenly = np.linspace(start + HAIR, end - HAIR, int((end - start) / _CLOSEST) + 3)
        s = np.union1d(nodes[(nodes > evenly[0]) & (nodes < evenly[-1])], evenly)
        return s[~beam_probe(self.system, beam.name, s).read(self.loaded).on_column]

    def _rows(self, beam: PlacedBeam, s: Array, flanges: Flanges) -> dict[str, sparse.csr_array]:
        system, own = self.system, beam_probe(self.system, beam.name, s).rows
        crossing = cut(system.mesh, flanges.cuts - system.mesh.origin, np.zeros(len(s), dtype=bool))
        slab = Totals(system, crossing)
        bounded = sparse.diags_array(1.0 * ~unbounded_shear(system, crossing))
        return {
            "moment": own["moment"] + slab.slab_moment,
            "shear": own["shear"] + bounded @ slab.slab_shear,
            "torque": own["torque"],
        }

    def _from_supports(self, span: BeamSpan) -> tuple[sparse.csr_array, Array]:
        """Return rows for the deflection from a span's chord or a cantilever's root, with their places."""
        s, rows, places = np.interp(_GAUGES, (0, 1), span.roots), [], []
        which = np.searchsorted([link.offset for link in self.links[1:]], s)
        for index in np.unique(which).tolist():
            beam, own = self.links[index].beam, self.links[index].along_beam(s[which == index])
            rows.append(beam_probe(self.system, beam.name, own).rows["w"])
            places.append(shapely.get_coordinates(shapely.line_interpolate_point(beam.shape, own.clip(0))))
        towards_end = np.full(len(s), float(span.first is None)) if span.is_cantilever else _GAUGES
        chord = np.zeros((len(s), len(s)))
        chord[:, 0], chord[:, -1] = 1 - towards_end, towards_end
        return sparse.csr_array(np.eye(len(s)) - chord) @ sparse.vstack(rows, format="csr"), np.vstack(places)


def _is_loaded(plan: Plan, near: Geometry, beam: PlacedBeam) -> bool:
    """Whether a concentrated load is on or beside a length of beam. One that runs right along it is not."""
    loads, stacked = concentrated_loads(plan), shapely.union_all(stacked_loads(plan)).buffer(SNAP)
    beside = near.buffer((beam.table.width or 0) / 2 + (beam.table.depth or 0), cap_style="flat").difference(stacked)
    parts = shapely.intersection([*shapely.points(loads.points), *loads.runs, *loads.patches], beside)
    along = (shapely.line_locate_point(near, shapely.points(shapely.get_coordinates(part))) for part in parts)
    return any(len(own) and np.ptp(own) < 0.95 * near.length for own in along)
