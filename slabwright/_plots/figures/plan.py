"""The floor in plan."""

from typing import Any

import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from shapely.plotting import patch_from_polygon

from slabmodel.basics.shapes import Geometry, inner_edges, segments
from slabmodel.floor import summary
from slabmodel.parts.loads import Load
from slabmodel.plan.plan import Plan
from slabwright._plots import marks
from slabwright._plots.figures.figure import new_figure


def fill(axes: Axes, shape: Geometry, **style: Any) -> None:
    """Fill the polygons of a geometry."""
    for part in shapely.get_parts(shape):
        if part.area:
            axes.add_patch(patch_from_polygon(shapely.orient_polygons(part), **style))


def plan_figure(plan: Plan, title: str, count: int = 1) -> tuple[Figure, list[Axes]]:
    """Return a figure with some plans, two abreast, and their axes."""
    x0, y0, x1, y1 = plan.slab.bounds
    across, down = min(count, 2), (count + 1) // 2
    width = 11 if count == 1 else 14
    figure = new_figure(width, down * (min(max((width - 2) / across * (y1 - y0) / (x1 - x0), 2), 8) + 0.7) + 1.1, title)
    panes = list(figure.subplots(down, across, squeeze=False).ravel())
    if len(panes) > count:
        panes.pop().remove()
    for axes in panes:
        draw_plan(axes, plan)
    return figure, panes


def draw_plan(axes: Axes, plan: Plan) -> None:
    """Draw the slab and its members."""
    fill(axes, plan.slab, facecolor="#f3f4f5", edgecolor="none", zorder=0)
    fill(axes, plan.slab, facecolor="none", edgecolor=marks.INK, linewidth=1.2, zorder=3)
    axes.add_collection(LineCollection(list(segments(marks.thickness_lines(plan))), color=marks.GREY, linewidth=0.8))
    fill(
        axes,
        marks.beam_outlines(plan),
        facecolor="none",
        edgecolor=marks.INK,
        linestyle="--",
        linewidth=0.8,
        zorder=3,
    )
    axes.add_collection(LineCollection(list(segments(marks.rib_lines(plan))), color=marks.FAINT, linewidth=0.5))
    axes.add_collection(
        LineCollection(list(segments(marks.joint_lines(plan))), color=marks.INK, linewidth=0.8, zorder=5)
    )
    for bed in plan.beds:
        fill(axes, bed.shape, facecolor="none", edgecolor=marks.SOIL, hatch=".", linewidth=0.8, alpha=0.5, zorder=2)
    for shape in marks.solids(plan):
        fill(axes, shape, facecolor=marks.INK, edgecolor="none", zorder=4)
    axes.set(aspect="equal", xlabel="x (m)", ylabel="y (m)")
    axes.ticklabel_format(useOffset=False, style="plain")
    if plan.has_strips and not plan.grid.angle:
        axes.set(xticks=plan.grid.lines[0], yticks=plan.grid.lines[1])
        axes.grid(color=marks.FAINT, linewidth=0.5, linestyle="-.")
    if not plan.is_meshed_by_panel:
        edges = inner_edges(plan.panels.shapes, plan.slab)
        axes.add_collection(LineCollection(list(edges), color=marks.FAINT, linewidth=0.6, linestyle="-.", zorder=2))
    axes.spines[:].set_visible(False)
    axes.tick_params(labelsize=8, length=0)
    axes.margins(0.04)


def label(axes: Axes, point: Any, text: str, offset: tuple[float, float] = (0, 0), **style: Any) -> None:
    """Write text, as typed, some points away from a place in the plan."""
    style = {
        "fontsize": 8,
        "color": marks.INK,
        "ha": "left" if offset[0] else "center",
        "va": "center",
        "zorder": 6,
        **style,
    }
    axes.annotate(text, tuple(point), offset, textcoords="offset points", parse_math=False, **style)


def named_plan_figure(plan: Plan, name_panels: bool = True) -> Figure:
    """Return the plan, with the names that results use."""
    floor = plan.floor
    figure, (axes,) = plan_figure(plan, f"{floor.name}\n{summary(plan)}")
    for name, shape in zip(plan.panels.names, plan.panels.shapes, strict=True) if name_panels else ():
        label(axes, shape.representative_point().coords[0], str(name), color=marks.GREY, fontsize=9)
    for column in plan.columns:
        label(axes, column.head.bounds[2:], column.name, (2, 4))
    named = [(each.name + (", lifts" if each.lifts else ""), each.shape) for each in plan.bearings]
    named += [("joint", line & plan.slab) for line in plan.releases]
    for beam in plan.beams:
        label(axes, beam.shape.interpolate(0.3, normalized=True).coords[0], beam.name, (8, 10), color=marks.SAGGING)
    for bed in plan.beds:
        words = f"{bed.name}: {bed.vertical:g} kPa/m" + (", lifts" if bed.lifts else "")
        label(axes, bed.shape.representative_point().coords[0], words, (0, -14), color=marks.SOIL)
    for text, shape in named:
        at = shape.interpolate(0.13, normalized=True) if shape.length else shape
        label(axes, at.coords[0], text, (8, 10), color=marks.SAGGING)
    for region, thickness in plan.thickness.zones + plan.thickness.drops:
        label(
            axes,
            region.intersection(plan.slab).bounds[:2],
            f"{1000 * thickness:.4g} mm",
            (3, 6),
            color=marks.GREY,
            fontsize=7,
        )
    for index, load in enumerate(floor.loads):
        for part in (part for own, part in plan.spread_loads if own == index and (load.size or load.width)):
            fill(axes, part.place, facecolor=marks.LOADED, alpha=0.3, edgecolor=marks.LOADED)
        _draw_load(axes, load)
    return figure


def _draw_load(axes: Axes, load: Load) -> None:
    words = f"{load.case}: {' to '.join(f'{each:g}' for each in dict.fromkeys(load.values))}"
    if load.along:
        axes.annotate("", *load.along[::-1], arrowprops={"arrowstyle": "->", "color": marks.LOADED})
    if load.region:
        fill(axes, load.place, facecolor=marks.LOADED, alpha=0.12, edgecolor=marks.LOADED)
    if corners := load.along or load.region:
        label(axes, corners[0], f"{words} kPa", (30, 14), color=marks.LOADED)
    elif load.line:
        axes.plot(*zip(*load.line, strict=True), color=marks.LOADED, linewidth=2.5)
        label(axes, load.line[-1], f"{words} kN/m", (5, -8), color=marks.LOADED)
    elif load.at and load.settlement is None:
        parts = [] if load.force is None else [f"{load.force:g} kN"]
        parts += [f"({load.moment[0]:g}, {load.moment[1]:g}) kNm"] if load.moment else []
        axes.plot(*load.at, "o", color=marks.LOADED)
        label(axes, load.at, f"{load.case}: {', '.join(parts)}", (6, -8), color=marks.LOADED)
