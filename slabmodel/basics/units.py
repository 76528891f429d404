"""Quantities as users give them: a bare number in the package's unit, or a string with its own."""

import math
import re
from dataclasses import dataclass
from functools import cache
from numbers import Real
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

KPA_PER_MPA = 1000.0

_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*", re.DOTALL)
_FACTOR = r"[A-Za-zµ°_]+(?:(?:\^|\*\*)?[1-9])?"
_UNIT = re.compile(rf"{_FACTOR}(?:\s*[*/. ·]\s*{_FACTOR}){{0,5}}")
_DECIMAL_COMMA = re.compile(r"(\s*[-+]?\d+),(\d+)(?![\d,.])")
_LARGEST = 1e20
# No floor is measured in megametres or millipascals, so these are known in any case.
_SPELLINGS = "mm cm m in ft N kN MN kgf lbf kip Pa kPa MPa GPa psi ksi psf ksf pcf plf klf kNm MNm Nmm rad deg"
_SPELT = {unit.lower(): unit for unit in _SPELLINGS.split()}
_TRADE_UNITS = (
    "kNm = kN * m",
    "MNm = MN * m",
    "Nmm = N * mm",
    "psf = lbf / ft ** 2",
    "ksf = kip / ft ** 2",
    "pcf = lbf / ft ** 3",
    "plf = lbf / ft",
    "klf = kip / ft",
)


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    for definition in _TRADE_UNITS:
        registry.define(definition)
    return registry


def _for_pint(unit: str) -> str:
    """Spell a unit as pint reads it: "kNm2" is kN m^2 to an engineer, not (kNm)^2."""
    unit = re.sub("[A-Za-z]+", lambda word: _SPELT.get(word[0].lower(), word[0]), unit)
    unit = re.sub(r"\b(kN|MN|N)(mm|m)(?=\^?2|\*\*2)", r"\1*\2", unit)
    return re.sub(r"(?<=[A-Za-z])(\d)", r"**\1", unit).replace(".", "*").replace("·", "*")


def _convert(number: float, given: str, wanted: str) -> float:
    if given == wanted:  # which spares loading pint
        return number
    import pint

    given = given.replace("²", "2").replace("³", "3")
    if not _UNIT.fullmatch(given):
        raise ValueError(f'cannot read {given!r} as a unit. Write a number and a unit, such as "1.5 {wanted}"')
    try:
        return float(_registry().Quantity(number, _for_pint(given)).to(_for_pint(wanted)).magnitude)
    except pint.DimensionalityError:
        raise ValueError(f"{given!r} cannot be converted to {wanted}. Use a unit of that kind") from None
    except (pint.PintError, ValueError, TypeError, KeyError, ArithmeticError):
        raise ValueError(f"{given!r} is not a known unit. Use {wanted} or another of its kind") from None


def _with_point(text: str) -> str:
    """Return a quantity with a plain minus sign and a decimal point."""
    text = text.replace("\u2212", "-")
    if not (match := _DECIMAL_COMMA.match(text)):
        return text
    if len(match[2]) == 3 and 0 < abs(int(match[1])) < 1000:
        raise ValueError(f"the comma in {text!r} could mark decimals or thousands. Use a point, or leave it out")
    return f"{match[1]}.{text[match.start(2) :]}"


