"""Random floors, drawn awkwardly and read back, stand on their supports as the originals do."""

import numpy as np
import pytest
from pytest import approx
from random_drawings import drawn_floor

import slabwright as sw


def read_back(seed, folder):
    floor, arguments, unit = drawn_floor(seed, folder / "plan.dxf")
    try:
        read = sw.from_drawing(folder / "plan.dxf", **arguments)
    except sw.ModelError as error:
        assert "units are in doubt" in str(error)
        read = sw.from_drawing(folder / "plan.dxf", units=unit, **arguments)
    sw.write(read, folder / "plan.toml")
    return floor, sw.read(folder / "plan.toml")


def reactions(floor):
    """Each column's force by its place, and the walls' together."""
    found = sw.analyse(floor).combine({"G": 1, "Q": 1}).reactions
    columns = [found[f"C{index + 1}"].force for index in range(len(floor.columns))]
    return np.array([column.at for column in floor.columns]), np.array(columns), found.total - sum(columns)


def compare(floor, read):
    assert (len(read.columns), len(read.walls), len(read.beams)) == (8, 2, len(floor.beams))
    (places, forces, walls), (read_places, read_forces, read_walls) = reactions(floor), reactions(read)
    apart = np.linalg.norm(places[:, None] - read_places, axis=2)
    assert apart.min(axis=1).max() < 0.002
    # The two meshes differ, and the default mesh is good to about 1 %.
    assert read_forces[apart.argmin(axis=1)] == approx(forces, rel=0.01)
    assert read_walls == approx(walls, rel=0.01)
    assert read_forces.sum() + read_walls == approx(forces.sum() + walls, rel=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_the_floor_that_is_read_has_the_reactions_of_the_one_drawn(seed, tmp_path):
    compare(*read_back(seed, tmp_path))
