"""The one quantity that an influence surface is for."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse

from fea.probes.kinks import Kink
from fea.probes.points import PointActions, point_probe, unit_of
from fea.probes.reactions import reaction_probe
from fea.probes.sections import section_probe
from fea.solving.system import System
from meshes.triangles.cuts import cut
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import SNAP, Array, as_point
from slabmodel.basics.wording import choose, pick, place


@dataclass(frozen=True, eq=False)
class Target:
    """A `row` on the state. `places` are a section's ends, a point, or a support's centre, as (n, xy).

    Its surface is too sharp for a mesh within `reach` triangles of its `peaks`. Within `singular` slab
    thicknesses of them it has no value.
    """

    name: str
    unit: str
    row: sparse.csr_array
    places: Array
    peaks: Array  # (n, xy)
    reach: float = 0.0
    singular: float = 0.0
    kink: Kink | None = None


def section_target(system: System, section: object, quantity: str | None, side: str | None) -> Target:
    """Return the total moment or shear across a section."""
    if not isinstance(section, list | tuple | np.ndarray) or np.shape(np.array(section, dtype=object))[:1] != (2,):
        raise RequestError(f"section is its two ends, as ((9, 4), (9, 7)), not {section!r}.")
    quantity = choose("quantity of a section", quantity or "moment", ("moment", "shear"))
    start, end = ends = np.array([as_point(each, "Each end of section") for each in section])
    probe, words = section_probe(system, start, end, side), f"{place(start)} to {place(end)}"
    if quantity == "shear" and probe.read(np.zeros(system.slots.size)).singular:
        raise RequestError(
            f"The section from {words} cuts a wall close to an end or corner, where shear is singular. Move it away."
        )
    leftward = bool((probe.matrix != section_probe(system, start, end, "right").matrix).nnz) or side == "left"
    crossing = cut(system.mesh, ends[None] - system.mesh.origin, np.array([leftward]))
    kink = Kink(system.mesh, crossing, leftward, is_shear=quantity == "shear")
    unit, reach, singular = ("kN", 2.5, 0.25) if quantity == "shear" else ("kNm", 0.5, 0.0)
    inner_ends = ends[shapely.contains_xy(system.plan.slab.buffer(-SNAP), ends)]
    return Target(f"{quantity} across {words}", unit, probe.rows[quantity], ends, inner_ends, reach, singular, kink)


def point_target(system: System, point: object, quantity: str | None) -> Target:
    """Return a moment, a shear or the deflection at a point."""
    at = np.array([as_point(point, "point")])
    quantity = choose("quantity at a point", quantity or "mx", ("mx", "my", "mxy", "vx", "vy", "w"))
    probe = point_probe(system, at[0, 0], at[0, 1], PointActions)
    if quantity != "w" and probe.read(np.zeros(system.slots.size)).singular:
        raise RequestError(
            f"{quantity} at {place(at[0])} is no design value, as that is over a column or by a singular point. "
            "Take a section across it."
        )
    reach, singular = (0.5, 0.0) if quantity == "w" else (3.0, 1.0)
    return Target(f"{quantity} at {place(at[0])}", unit_of(quantity), probe.rows[quantity], at, at, reach, singular)


def reaction_target(system: System, support: object, quantity: str | None) -> Target:
    """Return a support's force, or one of its moments."""
    supports = system.plan.supports
    index = pick("support", support, {each.name: index for index, each in enumerate(supports)})
    quantity = choose("quantity of a reaction", quantity or "force", ("force", "mx", "my"))
    name, unit = f"reaction {quantity} of {supports[index].name}", "kN" if quantity == "force" else "kNm"
    centre = np.array([supports[index].centre])
    return Target(name, unit, sparse.csr_array(reaction_probe(system).rows[quantity])[[index]], centre, centre[:0])
