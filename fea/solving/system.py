"""The assembled and factorised floor."""

import copy
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from fea.elements import plate
from fea.elements.batch import Elements, sparse_from
from fea.elements.beams import band_shares, beam_edges, beam_elements, hinge_elements, web_elements
from fea.elements.loads import load_matrix, settlement_matrix
from fea.elements.springs import springs
from fea.elements.unknowns import Unknowns
from fea.solving.equations import Equations, Solved
from fea.solving.footprints import Footprints
from fea.solving.lifting import Lifting
from fea.solving.restraints import restrain
from fea.solving.rocking import rocking_motions
from fea.solving.solver import Ordering
from fea.solving.stability import check_stable
from fea.solving.threads import serial_blas
from meshes.triangles.slab_mesh import SlabMesh
from slabmodel.basics.errors import ModelError
from slabmodel.basics.shapes import Array
from slabmodel.plan.plan import Plan


class Slots(NamedTuple):
    """Where each quantity lies in a state: the vector that every result is a linear function of.

    It starts with the displacements, each at its own number.
    """

    moment: Array  # (triangle, component, node)
    beam: Array  # (edge, moment or torque, node)
    contact: Array  # (contact,): the force of one support on one unknown, positive upward
    size: int


class Bending(NamedTuple):
    """The elements whose stresses a state holds: triangles, and beams in bending and in torsion."""

    slab: Elements
    bending: Elements
    torsion: Elements


