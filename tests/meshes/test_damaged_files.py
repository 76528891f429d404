"""Files that are cut short, damaged or made to be costly are read or refused, within a cap on time and memory."""

import random

import meshio
import numpy as np
import pytest
from damage import capped, damage
from mesh_files import EAST, WHOLE, is_same, panel_by_gmsh, panel_by_meshio, region_of, slab_of, squares, written

import slabwright as sw
from meshes.files import contents

BY_GMSH = [(".msh", {"MshFileVersion": version, "Binary": binary}) for version in (2.2, 4.1) for binary in (0, 1)]
BY_GMSH += [(".bdf", {"BdfFieldFormat": fields}) for fields in (0, 1, 2)] + [(".inp", {}), (".vtk", {"Binary": 1})]
BY_MESHIO = [(suffix, {"binary": binary}) for suffix in (".vtu", ".vtk") for binary in (False, True)]
SAMPLES = [(panel_by_gmsh, suffix, {"size": 3, **options}) for suffix, options in BY_GMSH]
SAMPLES += [(panel_by_meshio, *each) for each in BY_MESHIO]


def slab_or_refusal(path, data):
    path.write_bytes(data)
    try:
        return slab_of(path)
    except sw.SlabError as error:
        return error


@pytest.mark.parametrize(("write", "suffix", "options"), SAMPLES, ids=lambda each: getattr(each, "__name__", str(each)))
def test_a_cut_file_is_refused_or_whole_and_a_damaged_one_is_refused_or_read(tmp_path, write, suffix, options):
    path, chance = write(tmp_path / f"a{suffix}", **options), random.Random(1)
    whole = path.read_bytes()
    with capped():
        for length in [0, 1, *chance.sample(range(len(whole)), 40)]:
            found = slab_or_refusal(path, whole[:length])
            if isinstance(found, sw.SlabError):
                assert path.name in str(found)
            elif suffix != ".inp" or b"*ELSET" in whole[:length]:  # nothing marks the end of Abaqus's elements
                assert is_same(found, WHOLE)
        outcomes = [slab_or_refusal(path, damage(whole, chance)) for _ in range(60)]
    assert any(isinstance(each, sw.MeshError) for each in outcomes)


@pytest.mark.parametrize("suffix", [".ply", ".stl", ".off", ".meshb"])
def test_damage_to_a_format_of_meshio_ends_in_a_slab_or_a_refusal(tmp_path, suffix):
    path, chance = panel_by_meshio(tmp_path / f"a{suffix}"), random.Random(1)
    whole = path.read_bytes()
    with capped():
        for _ in range(3):
            found = slab_or_refusal(path, damage(whole, chance))
            assert path.name in str(found) if isinstance(found, sw.SlabError) else found.area > 0


@pytest.mark.parametrize("suffix", [".msh", ".inp", ".bdf", ".vtu", ".vtk", ".ply"])
def test_an_empty_file_is_refused(tmp_path, suffix):
    with pytest.raises(sw.MeshError, match=rf"a\{suffix}: is empty"):
        slab_of(written(tmp_path / f"a{suffix}", "\n"))


HUGE = 2_000_000_000
SPARSE = {
    ".msh": "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 3 0 0\n2 6 0 0\n3 6 4 0\n{0} 3 4 0\n$EndNodes\n"
    "$Elements\n1\n{0} 3 2 {0} 1 1 2 3 {0}\n$EndElements\n",
    ".inp": "*NODE\n1,3,0\n2,6,0\n3,6,4\n{0},3,4\n*ELEMENT,TYPE=S4\n{0},1,2,3,{0}\n*ELSET,ELSET={0},GENERATE\n1,{0}\n",
    ".bdf": "GRID,1,,3.\nGRID,2,,6.\nGRID,3,,6.,4.\nGRID,{0},,3.,4.\nCQUAD4,{0},{0},1,2,3,{0}\nENDDATA\n",
}


@pytest.mark.parametrize("suffix", SPARSE)
def test_a_huge_number_costs_nothing(tmp_path, suffix):
    with capped():
        assert is_same(region_of(written(tmp_path / f"a{suffix}", SPARSE[suffix].format(HUGE)), HUGE), EAST)


def test_thousands_of_nodes_in_one_place_become_one(tmp_path):
    points, triangles = squares(2)
    heap = np.random.default_rng(1).uniform(0, 1e-9, (50_000, 3))
    cells = [("triangle", triangles), ("vertex", len(points) + np.arange(len(heap))[:, None])]
    meshio.Mesh(np.vstack([points * [3, 2, 0], heap]), cells).write(tmp_path / "a.vtu")
    with capped():
        assert is_same(slab_of(tmp_path / "a.vtu"), WHOLE)


def test_files_that_multiply_themselves_are_refused(tmp_path):
    for level in range(8):
        written(tmp_path / f"{level}.inp", f"*INCLUDE, INPUT={level + 1}.inp\n" * 10)
    written(tmp_path / "8.inp", "** the end\n")
    with capped(), pytest.raises(sw.MeshError, match="limit of 1,000 included files"):
        slab_of(tmp_path / "0.inp")
    nodes = "".join(f"{number}, {number}, 0\n" for number in range(1, 3001))
    copies = "".join(f"*Instance, name=I{number}, part=P\n*End Instance\n" for number in range(1000))
    written(tmp_path / "a.inp", f"*Part, name=P\n*Node\n{nodes}*End Part\n*Assembly\n{copies}*End Assembly\n")
    with capped(), pytest.raises(sw.MeshError, match="limit of 2,000,000 nodes"):
        slab_of(tmp_path / "a.inp")


def test_a_file_over_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(contents, "MOST_BYTES", 100)
    with pytest.raises(sw.MeshError, match="larger than the limit"):
        slab_of(panel_by_meshio(tmp_path / "a.vtu"))
