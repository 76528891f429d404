"""The tables of a floor's ribs and beds."""

from typing import Any

import numpy as np
import shapely

from fea.results.envelope import Envelope


def rib_rows(envelope: Envelope) -> list[dict[str, Any]]:
    """Return the extremes in the ribs of each zone, each way that they run."""
    plan, mesh = envelope.inner.solution.system.plan, envelope.inner.solution.system.mesh
    zone = plan.plate_thickness.ribbed_at(mesh.middles)
    zone[(mesh.column >= 0) | mesh.near_singular(mesh.middles - mesh.origin, mesh.thickness)] = -1
    rows = []
    for index in np.unique(zone[zone >= 0]):
        corners = mesh.corners[zone == index] + mesh.origin
        x, y = (0.99 * corners + 0.01 * corners.mean(axis=1, keepdims=True)).reshape(-1, 2).T
        bounds = envelope.ribs(x, y)
        for axis in "xy":
            moments, shears = (
                np.array([getattr(side, f"{action}_{axis}") for side in (bounds.max, bounds.min)])
                for action in ("moment", "shear")
            )
            if not np.isnan(moments).all():
                extremes = {
                    "max moment (kNm)": moments.max(),
                    "min moment (kNm)": moments.min(),
                    "shear (kN)": np.abs(shears).max(),
                }
                rows.append(
                    {"zone": f"zones[{index}]", "ribs": axis} | {key: float(each) for key, each in extremes.items()}
                )
    return rows


def bed_rows(envelope: Envelope) -> list[dict[str, Any]]:
    """Return the greatest and least pressure on each bed."""
    solution, rows = envelope.inner.solution, []
    for bed in solution.system.plan.beds:
        own, fields = shapely.intersects_xy(bed.shape, solution.surface.inner_points), envelope.inner.fields
        most, least = float(fields["pressure_max"][own].max()), float(fields["pressure_min"][own].min())
        rows.append({"bed": bed.name, "max pressure (kPa)": most, "min pressure (kPa)": least})
    return rows
