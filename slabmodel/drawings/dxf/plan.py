"""The floor that a DXF file shows."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely import affinity

from slabmodel.basics.errors import ModelError
from slabmodel.basics.shapes import Geometry
from slabmodel.drawings.dxf.parts import trace
from slabmodel.drawings.dxf.roles import ROLES, Layers, Roles
from slabmodel.drawings.dxf.strokes import Sheet, Stroke, read_sheet
from slabmodel.drawings.dxf.units import METRES, named_unit, unit_of
from slabmodel.drawings.sketch import Item, Notes, Sketch
from slabmodel.drawings.tracing.crowding import check_spread

_ONE_LEVEL = 1.0  # m
_MOST_ON_LAYERS = {"entities": 20_000, "points": 500_000}


def read_dxf(path: Path, layers: Layers | None, units: str | None, window: Geometry | None) -> Sketch:
    """Return what is on the layers that have roles, within a window in the drawing's own units."""
    roles, given = Roles(layers), None if units is None else named_unit(units)
    sheet = read_sheet(path, lambda layer: bool(roles.of(layer)))
    counts = Counter(stroke.layer for stroke in sheet.strokes)
    roles.check_against(counts)
    sketch = Sketch(path.stem)
    for complaint in sheet.complaints:
        sketch.notes.add("Left out what may be damaged; audit the drawing", complaint)
    role_of = _roles_in_use(sheet, roles, counts, sketch.notes)
    listed = (f"\n  {layer}: {count} drawn, {role_of[layer] or 'no role'}" for layer, count in sorted(counts.items()))
    sketch.contents = "Its layers are:" + "".join(listed) if counts else "Nothing is drawn in its model space."
    strokes = _twice_at_most(_within(sheet.strokes, window, role_of, sketch.notes))
    _check_count([stroke for stroke in strokes if role_of[stroke.layer]])
    drawn = {role: list(_shapes([each for each in strokes if role_of[each.layer] == role])) for role in ROLES}
    shapes = {role: [item.shape for item in items] for role, items in drawn.items()}
    if given or shapes["slab"] or shapes["columns"] or shapes["walls"]:
        sketch.scale = METRES[unit_of(shapes, sheet.header_units, given, sketch.notes)]
        _note_the_unread(strokes, role_of, sketch)
        in_metres = {role: [_scaled(item, sketch.scale) for item in items] for role, items in drawn.items()}
        texts = [
            Item(shapely.Point(sketch.scale * each.points[0, :2]), {"words": each.words}, role_of[each.layer])
            for each in strokes
            if each.kind == "text"
        ]
        trace(sketch, in_metres, texts)
    sketch.backdrop = [sketch.scale * each.points[:, :2] for each in strokes if len(each.points) > 1]
    return sketch


def _roles_in_use(sheet: Sheet, roles: Roles, counts: Counter[str], notes: Notes) -> dict[str, str]:
    """A layer that is off or frozen is read only if it is named."""
    found = {}
    for layer in sorted(counts):
        role, is_named = roles.of(layer), bool(roles.named(layer))
        if role and not is_named and layer.casefold() in sheet.hidden:
            notes.add("Left out layers that are off or frozen", layer)
            role = ""
        elif not role:
            notes.add("Left out layers that have no role", layer)
        elif not is_named:
            notes.add("Assumed the roles of layers from their names", f"{layer} as {role}")
        found[layer] = role
    return found


def _within(strokes: list[Stroke], window: Geometry | None, role_of: dict[str, str], notes: Notes) -> list[Stroke]:
    """A slab's edge must be wholly in the window. Anything else need only reach into it."""
    if window is None:
        return strokes
    low, high, kept = np.array(window.bounds[:2]), np.array(window.bounds[2:]), []
    for stroke in strokes:
        points = stroke.points[:, :2]
        if ((points >= low) & (points <= high)).all():
            kept.append(stroke)
        elif len(points) > 1 and window.intersects(shapely.LineString(points)):
            if role_of[stroke.layer] == "slab":
                notes.add("Left out lines of the slab that cross the window's edge, on", stroke.layer)
            else:
                kept.append(stroke)
    if not any(len(stroke.points) for stroke in kept) and (
        drawn := [each.points for each in strokes if len(each.points)]
    ):
        (x0, y0, _), (x1, y1, _) = np.concatenate(drawn).min(axis=0), np.concatenate(drawn).max(axis=0)
        raise ModelError(
            f"window: nothing is in it. It is in the drawing's units, which run from "
            f"({x0:.6g}, {y0:.6g}) to ({x1:.6g}, {y1:.6g})."
        )
    return kept