class System:
    """One factorisation, from which any loading follows by substitution."""

    def __init__(self, plan: Plan, mesh: SlabMesh, mindlin: bool) -> None:
        self.plan, self.mesh = plan, mesh
        self.pieces = plan.pieces
        self.unknowns = unknowns = Unknowns(plan, mesh, mindlin)
        self.edges, self.bands = beam_edges(unknowns), band_shares(plan, mesh)
        self.modes = unknowns.rigid_modes()
        self._restraints = restraints = restrain(unknowns, self.edges, self.modes)
        self.springs = springs(unknowns)
        sprung = [each.elements for each in self.springs]
        self.contact_dof = np.concatenate([restraints.dof, *(part.dofs.ravel() for part in sprung)])
        owners = [np.repeat(each.owner, each.elements.dofs.shape[1]) for each in self.springs]
        self.contact_owner = np.concatenate([restraints.owner, *owners])
        check_stable(unknowns, self.contact_dof, self.modes)

        self.loads = load_matrix(unknowns, self.edges, self.pieces, plan.is_meshed_by_panel)
        self._settlements = settlement_matrix(unknowns, self.pieces)
        self._check_settlements()
        self.resultants = self._resultants()
        self.outer, self._inner = (
            self._members(mesh.column, mesh.facet_column[self.edges.facet], inside) for inside in (False, True)
        )
        self.lesser = [hinge_elements(unknowns, self.edges), *([web_elements(unknowns, self.edges)] if mindlin else [])]
        ordering = Ordering.of(unknowns, np.arange(mesh.count))
        self._equations = Equations([*self.outer, *self.lesser], sprung, restraints, ordering)
        watched, contacts = self._equations.watched, np.arange(len(self.contact_dof))
        self._footprints = Footprints(unknowns, self._inner, self.modes, watched)
        on_bearings = self.contact_owner >= len(plan.columns)
        self._from_bearings = sparse_from(self.contact_dof, contacts, on_bearings, (unknowns.count, len(contacts)))[
            watched
        ]
        self._lifting = (
            Lifting(unknowns, self._equations, restraints, self.springs, self.modes) if plan.can_lift else None
        )
        self.slots = self._slots()

    def on_panels_of(self, plan: Plan) -> Self:
        """Return the same factors, for another plan of the floor, which may divide its loads into other panels."""
        other = copy.copy(self)
        other.plan, other.pieces, other.unknowns = plan, plan.pieces, copy.copy(self.unknowns)
        other.unknowns.plan = plan
        if not plan.panels.is_same_as(self.plan.panels):
            other.mesh = other.unknowns.mesh = replace(self.mesh, panel=plan.panels.index_at(self.mesh.middles))
            other.loads = load_matrix(other.unknowns, self.edges, plan.pieces, follows_panels=False)
            other._settlements = settlement_matrix(other.unknowns, plan.pieces)  # noqa: SLF001
        return other

    def _members(self, triangle_column: Array, edge_column: Array, inside: bool) -> Bending:
        """Return those outside the footprints, or those inside."""
        beams = (part.subset((edge_column >= 0) == inside) for part in beam_elements(self.unknowns, self.edges))
        return Bending(plate.triangles_of(self.unknowns, np.flatnonzero((triangle_column >= 0) == inside)), *beams)

    @property
    def size(self) -> int:
        """The number of equations."""
        return self._equations.size

    def _slots(self) -> Slots:
        """Lay the state out in the order that `solve` fills it: outer members, inner members, then contacts."""
        mesh, taken = self.mesh, self.unknowns.count
        moment, beam = (
            np.empty((mesh.count, 18), dtype=np.int32),
            np.empty((len(self.edges.facet), 2, 4), dtype=np.int32),
        )
        on_columns = mesh.column >= 0, *[mesh.facet_column[self.edges.facet] >= 0] * 2
        for inside in (False, True):
            for slots, own in zip((moment, beam[:, 0], beam[:, 1]), on_columns, strict=True):
                count = int(np.count_nonzero(own == inside)) * slots.shape[1]
                slots[own == inside] = taken + np.arange(count).reshape(-1, slots.shape[1])
                taken += count
        return Slots(
            moment.reshape(-1, 3, 6), beam, taken + np.arange(len(self.contact_dof)), taken + len(self.contact_dof)
        )

    def _resultants(self) -> sparse.csr_array:
        """Return each support's force and two moments about its centre, as (support and 3, contact)."""
        centres = np.array([support.centre for support in self.plan.supports]) - self.mesh.origin
        work = self.modes[self.contact_dof]
        work[:, 1:] -= work[:, :1] * centres[self.contact_owner]
        rows = 3 * self.contact_owner[:, None] + np.arange(3)
        return sparse_from(rows, np.arange(len(work))[:, None], work, (3 * len(centres), len(work)))

    def _check_settlements(self) -> None:
        """Refuse rigid supports that meet and settle differently: the forces would be unbounded."""
        held = self._restraints
        for case in self.pieces.cases:
            moved = self._settlements[:, [self.pieces.index(case)]].toarray()[:, 0]
            miss = np.abs((held.settled @ moved)[held.dof] - moved[held.owner] * self.modes[held.dof, 0])
            if miss.max(initial=0) > 1e-6 * np.abs(moved).max():
                worst = held.dof[miss.argmax()]
                together = held.footprint[held.dof] == held.footprint[worst]
                meeting = held.owner[together if held.footprint[worst] >= 0 else held.dof == worst]
                names = " and ".join(self.plan.supports[index].name for index in np.unique(meeting))
                raise ModelError(
                    f"Case {case!r}: {names} meet but settle by different amounts, which would tear the slab. "
                    "Settle them alike, or let one of them yield (a spring, or shortening)."
                )

    def rocking(self, none_pulls: bool) -> Iterator[Array]:
        """Yield the ways to rock off the supports that lift, or off any. What restrains rotation still does."""
        lifts = np.array([none_pulls or getattr(each, "lifts", False) for each in self.plan.supports])
        dofs, is_loose = self.contact_dof, lifts[self.contact_owner]
        on_slab = ~np.isin(dofs, np.concatenate([self.unknowns.ground, *self.unknowns.own_ground]))
        rests = is_loose & (self.modes[dofs, 0] != 0)
        return rocking_motions(self.unknowns, self.modes, dofs[on_slab & rests], dofs[on_slab & ~rests])

    def solve(self, weights: Array, precision: type[np.floating] = np.float64) -> Array:
        """Return states (slot, load) for weights on the pieces of load (piece, load), rounded to a precision."""
        loads = self.loads @ sparse.csc_array(weights)
        moved = self.settled(weights) if (self._settlements @ weights).any() else None
        imbalance = partial(self.imbalance, loads)
        with serial_blas():
            found = self._equations.solve(loads.tocsr(), moved, imbalance)
            if self._lifting and (gaps := self._lifting.gaps(self.plan, loads, found.displacements, weights)).any():
                found = self._equations.solve(loads.tocsr(), -gaps if moved is None else moved - gaps, imbalance)
            inner = self._within_footprints(found)
            state, taken = np.empty((self.slots.size, weights.shape[1]), precision), self.unknowns.count
            state[:taken] = found.displacements
            for part in self.outer:
                shape = (*part.stress.shape[:2], weights.shape[1])
                part.stresses(found.displacements, state[taken : (taken := taken + shape[0] * shape[1])].reshape(shape))
        np.concatenate([*(each.reshape(-1, weights.shape[1]) for each in inner), found.contacts], out=state[taken:])
        return state

    def _within_footprints(self, found: Solved) -> list[Array]:
        reactions = (self.resultants @ found.contacts)[: self.unknowns.column.size]
        return self._footprints.stresses(found.unbalanced - self._from_bearings @ found.contacts, reactions)

    def influence(self, rows: sparse.csr_array) -> Array:
        """Return what a unit force on each dof adds to some quantities (row, slot), as (dof, row).

        It is `solve` transposed, so it costs a substitution for each row, however many loads there are. Every
        support is taken to hold on.
        """
        sizes = [self.unknowns.count, *(part.stress[..., 0].size for part in (*self.outer, *self._inner))]
        on_displacements, *on_stresses, on_contacts = np.split(rows.T.toarray(order="C"), np.cumsum(sizes))
        on_outer, on_inner = on_stresses[: len(self.outer)], on_stresses[len(self.outer) :]
        on_displacements += sum(part.work_of(own) for part, own in zip(self.outer, on_outer, strict=True))
        with serial_blas():
            on_unbalanced, on_reactions = self._footprints.influence(on_inner)
            on_contacts += self.resultants[: len(on_reactions)].T @ on_reactions - self._from_bearings.T @ on_unbalanced
            return self._equations.influence(on_displacements, on_unbalanced, on_contacts)

    def substitute(self, forces: Array) -> Array:
        """Return the elastic displacements under forces (dof,), with the supports still."""
        with serial_blas():
            return self._equations.substitute(forces[:, None])[:, 0]

    def settled(self, weights: Array) -> Array:
        """Return displacements that move the supports alone, for weights (piece, ...)."""
        return self._restraints.settled @ (self._settlements @ weights)

    def state_of(self, displacements: Array, stresses: Sequence[Array], unbalanced: Array, sprung: Array) -> Array:
        """Return the state of one solution that was found by other means.

        It has the `stresses` of the `outer` elements, the forces that its members leave, and those on its springs.
        """
        left = unbalanced[self._equations.watched, None]
        found = self._equations.with_contacts(displacements[:, None], left, sprung[:, None])
        inner = self._within_footprints(found)
        return np.concatenate([each.ravel() for each in (displacements, *stresses, *inner, found.contacts)])

    def imbalance(self, loads: sparse.csc_array, contacts: Array) -> Array:
        """Return the worst of the unbalanced force and moments, as a share of the forces at work.

        A settlement may bring no forces at all, so with no load they are taken as at least 1 kN. Huge opposed
        reactions are a sign of trouble, and are not allowed to make a miss look small.
        """
        extent = np.ptp(self.mesh.skfem.p, axis=1).max()
        levers = np.array([[1], [extent], [extent]])
        miss = (loads.T @ self.modes).T - self.modes[self.contact_dof].T @ contacts
        reactions = np.abs(self.resultants @ contacts).reshape(-1, 3, loads.shape[1]) / levers
        applied = abs(loads).sum(axis=0)
        at_work = np.minimum(reactions.sum(axis=(0, 1)), np.where(applied > 0, 10 * applied, 1e6))
        return np.abs(miss / levers).max(axis=0) / np.max([applied, at_work, applied == 0], axis=0)
