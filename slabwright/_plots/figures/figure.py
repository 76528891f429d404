"""Makes, saves and shows matplotlib figures without touching the user's own settings."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from slabmodel.files.output import PathLike, replacing
from slabwright._plots import marks, screen


def new_figure(width: float, height: float, title: str) -> Figure:
    """Return a figure, sized in inches, with its title at the left."""
    figure = Figure(figsize=(width, height), dpi=130, layout="constrained")
    figure.suptitle(title, x=0.01, ha="left", fontsize=12, color=marks.INK, parse_math=False)
    return figure


def tidy(axes: Axes) -> None:
    """Give a chart light rules and no box."""
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=8)
    axes.grid(color="#e6e9ec", linewidth=0.6)
    axes.set_axisbelow(True)
    axes.ticklabel_format(axis="x", useOffset=False, style="plain")


def deliver(figure: Figure, path: PathLike | None) -> Path | None:
    """Save a figure and return its path, or show it."""
    if path is not None:
        with replacing(path, ".png", ".svg", ".pdf") as scratch:
            figure.savefig(scratch)
        return Path(path)
    from matplotlib import pyplot

    figure.set_dpi(100)
    manager = pyplot.figure(figsize=tuple(figure.get_size_inches())).canvas.manager
    assert manager is not None
    blank = manager.canvas.figure
    if not screen.in_notebook() and manager.canvas.required_interactive_framework is None:
        pyplot.close(blank)
        raise screen.no_display()
    manager.canvas.figure = figure  # adopt the window that pyplot has made
    figure.set_canvas(manager.canvas)
    pyplot.show()
    return None
