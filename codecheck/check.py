"""Checks a floor against AS 3600."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, get_args

from codecheck.actions.coefficients import coefficient_actions
from codecheck.actions.frames import frame_actions
from codecheck.actions.plate import plate_actions
from codecheck.as3600.editions import CodeName
from codecheck.as3600.materials import require_strength
from codecheck.basis.basis import Basis, basis_of
from codecheck.connections import integrity
from codecheck.connections.punching import punching_checks
from codecheck.coverage import left_over
from codecheck.demands.records import Actions
from codecheck.long_term.checks import add_cracked_deflections
from codecheck.outcomes import NOT_APPLICABLE, Checks, Steel, skipped
from codecheck.punching.methods import PunchingMethod, method_named
from codecheck.rules import detailing, flexure, simple_deflection, supports
from codecheck.rules.deflection import deflection_checks
from codecheck.rules.overturning import overturning_checks
from codecheck.rules.shear import shear_checks
from fea.analysis import analyse_plan
from fea.results.result import Theory
from frame.building.band import IRREGULAR, beyond_frames
from frame.building.joints import METHODS, FrameMethod
from slabmodel.basics.arguments import Quantity
from slabmodel.basics.wording import choose
from slabmodel.floor import Floor, floor_of
from slabmodel.parts.slab import Grid
from slabmodel.plan.features import Feature, refuse
from slabmodel.plan.plan import Plan
from slabmodel.plan.steel import ASSUMED_BAR, ASSUMED_COVER

ActionSource = Literal["plate", "frame", "coefficients"]
ACTIONS = get_args(ActionSource)
DeflectionMethod = Literal["simplified", "cracked"]
_SKEW_BARS = "reinforcement.angle: the bars do not run along the spans, as frames and coefficients need. Use the plate."
_CRACKED_KEYS = ("construction_load", "cracked_beams", "cracked_torsion", "cracked_columns")
_BEYOND = "Not covered: anchorage, laps, fire, durability, vibration, lateral load, and the columns and walls."


def check(
    floor: Floor,
    code: CodeName = "AS3600:2018",
    *,
    actions: ActionSource = "plate",
    frame_method: FrameMethod = "as3600",
    punching: PunchingMethod | None = None,
    deflection: DeflectionMethod | None = None,
    theory: Theory = "mindlin",
    mesh_size: Quantity | None = None,
    tolerance: float | None = None,
) -> Checks:
    """Check a floor's slab for strength and serviceability, and find the steel that it needs.

    `code` is "AS3600:2018" (with Amendment 2), "AS3600:2018+A1" or "AS3600:2009". `actions` come from the
    "plate", the "frame" or the "coefficients". `punching` names another method for the columns.
    `deflection` is found by the "simplified" clause, which needs a regular floor, or by the "cracked" analysis.
    By default it is the first, except on the plate where the floor is irregular or has a joint in a span.
    """
    basis = basis_of(floor, code)
    refuse(
        basis.plan, "a check", (Feature.BED, Feature.RIBS), "Take its actions from the analysis, and design it by hand."
    )
    require_strength(basis.fc, basis.code.edition)
    method = method_named(punching or f"AS3600:{basis.code.edition}")
    choose("source of actions", actions, ACTIONS)
    choose("frame method", frame_method, METHODS)
    default = "cracked" if actions == "plate" and (basis.hinge or not basis.is_regular) else "simplified"
    is_cracked = choose("method for deflection", deflection or default, get_args(DeflectionMethod)) == "cracked"

    plate = analyse_plan(basis.plan, theory, mesh_size, tolerance) if actions == "plate" else None
    if plate:
        found = plate_actions(basis, plate.inner, deflections=not is_cracked and not basis.hinge)
    else:
        found = _simplified_actions(basis, actions, frame_method, deflections=not is_cracked)
    if is_cracked:
        add_cracked_deflections(basis, theory, mesh_size, found)
    faces, named = flexure.faces_of(basis, found.bending), _with_rows(basis.plan)
    steel = Steel(map(flexure.steel_needed, faces), floor=named, map=found.steel_map)
    uplifts = list(supports.uplift_checks(basis, found.lifts))
    made = [
        *map(flexure.bending_check, faces, steel),
        *detailing.worst_of_each([each for face in faces for each in detailing.detail_checks(face)]),
        *detailing.shrinkage_checks(basis),
        *detailing.column_head_checks(basis, found.heads),
        *shear_checks(basis, found.shear),
        *punching_checks(basis, found, plate.inner if plate else None, method),
        *integrity.integrity_checks(basis, found.transfers),
        *deflection_checks(basis, found.deflections, found.stiffness),
        *found.gaps,
        *uplifts,
        *(overturning_checks(basis, plate.inner.system, uplifts) if plate else ()),
        *supports.hanging_supports(basis.plan),
    ]
    return Checks(
        [*made, *left_over(basis, found.examined, actions)],
        floor=named,
        code=code,
        actions=actions,
        steel=steel,
        assumptions=(*basis.assumptions, *found.notes, *_conditions(basis, is_cracked), _BEYOND),
        warnings=plate.warnings if plate else basis.plan.warnings,
        plate=plate,
    )


def _simplified_actions(basis: Basis, source: ActionSource, frame_method: FrameMethod, deflections: bool) -> Actions:
    """Return the actions of the frames, or those of the coefficients with their own rules for deflection."""
    if (beyond := beyond_frames(basis.plan)) or not basis.is_regular or not basis.bars_follow_rows:
        reason = beyond or (_SKEW_BARS if basis.is_regular else IRREGULAR)
        names = "bending, shear and deflection" if deflections else "bending and shear"
        return Actions(gaps=[skipped(names, "floor", reason, status=NOT_APPLICABLE)])
    if source == "frame":
        found = frame_actions(basis, frame_method)
        return found if deflections else replace(found, deflections=[])
    found, spans = coefficient_actions(basis)
    if not deflections:
        return found
    by_span = basis.is_flat or basis.one_way is not None
    rule = simple_deflection.slenderness_checks if by_span else simple_deflection.panel_checks
    return replace(found, gaps=[*rule(basis, spans), *found.gaps])


def _conditions(basis: Basis, is_cracked: bool) -> Iterator[str]:
    design = basis.design
    if not basis.steel.is_given:
        yield (
            f"The floor has no steel. Depths assume Class N bars of {1000 * ASSUMED_BAR:g} mm and, "
            f"unless given, {1000 * ASSUMED_COVER:g} mm cover."
        )
    cracks = (
        "the slab is enclosed and cracks do no harm"
        if design.crack_control == "minor"
        else f"cracks up to {design.crack_width} mm"
    )
    yield f"Crack control is {design.crack_control}: {cracks}."
    if not is_cracked:
        yield (
            "Deflections use cracked stiffness after 30 years' shrinkage "
            f"({design.environment} environment), and no early loading."
        )
        for key in (key for key in _CRACKED_KEYS if key in design.model_fields_set):
            yield f'design.{key} has no part in the simplified clause. It counts with deflection="cracked".'


def _with_rows(plan: Plan) -> Floor:
    """Return the floor. If it has no grid, give it the one that names its strips, where a grid can say that."""
    if plan.floor.grid or plan.rows is None or plan.rows.angle:
        return floor_of(plan)
    return floor_of(plan).replace(grid=Grid(x=plan.rows.lines[0], y=plan.rows.lines[1]))
