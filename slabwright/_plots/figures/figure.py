"""Makes, saves and shows matplotlib figures without touching the user's own settings."""

import threading
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

from slabmodel.files.output import PathLike, replacing
from slabwright._plots import fonts, marks, screen
from slabwright._plots.figures.png import write_png

DRAWING = threading.RLock()
"""Held while threads use what they share but cannot use at once: fonts, and a plan's prepared geometry."""

_ON_SCREEN = 1100  # pixels across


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


def as_typed(text: Text) -> None:
    """Keep some text from being read as mathematics, and give it fonts that have its letters."""
    text.set_parse_math(False)
    if not (text.get_text().isascii() and text.get_text().isprintable()):
        letters, families = fonts.drawable(text.get_text())
        text.set_text(letters)
        text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), *families])))


def _texts(figure: Figure) -> Iterator[Text]:
    for child in figure.get_children():
        if isinstance(child, Axes) and not child.axison:  # asking for its ticks would make them
            yield from (each for each in child.get_children() if isinstance(each, Text))
        else:
            yield from child.findobj(Text)


def deliver(figure: Figure, path: PathLike | None) -> Path | None:
    """Save a figure and return its path, or show it."""
    with DRAWING:
        for text in _texts(figure):
            if "\\mathdefault" not in text.get_text():  # as matplotlib's own tick labels may have
                as_typed(text)
    if path is None:
        _show(figure)
        return None
    with replacing(path, ".png", ".svg", ".pdf") as scratch:
        if scratch.suffix == ".png":
            with DRAWING:
                (canvas := FigureCanvasAgg(figure)).draw()
            write_png(scratch, np.asarray(canvas.buffer_rgba()), figure.dpi)
        else:
            with DRAWING:
                figure.savefig(scratch)
    return Path(path)


def _show(figure: Figure) -> None:
    from matplotlib import pyplot

    figure.set_dpi(max(100, _ON_SCREEN / max(figure.get_size_inches() * (1, 1.2))))
    vars(figure)["_original_dpi"] = figure.dpi  # which a window would go back to
    manager = pyplot.figure(figsize=tuple(figure.get_size_inches()), dpi=figure.dpi).canvas.manager
    assert manager is not None
    blank = manager.canvas.figure
    if not screen.in_notebook() and manager.canvas.required_interactive_framework is None:
        pyplot.close(blank)
        raise screen.no_display()
    manager.canvas.figure = figure  # adopt the window that pyplot has made
    figure.set_canvas(manager.canvas)
    pyplot.show()
