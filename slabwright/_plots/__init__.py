"""Pictures: fields with PyVista, and diagrams with matplotlib."""

from typing import Any

from codecheck.checks import Checks, Steel
from codecheck.comparison import Comparison
from codecheck.punching.outcome import Punching
from fea.beam_actions import BeamValues
from fea.envelope import Envelope
from fea.response import Response
from frame.result import FrameEnvelope, FrameResponse
from slabmodel.bounds import Bounds, Governing
from slabmodel.errors import RequestError
from slabmodel.floor import Floor
from slabmodel.output import PathLike
from slabmodel.strip_results import StripResult, Strips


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
    from slabwright._plots import comparison, diagrams, plan, punching, utilisation

    if isinstance(subject, Floor):
        return plan.floor_figure(subject)
    if isinstance(subject, Checks):
        return utilisation.checks_figure(subject, kind)
    if isinstance(subject, Steel):
        return utilisation.steel_figure(subject)
    if isinstance(subject, Comparison):
        return comparison.comparison_figure(subject)
    if isinstance(subject, Punching):
        return punching.perimeter_figure(subject)
    if isinstance(subject, Strips | StripResult):
        return diagrams.strips_figure(list(subject) if isinstance(subject, Strips) else [subject])
    if isinstance(subject, FrameResponse | FrameEnvelope):
        return diagrams.frame_figure(subject)
    if isinstance(subject, BeamValues):
        return diagrams.beam_figure(subject, subject)
    if isinstance(subject, Bounds) and isinstance(subject.max, BeamValues):
        return diagrams.beam_figure(subject.max, subject.min)
    raise RequestError(f'{subject!r:.60} cannot be plotted. Give a floor, result["Q"], an envelope, strips or a beam.')
