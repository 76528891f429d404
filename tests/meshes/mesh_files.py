"""Mesh files for the tests, and the shapes that are read from them."""

import meshio
import numpy as np
import shapely

import slabwright as sw
from meshes.triangles.gmsh_model import gmsh_model

TABLES = {"concrete": {"E": 30000, "nu": 0.3, "unit_weight": 25}, "slab": {"thickness": 0.2}}
RIGIDITY = 30e6 * 0.2**3 / 12 / (1 - 0.3**2)
WHOLE, WEST, EAST = shapely.box(0, 0, 6, 4), shapely.box(0, 0, 3, 4), shapely.box(3, 0, 6, 4)


def squares(count):
    points = [(x, y, 0.0) for y in range(count + 1) for x in range(count + 1)]
    corners = [x + y * (count + 1) for y in range(count) for x in range(count)]
    triangles = [t for c in corners for t in ((c, c + 1, c + count + 2), (c, c + count + 2, c + count + 1))]
    return np.array(points), np.array(triangles)


def panel_by_gmsh(path, size=1.0, order=1, partitions=0, degrees=0, **options):
    """The WHOLE slab, with groups that overlap and that hold reversed members. `options` are gmsh's, of Mesh."""
    with gmsh_model() as gmsh:
        shapes = gmsh.model.geo
        for x, y in turned([(0, 0), (3, 0), (6, 0), (6, 4), (3, 4), (0, 4)], degrees):
            shapes.addPoint(x, y, 0)
        shapes.addPoint(20, 20, 0)  # as the centre of an arc is, on no surface
        for ends in [(1, 2), (2, 3), (3, 4), (5, 4), (5, 6), (6, 1), (2, 5)]:
            shapes.addLine(*ends)
        shapes.addPlaneSurface([shapes.addCurveLoop([1, 7, 5, 6])])
        shapes.addPlaneSurface([shapes.addCurveLoop([2, 3, -4, -7])])
        shapes.addPhysicalGroup(2, [1, -2], 1, "slab")
        shapes.addPhysicalGroup(2, [2], 2, "east")
        shapes.addPhysicalGroup(2, [-1], 7)
        shapes.addPhysicalGroup(1, [1, 2, 3, -4, 5, 6], 1, "rim")
        shapes.addPhysicalGroup(1, [-4, 5], 3, "north")
        shapes.addPhysicalGroup(1, [7], 7)
        shapes.addPhysicalGroup(0, [2, 5], 9, "posts")
        shapes.synchronize()
        for name, value in {"MeshSizeMax": size, **options}.items():
            gmsh.option.setNumber(f"Mesh.{name}", value)
        gmsh.model.mesh.generate(2)
        gmsh.model.mesh.setOrder(order)
        if partitions:
            gmsh.model.mesh.partition(partitions)
        gmsh.write(str(path))
    return path


def panel_by_meshio(path, **options):
    """The WHOLE slab, in 32 triangles."""
    points, triangles = squares(4)
    meshio.Mesh(points * [1.5, 1, 1], [("triangle", triangles.astype(np.int32))]).write(path, **options)
    return path


def turned(points, degrees):
    x_and_y = np.asarray(points)[..., :2] @ [1, 1j] * np.exp(1j * np.radians(degrees))
    return np.stack([x_and_y.real, x_and_y.imag], axis=-1)


def written(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(text)
    return path


def slab_of(path):
    slab = sw.from_mesh(path, **TABLES).slab
    return shapely.Polygon(slab.outline, slab.openings)


def region_of(path, group):
    zones = sw.from_mesh(path, **TABLES, zones=[{"group": group, "thickness": 0.3}]).zones
    return shapely.union_all([shapely.Polygon(zone.region) for zone in zones])


def line_of(path, group):
    loads = sw.from_mesh(path, **TABLES, loads=[{"case": "Q", "group": group, "line_load": 1}]).loads
    return shapely.union_all([shapely.LineString(load.line) for load in loads])


def is_same(found, expected, within=1e-9):
    """Say whether two shapes have the same corners, area and length."""
    sizes = abs(found.area - expected.area) + abs(found.length - expected.length)
    return shapely.hausdorff_distance(found, expected) < within and sizes < 100 * within


def navier(a, b, pressure=5):
    """The deflection at the middle of a simply supported plate (Timoshenko and Woinowsky-Krieger, section 28)."""
    m, n = np.meshgrid(np.arange(1, 200, 2), np.arange(1, 200, 2))
    terms = (-1.0) ** ((m + n) // 2 - 1) / (m * n * (m**2 / a**2 + n**2 / b**2) ** 2)
    return 16 * pressure / (np.pi**6 * RIGIDITY) * terms.sum()
