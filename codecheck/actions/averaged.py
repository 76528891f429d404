"""What frames and coefficients average away, because they take each strip as even across its width."""

from collections.abc import Iterator

import numpy as np
import shapely

from codecheck.basis.basis import Basis
from codecheck.outcomes import Check, skipped
from slabmodel.basics.shapes import SQUARE_ON, Array
from slabmodel.basics.wording import place
from slabmodel.placed.openings import corners_of, filled
from slabmodel.plan.concentrated import concentrated_loads, pressure_steps
from slabmodel.sliding.shear_tracks import bands_of


def averaged_away(basis: Basis) -> Iterator[Check]:
    """List the loads, steel and bands that only the plate can follow."""
    plan, loads = basis.plan, concentrated_loads(basis.plan)
    lines = np.concatenate([loads.lines, loads.patch_edges])
    if lifting := [load.case for load in plan.loads if min(load.values) < 0 and load.case not in basis.design.ignored]:
        reason = "Frames and coefficients place their sections for downward load. Use the plate."
        yield skipped("bending and deflection under upward load", f"case {lifting[0]}", reason)
    for corner in corners_of(filled(plan.slab))[1]:
        yield _local("bending and deflection", "re-entrant corner", corner, "moment")
    if basis.one_way is not None:
        lines = _uneven(basis, np.concatenate([lines, pressure_steps(plan)]))
        for middle in _uneven(basis, basis.steel.changes).mean(axis=1):
            yield _local("bending and shear", "change of steel or thickness", middle, "strength")
    elif len(bands := bands_of(plan)) > 1:
        for band in sorted(bands, key=lambda band: band.area)[:-1]:
            yield _local("shear", "change of thickness", shapely.get_coordinates(band.point_on_surface())[0], "shear")
    unsupported = shapely.union(shapely.multilinestrings(lines), shapely.multipoints(loads.points))
    unsupported = unsupported.difference(plan.holders.outline(beams=False).buffer(plan.thickness.general / 100))
    for group in shapely.get_parts(unsupported.buffer(plan.thickness.general)):
        if not group.is_empty:
            yield _local("bending and shear", "load", shapely.get_coordinates(group.point_on_surface())[0], "load")


def _uneven(basis: Basis, lines: Array) -> Array:
    """Return those of some lines that do not run square across the whole of a one-way slab."""
    assert basis.one_way is not None
    grid, axis = basis.plan.grid, basis.one_way
    length, width = np.ptp(lines @ grid.axes.T, axis=1).T[[axis, axis.other]]
    low, high = grid.local(basis.plan.slab).bounds[axis.other :: 2]
    return lines[(length > SQUARE_ON * width) | (width < 0.95 * (high - low))]


def _local(name: str, what: str, at: Array, spread: str) -> Check:
    reason = (
        f"Frames and coefficients spread the {spread} evenly over their width, and here it is not even. Use the plate."
    )
    return skipped(f"local {name}", f"{what} at {place(at)}", reason, at)
