"""The result of a cracked analysis."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from html import escape
from typing import Any, overload

import numpy as np

from fea.cracked.plate import CrackedPlate, Reached, combination_of
from fea.cracked.response import StageResponse
from fea.cracked.yielding import Yielded, YieldGauge
from fea.results.response import Response
from slabmodel.basics.errors import ModelError
from slabmodel.basics.tables import Rows, Tabular
from slabmodel.basics.wording import pick
from slabmodel.floor import Floor, floor_of
from slabmodel.loading.stages import Stage
from slabmodel.plan.steel import steel_of

Progress = Callable[[Sequence[Stage], int, str], Iterable[Stage]]
"""Goes through some stages, given their count and what to call the work."""

SPREAD = 0.2
"""How far either way the tensile strength is varied, as a share of itself."""

_STRONGEST = 10.0  # MPa


def unwatched(stages: Sequence[Stage], _count: int, _text: str) -> Iterable[Stage]:
    """Show no progress."""
    return stages


def run(
    plate: CrackedPlate, stages: Sequence[Stage], strength: float, progress: Progress = unwatched
) -> tuple[StageResponse, ...]:
    """Take a floor through completed stages."""
    for stage in stages:
        combination_of(plate.plan, stage)  # refuses a misspelt case before the long work
    reached: Reached | None = None
    found = []
    for stage in progress(stages, len(stages), f"Cracking at {strength:.2f} MPa"):
        reached = plate.advanced(reached, stage, strength)
        if reached.slab_cracks.any() and not steel_of(plate.plan).is_given:
            raise ModelError(
                f"reinforcement: the floor has none, and it cracks in {stage.name!r}. Its stiffness then depends on "
                "the bars, so add them. A check gives the steel needed."
            )
        found.append(StageResponse.of(plate, reached))
    return tuple(found)


@dataclass(frozen=True, eq=False, repr=False)
class History(Tabular):
    """A floor's response at the end of each stage, by index or name. `tensile_strength` is in MPa.

    Its table gives each stage's greatest deflection, with those of the `weaker` and the `stronger` concrete.
    """

    inner: CrackedPlate
    tensile_strength: float
    _responses: tuple[StageResponse, ...]
    _assumed: tuple[str, ...]
    _progress: Progress = unwatched

    def __len__(self) -> int:
        return len(self._responses)

    def __iter__(self) -> Iterator[StageResponse]:
        return iter(self._responses)

    @overload
    def __getitem__(self, stage: int | str) -> StageResponse: ...
    @overload
    def __getitem__(self, stage: slice) -> tuple[StageResponse, ...]: ...
    def __getitem__(self, stage: int | str | slice) -> StageResponse | tuple[StageResponse, ...]:
        if isinstance(stage, slice):
            return self._responses[stage]
        return pick("stage", stage, {each.stage.name or "": each for each in self})

    @property
    def floor(self) -> Floor:
        """The floor that was analysed."""
        return floor_of(self.inner.plan)

    @property
    def stages(self) -> tuple[Stage, ...]:
        """The stages, with their defaults filled in."""
        return tuple(each.stage for each in self)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """The strength, the loading and the members' stiffness, in words."""
        return f"The tensile strength is {self.tensile_strength:.3g} MPa.", *self._assumed

    @cached_property
    def yielded(self) -> Rows[Yielded]:
        """Each panel's worst section for each layer whose bars have yielded, or that has cracked with no bars."""
        return Rows(YieldGauge(self.inner).yielded([each.inner.reached for each in self]))

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the analyst must confirm, with every place that has yielded."""
        doubt = f"No concrete has a tensile strength of {self.tensile_strength:g} MPa, so this slab hardly cracks."
        doubts = (doubt,) if self.tensile_strength > _STRONGEST else ()
        return *map(str, self.yielded), *doubts, *self.inner.warnings

    @property
    def has_range(self) -> bool:
        """Whether the table varies the tensile strength, which it does if the floor has bars."""
        return steel_of(self.inner.plan).is_given

    def _scaled(self, factor: float) -> "History":
        strength = factor * self.tensile_strength
        responses = run(self.inner, self.stages, strength, self._progress)
        return replace(self, tensile_strength=strength, _responses=responses)

    @cached_property
    def weaker(self) -> "History":
        """The same history with 20 % less tensile strength. It is analysed when first asked for."""
        return self._scaled(1 - SPREAD)

    @cached_property
    def stronger(self) -> "History":
        """The same history with 20 % more."""
        return self._scaled(1 + SPREAD)

    def _columns(self) -> dict[str, Any]:
        w, x, y = np.array([greatest_deflection(each) for each in self]).T
        others = {"weaker": self.weaker, "stronger": self.stronger} if self.has_range else {}
        return {
            "stage": [each.name for each in self.stages],
            "loading": [each.inner.combination.name for each in self],
            "creep": [each.creep for each in self.stages],
            "shrinkage (1e-6)": [round(1e6 * each.shrinkage) for each in self.stages],
            "beta": [each.beta for each in self.stages],
            "x (m)": x,
            "y (m)": y,
            "w (mm)": 1000 * w,
        } | {
            f"w if {100 * SPREAD:.0f} % {word} (mm)": [1000 * greatest_deflection(each)[0] for each in other]
            for word, other in others.items()
        }

    def __str__(self) -> str:
        return "\n".join([Tabular.__str__(self), *self.warnings, *self.assumptions])

    def __repr__(self) -> str:
        yielded = f"; its steel has YIELDED in {len(self.yielded)} places: see warnings" if self.yielded else ""
        return f"<History of {self.floor.name!r}: {', '.join(each.name or '' for each in self.stages)}{yielded}>"

    def _repr_html_(self) -> str:
        words = "<br>".join(map(escape, (*self.warnings, *self.assumptions)))
        return f"<b>{escape(self.floor.name)}</b>{Tabular._repr_html_(self)}{words}"


def greatest_deflection(response: Response) -> tuple[float, float, float]:
    """Return the deflection of the node that moves most, up or down, and its x and y."""
    system, w = response.inner.solution.system, response.inner.deflections
    node = np.abs(w).argmax()
    x, y = system.modes[node, 1:] + system.mesh.origin
    return float(w[node]), float(x), float(y)
