"""Agreement with series and published solutions, on the default mesh."""

import pytest
from floors import failures

from validation.plates import classical, interior_panel, nine_panels


@pytest.mark.parametrize("cases", [classical.simply_supported, classical.clamped, classical.thick, classical.singular])
def test_classical_plates_agree(cases):
    rows = list(cases())
    assert len(rows) >= 7
    assert failures(rows) == []


@pytest.mark.parametrize("numbers", ["349", "5"])
def test_jirsas_interior_panel_agrees_with_the_series(numbers):
    rows = [row for number in numbers for row in interior_panel.against_series(number)]
    assert len(rows) >= 80 * len(numbers)
    assert failures(rows) == []


def test_morrisons_flat_plate_gives_the_converged_moments():
    assert nine_panels.middle_panel(0, 0) == pytest.approx((0.0376, 0.0456), rel=0.01)
