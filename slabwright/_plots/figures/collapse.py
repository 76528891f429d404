"""Mechanisms: yield lines in a floor, hinges in a strip, and a restrained strip's load-deflection curve."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation

from codecheck.collapse.floors import Collapse
from codecheck.collapse.membrane import MembraneAction
from codecheck.collapse.strips import StripCapacity
from slabmodel.basics.shapes import Array
from slabwright._plots import marks
from slabwright._plots.figures.figure import new_figure, tidy
from slabwright._plots.figures.plan import draw_plan, plan_panes

_FAINTEST = 0.02
HINGE_AXES = "distance along the strip (m)", "moment (kNm)"
MEMBRANE_AXES = [("midspan deflection (mm)", up) for up in ("load factor", "axial compression (kN/m)")]


def _tinted(colour: str, strength: Array) -> Array:
    colours = np.tile(to_rgba(colour), (len(strength), 1))
    colours[:, 3] = np.clip(strength, 0, 1) ** 0.7
    return colours


def mechanism_title(found: Collapse) -> str:
    """Return the bounds on the collapse load in words."""
    return f"Collapse between {found.lower:.4g} and {found.upper:.4g} times {found.loading}"


def mechanism_figure(found: Collapse) -> Figure:
    """Return a plan of the sagging yield lines, and one of the hogging."""
    plan = found.inner.problem.unknowns.plan
    figure, panes = plan_panes(
        plan,
        f"{mechanism_title(found)}\n{plan.floor.name}",
        [f"{name} yield lines and zones" for name in ("Sagging", "Hogging")],
        "The deeper the colour, the more the slab turns. Dotted lines are contours of the mechanism's deflection.",
    )
    draw_mechanism(panes, found)
    return figure


def draw_mechanism(panes: Sequence[Axes], found: Collapse) -> None:
    """Draw the sagging yield lines on the first axes and the hogging on the last, which may be the same."""
    mechanism, problem = found.inner.mechanism, found.inner.problem
    mesh, plan, own = problem.mesh, problem.unknowns.plan, problem.triangles
    turn = np.bincount(mesh.skfem.t2f.T[own].ravel(), mechanism.hinges.mean(axis=2).ravel(), mesh.skfem.nfacets)
    xx, yy, twice_xy = mechanism.curvature.mean(axis=1).T
    spread = (xx + yy) / 2 + np.array([[1], [-1]]) * np.hypot((xx - yy) / 2, twice_xy / 2)
    spread *= marks.extent(plan) / 25  # curvature over a narrow band reads like a hinge
    slopes = np.abs(mechanism.displacements[problem.unknowns.facet_lam]).mean(axis=1)
    scale = np.quantile(slopes[slopes > 0.05 * slopes.max()], 0.7)
    for axes, sign, colour, bent in zip(
        (panes[0], panes[-1]), (1, -1), (marks.SAGGING, marks.HOGGING), spread, strict=True
    ):
        zones, lines = sign * bent / scale, sign * turn / scale
        axes.add_collection(
            PolyCollection(
                list((mesh.corners[own] + mesh.origin)[zones > _FAINTEST]),
                facecolors=_tinted(colour, zones[zones > _FAINTEST]),
                linewidths=0,
            )
        )
        axes.add_collection(
            LineCollection(
                list((mesh.facet_ends + mesh.origin)[lines > _FAINTEST]),
                colors=_tinted(colour, lines[lines > _FAINTEST]),
                linewidths=1.6,
                zorder=5,
            )
        )
    for axes in panes:
        draw_plan(axes, plan)
        deflections = mechanism.displacements[problem.unknowns.vertex_w]
        levels = np.linspace(0.1, 0.9, 5) * deflections[np.abs(deflections).argmax()]
        x, y = (mesh.skfem.p.T + mesh.origin).T
        axes.tricontour(
            Triangulation(x, y, mesh.skfem.t.T),
            deflections,
            np.sort(levels),
            colors=marks.GREY,
            linewidths=0.5,
            linestyles=":",
        )


def hinges_figure(found: StripCapacity) -> Figure:
    """Return the moments at first yield and at collapse, between the capacities."""
    figure = new_figure(10, 4.5, f"One-way strip under {found.loading}")
    draw_hinges(axes := figure.subplots(), found)
    axes.set(xlabel=HINGE_AXES[0], ylabel=f"{HINGE_AXES[1]}, sagging downward")
    axes.yaxis.set_inverted(True)
    tidy(axes)
    figure.legend(loc="outside lower center", ncols=4, frameon=False, fontsize=9)
    return figure


def draw_hinges(axes: Axes, found: StripCapacity) -> None:
    """Draw the moments at first yield and at collapse, between the capacities."""
    s, elastic, plastic, limits = found.inner
    axes.fill_between(s, -limits[:, 1], limits[:, 0], color="#eceff1", label="within capacity")
    axes.plot(s, elastic, color=marks.GREY, linestyle="--", label=f"first yield, at {found.elastic.bending:.4g}")
    sheared = f" (shear governs at {found.plastic.factor:.4g})" if found.plastic.governs == "shear" else ""
    axes.plot(s, plastic, color=marks.INK, label=f"collapse, at {found.plastic.bending:.4g}{sheared}")
    axes.scatter(
        [hinge.s for hinge in found.hinges],
        [hinge.moment for hinge in found.hinges],
        c=[marks.SAGGING if hinge.moment > 0 else marks.HOGGING for hinge in found.hinges],
        zorder=5,
        label="hinges",
    )
    axes.axhline(0, color=marks.INK, linewidth=0.7)


def membrane_figure(found: MembraneAction) -> Figure:
    """Return load and axial force against deflection."""
    figure = new_figure(11, 4.4, f"Compressive membrane action under {found.loading}")
    draw_membrane(panes := figure.subplots(1, 2), found)
    panes[0].legend(frameon=False, fontsize=9)
    for axes, (across, up) in zip(panes, MEMBRANE_AXES, strict=True):
        axes.set(xlabel=across, ylabel=up, ylim=(0, None))
        tidy(axes)
    return figure


def draw_membrane(panes: Sequence[Axes], found: MembraneAction) -> None:
    """Draw the load against deflection, and on any second axes the axial force."""
    curve, load = found.curve, panes[0]
    load.plot(1000 * curve.deflection, curve.nominal, color=marks.GREY, linestyle="--", label="nominal")
    load.plot(1000 * curve.deflection, curve.design, color=marks.SAGGING, label="design")
    load.axhline(found.plain, color=marks.INK, linewidth=0.8, label="design, with no restraint")
    load.plot(
        1000 * found.deflection,
        found.factor,
        "o",
        color=marks.HOGGING,
        label=f"{found.factor:.4g}: {found.governs} governs",
    )
    for axial in panes[1:]:
        axial.plot(1000 * curve.deflection, curve.axial, color=marks.SAGGING)
