"""How a frame's moment is shared between its column strip and the half middle strips beside it."""

from typing import NamedTuple

import numpy as np

EXTERIOR, POSITIVE, INTERIOR = "exterior", "positive", "interior"


class Shares(NamedTuple):
    """Shares of the frame's moment. The column strip's includes the beam's."""

    column_strip: float
    beam: float


def aci_shares(place: str, aspect: float, beam: float, spandrel: float) -> Shares:
    """Return the shares for the cross span over the span, and the stiffness ratios alpha_1 and beta_t.

    ACI 318-14 Clauses 8.10.5.1, 8.10.5.2, 8.10.5.5 and 8.10.5.7.
    """
    stiff = min(beam * aspect, 1.0)
    share = np.interp(
        stiff, (0, 1), (0.6 if place == POSITIVE else 0.75, np.interp(aspect, (0.5, 1, 2), (0.9, 0.75, 0.45)))
    )
    if place == EXTERIOR:
        share = np.interp(spandrel, (0, 2.5), (1.0, share))
    return Shares(float(share), float(0.85 * stiff * share))


def as3600_shares(place: str, has_spandrel: bool) -> Shares:
    """Return the shares for a flat slab: the serviceability values, which lie in the ranges for strength.

    AS 3600:2009 and 2018 Table 6.9.5.3.
    """
    return Shares({EXTERIOR: 0.75 if has_spandrel else 1.0, POSITIVE: 0.6, INTERIOR: 0.75}[place], 0.0)
