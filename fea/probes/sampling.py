"""The plate's fields at points within known triangles, as matrices on a state."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fea.elements.batch import sparse_from
from fea.elements.plate import voigt
from fea.elements.reference import CUBIC, QUADRATIC, slopes, values
from fea.solving.system import System
from slabmodel.basics.shapes import Array

X, Y = np.eye(2)


@dataclass(frozen=True)
class Samples:
    """Weighted points. Each is added into one of `count` rows, so a row can be a mean or an integral."""

    system: System
    triangle: Array  # (n,)
    reference: Array  # (n, point, axis)
    weight: Array  # (n, point)
    row: Array  # (n,)
    count: int

    def _matrix(self, slots: Array, entries: Array) -> sparse.csr_array:
        rows = self.row.reshape(-1, *[1] * (entries.ndim - 1))
        matrix = sparse_from(rows, slots, entries, (self.count, self.system.slots.size))
        matrix.eliminate_zeros()
        return matrix

    def apart(self) -> "Samples":
        """Return the same points unweighted, each in a row of its own."""
        count = self.weight.size
        triangle, reference = (
            np.repeat(self.triangle, self.weight.shape[1]),
            self.reference.reshape(count, 1, 2),
        )
        return Samples(self.system, triangle, reference, np.ones((count, 1)), np.arange(count), count)

    def deflection(self) -> sparse.csr_array:
        """Return w."""
        shapes = np.einsum("np,npf->nf", self.weight, values(CUBIC, self.reference))
        return self._matrix(self.system.unknowns.w[self.triangle], shapes)

    def moment(self, first: Array, second: Array) -> sparse.csr_array:
        """Return first . m . second, for directions (xy) or (n, xy)."""
        shapes = np.einsum("np,npf->nf", self.weight, values(QUADRATIC, self.reference))
        parts = np.broadcast_to(voigt(first, second), (len(shapes), 3))
        point, part = np.nonzero(parts)  # along x or y, only one of the three counts
        slots = self.system.slots.moment[self.triangle[point], part]
        entries = parts[point, part, None] * shapes[point]
        return sparse_from(self.row[point, None], slots, entries, (self.count, self.system.slots.size))

    def shear(self, direction: Array) -> sparse.csr_array:
        """Return direction . div m."""
        gradients = np.einsum("np,npaf->naf", self.weight, slopes(QUADRATIC, self.reference))
        gradients = gradients.transpose(0, 2, 1) @ self.system.mesh.inverse[self.triangle]  # (n, node, xy)
        entries = voigt(gradients, direction[..., None, :]).transpose(0, 2, 1)
        return self._matrix(self.system.slots.moment[self.triangle], entries)


def edge_shear(
    system: System, triangle: Array, side: Array, reference: Array, weight: Array, row: Array, count: int
) -> sparse.csr_array:
    """Return the shear concentrated along a side of each triangle, carried along that facet's tangent.

    A twisting moment that stops at an edge is equivalent to such a shear (Kelvin and Tait).
    """
    mesh = system.mesh
    facet = mesh.skfem.t2f[side, triangle]
    samples = Samples(
        system, triangle, reference[:, None], -(weight * mesh.outward[triangle, side])[:, None], row, count
    )
    return samples.moment(mesh.tangent[facet], mesh.normal[facet])
