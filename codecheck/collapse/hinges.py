"""The loads at which a one-way strip first yields, and at which it collapses."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog

from frame.solving.line import evaluate
from frame.solving.model import FrameModel
from slabmodel.basics.errors import AnalysisError
from slabmodel.basics.shapes import Array

_SAMPLES = 400
_SPARE = 1e-7

Capacity = Callable[[Array], Array]
"""Gives capacities (place, sagging or hogging), as sizes, at distances along the strip."""


class Places(NamedTuple):
    """Distances along the strip, each on one side of any step there."""

    s: Array
    before: Array

    @property
    def inside(self) -> Array:
        """The same, moved a hair to their own side."""
        return self.s + np.where(self.before, -1e-5, 1e-5)


class State(NamedTuple):
    """A load factor, with the moments and shears that go with it."""

    factor: float
    moment: Array
    shear: Array


def places_along(model: FrameModel, extra: Array) -> Places:
    """Return close stations between the faces of the supports, with both sides of every change."""
    marks = np.union1d(model.solution.line.marks, extra)
    ends = np.unique([marks[0], *model.solution.positions, marks[-1]])
    even = np.linspace(ends[:-1], ends[1:], _SAMPLES + 1).ravel()
    even = even[np.abs(even[:, None] - marks).min(axis=1) > 1e-4]
    found = Places(
        np.concatenate([marks[1:], marks[:-1], even]), np.arange(2 * len(marks) - 2 + len(even)) < len(marks) - 1
    )
    clear = np.all([np.abs(found.inside - joint.s) > joint.c1 / 2 for joint in model.joints], axis=0)
    order = np.argsort(found.inside[clear])
    return Places(found.s[clear][order], found.before[clear][order])


def elastic_actions(model: FrameModel, places: Places, weights: Array) -> tuple[Array, Array]:
    """Return the moments and shears, each as (place, held or scaled)."""
    moment, shear = (evaluate(curve, *places) @ weights for curve in (model.solution.moment, model.solution.shear))
    return moment, shear


def first_limit(held: Array, scaled: Array, limits: Array) -> tuple[float, int]:
    """Return the factor at which some place reaches a limit (place, upper or lower), and which place."""
    room = np.where(scaled > 0, limits[:, 0] - held, limits[:, 1] + held)
    factors = np.divide(
        room, np.abs(scaled), out=np.full(len(room), np.inf), where=np.abs(scaled) > 1e-9 * np.abs(scaled).max()
    )
    factors[np.maximum(held - limits[:, 0], -held - limits[:, 1]) > _SPARE * limits.max()] = 0
    return max(float(factors.min()), 0.0), int(factors.argmin())


def _redundants(model: FrameModel, places: Places) -> tuple[Array, Array, Array]:
    """Return the moments and shears of a unit change in each reaction, and the two sums that must stay nil."""
    positions, acts = model.solution.positions, (model.solution.line.springs > 0).T.ravel()
    beyond = (places.inside[:, None] > positions).astype(float)
    moment = np.hstack([beyond * (places.s[:, None] - positions), -beyond])
    ones = np.ones(len(positions))
    sums = np.array([np.append(ones, 0 * ones), np.append(positions - positions[0], ones)])
    return moment[:, acts], np.hstack([beyond, 0 * beyond])[:, acts], sums[:, acts]


def collapse_state(
    model: FrameModel, places: Places, moments: Array, shears: Array, limits: Array
) -> tuple[State, Array]:
    """Return the state at collapse, and the rotation at each place, sagging positive, by linear programming."""
    free_moment, free_shear, sums = _redundants(model, places)
    columns = np.column_stack([moments[:, 1], free_moment])
    rows, room = (
        np.vstack([columns, -columns]),
        np.concatenate([limits[:, 0] - moments[:, 0], limits[:, 1] + moments[:, 0]]),
    )
    balance = {"A_eq": np.pad(sums, [(0, 0), (1, 0)]), "b_eq": np.zeros(2), "bounds": (None, None)}
    found = linprog(-np.eye(rows.shape[1])[0], rows, room + _SPARE * limits.max(), **balance)
    if found.status == 3:
        raise AnalysisError("The scaled loads stand on the supports, so no multiple of them collapses the strip.")
    if found.status or found.x[0] <= 0:
        raise AnalysisError(
            "The held loads collapse the strip by themselves. Look for a face in tension with no steel."
        )
    rotations = np.subtract(*-found.ineqlin.marginals.reshape(2, -1))
    # Spans that do not collapse are left free by that. Keep them as near to their elastic state as they can be.
    count, factor = free_moment.shape[1], float(found.x[0])
    near = np.vstack(
        [
            np.pad(rows[:, 1:], [(0, 0), (0, count)]),
            np.block([[np.eye(count), -np.eye(count)], [-np.eye(count), -np.eye(count)]]),
        ]
    )
    spare = np.append(room + 2 * _SPARE * limits.max() - factor * rows[:, 0], np.zeros(2 * count))
    least = linprog(np.repeat([0, 1], count), near, spare, **balance | {"A_eq": np.pad(sums, [(0, 0), (0, count)])})
    changes = least.x[:count] if least.success else found.x[1:]
    return State(
        factor, moments @ [1, factor] + free_moment @ changes, shears @ [1, factor] + free_shear @ changes
    ), rotations
