"""One-way shear across strips."""

import math

from codecheck.actions.records import Shear
from codecheck.as3600.shear import general_shear_capacity, shear_capacity
from codecheck.basis import Basis
from codecheck.checks import Check, judged, skipped


def shear_check(basis: Basis, action: Shear) -> Check:
    """Check a section without fitments, with the steel of whichever face in tension gives less."""
    section, code = action.section, basis.code
    clause, width = code.clause("8.2.4"), section.width
    if math.isnan(action.shear):
        return skipped(
            "shear", section.where, "The shear is singular beside the end of a wall.", section.centre, clause
        )
    general = code.edition == 2018 and (basis.fc > 65 or basis.design.fsy > 500)
    if (general or code.edition == 2009) and not basis.steel.is_given:
        return skipped(
            "shear",
            section.where,
            "The capacity depends on the steel, and the floor has none yet.",
            section.centre,
            clause,
        )
    options = []
    for face in [
        face
        for face in (0, 1)
        if (1 - 2 * face) * action.moments[face] > 0.1 * action.shear * basis.plan.thickness.general
    ] or [0]:
        capacity, working = 0.0, []
        for makeup, length in section.makeups.items():
            area, d = makeup.layers[face][section.axis].area, makeup.depth(face, section.axis)
            if general:
                each = general_shear_capacity(
                    basis.fc,
                    d,
                    makeup.thickness,
                    area,
                    action.moments[face] / width,
                    action.shear / width,
                    amendment=code.amendment,
                )
            else:
                each = shear_capacity(basis.fc, d, makeup.thickness, area, code.edition, code.amendment)
            capacity += length * each
            working.append(
                f"{length:.2f} m with d = {1000 * d:.1f} mm and Ast = {area:.0f} mm2/m: phi Vuc = {each:.1f} kN/m"
            )
        options.append((capacity, working))
    capacity, working = min(options)
    demand = f"V* = {action.shear:.1f} kN across {width:.2f} m, from {action.source}"
    return judged("shear", section.where, section.centre, clause, action.shear, capacity, "kN", demand, *working)
