"""What a floor may have that some methods cannot take. Each such method refuses it by name, and none ignores it."""

from collections.abc import Iterable
from enum import Enum

from slabmodel.basics.errors import NotApplicableError
from slabmodel.plan.plan import Plan


class Feature(Enum):
    """Each with what to call one that a floor has."""

    BED = "is a bed (a region of springs)"
    LIFTS = "lifts"
    RIBS = "has ribs"
    RELEASE = "is a joint"
    PINNED = "has pinned ends"
    VARYING_PRESSURE = "is a pressure that varies, as is a varying line load with a width"
    COUPLE = "has a moment"


def items_with(plan: Plan, feature: Feature) -> list[str]:
    """Return the tables that have a feature, as the model file counts them."""
    floor = plan.floor
    found: dict[Feature, dict[str, Iterable[object]]] = {
        Feature.BED: {"supports": (each.region for each in floor.supports)},
        Feature.LIFTS: {
            "walls": (each.lifts for each in floor.walls),
            "supports": (each.lifts for each in floor.supports),
        },
        Feature.RIBS: {"zones": (each.ribs for each in floor.zones)},
        Feature.RELEASE: {"releases": floor.releases},
        Feature.PINNED: {"beams": ("pinned" in each.ends for each in floor.beams)},
        Feature.VARYING_PRESSURE: {
            "loads": (each.along or (each.width and len(set(each.values)) > 1) for each in floor.loads)
        },
        Feature.COUPLE: {"loads": (each.moment for each in floor.loads)},
    }
    return [f"{key}[{index}]" for key, tables in found[feature].items() for index, has in enumerate(tables) if has]


def refusal(plan: Plan, method: str, features: Iterable[Feature], cure: str) -> str | None:
    """Return why a method cannot take a floor, if it has any of some features."""
    reasons = [f"{items[0]} {each.value}" for each in features if (items := items_with(plan, each))]
    return f"{' and '.join(reasons)}, which {method} cannot take. {cure}" if reasons else None


def refuse(plan: Plan, method: str, features: Iterable[Feature], cure: str) -> None:
    """Refuse a floor that has any of some features."""
    if reason := refusal(plan, method, features, cure):
        raise NotApplicableError(reason)
