"""Whether pattern loads matter, by Chapter 6 of Jirsa, Sozen and Siess (1963)."""

import math
from dataclasses import asdict, dataclass
from typing import Any, Literal

import numpy as np

from frame.building.band import FrameBand, frame_band
from frame.building.joints import arms, column_stiffness
from frame.building.loads import ramps
from frame.building.sections import beam_inertia, parallel_legs
from frame.building.supports import find_seats
from frame.patterns.panel_series import series_ratios
from slabmodel.basics.directions import Axis, Direction, End
from slabmodel.basics.errors import NotApplicableError, RequestError
from slabmodel.basics.tables import Tabular
from slabmodel.basics.wording import Factors, choose
from slabmodel.floor import Floor, loaded_plan
from slabmodel.layout.panels import Panel
from slabmodel.loading.combinations import Movable
from slabmodel.loading.patterns import Pattern
from slabmodel.plan.plan import Plan

_ASPECTS = (0.5, 0.8, 1.0, 1.25, 2.0)
_ON_RIGID_COLUMNS = (2.0, 1.4, 1.2, 1.1, 1.0)  # Section 6.2: the strip ratio with no beams
_ROWS = np.array([0, 0.5, 1, 2, 5])  # Table 3 has H = these times a/b, and then infinity
_PRINTED_STRIP = (
    (2.00, 1.98, 1.87, 1.73, 1.57, 1.40),
    (2.00, 1.88, 1.72, 1.59, 1.34, 1.06),
    (2.00, 1.73, 1.59, 1.43, 1.22, 0.94),
    (2.00, 1.65, 1.51, 1.37, 1.19, 0.86),
    (2.00, 1.50, 1.40, 1.33, 1.24, 0.80),
)
_PRINTED_CHECKERBOARD = (
    (1.28, 1.57, 1.67, 1.73, 1.77, 1.79),
    (0.92, 1.13, 1.25, 1.42, 1.52, 1.65),
    (0.78, 0.95, 1.07, 1.22, 1.43, 1.73),
    (0.75, 0.92, 1.06, 1.29, 1.68, 2.61),
    (0.61, 0.76, 0.89, 1.14, 1.83, 6.60),
)


@dataclass(frozen=True)
class PatternEstimate(Tabular):
    """Estimated pattern ratios of an interior panel's positive slab moment, and what follows from them.

    `beta` is the movable share of the load. `moment_ratio` is 1 + beta (alpha - 1) for the larger of the
    `strip` and `checkerboard` ratios, and is `acceptable` if within the `allowed` one.
    """

    aspect: float
    H: float
    J: float
    K: float
    beta: float
    strip: float
    checkerboard: float
    moment_ratio: float
    allowed: float
    acceptable: bool

    def _columns(self) -> dict[str, Any]:
        return asdict(self)


def _share(ratio: float) -> float:
    return 1.0 if ratio == math.inf else ratio / (1 + ratio)


def _printed(aspect: float, h: float) -> tuple[float, float]:
    rows = [[*map(_share, _ROWS * each), 1.0] for each in _ASPECTS]
    strip, checkerboard = (
        float(np.interp(aspect, _ASPECTS, [np.interp(h, own, values) for own, values in zip(rows, table, strict=True)]))
        for table in (_PRINTED_STRIP, _PRINTED_CHECKERBOARD)
    )
    return strip, checkerboard


def pattern_ratios(aspect: float, H: float, J: float, K: float, printed: bool = False) -> tuple[float, float]:
    """Return the strip and checkerboard pattern ratios for span over cross span, and the stiffness ratios.

    `printed` uses the report's Table 3, whose strip ratios on flexible beams are too low.
    """
    if not all(isinstance(value, int | float) and value >= 0 for value in (aspect, H, J, K)):
        raise RequestError(f"aspect, H, J and K must be numbers from zero up, not {(aspect, H, J, K)!r}.")
    if not _ASPECTS[0] <= aspect <= _ASPECTS[-1]:
        raise NotApplicableError(f"The estimate covers span ratios from 0.5 to 2, not {aspect:.3g}. Use an envelope.")
    h, j, k = _share(H), _share(J), _share(K)
    strip, checkerboard = _printed(aspect, h) if printed else series_ratios(aspect, H)
    held = 1 + (float(np.interp(aspect, _ASPECTS, _ON_RIGID_COLUMNS)) - 1) * (1 - h)
    k *= float(np.interp(aspect, _ASPECTS[:2], (0, 1)))  # the report gives columns no effect at a/b = 0.5
    return (1 - k) * strip + k * held, 1 + (1 - j) * (checkerboard - 1)


