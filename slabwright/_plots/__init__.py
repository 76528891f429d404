"""Pictures: fields with PyVista, and diagrams with matplotlib."""

from collections.abc import Callable
from typing import Any

from codecheck.checks import Checks, Steel
from codecheck.comparison import Comparison
from codecheck.plastic.floors import Collapse
from codecheck.plastic.membrane import MembraneAction
from codecheck.plastic.strips import StripCapacity
from codecheck.punching.outcome import Punching
from fea.beam_actions import BeamValues
from fea.envelope import Envelope
from fea.response import Response
from frame.response import FrameEnvelope, FrameResponse
from slabmodel.bounds import Bounds, Governing
from slabmodel.errors import RequestError
from slabmodel.floor import Floor, plan_for
from slabmodel.layout.layer_map import LayerMap
from slabmodel.output import PathLike
from slabmodel.plan import Plan
from slabmodel.strip_results import StripResult, Strips
from validation.measurements import Measurements


def plot(
    subject: Any,
    field: str | None = None,
    path: PathLike | None = None,
    *,
    deflected: bool = False,
    limit: float | None = None,
) -> Any:
    """Draw a floor, a field of a response or an envelope, or any other result: strips, a frame, checks.

    With a `path` the picture is saved, and needs no display. Without one it is shown in a window or in
    the notebook. Fields are drawn in plan or on the `deflected` shape; `limit` sets the end of their scale.
    """
    if isinstance(subject, Governing):
        subject = subject.response
    if isinstance(subject, Response | Envelope):
        from slabwright._plots.field import plot_field

        return plot_field(subject, field, path, deflected, limit)
    if deflected or limit is not None or (field is not None and not isinstance(subject, Checks)):
        raise RequestError("field, deflected and limit apply to a response or an envelope. Name a file with path=.")
    from slabwright._plots.figure import deliver

    return deliver(figure_of(subject, field), path)


def figure_of(subject: Any, kind: str | None = None) -> Any:
    """Return the matplotlib figure of anything that is not a field."""
    from slabwright._plots import collapse, comparison, diagrams, layers, plan, punching, utilisation, validation

    if isinstance(subject, Bounds) and isinstance(subject.max, BeamValues):
        return diagrams.beam_figure(subject.max, subject.min)
    drawers: dict[Any, Callable[[Any], Any]] = {
        Floor: lambda floor: plan.named_plan_figure(plan_for(floor)),
        Plan: plan.named_plan_figure,
        Strips: lambda strips: diagrams.strips_figure(list(strips)),
        StripResult: lambda strip: diagrams.strips_figure([strip]),
        BeamValues: lambda beam: diagrams.beam_figure(beam, beam),
        FrameResponse: diagrams.frame_figure,
        FrameEnvelope: diagrams.frame_figure,
        Checks: lambda checks: utilisation.checks_figure(checks, kind),
        Steel: layers.steel_figure,
        LayerMap: layers.map_figure,
        Comparison: comparison.comparison_figure,
        Punching: punching.perimeter_figure,
        Measurements: validation.measured_figure,
        Collapse: collapse.mechanism_figure,
        StripCapacity: collapse.hinges_figure,
        MembraneAction: collapse.membrane_figure,
    }
    if type(subject) not in drawers:
        raise RequestError(
            f'{subject!r:.60} cannot be plotted. For an analysis, choose a loading first, as result["Q"].'
        )
    return drawers[type(subject)](subject)
