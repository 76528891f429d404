"""How a floor's parts fit together, once placed: what is refused, and what the analyst should confirm."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations

import numpy as np
import shapely

from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import SNAP, Geometry, areas_of, overlap
from slabmodel.basics.wording import place, suggestion
from slabmodel.loading.combinations import parse_combination
from slabmodel.placed.beams import PlacedBeam, crossings_of
from slabmodel.placed.bearings import Bearing
from slabmodel.placed.columns import clashes
from slabmodel.plan.plan import Plan

_NEAR_MISS = 0.05
_BEAM_LIKE = 1.5  # the width over depth below which a long thickening is too flexible as a plate
_DOWNSTAND = 1.3  # of the slab's thickness


def misfits(plan: Plan) -> Iterator[str]:
    """Yield every fault."""
    yield from _overlaps(plan)
    yield from _names(plan)


def _overlaps(plan: Plan) -> Iterator[str]:
    for first, second in clashes(plan.columns):
        yield (
            f"columns: {first.name} at {place(first.centre)} touches {second.name} at "
            f"{place(second.centre)}. Keep one, or model the pair as a wall."
        )
    for one, other in _along_each_other([beam.shape for beam in plan.beams]):
        yield f"{plan.beams[one].item}: runs along {plan.beams[other].item}. Keep one where they overlap."
    for bed, another in combinations(plan.beds, 2):
        if (shared := overlap(bed.shape, another.shape)).area > SNAP * shared.length:
            where = place(shared.representative_point().coords[0])
            yield f"supports: the beds {bed.name} and {another.name} overlap at {where}. Let them only meet."


def _along_each_other(shapes: list[Geometry]) -> Iterator[tuple[int, int]]:
    lines = np.array(shapes, dtype=object)
    for one, other in shapely.STRtree(lines).query(lines, "dwithin", distance=SNAP).T:
        if one < other and lines[one].intersection(lines[other].buffer(SNAP)).length > 50 * SNAP:
            yield one, other


def _names(plan: Plan) -> Iterator[str]:
    floor, supports = plan.floor, [support.name for support in plan.supports]
    beams, strips = [beam.name for beam in plan.beams], [strip.name for strip in floor.strips]
    for what, names in (("supports", supports), ("beams", beams), ("strips", strips)):
        for name, count in Counter(names).items():
            if count > 1:
                yield f"{count} {what} are named {name!r}. Give each its own name."
    spellings: dict[str, str] = {}
    for case in plan.cases:
        if (first := spellings.setdefault(case.casefold(), case)) != case:
            yield f"loads: the cases {first!r} and {case!r} differ only in capitals. Spell them alike."
    for index, text in enumerate(floor.design.combinations or ()):
        try:
            for case in set(parse_combination(text, plan.cases)) & set(floor.design.ignored):
                yield f"design.combinations[{index}]: case {case!r} is also ignored. Keep one."
        except RequestError as error:
            yield f"design.combinations[{index}]: {error}"
    for index, load in enumerate(floor.loads):
        if load.settlement is not None and not plan.settled_by(load):
            where = f"at {place(load.at)}" if load.at else f"named {load.support!r}"
            hint = "Give a point on one." if load.at else suggestion(load.support, supports)
            yield f"loads[{index}]: nothing {where} holds the slab up. {hint}"


def near_misses(plan: Plan) -> Iterator[str]:
    """Warn of supports and beams that all but meet."""
    beams = plan.beams
    lines: list[PlacedBeam | Bearing] = [*beams, *plan.bearings]
    names = [each.name for each in lines] + [column.name for column in plan.columns]
    tree = shapely.STRtree([each.shape for each in lines] + [column.head for column in plan.columns])
    for one, other in tree.query(tree.geometries, "dwithin", distance=_NEAR_MISS).T:
        if len(beams) <= one < other and (gap := tree.geometries[one].distance(tree.geometries[other])) > SNAP:
            yield (
                f"{names[one]} and {names[other]} are {1000 * gap:.2g} mm apart. Supports so close clamp the slab "
                "between large opposed reactions. Join them, or keep one."
            )
    for index, beam in enumerate(beams):
        for end in shapely.get_parts(beam.shape.boundary):
            near = np.setdiff1d(tree.query(end, "dwithin", distance=_NEAR_MISS), index)
            near = near[shapely.distance(beam.shape, tree.geometries[near]) > SNAP]
            gaps = shapely.distance(end, tree.geometries[near])
            if len(near):
                yield (
                    f"{beam.item}: ends {1000 * gaps.min():.2g} mm short of "
                    f"{names[near[gaps.argmin()]]}, so only the slab joins them. Extend it if they should meet."
                )


def doubts(plan: Plan) -> Iterator[str]:
    """Warn of what will not act as it may have been meant to."""
    for index, (region, thickness) in enumerate(plan.thickness.zones):
        on_slab = areas_of(overlap(region, plan.slab))
        is_narrow = on_slab.buffer(-_BEAM_LIKE * thickness / 2).is_empty and on_slab.length > 12 * thickness
        if is_narrow and thickness > _DOWNSTAND * plan.thickness.general:
            yield (
                f"zones[{index}] is narrow and deep. As a plate it has no flanges, and deflects up to half as much "
                "again as it should. Give it as a beam."
            )
    yield from _of_beams(plan)
    walls = [each for each in plan.bearings if each.wall and each.rotational]
    for one, other in _along_each_other([wall.shape for wall in walls]):
        yield f"{walls[one].name} runs along {walls[other].name}, and both restrain the slab there. Shorten one."
    for index, line in enumerate(plan.releases):
        for column in (column for column in plan.columns if line.intersects(column.footprint.buffer(-2 * SNAP))):
            yield (
                f"releases[{index}] passes over {column.name}, where the slab stays rigid and carries moment across "
                "it. Move the joint clear of the column's face if it should not."
            )
        for bearing in (bearing for bearing in plan.bearings if not bearing.is_point):
            if SNAP < (gap := _gap_along(line, bearing)) <= max(bearing.width, _NEAR_MISS):
                yield (
                    f"releases[{index}] runs {1000 * gap:.0f} mm from the centreline of {bearing.name}, which so "
                    "restrains the slab on one side of it only."
                )


def _of_beams(plan: Plan) -> Iterator[str]:
    peak = "is a singular peak. Read it a depth further along, or take the total across a section."
    for beam in plan.beams:
        item = beam.item
        if beam.plate_depth < (beam.table.depth or 0) and not (cut := beam.holes.buffer(-_NEAR_MISS / 4)).is_empty:
            yield (
                f"{item}: an opening cuts its web at {place(cut.representative_point().coords[0])}. The loss of "
                "stiffness is averaged along the beam, which may so deflect too little."
            )
        if beam.plate_depth and any(each.dwithin(beam.shape, SNAP) for each in beam.openings):
            yield (
                f"{item}: an opening reaches its centreline, so the band is taken as whole there, like one at the "
                "slab's edge. If the opening cuts it, draw the band as a zone."
            )
        for end, kind in zip(shapely.get_point(beam.shape, [0, -1]), beam.table.ends, strict=True):
            for column in (each for each in plan.columns if kind == "pinned" and each.head.intersects(end)):
                yield f"{item}: is pinned at {column.name}, and the slab beside it is not. Its shear at the face {peak}"
    for beam, deeper, _, at in crossings_of([each for each in plan.beams if each.plate_depth]):
        yield f"The bands {beam.name} and {deeper.name} meet at {place(at)}. A band's shear at the other's edge {peak}"


def _gap_along(line: Geometry, bearing: Bearing) -> float:
    """Return the distance to a support from a joint that runs beside it for most of its length."""
    points = shapely.line_interpolate_point(line, np.linspace(0, 1, 9), normalized=True)
    return float(np.median(shapely.distance(points, bearing.shape)))
