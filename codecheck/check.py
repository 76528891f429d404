"""Checks a floor against AS 3600."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple, get_args

from codecheck.actions.coefficients import coefficient_actions
from codecheck.actions.frames import frame_actions
from codecheck.actions.plate import plate_actions
from codecheck.as3600.anchorage import development_length
from codecheck.as3600.editions import CodeName
from codecheck.as3600.materials import require_strength
from codecheck.basis.analysed import Subject
from codecheck.basis.basis import Basis, basis_of
from codecheck.beams.actions import beam_actions
from codecheck.beams.anchors import carried_into
from codecheck.beams.checks import beam_notes, checked_beam
from codecheck.connections import integrity
from codecheck.connections.punching import punching_checks
from codecheck.coverage import left_over
from codecheck.demands.records import Actions
from codecheck.long_term.checks import add_cracked_deflections
from codecheck.outcomes import NOT_APPLICABLE, Checks, Steel, skipped
from codecheck.punching.methods import PunchingMethod, method_named
from codecheck.rules import detailing, flexure, simple_deflection, supports
from codecheck.rules.cover import cover_checks
from codecheck.rules.curtailment import support_checks
from codecheck.rules.deflection import deflection_checks
from codecheck.rules.overturning import overturning_checks
from codecheck.rules.shear import shear_checks
from fea.results.result import Result, Theory
from frame.building.band import IRREGULAR, beyond_frames
from frame.building.joints import METHODS, FrameMethod
from slabmodel.basics.arguments import Quantity
from slabmodel.basics.directions import LAYERS
from slabmodel.basics.tables import Rows
from slabmodel.basics.wording import choose
from slabmodel.floor import Floor, floor_of
from slabmodel.parts.slab import Grid
from slabmodel.plan.features import Feature, refuse
from slabmodel.plan.makeup import ASSUMED_BAR, ASSUMED_COVER
from slabmodel.plan.plan import Plan

ActionSource = Literal["plate", "frame", "coefficients"]
ACTIONS = get_args(ActionSource)
DeflectionMethod = Literal["simplified", "cracked"]
_SKEW_BARS = "reinforcement.angle: the bars do not run along the spans, as frames and coefficients need. Use the plate."
_CRACKED_KEYS = ("construction_load", "cracked_beams", "cracked_torsion", "cracked_columns")
_BEYOND = "Not covered: laps, fire, {}vibration, lateral load, and the columns and walls."


def check(
    floor: Floor | Result,
    code: CodeName = "AS3600:2018",
    *,
    actions: ActionSource = "plate",
    frame_method: FrameMethod = "as3600",
    punching: PunchingMethod | None = None,
    deflection: DeflectionMethod | None = None,
    theory: Theory | None = None,
    mesh_size: Quantity | None = None,
    tolerance: float | None = None,
) -> Checks:
    """Check a floor's slab and beams for strength and serviceability, and find the steel that it needs.

    `code` is "AS3600:2018" (with Amendment 2), "AS3600:2018+A1" or "AS3600:2009". `actions` come from the
    "plate", the "frame" or the "coefficients". `punching` names another method for the columns.
    `deflection` is found by the "simplified" clause, which needs a regular floor, or by the "cracked" analysis.
    By default it is the first, except on the plate where the floor is irregular or has a joint in a span.
    `theory`, `mesh_size` and `tolerance` are as `analyse` takes them. Give the result of `analyse` in place of the
    floor, and its plate is not analysed again.
    """
    subject = Subject.of(floor, theory, mesh_size, tolerance)
    basis = checkable(subject.floor, code)
    method = method_named(punching or f"AS3600:{basis.code.edition}")
    choose("source of actions", actions, ACTIONS)
    choose("frame method", frame_method, METHODS)
    is_cracked = deflects_cracked(basis, deflection, actions)
    plate = subject.plate(basis.plan) if actions == "plate" else None
    if plate:
        found = plate_actions(basis, plate.inner, deflections=not is_cracked and not basis.hinge)
    else:
        found = _simplified_actions(basis, actions, frame_method, deflections=not is_cracked)
    if is_cracked:
        add_cracked_deflections(basis, subject.theory, subject.mesh_size, found)
    return checks_of(basis, found, plate, Conditions(code, actions, method, is_cracked))


class Conditions(NamedTuple):
    """How a floor is checked."""

    code: str
    source: str
    punching: str
    is_cracked: bool


def checkable(floor: Floor, code: str) -> Basis:
    """Return a floor's basis, unless no check can be made of it."""
    basis = basis_of(floor, code)
    refuse(
        basis.plan, "a check", (Feature.BED, Feature.RIBS), "Take its actions from the analysis, and design it by hand."
    )
    require_strength(basis.fc, basis.code.edition)
    return basis


