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
from slabmodel.drawings.dxf import labels
from slabmodel.drawings.dxf.members import column_outlines, runs_of
from slabmodel.drawings.dxf.roles import ROLES, Layers, Roles
from slabmodel.drawings.dxf.slab import slab_of
from slabmodel.drawings.dxf.strokes import Sheet, Stroke, read_sheet
from slabmodel.drawings.dxf.units import METRES, named_unit, unit_of
from slabmodel.drawings.sketch import Item, Notes, Sketch
from slabmodel.drawings.tracing.centrelines import Run
from slabmodel.drawings.tracing.regions import enclosed, once_each

_ONE_LEVEL = 1.0  # m
_BESIDE = 0.6  # m from a beam's face, within which a label is its own
_MOST_ON_LAYERS = 20_000


def read_dxf(path: Path, layers: Layers | None, units: str | None, window: Geometry | None) -> Sketch:
    """Return what is on the layers that have roles, within a window in the drawing's own units."""
    roles, given = Roles(layers), None if units is None else named_unit(units)
    sheet = read_sheet(path, lambda layer: bool(roles.of(layer)))
    counts = Counter(stroke.layer for stroke in sheet.strokes)
    roles.check_against(counts)
    sketch = Sketch(path.stem)
    role_of = _roles_in_use(sheet, roles, counts, sketch.notes)
    listed = (f"\n  {layer}: {count} drawn, {role_of[layer] or 'no role'}" for layer, count in sorted(counts.items()))
    sketch.contents = "Its layers are:" + "".join(listed) if counts else "Nothing is drawn in its model space."
    strokes = _within(sheet.strokes, window, role_of, sketch.notes)
    drawn = {role: list(_shapes([each for each in strokes if role_of[each.layer] == role])) for role in ROLES}
    if (count := sum(map(len, drawn.values()))) > _MOST_ON_LAYERS:
        raise ModelError(
            f"its layers with roles have {count:,} entities, and the limit is {_MOST_ON_LAYERS:,}. "
            "Give a window round one plan, or fewer layers."
        )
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
        _trace(sketch, in_metres, texts)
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


def _shapes(strokes: Sequence[Stroke]) -> Iterator[Item]:
    """Yield points, lines and polygons. A hatch fills every other loop, and a wide polyline keeps its width."""
    hatches = defaultdict(list)
    for stroke in strokes:
        points = stroke.points[:, :2]
        if stroke.kind == "point":
            yield Item(shapely.Point(points[0]), {}, stroke.layer)
        elif stroke.hatch and len(points) > 2:
            hatches[stroke.layer, stroke.hatch].append(shapely.make_valid(shapely.Polygon(points), method="structure"))
        elif stroke.kind in ("open", "closed") and len(points) > 1 and np.ptp(points, axis=0).any():
            shape = shapely.Polygon(points) if stroke.kind == "closed" else shapely.LineString(points)
            yield Item(shape, {"width": stroke.width} if stroke.width > 0 else {}, stroke.layer)
    for (layer, _), loops in hatches.items():
        parts = shapely.get_parts(reduce(shapely.symmetric_difference, loops))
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


def _trace(sketch: Sketch, drawn: dict[str, list[Item]], texts: list[Item]) -> None:
    notes = sketch.notes
    edges, holes = ([item.shape for item in drawn[role]] for role in ("slab", "openings"))
    slab, sketch.openings = slab_of(edges, holes, notes)
    sketch.slabs = [Item(piece) for piece in slab]
    sketch.grid = [item.shape for item in drawn["grid"] if item.shape.geom_type == "LineString"]
    for layer, items in _by_layer(drawn["columns"]):
        sketch.columns += [Item(each, {}, layer) for each in column_outlines([item.shape for item in items], notes)]
    for layer, items in _by_layer(drawn["walls"]):
        sketch.walls += [
            Item(run.line, {"thickness": run.width} if run.width else {}, layer) for run in _runs(items, "walls", notes)
        ]
    for layer, items in _by_layer(drawn["beams"]):
        sketch.beams += [
            Item(run.line, _section(run, layer, texts, notes), layer) for run in _runs(items, "beams", notes)
        ]
    for zone, words in _labelled(_regions(drawn["zones"], "zones", notes), texts, "zones"):
        values = labels.agreed(words, labels.thickness_in) or labels.thickness_in(zone.layer)
        sketch.zones.append(zone._replace(values=values))
        if values:
            notes.add(
                f"Assumed from their labels that zones are {1000 * values['thickness']:g} mm thick overall", zone.shape
            )
    for load, words in _labelled(_loaded(drawn["loads"], notes), texts, "loads"):
        key = {"Polygon": "pressure", "LineString": "line_load", "Point": "force"}[load.shape.geom_type]
        found = labels.loads_in("; ".join(words), key) or labels.loads_in(load.layer, key)
        sketch.loads += [load._replace(values=values) for values in found] or [load]
        if found:
            notes.add("Assumed that labelled loads add to any others there", load.shape)


