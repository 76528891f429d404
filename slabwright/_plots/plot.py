"""Chooses the picture for what a user asks to see."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, overload

from codecheck.outcomes import Checks, Steel
from fea.results.envelope import Envelope
from fea.results.influence import Influence
from fea.results.response import Response
from slabmodel.basics.errors import RequestError
from slabmodel.files.output import PathLike
from slabmodel.floor import Floor, plan_for
from slabmodel.plan.plan import Plan
from slabmodel.results.bounds import Governing
from slabmodel.results.strips import StripResult, Strips
from slabmodel.sliding.layer_map import LayerMap
from slabwright._plots.scenes.field import add_to_plotter, show_field
from slabwright._plots.scenes.shown import ShownField, shown_field
from slabwright._plots.scenes.shown_influence import ShownInfluence, shown_influence

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from slabwright._plots.plottable import Plottable

Target = TypeVar("Target")

_USUAL = Response | Envelope | Governing | Floor | Plan | Strips | StripResult | LayerMap | Checks | Steel


@overload
def plot(
    subject: "Plottable", field: str | None, path: PathLike, *, deflected: bool = ..., limit: float | None = ...
) -> Path: ...


@overload
def plot(
    subject: "Plottable", field: str | None = ..., *, path: PathLike, deflected: bool = ..., limit: float | None = ...
) -> Path: ...


@overload
def plot(
    subject: "Plottable",
    field: str | None = ...,
    *,
    deflected: bool = ...,
    limit: float | None = ...,
    plotter: Target,
) -> Target: ...


@overload
def plot(
    subject: "Plottable", field: str | None = ..., *, deflected: bool = ..., limit: float | None = ..., ax: Target
) -> Target: ...


@overload
def plot(
    subject: "Plottable", field: str | None = ..., path: None = ..., *, deflected: bool = ..., limit: float | None = ...
) -> object: ...


def plot(
    subject: "Plottable",
    field: str | None = None,
    path: PathLike | None = None,
    *,
    deflected: bool = False,
    limit: float | None = None,
    plotter: object = None,
    ax: object = None,
) -> object:
    """Draw a floor, a field of a response or an envelope, or any other result: strips, a frame, checks, bars.

    With a `path` the picture is saved, and needs no display. With your own PyVista `plotter`, or matplotlib
    axes `ax`, it is added to that, which is returned and not shown. Otherwise it is shown in a window or in the
    notebook. Fields are drawn in plan or on the `deflected` shape; `limit` sets the end of their scale. For other
    results `field` picks a part, such as a kind of check, a layer of bars or an influence surface's load case.
    """
    places = [name for name, given in (("path", path), ("plotter", plotter), ("ax", ax)) if given is not None]
    if len(places) > 1:
        raise RequestError(f"Give only one of {' and '.join(places)}. Save your own plotter or figure yourself.")
    drawn = _to_draw(subject, field, deflected, limit)
    if field is not None and not _has_parts(drawn, in_axes=ax is not None):
        raise RequestError(f"This picture has no field or part {field!r} to choose. Name a file with path=.")
    if plotter is not None:
        drawn = drawn.field if isinstance(drawn, ShownInfluence) else drawn
        if not isinstance(drawn, ShownField | Plan):
            raise RequestError(
                f"Only a floor or a field can go into a PyVista plotter, not this {type(subject).__name__}. "
                "Give matplotlib's axes as ax=."
            )
        add_to_plotter(plotter, drawn)
        return plotter
    if ax is not None:
        from slabwright._plots.figures.influence import draw_influence
        from slabwright._plots.figures.own_axes import draw_into

        if isinstance(drawn, ShownInfluence):
            draw_influence(ax, drawn)
        else:
            draw_into(ax, drawn, field)
        return ax
    if path is None and isinstance(drawn, ShownField):
        return show_field(drawn)
    from slabwright._plots.figures.figure import deliver

    return deliver(figure_of(drawn, field), path)


def _to_draw(subject: Any, field: str | None, deflected: bool, limit: float | None) -> Any:
    """Return the field of a response or an envelope, the plan of a floor, or else the result itself."""
    if isinstance(subject, Influence):
        if deflected:
            raise RequestError("An influence surface is drawn in plan. Leave out deflected.")
        return shown_influence(subject, field, limit)
    if not isinstance(subject, _USUAL):
        from slabwright._plots import plottable

        if isinstance(subject, plottable.History):
            subject, field = subject[-1], field or "w"
        elif not plottable.is_other_result(subject):
            raise RequestError(
                f'{subject!r:.60} cannot be plotted. For an analysis, choose a loading first, as result["Q"].'
            )
    if isinstance(subject, Governing):
        return _to_draw(subject.response, field, deflected, limit)
    if isinstance(subject, Response | Envelope):
        return shown_field(subject, field, deflected, limit)
    if deflected or limit is not None:
        raise RequestError("deflected and limit apply to a response or an envelope.")
    return plan_for(subject) if isinstance(subject, Floor) else subject


def _has_parts(drawn: Any, in_axes: bool) -> bool:
    if isinstance(drawn, ShownField | ShownInfluence | Checks | Steel | LayerMap):
        return True
    from slabwright._plots import plottable

    return isinstance(drawn, plottable.IN_PARTS) or (in_axes and isinstance(drawn, plottable.DIAGRAMS))


def figure_of(subject: Any, kind: str | None = None) -> "Figure":
    """Return the matplotlib figure of a result, or of one `kind` of its parts."""
    from slabwright._plots.figures import deflected, field, layers, named_plan, strips, utilisation

    match subject:
        case ShownField():
            return field.field_figure(subject) if subject.heights is None else deflected.deflected_figure(subject)
        case Floor() | Plan():
            return named_plan.named_plan_figure(plan_for(subject) if isinstance(subject, Floor) else subject)
        case Strips() | StripResult():
            return strips.strips_figure(list(subject) if isinstance(subject, Strips) else [subject])
        case Checks():
            return utilisation.checks_figure(subject, kind)
        case Steel():
            return layers.steel_figure(subject, kind)
        case LayerMap():
            return layers.map_figure(subject, kind)
    return _other_figure(subject, kind)


def _other_figure(subject: Any, kind: str | None) -> "Figure":
    from slabwright._plots import plottable
    from slabwright._plots.bars.figure import bars_figure
    from slabwright._plots.figures import collapse, comparison, diagrams, influence, punching, validation

    drawers: dict[Any, Callable[[Any], Figure]] = {
        ShownInfluence: influence.influence_figure,
        plottable.BeamValues: lambda beam: diagrams.beam_figure(beam, beam),
        plottable.Bounds: lambda beam: diagrams.beam_figure(beam.max, beam.min),
        plottable.FrameResponse: diagrams.frame_figure,
        plottable.FrameEnvelope: diagrams.frame_figure,
        plottable.Reinforced: lambda found: bars_figure(found, kind),
        plottable.Comparison: lambda found: comparison.comparison_figure(found, kind),
        plottable.Punching: punching.perimeter_figure,
        plottable.Measurements: validation.measured_figure,
        plottable.Collapse: collapse.mechanism_figure,
        plottable.StripCapacity: collapse.hinges_figure,
        plottable.MembraneAction: collapse.membrane_figure,
    }
    return next(draw for own, draw in drawers.items() if isinstance(subject, own))(subject)
