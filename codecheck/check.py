"""Checks a floor against AS 3600."""

from collections.abc import Iterator

from codecheck.actions.coefficients import coefficient_actions
from codecheck.actions.frames import frame_actions
from codecheck.actions.plate import plate_actions
from codecheck.actions.records import Actions
from codecheck.as3600.materials import require_strength
from codecheck.basis import Basis, basis_of
from codecheck.checks import NOT_APPLICABLE, Check, Checks, Steel, skipped
from codecheck.connections.punching import punching_checks
from codecheck.coverage import left_over
from codecheck.punching.methods import method_named
from codecheck.rules import detailing, flexure, integrity, sag, simple_sag, supports
from codecheck.rules.shear import shear_checks
from fea.analysis import analyse_plan
from frame.band import IRREGULAR
from frame.joints import METHODS
from slabmodel.floor import Floor
from slabmodel.plan import Plan
from slabmodel.slab import Grid
from slabmodel.steel import ASSUMED_BAR, ASSUMED_COVER
from slabmodel.wording import choose

ACTIONS = ("plate", "frame", "coefficients")
_SKEW_BARS = "reinforcement.angle: the bars do not run along the spans, as frames and coefficients need. Use the plate."
_BEYOND = "Not covered: anchorage, laps, fire, durability, vibration, lateral load, and the columns and walls."


def check(
    floor: Floor,
    code: str = "AS3600:2018",
    *,
    actions: str = "plate",
    frame_method: str = "as3600",
    punching: str | None = None,
    theory: str = "mindlin",
    mesh_size: float | str | None = None,
    tolerance: float | None = None,
) -> Checks:
    """Check a floor's slab for strength and serviceability, and find the steel that it needs.

    `code` is "AS3600:2018" (with Amendment 2), "AS3600:2018+A1" or "AS3600:2009". `actions` come from the
    "plate", the "frame" or the "coefficients". `punching` names another method for the columns.
    """
    basis = basis_of(floor, code)
    require_strength(basis.fc, basis.code.edition)
    method = method_named(punching or f"AS3600:{basis.code.edition}")
    choose("source of actions", actions, ACTIONS)
    choose("frame method", frame_method, METHODS)
    plate, found, deflections = None, Actions(), list[Check]()
    if actions == "plate":
        plate = analyse_plan(basis.plan, theory, mesh_size, tolerance)
        found = plate_actions(basis, plate._solution)
    elif not basis.is_regular or not basis.bars_follow_rows:
        reason = _SKEW_BARS if basis.is_regular else IRREGULAR
        found.gaps.append(skipped("bending, shear and deflection", "floor", reason, status=NOT_APPLICABLE))
    elif actions == "frame":
        found = frame_actions(basis, frame_method)
    else:
        found, spans = coefficient_actions(basis)
        by_span = basis.is_flat or basis.one_way is not None
        deflections += simple_sag.slenderness_checks(basis, spans) if by_span else simple_sag.panel_checks(basis, spans)
    faces = flexure.faces_of(basis, found.bending)
    steel = Steel(map(flexure.steel_needed, faces))
    made = [
        *map(flexure.bending_check, faces, steel),
        *detailing.worst_of_each([each for face in faces for each in detailing.detail_checks(face)]),
        *detailing.shrinkage_checks(basis),
        *detailing.column_head_checks(basis, found.heads),
        *shear_checks(basis, found.shear),
        *punching_checks(basis, found, plate._solution if plate else None, method),
        *integrity.integrity_checks(basis, found.transfers),
        *sag.sag_checks(basis, found.sags, found.stiffness),
        *deflections,
        *found.gaps,
        *supports.uplift_checks(basis, found.lifts),
        *supports.hanging_supports(basis.plan),
    ]
    checks = Checks([*made, *left_over(basis, found.examined, actions)])
    checks.floor = steel.floor = _with_rows(basis.plan)
    steel.map = found.steel_map
    checks.code, checks.actions, checks.steel, checks.plate = code, actions, steel, plate
    checks.warnings = plate.warnings if plate else basis.plan.warnings
    checks.assumptions = (*basis.assumptions, *found.notes, *_conditions(basis), _BEYOND)
    return checks


def _conditions(basis: Basis) -> Iterator[str]:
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
    yield (
        "Deflections use cracked stiffness after 30 years' shrinkage "
        f"({design.environment} environment), and no early loading."
    )


def _with_rows(plan: Plan) -> Floor:
    """Return the floor. If it has no grid, give it the one that names its strips, where a grid can say that."""
    if plan.floor.grid or plan.rows is None or plan.rows.angle:
        return plan.floor
    return plan.floor.replace(grid=Grid(x=plan.rows.lines[0], y=plan.rows.lines[1]))
