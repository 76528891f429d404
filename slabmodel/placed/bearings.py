"""Walls and idealised supports, reduced to what they hold."""

import math
from dataclasses import dataclass, field

import shapely

from slabmodel.basics.arcs import chords_of
from slabmodel.basics.directions import Axis
from slabmodel.basics.shapes import Array, Geometry, Ring
from slabmodel.parts.members import Support, Wall
from slabmodel.placed.columns import axial_stiffness, restraint


@dataclass(frozen=True)
class Bearing:
    """A support on a line or at a point. Stiffnesses are per metre on a line, and infinite where rigid."""

    name: str
    kind: str
    shape: Geometry
    vertical: float
    rotational: float
    width: float = 0.0
    stiffest_storey: float = 0.0  # of a wall, in rotation
    lifts: bool = False
    chords: Array = field(default_factory=lambda: chords_of(None), compare=False)  # of its arcs
    wall: Wall | None = None

    @property
    def is_point(self) -> bool:
        """Whether it acts at one point."""
        return bool(self.shape.geom_type == "Point")

    @property
    def holds_twist(self) -> bool:
        """Whether it stops the slab's edge from turning in the plane of the support."""
        return self.kind != "soft" and self.vertical == math.inf and not (self.is_point or self.lifts)

    @property
    def centre(self) -> tuple[float, float]:
        """The point about which its moments are given."""
        return self.shape.centroid.x, self.shape.centroid.y

    def cracking_rotation(self, _axis: Axis) -> float:
        """Return the rotation that cracks a wall's storey of unit tensile strength, or infinity."""
        return self.width**2 / 6 / self.stiffest_storey if self.stiffest_storey else math.inf


@dataclass(frozen=True)
class Bed:
    """Springs under a region of the slab. `vertical` is in kPa/m."""

    name: str
    shape: Geometry
    vertical: float
    lifts: bool

    @property
    def centre(self) -> tuple[float, float]:
        """The point about which its moments are given."""
        return self.shape.centroid.x, self.shape.centroid.y


def wall_bearing(name: str, wall: Wall, modulus: float) -> Bearing:
    """Return a wall as a line that holds the slab up and restrains its rotation. `modulus` is in kPa."""
    vertical = axial_stiffness(wall, modulus, wall.thickness)
    storeys = (0.0, 0.0) if wall.lifts else restraint(wall, modulus * wall.thickness**3 / 12)
    stiffest = max(storeys) if wall.rotation is None else 0.0
    line, chords = shapely.LineString(wall.line), chords_of(wall.line)
    return Bearing(name, "wall", line, vertical, sum(storeys), wall.thickness, stiffest, wall.lifts, chords, wall)


def support_bearing(name: str, support: Support, outline: Geometry, drawn: Ring | None) -> Bearing:
    """Return an idealised support as a bearing. `drawn` is the outline as it was given."""
    if support.at is not None:
        shape = shapely.Point(support.at)
    else:
        shape = shapely.LineString(support.line or outline.exterior.coords)
    vertical = {"symmetry": 0.0, "spring": support.stiffness or 0.0}.get(support.kind, math.inf)
    rotational = math.inf if support.kind in ("fixed", "symmetry") else support.rotation or 0.0
    chords = chords_of(drawn if support.edges else support.line)
    return Bearing(name, support.kind, shape, vertical, rotational, lifts=support.lifts, chords=chords)
