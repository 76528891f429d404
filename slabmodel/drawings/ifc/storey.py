"""The floor at one storey of an IFC file. Its supports are found by height, wherever they are filed."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from slabmodel.basics.errors import ModelError
from slabmodel.basics.shapes import Geometry, segments
from slabmodel.drawings.ifc.elements import Building, Element
from slabmodel.drawings.ifc.loading import load_building
from slabmodel.drawings.ifc.slabs import AT_STOREY, Piece, pieces_of, slabs_at
from slabmodel.drawings.sketch import IncompleteDrawingError, Item, Sketch
from slabmodel.drawings.tracing.centrelines import Run, note_what_is_lost, runs_within
from slabmodel.drawings.tracing.columns import sides_of

_TOUCHING = 0.05  # m
_SHORT = 0.65  # m: a column or a structural wall that stops no further than this below the slab was meant to reach it
_LEAST_HEIGHT = 0.9  # m
_WIDEST = 3.0  # m


def read_ifc(path: Path, storey: str | None, window: Geometry | None) -> Sketch:
    """Return one storey, within a window in m. The physical model is read if it has a slab there."""
    building = load_building(path)
    name = _chosen(building, storey)
    elements = _view(building, name)
    if window is not None:
        elements = [
            each
            for each in elements
            if window.covers(each.plan) or (each.kind != "slab" and window.intersects(each.plan))
        ]
    sketch = Sketch(f"{path.stem}, {name}", contents=_contents(building))
    if not (slabs := slabs_at(elements, name, building.storeys)):
        raise ModelError("window: no slab of that storey is wholly in it. For IFC it is in m.")
    _Storey(sketch, building, elements, pieces_of(slabs, sketch.notes)).read(slabs)
    for what in dict.fromkeys(what for filed, what in building.unread if filed in ("", name, _below(building, name))):
        sketch.notes.add("Left out, of this storey or the one below; add any load that they bring", what)
    return sketch


def _view(building: Building, storey: str) -> list[Element]:
    views = building.physical, building.analytical
    return next((view for view in views if slabs_at(view, storey, building.storeys)), [])


def _below(building: Building, storey: str) -> str:
    names = list(building.storeys)
    return names[max(names.index(storey) - 1, 0)]


def _contents(building: Building) -> str:
    lines = []
    for name, level in building.storeys.items():
        area = shapely.union_all([each.plan for each in slabs_at(_view(building, name), name, building.storeys)]).area
        lines.append(f"\n  {name}: at {level:.4g} m, with {f'{area:.1f} m² of' if area else 'no level'} slab")
    return "Its storeys are:" + "".join(lines) if lines else "It has no storeys. Export it with its levels."


def _chosen(building: Building, storey: str | None) -> str:
    usable = [name for name in building.storeys if _view(building, name)]
    named = [name for name in building.storeys if name.casefold() == str(storey).strip().casefold()]
    if len(found := usable if storey is None else [name for name in named if name in usable]) == 1:
        return found[0]
    if not usable:
        cause = "it has no level concrete slab."
    elif storey is None:
        cause = "it has several storeys. Name one."
    else:
        cause = f"the storey {storey!r} has no level concrete slab." if named else f"it has no storey {storey!r}."
    raise IncompleteDrawingError(f"{cause} {_contents(building)}", [{"storey": name} for name in usable])


class _Storey:
    """Sorts the elements by how they meet the slab."""

    def __init__(self, sketch: Sketch, building: Building, elements: Sequence[Element], pieces: list[Piece]) -> None:
        self.sketch, self.notes, self.pieces = sketch, sketch.notes, pieces
        self.main = max(pieces, key=lambda piece: piece.shape.area)
        self.levels = np.array(list(building.storeys.values()))
        self.extent = shapely.union_all([piece.shape for piece in pieces]).convex_hull.buffer(1.0)
        near = (each for each in elements if each.bottom < self.main.top + 1 and each.top > self.main.soffit - 2)
        self.elements = [each for each in near if self.extent.intersects(each.plan)]
        top = self.main.top
        self.above = [
            (each, each.section(max(each.bottom, top) + 0.1))
            for each in self.elements
            if each.kind in ("wall", "column") and each.bottom <= top + _SHORT and each.top >= top + _LEAST_HEIGHT
        ]
        self.beams: list[Piece] = []

    def read(self, slabs: Sequence[Element]) -> None:
        for piece in self.pieces:
            self.sketch.slabs.append(Item(piece.shape, {"thickness": round(piece.top - piece.soffit, 3)}))
            if abs(piece.top - self.main.top) > _TOUCHING:
                self.notes.add("Assumed no step where pieces of slab are at other levels", piece.shape)
        for each in self.elements:
            self.sketch.backdrop += list(segments(each.plan)) if each.bottom < self.main.top else []
            if each.kind == "slab" and not any(each is slab for slab in slabs):
                self.notes.add(
                    "Left out slabs that slope, are thin, are not concrete, or are at another level", each.name
                )
            elif each.kind == "beam":
                self._beam(each)
        for each in (each for each in self.elements if each.kind in ("wall", "column")):
            self._upright(each)
        held = shapely.union_all(
            [
                item.shape.buffer(_TOUCHING + item.values.get("thickness", 0) / 2)
                for item in (*self.sketch.columns, *self.sketch.walls)
            ]
        )
        for each, foot in self.above:
            if foot.intersection(held).area < foot.area / 2 and any(foot.intersects(own.shape) for own in self.pieces):
                self.notes.add(f"Left out {each.kind}s that stand on the slab with none below; add their loads", foot)

    def _piece_at(self, plan: Geometry) -> Piece:
        """Return the lowest slab over or beside a shape."""
        return min(self.pieces, key=lambda piece: (round(piece.shape.distance(plan), 2), piece.soffit))

    def _beam(self, beam: Element) -> None:
        plan = beam.plan
        piece = self._piece_at(plan)
        if beam.top < piece.soffit - _TOUCHING or beam.bottom > piece.top - _TOUCHING:
            if piece.soffit - _SHORT < beam.top and beam.bottom < piece.top + _TOUCHING:
                self.notes.add("Left out beams that are not cast with the slab", plan)
            return
        web = beam.section(beam.bottom + 0.35 * (beam.top - beam.bottom))
        runs = self._runs(beam, web)
        if beam.material not in ("concrete", "unknown") or any(run.width < 0.08 for run in runs) or not runs:
            self.notes.add("Left out beams that are not of solid concrete, though they may carry the slab", plan)
            return
        depth = max(beam.top, piece.top) - min(beam.bottom, piece.soffit)
        if beam.top > piece.top + _TOUCHING:
            self.notes.add("Assumed that upstand beams act as downstands of the same depth", plan)
        self.beams.append(Piece(plan, beam.bottom, beam.top))
        self.sketch.beams += [Item(run.line, {"width": run.width, "depth": round(depth, 3)}) for run in runs]

    def _runs(self, element: Element, outline: Geometry) -> list[Run]:
        if element.axis is not None:
            return [Run(element.axis, round(element.width, 4))]
        runs = [run for part in shapely.get_parts(outline) for run in _runs_of_one(part)]
        note_what_is_lost(outline, runs, f"{element.kind}s", self.notes)
        return runs

    def _upright(self, element: Element) -> None:
        piece = self._piece_at(element.plan)
        if element.bottom > piece.soffit - _LEAST_HEIGHT:
            return
        head = element.section(min(element.top, piece.soffit) - _TOUCHING)
        soffit = min([piece.soffit, *(beam.soffit for beam in self.beams if beam.shape.dwithin(head, _TOUCHING))])
        if not self._bears(element, head, soffit - element.top):
            return
        values = self._storeys(element, head)
        shaft = element.section((element.bottom + min(element.top, soffit)) / 2)
        if element.kind == "wall":
            if shaft.area < 0.7 * head.area:
                self.notes.add("Assumed that walls carry the slab across their doors and windows", head)
            self.sketch.walls += [
                Item(run.line, {"thickness": run.width, **values}) for run in self._runs(element, head)
            ]
            return
        if shaft.area < 0.9 * head.area:
            self.notes.add("Left out the heads of columns that widen at the top; give each a capital", head)
            head = shapely.transform(
                shaft, lambda points: points + np.subtract(head.centroid.coords, shaft.centroid.coords)
            )
        self.sketch.columns.append(Item(head if element.material != "steel or timber" else sides_of(head)[0], values))

    def _bears(self, element: Element, head: Geometry, gap: float) -> bool:
        what = f"{element.kind}s"
        is_structural = element.material == "concrete" or element.is_bearing is True
        if element.material == "lining" or (element.is_bearing is False and not is_structural):
            self.notes.add(f"Left out {what} below that are not structural", head)
            return False
        if gap > (_SHORT if is_structural or element.kind == "column" else _TOUCHING):
            if gap < 2 * _SHORT:
                self.notes.add(f"Left out {what} that stop short of the slab", head)
            return False
        if gap > _TOUCHING:
            self.notes.add(f"Assumed that {what} that stop up to {1000 * _SHORT:g} mm short of the slab reach it", head)
        if element.is_bearing is False:
            self.notes.add(f"Assumed that concrete {what} carry the slab, though they are flagged as not bearing", head)
        elif not is_structural and element.kind == "wall":
            self.notes.add("Assumed that walls carry the slab, though they are neither concrete nor flagged so", head)
        return True

    def _storeys(self, element: Element, head: Geometry) -> dict[str, Any]:
        """Return the heights to the next levels down and up, or to the member's own ends if those are nearer."""
        if element.material in ("masonry", "steel or timber"):
            self.notes.add(f"Assumed that {element.kind}s of {element.material} take no moment", head)
            return {"rotation": "free"}
        top = self.main.top
        values = {"below": round(top - self._level(element.bottom, self.levels[self.levels < top - 2 * AT_STOREY]), 3)}
        over = [
            each
            for each, foot in self.above
            if each.kind == element.kind
            and each.material in ("concrete", "unknown")
            and foot.intersection(head).area >= 0.5 * head.area
        ]
        if over:
            end = max(each.top for each in over)
            values["above"] = round(-self._level(-end, -self.levels[self.levels > top + 2 * AT_STOREY]) - top, 3)
        return values

    @staticmethod
    def _level(end: float, levels: Any) -> float:
        """Return the highest of some levels that a member reaches down to or nearly, or else its own end."""
        return (
            float(levels[levels >= end - AT_STOREY].max(initial=-np.inf)) if (levels >= end - AT_STOREY).any() else end
        )


def _runs_of_one(outline: Geometry) -> Iterator[Run]:
    """A straight element is its own least rectangle, however its ends are mitred."""
    box, along, across, _ = sides_of(outline)
    if (
        outline.area
        and box.area - outline.area <= 1.05 * min(along, across) ** 2
        and outline.area >= 0.6 * box.area
        and outline.convex_hull.area <= 1.02 * outline.area
    ):
        corners = shapely.get_coordinates(box)[:4]
        if np.linalg.norm(corners[1] - corners[0]) > np.linalg.norm(corners[2] - corners[1]):
            corners = np.roll(corners, 1, axis=0)
        yield Run(
            shapely.LineString([corners[:2].mean(axis=0), corners[2:].mean(axis=0)]), round(min(along, across), 4)
        )
    elif outline.area:
        yield from runs_within(outline, _WIDEST)
