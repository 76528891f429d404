"""`slabwright run` with equivalent frames."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from frame.result import FrameEnvelope, FrameResult, analyse_frame, every_frame
from slabmodel.errors import NotApplicableError, RequestError
from slabmodel.file import read
from slabmodel.floor import loaded_plan, summary
from slabmodel.patterns import AXES
from slabwright._cli.console import print_json, records, say, show
from slabwright._cli.loadings import envelopes
from slabwright._export import write_csv

_SECTIONS = ["span", "location", "s (m)", "moment (kNm)", "centre moment (kNm)", "shear (kN)"]
_SHARES = ["column strip (kNm)", "beam (kNm)", "middle strip (kNm)", "moment ratio"]
_REACTIONS = ["support", "s (m)", "max force (kN)", "min force (kN)", "max moment (kNm)", "min moment (kNm)"]


def run_frames(
    file: Path,
    combinations: Sequence[str],
    movable: Sequence[str] | None,
    method: str,
    direction: str | None,
    line: int | None,
    as_json: bool,
    out: Path | None,
) -> int:
    """Analyse one frame, or every frame that the floor has."""
    floor = read(file)
    refused: list[str] = []
    if line is None:
        frames, refused = every_frame(floor, [direction] if direction else AXES, method)
    elif direction is None:
        raise RequestError("--line needs --direction x or --direction y.")
    else:
        frames = [analyse_frame(floor, direction, line, method)]
    if not frames:
        raise NotApplicableError("\n".join(["No frame can represent this floor.", *refused]))
    designs = [(frame, envelopes(frame, combinations, movable)) for frame in frames]
    reports = [_report(frame, own) for frame, own in designs]
    if as_json:
        print_json({"name": floor.name, "method": method, "frames": reports, "not applicable": refused})
    else:
        say(floor.name, "bold")
        say(summary(loaded_plan(floor)))
        for report in reports:
            _print(report, method)
        for reason in refused:
            say(f"Not applicable: {reason}", "yellow")
    for frame, own in designs if out else ():
        _write(frame, own, out or Path())
    return 0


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


def _print(report: dict[str, Any], method: str) -> None:
    say(f"\nThe {report['frame']}, {report['width (m)']:.4g} m wide, by method {method}", "bold underline")
    for found in report["envelopes"]:
        show(found["loading"], found["sections"], _SECTIONS + _SHARES)
        show("Reactions", found["reactions"], _REACTIONS)
    for warning in report["warnings"]:
        say(f"Warning: {warning}", "yellow")


def _write(frame: FrameResult, own: Sequence[FrameEnvelope], out: Path) -> None:
    from slabwright._plots import plot

    band = frame._model.band
    stem = f"frame_{AXES[band.axis]}{'' if band.line is None else band.line}"
    write_csv(out / f"{stem}_joints.csv", frame.joints)
    write_csv(out / f"{stem}_members.csv", frame.members)
    for number, envelope in enumerate(own, start=1):
        folder = out / f"case-{number}" if len(own) > 1 else out
        write_csv(folder / f"{stem}_sections.csv", envelope.sections())
        write_csv(folder / f"{stem}_diagrams.csv", envelope.at())
        plot(envelope, path=folder / f"{stem}.png")
