"""What punching needs to know of the slab round a floor's column or patch load."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from shapely import affinity

from codecheck.actions.records import Bending
from codecheck.basis import Basis
from codecheck.punching.connection import Connection
from codecheck.punching.perimeter import Site
from codecheck.punching.strip_model import continuity_factor
from slabmodel.columns import PlacedColumn
from slabmodel.errors import NotApplicableError
from slabmodel.layout.tracks import TrackLayout
from slabmodel.shapes import SNAP, Array, Geometry, areas_of, segments, unit


def site_at(basis: Basis, loaded: Geometry, centre: Sequence[float], angle: float, is_round: bool = False) -> Site:
    """Return the slab round a loaded area, in that area's own axes."""

    def local(shape: Geometry) -> Geometry:
        return affinity.rotate(affinity.translate(shape, -centre[0], -centre[1]), -angle, origin=(0, 0))

    slab = basis.plan.slab
    holes = [shapely.Polygon(ring) for part in shapely.get_parts(slab) for ring in part.interiors]
    openings = [areas_of(shapely.Polygon(corners) & basis.plan.outline) for corners in basis.plan.floor.slab.openings]
    holes += [
        each for each in shapely.get_parts(openings) if not shapely.intersects(each, holes).any()
    ]  # those that notch the edge
    return Site(local(loaded), local(slab), tuple(map(local, holes)), is_round)


def connection_at(basis: Basis, loaded: Geometry, site: Site, angle: float, face: int, **more: Any) -> Connection:
    """Describe the slab round a loaded area, by its thinnest part and its mean steel half a depth out."""
    ring = loaded.buffer(
        0.4 * basis.plan.thickness.at(shapely.get_coordinates(loaded.centroid))[0], join_style="mitre"
    ).exterior
    makeups = basis.steel.along(ring, angle)
    if not makeups:
        raise NotApplicableError("There is no slab round it.")
    thinnest = min(makeups, key=lambda makeup: makeup.thickness)
    depths = [thinnest.depth(face, axis) for axis in (0, 1)]
    near, far = (
        np.average(
            [[m.layers[which][axis].area / 1e6 / depths[axis] for axis in (0, 1)] for m in makeups],
            axis=0,
            weights=list(makeups.values()),
        )
        for which in (face, 1 - face)
    )
    return Connection(
        size=tuple(site.size),
        d=sum(depths) / 2,
        depths=tuple(depths),
        fc=basis.fc,
        thickness=thinnest.thickness,
        fy=basis.design.fsy,
        steel_ratio=tuple(near) if basis.steel.is_given else None,
        opposite_steel_ratio=tuple(far),
        **more,
    )


def surroundings(basis: Basis, column: PlacedColumn, bending: Sequence[Bending]) -> dict[str, Any]:
    """Return the spans, the column strips' widths and the continuity factor, for the methods that want them."""
    rows, centre = basis.plan.rows, np.array(column.centre)
    if rows is None:
        spans = [float(TrackLayout(basis.plan).spans.at(centre[None])[0])] * 2
    else:
        nearest = [
            int(np.abs(np.subtract(lines, at)).argmin())
            for lines, at in zip(rows.lines, rows.axes @ centre, strict=True)
        ]
        spans = [
            float(np.diff(lines)[max(k - 1, 0) : k + 1].max()) for lines, k in zip(rows.lines, nearest, strict=True)
        ]
        spans = [spans[int(np.abs(rows.axes @ own).argmax())] for own in column.axes]
    found: dict[str, Any] = {"span": tuple(spans), "width": (spans[1] / 2, spans[0] / 2)}
    ratios, peaks = [], {a.section.station.key[:2]: a for a in bending if a.section.station.location == "peak"}
    for action in bending:
        station = action.section.station
        on_line = station.strip.kind in ("column", "edge") and station.location in ("start", "end")
        hogs = on_line and station.key[:2] in peaks and action.plain[1] < 0
        if hogs and column.head.distance(shapely.LineString(station.ends)) <= SNAP:
            ratios.append(continuity_factor(max(peaks[station.key[:2]].plain[0], 0.0), action.plain[1]))
    return found | {"continuity": min(ratios, default=0.0)}


def beams_at(basis: Basis, column: PlacedColumn) -> list[tuple[Array, Any]]:
    """Return the direction, in the column's axes, and the table of each beam that meets it."""
    return [
        (column.axes @ unit(leg[1] - leg[0]), beam.table)
        for beam in basis.plan.beams
        for leg in segments(beam.shape)
        if shapely.LineString(leg).distance(column.head) <= SNAP
    ]