def _stiffness_ratios(band: FrameBand, first: float, last: float, flanges: bool) -> tuple[float, float, float]:
    """Return H, the J of the cross beams, and K, each the least that the span has on this frame."""
    plan, seats = band.plan, find_seats(band)[0]
    cross = float(np.mean([span for span in band.cross_spans if span]))
    slab = cross * plan.thickness.general**3 / 12
    beams = sum(beam_inertia(band, leg, flanges) for leg in parallel_legs(band, (first + last) / 2))
    twists, columns = [], []
    for at in (first, last):
        index = int(np.argmin([abs(seat.s - at) for seat in seats]))
        column = seats[index].column
        if column is None or abs(seats[index].s - at) > 0.1 * (last - first):
            raise NotApplicableError(
                f"The estimate needs a column at each corner, and the {band.name} has none at {at:g}."
            )
        twists += [arm.constant / 2 / slab if arm.beam else 0.0 for arm in arms(band, column, at, "jirsa")]
        spans = np.diff([seat.s for seat in seats[max(index - 1, 0) : index + 2]])
        columns.append(sum(column_stiffness(band, column, "jirsa")) / (4 * plan.modulus * (slab + beams) / spans).sum())
    return beams / slab, min(twists), float(min(columns))


def _movable_share(plan: Plan, panel: Panel, factors: Factors | None, movable: Movable) -> float:
    pieces = plan.pieces
    totals = np.zeros(pieces.count)
    for ramp in ramps(frame_band(plan, Axis.X, None), plan.panels, pieces):
        totals[ramp.piece] += (ramp.first + ramp.last) / 2 * ((ramp.end - ramp.start) or 1)
    totals = totals.reshape(len(plan.cases), -1)[:, plan.panels.names.index(panel)]
    combination = pieces.combination(factors or dict.fromkeys(plan.cases, 1.0), Pattern.uniform(), movable)
    loads = {case: factor * totals[plan.cases.index(case)] for case, factor in combination.factors.items()}
    if sum(loads.values()) <= 0:
        raise NotApplicableError(f"Panel {panel} carries no downward load. Choose another.")
    return float(sum(loads[case] for case in combination.movable) / sum(loads.values()))


def estimate_patterns(
    floor: Floor,
    direction: Direction = "x",
    panel: Panel = (1, 1),
    *,
    allowed: float = 4 / 3,
    factors: Factors | None = None,
    movable: Movable = None,
    printed: bool = False,
    beams: Literal["flanged", "rectangular"] = "flanged",
) -> PatternEstimate:
    """Estimate how far patterns raise an interior panel's positive moment along `direction`.

    The verdict is for the `allowed` moment ratio, under `factors` or else every case unfactored. `beams`
    are "flanged" or "rectangular" in bending; `printed` is as for `pattern_ratios`.
    """
    plan, axis = loaded_plan(floor), Axis.named(direction)
    flanges = choose("kind of beams", beams, ("flanged", "rectangular")) == "flanged"
    if not isinstance(allowed, int | float) or not allowed >= 1:
        raise RequestError(f"allowed is a moment ratio of 1 or more, such as 1.33, not {allowed!r}.")
    lines = plan.grid.lines
    if min(map(len, lines)) < 4:
        raise NotApplicableError("The estimate is for an interior panel, so the grid needs three spans each way.")
    panel, *others = Pattern.panels([panel]).select(plan.panels.names, plan.panels.cells)
    if others or panel not in plan.panels.cells:
        raise NotApplicableError("Supports or beams stand within that panel. Use an envelope.")
    if not all(0 < index < len(own) - 2 for index, own in zip(panel, lines, strict=True)):
        raise NotApplicableError(f"Panel {panel} is at an edge. Choose an interior one, whose ratios are the larger.")
    ends = [own[index : index + 2] for index, own in zip(panel, lines, strict=True)]

    def least_ratios(way: Axis) -> list[float]:
        """Return H, J and K, each from the more flexible of the panel's two frames that run one way."""
        bands = (frame_band(plan, way, panel[way.other] + side) for side in End)
        each = [_stiffness_ratios(band, ends[way][End.START], ends[way][End.END], flanges) for band in bands]
        return list(map(float, np.min(each, axis=0)))

    (H, J, K), (_, cross_J, _) = least_ratios(axis), least_ratios(axis.other)
    aspect, ratios = float(np.ptp(ends[axis]) / np.ptp(ends[axis.other])), (H, min(J, cross_J), K)
    strip, checkerboard = pattern_ratios(aspect, *ratios, printed)
    beta = _movable_share(plan, panel, factors, movable)
    gamma = 1 + beta * (max(strip, checkerboard, 1.0) - 1)
    return PatternEstimate(aspect, *ratios, beta, strip, checkerboard, gamma, allowed, gamma <= allowed)