def _by_layer(items: Sequence[Item]) -> list[tuple[str, list[Item]]]:
    return [(layer, [item for item in items if item.layer == layer]) for layer in dict.fromkeys(i.layer for i in items)]


def _runs(items: Sequence[Item], what: str, notes: Notes) -> list[Run]:
    """A polyline that is as wide as a member is that member."""
    is_wide = [item.values.get("width", 0) >= 0.08 for item in items]
    wide = [item for item, own in zip(items, is_wide, strict=True) if own]
    runs = [Run(shapely.LineString(shapely.get_coordinates(item.shape)), item.values["width"]) for item in wide]
    return runs + runs_of([item.shape for item, own in zip(items, is_wide, strict=True) if not own], what, notes)


def _section(run: Run, layer: str, texts: Sequence[Item], notes: Notes) -> dict[str, Any]:
    """Take the depth from the nearest label that has the beam's width. A centreline's label has the width first."""
    near = [
        text for text in texts if text.layer in ("", "beams") and text.shape.dwithin(run.line, run.width / 2 + _BESIDE)
    ]
    for words in [
        *(text.values["words"] for text in sorted(near, key=lambda text: text.shape.distance(run.line))),
        layer,
    ]:
        sides = labels.section_in(words)
        for width, depth in (sides, sides[::-1]) if sides else ():
            if not run.width or abs(width - run.width) < 0.011:
                notes.add(
                    f"Assumed from their labels that beams are {1000 * width:g} wide and {1000 * depth:g} deep",
                    run.line,
                )
                return {"width": run.width or width, "depth": depth}
    return {"width": run.width} if run.width else {}


def _regions(items: Sequence[Item], what: str, notes: Notes, lines_too: bool = False) -> list[Item]:
    """Return the regions on each layer, the largest first, so that one within another comes after it."""
    found = []
    for layer, own in _by_layer(items):
        closed = enclosed([item.shape for item in own], what, notes)
        found += [Item(closed.regions[index], {}, layer) for index in once_each(closed.regions, what, notes)]
        for line in closed.stray:
            if lines_too:
                found.append(Item(line, {}, layer))
            else:
                notes.add(f"Left out lines of {what} that close round nothing", line)
    return sorted(found, key=lambda item: -round(item.shape.area, 3))


def _loaded(items: Sequence[Item], notes: Notes) -> list[Item]:
    return _regions(items, "loads", notes, lines_too=True) + [item for item in items if item.shape.geom_type == "Point"]


def _labelled(items: Sequence[Item], texts: Sequence[Item], role: str) -> list[tuple[Item, list[str]]]:
    """Give each text to the line or point beside it, or else to the smallest region that it is in."""
    words: list[list[str]] = [[] for _ in items]
    tree = shapely.STRtree([item.shape for item in items])
    for text in (text for text in texts if text.layer in ("", role)):
        if text.layer != role and text.values["words"].strip().isdigit():  # a bare number may be anything
            continue
        near = [(items[index].shape, index) for index in tree.query(text.shape, "dwithin", distance=_BESIDE)]
        is_pressure = role == "zones" or labels.loads_in(text.values["words"], "pressure")
        own = [
            (shape.area, shape.distance(text.shape), index)
            for shape, index in near
            if (shape.contains(text.shape) if is_pressure else not shape.area)
        ]
        if own:
            words[min(own)[2]].append(text.values["words"])
    return list(zip(items, words, strict=True))
