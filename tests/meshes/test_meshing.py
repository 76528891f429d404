"""The mesh, and gmsh as a guest in someone else's program."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely
from floors import EXAMPLES, box, flat_plate, python, simple, thin
from pytest import approx
from random_floors import random_floor

import slabwright as sw
from meshes.generate import mesh_plan
from slabmodel.plan.placing import lay_out


def test_the_same_floor_gives_the_same_mesh_in_this_process_and_another():
    mesh = mesh_plan(lay_out(random_floor(3))).skfem
    mesh_plan(lay_out(random_floor(4)))
    again = mesh_plan(lay_out(random_floor(3))).skfem
    assert np.array_equal(mesh.p, again.p) and np.array_equal(mesh.t, again.t)
    code = f"import runpy; globals().update(runpy.run_path({__file__!r}))\n"
    code += "m = mesh_plan(lay_out(random_floor(3))).skfem; print(m.p[:, m.t].sum().hex())"
    assert python(code).stdout.strip() == mesh.p[:, mesh.t].sum().hex()


@pytest.mark.parametrize("name", ["flat_plate", "beam_and_slab"])
def test_the_mesh_follows_every_beam_wall_and_panel(name):
    plan = lay_out(sw.read(EXAMPLES / f"{name}.toml"))
    mesh = mesh_plan(plan)
    for member, trace in zip(plan.beams + plan.bearings, mesh.traces.beams + mesh.traces.bearings, strict=True):
        assert mesh.facet_length[mesh.facets_on(trace)[0]].sum() == approx(member.shape.length)
    assert np.bincount(mesh.panel, mesh.area) == approx(shapely.area(plan.panels.shapes))


def test_the_mesh_is_graded_towards_columns_and_re_entrant_corners():
    mesh = mesh_plan(lay_out(flat_plate(openings=[box(7, 2, 9, 4)])))
    for corner in ((5.2, 6.25), (7, 2)):
        vertex = mesh.vertex_at(corner - mesh.origin)
        assert mesh.facet_length[(mesh.skfem.facets == vertex).any(axis=0)].max() < mesh.size / 4


def test_a_beam_that_stops_a_hair_short_of_another_is_joined_to_it():
    def reach(gap):
        beams = [
            sw.Beam(line=[(3, 0), (3, 6)], EI=2e5, GJ=1e5),
            sw.Beam(line=[(0, 3), (3 - gap, 3)], EI=2e5, GJ=1e5),
        ]
        return thin(simple(beams=beams)).at(1.5, 3).w

    assert reach(0.0001) == approx(reach(0), rel=1e-4)


def test_floors_can_be_analysed_in_several_threads():
    def deflection(length):
        return thin(simple(box(0, 0, 6, length))).at(3, length / 2).w

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(deflection, [6, 9] * 3)) == approx([2.5271e-3, 4.8050e-3] * 3, rel=1e-4)


def test_a_callers_gmsh_model_and_options_survive_and_do_not_shape_our_mesh():
    import gmsh

    alone = sw.analyse(simple()).triangles
    gmsh.initialize(interruptible=False)
    try:
        gmsh.model.add("theirs")
        gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1)
        gmsh.model.occ.synchronize()
        gmsh.model.add("their other")
        gmsh.model.setCurrent("theirs")
        for option in ("Mesh.RecombineAll", "Mesh.ElementOrder", "Mesh.MeshSizeFactor"):
            gmsh.option.setNumber(option, 2)
        assert sw.analyse(simple()).triangles == alone
        assert (gmsh.model.getCurrent(), gmsh.model.getEntities(3)) == ("theirs", [(3, 1)])
        assert gmsh.model.list() == ["", "theirs", "their other"]
        assert gmsh.option.getNumber("Mesh.ElementOrder") == 2
    finally:
        gmsh.finalize()


def test_a_missing_system_library_is_named(tmp_path):
    (tmp_path / "gmsh.py").write_text("raise OSError('libGLU.so.1: cannot open shared object file')")
    run = python("from floors import *; model = simple(); print('modelled'); sw.analyse(model)", cwd=tmp_path)
    assert run.stdout == "modelled\n"
    assert "MeshError" in run.stderr and "libGLU.so.1" in run.stderr and "libglu1-mesa" in run.stderr


@pytest.mark.parametrize(
    ("size", "words"),
    [(0.001, "the limit is"), (0, "above zero"), (500, "length in m"), ("fine", "not a quantity")],
)
def test_a_hopeless_mesh_size_is_refused(size, words):
    with pytest.raises(sw.SlabError, match=words):
        sw.analyse(simple(), mesh_size=size)
