"""Users' meshes in, and ours out."""

import meshio
import numpy as np
import pytest
from floors import EXAMPLES
from mesh_files import squares
from pytest import approx

import slabwright as sw
from meshes.triangles.gmsh_model import gmsh_model

MODEL = """
mesh = 'meshes\\strip.msh'
concrete = {E = 30000, nu = 0, unit_weight = 25}
slab = {thickness = 0.2}
zones = [{group = "Thick", thickness = 0.4}]
supports = [{group = "ends", kind = "simple"}]
loads = [{case = "Q", group = "middle", line_load = 10}]
"""
CONCRETE = {"concrete": sw.Concrete(fc=32), "slab": sw.Slab(thickness=0.2)}


def strip_by_gmsh(path, version=4.1, binary=0, order=1):
    """A slab 6 m by 2 m, in halves that meet at x = 3."""
    path.parent.mkdir(exist_ok=True)
    with gmsh_model() as gmsh:
        shapes = gmsh.model.occ
        shapes.fragment([(2, shapes.addRectangle(0, 0, 3.2, 3, 2))], [(2, shapes.addRectangle(3, 0, 3.2, 3, 2))])
        shapes.synchronize()

        def at(dimension, low, high):
            return [
                tag for _, tag in gmsh.model.getEntitiesInBoundingBox(low - 0.1, -1, 0, high + 0.1, 3, 4, dimension)
            ]

        gmsh.model.addPhysicalGroup(2, at(2, 0, 6), name="slab")
        gmsh.model.addPhysicalGroup(2, at(2, 3, 6), name="thick")
        gmsh.model.addPhysicalGroup(1, at(1, 0, 0) + at(1, 6, 6), name="ends")
        gmsh.model.addPhysicalGroup(1, at(1, 3, 3), name="middle")
        for name, value in {"MeshSizeMax": 0.5, "MshFileVersion": version, "Binary": binary}.items():
            gmsh.option.setNumber(f"Mesh.{name}", value)
        gmsh.model.mesh.generate(2)
        gmsh.model.mesh.setOrder(order)
        gmsh.write(str(path))
    return path


@pytest.mark.parametrize("options", [{}, {"version": 2.2}, {"binary": 1}, {"order": 2}], ids=str)
def test_groups_become_supports_zones_and_loads(tmp_path, options):
    strip_by_gmsh(tmp_path / "meshes/strip.msh", **options)
    (tmp_path / "model.toml").write_text(MODEL)
    floor = sw.read(tmp_path / "model.toml")
    result = sw.analyse(floor, "kirchhoff")
    assert sorted(result["G"].reactions.to_dataframe()["force (kN)"]) == approx([37.5, 52.5])  # statics
    stiffness = 30e6 * np.array([0.2, 0.4]) ** 3 / 12
    assert result["Q"].at(3, 1).w == approx(10 * 6**3 / 96 * (1 / stiffness).sum(), rel=1e-8)  # virtual work
    assert "its own mesh" in result.warnings[-1]
    sw.write(floor, tmp_path / "copy/model.toml")
    assert sw.read(tmp_path / "copy/model.toml") == floor
    assert '"../meshes/strip.msh"' in (tmp_path / "copy/model.toml").read_text()


@pytest.mark.parametrize("suffix", [".msh", ".vtu"])
def test_our_mesh_reads_back_and_gives_the_same_moments(tmp_path, suffix):
    floor = sw.read(EXAMPLES / "beam_and_slab.toml")
    first = sw.analyse(floor, "kirchhoff", mesh_size=2)
    sw.write_mesh(first, tmp_path / f"floor{suffix}")
    again = sw.analyse(floor.replace(mesh=tmp_path / f"floor{suffix}"), "kirchhoff")
    assert again.triangles == first.triangles
    assert again["G"].at(3.1, 2.2).mx == approx(first["G"].at(3.1, 2.2).mx, rel=1e-7)
    if suffix == ".msh":
        with gmsh_model() as gmsh:
            gmsh.merge(str(tmp_path / "floor.msh"))
            assert set(first.beams) < {gmsh.model.getPhysicalName(*each) for each in gmsh.model.getPhysicalGroups()}


