"""What must hold on any floor."""

import numpy as np
import shapely
from floors import THEORIES, centroid, turned
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from random_floors import random_floor

import slabwright as sw

seeds, theories = st.integers(0, 10**6), st.sampled_from(THEORIES)


def loaded_shapes(model):
    """Each case's geometry and intensity."""
    slab = shapely.Polygon(model.slab.outline, model.slab.openings)
    everywhere, patch, line, point, _ = model.loads
    return {
        "Q": (slab, everywhere.pressure),
        "patch": (shapely.Polygon(patch.region) & slab, patch.pressure),
        "line": (shapely.LineString(line.line), line.line_load),
        "first": (shapely.Point(point.at), point.force),
    }


def resultant(shape, intensity):
    if shape.is_empty:
        return 0, np.zeros(2)
    return intensity * (shape.area or shape.length or 1), np.array(shape.centroid.coords[0])


@given(seeds, theories)
def test_reactions_balance_the_loads_and_their_moments(seed, theory):
    model = random_floor(seed)
    result = sw.analyse(model, theory)
    for case, load in loaded_shapes(model).items():
        total, centre = resultant(*load)
        reactions = result[case].reactions
        assert reactions.total == approx(total, rel=1e-8)
        assert centroid(reactions) == approx(centre, rel=1e-8)
        assert result[case].residual < 1e-8


@given(seeds, theories, st.floats(-15, 15), st.floats(3.5, 6.5))
def test_any_section_right_across_balances_the_free_body(seed, theory, degrees, x):
    model = random_floor(seed)
    result = sw.analyse(model, theory)
    start, end, *behind = turned([(0, -20), (0, 20), (-30, 20), (-30, -20)], degrees, (x, 4))
    body, facing = shapely.Polygon([start, end, *behind]), np.array(turned([(1, 0)], degrees)[0])
    for case, (shape, intensity) in loaded_shapes(model).items():
        total, centre = resultant(shape & body, intensity)
        held = [r for r in result[case].reactions if body.contains(shapely.Point(r.x, r.y))]
        moment = sum((r.force * np.subtract(start, (r.x, r.y)) - (r.mx, r.my)) @ facing for r in held)
        section = result[case].section(start, end)
        assert section.moment == approx(moment - total * (start - centre) @ facing, abs=1e-4)
        assert section.shear == approx(sum(r.force for r in held) - total, abs=1e-4)


@given(seeds, theories)
def test_deflections_are_reciprocal(seed, theory):
    model = random_floor(seed)
    result = sw.analyse(model, theory)
    first, second = (load.at for load in model.loads[-2:])
    assert result["first"].at(*second).w == approx(result["second"].at(*first).w, rel=1e-7)


@given(seeds, theories, st.floats(-180, 180), st.sampled_from([(0, 0), (-37.5, 12.25), (500000, 6000000)]))
def test_moving_and_turning_a_floor_changes_nothing_beyond_mesh_error(seed, theory, degrees, shift):
    def read(degrees, shift):
        response = sw.analyse(random_floor(seed, degrees, shift), theory).combine({"Q": 1, "patch": 1, "line": 1})
        point, start, end = turned([(4, 5), (5, 2), (5, 5)], degrees, shift)
        found = response.at(*point)
        return [
            found.w,
            found.m1,
            response.section(start, end).moment,
            *(r.force for r in response.reactions),
        ]

    assert read(degrees, shift) == approx(read(0, (0, 0)), rel=0.005)
