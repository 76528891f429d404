"""Shape functions and constant tables on the reference triangle and the unit edge."""

import numpy as np
from numpy.polynomial.legendre import leggauss
from skfem import Basis, Element, ElementTriN2, ElementTriP2, ElementTriP3, MeshTri

from slabmodel.basics.shapes import Array

CUBIC, QUADRATIC, NEDELEC = ElementTriP3(), ElementTriP2(), ElementTriN2()


def gauss(count: int) -> tuple[Array, Array]:
    """Return Gauss points and weights on [0, 1]."""
    points, weights = leggauss(count)
    return (points + 1) / 2, weights / 2


EDGE_POINTS, EDGE_WEIGHTS = gauss(3)
"""Where the normal rotation is stored along each facet."""

EDGE_NODES = np.linspace(0, 1, 4)
"""Where cubics are stored along each facet."""


def _table(element: Element, points: Array, derivative: bool) -> Array:
    flat = points.reshape(-1, 2).T
    table = np.array([element.lbasis(flat, index)[derivative] for index in range(len(element.doflocs))])
    return table.T.reshape(*points.shape[:-1], *table.shape[-2::-1])


def values(element: Element, points: Array) -> Array:
    """Return shape functions at points (..., 2), as (..., function), or (..., axis, function) for vectors."""
    return _table(element, points, derivative=False)


def slopes(element: Element, points: Array) -> Array:
    """Return reference gradients at points (..., 2), as (..., axis, function)."""
    return _table(element, points, derivative=True)


def along_edge(nodes: Array, points: Array, derivative: int = 0) -> Array:
    """Return the Lagrange polynomials of `nodes`, or a derivative, at points (...), as (..., node)."""
    coefficients = np.polynomial.polynomial.polyder(np.linalg.inv(np.vander(nodes, increasing=True)), derivative)
    return np.moveaxis(np.polynomial.polynomial.polyval(points, coefficients), 0, -1)


def edge_mass(nodes: Array) -> Array:
    """Return the mass matrix of the Lagrange polynomials of `nodes` on the unit edge."""
    points, weights = gauss(len(nodes))
    shapes = along_edge(nodes, points)
    return shapes.T @ (weights[:, None] * shapes)


_BASIS = Basis(MeshTri.init_refdom(), QUADRATIC, intorder=4)
POINTS: Array = _BASIS.X.T
"""Quadrature points of degree 4, as (point, axis)."""
WEIGHTS: Array = _BASIS.W / _BASIS.W.sum()
"""Their weights, which add up to one."""

MEAN_CUBIC = WEIGHTS @ values(CUBIC, POINTS)
"""The mean of each cubic."""

_quadratics = values(QUADRATIC, POINTS)
MASS = _quadratics.T @ (WEIGHTS[:, None] * _quadratics)
"""The mean of each product of quadratics."""

_shears = values(NEDELEC, POINTS)
SHEAR_MASS = np.einsum("q,qai,qbj->abij", WEIGHTS, _shears, _shears)
"""The mean of each product of shear strains, as (axis, axis, function, function)."""

_ends = QUADRATIC.doflocs[np.array(MeshTri.init_refdom().refdom.facets)]
SIDE_POINTS = _ends[:, None, 0] + EDGE_POINTS[:, None] * (_ends[:, None, 1] - _ends[:, None, 0])
"""The edge points of each side, as (side, point, axis)."""


def _rotations(points: Array) -> Array:
    """Return grad w - gamma for the 10 deflections and 8 shear strains, as (..., axis, function)."""
    return np.concatenate([slopes(CUBIC, points), -values(NEDELEC, points)], axis=-1)


SIDE_ROTATION = _rotations(SIDE_POINTS)
"""(side, point, axis, function)."""

ROTATION_GRADIENT = np.einsum("nbm,maf->abnf", slopes(QUADRATIC, QUADRATIC.doflocs), _rotations(QUADRATIC.doflocs))
"""d theta_a / d x_b at the quadratics' nodes, as (a, b, node, function). The rotation is itself quadratic."""

LIFT = np.einsum("nm,sqm,q->snq", np.linalg.inv(MASS), values(QUADRATIC, SIDE_POINTS), EDGE_WEIGHTS)
"""The quadratic that does the same work as a kink at an edge point, as (side, node, point)."""

EDGE_SHEAR = values(NEDELEC, SIDE_POINTS[0])[:, 0, :2]
"""Facet length times tangential shear strain at the edge points, as (point, the facet's two unknowns)."""
