"""A field over the floor, in plan or on the deflected shape: in a window of its own, or in the user's plotter."""

from importlib.util import find_spec
from itertools import count
from typing import TYPE_CHECKING, Any

from fea.results.envelope import Envelope
from fea.results.response import Response
from slabmodel.basics.errors import RequestError
from slabmodel.plan.plan import Plan
from slabwright._plots import screen
from slabwright._plots.scenes.scale import BANDS
from slabwright._plots.scenes.shown import ShownField, shown_field

if TYPE_CHECKING:
    from slabwright._plots.scenes.scene import Scene

_BAR = {"vertical": True, "fmt": "%.4g", "position_y": 0.17, "height": 0.66, "width": 0.06}


def show_field(shown: ShownField) -> object:
    """Show a field in a window, or return what PyVista gives a notebook."""
    screen.window_kind()
    notebook = screen.in_notebook()
    if not notebook:
        screen.require_display()
    backend = {"jupyter_backend": None if find_spec("trame") else "static"} if notebook else {}
    return _whole_scene(shown, off_screen=notebook).show(title="Slabwright", **backend)


def field_scene(
    subject: Response | Envelope, field: str, deflected: bool, limit: float | None, off_screen: bool
) -> Any:
    """Return a PyVista plotter that holds the finished picture."""
    return _whole_scene(shown_field(subject, field, deflected, limit), off_screen)


def _whole_scene(shown: ShownField, off_screen: bool) -> Any:
    from slabwright._plots import marks
    from slabwright._plots.scenes.scene import Scene

    scene = Scene(shown.plan, shown.height_at, off_screen)
    bar = {"title": f"{shown.unit}\n", "position_x": 0.895, "title_font_size": 22, "label_font_size": 20}
    _add_field(scene, shown, bar | {"color": marks.INK})
    if not scene.height:
        scene.grid()
    scene.text(shown.title, -62, 16)
    scene.text(shown.subtitle, -100, 11, marks.GREY)
    for note, height in zip(shown.notes, (48, 20), strict=True):
        scene.text(note, height, 9, marks.GREY)
    scene.aim()
    scene.plotter.enable_anti_aliasing("msaa")
    return scene.plotter


def add_to_plotter(plotter: Any, subject: ShownField | Plan) -> None:
    """Add a field or a floor to the active view of a user's plotter, in the floor's own coordinates."""
    import pyvista

    from slabwright._plots.scenes.scene import Scene

    if not isinstance(plotter, pyvista.BasePlotter):
        raise RequestError(f"plotter is a pyvista.Plotter, not {plotter!r:.60}. Give matplotlib's axes as ax=.")
    if plotter.render_window is None:
        raise RequestError("That plotter has been closed. Make a new one, or show it with auto_close=False.")
    if isinstance(subject, Plan):
        scene = Scene(subject, None, plotter=plotter)
        scene.slab()
        scene.structure(())
        return
    # PyVista would merge the scales of bars that have the same title.
    titles = (f"{' ' * n}{subject.name}{' ' * n}\n{subject.unit}\n" for n in count())
    title = next(each for each in titles if each not in plotter.scalar_bars)
    bar = {"title": title, "position_x": 0.86, "title_font_size": 14, "label_font_size": 13}
    _add_field(Scene(subject.plan, subject.height_at, plotter=plotter), subject, bar)


def _add_field(scene: "Scene", shown: ShownField, bar: dict[str, Any]) -> None:
    from matplotlib.colors import ListedColormap

    from slabwright._plots.scenes.scene import FONT

    grid, scale = shown.surface.to_pyvista({shown.name: shown.values}), shown.scale
    grid.points = scene.lifted(shown.surface.points)
    shading = {"ambient": 0.55, "diffuse": 0.5, "smooth_shading": True} if scene.height else {"lighting": False}
    scene.plotter.add_mesh(
        grid,
        scalars=shown.name,
        cmap=ListedColormap(scale.colours),
        n_colors=BANDS,
        clim=(scale.low, scale.high),
        show_edges=False,
        show_scalar_bar=True,
        scalar_bar_args=_BAR | bar | {"n_labels": len(scale.ticks)},
        **shading,
    )
    added = scene.plotter.scalar_bars[bar["title"]]
    for text in (added.GetTitleTextProperty(), added.GetLabelTextProperty()):
        text.SetFontFamily(4)  # VTK_FONT_FILE
        text.SetFontFile(FONT)
    scene.structure(shown.loaded)
    for peak in shown.peaks:
        scene.peak(peak.at, peak.sign, peak.text)
