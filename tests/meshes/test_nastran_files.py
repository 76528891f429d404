"""Nastran files. Each expected shape is worked out from the coordinates in the file."""

import pytest
import shapely
from mesh_files import EAST, WEST, WHOLE, is_same, line_of, region_of, slab_of, written

import slabwright as sw

GRIDS = [("GRID", n, "", x, y, "0.") for n, x, y in [(1, "0.", ""), (2, "3.", "0."), (30, "6.", "0.")]]
GRIDS += [("GRID", n, "", x, y, "0.") for n, x, y in [(4, "0.", "4.+0"), (5, "30.-1", ".4E1"), (6, "6.D0", "4.")]]
CELLS = [("CQUAD4", 1, 11, 1, 2, 5, 4), ("CTRIA3", 2, 12, 2, 30, 6), ("CTRIA3", 3, 12, 2, 6, 5)]
CELLS += [("CBAR", 4, 13, 2, 5, "0.", "0.", "1."), ("PSHELL", 11, 1, ".2"), ("CONM2", 9, 1, 0, "1.")]


def small(name, *fields):
    rows = ["".join(f"{each:>8}" for each in fields[at : at + 8]) for at in range(0, len(fields), 8)]
    return f"{name:8}" + "+A\n+A      ".join(rows)


def large(name, *fields):
    rows = ["".join(f"{each:<16}" for each in fields[at : at + 4]) for at in range(0, len(fields), 4)]
    return f"{name + '*':8}" + "\n*       ".join(rows)


def free(name, *fields):
    rows = [",".join(map(str, fields[at : at + 8])) for at in range(0, len(fields), 8)]
    return f"{name.lower()}," + "\n,".join(rows) + " $ a comment, with a comma"


def free_large(name, *fields):
    return f"{name}*," + ",*\n*,".join(",".join(map(str, fields[at : at + 4])) for at in range(0, len(fields), 4))


def tabbed(name, *fields):
    return f"{name}\t" + "\n\t".join("\t".join(map(str, fields[at : at + 8])) for at in range(0, len(fields), 8))


def bulk(cards, style=small):
    return "".join(style(*card) + "\n" for card in cards)


def deck(text):
    return f"SOL 101\nCEND\nTITLE = A slab\nBEGIN BULK\n{text}ENDDATA\n"


def cord2(kind, number, within, *points):
    return (f"CORD2{kind}", number, within, *(f"{value:.1f}" for point in points for value in point))


STYLES = pytest.mark.parametrize("style", [small, large, free, free_large, tabbed])
UPRIGHT = (0, 0, 0), (0, 0, 1), (1, 0, 0)
POLAR, SPHERICAL = [(1, 0, 0), (3, 0, 0), (3, 90, 0)], [(1, 90, 0), (3, 90, 0), (3, 90, 90)]
MARKERS = [("GRID", 7, 0, "10.", "20."), ("GRID", 8, 0, "10.", "20.", "5."), ("GRID", 9, 0, "10.", "21.")]


@STYLES
def test_cards_are_read_in_every_style_and_grouped_by_property(tmp_path, style):
    path = written(tmp_path / "a.bdf", deck(bulk(GRIDS + CELLS, style)))
    assert is_same(region_of(path, 11), WEST)
    assert is_same(region_of(path, 12), EAST)
    assert is_same(line_of(path, 13), shapely.LineString([(3, 0), (3, 4)]))


@STYLES
@pytest.mark.parametrize(
    ("systems", "own", "given", "corners"),
    [
        ([cord2("C", 5, "", *UPRIGHT)], 5, POLAR, [(1, 0), (3, 0), (0, 3)]),
        ([cord2("S", 5, 0, *UPRIGHT)], 5, SPHERICAL, [(1, 0), (3, 0), (0, 3)]),
        ([cord2("C", 5, 0, *UPRIGHT), ("GRDSET", "", 5)], "", POLAR, [(1, 0), (3, 0), (0, 3)]),
        ([cord2("C", 5, 0, *UPRIGHT), ("GRDSET", "", 5)], 0, POLAR, [(1, 0), (3, 0), (3, 90)]),
        ([cord2("R", 5, 0, (1, 2, 0), (1, 2, -1), (9, 2, 3))], 5, POLAR, [(2, 2), (4, 2), (4, -88)]),
        (  # at (0, 2), with its x axis along y
            [cord2("C", 5, 6, (2, 90, 0), (2, 90, 1), (3, 90, 0)), cord2("C", 6, 0, *UPRIGHT)],
            5,
            POLAR,
            [(0, 3), (0, 5), (-3, 2)],
        ),
        ([("CORD1C", 5, 7, 8, 9), *MARKERS], 5, POLAR, [(10, 21), (10, 23), (7, 20)]),
        (
            [("CORD1R", 4, 9, 8, 7, 6, 7, 8, 9), cord2("S", 5, 6, *UPRIGHT), *MARKERS],
            5,
            SPHERICAL,
            [(10, 21), (10, 23), (7, 20)],
        ),
    ],
)
def test_grid_points_are_placed_by_their_system(tmp_path, style, systems, own, given, corners):
    grids = [("GRID", number, own, *(f"{value}." for value in point)) for number, point in enumerate(given, 1)]
    path = written(tmp_path / "a.nas", deck(bulk([*grids, ("CTRIA3", 1, 1, 1, 2, 3), *systems], style)))
    assert is_same(slab_of(path), shapely.Polygon(corners))


def test_included_files_are_read(tmp_path):
    written(tmp_path / "Grids.blk", bulk(GRIDS))
    written(tmp_path / "cells.blk", deck(bulk(CELLS)).partition("A slab\n")[2])
    path = written(tmp_path / "a.fem", deck("include 'Grids.blk' $ nodes\nINCLUDE cells.blk\n"))
    assert is_same(slab_of(path), WHOLE)
    with pytest.raises(sw.MeshError, match=r"after the ENDDATA on line \d+ of cells\.blk"):
        slab_of(written(path, deck("INCLUDE 'cells.blk'\nINCLUDE 'Grids.blk'\n")))


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("GRID,9,5,0.,0.,0.\n", "coordinate system 5"),
        (bulk([cord2("C", 5, 5, *UPRIGHT), ("GRID", 9, 5)]), "in terms of itself"),
        (bulk([cord2("C", 5, 0, (0, 0, 0), (0, 0, 1), (0, 0, 2)), ("GRID", 9, 5)]), "in line"),
        ("INCLUDE 'more.bdf'\n", "includes more.bdf: there is no such"),
        ("INCLUDE 'folder/\nmore.bdf'\n", "on one line"),
        ("BEGIN SUPER=1\n", "superelements"),
        ("=,*1,=,*1.\n", "replication"),
        ("GRIDG,1\n", "GRIDG"),
        ("CHEXA,9,1,1,2,5,4,30,6\n", "CHEXA"),
        ("CTRIAX6,9,1,1,2,5,4,30,6\n", "CTRIAX6"),
        ("CTRIA3 9 1 1 2 5\n", "neither in columns nor between commas"),
        ("CTRIA3,9,1,1,2,77\n", "node 77"),
        ("CTRIA3,9,1,1,2,\n", "where a whole number belongs"),
        (bulk([("GRID", 9, "", "5000.123")]), "round them to 1 mm"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_not_read_is_refused_by_name(tmp_path, more, words):
    with pytest.raises(sw.MeshError, match=rf"a\.bdf: .*{words}"):
        slab_of(written(tmp_path / "a.bdf", deck(bulk(GRIDS + CELLS) + more)))
