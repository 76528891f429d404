"""Influence surfaces, against statics, closed forms and analyses with the load in place."""

import numpy as np
import pytest
from floors import EI, THEORIES, box, flat_plate, floor, one_way, simple, turned
from matplotlib.figure import Figure
from pytest import approx

import slabwright as sw

ALONG, ACROSS = np.array([0, 0.5, 2, 2.2, 2.29, 2.3, 2.31, 2.5, 3, 5, 6]), np.linspace(0, 2, 11)
MIXED = flat_plate(
    x=(0, 6, 12),
    y=(0, 5),
    columns=[sw.Column(at=at, size=0.5, below=3) for at in [(6, 0), (6, 5), (12, 5)]],
    walls=[sw.Wall(line=[(0, 0), (0, 5)], thickness=0.2, below=3)],
    beams=[sw.Beam(line=[(0, 5), (12, 5)], width=0.3, depth=0.5)],
    supports=[
        sw.Support(name="Pad", at=(12, 0), kind="spring", stiffness=2e4),
        sw.Support(name="Bed", region=box(9, 1, 11, 3), kind="spring", stiffness=5e3),
    ],
)


@pytest.fixture(scope="module")
def mixed():
    return sw.analyse(MIXED, mesh_size=0.5)


@pytest.mark.parametrize("theory", THEORIES)
@pytest.mark.parametrize("beams", [[], [sw.Beam(line=[(0, 0.8), (6, 0.8)], width=0.3, depth=0.5)]])
def test_a_simple_span_has_the_influence_lines_of_statics_on_and_beside_the_section(theory, beams):
    result, cut = sw.analyse(one_way(beams=beams), theory, mesh_size=1), ((2.3, 0), (2.3, 2))
    moment = np.minimum(3.7 * ALONG, 2.3 * (6 - ALONG)) / 6
    assert result.influence(section=cut).at(ALONG, ACROSS) == approx(moment, abs=1e-8)
    for side, is_beyond in ("right", ALONG > 2.3), ("left", ALONG >= 2.3):
        shear = result.influence(section=cut, quantity="shear", side=side)
        assert shear.at(ALONG, ACROSS) == approx(is_beyond - ALONG / 6, abs=1e-8)
    assert result.influence(reaction=0).at(ALONG, ACROSS) == approx(1 - ALONG / 6, abs=1e-8)


def test_a_section_along_the_meshs_edges_on_a_turned_cantilever_far_away():
    def placed(points):
        return turned(points, 30, (512_000, 6_250_000))

    corners, cut = placed(box(0, 0, 3, 2)), placed([(1, -1), (1, 3)])
    along = np.array([0.5, 0.98, 1.02, 1.2, 2.9])
    held, line = (
        sw.Support(line=corners[::3], kind="fixed"),
        sw.Load(case="Q", line=placed([(1, 0), (1, 2)]), line_load=1),
    )
    result = sw.analyse(floor(corners, supports=[held], loads=[line]), mesh_size=1)
    x, y = np.transpose(placed([(each, 0.7) for each in along]))
    assert result.influence(section=cut).at(x, y) == approx(-np.maximum(along - 1, 0), abs=1e-4)
    assert result.influence(section=cut, quantity="shear").at(x, y) == approx(1.0 * (along > 1), abs=1e-4)


def test_a_simply_supported_square_has_the_surfaces_of_levys_series():
    """At the middle of a square of side 6, for a load at (3, y).

    Each term is that of a simply supported strip of endless length, and images of the load give the other two edges.
    """
    result, y, nu = sw.analyse(simple(), "kirchhoff"), np.array([3.3, 3.6, 4.2, 5.4]), 0.2
    wave, image = np.pi / 6 * np.arange(1, 400, 2)[:, None, None], np.arange(-8, 9)[:, None]
    reach = wave * np.abs(y - 3 + 6 * image)
    decay = (-1.0) ** image * np.exp(-reach) / 12
    w = ((1 + reach) * decay / wave**3).sum(axis=(0, 1)) * (1 - nu**2) / EI
    mx = ((1 + nu + (1 - nu) * reach) * decay / wave).sum(axis=(0, 1))
    assert result.influence(point=(3, 3), quantity="w").at(3, y) == approx(w, rel=0.005)
    surface = result.influence(point=(3, 3))
    assert surface.at(3, y) == approx(mx, rel=0.005)
    assert np.isnan(surface.at(3.1, 3))  # it is unbounded at the point


