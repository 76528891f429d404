"""Punching on a perimeter that goes right round, or runs out to the slab's free edges."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np
import shapely

from codecheck.basis.basis import Basis
from codecheck.connections.areas import Area
from codecheck.connections.slab import Step, Surroundings
from codecheck.demands.records import BendingAction, Transfer
from codecheck.outcomes import Check, judged
from codecheck.punching import as3600
from codecheck.punching.connection import Connection
from codecheck.punching.methods import assess
from codecheck.punching.outcome import Punching
from codecheck.punching.perimeter import Reach, Site
from codecheck.punching.strip_model import continuity_factor
from slabmodel.basics.directions import Axis, Face, Sense
from slabmodel.basics.shapes import SNAP, Array, Geometry, areas_of, axes_at, placed
from slabmodel.basics.wording import formula
from slabmodel.loading.patterns import Pattern
from slabmodel.plan.makeup import Makeup

_LEVERS = (0.15, 0.4, 1.0)  # m: how other methods might weigh moment against shear
_ROUNDS = 6  # a perimeter's place depends on its mean depth, and that on its place


class PlacedConnection(NamedTuple):
    """An area in one pair of axes, with its connection, and the slab `within` its critical perimeter."""

    area: Area
    angle: float
    site: Site
    connection: Connection
    within: Geometry
    notes: tuple[str, ...]


def joint_at(slab: Surroundings, area: Area, angle: float, face: Face, step: Step | None) -> PlacedConnection:
    """Describe the slab round an area. Its depth is the mean at its faces, or if it is a `step`, on the perimeter."""
    site = slab.site(area, angle)

    def ring(d: float) -> Geometry:
        return placed(site.perimeter(d / 2, False, Reach()).line, angle, area.centre)

    line = slab.at_face(area.shape.convex_hull)
    if step:
        line = ring(slab.least_depth(area.shape, face))
    depths, added = slab.depths(line, face, angle), 0.0
    for _ in range(_ROUNDS if slab.plan.beams else 0):
        added = slab.from_beams(ring(depths.mean() + added))
    makeups = slab.makeups(ring(depths.mean()), angle)
    near, far = (_mean_steel(makeups, each) / (1e6 * (depths + added)) for each in (face, face.other))
    at_line = slab.makeups(line)
    connection = Connection(
        size=tuple(f"{max(side, SNAP / 10)} m" for side in site.size),
        d=depths.mean() + added,
        depths=tuple(depths + added),
        fc=slab.basis.fc,
        thickness=np.average([each.thickness for each in at_line], weights=list(at_line.values())) + added,
        fy=slab.basis.design.fsy,
        steel_ratio=tuple(near) if slab.steel.is_given else None,
        opposite_steel_ratio=tuple(far),
    )
    enclosed = shapely.get_parts(
        areas_of(placed(site.perimeter(connection.d / 2, False, Reach()).enclosed, angle, area.centre))
    )
    within = shapely.union_all(enclosed[shapely.dwithin(enclosed, area.shape, SNAP)])
    notes = (f"Beams add {1000 * added:.0f} mm to the mean depth",) if added else ()
    return PlacedConnection(area, angle, site, _with_steel(slab, area, angle, site, connection, added), within, notes)


def _mean_steel(makeups: dict[Makeup, float], face: Face) -> Array:
    """Return the mean area in mm2/m of a face's bars each way, along a line with some length of each makeup."""
    areas = [[makeup.layers[face][axis].area for axis in Axis] for makeup in makeups]
    return np.average(areas, axis=0, weights=list(makeups.values()))


def _with_steel(
    slab: Surroundings, area: Area, angle: float, site: Site, connection: Connection, added: float
) -> Connection:
    """Add a column's fitments and shear head."""
    if area.column is None:
        return connection
    table, more = area.column.table, dict[str, object]()
    if table.fitments:
        free, axes = as3600.critical_perimeter(connection, site).free, axes_at(angle)
        spandrels = [
            (beam.width, beam.depth)
            for way, beam in slab.beams_at(area.shape)
            if beam.width and any(free[axis] and abs(axes[axis] @ way) < 0.1 for axis in Axis)
        ]
        more = {"fitments": table.fitments, "position": "edge", "spandrel": min(spandrels, default=None)}
    return connection.replace(shear_head=table.shear_head is not None, **more)


