"""Cover for durability, where the floor has an exposure class."""

import math
from collections.abc import Iterator
from dataclasses import replace

import shapely

from codecheck.as3600.anchorage import required_cover
from codecheck.basis.basis import Basis
from codecheck.outcomes import PASS, UNCHECKED, Check, judged
from slabmodel.basics.directions import LAYERS, Face
from slabmodel.basics.errors import NotApplicableError
from slabmodel.basics.shapes import Array
from slabmodel.placed.cages import edge_at, runs_of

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
    yield from _for_bar_size(basis, spots)
    for name, where, cover, at in places:
        words = f"For exposure {exposure} at {basis.fc:g} MPa, with standard formwork and compaction"
        found = judged(name, where, at, clause, 1000 * needed, 1000 * cover, "mm", words)
        yield (
            replace(found, status=UNCHECKED, working=(_CONCESSION, words))
            if is_concession and found.status == PASS
            else found
        )


def _for_bar_size(basis: Basis, spots: Array) -> Iterator[Check]:
    """Yield a failure wherever bars have less cover than their size, so that concrete cannot be placed round them."""
    places = [
        (
            "cover",
            face.word,
            spot,
            layer.diameter,
            layer.cover if axis is makeup.outer else max(layer.inset - layer.diameter / 2, layer.cover),
        )
        for spot, makeup in zip(spots, basis.steel.everywhere, strict=True)
        for face, axis in LAYERS
        if (layer := makeup.layers[face][axis]).bars
    ]
    for beam in basis.plan.beams:
        for run in (run for face in Face for run in runs_of(beam.table, face)):
            s = (max(run.start, 0) + min(run.end, beam.shape.length)) / 2
            places.append(
                (
                    "beam cover",
                    beam.name,
                    beam.shape.interpolate(s).coords[0],
                    run.bars.size / 1000,
                    edge_at(beam.table, s),
                )
            )
    worst = {each[:2]: each for each in sorted(places, key=lambda each: each[3] / each[4]) if each[3] > each[4] + 1e-9}
    for name, where, at, bar, cover in worst.values():
        yield judged(
            name, where, at, basis.code.clause("4.10.2"), 1000 * bar, 1000 * cover, "mm", "At least the bar's size"
        )
