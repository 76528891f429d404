"""Design moments and steel for each layer of bars, mapped on the plan."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from codecheck.outcomes import Steel, SteelNeeded
from slabmodel.basics.directions import LAYERS, Axis, Face
from slabmodel.basics.shapes import axes_at
from slabmodel.basics.wording import choose
from slabmodel.floor import plan_for
from slabmodel.plan.plan import Plan
from slabmodel.plan.steel import steel_of
from slabmodel.sliding.layer_map import LayerMap
from slabwright._plots import marks
from slabwright._plots.figures.figure import DRAWING
from slabwright._plots.figures.lettering import Label, write
from slabwright._plots.figures.paper import Key, add_key
from slabwright._plots.figures.plan import draw_plan, outline_of, plan_panes, stroke

Layer = tuple[Face, Axis]
NAMED = {f"{face.word} {axis.word}": (face, axis) for face, axis in LAYERS}
_SHORT = "#f6b3aa"


def layers_named(name: str | None) -> list[Layer]:
    """Return the layer called "top x" or the like, or the two of a face, or with no name all four."""
    if name is not None:
        choose("layer", name, [*NAMED, *(face.word for face in Face)])
    return [layer for own, layer in NAMED.items() if own.startswith(name or "")]


def plan_of(subject: LayerMap | Steel) -> Plan:
    """Return the plan that a map or the steel lies on."""
    return subject.inner if isinstance(subject, LayerMap) else plan_for(subject.floor).as_supported


def heading(plan: Plan, layer: Layer) -> str:
    """Return a layer of bars in words."""
    face, axis = layer
    angles = sorted({makeup.angles[face] for makeup in steel_of(plan).everywhere})
    turned = f", turned {' or '.join(f'{angle:.3g}°' for angle in angles)}" if any(angles) else ""
    return f"{face.word.capitalize()} bars along {axis.word}{turned}"


def unit_of(subject: LayerMap | Steel) -> str:
    """Return the unit of the figures, as it is printed."""
    return (subject.unit if isinstance(subject, LayerMap) else "mm2/m").replace("mm2", "mm²")


def _shade(axes: Axes, found: LayerMap, layer: Layer) -> QuadMesh:
    """Colour a layer on its face's scale. Squares that need nothing stay blank, and impossible ones are dark."""
    face, values = layer[0], found.values[layer[0]]
    most = values[np.isfinite(values)].max(initial=1e-9)
    colours = ListedColormap(colormaps[("Blues", "Oranges")[face]](np.linspace(0.05, 0.8, 64)))
    shown = np.ma.masked_where(~(found.values[layer] > 0), np.minimum(found.values[layer], 2 * most))
    centres = np.stack([found.x, found.y], axis=-1)
    down, across = centres[1, 0] - centres[0, 0], centres[0, 1] - centres[0, 0]
    row, column = np.indices([count + 1 for count in found.x.shape])[..., None] - 0.5
    mesh = QuadMesh(centres[0, 0] + row * down + column * across, antialiased=False, edgecolors="none", zorder=1)
    mesh.set(array=shown, cmap=colours.with_extremes(over=marks.INK), norm=Normalize(0, most))
    axes.add_collection(mesh, autolim=False)
    mesh.set_clip_path(outline_of(found.inner.slab), axes.transData)
    return mesh


def _peaks(found: LayerMap, layer: Layer) -> list[Label]:
    """Return each panel's greatest value where it occurs, the greatest first."""
    plan, points = found.inner, np.column_stack([found.x.ravel(), found.y.ravel()])
    with DRAWING:
        inside = shapely.intersects_xy(plan.slab, points)
        panel = plan.panels.index_at(points[inside])
    points, values = points[inside], found.values[layer].ravel()[inside]
    peaks, labels = sorted(((values[panel == each].max(), each) for each in np.unique(panel)), reverse=True), []
    for peak, each in peaks:
        if peak > 0.05 * peaks[0][0] or (math.isinf(peaks[0][0]) and peak > 0):
            tied = points[(panel == each) & (values >= 0.999 * peak)]
            point = tied[np.linalg.norm(tied - tied.mean(axis=0), axis=1).argmin()]
            labels.append(Label(point, f"{peak:.3g}" if peak < 100 else _area(peak), box="white", clearance=3))
    return labels


def _area(needed: float) -> str:
    return f"{needed:.0f}" if math.isfinite(needed) else "too thin"


def _sections(axes: Axes, steel: Steel, layer: Layer) -> list[Label]:
    """Return the figures at the design sections, those that are short first. With no map, draw the sections."""
    (face, axis), has_steel = layer, any(each.provided for each in steel)

    def is_short(each: SteelNeeded) -> bool:
        return math.isinf(each.needed) or (has_steel and each.needed > each.provided + 0.5)

    own = [each for each in steel if (each.face, each.strip[0]) == (face.word, axis.word)]
    own = [each for each in own if each.location != "change" or each.for_strength > each.provided]
    own.sort(key=lambda each: (not is_short(each), -each.needed))
    if not steel.map:
        across = np.outer([-0.47, 0.47], axes_at(plan_of(steel).grid.angle)[axis.other])
        stroke(axes, np.array([(each.x, each.y) + across * each.width for each in own]), marks.SAGGING, 0.9)
    return [
        Label(
            (each.x, each.y),
            _area(each.needed),
            box=_SHORT if is_short(each) else "white",
            clearance=0 if is_short(each) else 3,
        )
        for each in own
    ]


def draw_layer(axes: Axes, subject: LayerMap | Steel, layer: Layer) -> QuadMesh | None:
    """Draw the plan of one layer. Return its shading, if it has any."""
    draw_plan(axes, plan_of(subject))
    found = subject if isinstance(subject, LayerMap) else subject.map
    write(axes, _peaks(subject, layer) if isinstance(subject, LayerMap) else _sections(axes, subject, layer))
    return _shade(axes, found, layer) if found else None


def _key(mesh: QuadMesh, unit: str) -> Key:
    most = mesh.get_clim()[1]
    ticks = [(at / most, f"{at:g}") for at in MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(0, most) if at <= most]
    return Key(unit, mesh.cmap(np.arange(mesh.cmap.N)), ticks if most > 1e-9 else [(0, "0")])


def _figure(subject: LayerMap | Steel, layers: Sequence[Layer], what: str, about: str, notes: str) -> Figure:
    plan = plan_of(subject)
    headings = [heading(plan, layer) for layer in layers]
    if len(layers) == 1:
        what, headings = f"{what}: {headings[0].lower()}", [""]
    figure, panes = plan_panes(plan, f"{what}\n{about}", headings, notes, key=True)
    for axes, layer in zip(panes, layers, strict=True):
        mesh = draw_layer(axes, subject, layer)
        if mesh and axes.bbox.x1 >= panes[-1].bbox.x1 - 1:
            add_key(axes, _key(mesh, unit_of(subject)))
    return figure


def map_figure(found: LayerMap, layer: str | None = None) -> Figure:
    """Return a map of one layer, such as "top x", or of each, with each panel's greatest value where it occurs."""
    notes = "Figures are each panel's greatest. Where they would overlap, the greater is shown."
    return _figure(found, layers_named(layer), found.title, "", notes)


def steel_figure(steel: Steel, layer: str | None = None) -> Figure:
    """Return the steel needed in one layer, such as "top x", or in each, with the design sections' figures."""
    notes = (
        "Red figures are more than is provided. Where figures would overlap, a red one or else the greater is shown."
    )
    return _figure(steel, layers_named(layer), "Steel needed (mm²/m)", steel.floor.name, notes)
