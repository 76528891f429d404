"""A field over the floor, in plan or on the deflected shape."""

from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from fea.probes.points import unit_of
from fea.results.envelope import Envelope
from fea.results.response import Response
from slabmodel.basics.shapes import Array
from slabmodel.basics.wording import choose
from slabmodel.files.output import PathLike, replacing
from slabwright._plots import marks, screen
from slabwright._plots.scenes.scale import INTERVALS, scale_limit, wording

_CLEAR = 2.5  # slab thicknesses from a singular point, beyond which values set the scale


def plot_field(
    subject: Response | Envelope,
    field: str | None,
    path: PathLike | None,
    deflected: bool,
    limit: float | None,
) -> object:
    """Save or show a field. Return the path, or what PyVista gives a notebook."""
    names = [name for name in subject.inner.fields if name != "singular"]
    field = choose("field", field or ("mx" if isinstance(subject, Response) else "mx_min"), names)
    screen.window_kind()
    notebook = path is None and screen.in_notebook()
    if path is None and not notebook:
        screen.require_display()
    plotter = field_scene(subject, field, deflected, limit, off_screen=path is not None or notebook)
    if path is None:
        backend = {"jupyter_backend": None if find_spec("trame") else "static"} if notebook else {}
        return plotter.show(title="Slabwright", **backend)
    try:
        with replacing(path, ".png") as scratch:
            plotter.screenshot(scratch)
    finally:
        plotter.close()
    return Path(path)


def field_scene(
    subject: Response | Envelope, field: str, deflected: bool, limit: float | None, off_screen: bool
) -> Any:
    """Return a PyVista plotter that holds the finished picture."""
    from slabwright._plots.scenes.scene import FONT, Scene, literal

    solution, fields = subject.inner.solution, subject.inner.fields
    surface, plan = solution.surface, solution.system.plan
    is_deflection = unit_of(field) == "m"
    values, unit = (1000 * fields[field], "mm") if is_deflection else (fields[field], unit_of(field))
    mesh = solution.system.mesh
    is_share = unit == "ζ"
    is_bounded = is_deflection or is_share
    regular = (fields["singular"] == 0) | is_bounded
    clear = regular & ~mesh.near_singular(surface.points - mesh.origin, _CLEAR * plan.thickness.general) | is_bounded
    limit = scale_limit(values, clear, limit or (1 if is_share else limit))
    w = fields.get("w", fields.get("w_max"))
    assert w is not None
    magnified = float(f"{marks.extent(plan) / 22 / max(np.abs(w).max(), 1e-9):.2g}")
    scene = Scene(plan, _height(surface.points, -magnified * w) if deflected else None, off_screen)

    grid = surface.to_pyvista({field: values})
    grid.points = scene.lifted(surface.points)
    bar = {
        "title": f"{unit}\n",
        "vertical": True,
        "n_labels": 2 * INTERVALS + 1,
        "fmt": "%.4g",
        "color": marks.INK,
    }
    bar |= {
        "position_x": 0.895,
        "position_y": 0.17,
        "height": 0.66,
        "width": 0.06,
        "title_font_size": 22,
        "label_font_size": 20,
    }
    shading = {"ambient": 0.55, "diffuse": 0.5, "smooth_shading": True} if deflected else {"lighting": False}
    scene.plotter.add_mesh(
        grid,
        scalars=field,
        cmap=_colours(is_share),
        n_colors=4 * INTERVALS,
        clim=(0 if is_share else -limit, limit),
        scalar_bar_args=bar,
        **shading,
    )
    for text in (
        scene.plotter.scalar_bar.GetTitleTextProperty(),
        scene.plotter.scalar_bar.GetLabelTextProperty(),
    ):
        text.SetFontFamily(4)  # VTK_FONT_FILE
        text.SetFontFile(FONT)
    patterned = isinstance(subject, Response) and len(subject.panels) < len(plan.panels.names)
    scene.structure(subject.panels if isinstance(subject, Response) and patterned else ())
    if not is_share:
        _mark_extremes(scene, surface.points[regular], values[regular], clear[regular], limit)

    words = wording(field, subject.inner.nature == "cracked")
    scene.text(f"{words.title} ({unit})", -62, 16)
    scene.text(literal(f"{plan.floor.name}: {subject.name}"), -100, 11, marks.GREY)
    notes = [
        words.signs,
        "Hatched panels are loaded." if patterned else "",
        f"Deflection is drawn {magnified:,.0f} times true size." if deflected else "",
    ]
    scene.text(" ".join(filter(None, notes)), 48, 9, marks.GREY)
    if not regular.all():
        caution = (
            "Singular peaks, as at columns and wall ends, run off the scale: design there from totals across a section."
        )
        scene.text(caution, 20, 9, marks.GREY)
    scene.aim()
    scene.plotter.enable_anti_aliasing("msaa")
    return scene.plotter


def _colours(is_share: bool) -> Any:
    """Return red through white to blue, or white to orange, without the darkest ends, so that black marks stand out."""
    from matplotlib import colormaps, colors

    if is_share:
        return colors.ListedColormap(["white", *colormaps["Oranges"](np.linspace(0.2, 0.85, 4 * INTERVALS - 1))])
    return colors.ListedColormap(colormaps["RdBu"](np.linspace(0.06, 0.94, 4 * INTERVALS)))


def _height(points: Array, heights: Array) -> Callable[[Array], Array]:
    nearest = KDTree(points)
    return lambda where: heights[nearest.query(where)[1]]


def _mark_extremes(scene: Any, points: Array, values: Array, clear: Array, limit: float) -> None:
    """Mark the greatest and least values, unless they are only the flank of a singular peak."""
    if not len(values):
        return
    for index, sign in ((np.argmax(values), 1), (np.argmin(values), -1)):
        if clear[index] and sign * values[index] > limit / 20:
            spot = scene.lifted(points[[index]], 4)
            scene.plotter.add_points(spot, color=marks.INK, point_size=9, style="points", lighting=False)
            scene.labels(
                points[[index]] + 14 / scene.pixels,
                [f"{values[index]:+.3g}" if limit < 900 else f"{values[index]:+.0f}"],
                20,
                boxed=True,
            )
