"""Finds the stresses of least complementary energy, by Newton's method. Every iterate is in equilibrium.

Each step's displacements come from conjugate gradients on the elastic floor's factors, so nothing is assembled again.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fea.cracked.conditions import Strained
from fea.cracked.structure import Stiffness, Structure
from slabmodel.basics.errors import AnalysisError
from slabmodel.basics.shapes import Array

MOST_STEPS = 80
_FITS = 5e-3  # the misfit of the strains, as a share of their size
_EXACT = 1e-9  # the same, for a start that needs no step
_LOOSE = 0.15  # what each step leaves of its unbalanced forces, for the elastic floor to take
_MOST_GRADIENTS = 200
_FLATTER = 0.3  # the energy's slope at the end of a step, over that at its start
_MOST_TRIALS = 12

Law = Callable[[Array], tuple[Strained, Strained]]
"""Gives the slab's strains and the members', for the structure's stresses."""


class NotConvergedError(AnalysisError):
    """A stage has no answer."""


class Answer(NamedTuple):
    """Displacements, and stresses that fit them and balance the loads."""

    displacements: Array
    stresses: Array
    strained: tuple[Strained, Strained]
    steps: int


def solve(structure: Structure, law: Law, loads: Array, displacements: Array, stresses: Array) -> Answer:
    """Return the answer, from a start whose displacements have the supports' settlements in them."""
    moved = structure.system.substitute(loads - structure.forces(stresses))
    displacements, stresses = displacements + moved, stresses + structure.elastic(structure.strains(moved))
    strained, looseness = law(stresses), _LOOSE
    for step in range(MOST_STEPS + 1):
        strains = _joined(strained)
        misfit = structure.strains(displacements) - strains
        if (share := structure.share(misfit, strains)) <= (_FITS if step else _EXACT):
            return Answer(displacements, stresses, strained, step)
        slab, members = strained
        tangent = structure.stiffness(_inverse(slab.flexibility), 1 / members.flexibility)
        change = tangent(misfit)
        moved, balancing = _balanced(structure, tangent, loads - structure.forces(stresses + change), looseness)
        displacements, change = displacements + moved, change + balancing
        misfit = structure.strains(displacements) - strains
        if _dot(structure.weights * change, misfit) > 0:
            stresses, strained = _searched(structure, law, stresses, change, strains, misfit)
        else:  # the step was too rough to lead downhill
            looseness /= 3
    raise NotConvergedError(f"did not converge: after {MOST_STEPS} steps its curvatures are out by {100 * share:.2g} %")


def _dot(first: Array, second: Array) -> float:
    """Return a scalar product without BLAS, whose idle threads would slow the substitutions."""
    return float(np.einsum("i,i", first, second))


def _joined(strained: tuple[Strained, Strained]) -> Array:
    return np.append(*(each.strain for each in strained))


def _inverse(matrices: Array) -> Array:
    """Return the inverses of symmetric matrices (point, 3, 3). LAPACK is several times slower at this size."""
    (a, b, c), (_, d, e), (_, _, f) = matrices.transpose(1, 2, 0)
    first = d * f - e * e, c * e - b * f, b * e - c * d
    mixed = b * c - a * e
    cofactors = np.array([first, (first[1], a * f - c * c, mixed), (first[2], mixed, a * d - b * b)])
    return (cofactors / (a * first[0] + b * first[1] + c * first[2])).transpose(2, 0, 1)


def _balanced(structure: Structure, tangent: Stiffness, forces: Array, looseness: float) -> tuple[Array, Array]:
    """Return the displacements under some forces, roughly, and stresses that balance those forces exactly."""
    substitute = structure.system.substitute
    moved, stresses = np.zeros_like(forces), np.zeros_like(structure.weights)
    direction = elastic = substitute(forces)
    left = first = _dot(forces, elastic)
    for _ in range(_MOST_GRADIENTS):
        if left <= looseness**2 * first or left <= 0:
            break
        added = tangent(structure.strains(direction))
        held = structure.forces(added)
        length = left / _dot(direction, held)
        moved, stresses, forces = moved + length * direction, stresses + length * added, forces - length * held
        elastic = substitute(forces)
        before, left = left, _dot(forces, elastic)
        direction = elastic + left / before * direction
    return moved, stresses + structure.elastic(structure.strains(elastic))


def _searched(
    structure: Structure, law: Law, stresses: Array, change: Array, strains: Array, misfit: Array
) -> tuple[Array, tuple[Strained, Strained]]:
    """Go along a change of stress until the energy is nearly at its least."""
    work = structure.weights * change
    start = -_dot(work, misfit)
    short, long, length = (0.0, start), None, 1.0
    for _ in range(_MOST_TRIALS):
        reached = stresses + length * change
        strained = law(reached)
        slope = start + _dot(work, _joined(strained) - strains)
        if abs(slope) <= _FLATTER * abs(start) or (slope < 0 and long is None):
            break
        short, long = ((length, slope), long) if slope < 0 else (short, (length, slope))
        assert long is not None
        length = short[0] + (long[0] - short[0]) * float(np.clip(short[1] / (short[1] - long[1]), 0.2, 0.8))
    return reached, strained
