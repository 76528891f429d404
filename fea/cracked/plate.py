"""A floor taken through its stages, one after another."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from fea.analysis import factorised
from fea.cracked import newton
from fea.cracked.conditions import Conditions, Increment, Strained
from fea.cracked.members import MemberLaw
from fea.cracked.slab_law import SlabLaw
from fea.cracked.structure import Structure
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Array
from slabmodel.basics.units import KPA_PER_MPA
from slabmodel.loading.combinations import Combination
from slabmodel.loading.stages import Stage
from slabmodel.plan.features import Feature, refuse
from slabmodel.plan.plan import Plan
from slabmodel.plan.steel import steel_of


@dataclass(frozen=True, eq=False)
class Reached:
    """The floor at the end of a stage."""

    stage: Stage
    combination: Combination
    conditions: Conditions
    state: Array
    stresses: Array
    slab_cracks: Array  # (face, axis, point)
    member_cracks: Array  # (side, stress)
    steps: int
    before: Reached | None

    @property
    def path(self) -> list[Reached]:
        """Every stage so far, ending with this one."""
        return [*(self.before.path if self.before else ()), self]


class CrackedPlate:
    """A floor, meshed along its changes of steel and factorised once, for any number of histories."""

    def __init__(self, plan: Plan, theory: str, mesh_size: float | str | None) -> None:
        refuse(
            plan, "the cracked analysis", (Feature.LIFTS, Feature.RIBS), "It is for solid slabs on supports that hold."
        )
        self.elastic, warnings = factorised(
            plan, theory, mesh_size, list(shapely.linestrings(steel_of(plan).main_changes))
        )
        own_mesh = (
            "The floor has its own mesh, whose accuracy is unknown. The bars are looked up at six points a triangle."
        )
        self.plan, self.warnings = plan, plan.warnings + warnings + ((own_mesh,) if plan.floor.mesh else ())
        self.structure = Structure(self.elastic.system)

    def advanced(self, before: Reached | None, stage: Stage, tensile_strength: float) -> Reached:
        """Return the floor after one more completed stage, for a tensile strength in MPa."""
        system, structure = self.elastic.system, self.structure
        combination = combination_of(self.plan, stage)
        weights = system.pieces.weights(combination)
        now = Conditions(
            tensile_strength=KPA_PER_MPA * tensile_strength,
            maturity=stage.maturity,
            beta=stage.beta or 0.0,
            creep=stage.creep,
            earlier_creep=before.stage.creep if before else 0.0,
            shrinkage=stage.shrinkage,
        )
        start, stresses = system.settled(weights), np.zeros_like(structure.weights)
        if before:
            start += before.state[: len(start)] - system.settled(system.pieces.weights(before.combination))
            stresses = before.stresses
        law, loads = self._law(now, before), system.loads @ weights
        try:
            found = newton.solve(structure, law, loads, start, stresses)
        except newton.NotConvergedError as error:
            raise newton.NotConvergedError(
                f"The cracked analysis of {stage.name!r} ({combination.name}) {error}. "
                "Look for a face that cracks with little or no steel, or a load far beyond the slab's strength."
            ) from None
        state = structure.state(loads, found.displacements, found.stresses)
        slab, members = found.strained
        return Reached(stage, combination, now, state, found.stresses, slab.cracks, members.cracks, found.steps, before)

    def _law(self, now: Conditions, cracked: Reached | None) -> newton.Law:
        structure, path = self.structure, cracked.path if cracked else []
        totals = [np.zeros_like(structure.weights), *(each.stresses for each in path)]
        of_slab, of_members = [], []
        for (start, end), each in zip(pairwise(totals), path, strict=True):
            moments, others = structure.parted(end - start)
            of_slab.append(Increment(moments, each.conditions.earlier_creep))
            of_members.append(Increment(others, each.conditions.earlier_creep))
        points, table = structure.points, structure.member_table
        slab = SlabLaw(points, now, of_slab, cracked.slab_cracks if cracked else np.zeros((2, 2, len(points.kind))))
        members = MemberLaw(table, now, of_members, cracked.member_cracks if cracked else np.zeros_like(table[:2]))

        def law(stresses: Array) -> tuple[Strained, Strained]:
            moments, others = structure.parted(stresses)
            return slab(moments), members(others)

        return law


def combination_of(plan: Plan, stage: Stage) -> Combination:
    """Return a stage's loading, or refuse it by the stage's name."""
    try:
        return plan.pieces.combination(stage.loads or {plan.cases[0]: 0.0}, stage.pattern, stage.movable)
    except RequestError as error:
        raise RequestError(f"In {stage.name!r}: {error}") from None