def _check_count(strokes: Sequence[Stroke]) -> None:
    counts = {"entities": len(strokes), "points": sum(len(stroke.points) for stroke in strokes)}
    for what, most in _MOST_ON_LAYERS.items():
        if counts[what] > most:
            raise ModelError(
                f"its layers with roles have {counts[what]:,} {what}, and the limit is {most:,}. Give a window round "
                "one plan, or fewer layers."
            )


def _twice_at_most(strokes: list[Stroke]) -> list[Stroke]:
    """One repeat is kept, to be noted where it is merged. Further ones would only cost time."""
    seen, kept = Counter[tuple[Any, ...]](), []
    for stroke in strokes:
        key = stroke.layer, stroke.kind, stroke.words, stroke.width, stroke.points.tobytes()
        seen[key] += 1
        if seen[key] <= 2 or stroke.hatch:
            kept.append(stroke)
    return kept


def _shapes(strokes: Sequence[Stroke]) -> Iterator[Item]:
    """Yield points, lines and polygons. A hatch fills every other loop, and a wide polyline keeps its width."""
    hatches = defaultdict(list)
    for stroke in strokes:
        points = stroke.points[:, :2]
        if stroke.kind == "point":
            yield Item(shapely.Point(points[0]), {}, stroke.layer)
        elif stroke.hatch and len(points) > 2:
            hatches[stroke.layer, stroke.hatch].append(shapely.Polygon(points))
        elif stroke.kind in ("open", "closed") and len(points) > 1 and np.ptp(points, axis=0).any():
            shape = shapely.Polygon(points) if stroke.kind == "closed" else shapely.LineString(points)
            yield Item(shape, {"width": stroke.width} if stroke.width > 0 else {}, stroke.layer)
    for (layer, _), loops in hatches.items():
        check_spread(loops)
        parts = shapely.get_parts(
            reduce(shapely.symmetric_difference, shapely.make_valid(loops, method="structure", keep_collapsed=False))
        )
        yield from (Item(part, {}, layer) for part in parts if part.geom_type == "Polygon" and part.area)


def _scaled(item: Item, scale: float) -> Item:
    values = {key: scale * value for key, value in item.values.items()}
    return Item(affinity.scale(item.shape, scale, scale, origin=(0, 0)), values, item.layer)


def _note_the_unread(strokes: Sequence[Stroke], role_of: dict[str, str], sketch: Sketch) -> None:
    for stroke in (each for each in strokes if each.kind == "unread" and (role_of[each.layer] or len(each.points))):
        sketch.notes.add("Left out what cannot be read; bind or explode it", f"{stroke.words} on {stroke.layer}")
    rings = [each for each in strokes if role_of[each.layer] == "slab" and each.kind == "closed"]
    boxes = shapely.envelope([shapely.multipoints(each.points[:, :2]) for each in rings])
    for one, other in shapely.STRtree(boxes).query(boxes).T if rings else ():
        rise = sketch.scale * (rings[one].points[:, 2].min() - rings[other].points[:, 2].max())
        if rise > 2 * _ONE_LEVEL and boxes[one].intersection(boxes[other]).area > 0.5 * max(
            boxes[one].area, boxes[other].area
        ):
            raise ModelError(f"it has slabs one above another, {rise:.3g} m apart. Export one floor's plan alone.")
    heights = [each.points[:, 2] for each in strokes if role_of[each.layer] and len(each.points) > 1]
    if heights and (rise := sketch.scale * np.ptp(np.concatenate(heights))) > _ONE_LEVEL:
        sketch.notes.add(f"Assumed that all is of one floor, though it is drawn at heights up to {rise:.3g} m apart")
