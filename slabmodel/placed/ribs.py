"""A ribbed or waffle slab as an orthotropic plate."""

from dataclasses import dataclass

import numpy as np

from slabmodel.basics.shapes import Array
from slabmodel.parts.slab import Ribs
from slabmodel.placed.stiffness import SHEAR_FACTOR, FlangedSection, rectangle_torsion


@dataclass(frozen=True)
class Ribbed:
    """Ribs of an overall `depth`. Arrays are by the ribs' own axes."""

    table: Ribs
    depth: float

    @property
    def runs(self) -> Array:
        """Whether there are ribs along each axis."""
        return np.array([self.table.along in (word, "both") for word in "xy"])

    @property
    def mean_thickness(self) -> float:
        """The volume of concrete in a square metre."""
        void = (1 - self.table.width / self.table.spacing) ** self.runs.sum()
        return float(self.depth - (self.depth - self.table.topping) * void)

    def bending(self, modulus: float, nu: float) -> Array:
        """Return (mx, my, mxy) for the curvatures (xx, yy, 2 xy), after Huber, with Giencke's term.

        The topping lies above each T's centroid, so that it shears in its own plane as the slab twists.
        """
        ribs, below = self.table, self.depth - self.table.topping
        share, overhang = ribs.width / ribs.spacing, (ribs.spacing - ribs.width) / 2
        section = FlangedSection(ribs.width, self.depth, ribs.topping, (overhang, overhang))
        stretching = modulus * ribs.topping / (1 - nu**2)
        topping = stretching * ribs.topping**2 / 12
        across = topping / (1 - share + share * (ribs.topping / self.depth) ** 3)
        along_x, along_y = np.where(self.runs, modulus * section.inertia / ribs.spacing, across)
        ex, ey = self.runs * (self.depth / 2 * share * below / (ribs.topping + share * below))
        of_ribs = self.runs.sum() * modulus / (2 * (1 + nu)) * rectangle_torsion(ribs.width, below) / (2 * ribs.spacing)
        coupling = nu * (topping + stretching * ex * ey)
        twisting = (1 - nu) * (topping + stretching * (ex + ey) ** 2 / 4) + of_ribs
        return np.array([[along_x, coupling, 0], [coupling, along_y, 0], [0, 0, ribs.twist * twisting / 2]])

    def shear(self, modulus: float, nu: float) -> Array:
        """Return the stiffness in shear along each axis, in kN/m: that of the ribs, or across them of the topping."""
        areas = np.where(self.runs, self.table.width * self.depth / self.table.spacing, self.table.topping)
        return SHEAR_FACTOR * modulus / (2 * (1 + nu)) * areas
