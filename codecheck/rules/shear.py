"""One-way shear across a section."""

from collections.abc import Sequence

import numpy as np

from codecheck.actions.records import Shear, outdone_by_strips
from codecheck.as3600.shear import general_shear_capacity, shear_capacity
from codecheck.basis import Basis
from codecheck.checks import Check, judged, skipped
from slabmodel.shapes import Array
from slabmodel.steel import Makeup

_AS_MUCH = 0.99  # a short section has more of the mesh's error in its shear than a strip has


def in_tension(basis: Basis, shear: Array | float, moments: Array) -> Array:
    """Return whether the bottom and top may be in tension under (greatest, least) moments. If neither, the bottom."""
    least = 0.1 * shear * basis.plan.thickness.general
    hogs = -moments[1] > least
    return np.array([(moments[0] > least) | ~hogs, hogs])


def capacity_per_metre(basis: Basis, makeup: Makeup, face: int, axis: int, moment: float, shear: float) -> float:
    """Return phi Vuc in kN/m with one face in tension. Only the general method needs the actions, per metre."""
    area, d, code = makeup.layers[face][axis].area, makeup.depth(face, axis), basis.code
    if basis.needs_general_shear:
        return general_shear_capacity(basis.fc, d, makeup.thickness, area, moment, shear, amendment=code.amendment)
    return shear_capacity(basis.fc, d, makeup.thickness, area, code.edition, code.amendment)


def shear_checks(basis: Basis, actions: Sequence[Shear]) -> list[Check]:
    """Check every section. A sliding one is left out where a strip beside it comes to as much."""
    checks = [shear_check(basis, action) for action in actions]
    outdone = outdone_by_strips(
        [action.section for action in actions],
        lambda strip, own: (
            checks[strip].status == checks[own].status
            and not checks[strip].utilisation < _AS_MUCH * checks[own].utilisation
        ),
    )
    return [check for index, check in enumerate(checks) if index not in outdone]


def shear_check(basis: Basis, action: Shear) -> Check:
    """Check a section without fitments, with the steel of whichever face in tension gives less."""
    section, clause = action.section, basis.code.clause("8.2.4")
    if (basis.needs_general_shear or basis.code.edition == 2009) and not basis.steel.is_given:
        reason = "The capacity depends on the steel, and the floor has none yet."
        return skipped("shear", section.where, reason, section.centre, clause)
    options, width, axis = [], section.width, section.axis
    for face in np.flatnonzero(in_tension(basis, action.shear, action.moments)).tolist():
        capacity, working = 0.0, []
        for makeup, length in section.makeups.items():
            each = capacity_per_metre(basis, makeup, face, axis, action.moments[face] / width, action.shear / width)
            capacity += length * each
            working.append(
                f"{length:.2f} m with d = {1000 * makeup.depth(face, axis):.1f} mm and "
                f"Ast = {makeup.layers[face][axis].area:.0f} mm2/m: phi Vuc = {each:.1f} kN/m"
            )
        options.append((capacity, working))
    capacity, working = min(options)
    demand = f"V* = {action.shear:.1f} kN across {width:.2f} m, from {action.source}"
    return judged("shear", section.where, section.centre, clause, action.shear, capacity, "kN", demand, *working)
