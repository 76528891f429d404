"""Plate analysis of a floor."""

from collections.abc import Sequence
from dataclasses import replace
from typing import get_args

import numpy as np
import shapely

from fea.refining.accuracy import refine
from fea.results.result import Result, Theory
from fea.solution import Solution
from fea.solving.system import System
from meshes.generate import mesh_for
from slabmodel.basics.arguments import Quantity
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import SNAP, Geometry, as_lengths, segments, unit
from slabmodel.basics.wording import choose
from slabmodel.floor import Floor, loaded_plan
from slabmodel.plan.plan import Plan

THEORIES = get_args(Theory)


def analyse(
    floor: Floor,
    theory: Theory = "mindlin",
    mesh_size: Quantity | None = None,
    tolerance: float | None = None,
) -> Result:
    """Analyse a floor as a linear elastic plate, factorising once for all its cases and panels.

    `theory` is "mindlin" (with shear deformation) or "kirchhoff" (thin). `mesh_size` is the side of a
    triangle away from columns and corners, in m; the default suits the floor's spans. With a `tolerance`
    (0.005 is half a per cent) the mesh is refined until the design strips' moments have settled to
    within it, and `result.accuracy` gives the estimate reached.
    """
    return analyse_plan(loaded_plan(floor), theory, mesh_size, tolerance)


def analyse_plan(plan: Plan, theory: str, mesh_size: float | str | None, tolerance: float | None) -> Result:
    """Analyse a floor that is already laid out."""
    if tolerance is not None and not (isinstance(tolerance, float) and 0 < tolerance <= 0.1):
        raise RequestError(f"tolerance is a share from 0 to 0.1, such as 0.005 for 0.5 %, not {tolerance!r}.")
    (solution, warnings), accuracy = factorised(plan, theory, mesh_size), None
    if plan.floor.mesh and tolerance is None:
        warnings += ("The floor has its own mesh, whose accuracy is unknown. Give a tolerance to refine it.",)
    if plan.can_lift:
        warnings += (
            "Some supports lift, so the effects of loads do not add. Each combination and pattern is solved on its "
            "own. An envelope covers named patterns, which beyond six panels are not all of them.",
        )
    if tolerance is not None:
        solution, accuracy = refine(solution, tolerance)
        warnings += () if accuracy.reached else (str(accuracy),)
    return Result(solution, warnings, accuracy)


def for_plan(result: Result, plan: Plan) -> Result:
    """Return an analysis with the panels of another plan of its floor. Nothing is meshed or factorised again."""
    own = result.inner
    if own.system.plan is plan:
        return result
    is_same = plan.panels.is_same_as(own.system.plan.panels)
    return replace(result, inner=Solution(own.system.on_panels_of(plan), own.panels if is_same else None))


def factorised(
    plan: Plan, theory: str, mesh_size: float | str | None, extra: Sequence[Geometry] = ()
) -> tuple[Solution, tuple[str, ...]]:
    """Return a floor's solution on a mesh that follows some `extra` lines, and what to warn of."""
    mindlin = choose("theory", theory, THEORIES) == "mindlin"
    mesh = mesh_for(plan, _size(mesh_size, plan), extra)
    return Solution(System(plan, mesh, mindlin)), mesh.traces.warnings + _faceted_supports(plan, mindlin)


def _size(given: float | str | None, plan: Plan) -> float | None:
    if given is None:
        return None
    size, extent = as_lengths(given, "mesh_size"), np.ptp(np.reshape(plan.slab.bounds, (2, 2)), axis=0).max()
    if size.ndim or not 0 < size <= 2 * extent:
        raise RequestError(f"mesh_size is a length in m, above zero and within the floor's size, not {given!r}.")
    return float(size)


def _faceted_supports(plan: Plan, mindlin: bool) -> tuple[str, ...]:
    """Warn of Babuška's paradox: each slight corner of a simple support partly clamps the plate."""
    found = []
    for bearing in plan.bearings:
        is_hard = bearing.vertical == np.inf and bearing.rotational < np.inf and (bearing.holds_twist or not mindlin)
        if is_hard and not bearing.is_point:
            arcs = shapely.multilinestrings(bearing.chords).buffer(SNAP)
            straight = bearing.shape.difference(arcs) if len(bearing.chords) else bearing.shape
            along = unit(np.diff(segments(shapely.simplify(straight, SNAP)), axis=1)[:, 0])
            if np.count_nonzero(np.einsum("nx,nx->n", along[:-1], along[1:]) > 0.9) >= 3:
                found.append(
                    f"{bearing.name} imitates a curve with straight lengths, whose corners stiffen the slab. "
                    "Draw it, and any edge of the slab along it, with arcs: [[x, y], {via = [x, y]}, [x, y]]."
                )
    return tuple(found)
