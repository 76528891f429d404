"""The cracking of one face under bending and twisting together.

Its two layers of bars share the twisting moment as Wood and Armer have them do, and take the moments

    a = mx + k t,    b = my + t / k

where t is the size of mxy, and moments are positive when they stretch the face. The k of least energy has
k gx(a) = gy(b) / k. The face then first cracks when a principal moment reaches the cracking moment.
"""

from typing import NamedTuple

import numpy as np

from fea.cracked.opening import Opening
from slabmodel.basics.shapes import Array

_WIDEST = 1e-5  # the least k, or 1/k
_SETTLED = 1e-7  # in the logarithm of k
_MOST_STEPS = 60


class FaceCracks(NamedTuple):
    """What the cracks of a face add at the points where they are open, in the axes of its bars."""

    points: Array
    curvature: Array  # (point, xx yy and 2 xy)
    tangent: Array  # (point, component, component)
    shares: Array  # (x or y bars, point): zeta


def face_cracks(x: Opening, y: Opening, moments: Array, least_twist: Array, guess: Array) -> FaceCracks:
    """Return the cracks under moments (point, component). `guess` holds each point's last ln k, and is updated.

    `least_twist` rounds the size of the twisting moment off near zero.
    """
    twist = np.hypot(moments[:, 2], least_twist)
    least_k, least_inverse = (
        np.maximum((law.onset - moments[:, axis]) / twist, _WIDEST) for axis, law in enumerate((x, y))
    )
    points = np.flatnonzero(least_k * least_inverse < 1)  # elsewhere some k leaves both layers uncracked
    x, y, (mx, my, mxy), twist = x.subset(points), y.subset(points), moments[points].T, twist[points]
    bracket = np.log([least_k[points], 1 / least_inverse[points]])
    guess[points] = _balance(x, y, mx, my, twist, bracket, guess[points])
    k = np.exp(guess[points])
    a, b = mx + k * twist, my + twist / k
    (gx, p), (gy, q) = x.curvature(a), y.curvature(b)
    opening = np.where(k < 1, k * gx, gy / k)  # the two are equal, and the larger g is the less sensitive to k
    lean = mxy / twist
    curvature = np.column_stack([opening / k, opening * k, 2 * opening * lean])
    tangent = _tangent(k, p, q, 2 * opening * twist, twist, lean)
    return FaceCracks(points, curvature, tangent, np.array([x.share(a)[0], y.share(b)[0]]))


def _balance(x: Opening, y: Opening, mx: Array, my: Array, twist: Array, bracket: Array, guess: Array) -> Array:
    """Return ln k, by Newton's method within a bracket (low or high, point).

    It solves k sqrt(gx) = sqrt(gy), which is nearly straight even where a layer has only just cracked.
    """
    low, high = bracket
    found = np.where((guess > low) & (guess < high), guess, (low + high) / 2)
    live = np.arange(len(found))
    for _ in range(_MOST_STEPS):
        at, t = found[live], twist[live]
        k = np.exp(at)
        (gx, p), (gy, q) = x.subset(live).curvature(mx[live] + k * t), y.subset(live).curvature(my[live] + t / k)
        first, second = np.sqrt(gx + 1e-300), np.sqrt(gy + 1e-300)
        miss = k * first - second
        low[live], high[live] = np.where(miss < 0, at, low[live]), np.where(miss < 0, high[live], at)
        onward = at - miss / (k * first + k**2 * p * t / (2 * first) + q * t / (2 * k * second))
        is_inside = (onward >= low[live]) & (onward <= high[live])
        found[live] = np.where(is_inside, onward, (low[live] + high[live]) / 2)
        live = live[np.abs(found[live] - at) > _SETTLED]
        if not len(live):
            break
    return found


def _tangent(k: Array, p: Array, q: Array, work: Array, twist: Array, lean: Array) -> Array:
    """Return the slope of the curvatures, with k free to follow. `p` and `q` are the slopes of gx and gy."""
    of_x, of_y = p * (k * twist) ** 2, q * (twist / k) ** 2
    total = work + of_x + of_y + 1e-300
    xx, yy, xy = p * (work + of_y) / total, q * (work + of_x) / total, p * q * twist**2 / total
    with_x, with_y = lean * (k * xx + xy / k), lean * (k * xy + yy / k)
    twisting = lean * (k * with_x + with_y / k) + (1 - lean**2) * work / twist**2
    return np.array([[xx, xy, with_x], [xy, yy, with_y], [with_x, with_y, twisting]]).transpose(2, 0, 1)
