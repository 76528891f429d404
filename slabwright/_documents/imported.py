"""`slabwright import`."""

import os
import shlex
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from slabmodel.basics.errors import ModelError, RequestError
from slabmodel.drawings.sketch import IncompleteDrawingError
from slabmodel.files.model_file import write
from slabmodel.floor import plan_for, summary
from slabmodel.plan.placing import TAKES_NO_MOMENT
from slabwright._documents.blocks import Document, Rank, Text
from slabwright._drawings import from_drawing


@dataclass(frozen=True)
class ImportCommand:
    """The command's arguments. Each of `layer` is "role=NAME"."""

    file: Path
    out: Path
    layer: Sequence[str]
    units: str | None
    window: tuple[float, ...] | None
    storey: str | None
    fc: str | None
    thickness: str | None
    height: str | None
    beam_depth: str | None
    overwrite: bool

    def line(self, attempt: Mapping[str, Any]) -> str:
        """Return the command as it is typed, with some of `from_drawing`'s arguments changed."""
        changes = dict(attempt)
        if layers := changes.pop("layers", {}):
            kept = [each for each in self.layer if each.partition("=")[0] not in layers]
            changes["layer"] = [*kept, *(f"{role}={name}" for role, name in layers.items())]
        if "window" in changes:
            changes["window"] = tuple(value for corner in changes["window"] for value in corner)
        own = replace(self, **changes)
        words = ["slabwright", "import", str(own.file), "--out", str(own.out)]
        words += [word for each in own.layer for word in ("--layer", each)]
        words += ["--window", *(f"{value:.12g}" for value in own.window)] if own.window else []
        for key in ("units", "storey", "fc", "thickness", "height", "beam_depth"):
            if (value := getattr(own, key)) is not None:
                flag = f"--{key.replace('_', '-')}"
                words += [f"{flag}={value}"] if value.startswith("-") else [flag, value]
        return _typed(words + ["--overwrite"] * own.overwrite)

    @property
    def arguments(self) -> dict[str, Any]:
        """Those of `from_drawing`."""
        layers: dict[str, list[str]] = {}
        for role, is_given, name in (each.partition("=") for each in self.layer):
            if not is_given:
                raise RequestError(f"--layer takes a role and a layer, as in --layer slab=EDGE, not {role!r}.")
            layers.setdefault(role.strip().lower(), []).append(name)
        heights = {"below": self.height, "above": self.height}
        return {
            "layers": layers,
            "units": self.units,
            "window": self.window,
            "storey": self.storey,
            "concrete": None if self.fc is None else {"fc": self.fc},
            "slab": {"thickness": self.thickness},
            "columns": heights,
            "walls": heights,
            "beams": {"depth": self.beam_depth},
        }


def _typed(words: Sequence[str]) -> str:
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def import_document(command: ImportCommand) -> Document:
    """Write the model file of a drawing, and its picture beside it."""
    out = command.out
    if out.suffix.lower() != ".toml":
        raise RequestError(f"--out names the model file, and {out} does not end in .toml.")
    if out.exists() and not command.overwrite:
        raise RequestError(f"{out} is already there, and may hold your loads. Choose another name, or add --overwrite.")
    picture = out.with_suffix(".png")
    try:
        floor = from_drawing(command.file, picture=picture, **command.arguments)
    except IncompleteDrawingError as error:
        attempts = "".join(f"\n  {command.line(attempt)}" for attempt in error.attempts)
        choice = "Try one of:" if len(error.attempts) > 1 else "Try:"
        raise ModelError(f"{error}\n{choice}{attempts}" if attempts else str(error)) from None
    write(floor, out)
    plan = plan_for(floor)
    warnings = [each for each in plan.placing_warnings if each not in floor.notes and TAKES_NO_MOMENT not in each]
    data = {
        "model": str(out),
        "picture": str(picture),
        "area": plan.slab.area,
        "notes": floor.notes,
        "warnings": warnings,
    }
    data |= {name: len(getattr(floor, name)) for name in ("columns", "walls", "beams")}
    blocks = [Text("To confirm", warnings, rank=Rank.ANSWER, alarming=True), Text("What was done", floor.notes)]
    verdict = (
        f"Wrote {out}. Set {picture} against the drawing, add the loads, and then try:\n"
        f"  {_typed(['slabwright', 'check', str(out)])}"
    )
    return Document(floor.name, summary(plan), verdict, data, [*blocks])
