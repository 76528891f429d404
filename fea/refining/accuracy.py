"""Refines the mesh until the design moments settle."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fea.probes.sections import Totals
from fea.readings.stations import cut_at
from fea.refining.indicator import error_shares
from fea.solution import Solution
from fea.solving.system import System
from meshes.triangles.slab_mesh import SlabMesh
from slabmodel.basics.errors import AnalysisError
from slabmodel.basics.shapes import Array
from slabmodel.basics.wording import formula
from slabmodel.loading.combinations import MOVABLE, LoadPieces
from slabmodel.loading.envelope import Choices
from slabmodel.loading.patterns import Pattern
from slabmodel.plan.strip_layout import design_strips
from slabmodel.plan.strips import Station, stations

MOST_TRIANGLES = 120_000
_MOST_STEPS = 10
_SMALLEST = 1e-5  # m: below this, rounding error grows faster than the mesh's error falls
_MARKED = 0.2
_LEAST_SCALE = 0.02
_SAFETY = 2.0
_FIRST_SAFETY = 5.0


@dataclass(frozen=True)
class Accuracy:
    """The estimated error of the design moments, as a share of the largest moment in each strip.

    `worst` says where it is greatest, and `triangles` lists the meshes that were solved.
    """

    tolerance: float
    estimate: float
    worst: str
    triangles: tuple[int, ...]

    @property
    def reached(self) -> bool:
        """Whether the estimate is within the tolerance."""
        return self.estimate <= self.tolerance

    def __str__(self) -> str:
        found = f"{100 * self.estimate:.2g} % ({self.worst})" if np.isfinite(self.estimate) else "unknown"
        if self.reached:
            return f"Estimated mesh error {found}, within the tolerance of {100 * self.tolerance:g} %."
        return (
            f"The tolerance of {100 * self.tolerance:g} % was NOT reached: refinement stopped at "
            f"{self.triangles[-1]:,} triangles with the estimated mesh error {found}."
        )


def gauges(solution: Solution) -> list[Station]:
    """Return the sections that are watched: each span's faces and its sixth points."""
    plan = solution.system.plan
    spans = [(strip, span) for strip in design_strips(plan) for span in strip.spans(1, plan.thickness.general)]
    return [place for strip, span in spans for place in stations(plan, strip, span, 6)]


def _watched(pieces: LoadPieces) -> list[dict[str, float]]:
    """Return each case alone, or where their effects do not add, all together."""
    return [{case: 1.0} for case in pieces.cases] if pieces.adds else [dict.fromkeys(pieces.cases, 1.0)]


def readings(solution: Solution, places: Sequence[Station]) -> Array:
    """Return moments as (case, greatest or least, station), the movable case over all its patterns."""
    pieces = solution.system.pieces
    rows = Totals(solution.system, cut_at(solution, places)).moment
    each = (Choices.of(pieces, factors, movable=[MOVABLE] * (MOVABLE in factors)) for factors in _watched(pieces))
    effects = solution.effects(rows)
    return np.array([choices.extremes(effects).values for choices in each])


def scales(moments: Array, places: Sequence[Station]) -> Array:
    """Return what errors are measured against, as (case, 1, station): the largest moment in the strip.

    A strip that carries almost nothing is measured against a fiftieth of what its width would carry in
    the most heavily loaded strip.
    """
    _, strip = np.unique([place.strip.name for place in places], return_inverse=True)
    width = np.array([np.ptp(place.band.sides) for place in places])
    largest = np.zeros((strip.max() + 1, len(moments)))
    np.maximum.at(largest, strip, np.abs(moments).max(axis=1).T)
    largest = largest[strip].T
    least = _LEAST_SCALE * (largest / width).max(axis=1, keepdims=True) * width
    return np.maximum(np.maximum(largest, least), 1e-6)[:, None]


def refine(solution: Solution, tolerance: float) -> tuple[Solution, Accuracy]:
    """Return the solution on a mesh where the watched moments have settled, or on the finest allowed.

    Each step roughly doubles the triangles and should at least halve the error, so that what is left is
    no more than the last change. The estimate is twice that, or the change before it if that is more.
    After the first step, with no trend to go by, it is five times the change.
    """
    places = gauges(solution)
    moments, counts = readings(solution, places), [solution.system.mesh.count]
    earlier, estimate, worst = None, np.inf, ""
    for _ in range(_MOST_STEPS):
        system = solution.system
        mesh = _finer(solution)
        if mesh.count > MOST_TRIANGLES or mesh.count == system.mesh.count:
            break
        try:
            finer = Solution(System(system.plan, mesh, system.unknowns.mindlin))
            latest = readings(finer, places)
        except AnalysisError:
            break
        change = np.abs(latest - moments) / scales(latest, places)
        errors = _FIRST_SAFETY * change if earlier is None else np.maximum(_SAFETY * change, earlier)
        case, _, station = np.unravel_index(np.argmax(errors), errors.shape)
        estimate, worst = (
            float(errors.max()),
            f"case {formula(_watched(system.pieces)[case])}, strip {places[station].strip.name}",
        )
        solution, moments, earlier = finer, latest, change
        counts.append(mesh.count)
        if estimate <= tolerance:
            break
    return solution, Accuracy(tolerance, estimate, worst, tuple(counts))


def _finer(solution: Solution) -> SlabMesh:
    """Cut the fifth of the triangles that hold most error, under each case and under a checkerboard."""
    system, pieces = solution.system, solution.system.pieces
    loadings = [pieces.combination(factors) for factors in _watched(pieces)]
    if MOVABLE in pieces.cases and pieces.adds:
        loadings.append(pieces.combination({MOVABLE: 1}, Pattern.checkerboard()))
    shares = error_shares(system, solution.states(np.column_stack([pieces.weights(each) for each in loadings])))
    shares[system.mesh.area < _SMALLEST**2] = 0
    return system.mesh.refined(np.argsort(-shares)[: int(_MARKED * len(shares)) + 1])
