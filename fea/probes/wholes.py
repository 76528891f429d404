"""The force of each straight wall, whichever tables make it up."""

from collections.abc import Sequence

import numpy as np
import shapely
from scipy import sparse

from fea.elements.batch import sparse_from
from fea.solving.system import System
from slabmodel.basics.shapes import SNAP
from slabmodel.plan.wholes import Whole

_JUNCTION = 2.0  # slab thicknesses


def forces_of(system: System, wholes: Sequence[Whole]) -> sparse.csr_array:
    """Return the upward force of each whole, as a matrix on a state.

    Where walls meet, their reactions are unbounded and opposed, and only the sum has meaning. They share it equally.
    """
    work = system.modes[system.contact_dof]
    pushes = np.flatnonzero(work[:, 0])
    names = np.array([support.name for support in system.plan.supports])[system.contact_owner[pushes]]
    on_wall = np.isin(names, [leg.name for whole in wholes for leg in whole.legs])
    share = np.array([np.isin(names, whole.supports) & ~on_wall for whole in wholes], dtype=float)  # (whole, contact)
    if on_wall.any():
        walls = [index for index, whole in enumerate(wholes) if whole.legs]
        lines = np.array([shapely.multilinestrings([leg.ends for leg in wholes[index].legs]) for index in walls])
        gaps = shapely.distance(lines[:, None], shapely.points(work[pushes[on_wall], 1:] + system.mesh.origin))
        meeting = shapely.dwithin(lines[:, None], lines, 2 * SNAP)
        near = meeting[:, gaps.argmin(axis=0)] & (gaps <= _JUNCTION * system.plan.thickness.general)
        near[gaps.argmin(axis=0), np.arange(gaps.shape[1])] = True
        share[np.ix_(np.array(walls), np.flatnonzero(on_wall))] = near / near.sum(axis=0)
    whole, contact = np.nonzero(share)
    return sparse_from(
        whole, system.slots.contact[pushes[contact]], share[whole, contact], (len(wholes), system.slots.size)
    )
