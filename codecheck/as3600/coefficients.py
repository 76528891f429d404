"""Simplified flexural analysis: AS 3600 Clause 6.10."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from codecheck.as3600 import tables
from codecheck.as3600.editions import Ductility, EdgeCase
from slabmodel.basics.errors import NotApplicableError, RequestError
from slabmodel.basics.units import Distance, Pressure, Span
from slabmodel.parts.part import checked

Edges = Annotated[int, Field(ge=0, le=2)]
Built = Literal["simple", "beam", "column"]
Exterior = Literal["unrestrained", "columns", "spandrel", "restrained", "beams"]

_JUST_PAST = 2.2
_END_SPAN = {
    "unrestrained": (0.0, 0.60, 0.80),
    "columns": (0.25, 0.50, 0.75),
    "spandrel": (0.30, 0.50, 0.70),
    "restrained": (0.65, 0.35, 0.65),
    "beams": (0.15, 0.55, 0.75),
}


class SpanMoments(NamedTuple):
    """A span's design moments, hogging negative."""

    start: float
    middle: float
    end: float


class PanelMoments(NamedTuple):
    """A panel's design moments in kNm/m, as sizes: x is the short span, and the edge moments hog.

    `mx_edge` and `my_edge` are at a continuous edge, and are zero if there is none. Just past Ly/Lx = 2,
    where Table B steps, `at_two` holds the moments for a ratio of 2 and `note` says so.
    """

    mx: float
    my: float
    mx_edge: float
    my_edge: float
    mx_discontinuous: float
    my_discontinuous: float
    at_two: "PanelMoments | None" = None
    note: str = ""


@checked
def effective_span(clear_span: Span, thickness: Distance, centres: Span) -> float:
    """Return Lef in m.

    AS 3600:2009 and 2018 Clause 1.7.
    """
    return min(clear_span + thickness, centres)


@checked
def edge_case(long_discontinuous: Edges, short_discontinuous: Edges) -> int:
    """Return the case, 1 to 9, from how many long and short edges are discontinuous.

    AS 3600:2009 and 2018 Table 6.10.3.2(A) and (B).
    """
    return tables.DISCONTINUOUS.index((long_discontinuous, short_discontinuous)) + 1


def span_ratio(lx: float, ly: float) -> float:
    """Return Ly/Lx, refusing spans given the wrong way round."""
    if (ratio := round(ly / lx, 9)) < 1:
        raise RequestError(f"lx is the shorter span, but lx = {lx:g} and ly = {ly:g}. Swap them.")
    return ratio


def _at(row: Sequence[float], ratio: float) -> float:
    return float(np.interp(ratio, tables.RATIOS, row[:-1], right=row[-1]))


def _panel(ratio: float, case: int, scale: float, table: str) -> PanelMoments:
    row = case - 1
    if table == "A":
        beta_x, beta_y = _at(tables.A_BETA_X[row], ratio), tables.A_BETA_Y[row]
        alpha_x, alpha_y, at_discontinuous = 1.33, 1.33, 0.5
    else:
        beta_x, beta_y = _at(tables.B_BETA_X[row], ratio), tables.B_BETA_Y[row]
        alpha_x, alpha_y, at_discontinuous = _at(tables.B_ALPHA_X[row], ratio), tables.B_ALPHA_Y[row], 0.8
    mx, my = scale * beta_x, scale * beta_y
    long, short = tables.DISCONTINUOUS[row]
    return PanelMoments(
        mx,
        my,
        mx_edge=alpha_x * mx if long < 2 else 0.0,
        my_edge=alpha_y * my if short < 2 else 0.0,
        mx_discontinuous=at_discontinuous * mx if long else 0.0,
        my_discontinuous=at_discontinuous * my if short else 0.0,
    )


@checked
def panel_moments(lx: Span, ly: Span, case: EdgeCase, load: Pressure, table: Literal["A", "B"] = "B") -> PanelMoments:
    """Return the moments in a slab supported on four sides, under a factored `load` in kPa.

    Table A allows for redistribution and is for Class N steel only. Table B is elastic.

    AS 3600:2009 and 2018 Clause 6.10.3.2.
    """
    ratio = span_ratio(lx, ly)
    found, at_two = (_panel(each, case, load * lx**2, table) for each in (ratio, 2.0))
    if 2 < ratio <= _JUST_PAST and found != at_two:
        note = (
            f"Ly/Lx = {ratio:.3f} is just past the step in Table B: mx is {found.mx:.4g} kNm/m, "
            f"but {at_two.mx:.4g} at a ratio of 2."
        )
        return found._replace(at_two=at_two, note=note)
    return found


