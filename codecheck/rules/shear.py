"""One-way shear across a section."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from codecheck.as3600.shear import general_shear_capacity, shear_capacity
from codecheck.basis.basis import Basis
from codecheck.demands.records import ShearAction
from codecheck.demands.sections import outdone_by_strips
from codecheck.outcomes import Check, judged, skipped
from slabmodel.basics.directions import Axis, Face, Sense
from slabmodel.basics.shapes import Array
from slabmodel.plan.makeup import Makeup

_AS_MUCH = 0.99  # a short section has more of the mesh's error in its shear than a strip has


def in_tension(basis: Basis, shear: Array | float, moments: Array) -> Array:
    """Return whether the bottom and top may be in tension under (greatest, least) moments. If neither, the bottom."""
    least = 0.1 * shear * basis.plan.thickness.general
    hogs = -moments[Sense.MIN] > least
    return np.array([(moments[Sense.MAX] > least) | ~hogs, hogs])


def capacity_per_metre(basis: Basis, makeup: Makeup, face: Face, axis: Axis, moment: float, shear: float) -> float:
    """Return phi Vuc in kN/m with one face in tension. Only the general method needs the actions, per metre."""
    area, d, code = makeup.layers[face][axis].area, makeup.depth(face, axis), basis.code
    if basis.needs_general_shear:
        return general_shear_capacity(basis.fc, d, makeup.thickness, area, moment, shear, amendment=code.amendment)
    return shear_capacity(basis.fc, d, makeup.thickness, area, code.edition, code.amendment)


def shear_checks(basis: Basis, actions: Sequence[ShearAction]) -> list[Check]:
    """Check every section. A sliding one is left out where a strip beside it comes to as much."""
    checks = [shear_check(basis, action) for action in actions]

    def is_as_bad(strip: int, own: int) -> bool:
        first, second = checks[strip], checks[own]
        return first.status == second.status and not first.utilisation < _AS_MUCH * second.utilisation

    outdone = outdone_by_strips([action.section for action in actions], is_as_bad)
    return [check for index, check in enumerate(checks) if index not in outdone]


def shear_check(basis: Basis, action: ShearAction) -> Check:
    """Check a section without fitments, with the steel of whichever face in tension gives less."""
    section, clause = action.section, basis.code.clause("8.2.4")
    if (basis.needs_general_shear or basis.code.edition == 2009) and not basis.steel.is_given:
        reason = "The capacity depends on the steel, and the floor has none yet."
        return skipped("shear", section.where, reason, section.centre, clause)
    options, width, axis = [], section.width, section.axis
    for face in compress(Face, in_tension(basis, action.shear, action.moments)):
        capacity, working = 0.0, []
        for makeup, length in section.makeups.items():
            each = capacity_per_metre(
                basis, makeup, face, axis, action.moments[face.sense] / width, action.shear / width
            )
            capacity += length * each
            working.append(
                f"{length:.2f} m with d = {1000 * makeup.depth(face, axis):.1f} mm and "
                f"Ast = {makeup.layers[face][axis].area:.0f} mm2/m: phi Vuc = {each:.1f} kN/m"
            )
        options.append((capacity, working))
    capacity, working = min(options)
    demand = f"V* = {action.shear:.1f} kN across {width:.2f} m, from {action.source}"
    return judged("shear", section.where, section.centre, clause, action.shear, capacity, "kN", demand, *working)
