"""The coordinate systems that Abaqus and Nastran files give nodes in."""

from typing import NamedTuple

import numpy as np
from scipy.special import cosdg, sindg

from meshes.files.cells import damaged
from slabmodel.basics.shapes import Array


class Axes(NamedTuple):
    """A system that is rectangular (R: x, y, z), cylindrical (C: r, θ, z) or spherical (S: r, θ from z, φ)."""

    origin: Array
    directions: Array  # (own axis, xyz)
    kind: str = "R"

    def to_global(self, given: Array) -> Array:
        """Return points (..., 3) in the global x, y and z. Angles are in degrees."""
        first, second, third = np.moveaxis(given, -1, 0)
        if self.kind == "C":
            given = np.stack([first * cosdg(second), first * sindg(second), third], axis=-1)
        elif self.kind == "S":
            radius = first * sindg(second)
            given = np.stack([radius * cosdg(third), radius * sindg(third), first * cosdg(second)], axis=-1)
        return self.origin + given @ self.directions


GLOBAL = Axes(np.zeros(3), np.eye(3))


def axes_from(origin: Array, z: Array, towards_x: Array, kind: str = "R") -> Axes:
    """Return the system with a given z axis, whose xz plane holds another direction."""
    y = np.cross(z, towards_x)
    if not np.linalg.norm(y) > 1e-9 * np.linalg.norm(z) * np.linalg.norm(towards_x):
        raise damaged("the points that define a coordinate system are in line")
    directions = np.array([np.cross(y, z), y, z])
    return Axes(origin, directions / np.linalg.norm(directions, axis=1, keepdims=True), kind)
