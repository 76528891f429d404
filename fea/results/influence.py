"""What a load anywhere on the floor does to one quantity."""

from copy import deepcopy
from dataclasses import dataclass
from functools import partial
from typing import Any, overload

import numpy as np

from fea.probes.targets import point_target, reaction_target, section_target
from fea.readings.influence import InfluenceSurface
from fea.solution import Solution
from slabmodel.basics.arguments import Quantities, Quantity
from slabmodel.basics.errors import NotApplicableError, RequestError
from slabmodel.basics.shapes import Array, as_lengths
from slabmodel.basics.tables import frozen
from slabmodel.basics.wording import choose
from slabmodel.layout.panels import Panel
from slabmodel.loading.combinations import MOVABLE


@dataclass(frozen=True, eq=False, repr=False)
class Influence:
    """The influence surface of one quantity: its value for 1 kN downward, wherever that stands."""

    inner: InfluenceSurface

    @property
    def name(self) -> str:
        """The quantity in words."""
        return self.inner.target.name

    @property
    def unit(self) -> str:
        """The quantity's own unit."""
        return self.inner.target.unit

    @overload
    def at(self, x: Quantity, y: Quantity) -> float: ...

    @overload
    def at(self, x: Quantities, y: Quantity | Quantities) -> Array: ...

    @overload
    def at(self, x: Quantity, y: Quantities) -> Array: ...

    def at(self, x: Quantity | Quantities, y: Quantity | Quantities) -> Any:
        """Return the quantity for 1 kN at a point, or at each of arrays of points.

        It is NaN where it is singular: for a point's moments and shears, within one slab thickness of that point, and
        for a section's shear, within a quarter of one from an end that is inside the slab.
        """
        places = _places(x, y)
        return frozen(self.inner.at(places.reshape(-1, 2)).reshape(places.shape[:-1]))

    def by_panel(self, case: str = MOVABLE) -> dict[Panel, float]:
        """Return what a case's load on each panel adds to the quantity, unfactored.

        The pattern that gives the greatest value loads the positive panels, and that for the least the negative ones.
        """
        system = self.inner.solution.system
        pieces = system.pieces
        own = pieces.index(choose("load case", case, pieces.cases), np.arange(len(pieces.panels)))
        return dict(zip(pieces.panels, (system.loads.T @ self.inner.effects)[own].tolist(), strict=True))

    def __repr__(self) -> str:
        return f"<Influence for {self.inner.solution.system.plan.floor.name!r}: {self.name}>"


def _places(x: object, y: object) -> Array:
    xs, ys = as_lengths(x, "x"), as_lengths(y, "y")
    try:
        return np.stack(np.broadcast_arrays(xs, ys), axis=-1)
    except ValueError:
        raise RequestError(f"x and y have shapes {xs.shape} and {ys.shape}. Give one y for each x.") from None


def influence_of(
    solution: Solution, section: object, point: object, reaction: object, quantity: str | None, side: str | None
) -> Influence:
    """Return the surface of a section, a point or a reaction: whichever is not None."""
    system = solution.system
    if sum(each is not None for each in (section, point, reaction)) != 1:
        raise RequestError("An influence surface is for one thing. Give one of section=, point= and reaction=.")
    if side is not None and section is None:
        raise RequestError("side chooses a side of a section. Leave it out for a point or a reaction.")
    if system.plan.can_lift:
        names = ", ".join(each.name for each in system.plan.supports if getattr(each, "lifts", False))
        raise NotApplicableError(
            f"This floor has no influence surfaces: with lifts = true on {names}, a load's effect depends on what "
            "else is on the floor. Add the load to the model, and combine the cases."
        )
    section, point = deepcopy((section, point))  # they may be read again, for a finer mesh
    if section is not None:
        aim = partial(section_target, section=section, quantity=quantity, side=side)
    elif point is not None:
        aim = partial(point_target, point=point, quantity=quantity)
    else:
        aim = partial(reaction_target, support=reaction, quantity=quantity)
    return Influence(InfluenceSurface(solution, aim))
