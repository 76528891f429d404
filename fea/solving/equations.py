"""The factorised stiffness, and the solution of one block of loads."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fea.elements.batch import Elements, sparse_from
from fea.solving.restraints import Restraints
from fea.solving.solver import Factorised, Ordering
from slabmodel.basics.errors import AnalysisError
from slabmodel.basics.shapes import Array

_BALANCED = 1e-10
_UNTRUSTED = 1e-6
_MOST_CORRECTIONS = 5


class Solved(NamedTuple):
    """Displacements (dof, load), the forces that members leave at the `watched` dofs, and the contacts' forces."""

    displacements: Array
    unbalanced: Array
    contacts: Array


class Equations:
    """Solves by substitution, and corrects for rounding only if the reactions then miss the loads."""

    def __init__(
        self, members: Sequence[Elements], springs: Sequence[Elements], restraints: Restraints, ordering: Ordering
    ) -> None:
        self._members, self._springs = [part for part in members if len(part.dofs)], springs
        self._free, self._ordering = restraints.free, ordering
        self._factorised = Factorised([*self._members, *springs], self._free, ordering)
        count = self._free.shape[0]
        self.watched = np.union1d(restraints.dof, np.flatnonzero(restraints.footprint >= 0)).astype(int)
        self._stiffness = _rows(self._members, self.watched, count)
        sprung = np.concatenate([np.empty(0, dtype=int), *(part.dofs.ravel() for part in springs)])
        self._from_springs = sparse_from(sprung, np.arange(len(sprung)), 1.0, (count, len(sprung)))
        self._reaction, self._spring_reaction = (
            restraints.reaction[:, self.watched],
            restraints.reaction @ self._from_springs,
        )

    @property
    def size(self) -> int:
        """The number of equations."""
        return self._factorised.size

    def substitute(self, forces: Array | sparse.csr_array) -> Array:
        """Return the displacements under forces (dof, ...), with the supports still."""
        return self._factorised.solve(forces)

    def stiffness_at(self, dofs: Array) -> sparse.csr_array:
        """Return the rows of the whole stiffness, springs included, for some unknowns."""
        return _rows([*self._members, *self._springs], dofs, self._free.shape[0])

    def releasing(self, dofs: Array, stiffness: Array) -> Factorised:
        """Factorise again with some held unknowns on springs instead."""
        count = self._free.shape[0]
        springs = Elements(dofs[:, None], stiffness[:, None, None], np.eye(1), 1 / stiffness, count)
        loose = sparse.hstack(
            [self._free, sparse_from(dofs, np.arange(len(dofs)), 1.0, (count, len(dofs)))], format="csr"
        )
        return Factorised([*self._members, *self._springs, springs], loose, self._ordering)

    def solve(self, loads: sparse.csr_array, moved: Array | None, imbalance: Callable[[Array], Array]) -> Solved:
        """Return the solution, with the supports `moved`. `imbalance` says how far contacts' forces miss each load."""
        displacements = self.substitute(loads)
        if moved is not None:
            forces = self._forces(moved) + self._from_springs @ self._sprung(moved)
            displacements += moved - self.substitute(forces)
        found = self.with_contacts(
            displacements, loads[self.watched].toarray() - self._stiffness @ displacements, self._sprung(displacements)
        )
        if (imbalance(found.contacts) <= _BALANCED).all():
            return found
        # Forces add up step by step, so that a small correction loses no digits.
        unbalanced, sprung, step = loads.toarray(), self._sprung(displacements), displacements
        for _ in range(_MOST_CORRECTIONS):
            for part in self._members:
                unbalanced -= part.forces(step)
            step = self.substitute(unbalanced - self._from_springs @ sprung if len(sprung) else unbalanced)
            displacements += step
            sprung += self._sprung(step)
            found = self.with_contacts(displacements, unbalanced[self.watched] - self._stiffness @ step, sprung)
            if (imbalance(found.contacts) <= _BALANCED).all():
                break
        if not (imbalance(found.contacts) <= _UNTRUSTED).all():
            raise AnalysisError(
                "Rounding error swamps this analysis: the reactions do not balance the loads. Look for springs or "
                "beams millions of times stiffer or softer than the slab, and for lines that almost coincide."
            )
        return found

    def with_contacts(self, displacements: Array, unbalanced: Array, sprung: Array) -> Solved:
        """Return a solution from the forces left at the `watched` dofs, and those on the springs' own."""
        return Solved(
            displacements,
            unbalanced,
            np.concatenate([self._reaction @ unbalanced - self._spring_reaction @ sprung, sprung]),
        )

    def influence(self, on_displacements: Array, on_unbalanced: Array, on_contacts: Array) -> Array:
        """Return `solve` transposed: what unit forces (dof, quantity) do to quantities that weight a `Solved`."""
        on_holds, on_sprung = np.split(on_contacts, [self._reaction.shape[0]])
        on_unbalanced = on_unbalanced + self._reaction.T @ on_holds
        on_sprung = on_sprung - self._spring_reaction.T @ on_holds
        forces = on_displacements - self._stiffness.T @ on_unbalanced
        ends = np.cumsum([part.dofs.size for part in self._springs], dtype=int)
        for part, own in zip(self._springs, np.split(on_sprung, ends)[:-1], strict=True):
            forces += part.summed(part.forces_of(part.stress @ own.reshape(*part.dofs.shape, -1)))
        found = self.substitute(forces)
        lost_to_rounding = forces - self._forces(found) - self._from_springs @ self._sprung(found)
        found += self.substitute(lost_to_rounding)
        found[self.watched] += on_unbalanced
        return found

    def _forces(self, displacements: Array) -> Array:
        return sum((part.forces(displacements) for part in self._members), np.zeros_like(displacements))

    def _sprung(self, displacements: Array) -> Array:
        return np.concatenate([displacements[:0], *(part.own_forces(displacements) for part in self._springs)])


def _rows(parts: Sequence[Elements], dofs: Array, count: int) -> sparse.csr_array:
    return sum((part.rows(dofs) for part in parts), sparse.csr_array((len(dofs), count)))
