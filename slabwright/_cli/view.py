"""`slabwright view`."""

from collections.abc import Sequence
from pathlib import Path

from fea.analysis import analyse_plan
from slabmodel.floor import loaded_plan
from slabwright._cli.console import say, working
from slabwright._files import read
from slabwright._plots.viewer.model.menu import Menu
from slabwright._plots.viewer.view import require_somewhere_to_show, view


def view_file(
    file: Path,
    combinations: Sequence[str] | None,
    movable: Sequence[str] | None,
    theory: str,
    mesh_size: str | None,
    tolerance: float | None,
) -> int:
    """Analyse a model file as `run` does, and open the viewer on it. Return the exit status once that is closed."""
    plan = loaded_plan(read(file)).as_supported
    Menu.of(plan, combinations, movable)  # refuses a misspelt combination before the long work
    require_somewhere_to_show()
    with working("Analysing"):
        result = analyse_plan(plan, theory, mesh_size, tolerance)
    for warning in result.warnings:
        say(warning, "yellow")
    view(result, combinations, movable=movable)
    return 0