@dataclass(frozen=True)
class Measure:
    """Reads one kind of quantity.

    A bare number whose size is outside `least` to `most` is refused, and the first of `mistaken`
    that would make it plausible is offered. A number with a unit is taken at its word.
    """

    unit: str
    least: float = 0.0
    most: float = math.inf
    mistaken: tuple[str, ...] = ()

    def __call__(self, value: object) -> float:
        unit = ""
        if isinstance(value, float):
            number = float(value)
        elif isinstance(value, str) and (match := _QUANTITY.fullmatch(_with_point(value))):
            number, unit = float(match[1]), match[2]
        elif isinstance(value, Real) and not isinstance(value, bool):
            number = float(value) if not isinstance(value, int) or abs(value) < _LARGEST else math.inf
        else:
            raise ValueError(f'{value!r} is not a quantity. Give a number in {self.unit}, or "1.5 {self.unit}"')
        if not math.isfinite(number):
            raise ValueError(f"{value!r} is not a finite number. Give a value in {self.unit}")
        if unit:
            number = _convert(number, unit, self.unit)
        elif number and not self.is_plausible(number):
            raise ValueError(self._doubt(number))
        if abs(number) > _LARGEST:
            raise ValueError(f"{value!r} is too large to work with. Give a value in {self.unit}")
        return number

    def is_plausible(self, number: float) -> bool:
        """Return whether a bare number would be taken."""
        return self.least <= abs(number) <= self.most

    def _doubt(self, number: float) -> str:
        text = f"{number:g} {self.unit} is implausible (a bare number is in {self.unit})."
        for unit in self.mistaken:
            meant = _convert(number, unit, self.unit)
            if self.is_plausible(meant):
                text += f' Did you mean "{number:g} {unit}", which is {meant:g}?'
                break
        return f'{text} If you mean it as it stands, write "{number:g} {self.unit}"'


_POSITIVE = Field(gt=0)
_NOT_NEGATIVE = Field(ge=0)

LENGTH = Measure("m", most=1e8, mistaken=("mm",))
Coordinate = Annotated[float, BeforeValidator(LENGTH)]
Thickness = Annotated[float, _POSITIVE, BeforeValidator(Measure("m", most=5, mistaken=("mm",)))]
Width = Annotated[float, _POSITIVE, BeforeValidator(Measure("m", most=30, mistaken=("mm",)))]
Height = Annotated[float, _POSITIVE, BeforeValidator(Measure("m", most=50, mistaken=("mm",)))]
Settlement = Annotated[float, BeforeValidator(Measure("m", most=0.5, mistaken=("mm",)))]
Angle = Annotated[float, BeforeValidator(Measure("degree", most=360))]
Strength = Annotated[float, _POSITIVE, BeforeValidator(Measure("MPa", 5, 200, ("psi", "kPa", "Pa", "ksi")))]
Modulus = Annotated[float, _POSITIVE, BeforeValidator(Measure("MPa", 1e3, 1e6, ("GPa", "kPa", "Pa")))]
UnitWeight = Annotated[float, _NOT_NEGATIVE, BeforeValidator(Measure("kN/m3", 3, 100, ("kgf/m3", "N/m3")))]
Pressure = Annotated[float, BeforeValidator(Measure("kPa", most=500, mistaken=("Pa",)))]
LineLoad = Annotated[float, BeforeValidator(Measure("kN/m", most=2000, mistaken=("N/m",)))]
Force = Annotated[float, BeforeValidator(Measure("kN", most=2e4, mistaken=("N",)))]
Rigidity = Annotated[float, _NOT_NEGATIVE, BeforeValidator(Measure("kNm2"))]
Cover = Annotated[float, _POSITIVE, BeforeValidator(Measure("m", most=0.2, mistaken=("mm",)))]
SteelStrength = Annotated[float, _POSITIVE, BeforeValidator(Measure("MPa", 150, 1000, ("psi", "kPa", "Pa", "ksi")))]
STEEL_AREA = Measure("mm2/m", 10, 5e4, ("m2/m", "cm2/m"))
SteelArea = Annotated[float, _NOT_NEGATIVE, BeforeValidator(STEEL_AREA)]
BarArea = Annotated[float, _NOT_NEGATIVE, BeforeValidator(Measure("mm2", 10, 5e5, ("m2", "cm2")))]
Span = Annotated[float, _POSITIVE, BeforeValidator(Measure("m", most=100, mistaken=("mm",)))]
Distance = Annotated[float, _NOT_NEGATIVE, BeforeValidator(Measure("m", most=100, mistaken=("mm",)))]
Moment = Annotated[float, BeforeValidator(Measure("kNm", most=1e5, mistaken=("N m", "N mm")))]
PlateMoment = Annotated[float, BeforeValidator(Measure("kNm/m", most=2e4, mistaken=("N m/m",)))]
Inertia = Annotated[float, _POSITIVE, BeforeValidator(Measure("m4/m", most=10, mistaken=("mm4/m",)))]
Positive = Annotated[float, _POSITIVE]
NotNegative = Annotated[float, _NOT_NEGATIVE]
