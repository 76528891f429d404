"""What a check or a comparison starts from: the floor, the edition and the load combinations."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from codecheck.as3600.editions import Code, Ductility, code_named
from codecheck.as3600.loading import needs_patterns, service_combinations
from codecheck.basis.combinations import CaseRoles
from codecheck.basis.development import Development
from codecheck.basis.panels import grid_panels, one_way_axis, uniform_loads
from slabmodel.basics.directions import Axis
from slabmodel.basics.errors import ModelError
from slabmodel.basics.wording import Factors, formula
from slabmodel.floor import Floor, loaded_plan
from slabmodel.loading.envelope import Choices
from slabmodel.loading.patterns import Pattern
from slabmodel.parts.reinforcement import Design
from slabmodel.plan.makeup import Layer
from slabmodel.plan.plan import Plan
from slabmodel.plan.steel import SlabSteel, steel_of
from slabmodel.plan.strip_layout import design_strips
from slabmodel.plan.strips import DesignStrip


@dataclass(frozen=True, eq=False)
class Basis:
    """Its plan takes strips, frames and panels from the supports, whatever grid the floor has."""

    plan: Plan
    code: Code
    cases: CaseRoles
    notes: tuple[str, ...]

    @property
    def is_regular(self) -> bool:
        """Whether the supports stand in rows, from which design strips follow."""
        return self.plan.has_strips

    @cached_property
    def hinge(self) -> str | None:
        """The first joint that lies within a span, and not along a support."""
        held = self.plan.holders.outline(beams=True).buffer(self.plan.thickness.general)
        within = (index for index, line in enumerate(self.plan.releases) if not held.covers(line & self.plan.slab))
        return next((f"releases[{index}]" for index in within), None)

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
    def development(self) -> Development:
        """How much of the steel is developed where."""
        return Development(self.steel, self.fc, self.design.fsy)

    @cached_property
    def fc(self) -> float:
        """The concrete's strength."""
        if self.plan.floor.concrete.fc is None:
            raise ModelError("concrete.fc: a code check needs the strength. Add it.")
        return self.plan.floor.concrete.fc

    @property
    def one_way(self) -> Axis | None:
        """The axis along which the whole floor spans, if it spans one way."""
        return one_way_axis(self.plan)

    @cached_property
    def is_flat(self) -> bool:
        """Whether any of the slab spans to columns or points, and not to beams or walls."""
        on_four_sides = self.is_regular and all(panel.is_four_sided for panel in grid_panels(self.plan).values())
        return len(self.plan.holders.points) > 0 and not on_four_sides

    @cached_property
    def strips(self) -> dict[str, DesignStrip]:
        """The grid's strips, by name."""
        return {strip.name: strip for strip in design_strips(self.plan) if strip.kind != "drawn"}

    @property
    def service(self) -> tuple[dict[str, float], dict[str, float]]:
        """The short-term and the sustained combination."""
        return service_combinations(self.design.use)

    def grouped(self, pressures: Factors) -> tuple[float, float]:
        """Return the permanent and the downward imposed total of each case's pressure."""
        permanent = sum(pressures.get(case, 0.0) for case in self.cases.permanent + self.cases.permanent_upward)
        return permanent, sum(pressures.get(case, 0.0) for case in self.cases.imposed)

    def factored(self, pressures: Factors) -> float:
        """Return Fd, the greatest factored pressure."""
        return max(sum(factor * pressures[case] for case, factor in each.items()) for each in self.cases.strength())

    @cached_property
    def patterned(self) -> bool:
        """Whether strength is checked under patterns."""
        if self.design.patterns == "all" or self.cases.can_relieve:
            return True
        loads = [uniform_loads(self.plan, shape, drops=True) for shape in self.plan.panels.shapes]
        return any(
            reasons or needs_patterns(*self.grouped(pressures), self.code.edition) for pressures, reasons in loads
        )

    def _over(self, combinations: list[dict[str, float]], patterned: bool) -> Choices:
        movable = [case for case in self.design.imposed if case in self.plan.cases]
        moves = any(case in each for each in combinations for case in movable)
        return Choices.of(
            self.plan.pieces, combinations, [Pattern.uniform()] if moves and not patterned else None, movable
        )

    def choices(self, service: Factors | None = None) -> Choices:
        """Return the loadings for strength, or else those of a combination of G and Q for service."""
        if service is None:
            return self._over(self.cases.strength(), self.patterned)
        return self._over(self.cases.service(service), patterned=True)

    @property
    def for_deflection(self) -> list[Choices]:
        """The short-term, the sustained and the permanent loadings."""
        return [self.choices(each) for each in (*self.service, {"G": 1})]

    @property
    def stability(self) -> Choices:
        """The loadings under which a support may have to pull."""
        return self._over(self.cases.stability(), patterned=True)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """The loading, in words."""
        service = " and ".join(" or ".join(map(formula, self.cases.service(each))) for each in self.service)
        return (*self.notes, f"Strength: {self.choices().name}.", f"Service, short-term and sustained: {service}.")


def basis_of(floor: Floor, code: str) -> Basis:
    """Return the basis, refusing a floor with load cases that are neither permanent nor imposed."""
    plan = loaded_plan(floor).as_supported
    cases = CaseRoles.of(plan)
    notes = [f"Load case {case!r} is ignored." for case in floor.design.ignored if case in plan.cases]
    return Basis(plan, code_named(code), cases, (*notes, *_layout_notes(plan)))


def _layout_notes(plan: Plan) -> Iterator[str]:
    """Say how the supports were read, unless the floor's own grid already says it."""
    if plan.rows is None:
        yield "The supports do not stand in rows, so there are no strips. Panels lie between neighbouring supports."
    elif plan.given_grid is None:
        x, y = (", ".join(f"{round(at, 2) + 0.0:.10g}" for at in lines) for lines in plan.rows.lines)
        turned = f", in axes turned by {plan.rows.angle:.3g} degrees" if plan.rows.angle else ""
        cause = "The floor has no grid" if plan.floor.grid is None else "The floor's grid is not that of its supports"
        yield f"{cause}, so one was drawn through its supports to name strips and panels: x = {x}; y = {y}{turned}."
