"""Fills a layout's faces with triangles, using gmsh."""

from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from meshes.outlines.layout import Layout
from meshes.outlines.sizing import GROWTH, Sizes
from meshes.triangles.gmsh_model import gmsh_model
from slabmodel.basics.errors import MeshError
from slabmodel.basics.shapes import Array
from slabmodel.basics.wording import place

_TRIANGLE = 2


def triangulate(layout: Layout, sizes: Sizes) -> tuple[Array, Array, Array]:
    """Return points (point, xy), triangles (triangle, corner) and the face of each triangle."""
    with gmsh_model() as gmsh:
        try:
            used = _draw(gmsh.model, layout)
            _grade(gmsh.model.mesh.field, sizes, used)
            gmsh.model.mesh.generate(2)
        except Exception as error:  # gmsh raises nothing narrower
            raise MeshError(f"gmsh failed: {error}. Look for lines that nearly meet, or slivers.") from error
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        by_face = [gmsh.model.mesh.getElementsByType(_TRIANGLE, tag + 1)[1] for tag in range(len(layout.faces))]
    everywhere = np.zeros((int(tags.max()) + 1, 2))
    everywhere[tags] = coordinates.reshape(-1, 3)[:, :2]
    kept, triangles = np.unique(np.concatenate(by_face), return_inverse=True)
    points, triangles = everywhere[kept], triangles.reshape(-1, 3)
    face = np.repeat(np.arange(len(by_face)), [len(corners) // 3 for corners in by_face])
    _check_cover(layout, points[triangles], face)
    return points, triangles, face


def _draw(model: Any, layout: Layout) -> Array:
    """Draw the layout, with gmsh's tags one more than our numbers. Return the points used."""
    used = np.union1d(layout.edges, layout.spots).astype(int)
    for number in used:
        model.geo.addPoint(*layout.points[number], 0, tag=number + 1)
    line_of: dict[tuple[int, int], int] = {}
    for tag, (start, end) in enumerate(layout.edges.tolist(), start=1):
        model.geo.addLine(start + 1, end + 1, tag)
        line_of[start, end], line_of[end, start] = tag, -tag
    number_of = {tuple(point): number for number, point in enumerate(layout.points.tolist())}
    loose = set(range(1, len(layout.edges) + 1))
    for tag, face in enumerate(layout.faces, start=1):
        rings = [[number_of[point] for point in ring.coords] for ring in shapely.get_rings(face)]
        loops = [[line_of[ends] for ends in pairwise(ring)] for ring in rings]
        model.geo.addPlaneSurface([model.geo.addCurveLoop(loop) for loop in loops], tag)
        loose -= {abs(line) for loop in loops for line in loop}
    model.geo.synchronize()
    faces = shapely.STRtree(layout.faces)
    for tag in sorted(loose):
        middle = shapely.Point(layout.points[layout.edges[tag - 1]].mean(axis=0))
        model.mesh.embed(1, [tag], 2, faces.nearest(middle) + 1)
    for number in np.setdiff1d(layout.spots, layout.edges):
        model.mesh.embed(0, [number + 1], 2, faces.nearest(shapely.Point(layout.points[number])) + 1)
    return used


def _grade(field: Any, sizes: Sizes, used: Array) -> None:
    """Let the size grow with distance from each graded point. Points of like size share one field."""
    steps = np.round(2 * np.log2(sizes.general / sizes.at_points[used]))
    general = field.add("MathEval")
    field.setString(general, "F", repr(float(sizes.general)))
    limits = [general]
    for step in np.unique(steps[steps > 0]):
        size = sizes.general / 2 ** (step / 2)
        distance, limit = field.add("Distance"), field.add("Threshold")
        field.setNumbers(distance, "PointsList", used[steps == step] + 1)
        reach = (sizes.general - size) / GROWTH
        settings = {
            "InField": distance,
            "SizeMin": size,
            "SizeMax": sizes.general,
            "DistMin": 0,
            "DistMax": reach,
        }
        for name, value in settings.items():
            field.setNumber(limit, name, value)
        limits.append(limit)
    smallest = field.add("Min")
    field.setNumbers(smallest, "FieldsList", limits)
    field.setAsBackgroundMesh(smallest)


def _check_cover(layout: Layout, corners: Array, face: Array) -> None:
    """Refuse a mesh that leaves part of a face bare, or has a triangle with no area."""
    areas = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 2
    covered = np.bincount(face, areas, len(layout.faces))
    wrong = ~np.isclose(covered, shapely.area(layout.faces), rtol=1e-7, atol=1e-10)
    wrong[face[areas < 1e-14]] = True
    if wrong.any():
        where = layout.faces[wrong][0].representative_point().coords[0] + layout.origin
        raise MeshError(f"gmsh could not fill the slab near {place(where)}. Look for lines that nearly meet.")
