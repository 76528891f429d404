"""A stage in the history of a floor's loading."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import BeforeValidator, Field, InstanceOf

from slabmodel.basics.errors import RequestError
from slabmodel.loading.patterns import Pattern
from slabmodel.parts.loads import Case
from slabmodel.parts.part import Name, Part

_SUSTAINED_BETA = 0.5


def _strain(value: Any) -> Any:
    if isinstance(value, int | float) and not 0 <= value < 0.005:
        raise ValueError(f"a shrinkage is a strain from 0 to 0.005, such as 600e-6, not {value:g}")
    return value


def _listed(value: Any) -> Any:
    return (value,) if isinstance(value, str) else value


class Stage(Part):
    """The whole load that a floor carries for a time, as factors on its cases.

    `creep` (the coefficient) and `shrinkage` (the strain) are the totals reached by the stage's end. Left at zero,
    they stay as they were. `beta` is 1 for a first, short loading and 0.5 for a sustained or repeated one; by
    default, 0.5 once there has been creep or shrinkage. `maturity` is the share of its tensile strength that the
    concrete has reached. A `pattern` switches the `movable` cases, by default "Q".
    """

    loads: Mapping[Case, Annotated[float, Field(strict=True)]]
    creep: Annotated[float, Field(ge=0, le=10, strict=True)] = 0.0
    shrinkage: Annotated[float, Field(strict=True), BeforeValidator(_strain)] = 0.0
    beta: Annotated[float, Field(ge=0, le=1, strict=True)] | None = None
    maturity: Annotated[float, Field(gt=0, le=2, strict=True)] = 1.0
    pattern: InstanceOf[Pattern] | None = None
    movable: Annotated[tuple[Case, ...], BeforeValidator(_listed)] | None = None
    name: Name | None = None

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            loads: Mapping[str, float],
            creep: float = ...,
            shrinkage: float = ...,
            beta: float | None = ...,
            maturity: float = ...,
            pattern: Pattern | None = ...,
            movable: str | Sequence[str] | None = ...,
            name: str | None = ...,
        ) -> None: ...


def completed(stages: Sequence[Stage]) -> tuple[Stage, ...]:
    """Return a caller's stages with every default filled in, or refuse them."""
    if not isinstance(stages, list | tuple) or not stages or not all(isinstance(each, Stage) for each in stages):
        raise RequestError(
            f'stages must be a list of one Stage or more, as [Stage(loads={{"G": 1}})], not {stages!r:.60}.'
        )
    found: list[Stage] = []
    totals = {"creep": 0.0, "shrinkage": 0.0}
    for index, stage in enumerate(stages):
        for key, before in totals.items():
            if 0 < (given := getattr(stage, key)) < before:
                raise RequestError(
                    f"stages[{index}]: {key} is {given:g}, but it had reached {before:g}. "
                    "Give the total to the end of the stage, or leave it out to add none."
                )
            totals[key] = given or before
        beta = stage.beta if stage.beta is not None else _SUSTAINED_BETA if any(totals.values()) else 1.0
        name = stage.name or f"stage {index}"
        if name in (each.name for each in found):
            raise RequestError(f"stages[{index}]: an earlier stage is also named {name!r}. Give each its own name.")
        found.append(stage.replace(**totals, beta=beta, name=name))
    return tuple(found)
