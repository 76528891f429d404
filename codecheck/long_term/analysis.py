"""The cracked, long-term analysis of a floor."""

from collections.abc import Iterator, Sequence

from codecheck.as3600.materials import flexural_tensile_strength
from codecheck.basis.basis import Basis, basis_of
from codecheck.long_term.usual_history import history_notes, member_notes, on_site, usual_stages
from fea.cracked.history import History, Progress, run, unwatched
from fea.cracked.plate import CrackedPlate
from fea.results.result import Theory
from slabmodel.basics.arguments import Quantity
from slabmodel.basics.errors import ModelError, RequestError
from slabmodel.basics.shapes import as_quantity
from slabmodel.basics.units import Measure
from slabmodel.floor import Floor, floor_of, loaded_plan
from slabmodel.loading.stages import Stage, completed
from slabmodel.plan.plan import Plan


def analyse_cracked(
    floor: Floor,
    stages: Sequence[Stage] | None = None,
    tensile_strength: Quantity | None = None,
    *,
    theory: Theory = "mindlin",
    mesh_size: Quantity | None = None,
) -> History:
    """Analyse a reinforced floor as it cracks, creeps and shrinks through some `stages` of loading.

    With none given they are construction, finishes, 30 years sustained and the short-term peak, from AS 3600.
    `tensile_strength` is in MPa, and by default 0.6 times the root of fc. Print the result to see what was assumed.
    """
    return history_of(loaded_plan(floor), stages, tensile_strength, theory, mesh_size)


def history_of(
    plan: Plan,
    stages: Sequence[Stage] | None,
    tensile_strength: Quantity | None,
    theory: str,
    mesh_size: Quantity | None,
    progress: Progress = unwatched,
) -> History:
    """Analyse a floor that is already laid out."""
    strength, notes = strength_of(plan, tensile_strength), list(member_notes(plan))
    if stages is None:
        if plan.floor.concrete.fc is None:
            raise ModelError("concrete.fc: creep and shrinkage follow from the strength. Add it, or give the stages.")
        basis = basis_of(floor_of(plan), "AS3600:2018")
        stages = usual_stages(basis)
        notes = [*history_notes(basis), *_loading_notes(basis, stages[-1]), *notes]
    stages = completed(stages)
    plate = CrackedPlate(on_site(plan), theory, mesh_size)
    return History(plate, strength, run(plate, stages, strength, progress), tuple(notes), progress)


def strength_of(plan: Plan, given: Quantity | None = None) -> float:
    """Return the tensile strength in MPa: that given, or else f'ct.f."""
    if given is not None:
        if not (strength := as_quantity(given, "tensile_strength", Measure("MPa"))):
            raise RequestError("tensile_strength must be above zero. For no tension stiffening, give stages beta=0.")
        return strength
    if plan.floor.concrete.fc is None:
        raise ModelError("concrete.fc: cracking depends on the strength. Add it, or give tensile_strength.")
    return flexural_tensile_strength(plan.floor.concrete.fc)


def _loading_notes(basis: Basis, peak: Stage) -> Iterator[str]:
    if len(basis.plan.panels.names) > 1 and basis.cases.imposed:
        yield "Every panel is loaded. A pattern can give more: a check with the cracked analysis tries them."
    for case in (case for case in basis.plan.cases if case not in peak.loads):
        yield f"Load case {case!r} is left out, as it is ignored, only pushes up, or moves a support."
