"""Points, lines and regions as the model takes them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Annotated, Any

import numpy as np
import shapely
from numpy.typing import NDArray
from pydantic import (
    AfterValidator,
    PlainSerializer,
    TypeAdapter,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
)
from shapely import affinity

from slabmodel.basics.arcs import Curve, Via, faceted
from slabmodel.basics.errors import RequestError
from slabmodel.basics.units import LENGTH, Coordinate, Measure
from slabmodel.basics.wording import place

SNAP = 1e-3
"""Points and lines nearer than this, in m, are taken to meet."""

SQUARE_ON = 0.1
"""A line support that is skewed by less than this slope has a face across a strip."""

_SLIGHT = 0.96  # the cosine of a turn of 16 degrees

Array = NDArray[Any]
Geometry = Any
"""A shapely geometry."""

Point = tuple[Coordinate, Coordinate]


def _line(points: tuple[Point, ...]) -> tuple[Point, ...]:
    points = tuple(point for point, _ in groupby(points))
    if len(points) < 2 or shapely.LineString(points).length <= 2 * SNAP:
        raise ValueError("a line needs two different points, as [[x, y], [x, y]]")
    return points


def _ring(points: tuple[Point, ...]) -> tuple[Point, ...]:
    points = tuple(point for point, _ in groupby(points))
    if len(points) > 1 and points[0] == points[-1]:
        points = points[:-1]
    if len(points) < 3 or shapely.MultiPoint(points).convex_hull.area <= SNAP**2:
        raise ValueError("a region needs at least three corners that are not in line, as [[x, y], ...]")
    reason = shapely.is_valid_reason(shapely.Polygon(points))
    if "[" in reason:
        where = place(map(float, reason[reason.index("[") + 1 : -1].split()))
        raise ValueError(f"its sides cross or touch at {where}. List the corners in order round the edge")
    return points


_POINT: TypeAdapter[Point] = TypeAdapter(Point)


def _with_arcs(given: Any, checked: ValidatorFunctionWrapHandler) -> Any:
    given = given.as_given if isinstance(given, Curve) else given
    if not isinstance(given, list | tuple) or not any(isinstance(each, Mapping) for each in given):
        return checked(given)
    drawn = [_corner_or_via(each) for each in given]
    points, chords = faceted(drawn)
    return Curve.of(checked(points), drawn, chords)


def _corner_or_via(given: Any) -> Point | Via:
    try:
        if isinstance(given, Mapping) and list(given) == ["via"]:
            return Via(_POINT.validate_python(given["via"]))
        return _POINT.validate_python(given)
    except ValidationError:
        raise ValueError(f"expected a point [x, y] or an arc {{via = [x, y]}}, not {given!r:.60}") from None


_ARCS = WrapValidator(_with_arcs), PlainSerializer(lambda points: getattr(points, "as_given", points))
Line = Annotated[tuple[Point, ...], AfterValidator(_line), *_ARCS]
Ring = Annotated[tuple[Point, ...], AfterValidator(_ring), *_ARCS]


def as_point(value: object, what: str) -> tuple[float, float]:
    """Read a point given to a call."""
    try:
        return _POINT.validate_python(value)
    except ValidationError:
        raise RequestError(f"{what} must be a point (x, y) of finite lengths, not {value!r}.") from None


def as_lengths(value: object, what: str) -> Array:
    """Read a length, or an array of lengths, given to a call."""
    try:
        given = np.asarray(value)
        numeric = given.dtype.kind in "fiu"
        lengths = given.astype(float) if numeric else np.vectorize(LENGTH, otypes=[float])(given.astype(object))
    except ValueError as error:
        raise RequestError(f"{what}: {error}.") from None
    if not np.isfinite(lengths).all():
        raise RequestError(f"{what} holds a value that is not a finite number.")
    return lengths


def as_quantity(value: object, what: str, measure: Measure) -> float:
    """Read a quantity given to a call, which cannot be negative."""
    try:
        number = measure(value)
    except ValueError as error:
        raise RequestError(f"{what}: {error}.") from None
    if number < 0:
        raise RequestError(f"{what} cannot be negative, and it is {number:g} {measure.unit}.")
    return number


def segments(geometry: Geometry) -> Array:
    """Return the straight pieces of lines, or of polygons' edges, as (segment, end, xy)."""
    points, line = shapely.get_coordinates(list(_lines_of(geometry)), return_index=True)
    return points[np.flatnonzero(line[:-1] == line[1:])[:, None] + (0, 1)]


def _lines_of(geometry: Geometry) -> Iterator[Geometry]:
    if isinstance(geometry, shapely.Polygon):
        yield from shapely.get_rings(geometry)
    elif isinstance(geometry, shapely.LineString | shapely.Point):
        yield geometry
    else:
        for part in shapely.get_parts(geometry):
            yield from _lines_of(part)


def lengths_of(lines: Array) -> Array:
    """Return the lengths of lines (line, end, xy)."""
    return np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1)


def areas_of(geometry: Geometry) -> Geometry:
    """Return the parts of a geometry that have area."""
    return shapely.union_all([part for part in shapely.get_parts(geometry) if part.area > SNAP**2])


def second_moments(region: Geometry) -> Array:
    """Return the integrals of xx, xy and yy over a region, about its centroid, as a symmetric matrix."""
    start, end = (segments(shapely.orient_polygons(region)) - region.centroid.coords[0]).transpose(1, 0, 2)
    areas = np.einsum("nx,nx->n", left_of(start), end) / 2
    return sum(np.einsum("n,nx,ny->xy", areas, each, each) for each in (start, end, start + end)) / np.array(12)


