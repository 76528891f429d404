"""The assembled and factorised floor."""

import threading
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from fea import plate
from fea.beams import beam_edges, beam_elements, web_elements
from fea.elements import Elements, sparse_from
from fea.footprints import Footprints
from fea.loads import load_matrix, settlement_matrix
from fea.restraints import restrain
from fea.solver import factorise
from fea.springs import springs
from fea.stability import check_stable
from fea.unknowns import Unknowns
from meshes.slab_mesh import SlabMesh
from slabmodel.combinations import LoadPieces
from slabmodel.errors import AnalysisError, ModelError
from slabmodel.plan import Plan
from slabmodel.shapes import Array

_BALANCED = 1e-10
_UNTRUSTED = 1e-6
_MOST_SOLVES = 6


class Slots(NamedTuple):
    """Where each quantity lies in a state: the vector that every result is a linear function of."""

    displacement: Array  # (dof,)
    moment: Array  # (triangle, component, node)
    beam: Array  # (edge, moment or torque, node)
    contact: Array  # (contact,): the force of one support on one unknown, positive upward
    size: int


class System:
    """One factorisation, from which any loading follows by substitution."""

    def __init__(self, plan: Plan, mesh: SlabMesh, mindlin: bool) -> None:
        self.plan, self.mesh = plan, mesh
        self.pieces = LoadPieces(plan.cases, plan.panels.names)
        self.unknowns = unknowns = Unknowns(plan, mesh, mindlin)
        self.edges = beam_edges(unknowns)
        self.modes = unknowns.rigid_modes()
        self._restraints = restraints = restrain(unknowns, self.edges, self.modes)
        sprung = springs(unknowns)
        self._springs = [elements for elements, _ in sprung]
        self.contact_dof = np.concatenate([restraints.dof, *(part.dofs.ravel() for part in self._springs)])
        owners = [np.repeat(owner, part.dofs.shape[1]) for part, owner in sprung]
        self.contact_owner = np.concatenate([restraints.owner, *owners])
        check_stable(unknowns, self.contact_dof, self.modes)

        self.loads = load_matrix(unknowns, self.edges, self.pieces)
        self._settlements = settlement_matrix(unknowns, self.pieces)
        self._check_settlements()
        self.resultants = self._resultants()
        self._from_bearings = sparse_from(
            self.contact_dof,
            np.arange(len(self.contact_dof)),
            self.contact_owner >= len(plan.columns),
            (unknowns.count, len(self.contact_dof)),
        )

        self._inside = mesh.column >= 0, mesh.facet_column[self.edges.facet] >= 0
        members = list(zip((plate.bending(unknowns), beam_elements(unknowns, self.edges)), self._inside, strict=True))
        self._footprints = Footprints(unknowns, [part.subset(inside) for part, inside in members], self.modes)
        self._members = [part.subset(~inside) for part, inside in members]
        del members
        if mindlin:
            self._members += [plate.shearing(unknowns), web_elements(unknowns, self.edges)]
        parts = [part for part in self._members + self._springs if len(part.dofs)]
        stiffness = sum((part.stiffness() for part in parts), sparse.csr_array((unknowns.count,) * 2))
        self._gather = restraints.free.T.tocsr()
        self._solve = factorise(self._gather @ stiffness @ restraints.free)
        self._lock = threading.Lock()
        self.slots = self._slots()

    @property
    def size(self) -> int:
        """The number of equations."""
        return int(self._restraints.free.shape[1])

    def _slots(self) -> Slots:
        shapes = (
            (self.unknowns.count,),
            (self.mesh.count, 3, 6),
            (len(self.edges.facet), 2, 4),
            self.contact_dof.shape,
        )
        ends = np.cumsum([np.prod(shape) for shape in shapes])
        parts = np.split(np.arange(ends[-1], dtype=np.int32), ends[:-1])
        displacement, moment, beam, contact = map(np.reshape, parts, shapes)
        return Slots(displacement, moment, beam, contact, int(ends[-1]))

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

    def solve(self, weights: Array) -> Array:
        """Return states (slot, load) for weights on the pieces of load (piece, load)."""
        with self._lock:
            found = self._balance(self.loads @ weights, self._settlements @ weights)
            contacts = self._contacts(found)
            reactions = (self.resultants @ contacts)[: self.unknowns.column.size]
            within = self._footprints.stresses(found.unbalanced - self._from_bearings @ contacts, reactions)
        state = np.empty((self.slots.size, weights.shape[1]))
        state[: self.unknowns.count], state[self.slots.contact] = found.displacements, contacts
        for slots, inside, outer, inner in zip(self.slots[1:3], self._inside, found.stresses, within, strict=False):
            flat = slots.reshape(len(slots), outer.shape[1])
            state[flat[~inside]], state[flat[inside]] = outer, inner
        return state

    def _balance(self, loads: Array, settlements: Array) -> "_Progress":
        """Solve, and correct for rounding until the reactions balance the loads."""
        held, found = self._restraints, _Progress(self._members, self._springs, loads)
        if settlements.any():  # moving the supports alone gives vast forces, whose rounding must not be kept
            trial = _Progress(self._members, self._springs, loads)
            trial.move(held.settled @ settlements)
            found.move(trial.displacements + held.free @ self._solve(self._gather @ trial.residual))
        for _ in range(_MOST_SOLVES):
            found.move(held.free @ self._solve(self._gather @ found.residual))
            imbalance = self.imbalance(loads, self._contacts(found))
            if (imbalance <= _BALANCED).all():
                break
        if not (imbalance <= _UNTRUSTED).all():
            raise AnalysisError(
                "Rounding error swamps this analysis: the reactions do not balance the loads. Look for "
                "springs or beams that are millions of times stiffer or softer than the slab."
            )
        return found

    def _contacts(self, found: "_Progress") -> Array:
        return np.concatenate([self._restraints.reaction @ found.residual, *found.sprung])

    def imbalance(self, loads: Array, contacts: Array) -> Array:
        """Return the worst of the unbalanced force and moments, as a share of the forces at work.

        A settlement may bring no forces at all, so with no load they are taken as at least 1 kN.
        """
        extent = np.ptp(self.mesh.skfem.p, axis=1).max()
        levers = np.array([[1], [extent], [extent]])
        miss = self.modes.T @ loads - self.modes[self.contact_dof].T @ contacts
        reactions = np.abs(self.resultants @ contacts).reshape(-1, 3, loads.shape[1]) / levers
        applied = np.abs(loads[: self.unknowns.deflections]).sum(axis=0)
        return np.abs(miss / levers).max(axis=0) / np.max([applied, reactions.sum(axis=(0, 1)), applied == 0], axis=0)


class _Progress:
    """A solution as it is built up. Stresses add up move by move, so a small correction loses no digits."""

    def __init__(self, members: list[Elements], springs: list[Elements], loads: Array) -> None:
        self._members, self._springs = members, springs
        self.displacements: Any = 0
        self.stresses: list[Any] = [0] * len(members)
        self.sprung: list[Any] = [0] * len(springs)  # the forces in the springs
        self.unbalanced = loads.copy()  # the loads that the members leave
        self.residual = loads  # and what the springs leave of those

    def move(self, step: Array) -> None:
        self.displacements += step
        for index, part in enumerate(self._members):
            stresses = part.stresses(step)
            if len(stresses):
                self.unbalanced -= part.forces(stresses)
            self.stresses[index] += stresses
        self.residual = self.unbalanced.copy()
        for index, part in enumerate(self._springs):
            self.sprung[index] += part.own_forces(part.stresses(step))
            np.subtract.at(self.residual, part.dofs.ravel(), self.sprung[index])
