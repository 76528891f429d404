"""The supports that act as one, however they were typed."""

from collections import Counter
from typing import NamedTuple

import numpy as np
import shapely

from slabmodel.basics.shapes import SNAP, Array, groups_of
from slabmodel.basics.wording import place
from slabmodel.placed.holders import Leg
from slabmodel.plan.plan import Plan

_IN_LINE = 0.99  # the cosine of a turn that is no corner
_NIB = 4.0  # slab thicknesses: a shorter length of wall is part of the wall that it returns from


class Whole(NamedTuple):
    """A straight wall with its nibs and the columns in it; or a column or point support that stands alone."""

    name: str
    centre: Array
    supports: tuple[str, ...]
    legs: tuple[Leg, ...]


def wholes(plan: Plan) -> list[Whole]:
    """Return every whole. A wall that turns a corner is in more than one."""
    legs = plan.holders.walls
    points = plan.columns + tuple(each for each in plan.bearings if each.is_point and each.vertical)
    pairs = np.reshape(_links(plan), (-1, 2)).astype(int).T
    found = []
    for group in groups_of(len(legs) + len(points), pairs):
        own_legs = tuple(legs[index] for index in group if index < len(legs))
        own_points = [points[index - len(legs)] for index in group if index >= len(legs)]
        names = tuple(dict.fromkeys([point.name for point in own_points] + [leg.name for leg in own_legs]))
        centre = max(own_legs, key=lambda leg: leg.length).ends.mean(axis=0) if own_legs else own_points[0].centre
        found.append(Whole(" + ".join(names), np.array(centre), names, own_legs))
    shared = {name for name, count in Counter(name for each in found for name in each.supports).items() if count > 1}
    return [
        each._replace(name=f"{each.name}, its length through {place(each.centre)}")
        if shared & {*each.supports}
        else each
        for each in found
    ]


def _links(plan: Plan) -> list[tuple[int, int]]:
    """Return the pairs that act together, among the legs and then the columns."""
    legs = plan.holders.walls
    lines = shapely.linestrings(np.reshape([leg.ends for leg in legs], (-1, 2, 2)))
    tree = shapely.STRtree(lines)
    touching = [(one, other) for one, other in tree.query(lines, "dwithin", distance=2 * SNAP).T if one != other]
    links = [(one, other) for one, other in touching if abs(legs[one].along @ legs[other].along) > _IN_LINE]
    in_line = {one for one, _ in links}
    for index, leg in enumerate(legs):
        neighbours = [other for one, other in touching if one == index]
        if neighbours and index not in in_line and leg.length < _NIB * plan.thickness.general:
            links.append((index, max(neighbours, key=lambda other: round(legs[other].length, 3))))
    heads = np.array([column.head for column in plan.columns], dtype=object)
    return links + [(len(legs) + column, leg) for column, leg in tree.query(heads, "intersects").T]
