"""What an analysis finds along design strips."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

from slabmodel.basics.arguments import Quantity
from slabmodel.basics.shapes import Array, as_lengths
from slabmodel.basics.tables import Tabular
from slabmodel.basics.wording import Factors, formula, pick
from slabmodel.layout.panels import Panel
from slabmodel.plan.strips import DesignStrip


@dataclass(frozen=True)
class DesignSection:
    """The totals across a strip at one design section, in kNm and kN.

    `location` is a span's "start" or "end" (its critical sections), its sagging "peak", a "hogging" peak
    between that passes both ends', or the grid "line" before it if the strip has no support there. `moment`
    is the greatest at a peak and the least elsewhere; `factors` and `panels` give that extreme. Every other
    value is its own extreme. `peak` is the slab's worst moment per metre along the section. It and `shear`
    are NaN where they are singular.
    """

    strip: str
    span: int
    location: str
    s: float
    x: float
    y: float
    width: float
    moment: float
    slab_moment: float
    beam_moment: float
    peak: float
    moment_max: float
    moment_min: float
    shear: float
    wood_armer_bottom: float
    wood_armer_top: float
    pattern_ratio: float
    moment_ratio: float
    factors: Factors
    panels: tuple[Panel, ...]

    @property
    def per_metre(self) -> float:
        """The slab's moment over its width, in kNm/m."""
        return self.slab_moment / self.width


class _Located(Protocol):
    @property
    def span(self) -> int: ...

    @property
    def location(self) -> str: ...


_Section = TypeVar("_Section", bound=_Located)


def section_named(sections: Iterable[_Section], span: int, location: str) -> _Section:
    """Return the one of some design sections that is at a location in a span."""
    return pick("design section", f"{span} {location}", {f"{s.span} {s.location}": s for s in sections})


_HEADINGS = {
    "strip": "strip",
    "span": "span",
    "location": "location",
    "x (m)": "x",
    "y (m)": "y",
    "width (m)": "width",
    "moment (kNm)": "moment",
    "slab moment (kNm)": "slab_moment",
    "beam moment (kNm)": "beam_moment",
    "slab moment (kNm/m)": "per_metre",
    "peak moment (kNm/m)": "peak",
    "max moment (kNm)": "moment_max",
    "min moment (kNm)": "moment_min",
    "shear (kN)": "shear",
    "Wood-Armer bottom (kNm)": "wood_armer_bottom",
    "Wood-Armer top (kNm)": "wood_armer_top",
    "pattern ratio": "pattern_ratio",
    "moment ratio": "moment_ratio",
}


@dataclass(frozen=True, eq=False)
class StripResult(Tabular):
    """One strip's design sections, and its diagrams at distances `s`. The table is of the diagrams."""

    inner: DesignStrip = field(repr=False)
    loading: str
    sections: tuple[DesignSection, ...]
    s: Array
    span: Array
    moment_max: Array
    moment_min: Array
    shear_max: Array
    shear_min: Array

    @property
    def name(self) -> str:
        """Such as "x-column-1": the direction of span, the kind, and the grid line or bay."""
        return self.inner.name

    @property
    def kind(self) -> str:
        """One of "column", "middle", "edge", "overhang", "full" and "drawn"."""
        return self.inner.kind

    @property
    def direction(self) -> str:
        """The direction of span: "x", "y" or "skew"."""
        return self.inner.direction

    def across(self, s: Quantity) -> Array:
        """Return the two ends of the section at a distance along the strip, as `section` of a response takes."""
        distance = as_lengths(s, "s").reshape(1)
        return self.inner.band.at(distance[0]).across(distance)[0]

    def section(self, span: int, location: str) -> DesignSection:
        """Return the design section at a span's "start", "peak" or "end"."""
        return section_named(self.sections, span, location)

    def _columns(self) -> dict[str, Any]:
        return {
            "strip": [self.name] * len(self.s),
            "span": self.span,
            "s (m)": self.s,
            "max moment (kNm)": self.moment_max,
            "min moment (kNm)": self.moment_min,
            "max shear (kN)": self.shear_max,
            "min shear (kN)": self.shear_min,
        }


@dataclass(frozen=True, eq=False)
class Strips(Tabular):
    """A floor's strips, by name or index. The table is of their design sections."""

    floor: str
    loading: str
    _strips: tuple[StripResult, ...] = field(repr=False)

    def __len__(self) -> int:
        return len(self._strips)

    def __iter__(self) -> Iterator[StripResult]:
        return iter(self._strips)

    def __getitem__(self, strip: str | int) -> StripResult:
        return pick("strip", strip, {result.name: result for result in self})

    @property
    def sections(self) -> tuple[DesignSection, ...]:
        """Every strip's design sections."""
        return tuple(section for strip in self for section in strip.sections)

    def _columns(self) -> dict[str, Any]:
        sections = self.sections
        columns = {heading: [getattr(section, name) for section in sections] for heading, name in _HEADINGS.items()}
        columns["combination"] = [formula(section.factors) for section in sections]
        columns["loaded panels"] = [" ".join(f"({i},{j})" for i, j in section.panels) for section in sections]
        return columns
