"""Reactions: in total, support by support, along lines and at corners."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from fea.elements.batch import sparse_from
from fea.elements.reference import EDGE_NODES, edge_mass
from fea.solving.system import System
from meshes.outlines.singular import SUPPORT_END
from slabmodel.basics.shapes import SNAP, Array
from slabmodel.basics.tables import Tabular, frozen
from slabmodel.basics.wording import choose, pick
from slabmodel.results.probe import Probe

# A line reaction is linear on each facet, so the forces at a facet's two inner nodes fix it.
_NODAL = edge_mass(EDGE_NODES) @ np.column_stack([1 - EDGE_NODES, EDGE_NODES])
_AT_ENDS = _NODAL[[0, 3]] @ np.linalg.inv(_NODAL[1:3])  # (end, inner node)
_CORNER = 2 * math.sin(math.radians(10))  # the sum of two unit tangents where a line turns by 20 degrees


@dataclass(frozen=True)
class Reaction:
    """One support's force (kN, upward) and moments (kNm) about its centre (`x`, `y`).

    `mx` is the moment carried along x: positive if it moves the reaction towards +x. A column passes
    `mx_below` and `mx_above` to its two storeys; for other supports those are zero.
    """

    name: str
    kind: str
    x: float
    y: float
    force: float
    mx: float
    my: float
    mx_below: float
    my_below: float
    mx_above: float
    my_above: float


class CornerForce(NamedTuple):
    """A force concentrated at a regular corner or end of a line support; negative holds the slab down."""

    x: float
    y: float
    force: float


@dataclass(frozen=True, eq=False)
class LineReaction(Tabular):
    """The mean reaction (kN/m) on each short `length` of a line support, centred on (`x`, `y`).

    Where it is `singular`, at the end or corner of a wall, only the sum over a longer length has meaning.
    """

    x: Array
    y: Array
    length: Array
    intensity: Array
    singular: Array

    def _columns(self) -> dict[str, Any]:
        return {
            "x (m)": self.x,
            "y (m)": self.y,
            "length (m)": self.length,
            "reaction (kN/m)": self.intensity,
            "singular": self.singular,
        }


@dataclass(frozen=True, eq=False)
class Reactions(Tabular):
    """Every support's reaction, by name or index. `corners` are already counted in their supports."""

    total: float
    supports: tuple[Reaction, ...]
    corners: tuple[CornerForce, ...]
    _lines: dict[str, LineReaction] = field(repr=False)

    def __len__(self) -> int:
        return len(self.supports)

    def __iter__(self) -> Iterator[Reaction]:
        return iter(self.supports)

    def __getitem__(self, support: str | int) -> Reaction:
        return pick("support", support, {reaction.name: reaction for reaction in self})

    def along(self, support: str) -> LineReaction:
        """Return how the reaction of a wall or line support is spread, its corner forces apart."""
        return self._lines[choose("wall or line support", support, self._lines)]

    def _columns(self) -> dict[str, Any]:
        headings = {"support": "name", "kind": "kind", "x (m)": "x", "y (m)": "y", "force (kN)": "force"}
        headings |= {f"{name.replace('_', ' ')} (kNm)": name for name in MOMENTS}
        return {heading: [getattr(reaction, name) for reaction in self] for heading, name in headings.items()}


MOMENTS = ("mx", "my", "mx_below", "my_below", "mx_above", "my_above")


def reaction_probe(system: System) -> Probe[Reactions]:
    """Probe every reaction."""
    plan, mesh, slots = system.plan, system.mesh, system.slots
    contacts = sparse_from(np.arange(len(slots.contact)), slots.contact, 1.0, (len(slots.contact), slots.size))
    force, mx, my = ((system.resultants @ contacts)[part::3] for part in range(3))
    rows = {"force": force, "mx": mx, "my": my}
    for storey, shares in zip(("below", "above"), _storey_shares(system), strict=True):
        for name, share in zip(("mx", "my"), shares, strict=True):
            rows[f"{name}_{storey}"] = sparse.diags_array(share[0]) @ mx + sparse.diags_array(share[1]) @ my
    owner, facet, vertices, spread, corner = _along_lines(system)
    rows |= {"total": sparse.csr_array(np.ones((1, force.shape[0]))) @ force}
    rows |= {"line": spread @ contacts, "corner": corner @ contacts}
    kinds = ["column"] * len(plan.columns) + [bearing.kind for bearing in plan.bearings] + ["bed"] * len(plan.beds)
    middles, corners = (
        mesh.facet_ends[facet].mean(axis=1) + mesh.origin,
        mesh.skfem.p.T[vertices] + mesh.origin,
    )
    singular = mesh.near_singular(middles - mesh.origin, 2 * plan.thickness.general, SUPPORT_END)

    def wrapped(found: dict[str, Array]) -> Reactions:
        actions = np.column_stack([found[name] for name in ("force", *MOMENTS)]).tolist()
        supports = tuple(
            Reaction(support.name, kind, *support.centre, *own)
            for support, kind, own in zip(plan.supports, kinds, actions, strict=True)
        )
        table = *middles.T, mesh.facet_length[facet], found["line"], singular
        lines = {
            plan.supports[index].name: LineReaction(*(frozen(column[owner == index]) for column in table))
            for index in np.unique(owner)
        }
        held = tuple(CornerForce(*row) for row in np.column_stack([corners, found["corner"]]).tolist())
        return Reactions(float(found["total"][0]), supports, held, lines)

    return Probe(rows, wrapped)


