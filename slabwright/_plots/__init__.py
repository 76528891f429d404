"""Pictures: fields with PyVista, and diagrams with matplotlib."""

from typing import Any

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
    """Draw a floor, a field of a response or an envelope, a governing pattern, strips, a beam or a frame.

    With a `path` the picture is saved, and needs no display. Without one it is shown in a window or in
    the notebook. Fields are drawn in plan or on the `deflected` shape; `limit` sets the end of their scale.
    """
    if isinstance(subject, Governing):
        subject = subject.response
    if isinstance(subject, Response | Envelope):
        from slabwright._plots.field import plot_field

        return plot_field(subject, field, path, deflected, limit)
    if field is not None or deflected or limit is not None:
        raise RequestError("field, deflected and limit apply to a response or an envelope. Name a file with path=.")
    from slabwright._plots.figure import deliver

    return deliver(figure_of(subject), path)


def figure_of(subject: Any) -> Any:
    """Return the matplotlib figure of anything that is not a field."""
    from slabwright._plots import diagrams, plan

    if isinstance(subject, Floor):
        return plan.floor_figure(subject)
    if isinstance(subject, Strips | StripResult):
        return diagrams.strips_figure(list(subject) if isinstance(subject, Strips) else [subject])
    if isinstance(subject, FrameResponse | FrameEnvelope):
        return diagrams.frame_figure(subject)
    if isinstance(subject, BeamValues):
        return diagrams.beam_figure(subject, subject)
    if isinstance(subject, Bounds) and isinstance(subject.max, BeamValues):
        return diagrams.beam_figure(subject.max, subject.min)
    raise RequestError(f'{subject!r:.60} cannot be plotted. Give a floor, result["Q"], an envelope, strips or a beam.')
