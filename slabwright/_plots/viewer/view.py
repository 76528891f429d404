"""Opens the viewer."""

from fea.analysis import analyse
from fea.results.result import Result
from slabmodel.basics.errors import OutputError, RequestError
from slabmodel.floor import Floor, loaded_plan
from slabmodel.loading.combinations import Movable
from slabwright._plots import screen
from slabwright._plots.viewer.model.menu import Combinations, Menu


def view(subject: Result | Floor, combinations: Combinations = None, *, movable: Movable = None) -> None:
    """Explore a plate analysis: in a window, until that is closed, or in a notebook's cell. A floor is analysed first.

    `combinations` are those to offer, each as factors or as text such as "1.2G + 1.5Q"; by default, those that `check`
    tries. Patterns switch the `movable` cases; by default, the floor's imposed ones.
    """
    if not isinstance(subject, Result | Floor):
        raise RequestError(
            f"view takes a Floor, or the result of analyse(floor), not {subject!r:.60}. Draw anything else with plot."
        )
    plan = subject.inner.system.plan if isinstance(subject, Result) else loaded_plan(subject)
    menu = Menu.of(plan, combinations, movable)
    require_somewhere_to_show()
    from slabwright._plots.viewer.notebook import Cell
    from slabwright._plots.viewer.viewer import Viewer
    from slabwright._plots.viewer.window import run_window

    result = subject if isinstance(subject, Result) else analyse(subject)
    if screen.in_notebook():
        Cell(Viewer(result, menu, off_screen=True)).show()
    else:
        run_window(Viewer(result, menu, off_screen=False))


def require_somewhere_to_show() -> None:
    """Refuse, before any long work, where there is neither a display nor a notebook with its packages."""
    screen.window_kind()
    if screen.in_notebook():
        from slabwright._plots.viewer.notebook import require_widgets

        require_widgets()
        return
    try:
        screen.require_display()
    except OutputError:
        raise OutputError(
            "There is no display to open the viewer on. Use it in a notebook, or save pictures with plot or run --out."
        ) from None
