"""The bar schedule."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import KW_ONLY, InitVar, dataclass, field

from codecheck.reinforcing.laid import STOCK_LENGTH, Laid
from slabmodel.basics.tables import Rows

DENSITY = 7850.0
"""In kg/m3."""


@dataclass(frozen=True)
class BarMark:
    """Like bars in one place. Each length is a whole bar's, with its cogs and laps, or a whole set of fitments'."""

    mark: str
    member: str
    layer: str
    size: str
    spacing: float = field(metadata={"unit": "mm"})
    number: int
    shape: str
    shortest: float = field(metadata={"unit": "m"})
    longest: float = field(metadata={"unit": "m"})
    total_length: float = field(metadata={"unit": "m"})
    mass: float = field(metadata={"unit": "kg"})


@dataclass(frozen=True)
class SizeMass:
    """All the steel of one size."""

    size: str
    total_length: float = field(metadata={"unit": "m"})
    mass: float = field(metadata={"unit": "kg"})
    per_area: float = field(metadata={"unit": "kg/m2"})


@dataclass(frozen=True, eq=False, repr=False)
class Schedule(Rows[BarMark]):
    """Every bar of a floor, whose slab has an `area` in m2."""

    records: InitVar[Iterable[BarMark]]
    _: KW_ONLY
    area: float
    inner: tuple[Laid, ...]

    @property
    def mass(self) -> float:
        """In kg."""
        return sum(each.mass for each in self)

    @property
    def by_size(self) -> Rows[SizeMass]:
        """The length and mass of each size."""
        found = []
        for size in sorted({each.size for each in self}, key=lambda size: (size[0], float(size[1:]))):
            length, mass = (
                sum(getattr(each, key) for each in self if each.size == size) for key in ("total_length", "mass")
            )
            found.append(SizeMass(size, length, mass, mass / self.area))
        return Rows(found)


def schedule_of(bars: Iterable[Laid], area: float) -> Schedule:
    """Number the groups: B for the slab's bottom, T for its top, M for beams, S at supports, and F for fitments."""
    counts, rows, laid = Counter[str](), [], tuple(bars)
    for each in laid:
        letter = (
            "F"
            if each.legs
            else each.face.word[0].upper()
            if each.member == "slab"
            else "S"
            if each.layer.startswith("integrity")
            else "M"
        )
        counts[letter] += 1
        total = float(each.lengths.sum())
        rows.append(
            BarMark(
                mark=f"{letter}{counts[letter]:02}",
                member=each.member,
                layer=each.layer,
                size=f"{each.kind}{round(1000 * each.diameter, 2):g}",
                spacing=round(1000 * each.spacing, 1) if each.spacing else math.nan,
                number=len(each.lengths),
                shape=_shape(each),
                shortest=round(float(each.lengths.min()), 2),
                longest=round(float(each.lengths.max()), 2),
                total_length=total,
                mass=total * DENSITY * math.pi * each.diameter**2 / 4,
            )
        )
    return Schedule(rows, area=area, inner=laid)


def _shape(laid: Laid) -> str:
    if laid.legs:
        return f"closed, {laid.legs} legs"
    shape = ("straight", "one cog", "two cogs")[laid.cogs]
    return f"{shape}, lapped" if laid.laps or laid.lengths.max() > STOCK_LENGTH else shape