def test_it_gives_what_an_analysis_with_the_load_in_place_gives(mixed):
    places = {
        "span": (2, 1),
        "on the section": (3.3, 2.5),
        "beside it": (3.35, 3),
        "at its end": (3.3, 1.5),
        "beam": (3, 5),
        "column": (6.1, 0.15),
        "wall": (0, 2),
        "spring": (12, 0),
        "bed": (10, 2),
    }
    loads = [sw.Load(case=f"P{index}", at=at, force=1) for index, at in enumerate(places.values())]
    loaded = sw.analyse(MIXED.replace(loads=loads), mesh_size=0.5)
    responses = [loaded[load.case] for load in loads]
    part, through, beside = ((3.3, 1.5), (3.3, 6)), ((6.05, -1), (6.05, 6)), ((6.4, -1), (6.4, 6))
    for asked, read in [
        ({"section": part}, lambda each: each.section(*part).moment),
        ({"section": through}, lambda each: each.section(*through).moment),
        ({"section": beside, "quantity": "shear"}, lambda each: each.section(*beside).shear),
        ({"point": (2, 3), "quantity": "my"}, lambda each: each.at(2, 3).my),
        ({"reaction": "C1"}, lambda each: each.reactions["C1"].force),
        ({"reaction": "C1", "quantity": "my"}, lambda each: each.reactions["C1"].my),
        ({"reaction": "Pad"}, lambda each: each.reactions["Pad"].force),
        ({"reaction": "Bed"}, lambda each: each.reactions["Bed"].force),
    ]:
        expected = np.array([read(each) for each in responses])
        found = mixed.influence(**asked).at(*np.transpose(list(places.values())))
        # 0.5 % of the effect, or of a tenth of the greatest where the effect is smaller than that
        assert found == approx(expected, rel=0.005, abs=0.0005 * np.abs(expected).max()), asked


def test_the_reactions_to_a_load_anywhere_add_up_to_it(mixed):
    x, y = np.meshgrid([0, 3.1, 6, 6.2, 12], [0, 0.1, 2.6, 5])
    supports = range(len(mixed["Q"].reactions))
    assert sum(mixed.influence(reaction=each).at(x, y) for each in supports) == approx(np.ones(x.shape))


def test_the_shear_through_columns_footprints_is_that_of_the_same_mesh(mixed):
    cut = (6.05, -1), (6.05, 6)  # it differs by about 1 % between coarse meshes
    assert sum(mixed.influence(section=cut, quantity="shear").by_panel().values()) == approx(
        mixed["Q"].section(*cut).shear
    )


def test_the_panels_that_add_are_those_of_the_governing_pattern(mixed):
    cut = (3, 0), (3, 6)
    shares = mixed.influence(section=cut).by_panel()
    worst = mixed.envelope({"Q": 1}).section(*cut).governing("moment", "max")
    assert tuple(panel for panel, share in shares.items() if share > 0) == worst.panels == ((0, 0),)
    assert (shares[0, 0], sum(shares.values())) == approx((worst.value, mixed["Q"].section(*cut).moment))


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({}, "Give one of"),
        ({"point": (2, 2), "reaction": 0}, "Give one of"),
        ({"point": (2, 2), "side": "left"}, "side of a section"),
        ({"section": (3, 4)}, "Each end of section must be a point"),
        ({"section": [(3, 4)]}, "its two ends"),
        ({"section": ((30, 0), (30, 4))}, "cuts no slab"),
        ({"section": ((3, 0), (3, 4)), "quantity": "mx"}, "no quantity of a section 'mx'"),
        ({"point": (6.25, 0.25)}, "no design value"),
        ({"point": (20, 2)}, "off the slab"),
        ({"reaction": "pad"}, "Did you mean 'Pad'"),
    ],
)
def test_a_bad_request_is_refused_by_name(mixed, asked, words):
    with pytest.raises(sw.RequestError, match=words):
        mixed.influence(**asked)


def test_a_load_off_the_slab_is_refused(mixed):
    with pytest.raises(sw.RequestError, match=r"\(20, 2\) is off the slab"):
        mixed.influence(reaction=0).at([2, 20], 2)


def test_a_floor_whose_supports_lift_has_no_surfaces():
    loose = simple(supports=[sw.Support(name="Ledge", edges="all", lifts=True)])
    with pytest.raises(sw.NotApplicableError, match="lifts = true on Ledge"):
        sw.analyse(loose, mesh_size=2).influence(point=(3, 3))


def test_the_picture_writes_what_each_panel_adds(mixed, tmp_path):
    cut, axes = ((3, 0), (3, 6)), Figure().subplots()
    assert sw.plot(mixed.influence(section=cut), ax=axes) is axes
    written = [label.text for each in axes.artists for label in getattr(each, "labels", ())]
    alone = [mixed.combine({"Q": 1}, sw.Pattern.panels([panel])).section(*cut).moment for panel in mixed.panels]
    assert sorted(map(float, written[-2:])) == approx(sorted(alone), abs=0.051)
    with pytest.raises(sw.RequestError, match="no load case 'mx'"):
        sw.plot(mixed.influence(reaction=0), "mx", tmp_path / "never.png")
