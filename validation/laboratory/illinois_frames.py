"""Jirsa, Sozen and Siess's (1963) own frame and pattern calculations for their five test floors."""

from collections.abc import Iterator
from functools import cache
from importlib.resources import as_file, files

from frame.building.joints import FrameMethod
from frame.patterns.estimate import pattern_ratios
from frame.results.result import analyse_frame
from slabmodel.files.model_file import load_toml
from slabmodel.floor import Floor
from validation.rows import Row, table

FLOORS = ("F1", "F2", "F3", "T1", "T2")
SPAN = 60 * 0.0254
BOTH = {"G": 1.0, "Q": 1.0}

SECTIONS = [(span, location) for span in range(3) for location in ("start", "peak", "end")]
"""In the order of the report's tables, which count from 1."""


@cache
def illinois_floor(name: str) -> Floor:
    """Return one of the five floors."""
    with as_file(files("validation") / "data" / "illinois" / f"{name}.toml") as path:
        return Floor(**load_toml(path))


def unit_moment(name: str) -> float:
    """Return q a^3, with q the whole load."""
    return sum(load.intensity for load in illinois_floor(name).loads) * SPAN**3


def frame_rows(name: str, kind: str) -> list[dict[str, str]]:
    """Return a floor's "measured" or "computed" rows of Tables A1 to A3."""
    rows = (row for number in (1, 2, 3) for row in table(f"jirsa1963/tableA{number}_frame"))
    return [row for row in rows if (row["structure"], row["kind"]) == (name, kind)]


def frame_moments(name: str, method: FrameMethod) -> list[tuple[float, float]]:
    """Return an interior frame's uniform and greatest moment at each section, as magnitudes in q a^3.

    Positive moments are at midspan, where the report gives them.
    """
    frame = analyse_frame(illinois_floor(name), "x", 1, method)
    uniform, worst = frame.combine(BOTH), frame.envelope(BOTH)
    designs = uniform.sections(), worst.sections()
    found = [
        (uniform.moment((span + 0.5) * SPAN), worst.moment((span + 0.5) * SPAN).max)
        if location == "peak"
        else tuple(-design.section(span, location).moment for design in designs)
        for span, location in SECTIONS
    ]
    return [(first / unit_moment(name), second / unit_moment(name)) for first, second in found]


def against_tables() -> Iterator[Row]:
    """Compare with the computed rows of Tables A1 to A3."""
    for name in FLOORS:
        found = frame_moments(name, "jirsa")
        for row in frame_rows(name, "computed"):
            for key, computed in zip(("uniform", "max"), found[int(row["order"]) - 1], strict=True):
                yield Row(f"{name}, {row['section']}, {key}", float(row[f"M_{key}"]), computed, 0.004)


def against_section_6_4() -> Iterator[Row]:
    """Compare with the pattern ratios that the report's charts give for its printed stiffness ratios."""
    for row in table("jirsa1963/stiffness_and_alpha"):
        for end in ("low", "high"):
            ratios = (float(row[key]) / (1 - float(row[key])) for key in (f"h_{end}", "j", "k"))
            found = pattern_ratios(1.0, next(ratios), next(ratios), next(ratios), printed=True)
            for pattern, computed in zip(("strip", "checker"), found, strict=True):
                name = f"Section 6.4, {row['structure']}, {pattern}, {end} H"
                yield Row(name, float(row[f"{pattern}_formula_h_{end}"]), computed, 0.0051)