def sharp_points(line: Geometry) -> Array:
    """Return a line's ends and its corners (point, xy), but not the slight ones between an arc's chords."""
    legs = segments(line)
    ways = unit(legs[:, 1] - legs[:, 0])
    is_corner = np.einsum("nx,nx->n", np.roll(ways, 1, axis=0), ways) < _SLIGHT
    return legs[is_corner, 0] if line.is_closed else np.vstack([legs[0, 0], legs[1:][is_corner[1:], 0], legs[-1, 1]])


_TO_THE_LEFT = np.array([-1, 1])


def left_of(direction: Array) -> Array:
    """Return vectors (..., xy) turned a quarter turn anticlockwise."""
    return direction[..., ::-1] * _TO_THE_LEFT


def unit(vectors: Array) -> Array:
    """Return vectors (..., xy) scaled to length one."""
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def meeting_of(one: Array, other: Array) -> Array:
    """Return where two straight lines (end, xy) meet when produced, which is at infinity if they are parallel."""
    way, across = one[1] - one[0], left_of(other[1] - other[0])
    slope = float(way @ across)
    return one[0] + way * float((other[0] - one[0]) @ across) / slope if slope else np.full(2, np.inf)


def axes_at(degrees: float | Array) -> Array:
    """Return x and y turned anticlockwise, as rows."""
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.array([[cos, sin], [0.0 - sin, cos]])


def bearing_of(directions: Array) -> Any:
    """Return the angles of vectors (..., xy), in degrees anticlockwise from x."""
    return np.degrees(np.arctan2(directions[..., 1], directions[..., 0]))


def placed(shape: Geometry, degrees: float, centre: Iterable[float]) -> Geometry:
    """Return a shape that is given in turned axes about a centre, in the floor's own."""
    return affinity.translate(affinity.rotate(shape, degrees, origin=(0, 0)), *centre)


def skew_of(degrees: Any) -> Any:
    """Return angles less their whole quarter turns: from -45 to 45 degrees, and at the tie, 45."""
    return degrees - 90 * ((degrees + 44.99) // 90)


def counted(counts: Array) -> tuple[Array, Array]:
    """Divide each item into its count of parts. Return each part's item, and its number within that."""
    item = np.repeat(np.arange(len(counts)), counts)
    return item, np.arange(len(item)) - (np.cumsum(counts) - counts)[item]


def groups_of(count: int, pairs: Array) -> list[list[int]]:
    """Return the indices of some items, gathered into the groups that `pairs` (2, pair) link."""
    from scipy.sparse import coo_array, csgraph

    links = coo_array((np.ones(pairs.shape[1]), tuple(pairs)), (count, count))
    group = csgraph.connected_components(links, directed=False)[1]
    return [np.flatnonzero(group == each).tolist() for each in np.unique(group)]


def inner_edges(regions: Sequence[Geometry], slab: Geometry) -> Array:
    """Return the straight lengths of some regions' edges that lie within the slab, as (line, end, xy)."""
    edges = shapely.union_all([region.boundary for region in regions]).intersection(slab.buffer(-2 * SNAP))
    joined = shapely.line_merge(shapely.multilinestrings(segments(edges)))
    return segments(shapely.simplify(joined, SNAP / 10))


def _grain(*shapes: Geometry) -> float:
    """Return a step to round coordinates to: far below any length that matters, and far above their own error."""
    largest = np.abs(np.nan_to_num(np.concatenate([shapely.bounds(each).ravel() for each in shapes]))).max(initial=1.0)
    return float(10.0 ** (np.ceil(np.log10(largest)) - 12))


def overlap(first: Geometry, second: Geometry) -> Geometry:
    """Return what regions share, for one pair or for arrays of them.

    Edges that all but coincide, as those of a turned floor do, can make a plain intersection come out whole or
    empty. One that rounds its coordinates cannot.
    """
    return shapely.intersection(_unmixed(first), _unmixed(second), grid_size=_grain(first, second))


def _unmixed(shapes: Geometry) -> Geometry:
    """Drop the stray lines and points that an earlier overlay left beside a region, or the points beside a line."""
    is_mixed = shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION
    if not np.any(is_mixed):
        return shapes
    if np.ndim(shapes):
        return np.reshape([_unmixed(each) for each in np.ravel(shapes)], np.shape(shapes))
    parts = shapely.get_parts(shapes)
    return shapely.union_all(parts[shapely.get_dimensions(parts) == shapely.get_dimensions(shapes)])


def without(first: Geometry, second: Geometry) -> Geometry:
    """Return one region less another, with the same care."""
    return areas_of(shapely.difference(_unmixed(first), _unmixed(second), grid_size=_grain(first, second)))


def cut_out(region: Geometry, hole: Geometry) -> Geometry:
    """Return a region less a hole, with its corners exactly as drawn unless that goes wrong."""
    exact, rounded = region.difference(hole), without(region, hole)
    return exact if abs(exact.area - rounded.area) < 10 * SNAP**2 + _grain(region, hole) * rounded.length else rounded


def divided(shape: Geometry, lines: Sequence[Geometry]) -> Array:
    """Return the parts that some lines cut a region into."""
    edges = shapely.union_all([shape.boundary, *lines], grid_size=_grain(shape))
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(edges)))
    return faces[shapely.contains(shape, shapely.point_on_surface(faces)) & (shapely.area(faces) > SNAP**2 / 100)]


def without_holes(region: Geometry) -> Iterator[Geometry]:
    """Yield a region in parts that have no holes, since a table takes a single ring."""
    _, low, _, high = region.bounds
    across = [shapely.Polygon(ring).representative_point().x for ring in region.interiors]
    yield from (
        divided(region, [shapely.LineString([(x, low - 1), (x, high + 1)]) for x in across]) if across else [region]
    )
