"""What a check or a comparison starts from: the floor, the edition and the load combinations."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from codecheck.as3600.editions import Code, Ductility, code_named
from codecheck.as3600.loading import needs_patterns, service_combinations, strength_combinations
from codecheck.panels import bays, one_way_axis, uniform_loads
from slabmodel.combinations import Factors, formula
from slabmodel.envelope import Choices
from slabmodel.errors import ModelError
from slabmodel.floor import Floor, loaded_plan
from slabmodel.patterns import Pattern
from slabmodel.plan import Plan
from slabmodel.reinforcement import Design
from slabmodel.steel import Layer, SlabSteel, steel_of
from slabmodel.strip_layout import design_strips
from slabmodel.strips import DesignStrip


@dataclass(frozen=True, eq=False)
class Basis:
    """Its plan takes strips, frames and panels from the supports, whatever grid the floor has."""

    plan: Plan
    code: Code
    notes: tuple[str, ...]

    @property
    def is_regular(self) -> bool:
        """Whether the supports stand in rows, from which design strips follow."""
        return self.plan.has_strips

    @cached_property
    def bars_follow_rows(self) -> bool:
        """Whether all the bars run along the strips."""
        return self.steel.follows(self.plan.grid.angle)

    @property
    def needs_general_shear(self) -> bool:
        """Whether the materials are beyond the simplified method of AS 3600:2018 Clause 8.2.4.3."""
        return self.code.edition == 2018 and (self.fc > 65 or self.design.fsy > 500)

    def ductility(self, layer: Layer) -> Ductility:
        """Return a layer's class. One with no bars yet is Class L if any of the floor's steel is."""
        return layer.ductility if layer.bars else "L" if self.steel.has_class_l else "N"

    @property
    def design(self) -> Design:
        """The design's conditions."""
        return self.plan.floor.design

    @property
    def steel(self) -> SlabSteel:
        """The reinforcement."""
        return steel_of(self.plan)

    @cached_property
    def fc(self) -> float:
        """The concrete's strength."""
        if self.plan.floor.concrete.fc is None:
            raise ModelError("concrete.fc: a code check needs the strength. Add it.")
        return self.plan.floor.concrete.fc

    @property
    def one_way(self) -> int | None:
        """The axis along which the whole floor spans, if it spans one way."""
        return one_way_axis(self.plan)

    @cached_property
    def is_flat(self) -> bool:
        """Whether any of the slab spans to columns or points, and not to beams or walls."""
        on_four_sides = self.is_regular and all(bay.is_four_sided for bay in bays(self.plan).values())
        return len(self.plan.holders.points) > 0 and not on_four_sides

    @cached_property
    def strips(self) -> dict[str, DesignStrip]:
        """The grid's strips, by name."""
        return {strip.name: strip for strip in design_strips(self.plan) if strip.kind != "drawn"}

    def expand(self, factors: Factors) -> dict[str, float]:
        """Turn factors on G and Q into factors on the floor's own cases."""
        groups = {"G": self.design.permanent, "Q": self.design.imposed}
        return {
            case: factors.get(group, 0.0)
            for group, cases in groups.items()
            for case in cases
            if case in self.plan.cases
        }

    @property
    def strength(self) -> list[dict[str, float]]:
        """The combinations for strength."""
        return strength_combinations()

    @property
    def service(self) -> tuple[dict[str, float], dict[str, float]]:
        """The short-term and the sustained combination."""
        return service_combinations(self.design.use)

    def grouped(self, pressures: Factors) -> tuple[float, float]:
        """Return the permanent and the imposed total of each case's pressure."""
        permanent, imposed = (
            sum(pressures.get(case, 0.0) for case in cases) for cases in (self.design.permanent, self.design.imposed)
        )
        return permanent, imposed

    def factored(self, pressures: Factors) -> float:
        """Return Fd, the greatest factored pressure."""
        return max(
            sum(factor * pressures[case] for case, factor in self.expand(each).items()) for each in self.strength
        )

    @cached_property
    def patterned(self) -> bool:
        """Whether strength is checked under patterns."""
        if self.design.patterns == "all":
            return True
        loads = [uniform_loads(self.plan, shape, drops=True) for shape in self.plan.panels.shapes]
        return any(
            reasons or needs_patterns(*self.grouped(pressures), self.code.edition) for pressures, reasons in loads
        )

    def choices(self, *combinations: Factors) -> Choices:
        """Return the loadings of some combinations of G and Q, or else of those for strength."""
        pieces = self.plan.pieces
        movable = [case for case in self.design.imposed if case in self.plan.cases]
        factors = [self.expand(each) for each in combinations or self.strength]
        factors = [{case: factor for case, factor in each.items() if factor} or each for each in factors]
        uniform = movable and not combinations and not self.patterned
        return Choices.of(pieces, factors, [Pattern.uniform()] if uniform else None, movable)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """The loading, in words."""
        service = " and ".join(formula(self.expand(each)) for each in self.service)
        return (*self.notes, f"Strength: {self.choices().name}.", f"Service, short-term and sustained: {service}.")


def basis_of(floor: Floor, code: str) -> Basis:
    """Return the basis, refusing a floor with load cases that are neither permanent nor imposed."""
    plan, design = loaded_plan(floor), floor.design
    counted = [case for case in plan.cases if case in design.permanent + design.imposed]
    for case in (case for case in plan.cases if case not in counted and case not in design.ignored):
        raise ModelError(f"design: load case {case!r} would be left out. List it under permanent, imposed or ignored.")
    if not counted:
        raise ModelError("design: every load case is ignored. List some under permanent or imposed.")
    notes = [f"Load case {case!r} is ignored." for case in design.ignored if case in plan.cases]
    return Basis(plan.as_supported, code_named(code), (*notes, *_layout_notes(plan.as_supported)))


def _layout_notes(plan: Plan) -> Iterator[str]:
    """Say how the supports were read, unless the floor's own grid already says it."""
    if plan.rows is None:
        yield "The supports do not stand in rows, so there are no strips. Panels lie between neighbouring supports."
    elif plan.given_grid is None:
        x, y = (", ".join(f"{round(at, 2) + 0.0:.10g}" for at in lines) for lines in plan.rows.lines)
        turned = f", in axes turned by {plan.rows.angle:.3g} degrees" if plan.rows.angle else ""
        cause = "The floor has no grid" if plan.floor.grid is None else "The floor's grid is not that of its supports"
        yield f"{cause}, so one was drawn through its supports to name strips and panels: x = {x}; y = {y}{turned}."
