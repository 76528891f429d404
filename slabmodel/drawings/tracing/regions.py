"""The regions that some lines enclose, though they may be loose, repeated, or not quite closed."""

from collections.abc import Sequence
from typing import NamedTuple

import shapely

from slabmodel.basics.shapes import SNAP, Geometry
from slabmodel.drawings.sketch import Notes
from slabmodel.drawings.tracing.crowding import check_spread, near_pairs
from slabmodel.drawings.tracing.gaps import GAP, with_gaps_closed


class Enclosed(NamedTuple):
    """The regions that were drawn `whole`, the `faces` between loose lines, and the `stray` lines round none."""

    whole: list[Geometry]
    faces: list[Geometry]
    stray: list[Geometry]

    @property
    def regions(self) -> list[Geometry]:
        """All the regions."""
        return self.whole + self.faces


def enclosed(shapes: Sequence[Geometry], what: str, notes: Notes) -> Enclosed:
    """Return what some polygons and lines enclose. A loose line may end on a polygon."""
    check_spread(shapes)
    lines = with_gaps_closed(shapes, what, notes)
    whole = [part for each in shapes if each.geom_type == "Polygon" for part in _sound(each, what, notes)]
    if not lines:
        return Enclosed(whole, [], [])
    edges = shapely.union_all([shapely.Polygon(), *(each.boundary for each in whole)])
    on_edges = edges.buffer(SNAP, quad_segs=2)
    loose = [line for line in lines if not on_edges.covers(line)]
    noded = shapely.union_all([edges, *loose], grid_size=SNAP / 1000)
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(noded)))
    faces = [face for face in faces if face.area > SNAP * face.length and not on_edges.covers(face.exterior)]
    used = shapely.union_all([edges, *(face.boundary for face in faces)]).buffer(2 * SNAP, quad_segs=2)
    stray = shapely.get_parts(shapely.line_merge(shapely.union_all(loose, grid_size=SNAP / 1000).difference(used)))
    return Enclosed(whole, faces, [line for line in stray if line.length > 2 * GAP])


def _sound(polygon: Geometry, what: str, notes: Notes) -> list[Geometry]:
    if not polygon.is_valid:
        notes.add(f"Assumed that {what} whose sides cross cover all that they enclose", polygon.envelope)
        polygon = shapely.make_valid(polygon, method="structure", keep_collapsed=False)
    return [part for part in shapely.get_parts(polygon) if part.area > SNAP * part.length]


def solid(region: Geometry) -> Geometry:
    """Return a polygon with its holes filled."""
    return shapely.Polygon(region.exterior)


def width_of(region: Geometry) -> float:
    """Return the diameter of the largest circle in a region."""
    return 2 * float(shapely.maximum_inscribed_circle(region, max(region.length / 4000, 1e-12)).length)


def are_alike(one: Geometry, other: Geometry) -> bool:
    """Whether two regions are the same one, drawn twice."""
    return bool(
        one.intersects(other) and one.symmetric_difference(other).area <= GAP / 3 * min(one.length, other.length)
    )


def once_each(regions: Sequence[Geometry], what: str, notes: Notes) -> list[int]:
    """Return the indices of the regions that repeat no earlier one."""
    repeats = set[int]()
    for index, earlier in near_pairs(regions, 0.0).T.tolist():
        if earlier < index and not repeats & {index, earlier} and are_alike(regions[index], regions[earlier]):
            notes.add(f"Merged {what} that are drawn more than once", regions[index])
            repeats.add(index)
    return [index for index in range(len(regions)) if index not in repeats]
