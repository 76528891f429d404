"""What gmsh itself writes is read as the slab that it was given."""

import meshio
import pytest
import shapely
from mesh_files import EAST, TABLES, WEST, WHOLE, is_same, line_of, navier, panel_by_gmsh, region_of, slab_of, turned
from pytest import approx

import slabwright as sw

NORTH, MIDDLE = shapely.LineString([(0, 4), (6, 4)]), shapely.LineString([(3, 0), (3, 4)])
ENCODINGS = [{"MshFileVersion": version, "Binary": binary} for version in (2.2, 4.1) for binary in (0, 1)]
KINDS = [{}, {"RecombineAll": 1}, {"order": 2, "RecombineAll": 1}, {"order": 3}, {"SaveParametric": 1}]
KINDS += [{"partitions": 3}]
MSH = [encoding | kind for encoding in ENCODINGS for kind in KINDS]
MSH += [{"MshFileVersion": 4.0}, {"SaveAll": 1}, {"SaveAll": 1, "Binary": 1}, {"FirstNodeTag": 2_000_000_000}]


@pytest.mark.parametrize("options", MSH, ids=str)
def test_groups_that_overlap_or_are_reversed_keep_every_member(tmp_path, options):
    path = panel_by_gmsh(tmp_path / "a.msh", **options)
    for group, shape in {"slab": WHOLE, "east": EAST, 2: EAST, 7: WEST}.items():
        assert is_same(region_of(path, group), shape)
    for group, shape in {"rim": WHOLE.exterior, "north": NORTH, "3": NORTH, "line 7": MIDDLE}.items():
        assert is_same(line_of(path, group), shape)
    posts = sw.from_mesh(path, **TABLES, supports=[{"group": "posts"}]).supports
    assert sorted(post.at for post in posts) == [(3, 0), (3, 4)]


@pytest.mark.parametrize("options", [{}, {"RecombineAll": 1}], ids=str)
def test_a_rim_with_a_reversed_curve_is_supported_all_round(tmp_path, options):
    floor = sw.from_mesh(panel_by_gmsh(tmp_path / "a.msh", 0.5, **options), **TABLES, supports=[{"group": "rim"}])
    assert sw.analyse(floor, "kirchhoff")["G"].at(3, 2).w == approx(navier(6, 4), rel=1e-3)


EXPORTS = [(".bdf", {"BdfFieldFormat": fields}) for fields in (0, 1, 2)]
EXPORTS += [(".inp", {}), (".vtk", {}), (".vtk", {"Binary": 1}), (".msh", {"MshFileVersion": 2.2})]


@pytest.mark.parametrize("kind", [{}, {"order": 2, "RecombineAll": 1}, {"order": 2}], ids=str)
@pytest.mark.parametrize("save_all", [0, 1])
@pytest.mark.parametrize(("suffix", "options"), EXPORTS, ids=str)
def test_every_export_of_a_turned_slab_deflects_as_navier_says(tmp_path, suffix, options, save_all, kind):
    # Short fields leave the edges of a turned slab in a zigzag, which would clamp them.
    path = panel_by_gmsh(tmp_path / f"a{suffix}", 0.7, degrees=25, SaveAll=save_all, **options, **kind)
    floor = sw.from_mesh(path, **TABLES, supports=[{"edges": "all"}])
    assert len(floor.slab.outline) == 4
    assert sw.analyse(floor, "kirchhoff")["G"].at(*turned((3, 2), 25)).w == approx(navier(6, 4), rel=1e-3)


@pytest.mark.parametrize("order", [1, 2])
def test_the_abaqus_export_keeps_the_groups(tmp_path, order):
    path = panel_by_gmsh(tmp_path / "a.inp", order=order, SaveGroupsOfNodes=1)
    assert is_same(region_of(path, "east"), EAST)
    assert is_same(region_of(path, "slab"), WHOLE)
    assert is_same(line_of(path, "rim"), WHOLE.exterior)


def test_the_nastran_export_numbers_its_properties_by_entity(tmp_path):
    path = panel_by_gmsh(tmp_path / "a.bdf")
    assert is_same(region_of(path, 2), EAST)
    assert is_same(line_of(path, 7), MIDDLE)


def test_groups_survive_a_conversion_to_vtu(tmp_path):
    meshio.read(panel_by_gmsh(tmp_path / "a.msh", MshFileVersion=2.2), "gmsh").write(tmp_path / "a.vtu")
    assert is_same(region_of(tmp_path / "a.vtu", "gmsh:physical=2"), EAST)


def test_a_group_that_save_all_has_emptied_is_refused(tmp_path):
    path = panel_by_gmsh(tmp_path / "a.msh", MshFileVersion=2.2, SaveAll=1)
    with pytest.raises(sw.ModelError, match=r"'rim' is empty.*format 4\.1"):
        line_of(path, "rim")


@pytest.mark.parametrize("version", [2.2, 4.1])
def test_one_partition_is_not_taken_for_the_slab(tmp_path, version):
    panel_by_gmsh(tmp_path / "a.msh", partitions=2, PartitionSplitMeshFiles=1, MshFileVersion=version)
    with pytest.raises(sw.MeshError, match="only some partitions"):
        slab_of(tmp_path / "a_1.msh")


def test_a_number_that_lines_and_points_share_must_be_told_apart(tmp_path):
    path = panel_by_gmsh(tmp_path / "a.msh", MshFileVersion=2.2)
    path.write_text(path.read_text().replace(" 15 2 9 ", " 15 2 7 "))
    with pytest.raises(sw.ModelError, match="Name 'point 7' or 'line 7'"):
        sw.from_mesh(path, **TABLES, supports=[{"group": 7}])
    assert [each.at for each in sw.from_mesh(path, **TABLES, supports=[{"group": "point 7"}]).supports] == [
        (3, 0),
        (3, 4),
    ]
