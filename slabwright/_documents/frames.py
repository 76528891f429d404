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
from slabwright._documents.blocks import (
    Block,
    Document,
    Rank,
    Table,
    Text,
    greatest,
    in_section,
    least,
    picture,
    records,
)
from slabwright._documents.inputs import file_facts, model_block, plan_block, warning_block
from slabwright._documents.loadings import EACH_ALONE, envelopes, loading_fact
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
    floor, facts = read(file), file_facts(file)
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
    extremes = [_extremes(frame, each) for frame in data["frames"] for each in frame["envelopes"]]
    loadings = designs[0][1]
    warnings = tuple(f"The {frame.name}: {warning}" for frame in frames for warning in frame.warnings)
    rank = Rank.ANSWER if len(extremes) == 1 else Rank.DETAIL
    blocks: list[Block] = [
        Text("Not applicable", refused, rank=Rank.ANSWER, alarming=True),
        warning_block(warnings, floor.notes),
        plan_block(floor),
        Table(
            "Each frame's greatest actions",
            extremes,
            [heading for heading in extremes[0] if heading != "loading" or len(loadings) > 1],
            rank=Rank.ANSWER,
            extremes=[greatest("max moment (kNm)"), least("min moment (kNm)"), greatest("shear (kN)")],
        ),
    ]
    for (frame, own), found in zip(designs, data["frames"], strict=True):
        blocks += in_section(f"The {frame.name}", _blocks(frame, own, found), rank)
    facts |= {"Analysis": f"Equivalent frames by method {method}, elastic", "Loading": loading_fact(loadings)}
    verdict = (f"{EACH_ALONE} " if len(loadings) > 1 else "") + _verdict(frames, extremes, method)
    return Document(floor.name, summary(loaded_plan(floor)), verdict, data, [*blocks, model_block(floor)], facts=facts)


def _extremes(frame: dict[str, Any], envelope: dict[str, Any]) -> dict[str, Any]:
    sections = envelope["sections"]
    return {
        "frame": frame["frame"],
        "loading": envelope["loading"],
        "width (m)": frame["width (m)"],
        "max moment (kNm)": max((row["moment (kNm)"] for row in sections), default=0.0),
        "min moment (kNm)": min((row["moment (kNm)"] for row in sections), default=0.0),
        "shear (kN)": max((abs(row["shear (kN)"]) for row in sections), default=0.0),
        "warnings": len(frame["warnings"]),
    }


def _verdict(frames: Sequence[FrameResult], extremes: Sequence[dict[str, Any]], method: str) -> str:
    """A frame with warnings can be far out, so its moments are quoted apart."""
    warned, sound = sum(bool(frame.warnings) for frame in frames), [row for row in extremes if not row["warnings"]]
    sagging = max(sound or extremes, key=greatest("max moment (kNm)"))
    hogging = max(sound or extremes, key=least("min moment (kNm)"))
    which = " of the frames with no warnings" if warned and sound else ""
    reached = (
        max(row["max moment (kNm)"] for row in extremes),
        min(row["min moment (kNm)"] for row in extremes),
    )
    beyond = [f"{at:+.1f}" for at in reached if not hogging["min moment (kNm)"] <= at <= sagging["max moment (kNm)"]]
    others = f"Those with warnings reach {' and '.join(beyond)} kNm. " if beyond else ""
    return (
        f"Design moments{which} range from {sagging['max moment (kNm)']:+.1f} kNm ({sagging['frame']}) "
        f"to {hogging['min moment (kNm)']:+.1f} kNm ({hogging['frame']}). {others}"
        f"Frames analysed by method {method}: {len(frames)}, of which {warned} with warnings."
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
    blocks: list[Block] = []
    for number, (envelope, rows) in enumerate(zip(own, found["envelopes"], strict=True), start=1):
        path, under = (f"case-{number}/{stem}", f" under {envelope.name}") if len(own) > 1 else (stem, "")
        blocks += [
            Table(
                f"Design sections{under}",
                rows["sections"],
                _SECTIONS + _SHARES,
                f"{path}_sections.csv",
                rank=Rank.ANSWER,
                extremes=[greatest("moment (kNm)"), least("moment (kNm)")],
            ),
            Table(
                f"Reactions{under}",
                rows["reactions"],
                _REACTIONS,
                rank=Rank.ANSWER,
                extremes=[greatest("max force (kN)"), least("min force (kN)")],
            ),
            Table("", records(envelope.at()), file=f"{path}_diagrams.csv"),
            picture(f"Diagrams{under}", f"{path}.png", envelope),
        ]
    return blocks + [
        Table(name.capitalize(), found[name], file=f"{stem}_{name}.csv", rank=Rank.DETAIL)
        for name in ("joints", "members")
    ]
