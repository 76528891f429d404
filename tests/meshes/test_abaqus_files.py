"""Abaqus files. Each expected shape is worked out from the coordinates in the file."""

import meshio
import numpy as np
import pytest
import shapely
from mesh_files import EAST, TABLES, WEST, WHOLE, is_same, line_of, region_of, slab_of, written
from pytest import approx

import slabwright as sw

NODES = "*NODE\n1, 0, 0, 0\n2, 3, 0, 0\n3, 6., 0, 0\n4, 0, 4\n5, 3, 4, 0\n6, 0.6D1, 4, 0\n"
WEST_CELLS = "*ELEMENT, TYPE=S3\n30, 1, 2, 5\n10, 1, 5, 4\n"
FLAT = NODES + WEST_CELLS + "*ELEMENT, TYPE=S3, ELSET=east\n7, 2, 3, 6\n20, 2, 6, 5\n"
BAY = """*Part, name=Bay
*Node
1, 0, 0
2, 3, 0
3, 3, 4
4, 0, 4
*Element, type=S4R
1, 1, 2, 3, 4
*Element, type=B31, elset=edge
2, 1, 4
*Elset, elset=all, generate
1, 1, 1
*End Part
"""


def assembly(position, sets=""):
    return (
        f"{BAY}*Assembly, name=A\n*Instance, name=One, part=Bay\n*End Instance\n"
        f"*Instance, name=Two, part=BAY\n{position}\n*End Instance\n{sets}*End Assembly\n"
    )


@pytest.mark.parametrize(
    ("sets", "group", "shape"),
    [
        ("", "east", EAST),
        ("*Elset, elset=a\n30,\n10,\n", "a", WEST),
        ("*ELSET, ELSET=a, GENERATE\n10, 30, 20\n", "a", WEST),
        ("*ELSET, ELSET=a,\nGENERATE\n7, 30\n", "a", WHOLE),
        ("*ELSET, ELSET=a\n10\n** a comment\n*ELSET, ELSET=A\n30\n", "a", WEST),
        ('*ELSET, ELSET="a, b"\nEAST, 10, 30\n', "a, b", WHOLE),
        ("*ELEMENT, TYPE=MASS, ELSET=m\n8, 1\n*NSET, NSET=a\n1, 2\n*ELSET, ELSET=a\n7, 8, 20\n", "a", EAST),
    ],
)
def test_a_set_holds_the_elements_that_it_numbers(tmp_path, sets, group, shape):
    assert is_same(region_of(written(tmp_path / "a.inp", FLAT + sets), group), shape)


@pytest.mark.parametrize(
    ("position", "shape", "edge"),
    [
        ("3., 0., 0.", EAST, [(3, 0), (3, 4)]),
        ("0, 0, 0\n3, 2, 0, 3, 2, 1, 180", EAST, [(6, 0), (6, 4)]),
        ("0, 0, 0\n3, 0, 0, 3, 1, 0, 180", EAST, [(6, 0), (6, 4)]),  # turned over
        ("3, 0, 0\n3, 0, 0, 3, 0, 1, 90", shapely.box(-1, 0, 3, 3), [(3, 0), (-1, 0)]),
        ("0, 4, 0\n1.5, 5.5, 0, 1.5, 5.5, -1, 90", shapely.box(0, 4, 4, 7), [(0, 7), (4, 7)]),
    ],
)
def test_an_instance_is_moved_and_then_turned(tmp_path, position, shape, edge):
    path = written(tmp_path / "a.inp", assembly(position).replace("*Instance, name=One, part=Bay\n*End Instance\n", ""))
    assert is_same(region_of(path, "Two.all"), shape)
    assert is_same(line_of(path, "edge"), shapely.LineString(edge))


@pytest.mark.parametrize("position", ["3, 0, 0", "0, 0, 0\n3, 2, 0, 3, 2, 1, 180"])
def test_every_instance_is_loaded(tmp_path, position):
    path = written(tmp_path / "a.inp", assembly(position))
    floor = sw.from_mesh(path, **TABLES, supports=[{"edges": "all"}])
    assert sw.analyse(floor)["G"].reactions.total == approx(5 * 24)


@pytest.mark.parametrize(
    "sets", ["*Elset, elset=a, instance=Two\n1\n", "*Elset, elset=a\nTwo.1\n", "*Elset, elset=a\nTWO.all\n"]
)
def test_a_set_of_the_assembly_takes_the_instance_that_it_names(tmp_path, sets):
    assert is_same(region_of(written(tmp_path / "a.inp", assembly("3, 0, 0", sets)), "a"), EAST)


def test_a_set_that_two_instances_have_must_be_named_in_full(tmp_path):
    with pytest.raises(sw.ModelError, match=r"'One\.all' or 'Two\.all'"):
        region_of(written(tmp_path / "a.inp", assembly("3, 0, 0")), "all")


