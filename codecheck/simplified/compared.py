"""What a comparison of methods finds."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, InitVar, dataclass, field
from typing import Any

import numpy as np

from codecheck.simplified.diagrams import Diagram
from fea.results.result import Result
from frame.building.joints import METHODS
from slabmodel.basics.tables import Rows
from slabmodel.floor import Floor

_MESH_ERROR = 0.005


def is_below(ratio: float) -> bool:
    """Return whether a ratio to the plate is under 1 by more than a mesh's error."""
    return ratio < 1 - _MESH_ERROR


@dataclass(frozen=True)
class Compared:
    """One design section by each method. A method that does not apply is NaN, and `note` says why.

    `measure` is the "total" in kNm across the strip, beams included; or for a panel's slab in kNm/m, the
    "peak" or the "mean" over its central three quarters. Ratios are to the plate, and are NaN where its
    moment is small. `frame` is the comparison's `frame_method`, and `below` names it and the coefficients where
    they give less than the plate. `jirsa`, `aci318` and `as3600` are each kind of frame that was compared, and
    `frames_below` names those that give less. `cracked` is NaN unless it was asked for.
    """

    strip: str
    span: int
    location: str
    measure: str
    unit: str
    x: float = field(metadata={"unit": "m"})
    y: float = field(metadata={"unit": "m"})
    plate: float
    frame: float
    coefficients: float
    frame_ratio: float
    coefficients_ratio: float
    below: tuple[str, ...]
    clause: str
    note: str
    cracked: float = math.nan
    cracked_ratio: float = math.nan
    jirsa: float = math.nan
    aci318: float = math.nan
    as3600: float = math.nan
    jirsa_ratio: float = math.nan
    aci318_ratio: float = math.nan
    as3600_ratio: float = math.nan
    frames_below: tuple[str, ...] = ()


def ratio_of(row: Compared, method: str) -> float:
    """Return the ratio to the plate of a kind of frame, or of the "coefficients"."""
    return float(getattr(row, f"{method}_ratio"))


@dataclass(frozen=True)
class Tally:
    """How one method stands against the plate over the sections where both count."""

    method: str
    measure: str
    sections: int
    below: int
    least_ratio: float
    mean_ratio: float
    greatest_ratio: float
    worst_section: str


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Rows[Compared]):
    """Every compared section of a floor, and the moment `diagrams` along each frame's line.

    `frame_methods` are the kinds of frame compared, and `frame_method` is the one in each row's `frame`.
    """

    records: InitVar[Iterable[Compared]]
    _: KW_ONLY
    floor: Floor
    frame_method: str
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    not_applicable: tuple[str, ...]
    plate: Result
    frame_methods: tuple[str, ...] = ()
    diagrams: tuple[Diagram, ...] = ()

    def _columns(self) -> dict[str, Any]:
        unused = [] if self.has_cracked else ["cracked"]
        if len(self.frame_methods) < 2:
            unused += [*METHODS, "frames"]
        return {key: cells for key, cells in super()._columns().items() if key.split()[0] not in unused}

    @property
    def has_cracked(self) -> bool:
        """Whether it has the cracked plate's moments."""
        return any(not math.isnan(row.cracked) for row in self)

    @property
    def below(self) -> Rows[Compared]:
        """The sections where the `frame_method` or the coefficients give less than the plate."""
        return Rows(row for row in self if row.below)

    @property
    def summary(self) -> Rows[Tally]:
        """One line for each method and measure: the `frame_method`, the coefficients, then the other frames."""
        others = [method for method in self.frame_methods if method != self.frame_method]
        methods = self.frame_method, "coefficients", *others
        return Rows(tally for method in methods for tally in _tallies(self, method))


def _tallies(compared: Iterable[Compared], method: str) -> Iterator[Tally]:
    groups: dict[tuple[str, str], list[Compared]] = {}
    for row in compared:
        if not math.isnan(ratio_of(row, method)):
            name = row.clause if method == "coefficients" else f"{method} frame"
            groups.setdefault((name, row.measure), []).append(row)
    for (name, measure), rows in groups.items():
        ratios = np.array([ratio_of(row, method) for row in rows])
        worst, below = rows[int(ratios.argmin())], sum(map(is_below, ratios.tolist()))
        spread = float(ratios.min()), float(ratios.mean()), float(ratios.max())
        yield Tally(name, measure, len(rows), below, *spread, f"{worst.strip}, span {worst.span}, {worst.location}")
