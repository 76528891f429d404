"""`slabwright run` with equivalent frames."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, cast

from frame.building.joints import FrameMethod
from frame.results.response import FrameEnvelope
from frame.results.result import FrameResult, analyse_frame
from frame.solving.model import every_frame
from slabmodel.basics.directions import DIRECTIONS, Direction
from slabmodel.basics.errors import NotApplicableError, RequestError
from slabmodel.floor import loaded_plan, summary
from slabwright._documents.blocks import Block, Document, Table, Text, picture, records
from slabwright._documents.inputs import input_blocks, warning_block
from slabwright._documents.loadings import envelopes
from slabwright._files import read

_SECTIONS = ["span", "location", "s (m)", "moment (kNm)", "centre moment (kNm)", "shear (kN)"]
_SHARES = ["column strip (kNm)", "beam (kNm)", "middle strip (kNm)", "moment ratio"]
_REACTIONS = ["support", "s (m)", "max force (kN)", "min force (kN)", "max moment (kNm)", "min moment (kNm)"]


def frames_document(
    file: Path,
    combinations: Sequence[str],
    movable: Sequence[str] | None,
    method: str,
    direction: str | None,
    line: int | None,
) -> Document:
    """Analyse one frame, or every frame that the floor has."""
    floor = read(file)
    refused: list[str] = []
    if line is None:
        models, refused = every_frame(loaded_plan(floor).as_supported, [direction] if direction else DIRECTIONS, method)
        frames = [FrameResult(model) for model in models]
    elif direction is None:
        raise RequestError("--line needs --direction x or --direction y.")
    else:
        frames = [analyse_frame(floor, cast(Direction, direction), line, cast(FrameMethod, method))]
    if not frames:
        raise NotApplicableError("\n".join(["No frame can represent this floor.", *refused]))
    designs = [(frame, envelopes(frame, combinations, movable)) for frame in frames]
    data: dict[str, Any] = {
        "name": floor.name,
        "method": method,
        "frames": [_report(*design) for design in designs],
        "not applicable": refused,
    }
    verdict = (
        f"Frames analysed by method {method}: {len(frames)}, "
        f"of which {sum(bool(f.warnings) for f in frames)} with warnings."
    )
    blocks = [block for design, found in zip(designs, data["frames"], strict=True) for block in _blocks(*design, found)]
    return Document(
        floor.name,
        summary(loaded_plan(floor)),
        verdict,
        data,
        [Text("Not applicable", refused, alarming=True), *blocks, *input_blocks(floor)],
    )


def _report(frame: FrameResult, own: Sequence[FrameEnvelope]) -> dict[str, Any]:
    return {
        "frame": frame.name,
        "width (m)": frame.width,
        "warnings": frame.warnings,
        "joints": records(frame.joints),
        "members": records(frame.members),
        "envelopes": [
            {"loading": each.name, "sections": records(each.sections()), "reactions": records(each.reactions)}
            for each in own
        ],
    }


def _blocks(frame: FrameResult, own: Sequence[FrameEnvelope], found: dict[str, Any]) -> list[Block]:
    band = frame.inner.band
    stem = f"frame_{band.axis.word}{'' if band.line is None else band.line}"
    blocks: list[Block] = [Text(f"The {frame.name}", [f"{frame.width:.4g} m wide."]), warning_block(frame.warnings)]
    blocks += [
        Table(name.capitalize(), found[name], file=f"{stem}_{name}.csv", brief=False) for name in ("joints", "members")
    ]
    for number, (envelope, rows) in enumerate(zip(own, found["envelopes"], strict=True), start=1):
        path = (f"case-{number}/" if len(own) > 1 else "") + stem
        blocks += [
            Table(envelope.name, rows["sections"], _SECTIONS + _SHARES, f"{path}_sections.csv"),
            Table("Reactions", rows["reactions"], _REACTIONS),
            Table("", records(envelope.at()), file=f"{path}_diagrams.csv"),
            picture("Diagrams", f"{path}.png", envelope),
        ]
    return blocks