def test_a_part_is_on_the_slab_if_it_is_placed_or_alone(tmp_path):
    assert is_same(region_of(written(tmp_path / "a.inp", BAY), "all"), WEST)
    meshed_in_place = f"*Part, name=P\n*End Part\n*Assembly\n*Instance, name=I, part=P\n{FLAT}*End Instance\n"
    path = written(tmp_path / "a.inp", BAY.replace(", 4\n4, 0, 4", ", 9\n4, 0, 9") + meshed_in_place + "*End Assembly")
    assert is_same(slab_of(path), WHOLE)
    assert is_same(region_of(path, "east"), EAST)


@pytest.mark.parametrize(
    ("heading", "corners"),
    [
        ("*SYSTEM\n10, 20, 0\n*NODE", [(11, 20), (13, 20), (13, 110)]),
        ("*SYSTEM\n10, 20, 0, 10, 25, 0\n*NODE", [(10, 21), (10, 23), (-80, 23)]),
        ("*SYSTEM\n0, 0, 0, 2, 0, 0\n1, -1, 0\n*NODE", [(1, 0), (3, 0), (3, -90)]),
        ("*SYSTEM\n10, 20, 0\n*SYSTEM\n*NODE", [(1, 0), (3, 0), (3, 90)]),
        ("*NODE, SYSTEM=C", [(1, 0), (3, 0), (0, 3)]),
        ("*SYSTEM\n10, 20, 0\n*NODE, SYSTEM=C", [(11, 20), (13, 20), (10, 23)]),
    ],
)
def test_nodes_are_placed_by_their_system(tmp_path, heading, corners):
    text = f"{heading}\n1, 1, 0, 0\n2, 3, 0, 0\n3, 3, 90, 0\n*ELEMENT, TYPE=CPS3\n1, 1, 2, 3\n"
    assert is_same(slab_of(written(tmp_path / "a.inp", text)), shapely.Polygon(corners))


def test_included_files_stand_where_they_are_named(tmp_path):
    written(tmp_path / "Mesh/rows.inp", NODES.removeprefix("*NODE\n"))
    written(tmp_path / "Mesh/All.inp", FLAT.replace(NODES, "*NODE\n*INCLUDE, INPUT=rows.inp\n"))
    path = written(tmp_path / "a.inp", '*Include, input="Mesh\\All.inp"\n*ELSET, ELSET=west\n10, 30\n')
    assert is_same(region_of(path, "west"), WEST)
    assert is_same(region_of(path, "east"), EAST)
    written(tmp_path / "Mesh/rows.inp", "1, 0, 0\n2, three, 0\n")
    with pytest.raises(sw.MeshError, match=r"a\.inp: .*line 2 of rows\.inp"):
        slab_of(path)


def test_a_three_node_line_is_whole_in_the_order_that_meshio_writes(tmp_path):
    points = np.array([(0, 0, 0), (3, 0, 0), (0, 4, 0), (1.5, 0, 0), (1.5, 2, 0), (0, 2, 0)], dtype=float)
    cells = [("triangle6", [range(6)]), ("line3", [(0, 1, 3)])]
    meshio.Mesh(points, cells, cell_sets={"edge": [np.array([], int), np.array([0])]}).write(tmp_path / "a.inp")
    assert line_of(tmp_path / "a.inp", "edge").length == approx(3)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_is_read(tmp_path, encoding):
    (tmp_path / "A.INP").write_bytes(FLAT.replace("east", "façade").replace("\n", "\r\n").encode(encoding))
    assert is_same(region_of(tmp_path / "A.INP", "façade"), EAST)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        *((f"{FLAT}*{name}\n1, 3\n", f"has \\*{name}") for name in ("NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN")),
        (FLAT + "*NODE, INPUT=more.inp\n", "INPUT="),
        (FLAT + "*NODE, SYSTEM=S\n", "SYSTEM=S"),
        (FLAT + "*INCLUDE, INPUT=more.inp\n", "includes more.inp: there is no such"),
        (FLAT + "*INCLUDE, INPUT=a.inp\n", "include itself"),
        (FLAT + "*ELEMENT, TYPE=C3D4\n9, 1, 2, 3, 4\n", "type C3D4"),
        (FLAT + "*ELSET, ELSET=a\n99\n", "element 99, which is missing"),
        (FLAT + "*NODE\n2, 3.5, 0\n", "node 2 is given twice"),
        (NODES + WEST_CELLS.rstrip(), "cut short"),
        (BAY + BAY.replace("Bay", "Porch"), r"no \*INSTANCE"),
        ("** Generated by: Abaqus/CAE\n" + BAY, r"no \*INSTANCE"),
        (assembly("3, 0, 0").removesuffix("*End Assembly\n"), r"no \*END ASSEMBLY"),
        (assembly("3, 0, 3"), "one level plane"),
    ],
    ids=lambda value: value[-25:],
)
def test_what_is_not_read_is_refused_by_name(tmp_path, text, words):
    with pytest.raises(sw.MeshError, match=rf"a\.inp: .*{words}"):
        slab_of(written(tmp_path / "a.inp", text))
