"""The blocks that say what was analysed, and how well."""

from fea.results.result import Result
from slabmodel.files.model_file import as_toml
from slabmodel.floor import Floor, plan_for
from slabwright._documents.blocks import Block, Text, picture

INPUTS = "Model"


def input_blocks(floor: Floor) -> list[Block]:
    """Return the plan and the model as it was read."""
    return [
        picture("Plan", "plan.png", plan_for(floor).as_supported),
        Text(INPUTS, as_toml(floor).splitlines(), brief=False),
    ]


def warning_block(warnings: tuple[str, ...]) -> Text:
    """Return what the analyst must confirm."""
    return Text("Warnings", warnings, alarming=True)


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
    )


def moment_pictures(result: Result, factors: dict[str, float], folder: str = "") -> list[Block]:
    """Return the plate's two bending moments with every panel loaded."""
    return [
        picture(f"Bending moment {field}", f"{folder}{field}.png", result.combine(factors), field)
        for field in ("mx", "my")
    ]
