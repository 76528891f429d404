"""Chooses a floor's steel."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

from codecheck.as3600.editions import CodeName
from codecheck.basis.basis import basis_of
from codecheck.check import DeflectionMethod
from codecheck.outcomes import Checks
from codecheck.reinforcing.member_lengths import member_lengths
from codecheck.reinforcing.obstacles import Remedy, is_for_depth, obstacles_in, remedy_for
from codecheck.reinforcing.schedule import Schedule, schedule_of
from codecheck.reinforcing.search import Attempt, Options, Search
from codecheck.reinforcing.slab_lengths import slab_lengths
from codecheck.reinforcing.stock import Stock
from fea.results.result import Theory
from slabmodel.basics.arguments import Quantity
from slabmodel.floor import Floor


@dataclass(frozen=True, eq=False, repr=False)
class Reinforced:
    """A floor with its steel, its `checks`, and the `schedule` of all its bars.

    If it still fails, `obstacles` say where and why. `thickness` is then one, in m, with which steel was found.
    """

    floor: Floor
    checks: Checks
    schedule: Schedule
    obstacles: tuple[str, ...]
    thickness: float | None
    notes: tuple[str, ...]

    @property
    def mass(self) -> float:
        """That of all its steel, in kg."""
        return self.schedule.mass

    @property
    def verdict(self) -> str:
        """The outcome in a sentence."""
        steel = f"{self.mass:,.0f} kg of steel, or {self.mass / self.schedule.area:.1f} kg/m²"
        return f"{self.checks.verdict} It has {steel}" + (
            ", which is not enough to build from." if self.obstacles else "."
        )

    def __str__(self) -> str:
        unchecked = dict.fromkeys(f"Not checked: {each.name}. {each.working[0]}" for each in self.checks.unchecked)
        return "\n".join([self.verdict, *self.obstacles, *unchecked, *self.notes, str(self.schedule.by_size)])

    def __repr__(self) -> str:
        return f"<Reinforced {self.floor.name!r}. {self.verdict}>"

    def _repr_html_(self) -> str:
        return f"<b>{escape(self.floor.name)}</b><pre>{escape(str(self))}</pre>"


def reinforce(
    floor: Floor,
    code: CodeName = "AS3600:2018",
    *,
    sizes: Sequence[int] | None = None,
    spacings: Sequence[int] | None = None,
    deflection: DeflectionMethod | None = None,
    theory: Theory = "mindlin",
    mesh_size: Quantity | None = None,
    tolerance: float | None = None,
) -> Reinforced:
    """Add steel to a floor, keeping any that it has, so that `check` with the same options passes.

    `sizes` and `spacings`, in mm, limit the bars that are chosen. Where no steel will do, the floor is still returned
    with its failing checks: look at `checks.passed` and `obstacles`.
    """
    options = Options(code, deflection, theory, mesh_size, tolerance, Stock.of(sizes, spacings))
    found = Search(floor, options).result()
    basis, obstacles = basis_of(found.floor, code), list(obstacles_in(found.checks))
    remedy = remedy_for(floor, found.checks, options)
    if remedy:
        obstacles.append(_remedy_words(floor, remedy))
    elif is_for_depth(found.checks):
        obstacles.append("More depth was tried, and did not cure it. Change the supports, or add beams with fitments.")
    schedule = schedule_of([*slab_lengths(basis), *member_lengths(basis)], basis.plan.slab.area)
    return Reinforced(
        found.floor, found.checks, schedule, tuple(obstacles), remedy and remedy.thickness, tuple(_notes(floor, found))
    )


def _remedy_words(floor: Floor, remedy: Remedy) -> str:
    changes = [f"{name} {1000 * depth:.0f} mm deep" for name, depth in remedy.depths.items()]
    if remedy.thickness != floor.slab.thickness:
        thickened = ["zones"] * bool(floor.zones and remedy.zones_too) + ["drops"] * any(
            each.drop for each in floor.columns
        )
        others = f" (its {' and '.join(thickened)} thicker by as much)" if thickened else ""
        changes.insert(0, f"a slab thickness of {1000 * remedy.thickness:.0f} mm{others}")
    return f"With {' and '.join(changes)}, steel was found that cures all that depth can. Less may do, with more steel."


def _notes(floor: Floor, found: Attempt) -> Iterator[str]:
    added = found.floor.reinforcement[len(floor.reinforcement) :]
    covers = {table.cover for table in added} - {table.cover for table in floor.reinforcement} - {None}
    for cover in filter(None, covers):
        yield f"The slab's cover is {1000 * cover[0]:g} mm where none was given. Confirm it for fire and exposure."
    if not all(beam.cover for beam in floor.beams if beam.width):
        cover_mm = 1000 * max(beam.cover or 0 for beam in found.floor.beams)
        yield f"Beams with no cover of their own are given up to {cover_mm:g} mm."
    if found.stiffened:
        yield "Deflection or shear asks for more steel than bending does. A thicker slab may cost less."