def test_a_group_with_a_hole_is_loaded_round_it(tmp_path):
    points, triangles = squares(3)
    sets = {"ring": [np.array([t for t in range(18) if t // 2 != 4])]}
    meshio.Mesh(points, [("triangle", triangles)], cell_sets=sets).write(tmp_path / "a.inp")
    floor = sw.from_mesh(
        tmp_path / "a.inp",
        **CONCRETE,
        supports=[sw.Support(edges="all")],
        loads=[{"case": "Q", "group": "ring", "pressure": 2}],
    )
    assert sw.analyse(floor, tolerance=0.01)["Q"].reactions.total == approx(16)


def test_triangles_that_do_not_share_nodes_are_joined(tmp_path):
    points, triangles = squares(4)
    meshio.Mesh(points[triangles].reshape(-1, 3), [("triangle", np.arange(96).reshape(-1, 3))]).write(
        tmp_path / "a.vtu"
    )
    floor = sw.from_mesh(tmp_path / "a.vtu", **CONCRETE, supports=[sw.Support(edges="all")])
    rigidity = 30.1e6 * 0.2**3 / 12 / 0.96
    assert sw.analyse(floor, "kirchhoff")["G"].at(2, 2).w == approx(0.00406 * 4.8 * 4**4 / rigidity, rel=3e-3)  # Navier


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"walls": [sw.Wall(line=[(1.5, 0), (1.5, 3)], thickness=0.2)]}, "whole of W1"),
        ({"beams": [sw.Beam(line=[(0, 1), (2.5, 1)], EI=1e4)]}, "whole of B1"),
        ({"supports": [sw.Support(at=(1.5, 1.5))]}, "no node under S1"),
        ({"columns": [sw.Column(at=(1.5, 1.5), size=0.6)]}, "faces of column C1"),
        ({"zones": [sw.Zone(region=[(0, 0), (1.5, 0), (1.5, 3), (0, 3)], thickness=0.3)]}, "change of thickness"),
        ({"grid": sw.Grid(x=[0, 1.5, 3], y=[0, 3])}, "a grid line"),
        ({"slab": sw.Slab(thickness=0.2, outline=[(0, 0), (4, 0), (4, 3), (0, 3)])}, "free edge"),
        ({"supports": [{"group": "left"}]}, r"supports\[0\].group: the mesh has no group 'left'"),
    ],
)
def test_a_mesh_that_misses_the_floors_lines_is_refused(tmp_path, parts, words):
    points, triangles = squares(3)
    meshio.Mesh(points, [("triangle", triangles)]).write(tmp_path / "a.vtu")
    with pytest.raises(sw.SlabError, match=words):
        sw.analyse(sw.from_mesh(tmp_path / "a.vtu", **{**CONCRETE, "supports": [sw.Support(edges="all")], **parts}))


def test_unusable_meshes_are_refused(tmp_path):
    points, triangles = squares(2)
    hanging = np.vstack([triangles[1:], [(0, 1, 9), (1, 4, 9)]])
    meshes = {
        "tetra cells": (points, [("tetra", [(0, 1, 4, 3)])]),
        "crosses itself": (points, [("quad", [(0, 1, 3, 4)])]),
        "overlap": (points, [("triangle", np.vstack([triangles, (0, 2, 6)]))]),
        "level plane": (points[:, [0, 2, 1]] + points[:, [1]] * [0, 1, 0], [("triangle", triangles)]),
        "Scale it to metres": (points * 3000, [("triangle", triangles)]),
        "not one slab": (points, [("triangle", triangles[[0, 7]])]),
        "free edge": (np.vstack([points, (0.5, 0.5, 0)]), [("triangle", hanging)]),
        "has no area": (points, [("triangle", np.vstack([triangles, (0, 1, 2)]))]),
    }
    for words, parts in meshes.items():
        meshio.Mesh(*parts).write(tmp_path / "a.vtu")
        with pytest.raises(sw.SlabError, match=words):
            sw.analyse(sw.from_mesh(tmp_path / "a.vtu", **CONCRETE, supports=[sw.Support(edges="all")]))
    whole = strip_by_gmsh(tmp_path / "b.msh").read_bytes()
    for length in (0, 30, len(whole) // 2):
        (tmp_path / "b.msh").write_bytes(whole[:length])
        with pytest.raises(sw.MeshError, match=r"b\.msh"):
            sw.from_mesh(tmp_path / "b.msh", **CONCRETE)