@checked
def yield_line_coefficients(lx: Span, ly: Span, case: EdgeCase) -> tuple[float, float]:
    """Return beta_x and beta_y from the closed form behind Table A, with edge moments 4/3 of the span's.

    AS 3600:2009 and 2018 Clause 6.10.3.2, with its gammas unrounded.
    """
    across, along = (count + (2 - count) * math.sqrt(1 + 4 / 3) for count in tables.DISCONTINUOUS[case - 1])
    ratio, r = span_ratio(lx, ly), along / across
    beta_y = 2 * (math.sqrt(3 + r**2) - r) ** 2 / (9 * across**2)
    return beta_y / ratio + 2 * (1 - 1 / ratio) / (3 * across**2), beta_y


@checked
def panel_edge_loads(lx: Span, ly: Span, case: EdgeCase, load: Pressure) -> tuple[float, float, float, float]:
    """Return the total kN on the two long edges and then the two short, a discontinuous one second.

    Areas divide at 45 degrees. A lone discontinuous edge takes 20 % less, and the others 10 % more.

    AS 3600:2009 and 2018 Clause 6.10.3.4.
    """
    span_ratio(lx, ly)
    if case >= 6 and case != 9:
        raise NotApplicableError(
            "With adjacent discontinuous edges the clause asks for elastic shears. Use the plate's reactions."
        )
    long, short = load * lx * (2 * ly - lx) / 4, load * lx**2 / 4
    factors = {2: (1.1, 1.1, 1.1, 0.8), 3: (1.1, 0.8, 1.1, 1.1)}.get(case, (1.0,) * 4)
    return long * factors[0], long * factors[1], short * factors[2], short * factors[3]


def _require_continuous(spans: Sequence[float]) -> None:
    if len(spans) < 2:
        raise NotApplicableError("The coefficients are for two or more continuous spans.")
    if any(round(max(pair) / min(pair), 9) > 1.2 for pair in pairwise(spans)):
        raise NotApplicableError("Adjacent spans differ by more than a ratio of 1.2.")


@checked
def one_way_moments(
    clear_spans: Sequence[Span],
    load: Pressure,
    ductility: Ductility = "N",
    ends: tuple[Built, Built] = ("simple", "simple"),
) -> list[SpanMoments]:
    """Return each span's moments in kNm/m. `ends` say what each end is built into.

    At an inner support each side has its own span's value: design for the larger. The imposed load must be
    uniform and at most twice the permanent.

    AS 3600:2009 and 2018 Clause 6.10.2.
    """
    _require_continuous(clear_spans)
    count, outer = len(clear_spans), [{"simple": math.inf, "beam": 24, "column": 16}[end] for end in ends]
    first_inner = 10 if count > 2 else 9 if ductility == "N" else 8
    supports = [outer[0], *(first_inner if n in (1, count - 1) else 11 for n in range(1, count)), outer[1]]
    middles = [11 if n in (0, count - 1) else 16 if ductility == "N" else 14 for n in range(count)]
    found = []
    for span, (start, end), middle in zip(clear_spans, pairwise(supports), middles, strict=True):
        scale = load * span**2  # Fd Ln^2
        found.append(SpanMoments(0.0 - scale / start, scale / middle, 0.0 - scale / end))
    return found


@checked
def one_way_shears(clear_spans: Sequence[Span], load: Pressure) -> list[tuple[float, float, float]]:
    """Return the size of each span's shear in kN/m at its start, middle and end.

    AS 3600:2009 and 2018 Clause 6.10.2.4.
    """
    _require_continuous(clear_spans)
    shares = [(0.5, 1 / 7, 0.575), *[(0.5, 1 / 8, 0.5)] * (len(clear_spans) - 2), (0.575, 1 / 7, 0.5)]
    return [
        (a * load * span, b * load * span, c * load * span) for span, (a, b, c) in zip(clear_spans, shares, strict=True)
    ]


@checked
def static_moment(load: Pressure, width: Span, span: Span, supports: tuple[Distance, Distance] = (0, 0)) -> float:
    """Return Mo in kNm. `supports` are a_sup at each end of the span.

    AS 3600:2009 and 2018 Clause 6.10.4.2.
    """
    return load * width * (span - 0.7 * sum(supports)) ** 2 / 8


@checked
def flat_slab_moments(static: float, start: Exterior | None = None, end: Exterior | None = None) -> SpanMoments:
    """Share a span's static moment. For an end span, say how its exterior `start` or `end` is restrained.

    AS 3600:2009 and 2018 Clause 6.10.4.3.
    """
    if start and end:
        raise NotApplicableError("The simplified method for flat slabs needs two or more spans.")
    exterior = start or end
    shares = _END_SPAN[exterior] if exterior else (0.65, 0.35, 0.65)
    first, middle, last = shares[::-1] if end else shares
    return SpanMoments(0.0 - first * static, middle * static, 0.0 - last * static)


@checked
def least_transfer_moment(permanent: Pressure, imposed: Pressure, width: Span, longer: Span, shorter: Span) -> float:
    """Return the least unbalanced moment in kNm at an interior column, from the lengths Lo beside it.

    AS 3600:2009 and 2018 Clause 6.10.4.5.
    """
    return 0.06 * width * ((1.2 * permanent + 0.75 * imposed) * longer**2 - 1.2 * permanent * shorter**2)
