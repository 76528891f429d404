"""Which places of a floor may lift, and whether a loading tips it over."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from fea.elements.springs import Springs
from fea.elements.unknowns import Unknowns
from fea.solving.contact import Contact
from fea.solving.equations import Equations
from fea.solving.restraints import Restraints
from fea.solving.stability import Bodies, topples
from slabmodel.basics.errors import MechanismError
from slabmodel.basics.shapes import Array
from slabmodel.basics.wording import formula
from slabmodel.plan.plan import Plan


class Lifting:
    """The supports that cannot pull. A place that a column or another support also holds stays down."""

    def __init__(
        self, unknowns: Unknowns, equations: Equations, held: Restraints, springs: Sequence[Springs], modes: Array
    ) -> None:
        plan = unknowns.plan
        lifts = np.array([getattr(support, "lifts", False) for support in plan.supports])
        is_loose = lifts[held.owner] & (held.footprint[held.dof] < 0)
        rigid = np.setdiff1d(held.dof[is_loose], held.dof[~is_loose])
        loose = [each.elements.dofs for each in springs if lifts[each.owner[0]]]  # (spring, its nodes and its ground)
        self._contact = Contact(equations, np.concatenate([rigid, *(dofs[:, -1] for dofs in loose)]))

        bodies = Bodies(unknowns, modes)
        firm = [held.dof[~is_loose], *(each.elements.dofs.ravel() for each in springs if not lifts[each.owner[0]])]
        self._motions = bodies.motions @ bodies.free(np.concatenate(firm))  # (dof, free motion)
        self._sinks = np.vstack([self._motions[rigid], *(self._motions[dofs[:, :-1]].mean(axis=1) for dofs in loose)])

    def gaps(self, plan: Plan, loads: sparse.csc_array, displacements: Array, weights: Array) -> Array:
        """Return how far to raise the supports (dof, load), from the displacements with every one holding on."""
        dofs, gaps = self._contact.dofs, np.zeros_like(displacements)
        closed = self._contact.forces(loads.tocsr()[dofs].toarray(), displacements)
        works, sizes = loads.T @ self._motions, abs(loads).sum(axis=0)
        for index in np.flatnonzero((closed < 0).any(axis=0)):
            if works.size and topples(self._sinks, works[index], sizes[index]):
                raise MechanismError(_toppling(plan, weights[:, index]))
            gaps[dofs, index] = self._contact.gaps(closed[:, index])
        return gaps


def _toppling(plan: Plan, weights: Array) -> str:
    by_case = weights.reshape(len(plan.cases), -1)
    factors = {case: float(own[-1]) for case, own in zip(plan.cases, by_case, strict=True) if own[:-1].any()}
    panels = [name for name, own in zip(plan.panels.names, by_case.T, strict=False) if (own != by_case[:, -1]).any()]
    pattern = f", with the movable load off panels {', '.join(map(str, panels))}" if panels else ""
    names = ", ".join(each.name for each in plan.supports if getattr(each, "lifts", False))
    return (
        f"The floor topples, or lifts off, under {formula(factors)}{pattern}: {names} cannot pull, and no pushing "
        "balances that load. Add weight, or a support that holds down. To see one case's effect, combine it with G."
    )