def with_spans(slab: Surroundings, joint: PlacedConnection, bending: Sequence[BendingAction]) -> PlacedConnection:
    """Add the spans, the column strips' widths and the continuity factor, for the methods that want them."""
    rows, centre = slab.plan.rows, joint.area.centre
    if rows is None:
        spans = [float(slab.layout.spans.at(centre[None])[0])] * 2
    else:
        nearest = [
            int(np.abs(np.subtract(lines, at)).argmin())
            for lines, at in zip(rows.lines, rows.axes @ centre, strict=True)
        ]
        spans = [
            float(np.diff(lines)[max(k - 1, 0) : k + 1].max()) for lines, k in zip(rows.lines, nearest, strict=True)
        ]
        spans = [spans[int(np.abs(rows.axes @ own).argmax())] for own in axes_at(joint.angle)]
    ratios, peaks = [], {a.section.station.key[:2]: a for a in bending if a.section.station.location == "peak"}
    head = joint.area.column.head if joint.area.column else joint.area.shape
    for action in bending if joint.area.supports else ():
        station = action.section.station
        on_line = station.strip.kind in ("column", "edge") and station.location in ("start", "end")
        hogs = on_line and station.key[:2] in peaks and action.plain[Sense.MIN] < 0
        if hogs and head.distance(shapely.LineString(station.ends)) <= SNAP:
            ratios.append(continuity_factor(max(peaks[station.key[:2]].plain[Sense.MAX], 0.0), action.plain[Sense.MIN]))
    more = {"span": tuple(spans), "width": (spans[1] / 2, spans[0] / 2), "continuity": min(ratios, default=0.0)}
    return joint._replace(connection=joint.connection.replace(**more))


def _directions(connection: Connection, site: Site, method: str) -> Array:
    """Return weights (direction, 3) on force and moments whose greatest value marks a governing pattern.

    AS 3600's utilisation is linear in them, so for it the search is exact.
    """
    perimeter = as3600.critical_perimeter(connection, site)
    if method.startswith("AS3600"):
        levers = [as3600.moment_rule(connection, perimeter, axis)[1] for axis in Axis]
        moments = [sign * np.eye(2)[axis] / levers[axis] for axis in Axis for sign in (1, -1)]
    else:
        moments = [axes_at(45.0 * n)[0] / lever for n in range(8) for lever in _LEVERS]
    return np.array([[sign - each @ perimeter.centroid, *each] for sign in (1, -1) for each in (np.zeros(2), *moments)])


def _worst(basis: Basis, joint: PlacedConnection, transfers: Sequence[Transfer], method: str) -> tuple[Punching, str]:
    connection, site = joint.connection, joint.site
    centroid, directions = as3600.critical_perimeter(connection, site).centroid, _directions(connection, site, method)
    found = []
    for transfer in transfers:
        axes, to_local = axes_at(transfer.angle - joint.angle), np.eye(3)  # the transfer's, in the joint's
        # A moment that a frame does not know is taken to pass through the centroid.
        unknown = (axes @ centroid) * ~np.array(transfer.known)
        to_local[1:] = axes.T @ np.column_stack([unknown, np.diag(transfer.known)])
        base, parts = to_local @ transfer.base, to_local @ transfer.parts
        for loaded in np.unique(directions @ parts > 1e-9, axis=0) if parts.size else [np.zeros(0, dtype=bool)]:
            force, *moment = base + parts @ loaded
            words = formula(transfer.combination.factors)
            if parts.size:
                words += f", imposed load on {Pattern.panels(compress(basis.plan.panels.names, loaded)).name}"
            shear, moments = max(abs(force), 1e-6), math.copysign(1, force) * np.array(moment)
            found.append((assess(connection, site, shear, moments, method), words))
    return max(found, key=lambda each: each[0].utilisation)


def closed_check(basis: Basis, joint: PlacedConnection, transfers: Sequence[Transfer], method: str) -> Check:
    """Check a joint under the worst of what crosses its perimeter."""
    found, loading = _worst(basis, joint, transfers, method)
    clause = basis.code.clause("9.3") if found.method.startswith("AS3600") else found.method
    actions = (
        f"V* = {found.shear:.1f} kN with Mv* = {found.moment[0]:.1f} and "
        f"{found.moment[1]:.1f} kNm about the centroid, under {loading}"
    )
    position = f"{found.position.capitalize()} perimeter" + (
        f", in axes at {joint.angle:.3g} degrees" if joint.angle else ""
    )
    working = actions, position, *found.working, *found.warnings, *joint.notes
    made = judged("punching", joint.area.name, joint.area.centre, clause, found.shear, found.capacity, "kN", *working)
    return replace(made, status=found.status)
