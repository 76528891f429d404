"""The history that a floor is taken to have, unless its analyst gives one."""

from collections.abc import Iterator
from dataclasses import replace

from codecheck.as3600.materials import THIRTY_YEARS, creep_coefficient, shrinkage_strain
from codecheck.basis.basis import Basis
from codecheck.basis.panels import uniform_loads
from slabmodel.basics.wording import Factors, formula
from slabmodel.loading.stages import Stage, completed
from slabmodel.plan.plan import SITE_LOAD, SLAB_WEIGHT, Plan

FINISHES = "finishes"
_STRUCK, _FINISHED = 14.0, 28.0  # days
_YOUNG = 0.8  # of the tensile strength, when the slab is struck
_PROPPED = 0.5  # of the floor being cast above, which two floors share
_FORMWORK, _WORKERS, _WET_CONCRETE = 0.5, 1.5, 24.0  # kPa, kPa and kN/m3
_STRONGEST = 100.0  # MPa: the table of creep ends here, and stronger concrete creeps less


def on_site(plan: Plan) -> Plan:
    """Return a plan with two more cases: the slab's weight alone, and what it carries while the next is cast."""
    pressure = plan.floor.design.construction_load
    if pressure is None:
        weight = (plan.floor.concrete.unit_weight or _WET_CONCRETE) * _mean_thickness(plan)
        pressure = _FORMWORK + _PROPPED * (weight + _WORKERS)
    return replace(plan, site_load=pressure)


def _mean_thickness(plan: Plan) -> float:
    return sum(part.area * thickness for part, thickness in plan.thickness.parts(plan.slab)) / plan.slab.area


def _bare(basis: Basis) -> dict[str, float]:
    """Return the slab's weight alone. If the floor gives that as load, it is a share of the permanent cases."""
    if basis.plan.floor.concrete.unit_weight:
        return {SLAB_WEIGHT: 1.0}
    pressures, weight = uniform_loads(basis.plan, basis.plan.slab)[0], _WET_CONCRETE * _mean_thickness(basis.plan)
    permanent = sum(pressures[case] for case in basis.cases.permanent)
    return dict.fromkeys(basis.cases.permanent, round(weight / max(permanent, weight), 3))


def usual_stages(basis: Basis, peak: Factors | None = None) -> tuple[Stage, ...]:
    """Return construction, the finishes, 30 years under sustained load, and then a short-term `peak`.

    By default the peak has every permanent case and every imposed one that pushes down anywhere.
    """
    (short, long), roles = basis.service, basis.cases
    if peak is None:
        downward = {load.case for load in basis.plan.loads if max(load.values) > 0}
        peak = roles.service(short)[0] | {case: short["Q"] for case in roles.imposed_opposed if case in downward}
    permanent = roles.permanent + roles.permanent_upward + roles.settling
    sustained = {
        case: factor if case in permanent else factor * long["Q"] / short["Q"] for case, factor in peak.items()
    }
    bare = _bare(basis)
    return completed(
        [
            Stage(name="construction", loads=bare | {SITE_LOAD: 1.0}, maturity=_YOUNG),
            _at_age(basis, _FINISHED, Stage(name=FINISHES, loads=bare)),
            _at_age(basis, THIRTY_YEARS, Stage(name="sustained", loads={c: f for c, f in sustained.items() if f})),
            Stage(name="peak", loads=peak),
        ]
    )


def _at_age(basis: Basis, days: float, stage: Stage) -> Stage:
    """Give a stage the creep and shrinkage of AS 3600 Clauses 3.1.7 and 3.1.8, where the slab is thinnest."""
    thickness = min(makeup.thickness for makeup in basis.steel.everywhere)
    environment, edition = basis.design.environment, basis.code.edition
    creep = creep_coefficient(min(basis.fc, _STRONGEST), thickness, days - _STRUCK, _STRUCK, environment, 0, edition)
    return stage.replace(creep=creep, shrinkage=shrinkage_strain(basis.fc, thickness, days, environment, edition))


def history_notes(basis: Basis) -> Iterator[str]:
    """Say what the usual stages assume."""
    design, last = basis.design, usual_stages(basis)[-1]
    source = (
        "as given" if design.construction_load is not None else "formwork, and half of the next floor as it is cast"
    )
    yield (
        f"At {_STRUCK:g} days, with {_YOUNG:g} of its tensile strength, the slab carries its weight and "
        f"{on_site(basis.plan).site_load:.3g} kPa ({source}). Set design.construction_load to suit the propping."
    )
    yield (
        f"Finishes and partitions go on at {_FINISHED:g} days. The sustained load then stays for 30 years "
        f"({design.environment} environment: creep {last.creep:.2f}, shrinkage {1e6 * last.shrinkage:.0f}e-6), "
        "and the short-term peak comes last."
    )
    if not basis.plan.floor.concrete.unit_weight:
        yield f"The concrete has no unit weight, so the slab's own is taken as {formula(_bare(basis)) or 'nil'}."


def member_notes(plan: Plan) -> Iterator[str]:
    """Say how everything but the slab cracks."""
    design = plan.floor.design
    if plan.beams:
        yield (
            f"In bending, beams crack towards the stiffness that their bars give, or with none, "
            f"{design.cracked_beams:g} of the whole; in torsion, towards {design.cracked_torsion:g} "
            "(design.cracked_beams and cracked_torsion)."
        )
    if any(each.below or each.above for each in (*plan.floor.columns, *plan.floor.walls)):
        yield (
            f"Columns and walls crack towards {design.cracked_columns:g} of their stiffness (design.cracked_columns), "
            "as if they had no axial load, and creep."
        )
    yield "Walls and columns are taken not to restrain the slab's shrinkage. Where they do, it cracks sooner."
