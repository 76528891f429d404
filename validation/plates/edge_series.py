"""The exterior moment of an edge panel under uniform load, by Fourier series.

Each of two panels is a simply supported plate (Navier), with unknown sine terms of moment on its edges. They
are found by least complementary energy, the twisting beams' included. The span and the load are 1.
"""

import numpy as np

from slabmodel.basics.shapes import Array

_TERMS, _TAIL = 200, 20_001


def _panel(b: float) -> tuple[Array, Array, Array]:
    """Return a panel's flexibility and its slopes under load, for moments on its near, far and side edges."""
    n, m = np.arange(1, 2 * _TERMS, 2), np.arange(1, 2 * _TERMS)
    across, along, sign = n * np.pi / b, m * np.pi, (-1.0) ** (m + 1)
    every, odd = np.arange(1, _TAIL)[:, None], np.arange(1, _TAIL, 2)[:, None] * np.pi / b
    own = b * (every * np.pi) ** 2 / ((every * np.pi) ** 2 + across**2) ** 2
    near, far = np.diag(own.sum(axis=0) + b / np.pi**2 / _TAIL), np.diag((own * (-1.0) ** (every + 1)).sum(axis=0))
    sides = np.diag((4 / b * odd**2 / (odd**2 + along**2) ** 2).sum(axis=0) + 2 * b / np.pi**2 / _TAIL)
    give = 1 / np.add.outer(along**2, across**2) ** 2
    first, second = 2 * np.outer(along, across) * give, 2 * np.outer(along * sign, across) * give
    w = 16 / np.pi**2 / np.outer(m, n) * (m % 2)[:, None] * give
    flexibility = np.block([[near, far, first.T], [far, near, second.T], [first, second, sides]])
    return flexibility, np.concatenate([along @ w * b / 2, (along * sign) @ w * b / 2, w @ across]), across


def exterior_moment(aspect: float, twist: float) -> float:
    """Return the mean hogging moment at the edge beam, in q a^2, for a/b and that beam's ratio J."""
    b = 1 / aspect
    flexibility, slopes, across = _panel(b)
    jumps = np.zeros((2, _TERMS, 2 * len(slopes)))  # of moment across the edge beam and the first inner one
    jumps[0, :, :_TERMS] = jumps[1, :, _TERMS : 2 * _TERMS] = np.eye(_TERMS)
    jumps[1, :, len(slopes) : len(slopes) + _TERMS] = -np.eye(_TERMS)
    matrix = np.kron(np.eye(2), flexibility) + sum(jump.T / (2 * twist * across**2) @ jump for jump in jumps)
    return float(np.linalg.solve(matrix, np.tile(slopes, 2))[:_TERMS] @ (2 / (across * b)))
