"""The outcome of a code check."""

import math
from collections.abc import Iterable
from dataclasses import KW_ONLY, InitVar, dataclass, field
from html import escape
from typing import Literal

from fea.results.result import Result
from slabmodel.basics.tables import Rows
from slabmodel.floor import Floor
from slabmodel.sliding.layer_map import LayerMap

PASS, FAIL, UNCHECKED, NOT_APPLICABLE = "pass", "fail", "unchecked", "not applicable"


@dataclass(frozen=True)
class Check:
    """One requirement at one place. `demand` and `capacity` are in `unit`, and `working` shows how they arose.

    `status` is "pass", "fail", "unchecked" or "not applicable"; for the last two `working` says why. An
    assessment model's is "assessment" unless it fails.
    """

    name: str
    where: str
    clause: str
    demand: float
    capacity: float
    unit: str
    utilisation: float
    status: str
    x: float = field(metadata={"unit": "m"})
    y: float = field(metadata={"unit": "m"})
    working: tuple[str, ...]


def judged(
    name: str, where: str, at: Iterable[float], clause: str, demand: float, capacity: float, unit: str, *working: str
) -> Check:
    """Return a check that passes if its demand is within its capacity."""
    x, y = map(float, at)
    utilisation = demand / capacity if capacity > 0 else math.inf if demand > 0 else 0.0
    status = UNCHECKED if math.isnan(demand + capacity) else PASS if utilisation <= 1 + 1e-9 else FAIL
    utilisation = math.nan if status == UNCHECKED else utilisation
    return Check(name, where, clause, float(demand), float(capacity), unit, float(utilisation), status, x, y, working)


def skipped(
    name: str,
    where: str,
    reason: str,
    at: Iterable[float] = (math.nan, math.nan),
    clause: str = "",
    status: str = UNCHECKED,
) -> Check:
    """Return a check that was not made."""
    x, y = map(float, at)
    return Check(name, where, clause, math.nan, math.nan, "", math.nan, status, x, y, (reason,))


@dataclass(frozen=True)
class SteelNeeded:
    """The steel that one face of a strip needs at a design section: the greater of two areas.

    It is infinite where the slab is too thin to take the moment without compression steel.
    """

    strip: str
    span: int
    location: str
    face: str
    x: float = field(metadata={"unit": "m"})
    y: float = field(metadata={"unit": "m"})
    width: float = field(metadata={"unit": "m"})
    moment: float = field(metadata={"unit": "kNm/m"})
    for_strength: float = field(metadata={"unit": "mm2/m"})
    minimum: float = field(metadata={"unit": "mm2/m"})
    needed: float = field(metadata={"unit": "mm2/m"})
    provided: float = field(metadata={"unit": "mm2/m"})


@dataclass(frozen=True)
class BeamNeeds:
    """The actions on one span of a beam, from face to face, and the steel that it needs.

    An area is infinite where the beam is too small. `fitments` are all their legs together.
    """

    beam: str
    span: int
    start: float = field(metadata={"unit": "m"})
    end: float = field(metadata={"unit": "m"})
    sagging: float = field(metadata={"unit": "kNm"})
    hogging: float = field(metadata={"unit": "kNm"})
    shear: float = field(metadata={"unit": "kN"})
    torque: float = field(metadata={"unit": "kNm"})
    bottom: float = field(metadata={"unit": "mm2"})
    top_at_start: float = field(metadata={"unit": "mm2"})
    top_at_end: float = field(metadata={"unit": "mm2"})
    fitments: float = field(metadata={"unit": "mm2/m"})
    greatest_spacing: float = field(metadata={"unit": "m"})


@dataclass(frozen=True, eq=False, repr=False)
class Steel(Rows[SteelNeeded]):
    """The steel needed at every design section. With actions from the plate, `map` gives it over the whole floor,
    and `beams` gives that of each span of each beam.
    """

    records: InitVar[Iterable[SteelNeeded]]
    _: KW_ONLY
    floor: Floor
    map: LayerMap | None
    beams: Rows[BeamNeeds] = field(default_factory=Rows)


@dataclass(frozen=True, eq=False, repr=False)
class Checks(Rows[Check]):
    """Every check of a floor, with the `steel` that it needs and what was assumed."""

    records: InitVar[Iterable[Check]]
    _: KW_ONLY
    floor: Floor
    code: str
    actions: str
    steel: Steel
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    plate: Result | None

    @property
    def failed(self) -> Rows[Check]:
        """The checks that fail, worst first."""
        return Rows(sorted((check for check in self if check.status == FAIL), key=lambda check: -check.utilisation))

    @property
    def unchecked(self) -> Rows[Check]:
        """What neither passes nor fails."""
        return Rows(check for check in self if check.status not in (PASS, FAIL))

    @property
    def governing(self) -> Rows[Check]:
        """The worst check of each kind, worst first."""
        ranked = sorted(
            (check for check in self if not math.isnan(check.utilisation)), key=lambda check: -check.utilisation
        )
        return Rows(
            next(check for check in ranked if check.name == name) for name in dict.fromkeys(c.name for c in ranked)
        )

    @property
    def status(self) -> Literal["pass", "fail", "incomplete"]:
        """The outcome: "fail" if any check does, else "incomplete" if any is unchecked, else "pass"."""
        if self.failed:
            return "fail"
        return "incomplete" if self.unchecked or not self else "pass"

    @property
    def passed(self) -> bool:
        """Whether every check was made, and passes."""
        return self.status == PASS

    @property
    def verdict(self) -> str:
        """The outcome in a sentence."""
        failed, unchecked = len(self.failed), len(self.unchecked)
        return (
            f"{self.status.upper()}: {len(self) - failed - unchecked} checks pass, "
            f"{failed} fail and {unchecked} are not made."
        )

    def __str__(self) -> str:
        return f"{self.verdict}\n{self.governing}"

    def _repr_html_(self) -> str:
        return f"<b>{escape(self.floor.name)}. {self.verdict}</b>{self.governing._repr_html_()}"
