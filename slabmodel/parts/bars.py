"""Reinforcement as engineers write it: "SL92", "N12-200", "SL102 + N12-300", or an area."""

import math
import re
from typing import NamedTuple

from slabmodel.basics.units import STEEL_AREA
from slabmodel.basics.wording import suggestion

STEEL_MODULUS = 200_000.0
"""In MPa."""

# Welded mesh, grade 500L: (diameter, pitch) in mm of the main wires and of the cross wires.
_SQUARE = {"SL62": 6.0, "SL72": 6.75, "SL82": 7.6, "SL92": 8.6, "SL102": 9.5}
_RECTANGULAR = {"RL718": 6.75, "RL818": 7.6, "RL918": 8.6, "RL1018": 9.5, "RL1118": 10.7, "RL1218": 11.9}
MESHES = {name: ((wire, 200), (wire, 200)) for name, wire in _SQUARE.items()}
MESHES |= {"SL81": ((7.6, 100), (7.6, 100))} | {name: ((wire, 100), (7.6, 200)) for name, wire in _RECTANGULAR.items()}
BAR_SIZES = (10, 12, 16, 20, 24, 28, 32, 36, 40)
_BARS = re.compile(r"N\s*(\d+)\s*[-@–]\s*(\d+(?:\.\d+)?)")  # noqa: RUF001


class Bars(NamedTuple):
    """Parallel bars: area in mm2/m, diameter and spacing in m. An area alone has no spacing or class."""

    area: float
    diameter: float
    spacing: float | None
    ductility: str | None

    @property
    def per_metre(self) -> float:
        """How many there are in a metre's width."""
        return self.area / (1e6 * math.pi * self.diameter**2 / 4)


def _spaced(diameter: float, pitch: float, ductility: str) -> Bars:
    return Bars(math.pi * diameter**2 / 4 * 1000 / pitch, diameter / 1000, pitch / 1000, ductility)


def read_bars(steel: str | float, cross: bool = False, diameter: float = 0.012) -> tuple[Bars, ...]:
    """Return the bars that run one way: a mesh's main wires, or its `cross` wires."""
    found = []
    for term in re.split(r"(?<![eE])\+", steel) if isinstance(steel, str) else [steel]:
        word = str(term).strip().upper()
        if word.replace(" ", "") in MESHES:
            found.append(_spaced(*MESHES[word.replace(" ", "")][cross], "L"))
        elif match := _BARS.fullmatch(word):
            size, pitch = int(match[1]), float(match[2])
            if size not in BAR_SIZES or not 2 * size <= pitch <= 2000:
                raise ValueError(f"{term!r}: bars are N10 to N40, at a spacing in mm of two diameters or more")
            found.append(_spaced(size, pitch, "N"))
        elif word[:1].isalpha() and isinstance(term, str):
            raise ValueError(
                f'{term!r} is not bars such as "N12-200", an area, or a known mesh. {suggestion(word, MESHES)}'
            )
        elif (area := STEEL_AREA(term)) < 0:
            raise ValueError(f"an area of steel cannot be negative, and this is {area:g}")
        elif area:
            found.append(Bars(area, diameter, None, None))
    return tuple(found)


class Counted(NamedTuple):
    """Some bars of one size, which is in mm."""

    number: int
    size: int

    @property
    def area(self) -> float:
        """In mm2."""
        return self.number * math.pi * self.size**2 / 4

    def __str__(self) -> str:
        return f"{self.number}N{self.size}"


def read_counted(text: str | None) -> tuple[Counted, ...]:
    """Return the bars in "3N20" or "2N24 + 2N20"."""
    found = []
    for term in () if text is None else text.split("+"):
        match = re.fullmatch(r"(\d{1,2})\s*-?\s*N\s*(\d+)", term.strip().upper())
        if not match or int(match[2]) not in BAR_SIZES:
            raise ValueError(f'{text!r} is not a count of bars from N10 to N40, such as "3N20"')
        found.append(Counted(int(match[1]), int(match[2])))
    return tuple(each for each in found if each.number)


def bar_area(text: str) -> float:
    """Return the area in mm2 of a count of bars."""
    return sum(each.area for each in read_counted(text))
