"""The plate's and the frames' moments along one line of supports."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from codecheck.basis.basis import Basis
from codecheck.simplified.estimates import strip_on
from codecheck.simplified.strip_moments import unmet_by
from frame.results.response import FrameEnvelope
from frame.solving.model import FrameModel
from slabmodel.basics.tables import Tabular
from slabmodel.loading.envelope import Choices
from slabmodel.plan.strip_layout import frame_strip
from slabmodel.results.strips import StripResult, Strips


@dataclass(frozen=True, eq=False)
class Diagram(Tabular):
    """The envelopes of the total moment across one frame's width: the `plate`'s, and those of the `frames` by method.

    A frame that does not apply is left out, and `unmet` says why. The table is at the plate's stations.
    """

    name: str
    line: str
    plate: StripResult = field(repr=False)
    frames: Mapping[str, FrameEnvelope] = field(repr=False)
    unmet: tuple[str, ...]

    def _columns(self) -> dict[str, Any]:
        s = self.plate.s
        ends_span = np.append(np.diff(self.plate.span) != 0, True)  # where a moment may step at a support
        columns = {"strip": [self.name] * len(s), "span": self.plate.span, "s (m)": s}
        columns |= {"plate max (kNm)": self.plate.moment_max, "plate min (kNm)": self.plate.moment_min}
        for method, frame in self.frames.items():
            band = frame.inner.band.band
            on_frame = np.clip(s, band.start, band.end)
            greatest, least = np.where(ends_span, frame.moment(on_frame, "before"), frame.moment(on_frame, "after"))
            columns |= {f"{method} max (kNm)": greatest, f"{method} min (kNm)": least}
        return columns


def diagrams_of(basis: Basis, models: Sequence[FrameModel], plate: Strips, choices: Choices) -> Iterator[Diagram]:
    """Yield a diagram for each line that has a frame."""
    lines: dict[str, list[FrameModel]] = {}
    for model in models:
        if strip := strip_on(basis, model):
            name = strip.name if strip.kind == "full" else frame_strip(basis.plan, strip).name
            lines.setdefault(name, []).append(model)
    for along in (strip for strip in plate if strip.name in lines):
        unmet = {model: unmet_by(basis, model) for model in lines[along.name]}
        frames = {model.method: FrameEnvelope(model, choices) for model, reasons in unmet.items() if not reasons}
        reasons = tuple(dict.fromkeys(reason for own in unmet.values() for reason in own))
        yield Diagram(along.name, lines[along.name][0].band.name, along, frames, reasons)
