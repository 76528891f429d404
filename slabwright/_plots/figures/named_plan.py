"""The floor in plan, with its loads and the names that results use."""

import math
from collections.abc import Iterator
from itertools import product

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from slabmodel.basics.shapes import Array
from slabmodel.floor import summary
from slabmodel.parts.loads import Load
from slabmodel.plan.plan import Plan
from slabwright._plots import marks
from slabwright._plots.figures.lettering import AROUND, Label, write
from slabwright._plots.figures.plan import draw_plan, fill, plan_panes

_CROWDED = "{} names have no room."
_FURTHER = sorted(product((0, 2, -2, 4, -4), range(-10, 11, 2)), key=lambda side: math.hypot(2.5 * side[0], side[1]))


def named_plan_figure(plan: Plan, name_panels: bool = True, view: Array | None = None, notes: str = " ") -> Figure:
    """Return the plan, with the names that results use."""
    figure, (axes,) = plan_panes(plan, f"{plan.floor.name}\n{summary(plan)}", notes=notes, view=view)
    draw_named_plan(axes, plan, name_panels, _CROWDED)
    return figure


def draw_named_plan(axes: Axes, plan: Plan, name_panels: bool = True, crowded: str = "") -> None:
    """Draw the plan with its loads and names."""
    draw_plan(axes, plan)
    labels = list(_member_labels(plan))
    for index, load in enumerate(plan.floor.loads):
        for part in (part for own, part in plan.spread_loads if own == index and (load.size or load.width)):
            fill(axes, part.place, facecolor=marks.LOADED, alpha=0.3, edgecolor=marks.LOADED)
        labels += _draw_load(axes, load)
    for name, shape in zip(plan.panels.names, plan.panels.shapes, strict=True) if name_panels else ():
        labels.append(Label(shape.representative_point().coords[0], str(name), _FURTHER, marks.GREY))
    for region, thickness in plan.thickness.zones + plan.thickness.drops:
        labels.append(
            Label(region.intersection(plan.slab).bounds[:2], f"{1000 * thickness:.4g} mm", AROUND, marks.GREY)
        )
    write(axes, labels, crowded)


def _member_labels(plan: Plan) -> Iterator[Label]:
    for column in plan.columns:
        yield Label(column.head.bounds[2:], column.name, [*AROUND, *_FURTHER[1:]], gap=1)
    named = [(each.name + (", lifts" if each.lifts else ""), each.shape, 0.5) for each in plan.bearings]
    named += [("joint", line & plan.slab, 0.13) for line in plan.releases]
    named += [(beam.name, beam.shape, 0.3) for beam in plan.beams]
    for text, shape, share in named:
        at = shape.interpolate(share, normalized=True) if shape.length else shape
        yield Label(at.coords[0], text, [*AROUND, *_FURTHER[1:]], marks.SAGGING, "white", gap=3)
    for bed in plan.beds:
        words = f"{bed.name}: {bed.vertical:g} kPa/m" + (", lifts" if bed.lifts else "")
        yield Label(bed.shape.representative_point().coords[0], words, [(0, -2.5), *AROUND], marks.SOIL)


def _draw_load(axes: Axes, load: Load) -> list[Label]:
    words = f"{load.case}: {' to '.join(f'{each:g}' for each in dict.fromkeys(load.values))}"
    if load.along:
        axes.annotate("", *load.along[::-1], arrowprops={"arrowstyle": "->", "color": marks.LOADED})
    if load.region:
        fill(axes, load.place, facecolor=marks.LOADED, alpha=0.12, edgecolor=marks.LOADED)
    if corners := load.along or load.region:
        return [Label(corners[0], f"{words} kPa", AROUND, marks.LOADED, gap=4)]
    if load.line:
        axes.plot(*zip(*load.line, strict=True), color=marks.LOADED, linewidth=1.8)
        return [Label(load.line[-1], f"{words} kN/m", AROUND[2:] + AROUND[:2], marks.LOADED, gap=2)]
    if load.at and load.settlement is None:
        parts = [] if load.force is None else [f"{load.force:g} kN"]
        parts += [f"({load.moment[0]:g}, {load.moment[1]:g}) kNm"] if load.moment else []
        axes.plot(*load.at, "o", color=marks.LOADED, markersize=4)
        return [Label(load.at, f"{load.case}: {', '.join(parts)}", AROUND[2:] + AROUND[:2], marks.LOADED, gap=2)]
    return []
