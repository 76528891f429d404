"""What is drawn over a field or a plan, as plain geometry."""

from collections.abc import Sequence

import numpy as np
import shapely

from slabmodel.basics.shapes import Array, Geometry, axes_at, left_of, segments
from slabmodel.layout.panels import Panel
from slabmodel.plan.plan import Plan

INK, GREY, FAINT = "#1d2329", "#5b6670", "#9aa4ad"
SOIL = "#a6763c"
SAGGING, HOGGING, LOADED = "#2166ac", "#b2182b", "#1b7837"


def extent(plan: Plan) -> float:
    """Return the floor's greater dimension."""
    return float(np.ptp(np.reshape(plan.slab.bounds, (2, 2)), axis=0).max())


def relief(plan: Plan) -> float:
    """Return the size at which the greatest deflection is drawn, so that one panel does not hide the next."""
    return float(min(extent(plan) / 22, np.sqrt(shapely.area(plan.panels.shapes).max()) / 4))


def triangles(shapes: Sequence[Geometry]) -> Array:
    """Return triangles (triangle, corner, xy) that fill some polygons."""
    parts = shapely.get_parts(shapely.constrained_delaunay_triangles(shapes))
    return shapely.get_coordinates(parts).reshape(-1, 4, 2)[:, :3]


def solids(plan: Plan) -> list[Geometry]:
    """Return the outlines of columns, walls and idealised supports."""
    least = extent(plan) / 250
    shapes = [column.head for column in plan.columns]
    for bearing in (bearing for bearing in plan.bearings if bearing.vertical):
        if bearing.is_point:
            shapes.append(bearing.shape.buffer(3 * least))
        else:
            shapes.append(bearing.shape.buffer(bearing.width / 2 or least, cap_style="flat", join_style="mitre"))
    return shapes


def beam_outlines(plan: Plan) -> Geometry:
    """Return the faces of the beams' webs."""
    least = extent(plan) / 150
    webs = [b.shape.buffer((b.table.width or least) / 2, cap_style="flat", join_style="mitre") for b in plan.beams]
    return shapely.union_all(webs)


def thickness_lines(plan: Plan) -> Geometry:
    """Return the edges of zones and drops."""
    return shapely.union_all([region.boundary for region in plan.thickness.regions]).intersection(plan.slab)


def hatching(plan: Plan, panels: tuple[Panel, ...]) -> Geometry:
    """Return the outline of some panels, with diagonal lines across them."""
    region = shapely.union_all([plan.panels.shapes[plan.panels.names.index(panel)] for panel in panels])
    x0, y0, x1, y1 = plan.slab.bounds
    starts = np.arange(x0 - (y1 - y0), x1, extent(plan) / 28)
    lines = shapely.MultiLineString([[(x, y0), (x + y1 - y0, y1)] for x in starts])
    return shapely.GeometryCollection([lines.intersection(region), region])


def joint_lines(plan: Plan) -> Geometry:
    """Return the joints on the slab, each as two lines close together, and a ring at each pinned end of a beam."""
    gap = extent(plan) / 400
    lines = [
        line.offset_curve(side * gap).intersection(plan.slab.buffer(2 * gap))
        for line in plan.releases
        for side in (-1, 1)
    ]
    for beam in plan.beams:
        clear = shapely.get_coordinates(beam.shape.difference(shapely.union_all([each.head for each in plan.columns])))
        for end, at in zip(beam.table.ends, shapely.get_coordinates(beam.shape)[[0, -1]], strict=True):
            if end == "pinned" and len(clear):
                lines.append(shapely.Point(clear[np.linalg.norm(clear - at, axis=1).argmin()]).buffer(4 * gap).exterior)
    return shapely.GeometryCollection(lines)


def rib_lines(plan: Plan) -> Geometry:
    """Return lines at the ribs' spacing and bearing. The model does not say just where each rib is."""
    lines = []
    for part, _ in plan.plate_thickness.parts(plan.slab) if any(plan.thickness.ribs) else ():
        zone = plan.plate_thickness.ribbed_at(shapely.get_coordinates(part.representative_point()))[0]
        if zone >= 0 and (ribs := plan.thickness.ribs[zone]):
            centre, reach = np.array(plan.slab.centroid.coords[0]), 1.5 * extent(plan)
            offsets = ribs.table.spacing * np.arange(-(count := int(reach / ribs.table.spacing)), count + 1)
            for along in axes_at(ribs.table.angle)[ribs.runs]:
                ends = centre + offsets[:, None, None] * left_of(along) + np.outer([-reach, reach], along)
                lines += list(shapely.linestrings(segments(shapely.multilinestrings(ends).intersection(part))))
    return shapely.MultiLineString(lines)


def bed_outlines(plan: Plan) -> Geometry:
    """Return the edges of the beds."""
    return shapely.union_all([bed.shape.boundary for bed in plan.beds])
