"""A drawing's units. Headers are often wrong, so they are tested against the sizes of what is drawn."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from slabmodel.basics.errors import ModelError
from slabmodel.basics.shapes import Geometry
from slabmodel.basics.wording import suggestion
from slabmodel.drawings.sketch import IncompleteDrawingError, Notes
from slabmodel.drawings.tracing.columns import sides_of
from slabmodel.drawings.tracing.crowding import clusters

METRES = {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254, "ft": 0.3048}
_HEADER = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_SPELLINGS = {"inch": "in", "inches": "in", "foot": "ft", "feet": "ft"} | {
    f"{prefix}{word}{plural}": f"{prefix[:1]}m"
    for prefix in ("milli", "centi", "")
    for word in ("metre", "meter")
    for plural in ("", "s")
}


class _Size(NamedTuple):
    """Something measured, with the ranges in m that are usual for it and that are possible."""

    words: str
    usual: tuple[float, float]
    possible: tuple[float, float]


_COLUMN = _Size("columns {} wide", (0.195, 1.0), (0.1, 2.5))
_SPAN = _Size("columns {} apart", (2.4, 12.0), (1.0, 25.0))
_SLAB = _Size("a slab {} long", (3.9, 150.0), (1.0, 1000.0))


def named_unit(word: object) -> str:
    """Return the unit that a user names."""
    name = str(word).strip().lower()
    if (name := _SPELLINGS.get(name, name)) not in METRES:
        raise ModelError(f"units: {word!r} is not a unit of drawings. {suggestion(word, METRES)}")
    return name


def unit_of(drawn: Mapping[str, Sequence[Geometry]], header_code: int, given: str | None, notes: Notes) -> str:
    """Return the unit of some shapes, which are by role, or refuse to guess."""
    sizes, header = _measured(drawn), _HEADER.get(header_code)

    def fitting(which: str) -> list[str]:
        ranges = [(value, *getattr(size, which)) for size, value in sizes.items()]
        return [unit for unit, scale in METRES.items() if all(low <= scale * v <= high for v, low, high in ranges)]

    def seen(unit: str) -> str:
        return ", ".join(size.words.format(f"{value * METRES[unit]:.3g} m") for size, value in sizes.items())

    usual, possible = fitting("usual"), fitting("possible")
    if given:
        if _SLAB in sizes and not _SLAB.possible[0] / 2 <= sizes[_SLAB] * METRES[given] <= _SLAB.possible[1]:
            raise IncompleteDrawingError(
                f"in {given} it would have {seen(given)}.", [{"units": each} for each in usual or possible]
            )
        if given not in possible:
            notes.add(f"Assumed {given} as given, though that gives {seen(given)}")
        return given
    says = f"its header says {header}" if header else "its header gives no units"
    if header in usual or (header in possible and not usual):
        notes.add(f"Assumed {header}, as the header says, which gives {seen(header) or 'nothing to test that by'}")
        return header
    if len(found := usual or possible) == 1 and header not in possible:
        notes.add(f"Assumed {found[0]}, though {says}: only that gives likely sizes, with {seen(found[0])}")
        return found[0]
    choices = list(dict.fromkeys([*found, *([header] if header in possible else [])]))
    if not choices:
        raise IncompleteDrawingError(
            f"no unit gives it likely sizes: {says}, and in mm it has {seen('mm')}. It may be a sheet at paper scale, "
            "or the layers may have the wrong roles. Export the plan at full size, or give its units.",
            [{"units": header or "mm"}],
        )
    listed = "".join(f"\nIn {unit} it has {seen(unit)}." for unit in choices if sizes)
    raise IncompleteDrawingError(
        f"its units are in doubt: {says}. Give them.{listed}", [{"units": each} for each in choices]
    )


def _measured(drawn: Mapping[str, Sequence[Geometry]]) -> dict[_Size, float]:
    sizes = {}
    if columns := _hulls(drawn["columns"], 0.1):
        if widths := [min(sides_of(hull)[1:3]) for hull in columns if hull.area]:
            sizes[_COLUMN] = float(np.median(widths))
        if len(columns) > 1:
            centres = shapely.get_coordinates(shapely.centroid(columns))
            sizes[_SPAN] = float(np.quantile(KDTree(centres).query(centres, 2)[0][:, 1], 0.6))
    if slabs := [hull for hull in _hulls(drawn["slab"], 0.01) if hull.area]:
        sizes[_SLAB] = max(sides_of(max(slabs, key=shapely.area))[1:3])
    return sizes


def _hulls(shapes: Sequence[Geometry], share: float) -> list[Geometry]:
    """Return the hull of each group of shapes that are within some share of their usual length of each other."""
    if not shapes:
        return []
    bounds = shapely.bounds(shapes)
    gap = share * float(np.median((bounds[:, 2:] - bounds[:, :2]).max(axis=1)))
    hulls = shapely.convex_hull(shapes)
    return [shapely.geometrycollections(hulls[group]).convex_hull for group in clusters(hulls, gap)]