def _storey_shares(system: System) -> Array:
    """Return the part of each moment that goes to each storey, as (storey, to xy, from xy, support)."""
    shares = np.zeros((2, 2, 2, len(system.plan.supports)))
    for index, column in enumerate(system.plan.columns):
        stiffness = np.minimum(column.rotational, 1e300)
        split = stiffness / np.maximum(stiffness.sum(axis=1, keepdims=True), 1e-300)
        shares[..., index] = np.einsum("ai,as,aj->sij", column.axes, split, column.axes)
    return shares


def _along_lines(system: System) -> tuple[Array, Array, Array, sparse.csr_array, sparse.csr_array]:
    """Part the line supports' nodal forces into intensities and corner forces, as matrices on the contacts.

    Returns each loaded facet's support and number, the corner vertices, and the two matrices.
    """
    plan, mesh, unknowns = system.plan, system.mesh, system.unknowns
    contacts, vertices = len(system.contact_dof), mesh.skfem.nvertices
    owners, every, spreads = (
        [np.empty(0, dtype=int)],
        [np.empty(0, dtype=int)],
        [sparse.csr_array((0, contacts))],
    )
    corners, is_corner = sparse.csr_array((vertices, contacts)), np.zeros(vertices, dtype=bool)
    on_columns = mesh.skfem.t[:, mesh.column >= 0]
    for index, (bearing, facets) in enumerate(zip(plan.bearings, unknowns.bearing_facets, strict=True)):
        facets, owner = facets[mesh.facet_column[facets] < 0], len(plan.columns) + index
        if not bearing.vertical or not len(facets):
            continue
        own = np.flatnonzero(system.contact_owner == owner)
        nodal = sparse_from(system.contact_dof[own], own, 1.0, (unknowns.count, contacts))
        inner = [nodal[unknowns.facet_w[facets, node]] for node in (1, 2)]
        at_ends = [share[0] * inner[0] + share[1] * inner[1] for share in _AT_ENDS * (not bearing.lifts)]
        ends = [
            sparse_from(end, np.arange(len(facets)), 1.0, (vertices, len(facets)))
            for end in mesh.skfem.facets[:, facets]
        ]
        left = nodal[unknowns.vertex_w] - ends[0] @ at_ends[0] - ends[1] @ at_ends[1]  # (vertex, contact)
        turn = np.linalg.norm((ends[0] - ends[1]) @ mesh.tangent[facets], axis=1)
        corner = (turn > _CORNER) & (bearing.vertical == np.inf and not bearing.lifts)
        corner[on_columns] = False
        corner[corner] = ~mesh.near_singular(mesh.skfem.p.T[corner], 2 * SNAP, SUPPORT_END)
        touching = ends[0] + ends[1]
        smear = touching.T @ sparse.diags_array(~corner / np.maximum(touching.sum(axis=1), 1))
        total = inner[0] + inner[1] + at_ends[0] + at_ends[1] + smear @ left
        spreads.append(sparse.diags_array(1 / mesh.facet_length[facets]) @ total)
        corners, is_corner = corners + sparse.diags_array(corner * 1.0) @ left, is_corner | corner
        owners.append(np.full(len(facets), owner))
        every.append(facets)
    found = np.flatnonzero(is_corner)
    return (
        np.concatenate(owners),
        np.concatenate(every),
        found,
        sparse.vstack(spreads, format="csr"),
        corners[found],
    )