def deflects_cracked(basis: Basis, deflection: DeflectionMethod | None, source: str) -> bool:
    """Return whether deflection is to come from the cracked analysis."""
    default = "cracked" if source == "plate" and (basis.hinge or not basis.is_regular) else "simplified"
    return choose("method for deflection", deflection or default, get_args(DeflectionMethod)) == "cracked"


def checks_of(basis: Basis, found: Actions, plate: Result | None, conditions: Conditions) -> Checks:
    """Judge some actions by every rule."""
    faces, named = flexure.faces_of(basis, found.bending), _with_rows(basis.plan)
    needs = [flexure.steel_needed(face) for face in faces]
    on_beams = beam_actions(basis, plate.inner) if plate else []
    beams = [checked_beam(basis, each, each.beam.table, carried_into(basis, each.beam)) for each in on_beams]
    heads = detailing.column_heads(basis, found.heads) if basis.steel.is_given else []
    uplifts = list(supports.uplift_checks(basis, found.lifts))
    made = [
        *map(flexure.bending_check, faces, needs),
        *detailing.worst_of_each([each for face in faces for each in detailing.detail_checks(face)]),
        *detailing.shrinkage_checks(basis),
        *(detailing.column_head_check(*each) for each in heads),
        *(support_checks(basis, faces, [each.for_strength for each in needs]) if basis.steel.is_given else ()),
        *cover_checks(basis),
        *shear_checks(basis, found.shear),
        *punching_checks(basis, found, plate.inner if plate else None, conditions.punching),
        *(each.check for each in integrity.integrity_checks(basis, found.transfers)),
        *deflection_checks(
            basis, found.deflections, found.stiffness, [own for each in beams for own in each.stiffnesses]
        ),
        *(check for each in beams for check in each.checks),
        *found.gaps,
        *uplifts,
        *(overturning_checks(basis, plate.inner.system, uplifts) if plate else ()),
        *supports.hanging_supports(basis.plan),
    ]
    notes = *found.notes, *_anchorage(basis), *beam_notes(on_beams), *_conditions(basis, conditions.is_cracked)
    return Checks(
        [*made, *left_over(basis, found.examined, conditions.source)],
        floor=named,
        code=conditions.code,
        actions=conditions.source,
        steel=Steel(needs, floor=named, map=found.steel_map, beams=Rows(own for each in beams for own in each.needs)),
        assumptions=(
            *basis.assumptions,
            *notes,
            _BEYOND.format("" if basis.design.exposure else "cover for durability, "),
        ),
        warnings=plate.warnings if plate else basis.plan.warnings,
        plate=plate,
    )


def _anchorage(basis: Basis) -> Iterator[str]:
    if not basis.steel.is_given:
        return
    bar = max(layer.diameter for each in basis.steel.everywhere for face in each.layers for layer in face if layer.bars)
    cog = development_length(bar, basis.fc, bar, basis.design.fsy, cogged=True)
    yield (
        "Bars that reach the slab's edge or an opening are taken as cogged there, and fully anchored. Confirm that "
        f"there is room: the largest needs {1000 * cog:.0f} mm past a support's face."
    )
    if any(basis.development.stops(*layer) for layer in LAYERS):
        yield (
            "Bars that stop develop their strength over L_sy.t, on the envelope shifted by D. Where one table "
            "replaces another's bars, the lesser steel is taken as lapped through."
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
