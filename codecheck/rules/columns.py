"""Punching at every column and patch load of a floor."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np
import shapely

from codecheck.actions.records import Bending, Transfer
from codecheck.basis import Basis
from codecheck.checks import Check, judged, skipped
from codecheck.punching import as3600
from codecheck.punching.connection import Connection
from codecheck.punching.methods import assess
from codecheck.punching.outcome import Punching
from codecheck.punching.perimeter import Site
from codecheck.rules.connections import beams_at, connection_at, site_at, surroundings
from slabmodel.columns import PlacedColumn, shape_of
from slabmodel.combinations import formula
from slabmodel.errors import NotApplicableError, RequestError
from slabmodel.members import sides
from slabmodel.patterns import Pattern
from slabmodel.shapes import Array, axes_at

_LARGEST_PATCH = 2.0
_LEVERS = (0.15, 0.4, 1.0)  # m: how other methods might weigh moment against shear


def _directions(connection: Connection, site: Site, method: str) -> Array:
    """Return weights (direction, 3) on force and moments whose greatest value marks a governing pattern.

    AS 3600's utilisation is linear in them, so for it the search is exact.
    """
    perimeter = as3600.critical_perimeter(connection, site)
    if method.startswith("AS3600"):
        moments = [
            sign * np.eye(2)[axis] / as3600.moment_rule(connection, perimeter, axis)[1]
            for axis in (0, 1)
            for sign in (1, -1)
        ]
    else:
        moments = [
            np.array([math.cos(n * math.pi / 4), math.sin(n * math.pi / 4)]) / lever
            for n in range(8)
            for lever in _LEVERS
        ]
    return np.array([[sign - each @ perimeter.centroid, *each] for sign in (1, -1) for each in (np.zeros(2), *moments)])


def _worst(
    basis: Basis, column: PlacedColumn, connection: Connection, site: Site, transfers: Sequence[Transfer], method: str
) -> tuple[Punching, str]:
    centroid, directions = as3600.critical_perimeter(connection, site).centroid, _directions(connection, site, method)
    found = []
    for transfer in transfers:
        axes, to_local = axes_at(transfer.angle) @ column.axes.T, np.eye(3)  # the transfer's, in the column's
        # A moment that a frame does not know is taken to pass through the centroid.
        to_local[1:] = axes.T @ np.column_stack(
            [(axes @ centroid) * ~np.array(transfer.known), np.diag(transfer.known)]
        )
        base, parts = to_local @ transfer.base, to_local @ transfer.parts
        for loaded in np.unique(directions @ parts > 0, axis=0) if parts.size else [np.zeros(0, dtype=bool)]:
            force, *moment = base + parts @ loaded
            words = formula(transfer.combination.factors)
            if parts.size:
                words += f", imposed load on {Pattern.panels(compress(basis.plan.panels.names, loaded)).name}"
            found.append(
                (
                    assess(connection, site, max(abs(force), 1e-6), math.copysign(1, force) * np.array(moment), method),
                    words,
                )
            )
    return max(found, key=lambda each: each[0].utilisation)


def _check(basis: Basis, where: str, at: Sequence[float], found: Punching, loading: str, *notes: str) -> Check:
    clause = basis.code.clause("9.3") if found.method.startswith("AS3600") else found.method
    actions = (
        f"V* = {found.shear:.1f} kN with Mv* = {found.moment[0]:.1f} and "
        f"{found.moment[1]:.1f} kNm about the centroid, under {loading}"
    )
    working = actions, f"{found.position.capitalize()} perimeter", *found.working, *found.warnings, *notes
    return replace(
        judged("punching", where, at, clause, found.shear, found.capacity, "kN", *working), status=found.status
    )


def column_checks(
    basis: Basis, transfers: dict[str, list[Transfer]], bending: Sequence[Bending], method: str
) -> Iterator[Check]:
    """Check round each column or capital, and again round its drop."""
    for column in basis.plan.columns:
        table, beams = column.table, beams_at(basis, column)
        if len(beams) > 1 and np.linalg.matrix_rank([way for way, _ in beams], tol=0.5) == 2 and not basis.is_flat:
            yield skipped(
                "punching", column.name, "Beams both ways carry its shear, and beams are not checked.", column.centre
            )
            continue
        if column.name not in transfers:
            yield skipped(
                "punching", column.name, "No frame gives its actions both ways. Use the plate.", column.centre
            )
            continue
        head = (
            shapely.Point(column.centre).buffer(sides(table.capital or table)[0] / 2, quad_segs=32)
            if column.is_round
            else column.head
        )
        outlines = {column.name: head} | (
            {f"{column.name}, round its drop": shape_of(table.drop, column.centre, table.angle)} if table.drop else {}
        )
        for where, outline in outlines.items():
            try:
                site = site_at(basis, outline, column.centre, table.angle, column.is_round and outline is head)
                more = {} if method.startswith("AS3600") else surroundings(basis, column, bending)
                connection = connection_at(basis, outline, site, table.angle, 1, **more)
                if table.fitments and outline is head:
                    free = as3600.critical_perimeter(connection, site).free
                    spandrels = [
                        (b.width, b.depth)
                        for way, b in beams
                        if b.width and any(free[k] and abs(way[k]) < 0.1 for k in (0, 1))
                    ]
                    connection = connection.replace(
                        fitments=table.fitments, position="edge", spandrel=min(spandrels, default=None)
                    )
                notes = ["Beams at the column are not counted"] * bool(beams and not connection.spandrel)
                yield _check(
                    basis,
                    where,
                    column.centre,
                    *_worst(basis, column, connection, site, transfers[column.name], method),
                    *notes,
                )
            except (NotApplicableError, RequestError) as error:
                yield skipped("punching", where, str(error), column.centre)


def patch_checks(basis: Basis, method: str) -> Iterator[Check]:
    """Check under each small patch of pressure, with all the cases that load that same patch."""
    loads = [(index, load) for index, load in enumerate(basis.plan.floor.loads) if load.region]
    for region in dict.fromkeys(load.region for _, load in loads):
        patch = shapely.Polygon(region)
        first, second, third, *_ = shapely.get_coordinates(shapely.oriented_envelope(patch))
        if max(math.dist(first, second), math.dist(second, third)) > _LARGEST_PATCH:
            continue
        own = [(index, load) for index, load in loads if load.region == region]
        pressures = {case: sum(load.pressure or 0 for _, load in own if load.case == case) for case in basis.plan.cases}
        where, centre = f"loads[{own[0][0]}]", patch.centroid.coords[0]
        try:
            angle = math.degrees(math.atan2(*(second - first)[::-1]))
            site = site_at(basis, patch, centre, angle)
            force = max(abs(basis.factored(pressures)) * (patch & basis.plan.slab).area, 1e-6)
            yield _check(
                basis,
                where,
                centre,
                assess(connection_at(basis, patch, site, angle, 0), site, force, np.zeros(2), method),
                "the patch alone",
            )
        except (NotApplicableError, RequestError) as error:
            yield skipped("punching", where, str(error), centre)
