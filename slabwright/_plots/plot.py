"""Chooses the picture for what a user asks to see."""

import threading
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, overload

from codecheck.collapse.floors import Collapse
from codecheck.collapse.membrane import MembraneAction
from codecheck.collapse.strips import StripCapacity
from codecheck.comparison import Comparison
from codecheck.outcomes import Checks, Steel
from codecheck.punching.outcome import Punching
from codecheck.reinforcing.reinforce import Reinforced
from fea.cracked.history import History
from fea.probes.beam_actions import BeamValues
from fea.results.envelope import Envelope
from fea.results.response import Response
from frame.results.response import FrameEnvelope, FrameResponse
from slabmodel.basics.errors import RequestError
from slabmodel.basics.shapes import Array
from slabmodel.files.output import PathLike
from slabmodel.floor import Floor, plan_for
from slabmodel.plan.plan import Plan
from slabmodel.results.bounds import Bounds, Governing
from slabmodel.results.strips import StripResult, Strips
from slabmodel.sliding.layer_map import LayerMap
from slabwright._plots.scenes.field import add_to_plotter, show_field
from slabwright._plots.scenes.shown import ShownField, shown_field
from validation.measurements import Measurements

if TYPE_CHECKING:
    from matplotlib.figure import Figure


Plottable = (
    Floor
    | Response
    | Envelope
    | History
    | Governing[Any, Any]
    | Strips
    | StripResult
    | BeamValues[Array]
    | Bounds[BeamValues[Array], Response]
    | FrameResponse
    | FrameEnvelope
    | Checks
    | Steel
    | Reinforced
    | LayerMap
    | Comparison
    | Punching
    | Measurements
    | Collapse
    | StripCapacity
    | MembraneAction
)
Target = TypeVar("Target")

_IN_PARTS = ShownField | Checks | Steel | Reinforced | LayerMap | Comparison
_DIAGRAMS = Strips | StripResult | BeamValues | Bounds | FrameResponse | FrameEnvelope
_WHOLE = Floor | Plan | Punching | Measurements | Collapse | StripCapacity | MembraneAction
_IMPORTING = threading.Lock()  # matplotlib's modules import each other, which is unsafe from two threads at once


@overload
def plot(
    subject: Plottable, field: str | None, path: PathLike, *, deflected: bool = ..., limit: float | None = ...
) -> Path: ...


@overload
def plot(
    subject: Plottable, field: str | None = ..., *, path: PathLike, deflected: bool = ..., limit: float | None = ...
) -> Path: ...


@overload
def plot(
    subject: Plottable,
    field: str | None = ...,
    *,
    deflected: bool = ...,
    limit: float | None = ...,
    plotter: Target,
) -> Target: ...


@overload
def plot(
    subject: Plottable, field: str | None = ..., *, deflected: bool = ..., limit: float | None = ..., ax: Target
) -> Target: ...


@overload
def plot(
    subject: Plottable, field: str | None = ..., path: None = ..., *, deflected: bool = ..., limit: float | None = ...
) -> object: ...


def plot(
    subject: Plottable,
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
    results `field` picks a part, such as a kind of check or a layer of bars.
    """
    places = [name for name, given in (("path", path), ("plotter", plotter), ("ax", ax)) if given is not None]
    if len(places) > 1:
        raise RequestError(f"Give only one of {' and '.join(places)}. Save your own plotter or figure yourself.")
    drawn = _to_draw(subject, field, deflected, limit)
    if field is not None and not isinstance(drawn, _IN_PARTS if ax is None else _IN_PARTS | _DIAGRAMS):
        raise RequestError(f"This picture has no field or part {field!r} to choose. Name a file with path=.")
    if plotter is not None:
        if not isinstance(drawn, ShownField | Plan):
            raise RequestError(
                f"Only a floor or a field can go into a PyVista plotter, not this {type(subject).__name__}. "
                "Give matplotlib's axes as ax=."
            )
        add_to_plotter(plotter, drawn)
        return plotter
    if ax is not None:
        from slabwright._plots.figures.own_axes import draw_into

        draw_into(ax, drawn, field)
        return ax
    if path is None and isinstance(drawn, ShownField):
        return show_field(drawn)
    with _IMPORTING:
        from slabwright._plots.figures.figure import deliver
    return deliver(figure_of(drawn, field), path)


def _to_draw(subject: Any, field: str | None, deflected: bool, limit: float | None) -> Any:
    """Return the field of a response or an envelope, the plan of a floor, or else the result itself."""
    if isinstance(subject, History):
        subject, field = subject[-1], field or "w"
    if isinstance(subject, Governing):
        subject = subject.response
    if isinstance(subject, Response | Envelope):
        return shown_field(subject, field, deflected, limit)
    if not isinstance(subject, _IN_PARTS | _DIAGRAMS | _WHOLE) or (
        isinstance(subject, Bounds) and not isinstance(subject.max, BeamValues)
    ):
        raise RequestError(
            f'{subject!r:.60} cannot be plotted. For an analysis, choose a loading first, as result["Q"].'
        )
    if deflected or limit is not None:
        raise RequestError("deflected and limit apply to a response or an envelope.")
    return plan_for(subject) if isinstance(subject, Floor) else subject


def figure_of(subject: Any, kind: str | None = None) -> "Figure":
    """Return the matplotlib figure of a result, or of one `kind` of its parts."""
    with _IMPORTING:
        from slabwright._plots.bars.figure import bars_figure
        from slabwright._plots.figures import (
            collapse,
            comparison,
            deflected,
            diagrams,
            field,
            layers,
            named_plan,
            punching,
            strips,
            utilisation,
            validation,
        )

    drawers: dict[Any, Callable[[Any], Figure]] = {
        ShownField: lambda shown: (field.field_figure if shown.heights is None else deflected.deflected_figure)(shown),
        Floor: lambda floor: named_plan.named_plan_figure(plan_for(floor)),
        Plan: named_plan.named_plan_figure,
        Strips: lambda each: strips.strips_figure(list(each)),
        StripResult: lambda strip: strips.strips_figure([strip]),
        BeamValues: lambda beam: diagrams.beam_figure(beam, beam),
        Bounds: lambda beam: diagrams.beam_figure(beam.max, beam.min),
        FrameResponse: diagrams.frame_figure,
        FrameEnvelope: diagrams.frame_figure,
        Checks: lambda checks: utilisation.checks_figure(checks, kind),
        Reinforced: lambda found: bars_figure(found, kind),
        Steel: lambda steel: layers.steel_figure(steel, kind),
        LayerMap: lambda found: layers.map_figure(found, kind),
        Comparison: lambda found: comparison.comparison_figure(found, kind),
        Punching: punching.perimeter_figure,
        Measurements: validation.measured_figure,
        Collapse: collapse.mechanism_figure,
        StripCapacity: collapse.hinges_figure,
        MembraneAction: collapse.membrane_figure,
    }
    return next(draw for own, draw in drawers.items() if isinstance(subject, own))(subject)
