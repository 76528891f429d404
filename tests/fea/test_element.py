"""The element on regular meshes."""

import numpy as np
import pytest
from skfem import MeshTri

import slabwright as sw
from fea.results.result import Result
from fea.solution import Solution
from fea.solving.system import System
from meshes.generate import adopt_mesh
from slabmodel.plan.placing import lay_out
from validation.plates.classical import NU, SIDE, plate, rectangle, unit_deflection


def on_regular_mesh(floor, cells, mindlin=False):
    plan, mesh = lay_out(floor), MeshTri.init_tensor(*[np.linspace(0, SIDE, cells + 1)] * 2)
    return Result(Solution(System(plan, adopt_mesh(plan, mesh.p.T, mesh.t.T), mindlin)))["Q"]


# Clamped square, from a separate implementation of the same element.
@pytest.mark.parametrize(
    ("cells", "w", "centre", "edge", "thick", "slender"),
    [
        (4, 0.00126566, 0.022970, -0.051327, 0.00150324, 0.00126569),
        (8, 0.00126533, 0.022909, -0.051345, 0.00150416, 0.00126536),
        (16, 0.00126532, 0.022905, -0.051336, 0.00150456, 0.00126534),
    ],
)
def test_clamped_square_matches_the_reference_table_to_its_last_digit(cells, w, centre, edge, thick, slender):
    response = on_regular_mesh(plate(rectangle(), "fixed"), cells)
    assert response.at(3, 3).w / unit_deflection() == pytest.approx(w, abs=5e-9)
    assert response.at(3, 3).mx / SIDE**2 == pytest.approx(centre, abs=5e-7)
    assert response.at(0, 3).mx / SIDE**2 == pytest.approx(edge, abs=5e-7)
    for thickness, expected in ((0.1 * SIDE, thick), (0.001 * SIDE, slender)):
        response = on_regular_mesh(plate(rectangle(), "fixed", thickness), cells, mindlin=True)
        assert response.at(3, 3).w / unit_deflection(thickness) == pytest.approx(expected, abs=5e-9)


def navier(x, y):
    """w D, mx and vx of the simply supported square under unit pressure."""
    k = np.arange(1, 800, 2) * np.pi / SIDE
    terms = 16 / SIDE**2 / np.outer(k, k) / np.add.outer(k**2, k**2) ** 2
    sin_x, cos_x, sin_y = np.sin(np.outer(x, k)), np.cos(np.outer(x, k)), np.sin(np.outer(y, k))
    w = ((sin_x @ terms) * sin_y).sum(axis=1)
    mx = ((sin_x @ (terms * np.add.outer(k**2, NU * k**2))) * sin_y).sum(axis=1)
    vx = ((cos_x @ (terms * np.add.outer(k**2, k**2) * k[:, None])) * sin_y).sum(axis=1)
    return w, mx, vx


@pytest.mark.parametrize("mindlin", [False, True])
def test_errors_fall_at_fourth_third_and_second_order_in_deflection_moment_and_shear(mindlin):
    x, y = np.random.default_rng(1).uniform(0.25 * SIDE, 0.75 * SIDE, (2, 400))
    w, mx, vx = navier(x, y)
    w = w * unit_deflection() / SIDE**4
    if mindlin:  # Wang's relation for simply supported polygons adds the Marcus moment over the shear stiffness
        w = w + (mx + navier(y, x)[1]) / (1 + NU) / (5 / 6 * 30e6 / (2 * (1 + NU)) * 0.2)
    errors = []
    for cells in (8, 16):
        found = on_regular_mesh(plate(rectangle()), cells, mindlin).at(x, y)
        errors.append([np.linalg.norm(a - b) for a, b in ((found.w, w), (found.mx, mx), (found.vx, vx))])
    assert (np.log2(np.divide(*errors)) > [3.8, 2.8, 1.8]).all()


@pytest.mark.parametrize(
    ("load", "total", "centre"),
    [
        (sw.Load(case="Q", force=100, at=(2.17, 3.41)), 100, (2.17, 3.41)),
        (sw.Load(case="Q", line_load=7, line=[(0.4, 0.7), (3.4, 4.7)]), 35, (1.9, 2.7)),
        (sw.Load(case="Q", pressure=4, region=[(0.3, 0.2), (5.1, 0.2), (0.3, 3.5)]), 31.68, (1.9, 1.3)),
        (
            sw.Load(case="Q", pressure=4, region=[(2.1, 1.6), (2.3, 1.6), (2.3, 1.7), (2.1, 1.7)]),
            0.08,
            (2.2, 1.65),
        ),
    ],
)
def test_a_load_that_the_mesh_does_not_follow_keeps_its_total_and_position(load, total, centre):
    (reaction,) = on_regular_mesh(plate(rectangle(), loads=[load]), 4).reactions
    assert reaction.force == pytest.approx(total, rel=1e-10)
    assert (3 + reaction.mx / total, 3 + reaction.my / total) == pytest.approx(centre, rel=1e-10)


def test_a_force_between_nodes_gives_naviers_deflection():
    floor = plate(rectangle(), loads=[sw.Load(case="Q", force=100, at=(2.17, 3.41))])
    floor = floor.replace(concrete=floor.concrete.replace(nu=0.2))
    assert on_regular_mesh(floor, 12).at(3, 3).w == pytest.approx(1.6365e-3, rel=2e-4)
