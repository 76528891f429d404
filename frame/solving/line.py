"""A continuous beam on springs, by direct stiffness. Every integral is exact."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy.interpolate import PPoly

from slabmodel.basics.shapes import Array

_POINTS, _WEIGHTS = leggauss(3)
_HAIR = 1e-8


@dataclass(frozen=True)
class Line:
    """A beam cut at `marks` into lengths of constant 1/EI under linear load, for many loads at once."""

    marks: Array  # (mark,)
    flexibility: Array  # (length,)
    supports: Array  # (support,): the mark of each
    springs: Array  # (support, vertical or rotational), infinite where rigid
    intensity: Array  # (start or end, length, load)
    forces: Array  # (mark, load)
    settlements: Array  # (support, load)


def evaluate(curve: PPoly, s: Array, before: Array | bool = False) -> Array:
    """Return a curve's values (place, load), taking a step's far side unless `before`."""
    length = np.clip(np.searchsorted(curve.x, s + np.where(before, -_HAIR, _HAIR)) - 1, 0, len(curve.x) - 2)
    powers = (s - curve.x[length])[:, None] ** np.arange(len(curve.c))[::-1]
    return np.einsum("pk,kpl->pl", powers, curve.c[:, length])


def _integral(curve: PPoly, steps: Array) -> PPoly:
    """Integrate from the first mark, adding steps (mark, load) on the way."""
    integral = curve.antiderivative()
    integral.c[-1] += np.cumsum(steps, axis=0)[:-1]
    return integral


class LineSolution:
    """Moment, shear and deflection as piecewise polynomials, and the constants that led to them."""

    def __init__(self, line: Line) -> None:
        self.line = line
        self.positions = line.marks[line.supports]
        self.lengths = np.diff(self.positions)
        self._load = PPoly(
            -np.array([np.diff(line.intensity, axis=0)[0] / np.diff(line.marks)[:, None], line.intensity[0]]),
            line.marks,
        )
        loads_alone = _integral(_integral(self._load, -line.forces), 0 * line.forces)
        self.stiffness, self.fixed_end = self._members(loads_alone)
        self.movements, self.reactions = self._solve(self._released(loads_alone))
        steps = np.zeros((2, *line.forces.shape))
        steps[:, line.supports] = self.reactions.transpose(1, 0, 2)
        self.shear = _integral(self._load, steps[0] - line.forces)
        self.moment = _integral(self.shear, -steps[1])

    def _members(self, loads_alone: PPoly) -> tuple[Array, Array]:
        """Return each span's stiffness (span, end, end) and fixed-end moments (span, end, load), sagging positive."""
        line, count = self.line, len(self.lengths)
        stiffness, fixed_end = np.empty((count, 2, 2)), np.empty((count, 2, line.forces.shape[1]))
        at_supports = loads_alone(self.positions)
        for span in range(count):
            own = slice(line.supports[span], line.supports[span + 1])
            half = np.diff(line.marks)[own, None] / 2
            s = (line.marks[own, None] + half * (1 + _POINTS)).ravel()
            weights = (half * _WEIGHTS * line.flexibility[own, None]).ravel()
            far = (s - self.positions[span]) / self.lengths[span]
            shapes = np.array([1 - far, far])
            free = loads_alone(s) - shapes.T @ at_supports[span : span + 2]
            stiffness[span] = np.linalg.inv(shapes * weights @ shapes.T)
            fixed_end[span] = -stiffness[span] @ (shapes * weights @ free)
        return stiffness, fixed_end

    def _released(self, loads_alone: PPoly) -> Array:
        """Return the reactions (support, force or moment, load) if every span were simply supported."""
        line, at_supports = self.line, loads_alone(self.positions)
        total = line.forces.sum(axis=0) - self._load.integrate(line.marks[0], line.marks[-1])
        slopes = np.vstack([0 * total, -np.diff(at_supports, axis=0) / self.lengths[:, None], total])
        moments = np.zeros_like(at_supports)
        moments[0] += at_supports[0]
        moments[-1] -= at_supports[-1] - loads_alone(line.marks[-1]) - total * (line.marks[-1] - self.positions[-1])
        return np.stack([np.diff(slopes, axis=0), moments], axis=1)

    def _solve(self, released: Array) -> tuple[Array, Array]:
        """Return the supports' movements and reactions, each as (support, 2, load)."""
        size = 2 * len(self.positions)
        matrix, loads = np.zeros((size, size)), released.reshape(size, -1).copy()
        for span, length in enumerate(self.lengths):
            bend = np.array([[1 / length, 1, -1 / length, 0], [-1 / length, 0, 1 / length, -1]])
            own = slice(2 * span, 2 * span + 4)
            matrix[own, own] += bend.T @ self.stiffness[span] @ bend
            loads[own] -= bend.T @ self.fixed_end[span]
        springs, movements = self.line.springs.ravel(), np.zeros_like(loads)
        movements[::2] = self.line.settlements
        free = np.isfinite(springs)
        sprung = matrix[np.ix_(free, free)] + np.diag(springs[free])
        movements[free] += np.linalg.solve(sprung, (loads - matrix @ movements)[free])
        return movements.reshape(released.shape), (loads - matrix @ movements).reshape(released.shape)

    @cached_property
    def deflection(self) -> PPoly:
        """The deflection, downward."""
        curve, first = PPoly(-self.moment.c * self.line.flexibility[:, None], self.line.marks), self.positions[0]
        for start in self.movements[0, ::-1]:
            curve = curve.antiderivative()
            curve.c[-1] += start - curve(first)
        return curve
