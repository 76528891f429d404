"""The bars and spacings that may be chosen."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from slabmodel.basics.errors import RequestError
from slabmodel.parts.bars import BAR_SIZES

SIZES = (10, 12, 16, 20, 24, 28)
SPACINGS = (100, 125, 150, 175, 200, 225, 250, 300)
_STEP = 1.12  # between the areas that extra bars are chosen from
_LIKED = 200  # mm: of like areas, the spacing nearest to this is kept


class Spaced(NamedTuple):
    """Bars of a size at a spacing, both in mm."""

    size: int
    spacing: int

    @property
    def area(self) -> float:
        """In mm2/m."""
        return math.pi * self.size**2 / 4 * 1000 / self.spacing

    def __str__(self) -> str:
        return f"N{self.size}-{self.spacing}"


@dataclass(frozen=True)
class Stock:
    """Sizes and spacings in mm, rising."""

    sizes: tuple[int, ...]
    spacings: tuple[int, ...]

    @classmethod
    def of(cls, sizes: object, spacings: object) -> "Stock":
        """Read what a caller allows."""
        found = cls(_millimetres("sizes", sizes, SIZES), _millimetres("spacings", spacings, SPACINGS))
        for size in (size for size in found.sizes if size not in BAR_SIZES):
            raise RequestError(
                f"sizes: there is no N{size} bar. Give sizes in mm, from {', '.join(map(str, BAR_SIZES))}."
            )
        for spacing in (spacing for spacing in found.spacings if not 50 <= spacing <= 600):
            raise RequestError(f"spacings: {spacing} is not from 50 to 600. Give them in mm.")
        return found

    def spaced(self, largest: float, widest: float) -> list[Spaced]:
        """Return the choices up to a size and a spacing, from the lightest. The least of each is always allowed."""
        sizes = [size for size in self.sizes if size <= largest] or self.sizes[:1]
        spacings = [spacing for spacing in self.spacings if spacing <= widest + 1e-6] or self.spacings[:1]
        found = [Spaced(size, spacing) for size in sizes for spacing in spacings if spacing >= 2 * size]
        return sorted(found or [Spaced(sizes[0], 2 * sizes[0])], key=lambda each: (each.area, -each.spacing))


def thinned(choices: Sequence[Spaced]) -> list[Spaced]:
    """Return a few of some choices that still cover their range, from the lightest."""
    kept = list({choices[0], choices[-1]})
    for each in sorted(choices, key=lambda each: (abs(math.log(each.spacing / _LIKED)), each.size)):
        if all(abs(math.log(each.area / other.area)) > math.log(_STEP) for other in kept):
            kept.append(each)
    return sorted(kept, key=lambda each: each.area)


def lightest(choices: Sequence[Spaced], area: float) -> Spaced:
    """Return the lightest choice that gives an area, or else the heaviest."""
    return next((each for each in choices if each.area >= area), choices[-1])


def _millimetres(what: str, given: object, default: tuple[int, ...]) -> tuple[int, ...]:
    if given is None:
        return default
    values = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    words = [str(each).strip().upper().removeprefix("N").removesuffix(".0") for each in values]
    if not words or not all(word.isdecimal() for word in words):
        raise RequestError(f"{what}: expected whole numbers of mm, such as {list(default[1:4])}, not {given!r:.60}.")
    return tuple(sorted(set(map(int, words))))
