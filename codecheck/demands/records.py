"""The form in which every method hands its actions to the checks."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import shapely

from codecheck.basis.basis import Basis
from codecheck.demands.sections import Section
from codecheck.outcomes import Check
from slabmodel.basics.directions import Axis, Face, Sense
from slabmodel.basics.shapes import SNAP, Array, Geometry
from slabmodel.loading.combinations import Combination
from slabmodel.placed.columns import PlacedColumn
from slabmodel.plan.strips import Station
from slabmodel.sliding.layer_map import LayerMap


class BendingAction(NamedTuple):
    """The slab's moments across a section, each as (greatest, least) in kNm.

    `design` may allow for twisting, which `plain` does not. `short` and `full` are at service.
    """

    section: Section
    design: Array
    plain: Array
    short: Array
    full: Array
    source: str


class ShearAction(NamedTuple):
    """The size of the slab's design shear across a section, and the moments (greatest, least) there."""

    section: Section
    shear: float
    moments: Array
    source: str


class Deflections(NamedTuple):
    """Deflections in m under the short-term, the sustained and the permanent load."""

    short: float
    sustained: float
    permanent: float

    def total(self, kcs: float) -> float:
        """Return the long-term deflection. AS 3600:2018 Clause 8.5.3.2."""
        return self.short + kcs * self.sustained

    def times(self, factor: float) -> "Deflections":
        """Return each of them scaled."""
        return Deflections(*(factor * each for each in self))


class PanelDeflection(NamedTuple):
    """The `uncracked` deflections at a point, and the span that limits them.

    They bend the strips' spans in `weights`, which share the strain energy as given.
    """

    where: str
    at: Array
    span: float
    is_overhang: bool
    uncracked: Deflections
    weights: dict[tuple[str, int], float]
    on_beams: bool
    source: str
    region: Geometry  # that it stands for
    own_spans: Sequence[Mapping[str, BendingAction]] = ()  # through its point, by location


class HeadMoment(NamedTuple):
    """The size of the hogging moment across a frame's width at a column's face, for top bars at an `angle`."""

    column: PlacedColumn
    station: Station
    angle: float
    moment: float


class Examined(NamedTuple):
    """Where a kind of check was tried, as a test of points (point, xy). Bending may be for one face or axis."""

    name: str
    reaches: Callable[[Array], Array]
    face: Face | None = None
    axis: Axis | None = None

    @classmethod
    def over(cls, name: str, region: Geometry, axis: Axis | None = None) -> "Examined":
        """Return the record of a check that stands for a whole region."""
        return cls(name, partial(shapely.intersects_xy, region.buffer(SNAP)), None, axis)


class Transfer(NamedTuple):
    """A support's force and moments (3,) with no panel loaded, and what each panel adds (3, panel).

    The moments are along axes at `angle`. A frame knows one of them only: `known` says which.
    """

    combination: Combination
    base: Array
    parts: Array
    known: tuple[bool, bool] = (True, True)
    angle: float = 0.0

    @property
    def force(self) -> float:
        """The force with no panel loaded."""
        return float(self.base[0])

    @property
    def force_by_panel(self) -> Array:
        """What each panel adds to the force."""
        return self.parts[0]


@dataclass
class Actions:
    """Everything that one method finds. `gaps` are checks that it cannot make, or has made itself.

    `stiffness` are the strips' sections from which cracked stiffness follows. `transfers` are the supports'
    reactions under the loadings for strength, and `lifts` under those for stability.
    """

    bending: list[BendingAction] = field(default_factory=list)
    stiffness: list[BendingAction] = field(default_factory=list)
    heads: list[HeadMoment] = field(default_factory=list)
    shear: list[ShearAction] = field(default_factory=list)
    deflections: list[PanelDeflection] = field(default_factory=list)
    transfers: dict[str, list[Transfer]] = field(default_factory=dict)
    lifts: dict[str, list[Transfer]] = field(default_factory=dict)
    gaps: list[Check] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    examined: list[Examined] = field(default_factory=list)
    steel_map: LayerMap | None = None


def head_moments(basis: Basis, actions: Sequence[BendingAction]) -> Iterator[HeadMoment]:
    """Yield the hogging moments of a flat slab's frames at their columns."""
    for action in actions if basis.is_flat else ():
        station = action.section.station
        stop = {"start": station.span.first, "end": station.span.last}.get(station.location)
        if station.strip.kind == "frame" and stop and stop.kind == "column" and action.plain[Sense.MIN] < 0:
            grid, axis = basis.plan.grid, action.section.axis
            crossing = (
                stop.centre * grid.axes[axis] + grid.lines[axis.other][station.strip.lines[0]] * grid.axes[axis.other]
            )
            column = min(basis.plan.columns, key=lambda column: math.dist(column.centre, crossing))
            yield HeadMoment(column, station, grid.angle, -float(action.plain[Sense.MIN]))
