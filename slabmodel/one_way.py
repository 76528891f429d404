"""A one-way slab as a floor."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any, Literal, get_args

from slabmodel.basics.arguments import Quantity
from slabmodel.basics.errors import ModelError
from slabmodel.basics.shapes import as_lengths
from slabmodel.basics.wording import choose
from slabmodel.floor import Floor

EndKind = Literal["simple", "fixed", "free"]


def one_way(
    spans: Sequence[Quantity],
    thickness: Quantity,
    *,
    ends: tuple[EndKind, EndKind] = ("simple", "simple"),
    overhangs: tuple[Quantity, Quantity] = (0, 0),
    width: Quantity = 1.0,
    **parts: Any,
) -> Floor:
    """Return a strip that is continuous along x over line supports S1, S2, ..., the first at x = 0.

    Each of its `ends` is "simple", "fixed" or "free". `parts` are the floor's other tables, such as
    `concrete` and `loads`.
    """
    lengths, beyond = as_lengths(spans, "spans"), as_lengths(overhangs, "overhangs")
    if lengths.ndim != 1 or not len(lengths) or (lengths <= 0).any():
        raise ModelError(f"spans: give a list of lengths above zero, not {spans!r}.")
    if beyond.shape != (2,) or (beyond < 0).any() or isinstance(ends, str) or len(ends) != 2:
        raise ModelError("ends and overhangs each take two values, and an overhang cannot be negative.")
    first, last = (choose("kind of end", end, get_args(EndKind)) for end in ends)
    lines = [0.0, *accumulate(lengths.tolist())]
    kinds = [first, *["simple"] * (len(lengths) - 1), last]
    start, end = -float(beyond[0]) + 0.0, lines[-1] + float(beyond[1])
    tables: dict[str, Any] = {
        "name": "One-way strip",
        "slab": {"thickness": thickness, "outline": [(start, 0), (end, 0), (end, width), (start, width)]},
        "grid": {"x": lines, "y": (0, width)},
        "supports": [
            {"line": [(x, 0), (x, width)], "kind": k} for x, k in zip(lines, kinds, strict=True) if k != "free"
        ],
    }
    return Floor(**tables | parts)
