"""The loadings that try a floor's stability, with its weight factored by whether it holds or tips."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from codecheck.as3600.loading import STABILISING, strength_combinations
from codecheck.basis.basis import Basis
from slabmodel.basics.shapes import Array
from slabmodel.loading.combinations import Combination
from slabmodel.loading.effects import Effects
from slabmodel.loading.envelope import Choices

WEIGHT_THAT_TIPS = "with G at 1.35, or 1.2 beside imposed load, on the panels that tip it"


def tipping_tables(basis: Basis, effects: Effects) -> Iterator[tuple[Combination, Array, Array]]:
    """Yield the loadings for stability as `Choices.tables` does.

    Unless combinations are given or supports lift, each panel's permanent load may also rise from 0.9 to its
    factor for strength. AS/NZS 1170.0 Clause 4.2.1.
    """
    pieces, permanent = basis.plan.pieces, basis.cases.permanent
    tables = list(basis.stability.tables(effects))
    yield from tables
    if basis.cases.given or not permanent or not pieces.adds:
        return
    ((_, _, weight),) = Choices.of(pieces, dict.fromkeys(permanent, 1.0), None, permanent).tables(effects)
    alone, with_imposed = (factors["G"] - STABILISING for factors in strength_combinations())
    for loading, base, parts in tables:
        if loading.factors.get(permanent[0]) == STABILISING:
            fixed = {case: factor for case, factor in loading.factors.items() if case not in loading.movable}
            yield replace(loading, factors=fixed, movable=()), base, alone * weight
            yield loading, base, np.hstack([parts, with_imposed * weight])
