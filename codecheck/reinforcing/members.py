"""Steel at columns, and the floor's tables with their members' steel put in."""

import math
from collections.abc import Mapping
from itertools import groupby
from typing import Any

from codecheck.basis.basis import Basis
from codecheck.connections.integrity import integrity_checks
from codecheck.demands.records import Actions
from codecheck.reinforcing.stock import Stock, thinned
from slabmodel.floor import Floor
from slabmodel.parts.bars import Counted, bar_area
from slabmodel.parts.beams import Beam
from slabmodel.parts.members import Column, Fitments
from slabmodel.plan.as_drawn import name_of
from slabmodel.plan.plan import Plan

Changes = dict[str, dict[str, Any]]
"""New values of some keys, for each column or wall by its name."""

_MOST_THROUGH = 4  # bars through a column each way, before a larger size is taken


def integrity_bars(basis: Basis, found: Actions, stock: Stock) -> dict[str, str]:
    """Return the integrity bars of each support that lacks some, with those that it has."""
    has = {each.name: each.table.integrity_bars for each in basis.plan.columns}
    has |= {each.name: each.wall.integrity_bars for each in basis.plan.bearings if each.wall}
    sizes, chosen = [size for size in stock.sizes if size >= 16] or stock.sizes[-1:], {}
    for each in (each for each in integrity_checks(basis, found.transfers) if each.lacking):
        name = max((name for name in each.supports if name in has), key=lambda name: bar_area(has[name] or "0N12"))
        options = [
            Counted(min(max(math.ceil(each.lacking / Counted(1, size).area), 1 if has[name] else 2), 99), size)
            for size in sizes
        ]
        bars = next((own for own in options if own.number <= _MOST_THROUGH), options[-1])
        chosen[name] = " + ".join(filter(None, [has[name], str(bars)]))
    return chosen


def fitment_choices(basis: Basis, stock: Stock) -> list[Fitments]:
    """Return the fitments to try at a column, from the lightest."""
    thinnest = min((column.soffit for column in basis.plan.columns), default=0.3)
    choices = thinned(stock.spaced(16, 1000 * min(0.3, thinnest)))
    return [Fitments(bar=each.size / 1000, spacing=each.spacing / 1000) for each in [*choices[:-1:2], choices[-1]]]


def with_members(plan: Plan, floor: Floor, changes: Changes, beams: Mapping[str, Beam]) -> Floor:
    """Return a floor with its members changed. Those that only repeat others are dropped, and names are kept."""
    tables: dict[str, Any] = {}
    if any(column.name in changes for column in plan.columns):
        tables["columns"] = _columns(plan, changes)
    if own := {
        wall: changes[name_of(index, wall)] for index, wall in enumerate(floor.walls) if name_of(index, wall) in changes
    }:
        tables["walls"] = [wall.replace(**own.get(wall, {})) for wall in floor.walls]
    if beams:
        chosen = [(each.name, beams.get(each.name, each.table)) for each in plan.beams]
        tables["beams"] = [
            table if name_of(index, table) == name else table.replace(name=name)
            for index, (name, table) in enumerate(chosen)
        ]
    return floor.replace(**tables)


def _columns(plan: Plan, changes: Changes) -> list[Column]:
    """A table for the whole grid stays so if all its columns get the same steel."""
    found, numbered = [], list(enumerate(plan.columns, start=1))
    for table, group in groupby(numbered, key=lambda each: each[1].table):
        own = [(number, column, changes.get(column.name, {})) for number, column in group]
        is_alike = all(
            keys == own[0][2] and column.name == f"{table.name or 'C'}{number}" for number, column, keys in own
        )
        if table.at == "grid" and is_alike and len(own) == sum(each.table == table for each in plan.columns):
            found.append(table.replace(**own[0][2]))
            continue
        for number, column, keys in own:
            found.append(
                table.replace(at=column.centre, name=None if column.name == f"C{number}" else column.name, **keys)
            )
    return found
