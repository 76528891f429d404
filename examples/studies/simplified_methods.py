"""Where do the AS 3600 coefficients and the equivalent frame give less moment than the plate model?

500 floors of three bays by three. Run it as: python simplified_methods.py
It takes some minutes, resumes if interrupted, and writes its table and chart to out/.
"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import slabwright as sw

SHORT_SPAN, THICKNESS, FINISHES = 6.0, 0.22, 1.0
CASES = {
    "aspect": [1.0, 1.25, 1.5, 1.75, 2.0],
    "beam_depth": [0.0, 0.35, 0.5, 0.7, 1.0],
    "column": [0.3, 0.45, 0.6, 0.8],
    "live_to_dead": [0.25, 0.5, 1.0, 1.5, 2.0],
}
AXES = {
    "aspect": "Long span / short span",
    "beam_depth": "Beam depth, m (0 is a flat plate)",
    "column": "Column side, m",
    "live_to_dead": "Live load / dead load",
}
COEFFICIENTS = {"total": "Clause 6.10.4", "mean": "Clause 6.10.3, Table A", "peak": "Clause 6.10.3, Table B"}
COLOURS = {"sagging": "#0072B2", "interior hogging": "#D55E00", "exterior hogging": "#009E73"}


def floor_of(aspect, beam_depth, column, live_to_dead):
    x, y = np.arange(4) * SHORT_SPAN * aspect, np.arange(4) * SHORT_SPAN
    lines = [[(x[0], at), (x[-1], at)] for at in y] + [[(at, y[0]), (at, y[-1])] for at in x]
    return sw.Floor(
        concrete=sw.Concrete(fc=32),
        slab=sw.Slab(thickness=THICKNESS),
        grid=sw.Grid(x=x, y=y),
        columns=[sw.Column(at="grid", size=column, below=3, above=3)],
        beams=[sw.Beam(line=line, width=0.3, depth=beam_depth) for line in lines if beam_depth],
        loads=[
            sw.Load(case="G", pressure=FINISHES),
            sw.Load(case="Q", pressure=live_to_dead * (24 * THICKNESS + FINISHES)),
        ],
    )


def least_ratios(**case):
    """Each method's least moment over the plate's, among the sections of each kind where it applies."""
    least = {}
    for row in sw.compare(floor_of(**case)):
        is_outer = (row.span, row.location) in ((0, "start"), (2, "end"))
        kind = "sagging" if row.location == "peak" else "exterior hogging" if is_outer else "interior hogging"
        ratios = {COEFFICIENTS[row.measure]: row.coefficients_ratio, "Equivalent frame": row.frame_ratio}
        if row.measure == "total" and "-frame-" not in row.strip:
            continue  # a frame's whole width is compared, and not how it is shared among strips
        for method, ratio in ratios.items():
            if not np.isnan(ratio):
                least[method, kind] = min(ratio, least.get((method, kind), np.inf))
    return [{"method": method, "section": kind, "ratio": ratio} for (method, kind), ratio in least.items()]


def chart(table):
    methods = sorted(table.method.unique())
    figure = Figure(figsize=(12, 2.5 * len(methods)), layout="constrained")
    panels = figure.subplots(len(methods), len(AXES), sharex="col", sharey="row", squeeze=False)
    for row, method in zip(panels, methods, strict=True):
        row[0].set_ylabel(f"{method}\nleast moment / plate's")
        for axes, name in zip(row, AXES, strict=True):
            axes.axhline(1, color="black", linewidth=0.8)
            axes.set_xticks(CASES[name], [f"{value:g}" for value in CASES[name]])
            axes.set_ylim(0, 1.8)
            for kind, colour in COLOURS.items():
                ratios = table[(table.method == method) & (table.section == kind)].groupby(name).ratio
                axes.plot(ratios.median(), "o-", color=colour, markersize=4, label=kind)
                axes.fill_between(ratios.min().index, ratios.min(), ratios.max(), color=colour, alpha=0.15, linewidth=0)
    for axes, label in zip(panels[-1], AXES.values(), strict=True):
        axes.set_xlabel(label)
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    figure.suptitle("Below 1, the method gives less than the elastic plate. Lines are medians; bands, the range.")
    return figure


if __name__ == "__main__":
    out = Path("out")
    done = sw.study(least_ratios, CASES, folder=out / "simplified_methods.cases")
    table = done.to_dataframe()
    table.to_csv(out / "simplified_methods.csv", index=False)
    chart(table.dropna()).savefig(out / "simplified_methods.png", dpi=110)
    print(done)
    print(table.groupby(["method", "section"]).ratio.describe(percentiles=[0.5]).round(2))
