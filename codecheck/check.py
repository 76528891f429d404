"""Checks a floor against AS 3600."""

from collections.abc import Iterator

import numpy as np

from codecheck.actions.coefficients import coefficient_actions
from codecheck.actions.frames import frame_actions
from codecheck.actions.plate import plate_actions
from codecheck.actions.records import Actions
from codecheck.as3600.materials import require_strength
from codecheck.basis import Basis, basis_of
from codecheck.checks import NOT_APPLICABLE, Check, Checks, Steel, skipped
from codecheck.punching.methods import method_named
from codecheck.rules import columns, detailing, flexure, sag, simple_sag
from codecheck.rules.shear import shear_check
from fea.analysis import analyse
from frame.joints import METHODS
from meshes.layout import exact_traces
from meshes.singular import SUPPORT_END, singular_points
from slabmodel.floor import Floor
from slabmodel.steel import ASSUMED_BAR, ASSUMED_COVER
from slabmodel.wording import choose, place

ACTIONS = ("plate", "frame", "coefficients")
_BEYOND = (
    "Not covered: anchorage, laps, integrity steel, fire, durability, "
    "vibration, lateral load, and the columns and walls."
)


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
        plate = analyse(basis.plan.floor, theory, mesh_size, tolerance)
        found = plate_actions(basis, plate._solution)
    elif actions == "frame" and basis.is_regular:
        found = frame_actions(basis, frame_method)
    elif basis.is_regular:
        found, spans = coefficient_actions(basis)
        by_span = basis.is_flat or basis.one_way is not None
        deflections += simple_sag.slenderness_checks(basis, spans) if by_span else simple_sag.panel_checks(basis, spans)
    faces = flexure.faces_of(basis, found.bending)
    steel = Steel(map(flexure.steel_needed, faces))
    checks = Checks(
        [
            *map(flexure.bending_check, faces, steel),
            *detailing.worst_of_each([each for face in faces for each in detailing.detail_checks(face)]),
            *detailing.shrinkage_checks(basis),
            *detailing.column_head_checks(basis, found.bending),
            *(shear_check(basis, action) for action in found.shear),
            *columns.column_checks(basis, found.transfers, found.bending, method),
            *columns.patch_checks(basis, method),
            *sag.sag_checks(basis, found.sags, found.bending),
            *deflections,
            *found.gaps,
            *_left_out(basis),
        ]
    )
    checks.floor = steel.floor = basis.plan.floor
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


def _left_out(basis: Basis) -> Iterator[Check]:
    """List what the floor has that no check covers."""
    plan = basis.plan
    if not basis.is_regular:
        reason = "Not applicable: the supports are irregular and there is no grid to give design strips. Add a grid."
        yield skipped("bending, shear and deflection", "floor", reason, status=NOT_APPLICABLE)
    for beam in plan.beams:
        yield skipped(
            "beam",
            beam.name,
            "Beams are not designed. The analysis gives their actions.",
            beam.shape.centroid.coords[0],
        )
    origin = np.array(plan.slab.bounds[:2])
    for point in singular_points(plan, exact_traces(plan, origin), origin):
        where = place(point[:2])
        if point.cause == SUPPORT_END and point.exponent < 1:
            yield skipped(
                "punching",
                f"wall end or corner at {where}",
                "Its reaction is singular. Check it by hand, or model it as a column.",
                point[:2],
            )
        elif point.cause == "point support":
            yield skipped("punching", f"point support at {where}", "It has no size. Model it as a column.", point[:2])
    for index, load in enumerate(plan.floor.loads):
        if load.at and load.force is not None and load.case not in basis.design.ignored:
            reason = (
                "A point load has no size, and strips spread its moment over their width. "
                "Give it a region, and check it locally."
            )
            yield skipped("punching and local bending", f"loads[{index}]", reason, load.at)
