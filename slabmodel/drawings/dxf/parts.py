"""A floor's parts from the shapes on each role's layers, with the values that their labels give."""

from collections.abc import Sequence
from typing import Any

import shapely

from slabmodel.drawings.dxf import labels
from slabmodel.drawings.dxf.members import column_outlines, runs_of
from slabmodel.drawings.dxf.slab import slab_of
from slabmodel.drawings.sketch import Item, Notes, Sketch
from slabmodel.drawings.tracing.centrelines import Run
from slabmodel.drawings.tracing.regions import enclosed, once_each

_BESIDE = 0.6  # m from a beam's face, within which a label is its own


def trace(sketch: Sketch, drawn: dict[str, list[Item]], texts: list[Item]) -> None:
    """Add to a sketch what is drawn, in m and by role. A text's `layer` is its role, if it has one."""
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
