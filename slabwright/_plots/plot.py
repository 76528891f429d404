"""Chooses the picture for what a user asks to see."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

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
    subject: Plottable, field: str | None = ..., path: None = ..., *, deflected: bool = ..., limit: float | None = ...
) -> object: ...


def plot(
    subject: Plottable,
    field: str | None = None,
    path: PathLike | None = None,
    *,
    deflected: bool = False,
    limit: float | None = None,
) -> object:
    """Draw a floor, a field of a response or an envelope, or any other result: strips, a frame, checks, bars.

    With a `path` the picture is saved, and needs no display. Without one it is shown in a window or in
    the notebook. Fields are drawn in plan or on the `deflected` shape; `limit` sets the end of their scale.
    """
    if isinstance(subject, History):
        subject, field = subject[-1], field or "w"
    if isinstance(subject, Governing):
        subject = subject.response
    if isinstance(subject, Response | Envelope):
        from slabwright._plots.scenes.field import plot_field

        return plot_field(subject, field, path, deflected, limit)
    if deflected or limit is not None or (field is not None and not isinstance(subject, Checks | Reinforced)):
        raise RequestError("field, deflected and limit apply to a response or an envelope. Name a file with path=.")
    from slabwright._plots.figures.figure import deliver

    return deliver(figure_of(subject, field), path)


def figure_of(subject: Any, kind: str | None = None) -> "Figure":
    """Return the matplotlib figure of anything that is not a field."""
    from slabwright._plots.bars.figure import bars_figure
    from slabwright._plots.figures import (
        collapse,
        comparison,
        diagrams,
        layers,
        plan,
        punching,
        utilisation,
        validation,
    )

    if isinstance(subject, Bounds) and isinstance(subject.max, BeamValues):
        return diagrams.beam_figure(subject.max, subject.min)
    drawers: dict[Any, Callable[[Any], Figure]] = {
        Floor: lambda floor: plan.named_plan_figure(plan_for(floor)),
        Plan: plan.named_plan_figure,
        Strips: lambda strips: diagrams.strips_figure(list(strips)),
        StripResult: lambda strip: diagrams.strips_figure([strip]),
        BeamValues: lambda beam: diagrams.beam_figure(beam, beam),
        FrameResponse: diagrams.frame_figure,
        FrameEnvelope: diagrams.frame_figure,
        Checks: lambda checks: utilisation.checks_figure(checks, kind),
        Reinforced: lambda found: bars_figure(found, kind),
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
