"""The formats that meshio reads for us, and the limits on it."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from mesh_files import WHOLE, is_same, panel_by_gmsh, panel_by_meshio, slab_of, written

import slabwright as sw
from meshes.files.formats import others

SUFFIXES = [
    ".ply",
    ".stl",
    ".obj",
    ".off",
    ".mesh",
    ".meshb",
    ".mdpa",
    ".vol",
    ".vol.gz",
    ".post",
    ".dat",
    ".avs",
    ".xml",
    ".wkt",
]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_format_of_meshio_is_read(tmp_path, suffix):
    assert is_same(slab_of(panel_by_meshio(tmp_path / f"a{suffix}")), WHOLE)


@pytest.mark.parametrize("suffix", [".ply", ".stl", ".off", ".mesh", ".mdpa", ".dat"])
@pytest.mark.parametrize("share", [0.03, 0.9])
def test_half_a_file_is_refused(tmp_path, suffix, share):
    path = panel_by_meshio(tmp_path / f"a{suffix}")
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    with pytest.raises(sw.MeshError, match=rf"a\{suffix}: (is cut short|is damaged|cannot be read|has no triangles)"):
        slab_of(path)


@pytest.mark.parametrize(("limit", "words"), [("_SECONDS", "s to read"), ("_MOST_MEMORY", "GB to read")])
def test_meshio_is_stopped_at_a_limit(tmp_path, monkeypatch, limit, words):
    monkeypatch.setattr(others, limit, 0)
    with pytest.raises(sw.MeshError, match=words):
        slab_of(panel_by_meshio(tmp_path / "a.off"))


def test_an_unknown_format_is_refused(tmp_path):
    with pytest.raises(sw.MeshError, match=r"a\.dwg: cannot be read"):
        slab_of(written(tmp_path / "a.dwg", "a drawing"))


def test_reading_in_threads_leaves_the_output_alone_and_needs_no_gmsh(tmp_path, monkeypatch, capfd):
    paths = [panel_by_gmsh(tmp_path / f"a{suffix}") for suffix in (".msh", ".inp", ".bdf", ".vtk")] * 4
    paths += [panel_by_meshio(tmp_path / f"a{suffix}") for suffix in (".vtu", ".off")]
    capfd.readouterr()
    monkeypatch.setitem(sys.modules, "gmsh", None)

    def read_aloud(path):
        slab = slab_of(path)
        sys.stdout.write(".")
        return slab

    with ThreadPoolExecutor(4) as pool:
        assert all(is_same(slab, WHOLE) for slab in pool.map(read_aloud, paths))
    assert capfd.readouterr() == ("." * len(paths), "")
