"""Cover for durability, where the floor has an exposure class."""

import math
from collections.abc import Iterator
from dataclasses import replace

import shapely

from codecheck.as3600.anchorage import required_cover
from codecheck.basis.basis import Basis
from codecheck.outcomes import PASS, UNCHECKED, Check, judged
from slabmodel.basics.directions import Face
from slabmodel.basics.errors import NotApplicableError

_CONCESSION = "This cover is a concession, for a member with just one surface outside. Confirm that, or raise fc"


def cover_checks(basis: Basis) -> Iterator[Check]:
    """Check each face of the slab where its cover is least, and each beam that has steel."""
    exposure, clause = basis.design.exposure, basis.code.clause("4.10.3.2")
    if exposure is None:
        return
    spots = shapely.get_coordinates(shapely.point_on_surface(basis.steel.parts))
    try:
        needed, is_concession = required_cover(exposure, basis.fc)
    except NotApplicableError as error:
        yield judged("cover", "floor", spots[0], clause, math.inf, 0.0, "mm", str(error))
        return
    places = []
    for face in Face:
        covers = [
            (layer.cover, tuple(spot))
            for spot, makeup in zip(spots, basis.steel.everywhere, strict=True)
            for layer in makeup.layers[face]
            if layer.bars
        ]
        if covers or not basis.steel.is_given:
            places.append(("cover", face.word, *min(covers, default=(math.nan, tuple(spots[0])))))
    places += [
        ("beam cover", each.name, each.table.cover, each.shape.centroid.coords[0])
        for each in basis.plan.beams
        if each.table.cover
    ]
    for name, where, cover, at in places:
        words = f"For exposure {exposure} at {basis.fc:g} MPa, with standard formwork and compaction"
        found = judged(name, where, at, clause, 1000 * needed, 1000 * cover, "mm", words)
        yield (
            replace(found, status=UNCHECKED, working=(_CONCESSION, words))
            if is_concession and found.status == PASS
            else found
        )
