"""Moment, shear and torque along a beam."""

from dataclasses import dataclass
from typing import Any, Generic

import numpy as np

from fea.elements.batch import sparse_from
from fea.elements.reference import EDGE_NODES, along_edge
from fea.probes.sampling import edge_shear
from fea.probes.sections import in_bands
from fea.solving.system import System
from meshes.triangles.cuts import cut
from slabmodel.basics.arguments import Value
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import SNAP, Array, as_lengths
from slabmodel.basics.tables import Tabular, frozen
from slabmodel.basics.wording import pick
from slabmodel.results.probe import Probe


@dataclass(frozen=True, eq=False)
class BeamValues(Tabular, Generic[Value]):
    """A beam's actions at distances `s` from its first point. `on_column` marks those within a column."""

    name: str
    s: Value
    x: Value
    y: Value
    w: Value
    moment: Value
    shear: Value
    torque: Value
    on_column: Value  # true or false

    def _columns(self) -> dict[str, Any]:
        return {
            "beam": [self.name] * np.size(self.s),
            "s (m)": self.s,
            "x (m)": self.x,
            "y (m)": self.y,
            "w (mm)": 1000 * self.w,
            "moment (kNm)": self.moment,
            "shear (kN)": self.shear,
            "torque (kNm)": self.torque,
            "on column": self.on_column,
        }


def beam_probe(system: System, beam: str | int, at: object) -> Probe[BeamValues[Any]]:
    """Probe a beam, given by name or index, at distances along it or else at four points of each element."""
    names = [placed.name for placed in system.plan.beams]
    beam = pick("beam", beam, {name: index for index, name in enumerate(names)})
    mesh, edges = system.mesh, system.edges
    own = np.flatnonzero(edges.beam == beam)
    if at is None:
        s = (np.sort(edges.distance[own]) @ [1 - EDGE_NODES, EDGE_NODES]).ravel()
        edge = np.repeat(own, len(EDGE_NODES))
    else:
        s = as_lengths(at, "at")
        edge = _edges_at(system, own, s.ravel(), names[beam])
    first, last = edges.distance[edge].T
    facet, fraction = edges.facet[edge], np.clip((s.ravel() - first) / (last - first), 0, 1)
    points = mesh.facet_ends[facet, 0] + (fraction * mesh.facet_length[facet])[:, None] * mesh.tangent[facet]
    row, shape = np.arange(s.size), (s.size, system.slots.size)
    nodal, forward = along_edge(EDGE_NODES, fraction), np.sign(last - first)
    slope = (forward / mesh.facet_length[facet])[:, None] * along_edge(EDGE_NODES, fraction, derivative=1)
    neighbour, beside = np.nonzero(mesh.skfem.f2t[:, facet] >= 0)
    triangle = mesh.skfem.f2t[neighbour, facet[beside]]
    side = np.argmax(mesh.skfem.t2f[:, triangle] == facet[beside], axis=0)
    from_slab = edge_shear(
        system, triangle, side, mesh.reference(triangle, points[beside]), forward[beside], beside, s.size
    )
    rows = {
        "w": sparse_from(row[:, None], system.unknowns.facet_w[facet], nodal, shape),
        "moment": sparse_from(row[:, None], system.slots.beam[edge, 0], nodal, shape),
        "shear": sparse_from(row[:, None], system.slots.beam[edge, 0], slope, shape) + from_slab,
        "torque": sparse_from(row[:, None], system.slots.beam[edge, 1], nodal, shape),
    }
    if system.plan.beams[beam].plate_depth:
        reach = ((system.plan.beams[beam].table.width or 0) / 2 + 2 * SNAP) * forward[:, None] * mesh.normal[facet]
        is_late = (fraction > 0.5) == (forward > 0)  # a cut keeps to its own element's side of a joint
        moment, shear, twist = in_bands(system, cut(mesh, np.stack([points - reach, points + reach], axis=1), is_late))
        rows["moment"], rows["shear"] = rows["moment"] + moment, rows["shear"] + shear
        rows["torque"] = rows["torque"] + 2 * twist  # as much again is carried by the shears at its sides
    x, y = (points + mesh.origin).T
    places = {"s": s, "x": x, "y": y, "on_column": mesh.facet_column[facet] >= 0}

    def wrapped(found: dict[str, Array]) -> BeamValues:
        return BeamValues(
            names[beam], **{key: frozen(value.reshape(s.shape)) for key, value in (places | found).items()}
        )

    return Probe(rows, wrapped)


def _edges_at(system: System, own: Array, s: Array, name: str) -> Array:
    """Return the element at each distance. At a joint: the one after it, unless that is within a column."""
    low, high = np.sort(system.edges.distance[own]).T
    if ((s < -SNAP) | (s > high[-1] + SNAP)).any():
        raise RequestError(f"Beam {name} is {high[-1]:.3f} m long. Give distances from 0 to that.")
    after, before = (own[np.clip(np.searchsorted(low, s + hair) - 1, 0, None)] for hair in (1e-9, -1e-9))
    return np.where(system.mesh.facet_column[system.edges.facet[after]] >= 0, before, after)
