"""A critical perimeter."""

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from codecheck.punching.outcome import Punching
from slabmodel.basics.shapes import segments
from slabwright._plots import marks
from slabwright._plots.figures.figure import new_figure
from slabwright._plots.figures.plan import fill


def perimeter_title(found: Punching) -> str:
    """Return the outcome in words."""
    return (
        f"{found.method}, {found.position}: u = {found.perimeter:.3f} m\n{found.shear:.0f} "
        f"kN against {found.capacity:.0f} kN: {found.status}"
    )


def perimeter_figure(found: Punching) -> Figure:
    """Return the loaded area, the slab's edges and openings, and the perimeter with its centroid."""
    figure = new_figure(7, 7.2, perimeter_title(found))
    reach = draw_perimeter(axes := figure.subplots(), found)
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal", xlabel="x (m)", ylabel="y (m)")
    figure.legend(loc="outside lower center", ncols=4, frameon=False, fontsize=8)
    return figure


def draw_perimeter(axes: Axes, found: Punching) -> float:
    """Draw a perimeter about its column's centre. Return how far from that is worth seeing."""
    site, perimeter = found.inner
    near = [opening for opening in site.openings if opening.distance(perimeter.line) < 3 * site.size.max()]
    reach = 1.25 * np.abs(shapely.total_bounds([perimeter.line, site.loaded, *near])).max()
    fill(
        axes,
        site.slab & shapely.box(*[-2 * reach] * 2, *[2 * reach] * 2),
        facecolor="#eceff1",
        edgecolor=marks.INK,
        linewidth=1.2,
    )
    fill(axes, site.loaded, facecolor=marks.GREY, edgecolor="none")
    axes.add_collection(
        LineCollection(
            list(perimeter.pieces), color=marks.SAGGING, linewidth=2.5, capstyle="round", label="critical perimeter"
        )
    )
    if not perimeter.lost.is_empty:
        axes.plot(
            *np.vstack([[*line.coords, (np.nan, np.nan)] for line in shapely.get_parts(perimeter.lost)]).T,
            color=marks.HOGGING,
            linestyle=":",
            linewidth=2,
            label="lost to openings",
        )
        for end in shapely.get_coordinates(
            shapely.line_merge(shapely.multilinestrings(segments(perimeter.lost))).boundary
        ):
            axes.plot(*np.outer([0, 2 * reach / np.linalg.norm(end)], end).T, color=marks.HOGGING, linewidth=0.6)
    axes.plot(*found.centroid, "+", color=marks.INK, markersize=14, markeredgewidth=2, label="its centroid")
    axes.plot(
        *np.add(found.centroid, np.divide(found.moment, found.shear)),
        "o",
        color="#d98200",
        label="where the shear acts",
    )
    return float(reach)
