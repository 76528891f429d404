"""The lines that a mesh must follow, and the faces between them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from meshes.outlines.arrangement import arrange
from slabmodel.basics.errors import MeshError
from slabmodel.basics.shapes import SNAP, Array, Geometry, segments
from slabmodel.basics.wording import place
from slabmodel.plan.plan import Plan

_ROUND = 9  # more corners than this are the facets of a round column, which are ours to move


@dataclass(frozen=True)
class Traces:
    """Where the slab's edge, the bearings and the beams run once joined: each as (piece, end, xy)."""

    edge: Array
    bearings: tuple[Array, ...]
    beams: tuple[Array, ...]
    beam_legs: tuple[Array, ...]  # the leg that each piece of a beam belongs to
    releases: tuple[Array, ...]
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Layout:
    """A floor ready for meshing, measured from `origin` so that survey coordinates lose no digits."""

    origin: Array
    points: Array  # (point, xy)
    edges: Array  # (edge, end), those on the slab only
    faces: Array  # shapely polygons
    spots: Array  # points that must be vertices though no edge may end there
    traces: Traces


def layout_of(plan: Plan, extra: Sequence[Geometry] = ()) -> Layout:
    """Return the joined lines of a floor, and any `extra` that the mesh should follow."""
    origin = np.array(plan.slab.bounds[:2])
    footprints = [column.footprint for column in plan.columns]
    fixed = [bearing.shape for bearing in plan.bearings]
    ranks: list[Sequence[Geometry]] = [[plan.slab], fixed, [beam.shape for beam in plan.beams], footprints]
    ranks += [plan.releases, [*plan.plate_thickness.regions, *(bed.shape for bed in plan.beds)]]
    ranks += [_grid_lines(plan), _load_shapes(plan), list(extra)]
    network = arrange(ranks, origin)
    points, edges = network.points, network.edges
    edge = network.trace(0)[0]
    slab = shapely.transform(plan.slab, lambda xy: xy - origin)
    lines = shapely.linestrings(points[edges])
    faces = shapely.get_parts(shapely.polygonize(lines))
    faces = faces[shapely.contains(_enclosed(edge, slab), shapely.point_on_surface(faces))]
    if not len(faces):
        raise MeshError("The slab is too narrow to mesh. Check its outline, which is in m.")
    tree = shapely.STRtree(faces)
    on_slab = np.unique(tree.query(shapely.centroid(lines), "dwithin", distance=1e-9)[0])
    bearings = [network.trace(1 + index)[0] for index in range(len(fixed))]
    beams = [network.trace(1 + len(fixed) + index) for index in range(len(plan.beams))]
    first_column = 1 + len(fixed) + len(plan.beams)
    rounded = [first_column + i for i, each in enumerate(footprints) if shapely.get_num_coordinates(each) > _ROUND]
    said = _said(network.moves[~np.isin(network.moves[:, 0], rounded)], origin)
    releases = tuple(network.trace(first_column + len(footprints) + index)[0] for index in range(len(plan.releases)))
    traces = Traces(edge, tuple(bearings), tuple(t for t, _ in beams), tuple(legs for _, legs in beams), releases, said)
    spots = np.array(sorted(set(network.spots.values())), dtype=int)
    return Layout(origin, points, edges[on_slab], faces, spots, traces)


def _said(moves: Array, origin: Array) -> tuple[str, ...]:
    """Say where the drawing was changed."""
    places = list(dict.fromkeys(place(point + origin) for point in moves[np.argsort(-moves[:, 3]), 1:3]))
    if not places:
        return ()
    more = f" and {len(places) - 3} more" if len(places) > 3 else ""
    return (
        f"Points and lines within {1000 * SNAP:g} mm of each other were snapped together, moving by up to "
        f"{1000 * moves[:, 3].max():.2g} mm, at {', '.join(places[:3])}{more}.",
    )


def _enclosed(edge: Array, slab: Geometry) -> Geometry:
    """Return the slab as its joined edge bounds it, which may differ from the drawing by a millimetre."""
    regions = shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(shapely.linestrings(edge)))))
    enclosed = shapely.union_all(regions[shapely.area(shapely.intersection(regions, slab)) > shapely.area(regions) / 2])
    shapely.prepare(enclosed)
    return enclosed


def exact_traces(plan: Plan, origin: Array) -> Traces:
    """Return the traces as drawn, for a mesh that was made elsewhere."""
    bearings = [np.array([[b.centre] * 2]) if b.is_point else segments(b.shape) for b in plan.bearings]
    return Traces(
        segments(plan.slab) - origin,
        tuple(trace - origin for trace in bearings),
        tuple(beam.legs - origin for beam in plan.beams),
        tuple(np.arange(len(beam.legs)) for beam in plan.beams),
        tuple(segments(line) - origin for line in plan.releases),
    )


def _grid_lines(plan: Plan) -> list[Geometry]:
    if plan.given_grid is None:
        return []
    (xs, ys), (x0, y0, x1, y1) = plan.given_grid.lines, plan.slab.bounds
    bounds = np.array([shape.bounds for shape in plan.panels.shapes])
    lines = [[(x, y0), (x, y1)] for x in xs if np.isclose(bounds[:, ::2], x, rtol=0).any()]
    lines += [[(x0, y), (x1, y)] for y in ys if np.isclose(bounds[:, 1::2], y, rtol=0).any()]
    return [shapely.LineString(line) for line in lines]


def _load_shapes(plan: Plan) -> list[Geometry]:
    """Loads need not lie on mesh lines, but sections beside them balance exactly only if they do."""
    shapes = []
    for load in plan.loads:
        if load.region:
            shapes.append(shapely.Polygon(load.region))
        elif load.line:
            shapes.append(shapely.LineString(load.line))
        elif load.force is not None:
            shapes.append(shapely.Point(load.at))
    return list(dict.fromkeys(shapes))
