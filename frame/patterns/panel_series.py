"""Pattern ratios of an interior panel on flexible beams, by Fourier series.

The floor is endless, on point supports, with Poisson's ratio zero and beams that do not resist twisting.
Lengths are in units of the span, so a = 1 and b = 1/aspect; the slab's rigidity and load are 1. Each
pattern is the mean of the uniform load and of one that alternates in sign.
"""

import numpy as np

_TERMS = 200
_STIFFEST, _SOFTEST = 1e9, 1e-12


def _uniform(b: float, ratio: float) -> float:
    """Return the slab's mean midspan moment, solving for the cosine terms of both beams' line reactions."""
    order = np.arange(_TERMS + 1)
    k, l, twice = 2 * np.pi * order, 2 * np.pi * order / b, np.minimum(order + 1, 2)  # noqa: E741
    give = 1 / np.maximum(np.add.outer(k**2, l**2), 1e-9) ** 2  # (term along x, term along y)
    along, across = (give * twice)[1:], (give.T * twice)[1:]
    own = np.concatenate([along.sum(axis=1), across.sum(axis=1)])
    matrix = np.diag(own + 1 / (ratio * np.concatenate([k[1:] ** 4, b**2 * l[1:] ** 4])))
    matrix[:_TERMS, _TERMS:], matrix[_TERMS:, :_TERMS] = along[:, 1:], across[:, 1:]
    reactions = np.linalg.solve(matrix / own[:, None], -np.ones(2 * _TERMS))[:_TERMS]
    terms = -2 * (-1.0) ** order[1:] * (1 + reactions) / k[1:] ** 2
    return float(terms.sum() - terms[-1] / 2)


def series_ratios(aspect: float, bending: float) -> tuple[float, float]:
    """Return the strip and checkerboard ratios of the slab's positive moment, for a/b and the beam ratio H."""
    b, ratio = 1 / aspect, float(np.clip(bending, _SOFTEST, _STIFFEST))
    odd = np.arange(1, 2 * _TERMS, 2)
    k = np.pi * odd
    free = 4 * (-1.0) ** (odd // 2) / k**3  # the terms of a simple span's 1/8
    half = k * b / 2
    tanh = np.tanh(half)
    # Strips: the slab is simply supported on the cross lines, and sheds part of each term to the beams.
    beams = ratio / (1 + ratio * half / 2 * (1 / tanh + half * (1 / tanh**2 - 1)))
    # Checkerboard: each panel is simply supported on all four sides.
    edges = (3 * tanh / half - (1 - tanh**2)) / 2
    uniform = _uniform(b, ratio)
    strip, checkerboard = ((1 + float(free @ (1 - shed)) / uniform) / 2 for shed in (beams, edges))
    return strip, checkerboard
