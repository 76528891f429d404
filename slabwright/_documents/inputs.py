"""The blocks that say what was analysed, and how well."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from fea.results.result import Result
from slabmodel.files.model_file import as_toml
from slabmodel.floor import Floor, plan_for
from slabwright._documents.blocks import Block, Rank, Source, Text, picture

_LEAST_WARNINGS = 3


def file_facts(file: Path) -> dict[str, str]:
    """Return a file's name, and the start of its digest, by which a signed report can be tied to it."""
    with suppress(OSError):
        if file.is_file():
            return {"File": f"{file.name} (SHA-256 {hashlib.sha256(file.read_bytes()).hexdigest()[:16]})"}
    return {"File": file.name}


def materials(floor: Floor) -> str:
    """Return the strengths that a floor is checked with."""
    return f"f'c = {floor.concrete.fc:.4g} MPa; fsy = {floor.design.fsy:.4g} MPa"


def plan_block(floor: Floor) -> Block:
    """Return the plan, with the names that the tables use."""
    return picture("Plan", "plan.png", plan_for(floor).as_supported)


def model_block(floor: Floor) -> Block:
    """Return the model as it was read."""
    return Source("Model", as_toml(floor))


def warning_block(warnings: Sequence[str], notes: Sequence[str] = ()) -> Text:
    """Return what the analyst must confirm. The model's own `notes`, which they can read there, come last."""
    lines = sorted(warnings, key=lambda line: line in notes)
    found = sum(line not in notes for line in lines)
    return Text("Warnings", lines, rank=Rank.ANSWER, alarming=True, least=min(max(found, 1), _LEAST_WARNINGS))


def mesh_block(result: Result | None) -> Text:
    """Return the mesh and what is known of its accuracy."""
    if result is None:
        return Text("Mesh", ())
    accuracy = str(result.accuracy or "Its error was not estimated; give a tolerance for that.")
    singular = f"{len(result.singular_points)} points are singular, and their peaks are not design values."
    return Text(
        "Mesh",
        (
            f"{result.theory.title()} plate, {result.triangles:,} triangles. {accuracy}",
            *([singular] if result.singular_points else []),
        ),
        rank=Rank.ANSWER,
        least=2,
    )


def moment_pictures(result: Result, factors: dict[str, float], folder: str = "") -> list[Block]:
    """Return the plate's two bending moments with every panel loaded."""
    return [
        picture(f"Bending moment {field}", f"{folder}{field}.png", result.combine(factors), field)
        for field in ("mx", "my")
    ]
