"""Where no steel will do: why, and what sizes would."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from codecheck.outcomes import Check, Checks
from codecheck.reinforcing.search import Options, Search
from slabmodel.basics.errors import ModelError
from slabmodel.basics.wording import place
from slabmodel.floor import Floor
from slabmodel.plan.as_drawn import name_of

_MOST_TRIES = 6
_TOO_THIN = "The slab is too thin to be ductile with the steel that it needs"
_TOO_SMALL = "The beam is too small for the steel that it needs"
_TOO_FLEXIBLE = "It is too flexible, even with the most steel that is of use"
# Each kind of failure's cause, and the power of the depth by which its utilisation is guessed to fall.
_CAUSES = {
    "punching": ("Fitments do not cure it. A drop, a capital, a shear head or a larger support may", 1.3),
    "shear": ("The slab has no fitments, and its concrete is not enough. A band given as a beam can have them", 0.8),
    "bending": (_TOO_THIN, 1.7),
    "ductility": (_TOO_THIN, 2.0),
    "steel over column": (_TOO_THIN, 1.7),
    "deflection": (_TOO_FLEXIBLE, 3.0),
    "incremental deflection": (_TOO_FLEXIBLE, 3.0),
    "beam bending": (_TOO_SMALL, 1.7),
    "beam ductility": (_TOO_SMALL, 3.0),
    "beam bar layers": (_TOO_SMALL, 1.5),
    "beam web crushing": ("Its web would crush, whatever its fitments", 1.0),
    "beam deflection": (_TOO_FLEXIBLE, 3.0),
    "beam incremental deflection": (_TOO_FLEXIBLE, 3.0),
}
_OF_COVER = "More steel does not cure it. Give more cover, or stronger concrete"
_OTHERS = {"cover": _OF_COVER, "beam cover": _OF_COVER, "overturning": "Steel does not cure it. Tie the floor down"}
_OF_STOCK = "The sizes and spacings allowed, with the steel that the floor had, did not cure it"


class Remedy(NamedTuple):
    """Sizes in m with which steel was found: the slab's thickness, and the depths of any beams that must be deeper.

    Zones and drops thicken by as much as the slab, or else only where they would be thinner than it.
    """

    thickness: float
    zones_too: bool
    depths: dict[str, float]


def obstacles_in(checks: Checks) -> Iterator[str]:
    """Yield a sentence for each kind of check that fails, with all its places."""
    for name in dict.fromkeys(each.name for each in checks.failed):
        worst, *others = (each for each in checks.failed if each.name == name)
        cause = _CAUSES[name][0] if name in _CAUSES else _OTHERS.get(name, _OF_STOCK)
        is_stock = (
            name in ("bending", "beam bending")
            and not any("too thin" in each or "too small" in each for each in worst.working)
            and not _is_over_reinforced(checks)
        )
        more = f" Also at {'; '.join(each.where for each in others)}." if others else ""
        yield (
            f"{name.capitalize()} fails at {worst.where}, near {place((round(worst.x, 2), round(worst.y, 2)))}, with "
            f"{worst.demand:.4g} against {f'{worst.capacity:.4g} {worst.unit}'.strip()}. "
            f"{_OF_STOCK if is_stock else cause}.{more}"
        )


def _is_over_reinforced(checks: Checks) -> bool:
    """Return whether any section has more steel than is ductile."""
    return any(each.name.endswith("ductility") for each in checks.failed)


def remedy_for(floor: Floor, checks: Checks, options: Options) -> Remedy | None:
    """Return sizes that work. A deep zone gains little shear strength from more depth, so it may be left as it is."""
    found = _remedy(floor, checks, options, zones_too=True)
    return found or (_remedy(floor, checks, options, zones_too=False) if floor.zones else None)


def is_for_depth(checks: Checks) -> bool:
    """Return whether anything fails that more depth might cure."""
    return any(each.name in _CAUSES for each in checks.failed)


def _remedy(floor: Floor, checks: Checks, options: Options, zones_too: bool) -> Remedy | None:
    """Deepen what fails, and choose the steel again, until nothing fails that depth could cure."""
    added, before, depths = 0.0, math.inf, dict[str, float]()
    own = {name_of(index, beam): beam.depth or 0.0 for index, beam in enumerate(floor.beams)}
    for tried in range(_MOST_TRIES + 1):
        if not (failed := [each for each in checks.failed if each.name in _CAUSES]):
            return Remedy(round(floor.slab.thickness + added, 4), zones_too, depths) if tried else None
        worst = max(each.utilisation for each in failed)
        if tried == _MOST_TRIES or (zones_too and floor.zones and tried > 1 and before < worst < math.inf):
            break
        before = worst
        if of_slab := [each for each in failed if not each.name.startswith("beam")]:
            added = _deeper(floor.slab.thickness + added, of_slab, 0.01, tried) - floor.slab.thickness
        for name, depth in own.items():
            if of_beam := [
                each for each in failed if each.name.startswith("beam") and each.where.startswith(f"{name}, span")
            ]:
                depths[name] = _deeper(depths.get(name, depth), of_beam, 0.05, tried)
            if (
                depth
                and added
                and depths.get(name, depth) < floor.slab.thickness + added + min(depth - floor.slab.thickness, 0.1)
            ):
                depths[name] = round(depth + added, 4)
        try:
            checks = Search(_resized(floor, added, zones_too, depths), options).result(gives_up=True).checks
        except ModelError:
            break
    return None


def _deeper(depth: float, failed: Sequence[Check], step: float, tried: int) -> float:
    """Each try is bolder, since the weight of more depth can undo much of its gain."""
    growth = max(min(each.utilisation, 4.0) ** (1 / _CAUSES[each.name][1]) for each in failed)
    return round(math.ceil(depth * min(growth + 0.01 * tried**2, 1.6) / step + 1e-6) * step, 4)


def _resized(floor: Floor, added: float, zones_too: bool, depths: Mapping[str, float]) -> Floor:
    def thicker(table: Any) -> Any:
        return table.replace(thickness=round(table.thickness + added, 4))

    return floor.replace(
        slab=thicker(floor.slab),
        zones=[
            thicker(each) if zones_too or each.thickness < floor.slab.thickness + added else each
            for each in floor.zones
        ],
        columns=[each.replace(drop=thicker(each.drop)) if each.drop else each for each in floor.columns],
        beams=[
            each.replace(depth=depths.get(name_of(index, each), each.depth)) for index, each in enumerate(floor.beams)
        ],
    )
