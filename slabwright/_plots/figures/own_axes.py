"""Draws into a user's own axes. Empty ones are set up for the picture; titles, labels and limits already set stay."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize

from codecheck.collapse.floors import Collapse
from codecheck.collapse.membrane import MembraneAction
from codecheck.collapse.strips import StripCapacity
from codecheck.outcomes import Checks, Steel
from codecheck.punching.outcome import Punching
from fea.probes.beam_actions import BeamValues
from frame.results.response import FrameEnvelope, FrameResponse
from slabmodel.basics.errors import RequestError
from slabmodel.basics.wording import choose
from slabmodel.plan.plan import Plan
from slabmodel.results.bounds import Bounds
from slabmodel.results.strips import StripResult, Strips
from slabmodel.sliding.layer_map import LayerMap
from slabwright._plots.figures import collapse, diagrams, layers, named_plan, punching, utilisation, validation
from slabwright._plots.figures.deflected import draw_deflected
from slabwright._plots.figures.field import draw_contours
from slabwright._plots.figures.figure import as_typed
from slabwright._plots.scenes.shown import ShownField
from validation.measurements import Measurements


class _Pane(NamedTuple):
    """What goes into one set of axes. A plan is drawn `to_scale`, and a `bare` picture has no coordinates."""

    draw: Callable[[Axes], object]
    title: str = ""
    labels: tuple[str, str] = ("x (m)", "y (m)")
    to_scale: bool = True
    downward: bool = False
    bare: bool = False


def draw_into(ax: Any, subject: Any, field: str | None) -> None:
    """Draw into one set of axes, or into one for each part of the picture."""
    given = list(np.ravel(np.array(ax, dtype=object))) if isinstance(ax, list | tuple | np.ndarray) else [ax]
    if not given or not all(isinstance(each, Axes) for each in given):
        raise RequestError(f"ax is matplotlib's Axes, or a list of them, not {ax!r:.60}. Give PyVista's as plotter=.")
    if other := next((each.name for each in given if each.name != "rectilinear"), None):
        raise RequestError(
            f"The picture needs plain x and y axes, not {other} ones. For three dimensions use plotter=."
        )
    panes = _panes(subject, field, len(given))
    if len(panes) != len(given):
        raise RequestError(f"This picture needs {len(panes)} axes, not {len(given)}.{_advice(subject)}")
    for axes, pane in zip(given, panes, strict=True):
        _draw(axes, pane)


def _advice(subject: Any) -> str:
    if isinstance(subject, Strips):
        return ' Choose one strip, as strips["x-column-1"].'
    return ' Choose one layer, as field="top x".' if isinstance(subject, LayerMap | Steel) else ""


def _draw(axes: Axes, pane: _Pane) -> None:
    if not axes.has_data():
        if pane.to_scale and axes.get_aspect() == "auto":
            axes.set_aspect("equal")
        if pane.downward and axes.get_autoscaley_on():
            axes.yaxis.set_inverted(True)
        if pane.bare:
            axes.set_axis_off()
        for axis, label in zip((axes.xaxis, axes.yaxis), pane.labels, strict=True):
            if not axis.get_label_text():
                axis.set_label_text(label)
        if not any(axes.get_title(side) for side in ("left", "center", "right")):
            as_typed(axes.set_title(pane.title))
    pane.draw(axes)
    axes.autoscale_view()


def _field(axes: Axes, shown: ShownField) -> None:
    if shown.heights is None:
        scale = draw_contours(axes, shown)
    else:
        draw_deflected(axes, shown)
        scale = ScalarMappable(Normalize(shown.scale.low, shown.scale.high), ListedColormap(shown.scale.colours))
    _colour_bar(axes, scale, shown.unit, ticks=shown.scale.ticks)


def _layer(axes: Axes, subject: LayerMap | Steel, layer: layers.Layer) -> None:
    if mesh := layers.draw_layer(axes, subject, layer):
        _colour_bar(axes, mesh, layers.unit_of(subject))


def _colour_bar(axes: Axes, scale: Any, unit: str, **options: Any) -> None:
    axes.figure.colorbar(scale, ax=axes, label=unit, shrink=0.8, **options)


def _diagrams(found: dict[str, diagrams.Diagram], title: str, field: str | None, count: int) -> list[_Pane]:
    """Return the diagram that is named, or else as many as there are axes for, the moment first."""
    chosen = [found[choose("diagram", field, found)]] if field else list(found.values())[:count]
    return [
        _Pane(partial(diagrams.draw_diagram, diagram=each), title, (each.along, each.label), False, each.downward)
        for each in chosen
    ]


def _strips(strips: Sequence[StripResult], field: str | None, count: int) -> list[_Pane]:
    each = max(count // max(len(strips), 1), 1)
    return [
        pane
        for one in strips
        for pane in _diagrams(diagrams.strip_diagrams(one), diagrams.strip_title(one), field, each)
    ]


def _panes(subject: Any, field: str | None, count: int) -> list[_Pane]:
    match subject:
        case ShownField():
            return [_Pane(partial(_field, shown=subject), subject.title, bare=subject.heights is not None)]
        case Plan():
            return [_Pane(partial(named_plan.draw_named_plan, plan=subject), subject.floor.name)]
        case Checks():
            utilisation.chosen(subject, field)  # refuses a wrong kind before anything is drawn
            return [
                _Pane(partial(utilisation.draw_checks, checks=subject, kind=field), utilisation.checks_title(field))
            ]
        case LayerMap() | Steel():
            plan = layers.plan_of(subject)
            return [
                _Pane(partial(_layer, subject=subject, layer=layer), layers.heading(plan, layer))
                for layer in layers.layers_named(field)
            ]
        case Strips() | StripResult():
            return _strips(list(subject) if isinstance(subject, Strips) else [subject], field, count)
        case BeamValues():
            return _diagrams(diagrams.beam_diagrams(subject, subject), f"Beam {subject.name}", field, count)
        case Bounds(max=BeamValues() as most, min=least):
            return _diagrams(diagrams.beam_diagrams(most, least), f"Beam {most.name}", field, count)
        case FrameResponse() | FrameEnvelope():
            return _diagrams(diagrams.frame_diagrams(subject), subject.inner.band.name, field, count)
        case Collapse():
            return [_Pane(lambda axes: collapse.draw_mechanism([axes], subject), collapse.mechanism_title(subject))]
        case StripCapacity():
            return [_Pane(partial(collapse.draw_hinges, found=subject), "", collapse.HINGE_AXES, False, True)]
        case MembraneAction():
            return [_Pane(lambda axes: collapse.draw_membrane([axes], subject), "", collapse.MEMBRANE_AXES[0], False)]
        case Punching():
            return [_Pane(partial(punching.draw_perimeter, found=subject), punching.perimeter_title(subject))]
        case Measurements():
            return [
                _Pane(partial(validation.draw_measured, found=subject, quantity=quantity), "", labels, False)
                for quantity, labels in validation.measured_kinds(subject).items()
            ]
    raise RequestError(
        f"The picture of this {type(subject).__name__} is a whole figure, and cannot go into axes. Leave out ax=."
    )
