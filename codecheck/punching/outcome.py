"""What a punching method finds."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from codecheck.punching.perimeter import Perimeter, Site
from slabmodel.basics.tables import Tabular


class Strength(NamedTuple):
    """The shear at failure, at the given eccentricity, before and after the capacity factor."""

    perimeter: Perimeter
    nominal: float
    capacity: float
    working: tuple[str, ...]
    warnings: tuple[str, ...] = ()


class Drawing(NamedTuple):
    """The geometry behind a strength."""

    site: Site
    perimeter: Perimeter


@dataclass(frozen=True)
class Punching(Tabular):
    """A connection's strength in kN at the eccentricity of its load, on a `perimeter` in m.

    `moment` is about the perimeter's `centroid`. `status` is "pass" or "fail"; a model that predicts mean
    strength never passes, and says "assessment" instead.
    """

    method: str
    position: str
    perimeter: float
    centroid: tuple[float, float]
    second_moments: tuple[float, float]
    shear: float
    moment: tuple[float, float]
    nominal: float
    capacity: float
    utilisation: float
    status: str
    working: tuple[str, ...]
    warnings: tuple[str, ...]
    inner: Drawing = field(repr=False, compare=False)

    def _columns(self) -> dict[str, Any]:
        forces = {f"{name} (kN)": getattr(self, name) for name in ("shear", "nominal", "capacity")}
        return {
            "method": self.method,
            "perimeter (m)": self.perimeter,
            **forces,
            "utilisation": self.utilisation,
            "status": self.status,
        }
