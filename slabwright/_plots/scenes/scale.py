"""The colour scale of a field."""

import math
from typing import NamedTuple

import numpy as np

from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Array

_TITLES = {
    "w": "Deflection w",
    "mx": "Bending moment mx",
    "my": "Bending moment my",
    "mxy": "Twisting moment mxy",
    "vx": "Shear vx",
    "vy": "Shear vy",
    "m1": "Greater principal moment m1",
    "m2": "Lesser principal moment m2",
    "angle": "Direction of m1",
    "mx_bottom": "Wood-Armer moment, bottom bars along x",
    "my_bottom": "Wood-Armer moment, bottom bars along y",
    "mx_top": "Wood-Armer moment, top bars along x",
    "my_top": "Wood-Armer moment, top bars along y",
    "pressure": "Bearing pressure",
    "cracked_bottom": "Cracking of the bottom face",
    "cracked_top": "Cracking of the top face",
}
_STEPS = np.array([1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10])
INTERVALS = 5
"""Labelled intervals on each side of zero."""
BANDS = 4 * INTERVALS
_NOISE = 0.02  # the share of the scale within which values of the other sign count as zero


class Wording(NamedTuple):
    """What a field is called, and what its sign means."""

    title: str
    signs: str


def wording(field: str, is_cracked: bool) -> Wording:
    """Return the words for a field, or for its extreme ("mx_min")."""
    base, _, sense = field.rpartition("_") if field.endswith(("_max", "_min")) else (field, "", "")
    title = _TITLES[base] + {"max": ", greatest", "min": ", least", "": ""}[sense]
    if base == "w":
        nature = "With the cracking, creep and shrinkage of its stages." if is_cracked else "Elastic and uncracked."
        return Wording(title, f"Downward is positive. {nature}")
    if base.startswith("cracked"):
        return Wording(
            title, "White is uncracked. At 1 the concrete between the cracks would no longer stiffen the bars."
        )
    bends = base.startswith("m") and base != "mxy"
    return Wording(title, "Sagging is positive (blue), hogging negative (red)." if bends else "")


def scale_limit(values: Array, regular: Array, limit: float | None) -> float:
    """Return a round size for the end of a scale, which covers the values away from singular points."""
    if limit is not None:
        if not isinstance(limit, int | float) or not 0 < limit < math.inf:
            raise RequestError(f"limit is the size of the value at each end of the scale, not {limit!r}.")
        return float(limit)
    step = max(np.abs(values[regular] if regular.any() else values).max(), 1e-6) / INTERVALS
    decade = 10.0 ** math.floor(math.log10(step))
    return float(INTERVALS * decade * _STEPS[np.searchsorted(_STEPS, step / decade * (1 - 1e-6))])


class Scale(NamedTuple):
    """Bands of colour from `low` to `high`: red below zero and blue above, or orange for a share."""

    low: float
    high: float
    is_share: bool = False

    @property
    def limit(self) -> float:
        """The size of the value at the far end."""
        return max(-self.low, self.high)

    @property
    def colours(self) -> Array:
        """The bands' colours (band, RGBA), without the darkest, so that black marks stand out."""
        from matplotlib import colormaps

        if self.is_share:
            return np.vstack([np.ones(4), colormaps["Oranges"](np.linspace(0.2, 0.85, BANDS - 1))])
        if self.low == 0:
            return colormaps["Blues"](np.linspace(0.03, 0.92, BANDS))
        if self.high == 0:
            return colormaps["OrRd"](np.linspace(0.97, 0, BANDS))
        return colormaps["RdBu"](np.linspace(0.06, 0.94, BANDS))

    @property
    def ticks(self) -> Array:
        """The values to write beside it."""
        return np.linspace(self.low, self.high, 2 * INTERVALS + 1) + 0.0


def scale_of(values: Array, regular: Array, clear: Array, limit: float | None = None) -> Scale:
    """Return the scale that covers the `clear` values. If the `regular` ones have one sign, it is all theirs."""
    limit = scale_limit(values, clear, limit)
    signed = values[regular] if regular.any() else values
    least, most = signed.min(), signed.max()
    noise = _NOISE * min(limit, max(-least, most))
    if (least < -noise) == (most > noise):
        return Scale(-limit, limit)
    return Scale(0.0, limit) if most > noise else Scale(-limit, 0.0)
